//! The rules, by family of clauses. A rule reports on a step only when the step applies to the message.

mod alerts;
mod authorisation;
mod client_calls;
pub mod client_priority;
pub mod dialog;
mod emergency_cancel;
mod essentials;
mod groups;
mod info;
mod keys;
mod one_to_one;
mod participating;
mod session;
pub mod syntax;

use super::{Case, Checks, hidden};

/// The rules that need only the message, its request and its dialog.
pub fn judge_alone(case: &Case<'_>, checks: &mut Checks) {
    syntax::alone(case, checks);
    hidden::within_limits(case, checks, |case, checks| {
        info::alone(case, checks);
        essentials::alone(case, checks);
        keys::alone(case, checks);
        hidden::judge(case, checks, by_procedure);
        session::alone(case, checks);
    });
}

fn by_procedure(case: &Case<'_>, checks: &mut Checks) {
    emergency_cancel::alone(case, checks);
    participating::alone(case, checks);
    alerts::alone(case, checks);
    authorisation::alone(case, checks);
    client_calls::alone(case, checks);
    client_priority::alone(case, checks);
    groups::alone(case, checks);
    one_to_one::alone(case, checks);
}

/// The rules that compare a message with its cause.
pub fn judge_relayed(case: &Case<'_>, checks: &mut Checks) {
    hidden::within_limits(case, checks, |case, checks| hidden::judge(case, checks, against_cause));
}

fn against_cause(case: &Case<'_>, checks: &mut Checks) {
    let Some(cause) = case.cause else { return };
    session::relayed(case, cause, checks);
    participating::relayed(case, cause, checks);
    alerts::relayed(case, cause, checks);
    authorisation::relayed(case, cause, checks);
    groups::relayed(case, cause, checks);
    one_to_one::relayed(case, cause, checks);
}
