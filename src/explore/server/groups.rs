//! What a controlling function keeps about a group.

use super::Leg;
use crate::mcvideo::Priority;
use crate::testbed::{Group, Testbed, User};

#[derive(Clone, Copy, PartialEq)]
pub enum Affiliation {
    No,
    /// The member has done something that may affiliate implicitly, by a clause that is not at hand.
    Unknown,
    Yes,
}

#[derive(Clone)]
pub struct Member<'a> {
    pub user: &'a User,
    pub affiliation: Affiliation,
    pub has_alert: bool,
    /// In the group's call.
    pub leg: Option<Leg<'a>>,
}

/// The postamble undoes all of this, so each walk begins with what the test bed says.
#[derive(Clone)]
pub struct GroupState<'a> {
    pub group: &'a Group,
    pub members: Vec<Member<'a>>,
    pub priority: Priority,
    pub raised_by: Option<&'a str>,
}

impl<'a> GroupState<'a> {
    pub fn new(bed: &'a Testbed, group: &'a Group) -> GroupState<'a> {
        let members = group.members.iter().filter_map(|name| bed.user_named(name)).map(|user| {
            let affiliation = if group.affiliated.contains(&user.name) { Affiliation::Yes } else { Affiliation::No };
            Member { user, affiliation, has_alert: false, leg: None }
        });
        GroupState { group, members: members.collect(), priority: Priority::Normal, raised_by: None }
    }

    pub fn member(&mut self, user: &User) -> Option<&mut Member<'a>> {
        self.members.iter_mut().find(|member| member.user.name == user.name)
    }

    /// The members other than this user who have this affiliation.
    pub fn others(&self, user: &User, affiliation: Affiliation) -> Vec<Member<'a>> {
        let is_wanted = |member: &&Member<'a>| member.user.name != user.name && member.affiliation == affiliation;
        self.members.iter().filter(is_wanted).cloned().collect()
    }

    pub fn has_call(&self) -> bool {
        self.members.iter().any(|member| member.leg.is_some())
    }
}

impl Member<'_> {
    /// Whether the member was affiliated before the walk began.
    pub fn is_provisioned(&self, group: &Group) -> bool {
        group.affiliated.contains(&self.user.name)
    }

    pub fn may_have_affiliated(&mut self) {
        if self.affiliation == Affiliation::No {
            self.affiliation = Affiliation::Unknown;
        }
    }
}
