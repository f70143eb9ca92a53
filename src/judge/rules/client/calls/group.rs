//! A client's INVITE for a prearranged (9.2.1.2.1.1) or chat (9.2.2.2.1.1) call, and the offer in it (6.2.1).

use super::{control, video};
use crate::judge::rules::client::{contact_tags, in_sdp};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, SessionType};
use crate::sip::H;
use crate::testbed::GroupKind;

pub fn invite(case: &Case<'_>, checks: &mut Checks) {
    let invite = case.message;
    either_kind(invite, checks);
    offer(invite, checks);
    session(invite, checks);
    // The group says which procedure was due.
    let Some(group) = case.bed.and_then(|bed| bed.group(&invite.info().uri(Param::RequestUri)?)) else { return };
    let (clause, kind) = match group.kind {
        GroupKind::Chat => ("9.2.2.2.1.1", "chat"),
        GroupKind::Prearranged => ("9.2.1.2.1.1", "prearranged"),
        GroupKind::Adhoc => return,
    };
    checks.clause(clause)("session-type", expect::param_is(invite, Param::SessionType, kind));
}

fn session(invite: &McMessage, checks: &mut Checks) {
    let is_chat = invite.info().session_type() == Some(SessionType::Chat);
    let mut check = checks.clause(if is_chat { "9.2.2.2.1.1" } else { "9.2.1.2.1.1" });
    check("client-id", expect::param(invite, Param::ClientId));
    check("timer", expect::token(invite, H::Supported, "timer").and(expect::header(invite, H::SessionExpires)));
    check("refresher", expect::refresher(invite, &[None, Some("uac")]));
}

fn either_kind(invite: &McMessage, checks: &mut Checks) {
    let (both, mut check) = ([Tag::McVideo, Tag::Icsi], checks.clause("9.2"));
    let asked = both.into_iter().map(|tag| expect::tag(invite, H::AcceptContact, tag));
    check("tags", contact_tags(invite).and(asked.collect()));
    check("offer", expect::sdp(invite).and(video(invite).into_iter().collect()));
    let required = both.into_iter().map(|tag| expect::required_tag(invite, tag));
    check("form", expect::preferred_service(invite).and(required.collect()));
}

fn offer(invite: &McMessage, checks: &mut Checks) {
    let (Some(sdp), mut check) = (invite.sdp(), checks.clause("6.2.1")) else { return };
    check("audio", in_sdp(invite, sdp.streams("audio").next().is_some(), "an audio stream"));
    control(invite).into_iter().for_each(|outcome| check("control", outcome));
    let titles = [("audio", "i=audio component of MCVideo"), ("video", "i=video component of MCVideo")];
    let titled = titles.into_iter().map(|(kind, title)| {
        let has_it = |line: &str| line.trim_ascii_end().eq_ignore_ascii_case(title);
        in_sdp(invite, sdp.streams(kind).all(|media| media.lines.iter().any(has_it)), title)
    });
    check("titles", titled.collect::<Outcome>());
}
