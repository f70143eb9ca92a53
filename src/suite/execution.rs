//! One run of one scenario. cucumber's own runner is not used: it can neither share one IUT between
//! scenarios nor end one as inconclusive, and the proof runs each scenario many times over.

use std::panic::AssertUnwindSafe;
use std::time::Instant;

use futures::FutureExt;

use super::{Error, Script, Suite};
use crate::catalogue::results::{Exercised, Finding, Scenario, Step};
use crate::catalogue::{Level, RequirementId, Role, Verdict};
use crate::judge::Outcome;
use crate::stage::Stage;
use crate::steps::{Assessed, Stop, World};

/// The verdict on one requirement from one step, or from one of the judge's rules.
#[derive(Clone, Debug)]
pub struct Ruling {
    pub requirement: RequirementId,
    pub verdict: Verdict,
    /// The index of the step. `None` for a rule that no step asked for.
    pub step: Option<usize>,
    pub frame: Option<u64>,
}

#[derive(Debug)]
pub struct Execution {
    pub scenario: Scenario,
    pub rulings: Vec<Ruling>,
    pub findings: Vec<Finding>,
    pub exercised: Exercised,
    pub mistake: Option<Error>,
}

impl Execution {
    fn new(script: &Script, role: Role) -> Execution {
        let scenario = Scenario {
            id: script.id.clone(),
            spec: script.clause.spec.clone(),
            clause: script.clause.number.clone(),
            feature: script.feature.clone(),
            name: script.name.clone(),
            role: Some(role),
            steps: script.lines.iter().map(|line| Step { place: line.place.clone(), verdict: None }).collect(),
            ..Scenario::default()
        };
        Execution {
            scenario,
            rulings: Vec::new(),
            findings: Vec::new(),
            exercised: Exercised::default(),
            mistake: None,
        }
    }

    pub(super) fn skipped(script: &Script, role: Role, stop: Stop) -> Execution {
        let mut execution = Execution::new(script, role);
        execution.stop(script, 0, stop);
        execution
    }

    /// Makes inconclusive each ruling that does not stand. The scenario cannot pass.
    pub(super) fn retract(&mut self, reason: String, stands: impl Fn(&Ruling) -> bool) {
        for ruling in self.rulings.iter_mut().filter(|r| r.verdict != Verdict::NotApplicable && !stands(r)) {
            ruling.verdict = Verdict::Inconclusive;
        }
        let broken = || self.rulings.iter().filter(|ruling| ruling.verdict.is_finding());
        self.findings
            .retain(|f| broken().any(|ruling| (&ruling.requirement, ruling.frame) == (&f.requirement, f.frame)));
        for (index, step) in self.scenario.steps.iter_mut().enumerate() {
            let rulings = self.rulings.iter().filter(|ruling| ruling.step == Some(index));
            step.verdict = step.verdict.map(|old| rulings.map(|ruling| ruling.verdict).max().unwrap_or(old));
        }
        self.scenario.verdict = Verdict::sum(self.findings.iter().map(|f| f.verdict).chain([Verdict::Inconclusive]));
        self.scenario.reason = Some(reason);
    }

    /// Retracts each finding against a requirement that none of the `others` finds broken.
    pub(super) fn confirm_by(&mut self, mut others: Vec<Ruling>, reason: String) {
        others.retain(|other| other.verdict.is_finding());
        let stands = |ruling: &Ruling| {
            !ruling.verdict.is_finding() || others.iter().any(|o| o.requirement == ruling.requirement)
        };
        if !self.rulings.iter().all(stands) {
            self.retract(reason, stands);
        }
    }

    /// Ends the scenario at a step. What that step and the later ones cite shares its fate.
    fn stop(&mut self, script: &Script, at: usize, stop: Stop) {
        let (verdict, reason) = match stop {
            Stop::NotApplicable(reason) => (Verdict::NotApplicable, reason),
            Stop::Inconclusive(reason) => (Verdict::Inconclusive, reason),
            Stop::Mistake(cause) => {
                let place = &script.lines[at].place;
                self.mistake = Some(Error { file: place.file.clone(), line: Some(place.line), cause: cause.clone() });
                (Verdict::Inconclusive, cause)
            }
        };
        for (step, line) in script.lines.iter().enumerate().skip(at) {
            self.rulings.extend(line.citations.all().map(|id| Ruling {
                requirement: id.clone(),
                verdict,
                step: Some(step),
                frame: None,
            }));
        }
        self.scenario.verdict = verdict;
        self.scenario.reason.get_or_insert(reason);
    }
}

impl Suite {
    pub(super) fn execute(&self, script: &Script, stage: Stage) -> (Execution, Stage) {
        let (started, mut execution) = (Instant::now(), Execution::new(script, stage.role));
        let mut world = World::on(stage);
        for (index, line) in script.lines.iter().enumerate() {
            world.citations.clone_from(&line.citations);
            // Steps never await. A panic in one must not cost the run its other scenarios.
            let step =
                AssertUnwindSafe((line.definition)(&mut world, line.context.clone())).catch_unwind().now_or_never();
            if !matches!(step, Some(Ok(()))) {
                world.stop = Some(Stop::Mistake("the step could not be carried out with these values".into()));
            }
            for assessed in std::mem::take(&mut world.assessed) {
                self.rule(&mut execution, &world.stage, allowing_for_unread(assessed, &world.stage), Some(index));
            }
            if let Some(stop) = world.stop.take() {
                execution.scenario.steps[index].verdict = Some(if matches!(stop, Stop::NotApplicable(_)) {
                    Verdict::NotApplicable
                } else {
                    Verdict::Inconclusive
                });
                execution.stop(script, index, stop);
                break;
            }
        }
        let by_steps = Verdict::sum(execution.rulings.iter().map(|ruling| ruling.verdict));
        for (place, seen) in world.stage.trace.iter().enumerate() {
            // A rule that lacks its evidence leaves the scenario's own checks to decide.
            for check in seen.checks.0.iter().filter(|check| !matches!(check.outcome, Outcome::Unknown(_))) {
                let assessed = Assessed {
                    requirement: check.requirement(),
                    outcome: Some(check.outcome.clone()),
                    place: Some(place),
                };
                self.rule(&mut execution, &world.stage, assessed, None);
            }
        }
        // The judge can fail a scenario, but only its steps can pass it.
        let by_findings = Verdict::sum(execution.findings.iter().map(|finding| finding.verdict));
        let scenario = &mut execution.scenario;
        scenario.verdict = Verdict::sum([scenario.verdict, by_steps, by_findings]);
        match scenario.verdict {
            Verdict::NotApplicable => {
                _ = scenario.reason.get_or_insert_with(|| "none of its checks can be seen with this IUT".into())
            }
            Verdict::Inconclusive => {}
            _ => scenario.reason = None,
        }
        scenario.messages = world.stage.trace.frames(world.stage.role, world.stage.sip.address());
        scenario.messages.extend(world.stage.air.frames(world.stage.trace.len()));
        scenario.duration_us = started.elapsed().as_micros() as u64;
        execution.exercised = world.exercised;
        (execution, world.stage)
    }

    fn rule(&self, execution: &mut Execution, stage: &Stage, assessed: Assessed, step: Option<usize>) {
        let Some(requirement) = self.catalogue.requirement(&assessed.requirement) else {
            unreachable!("a rule names {}, which the catalogue lacks", assessed.requirement);
        };
        let frame = assessed.place.map(|place| place as u64 + 1);
        let verdict = match &assessed.outcome {
            None => Verdict::NotApplicable,
            // Nothing is lost by not seeing what is only permitted.
            Some(Outcome::Unknown(_)) if requirement.level == Level::May => Verdict::NotApplicable,
            Some(outcome) => outcome.verdict(requirement),
        };
        if let Some(Outcome::Unknown(reason)) = &assessed.outcome {
            execution.scenario.reason.get_or_insert_with(|| reason.clone());
        }
        let bytes = |place: usize| stage.trace.get(place).map_or(&[][..], |seen| seen.signal.bytes());
        let message = assessed.place.map(|place| (place as u64 + 1, bytes(place)));
        let is_new =
            |_: &Finding| !execution.findings.iter().any(|old| old.requirement == requirement.id && old.frame == frame);
        if let Some(finding) = assessed.outcome.and_then(|outcome| outcome.finding(requirement, message)).filter(is_new)
        {
            let place = step.map(|step| execution.scenario.steps[step].place.clone());
            execution.findings.push(Finding { scenario: Some(execution.scenario.id.clone()), step: place, ..finding });
        }
        if let Some(step) = step {
            let so_far = &mut execution.scenario.steps[step].verdict;
            *so_far = (*so_far).max(Some(verdict));
        }
        execution.rulings.push(Ruling { requirement: assessed.requirement, verdict, step, frame });
    }
}

/// After a message that one side cannot read the scenario goes astray, and only what the judge has found still counts.
fn allowing_for_unread(mut assessed: Assessed, stage: &Stage) -> Assessed {
    if assessed.outcome.as_ref().is_some_and(|outcome| *outcome != Outcome::Holds)
        && let Some(cause) = stage.trace.misunderstanding()
    {
        let mut found =
            assessed.place.and_then(|place| stage.trace.get(place)).into_iter().flat_map(|seen| &seen.checks.0);
        if !found.any(|check| check.outcome.is_broken() && check.requirement() == assessed.requirement) {
            assessed.outcome = Some(Outcome::Unknown(cause));
        }
    }
    assessed
}
