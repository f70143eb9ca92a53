//! The controlling function handles an emergency alert (11.2.3.1).

pub mod cancellation;

use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::sip::{H, Method, Status};
use crate::testbed::{GroupRight, Right};

const CLAUSE: &str = "11.2.3.1";

fn is_alert(request: &McMessage) -> bool {
    request.method() == Method::Message && request.info().is_true(Param::AlertInd)
}

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let Some(alert) = case.answers_initial(Method::Message).filter(|request| is_alert(request)) else {
        return;
    };
    let (response, mut check) = (case.message, checks.clause(CLAUSE));
    expect::refusals(response, &[("2A", 403, 168), ("4b-i-II", 403, 120)], &mut check);
    if response.status().is_some_and(Status::is_success) {
        check(
            "2",
            Outcome::unless(Tag::Icsi.is_in(alert, H::AcceptContact), || {
                Outcome::broken(
                    "403, as the request's Accept-Contact lacks the MCVideo ICSI",
                    response.label(),
                    Some(0),
                )
            }),
        );
        check(
            "4b-iv",
            Outcome::unless(response.status() == Some(Status::OK), || {
                Outcome::broken("200", response.label(), Some(0))
            }),
        );
        drop(check);
        authorised(case, alert, checks);
    }
}

pub fn relayed(case: &Case<'_>, alert: &McMessage, checks: &mut Checks) {
    let (message, info) = (case.message, case.message.info());
    // A MESSAGE that says "false", or is about something else, has another cause.
    if !case.is_initial(Method::Message) || !is_alert(alert) || info.flag(Param::AlertInd) == Some(false) {
        return;
    }
    let (Some(sender), Some(recipient)) = (alert.info().uri(Param::CallingUserId), info.uri(Param::RequestUri)) else {
        return;
    };
    if info.has(Param::RequestType)
        || info.has(Param::ResponseType)
        || info.has(Param::EmergencyInd)
        || info.has(Param::ImminentPerilInd)
    {
        return;
    }
    let mut check = checks.clause(CLAUSE);
    let is_about_alert =
        [Param::AlertInd, Param::AlertIndRcvd, Param::ClientId].into_iter().any(|param| info.has(param));
    if recipient == sender && is_about_alert && info.uri(Param::CallingUserId).is_none_or(|about| about == sender) {
        check("4b-v-A", expect::param_is(message, Param::AlertInd, "true"));
        check("4b-v-B", expect::param_is(message, Param::AlertIndRcvd, "true"));
        check("4b-v-C", expect::param_copied(message, Param::ClientId, alert, Param::ClientId));
    } else if recipient != sender && !info.has(Param::AlertIndRcvd) {
        check("4b-ii-B", expect::param_copied(message, Param::CallingUserId, alert, Param::CallingUserId));
    }
}

/// What the test bed forbids, of an alert that was accepted.
fn authorised(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let info = request.info();
    let Some(bed) = case.bed else {
        return;
    };
    let user = info.uri(Param::CallingUserId).and_then(|id| bed.user(&id));
    let Some((user, group)) = user.zip(info.uri(Param::RequestUri).and_then(|id| bed.group(&id))) else { return };
    let may_alert = user.may(Right::ActivateEmergencyAlert) && group.allows(GroupRight::EmergencyAlert);
    let steps = [
        (
            "2A",
            !group.preconfigured_use_only,
            Some(WarningCode::PRECONFIGURED_ALERT),
            "the group is for preconfigured use only",
        ),
        ("4a", may_alert, None, "the user's profile or the group allows no alert"),
        (
            "4b-i-II",
            group.members.contains(&user.name),
            Some(WarningCode::NOT_AFFILIATED),
            "the user is not a member of the group",
        ),
    ];
    expect::admitted(&steps, case.message.label(), checks.clause(CLAUSE));
}
