//! The simulated client and server functions. They decide from the test bed's profiles and their own
//! state, do no I/O, and hold no switch that makes them misbehave.

pub mod client;
mod controlling;
mod environment;
mod host;
mod identity;
mod index;
mod non_controlling;
mod participating;
mod refusal;
mod relay;
mod rights;
#[cfg(test)]
pub mod tests;

pub use environment::{Environment, Routes};
pub use host::Host;
