//! What a function's INVITE and 200 in a group call have on every link. Each role's clause names the steps alike.

use crate::judge::{Outcome, expect};
use crate::mcvideo::McMessage;
use crate::mcvideo::tags::Tag;
use crate::sip::H;

fn either(message: &McMessage, check: &mut impl FnMut(&'static str, Outcome)) {
    check("focus", expect::tag(message, H::Contact, Tag::Focus));
    check("contact", expect::tag(message, H::Contact, Tag::McVideo).and(expect::tag(message, H::Contact, Tag::Icsi)));
    check("expires", expect::header(message, H::SessionExpires));
}

pub fn invitation(invite: &McMessage, check: &mut impl FnMut(&'static str, Outcome)) {
    either(invite, check);
    check("timer", expect::token(invite, H::Supported, "timer"));
}

pub fn acceptance(response: &McMessage, invite: &McMessage, check: &mut impl FnMut(&'static str, Outcome)) {
    either(response, check);
    // RFC 4028 9: the option is required only of a caller who supports it.
    if invite.lists(H::Supported, "timer") {
        check("timer", expect::token(response, H::Require, "timer"));
    }
}
