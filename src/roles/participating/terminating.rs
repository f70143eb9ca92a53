//! A call on its way to the called client: private (10.2.2.3.2) or of a group (9.2.1.3.2). Step numbers are those of the
//! private call.

use super::calls::to_client;
use super::{CALL_PREFIX, Participating};
use crate::mcvideo::tags::{self, Tag};
use crate::mcvideo::{AnswerMode, McMessage, Param, SessionType, WarningCode};
use crate::roles::environment::{Environment, Neighbour, Request, with_session_timer};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Draft, H, Status};
use crate::testbed::{Capability, Testbed, User};

impl Participating {
    /// The MCVideo ID in the body becomes the public identity in the Request-URI.
    pub(super) fn terminate_call(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        use SessionType::{Adhoc, FirstToAnswer, Prearranged, Private, PullFromUser, PushToUser};
        let (message, kind) = (&request.message, request.message.info().session_type());
        comes_from_a_focus(message)?;
        // Steps 3 to 5. Settings are kept with the binding, so a user who has neither is not found.
        let user = self.bound_recipient(env, message).map_err(|_| Status::NOT_FOUND)?;
        let setting = self.accounts.answer_mode(user, env.sip.now());
        if matches!(kind, Some(Private | PullFromUser | Prearranged)) {
            require(setting.is_some(), WarningCode::NO_SETTINGS)?;
        }
        if matches!(kind, Some(Private | PullFromUser | PushToUser | FirstToAnswer)) {
            takes_private_calls(user)?;
            takes_this_caller(env.bed, user, message)?;
        }
        if kind == Some(Adhoc) && self.sessions.offer_call(env, user, request) {
            return Ok(());
        }
        let mut invite = invitation(env, user, message);
        if let (Some(setting), Some(Private | PullFromUser | PushToUser | Prearranged)) = (setting, kind) {
            commence(env, request, setting, &mut invite);
        }
        let sent = env.send(Neighbour::Client, invite);
        self.relay.wait(env, request, sent);
        Ok(())
    }
}

/// Step 2.
fn comes_from_a_focus(invite: &McMessage) -> Outcome {
    require(Tag::Focus.is_in(invite, H::Contact), WarningCode::NO_FOCUS)
}

/// Step 6.
fn takes_private_calls(user: &User) -> Outcome {
    require(user.takes_private_calls, WarningCode::NOT_TO_BE_CALLED)
}

/// Step 6A.
fn takes_this_caller(bed: &Testbed, user: &User, invite: &McMessage) -> Outcome {
    let is_unrestricted = user.takes_calls_from_anybody
        || user.incoming_call_list.is_empty()
        || bed.system.predates(Capability::IncomingCallList);
    let is_listed =
        || invite.info().uri(Param::CallingUserId).is_some_and(|id| bed.lists(&user.incoming_call_list, &id));
    require(is_unrestricted || is_listed(), WarningCode::NOT_BY_THIS_USER)
}

fn invitation(env: &mut Environment<'_>, user: &User, received: &McMessage) -> Draft {
    let contact = tags::focus_contact(&env.new_uri(CALL_PREFIX, env.hop(Neighbour::Client)));
    let kept = [H::AnswerMode, H::PrivAnswerMode, H::ResourcePriority, H::FeatureCaps, H::AlertInfo];
    with_session_timer(to_client(env, user, received), env.bed).with(H::Contact, contact).with_copied(received, &kept)
}

/// Steps 7 and 8: 6.3.2.2.5.2 and 6.3.2.2.6.2.
fn commence(env: &mut Environment<'_>, request: &Request, setting: AnswerMode, invite: &mut Draft) {
    let asked = AnswerMode::asked_by(&request.message);
    if asked.is_none() {
        invite.set(H::AnswerMode, setting.token());
    }
    let is_forced = request.message.lists(H::PrivAnswerMode, "Auto");
    let will_answer = is_forced || setting == AnswerMode::Automatic && asked != Some(AnswerMode::Manual);
    // The controlling function in the same server buffers no media, so it has no use for the news.
    if will_answer && request.hop.address != env.sip.address() {
        let progress = Draft::response(Status(183))
            .with(H::Contact, tags::contact(&env.new_uri(CALL_PREFIX, request.hop)))
            .with_address(H::PAssertedIdentity, &env.bed.system.terminating)
            .with(H::PAnswerState, "Unconfirmed");
        env.respond(request, progress);
    }
}
