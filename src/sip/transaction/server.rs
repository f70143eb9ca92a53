//! The INVITE (RFC 3261 17.2.1) and non-INVITE (17.2.2) server transactions. The INVITE one also
//! repeats a 2xx until its ACK, which the RFC leaves to the layer above.

use std::time::Duration;

use bytes::Bytes;

use super::{Backoff, Due, Timers};
use crate::sip::{Message, Peer, Time};

/// An INVITE that has waited this long gets 100 Trying.
const TRYING_DELAY: Duration = Duration::from_millis(200);
/// A request that its user never answers is forgotten after this long.
const UNANSWERED_LIMIT: Duration = Duration::from_secs(240);

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Proceeding,
    /// A final response went out; for INVITE, its ACK has not come.
    Completed,
    Confirmed,
}

#[derive(Debug)]
pub struct ServerTransaction {
    /// Where responses go.
    pub peer: Peer,
    /// Only its bytes, since it is kept for long and seldom needed.
    response: Option<Bytes>,
    is_invite: bool,
    state: State,
    backoff: Option<Backoff>,
    ends: Time,
}

impl ServerTransaction {
    pub fn start(is_invite: bool, peer: Peer, now: Time) -> ServerTransaction {
        let backoff = is_invite.then_some(Backoff { next: now + TRYING_DELAY, interval: TRYING_DELAY });
        ServerTransaction {
            peer,
            response: None,
            is_invite,
            state: State::Proceeding,
            backoff,
            ends: now + UNANSWERED_LIMIT,
        }
    }

    /// The response to repeat when the request is.
    pub fn response(&self) -> Option<Message> {
        self.response.clone().map(Message::read)
    }

    pub fn is_pending(&self) -> bool {
        self.state == State::Proceeding
    }

    pub fn deadline(&self) -> Time {
        self.backoff.map_or(self.ends, |backoff| backoff.next.min(self.ends))
    }

    pub fn on_respond(&mut self, response: &Message, now: Time, timers: Timers) {
        let (status, is_reliable) = (response.status(), self.peer.transport.is_reliable());
        (self.response, self.backoff) = (Some(response.bytes().clone()), None);
        if let Some(status) = status.filter(|status| status.is_final()) {
            self.state = State::Completed;
            // A 2xx is repeated on any transport, since a later hop may be UDP.
            let repeats = self.is_invite && (status.is_success() || !is_reliable);
            self.backoff = repeats.then(|| Backoff::start(now, timers));
            self.ends = now + if self.is_invite || !is_reliable { timers.lifetime() } else { Duration::ZERO };
        }
    }

    pub fn on_ack(&mut self, now: Time, timers: Timers) {
        if self.state == State::Completed {
            (self.state, self.backoff, self.response) = (State::Confirmed, None, None);
            self.ends = now + if self.peer.transport.is_reliable() { Duration::ZERO } else { timers.t4 };
        }
    }

    /// `Retransmit` while there is no response yet asks for 100 Trying.
    pub fn on_deadline(&mut self, now: Time, timers: Timers) -> Due {
        if self.ends <= now {
            if self.is_invite && self.state == State::Completed { Due::TimedOut } else { Due::Ended }
        } else if self.backoff.as_mut().is_some_and(|backoff| backoff.fire(now, timers.t2)) {
            Due::Retransmit
        } else {
            Due::Nothing
        }
    }
}
