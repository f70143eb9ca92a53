//! A client's REFER that starts an ad hoc group call (22.2.2.2.1) or rejoins one (22.2.5.2.1).

use super::refer_checks::{each, headers, points_to, target_dialog};
use super::{contact_tags, disposition, entries, one_entry};
use crate::judge::{Checks, Outcome, expect};
use crate::mcvideo::refer::{Referral, Referred};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param};
use crate::sip::H;

/// Steps 7, 8 and 9 ask the same four things of the request, under these numbers.
const BY_LIST: [&str; 4] = ["7b-i", "7b-ii", "7b-iii-B-I", "7b-iii-B-IV"];
const BY_CRITERIA: [&str; 4] = ["8b", "8c", "8e-i", "8e-iv"];
const AFTER_ALERT: [&str; 4] = ["9b-i", "9b-ii", "9b-iii-B-I", "9b-iii-B-II"];

pub fn refer(refer: &McMessage, referral: &Referral, requests: &[Referred], checks: &mut Checks) {
    if matches!(referral, Referral::Session(_)) {
        checks.clause("22.2.5.2.1")("2", names_body_type(refer));
    }
    let mut check = checks.clause("22.2.2.2.1");
    headers(refer, &mut check);
    check("10", target_dialog(refer));
    check("11", contact_tags(refer));
    let leads_to_list = || points_to(refer, matches!(referral, Referral::List(_)), "a resource list");
    let [mcvideo, icsi, session_type, client_id] = match referral {
        Referral::Session(_) => return,
        _ if requests.iter().any(|referred| referred.request.info().is_true(Param::AdhocAlertGroupInd)) => {
            check("9a", leads_to_list());
            disposition(refer, "9a-disposition", &mut check);
            check("9b", one_entry(refer));
            AFTER_ALERT
        }
        _ if refer.list().is_some() && !refer.info().has(Param::CallParticipantsCriteria) => {
            check("7a", leads_to_list());
            disposition(refer, "7a-disposition", &mut check);
            check("7b", entries(refer, "an entry for each user", |count| count > 0));
            BY_LIST
        }
        _ => {
            check("8a", points_to(refer, matches!(referral, Referral::Bodies(_)), "the body"));
            check("8e-v-B", expect::param(refer, Param::CallParticipantsCriteria));
            BY_CRITERIA
        }
    };
    check(mcvideo, each(refer, requests, |request| expect::required_tag(request, Tag::McVideo)));
    check(icsi, each(refer, requests, |request| expect::required_tag(request, Tag::Icsi)));
    check(session_type, each(refer, requests, |request| expect::param_is(request, Param::SessionType, "adhoc")));
    check(client_id, each(refer, requests, |request| expect::param(request, Param::ClientId)));
}

/// The body was read as mcvideo-info, so a Content-Type that is there is a fitting one.
fn names_body_type(refer: &McMessage) -> Outcome {
    let is_named =
        refer.uri(H::ReferTo).is_some_and(|uri| uri.headers().any(|(name, _)| H::read(&name) == Some(H::ContentType)));
    Outcome::unless(is_named, || expect::wrong_header(refer, H::ReferTo, "a Content-Type among the URI's headers"))
}
