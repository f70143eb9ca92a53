//! The conference event package (RFC 4575): telling participants who is in a call (9.2.3.4), and subscribing to it at
//! non-controlling functions (9.2.1.4.1.2, on 200 step 2).

use super::{Call, Calls};
use crate::mcvideo::conference::{self, PACKAGE};
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::{Info, Param, WarningCode, tags};
use crate::roles::controlling::checks;
use crate::roles::environment::{Environment, Neighbour, Reply, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Status, Uri};

#[derive(Default)]
pub struct Conference {
    /// Each subscription to this function, with its user and the version of the last document sent in it.
    subscribers: Vec<(DialogId, Uri, u32)>,
    /// This function's own subscriptions.
    watched: Vec<DialogId>,
}

impl Conference {
    pub fn forget(&mut self, dialog: DialogId) {
        self.subscribers.retain(|(id, ..)| *id != dialog);
    }

    /// Ends every subscription, and gives the subscribers' dialogs.
    pub fn end(&self, env: &mut Environment<'_>) -> Vec<DialogId> {
        self.watched.iter().for_each(|&dialog| env.sip.hang_up(dialog));
        for &(dialog, ..) in &self.subscribers {
            if env.sip.is_subscribed(dialog) {
                let last = notification(env, dialog, "terminated;reason=noresource");
                env.sip.queue_in(dialog, last);
            }
        }
        self.subscribers.iter().map(|(dialog, ..)| *dialog).collect()
    }
}

fn notification(env: &Environment<'_>, dialog: DialogId, state: &str) -> Draft {
    Draft::in_dialog(Method::Notify)
        .with(H::Contact, env.sip.contact_in(dialog).unwrap_or_default())
        .with(H::Event, PACKAGE)
        .with(H::SubscriptionState, state)
}

impl Call {
    /// Tells every subscriber who is in the call now.
    pub(super) fn report(&mut self, env: &mut Environment<'_>) {
        self.conference.subscribers.retain(|&(dialog, ..)| env.sip.is_subscribed(dialog));
        for index in 0..self.conference.subscribers.len() {
            self.report_to(env, index, &format!("active;expires={FOREVER}"));
        }
    }

    /// 6.3.3.4.
    fn report_to(&mut self, env: &mut Environment<'_>, index: usize, state: &str) {
        let controller = self.controller(env);
        let (dialog, subscriber, version) = &mut self.conference.subscribers[index];
        *version += 1;
        let notify = notification(env, *dialog, state).with_address(H::PAssertedIdentity, controller);
        let participants = self.legs.iter().map(|(_, leg)| &leg.party);
        env.sip.queue_in(*dialog, conference::with_state(notify, [&self.group, subscriber], *version, participants));
    }

    /// The user who holds a subscription or a leg with this dialog.
    fn user_in(&self, dialog: DialogId) -> Option<&Uri> {
        let subscribers = self.conference.subscribers.iter().map(|(id, user, _)| (id, user));
        let legs = self.legs.iter().map(|(id, leg)| (id, &leg.party));
        subscribers.chain(legs).find(|(id, _)| **id == dialog).map(|(_, user)| user)
    }
}

impl Calls {
    /// A participant subscribes at the session identity, renews the subscription or ends it.
    pub fn on_subscribe(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let (group, user) = match request.dialog {
            Some(dialog) => {
                let call = self.by_dialog.get(&dialog).and_then(|group| self.by_group.get(group));
                let known = call.and_then(|call| Some((call.group.clone(), call.user_in(dialog)?.clone())));
                known.ok_or(Status::DOES_NOT_EXIST)?
            }
            None => {
                let (call, user) =
                    (self.addressed_by(message).ok_or(Status::NOT_FOUND)?, checks::caller(env.bed, message)?);
                require(call.has(&user.id), Status::FORBIDDEN)?;
                (call.group.clone(), user.id.clone())
            }
        };
        let call = self.by_group.get_mut(&group).ok_or(Status::DOES_NOT_EXIST)?;
        // 9.2.3.4.1.
        require(!call.is_broadcast, WarningCode::BROADCAST_SUBSCRIPTION)?;
        require(
            env.bed.group(&group).is_none_or(|group| !group.hides_participants),
            WarningCode::NO_CONFERENCE_EVENTS,
        )?;
        let expires = message.number(H::Expires).unwrap_or(FOREVER);
        let contact = tags::focus_contact(&env.sip.contact_uri(&call.session, request.hop));
        let response = Draft::response(Status::OK).with(H::Contact, contact).with(H::Expires, expires.to_string());
        let Some(dialog) = env.respond(request, response).or(request.dialog) else { return Ok(()) };
        let subscribers = &mut call.conference.subscribers;
        let index = subscribers.iter().position(|(id, ..)| *id == dialog).unwrap_or_else(|| {
            subscribers.push((dialog, user, 0));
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
        let subscribe = env.asserted(Method::Subscribe, &session, call.controller(env)).with(H::Contact, contact);
        let subscribe = conference::subscription(subscribe, FOREVER).with_part(info.part());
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
