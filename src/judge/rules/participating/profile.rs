//! Private calls (10.2.2.3.1.1) that the caller's profile forbids and a function let through.

use crate::catalogue::Role;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{McMessage, Param, SessionType, WarningCode};
use crate::sip::{H, Method};
use crate::testbed::Right;

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let is_accepted = case.message.is_success() && case.is_to_client_from_network();
    if let Some(request) = case.request.filter(|request| is_accepted && request.is_initial()) {
        private_call(case, request, case.message.label(), checks);
    }
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    if case.is_from(Role::Participating) && case.receiver == Some(Role::Controlling) && case.is_initial(Method::Invite)
    {
        private_call(case, cause, "the request was sent on", checks);
    }
}

fn private_call(case: &Case<'_>, request: &McMessage, actual: &str, checks: &mut Checks) {
    let Some(bed) = case.bed.filter(|_| request.method() == Method::Invite) else { return };
    let Some(user) = case.user_of(request).filter(|_| request.info().session_type() == Some(SessionType::Private))
    else {
        return;
    };
    let may_ask = |header, mode, right| !request.lists(header, mode) || user.may(right);
    let is_unrestricted = user.private_call_list.is_empty()
        || user.may(Right::PrivateCallToAnyUser)
        || request.info().is_true(Param::CallToFunctionalAliasInd);
    let may_call =
        is_unrestricted || request.only_entry().is_none_or(|called| bed.lists(&user.private_call_list, called));
    let (automatic, manual) = (Right::AutomaticCommencement, Right::ManualCommencement);
    let may_force = may_ask(H::PrivAnswerMode, "Auto", Right::ForceAutoAnswer);
    let steps = [
        ("4", user.bound, Some(WarningCode::UNKNOWN_USER), "the caller has no binding"),
        (
            "10",
            user.may(Right::PrivateCall),
            Some(WarningCode::NO_PRIVATE_CALLS),
            "the user may not make private calls",
        ),
        (
            "11a",
            may_ask(H::AnswerMode, "Auto", automatic),
            Some(WarningCode::NO_AUTOMATIC),
            "the user may not ask for automatic commencement",
        ),
        (
            "11b",
            may_ask(H::AnswerMode, "Manual", manual),
            Some(WarningCode::NO_MANUAL),
            "the user may not ask for manual commencement",
        ),
        ("11c", may_call, Some(WarningCode::NOT_THIS_USER), "the called user is not on the caller's list"),
        ("16b", may_force, Some(WarningCode::NO_FORCED_ANSWER), "the user may not force an answer"),
    ];
    expect::admitted(&steps, actual, checks.clause("10.2.2.3.1.1"));
}
