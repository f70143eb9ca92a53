//! What the tester's messages are due to cause. The tester waits for these effects before its next stimulus, and
//! knows by them where a late request belongs. They only time the run: none of them is a check.

use std::collections::{HashMap, HashSet};

use super::leftovers::group_of;
use super::{Direction, Party, Seen, Stage};
use crate::catalogue::Role;
use crate::mcvideo::info::Indicators;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{Param, Priority, SessionType, Signal, WarningCode};
use crate::sip::{H, Method, Status, Uri};
use crate::testbed::{Group, GroupKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Effect {
    FinalResponse,
    Ack,
    /// The INFO that warning 149 announces.
    Info,
    /// The BYE on the other leg of a call between two.
    Release,
    /// A request that a function sends on after it has answered.
    Onward(Method),
    /// A member is told of an alert, or of its cancellation.
    Notification(bool),
    Receipt(bool),
    Invitation,
    /// A member is told of the group's new priority, in the call or outside it.
    Priority {
        level: Priority,
        is_in_call: bool,
        is_upgrade: bool,
    },
    /// Whatever a client sends or shows when its user acts.
    Reaction,
}

struct Due {
    effect: Effect,
    /// `None` for a user's action.
    cause: Option<Seen>,
    /// Who gets it. `None` for anybody.
    party: Option<Party>,
    /// Its cause has had a 2xx, or needs none.
    is_accepted: bool,
    /// It has not come in the time allowed, or before the next stimulus.
    is_overdue: bool,
    /// How many scenarios have begun since its cause.
    age: u8,
}

#[derive(Default)]
pub(super) struct Effects {
    due: Vec<Due>,
    /// For each effect, how much more often it has come than stayed away. A product need not have them all.
    record: HashMap<Effect, i32>,
    /// The groups that the tester's requests have left above normal priority.
    raised: HashMap<Uri, Priority>,
}

/// Where the cause of a late request lies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    ThisScenario,
    EarlierScenario,
}

impl Effects {
    pub fn next_scenario(&mut self) {
        self.raised.clear();
        self.due.iter_mut().for_each(|due| (due.age, due.is_overdue) = (due.age + 1, true));
        self.due.retain(|due| due.age < 2);
    }

    pub fn turn_page(&mut self) {
        // An IUT that waits for the scenario to answer it still owes its own answer.
        let is_held = |due: &Due| matches!(due.effect, Effect::FinalResponse | Effect::Ack) || !due.is_accepted;
        self.due.iter_mut().for_each(|due| due.is_overdue |= !is_held(due));
    }

    fn add(&mut self, effect: Effect, cause: &Seen, party: Option<Party>) {
        let is_accepted = !cause.signal.is_request() || matches!(effect, Effect::FinalResponse | Effect::Release);
        self.due.push(Due { effect, cause: Some(cause.clone()), party, is_accepted, is_overdue: false, age: 0 });
    }

    pub fn is_raised(&self, group: &Uri) -> bool {
        self.raised.get(group).is_some_and(|level| *level != Priority::Normal)
    }

    pub fn on_action(&mut self) {
        let effect = Effect::Reaction;
        self.due.push(Due { effect, cause: None, party: None, is_accepted: true, is_overdue: false, age: 0 });
    }

    pub fn on_indication(&mut self) {
        self.strike(|due| due.effect == Effect::Reaction);
    }

    fn strike(&mut self, has_come: impl Fn(&Due) -> bool) {
        let latest = self.due.iter().position(|due| !due.is_overdue && has_come(due));
        if let Some(at) = latest.or_else(|| self.due.iter().position(has_come)) {
            let score = self.record.entry(self.due.remove(at).effect).or_default();
            *score = (*score + 1).clamp(0, 2);
        }
    }

    fn on_response(&mut self, response: &Seen, status: Status) {
        let answers = |due: &Due| due.cause.as_ref().is_some_and(|cause| response.answers(cause));
        // An INVITE that rings may do so for as long as the user likes.
        if status.is_final() || status != Status::TRYING && response.signal.method() == Method::Invite {
            self.strike(|due| due.effect == Effect::FinalResponse && answers(due));
        }
        if status.is_final() {
            self.due.retain(|due| status.is_success() || !answers(due));
            self.due.iter_mut().filter(|due| answers(due)).for_each(|due| due.is_accepted = true);
        }
    }
}

impl Due {
    fn is(&self, request: &Signal, party: &Party) -> bool {
        let Some(cause) = &self.cause else { return true };
        let (method, info) = (request.method(), request.info());
        let is_in_dialog = || request.call_id() == cause.signal.call_id();
        self.party.as_ref().is_none_or(|wanted| wanted == party)
            && match self.effect {
                Effect::FinalResponse | Effect::Reaction => false,
                Effect::Ack => {
                    method == Method::Ack && is_in_dialog() && request.number(H::CSeq) == cause.signal.number(H::CSeq)
                }
                Effect::Info => method == Method::Info && is_in_dialog(),
                Effect::Release => method == Method::Bye,
                Effect::Onward(wanted) => method == wanted,
                Effect::Notification(_) | Effect::Receipt(_) => {
                    method == Method::Message || method == Method::Invite && info.has(Param::AlertInd)
                }
                Effect::Invitation => method == Method::Invite,
                Effect::Priority { .. } => matches!(method, Method::Invite | Method::Message),
            }
    }
}

/// Whether the indicators and the sender that a request names are those of another.
fn says_the_same(request: &Signal, cause: &Seen, stage: &Stage) -> bool {
    let flags = |of: Indicators| [of.emergency, of.imminent_peril, of.alert];
    let mut pairs = flags(request.info().indicators()).into_iter().zip(flags(cause.signal.info().indicators()));
    let sender = stage.bed.id_of(cause.party.contact_name());
    let groups = group_of(request, &stage.bed).zip(group_of(&cause.signal, &stage.bed));
    (pairs.clone().any(|(ours, theirs)| ours.is_some() && ours == theirs) || request.method() == cause.signal.method())
        && pairs.all(|(ours, theirs)| ours.zip(theirs).is_none_or(|(ours, theirs)| ours == theirs))
        && request.info().uri(Param::CallingUserId).is_none_or(|id| Some(&id) == sender)
        && groups.is_none_or(|(ours, theirs)| ours.id == theirs.id)
}

impl Stage {
    /// The origin of a request that is still owed for an earlier stimulus, and that the latest does not explain.
    pub(super) fn late_origin(&self, request: &Signal, party: &Party) -> Option<Origin> {
        let fits = |cause: &Seen| says_the_same(request, cause, self);
        let mut overdue = self.effects.due.iter().filter(|due| due.is_overdue && due.is(request, party));
        let due = overdue.rfind(|due| due.cause.as_ref().is_some_and(fits))?;
        let mut stimuli = self.trace[self.trace.page()..].iter().filter(|seen| seen.sent.is_some());
        let origin = if due.age == 0 { Origin::ThisScenario } else { Origin::EarlierScenario };
        (!stimuli.any(fits)).then_some(origin)
    }

    /// Strikes off the effect that a new message is, and notes those that it will have.
    pub(super) fn note_effects(&mut self, seen: &Seen) {
        let (signal, method) = (&seen.signal, seen.signal.method());
        match (seen.direction, signal.status()) {
            (Direction::FromIut, Some(status)) => {
                self.effects.on_response(seen, status);
                if status.is_success() && method == Method::Invite && self.role != Role::Client {
                    self.on_accepted(seen);
                }
            }
            (Direction::FromIut, None) if seen.is_side && method != Method::Ack && method != Method::Bye => {
                self.effects.strike(|due| (due.is_overdue || due.cause.is_none()) && due.is(signal, &seen.party));
            }
            (Direction::FromIut, None) => {
                // One request may both invite a member and tell of the priority.
                self.effects.strike(|due| due.effect == Effect::Invitation && due.is(signal, &seen.party));
                self.effects.strike(|due| due.effect != Effect::Invitation && due.is(signal, &seen.party));
            }
            (Direction::ToIut, Some(status)) if status.is_final() && method == Method::Invite => {
                self.effects.add(Effect::Ack, seen, None)
            }
            (Direction::ToIut, None) if method != Method::Ack => {
                self.effects.add(Effect::FinalResponse, seen, None);
                for (effect, party) in self.effects_of(seen) {
                    self.effects.add(effect, seen, party);
                }
            }
            (Direction::ToIut, _) => {}
        }
    }

    fn on_accepted(&mut self, response: &Seen) {
        // A participating function only passes the warning on.
        if self.role != Role::Participating && WarningCode::INFO_PENDING.is_in(&response.signal) {
            self.effects.add(Effect::Info, response, None);
        }
        let invite = self.trace.iter().rfind(|request| response.answers(request));
        if let Some((group, level)) = invite.and_then(|invite| self.new_priority(invite)) {
            self.effects.raised.insert(group.id.clone(), level);
        }
    }

    fn effects_of(&self, request: &Seen) -> Vec<(Effect, Option<Party>)> {
        let signal = &request.signal;
        match (self.role, signal.method()) {
            (Role::Client, _) => Vec::new(),
            (_, Method::Bye) => {
                self.other_leg(request).map(|party| (Effect::Release, Some(party))).into_iter().collect()
            }
            (Role::Participating, Method::Refer) if !Referral::of(signal).requests().is_empty() => {
                vec![(Effect::Onward(Method::Invite), Some(Party::Controlling))]
            }
            (Role::Participating, Method::Publish) if self.changes_affiliations(request) => {
                vec![(Effect::Onward(Method::Publish), Some(Party::Controlling))]
            }
            (Role::Controlling | Role::Server, Method::Message | Method::Invite) => self.group_effects(request),
            _ => Vec::new(),
        }
    }

    fn group_effects(&self, request: &Seen) -> Vec<(Effect, Option<Party>)> {
        let (signal, mut effects) = (&request.signal, Vec::new());
        let Some(group) = self.group_in(request).filter(|group| group.kind != GroupKind::Adhoc) else { return effects };
        let members = group.affiliated.iter().cloned().map(Party::User).filter(|member| *member != request.party);
        let calls = self.open_calls();
        let is_in_call = |party: &Party| {
            calls.iter().any(|call| call.party == *party && self.group_in(call).is_some_and(|its| its.id == group.id))
        };
        let is_first_call =
            signal.is_initial() && !calls.iter().any(|call| self.group_in(call).is_some_and(|its| its.id == group.id));
        let alert = signal.info().flag(Param::AlertInd).filter(|_| signal.method() == Method::Message);
        effects.extend(alert.map(|raised| (Effect::Receipt(raised), Some(request.party.clone()))));
        for member in members {
            let invitation = signal.method() == Method::Invite && group.kind == GroupKind::Prearranged && is_first_call;
            let priority = self.new_priority(request).map(|(_, level)| Effect::Priority {
                level,
                is_in_call: is_in_call(&member),
                is_upgrade: !signal.is_initial(),
            });
            let effect = alert.map(Effect::Notification).or(invitation.then_some(Effect::Invitation)).or(priority);
            effects.extend(effect.map(|effect| (effect, Some(member))));
        }
        effects
    }

    /// The group that a request, or the dialog that it is in, is about.
    fn group_in(&self, request: &Seen) -> Option<&Group> {
        let opening = || self.trace.iter().find(|first| first.signal.call_id() == request.signal.call_id());
        group_of(&request.signal, &self.bed).or_else(|| group_of(&opening()?.signal, &self.bed))
    }

    /// The group whose priority an INVITE would change, and to what.
    fn new_priority(&self, invite: &Seen) -> Option<(&Group, Priority)> {
        let (group, asked) = (self.group_in(invite)?, invite.signal.info().indicators());
        let before = self.effects.raised.get(&group.id).copied().unwrap_or_default();
        let after = match (asked.emergency, asked.imminent_peril, before) {
            (Some(true), ..) => Priority::Emergency,
            (Some(false), _, Priority::Emergency) | (_, Some(false), Priority::ImminentPeril) => Priority::Normal,
            (_, Some(true), Priority::Normal) => Priority::ImminentPeril,
            _ => before,
        };
        (after != before && invite.signal.method() == Method::Invite).then_some((group, after))
    }

    /// The INVITE of each call that is up.
    fn open_calls(&self) -> Vec<&Seen> {
        let is_up = |seen: &&Seen| self.dialog_with(&seen.party, seen.signal.call_id()).is_some();
        let is_invite = |seen: &&Seen| seen.signal.method() == Method::Invite && seen.signal.is_initial();
        self.trace
            .iter()
            .filter(|seen| !seen.is_repeat && seen.reissued.is_none())
            .filter(is_invite)
            .filter(is_up)
            .collect()
    }

    /// The other party, if a BYE ends the only call and that is between two.
    fn other_leg(&self, bye: &Seen) -> Option<Party> {
        let [one, other] = self.open_calls()[..] else { return None };
        let is_private = |call: &Seen| call.signal.info().session_type() == Some(SessionType::Private);
        let far = if one.signal.call_id() == bye.signal.call_id() { other } else { one };
        (is_private(one) && is_private(other)).then(|| far.party.clone())
    }

    /// Whether a PUBLISH lists other groups than the user's last one did.
    fn changes_affiliations(&self, publish: &Seen) -> bool {
        let user = self.bed.user_named(publish.party.contact_name());
        let earlier =
            self.trace.iter().filter(|seen| seen.direction == Direction::ToIut && seen.party == publish.party);
        let before = earlier.rev().find_map(Seen::published_groups);
        let before = before.or_else(|| user.map(|user| self.bed.affiliations(user)));
        publish.published_groups().is_some_and(|groups| Some(groups) != before)
    }

    /// Whether the IUT may be holding an effect back until the scenario answers it, or acknowledges.
    fn is_held_up(&self, due: &Due) -> bool {
        match due.effect {
            Effect::FinalResponse => self.trace.iter().any(|seen| self.is_pending(seen)),
            Effect::Ack | Effect::Info => self.sip.holds_an_ack(),
            _ => !due.is_accepted,
        }
    }

    /// Waits for every effect that is due, unless this IUT has shown that it leaves that one out.
    pub(super) fn await_effects(&mut self) {
        let is_awaited = |stage: &Stage, due: &Due| {
            let is_usual = stage.effects.record.get(&due.effect).is_none_or(|score| *score >= 0);
            is_usual && !due.is_overdue && !stage.is_held_up(due)
        };
        let limit = self.patience.for_effects();
        let is_over = |stage: &mut Stage| {
            let is_coming = stage.effects.due.iter().any(|due| is_awaited(stage, due));
            (!is_coming && stage.sip.retry_due().is_none()).then_some(())
        };
        // A step may have waited already.
        let waited = self.iut.now().saturating_sub(self.lag.stimulated);
        if self.wait_patiently(limit.saturating_sub(waited), is_over).is_some() || self.is_halted() {
            return;
        }
        let mut missed = HashSet::new();
        for at in 0..self.effects.due.len() {
            if is_awaited(self, &self.effects.due[at]) {
                self.effects.due[at].is_overdue = true;
                missed.insert(self.effects.due[at].effect);
            }
        }
        for effect in missed {
            tracing::debug!("waited in vain for {effect:?}");
            *self.effects.record.entry(effect).or_default() -= 1;
        }
    }
}
