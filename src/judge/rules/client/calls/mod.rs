//! A client's INVITE for a private call (10.2.2.2.1), a pull (12.2.2), a push (13.2.2) or ambient viewing (15.2.1.1).

mod group;

use super::{
    addressed, contact_tags, disposition, entries, implicit_request, in_sdp, one_entry, uri_param, viewing_type,
};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, SessionType, media};
use crate::sip::H;

pub fn invite(case: &Case<'_>, checks: &mut Checks) {
    let invite = case.message;
    match invite.info().session_type() {
        Some(SessionType::Private) => {
            as_private_call(case, checks);
            private_call(invite, checks);
        }
        Some(SessionType::PullFromUser) => {
            as_private_call(case, checks);
            checks.clause("12.2.2.1")("called", one_entry(invite));
        }
        Some(SessionType::PushToUser) => {
            as_private_call(case, checks);
            checks.clause("13.2.2.1")("called", one_entry(invite));
        }
        Some(SessionType::PullFromServer) => {
            as_private_call(case, checks);
            let mut check = checks.clause("12.2.2.4");
            check("2", uri_param(invite, Param::VideoPullUrl));
            check("3", invites_nobody(invite));
            check("4", expect::automatic_commencement(invite));
        }
        Some(SessionType::PushToServer) => {
            as_private_call(case, checks);
            let mut check = checks.clause("13.2.2.4");
            check("2", invites_nobody(invite));
            check("3", expect::automatic_commencement(invite));
        }
        Some(SessionType::AmbientViewing) => ambient_viewing(case, checks),
        Some(SessionType::Chat | SessionType::Prearranged) => group::invite(case, checks),
        _ => {}
    }
}

/// Steps 1 to 6, which 10.2.2.2.1 and 15.2.1.1 number alike.
fn headers(case: &Case<'_>, check: &mut impl FnMut(&'static str, Outcome)) {
    addressed(case, "1", check);
    check("3", contact_tags(case.message));
    check("4", expect::required_tag(case.message, Tag::McVideo));
    check("5", expect::preferred_service(case.message));
    check("6", expect::required_tag(case.message, Tag::Icsi));
}

/// What a pull and a push take over from 10.2.2.2.1.
fn as_private_call(case: &Case<'_>, checks: &mut Checks) {
    let (invite, mut check) = (case.message, checks.clause("10.2.2.2.1"));
    headers(case, &mut check);
    let is_enough = !lacks_control(invite) || may_lack_control(invite);
    check("9", expect::sdp(invite).and(in_sdp(invite, is_enough, "a stream for transmission control")));
    video(invite).into_iter().for_each(|outcome| check("9-video", outcome));
    control(invite).into_iter().for_each(|outcome| check("9-streams", outcome));
}

fn private_call(invite: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("10.2.2.2.1");
    check("7", one_entry(invite));
    disposition(invite, "7-disposition", &mut check);
    // Only a call to somebody other than the alias that it names shows that a 300 went before.
    if invite.info().uri(Param::CalledFunctionalAliasUri).zip(invite.only_entry()).is_some_and(|(a, b)| a != *b) {
        check("on-300.2", expect::no_param(invite, Param::CallToFunctionalAliasInd));
    }
}

fn ambient_viewing(case: &Case<'_>, checks: &mut Checks) {
    let (invite, mut check) = (case.message, checks.clause("15.2.1.1"));
    headers(case, &mut check);
    check("8", viewing_type(invite));
    check("9", one_entry(invite));
    disposition(invite, "9-disposition", &mut check);
    check("11", expect::sdp(invite));
    video(invite).into_iter().for_each(|outcome| check("11-video", outcome));
    control(invite).into_iter().for_each(|outcome| check("11-streams", outcome));
    if let Some((kind, outcome)) = invite.info().viewing_type().zip(implicit_request(invite)) {
        check(if kind == ViewingType::LocalInit { "12" } else { "13" }, outcome);
    }
    check("14", expect::token(invite, H::PrivAnswerMode, "Auto"));
}

pub(super) fn video(invite: &McMessage) -> Option<Outcome> {
    invite.sdp().map(|sdp| in_sdp(invite, sdp.streams("video").next().is_some(), "a video stream"))
}

/// 6.2.1.
pub(super) fn control(invite: &McMessage) -> Option<Outcome> {
    let sdp = invite.sdp()?;
    let is_enough = media::control_stream(sdp).is_some() || lacks_control(invite) && may_lack_control(invite);
    Some(in_sdp(invite, is_enough, "an application stream of the format MCVideo"))
}

fn lacks_control(invite: &McMessage) -> bool {
    invite.sdp().is_some_and(|sdp| sdp.streams("application").next().is_none())
}

/// In a private call without transmission control (10.2.3), both users send at once.
fn may_lack_control(invite: &McMessage) -> bool {
    invite.info().session_type() == Some(SessionType::Private)
}

fn invites_nobody(invite: &McMessage) -> Outcome {
    Outcome::unless(invite.list().is_none(), || entries(invite, "no entry, or no list", |count| count == 0))
}
