//! The conference event package (RFC 4575): telling participants who is in a call, and subscribing to it at
//! non-controlling functions (9.2.1.4.1.2, on 200 step 2).

use super::{Call, Calls};
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::xml::{Element, Ns};
use crate::mcvideo::{Info, Param, tags};
use crate::roles::controlling::checks;
use crate::roles::port::{Neighbour, Port, Reply, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Part, Status, Uri};

const PACKAGE: &str = "conference";
const MEDIA_TYPE: &str = "application/conference-info+xml";

#[derive(Default)]
pub struct Conference {
    /// Each subscription to this function, with the version of the last document sent in it.
    subscribers: Vec<(DialogId, u32)>,
    /// This function's own subscriptions.
    watched: Vec<DialogId>,
}

impl Conference {
    pub fn forget(&mut self, dialog: DialogId) {
        self.subscribers.retain(|(id, _)| *id != dialog);
    }

    /// Ends every subscription, and gives the subscribers' dialogs.
    pub fn end(&self, port: &mut Port<'_>) -> Vec<DialogId> {
        self.watched.iter().for_each(|&dialog| port.sip.hang_up(dialog));
        for &(dialog, _) in &self.subscribers {
            if port.sip.is_subscribed(dialog) {
                notify(port, dialog, "terminated;reason=noresource", None);
            }
        }
        self.subscribers.iter().map(|(dialog, _)| *dialog).collect()
    }
}

fn notify(port: &mut Port<'_>, dialog: DialogId, state: &str, body: Option<Part>) {
    let mut draft = Draft::in_dialog(Method::Notify)
        .with(H::Contact, port.sip.contact_in(dialog).unwrap_or_default())
        .with(H::Event, PACKAGE)
        .with(H::SubscriptionState, state);
    draft.parts.extend(body);
    port.sip.queue_in(dialog, draft);
}

impl Call {
    /// Tells every subscriber who is in the call now.
    pub(super) fn report(&mut self, port: &mut Port<'_>) {
        self.conference.subscribers.retain(|&(dialog, _)| port.sip.is_subscribed(dialog));
        for index in 0..self.conference.subscribers.len() {
            self.report_to(port, index, &format!("active;expires={FOREVER}"));
        }
    }

    fn report_to(&mut self, port: &mut Port<'_>, index: usize, state: &str) {
        let (dialog, version) = &mut self.conference.subscribers[index];
        *version += 1;
        let element = |name: &str| Element::new(Ns::new("urn:ietf:params:xml:ns:conference-info"), name);
        let users = self.legs.iter().map(|(_, leg)| element("user").with_attribute("entity", leg.party.as_str()));
        let root = element("conference-info")
            .with_attribute("entity", self.group.as_str())
            .with_attribute("version", &version.to_string())
            .with_child(element("users").with_children(users));
        notify(port, *dialog, state, Some(Part::new(MEDIA_TYPE, root.to_document())));
    }
}

impl Calls {
    /// A participant subscribes at the session identity, renews the subscription or ends it.
    pub fn on_subscribe(&mut self, port: &mut Port<'_>, request: &Request) -> Outcome {
        let signal = &request.signal;
        let group = match request.dialog {
            Some(dialog) => self.by_dialog.get(&dialog).ok_or(Status::DOES_NOT_EXIST)?.clone(),
            None => {
                let call = self.addressed_by(signal).ok_or(Status::NOT_FOUND)?;
                require(call.has(&checks::caller(port.bed, signal)?.id), Status::FORBIDDEN)?;
                call.group.clone()
            }
        };
        let call = self.by_group.get_mut(&group).ok_or(Status::DOES_NOT_EXIST)?;
        let expires = signal.number(H::Expires).unwrap_or(FOREVER);
        let contact = tags::focus_contact(&port.sip.contact_uri(&call.session, request.hop));
        let response = Draft::response(Status::OK).with(H::Contact, contact).with(H::Expires, expires.to_string());
        let Some(dialog) = port.respond(request, response).or(request.dialog) else { return Ok(()) };
        let subscribers = &mut call.conference.subscribers;
        let index = subscribers.iter().position(|(id, _)| *id == dialog).unwrap_or_else(|| {
            subscribers.push((dialog, 0));
            subscribers.len() - 1
        });
        if expires == 0 {
            call.report_to(port, index, "terminated;reason=timeout");
            call.conference.forget(dialog);
            // A subscription may share the dialog of a leg, which outlives it.
            if call.legs.iter().all(|(leg, _)| *leg != dialog) {
                self.by_dialog.remove(&dialog);
            }
        } else {
            call.report_to(port, index, &format!("active;expires={expires}"));
            self.by_dialog.insert(dialog, group);
        }
        Ok(())
    }

    /// 9.2.1.4.1.2, on 200 step 2.
    pub(super) fn on_constituent_joined(&mut self, port: &mut Port<'_>, group: &Uri, constituent: &Uri, ok: &Reply) {
        let call = self.by_group.get(group).filter(|call| !call.conference.subscribers.is_empty());
        let Some((call, session)) = call.zip(ok.signal.uri(H::Contact)) else { return };
        let contact = tags::focus_contact(&port.sip.contact_uri(&call.session, port.hop(Neighbour::NonControlling)));
        let info = Info::default().with(Param::RequestUri, constituent).with(Param::CallingGroupId, group);
        let subscribe = (port.asserted(Method::Subscribe, &session, call.controller(port)).with(H::Contact, contact))
            .with(H::Event, PACKAGE)
            .with(H::Accept, MEDIA_TYPE)
            .with(H::Expires, FOREVER.to_string())
            .with_part(info.part());
        self.by_subscription.insert(port.send(Neighbour::NonControlling, subscribe), group.clone());
    }

    pub(super) fn on_subscribe_reply(&mut self, port: &mut Port<'_>, reply: &Reply) {
        let group = reply.status.is_final().then(|| self.by_subscription.remove(&reply.request)).flatten();
        let Some((group, dialog)) = group.zip(reply.dialog) else { return };
        match self.by_group.get_mut(&group) {
            Some(call) => call.conference.watched.push(dialog),
            None => port.sip.hang_up(dialog),
        }
    }
}
