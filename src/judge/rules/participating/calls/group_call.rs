//! A prearranged (9.2.1.3.1.1) or chat (9.2.2.3.1.1) call at the originating participating function, and a
//! prearranged one at the terminating function (9.2.1.3.2).

use crate::catalogue::Role;
use crate::judge::rules::common::group_session;
use crate::judge::rules::participating::checks;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, SessionType};
use crate::sip::{H, Status};

fn is_chat(request: &McMessage) -> bool {
    request.info().session_type() == Some(SessionType::Chat)
}

fn clause(request: &McMessage) -> &'static str {
    if is_chat(request) { "9.2.2.3.1.1" } else { "9.2.1.3.1.1" }
}

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let policy = ("policy", 403, if is_chat(request) { 108 } else { 109 });
    let mut check = checks.clause(clause(request));
    expect::refusals(case.message, &[policy, ("calls", 486, 103), ("affiliations", 486, 102)], &mut check);
    if case.message.is_success() && is_hosted(case) {
        group_session::acceptance(case.message, request, &mut check);
    }
}

pub fn invitation(case: &Case<'_>, checks: &mut Checks) {
    if !is_chat(case.message) && is_hosted(case) {
        group_session::invitation(case.message, &mut checks.clause("9.2.1.3.2"));
    }
}

/// A participating function alone can map only a session identity that it was given.
fn is_hosted(case: &Case<'_>) -> bool {
    case.is_from(Role::Server) || case.cause.is_none_or(|cause| Tag::Focus.is_in(cause, H::Contact))
}

pub fn onward(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let (invite, mut check) = (case.message, checks.clause(clause(received)));
    check("media", checks::offers_video(received, checks::SENT_ON));
    // One with no offer at all falls under 6.3.
    if invite.sdp().is_some() {
        check("offer", expect::offer_based_on(invite, received));
    }
    if received.has(H::ResourcePriority) {
        check("priority", expect::header_copied(invite, received, H::ResourcePriority));
    }
    if !is_chat(received) {
        check(
            "answer-mode",
            expect::no_header(invite, H::AnswerMode).and(expect::no_header(invite, H::PrivAnswerMode)),
        );
    }
}

pub fn passed_back(case: &Case<'_>, request: &McMessage, received: &McMessage, checks: &mut Checks) {
    let response = case.message;
    if response.status().is_some_and(Status::is_final) && received.has(H::Warning) {
        checks.clause(clause(request))("warnings", expect::header_copied(response, received, H::Warning));
    }
}
