//! The controlling function takes a one-to-one video push (13.2.3.2.1).

use crate::judge::rules::controlling::checks::{not_barred, user_in};
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{McMessage, Param};
use crate::sip::H;

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause("13.2.3.2.1"));
    if !response.is_success() {
        return;
    }
    for (step, param) in [("2", Param::CallingUserId), ("3", Param::CalledPartyId)] {
        user_in(case, request, param).into_iter().for_each(|user| check(step, not_barred(response, user)));
    }
    check("4", expect::header(response, H::Contact));
}
