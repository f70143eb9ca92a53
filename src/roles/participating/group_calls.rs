//! Prearranged (9.2.1.3.1.1) and chat (9.2.2.3.1.1) calls on the originating side, and rejoining one (9.2.1.3.5.1).

use std::collections::{HashMap, VecDeque};

use super::{CALL_PREFIX, Participating, profile};
use crate::mcvideo::{McMessage, SessionType, WarningCode};
use crate::roles::environment::Environment;
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::value::Value;
use crate::sip::{Draft, Status, Uri};
use crate::testbed::{Service, User};

/// For each user, the session identities that the client was given, each with the controlling function's. Nobody tells
/// this function when a call that the user has left ends, so only the latest are kept.
#[derive(Default)]
pub(super) struct Rejoinable(HashMap<Uri, VecDeque<(String, String)>>);

impl Rejoinable {
    const KEPT: usize = 8;

    pub fn note(&mut self, env: &Environment<'_>, user: &User, client: DialogId, controller: DialogId) {
        let Some((ours, theirs)) = env.sip.contact_in(client).zip(env.sip.dialog(controller)) else { return };
        let known = self.0.entry(user.id.clone()).or_default();
        known.truncate(Rejoinable::KEPT - 1);
        known.push_front((ours.into(), theirs.remote_target.clone()));
    }

    fn controllers(&self, user: &User, given: &Uri) -> Option<Uri> {
        let is_given = |contact: &str| Value::read(contact).uri().is_some_and(|uri| uri.user() == given.user());
        self.0.get(&user.id)?.iter().find(|(ours, _)| is_given(ours))?.1.parse().ok()
    }
}

/// The session identity of this function's that a request is addressed to.
fn addressed_session(request: &McMessage) -> Option<Uri> {
    request.request_uri().filter(|uri| uri.user().starts_with(CALL_PREFIX))
}

/// A request outside any dialog to a session identity, other than one that rejoins the call.
pub(super) fn is_misdirected(request: &McMessage) -> bool {
    !request.is_group_invite() && addressed_session(request).is_some()
}

impl Participating {
    pub(super) fn group_call(&self, env: &mut Environment<'_>, user: &User, request: &McMessage) -> Outcome<Draft> {
        let is_chat = request.info().session_type() == Some(SessionType::Chat);
        require(!user.barred, if is_chat { WarningCode::NO_CHAT_CALLS } else { WarningCode::NO_PREARRANGED_CALLS })?;
        profile::offers_video(env.bed, request)?;
        self.has_room_for_group_call(user)?;
        require(
            !self.presence.exceeds_affiliations(env.bed, user, request.info()),
            WarningCode::TOO_MANY_AFFILIATIONS,
        )?;
        let controller = match addressed_session(request) {
            Some(given) => &self.legs.rejoinable.controllers(user, &given).ok_or(Status::NOT_FOUND)?,
            None => env.bed.system.controller(Service::Group),
        };
        Ok(self.onward_invite(env, user, request, controller))
    }
}
