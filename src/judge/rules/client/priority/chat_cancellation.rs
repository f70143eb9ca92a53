//! A client cancels the in-progress emergency of a chat group (9.2.2.2.1.3).

use super::Request;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{Param, Priority, SessionType};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let request = if case.is_re_invite() { Request::of(case) } else { None };
    let Some(request) =
        request.filter(|request| request.cancels_emergency() && request.kind == Some(SessionType::Chat))
    else {
        return;
    };
    let (message, mut check) = (case.message, checks.clause("9.2.2.2.1.3"));
    if message.info().has(Param::OriginatedBy) {
        check("3", expect::param_is(message, Param::AlertInd, "false"));
    }
    // The step spares a re-INVITE in a pre-established session, whose first INVITE has no session type.
    if case.session.is_some_and(|session| session.kind.is_some()) {
        check("4", expect::sdp(message));
    }
    check("5", request.is_at(&[Priority::Normal]));
}
