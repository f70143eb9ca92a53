//! Variations of where the requests of a dialog have to go.

use fastrand::Rng;

use super::Variation;
use crate::catalogue::Role;
use crate::sip::{Draft, H, Message, Method};
use crate::stage::Stage;

/// Gives a request another Contact (RFC 3261 12.2.2). A parameter leaves the URI equal to the session identity that it
/// was (19.1.4).
pub fn move_contact(request: &mut Draft, rng: &mut Rng) {
    let contact = request.get(H::Contact).filter(|contact| !contact.contains('?') && !contact.contains(";moved="));
    if let Some(moved) = contact.map(|old| old.replacen('>', &format!(";moved={}>", rng.u16(..)), 1)) {
        request.set(H::Contact, moved);
    }
}

impl Stage {
    /// Varies a request. Every entry of a route leads back to the tester.
    pub(in crate::stage) fn vary_dialog(&mut self, request: &mut Draft, is_initial: bool) {
        if request.method() != Some(Method::Invite) {
            return;
        } else if is_initial {
            return self.record_route(request);
        }
        // The functions' handling of a new Contact has scenarios of its own.
        let is_due = self.role == Role::Client && !self.is_between_scenarios;
        if let Some(variations) = self.variations.as_mut().filter(|_| is_due) {
            variations.apply(Variation::TargetRefresh, request, move_contact);
        }
    }

    /// Varies the response to a request, unless a proxy has recorded a route of its own.
    pub(in crate::stage) fn vary_dialog_response(&mut self, response: &mut Draft, request: &Message) {
        let sets_up = request.method() == Method::Invite
            && request.is_initial()
            && response.status().is_some_and(|status| (101..300).contains(&status.0));
        if sets_up && !request.has(H::RecordRoute) && request.texts(H::Via).count() == 1 {
            self.record_route(response);
        }
    }

    /// As two proxies before the tester's party would (RFC 3261 16.6).
    fn record_route(&mut self, draft: &mut Draft) {
        let is_direct = !self.is_between_scenarios && !self.has_proxy && !self.bed.access.register;
        if is_direct && self.variations.as_mut().is_some_and(|all| all.take(Variation::RecordRoute)) {
            for proxy in ["proxy-1", "proxy-2"] {
                draft.add(H::RecordRoute, format!("<{};lr>", self.sip.contact_uri(proxy, self.hop())));
            }
        }
    }
}
