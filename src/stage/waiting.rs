//! Waiting for the IUT. Its silence counts as evidence only if it answers OPTIONS requests meanwhile.

use std::time::Duration;

use super::{Direction, HOUSEKEEPING, Stage};
use crate::catalogue::Role;
use crate::sip::endpoint::{Reply, RequestId, Transmit};
use crate::sip::{Draft, H, Hop, Message, Method, Peer, Status, Time, Transport};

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
    /// A connection that carried the latest stimulus, which a probe by the usual way could overtake.
    flow: Option<Peer>,
    /// The latest such connection that was probed.
    probed_flow: Option<Peer>,
    /// The IUT answers no probe on such a connection.
    ignores_flows: bool,
}

/// An IUT may react to an answer with another request, but the tester does not wait for ever.
const ROUNDS: usize = 8;
const PROBE_PREFIX: &str = "probe-";

impl Probe {
    pub fn owns(&self, message: &Message) -> bool {
        message.method() == Method::Options && message.call_id().starts_with(PROBE_PREFIX)
    }

    pub fn note_flow(&mut self, peer: Peer, usual: Hop) {
        if peer.transport.is_reliable() && !usual.transport.is_some_and(Transport::is_reliable) && !self.ignores_flows {
            self.flow = Some(peer);
        }
    }

    /// `true` if the connection was only in use for a probe.
    pub fn forget_flow(&mut self, peer: Peer) -> bool {
        self.flow.take_if(|flow| *flow == peer);
        self.probed_flow == Some(peer)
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

    /// Runs until `find` finds something, or until `span` has passed since the tester last sent anything. A request
    /// that waits to be sent again counts as sent then.
    pub(super) fn wait_patiently<T>(
        &mut self,
        span: Duration,
        mut find: impl FnMut(&mut Stage) -> Option<T>,
    ) -> Option<T> {
        for _ in 0..ROUNDS {
            let deadline = self.sip.retry_due().unwrap_or_default().max(self.lag.stimulated) + span;
            let left = deadline.saturating_sub(self.iut.now());
            if left.is_zero() {
                break;
            } else if let Some(found) = self.wait_for(left, &mut find) {
                return Some(found);
            }
        }
        find(self)
    }

    /// Waits for something that must come. `Ok(None)` says that the IUT, though alive from the start of the
    /// wait to its end, did not send it; the error says why its absence proves nothing.
    pub fn expect<T>(
        &mut self,
        extra: Duration,
        mut find: impl FnMut(&mut Stage) -> Option<T>,
    ) -> Result<Option<T>, String> {
        let timeout = self.timeouts.timeout;
        if let Some(found) = self.wait_for(extra + timeout / 12, &mut find) {
            return Ok(Some(found));
        } else if self.probe.is_futile()
            && self.trace.stimulus().is_some_and(|at| self.trace.final_response(at).is_some())
        {
            // Only its coming could be judged, and what a request causes seldom comes long after its response.
            return self.wait_for(self.quiet_time().max(timeout / 12), find).map(Some).ok_or_else(|| self.silence());
        }
        // A probe that was slow may only have been lost, so the wait is made once more.
        for _ in 0..2 {
            self.send_probe(None);
            let found = self.wait_for(timeout / 4, &mut find).or_else(|| {
                self.repeat_provisionals();
                self.wait_for(timeout * 2 / 3, &mut find).or_else(|| self.wait_patiently(timeout, &mut find))
            });
            self.probe.was_ignored |= found.is_none() && self.probe.answered_in.is_none();
            let is_prompt = |stage: &Stage| stage.probe.answered_in.is_some_and(|time| time <= timeout / 2);
            let was_alive = found.is_none() && is_prompt(self) && self.ping(timeout) && is_prompt(self);
            match found.or_else(|| find(self)) {
                None if self.probe.answered_in.is_none() || self.outage.is_some() => break,
                None if !was_alive => {}
                found => return Ok(found),
            }
        }
        Err(self.give_up_waiting())
    }

    /// Nothing repeats a provisional response that a datagram has lost. The tester sends its own again, and asks for
    /// the IUT's by repeating the INVITE (RFC 3261 17.2.1).
    fn repeat_provisionals(&mut self) {
        let mut again = Vec::new();
        for (place, invite) in self.trace.iter().enumerate() {
            let is_first = invite.message.is_request() && !invite.is_repeat && invite.reissued.is_none();
            if !is_first || invite.message.method() != Method::Invite || invite.peer.transport.is_reliable() {
                continue;
            }
            let latest = self.trace.responses_to(place).map(|(_, seen)| seen).max_by_key(|seen| seen.message.status());
            let Some(latest) = latest.filter(|seen| seen.message.status().is_some_and(|s| !s.is_final())) else {
                continue;
            };
            match invite.direction {
                Direction::ToIut => again.push(invite),
                Direction::FromIut if latest.message.status() != Some(Status::TRYING) => again.push(latest),
                Direction::FromIut => {}
            }
        }
        let transmit =
            |seen: &super::Seen| Transmit { peer: seen.peer, message: (*seen.message).clone(), redial: None };
        for transmit in again.into_iter().map(transmit).collect::<Vec<_>>() {
            self.repeat(transmit);
        }
    }

    pub fn quiet_time(&self) -> Duration {
        self.lag.quiet_time(self.timeouts)
    }

    /// Waits until the IUT has dealt with all that was sent to it. `false` if it does not say so.
    pub fn settle(&mut self) -> bool {
        for _ in 0..ROUNDS {
            self.await_effects();
            if self.probe.is_settled {
                break;
            }
            self.probe.is_settled = true;
            self.ping_flow();
            if !self.ping(if self.probe.is_futile() { self.quiet_time() } else { self.timeouts.timeout }) {
                self.probe.is_settled = false;
                self.give_up_waiting();
                return false;
            }
            // If the tester has answered something meanwhile, the IUT has that to deal with too.
            self.wait_for(self.quiet_time(), |stage| (!stage.probe.is_settled).then_some(()));
        }
        self.outage.is_none()
    }

    /// Whether the IUT answers an OPTIONS request within `limit`.
    pub(super) fn ping(&mut self, limit: Duration) -> bool {
        // A client that is logged off need not answer, and may have no address.
        if self.network.logged_off.is_some() {
            return true;
        }
        self.send_probe(None);
        let is_answered = self.wait_for(limit, |stage| stage.probe.answered_in).is_some();
        self.probe.was_ignored |= !is_answered;
        is_answered
    }

    /// A large message goes over TCP, where a datagram that is sent later may arrive first.
    fn ping_flow(&mut self) {
        let Some(flow) = self.probe.flow.take().filter(|_| self.probe.was_ever_answered) else { return };
        self.probe.probed_flow = Some(flow);
        self.send_probe(Some(flow.into()));
        let is_answered = self.wait_for(self.timeouts.for_effects(), |stage| stage.probe.answered_in).is_some();
        (self.probe.ignores_flows, self.probe.probed_flow) = (!is_answered, None);
    }

    pub(super) fn on_probe_answered(&mut self, reply: &Reply) {
        if reply.message.status().is_some_and(Status::is_final) && !self.may_be_proxys(&reply.message) {
            self.probe.was_ever_answered = true;
            if let Some((_, sent)) = self.probe.sent.take_if(|(request, _)| *request == reply.request) {
                self.probe.answered_in = Some(self.iut.now() - sent);
                self.lag.note(self.iut.now() - sent, self.timeouts);
            }
        }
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

    fn send_probe(&mut self, flow: Option<Hop>) {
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
        let usual = self.aim(&mut options);
        let hop = flow.unwrap_or(usual);
        (self.probe.sent, self.probe.answered_in) =
            (Some((self.sip.send(HOUSEKEEPING, options, hop), self.iut.now())), None);
        self.flush(None, false);
    }
}
