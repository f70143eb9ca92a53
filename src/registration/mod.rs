//! Both sides of a client's start: registration, service authorisation and the first affiliation. The tester and the
//! simulated roles each play both.

mod enrolment;
mod registrar;

pub use enrolment::{Enrolment, Standing};
pub use registrar::{Bindings, Registrar, token_refusal};
