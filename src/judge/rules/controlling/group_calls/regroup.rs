//! A temporary group's call reaches its constituent groups through their non-controlling function (9.2.1.4.1.2).

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::keys::gktp;
use crate::mcvideo::tags::{TRANSMISSION_PACKAGE, Tag};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    if case.receiver == Some(Role::NonControlling) && case.message.is_group_invite() {
        invite(case.message, checks);
    }
}

fn invite(invite: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("9.2.1.4.1.2");
    check("1-focus", expect::tag(invite, H::Contact, Tag::Focus));
    check("3", expect::header(invite, H::PAssertedIdentity));
    check("4a", expect::param(invite, Param::RequestUri));
    check("4b", expect::param(invite, Param::CallingGroupId));
    check("5", expect::token(invite, H::RecvInfo, TRANSMISSION_PACKAGE));
    check("7", expect::sdp(invite));
}

/// Step 6.
pub fn keys(case: &Case<'_>, checks: &mut Checks) {
    if !case.is_from(Role::Controlling) || !case.is_initial(Method::Invite) {
        return;
    }
    let Some(holder) = case.message.info().element(Param::MkfcGktps) else { return };
    let offset = case.message.part(Body::Info).map(|part| part.offset + holder.offset());
    let Some(bed) = case.bed.filter(|_| case.receiver == Some(Role::NonControlling)) else { return };
    let (kms, mut check) = (bed.keys.kms(), checks.clause("9.2.1.4.1.2"));
    for message in gktp::read(&holder.to_element()) {
        let recipient = kms.user(bed.system.non_controlling.as_str());
        let outcome = match message {
            Ok(message) => expect::key_material(
                message.verify(kms).and_then(|()| message.recover(recipient)),
                "a signed I_MESSAGE for the non-controlling function",
                offset,
            ),
            Err(error) => Outcome::broken("an I_MESSAGE in each <GKTP>", error.to_string(), offset),
        };
        check("6a-i", outcome);
    }
}
