//! The controlling function takes a private call (10.2.2.4.2).

use crate::judge::rules::controlling::checks::{alert_refused, not_barred, not_refused, user_in};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method, Status};
use crate::testbed::Right;

const CLAUSE: &str = "10.2.2.4.2";
const MULTIPLE_CHOICES: Status = Status(300);

fn is_to_alias(request: &McMessage) -> bool {
    request.is_for_private_call() && request.info().is_true(Param::CallToFunctionalAliasInd)
}

/// Steps 2, 3 and 7a, for a request that was sent on or accepted.
fn named_one_user(message: &McMessage, request: &McMessage, check: &mut impl FnMut(&'static str, Outcome)) {
    let list = request.list();
    check("2", not_refused(message, list.is_some(), "403 with warning 145, as the request has no resource list"));
    if request.is_for_private_call() {
        let is_single = list.is_none_or(|list| list.len() <= 1);
        check("3", not_refused(message, is_single, "403 with warning 145, as the request lists several users"));
        check("7a-c", not_refused(message, !is_to_alias(request), "300 or 403, as the call is to a functional alias"));
    }
}

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause(CLAUSE));
    let step = match request.list() {
        None => Some("2"),
        Some([_, _, ..]) if request.is_for_private_call() => Some("3"),
        Some(_) => is_to_alias(request).then_some("7a-b"),
    };
    step.into_iter().for_each(|step| expect::refusals(response, &[(step, 403, 145)], &mut check));
    if response.status() == Some(MULTIPLE_CHOICES) && is_to_alias(request) {
        let is_sip = response.uris(H::Contact).any(|uri| !uri.host().is_empty());
        check("7a-c-A", Outcome::unless(is_sip, || expect::wrong_header(response, H::Contact, "a SIP URI in Contact")));
        check("7a-c-B", expect::param(response, Param::RequestUri));
    }
    if !response.is_success() {
        return;
    }
    named_one_user(response, request, &mut check);
    check("10", expect::header(response, H::Contact));
    let [answer, warning] =
        if request.is_for_private_call() { ["on-200.2", "on-200.3"] } else { ["on-first-200.2", "on-first-200.4"] };
    check(answer, expect::answer(response, request));
    if request.is_for_private_call() {
        check("on-200.1-content", expect::tag(response, H::Contact, Tag::Focus));
    }
    let Some(user) = user_in(case, request, Param::CallingUserId) else { return };
    if request.is_for_private_call() {
        check("1b", not_barred(response, user));
    }
    if request.info().is_true(Param::EmergencyInd) {
        let may = user.may(Right::EmergencyPrivateCall);
        check("6a", not_refused(response, may, "403, as the user may not make emergency private calls"));
    }
    alert_refused(response, request, user, true).into_iter().for_each(|outcome| check(warning, outcome));
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    let (message, mut check) = (case.message, checks.clause(CLAUSE));
    if case.is_initial(Method::Invite)
        && cause.method() == Method::Invite
        && message.is_for_private_call()
        && cause.is_for_private_call()
    {
        // Once redirected, the caller asks again, and a capture may lack that second request.
        if !is_to_alias(cause) {
            named_one_user(message, cause, &mut check);
        }
    } else if case.answers_initial(Method::Invite).is_some_and(McMessage::is_for_private_call)
        && !message.is_success()
        && message.status() != Some(Status::RINGING)
        && cause.part(Body::Sdp).is_none()
    {
        check("other", expect::info_copied(message, cause, &[]));
    }
}
