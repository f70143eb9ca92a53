//! The search for a change that touches a subject and makes a requirement's own check fail.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::changes::{Change, Site};
use super::{Baseline, Proof, Prover};
use crate::catalogue::{RequirementId, Verdict};
use crate::suite::subject::{Form, Subject};

/// A step that found a requirement kept in the unspoiled run.
#[derive(Clone, Copy)]
pub struct Check<'a> {
    pub baseline: &'a Baseline<'a>,
    step: usize,
    /// The message that it looked at.
    pub frame: Option<u64>,
}

impl<'a> Check<'a> {
    pub fn all_of(baseline: &'a Baseline<'a>) -> impl Iterator<Item = (&'a RequirementId, Check<'a>)> {
        let passed = baseline.execution.rulings.iter().filter(|ruling| ruling.verdict == Verdict::Pass);
        passed.filter_map(move |ruling| {
            Some((&ruling.requirement, Check { baseline, step: ruling.step?, frame: ruling.frame }))
        })
    }

    fn is_of_refusal(&self) -> bool {
        let mut frames = self.baseline.execution.scenario.messages.iter();
        frames.any(|frame| Some(frame.frame) == self.frame && frame.label.starts_with(['4', '5', '6']))
    }

    /// Where a change to the subject would reach this check. A change to another message than the one that it looks
    /// at could only derail the scenario.
    fn sites(&self, subject: &Subject, prover: &Prover<'_>) -> Vec<Site> {
        match (subject, self.frame) {
            (Subject::Setting(setting), _) => {
                let fitting =
                    prover.misreadings.iter().enumerate().filter(|(_, one)| one.is_gross && one.setting == *setting);
                fitting.map(|(at, _)| Site::Provisioning(at)).collect()
            }
            (Subject::Memory, _) => vec![Site::Memory],
            (Subject::Input(hidden), _) if **hidden == Subject::Form(Form::Port) => vec![Site::Reception],
            (Subject::Input(_), _) => (0..self.baseline.log.stimuli.len()).map(Site::Input).collect(),
            (Subject::State(..) | Subject::Shown | Subject::NotShown, None) => vec![Site::UpperTester],
            (Subject::State(..) | Subject::Shown | Subject::NotShown, Some(_)) => Vec::new(),
            (Subject::Unsent(_), None) => vec![Site::Silence],
            (Subject::Unsent(_), Some(_)) => Vec::new(),
            (_, Some(frame)) => vec![Site::Output(frame)],
            (_, None) => self.baseline.sent().map(|frame| Site::Output(frame.frame)).collect(),
        }
    }
}

struct Trial {
    change: Change,
    /// The steps that failed, in order, each with a requirement that it found broken.
    failed: OnceCell<Vec<(usize, RequirementId)>>,
}

/// Keeps each run, since one change often proves several requirements.
pub struct Search<'a> {
    prover: &'a Prover<'a>,
    trials: HashMap<(&'a str, Site), Vec<Trial>>,
}

impl<'a> Search<'a> {
    pub fn new(prover: &'a Prover<'a>) -> Search<'a> {
        Search { prover, trials: HashMap::new() }
    }

    pub fn proof(&mut self, requirement: &RequirementId, subjects: &[Subject], checks: &[Check<'a>]) -> Option<Proof> {
        let demands_refusal = subjects.iter().any(Subject::is_refusal);
        subjects.iter().find_map(|subject| {
            // A sound request that is refused once a part of it is hidden says nothing for the check of the refusal.
            let needs_refusal = demands_refusal && matches!(subject, Subject::Input(_));
            let checks = checks.iter().filter(|check| !needs_refusal || check.is_of_refusal());
            let mut places = Vec::new();
            for check in checks {
                places.extend(check.sites(subject, self.prover).into_iter().map(|site| (*check, site)));
            }
            // A right that is wrongly granted is the graver fault, and comes first among the misreadings.
            places.sort_by_key(|(_, site)| if let Site::Provisioning(at) = site { *at } else { 0 });
            self.first_caught(requirement, subject, places)
        })
    }

    fn first_caught(
        &mut self,
        requirement: &RequirementId,
        subject: &Subject,
        places: Vec<(Check<'a>, Site)>,
    ) -> Option<Proof> {
        places.into_iter().find_map(|(check, site)| {
            let (prover, Check { baseline, step, .. }) = (self.prover, check);
            // A fault elsewhere must show first in this check, or the check has only met its aftermath.
            let is_direct = check.frame.is_some_and(|frame| site == Site::Output(frame));
            let trials = self.trials.entry((&baseline.script.id, site)).or_insert_with_key(|(_, site)| {
                let changes = prover.changes(baseline, site).into_iter();
                changes.map(|change| Trial { change, failed: OnceCell::new() }).collect()
            });
            let mut fitting: Vec<&Trial> = trials.iter().filter(|trial| trial.change.touches(subject)).collect();
            fitting.sort_by_cached_key(|trial| trial.change.remoteness(subject, &baseline.script.lines[step]));
            let is_caught = |trial: &&Trial| {
                let failed = trial.failed.get_or_init(|| {
                    let rulings = prover.run(baseline, trial.change.fault()).rulings.into_iter();
                    let broken = rulings.filter(|ruling| ruling.verdict.is_finding());
                    broken.filter_map(|ruling| Some((ruling.step?, ruling.requirement))).collect()
                });
                failed.iter().any(|(at, broken)| *at == step && broken == requirement)
                    && (is_direct || failed[0].0 == step)
            };
            let change = fitting.into_iter().find(is_caught)?.change.to_string();
            Some(Proof { change, scenario: baseline.script.id.clone() })
        })
    }
}
