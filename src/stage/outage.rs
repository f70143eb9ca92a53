//! An IUT that dies, stalls, drops its connection or sends noise. What follows proves nothing either way.

use std::time::Duration;

use super::Stage;
use crate::net::is_interrupted;
use crate::sip::{H, Message, Peer};

/// A reaction within this time is prompt, however short the quiet time is.
const PROMPT: Duration = Duration::from_millis(50);

#[derive(Clone, Debug)]
pub struct Outage {
    /// How many messages of the trace came before it was noticed.
    pub place: usize,
    pub cause: String,
}

pub(super) fn is_noise(message: &Message) -> bool {
    ![H::Via, H::CallId, H::CSeq].into_iter().any(|name| message.has(name))
}

impl Stage {
    pub(super) fn note_outage(&mut self, cause: String) {
        self.outage.get_or_insert(Outage { place: self.trace.len(), cause });
    }

    pub(super) fn note_disturbance(&mut self) {
        self.disturbed_for = 2;
    }

    /// Whether messages have lately been lost or late, so that a scenario may have gone wrong by chance.
    pub fn is_disturbed(&self) -> bool {
        self.disturbed_for > 0 || self.lag.longest() > self.timeouts.quiet.max(PROMPT)
    }

    /// Whether the IUT has shown, in this scenario, that it still holds a call of another run's.
    pub fn meets_stale_call(&self) -> bool {
        self.meets_stale_call
    }

    /// Whether the rest of the scenario is pointless, so that it neither waits nor sends.
    pub(super) fn is_halted(&mut self) -> bool {
        if is_interrupted() {
            self.note_outage("the run was interrupted".into());
        }
        self.outage.is_some() && self.is_watched && !self.is_between_scenarios
    }

    pub(super) fn on_noise(&mut self, peer: Peer, noise: &Message) {
        if peer.address.ip() == self.hop().address.ip() {
            self.note_outage(format!("{} sent {} bytes that are not SIP", peer.address, noise.bytes().len()));
        }
    }

    pub(super) fn on_failure(&mut self, peer: Peer, cause: String) {
        let hop = self.hop();
        if self.probe.forget_flow(peer) {
            return self.sip.transport_failed(peer);
        }
        // A refused upgrade to TCP is no trouble: the request goes again over UDP.
        if peer.address.ip() == hop.address.ip() && (hop.transport.is_some() || peer.address != hop.address) {
            self.note_outage(format!("the connection with {} failed: {cause}", peer.address));
            self.trouble = Some(cause);
        }
        self.sip.transport_failed(peer);
    }

    pub(super) fn on_closed(&mut self, peer: Peer) {
        let is_idle = self.probe.forget_flow(peer) || self.sip.connection_closed(peer);
        if peer.address == self.hop().address {
            // Servers close connections that are idle, and the next request opens another.
            if !is_idle {
                self.note_outage(format!("{} closed the connection", peer.address));
            }
            self.note_disturbance();
            self.must_enrol_anew = true;
            self.probe.unsettle();
        }
    }

    /// Ends a scenario. Gives what spoiled it, if anything did, which may be that the IUT has died meanwhile.
    pub fn end(&mut self) -> Option<Outage> {
        if !self.is_halted() && !self.probe.is_futile() && !self.ping(self.timeouts.timeout) {
            self.give_up_waiting();
        }
        self.is_between_scenarios = true;
        self.take_outage()
    }

    pub fn take_outage(&mut self) -> Option<Outage> {
        self.outage.take()
    }

    /// Whether the IUT itself is known to have answered, rather than only a proxy before it.
    pub fn has_shown_life(&self) -> bool {
        self.probe.was_ever_answered
    }

    /// Waits for an IUT that may have restarted, and so have forgotten its users. `false` if it stays away.
    pub fn await_return(&mut self, limit: Duration) -> bool {
        (self.is_between_scenarios, self.everyone_accepts) = (true, true);
        self.forget_enrolment();
        let deadline = self.iut.now() + limit;
        loop {
            // A request of the scenario's that got through later would spoil another.
            self.sip.stop_retransmitting();
            if self.ping(self.timeouts.timeout / 3) {
                (self.outage, self.must_enrol_anew) = (None, false);
                return true;
            } else if self.iut.now() >= deadline || is_interrupted() {
                return false;
            }
        }
    }
}
