//! Ambient viewing by REFER at the originating participating function (15.3.1.4).

use super::refer;
use crate::judge::rules::participating::{checks, system_of};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::McMessage;
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::tags::AMBIENT_RELEASE;
use crate::sip::H;
use crate::testbed::Service;

const CLAUSE: &str = "15.3.1.4";

pub fn response(case: &Case<'_>, refer: &McMessage, checks: &mut Checks) {
    let (response, referral, mut check) = (case.message, Referral::of(refer), checks.clause(CLAUSE));
    let Some(inner) = referral.requests().first().map(|referred| &referred.request) else { return };
    let viewing = if inner.info().viewing_type() == Some(ViewingType::LocalInit) { "7b" } else { "7a" };
    let refusals =
        [("3", 404, 141), ("4", 403, 145), (viewing, 403, 154), ("9", 404, 142), ("10", 403, 107), ("11", 403, 144)];
    expect::refusals(response, &refusals, &mut check);
    let Some(actual) = checks::accepted_by(response) else { return };
    check("4", checks::has_list(refer, actual));
    check("5", checks::lists_one_at_most(refer, actual));
    checks::may_view(case, [refer, inner], ["7a", "7b"], actual, &mut check);
    checks::may_call(case, [refer, inner], ["10", "11"], actual, &mut check);
    refer::spares_subscription(response, refer).into_iter().for_each(|outcome| check("12", outcome));
    check("13", refer::is_ok(response));
    let may_release = response.values(H::FeatureCaps).any(|caps| caps.params.has(AMBIENT_RELEASE));
    let lacking = || expect::wrong_header(response, H::FeatureCaps, format!("Feature-Caps with {AMBIENT_RELEASE}"));
    check("14", Outcome::unless(may_release, lacking));
}

pub fn onward(case: &Case<'_>, refer: &McMessage, checks: &mut Checks) {
    let (invite, referral, mut check) = (case.message, Referral::of(refer), checks.clause(CLAUSE));
    let Some(inner) = referral.requests().first().map(|referred| &referred.request) else { return };
    check("16", refer::invite_is_the_call(case, refer, inner));
    check("16-form", refer::invite_is_in_form(case, refer, inner, &[]));
    check("17", expect::token(invite, H::PrivAnswerMode, "Auto"));
    if let Some(system) = system_of(case, refer) {
        check("18", expect::request_uri(invite, system.controller(Service::AmbientViewing)));
    }
}
