//! A scenario as the compiler leaves it, and the error that it gives instead.

use cucumber::step::Context;

use crate::catalogue::results::Place;
use crate::catalogue::{ClauseId, Role};
use crate::steps::{Citations, World};
use crate::testbed::Capability;

/// A scenario that is ready to run.
pub struct Script {
    pub id: String,
    pub clause: ClauseId,
    pub feature: String,
    pub name: String,
    /// The role that it is written for, then any other that it can test.
    pub roles: Vec<Role>,
    pub needs: Vec<Capability>,
    pub is_slow: bool,
    /// It ends at the first step that does not pass.
    pub halts: bool,
    /// It is not played with variations.
    pub is_plain: bool,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub place: Place,
    pub citations: Citations,
    pub(super) definition: cucumber::Step<World>,
    pub(super) context: Context,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct Error {
    pub file: String,
    pub line: Option<usize>,
    pub cause: String,
}
