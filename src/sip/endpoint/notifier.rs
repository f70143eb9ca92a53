//! How long a subscription that we accepted lasts (RFC 6665 4.2).

use std::time::Duration;

use super::session::Grant;
use super::{DialogId, Endpoint, Event, Timer};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Message, Method};

impl Endpoint {
    /// Whether the peer has a subscription in the dialog. One that shares a call's dialog ends with no `Event::Lost`.
    pub fn is_subscribed(&self, id: DialogId) -> bool {
        self.sessions.get(&id).is_some_and(|session| session.grant.is_some())
    }

    /// Starts or renews a subscription for as long as our 2xx says.
    pub(super) fn grant(&mut self, id: DialogId, subscribe: &Message, response: &Message) {
        let Some(seconds) = response.number(H::Expires).filter(|_| !self.config.is_tester) else { return };
        let until = match seconds {
            u32::MAX => None,
            // The owner sends the last NOTIFY, for which it may have to ask another notifier.
            0 => Some(self.now + self.config.timers.lifetime()),
            _ => Some(self.now + Duration::from_secs(seconds.into())),
        };
        let (event, serial) = (subscribe.header(H::Event).unwrap_or_default().into(), self.next_number() as u32);
        let Some(session) = self.sessions.get_mut(&id) else { return };
        session.grant = Some(Box::new(Grant { event, until, serial }));
        if let Some(until) = until {
            self.schedule(until, Timer::Expiry(id, serial));
        }
    }

    /// Keeps a NOTIFY from promising more time than is left. The last one ends the grant.
    pub(super) fn note_notify(&mut self, id: DialogId, draft: &mut Draft) {
        let Some(grant) = self.sessions.get_mut(&id).map(|session| &mut session.grant) else { return };
        let Some(until) = grant.as_ref().map(|grant| grant.until) else { return };
        let Some(state) = draft.get(H::SubscriptionState).map(Value::read) else { return };
        if state.head.eq_ignore_ascii_case("terminated") {
            *grant = None;
        } else if let Some(until) = until {
            let left = until.saturating_sub(self.now).as_millis().div_ceil(1000);
            let promised = state.params.get("expires").and_then(|seconds| seconds.parse().ok()).unwrap_or(left);
            let state = state.with_param("expires", Some(&left.min(promised).to_string()));
            draft.set(H::SubscriptionState, state);
        }
    }

    /// 4.2.1.4.
    pub(super) fn on_expiry(&mut self, id: DialogId, serial: u32) {
        let Some(session) = self.sessions.get_mut(&id).filter(|session| session.has_grant(serial)) else { return };
        let Some(grant) = session.grant.take() else { return };
        let notify = (session.with_our_side(Draft::in_dialog(Method::Notify), false).with(H::Event, grant.event))
            .with(H::SubscriptionState, "terminated;reason=timeout");
        if session.is_subscription {
            self.events.push_back((Some(session.owner), Event::Lost(id)));
        }
        self.queue_own(id, notify);
    }
}
