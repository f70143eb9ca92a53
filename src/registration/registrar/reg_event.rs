//! The registration event package (RFC 3680).

use super::{Bindings, Registrar};
use crate::mcvideo::xml::{Element, Ns};
use crate::sip::endpoint::{DialogId, Endpoint, Incoming};
use crate::sip::{Draft, H, Message, Method, Part, Status, Uri};
use crate::testbed::Testbed;

/// 4.4.
const USUAL_EXPIRES: u32 = 3761;

pub(super) struct Watcher {
    dialog: DialogId,
    /// That of its next document.
    version: u32,
}

/// What last happened to a contact.
#[derive(Clone, Copy, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(super) enum ContactEvent {
    Registered,
    Refreshed,
    Unregistered,
}

impl Registrar {
    /// Whether `on_subscribe` is for this request.
    pub fn is_subscription(request: &Message) -> bool {
        request.method() == Method::Subscribe && request.lists(H::Event, "reg")
    }

    /// Accepts a SUBSCRIBE, first or later, and tells the state now and whenever a REGISTER changes it.
    /// The request must have been claimed.
    pub fn on_subscribe(&mut self, sip: &mut Endpoint, bed: &Testbed, bindings: &Bindings, incoming: &Incoming) {
        if !Registrar::is_subscription(&incoming.message) {
            sip.respond(incoming.id, Draft::response(Status::METHOD_NOT_ALLOWED));
            return;
        }
        let Some(user) = incoming.message.uri(H::To).and_then(|identity| bed.user_at(&identity)) else {
            sip.respond(incoming.id, Draft::response(Status::NOT_FOUND));
            return;
        };
        let expires = incoming.message.number(H::Expires).unwrap_or(USUAL_EXPIRES);
        let accepted = Draft::response(Status::OK)
            .with(H::Contact, format!("<{}>", sip.contact_uri("registrar", incoming.hop)))
            .with(H::Expires, expires.to_string());
        let Some(dialog) = sip.respond(incoming.id, accepted) else { return };
        let watchers = self.watchers.entry(user.public.clone()).or_default();
        watchers.retain(|watcher| sip.dialog(watcher.dialog).is_some());
        let known = watchers.iter().position(|watcher| watcher.dialog == dialog).map(|at| watchers.remove(at));
        let mut watcher = known.unwrap_or(Watcher { dialog, version: 0 });
        let contact = bindings.contact(&user.public, sip.now()).map(|contact| (contact, ContactEvent::Registered));
        watcher.notify(sip, &user.public, contact, expires);
        watchers.extend((expires > 0).then_some(watcher));
    }

    pub(super) fn tell_watchers(&mut self, sip: &mut Endpoint, identity: &Uri, contact: &str, event: ContactEvent) {
        let Some(watchers) = self.watchers.get_mut(identity) else { return };
        // The subscription ends with the registration (TS 24.229 5.4.2.1.2).
        let expires = if event == ContactEvent::Unregistered { 0 } else { USUAL_EXPIRES };
        watchers.iter_mut().for_each(|watcher| watcher.notify(sip, identity, Some((contact, event)), expires));
        watchers.retain(|watcher| expires > 0 && sip.dialog(watcher.dialog).is_some());
    }
}

impl Watcher {
    fn notify(&mut self, sip: &mut Endpoint, identity: &Uri, contact: Option<(&str, ContactEvent)>, expires: u32) {
        let lifetime = match (expires, contact) {
            (0, Some((_, ContactEvent::Unregistered))) => "terminated;reason=noresource".into(),
            (0, _) => "terminated;reason=timeout".into(),
            _ => format!("active;expires={expires}"),
        };
        let notify = Draft::in_dialog(Method::Notify)
            .with(H::Contact, sip.contact_in(self.dialog).unwrap_or_default())
            .with(H::Event, "reg")
            .with(H::SubscriptionState, lifetime);
        sip.queue_in(self.dialog, notify.with_part(reginfo(identity, contact, self.version)));
        self.version = self.version.saturating_add(1);
    }
}

/// 5.
fn reginfo(identity: &Uri, contact: Option<(&str, ContactEvent)>, version: u32) -> Part {
    let element = |name: &str, attributes: &[(&str, &str)]| {
        let empty = Element::new(Ns::new("urn:ietf:params:xml:ns:reginfo"), name);
        attributes.iter().fold(empty, |element, (name, value)| element.with_attribute(name, value))
    };
    let state = match contact {
        None => "init",
        Some((_, ContactEvent::Unregistered)) => "terminated",
        Some(_) => "active",
    };
    let contact = contact.map(|(uri, event)| {
        element("contact", &[("id", "c1"), ("state", state), ("event", event.into())])
            .with_child(element("uri", &[]).with_text(uri))
    });
    let registration = element("registration", &[("aor", identity.as_str()), ("id", "r1"), ("state", state)]);
    let root = element("reginfo", &[("version", &version.to_string()), ("state", "full")]);
    Part::new("application/reginfo+xml", root.with_child(registration.with_children(contact)).to_document())
}
