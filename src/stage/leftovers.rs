//! What a scenario may have changed in a server that outlasts its calls, as the trace shows it.

use std::collections::HashSet;

use super::{Direction, Party, Trace};
use crate::mcvideo::presence::{Presence, Topic};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{Body, McMessage, Param, Priority, settings};
use crate::sip::{H, Method, Uri};
use crate::testbed::{Authorisation, Group, GroupKind, GroupRight, Right, Testbed, User};

/// In the order in which they are undone.
#[derive(Clone, Debug)]
pub enum Leftover<'a> {
    /// The user may be logged off, or authorised at other clients.
    Authorisation(&'a User),
    Settings(&'a User),
    Priority(&'a Group, Priority),
    Alert(&'a Group, &'a User),
    /// A group, and the alias that is bound to it.
    Binding(&'a User, Uri, Uri),
    Aliases(&'a User),
    /// With the group, unless the user published a whole list.
    Affiliation(&'a User, Option<&'a Group>),
}

/// A leftover that could not be undone.
pub struct Residue {
    pub what: String,
    pub cause: String,
    /// A scenario that involves none of these names of the cast is not affected.
    pub names: Vec<String>,
}

impl std::fmt::Display for Residue {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} could not be undone: {}", self.what, self.cause)
    }
}

impl Leftover<'_> {
    /// The users, groups or aliases that it bears on.
    pub fn names(&self, bed: &Testbed) -> Vec<String> {
        match self {
            Leftover::Authorisation(user) | Leftover::Settings(user) => vec![user.name.clone()],
            Leftover::Priority(group, _) | Leftover::Alert(group, _) | Leftover::Affiliation(_, Some(group)) => {
                vec![group.name.clone()]
            }
            Leftover::Binding(user, ..) | Leftover::Aliases(user) => {
                user.aliases.iter().map(|alias| alias.name.clone()).collect()
            }
            Leftover::Affiliation(user, None) => {
                let joinable = bed.groups().iter().filter(|group| group.members.contains(&user.name));
                joinable.map(|group| group.name.clone()).collect()
            }
        }
    }

    fn key(&self) -> (i8, String) {
        let rank = match self {
            Leftover::Authorisation(_) => -2,
            Leftover::Settings(_) => -1,
            Leftover::Priority(_, Priority::Emergency) => 0,
            Leftover::Priority(..) => 1,
            Leftover::Alert(..) => 2,
            Leftover::Binding(..) => 3,
            Leftover::Aliases(_) => 4,
            Leftover::Affiliation(..) => 5,
        };
        (rank, self.to_string())
    }
}

impl std::fmt::Display for Leftover<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Leftover::Authorisation(user) => write!(f, "the change to {}'s service authorisation", user.name),
            Leftover::Settings(user) => write!(f, "{}'s service settings", user.name),
            Leftover::Priority(group, priority) => write!(f, "the {priority} state of {}", group.name),
            Leftover::Alert(group, user) => write!(f, "{}'s alert on {}", user.name, group.name),
            Leftover::Binding(user, group, alias) => write!(f, "{}'s binding of {alias} to {group}", user.name),
            Leftover::Aliases(user) => write!(f, "{}'s functional aliases", user.name),
            Leftover::Affiliation(user, Some(group)) => write!(f, "{}'s affiliation to {}", user.name, group.name),
            Leftover::Affiliation(user, None) => write!(f, "{}'s affiliations", user.name),
        }
    }
}

/// A request counts unless it was refused. One that a later request undid counts too, as the IUT may have got that wrong.
pub fn leftovers<'a>(trace: &Trace, bed: &'a Testbed) -> Vec<Leftover<'a>> {
    let mut found: Vec<Leftover<'a>> = Vec::new();
    for (place, seen) in trace.iter().enumerate() {
        let is_ours =
            seen.direction == Direction::ToIut && seen.message.is_request() && !seen.is_repeat && !seen.is_side;
        if !is_ours || trace.responses_to(place).any(|(_, seen)| seen.message.status().is_some_and(|s| s.is_failure()))
        {
            continue;
        }
        let opening = trace.iter().find(|first| first.message.call_id() == seen.message.call_id()).unwrap_or(seen);
        let referred = (seen.message.method() == Method::Refer).then(|| Referral::of(&seen.message));
        let inner = referred.iter().flat_map(|referral| referral.requests()).map(|referred| &referred.request);
        for request in [&seen.message].into_iter().chain(inner) {
            let user = match &seen.party {
                Party::User(name) => bed.user_named(name),
                _ => request.info().uri(Param::CallingUserId).and_then(|id| bed.user(&id)),
            };
            let group = group_of(request, bed).or_else(|| group_of(&opening.message, bed));
            let Some(user) = user else { continue };
            note_bindings(&mut found, request, user);
            found.extend(changes(request, user, group, bed));
        }
    }
    in_order(found)
}

/// All that any scenario about these names of the cast could leave behind.
pub fn suspects<'a>(names: &HashSet<&str>, bed: &'a Testbed) -> Vec<Leftover<'a>> {
    let groups = || bed.groups().iter().filter(|group| names.contains(&*group.name) && group.kind != GroupKind::Adhoc);
    let mut found = Vec::new();
    for group in groups().filter(|group| !group.preconfigured_use_only && !group.disabled) {
        let levels = [
            (GroupRight::EmergencyCall, Priority::Emergency),
            (GroupRight::ImminentPerilCall, Priority::ImminentPeril),
        ];
        for (right, level) in levels {
            found.extend(group.allows(right).then_some(Leftover::Priority(group, level)));
        }
        for user in group.members.iter().filter_map(|name| bed.user_named(name)) {
            let may_alert = group.allows(GroupRight::EmergencyAlert) && user.may(Right::ActivateEmergencyAlert);
            found.extend((may_alert && names.contains(&*user.name)).then_some(Leftover::Alert(group, user)));
            found.push(Leftover::Affiliation(user, Some(group)));
        }
    }
    for user in bed.users() {
        // A preamble authorises the user anew in any case.
        let has_token = bed.access.credentials.get(&user.name).is_some_and(|given| given.token.is_some());
        let may_be_off = has_token && user.bound && bed.access.authorisation == Authorisation::None;
        found.extend((may_be_off && names.contains(&*user.name)).then_some(Leftover::Authorisation(user)));
        for alias in user.aliases.iter().filter(|alias| names.contains(&*alias.name)) {
            let bound = groups().filter_map(|group| Some((group.id.clone(), bed.id_of(&alias.name)?.clone())));
            found.extend(bound.map(|(group, alias)| Leftover::Binding(user, group, alias)));
            found.push(Leftover::Aliases(user));
        }
    }
    in_order(found)
}

fn in_order(mut found: Vec<Leftover<'_>>) -> Vec<Leftover<'_>> {
    found.sort_by_cached_key(Leftover::key);
    found.dedup_by_key(|leftover| leftover.key());
    found
}

/// A group has one alias at a time, so only the latest word on it counts.
fn note_bindings<'a>(found: &mut Vec<Leftover<'a>>, request: &McMessage, user: &'a User) {
    let Some(binds) = request.info().flag(Param::BindingInd) else { return };
    let alias = request.info().uri(Param::BindingFaUri).filter(|_| binds);
    for group in request.list().unwrap_or_default().iter().flatten() {
        found.retain(|old| !matches!(old, Leftover::Binding(who, bound, _) if who.id == user.id && bound == group));
        found.extend(alias.clone().map(|alias| Leftover::Binding(user, group.clone(), alias)));
    }
}

pub(super) fn group_of<'a>(request: &McMessage, bed: &'a Testbed) -> Option<&'a Group> {
    let named = [Param::RequestUri, Param::CallingGroupId].into_iter().filter_map(|param| request.info().uri(param));
    named.chain(request.request_uri()).find_map(|id| bed.group(&id))
}

fn changes<'a>(request: &McMessage, user: &'a User, group: Option<&'a Group>, bed: &'a Testbed) -> Vec<Leftover<'a>> {
    let info = request.info();
    let is_about_log_on = request.method() == Method::Register || settings::is_publication(request);
    if is_about_log_on && !user.bound {
        return Vec::new();
    } else if request.method() == Method::Register || is_about_log_on && request.number(H::Expires) == Some(0) {
        return vec![Leftover::Authorisation(user), Leftover::Affiliation(user, None)];
    } else if is_about_log_on {
        let has_token = info.has(Param::AccessToken);
        return vec![if has_token { Leftover::Authorisation(user) } else { Leftover::Settings(user) }];
    } else if request.method() == Method::Publish {
        return match request.xml(Body::Pidf).and_then(|root| Presence::read(&root)) {
            Some(presence) if presence.topic == Topic::Alias => {
                // Whoever had one of these aliases may have lost it.
                let had_one = |other: &&User| {
                    bed.active_aliases(other).iter().any(|a| presence.items.iter().any(|(b, _)| a == b))
                };
                bed.users().iter().filter(had_one).chain([user]).map(Leftover::Aliases).collect()
            }
            // A user may act for another.
            _ => vec![Leftover::Affiliation(
                info.uri(Param::RequestUri).and_then(|id| bed.user(&id)).unwrap_or(user),
                group,
            )],
        };
    }
    let Some(group) = group else { return Vec::new() };
    let may_have_joined = group.members.contains(&user.name) && !group.affiliated.contains(&user.name);
    let changes = [
        (info.is_true(Param::EmergencyInd), Leftover::Priority(group, Priority::Emergency)),
        (info.is_true(Param::ImminentPerilInd), Leftover::Priority(group, Priority::ImminentPeril)),
        (info.is_true(Param::AlertInd), Leftover::Alert(group, user)),
        (may_have_joined, Leftover::Affiliation(user, Some(group))),
    ];
    changes.into_iter().filter_map(|(applies, leftover)| applies.then_some(leftover)).collect()
}
