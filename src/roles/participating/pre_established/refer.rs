//! The REFER that starts, rejoins or leaves a call over a pre-established session.

use super::{Pending, user_part};
use crate::mcvideo::refer::{Referral, Referred};
use crate::mcvideo::{Body, McMessage, Param, SessionType, WarningCode, lists, media, tags};
use crate::roles::environment::{Environment, Neighbour, Request};
use crate::roles::participating::{CALL_PREFIX, Participating, profile};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Part, Status, Uri};
use crate::testbed::{Right, Service, User};

/// A REFER whose sender and session are known.
struct Refer<'a> {
    request: &'a Request,
    user: &'a User,
    session: DialogId,
    referral: Referral,
}

impl Participating {
    pub(in crate::roles::participating) fn on_refer(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
    ) -> Outcome {
        let user = profile::caller(env.bed, &request.message)?;
        let session = self.sessions.named_by(env, user, &request.message)?;
        let refer = Refer { request, user, session, referral: Referral::of(&request.message) };
        let first = refer.referral.requests().first();
        match (&refer.referral, first.and_then(|first| first.request.info().session_type())) {
            (Referral::Bye(call), _) => self.leave(env, &refer, call),
            (Referral::List(_), Some(SessionType::Private)) => self.refer_private_call(env, &refer),
            (Referral::List(_), Some(SessionType::AmbientViewing)) => self.refer_ambient_viewing(env, &refer),
            (Referral::List(_), Some(SessionType::Chat | SessionType::Prearranged)) => {
                self.refer_group_call(env, &refer)
            }
            (_, Some(SessionType::Adhoc)) => self.refer_adhoc_call(env, &refer),
            // 10.2.2.3.1.2 steps 4 and 6a.
            _ => Err(WarningCode::NO_CALLED_PARTY.into()),
        }
    }

    /// 10.2.2.3.1.2.
    fn refer_private_call(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>) -> Outcome {
        let (user, (called, inner)) = (refer.user, only_request(refer)?);
        let controller = profile::controller(env.bed, user, Service::PrivateCall)?;
        profile::may_call_privately(user)?;
        profile::may_choose_commencement(user, inner)?;
        profile::may_force_answer(user, inner)?;
        profile::may_call(env.bed, user, called)?;
        profile::alias_may_call(env.bed, user, inner, called)?;
        // Step 16.
        let mut invite = self.invite_for(env, refer, inner, controller).with_copied(inner, &[H::PrivAnswerMode]);
        if !inner.lists(H::PrivAnswerMode, "Auto") {
            invite = invite.with_copied(inner, &[H::AnswerMode]);
        }
        self.accept_then_invite(env, refer, Draft::response(Status::OK), invite.with_part(lists::part([called])));
        Ok(())
    }

    /// 15.3.1.4.
    fn refer_ambient_viewing(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>) -> Outcome {
        let (user, (called, inner)) = (refer.user, only_request(refer)?);
        profile::may_view(user, inner)?;
        let controller = profile::controller(env.bed, user, Service::AmbientViewing)?;
        profile::may_call_privately(user)?;
        profile::may_call(env.bed, user, called)?;
        // Steps 14 and 17.
        let response = Draft::response(Status::OK).with(H::FeatureCaps, format!("*;{}", tags::AMBIENT_RELEASE));
        let invite = self.invite_for(env, refer, inner, controller).with(H::PrivAnswerMode, "Auto");
        self.accept_then_invite(env, refer, response, invite.with_part(lists::part([called])));
        Ok(())
    }

    fn refer_group_call(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>) -> Outcome {
        let (group, inner) = only_request(refer)?;
        self.has_room_for_group_call(refer.user)?;
        let mut invite = self.invite_for(env, refer, inner, env.bed.system.controller(Service::Group));
        Body::Info.put(&mut invite, self.vouched_info(env, refer.user, inner).with(Param::RequestUri, group).part());
        self.invite_then_answer(env, refer, invite);
        Ok(())
    }

    /// 22.3.2.2.1, and 22.3.4.2.1 for a call that is rejoined.
    fn refer_adhoc_call(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>) -> Outcome {
        let (user, requests) = (refer.user, refer.referral.requests());
        let Referred { target, request: inner } = &requests[0];
        require(!user.barred, WarningCode::NO_ADHOC_BY_POLICY)?;
        self.has_room_for_group_call(user)?;
        let controller = profile::controller(env.bed, user, Service::AdhocCall)?;
        require(user.may(Right::AdhocGroupCall), WarningCode::NO_ADHOC)?;
        let mut invite = self.invite_for(env, refer, inner, controller);
        match (&refer.referral, target) {
            (Referral::Session(_), Some(call)) => invite.set_request_uri(self.focus_of(refer, call)?.as_str()),
            // Step 12a.
            (_, Some(group)) if inner.info().is_true(Param::AdhocAlertGroupInd) => {
                Body::Info.put(&mut invite, self.vouched_info(env, user, inner).with(Param::RequestUri, group).part());
            }
            (_, Some(_)) => {
                invite.parts.push(lists::part(requests.iter().filter_map(|referred| referred.target.as_ref())))
            }
            (_, None) => {}
        }
        // Step 16.
        let offer = inner.sdp().or_else(|| self.sessions.by_dialog.get(&refer.session)?.sdp.as_ref());
        if offer.is_some_and(media::has_implicit_request) && inner.part(Body::Location).is_none() {
            let stored = || self.locations.get(user.name.as_str());
            invite.parts.extend(refer.request.message.part(Body::Location).or_else(stored).cloned());
        }
        self.invite_then_answer(env, refer, invite);
        Ok(())
    }

    /// 22.3.2.2.1 step 5.
    pub(in crate::roles::participating) fn has_room_for_group_call(&self, user: &User) -> Outcome {
        let calls = self.sessions.group_calls(user) + self.legs.group_calls(user);
        require(calls < user.max_group_calls, WarningCode::TOO_MANY_GROUP_CALLS)
    }

    /// 22.3.3.2.1. A call that is not up yet is cancelled.
    fn leave(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>, call: &Uri) -> Outcome {
        let accepted =
            Draft::response(Status::OK).with(H::Contact, env.sip.contact_in(refer.session).unwrap_or_default());
        let is_it = |pending: &Pending| pending.session == refer.session && user_part(&pending.uri) == call.user();
        if let Some((&sent, pending)) = self.sessions.pending.iter_mut().find(|(_, pending)| is_it(pending)) {
            pending.is_abandoned = true;
            answer(env, refer.request, accepted);
            env.sip.cancel(sent);
            return Ok(());
        }
        let mut calls = self.sessions.by_dialog.get(&refer.session).into_iter().flat_map(|session| &session.calls);
        let leg =
            calls.find_map(|known| known.dialog.filter(|_| known.identity == call.user())).ok_or(Status::NOT_FOUND)?;
        answer(env, refer.request, accepted);
        self.sessions.on_ended(env, leg);
        let bye = Draft::in_dialog(Method::Bye).with_address(H::PAssertedIdentity, &refer.user.public);
        env.sip.send_in(leg, env.with_own_identity(bye, None));
        Ok(())
    }

    fn focus_of(&self, refer: &Refer<'_>, call: &Uri) -> Outcome<Uri> {
        let mut calls = self.sessions.by_dialog.get(&refer.session).into_iter().flat_map(|session| &session.calls);
        Ok(calls
            .find(|known| known.identity == call.user())
            .and_then(|known| known.focus.clone())
            .ok_or(Status::NOT_FOUND)?)
    }

    /// 6.3.2.1.4: headers and bodies from the URI, identity and priority from the REFER, media from the session.
    fn invite_for(&self, env: &mut Environment<'_>, refer: &Refer<'_>, inner: &McMessage, controller: &Uri) -> Draft {
        let outer = &refer.request.message;
        let mut invite = self.onward_invite(env, refer.user, inner, controller);
        for name in [H::PAssertedIdentity, H::ResourcePriority].into_iter().filter(|&name| outer.has(name)) {
            invite.remove(name);
            invite = invite.with_copied(outer, &[name]);
        }
        // Only the REFER's own identity was vouched for by the core.
        if !outer.has(H::PAssertedIdentity) {
            invite.set(H::PAssertedIdentity, format!("<{}>", refer.user.public));
        }
        invite = env.with_own_identity(invite, None);
        let session_sdp = self.sessions.by_dialog.get(&refer.session).and_then(|session| session.sdp.as_ref());
        if let Some(sdp) = session_sdp.filter(|_| inner.sdp().is_none()) {
            invite.parts.insert(0, env.anchor(sdp));
        }
        if inner.has(H::AcceptContact) { invite } else { tags::require_both(invite) }
    }

    fn accept_then_invite(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>, response: Draft, invite: Draft) {
        let uri = env.new_uri(CALL_PREFIX, refer.request.hop);
        answer(env, refer.request, response.with(H::Contact, tags::focus_contact(&uri)));
        let sent = env.send(Neighbour::Controlling, invite);
        self.sessions.pending.insert(
            sent,
            Pending { session: refer.session, uri, is_abandoned: false, is_group_call: false, origin: None },
        );
    }

    fn invite_then_answer(&mut self, env: &mut Environment<'_>, refer: &Refer<'_>, invite: Draft) {
        let (uri, origin) = (env.new_uri(CALL_PREFIX, refer.request.hop), Some(refer.request.clone()));
        let sent = env.send(Neighbour::Controlling, invite);
        self.sessions
            .pending
            .insert(sent, Pending { session: refer.session, uri, is_abandoned: false, is_group_call: true, origin });
    }
}

/// 10.2.2.3.1.2 step 5.
fn only_request<'a>(refer: &'a Refer<'_>) -> Outcome<(&'a Uri, &'a McMessage)> {
    match refer.referral.requests() {
        [Referred { target: Some(target), request }] => Ok((target, request)),
        _ => Err(WarningCode::NO_CALLED_PARTY.into()),
    }
}

/// Answers a REFER. Unless the client asked for none (RFC 4488), a 2xx starts a subscription, which is ended at once.
pub(super) fn answer(env: &mut Environment<'_>, refer: &Request, mut response: Draft) {
    let wants_none = refer.message.lists(H::ReferSub, "false") && refer.message.lists(H::Supported, "norefersub");
    if wants_none && response.status().is_some_and(Status::is_success) {
        response.add(H::ReferSub, "false");
    }
    if let Some(subscription) = env.respond(refer, response) {
        let notify = Draft::in_dialog(Method::Notify)
            .with(H::Contact, env.sip.contact_in(subscription).unwrap_or_default())
            .with(H::Event, "refer")
            .with(H::SubscriptionState, "terminated;reason=noresource")
            .with_part(Part::new("message/sipfrag", "SIP/2.0 100 Trying\r\n"));
        env.sip.send_in(subscription, notify);
    }
}
