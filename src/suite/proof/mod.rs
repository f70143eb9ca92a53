//! Proof that the checks can fail: each scenario runs against a simulator whose output is spoiled, one
//! change at a time. A requirement is proven when a change makes a step fail that very requirement.

mod changes;
mod edits;
mod pool;
#[cfg(test)]
mod respelling;
#[cfg(test)]
mod tests;
mod wrapper;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use super::tap::Tap;
use super::{Execution, Script, Suite, in_parallel};
use crate::catalogue::results::Unnoticed;
use crate::catalogue::{Level, RequirementId, Verdict};
use crate::testbed::Testbed;
use changes::Change;
use pool::Pool;
use wrapper::{Log, Spoiled};

#[derive(Default)]
pub struct Proof {
    /// For each proven requirement, a change that it caught.
    pub proven: HashMap<RequirementId, String>,
    pub unnoticed: Vec<Unnoticed>,
}

/// A scenario's run against the unspoiled simulator.
pub struct Baseline<'a> {
    script: &'a Script,
    pub execution: Execution,
    log: Log,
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

    /// Proves what the `chosen` scenarios cite. All the baselines lend their traffic to the changes.
    /// `exhaustive` goes on after that, to list the changes that nothing notices.
    pub fn prove(
        &self,
        baselines: &[Baseline<'_>],
        chosen: &[&Script],
        bed: &Arc<Testbed>,
        exhaustive: bool,
        done: &(dyn Fn() + Sync),
    ) -> Proof {
        let pool = Pool::of(baselines, bed);
        // One clause is one job, so that what it finds does not depend on how the threads ran.
        let chosen: Vec<&Baseline<'_>> =
            baselines.iter().filter(|baseline| chosen.iter().any(|script| script.id == baseline.script.id)).collect();
        let clauses: Vec<&[&Baseline<'_>]> = chosen.chunk_by(|a, b| a.script.clause == b.script.clause).collect();
        let proofs = in_parallel(&clauses, |clause| {
            let proof = self.prove_clause(clause, &pool, bed, exhaustive);
            clause.iter().for_each(|_| done());
            proof
        });
        proofs.into_iter().fold(Proof::default(), |mut all, proof| {
            proof.proven.into_iter().for_each(|(id, change)| _ = all.proven.entry(id).or_insert(change));
            all.unnoticed.extend(proof.unnoticed);
            all
        })
    }

    fn prove_clause(&self, baselines: &[&Baseline<'_>], pool: &Pool, bed: &Arc<Testbed>, exhaustive: bool) -> Proof {
        let mut proof = Proof::default();
        let sound: Vec<_> =
            baselines.iter().filter(|baseline| baseline.execution.scenario.verdict == Verdict::Pass).collect();
        let mut candidates: Vec<Option<Vec<Option<Change>>>> = sound.iter().map(|_| None).collect();
        // The likeliest changes of every scenario go first, as they usually leave nothing to prove.
        for likelihood in changes::Likelihood::BEST_FIRST {
            for (baseline, changes) in sound.iter().zip(&mut candidates) {
                let mut open = self.unproven(baseline, &proof);
                if open.is_empty() {
                    continue;
                }
                for slot in changes.get_or_insert_with(|| changes::all(baseline, pool).into_iter().map(Some).collect())
                {
                    let fits = |change: &mut Change| {
                        open.iter().any(|ruling| change.likelihood(ruling, baseline.script) >= likelihood)
                    };
                    let Some(change) = slot.take_if(fits) else { continue };
                    for ruling in self
                        .run_spoiled(baseline, bed, &change)
                        .rulings
                        .into_iter()
                        .filter(|r| r.step.is_some() && r.verdict.is_finding())
                    {
                        if open.iter().any(|wanted| wanted.requirement == ruling.requirement) {
                            proof.proven.entry(ruling.requirement).or_insert_with(|| change.name.clone());
                        }
                    }
                    open.retain(|ruling| !proof.proven.contains_key(&ruling.requirement));
                }
            }
        }
        if let Some(first) = sound.first().filter(|_| exhaustive) {
            let clause = &first.script.clause.number;
            let unnoticed = self.unnoticed(&sound, pool, bed).into_iter();
            proof.unnoticed = unnoticed.map(|change| Unnoticed { clause: clause.clone(), change }).collect();
        }
        proof
    }

    /// The scenario's passing checks of requirements that can fail and have not yet been seen to.
    fn unproven<'a>(&self, baseline: &'a Baseline<'_>, proof: &Proof) -> Vec<&'a super::execution::Ruling> {
        let can_fail = |id| self.catalogue.requirement(id).is_some_and(|requirement| requirement.level != Level::May);
        let passed =
            baseline.execution.rulings.iter().filter(|ruling| ruling.step.is_some() && ruling.verdict == Verdict::Pass);
        passed
            .filter(|ruling| can_fail(&ruling.requirement) && !proof.proven.contains_key(&ruling.requirement))
            .collect()
    }

    /// The changes that leave every scenario of a clause passing. Additions are left out, as most are legal.
    fn unnoticed(&self, baselines: &[&&Baseline<'_>], pool: &Pool, bed: &Arc<Testbed>) -> BTreeSet<String> {
        let (mut tried, mut noticed) = (BTreeSet::new(), BTreeSet::new());
        for baseline in baselines {
            for change in changes::all(baseline, pool).into_iter().filter(|change| !change.is_addition) {
                if !noticed.contains(&change.name)
                    && self.run_spoiled(baseline, bed, &change).scenario.verdict != Verdict::Pass
                {
                    noticed.insert(change.name.clone());
                }
                tried.insert(change.name);
            }
        }
        &tried - &noticed
    }

    fn run_spoiled(&self, baseline: &Baseline<'_>, bed: &Arc<Testbed>, change: &Change) -> Execution {
        let script = baseline.script;
        self.run_in_memory(script, script.roles[0], bed, |iut| Spoiled::new(change.fault()).on(iut))
    }
}
