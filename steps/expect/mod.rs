//! What the IUT sends is awaited and checked.

mod affiliation;
mod calls;
mod choices;
mod conference;
mod endings;
mod fields;
mod group_calls;
mod identity;
mod keys;
mod location;
mod log_on;
mod messages;
mod off_network;
mod pre_established;
mod presence;
mod priority;
mod several_calls;
