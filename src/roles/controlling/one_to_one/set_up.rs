//! The INVITE that starts a session between two users.

use super::{Attempt, emergency};
use crate::mcvideo::{Body, Info, McMessage, Param, Priority, SessionType, WarningCode, tags};
use crate::roles::controlling::{Controlling, SESSION_PREFIX, checks};
use crate::roles::environment::{Environment, Neighbour, Request, with_session_timer};
use crate::roles::refusal::{Outcome, require};
use crate::roles::relay;
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::{Service, Testbed, User};

impl Controlling {
    pub(in crate::roles::controlling) fn on_one_to_one_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        kind: SessionType,
    ) -> Outcome {
        let message = &request.message;
        let service = match kind {
            SessionType::AmbientViewing => Service::AmbientViewing,
            SessionType::PushToUser => Service::VideoPush,
            SessionType::PullFromUser => Service::VideoPull,
            _ => Service::PrivateCall,
        };
        // 10.2.2.4.2 step 1, 15.4.2 steps 1 to 3, 13.2.3.2.1 steps 1 and 2.
        checks::is_allocated(env.bed, message, service)?;
        let user = checks::caller(env.bed, message)?;
        require(!user.barred, WarningCode::NOT_ALLOWED)?;
        // 10.2.2.4.2 steps 2 to 5.
        let called: Vec<&Uri> = message.list().unwrap_or_default().iter().flatten().collect();
        require(
            message.only_entry().is_some() || kind == SessionType::FirstToAnswer && !called.is_empty(),
            WarningCode::NO_CALLED_PARTY,
        )?;
        checks::acceptable_media(env.bed, message)?;
        checks::combination(message.info().indicators())?;
        takes_video_call(env.bed, kind, message, called[0])?;
        // Steps 6 and 7.
        called.iter().try_for_each(|called| self.one_to_one.emergencies.authorise(env.bed, user, called, message))?;
        if kind == SessionType::Private && message.info().is_true(Param::CallToFunctionalAliasInd) {
            return self.redirect(env, request, called[0]);
        }
        called.into_iter().for_each(|called| self.invite_one(env, request, kind, user, called));
        Ok(())
    }

    /// 10.2.2.4.2 step 7a.
    fn redirect(&mut self, env: &mut Environment<'_>, request: &Request, alias: &Uri) -> Outcome {
        let holder = self.aliases.holder(env.bed, alias).ok_or(WarningCode::NO_CALLED_PARTY)?;
        let contact = tags::focus_contact(&env.new_uri(SESSION_PREFIX, request.hop));
        let info = Info::default().with(Param::RequestUri, holder);
        env.respond(request, Draft::response(Status(300)).with(H::Contact, contact).with_part(info.part()));
        Ok(())
    }

    /// 10.2.2.4.2 steps 8 to 11 and 10.2.2.4.1, with the routing of H.3.
    fn invite_one(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        kind: SessionType,
        user: &User,
        called: &Uri,
    ) {
        let (message, calls, users) = (&request.message, &mut self.one_to_one, [user.id.clone(), called.clone()]);
        if kind == SessionType::Private {
            calls.emergencies.note(message, &users);
        }
        let correction = emergency::refused_alert(env.bed, user, called, message);
        let mut info = message.info().clone().with(Param::RequestUri, called).with(Param::CalledPartyId, called);
        info = info.with_indicators(correction.unwrap_or_default());
        // 4.6.4: imminent peril is for groups only.
        info.remove(Param::ImminentPerilInd);

        let session = format!("{SESSION_PREFIX}{}", request.id.number());
        let contact = tags::focus_contact(&env.sip.contact_uri(&session, env.hop(Neighbour::Participating)));
        let mut invite =
            with_session_timer(env.asserted(Method::Invite, &env.bed.system.terminating, &user.public), env.bed)
                .with(H::Contact, contact)
                .with_copied(message, &[H::AnswerMode, H::PrivAnswerMode]);
        if message.has(H::PAssertedIdentity) {
            invite.remove(H::PAssertedIdentity);
            invite = invite.with_copied(message, &[H::PAssertedIdentity]);
        }
        if message.info().is_true(Param::EmergencyInd) || calls.emergencies.holds(&users) {
            invite = env.with_priority(invite, Priority::Emergency);
        }
        invite.parts = relay::bodies(env, message);
        invite.parts.retain(|part| !Body::List.is(part));
        Body::Info.put(&mut invite, info.part());
        let sent = env.send(Neighbour::Participating, env.with_own_identity(invite, Some(message)));
        calls.relay.wait(env, request, sent);
        calls.timers.start(env, user, sent);
        if kind == SessionType::FirstToAnswer {
            calls.rivals.insert(request.id, sent);
        }
        calls.attempts.insert(sent, Attempt { kind, users, correction });
    }
}

/// 13.2.3.2.1 step 3, and its twin in 12.2.3.2.2.
fn takes_video_call(bed: &Testbed, kind: SessionType, invite: &McMessage, listed: &Uri) -> Outcome {
    let called = || bed.user(&invite.info().uri(Param::CalledPartyId).unwrap_or_else(|| listed.clone()));
    let is_refused = match kind {
        SessionType::PushToUser => called().is_some_and(|user| user.barred),
        SessionType::PullFromUser => called().is_some_and(|user| user.refuses_pull),
        _ => false,
    };
    require(!is_refused, WarningCode::NOT_ALLOWED)
}
