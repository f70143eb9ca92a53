//! Who is named where on each link of a call (Annex H).

pub mod group_calls;
pub mod private_calls;
