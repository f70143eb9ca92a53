//! The conference event package (RFC 4575): telling participants who is in a call, and subscribing to it at
//! non-controlling functions (9.2.1.4.1.2, on 200 step 2).

use super::{Call, Calls};
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::xml::{Element, Ns};
use crate::mcvideo::{Info, Param, tags};
use crate::roles::controlling::checks;
use crate::roles::environment::{Environment, Neighbour, Reply, Request};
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
    pub fn end(&self, env: &mut Environment<'_>) -> Vec<DialogId> {
        self.watched.iter().for_each(|&dialog| env.sip.hang_up(dialog));
        for &(dialog, _) in &self.subscribers {
            if env.sip.is_subscribed(dialog) {
                notify(env, dialog, "terminated;reason=noresource", None);
            }
        }
        self.subscribers.iter().map(|(dialog, _)| *dialog).collect()
    }
}

fn notify(env: &mut Environment<'_>, dialog: DialogId, state: &str, body: Option<Part>) {
    let mut draft = Draft::in_dialog(Method::Notify)
        .with(H::Contact, env.sip.contact_in(dialog).unwrap_or_default())
        .with(H::Event, PACKAGE)
        .with(H::SubscriptionState, state);
    draft.parts.extend(body);
    env.sip.queue_in(dialog, draft);
}

impl Call {
    /// Tells every subscriber who is in the call now.
    pub(super) fn report(&mut self, env: &mut Environment<'_>) {
        self.conference.subscribers.retain(|&(dialog, _)| env.sip.is_subscribed(dialog));
        for index in 0..self.conference.subscribers.len() {
            self.report_to(env, index, &format!("active;expires={FOREVER}"));
        }
    }

    fn report_to(&mut self, env: &mut Environment<'_>, index: usize, state: &str) {
        let (dialog, version) = &mut self.conference.subscribers[index];
        *version += 1;
        let element = |name: &str| Element::new(Ns::new("urn:ietf:params:xml:ns:conference-info"), name);
        let users = self.legs.iter().map(|(_, leg)| element("user").with_attribute("entity", leg.party.as_str()));
        let root = element("conference-info")
            .with_attribute("entity", self.group.as_str())
            .with_attribute("version", &version.to_string())
            .with_child(element("users").with_children(users));
        notify(env, *dialog, state, Some(Part::new(MEDIA_TYPE, root.to_document())));
    }
}

impl Calls {
    /// A participant subscribes at the session identity, renews the subscription or ends it.
    pub fn on_subscribe(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let group = match request.dialog {
            Some(dialog) => self.by_dialog.get(&dialog).ok_or(Status::DOES_NOT_EXIST)?.clone(),
            None => {
                let call = self.addressed_by(message).ok_or(Status::NOT_FOUND)?;
                require(call.has(&checks::caller(env.bed, message)?.id), Status::FORBIDDEN)?;
                call.group.clone()
            }
        };
        let call = self.by_group.get_mut(&group).ok_or(Status::DOES_NOT_EXIST)?;
        let expires = message.number(H::Expires).unwrap_or(FOREVER);
        let contact = tags::focus_contact(&env.sip.contact_uri(&call.session, request.hop));
        let response = Draft::response(Status::OK).with(H::Contact, contact).with(H::Expires, expires.to_string());
        let Some(dialog) = env.respond(request, response).or(request.dialog) else { return Ok(()) };
        let subscribers = &mut call.conference.subscribers;
        let index = subscribers.iter().position(|(id, _)| *id == dialog).unwrap_or_else(|| {
            subscribers.push((dialog, 0));
            subscribers.len() - 1
        });
        if expires == 0 {
            call.report_to(env, index, "terminated;reason=timeout");
            call.conference.forget(dialog);
            // A subscription may share the dialog of a leg, which outlives it.
            if call.legs.iter().all(|(leg, _)| *leg != dialog) {
                self.by_dialog.remove(&dialog);
            }
        } else {
            call.report_to(env, index, &format!("active;expires={expires}"));
            self.by_dialog.insert(dialog, group);
        }
        Ok(())
    }

    /// 9.2.1.4.1.2, on 200 step 2.
    pub(super) fn on_constituent_joined(
        &mut self,
        env: &mut Environment<'_>,
        group: &Uri,
        constituent: &Uri,
        ok: &Reply,
    ) {
        let call = self.by_group.get(group).filter(|call| !call.conference.subscribers.is_empty());
        let Some((call, session)) = call.zip(ok.message.uri(H::Contact)) else { return };
        let contact = tags::focus_contact(&env.sip.contact_uri(&call.session, env.hop(Neighbour::NonControlling)));
        let info = Info::default().with(Param::RequestUri, constituent).with(Param::CallingGroupId, group);
        let subscribe = (env.asserted(Method::Subscribe, &session, call.controller(env)).with(H::Contact, contact))
            .with(H::Event, PACKAGE)
            .with(H::Accept, MEDIA_TYPE)
            .with(H::Expires, FOREVER.to_string())
            .with_part(info.part());
        self.by_subscription.insert(env.send(Neighbour::NonControlling, subscribe), group.clone());
    }

    pub(super) fn on_subscribe_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        let group = reply.status.is_final().then(|| self.by_subscription.remove(&reply.request)).flatten();
        let Some((group, dialog)) = group.zip(reply.dialog) else { return };
        match self.by_group.get_mut(&group) {
            Some(call) => call.conference.watched.push(dialog),
            None => env.sip.hang_up(dialog),
        }
    }
}
