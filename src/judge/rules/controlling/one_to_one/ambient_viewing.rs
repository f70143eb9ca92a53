//! The controlling function takes an ambient viewing call (15.4.2).

use crate::judge::rules::controlling::checks::{not_barred, user_in};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::{AMBIENT_RELEASE, Tag};
use crate::mcvideo::{McMessage, Param};
use crate::sip::H;

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, mut check) = (case.message, checks.clause("15.4.2"));
    if !response.is_success() {
        return;
    }
    user_in(case, request, Param::CallingUserId).into_iter().for_each(|user| check("3", not_barred(response, user)));
    check("6", expect::header(response, H::Contact));
    check("on-success.1-content", expect::tag(response, H::Contact, Tag::Focus));
    check("on-success.2", expect::answer(response, request));
    check(
        "on-success.3",
        Outcome::unless(response.values(H::FeatureCaps).any(|value| value.params.has(AMBIENT_RELEASE)), || {
            expect::wrong_header(response, H::FeatureCaps, format!("Feature-Caps with {AMBIENT_RELEASE}"))
        }),
    );
}
