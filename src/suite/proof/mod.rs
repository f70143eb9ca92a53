//! Proof that the checks can fail. Each scenario runs against a simulator with one fault: in its output, input,
//! memory or provisioning. A requirement is proven when a fault in what it is about makes its own check fail.

mod changes;
mod edits;
mod pool;
mod provisioning;
#[cfg(test)]
mod respelling;
mod search;
#[cfg(test)]
mod tests;
mod unnoticed;
mod wrapper;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::subject::subjects_of;
use super::tap::Tap;
use super::{Execution, Script, Suite, in_parallel};
use crate::catalogue::results::Unnoticed;
use crate::catalogue::{ClauseId, Level, RequirementId, Verdict};
use crate::net::Memory;
use crate::testbed::Testbed;
use pool::Pool;
use provisioning::Misreading;
use search::{Check, Search};
use wrapper::{Fault, Log, Spoiled};

/// A change that a requirement's check caught.
pub struct Proof {
    pub change: String,
    /// The `id` of the scenario in which it did.
    pub scenario: String,
}

/// A scenario's run against the unspoiled simulator.
pub struct Baseline<'a> {
    script: &'a Script,
    pub execution: Execution,
    log: Log,
}

pub struct Prover<'a> {
    suite: &'a Suite,
    bed: &'a Arc<Testbed>,
    /// Those of the whole suite that pass. All of them lend their traffic to the changes.
    baselines: Vec<&'a Baseline<'a>>,
    pool: Pool,
    misreadings: Vec<Misreading>,
}

impl Suite {
    pub fn baselines<'a>(&self, scripts: &[&'a Script], bed: &Arc<Testbed>) -> Vec<Baseline<'a>> {
        in_parallel(scripts, |&script| {
            let log = Rc::new(RefCell::default());
            let execution =
                self.run_in_memory(script, script.roles[0], bed, |iut| Spoiled::recording(log.clone()).on(iut));
            Baseline { script, execution, log: log.take() }
        })
    }

    /// What a change must touch to prove this requirement, in the terms of `about:`.
    pub fn subjects(&self, id: &RequirementId) -> Vec<String> {
        let subjects = self.catalogue.requirement(id).map(|requirement| subjects_of(requirement, &self.catalogue));
        subjects.iter().flatten().map(ToString::to_string).collect()
    }
}

impl<'a> Prover<'a> {
    pub fn new(suite: &'a Suite, baselines: &'a [Baseline<'a>], bed: &'a Arc<Testbed>) -> Prover<'a> {
        let (pool, misreadings) = (Pool::of(baselines, bed), provisioning::misreadings());
        let baselines = baselines.iter().filter(|baseline| baseline.execution.scenario.verdict == Verdict::Pass);
        Prover { suite, bed, baselines: baselines.collect(), pool, misreadings }
    }

    /// Proves what the `chosen` scenarios cite. `done` is called as each job ends, with the number of jobs.
    pub fn prove(&self, chosen: &[&Script], done: &(dyn Fn(usize) + Sync)) -> HashMap<RequirementId, Proof> {
        let mut clauses: BTreeMap<ClauseId, BTreeMap<&RequirementId, Vec<Check<'_>>>> = BTreeMap::new();
        for baseline in self.among(chosen) {
            for (ruling, check) in Check::all_of(baseline) {
                clauses.entry(ruling.clause()).or_default().entry(ruling).or_default().push(check);
            }
        }
        // One clause is one job, since its requirements share their changes.
        let clauses: Vec<_> = clauses.into_iter().collect();
        let proofs = in_parallel(&clauses, |(clause, requirements)| {
            let (mut search, catalogue) = (Search::new(self), &self.suite.catalogue);
            let is_counted = catalogue.clause(clause).is_some_and(|clause| !clause.supporting);
            let proofs = requirements.iter().filter_map(|(&id, checks)| {
                let requirement = catalogue.requirement(id).filter(|one| is_counted && one.level != Level::May)?;
                let mut checks = checks.clone();
                checks.sort_by_key(|check| (check.frame.is_none(), check.baseline.script.clause != *clause));
                let subjects = subjects_of(requirement, catalogue);
                Some((id.clone(), search.proof(id, &subjects, &checks)?))
            });
            let proofs: Vec<_> = proofs.collect();
            done(clauses.len());
            proofs
        });
        proofs.into_iter().flatten().collect()
    }

    /// The changes to the `chosen` scenarios that no scenario of the whole suite notices.
    pub fn unnoticed(&self, chosen: &[&Script], done: &(dyn Fn(usize) + Sync)) -> Vec<Unnoticed> {
        unnoticed::list(self, &self.among(chosen), done)
    }

    fn among(&self, chosen: &[&Script]) -> Vec<&'a Baseline<'a>> {
        let is_chosen = |baseline: &&Baseline<'_>| chosen.iter().any(|&script| std::ptr::eq(script, baseline.script));
        self.baselines.iter().copied().filter(is_chosen).collect()
    }

    fn run(&self, baseline: &Baseline<'_>, fault: Fault) -> Execution {
        let (script, role) = (baseline.script, baseline.script.roles[0]);
        self.suite.run_in_memory(script, role, self.bed, |iut| match fault {
            Fault::Provision(bed) => Box::new(Memory::new(role, bed.providing(&script.needs))),
            fault => Spoiled::new(fault).on(iut),
        })
    }
}
