//! Tests that play many scenarios against the simulator.

mod client_states;
mod random_walk;
pub mod releases;
