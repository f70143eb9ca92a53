//! A client's REFER over a pre-established session, and the one that starts ambient viewing (15.2.2.1).

use super::refer_checks::{each, headers, points_to, target_dialog};
use super::{adhoc, disposition, implicit_request, one_entry, viewing_type};
use crate::judge::{Checks, expect};
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::refer::{Referral, Referred, unfold_in};
use crate::mcvideo::{McMessage, SessionType};
use crate::sip::H;

pub fn refer(refer: &McMessage, checks: &mut Checks) {
    let referral = Referral::of(refer);
    // When Refer-To leads nowhere, the bodies still show which procedure was meant.
    let astray: Vec<Referred> = match (&referral, refer.list()) {
        (Referral::Nothing, Some(list)) => list.iter().flatten().map(|uri| unfold_in(refer, uri)).collect(),
        (Referral::Nothing, None) => vec![Referred { target: None, request: refer.clone() }],
        _ => Vec::new(),
    };
    let requests = if astray.is_empty() { referral.requests() } else { &astray };
    match requests.iter().find_map(|referred| referred.request.info().session_type()) {
        Some(SessionType::AmbientViewing) => ambient_viewing(refer, &referral, requests, checks),
        Some(SessionType::Adhoc) => adhoc::refer(refer, &referral, requests, checks),
        _ => {}
    }
}

fn ambient_viewing(refer: &McMessage, referral: &Referral, requests: &[Referred], checks: &mut Checks) {
    let mut check = checks.clause("15.2.2.1");
    headers(refer, &mut check);
    check("7", points_to(refer, matches!(referral, Referral::List(_)), "a resource list"));
    disposition(refer, "7-disposition", &mut check);
    check("8", one_entry(refer));
    check("8a-type", each(refer, requests, viewing_type));
    check("8b", each(refer, requests, |request| expect::token(request, H::PrivAnswerMode, "Auto")));
    // With no SDP here, the session's own offer may have made the request.
    if let [only] = requests
        && let Some(kind) = only.request.info().viewing_type().filter(|_| only.request.sdp().is_some())
    {
        let outcome = each(refer, requests, |request| implicit_request(request).into_iter().collect());
        check(if kind == ViewingType::LocalInit { "8d" } else { "8e" }, outcome);
    }
    check("9", target_dialog(refer));
}
