//! The ways in which a product can misread its profiles and group documents. The simulated IUT has no switch for
//! them: it is given a test bed that differs from the tester's.

use std::sync::{Arc, OnceLock};

use strum::IntoEnumIterator;

use crate::suite::subject::{Entry, Setting};
use crate::testbed::{Group, GroupRight, Right, Testbed, User};

/// One setting, read wrongly for every user or group.
pub struct Misreading {
    pub setting: Setting,
    pub name: String,
    /// It changes the setting for everybody who has one of its values. Others are slips that only some users show.
    pub is_gross: bool,
    edit: Box<dyn Fn(&mut Testbed) + Sync>,
    bed: OnceLock<Arc<Testbed>>,
}

impl Misreading {
    /// `sound` is the same in every call.
    pub fn bed(&self, sound: &Testbed) -> Arc<Testbed> {
        let wrong = || {
            let mut bed = sound.clone();
            (self.edit)(&mut bed);
            Arc::new(bed)
        };
        self.bed.get_or_init(wrong).clone()
    }
}

#[derive(Default)]
struct Misreadings(Vec<Misreading>);

/// The gross ones of each setting come before its others.
pub fn misreadings() -> Vec<Misreading> {
    let mut all = Misreadings::default();
    for right in Right::iter() {
        let others = Right::iter().filter(|other| *other != right).map(Setting::Right);
        all.of_right(Setting::Right(right), others);
    }
    for right in GroupRight::iter() {
        let others = GroupRight::iter().filter(|other| *other != right).map(Setting::GroupRight);
        all.of_right(Setting::GroupRight(right), others);
    }
    all.of_profiles();
    all.of_groups();
    all.push(Setting::Entry(Entry::PriorityValues), "use built-in Resource-Priority values", true, |bed| {
        bed.system.resource_priority = Testbed::version_1().system.resource_priority.clone()
    });
    all.push(Setting::Entry(Entry::EmergencyLimit), "end an emergency in half the time", true, |bed| {
        bed.system.emergency_limit = bed.system.emergency_limit.map(|limit| limit / 2)
    });
    all.0
}

#[derive(Clone, Copy)]
enum Reading {
    Always(bool),
    AbsentIsTrue,
    From(Setting),
}

impl Misreadings {
    fn push(&mut self, setting: Setting, name: &str, is_gross: bool, edit: impl Fn(&mut Testbed) + Sync + 'static) {
        self.0.push(Misreading { setting, name: name.into(), is_gross, edit: Box::new(edit), bed: OnceLock::new() });
    }

    fn of_right(&mut self, right: Setting, others: impl Iterator<Item = Setting>) {
        let readings = [Reading::Always(true), Reading::Always(false), Reading::AbsentIsTrue];
        for reading in readings.into_iter().chain(others.map(Reading::From)) {
            let name = match reading {
                Reading::Always(value) => format!("take {right} as always {value}"),
                Reading::AbsentIsTrue => format!("take {right} as true when it is absent"),
                Reading::From(other) => format!("take {right} as {other}"),
            };
            self.push(right, &name, matches!(reading, Reading::Always(_)), move |bed| reading.apply(right, bed));
        }
    }

    fn of_profiles(&mut self) {
        let mut each = |entry, name, edit: fn(&mut User)| {
            self.push(Setting::Entry(entry), name, true, move |bed| bed.edit_cast(edit, |_| {}))
        };
        each(Entry::Binding, "take every user as bound", |user| user.bound = true);
        each(Entry::ControllingFunction, "find a controlling function for everybody", |user| {
            user.has_controller = true
        });
        each(Entry::LocalPolicy, "ignore local policy", |user| (user.barred, user.refuses_pull) = (false, false));
        each(Entry::PrivateCallList, "ignore the private call list", |user| user.private_call_list.clear());
        each(Entry::DedicatedGroup, "ignore the dedicated group", |user| user.dedicated_group = None);
        each(Entry::EmergencyRecipient, "ignore the emergency recipient", |user| user.emergency_recipient = None);
        each(Entry::ActiveAliases, "take each of a user's aliases as active", |user| {
            user.aliases.iter_mut().for_each(|alias| alias.activated = true)
        });
        each(Entry::ActiveAliases, "take no alias as active", |user| {
            user.aliases.iter_mut().for_each(|alias| alias.activated = false)
        });
        each(Entry::AliasCallList, "ignore an alias's call list", |user| {
            user.aliases.iter_mut().for_each(|alias| alias.may_call.clear())
        });
        each(Entry::AliasArea, "ignore an alias's area", |user| {
            user.aliases.iter_mut().for_each(|alias| alias.by_location = false)
        });
        each(Entry::PrivateCallParticipation, "take every user as open to private calls", |user| {
            user.takes_private_calls = true
        });
        each(Entry::IncomingCallList, "ignore the incoming call list", |user| user.takes_calls_from_anybody = true);
        each(Entry::AuthorisationLimit, "ignore the limit of authorisations", |user| user.max_authorisations = None);
        each(Entry::AffiliationLimit, "ignore the limit of affiliations", |user| user.max_affiliations = usize::MAX);
        each(Entry::AffiliatingOthers, "take every user as free to affiliate others", |user| {
            user.affiliates_others = true
        });
        each(Entry::MaximumDuration, "ignore the maximum duration of a private call", |user| {
            user.max_private_call = None
        });
        each(Entry::CallLimit, "ignore the limit of group calls", |user| user.max_group_calls = usize::MAX);
        self.push(Setting::Entry(Entry::GroupSelectionList), "ignore the group selection list", true, |bed| {
            let everybody = names(bed);
            bed.edit_cast(|user| user.may_change_group_of.clone_from(&everybody), |_| {})
        });
    }

    fn of_groups(&mut self) {
        let mut each = |entry, name, edit: fn(&mut Group)| {
            self.push(Setting::Entry(entry), name, true, move |bed| bed.edit_cast(|_| {}, edit))
        };
        each(Entry::Affiliation, "take every member as affiliated", |group| group.affiliated = group.members.clone());
        each(Entry::PreconfiguredUse, "ignore that a group is for preconfigured use", |group| {
            group.preconfigured_use_only = false
        });
        each(Entry::MaximumDuration, "ignore the maximum duration of a group call", |group| group.max_duration = None);
        each(Entry::ConferenceState, "show every group's participants", |group| group.hides_participants = false);
        each(Entry::ParticipantLimit, "ignore the limit of participants", |group| group.max_participants = None);
        self.push(Setting::Entry(Entry::Membership), "take every user as a member", true, |bed| {
            let everybody = names(bed);
            bed.edit_cast(|_| {}, |group| group.members.clone_from(&everybody))
        });
    }
}

fn names(bed: &Testbed) -> Vec<String> {
    bed.users().iter().map(|user| user.name.clone()).collect()
}

impl Reading {
    fn apply(self, right: Setting, bed: &mut Testbed) {
        let of_user = |user: &mut User| {
            let Setting::Right(right) = right else { return };
            let value = self.value(user.may(right), user.omits_denied, |other| match other {
                Setting::Right(other) => user.may(other),
                _ => false,
            });
            user.deny = Right::iter().filter(|&other| if other == right { !value } else { !user.may(other) }).collect();
            user.allow = None;
        };
        let of_group = |group: &mut Group| {
            let Setting::GroupRight(right) = right else { return };
            let value = self.value(group.allows(right), group.omits_denied, |other| match other {
                Setting::GroupRight(other) => group.allows(other),
                _ => false,
            });
            group.deny.retain(|other| *other != right);
            group.deny.extend((!value).then_some(right));
        };
        bed.edit_cast(of_user, of_group);
    }

    fn value(self, truth: bool, omits_denied: bool, read: impl Fn(Setting) -> bool) -> bool {
        match self {
            Reading::Always(value) => value,
            Reading::AbsentIsTrue => truth || omits_denied,
            Reading::From(other) => read(other),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misread_right_changes_that_right_and_no_other() {
        let sound = Testbed::standard();
        let changed = |name: &str| {
            let wrong = misreadings().into_iter().find(|one| one.name == name).unwrap().bed(&sound);
            let users = sound.users().iter().zip(wrong.users());
            let differences = users.flat_map(|(was, is)| {
                Right::iter()
                    .filter(|&right| was.may(right) != is.may(right))
                    .map(|right| format!("{} {right}", is.name))
            });
            differences.collect::<Vec<_>>()
        };
        assert_eq!(changed("take allow-private-call as always true"), ["erin private-call", "nina private-call"]);
        assert_eq!(changed("take allow-private-call as true when it is absent"), ["nina private-call"]);
        assert_eq!(changed("take allow-private-call as allow-adhoc-group-call"), ["frank private-call"]);
    }
}
