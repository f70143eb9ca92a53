//! The test bed's keys in use, by the tester and the simulated roles alike.

pub mod keying;
pub mod protection;

pub use protection::Protection;
