//! Sessions with the server itself: pulling a stored video, and pushing one to be stored.

use super::{Controlling, SESSION_PREFIX, checks};
use crate::mcvideo::{Info, Param, SessionType, tags};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{H, Status};

impl Controlling {
    pub(super) fn on_recording_invite(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        checks::caller(env.bed, message)?;
        checks::acceptable_media(env.bed, message)?;
        let is_push = message.info().session_type() == Some(SessionType::PushToServer);
        require(is_push || message.info().has(Param::VideoPullUrl), Status::NOT_FOUND)?;
        let contact = tags::focus_contact(&env.new_uri(SESSION_PREFIX, request.hop));
        let response = env
            .accept_invite(request, &contact)
            .with(H::PAssertedIdentity, format!("<{}>", message.request_uri_text()));
        if let Some(dialog) = env.respond(request, response).filter(|_| is_push) {
            let url = format!("https://{}/videos/{}", env.host_name().to_owned(), env.sip.unique());
            self.owed.0.insert(dialog, Info::default().with(Param::VideoPushUrl, url));
        }
        Ok(())
    }
}
