//! What the profiles of the test bed let a user ask for.

use crate::mcvideo::Priority;
use crate::testbed::{Group, GroupRight, Right, User};

fn fits(entry: Option<&String>, target: &str) -> bool {
    entry.is_none_or(|only| only == target)
}

/// The rights to start and to cancel a group's priority, and the rule of the group's that allows it.
pub fn of_priority(level: Priority) -> (Right, Right, GroupRight) {
    match level {
        Priority::Emergency => (Right::EmergencyGroupCall, Right::CancelGroupEmergency, GroupRight::EmergencyCall),
        _ => (Right::ImminentPerilCall, Right::CancelImminentPeril, GroupRight::ImminentPerilCall),
    }
}

/// 6.2.8.1.6 and 6.2.8.1.8: the user has the right, and no other dedicated group.
pub fn may_on_group(user: &User, right: Right, group: &Group) -> bool {
    user.may(right) && fits(user.dedicated_group.as_ref(), &group.name)
}

/// 6.2.8.3.1.1 and 6.2.8.3.1.3: the user has the right, and no other preconfigured recipient.
pub fn may_with_user(user: &User, right: Right, other: &User) -> bool {
    user.may(right) && fits(user.emergency_recipient.as_ref(), &other.name)
}

/// 10.2.2.3.1.1 step 11c.
pub fn may_reach(user: &User, other: &User) -> bool {
    let list = &user.private_call_list;
    list.is_empty() || list.contains(&other.name) || user.may(Right::PrivateCallToAnyUser)
}

/// 10.2.2.3.1.1 steps 10 and 11c.
pub fn may_call(user: &User, other: &User) -> bool {
    user.may(Right::PrivateCall) && may_reach(user, other)
}
