//! A call on its way to the called client: the checks on a private call (10.2.2.3.2), and the answer mode of any call
//! (6.3.2.2.5.2, 6.3.2.2.6.2).

use crate::catalogue::Role;
use crate::judge::rules::participating::checks::SENT_ON;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{AnswerMode, Body, McMessage, Param, Release, SessionType, WarningCode};
use crate::sip::{H, Method};
use crate::testbed::Capability;

const CLAUSE: &str = "10.2.2.3.2";
const AUTOMATIC: &str = "6.3.2.2.5.2";
const MANUAL: &str = "6.3.2.2.6.2";

fn has_answer_mode(invite: &McMessage) -> bool {
    matches!(invite.info().session_type(), Some(SessionType::Private | SessionType::Prearranged))
}

/// The function's own responses to the controlling function.
pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let is_own = case.cause.is_none() && case.is_from(Role::Participating) && case.receiver == Some(Role::Controlling);
    let Some(invite) = case.answers_initial(Method::Invite).filter(|_| is_own) else { return };
    let response = case.message;
    if invite.is_for_private_call() {
        let table = [("2", 403, 104), ("3", 480, 146), ("6", 403, 127), ("6A", 403, 159)];
        expect::refusals(response, &table, &mut checks.clause(CLAUSE));
    } else if invite.info().session_type() == Some(SessionType::Prearranged) {
        let table = [("no-focus", 403, 104), ("settings", 480, 146)];
        expect::refusals(response, &table, &mut checks.clause("9.2.1.3.2"));
    }
    let is_early = response.status().is_some_and(|status| status.0 == 183);
    if is_early && has_answer_mode(invite) && response.lists(H::PAnswerState, "Unconfirmed") {
        let offset = response.part(Body::Sdp).map(|part| part.offset);
        checks.clause(AUTOMATIC)(
            "1-sdp",
            Outcome::unless(offset.is_none(), || Outcome::broken("no SDP", "SDP", offset)),
        );
    }
}

pub fn relayed(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let invite = case.message;
    let is_invitation = case.is_to_client_from_network() && case.is_initial(Method::Invite);
    let is_same_kind = || invite.info().session_type() == received.info().session_type();
    if !is_invitation || received.method() != Method::Invite || !has_answer_mode(invite) || !is_same_kind() {
        return;
    }
    if invite.is_for_private_call() {
        admitted(case, received, checks);
    }
    // Inside a combined server, the controlling function may have made the choice.
    if case.is_from(Role::Participating) {
        answer_mode(invite, received, checks);
    }
}

fn admitted(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let has_focus = case.is_from(Role::Server) || Tag::Focus.is_in(received, H::Contact);
    let named = |param| case.bed?.user(&case.message.info().uri(param)?);
    let called = named(Param::RequestUri).or_else(|| named(Param::CalledPartyId));
    let is_barred = case.bed.zip(called).zip(named(Param::CallingUserId)).is_some_and(|((bed, called), caller)| {
        let list = Capability::IncomingCallList;
        let is_ignored = bed.system.lacks.contains(&list)
            || bed.system.predates(list)
            || case.release.is_some_and(|release| release <= Release::R16);
        let is_restricted = !called.takes_calls_from_anybody && !called.incoming_call_list.is_empty();
        is_restricted && !is_ignored && !called.incoming_call_list.contains(&caller.name)
    });
    let takes_calls = called.is_none_or(|called| called.takes_private_calls);
    let steps = [
        ("2", has_focus, Some(WarningCode::NO_FOCUS), "its Contact lacks isfocus"),
        ("6-refused", takes_calls, Some(WarningCode::NOT_TO_BE_CALLED), "the user may take no private calls"),
        ("6A-refused", !is_barred, Some(WarningCode::NOT_BY_THIS_USER), "the caller is not on the called user's list"),
    ];
    // Only a function that is seen alone shows the first, and only a profile the others.
    let known = usize::from(case.is_from(Role::Server))..if called.is_some() { steps.len() } else { 1 };
    expect::admitted(&steps[known], SENT_ON, checks.clause(CLAUSE));
}

fn answer_mode(invite: &McMessage, received: &McMessage, checks: &mut Checks) {
    let named = |header| AnswerMode::named_in(received, header);
    match (named(H::PrivAnswerMode), named(H::AnswerMode)) {
        (Some(AnswerMode::Automatic), _) => {
            checks.clause(AUTOMATIC)("forced", expect::token(invite, H::PrivAnswerMode, "Auto"))
        }
        (None, Some(AnswerMode::Automatic)) => {
            checks.clause(AUTOMATIC)("asked", expect::token(invite, H::AnswerMode, "Auto"))
        }
        (None, Some(AnswerMode::Manual)) => {
            let (mut check, is_inverted) = (checks.clause(MANUAL), invite.lists(H::AnswerMode, "Auto"));
            let inverted =
                || expect::wrong_header(invite, H::AnswerMode, "no automatic answer, as Manual was asked for");
            check("not-automatic", Outcome::unless(!is_inverted, inverted));
            if !is_inverted {
                check("asked", expect::token(invite, H::AnswerMode, "Manual"));
            }
        }
        // The setting that fills the gap is whatever the client last published.
        (None, None) | (Some(AnswerMode::Manual), _) => {}
    }
}
