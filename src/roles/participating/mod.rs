//! The participating function: it knows the user, checks the profile, and relays.

mod accounts;
mod authorisation;
mod calls;
mod conference;
mod group_calls;
mod location;
mod messages;
mod pre_established;
mod presence;
mod profile;
mod terminating;

use std::collections::{BTreeMap, VecDeque};

use super::environment::{Environment, Reply, Request};
use super::refusal::{Outcome, require};
use super::relay::{self, Relay};
use crate::mcvideo::{McMessage, WarningCode, tags};
use crate::sip::endpoint::{DialogId, Event};
use crate::sip::publication::Publications;
use crate::sip::{H, Method, Part, Status, Uri};
use crate::testbed::{System, User};
use authorisation::is_about_settings;

/// How the user part of a session identity of this function begins.
const CALL_PREFIX: &str = "call-";

#[derive(Default)]
pub struct Participating {
    relay: Relay,
    legs: calls::ClientLegs,
    sessions: pre_established::Sessions,
    presence: presence::Directory,
    accounts: accounts::Accounts,
    /// The publications of service settings, each with its client ID.
    publications: Publications<String>,
    /// The subscriptions to service settings, each with its user.
    settings_watchers: BTreeMap<DialogId, Uri>,
    /// The latest location that each user reported, by name.
    locations: BTreeMap<String, Part>,
    enquiries: VecDeque<location::Enquiry>,
}

pub fn is_addressed_by(system: &System, uri: &Uri) -> bool {
    system.is_participating(uri)
        || [pre_established::PREFIX, CALL_PREFIX].iter().any(|prefix| uri.user().starts_with(prefix))
}

impl Participating {
    pub fn on_event(&mut self, env: &mut Environment<'_>, event: Event) {
        match event {
            Event::Request(incoming) => {
                let request = Request::from(incoming);
                if let Err(refusal) = self.on_request(env, &request) {
                    env.refuse(&request, refusal);
                }
            }
            Event::Response(reply) => self.on_reply(env, &reply.into()),
            Event::Acknowledged(dialog) => self.relay.on_acknowledged(env, dialog),
            Event::Cancelled(request) => {
                self.relay.on_cancelled(env, request);
                self.sessions.on_cancelled(env, request);
            }
            Event::Lost(dialog) => {
                self.legs.forget(&self.relay, dialog);
                self.relay.on_lost(env, dialog);
                self.sessions.on_ended(env, dialog);
                self.presence.on_lost(env, dialog);
                self.settings_watchers.remove(&dialog);
            }
            Event::Alarm(alarm) => self.presence.on_alarm(env, alarm),
        }
    }

    /// 6.3.1.1: the Request-URI says which kind of request it is.
    fn on_request(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let method = request.message.method();
        if let Some(dialog) = request.dialog {
            return match method {
                Method::Subscribe if is_about_settings(&request.message) => self.on_settings_subscribe(env, request),
                Method::Subscribe => self.presence.on_resubscribe(env, request, dialog),
                _ if self.sessions.holds(dialog) => self.on_request_in_session(env, request, dialog),
                Method::Notify if self.relay.other(dialog).is_none() => self.presence.on_notify(env, request, dialog),
                _ => self.on_request_in_call(env, request, dialog),
            };
        }
        let system = &env.bed.system;
        match method {
            Method::Register => return self.on_third_party_register(env, request),
            Method::Publish if is_about_settings(&request.message) => return self.on_settings(env, request),
            _ => self.has_binding(env, &request.message)?,
        }
        if method == Method::Subscribe && request.message.lists(H::Event, crate::mcvideo::conference::PACKAGE) {
            return self.subscribe_to_conference(env, request);
        }
        match method {
            _ if group_calls::is_misdirected(&request.message) => Err(Status::NOT_FOUND.into()),
            Method::Invite if system.is_pre_establishing(&request.message) => self.sessions.set_up(env, request),
            Method::Invite if system.is_terminating(&request.message) => self.terminate_call(env, request),
            Method::Invite => self.originate_call(env, request),
            Method::Message if system.is_terminating(&request.message) => self.terminate_message(env, request),
            Method::Message => self.originate_message(env, request),
            Method::Refer => self.on_refer(env, request),
            Method::Publish => self.presence.on_publish(env, request),
            Method::Subscribe if is_about_settings(&request.message) => self.on_settings_subscribe(env, request),
            Method::Subscribe => self.presence.on_subscribe(env, request),
            _ => Err(Status::NOT_IMPLEMENTED.into()),
        }
    }

    /// The user whom a controlling function's request is for, who must have a binding.
    fn bound_recipient<'a>(&self, env: &Environment<'a>, request: &McMessage) -> Outcome<&'a User> {
        let user = calls::recipient(env, request)?;
        require(self.accounts.is_bound(user, env.sip.now()), WarningCode::UNKNOWN_USER).map(|()| user)
    }

    fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        let Some(origin) = self.relay.origin(reply) else {
            self.sessions.on_reply(env, reply);
            return self.presence.on_reply(env, reply);
        };
        if reply.status.is_success() {
            self.presence.on_accepted(env, &origin.message);
        }
        // 10.2.2.3.1.1, on 180 and on 200: the session identity that the client sees maps to the controller's.
        let response = relay::passed_back(env, &origin, reply, |env| {
            let uri = env.new_uri(CALL_PREFIX, origin.hop);
            if tags::Tag::Focus.is_in(&reply.message, H::Contact) {
                tags::focus_contact(&uri)
            } else {
                tags::contact(&uri)
            }
        });
        if let Some(dialogs) = self.relay.answer(env, &origin, reply, response) {
            self.legs.note(env, &origin.message, dialogs);
        }
        if let Some(dialog) = reply.dialog.filter(|&dialog| self.sessions.holds(dialog)) {
            env.sip.acknowledge(dialog);
        }
    }
}
