//! The tests that drive the built program. They are one test program, since each takes long to link.

mod capture_limits;
mod captures;
mod common;
mod coverage;
mod explore;
mod kamailio;
mod lab;
mod limits;
mod live;
mod load;
mod manual;
mod participating;
mod peers;
mod protection;
mod readme;
mod replay;
mod run;
mod simulator;
mod sipp;
mod softphones;
mod steps;
mod structure;
mod testbed;
mod torture;
mod upper_tester;
