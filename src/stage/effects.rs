//! What the tester's messages are due to cause. The tester waits for these effects before its next stimulus, and
//! knows by them where a late request belongs. Most only time the run. A few are duties, whose lapse is a fault.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use super::leftovers::group_of;
use super::{Direction, Party, Seen, Stage};
use crate::catalogue::Role;
use crate::judge::{Check, Outcome};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{Param, Priority, SessionType, Signal, WarningCode};
use crate::sip::{H, Method, Status, Uri};
use crate::testbed::{Group, GroupKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Effect {
    FinalResponse,
    /// The final response to a BYE or a CANCEL.
    Acceptance,
    Ack,
    /// The INFO that warning 149 announces.
    Info,
    /// The BYE on the other leg of a call between two.
    Release,
    /// The CANCEL on the other leg.
    Cancel,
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

/// Who gets an effect.
enum Addressee {
    Party(Party),
    /// Whoever is in the call with this Call-ID.
    Call(String),
    Anybody,
}

struct Due {
    effect: Effect,
    /// `None` for a user's action.
    cause: Option<Seen>,
    to: Addressee,
    /// Its cause has had a 2xx, or needs none.
    is_accepted: bool,
    /// It has not come in the time allowed, or before the next stimulus.
    is_overdue: bool,
    /// It is a duty, and the IUT has answered a probe since it was overdue.
    has_lapsed: bool,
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
        let is_held = |due: &Due| due.effect == Effect::FinalResponse || due.is_duty() || !due.is_accepted;
        self.due.iter_mut().for_each(|due| due.is_overdue |= !is_held(due));
    }

    fn add(&mut self, effect: Effect, cause: &Seen, to: Addressee) {
        let is_accepted = !cause.signal.is_request() || matches!(effect, Effect::FinalResponse | Effect::Acceptance);
        self.due.push(Due::new(effect, Some(cause.clone()), to, is_accepted));
    }

    pub fn is_raised(&self, group: &Uri) -> bool {
        self.raised.get(group).is_some_and(|level| *level != Priority::Normal)
    }

    pub fn on_action(&mut self) {
        self.due.push(Due::new(Effect::Reaction, None, Addressee::Anybody, true));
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

    /// Drops the duties that a message makes pointless, or that can no longer be asked for again if they were lost.
    fn excuse(&mut self, seen: &Seen) {
        let (signal, method) = (&seen.signal, seen.signal.method());
        let is_excused = |due: &Due| match (due.effect, seen.direction) {
            (Effect::Ack, Direction::FromIut) => signal.is_request() && matches!(method, Method::Bye | Method::Invite),
            (Effect::Release, Direction::ToIut) => method == Method::Bye,
            (Effect::Cancel, Direction::ToIut) => {
                method == Method::Invite && signal.status().is_some_and(Status::is_final)
            }
            _ => false,
        };
        let is_in_call = |due: &Due| matches!(&due.to, Addressee::Call(call_id) if call_id == signal.call_id());
        self.due.retain(|due| due.has_lapsed || !(is_in_call(due) && is_excused(due)));
    }

    fn on_response(&mut self, response: &Seen, status: Status) {
        let answers = |due: &Due| due.cause.as_ref().is_some_and(|cause| response.answers(cause));
        // An INVITE that rings may do so for as long as the user likes.
        if status.is_final() || status != Status::TRYING && response.signal.method() == Method::Invite {
            self.strike(|due| matches!(due.effect, Effect::FinalResponse | Effect::Acceptance) && answers(due));
        }
        if status.is_final() {
            self.due.retain(|due| status.is_success() || !answers(due));
            self.due.iter_mut().filter(|due| answers(due)).for_each(|due| due.is_accepted = true);
        }
    }
}

impl Due {
    fn new(effect: Effect, cause: Option<Seen>, to: Addressee, is_accepted: bool) -> Due {
        Due { effect, cause, to, is_accepted, is_overdue: false, has_lapsed: false, age: 0 }
    }

    fn is_duty(&self) -> bool {
        matches!(self.effect, Effect::Acceptance | Effect::Ack | Effect::Release | Effect::Cancel)
    }

    /// The breach that it is if it never comes, with the message that called for it.
    fn lapse(&self) -> Option<(&Seen, Check)> {
        let cause = self.cause.as_ref().filter(|_| self.has_lapsed && self.age == 0)?;
        let (clause, step, expected) = match (self.effect, cause.signal.method()) {
            (Effect::Ack, _) => ("RFC3261/13", "ack", "an ACK of this response"),
            (Effect::Release, _) => ("6", "release", "a BYE to the other party"),
            (Effect::Cancel, _) => ("6", "cancel", "a CANCEL to the called party"),
            (_, Method::Bye) => ("RFC3261/15", "bye", "a response to this BYE"),
            _ => ("RFC3261/15", "cancel", "a response to this CANCEL"),
        };
        Some((cause, Check { clause, step, outcome: Outcome::broken(expected, "none", None) }))
    }

    fn is(&self, request: &Signal, party: &Party) -> bool {
        let Some(cause) = &self.cause else { return true };
        let (method, info) = (request.method(), request.info());
        let is_addressed = match &self.to {
            Addressee::Party(wanted) => wanted == party,
            Addressee::Call(call_id) => call_id == request.call_id(),
            Addressee::Anybody => true,
        };
        is_addressed
            && match self.effect {
                Effect::FinalResponse | Effect::Acceptance | Effect::Reaction => false,
                Effect::Ack => method == Method::Ack && request.number(H::CSeq) == cause.signal.number(H::CSeq),
                Effect::Info => method == Method::Info,
                Effect::Release => method == Method::Bye,
                Effect::Cancel => method == Method::Cancel,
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
pub(super) fn says_the_same(request: &Signal, cause: &Seen, stage: &Stage) -> bool {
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
        self.effects.excuse(seen);
        match (seen.direction, signal.status()) {
            (Direction::FromIut, Some(status)) => {
                self.effects.on_response(seen, status);
                if status.is_success() && method == Method::Invite && self.role != Role::Client {
                    self.on_accepted(seen);
                }
            }
            (Direction::FromIut, None)
                if seen.is_side && !matches!(method, Method::Ack | Method::Bye | Method::Cancel) =>
            {
                self.effects.strike(|due| (due.is_overdue || due.cause.is_none()) && due.is(signal, &seen.party));
            }
            (Direction::FromIut, None) => {
                // One request may both invite a member and tell of the priority.
                self.effects.strike(|due| due.effect == Effect::Invitation && due.is(signal, &seen.party));
                self.effects.strike(|due| due.effect != Effect::Invitation && due.is(signal, &seen.party));
            }
            (Direction::ToIut, Some(status)) if status.is_final() && method == Method::Invite => {
                self.effects.add(Effect::Ack, seen, Addressee::Call(signal.call_id().into()))
            }
            (Direction::ToIut, None) if method != Method::Ack => {
                let ends = matches!(method, Method::Bye | Method::Cancel) && !seen.is_side;
                self.effects.add(
                    if ends { Effect::Acceptance } else { Effect::FinalResponse },
                    seen,
                    Addressee::Anybody,
                );
                for (effect, to) in self.effects_of(seen) {
                    self.effects.add(effect, seen, to);
                }
            }
            (Direction::ToIut, _) => {}
        }
    }

    fn on_accepted(&mut self, response: &Seen) {
        // A participating function only passes the warning on.
        if self.role != Role::Participating && WarningCode::INFO_PENDING.is_in(&response.signal) {
            self.effects.add(Effect::Info, response, Addressee::Call(response.signal.call_id().into()));
        }
        let invite = self.trace.iter().rfind(|request| response.answers(request));
        if let Some((group, level)) = invite.and_then(|invite| self.new_priority(invite)) {
            self.effects.raised.insert(group.id.clone(), level);
        }
    }

    fn effects_of(&self, request: &Seen) -> Vec<(Effect, Addressee)> {
        let signal = &request.signal;
        match (self.role, signal.method()) {
            (Role::Client, _) => Vec::new(),
            (_, Method::Bye | Method::Cancel) => self.other_legs(request),
            (Role::Participating, Method::Refer) if !Referral::of(signal).requests().is_empty() => {
                vec![(Effect::Onward(Method::Invite), Addressee::Party(Party::Controlling))]
            }
            (Role::Participating, Method::Publish) if self.changes_affiliations(request) => {
                vec![(Effect::Onward(Method::Publish), Addressee::Party(Party::Controlling))]
            }
            (Role::Controlling | Role::Server, Method::Message | Method::Invite) => self.group_effects(request),
            _ => Vec::new(),
        }
    }

    fn group_effects(&self, request: &Seen) -> Vec<(Effect, Addressee)> {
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
        effects.extend(alert.map(|raised| (Effect::Receipt(raised), Addressee::Party(request.party.clone()))));
        for member in members {
            let invitation = signal.method() == Method::Invite && group.kind == GroupKind::Prearranged && is_first_call;
            let priority = self.new_priority(request).map(|(_, level)| Effect::Priority {
                level,
                is_in_call: is_in_call(&member),
                is_upgrade: !signal.is_initial(),
            });
            let effect = alert.map(Effect::Notification).or(invitation.then_some(Effect::Invitation)).or(priority);
            effects.extend(effect.map(|effect| (effect, Addressee::Party(member))));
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

    /// What a BYE or a CANCEL should cause on the legs that the IUT has joined to its own and to no other.
    fn other_legs(&self, end: &Seen) -> Vec<(Effect, Addressee)> {
        let is_bye = end.signal.method() == Method::Bye;
        let onward =
            self.trace.iter().enumerate().filter(|(_, seen)| {
                seen.is_news() && seen.signal.is_initial() && seen.signal.method() == Method::Invite
            });
        let others = onward.filter_map(|(place, far)| {
            let near = self.trace.source_of(place).filter(|near| near.signal.is_initial())?;
            let kind = Some(near.signal.info().session_type()?)
                .filter(|&kind| far.signal.info().session_type() == Some(kind))?;
            let is_group = matches!(kind, SessionType::Chat | SessionType::Prearranged | SessionType::Adhoc);
            let is_joined = near.signal.method() == Method::Invite && (self.role == Role::Participating || !is_group);
            let [ended, other] = if far.signal.call_id() == end.signal.call_id() { [far, near] } else { [near, far] };
            // Of the users who were invited to answer first, only one is in the call.
            let is_due = match is_bye {
                true if kind == SessionType::FirstToAnswer && other.direction == Direction::ToIut => false,
                true => self.dialog_with(&other.party, other.signal.call_id()).is_some(),
                false => end.signal.is_initial() && self.is_pending(other),
            };
            let is_apart = near.signal.call_id() != far.signal.call_id();
            (is_joined && is_apart && ended.signal.call_id() == end.signal.call_id() && is_due).then_some(other)
        });
        let effect = if is_bye { Effect::Release } else { Effect::Cancel };
        others.map(|other| (effect, Addressee::Call(other.signal.call_id().into()))).collect()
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
        let waits_for_answer = || self.trace.iter().any(|seen| self.is_pending(seen));
        match due.effect {
            Effect::FinalResponse => waits_for_answer(),
            Effect::Acceptance if due.cause.as_ref().is_some_and(|end| end.signal.method() == Method::Bye) => {
                waits_for_answer()
            }
            Effect::Ack => self.sip.holds_an_ack() || waits_for_answer(),
            Effect::Info => self.sip.holds_an_ack(),
            // A BYE waits for the ACK on its own leg.
            Effect::Release => !due.is_accepted || self.sip.holds_an_ack(),
            _ => !due.is_accepted,
        }
    }

    /// Waits for every effect that is due, unless this IUT has shown that it leaves that one out.
    pub(super) fn await_effects(&mut self) {
        let score = |stage: &Stage, due: &Due| stage.effects.record.get(&due.effect).copied().unwrap_or_default();
        let is_usual = |stage: &Stage, due: &Due| !due.is_duty() && score(stage, due) >= 0;
        if !self.await_those(self.patience.for_effects(), is_usual) {
            self.give_up_on(is_usual, false);
        }
        // An IUT that has failed in a duty again and again is not given a whole timeout each time.
        let is_duty = |_: &Stage, due: &Due| due.is_duty();
        let has_hope =
            self.effects.due.iter().any(|due| self.is_awaited(due) && due.is_duty() && score(self, due) > -4);
        if !self.await_those(if has_hope { self.patience.timeout } else { self.quiet_time() }, is_duty) {
            let is_alive = !self.probe.is_futile() && self.ping(self.patience.timeout) && self.outage.is_none();
            self.give_up_on(is_duty, is_alive);
        }
    }

    fn is_awaited(&self, due: &Due) -> bool {
        !due.is_overdue && !self.is_held_up(due)
    }

    /// `false` if one has stayed away.
    fn await_those(&mut self, limit: Duration, which: impl Fn(&Stage, &Due) -> bool) -> bool {
        let is_over = |stage: &mut Stage| {
            let is_coming = stage.effects.due.iter().any(|due| which(stage, due) && stage.is_awaited(due));
            (!is_coming && stage.sip.retry_due().is_none()).then_some(())
        };
        self.wait_patiently(limit, is_over).is_some() || self.is_halted()
    }

    fn give_up_on(&mut self, which: impl Fn(&Stage, &Due) -> bool, has_lapsed: bool) {
        let mut missed = HashSet::new();
        for at in 0..self.effects.due.len() {
            if which(self, &self.effects.due[at]) && self.is_awaited(&self.effects.due[at]) {
                let due = &mut self.effects.due[at];
                (due.is_overdue, due.has_lapsed) = (true, has_lapsed);
                missed.insert(due.effect);
            }
        }
        for effect in missed {
            tracing::debug!("waited in vain for {effect:?}");
            *self.effects.record.entry(effect).or_default() -= 1;
        }
    }

    /// The duties in which the IUT has failed in this scenario, each with the message that called for it.
    pub fn lapses(&self) -> impl Iterator<Item = (&Seen, Check)> {
        self.effects.due.iter().filter_map(Due::lapse)
    }
}
