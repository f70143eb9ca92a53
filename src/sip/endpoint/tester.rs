//! What a tester needs of its endpoint beyond what any user agent does.

use super::request_state::RequestState;
use super::{Endpoint, Event, IncomingId, Owner, RequestId};
use crate::sip::{Draft, Hop, Message};

impl Endpoint {
    /// Whether a response that has just been received is waiting for its owner, rather than kept by the endpoint.
    pub fn has_reported(&self, response: &Message) -> bool {
        let is_it = |event: &Event| {
            matches!(event, Event::Response(reply)
                if (reply.message.status(), reply.message.call_id()) == (response.status(), response.call_id()))
        };
        self.events.iter().any(|(_, event)| is_it(event))
    }

    /// Whether `hold_ack` is keeping an ACK back.
    pub fn holds_an_ack(&self) -> bool {
        self.sessions.values().any(|session| session.held_ack.is_some())
    }

    /// Treats a CANCEL of this INVITE as one that has crossed the final response (RFC 3261 9.2).
    pub fn outlive_cancel(&mut self, invite: IncomingId) {
        self.servers.entry(invite).and_modify(|server| server.outlives_cancel = true);
    }

    /// Whether a tag is one that another endpoint like this one made.
    pub fn is_of_another_instance(&self, tag: &str) -> bool {
        tag.split_once('-').is_some_and(|(instance, number)| {
            instance.len() == self.instance.len()
                && instance.bytes().all(|byte| byte.is_ascii_hexdigit())
                && !instance.eq_ignore_ascii_case(&self.instance)
                && number.parse::<u64>().is_ok()
        })
    }

    /// Sends a request that is addressed already, in a dialog that this endpoint does not have.
    pub fn send_as_written(&mut self, owner: Owner, draft: Draft, hop: Hop) {
        let number = self.next_number();
        self.start_client(number, draft, hop, RequestState::new(Some(owner), RequestId(number), None));
    }
}
