//! The Gherkin vocabulary, by what a step does and then by topic. A step's doc comment is its entry in the reference of
//! phrases.

mod act;
mod expect;
mod fields;
mod parameters;
mod preamble;
pub mod reference;
mod send;
mod state;
mod world;

pub use parameters::Ordinal;
pub use world::{Assessed, Citations, Standstill, Stop, World};
