//! The answers of a group's owner to a PUBLISH (8.2.2.3.3) and to a SUBSCRIBE (8.2.2.3.4) about an affiliation.

use super::checks::{not_refused, user_in};
use crate::judge::rules::common::presence::requests;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{McMessage, Param};
use crate::sip::{H, Method, Status};

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    if !request.is_initial() || !requests::is_for_owner(request) {
        return;
    }
    let response = case.message;
    let mut check = checks.clause(if request.method() == Method::Publish { "8.2.2.3.3" } else { "8.2.2.3.4" });
    requests::refuses_brief(response, request).into_iter().for_each(|outcome| check("interval", outcome));
    if !response.status().is_some_and(Status::is_success) {
        return;
    }
    check("expires", expect::header(response, H::Expires));
    // To end an affiliation that does not exist gains the user nothing.
    let group = case.bed.zip(request.info().uri(Param::RequestUri)).and_then(|(bed, id)| bed.group(&id));
    if let Some((user, group)) = user_in(case, request, Param::CallingUserId).zip(group)
        && request.number(H::Expires) != Some(0)
    {
        check("member", not_refused(response, group.members.contains(&user.name), "403, as the user is not a member"));
    }
}
