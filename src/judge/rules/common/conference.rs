//! The conference event package at each hop (9.2.3).

use super::presence::requests::interval;
use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::conference::{self, NS, PACKAGE};
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::xml::{Element, Tree};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method, Status};

/// RFC 4575 5.7.3.
const STATUSES: [&str; 9] = [
    "connected",
    "disconnected",
    "on-hold",
    "muted-via-focus",
    "pending",
    "alerting",
    "dialing-in",
    "dialing-out",
    "disconnecting",
];

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let (message, request) = (case.message, case.request.unwrap_or(case.message));
    if !matches!(message.method(), Method::Subscribe | Method::Notify) || !request.lists(H::Event, PACKAGE) {
        return;
    }
    let is_new = request.method() == Method::Subscribe && request.is_initial();
    match (case.sender, message.is_request()) {
        (Some(Role::Client), true) if is_new => from_client(message, checks),
        (Some(Role::Participating), true) if is_new => {
            checks.clause("9.2.3.3")("caller", expect::param(message, Param::CallingUserId))
        }
        (Some(Role::Controlling | Role::Server), false) if is_new => response(case, request, checks),
        (Some(Role::Controlling), true) if message.method() == Method::Notify => notification(message, true, checks),
        (Some(Role::Server), true) if message.method() == Method::Notify => notification(message, false, checks),
        _ => {}
    }
}

fn from_client(subscribe: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("9.2.3.2");
    check("service", expect::preferred_service(subscribe));
    check("icsi", expect::required_tag(subscribe, Tag::Icsi));
    check("accept", expect::token(subscribe, H::Accept, Body::Conference.media_types()[0]));
    check("group", expect::param(subscribe, Param::RequestUri));
    check("expires", interval(subscribe));
}

fn response(case: &Case<'_>, subscribe: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause("9.2.3.4"));
    expect::refusals(response, &[("broadcast", 480, 105), ("hidden-status", 403, 138)], &mut check);
    if !response.status().is_some_and(Status::is_success) {
        return;
    }
    check("expires", expect::header(response, H::Expires));
    if let Some(group) = case.bed.zip(subscribe.info().uri(Param::RequestUri)).and_then(|(bed, id)| bed.group(&id)) {
        let refusal =
            || Outcome::broken("a refusal, as the group allows no such subscription", response.label(), Some(0));
        check("hidden", Outcome::unless(!group.hides_participants, refusal));
    }
}

/// `is_first_hop` says that no participating function has had a hand in its headers.
fn notification(notify: &McMessage, is_first_hop: bool, checks: &mut Checks) {
    let Some((part, root)) = notify.part(Body::Conference).zip(notify.xml(Body::Conference)) else { return };
    let mut check = checks.clause("9.2.3.4");
    if is_first_hop {
        let is_asserted = notify.lists(H::PAssertedService, ICSI);
        check("service", Outcome::unless(is_asserted, || expect::token(notify, H::PPreferredService, ICSI)));
    }
    check("info", expect::param(notify, Param::CallingGroupId).and(expect::param(notify, Param::RequestUri)));
    if let Some(entity) = root.attribute("entity").filter(|_| notify.info().has(Param::CallingGroupId)) {
        check("entity", expect::param_is(notify, Param::CallingGroupId, entity));
    }
    // A partial document need not repeat what the subscriber knows.
    for user in conference::users(&root).filter(|user| matches!(user.attribute("state"), None | Some("full"))) {
        let lacking =
            || Outcome::broken("an <endpoint> with an entity and a <status>", "none", Some(part.offset + user.offset));
        check("endpoint", Outcome::unless(user.children.iter().any(is_whole_endpoint), lacking));
    }
}

fn is_whole_endpoint(element: &Element) -> bool {
    (element.is(&NS, "endpoint") && element.attribute("entity").is_some())
        && element.child(&NS, "status").is_some_and(|status| STATUSES.contains(&status.value()))
}
