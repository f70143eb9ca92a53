//! The controlling function: it hosts sessions, and keeps the state of groups and of private emergencies.

mod affiliation;
mod alerts;
mod aliases;
mod checks;
mod group_calls;
mod groups;
mod one_to_one;
mod priority;
mod selected_group;
mod stored_video;
mod subscriptions;

use rustc_hash::FxHashMap;

use super::environment::{Environment, Reply, Request};
use super::refusal::Outcome;
use crate::mcvideo::info::{BINDING_REQUEST, Indicators};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{Info, Param, SessionType, WarningCode, tags};
use crate::sip::endpoint::{DialogId, Event};
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::System;
pub(super) use checks::combination;
pub(super) use priority::{has_right, level_of};

/// How the user part of a session identity of this function begins.
const SESSION_PREFIX: &str = "session-";

#[derive(Default)]
pub struct Controlling {
    groups: groups::Groups,
    group_calls: group_calls::Calls,
    one_to_one: one_to_one::Calls,
    selection: selected_group::Requests,
    aliases: aliases::Registry,
    subscriptions: subscriptions::Subscriptions,
    /// The INFO that each dialog is owed once its 200 is acknowledged.
    owed: Owed,
}

#[derive(Default)]
struct Owed(FxHashMap<DialogId, Info>);

impl Owed {
    /// Puts warning 149 on a 200 that grants only a part of what was asked.
    fn announce(env: &Environment<'_>, response: Draft, correction: Option<Indicators>) -> Draft {
        match correction {
            Some(_) => response.with(H::Warning, WarningCode::INFO_PENDING.header(env.host_name())),
            None => response,
        }
    }

    fn note(&mut self, dialog: Option<DialogId>, correction: Option<Indicators>) {
        self.0.extend(dialog.zip(correction.map(|indicators| Info::default().with_indicators(indicators))));
    }

    /// 6.3.3.1.18.
    fn pay(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        if let Some(info) = self.0.remove(&dialog) {
            let part = info.part().with(H::ContentDisposition, "Info-Package");
            env.sip.queue_in(
                dialog,
                Draft::in_dialog(Method::Info).with(H::InfoPackage, tags::INFO_PACKAGE).with_part(part),
            );
        }
    }
}

pub fn is_addressed_by(system: &System, uri: &Uri) -> bool {
    system.is_controller(uri) || uri.user().starts_with(SESSION_PREFIX)
}

impl Controlling {
    pub fn on_event(&mut self, env: &mut Environment<'_>, event: Event) {
        match event {
            Event::Request(incoming) => {
                let request = Request::from(incoming);
                let latecomer = self.latecomer(env.bed, &request.message);
                let outcome = match request.dialog {
                    _ if request.message.method() == Method::Subscribe
                        && request.message.lists(H::Event, "conference") =>
                    {
                        self.group_calls.on_subscribe(env, &request)
                    }
                    _ if request.message.method() == Method::Subscribe => self.on_subscribe(env, &request),
                    Some(dialog) => self.on_request_in(env, &request, dialog),
                    None => self.on_request(env, &request),
                };
                outcome.unwrap_or_else(|refusal| env.refuse(&request, refusal));
                latecomer.into_iter().for_each(|(user, group)| self.enter_late(env, user, group));
            }
            Event::Response(reply) => {
                let reply = Reply::from(reply);
                self.on_one_to_one_reply(env, &reply);
                self.on_group_reply(env, &reply);
                self.selection.on_reply(env, &reply);
            }
            Event::Acknowledged(dialog) => {
                self.one_to_one.relay.on_acknowledged(env, dialog);
                self.owed.pay(env, dialog);
            }
            Event::Cancelled(request) => {
                self.one_to_one.relay.on_cancelled(env, request);
                self.one_to_one.on_cancelled(env, request);
                self.group_calls.on_cancelled(env, request);
            }
            Event::Lost(dialog) => {
                self.subscriptions.forget(dialog);
                self.owed.0.remove(&dialog);
                self.one_to_one.forget(dialog);
                self.one_to_one.relay.on_lost(env, dialog);
                self.group_calls.leave(env, dialog);
            }
            Event::Alarm(alarm) => {
                self.on_private_call_timer(env, alarm);
                self.group_calls.on_tng3(env, alarm);
                self.on_group_alarm(env, alarm);
            }
        }
        self.group_calls.start_tng3(env);
        self.notify_subscribers(env);
    }

    fn on_request(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let info = request.message.info();
        match request.message.method() {
            Method::Invite => match info.session_type().ok_or(Status::FORBIDDEN)? {
                SessionType::Chat | SessionType::Prearranged => self.on_group_invite(env, request),
                SessionType::Adhoc => self.on_adhoc_invite(env, request),
                SessionType::PullFromServer | SessionType::PushToServer => self.on_recording_invite(env, request),
                kind => self.on_one_to_one_invite(env, request, kind),
            },
            Method::Message if info.text(Param::RequestType) == Some(BINDING_REQUEST) => {
                self.aliases.on_binding(env, request)
            }
            Method::Message if info.has(Param::RequestType) || info.has(Param::ResponseType) => {
                self.on_selection(env, request)
            }
            Method::Message => self.on_alert(env, request),
            Method::Publish if self.aliases.on_publish(env, request) => Ok(()),
            Method::Publish => self.on_affiliation(env, request),
            Method::Refer => {
                // 6.3.3.1.16 covers a REFER too, but pre-established sessions end at the participating function.
                let referral = Referral::of(&request.message);
                referral
                    .requests()
                    .iter()
                    .try_for_each(|referred| checks::combination(referred.request.info().indicators()))?;
                Err(Status::NOT_FOUND.into())
            }
            _ => Err(Status::NOT_IMPLEMENTED.into()),
        }
    }

    fn on_request_in(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        let method = request.message.method();
        if method == Method::Bye {
            self.owed.0.remove(&dialog);
        } else {
            // A new request shows that the 200 arrived, even if its ACK did not.
            self.owed.pay(env, dialog);
        }
        if self.one_to_one.relay.other(dialog).is_some() {
            return self.on_one_to_one_request(env, request, dialog);
        }
        match method {
            Method::Invite if self.group_calls.holds(dialog) => return self.on_group_re_invite(env, request, dialog),
            Method::Invite => {
                let response = env.accept_invite(request, "");
                env.respond(request, response);
            }
            _ => env.accept(request),
        }
        if method == Method::Bye {
            self.group_calls.leave(env, dialog);
        }
        Ok(())
    }
}
