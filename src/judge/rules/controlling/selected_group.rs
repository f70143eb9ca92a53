//! The controlling function passes on a change of selected group (9.2.4.4).

use super::checks::{asked_for_mcvideo, is_ok, not_refused};
use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::info::{SELECTION_REQUEST, SELECTION_RESPONSE};
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::{McMessage, Param};
use crate::sip::{H, Method};

const CLAUSE: &str = "9.2.4.4";

/// Whether a MESSAGE asks for a change (`true`) or reports on one (`false`).
fn asks_for_change(message: &McMessage) -> Option<bool> {
    match (message.info().text(Param::RequestType), message.info().text(Param::ResponseType)) {
        (Some(SELECTION_REQUEST), _) => Some(true),
        (_, Some(SELECTION_RESPONSE)) => Some(false),
        _ => None,
    }
}

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause(CLAUSE));
    if asks_for_change(request).is_none() {
        return;
    }
    expect::refusals(response, &[("2A", 403, 167), ("3a-ii", 403, 120)], &mut check);
    if response.is_success() {
        check("2", asked_for_mcvideo(response, request));
        check("on-2xx", is_ok(response));
        if let Some(group) = case.bed.and_then(|bed| bed.group(&request.info().uri(Param::RequestUri)?)) {
            let refusal = "403 with warning 167, as the group is for preconfigured use only";
            check("2A", not_refused(response, !group.preconfigured_use_only, refusal));
        }
    }
}

pub fn onward(case: &Case<'_>, checks: &mut Checks) {
    let (message, mut check) = (case.message, checks.clause(CLAUSE));
    if asks_for_change(message).is_none() {
        return;
    }
    for (step, tag) in [("5", Tag::McVideo), ("6", Tag::Icsi)] {
        let lacking =
            || expect::wrong_header(message, H::AcceptContact, format!("Accept-Contact with {tag};require;explicit"));
        check(step, Outcome::unless(tag.is_required_by(message), lacking));
    }
    check("7a", expect::param(message, Param::CallingGroupId));
    check("7b", expect::param(message, Param::RequestUri));
    check("10", expect::token(message, H::PAssertedService, ICSI));
}

pub fn relayed(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let (message, mut check) = (case.message, checks.clause(CLAUSE));
    // A MESSAGE about something else has another cause.
    if !case.is_initial(Method::Message)
        || asks_for_change(received).is_none_or(|asks| asks_for_change(message) != Some(asks))
    {
        return;
    }
    check("2", asked_for_mcvideo(message, received));
    let rewritten = [Param::RequestUri, Param::CallingGroupId, Param::AffiliationRequired];
    check("7", expect::info_copied(message, received, &rewritten));
    expect::unknown_info_copied(message, received).into_iter().for_each(|outcome| check("7-unknown", outcome));
    if message.info().has(Param::CallingGroupId) {
        check("7a", expect::param_copied(message, Param::CallingGroupId, received, Param::RequestUri));
    }
    if let Some(target) = received.only_entry().filter(|_| message.info().has(Param::RequestUri)) {
        check("7b", expect::param_is(message, Param::RequestUri, target.without_headers().as_str()));
    }
    identity::passed_on(case, received).into_iter().for_each(|outcome| check("11", outcome));
}
