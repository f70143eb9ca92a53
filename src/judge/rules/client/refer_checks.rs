//! What every REFER of a client's over a pre-established session has.

use crate::judge::{Outcome, expect};
use crate::mcvideo::refer::Referred;
use crate::mcvideo::{Body, McMessage};
use crate::sip::H;

/// Steps 2 to 6, which 15.2.2.1 and 22.2.2.2.1 number alike.
pub fn headers(refer: &McMessage, check: &mut impl FnMut(&'static str, Outcome)) {
    check("2", expect::token(refer, H::ReferSub, "false"));
    check("3", expect::token(refer, H::Supported, "norefersub"));
    check("4", expect::token(refer, H::Require, "multiple-refer"));
    check("6", expect::preferred_service(refer));
}

/// Which dialog it has to name is known only to whoever set the session up.
pub fn target_dialog(refer: &McMessage) -> Outcome {
    let is_whole = refer.value(H::TargetDialog).is_some_and(|target| {
        !target.head.is_empty() && target.params.has("local-tag") && target.params.has("remote-tag")
    });
    Outcome::unless(is_whole, || {
        expect::wrong_header(refer, H::TargetDialog, "a Target-Dialog with a Call-ID, local-tag and remote-tag")
    })
}

pub fn points_to(refer: &McMessage, holds: bool, what: &str) -> Outcome {
    Outcome::unless(holds, || {
        expect::wrong_header(refer, H::ReferTo, format!("a cid: URL that is the Content-ID of {what}"))
    })
}

/// Checks each request that a REFER asks for. An offset in an escaped request is not one in the REFER.
pub fn each(refer: &McMessage, requests: &[Referred], check: impl Fn(&McMessage) -> Outcome) -> Outcome {
    let placed = |referred: &Referred| {
        let mut outcome = check(&referred.request);
        if let (Outcome::Broken(mismatch), Some(_)) = (&mut outcome, &referred.target) {
            mismatch.offset = refer.part(Body::List).map(|list| list.offset).or(refer.offset_of(H::ReferTo));
        }
        outcome
    };
    requests.iter().map(placed).collect()
}
