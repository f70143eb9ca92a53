//! The rules, by the role that they judge and then by topic, as in `roles`. A rule reports on a step only when the step
//! applies to the message.

pub mod client;
pub mod common;
mod controlling;
mod non_controlling;
mod participating;

use super::{Case, Checks, hidden};

/// The rules that need only the message, its request and its dialog.
pub fn judge_alone(case: &Case<'_>, checks: &mut Checks) {
    common::syntax::alone(case, checks);
    hidden::within_limits(case, checks, |case, checks| {
        common::mcvideo_info::alone(case, checks);
        common::essentials::alone(case, checks);
        // Keys are costly to check, and no guess at a hidden value changes them.
        client::keys::alone(case, checks);
        controlling::group_calls::regroup::keys(case, checks);
        hidden::judge(case, checks, by_procedure);
        common::session::alone(case, checks);
    });
}

fn by_procedure(case: &Case<'_>, checks: &mut Checks) {
    client::alone(case, checks);
    participating::alone(case, checks);
    controlling::alone(case, checks);
    non_controlling::alone(case, checks);
    common::presence::alone(case, checks);
    common::conference::alone(case, checks);
    common::routing::group_calls::alone(case, checks);
}

/// The rules that compare a message with its cause.
pub fn judge_relayed(case: &Case<'_>, checks: &mut Checks) {
    hidden::within_limits(case, checks, |case, checks| hidden::judge(case, checks, against_cause));
}

fn against_cause(case: &Case<'_>, checks: &mut Checks) {
    let Some(cause) = case.cause else { return };
    common::session::relayed(case, cause, checks);
    common::private_offer::relayed(case, cause, checks);
    participating::relayed(case, cause, checks);
    common::routing::group_calls::relayed(case, cause, checks);
    common::routing::private_calls::relayed(case, cause, checks);
    controlling::relayed(case, cause, checks);
}
