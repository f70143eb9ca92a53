//! The INVITE that is made from an INVITE (6.3.2.1.3), and the re-INVITE from a re-INVITE (6.3.2.1.7).

use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::H;
use crate::sip::value::Value;

const CLAUSE: &str = "6.3.2.1.3";

/// What can be judged even if the cause was not seen.
pub fn alone(invite: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause(CLAUSE);
    check("2", expect::header(invite, H::SessionExpires));
    if invite.has(H::SessionExpires) {
        check("2-refresher", expect::refresher(invite, &[None, Some("uac")]));
    }
    check("3", expect::token(invite, H::Supported, "timer"));
    check("5", expect::tag(invite, H::Contact, Tag::McVideo));
    check("6", expect::token(invite, H::PAssertedService, ICSI));
}

/// Step 4.
pub fn asserted(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    if received.has(H::PAssertedIdentity) {
        checks.clause(CLAUSE)("4", identity::all_passed_on(case, received));
    }
}

pub fn relayed(invite: &McMessage, received: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause(CLAUSE);
    check(
        "1",
        [H::AcceptContact, H::RejectContact]
            .into_iter()
            .map(|name| expect::header_copied(invite, received, name))
            .collect(),
    );
    if received.only_entry().is_some() {
        check("7", expect::body_copied(invite, received, Body::List));
        disposition_kept(invite, received).into_iter().for_each(|outcome| check("7-disposition", outcome));
    }
    check("8", expect::info_copied(invite, received, &[Param::CallingUserId, Param::FunctionalAliasUri]));
    expect::unknown_info_copied(invite, received).into_iter().for_each(|outcome| check("8-unknown", outcome));
    if received.part(Body::Location).is_some() {
        check("9", expect::body_copied(invite, received, Body::Location));
    }
}

/// 6.3.2.1.7. The procedures that use it go on to set the calling user and to vouch for an alias.
pub fn re_invite(invite: &McMessage, received: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("6.3.2.1.7");
    if received.only_entry().is_some() {
        check("1", expect::body_copied(invite, received, Body::List));
        disposition_kept(invite, received).into_iter().for_each(|outcome| check("1-disposition", outcome));
    }
    if received.part(Body::Info).is_some() {
        check("2", expect::info_copied(invite, received, &[Param::CallingUserId, Param::FunctionalAliasUri]));
        expect::unknown_info_copied(invite, received).into_iter().for_each(|outcome| check("2-unknown", outcome));
    }
    if received.part(Body::Location).is_some() {
        check("3", expect::body_copied(invite, received, Body::Location));
    }
}

/// RFC 5366. `None` if the list was not passed on, or came without that disposition.
fn disposition_kept(invite: &McMessage, received: &McMessage) -> Option<Outcome> {
    let is_for_recipients = |text: &str| Value::read(text).is("recipient-list");
    received.part(Body::List)?.header(H::ContentDisposition).filter(|text| is_for_recipients(text))?;
    let list = invite.part(Body::List)?;
    let found = list.header(H::ContentDisposition);
    Some(Outcome::unless(found.is_some_and(is_for_recipients), || {
        Outcome::broken("Content-Disposition: recipient-list", found.unwrap_or("none"), Some(list.offset))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::xml::{Element, Ns};
    use crate::mcvideo::{Info, lists};
    use crate::sip::{Draft, Method, Part, Uri};

    fn invite(part: Part) -> McMessage {
        Draft::request(Method::Invite, &"sip:cf@h".parse().unwrap()).with_part(part).build().into()
    }

    /// The steps that are broken when an INVITE, and then a re-INVITE, is sent on with this change.
    fn broken(received: Part, sent: Part) -> Vec<&'static str> {
        let (received, sent, mut checks) = (invite(received), invite(sent), Checks::default());
        relayed(&sent, &received, &mut checks);
        re_invite(&sent, &received, &mut checks);
        checks.0.iter().filter(|check| check.outcome.is_broken()).map(|check| check.step).collect()
    }

    #[test]
    fn dropping_an_unknown_element_is_not_dropping_a_known_one() {
        let known = Info::default().with(Param::UserRequestedPriority, 3);
        let mut both = known.clone();
        both.insert(Element::new(Ns::INFO, "next-year"));
        assert_eq!(broken(both.part(), known.part()), ["8-unknown", "2-unknown"]);
        assert_eq!(broken(known.part(), Info::default().part()), ["8", "2"]);
    }

    #[test]
    fn a_list_keeps_the_disposition_that_it_came_with() {
        let list = lists::part([&"sip:bob@h".parse::<Uri>().unwrap()]);
        let bare = Part { headers: Vec::new(), ..list.clone() };
        assert_eq!(broken(list, bare.clone()), ["7-disposition", "1-disposition"]);
        assert_eq!(broken(bare.clone(), bare), [""; 0]);
    }
}
