//! The identities in a private call on its way to the called user and back (H.3). Rows 1 and 2 of the
//! table repeat 10.2.2.2.1 and 10.2.2.3.1.1, whose rules judge them.

use crate::catalogue::Role;
use crate::judge::{Case, Checks, expect, identity};
use crate::mcvideo::{McMessage, Param};
use crate::sip::Method;

const CLAUSE: &str = "H.3";

/// The element in which an INVITE names the called user.
fn called_in(invite: &McMessage) -> Param {
    let has = |param| invite.info().has(param);
    if has(Param::RequestUri) && !has(Param::CalledPartyId) { Param::RequestUri } else { Param::CalledPartyId }
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    if case.is_initial(Method::Invite) && cause.method() == Method::Invite {
        if case.message.is_for_private_call() && cause.is_for_private_call() {
            invite(case, cause, checks);
        }
    } else if case.answers_initial(Method::Invite).is_some_and(McMessage::is_for_private_call)
        && case.message.is_success()
    {
        answer(case, cause, checks);
    }
}

/// Rows 3 and 4.
fn invite(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let [asserted, calling, called, own] = match (case.sender, case.receiver) {
        (Some(Role::Controlling), Some(Role::Participating)) => {
            ["3-identity", "3-calling", "3-called", "controlling-identity"]
        }
        _ if case.is_to_client_from_network() => ["4-identity", "4-calling", "4-called", "terminating-identity"],
        _ => return,
    };
    identity::own_in_release_19(case, own, checks);
    let (invite, mut check) = (case.message, checks.clause(CLAUSE));
    identity::passed_on(case, received).into_iter().for_each(|outcome| check(asserted, outcome));
    if case.is_from(Role::Server) {
        // What a client says of itself counts for nothing.
        check(calling, expect::param(invite, Param::CallingUserId));
    } else {
        check(calling, expect::param_copied(invite, Param::CallingUserId, received, Param::CallingUserId));
    }
    if case.is_from(Role::Participating) {
        check(called, expect::param_copied(invite, called_in(invite), received, called_in(received)));
    } else if let Some(user) = received.only_entry()
        && !received.info().is_true(Param::CallToFunctionalAliasInd)
    {
        check(called, expect::param_is(invite, called_in(invite), user.without_headers().as_str()));
    }
}

/// Rows 6 to 8. No procedure adds or copies the element, so only one that is there on both sides is judged.
fn answer(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let row = match (case.sender, case.receiver) {
        (Some(Role::Participating), Some(Role::Controlling)) => "6",
        (Some(Role::Controlling), _) => "7",
        _ if case.is_to_client_from_network() => "8",
        _ => return,
    };
    let kept = expect::param_copied(case.message, Param::CalledPartyId, received, Param::CalledPartyId);
    // A function may know better than the client who was reached.
    let asked =
        case.request.and_then(|request| request.only_entry().cloned().or(request.info().uri(called_in(request))));
    let is_as_asked = asked.is_some() && case.message.info().uri(Param::CalledPartyId) == asked;
    let is_named = [received, case.message].iter().all(|answer| answer.info().has(Param::CalledPartyId));
    if is_named && !(kept.is_broken() && is_as_asked) {
        checks.clause(CLAUSE)(row, kept);
    }
}
