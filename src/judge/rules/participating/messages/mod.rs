//! A change of selected group (9.2.4.3.1) and an alias binding (20.4.2.2.2) at the originating participating function.

pub mod alerts;

use super::checks::{self, SENT_ON};
use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::info::{BINDING_REQUEST, SELECTION_REQUEST, SELECTION_RESPONSE};
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::{Body, McMessage, Param, WarningCode};
use crate::sip::{H, Status};
use crate::testbed::{Right, Service};

/// The numbers that one of the two clauses gives to the steps that they share.
struct Procedure {
    clause: &'static str,
    service: Service,
    list: &'static str,
    identity: &'static str,
    tags: [(&'static str, Tag); 2],
    asserted_service: &'static str,
}

const SELECTION: Procedure = Procedure {
    clause: "9.2.4.3.1",
    service: Service::Group,
    list: "8",
    identity: "10",
    tags: [("11", Tag::McVideo), ("12", Tag::Icsi)],
    asserted_service: "13",
};

const BINDING: Procedure = Procedure {
    clause: "20.4.2.2.2",
    service: Service::FunctionalAlias,
    list: "10",
    identity: "11",
    tags: [("12", Tag::McVideo), ("13", Tag::Icsi)],
    asserted_service: "14",
};

fn procedure(message: &McMessage) -> Option<&'static Procedure> {
    match message.info().text(Param::RequestType).or(message.info().text(Param::ResponseType))? {
        SELECTION_REQUEST | SELECTION_RESPONSE => Some(&SELECTION),
        BINDING_REQUEST => Some(&BINDING),
        _ => None,
    }
}

fn is_binding(request: &McMessage) -> bool {
    request.info().text(Param::RequestType) == Some(BINDING_REQUEST)
}

/// The step of 20.4.2.2.2 that asks for the alias, and the element that holds it.
fn alias_element(request: &McMessage) -> (&'static str, Param) {
    match request.info().flag(Param::BindingInd) {
        Some(false) => ("4c", Param::UnbindingFaUri),
        _ => ("4b", Param::BindingFaUri),
    }
}

/// 20.4.2.2.2 step 4, for a request that was not refused.
fn deserved_no_refusal(
    case: &Case<'_>,
    request: &McMessage,
    actual: &str,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    let right = Right::FunctionalAliasBindingWithGroup;
    if let Some(outcome) = checks::has_right(case, request, right, WarningCode::NO_BINDING, actual) {
        check("4a", outcome);
    }
    let (step, alias) = alias_element(request);
    let is_whole = request.list().is_some() && request.info().has(alias);
    check(
        step,
        checks::unless(is_whole, WarningCode::NO_BINDING_TARGET, "the groups or the alias are missing", actual),
    );
}

pub fn alone(message: &McMessage, checks: &mut Checks) {
    let Some(procedure) = procedure(message) else { return };
    let mut check = checks.clause(procedure.clause);
    for (step, tag) in procedure.tags {
        let lacking =
            || expect::wrong_header(message, H::AcceptContact, format!("Accept-Contact with {tag};require;explicit"));
        check(step, Outcome::unless(tag.is_required_by(message), lacking));
    }
    check(procedure.asserted_service, expect::token(message, H::PAssertedService, ICSI));
}

pub fn onward(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let Some(procedure) = procedure(received) else { return };
    let (message, mut check) = (case.message, checks.clause(procedure.clause));
    if is_binding(received) {
        deserved_no_refusal(case, received, SENT_ON, &mut check);
        if message.info().has(Param::FunctionalAliasUri) {
            check("8", expect::param_copied(message, Param::FunctionalAliasUri, received, Param::FunctionalAliasUri));
        }
    }
    // A group that the test bed lacks may have another controlling function.
    let system = match received.info().uri(Param::RequestUri) {
        _ if is_binding(received) => super::system_of(case, received),
        Some(group) => case.bed.filter(|bed| bed.group(&group).is_some()).map(|bed| &bed.system),
        None => None,
    };
    if let Some(system) = system {
        check("6", expect::request_uri(message, system.controller(procedure.service)));
    }
    check("7", expect::info_copied(message, received, &[Param::CallingUserId, Param::FunctionalAliasUri]));
    check("9", super::names_caller(case, received));
    if received.list().is_some() {
        check(procedure.list, expect::body_copied(message, received, Body::List));
    }
    identity::passed_on(case, received).into_iter().for_each(|outcome| check(procedure.identity, outcome));
}

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let Some(procedure) = procedure(request) else { return };
    let (response, mut check) = (case.message, checks.clause(procedure.clause));
    if !is_binding(request) {
        return expect::refusals(response, &[("3a-ii", 403, 155)], &mut check);
    }
    expect::refusals(response, &[("3", 404, 141), ("4a", 403, 176), (alias_element(request).0, 403, 177)], &mut check);
    if let Some(actual) = checks::accepted_by(response) {
        deserved_no_refusal(case, request, actual, &mut check);
    }
}

pub fn passed_back(case: &Case<'_>, request: &McMessage, received: &McMessage, checks: &mut Checks) {
    if is_binding(request)
        && case.message.status() == Some(Status::OK)
        && let Some(outcome) = identity::passed_on(case, received)
    {
        checks.clause(BINDING.clause)("on-2xx.1a", outcome);
    }
}
