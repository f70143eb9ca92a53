//! What the participating function does with a client's requests.

mod authorisation;
mod calls;
mod checks;
mod location;
mod messages;
mod pre_established;
mod presence;
mod profile;
#[cfg(test)]
mod tests;

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::fingerprint::session_type;
use crate::mcvideo::{McMessage, Param, SessionType};
use crate::sip::{Method, Status};
use crate::testbed::System;

/// Whether the originating side sends the message on to a controlling function.
fn is_onward(case: &Case<'_>) -> bool {
    case.is_from(Role::Participating) && case.receiver == Some(Role::Controlling) && case.message.is_request()
}

/// The client's request outside a dialog that the message answers.
fn answered<'a>(case: &Case<'a>) -> Option<&'a McMessage> {
    case.request.filter(|request| case.is_to_client_from_network() && request.is_initial())
}

/// The message names the sender of `received` as the calling user.
fn names_caller(case: &Case<'_>, received: &McMessage) -> Outcome {
    match case.user_of(received) {
        Some(user) => expect::param_is(case.message, Param::CallingUserId, user.id.as_str()),
        None => expect::param(case.message, Param::CallingUserId),
    }
}

/// The controlling function depends on the caller, so the test bed's are those of its own users only.
fn system_of<'a>(case: &Case<'a>, received: &McMessage) -> Option<&'a System> {
    case.user_of(received).and(case.bed).map(|bed| &bed.system)
}

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let message = case.message;
    if is_onward(case) && case.is_initial(Method::Invite) && message.info().has(Param::SessionType) {
        // One that is made from a REFER falls under other clauses.
        if case.cause.is_none_or(|cause| cause.method() != Method::Refer) {
            calls::invite::alone(message, checks);
            if message.info().session_type() == Some(SessionType::AmbientViewing) {
                calls::ambient_viewing::alone(message, checks);
            }
        }
    } else if is_onward(case) && case.is_initial(Method::Message) {
        messages::alone(message, checks);
    } else if is_onward(case) && message.is_initial() {
        presence::onward(case, checks);
    } else if case.is_to_client_from_network() && message.is_group_invite() {
        calls::group_call::invitation(case, checks);
    } else if case.is_to_client_from_network() && case.is_initial(Method::Message) {
        location::to_client(case, checks);
    }
    profile::alone(case, checks);
    calls::terminating::alone(case, checks);
    // A refusal that came from further on is not this function's choice.
    let is_relayed = case.cause.is_some_and(|cause| cause.status().is_some_and(Status::is_failure));
    let Some(request) = answered(case).filter(|_| !is_relayed) else { return };
    match (request.method(), session_type(request)) {
        (Method::Invite, Some(SessionType::Private)) => calls::private_call::response(case, request, checks),
        (Method::Invite, Some(SessionType::AmbientViewing)) => calls::ambient_viewing::response(case, request, checks),
        (Method::Refer, Some(SessionType::Private)) => pre_established::refer::private_response(case, request, checks),
        (Method::Refer, Some(SessionType::AmbientViewing)) => {
            pre_established::ambient_viewing::response(case, request, checks)
        }
        (Method::Refer, Some(SessionType::Adhoc)) => pre_established::adhoc::response(case, request, checks),
        (Method::Invite, Some(SessionType::Chat | SessionType::Prearranged)) => {
            calls::group_call::response(case, request, checks)
        }
        (Method::Message, _) => {
            messages::response(case, request, checks);
            location::response(message, request, checks);
        }
        (Method::Publish, _) => {
            authorisation::response(case, request, checks);
            presence::response(case, request, checks);
        }
        (Method::Subscribe, _) => presence::response(case, request, checks),
        _ => {}
    }
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    let message = case.message;
    if is_onward(case) && case.is_re_invite() {
        if cause.method() == Method::Invite && !cause.is_initial() {
            calls::invite::re_invite(message, cause, checks);
        }
    } else if is_onward(case) && message.is_initial() {
        if (message.method(), cause.method()) == (Method::Invite, Method::Invite) {
            calls::invite::asserted(case, cause, checks);
            calls::invite::relayed(message, cause, checks);
        }
        match (cause.method(), session_type(cause)) {
            (Method::Invite, Some(SessionType::Private)) => calls::private_call::onward(case, cause, checks),
            (Method::Invite, Some(SessionType::AmbientViewing)) => calls::ambient_viewing::onward(case, cause, checks),
            (Method::Refer, Some(SessionType::Private)) => pre_established::refer::private_onward(case, cause, checks),
            (Method::Refer, Some(SessionType::AmbientViewing)) => {
                pre_established::ambient_viewing::onward(case, cause, checks)
            }
            (Method::Refer, Some(SessionType::Adhoc)) => pre_established::adhoc::onward(case, cause, checks),
            (Method::Message, _) => {
                messages::onward(case, cause, checks);
                messages::alerts::onward(case, cause, checks);
            }
            (Method::Invite, Some(SessionType::Chat | SessionType::Prearranged)) => {
                calls::group_call::onward(case, cause, checks)
            }
            _ => {}
        }
    } else if case.is_from(Role::Participating)
        && case.receiver == Some(Role::Client)
        && case.is_initial(Method::Message)
    {
        messages::alerts::to_client(case, cause, checks);
    }
    profile::relayed(case, cause, checks);
    calls::terminating::relayed(case, cause, checks);
    calls::release::relayed(case, cause, checks);
    let Some(request) = answered(case).filter(|_| case.is_from(Role::Participating)) else { return };
    match (request.method(), session_type(request)) {
        (Method::Invite, Some(SessionType::Private)) => calls::private_call::passed_back(case, cause, checks),
        (Method::Refer, Some(SessionType::Adhoc)) => pre_established::adhoc::passed_back(message, cause, checks),
        (Method::Invite, Some(SessionType::Chat | SessionType::Prearranged)) => {
            calls::group_call::passed_back(case, request, cause, checks)
        }
        (Method::Message, _) => messages::passed_back(case, request, cause, checks),
        _ => {}
    }
}
