//! The controlling function upgrades a private call to an emergency (10.2.2.4.3), and cancels that (10.2.2.4.4).

use crate::judge::rules::controlling::checks::{alert_refused, not_refused, user_in};
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{McMessage, Param, Priority, SessionType, Warning};
use crate::sip::Status;
use crate::testbed::Right;

/// The warnings of a 403 that is sent before rights are looked at: a bad signature, a body that cannot be decrypted,
/// and step 2.
const EARLIER_REFUSALS: [u16; 3] = [139, 140, 150];

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    if case.session.and_then(|session| session.kind).or(request.info().session_type()) != Some(SessionType::Private) {
        return;
    }
    match request.info().flag(Param::EmergencyInd) {
        Some(true) if case.message.is_success() => upgraded(case, request, checks),
        Some(false) if case.message.is_success() => cancelled(case, request, checks),
        Some(false) if case.message.status() == Some(Status::FORBIDDEN) => not_cancelled(case, request, checks),
        _ => {}
    }
}

fn upgraded(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause("10.2.2.4.3"));
    check("on-200.2", expect::answer(response, request));
    let Some(user) = user_in(case, request, Param::CallingUserId) else { return };
    let may = user.may(Right::EmergencyPrivateCall);
    check("3a", not_refused(response, may, "403, as the user may not make emergency private calls"));
    alert_refused(response, request, user, true).into_iter().for_each(|outcome| check("on-200.3", outcome));
}

fn cancelled(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause("10.2.2.4.4"));
    check("on-200.2", expect::answer(response, request));
    // A system may give both priorities one value.
    if let Some([emergency, normal]) =
        case.bed.map(|bed| [Priority::Emergency, Priority::Normal].map(|priority| bed.system.priority(priority)))
    {
        let is_sound = emergency == normal || !emergency.is_in(request);
        check("4", not_refused(response, is_sound, "403, as the request has the emergency Resource-Priority"));
    }
    let Some(user) = user_in(case, request, Param::CallingUserId) else { return };
    let may = user.may(Right::CancelPrivateEmergencyCall);
    check("3a", not_refused(response, may, "403, as the user may not cancel an emergency private call"));
    alert_refused(response, request, user, false).into_iter().for_each(|outcome| check("on-200.3", outcome));
}

fn not_cancelled(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    if Warning::all(case.message).any(|warning| EARLIER_REFUSALS.contains(&warning.code.0)) {
        return;
    }
    let user = user_in(case, request, Param::CallingUserId).filter(|user| !user.may(Right::CancelPrivateEmergencyCall));
    // With <imminentperil-ind>, the 403 is that of step 2.
    let Some(user) = user.filter(|_| !request.info().has(Param::ImminentPerilInd)) else { return };
    let mut check = checks.clause("10.2.2.4.4");
    check("3b", expect::param_is(case.message, Param::EmergencyInd, "true"));
    if request.info().flag(Param::AlertInd) == Some(false) && !user.may(Right::CancelEmergencyAlert) {
        check("3c", expect::param_is(case.message, Param::AlertInd, "true"));
    }
}
