//! Group calls at the controlling function (9.2).

mod admission;
pub mod regroup;
mod session;

use crate::catalogue::Role;
use crate::judge::{Case, Checks};
use crate::mcvideo::tags::Tag;
use crate::sip::{H, Status};

/// A combined server shows whom it admits. What it sends to its clients is its participating function's work.
pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let is_combined = case.is_from(Role::Server) && case.receiver == Some(Role::Client);
    let is_apart = case.is_from(Role::Controlling) && case.receiver == Some(Role::Participating);
    if !is_combined && !is_apart {
        return;
    }
    if !is_combined && case.message.is_group_invite() {
        return session::invitation(case.message, checks);
    }
    let Some(invite) = case.request.filter(|request| request.is_group_invite()) else { return };
    // A combined server only terminates a call that another function hosts.
    if is_combined && Tag::Focus.is_in(invite, H::Contact) {
        return;
    }
    if case.message.is_success() {
        admission::accepted(case, invite, checks);
        if !is_combined {
            session::acceptance(case.message, invite, checks);
        }
    } else if case.message.status().is_some_and(Status::is_failure) && case.cause.is_none() {
        admission::refused(case, invite, checks);
    }
}
