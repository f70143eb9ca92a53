//! Sessions with the server itself: pulling a stored video, and pushing one to be stored.

use super::{Controlling, SESSION_PREFIX, checks};
use crate::mcvideo::{Info, Param, SessionType, tags};
use crate::roles::port::{Port, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{H, Status};

impl Controlling {
    pub(super) fn on_recording_invite(&mut self, port: &mut Port<'_>, request: &Request) -> Outcome {
        let signal = &request.signal;
        checks::caller(port.bed, signal)?;
        checks::acceptable_media(port.bed, signal)?;
        let is_push = signal.info().session_type() == Some(SessionType::PushToServer);
        require(is_push || signal.info().has(Param::VideoPullUrl), Status::NOT_FOUND)?;
        let contact = tags::focus_contact(&port.new_uri(SESSION_PREFIX, request.hop));
        let response = port
            .accept_invite(request, &contact)
            .with(H::PAssertedIdentity, format!("<{}>", signal.request_uri_text()));
        if let Some(dialog) = port.respond(request, response).filter(|_| is_push) {
            let url = format!("https://{}/videos/{}", port.host_name().to_owned(), port.sip.unique());
            self.owed.0.insert(dialog, Info::default().with(Param::VideoPushUrl, url));
        }
        Ok(())
    }
}
