//! Adds the walks up into the result model. There may be millions, so it keeps only those that show something new.

use std::collections::HashSet;

use crate::catalogue::results::{Command, Exercised, Results};
use crate::catalogue::{Catalogue, RequirementId, Verdict};
use crate::suite::{self, Execution};

/// A reason may quote the IUT, which can give a new one each time.
const MAX_REASONS: usize = 20;

#[derive(Default)]
pub struct Tally {
    /// Each with the number of its walk.
    kept: Vec<(Option<u64>, Execution)>,
    rulings: HashSet<(RequirementId, Verdict)>,
    reasons: HashSet<Option<String>>,
    verdicts: HashSet<Verdict>,
    exercised: Exercised,
    pub sip_messages: u64,
}

impl Tally {
    /// Keeps the execution if it is the first to give some requirement its verdict, or to end for its reason.
    pub fn add(&mut self, number: Option<u64>, mut execution: Execution) {
        let Exercised { warning_codes, transitions } = std::mem::take(&mut execution.exercised);
        self.exercised.warning_codes.extend(warning_codes);
        self.exercised.transitions.extend(transitions);
        let before = (self.rulings.len(), self.reasons.len(), self.verdicts.len());
        let is_seen =
            |verdict: Verdict, step: Option<usize>| verdict.is_finding() || verdict == Verdict::Pass && step.is_some();
        let seen = execution.rulings.iter().filter(|ruling| is_seen(ruling.verdict, ruling.step));
        self.rulings.extend(seen.map(|ruling| (ruling.requirement.clone(), ruling.verdict)));
        self.verdicts.insert(execution.scenario.verdict);
        if execution.scenario.verdict == Verdict::Inconclusive && self.reasons.len() < MAX_REASONS {
            self.reasons.insert(execution.scenario.reason.clone());
        }
        if before != (self.rulings.len(), self.reasons.len(), self.verdicts.len()) {
            self.keep(number, execution);
        }
    }

    /// It takes the place of an earlier play of the same walk.
    pub fn keep(&mut self, number: Option<u64>, execution: Execution) {
        self.kept.retain(|(_, old)| old.scenario.id != execution.scenario.id);
        self.kept.push((number, execution));
    }

    /// The results, and the number of the walk that each of their scenarios is.
    pub fn finish(self, catalogue: &Catalogue) -> (Results, Vec<Option<u64>>) {
        let (numbers, executions) = self.kept.into_iter().unzip();
        let mut results = suite::summarise(catalogue, Command::Explore, executions);
        results.exercised.warning_codes.extend(self.exercised.warning_codes);
        results.exercised.transitions.extend(self.exercised.transitions);
        results.sip_messages = self.sip_messages;
        (results, numbers)
    }
}
