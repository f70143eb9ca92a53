//! Ambient viewing on demand at the originating participating function (15.3.1.1).

use crate::judge::rules::participating::checks::{self, SENT_ON};
use crate::judge::rules::participating::{names_caller, system_of};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::McMessage;
use crate::mcvideo::info::ViewingType;
use crate::sip::H;
use crate::testbed::Service;

const CLAUSE: &str = "15.3.1.1";

fn deserved_no_refusal(
    case: &Case<'_>,
    invite: &McMessage,
    actual: &str,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    checks::may_view(case, [invite, invite], ["4a", "4b"], actual, check);
    check("6", checks::has_list(invite, actual).and(checks::lists_one_at_most(invite, actual)));
    checks::may_call(case, [invite, invite], ["7", "8"], actual, check);
    check("9", checks::offers_video(invite, actual));
}

/// The answer is forced whatever the client asked, so the cause need not have been seen.
pub fn alone(invite: &McMessage, checks: &mut Checks) {
    checks.clause(CLAUSE)("13", expect::token(invite, H::PrivAnswerMode, "Auto"));
}

pub fn response(case: &Case<'_>, invite: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause(CLAUSE);
    let viewing = if invite.info().viewing_type() == Some(ViewingType::LocalInit) { "4b" } else { "4a" };
    let refusals =
        [("3", 404, 141), (viewing, 403, 154), ("5", 404, 142), ("6", 403, 145), ("7", 403, 107), ("8", 403, 144)];
    expect::refusals(case.message, &refusals, &mut check);
    if let Some(actual) = checks::accepted_by(case.message) {
        deserved_no_refusal(case, invite, actual, &mut check);
    }
}

pub fn onward(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let (invite, mut check) = (case.message, checks.clause(CLAUSE));
    deserved_no_refusal(case, received, SENT_ON, &mut check);
    // Step 5 finds the ambient viewing service, but step 11 names the private call service.
    if let Some(system) = system_of(case, received) {
        let is_private = invite.request_uri().as_ref() == Some(system.controller(Service::PrivateCall));
        check(
            "11",
            Outcome::unless(is_private, || expect::request_uri(invite, system.controller(Service::AmbientViewing))),
        );
    }
    check("12", names_caller(case, received));
    check("14", expect::offer_based_on(invite, received));
}
