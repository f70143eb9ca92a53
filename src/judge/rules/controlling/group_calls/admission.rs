//! Whom the controlling function lets into a group call (6.3.5.2, 9.2.1.4.2, 9.2.1.4.5.1, 9.2.2.4.1.1).

use crate::catalogue::Role;
use crate::judge::rules::controlling::checks::{not_refused, user_in};
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, SessionType, WarningCode};
use crate::sip::H;
use crate::testbed::GroupKind;

const DOCUMENT: &str = "6.3.5.2";
const REJOIN: &str = "9.2.1.4.5.1";

/// Each refusal's step, status and warning.
type Refusals = &'static [(&'static str, u16, u16)];

/// The clause that deals with an INVITE. Only a test bed tells a session identity from a function's.
fn procedure(case: &Case<'_>, invite: &McMessage) -> (&'static str, Refusals) {
    let is_to_session = case
        .bed
        .zip(invite.request_uri())
        .is_some_and(|(bed, uri)| !bed.system.is_controller(&uri) && !bed.system.is_participating(&uri));
    match invite.info().session_type() {
        Some(SessionType::Chat) => ("9.2.2.4.1.1", &[("2A", 403, 167), ("full", 486, 122)]),
        _ if is_to_session => (REJOIN, &[("6", 403, 121), ("8", 403, 120), ("full", 486, 122)]),
        _ => (
            "9.2.1.4.2",
            &[("5", 403, 167), ("13a", 403, 120), ("13b", 403, 119), ("14b", 403, 121), ("full", 486, 122)],
        ),
    }
}

pub fn refused(case: &Case<'_>, invite: &McMessage, checks: &mut Checks) {
    let by_document = [
        ("unknown", 404, 113),
        ("disabled", 403, 115),
        ("member", 403, 116),
        ("prearranged", 404, 117),
        ("chat", 404, 118),
    ];
    expect::refusals(case.message, &by_document, &mut checks.clause(DOCUMENT));
    let (clause, refusals) = procedure(case, invite);
    expect::refusals(case.message, refusals, &mut checks.clause(clause));
}

pub fn accepted(case: &Case<'_>, invite: &McMessage, checks: &mut Checks) {
    let (response, (clause, _)) = (case.message, procedure(case, invite));
    let has_tags = [Tag::McVideo, Tag::Icsi].into_iter().all(|tag| tag.is_in(invite, H::AcceptContact));
    checks.clause(clause)(
        "tags",
        not_refused(response, has_tags, "403, as Accept-Contact lacks an MCVideo feature tag"),
    );
    let caller = match case.is_from(Role::Controlling) {
        true => user_in(case, invite, Param::CallingUserId),
        false => case.user_of(invite),
    };
    let group = case.bed.and_then(|bed| bed.group(&invite.info().uri(Param::RequestUri)?));
    // A temporary group also takes the members of its constituents, and a rejoining user need not name the group.
    let group =
        group.filter(|group| group.kind != GroupKind::Adhoc && group.constituents.is_empty() && clause != REJOIN);
    let Some((user, group)) = caller.zip(group) else { return };
    let (is_chat, asks_for_chat) =
        (group.kind == GroupKind::Chat, invite.info().session_type() == Some(SessionType::Chat));
    let steps = [
        ("outsider", group.members.contains(&user.name), Some(WarningCode::NOT_A_MEMBER), "the caller is no member"),
        ("disabled", !group.disabled, Some(WarningCode::GROUP_DISABLED), "the group is disabled"),
        ("prearranged", is_chat || !asks_for_chat, Some(WarningCode::GROUP_IS_PREARRANGED), "the group is prearranged"),
        ("chat", asks_for_chat || !is_chat, Some(WarningCode::GROUP_IS_CHAT), "the group is a chat group"),
    ];
    expect::admitted(&steps, response.label(), checks.clause(DOCUMENT));
    let refusal = "403 with warning 167, as the group is for preconfigured use only";
    checks.clause(clause)(
        if asks_for_chat { "2A" } else { "5" },
        not_refused(response, !group.preconfigured_use_only, refusal),
    );
}
