//! A BYE that a participating function sends on: towards the controlling function (6.3.2.1.5), or the client (6.3.2.2.8.1).

use crate::catalogue::Role;
use crate::judge::{Case, Checks, expect, identity};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method};

pub fn relayed(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let bye = case.message;
    if !case.is_from(Role::Participating) || !bye.is_request() || bye.method() != Method::Bye {
        return;
    }
    let mut check = checks.clause(if case.receiver == Some(Role::Client) { "6.3.2.2.8.1" } else { "6.3.2.1.5" });
    if received.part(Body::Info).is_some() {
        check("info", expect::info_copied(bye, received, &[Param::CallingUserId]));
    }
    // A BYE is addressed to a session, so only a test bed knows the function's own identity.
    if case.bed.is_some() && bye.has(H::PAssertedIdentity) {
        identity::passed_on(case, received).into_iter().for_each(|outcome| check("identity", outcome));
    }
}
