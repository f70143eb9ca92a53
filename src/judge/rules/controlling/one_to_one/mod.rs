//! Sessions between two users: private calls (10.2.2.4), ambient viewing (15.4), pull (12.2.3.2) and push (13.2.3.2).

mod ambient_viewing;
mod emergency;
pub mod private_call;
mod video_pull;
mod video_push;

use crate::judge::{Case, Checks};
use crate::mcvideo::{McMessage, SessionType};

/// The final response to an INVITE or a re-INVITE.
pub fn response(case: &Case<'_>, invite: &McMessage, checks: &mut Checks) {
    match invite.info().session_type() {
        _ if !invite.is_initial() => emergency::response(case, invite, checks),
        Some(SessionType::Private | SessionType::FirstToAnswer) => private_call::response(case, invite, checks),
        Some(SessionType::AmbientViewing) => ambient_viewing::response(case, invite, checks),
        Some(SessionType::PullFromUser) => video_pull::response(case, invite, checks),
        Some(SessionType::PushToUser) => video_push::response(case, invite, checks),
        _ => {}
    }
}
