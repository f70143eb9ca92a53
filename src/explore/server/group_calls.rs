//! Group calls and their priority (4.6.1 and 4.6.4). The procedures are not at hand, so an ordinary call is a precondition.

use super::Server;
use super::groups::Affiliation;
use crate::explore::gherkin::{Steps, cancelling, in_call, indicator, raising};
use crate::explore::rights::{may_on_group, of_priority};
use crate::explore::walk::require;
use crate::mcvideo::Priority;
use crate::testbed::{Group, GroupKind, User};

/// What 4.6.1 and 4.6.4 demand of an emergency and of imminent peril.
struct Requirements {
    /// Only an authorised user starts or cancels it.
    right: &'static str,
    /// The group has to allow it.
    group: &'static str,
    /// Every participant gets its priority.
    raised: &'static str,
    /// They lose it when it is cancelled.
    cancelled: &'static str,
    /// Until then, each call on the group has it.
    kept: &'static str,
}

fn requirements(level: Priority) -> Requirements {
    let [right, group, raised, cancelled, kept] = match level {
        Priority::ImminentPeril => {
            ["4.6.4/aspects.3", "4.6.4/aspects.3-group", "4.6.4/aspects.1", "4.6.4/aspects.2", "4.6.4/states.3"]
        }
        _ => ["4.6.1/aspects.5", "4.6.1/aspects.5-group", "4.6.1/aspects.1", "4.6.1/aspects.3", "4.6.1/states.2"],
    };
    Requirements { right, group, raised, cancelled, kept }
}

/// The requirement by which the user may not raise the group to this level, if there is one.
fn ground_to_refuse(user: &User, group: &Group, level: Priority) -> Option<&'static str> {
    let ((right, _, rule), requirements) = (of_priority(level), requirements(level));
    let is_allowed = may_on_group(user, right, group) && group.allows(rule);
    (!is_allowed).then_some(if user.may(right) { requirements.group } else { requirements.right })
}

impl<'a> Server<'a> {
    pub(super) fn call_group(&mut self, user: &'a User, at: usize, level: Priority, steps: &mut Steps) -> Option<()> {
        let (group, before) = (self.groups[at].group, self.groups[at].priority);
        let is_outside = self.groups[at].member(user)?.leg.is_none();
        require(is_outside && self.has_room(user) && (level == Priority::Normal || level >= before))?;
        self.set_accepting(true, steps);
        let sending = format!("{} sends a group call to {}", user.name, group.name);
        let refusal = ground_to_refuse(user, group, level).filter(|_| level != Priority::Normal);
        if let Some(requirement) = refusal {
            self.open_leg(&user.name)?;
            self.groups[at].member(user)?.may_have_affiliated();
            steps.when_with(sending, &raising(level, false));
            steps.check(format!("{} receives 4xx or 6xx", user.name), requirement);
        } else if group.kind == GroupKind::Chat {
            require(level == Priority::Normal)?;
            self.join_chat(user, at, steps)?;
        } else {
            require(!self.groups[at].has_call() && self.groups[at].member(user)?.affiliation == Affiliation::Yes)?;
            if level == Priority::Normal {
                steps.given(format!("{} is in a call with {}", user.name, group.name));
            } else {
                steps.when_with(sending, &raising(level, false));
                steps.check(format!("{} receives 200", user.name), requirements(level).right);
            }
            self.invite_members(user, at, level, steps)?;
        }
        self.expect_no_other_priority(at, steps);
        Some(())
    }

    fn has_room(&self, user: &User) -> bool {
        let members = self.groups.iter().flat_map(|state| &state.members);
        members.filter(|member| member.user.name == user.name && member.leg.is_some()).count() < user.max_group_calls
    }

    fn enter(&mut self, user: &'a User, at: usize) -> Option<()> {
        require(self.has_room(user))?;
        let leg = self.open_leg(&user.name)?;
        let member = self.groups[at].member(user)?;
        member.may_have_affiliated();
        member.leg = Some(leg);
        Some(())
    }

    /// A function may invite or notify a member who is outside a priority call, so every affiliated member joins.
    fn join_chat(&mut self, user: &'a User, at: usize, steps: &mut Steps) -> Option<()> {
        let state = &self.groups[at];
        require(state.has_call() || state.priority == Priority::Normal)?;
        let outside = state.others(user, Affiliation::Yes).into_iter().filter(|member| member.leg.is_none());
        let group = state.group;
        for joiner in [user].into_iter().chain(outside.map(|member| member.user)) {
            self.enter(joiner, at)?;
            steps.given(format!("{} is in a call with {}", joiner.name, group.name));
        }
        Some(())
    }

    fn invite_members(&mut self, caller: &'a User, at: usize, level: Priority, steps: &mut Steps) -> Option<()> {
        self.enter(caller, at)?;
        let state = &mut self.groups[at];
        if level > state.priority {
            (state.priority, state.raised_by) = (level, Some(caller.name.as_str()));
        }
        let (priority, requirements) = (state.priority, requirements(state.priority));
        for member in state.others(caller, Affiliation::Yes) {
            self.enter(member.user, at)?;
            steps.check(format!("{} receives an INVITE", member.user.name), "6.3.1.1/group");
            let requirement = if level == Priority::Normal { requirements.kept } else { requirements.raised };
            steps.check(format!("it is at {priority} priority"), requirement);
        }
        self.lose_count_of_doubtful_members(caller, at);
        Some(())
    }

    /// Whether they are invited depends on an affiliation that is not known.
    fn lose_count_of_doubtful_members(&mut self, user: &User, at: usize) {
        let outside =
            self.groups[at].others(user, Affiliation::Unknown).into_iter().filter(|member| member.leg.is_none());
        self.counts.extend(outside.map(|member| (member.user.name.as_str(), None)));
    }

    /// This also waits until the function has sent all that the request causes.
    fn expect_no_other_priority(&self, at: usize, steps: &mut Steps) {
        let is_emergency = self.groups[at].priority == Priority::Emergency;
        steps.check(format!("no request says that emergency-ind is {}", !is_emergency), "4.6.1/states.2");
    }

    /// A participant upgrades the call, or cancels the group's state.
    pub(super) fn change_priority(
        &mut self,
        user: &'a User,
        at: usize,
        level: Priority,
        raises: bool,
        steps: &mut Steps,
    ) -> Option<()> {
        self.set_accepting(true, steps);
        let (state, requirements) = (&mut self.groups[at], requirements(level));
        let leg = state.member(user)?.leg?;
        require(if raises { level > state.priority } else { level == state.priority })?;
        require(state.others(user, Affiliation::Yes).iter().all(|member| member.leg.is_some()))?;
        let fields = if raises { raising(level, false) } else { cancelling(level) };
        steps.when_with(format!("{} sends a re-INVITE {}", user.name, in_call(leg.number)), &fields);
        let refusal = match raises {
            true => ground_to_refuse(user, state.group, level),
            false => (!user.may(of_priority(level).1)).then_some(requirements.right),
        };
        if let Some(requirement) = refusal {
            // Local policy may let the user who began it cancel it.
            require(raises || state.raised_by != Some(user.name.as_str()))?;
            steps.check(format!("{} receives 4xx or 6xx", user.name), requirement);
            steps.check(format!("no request says that {} is {raises}", indicator(level)), requirement);
            return Some(());
        }
        steps.check(format!("{} receives 200", user.name), requirements.right);
        let (priority, requirement) =
            if raises { (level, requirements.raised) } else { (Priority::Normal, requirements.cancelled) };
        (state.priority, state.raised_by) = (priority, Some(user.name.as_str()));
        let others: Vec<_> = state.members.iter().filter_map(|member| member.leg).collect();
        for other in others.into_iter().filter(|other| other.party != user.name) {
            self.expect_in(other, "a re-INVITE", requirement, steps);
            steps.check(format!("it is at {priority} priority"), requirement);
        }
        self.lose_count_of_doubtful_members(user, at);
        self.expect_no_other_priority(at, steps);
        Some(())
    }

    /// When a function releases a group call that its users leave is a matter of policy, so all of them leave.
    pub(super) fn end_every_call(&mut self, steps: &mut Steps) -> Option<()> {
        require(self.groups.iter().any(|state| state.has_call()))?;
        self.set_accepting(true, steps);
        steps.when("every call ends".into());
        self.groups.iter_mut().flat_map(|state| &mut state.members).for_each(|member| member.leg = None);
        self.calls.clone().into_iter().try_for_each(|call| self.end(call.id))
    }
}
