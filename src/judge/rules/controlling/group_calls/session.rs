//! What the INVITE to a member (6.3.3.1.2) and the 200 to a caller (6.3.3.2.3.2) have.

use crate::judge::rules::common::group_session;
use crate::judge::{Checks, Outcome, expect};
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::{McMessage, SessionType};
use crate::sip::H;

pub fn invitation(invite: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("6.3.3.1.2");
    group_session::invitation(invite, &mut check);
    check("accept-contact", expect::required_tag(invite, Tag::McVideo).and(expect::required_tag(invite, Tag::Icsi)));
    check("refresher", expect::refresher(invite, &[None]));
    let is_misnamed = || invite.headers().any(|header| header.name.eq_ignore_ascii_case("P-Asserted-Service-Id"));
    let service = expect::token(invite, H::PAssertedService, ICSI);
    check("service", if service.is_broken() && is_misnamed() { Outcome::Holds } else { service });
}

pub fn acceptance(response: &McMessage, invite: &McMessage, checks: &mut Checks) {
    let is_chat = invite.info().session_type() == Some(SessionType::Chat);
    // A chat call's 200 is spelt out in its own clause.
    let mut check = checks.clause(if is_chat { "9.2.2.4.1.1" } else { "6.3.3.2.3.2" });
    group_session::acceptance(response, invite, &mut check);
    check("tdialog", expect::token(response, H::Supported, "tdialog"));
    if !is_chat {
        let options = ["norefersub", "explicitsub", "nosub"].into_iter();
        check("refer", options.map(|option| expect::token(response, H::Supported, option)).collect());
    }
}
