//! Requests that reach the client: a call (10.2.2.2.2, 9.2.1.2.1.2), a re-INVITE (10.2.2.2.3), a BYE (6.2.6) and the rest.

use super::{Attempt, Call, Client};
use crate::mcvideo::info::{BAD_SIGNATURE, SELECTION_REQUEST, SELECTION_RESPONSE, ViewingType};
use crate::mcvideo::keys::IMessage;
use crate::mcvideo::{AnswerMode, Info, McMessage, Param, SessionType, WarningCode, media, tags};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::Refusal;
use crate::sip::endpoint::{DialogId, offer_to_refresh};
use crate::sip::{Draft, H, Method, Status};
use crate::testbed::Testbed;
use crate::user_interface::Indication;

/// The call that an INVITE offers.
fn offered(info: &Info) -> Call {
    let group = info.uri(Param::CallingGroupId);
    let kind =
        info.session_type().unwrap_or(if group.is_some() { SessionType::Prearranged } else { SessionType::Private });
    let call = Call::new(kind, group.or_else(|| info.uri(Param::CallingUserId)));
    Call { is_broadcast: info.is_true(Param::BroadcastInd), ..call }
}

/// Whether the offer has an I_MESSAGE whose signature is known to be wrong.
fn is_forged(invite: &McMessage, bed: &Testbed) -> bool {
    let message = invite.sdp().and_then(media::mikey).and_then(|value| IMessage::from_key_mgmt(value).ok());
    message.is_some_and(|message| message.verify(bed.keys.kms()).is_err_and(|error| !error.proves_nothing()))
}

impl Client {
    pub(super) fn on_request(&mut self, env: &mut Environment<'_>, request: &Request) {
        let (message, info) = (&request.message, request.message.info());
        match (message.method(), request.dialog) {
            (Method::Invite, _) if message.sdp().is_some_and(|offer| !env.bed.access.sip.codecs.accepts_any(offer)) => {
                env.refuse(request, Status::NOT_ACCEPTABLE_HERE.into());
            }
            (Method::Invite, None) if is_forged(message, env.bed) => {
                let refusal = Refusal::from(WarningCode::BAD_SIGNATURE).response(env.host_name());
                env.respond(
                    request,
                    refusal.with_part(Info::default().with(Param::ReleaseReason, BAD_SIGNATURE).part()),
                );
            }
            (Method::Invite, None) => self.on_invite(env, request),
            (Method::Invite, Some(dialog)) => self.on_re_invite(env, request, dialog),
            (Method::Message, None) => {
                env.accept(request);
                self.on_location(env, message);
                match info.text(Param::RequestType).or(info.text(Param::ResponseType)) {
                    Some(SELECTION_REQUEST) => self.on_selection_request(env, info),
                    Some(SELECTION_RESPONSE) => self.on_selection_response(info),
                    _ => self.on_notification(info),
                }
            }
            (_, None) => env.refuse(request, Status::NOT_IMPLEMENTED.into()),
            (method, Some(dialog)) => {
                env.accept(request);
                match method {
                    Method::Bye => self.on_ended(dialog),
                    Method::Info if message.lists(H::InfoPackage, tags::INFO_PACKAGE) => self.on_info(dialog, info),
                    Method::Notify => self.on_notify(env, dialog, message),
                    _ => {}
                }
            }
        }
    }

    fn on_invite(&mut self, env: &mut Environment<'_>, request: &Request) {
        let (message, call) = (&request.message, offered(request.message.info()));
        // The user who is viewed is shown nothing.
        if message.info().viewing_type() != Some(ViewingType::RemoteInit) {
            self.show(Indication::IncomingCall);
        }
        // 13.2.2.2.
        if call.kind == SessionType::PushToUser {
            self.show(Indication::IncomingPush);
        }
        self.note_session(&call, message);
        call.target.iter().filter(|_| call.is_group()).for_each(|group| self.catch_up(env.bed, group, message));
        call.target.iter().for_each(|target| self.learn(target, call.is_group(), message.info()));
        if AnswerMode::asked_by(message).or(self.user.answer_mode) == Some(AnswerMode::Manual) {
            // 6.2.3.2: only a private call rings.
            let status = if call.is_group() { Status(183) } else { Status::RINGING };
            let ringing = Draft::response(status).with(H::Contact, self.contact(env, Some(request.hop)));
            env.respond(request, ringing);
            if !self.is_unattended {
                return self.ringing.push(request.clone());
            }
        }
        self.accept_call(env, request);
    }

    pub(super) fn pick_up(&mut self, env: &mut Environment<'_>, accepts: bool) -> Attempt {
        let request = self.ringing.pop().ok_or(Indication::Failure)?;
        if accepts {
            self.accept_call(env, &request)
        } else {
            env.refuse(&request, WarningCode::DECLINED.into())
        }
        Ok(())
    }

    fn accept_call(&mut self, env: &mut Environment<'_>, request: &Request) {
        let info = request.message.info();
        self.viewing = info.viewing_type().map(|kind| (kind, kind == ViewingType::RemoteInit)).or(self.viewing);
        self.answer_invite(env, request).into_iter().for_each(|dialog| _ = self.calls.insert(dialog, offered(info)));
    }

    /// H.2 and H.3: the answer names the user who was reached.
    fn answer_invite(&self, env: &mut Environment<'_>, request: &Request) -> Option<DialogId> {
        let mut response = env.accept_invite(request, &self.contact(env, Some(request.hop)));
        if request.dialog.is_none() {
            // 6.2.3.1.
            offer_to_refresh(&mut response, &request.message);
        }
        let identity =
            if self.asserts_identity || self.is_unattended { H::PAssertedIdentity } else { H::PPreferredIdentity };
        let info = Info::default().with(Param::CalledPartyId, &self.user.id);
        env.respond(request, response.with_address(identity, &self.user.public).with_part(info.part()))
    }

    fn on_re_invite(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) {
        let info = request.message.info();
        // 22.2.2.2.2: a re-INVITE on a pre-established session offers a call.
        if let Some(session) = self.session.as_mut().filter(|session| session.dialog == dialog)
            && info.has(Param::SessionType)
            && self.calls.get(&dialog).is_none_or(|call| call.target != offered(info).target)
        {
            session.call = request.message.uri(H::Contact);
            self.calls.insert(dialog, offered(info));
            self.show(Indication::IncomingCall);
        }
        if let Some(call) = self.calls.get(&dialog).cloned() {
            call.target.iter().for_each(|target| self.learn(target, call.is_group(), info));
        }
        self.answer_invite(env, request);
    }

    fn on_info(&mut self, dialog: DialogId, info: &Info) {
        // 13.2.2.4.
        if let Some(url) = info.text(Param::VideoPushUrl) {
            self.push_url = Some(url.into());
        } else {
            self.on_priority_info(dialog, info.indicators());
        }
    }
}
