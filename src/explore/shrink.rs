//! Removes from a failing walk the actions that its failure does not need.

use std::collections::HashSet;

use super::walk::Walk;
use crate::catalogue::RequirementId;
use crate::suite::Execution;

/// A walk, and the play of it that broke a requirement.
pub struct Failing<'a> {
    pub walk: Walk<'a>,
    pub execution: Execution,
}

pub struct Shrunk<'a> {
    /// `None` if the failure did not come again.
    pub shortest: Option<Failing<'a>>,
    /// No one action could be removed. Otherwise the time ran out.
    pub is_minimal: bool,
}

impl<'a> Failing<'a> {
    /// The index of the step that found the requirement broken. `None` if a rule of the judge did.
    fn step(&self, requirement: &RequirementId) -> Option<usize> {
        let rulings = self.execution.rulings.iter();
        rulings.filter(|ruling| ruling.requirement == *requirement && ruling.verdict.is_finding()).find_map(|r| r.step)
    }

    /// The walk without the actions after the failure.
    pub fn needed(&self, requirement: &RequirementId) -> Walk<'a> {
        self.step(requirement).map_or_else(|| self.walk.clone(), |step| self.walk.up_to(step))
    }
}

/// Tries without half of the actions, then without each quarter, and so on down to each one. `play` gives the play of
/// a walk if that breaks the requirement.
pub fn shrink<'a>(
    found: &Failing<'a>,
    requirement: &RequirementId,
    mut play: impl FnMut(&Walk<'a>) -> Option<Execution>,
    has_time: impl Fn() -> bool,
) -> Shrunk<'a> {
    let mut tried = HashSet::new();
    let mut attempt = |walk: Walk<'a>| {
        let execution = (walk.has_check() && tried.insert(walk.numbers())).then(|| play(&walk)).flatten()?;
        Some(Failing { walk, execution })
    };
    let Some(mut best) = has_time().then(|| attempt(found.needed(requirement))).flatten() else {
        return Shrunk { shortest: None, is_minimal: false };
    };
    let mut size = best.walk.len().div_ceil(2);
    loop {
        let (numbers, mut shorter) = (best.walk.numbers(), None);
        // A step that has failed is of no use without its action, which is the last.
        let failing = best.step(requirement).and(best.needed(requirement).numbers().pop());
        let removable: Vec<usize> = numbers.iter().copied().filter(|number| Some(*number) != failing).collect();
        for removed in removable.chunks(size) {
            if !has_time() {
                return Shrunk { shortest: Some(best), is_minimal: false };
            }
            let kept: Vec<usize> = numbers.iter().copied().filter(|number| !removed.contains(number)).collect();
            let walk = best.walk.with_only(&kept);
            if failing.is_none_or(|number| walk.numbers().contains(&number)) {
                shorter = attempt(walk);
            }
            if shorter.is_some() {
                break;
            }
        }
        match shorter {
            Some(shorter) => (size, best) = (size.min(shorter.walk.len().div_ceil(2)), shorter),
            None if size > 1 => size = size.div_ceil(2),
            None => return Shrunk { shortest: Some(best), is_minimal: true },
        }
    }
}
