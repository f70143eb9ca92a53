//! Judging a message that cannot be read whole, for want of a key or because it is past one of mcvet's limits.

use super::{Case, Checks, Outcome};
use crate::mcvideo::McMessage;
use crate::mcvideo::protection::Guess;

/// Why some value of the case's messages cannot be read.
fn cause(case: &Case<'_>) -> Option<String> {
    [Some(case.message), case.request, case.cause].into_iter().flatten().find_map(McMessage::hidden)
}

/// What seems to be missing may lie in the part that was not read.
pub fn within_limits(case: &Case<'_>, checks: &mut Checks, rules: impl FnOnce(&Case<'_>, &mut Checks)) {
    let first = checks.0.len();
    rules(case, checks);
    for check in checks.0[first..].iter_mut().filter(|check| check.outcome.is_broken()) {
        match [Some(case.message), case.request, case.cause].into_iter().flatten().find_map(McMessage::limit) {
            Some(limit) => check.outcome = Outcome::Unknown(limit.into()),
            None => return,
        }
    }
}

/// The rules run once more for each guess at the encrypted values, and what changes with the guess is not known.
pub fn judge(case: &Case<'_>, checks: &mut Checks, rules: fn(&Case<'_>, &mut Checks)) {
    let Some(cause) = cause(case) else { return rules(case, checks) };
    let run = |case: &Case<'_>| {
        let mut found = Checks::default();
        rules(case, &mut found);
        found.0
    };
    let guessing = |guess| {
        let [request, cause] = [case.request, case.cause].map(|other| other.map(|other| other.guessing(guess)));
        run(&Case { message: &case.message.guessing(guess), request: request.as_ref(), cause: cause.as_ref(), ..*case })
    };
    let mut worlds: Vec<_> = [run(case)].into_iter().chain(Guess::all().map(guessing)).collect();
    let breaks = |world: &Vec<super::outcome::Check>, id| {
        world.iter().any(|check| (check.clause, check.step) == id && check.outcome.is_broken())
    };
    let mut open: Vec<_> = worlds.iter().flatten().map(|check| (check.clause, check.step)).collect();
    open.sort_unstable();
    open.dedup();
    open.retain(|&id| worlds.iter().any(|world| breaks(world, id)) && !worlds.iter().all(|world| breaks(world, id)));
    checks.0.extend(worlds.swap_remove(0).into_iter().filter(|check| !open.contains(&(check.clause, check.step))));
    open.into_iter().for_each(|(clause, step)| checks.clause(clause)(step, Outcome::Unknown(cause.clone())));
}
