//! Checks that several of the controlling function's rules share.

use crate::judge::{Case, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::sip::{H, Status};
use crate::testbed::{Right, User};

/// The profile of the user whom an element of the request names, if the test bed has it.
pub fn user_in<'a>(case: &Case<'a>, request: &McMessage, param: Param) -> Option<&'a User> {
    case.bed?.user(&request.info().uri(param)?)
}

/// For a message that shows that a request was not refused: `is_sound` says that it need not have been.
pub fn not_refused(message: &McMessage, is_sound: bool, refusal: &str) -> Outcome {
    Outcome::unless(is_sound, || {
        let actual = if message.is_request() { "the request was sent on" } else { message.label() };
        Outcome::broken(refusal, actual, Some(0))
    })
}

pub fn not_barred(response: &McMessage, user: &User) -> Outcome {
    not_refused(response, !user.barred, "403, as local policy refuses the user")
}

pub fn asked_for_mcvideo(message: &McMessage, request: &McMessage) -> Outcome {
    let has_icsi = Tag::Icsi.is_in(request, H::AcceptContact);
    not_refused(message, has_icsi, "403, as the request's Accept-Contact lacks the MCVideo ICSI")
}

pub fn is_ok(response: &McMessage) -> Outcome {
    not_refused(response, response.status() == Some(Status::OK), "200")
}

/// Warning 149, if the request set `<alert-ind>` to `alert` and the user has no right to.
pub fn alert_refused(response: &McMessage, request: &McMessage, user: &User, alert: bool) -> Option<Outcome> {
    let right = if alert { Right::ActivateEmergencyAlert } else { Right::CancelEmergencyAlert };
    (request.info().flag(Param::AlertInd) == Some(alert) && !user.may(right)).then(|| {
        Outcome::unless(WarningCode::INFO_PENDING.is_in(response), || {
            expect::wrong_header(response, H::Warning, format!("warning 149, as the user lacks allow-{right}"))
        })
    })
}
