//! mcvet's parties send to the IUT.

pub mod affiliation;
pub mod conference;
mod endings;
pub mod group_calls;
mod keys;
mod location;
mod log_on;
pub mod messages;
mod off_network;
mod pre_established;
pub mod presence;
mod recorded;
mod requests;
mod responses;
pub mod several_calls;
