//! The Gherkin vocabulary. A step's doc comment is its entry in the reference of phrases.

mod actions;
mod affiliation;
mod calls;
mod choices;
mod client;
mod client_calls;
mod fields;
mod further_calls;
mod groups;
mod identity;
mod inspecting;
mod keys;
mod messages;
mod off_network;
mod one_to_one;
mod parameters;
mod participating;
mod priority;
mod receiving;
mod recorded;
pub mod reference;
mod sending;
mod several_calls;
mod world;

pub use world::{Assessed, Citations, Standstill, Stop, World};
