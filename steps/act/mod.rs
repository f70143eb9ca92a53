//! A user acts at a client.

mod calls;
mod location;
mod log_on;
mod off_network;
mod presence;
mod priority;
mod several_calls;
mod time;
