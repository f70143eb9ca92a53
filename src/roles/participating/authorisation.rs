//! Service authorisation (7.3.2, 7.3.3), service settings (7.3.4, 7.3.6) and log-off (7.3.5).

use std::time::Duration;

use super::accounts::Binding;
use super::{Participating, profile};
use crate::mcvideo::presence::{self, FOREVER};
use crate::mcvideo::settings::{self, Settings};
use crate::mcvideo::tags::{self, Tag};
use crate::mcvideo::{Info, McMessage, Param, WarningCode};
use crate::registration::{enclosed_register, is_good_token};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::publication::Published;
use crate::sip::{Draft, H, Message, Status, Time};
use crate::testbed::User;

impl Participating {
    /// The first step of every procedure for a client's request: its sender has a binding that has not run out.
    pub(super) fn has_binding(&self, env: &Environment<'_>, request: &McMessage) -> Outcome {
        if self.accounts.are_all_as_provisioned() || env.bed.system.is_terminating(request) {
            return Ok(());
        }
        let sender = profile::caller(env.bed, request).ok();
        require(sender.is_none_or(|user| self.accounts.is_bound(user, env.sip.now())), WarningCode::UNKNOWN_USER)
    }

    /// 7.3.2. It names no refusal, and one could make the SIP core end the registration, which other services share.
    pub(super) fn on_third_party_register(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let seconds = message.number(H::Expires).unwrap_or(FOREVER);
        let mut response = Draft::response(Status::OK).with(H::Expires, seconds.to_string());
        if let Some(user) = message.uri(H::To).and_then(|identity| env.bed.user_at(&identity)) {
            self.on_registered(env, user, &enclosed_register(message).unwrap_or_else(|| message.clone()), seconds);
            response = self.with_devices(env, user, response);
        }
        env.respond(request, response);
        Ok(())
    }

    /// The user's client has registered for so long, with the SIP core or here. A binding that a REGISTER made lasts
    /// as long as the registration has the MCVideo feature tag (7.1).
    pub fn on_registered(&mut self, env: &mut Environment<'_>, user: &User, register: &McMessage, seconds: u32) {
        let (now, until) = (env.sip.now(), after(env, seconds));
        let has_left = register.has(H::Contact) && !register.has_body() && !Tag::McVideo.is_in(register, H::Contact);
        if seconds == 0 || has_left {
            let ended = self.accounts.bindings(user, now).filter(|binding| binding.is_by_register);
            for client in ended.map(|binding| binding.client.clone()).collect::<Vec<_>>() {
                self.log_off(env, user, &client);
            }
        } else if !register.info().has(Param::AccessToken) {
            self.accounts.prolong(user, now, until, |binding| binding.is_by_register);
        } else if self.authorise(env, user, register).is_ok() {
            self.accounts.bind(user, Binding { client: client_of(user, register), is_by_register: true, until });
        }
    }

    /// 7.3.3, 7.3.4 and 7.3.5.
    pub(super) fn on_settings(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let (message, now) = (&request.message, env.sip.now());
        let (seconds, has_token) =
            (message.number(H::Expires).unwrap_or(FOREVER), message.info().has(Param::AccessToken));
        let user = profile::caller(env.bed, message)
            .map_err(|unknown| if has_token { WarningCode::NOT_AUTHORISED.into() } else { unknown })?;
        if has_token {
            self.authorise(env, user, message)?;
        } else if seconds > 0 && !self.publications.refuses(&user.id, message, now) {
            self.is_own_binding(env, user, message)?;
        }
        let client = message.has_body().then(|| client_of(user, message));
        let (mut response, published) = self.publications.receive(env.sip, &user.id, message, client);
        let until = after(env, seconds);
        match &published {
            Published::Set(client) | Published::Refreshed(client) => {
                self.accounts.prolong(user, now, until, |binding| {
                    binding.client == *client && !binding.is_by_register && binding.until < until
                });
                self.accounts.prolong_settings(user, client, until);
                Settings::of(message).into_iter().for_each(|settings| self.accounts.store(user, settings, until));
                if has_token {
                    self.accounts.bind(user, Binding { client: client.clone(), is_by_register: false, until });
                    response = self.with_devices(env, user, response);
                }
            }
            Published::Removed(client) => self.log_off(env, user, client),
            Published::Nothing => {}
        }
        env.respond(request, response);
        if let Published::Set(_) = published {
            self.notify_settings(env, user);
            // Step 13.
            self.presence.affiliate_by_profile(env, user);
        }
        Ok(())
    }

    /// 7.3.2 steps 2a to 3, and 7.3.3 steps 3a to 4.
    fn authorise(&self, env: &Environment<'_>, user: &User, request: &McMessage) -> Outcome {
        let client = client_of(user, request);
        let others = self.accounts.bindings(user, env.sip.now()).filter(|binding| binding.client != client).count();
        require(user.max_authorisations.is_none_or(|limit| others < limit), WarningCode::TOO_MANY_AUTHORISATIONS)?;
        require(user.bound && is_good_token(env.bed, user, request), WarningCode::NOT_AUTHORISED)
    }

    /// 7.3.4 step 4.
    fn is_own_binding(&self, env: &Environment<'_>, user: &User, request: &McMessage) -> Outcome {
        require(is_about(user, request) && self.accounts.is_bound(user, env.sip.now()), Status::NOT_FOUND)
    }

    /// 7.3.2 step 6 and 7.3.3 step 9.
    fn with_devices(&self, env: &Environment<'_>, user: &User, response: Draft) -> Draft {
        match self.accounts.bindings(user, env.sip.now()).count() {
            0 | 1 => response,
            _ => response.with_part(Info::default().with(Param::MultipleDevicesInd, true).part()),
        }
    }

    /// 7.3.5. The affiliations are kept for the user as a whole, so they go with the last client.
    fn log_off(&mut self, env: &mut Environment<'_>, user: &User, client: &str) {
        self.accounts.remove(user, client);
        self.notify_settings(env, user);
        if !self.accounts.is_bound(user, env.sip.now()) {
            self.presence.end_affiliations(env, user);
        }
    }

    /// 7.3.6.1, and a SUBSCRIBE in such a dialog.
    pub(super) fn on_settings_subscribe(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let user = match request.dialog {
            Some(dialog) => {
                self.settings_watchers.get(&dialog).and_then(|id| env.bed.user(id)).ok_or(Status::DOES_NOT_EXIST)?
            }
            None => profile::caller(env.bed, message)?,
        };
        require(is_about(user, message), Status::FORBIDDEN)?;
        let seconds = message.number(H::Expires).unwrap_or(FOREVER);
        let known = request.dialog.and_then(|dialog| env.sip.contact_in(dialog)).map(String::from);
        let contact = known.unwrap_or_else(|| tags::contact(&env.new_uri("settings-", request.hop)));
        let accepted = Draft::response(Status::OK).with(H::Contact, contact).with(H::Expires, seconds.to_string());
        if let Some(dialog) = env.respond(request, accepted).or(request.dialog) {
            self.tell_settings(env, user, dialog, seconds == 0);
            match seconds {
                0 => self.settings_watchers.remove(&dialog),
                _ => self.settings_watchers.insert(dialog, user.id.clone()),
            };
        }
        Ok(())
    }

    /// 7.3.6.2.
    fn notify_settings(&self, env: &mut Environment<'_>, user: &User) {
        for (&dialog, _) in self.settings_watchers.iter().filter(|(_, watched)| **watched == user.id) {
            self.tell_settings(env, user, dialog, false);
        }
    }

    fn tell_settings(&self, env: &mut Environment<'_>, user: &User, dialog: DialogId, is_last: bool) {
        let mut notify = presence::notification(env.sip.contact_in(dialog).unwrap_or_default(), is_last);
        notify.set(H::Event, settings::EVENT);
        let clients = self.accounts.settings(user, env.sip.now());
        env.sip.queue_in(dialog, notify.with_part(settings::document(&clients)));
    }
}

pub(super) fn is_about_settings(request: &Message) -> bool {
    request.lists(H::Event, settings::EVENT)
}

fn is_about(user: &User, request: &McMessage) -> bool {
    request.info().uri(Param::RequestUri).is_none_or(|id| id == user.id)
}

fn client_of(user: &User, request: &McMessage) -> String {
    let named = request.info().text(Param::ClientId).map(String::from);
    named.or_else(|| Some(Settings::of(request)?.client)).unwrap_or_else(|| user.client_id.clone())
}

fn after(env: &Environment<'_>, seconds: u32) -> Time {
    env.sip.now() + Duration::from_secs(seconds.into())
}
