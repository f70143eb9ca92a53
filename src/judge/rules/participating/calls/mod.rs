//! On-demand calls through the participating function.

pub mod ambient_viewing;
pub mod group_call;
pub mod invite;
pub mod private_call;
pub mod release;
pub mod terminating;
