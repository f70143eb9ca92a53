//! The location configurations (18.2.2) and requests (18.2.3) that a participating function sends, and its refusals.

use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::location::{self, Content};
use crate::mcvideo::tags::{self, Tag};
use crate::mcvideo::xml::Tree;
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::H;

fn content(message: &McMessage) -> Option<Content> {
    location::stands_alone(message).then(|| Content::of(message))?
}

pub fn to_client(case: &Case<'_>, checks: &mut Checks) {
    let message = case.message;
    let wrong = |expected: &str, actual: &str| {
        Outcome::broken(expected, actual, message.part(Body::Location).map(|part| part.offset))
    };
    let (clause, step, identified) = match content(message) {
        Some(Content::Request(id)) => {
            ("18.2.3", "id", Outcome::unless(!id.is_empty(), || wrong("a <Request> with a RequestId", "none")))
        }
        Some(Content::Configuration(set)) => {
            let mut triggers = set.normal.triggers.iter().chain(&set.emergency.triggers);
            let fault =
                triggers.any(|trigger| trigger.id.is_empty()).then_some("none").or_else(|| repeated_id(message));
            (
                "18.2.2",
                "trigger-id",
                fault.map_or(Outcome::Holds, |fault| wrong("a TriggerId of its own for each trigger", fault)),
            )
        }
        Some(Content::Report(_)) | None => return,
    };
    let mut check = checks.clause(clause);
    check(step, identified);
    check("tag", expect::required_tag(message, Tag::Icsi));
    check("user", expect::param(message, Param::RequestUri));
    // A SIP core may take these out on the way to the client.
    if !expect::has_passed_a_proxy(message) {
        check("service", expect::token(message, H::PAssertedService, tags::ICSI));
        let is_own =
            message.uris(H::PAssertedIdentity).any(|id| case.bed.is_none_or(|bed| bed.system.is_participating(&id)));
        let other = || expect::wrong_header(message, H::PAssertedIdentity, "the participating function's identity");
        check("identity", Outcome::unless(is_own, other));
    }
}

fn repeated_id(configuration: &McMessage) -> Option<&'static str> {
    let (root, mut seen) = (configuration.xml(Body::Location)?, std::collections::HashSet::new());
    let criteria = root.descendants().filter(|element| element.name == "TriggeringCriteria");
    let is_repeated =
        criteria.flat_map(|c| c.descendants()).filter_map(|e| e.attribute("TriggerId")).any(|id| !seen.insert(id));
    is_repeated.then_some("one for two triggers")
}

pub fn response(response: &McMessage, request: &McMessage, checks: &mut Checks) {
    let (clause, code) = match content(request) {
        Some(Content::Configuration(_)) => ("18.2.2", 193),
        Some(Content::Request(_)) => ("18.2.3", 192),
        Some(Content::Report(_)) | None => return,
    };
    expect::refusals(response, &[("list", 403, 191), ("right-warning", 403, code)], &mut checks.clause(clause));
}
