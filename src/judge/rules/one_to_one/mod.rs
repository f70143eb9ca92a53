//! What the controlling function does between two users, and how a private call is routed.

mod alias_binding;
mod ambient_viewing;
mod emergency;
mod private_call;
mod routing;
mod selection;
#[cfg(test)]
mod tests;
mod video_push;

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Param, SessionType, Signal, WarningCode};
use crate::sip::{H, Method, Status};
use crate::testbed::{Right, User};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    if !case.is_from(Role::Controlling) {
        return;
    }
    if case.is_initial(Method::Message) {
        return selection::onward(case, checks);
    }
    let Some(request) = case.request.filter(|_| case.message.status().is_some_and(Status::is_final)) else { return };
    match (request.method(), request.is_initial()) {
        (Method::Invite, true) => match request.info().session_type() {
            Some(SessionType::Private | SessionType::FirstToAnswer) => private_call::response(case, request, checks),
            Some(SessionType::AmbientViewing) => ambient_viewing::response(case, request, checks),
            Some(SessionType::PushToUser) => video_push::response(case, request, checks),
            _ => {}
        },
        (Method::Invite, false) => emergency::response(case, request, checks),
        (Method::Message, true) => {
            selection::response(case, request, checks);
            alias_binding::response(case, request, checks);
        }
        _ => {}
    }
}

pub fn relayed(case: &Case<'_>, cause: &Signal, checks: &mut Checks) {
    routing::relayed(case, cause, checks);
    if case.is_from(Role::Controlling) {
        private_call::relayed(case, cause, checks);
        selection::relayed(case, cause, checks);
    }
}

fn is_success(response: &Signal) -> bool {
    response.status().is_some_and(Status::is_success)
}

fn is_private(invite: &Signal) -> bool {
    invite.info().session_type() == Some(SessionType::Private)
}

/// The profile of the user whom an element of the request names, if the test bed has it.
fn user_in<'a>(case: &Case<'a>, request: &Signal, param: Param) -> Option<&'a User> {
    case.bed?.user(&request.info().uri(param)?)
}

/// For a message that shows that a request was not refused: `is_sound` says that it need not have been.
fn not_refused(message: &Signal, is_sound: bool, refusal: &str) -> Outcome {
    Outcome::unless(is_sound, || {
        let actual = if message.is_request() { "the request was sent on" } else { message.label() };
        Outcome::broken(refusal, actual, Some(0))
    })
}

fn not_barred(response: &Signal, user: &User) -> Outcome {
    not_refused(response, !user.barred, "403, as local policy refuses the user")
}

fn asked_for_mcvideo(message: &Signal, request: &Signal) -> Outcome {
    let has_icsi = Tag::Icsi.is_in(request, H::AcceptContact);
    not_refused(message, has_icsi, "403, as the request's Accept-Contact lacks the MCVideo ICSI")
}

fn is_ok(response: &Signal) -> Outcome {
    not_refused(response, response.status() == Some(Status::OK), "200")
}

/// Warning 149, if the request set `<alert-ind>` to `alert` and the user has no right to.
fn alert_refused(response: &Signal, request: &Signal, user: &User, alert: bool) -> Option<Outcome> {
    let right = if alert { Right::ActivateEmergencyAlert } else { Right::CancelEmergencyAlert };
    (request.info().flag(Param::AlertInd) == Some(alert) && !user.may(right)).then(|| {
        Outcome::unless(WarningCode::INFO_PENDING.is_in(response), || {
            expect::wrong_header(response, H::Warning, format!("warning 149, as the user lacks allow-{right}"))
        })
    })
}
