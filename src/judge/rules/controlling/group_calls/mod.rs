//! Group calls at the controlling function (9.2).

pub mod regroup;
