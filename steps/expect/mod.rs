//! What the IUT sends is awaited and checked.

mod calls;
mod choices;
mod endings;
mod fields;
mod group_calls;
mod identity;
mod keys;
mod log_on;
mod messages;
mod off_network;
mod pre_established;
mod presence;
mod priority;
mod several_calls;
