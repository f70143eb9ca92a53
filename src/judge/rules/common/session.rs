//! What every call must get right, whichever clause it is made under: its offers and answers, its end, and that a
//! function adds no privilege on the way.

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{McMessage, Param, Priority, SessionType};
use crate::sip::{H, Method, Status};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let message = case.message;
    if case.sender.is_some() && message.is_initial() && matches!(message.method(), Method::Invite | Method::Subscribe) {
        checks.clause("RFC3261/12")("contact", expect::header(message, H::Contact));
    }
    let (Some(status), Some(request), Some(_)) = (case.message.status(), case.request, case.sender) else { return };
    match request.method() {
        // A function that passes on its neighbour's response has no answer of its own to give.
        _ if case.cause.is_some_and(|cause| status.is_failure() || cause.sdp().is_none()) => {}
        Method::Bye | Method::Cancel if status.is_final() => {
            // The others may be a proxy's, or only say "not now".
            let is_refusal = !status.is_success()
                && !status.is_challenge()
                && !matches!(status.0, 400 | 408 | 477..=483 | 491 | 500 | 502..=599);
            let step = if request.method() == Method::Bye { "bye" } else { "cancel" };
            let refused = || Outcome::broken("200, or 481", case.message.label(), Some(0));
            checks.clause("RFC3261/15")(step, Outcome::unless(!is_refusal, refused));
        }
        Method::Invite | Method::Update if status == Status::OK && request.sdp().is_some() => {
            checks.clause("RFC3264/6")("answer", expect::answer(case.message, request));
        }
        _ => {}
    }
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    let (message, mut check) = (case.message, checks.clause("6"));
    if !message.is_request() || message.method() != Method::Invite {
        return;
    }
    let came_with = |has: &dyn Fn(&McMessage) -> bool| {
        has(cause)
            || cause.method() == Method::Refer && Referral::of(cause).requests().iter().any(|one| has(&one.request))
    };
    let is_forced = |request: &McMessage| request.lists(H::PrivAnswerMode, "Auto");
    let is_private = matches!(message.info().session_type(), Some(SessionType::Private | SessionType::FirstToAnswer));
    if is_private && message.is_initial() && is_forced(message) {
        let unasked =
            || expect::wrong_header(message, H::PrivAnswerMode, "no forced answer, as the caller asked for none");
        check("forced-answer", Outcome::unless(came_with(&is_forced), unasked));
    }
    let indicators = [Param::EmergencyInd, Param::ImminentPerilInd, Param::AlertInd].into_iter();
    for indicator in indicators.filter(|&param| case.is_from(Role::Participating) && message.info().is_true(param)) {
        let gained = || expect::wrong_param(message, indicator, format!("no true {indicator}, as none came"));
        check("priority", Outcome::unless(came_with(&|request| request.info().is_true(indicator)), gained));
    }
    let Some(bed) = case.bed.filter(|_| case.is_from(Role::Participating) && message.has(H::ResourcePriority)) else {
        return;
    };
    for (level, indicator) in
        [(Priority::Emergency, Param::EmergencyInd), (Priority::ImminentPeril, Param::ImminentPerilInd)]
    {
        let value = bed.system.priority(level);
        if value.is_in(message) && value != bed.system.priority(Priority::Normal) {
            let is_earned = came_with(&|request| value.is_in(request) || request.info().is_true(indicator));
            let gained =
                || expect::wrong_header(message, H::ResourcePriority, format!("no {level} priority, as none came"));
            check("priority", Outcome::unless(is_earned, gained));
        }
    }
}
