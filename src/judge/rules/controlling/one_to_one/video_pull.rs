//! The controlling function takes a one-to-one video pull (12.2.3.2.2).

use crate::judge::rules::controlling::checks::{not_barred, not_refused, user_in};
use crate::judge::{Case, Checks};
use crate::mcvideo::{McMessage, Param};

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause("12.2.3.2.2"));
    if !response.is_success() {
        return;
    }
    if let Some(caller) = user_in(case, request, Param::CallingUserId) {
        check("caller", not_barred(response, caller));
    }
    if let Some(called) = user_in(case, request, Param::CalledPartyId) {
        check("called", not_refused(response, !called.refuses_pull, "403, as nobody may pull this user's video"));
    }
}
