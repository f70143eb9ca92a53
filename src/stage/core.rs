//! What a SIP core between the tester and the IUT may do in the IUT's place.

use super::{Seen, Stage};
use crate::catalogue::Role;
use crate::mcvideo::{Body, Warning};
use crate::sip::{H, Message, Status};

impl Stage {
    pub fn is_behind_core(&self) -> bool {
        // A client that registers does so with the tester.
        self.enrolment.is_behind_core() && (self.role != Role::Client || self.has_proxy)
    }

    /// Whether a response may be a proxy's, for a server that is gone or that it does not route to. Kamailio's 477
    /// and 478 are failures to send.
    pub fn may_be_proxys(&self, response: &Message) -> bool {
        response.status().is_some_and(|status| {
            matches!(status.0, 408 | 477 | 478 | 480 | 500 | 502..=504)
                || self.is_behind_core() && is_refusal_of_a_core(status) && Warning::all(response).next().is_none()
        })
    }

    /// The first response that proves nothing, as it may be a proxy's and the IUT has given no sign of life.
    pub fn doubtful_response(&self, among: usize) -> Option<&Seen> {
        let mut news = self.trace[..among].iter().filter(|seen| seen.is_news() && !self.has_shown_life());
        let is_routed = |seen: &&Seen| self.has_spoken && seen.message.status().is_some_and(is_refusal_of_a_core);
        news.find(|seen| self.may_be_proxys(&seen.message) && !is_routed(seen))
    }

    /// Notes a message that no core would have made.
    pub(super) fn note_mcvideo(&mut self, seen: &Seen) {
        self.has_spoken |= self.is_behind_core()
            && !self.has_spoken
            && (seen.message.part(Body::Info).is_some() || Warning::all(&seen.message).next().is_some());
    }

    /// Why the lack of this header is no evidence against the IUT, if it is none.
    pub fn may_remove(&self, header: H) -> Option<String> {
        (self.is_behind_core() && self.bed.access.core_may_remove(header)).then(|| {
            format!(
                "the SIP core at {} may have removed {header}; if it passes that header, add `core: {{ passes: \
                 [{header}] }}` to the test bed",
                self.hop()
            )
        })
    }
}

fn is_refusal_of_a_core(status: Status) -> bool {
    status.is_challenge() || matches!(status.0, 403..=405 | 484 | 604)
}
