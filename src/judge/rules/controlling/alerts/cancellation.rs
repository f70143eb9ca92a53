//! The controlling function cancels an alert (11.2.3.2).

use crate::judge::rules::controlling::checks::{not_refused, user_in};
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{McMessage, Param};
use crate::sip::{Method, Status};
use crate::testbed::Right;

const CLAUSE: &str = "11.2.3.2";

/// One that asks to end the group's emergency as well may be granted in part.
fn is_plain_cancellation(request: &McMessage) -> bool {
    let info = request.info();
    request.method() == Method::Message && info.flag(Param::AlertInd) == Some(false) && !info.has(Param::EmergencyInd)
}

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    if is_plain_cancellation(request)
        && case.message.status().is_some_and(Status::is_success)
        && let Some(user) = user_in(case, request, Param::CallingUserId)
    {
        let refusal = "403, as the user lacks allow-cancel-emergency-alert";
        checks.clause(CLAUSE)("1a", not_refused(case.message, user.may(Right::CancelEmergencyAlert), refusal));
    }
}

pub fn relayed(case: &Case<'_>, cancellation: &McMessage, checks: &mut Checks) {
    // A MESSAGE that says anything else has another cause.
    if !case.is_initial(Method::Message) || !is_plain_cancellation(cancellation) || !is_plain_cancellation(case.message)
    {
        return;
    }
    let (message, mut check) = (case.message, checks.clause(CLAUSE));
    let is_to_sender = message.info().uri(Param::RequestUri) == cancellation.info().uri(Param::CallingUserId);
    if is_to_sender && message.info().has(Param::AlertIndRcvd) {
        check("receipt-client", expect::param_copied(message, Param::ClientId, cancellation, Param::ClientId));
    } else if !is_to_sender && !message.info().has(Param::AlertIndRcvd) {
        check("2c-user", expect::param_copied(message, Param::CallingUserId, cancellation, Param::CallingUserId));
    }
}
