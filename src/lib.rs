//! A conformance test harness and SIP traffic simulator for 3GPP MCVideo (TS 24.281).

// Each module imports only from those above it.

mod text;

mod yaml;

mod sip;

mod mcvideo;

mod catalogue;

mod testbed;

mod user_interface;

mod security;

mod registration;

mod roles;

mod judge;

mod capture;

mod net;

mod upper;

mod stage;

mod check;

mod replay;

mod load;

mod report;

#[path = "../steps/mod.rs"]
mod steps;

mod suite;

mod explore;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;

mod cli;

pub use cli::main;
