//! Waiting for the IUT. Its silence counts as evidence only if it answers OPTIONS requests meanwhile.

use std::time::Duration;

use super::outage::is_stand_in;
use super::{HOUSEKEEPING, Stage};
use crate::catalogue::Role;
use crate::sip::endpoint::{Reply, RequestId};
use crate::sip::{Draft, H, Message, Method, Status, Time};

#[derive(Default)]
pub struct Probe {
    /// The latest one, and when it was sent.
    sent: Option<(RequestId, Time)>,
    /// How long its answer took.
    answered_in: Option<Duration>,
    /// Nothing has been sent since one was answered.
    is_settled: bool,
    /// A whole timeout has passed without an answer to one.
    was_ignored: bool,
    pub was_ever_answered: bool,
}

const PROBE_PREFIX: &str = "probe-";

impl Probe {
    pub fn owns(&self, message: &Message) -> bool {
        message.method() == Method::Options && message.call_id().starts_with(PROBE_PREFIX)
    }

    pub fn heard(&mut self, reply: &Reply, now: Time, is_behind_core: bool) {
        let is_own =
            |status: Status| status.is_final() && !is_stand_in(status) && !(is_behind_core && status.is_challenge());
        if reply.message.status().is_some_and(is_own) {
            self.was_ever_answered = true;
            let latest = self.sent.filter(|(request, _)| *request == reply.request);
            self.answered_in = self.answered_in.or(latest.map(|(_, at)| now - at));
        }
    }

    pub fn unsettle(&mut self) {
        self.is_settled = false;
    }

    /// Some IUTs answer no OPTIONS request at all. Waiting for one would cost a timeout at every step.
    pub fn is_futile(&self) -> bool {
        self.was_ignored && !self.was_ever_answered
    }
}

impl Stage {
    /// Runs until `find` finds something, for at most `limit`.
    pub fn wait_for<T>(&mut self, limit: Duration, mut find: impl FnMut(&mut Stage) -> Option<T>) -> Option<T> {
        let deadline = self.iut.now() + limit;
        loop {
            if let Some(found) = find(self) {
                return Some(found);
            } else if self.is_halted() || !self.step(deadline) {
                return find(self);
            }
        }
    }

    pub fn pass_time(&mut self, duration: Duration) {
        self.wait_for(duration, |_| None::<()>);
    }

    /// Waits for something that must come. `Ok(None)` says that the IUT, though alive from the start of the
    /// wait to its end, did not send it; the error says why its absence proves nothing.
    pub fn expect<T>(
        &mut self,
        extra: Duration,
        mut find: impl FnMut(&mut Stage) -> Option<T>,
    ) -> Result<Option<T>, String> {
        let timeout = self.patience.timeout;
        if let Some(found) = self.wait_for(extra + timeout / 12, &mut find) {
            return Ok(Some(found));
        } else if self.probe.is_futile() && self.has_answered_latest() {
            // Only its coming could be judged, and what a request causes seldom comes long after its response.
            return self.wait_for(timeout / 12, find).map(Some).ok_or_else(|| self.silence());
        }
        self.send_probe();
        if let Some(found) = self.wait_for(timeout - timeout / 12, &mut find) {
            return Ok(Some(found));
        }
        self.probe.was_ignored |= self.probe.answered_in.is_none();
        let is_prompt = |stage: &Stage| stage.probe.answered_in.is_some_and(|time| time <= timeout / 2);
        let was_alive = is_prompt(self) && self.ping(timeout) && is_prompt(self) && self.outage.is_none();
        match find(self) {
            None if !was_alive => Err(self.give_up_waiting()),
            found => Ok(found),
        }
    }

    /// Whether the latest stimulus was a request, and has had its final response.
    fn has_answered_latest(&self) -> bool {
        let latest = (self.trace.page()..self.trace.len()).rfind(|&place| self.trace[place].sent.is_some());
        latest.is_some_and(|request| self.trace.final_response(request).is_some())
    }

    /// Waits until the IUT has dealt with all that was sent to it. `false` if it does not say so.
    pub fn settle(&mut self) -> bool {
        if self.probe.is_settled {
            return self.outage.is_none();
        }
        if !self.ping(if self.probe.is_futile() { self.patience.quiet } else { self.patience.timeout }) {
            self.give_up_waiting();
            return false;
        }
        self.probe.is_settled = true;
        self.pass_time(self.patience.quiet);
        self.outage.is_none()
    }

    /// Whether the IUT answers an OPTIONS request within `limit`.
    pub(super) fn ping(&mut self, limit: Duration) -> bool {
        self.send_probe();
        let is_answered = self.wait_for(limit, |stage| stage.probe.answered_in).is_some();
        self.probe.was_ignored |= !is_answered;
        is_answered
    }

    pub(super) fn give_up_waiting(&mut self) -> String {
        if self.probe.was_ever_answered {
            self.note_outage(self.silence());
        }
        self.silence()
    }

    /// Why nothing can be concluded from the IUT's silence.
    pub fn silence(&self) -> String {
        match &self.outage {
            Some(outage) => outage.cause.clone(),
            None if self.probe.was_ever_answered => format!("{} stopped answering", self.hop()),
            None => format!("{} does not answer OPTIONS, so its silence proves nothing", self.hop()),
        }
    }

    fn send_probe(&mut self) {
        let system = &self.bed.system;
        let anyone = self.enrolment.anyone_ready().or(self.bed.users().first());
        let user = self.network.bindings.latest().or(anyone.map(|user| &user.public)).unwrap_or(&system.participating);
        let (from, to) = match self.role {
            Role::Client => (&system.participating, user),
            Role::Participating | Role::Server => (user, &system.participating),
            Role::Controlling => (&system.participating, &system.controlling),
            Role::NonControlling => (&system.controlling, &system.non_controlling),
        };
        let call_id = format!("{PROBE_PREFIX}{}", self.sip.unique());
        let mut options = Draft::request(Method::Options, to).with_address(H::From, from).with(H::CallId, call_id);
        let hop = self.aim(&mut options);
        (self.probe.sent, self.probe.answered_in) =
            (Some((self.sip.send(HOUSEKEEPING, options, hop), self.iut.now())), None);
        self.flush(None, false);
    }
}
