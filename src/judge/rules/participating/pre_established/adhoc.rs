//! An ad hoc group call over a pre-established session, at the originating participating function (22.3.2.2.1).

use super::refer;
use crate::judge::rules::participating::{checks, system_of};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::refer::{Referral, Referred};
use crate::mcvideo::xml::{Ns, Tree};
use crate::mcvideo::{Body, McMessage, Param, WarningCode, media};
use crate::sip::{H, Status};
use crate::testbed::{Right, Service};

const CLAUSE: &str = "22.3.2.2.1";

/// Warning 185 is left out: a controlling function sends it too, and its refusals are passed back as they are.
const REFUSALS: [(&str, u16, u16); 4] = [("3", 404, 141), ("4", 403, 184), ("5", 486, 103), ("7", 404, 142)];

pub fn response(case: &Case<'_>, refer: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause(CLAUSE));
    expect::refusals(response, &REFUSALS, &mut check);
    let Some(actual) = checks::accepted_by(response) else { return };
    if let Some(outcome) = checks::has_right(case, refer, Right::AdhocGroupCall, WarningCode::NO_ADHOC, actual) {
        check("8", outcome);
    }
    refer::spares_subscription(response, refer).into_iter().for_each(|outcome| check("9", outcome));
    check("10", refer::is_ok(response));
}

pub fn onward(case: &Case<'_>, refer: &McMessage, checks: &mut Checks) {
    let (invite, referral, mut check) = (case.message, Referral::of(refer), checks.clause(CLAUSE));
    let Some(Referred { target, request: inner }) = referral.requests().first() else { return };
    check("12", refer::invite_is_the_call(case, refer, inner));
    check("12-form", refer::invite_is_in_form(case, refer, inner, &[Param::RequestUri]));
    if let (Referral::List(_), Some(group)) = (&referral, target)
        && inner.info().is_true(Param::AdhocAlertGroupInd)
    {
        let no_list = invite
            .part(Body::List)
            .map_or(Outcome::Holds, |list| Outcome::broken("no resource list", "a resource list", Some(list.offset)));
        check("12a", expect::param_is(invite, Param::RequestUri, group.as_str()).and(no_list));
    }
    // A call that is rejoined is addressed by its session identity (22.3.4.2.1).
    if let Some(system) = system_of(case, refer).filter(|_| !matches!(referral, Referral::Session(_))) {
        check("13", expect::request_uri(invite, system.controller(Service::AdhocCall)));
    }
    for (step, name) in [("14a", H::AnswerMode), ("14b", H::PrivAnswerMode)] {
        if inner.has(name) || refer.has(name) {
            check(step, expect::no_header(invite, name));
        }
    }
    if refer.has(H::ResourcePriority) {
        check("15", expect::header_copied(invite, refer, H::ResourcePriority));
    }
    let has_report = |holder: &&McMessage| {
        holder.xml(Body::Location).is_some_and(|root| root.child(&Ns::LOCATION, "Report").is_some())
    };
    if inner.sdp().is_some_and(media::has_implicit_request)
        && let Some(holder) = [inner, refer].into_iter().find(has_report)
    {
        check("16", expect::body_copied(invite, holder, Body::Location));
    }
}

pub fn passed_back(response: &McMessage, received: &McMessage, checks: &mut Checks) {
    if response.status() == Some(Status::OK) && received.part(Body::Info).is_some() {
        checks.clause(CLAUSE)("on-200.2", expect::info_copied(response, received, &[]));
    }
}
