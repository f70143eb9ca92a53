//! What all calls over a pre-established session share, and the private call among them (10.2.2.3.1.2).

use crate::judge::rules::participating::checks::{self, SENT_ON};
use crate::judge::rules::participating::{names_caller, system_of};
use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::sip::{H, Status};
use crate::testbed::{Right, Service};

const CLAUSE: &str = "10.2.2.3.1.2";

const REFUSALS: [(&str, u16, u16); 9] = [
    ("3", 404, 141),
    ("4", 403, 145),
    ("8", 404, 142),
    ("9", 403, 107),
    ("10a", 403, 125),
    ("10b", 403, 126),
    ("10c", 403, 143),
    ("10d", 403, 144),
    ("10A", 403, 171),
];

/// A 2xx to a REFER is 200.
pub fn is_ok(response: &McMessage) -> Outcome {
    Outcome::unless(response.status() == Some(Status::OK), || Outcome::broken("200", response.label(), Some(0)))
}

/// RFC 4488: only Refer-Sub in the 2xx says that there is no subscription. `None` if the REFER did not ask for that.
pub fn spares_subscription(response: &McMessage, refer: &McMessage) -> Option<Outcome> {
    let asks = refer.lists(H::ReferSub, "false") && refer.lists(H::Supported, "norefersub");
    asks.then(|| expect::token(response, H::ReferSub, "false"))
}

/// What any reading of 6.3.2.1.4 asks: the INVITE has an offer, and is for the call that this user asked for.
pub fn invite_is_the_call(case: &Case<'_>, refer: &McMessage, inner: &McMessage) -> Outcome {
    let invite = case.message;
    let asserts_another = case.user_of(invite).zip(case.user_of(refer)).is_some_and(|(sent, got)| sent.id != got.id);
    let asked = [Param::EmergencyInd, Param::AlertInd, Param::ImminentPerilInd, Param::BroadcastInd];
    let asked = asked.into_iter().filter(|&flag| inner.info().is_true(flag));
    let kept = asked.chain([Param::SessionType, Param::AmbientViewingType]);
    [
        names_caller(case, refer),
        Outcome::unless(!asserts_another, || expect::wrong_header(invite, H::PAssertedIdentity, "no other user")),
        kept.map(|param| expect::param_copied(invite, param, inner, param)).collect(),
        expect::sdp(invite),
    ]
    .into_iter()
    .collect()
}

/// The rest of 6.3.2.1.4, as far as it is known. `set` are the elements that the procedure may fill in itself.
pub fn invite_is_in_form(case: &Case<'_>, refer: &McMessage, inner: &McMessage, set: &[Param]) -> Outcome {
    let invite = case.message;
    let except = [&[Param::CallingUserId, Param::FunctionalAliasUri], set].concat();
    [
        identity::all_passed_on(case, refer),
        expect::info_copied(invite, inner, &except),
        expect::token(invite, H::Supported, "timer"),
        expect::tag(invite, H::Contact, Tag::McVideo),
        expect::token(invite, H::PAssertedService, ICSI),
    ]
    .into_iter()
    .collect()
}

/// Steps 4, 5, 9 and 10, for a REFER that was not refused.
fn deserved_no_refusal(
    case: &Case<'_>,
    refer: &McMessage,
    actual: &str,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    check("4", checks::has_list(refer, actual));
    check("5a", checks::lists_one_at_most(refer, actual));
    let referral = Referral::of(refer);
    let Some(inner) = referral.requests().first().map(|referred| &referred.request) else { return };
    checks::may_call(case, [refer, inner], ["9", "10d"], actual, check);
    let modes = [
        ("10a", H::AnswerMode, "Auto", Right::AutomaticCommencement, WarningCode::NO_AUTOMATIC),
        ("10b", H::AnswerMode, "Manual", Right::ManualCommencement, WarningCode::NO_MANUAL),
        ("10c", H::PrivAnswerMode, "Auto", Right::ForceAutoAnswer, WarningCode::NO_FORCED_ANSWER),
    ];
    for (step, name, mode, right, code) in modes {
        if matches!(referral, Referral::List(_))
            && inner.lists(name, mode)
            && let Some(outcome) = checks::has_right(case, refer, right, code, actual)
        {
            check(step, outcome);
        }
    }
}

pub fn private_response(case: &Case<'_>, refer: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause(CLAUSE));
    expect::refusals(response, &REFUSALS, &mut check);
    if let Some(actual) = checks::accepted_by(response) {
        deserved_no_refusal(case, refer, actual, &mut check);
        spares_subscription(response, refer).into_iter().for_each(|outcome| check("11", outcome));
        check("12", is_ok(response));
    }
}

pub fn private_onward(case: &Case<'_>, refer: &McMessage, checks: &mut Checks) {
    let (invite, referral, mut check) = (case.message, Referral::of(refer), checks.clause(CLAUSE));
    deserved_no_refusal(case, refer, SENT_ON, &mut check);
    let Some(inner) = referral.requests().first().map(|referred| &referred.request) else { return };
    check("14", invite_is_the_call(case, refer, inner));
    check("14-form", invite_is_in_form(case, refer, inner, &[]));
    if let Some(system) = system_of(case, refer) {
        check("15", expect::request_uri(invite, system.controller(Service::PrivateCall)));
    }
    if inner.lists(H::PrivAnswerMode, "Manual") {
        check("16a", expect::token(invite, H::PrivAnswerMode, "Manual"));
    }
    if inner.lists(H::PrivAnswerMode, "Auto") {
        check("16b", expect::token(invite, H::PrivAnswerMode, "Auto"));
    } else if inner.has(H::AnswerMode) {
        check("16c", expect::header_copied(invite, inner, H::AnswerMode));
    }
    if refer.has(H::ResourcePriority) {
        check("17", expect::header_copied(invite, refer, H::ResourcePriority));
    }
    if invite.info().has(Param::FunctionalAliasUri) {
        check("17a", expect::param_copied(invite, Param::FunctionalAliasUri, inner, Param::FunctionalAliasUri));
    }
}
