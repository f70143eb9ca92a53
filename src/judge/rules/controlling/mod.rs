//! What the controlling function sends.

mod affiliation;
mod alerts;
mod aliases;
mod checks;
pub mod group_calls;
mod one_to_one;
mod priority;
mod selected_group;
#[cfg(test)]
mod tests;

use crate::catalogue::Role;
use crate::judge::{Case, Checks};
use crate::mcvideo::McMessage;
use crate::sip::{Method, Status};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    // A combined server is held to these too.
    priority::alone(case, checks);
    group_calls::alone(case, checks);
    if !case.is_from(Role::Controlling) {
        return;
    }
    alerts::alone(case, checks);
    group_calls::regroup::alone(case, checks);
    if case.is_initial(Method::Message) {
        return selected_group::onward(case, checks);
    }
    let Some(request) = case.request.filter(|_| case.message.status().is_some_and(Status::is_final)) else { return };
    if request.method() == Method::Invite {
        one_to_one::response(case, request, checks);
    } else if request.method() == Method::Message && request.is_initial() {
        selected_group::response(case, request, checks);
        aliases::response(case, request, checks);
        alerts::cancellation::response(case, request, checks);
    } else if matches!(request.method(), Method::Publish | Method::Subscribe) {
        affiliation::response(case, request, checks);
    }
}

pub fn relayed(case: &Case<'_>, cause: &McMessage, checks: &mut Checks) {
    if case.is_from(Role::Controlling) {
        alerts::relayed(case, cause, checks);
        alerts::cancellation::relayed(case, cause, checks);
        one_to_one::private_call::relayed(case, cause, checks);
        selected_group::relayed(case, cause, checks);
    }
}
