//! An on-demand private call at the originating participating function (10.2.2.3.1.1).

use crate::judge::rules::participating::{checks, names_caller};
use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Status};
use crate::testbed::Service;

const CLAUSE: &str = "10.2.2.3.1.1";

const REFUSALS: [(&str, u16, u16); 8] = [
    ("4", 404, 141),
    ("7", 404, 142),
    ("10", 403, 107),
    ("11a", 403, 125),
    ("11b", 403, 126),
    ("11c", 403, 144),
    ("11A", 403, 171),
    ("16b", 403, 143),
];

/// Steps 8, 9 and 12, for a request that was not refused.
fn deserved_no_refusal(request: &McMessage, actual: &str, check: &mut impl FnMut(&'static str, Outcome)) {
    check("8", checks::has_list(request, actual));
    check("9", checks::lists_one_at_most(request, actual));
    check("12", checks::offers_video(request, actual));
}

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let response = case.message;
    if response.status() == Some(Status::OK) {
        identity::own_in_release_19(case, "answer-identity", checks);
    }
    let mut check = checks.clause(CLAUSE);
    expect::refusals(response, &REFUSALS, &mut check);
    expect::refusals(response, &[(if request.list().is_some() { "9" } else { "8" }, 403, 145)], &mut check);
    if response.status().is_some_and(Status::is_success) {
        deserved_no_refusal(request, response.label(), &mut check);
        check("on-200.2", expect::answer(response, request));
        check("on-200.5", expect::header(response, H::Contact));
    }
}

pub fn onward(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let (invite, mut check) = (case.message, checks.clause(CLAUSE));
    deserved_no_refusal(received, "the INVITE was sent on", &mut check);
    if let Some(bed) = case.bed {
        check("14", expect::request_uri(invite, bed.system.controller(Service::PrivateCall)));
    }
    check("15", names_caller(case, received));
    if received.lists(H::PrivAnswerMode, "Manual") {
        check("16a", expect::no_header(invite, H::PrivAnswerMode));
    }
    if received.lists(H::PrivAnswerMode, "Auto") {
        check("16c", expect::token(invite, H::PrivAnswerMode, "Auto"));
    } else if received.has(H::AnswerMode) {
        check("16d", expect::header_copied(invite, received, H::AnswerMode));
    }
    check("17", expect::offer_based_on(invite, received));
    if invite.info().has(Param::FunctionalAliasUri) {
        check("17a", expect::param_copied(invite, Param::FunctionalAliasUri, received, Param::FunctionalAliasUri));
    }
    if received.has(H::ResourcePriority) {
        check("18", expect::header_copied(invite, received, H::ResourcePriority));
    }
}

pub fn passed_back(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause(CLAUSE));
    let mut copied = |asserted, warning| {
        if received.has(H::PAssertedIdentity) {
            check(asserted, identity::all_passed_on(case, received));
        }
        if received.has(H::Warning) {
            check(warning, expect::header_copied(response, received, H::Warning));
        }
    };
    match response.status() {
        Some(Status::RINGING) => copied("on-180.2", "on-180.3"),
        Some(Status::OK) => copied("on-200.4", "on-200.3"),
        _ if received.part(Body::Sdp).is_none() => {
            let others =
                [Body::List, Body::Location].into_iter().map(|body| expect::body_copied(response, received, body));
            check("other", expect::info_copied(response, received, &[]).and(others.collect()));
        }
        _ => {}
    }
}
