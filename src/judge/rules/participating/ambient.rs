//! Ambient viewing at the originating participating function: on demand (15.3.1.1) and by REFER (15.3.1.4).

use super::admission::{self, SENT_ON};
use super::referred;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::tags::AMBIENT_RELEASE;
use crate::mcvideo::{Signal, WarningCode};
use crate::sip::H;
use crate::testbed::{Right, Service};

const ON_DEMAND: &str = "15.3.1.1";
const BY_REFER: &str = "15.3.1.4";

/// Reports under the step for remote or for local initiation, if the sender's profile is known.
fn may_view(
    case: &Case<'_>,
    [request, inner]: [&Signal; 2],
    [remote, local]: [&'static str; 2],
    actual: &str,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    let (step, right) = match inner.info().viewing_type() {
        Some(ViewingType::RemoteInit) => (remote, Right::RequestRemoteInitiatedAmbientViewing),
        Some(ViewingType::LocalInit) => (local, Right::RequestLocallyInitiatedAmbientViewing),
        None => return,
    };
    if let Some(outcome) = admission::has_right(case, request, right, WarningCode::NO_AMBIENT_VIEWING, actual) {
        check(step, outcome);
    }
}

fn deserved_no_refusal(case: &Case<'_>, invite: &Signal, actual: &str, check: &mut impl FnMut(&'static str, Outcome)) {
    may_view(case, [invite, invite], ["4a", "4b"], actual, check);
    check("6", admission::has_list(invite, actual).and(admission::lists_one_at_most(invite, actual)));
    admission::may_call(case, [invite, invite], ["7", "8"], actual, check);
    check("9", admission::offers_video(invite, actual));
}

/// The answer is forced whatever the client asked, so the cause need not have been seen.
pub fn alone(invite: &Signal, checks: &mut Checks) {
    checks.clause(ON_DEMAND)("13", expect::token(invite, H::PrivAnswerMode, "Auto"));
}

pub fn response(case: &Case<'_>, invite: &Signal, checks: &mut Checks) {
    let mut check = checks.clause(ON_DEMAND);
    let viewing = if invite.info().viewing_type() == Some(ViewingType::LocalInit) { "4b" } else { "4a" };
    let refusals =
        [("3", 404, 141), (viewing, 403, 154), ("5", 404, 142), ("6", 403, 145), ("7", 403, 107), ("8", 403, 144)];
    expect::refusals(case.message, &refusals, &mut check);
    if let Some(actual) = admission::accepted_by(case.message) {
        deserved_no_refusal(case, invite, actual, &mut check);
    }
}

pub fn onward(case: &Case<'_>, received: &Signal, checks: &mut Checks) {
    let (invite, mut check) = (case.message, checks.clause(ON_DEMAND));
    deserved_no_refusal(case, received, SENT_ON, &mut check);
    // Step 5 finds the ambient viewing service, but step 11 names the private call service.
    if let Some(system) = super::system_of(case, received) {
        let is_private = invite.request_uri().as_ref() == Some(system.controller(Service::PrivateCall));
        check(
            "11",
            Outcome::unless(is_private, || expect::request_uri(invite, system.controller(Service::AmbientViewing))),
        );
    }
    check("12", super::names_caller(case, received));
    check("14", expect::offer_based_on(invite, received));
}

pub fn refer_response(case: &Case<'_>, refer: &Signal, checks: &mut Checks) {
    let (response, referral, mut check) = (case.message, Referral::of(refer), checks.clause(BY_REFER));
    let Some(inner) = referral.requests().first().map(|referred| &referred.request) else { return };
    let viewing = if inner.info().viewing_type() == Some(ViewingType::LocalInit) { "7b" } else { "7a" };
    let refusals =
        [("3", 404, 141), ("4", 403, 145), (viewing, 403, 154), ("9", 404, 142), ("10", 403, 107), ("11", 403, 144)];
    expect::refusals(response, &refusals, &mut check);
    let Some(actual) = admission::accepted_by(response) else { return };
    check("4", admission::has_list(refer, actual));
    check("5", admission::lists_one_at_most(refer, actual));
    may_view(case, [refer, inner], ["7a", "7b"], actual, &mut check);
    admission::may_call(case, [refer, inner], ["10", "11"], actual, &mut check);
    referred::spares_subscription(response, refer).into_iter().for_each(|outcome| check("12", outcome));
    check("13", referred::is_ok(response));
    let may_release = response.values(H::FeatureCaps).any(|caps| caps.params.has(AMBIENT_RELEASE));
    let lacking = || expect::wrong_header(response, H::FeatureCaps, format!("Feature-Caps with {AMBIENT_RELEASE}"));
    check("14", Outcome::unless(may_release, lacking));
}

pub fn refer_onward(case: &Case<'_>, refer: &Signal, checks: &mut Checks) {
    let (invite, referral, mut check) = (case.message, Referral::of(refer), checks.clause(BY_REFER));
    let Some(inner) = referral.requests().first().map(|referred| &referred.request) else { return };
    check("16", referred::invite_is_the_call(case, refer, inner));
    check("16-form", referred::invite_is_in_form(case, refer, inner, &[]));
    check("17", expect::token(invite, H::PrivAnswerMode, "Auto"));
    if let Some(system) = super::system_of(case, refer) {
        check("18", expect::request_uri(invite, system.controller(Service::AmbientViewing)));
    }
}
