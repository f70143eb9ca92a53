//! Who is named where on each link of a group call (H.2).

use crate::catalogue::Role;
use crate::judge::identity::{self, Sender};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param};
use crate::sip::{H, Method, Status};

const CLAUSE: &str = "H.2";

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let (message, mut check) = (case.message, checks.clause(CLAUSE));
    if let Some(invite) = accepted_invite(case).filter(|_| case.is_from(Role::Client)) {
        return names_called(message, invite).into_iter().for_each(|outcome| check("client-tpf.called", outcome));
    } else if !message.is_group_invite() {
        return;
    }
    let named: &[(&'static str, Param)] = match case.sender.zip(case.receiver) {
        Some((Role::Client, _)) => {
            check("client-opf.no-id", expect::no_param(message, Param::CallingUserId));
            &[("client-opf.group", Param::RequestUri)]
        }
        Some((Role::Participating, Role::Controlling)) => {
            check("opf-cf.identity", expect::header(message, H::PAssertedIdentity));
            &[("opf-cf.caller", Param::CallingUserId)]
        }
        Some((Role::Controlling, Role::Participating)) => {
            check("cf-tpf.identity", expect::header(message, H::PAssertedIdentity));
            &[
                ("cf-tpf.called", Param::RequestUri),
                ("cf-tpf.caller", Param::CallingUserId),
                ("cf-tpf.group", Param::CallingGroupId),
            ]
        }
        Some((Role::Controlling, Role::NonControlling)) => {
            &[("cf-ncf.group", Param::RequestUri), ("cf-ncf.caller", Param::CallingUserId)]
        }
        // A participating function alone can pass on only what it was given, so it is judged by `relayed`.
        Some((Role::Server, Role::Client)) => &[
            ("tpf-client.called", Param::RequestUri),
            ("tpf-client.caller", Param::CallingUserId),
            ("tpf-client.group", Param::CallingGroupId),
        ],
        _ => &[],
    };
    named.iter().for_each(|&(step, param)| check(step, expect::param(message, param)));
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    if case.is_to_client_from_network() && case.message.is_group_invite() && cause.is_group_invite() {
        identity::own_in_release_19(case, "terminating-identity", checks);
    }
    let (message, mut check) = (case.message, checks.clause(CLAUSE));
    if let Some(invite) = accepted_invite(case) {
        // A session's host marks its INVITE with `isfocus`, so this is the terminating side.
        let is_terminating = case.is_from(Role::Participating) && Tag::Focus.is_in(invite, H::Contact);
        let step = match case.receiver {
            Some(Role::Controlling) => "tpf-cf.called",
            Some(Role::NonControlling) => "tpf-ncf.called",
            _ => return,
        };
        // A wrong name that came from the client is the client's fault.
        let is_passed_on = message.info().text(Param::CalledPartyId) == cause.info().text(Param::CalledPartyId);
        if is_terminating && !is_passed_on {
            names_called(message, invite).into_iter().for_each(|outcome| check(step, outcome));
        }
        return;
    } else if !message.is_group_invite() || !cause.is_group_invite() {
        return;
    }
    let kept = |param| expect::param_copied(message, param, cause, param);
    let is_from_host = Tag::Focus.is_in(cause, H::Contact);
    match case.sender.zip(case.receiver) {
        Some((Role::Participating, Role::Controlling)) if !is_from_host => {
            check("opf-cf.group", kept(Param::RequestUri))
        }
        Some((Role::Controlling, Role::Participating)) if !is_from_host => {
            // All the functions of a server may share one identity, which Release 19 has each of them assert.
            let is_callers = identity::is_shared(message, cause) && !Sender::of(case).asserts_itself(message);
            check(
                "cf-tpf.identity",
                Outcome::unless(!is_callers, || {
                    expect::wrong_header(
                        message,
                        H::PAssertedIdentity,
                        "the controlling function's identity, not the caller's",
                    )
                }),
            );
        }
        // The invitations of one call look alike, so only the one for the same user is compared.
        Some((Role::Participating, Role::Client)) if is_from_host && kept(Param::RequestUri) == Outcome::Holds => {
            check("tpf-client.caller", kept(Param::CallingUserId));
            check("tpf-client.group", kept(Param::CallingGroupId));
        }
        _ => {}
    }
}

/// No procedure adds the element to an answer, so only one that is there is judged.
fn names_called(answer: &McMessage, invite: &McMessage) -> Option<Outcome> {
    let is_named = answer.info().has(Param::CalledPartyId);
    is_named.then(|| expect::param_copied(answer, Param::CalledPartyId, invite, Param::RequestUri))
}

/// The group call's INVITE, if the message is the 2xx to one.
fn accepted_invite<'a>(case: &Case<'a>) -> Option<&'a McMessage> {
    let is_accepted = case.message.status().is_some_and(Status::is_success);
    case.answers_initial(Method::Invite).filter(|invite| is_accepted && invite.is_group_invite())
}
