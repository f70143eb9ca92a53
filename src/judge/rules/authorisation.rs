//! Private calls (10.2.2.3.1.1) and alerts (11.2.3.1) that the test bed forbids and a function let through.

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome};
use crate::mcvideo::{Param, SessionType, Signal, WarningCode};
use crate::sip::{H, Method, Status};
use crate::testbed::{GroupRight, Right};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let is_accepted = case.message.status().is_some_and(Status::is_success);
    match case.request.filter(|request| is_accepted && request.is_initial()) {
        Some(request) if case.is_to_client_from_network() => private_call(case, request, case.message.label(), checks),
        Some(request) if case.is_from(Role::Controlling) => alert(case, request, checks),
        _ => {}
    }
}

pub fn relayed(case: &Case<'_>, cause: &Signal, checks: &mut Checks) {
    if case.is_from(Role::Participating) && case.receiver == Some(Role::Controlling) && case.is_initial(Method::Invite)
    {
        private_call(case, cause, "the request was sent on", checks);
    }
}

/// Reports on each step (with whether the request passes it, its warning and its reason) up to the first that refuses.
fn admitted(
    steps: &[(&'static str, bool, Option<WarningCode>, &str)],
    actual: &str,
    mut check: impl FnMut(&'static str, Outcome),
) {
    for &(step, is_passed, code, reason) in steps {
        if !is_passed {
            let refusal = code.map_or("403".into(), |code| format!("{} with warning {code}", code.status()));
            return check(step, Outcome::broken(format!("{refusal}, as {reason}"), actual, Some(0)));
        }
        check(step, Outcome::Holds);
    }
}

fn private_call(case: &Case<'_>, request: &Signal, actual: &str, checks: &mut Checks) {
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
    admitted(&steps, actual, checks.clause("10.2.2.3.1.1"));
}

fn alert(case: &Case<'_>, request: &Signal, checks: &mut Checks) {
    let info = request.info();
    let Some(bed) = case.bed.filter(|_| request.method() == Method::Message && info.is_true(Param::AlertInd)) else {
        return;
    };
    let user = info.uri(Param::CallingUserId).and_then(|id| bed.user(&id));
    let Some((user, group)) = user.zip(info.uri(Param::RequestUri).and_then(|id| bed.group(&id))) else { return };
    let may_alert = user.may(Right::ActivateEmergencyAlert) && group.allows(GroupRight::EmergencyAlert);
    let steps = [
        (
            "2A",
            !group.preconfigured_use_only,
            Some(WarningCode::PRECONFIGURED_ALERT),
            "the group is for preconfigured use only",
        ),
        ("4a", may_alert, None, "the user's profile or the group allows no alert"),
        (
            "4b-i-II",
            group.members.contains(&user.name),
            Some(WarningCode::NOT_AFFILIATED),
            "the user is not a member of the group",
        ),
    ];
    admitted(&steps, case.message.label(), checks.clause("11.2.3.1"));
}
