//! On-demand calls through the participating function.

use rustc_hash::FxHashMap;

use super::group_calls::Rejoinable;
use super::{CALL_PREFIX, Participating, profile};
use crate::mcvideo::{Body, Info, McMessage, Param, SessionType, WarningCode, tags};
use crate::roles::environment::{Environment, Neighbour, Request, with_session_timer};
use crate::roles::index::Index;
use crate::roles::refusal::Outcome;
use crate::roles::relay::{self, Relay};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::{Service, User};

#[derive(Default)]
pub(super) struct ClientLegs {
    /// The user of each on-demand call's dialog with a client, and whether it is a group call.
    by_dialog: FxHashMap<DialogId, (Uri, bool)>,
    group_calls: Index<Uri, DialogId>,
    pub rejoinable: Rejoinable,
}

impl ClientLegs {
    /// Notes a call that `invite` has set up, given the dialogs with its sender and with the next hop.
    pub fn note(&mut self, env: &Environment<'_>, invite: &McMessage, [back, onward]: [DialogId; 2]) {
        let (user, dialog) = match env.bed.system.is_terminating(invite) {
            true => (recipient(env, invite), onward),
            false => (profile::caller(env.bed, invite), back),
        };
        let kind = invite.info().session_type();
        let is_group_call = matches!(kind, Some(SessionType::Chat | SessionType::Prearranged | SessionType::Adhoc));
        let Ok(user) = user else { return };
        self.by_dialog.insert(dialog, (user.id.clone(), is_group_call));
        if is_group_call {
            self.group_calls.insert(user.id.clone(), dialog);
        }
        if kind == Some(SessionType::Prearranged) {
            self.rejoinable.note(env, user, dialog, if dialog == back { onward } else { back });
        }
    }

    /// Forgets the call that has this dialog on either side.
    pub fn forget(&mut self, relay: &Relay, dialog: DialogId) {
        for side in relay.other(dialog).into_iter().chain([dialog]) {
            if let Some((user, true)) = self.by_dialog.remove(&side) {
                self.group_calls.remove(&user, side);
            }
        }
    }

    pub fn group_calls(&self, user: &User) -> usize {
        self.group_dialogs(user).len()
    }

    pub fn group_dialogs(&self, user: &User) -> Vec<DialogId> {
        self.group_calls.get(&user.id)
    }
}

impl Participating {
    pub(super) fn on_request_in_call(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        dialog: DialogId,
    ) -> Outcome {
        if request.message.method() == Method::Bye {
            self.legs.forget(&self.relay, dialog);
            self.relay.pass_bye(env, request, dialog);
            return Ok(());
        } else if let Some((user, other)) =
            self.legs.by_dialog.get(&dialog).and_then(|(id, _)| env.bed.user(id)).zip(self.relay.other(dialog))
        {
            // 9.2.1.3.1.3.
            let is_offer = request.message.method() == Method::Invite && request.message.sdp().is_some();
            if is_offer && matches!(self.legs.by_dialog.get(&dialog), Some((_, true))) {
                profile::offers_video(env.bed, &request.message)?;
            }
            return self.pass_from(env, user, request, other);
        }
        self.relay.pass_on(env, request, dialog)
    }

    /// Sends a client's request on in a call. A re-INVITE (6.3.2.1.7) names its true sender, as the INVITE did.
    pub(super) fn pass_from(
        &mut self,
        env: &mut Environment<'_>,
        user: &User,
        request: &Request,
        into: DialogId,
    ) -> Outcome {
        let message = &request.message;
        let has_info = message.method() == Method::Invite && matches!(message.read_info(), Some(Ok(_)));
        let info = has_info.then(|| self.vouched_info(env, user, message).part());
        self.relay
            .pass(env, request, into, |draft| info.into_iter().for_each(|info| Body::Info.put(draft, info)))
            .map(drop)
    }

    pub(super) fn originate_call(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let user = profile::caller(env.bed, message)?;
        let invite = match message.info().session_type().ok_or(Status::FORBIDDEN)? {
            SessionType::Private => self.private_call(env, user, message, Service::PrivateCall)?,
            SessionType::PushToUser => self.private_call(env, user, message, Service::VideoPush)?,
            SessionType::PullFromUser => self.private_call(env, user, message, Service::VideoPull)?,
            SessionType::AmbientViewing => self.ambient_viewing(env, user, message)?,
            SessionType::Chat | SessionType::Prearranged => self.group_call(env, user, message)?,
            SessionType::Adhoc => self.plain_call(env, user, message, Service::AdhocCall)?,
            SessionType::FirstToAnswer => self.plain_call(env, user, message, Service::PrivateCall)?,
            SessionType::PullFromServer => self.plain_call(env, user, message, Service::VideoPull)?,
            SessionType::PushToServer => self.plain_call(env, user, message, Service::VideoPush)?,
        };
        let sent = env.send(Neighbour::Controlling, invite);
        self.relay.wait(env, request, sent);
        Ok(())
    }

    /// 10.2.2.3.1.1.
    fn private_call(
        &self,
        env: &mut Environment<'_>,
        user: &User,
        request: &McMessage,
        service: Service,
    ) -> Outcome<Draft> {
        let controller = profile::controller(env.bed, user, service)?;
        let called = profile::called_party(request)?;
        profile::may_call_privately(user)?;
        profile::may_choose_commencement(user, request)?;
        profile::may_call(env.bed, user, called)?;
        profile::alias_may_call(env.bed, user, request, called)?;
        profile::offers_video(env.bed, request)?;
        profile::may_force_answer(user, request)?;
        let invite = self.onward_invite(env, user, request, controller);
        // Steps 16a, 16c and 16d.
        Ok(match request.lists(H::PrivAnswerMode, "Auto") {
            true => invite.with(H::PrivAnswerMode, "Auto"),
            false => invite.with_copied(request, &[H::AnswerMode]),
        })
    }

    /// 15.3.1.1.
    fn ambient_viewing(&self, env: &mut Environment<'_>, user: &User, request: &McMessage) -> Outcome<Draft> {
        profile::may_view(user, request)?;
        let controller = profile::controller(env.bed, user, Service::AmbientViewing)?;
        let called = profile::called_party(request)?;
        profile::may_call_privately(user)?;
        profile::may_call(env.bed, user, called)?;
        profile::offers_video(env.bed, request)?;
        // Step 13.
        Ok(self.onward_invite(env, user, request, controller).with(H::PrivAnswerMode, "Auto"))
    }

    /// A call that the controlling function alone authorises.
    fn plain_call(
        &self,
        env: &mut Environment<'_>,
        user: &User,
        request: &McMessage,
        service: Service,
    ) -> Outcome<Draft> {
        let controller = profile::controller(env.bed, user, service)?;
        profile::offers_video(env.bed, request)?;
        Ok(self.onward_invite(env, user, request, controller))
    }

    /// 6.3.2.1.3, with steps 14, 15, 17, 17a and 18 of 10.2.2.3.1.1.
    pub(super) fn onward_invite(
        &self,
        env: &mut Environment<'_>,
        user: &User,
        request: &McMessage,
        controller: &Uri,
    ) -> Draft {
        let contact = tags::contact(&env.new_uri(CALL_PREFIX, env.hop(Neighbour::Controlling)));
        let mut invite = with_session_timer(on_behalf_of(env, user, request, Method::Invite, controller), env.bed)
            .with(H::Contact, contact)
            .with_copied(request, &[H::AcceptContact, H::RejectContact, H::ResourcePriority]);
        invite.parts = relay::bodies(env, request);
        Body::Info.put(&mut invite, self.vouched_info(env, user, request).part());
        invite
    }

    /// The client's mcvideo-info, naming the caller, and naming an alias only if it is active.
    pub(super) fn vouched_info(&self, env: &Environment<'_>, user: &User, request: &McMessage) -> Info {
        let mut info = request.info().clone().with(Param::CallingUserId, &user.id);
        if !info.uri(Param::FunctionalAliasUri).is_some_and(|alias| self.presence.has_alias(env.bed, user, &alias)) {
            info.remove(Param::FunctionalAliasUri);
        }
        info
    }
}

/// A request to the controlling function that the user's request gives rise to.
pub(super) fn on_behalf_of(
    env: &Environment<'_>,
    user: &User,
    request: &McMessage,
    method: Method,
    controller: &Uri,
) -> Draft {
    let draft =
        Draft::request(method, controller).with_address(H::From, &user.public).with(H::PAssertedService, tags::ICSI);
    let draft = match request.has(H::PAssertedIdentity) {
        true => draft.with_copied(request, &[H::PAssertedIdentity]),
        false => draft.with_address(H::PAssertedIdentity, &user.public),
    };
    env.with_own_identity(draft, Some(request))
}

/// H.2 names the recipient in `<mcvideo-request-uri>`, H.3 in `<mcvideo-called-party-id>`.
pub(super) fn recipient<'a>(env: &Environment<'a>, request: &McMessage) -> Outcome<&'a User> {
    let mut named = [Param::RequestUri, Param::CalledPartyId].into_iter().filter_map(|param| request.info().uri(param));
    Ok(named.find_map(|id| env.bed.user(&id)).filter(|user| user.bound).ok_or(WarningCode::UNKNOWN_USER)?)
}

pub(super) fn to_client(env: &mut Environment<'_>, user: &User, request: &McMessage) -> Draft {
    let kept = [H::From, H::PAssertedIdentity, H::AcceptContact, H::RejectContact, H::PAssertedService];
    let mut draft = Draft::request(request.method(), &user.public).with_copied(request, &kept);
    draft.parts = relay::bodies(env, request);
    env.with_own_identity(draft, Some(request))
}
