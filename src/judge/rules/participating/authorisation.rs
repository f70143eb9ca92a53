//! The responses to a PUBLISH for service authorisation (7.3.3) and to one of the settings alone (7.3.4).

use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::{McMessage, Param, settings};
use crate::sip::H;

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, asked) = (case.message, request.number(H::Expires));
    if !settings::is_publication(request) || asked == Some(0) {
        return;
    }
    expect::refusals(response, &[("decrypt", 403, 140)], &mut checks.clause("7.3.1A"));
    let has_token = request.info().has(Param::AccessToken);
    let mut check = checks.clause(if has_token { "7.3.3" } else { "7.3.4" });
    if response.is_success() {
        check("etag", expect::header(response, H::SipEtag));
        let fits = response.number(H::Expires).is_some_and(|granted| asked.is_none_or(|asked| granted <= asked));
        let wrong = || expect::wrong_header(response, H::Expires, "an Expires no longer than the request's");
        check("expires", Outcome::unless(fits, wrong));
    } else if has_token {
        expect::refusals(response, &[("limit-warning", 486, 166), ("token-warning", 403, 101)], &mut check);
    }
}
