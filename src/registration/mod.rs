//! Both sides of a client's start: registration, service authorisation and the first affiliation. The tester and the
//! simulated roles each play both.

mod enrolment;
mod registrar;
mod third_party;

pub use enrolment::{Enrolment, Standing, token};
pub use registrar::{Bindings, Registrar, is_good_token, token_refusal};
pub use third_party::{enclosed_register, is_third_party, third_party_register};
