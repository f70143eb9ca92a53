//! Calls over a pre-established session.

pub mod adhoc;
pub mod ambient_viewing;
pub mod refer;
