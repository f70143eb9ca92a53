//! The IUT is brought to the state that a scenario starts from.

mod calls;
mod clients;
mod off_network;
mod pre_established;
mod presence;
