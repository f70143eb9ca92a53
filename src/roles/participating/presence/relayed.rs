//! A client's subscriptions that the controlling function serves: to a group's dynamic data, or to a call (9.2.3.3).

use std::collections::HashMap;

use rustc_hash::FxHashMap;

use super::{accepted, subscribe};
use crate::mcvideo::presence::{self, Datum, FOREVER};
use crate::mcvideo::{Param, WarningCode, tags};
use crate::roles::environment::{Environment, Neighbour, Reply, Request};
use crate::roles::refusal::Outcome;
use crate::roles::relay;
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method};
use crate::testbed::User;

#[derive(Default)]
pub struct Watches {
    /// By the Call-ID of the onward SUBSCRIBE, since a NOTIFY may overtake its 2xx.
    by_call_id: HashMap<String, Watch>,
    /// That Call-ID for each of a watch's dialogs.
    by_dialog: FxHashMap<DialogId, String>,
}

struct Watch {
    subscribe: Request,
    /// The Contact that the client is given.
    contact: String,
    /// The dialogs with the client and with the controlling function, once that has accepted.
    dialogs: Option<[DialogId; 2]>,
}

impl Watches {
    pub fn start(&mut self, env: &mut Environment<'_>, user: &User, request: &Request, data: Vec<Datum>) -> Outcome {
        let group = request.message.info().uri(Param::RequestUri).ok_or(WarningCode::NO_SUCH_GROUP)?;
        let expires = request.message.number(H::Expires).unwrap_or(FOREVER);
        let filter = presence::dynamic_filter(&env.sip.unique(), data);
        let mut onward = subscribe(env, user, &group, expires).with_part(filter);
        onward.set(H::Event, request.message.header(H::Event).unwrap_or_default());
        let contact = tags::contact(&env.new_uri(super::PREFIX, request.hop));
        self.pass_on(env, request, onward, contact);
        Ok(())
    }

    pub fn pass_on(&mut self, env: &mut Environment<'_>, request: &Request, onward: Draft, contact: String) {
        let call_id = env.sip.unique();
        env.send(Neighbour::Controlling, onward.with(H::CallId, &call_id));
        self.by_call_id.insert(call_id, Watch { subscribe: request.clone(), contact, dialogs: None });
    }

    /// Accepts the client's SUBSCRIBE, unless that is done already.
    fn join(&mut self, env: &mut Environment<'_>, call_id: &str, source: DialogId) -> Option<[DialogId; 2]> {
        let watch = self.by_call_id.get_mut(call_id)?;
        if watch.dialogs.is_none() {
            let client = env.respond(&watch.subscribe, accepted(&watch.subscribe).with(H::Contact, &watch.contact))?;
            watch.dialogs = Some([client, source]);
            self.by_dialog.extend([client, source].map(|dialog| (dialog, call_id.into())));
        }
        watch.dialogs
    }

    fn remove(&mut self, call_id: &str) -> Option<Watch> {
        let watch = self.by_call_id.remove(call_id)?;
        watch.dialogs.iter().flatten().for_each(|dialog| _ = self.by_dialog.remove(dialog));
        Some(watch)
    }

    pub fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        if reply.message.method() != Method::Subscribe || !reply.status.is_final() {
            return;
        }
        let call_id = reply.message.call_id();
        reply.dialog.and_then(|source| self.join(env, call_id, source));
        if self.by_call_id.get(call_id).is_some_and(|watch| watch.dialogs.is_none())
            && let Some(watch) = self.remove(call_id)
        {
            let refusal = relay::passed_back(env, &watch.subscribe, reply, |_| String::new());
            env.respond(&watch.subscribe, refusal);
        }
    }

    /// Passes a NOTIFY on to the client. `false` if it belongs to no such subscription.
    pub fn on_notify(&mut self, env: &mut Environment<'_>, notify: &Request, source: DialogId) -> bool {
        let message = &notify.message;
        let Some([client, _]) = self.join(env, message.call_id(), source) else {
            return false;
        };
        env.accept(notify);
        let mut onward = Draft::in_dialog(Method::Notify)
            .with(H::Contact, env.sip.contact_in(client).unwrap_or_default())
            .with_copied(
                message,
                &[H::Event, H::SubscriptionState, H::Expires, H::PAssertedIdentity, H::PPreferredService],
            );
        onward.parts = message.parts().to_vec();
        env.sip.queue_in(client, onward);
        if message.lists(H::SubscriptionState, "terminated") {
            self.remove(message.call_id());
        }
        true
    }

    /// Passes a refresh or a withdrawal on. `false` if it belongs to no such subscription.
    pub fn on_resubscribe(&self, env: &mut Environment<'_>, request: &Request, client: DialogId) -> bool {
        let watch = self.by_dialog.get(&client).and_then(|call_id| self.by_call_id.get(call_id));
        let dialogs = watch.and_then(|watch| watch.dialogs).filter(|[ours, _]| *ours == client);
        let Some((watch, [_, source])) = watch.zip(dialogs) else { return false };
        env.respond(request, accepted(request));
        watch.renew(env, source, request.message.number(H::Expires).unwrap_or(FOREVER));
        true
    }

    /// When one side is gone, the other is ended.
    pub fn on_lost(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        let watch = self.by_dialog.remove(&dialog).and_then(|call_id| self.remove(&call_id));
        let Some(watch @ Watch { dialogs: Some([client, source]), .. }) = watch else { return };
        if dialog == client {
            watch.renew(env, source, 0);
        } else {
            let mut notify = presence::notification(&watch.contact, true);
            notify.set(H::Event, watch.package());
            env.sip.queue_in(client, notify);
        }
    }
}

impl Watch {
    fn package(&self) -> &str {
        self.subscribe.message.header(H::Event).unwrap_or_default()
    }

    fn renew(&self, env: &mut Environment<'_>, source: DialogId, expires: u32) {
        let subscribe = Draft::in_dialog(Method::Subscribe)
            .with(H::Contact, env.sip.contact_in(source).unwrap_or_default())
            .with(H::Event, self.package())
            .with(H::Expires, expires.to_string());
        env.sip.queue_in(source, subscribe);
    }
}
