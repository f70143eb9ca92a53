//! The things in a profile or a group document that a procedure reads.

use std::fmt;

use strum::IntoEnumIterator;

use crate::testbed::{GroupRight, Right};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    Right(Right),
    GroupRight(GroupRight),
    Entry(Entry),
}

/// What the IUT is provisioned with, other than rights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Entry {
    Binding,
    ControllingFunction,
    LocalPolicy,
    PrivateCallList,
    DedicatedGroup,
    EmergencyRecipient,
    GroupSelectionList,
    ActiveAliases,
    AliasCallList,
    AliasArea,
    CallLimit,
    PrivateCallParticipation,
    IncomingCallList,
    AuthorisationLimit,
    AffiliationLimit,
    AffiliatingOthers,
    MaximumDuration,
    ConferenceState,
    Membership,
    Affiliation,
    PreconfiguredUse,
    ParticipantLimit,
    EmergencyLimit,
    PriorityValues,
}

impl Setting {
    pub fn all() -> impl Iterator<Item = Setting> {
        (Right::iter().map(Setting::Right))
            .chain(GroupRight::iter().map(Setting::GroupRight))
            .chain(Entry::iter().map(Setting::Entry))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Setting::Right(right) => write!(f, "allow-{right}"),
            Setting::GroupRight(right) => write!(f, "mcvideo-allow-{right}"),
            Setting::Entry(entry) => write!(f, "{entry}"),
        }
    }
}
