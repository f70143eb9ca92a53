//! The simulated client and server functions. They decide from the test bed's profiles and their own
//! state, do no I/O, and hold no switch that makes them misbehave.

pub mod client;
mod controlling;
mod enrolment;
mod host;
mod identity;
mod index;
pub mod keying;
mod non_controlling;
pub mod off_network;
mod participating;
mod port;
mod protection;
mod refusal;
mod registrar;
mod relay;
mod rights;
#[cfg(test)]
mod tests;

pub use enrolment::{Enrolment, Standing};
pub use host::Host;
pub use port::{FUNCTION_SUPPORTS, Port, Routes};
pub use protection::Protection;
pub use registrar::{Bindings, Registrar, token_refusal};
