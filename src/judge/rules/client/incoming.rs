//! How a client answers a call: the 200 (6.2.3.1), and the refusals of 6.2.3.2 and 10.2.2.2.2.

use super::contact_tags;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::{McMessage, SessionType};
use crate::sip::{H, Method};

pub fn response(case: &Case<'_>, checks: &mut Checks) {
    use SessionType::{Prearranged, Private, PullFromUser, PushToUser};
    let Some(invite) = case.answers_initial(Method::Invite) else { return };
    if !matches!(invite.info().session_type(), Some(Private | PullFromUser | PushToUser | Prearranged)) {
        return;
    }
    if case.message.is_success() {
        acceptance(case.message, invite, checks);
    } else {
        expect::refusals(case.message, &[("declined", 480, 110)], &mut checks.clause("6.2.3.2"));
    }
}

fn acceptance(ok: &McMessage, invite: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("6.2.3.1");
    check("tags", contact_tags(ok));
    // RFC 4028 9 leaves the client no choice if the INVITE has made it, or knows no session timer.
    let interval = invite.value(H::SessionExpires).filter(|_| invite.lists(H::Supported, "timer"));
    let Some(interval) = interval else { return };
    check("timer", expect::token(ok, H::Require, "timer"));
    if !interval.params.has("refresher") {
        let refresher = ok.value(H::SessionExpires).and_then(|value| value.params.get("refresher"));
        let wrong = || expect::wrong_header(ok, H::SessionExpires, "Session-Expires with refresher=uas");
        check("refresher", Outcome::unless(refresher.is_some_and(|side| side.eq_ignore_ascii_case("uas")), wrong));
    }
}
