//! One run of one scenario. cucumber's own runner is not used: it can neither share one IUT between
//! scenarios nor end one as inconclusive, and the proof runs each scenario many times over.

use std::panic::AssertUnwindSafe;
use std::time::Instant;

use futures::FutureExt;

use super::blame::{allowing_for_unread, excuse_by_core};
use super::cast::names_in;
use super::{Error, Script, Suite};
use crate::catalogue::results::{Exercised, Finding, Frame, Phase, Scenario, Step};
use crate::catalogue::{Level, RequirementId, Role, Verdict};
use crate::judge::Outcome;
use crate::stage::{Interests, Seen, Stage, Trace, Variations};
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

#[derive(Clone, Debug)]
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

    /// Lets the rulings from this one on worsen the verdict.
    fn count_rulings(&mut self, first: usize) {
        let verdicts = self.rulings[first..].iter().map(|ruling| ruling.verdict).filter(|v| *v > Verdict::Pass);
        self.scenario.verdict = Verdict::sum(verdicts.chain([self.scenario.verdict]));
    }

    /// Retracts each finding that a second try does not make too. If that try came to no end, it casts no doubt on
    /// what the judge found in a message.
    pub(super) fn confirm_by_second_try(&mut self, second: Execution, reason: &str) {
        let mut others = second.rulings;
        let Some(cause) = second.scenario.reason.filter(|_| second.scenario.verdict == Verdict::Inconclusive) else {
            return self.confirm_by(others, reason.into());
        };
        let is_in_message = |finding: &Finding| finding.step.is_none() && finding.line.is_some();
        let stands =
            |ruling: &&Ruling| self.findings.iter().any(|f| f.requirement == ruling.requirement && is_in_message(f));
        others.extend(self.rulings.iter().filter(stands).cloned());
        self.confirm_by(others, format!("a finding needed a second try, which was inconclusive: {cause}"));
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
    pub(super) fn execute(&self, script: &Script, mut stage: Stage) -> (Execution, Stage) {
        stage.interests = Interests::of(&names_in(script, &stage.bed));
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
            let mut found = std::mem::take(&mut world.assessed);
            if let Some(standstill) = world.standstill.take() {
                found = self.blame_standstill(found, &standstill);
            }
            for assessed in found.into_iter().map(|assessed| allowing_for_unread(assessed, &world.stage)) {
                let message = assessed.place.map(|place| (place as u64 + 1, world.stage.trace.get(place)));
                self.rule(&mut execution, &world.stage, assessed, message, Some(index));
            }
            if let Some(stop) = world.stop.take() {
                execution.scenario.steps[index].verdict = Some(if matches!(stop, Stop::NotApplicable(_)) {
                    Verdict::NotApplicable
                } else {
                    Verdict::Inconclusive
                });
                execution.stop(script, index, stop);
                break;
            } else if script.halts && execution.scenario.steps[index].verdict > Some(Verdict::Pass) {
                break;
            }
        }
        let mut stage = world.stage;
        if !stage.trace.is_empty() {
            stage.conclude();
        }
        let by_steps = Verdict::sum(execution.rulings.iter().map(|ruling| ruling.verdict));
        execution.scenario.verdict = Verdict::sum([execution.scenario.verdict, by_steps]);
        self.append(&mut execution, &stage, &stage.trace, 0, None);
        let scenario = &mut execution.scenario;
        if scenario.verdict == Verdict::NotApplicable {
            scenario.reason.get_or_insert_with(|| "none of its checks can be seen with this IUT".into());
        }
        scenario.messages.extend(stage.off_network.frames(stage.trace.len()));
        scenario.variations = stage.variations.iter().flat_map(Variations::used).collect();
        scenario.duration_us = started.elapsed().as_micros() as u64;
        execution.exercised = world.exercised;
        self.charge_lapses(&mut execution, &stage);
        (execution, stage)
    }

    /// Adds what the IUT should have sent and has not, unless a step has found that already.
    pub(super) fn charge_lapses(&self, execution: &mut Execution, stage: &Stage) {
        let first_ruling = execution.rulings.len();
        for (cause, check) in stage.lapses() {
            let assessed = Assessed { requirement: check.requirement(), outcome: Some(check.outcome), place: None };
            let is_known = |old: &Ruling| old.requirement == assessed.requirement && old.verdict > Verdict::Pass;
            if !execution.rulings.iter().any(is_known) {
                let frame = execution.scenario.messages.iter().find(|frame| frame.bytes == cause.message.bytes());
                let message = frame.map(|frame| (frame.frame, Some(cause)));
                self.rule(execution, stage, assessed, message, None);
            }
        }
        execution.count_rulings(first_ruling);
    }

    /// Puts the preamble's messages before the scenario's, with what the judge found in them.
    pub(super) fn prepend_preamble(&self, execution: &mut Execution, stage: &Stage) {
        let (count, mut own) = (stage.preamble.len() as u64, std::mem::take(&mut execution.scenario.messages));
        own.iter_mut().for_each(|message| message.frame += count);
        let frames = execution.findings.iter_mut().map(|finding| &mut finding.frame);
        frames
            .chain(execution.rulings.iter_mut().map(|ruling| &mut ruling.frame))
            .flatten()
            .for_each(|at| *at += count);
        self.append(execution, stage, &stage.preamble, 0, Some(Phase::Preamble));
        execution.scenario.messages.append(&mut own);
    }

    /// Adds the messages of a trace from this place on, with what the judge found in them. The judge can fail a
    /// scenario, but only its steps can pass it.
    pub(super) fn append(
        &self,
        execution: &mut Execution,
        stage: &Stage,
        trace: &Trace,
        from: usize,
        phase: Option<Phase>,
    ) {
        let first_ruling = execution.rulings.len();
        for (seen, message) in trace.iter().zip(trace.frames(stage.role, stage.sip.address())).skip(from) {
            let frame = execution.scenario.messages.len() as u64 + 1;
            execution.scenario.messages.push(Frame { frame, phase, ..message });
            // A rule that lacks its evidence leaves the scenario's own checks to decide.
            for check in seen.checks.0.iter().filter(|check| !matches!(check.outcome, Outcome::Unknown(_))) {
                let (requirement, outcome) = (check.requirement(), Some(check.outcome.clone()));
                self.rule(
                    execution,
                    stage,
                    Assessed { requirement, outcome, place: None },
                    Some((frame, Some(seen))),
                    None,
                );
            }
        }
        execution.count_rulings(first_ruling);
        let scenario = &mut execution.scenario;
        if !matches!(scenario.verdict, Verdict::NotApplicable | Verdict::Inconclusive) && phase.is_none() {
            scenario.reason = None;
        }
    }

    /// `message` is the one that shows the outcome, with its frame number. An off-network one is not in the trace.
    fn rule(
        &self,
        execution: &mut Execution,
        stage: &Stage,
        mut assessed: Assessed,
        message: Option<(u64, Option<&Seen>)>,
        step: Option<usize>,
    ) {
        let Some(requirement) = self.catalogue.requirement(&assessed.requirement) else {
            unreachable!("a rule names {}, which the catalogue lacks", assessed.requirement);
        };
        if let Some(excuse) = excuse_by_core(&assessed, stage, step.is_some()) {
            assessed.outcome = Some(Outcome::Unknown(excuse));
        }
        let frame = message.map(|(frame, _)| frame);
        let verdict = match &assessed.outcome {
            None => Verdict::NotApplicable,
            // Nothing is lost by not seeing what is only permitted.
            Some(Outcome::Unknown(_)) if requirement.level == Level::May => Verdict::NotApplicable,
            Some(outcome) => outcome.verdict(requirement),
        };
        if let Some(Outcome::Unknown(reason)) = &assessed.outcome {
            execution.scenario.reason.get_or_insert_with(|| reason.clone());
        }
        let message = message.map(|(frame, seen)| (frame, seen.map_or(&[][..], |seen| seen.message.bytes())));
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
