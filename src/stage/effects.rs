//! The effects that the tester's messages are still due to have. The tester waits for these effects before its next stimulus, and
//! knows by them where a late request belongs. Most only time the run. A few are duties, whose lapse is a fault.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use super::leftovers::group_of;
use super::{Direction, Party, Seen, Stage};
use crate::catalogue::Role;
use crate::judge::{Check, Outcome};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{McMessage, Param, Priority};
use crate::sip::{H, Method, Status, Uri};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Effect {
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
pub(super) enum Addressee {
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
    /// For a duty that is overdue: the breach, or why it cannot be called one.
    lapse: Option<Outcome>,
    /// For a BYE that got 481, which is right only if the IUT has ended the call itself.
    refusal: Option<Status>,
    /// How many scenarios have begun since its cause.
    age: u8,
}

#[derive(Default)]
pub(super) struct Effects {
    due: Vec<Due>,
    /// For each effect, how much more often it has come than stayed away. A product need not have them all.
    record: HashMap<Effect, i32>,
    /// The groups that the tester's requests have left above normal priority.
    pub raised: HashMap<Uri, Priority>,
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

    pub fn add(&mut self, effect: Effect, cause: &Seen, to: Addressee) {
        let is_accepted = !cause.message.is_request() || matches!(effect, Effect::FinalResponse | Effect::Acceptance);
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
        let (message, method) = (&seen.message, seen.message.method());
        let is_excused = |due: &Due| match (due.effect, seen.direction) {
            (Effect::Ack, Direction::FromIut) => message.is_request() && matches!(method, Method::Bye | Method::Invite),
            (Effect::Acceptance, Direction::FromIut) => {
                due.refusal.is_some() && method == Method::Bye && message.is_request()
            }
            (Effect::Release, Direction::ToIut) => method == Method::Bye,
            (Effect::Cancel, Direction::ToIut) => {
                method == Method::Invite && message.status().is_some_and(Status::is_final)
            }
            _ => false,
        };
        let is_in_call = |due: &Due| matches!(&due.to, Addressee::Call(call_id) if call_id == message.call_id());
        self.due.retain(|due| due.lapse.is_some() || !(is_in_call(due) && is_excused(due)));
    }

    /// `is_crossed` says that the IUT has sent a BYE in the same call, or has had this answer to a BYE of its own.
    fn on_response(&mut self, response: &Seen, status: Status, is_crossed: bool) {
        let answers = |due: &Due| due.cause.as_ref().is_some_and(|cause| response.answers(cause));
        // An INVITE that rings may do so for as long as the user likes.
        if status.is_failure() && !status.is_challenge() && response.message.method() == Method::Bye && !is_crossed {
            self.due.retain(|due| due.effect == Effect::Acceptance || !answers(due));
            for due in self.due.iter_mut().filter(|due| answers(due)) {
                due.refusal = Some(status);
                due.is_overdue = status != Status::DOES_NOT_EXIST;
                // The judge fails a plain refusal.
                due.lapse = due.is_overdue.then(|| Outcome::Unknown(format!("a BYE got {}", response.message.label())));
            }
            return;
        }
        if status.is_final() || status != Status::TRYING && response.message.method() == Method::Invite {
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
        Due { effect, cause, to, is_accepted, is_overdue: false, lapse: None, refusal: None, age: 0 }
    }

    fn is_duty(&self) -> bool {
        matches!(self.effect, Effect::Acceptance | Effect::Ack | Effect::Release | Effect::Cancel)
    }

    /// The clause and the step that make it a duty, and what they expect.
    fn duty(&self) -> (&'static str, &'static str, &'static str) {
        match (self.effect, self.cause.as_ref().map(|cause| cause.message.method())) {
            (Effect::Ack, _) => ("RFC3261/13", "ack", "an ACK of this response"),
            (Effect::Release, _) => ("6", "release", "a BYE to the other party"),
            (Effect::Cancel, _) => ("6", "cancel", "a CANCEL to the called party"),
            (_, Some(Method::Bye)) => ("RFC3261/15", "bye", "200 to this BYE, as the call was up"),
            _ => ("RFC3261/15", "cancel", "a response to this CANCEL"),
        }
    }

    fn is(&self, request: &McMessage, party: &Party) -> bool {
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
                Effect::Ack => method == Method::Ack && request.number(H::CSeq) == cause.message.number(H::CSeq),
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

impl Stage {
    /// The origin of a request that is still owed for an earlier stimulus, and that the latest does not explain.
    pub(super) fn late_origin(&self, request: &McMessage, party: &Party) -> Option<Origin> {
        let fits = |cause: &Seen| says_the_same(request, cause, self);
        let mut overdue = self.effects.due.iter().filter(|due| due.is_overdue && due.is(request, party));
        let due = overdue.rfind(|due| due.cause.as_ref().is_some_and(fits))?;
        let mut stimuli = self.trace[self.trace.page()..].iter().filter(|seen| seen.sent.is_some());
        let origin = if due.age == 0 { Origin::ThisScenario } else { Origin::EarlierScenario };
        (!stimuli.any(fits)).then_some(origin)
    }

    /// Strikes off the effect that a new message is, and notes those that it will have.
    pub(super) fn note_effects(&mut self, seen: &Seen) {
        let (message, method) = (&seen.message, seen.message.method());
        self.effects.excuse(seen);
        match (seen.direction, message.status()) {
            (Direction::FromIut, Some(status)) => {
                // An IUT that takes a BYE from end to end passes back what the other party has answered.
                let is_passed_back = |other: &Seen| {
                    (other.direction, other.message.method(), other.message.status())
                        == (Direction::ToIut, Method::Bye, Some(status))
                };
                let is_crossed = method == Method::Bye
                    && (self.trace.has_bye(Direction::FromIut, message) || self.trace.iter().any(is_passed_back));
                self.effects.on_response(seen, status, is_crossed || seen.message.asks_for_retry());
                if status.is_success() && method == Method::Invite && self.role != Role::Client {
                    self.on_accepted(seen);
                }
            }
            (Direction::FromIut, None)
                if seen.is_side && !matches!(method, Method::Ack | Method::Bye | Method::Cancel) =>
            {
                self.effects.strike(|due| (due.is_overdue || due.cause.is_none()) && due.is(message, &seen.party));
            }
            (Direction::FromIut, None) => {
                // One request may both invite a member and tell of the priority.
                self.effects.strike(|due| due.effect == Effect::Invitation && due.is(message, &seen.party));
                self.effects.strike(|due| due.effect != Effect::Invitation && due.is(message, &seen.party));
            }
            (Direction::ToIut, Some(status)) if status.is_final() && method == Method::Invite => {
                self.effects.add(Effect::Ack, seen, Addressee::Call(message.call_id().into()))
            }
            (Direction::ToIut, None) if method != Method::Ack => {
                let ends = matches!(method, Method::Bye | Method::Cancel) && !seen.is_side;
                let effect = if ends { Effect::Acceptance } else { Effect::FinalResponse };
                self.effects.add(effect, seen, Addressee::Call(message.call_id().into()));
                for (effect, to) in self.effects_of(seen) {
                    self.effects.add(effect, seen, to);
                }
            }
            (Direction::ToIut, _) => {}
        }
    }

    /// Whether the IUT may be holding an effect back until the scenario answers it, or acknowledges.
    fn is_held_up(&self, due: &Due) -> bool {
        let waits_for_answer = || self.trace.iter().any(|seen| self.is_pending(seen));
        match due.effect {
            Effect::FinalResponse => waits_for_answer(),
            Effect::Acceptance if due.cause.as_ref().is_some_and(|end| end.message.method() == Method::Bye) => {
                waits_for_answer()
            }
            Effect::Ack => self.sip.holds_an_ack() || waits_for_answer(),
            Effect::Info => self.sip.holds_an_ack(),
            // A BYE waits for the ACK on its own leg.
            Effect::Release => self.sip.holds_an_ack() || !due.is_accepted && waits_for_answer(),
            _ => !due.is_accepted,
        }
    }

    /// Waits for every effect that is due, unless this IUT has shown that it leaves that one out.
    pub(super) fn await_effects(&mut self) {
        let score = |stage: &Stage, due: &Due| stage.effects.record.get(&due.effect).copied().unwrap_or_default();
        let is_usual = |stage: &Stage, due: &Due| !due.is_duty() && score(stage, due) >= 0;
        if !self.await_those(self.timeouts.for_effects(), is_usual) {
            self.give_up_on(is_usual, false);
        }
        // An IUT that has failed in a duty again and again is not given a whole timeout each time.
        let is_duty = |_: &Stage, due: &Due| due.is_duty();
        let has_hope =
            self.effects.due.iter().any(|due| self.is_awaited(due) && due.is_duty() && score(self, due) > -4);
        if !self.await_those(if has_hope { self.timeouts.timeout } else { self.quiet_time() }, is_duty) {
            let is_alive = !self.probe.is_futile() && self.ping(self.timeouts.timeout) && self.outage.is_none();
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

    fn give_up_on(&mut self, which: impl Fn(&Stage, &Due) -> bool, is_alive: bool) {
        let (mut missed, silence) = (HashSet::new(), self.silence());
        for at in 0..self.effects.due.len() {
            if which(self, &self.effects.due[at]) && self.is_awaited(&self.effects.due[at]) {
                let due = &mut self.effects.due[at];
                let actual = due.refusal.map_or("none".into(), |status| status.to_string());
                let outcome = if is_alive {
                    Outcome::broken(due.duty().2, actual, None)
                } else {
                    Outcome::Unknown(silence.clone())
                };
                (due.lapse, due.is_overdue) = (due.is_duty().then_some(outcome), true);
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
        self.effects.due.iter().filter(|due| due.age == 0).filter_map(|due| {
            let (clause, step, _) = due.duty();
            Some((due.cause.as_ref()?, Check { clause, step, outcome: due.lapse.clone()? }))
        })
    }
}

/// Whether the indicators, the sender and the group that a request names are those of one of the tester's.
pub(super) fn says_the_same(request: &McMessage, cause: &Seen, stage: &Stage) -> bool {
    let referral = (cause.message.method() == Method::Refer).then(|| Referral::of(&cause.message));
    let asked =
        referral.iter().flat_map(|referral| referral.requests()).next().map_or(&cause.message, |one| &one.request);
    // A function may grant an emergency call and deny the alert that came with it.
    let may_lose_alert = asked.method() == Method::Invite && asked.info().is_true(Param::AlertInd);
    let is_denied = may_lose_alert && request.method() == Method::Invite && request.info().is_true(Param::EmergencyInd);
    let flags = |of: Indicators| [of.emergency, of.imminent_peril, of.alert.filter(|_| !is_denied)];
    let mut pairs = flags(request.info().indicators()).into_iter().zip(flags(asked.info().indicators()));
    // A PUBLISH may be made for another user, whom the function then names.
    let served = asked
        .info()
        .uri(Param::RequestUri)
        .filter(|id| asked.method() == Method::Publish && stage.bed.user(id).is_some());
    let sender = served
        .or_else(|| stage.bed.id_of(cause.party.contact_name()).cloned())
        .or_else(|| asked.info().uri(Param::CallingUserId));
    let groups = group_of(request, &stage.bed).zip(group_of(asked, &stage.bed));
    let method = if referral.is_some() { Method::Invite } else { asked.method() };
    (pairs.clone().any(|(ours, theirs)| ours.is_some() && ours == theirs) || request.method() == method)
        && pairs.all(|(ours, theirs)| ours.zip(theirs).is_none_or(|(ours, theirs)| ours == theirs))
        && request.info().uri(Param::CallingUserId).zip(sender).is_none_or(|(named, sender)| named == sender)
        && groups.is_none_or(|(ours, theirs)| ours.id == theirs.id)
}
