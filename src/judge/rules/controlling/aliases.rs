//! The controlling function binds a functional alias to groups (20.4.2.3.2).

use super::checks::{asked_for_mcvideo, is_ok, not_refused, user_in};
use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::info::BINDING_REQUEST;
use crate::mcvideo::{McMessage, Param};
use crate::sip::H;

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let (response, info, mut check) = (case.message, request.info(), checks.clause("20.4.2.3.2"));
    if info.text(Param::RequestType) != Some(BINDING_REQUEST) {
        return;
    }
    let (step, alias) = match info.flag(Param::BindingInd) {
        Some(false) => ("4", Param::UnbindingFaUri),
        _ => ("3", Param::BindingFaUri),
    };
    expect::refusals(response, &[(step, 403, 177), ("5", 403, 178)], &mut check);
    if !response.is_success() {
        return;
    }
    check("2", asked_for_mcvideo(response, request));
    let is_whole = request.list().is_some() && info.has(Param::BindingInd) && info.has(alias);
    let refusal = "403 with warning 177, as the request lacks its groups, its alias or <binding-ind>";
    check(step, not_refused(response, is_whole, refusal));
    check("7", is_ok(response));
    // Which identities are the function's own is known only from a test bed.
    let is_own = case.bed.is_none_or(|bed| response.uris(H::PAssertedIdentity).any(|id| bed.system.is_controller(&id)));
    // A Release 19 request asserts the participating function's identity, and names the user in its body.
    let user = user_in(case, request, Param::CallingUserId);
    let is_users = response.uris(H::PAssertedIdentity).any(|id| user.is_some_and(|user| user.public == id));
    let fits = is_own || is_users || !request.has(H::PAssertedIdentity) || identity::is_shared(response, request);
    let wrong = || expect::wrong_header(response, H::PAssertedIdentity, "the user's identity, or the function's");
    check("7a", expect::header(response, H::PAssertedIdentity).and(Outcome::unless(fits, wrong)));
}
