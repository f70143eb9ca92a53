//! Scenarios one after another against an IUT that outlives them, and may fall over.

#[cfg(test)]
mod tests;

mod reset;

use std::collections::HashSet;

use super::cast::{cast_of, lacks_account, names_in};
use super::{Execution, INTERRUPTED, Script, Settings, Suite};
use crate::catalogue::results::Phase;
use crate::catalogue::{RequirementId, Role, Verdict};
use crate::net::is_interrupted;
use crate::stage::{Outage, Stage, Timeouts, Trace};
use crate::steps::Stop;
pub(super) use reset::reset;

/// After this many scenarios in a row without a single message from the target, the rest are not tried.
const GIVE_UP_AFTER: usize = 3;

pub(super) struct Run<'a> {
    suite: &'a Suite,
    settings: &'a Settings,
    /// The error says why no more scenarios are tried.
    stage: Result<Stage, String>,
    silent: usize,
    /// What the postamble has failed at, each said once.
    warnings: HashSet<String>,
    executions: Vec<Execution>,
    /// The execution that the stage's trace belongs to, and how much of the trace it has. `None` after a second try.
    latest: Option<(usize, usize)>,
    /// The names of the cast that have been cleared of what another run may have left.
    swept: HashSet<String>,
    /// The requirements that have been found broken twice in a row.
    confirmed: HashSet<RequirementId>,
    /// That of the variations, while a scenario is played with them.
    seed: Option<u64>,
}

/// How a scenario is played.
#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    First,
    /// Straight after a play that passed, and so with shorter waits.
    Brisk,
    Again,
    /// With longer waits, once all that is under way has arrived.
    Patient,
    /// After undoing all that another run may have left.
    Swept,
}

impl<'a> Run<'a> {
    pub fn new(suite: &'a Suite, settings: &'a Settings, stage: Result<Stage, String>) -> Run<'a> {
        Run {
            suite,
            settings,
            stage,
            silent: 0,
            warnings: HashSet::new(),
            executions: Vec::new(),
            latest: None,
            swept: HashSet::new(),
            confirmed: HashSet::new(),
            seed: None,
        }
    }

    pub fn execute(&mut self, script: &Script) {
        let seed = self.settings.seed_for(script);
        self.seed = seed.filter(|_| self.settings.plays_once());
        let plain = self.play_surely(script);
        let is_varied = seed.is_some() && self.seed.is_none() && plain.is_worth_varying() && !is_interrupted();
        let index = self.executions.len();
        self.executions.push(plain);
        if !is_varied {
            return;
        }
        // Only a play with the usual waits can find fault.
        self.seed = seed;
        let brisk = self.play(script, Attempt::Brisk);
        if brisk.is_worse_than(&self.executions[index]) && !is_interrupted() {
            let varied = self.play_surely(script);
            let is_worse = varied.is_worse_than(&self.executions[index]) && !is_interrupted();
            self.latest = self.latest.filter(|_| is_worse).map(|(_, known)| (index, known));
            if is_worse {
                self.executions[index] = varied;
            }
        }
    }

    /// Keeps only this execution, so that a run may go on for ever. Gives the one before it, and a copy of it.
    pub fn execute_and_forget(&mut self, script: &Script) -> (Option<Execution>, Execution) {
        self.execute(script);
        let earlier = self.executions.drain(..self.executions.len() - 1).next_back();
        self.latest = self.latest.map(|(_, known)| (0, known));
        (earlier, self.executions[0].clone())
    }

    /// The error says why no more scenarios are tried.
    pub fn stage(&mut self) -> Result<&mut Stage, String> {
        self.stage.as_mut().map_err(|reason| reason.clone())
    }

    fn play_surely(&mut self, script: &Script) -> Execution {
        let names = names_in(script, &self.settings.bed);
        let residue = self.stage.as_ref().ok().and_then(|stage| stage.residue_on(&names));
        let mut execution = self.play(script, Attempt::First);
        if execution.scenario.verdict > Verdict::Pass && !is_interrupted() {
            execution = self.make_sure(script, execution, residue);
        }
        execution
    }

    /// A finding stands only if it cannot come from a lost or late message, from what an earlier scenario or run left,
    /// or from a restart that went unseen.
    fn make_sure(&mut self, script: &Script, mut execution: Execution, residue: Option<String>) -> Execution {
        let Ok(stage) = &self.stage else { return execution };
        let (names, bed) = (names_in(script, &self.settings.bed), &self.settings.bed);
        let has_failed = |execution: &Execution| execution.scenario.verdict == Verdict::Fail;
        let by_rules = |execution: &Execution| -> Vec<_> {
            execution.rulings.iter().filter(|ruling| ruling.step.is_none()).cloned().collect()
        };
        if let Some(residue) = residue.filter(|_| has_failed(&execution)) {
            let reason = format!("it failed, but before it {residue}; run it alone, or name a `reset` command");
            execution.confirm_by(by_rules(&execution), reason);
            return execution;
        }
        let unswept = names.iter().copied().filter(|name| !self.swept.contains(*name)).collect();
        let may_meet_leftovers =
            stage.meets_stale_call() || bed.access.reset.is_none() && stage.may_keep_state_on(&unswept);
        let is_new = execution.findings.iter().any(|finding| !self.confirmed.contains(&finding.requirement));
        let (is_disturbed, will_enrol_anew) = (stage.is_disturbed(), stage.will_enrol_anew());
        if is_disturbed && is_new {
            let reason = "messages were lost or late, and a second try with longer waits did not find the same; \
                          run it again, or raise --quiet-time and --timeout";
            execution.confirm_by_second_try(self.play(script, Attempt::Patient), reason);
            self.confirmed.extend(execution.findings.iter().map(|finding| finding.requirement.clone()));
        } else if will_enrol_anew && has_failed(&execution) {
            let reason = "it failed, but a second try with its users enrolled anew did not; the IUT may have restarted";
            execution.confirm_by_second_try(self.play(script, Attempt::Again), reason);
        }
        if may_meet_leftovers && execution.rulings.iter().any(|r| r.step.is_some() && r.verdict.is_finding()) {
            let reason = "a second try, after undoing what a run that was killed may have left in the IUT, did not \
                          find the same; run it again, or name a `reset` command";
            let mut second = self.play(script, Attempt::Swept);
            second.rulings.extend(by_rules(&execution));
            execution.confirm_by_second_try(second, reason);
            self.swept.extend(names.into_iter().map(String::from));
        }
        execution
    }

    fn play(&mut self, script: &Script, attempt: Attempt) -> Execution {
        let role = self.settings.role.unwrap_or(script.roles[0]);
        if let Some(stop) = self.settings.obstacle(script).or_else(|| lacks_account(script, role, &self.settings.bed)) {
            return Execution::skipped(script, role, stop);
        }
        let mut stage = match std::mem::replace(&mut self.stage, Err(String::new())) {
            Ok(stage) => stage,
            Err(reason) => {
                self.stage = Err(reason.clone());
                return Execution::skipped(script, role, Stop::Inconclusive(reason));
            }
        };
        let (usual, bed) = (stage.timeouts, &self.settings.bed);
        if attempt == Attempt::Patient {
            stage.pass_time(usual.timeout);
            stage.timeouts = Timeouts { timeout: 2 * usual.timeout, quiet: usual.quiet.max(usual.for_effects()) };
        }
        let watches_refusals = stage.watches_refusals;
        if attempt == Attempt::Brisk {
            (stage.timeouts.quiet, stage.watches_refusals) = (usual.quiet / 4, false);
        }
        let sweep = |stage: &mut Stage| (attempt == Attempt::Swept).then(|| stage.sweep(&names_in(script, bed)));
        let unready = stage.prepare_with(&cast_of(script, bed), |stage| _ = sweep(stage)).err();
        let mut execution;
        if let Some(cause) = &unready {
            let reason = if is_interrupted() { INTERRUPTED.into() } else { format!("the preamble failed: {cause}") };
            execution = Execution::skipped(script, role, Stop::Inconclusive(reason));
        } else {
            stage.set_variations(self.seed.map(|seed| script.variations(seed)));
            (execution, stage) = self.suite.execute(script, stage);
            stage.set_variations(None);
        }
        let played = stage.trace.len();
        let outage = stage.end();
        if unready.is_none() {
            if let Some(outage) = outage.clone().or_else(|| doubt(&stage, played)) {
                spoil(&mut execution, &stage, outage);
            }
            if outage.is_none() && execution.scenario.verdict >= Verdict::Inconclusive {
                stage.doubt_enrolment();
            }
        }
        let mut messages = stage.preamble.iter().chain(stage.trace.iter()).filter(|seen| !seen.is_side).peekable();
        if messages.peek().is_some() {
            self.silent = if messages.any(|seen| seen.is_news()) { 0 } else { self.silent + 1 };
        }
        let is_mute = self.silent >= GIVE_UP_AFTER && !stage.has_shown_life();
        let restored = match unready {
            Some(cause) if is_mute || role == Role::Client => Err(format!("the preamble failed: {cause}")),
            None if is_mute => Err(format!("{} answers nothing", stage.hop())),
            _ => self.restore(&mut stage, outage.is_some(), unready.is_none()),
        };
        (stage.timeouts, stage.watches_refusals) = (usual, watches_refusals);
        self.suite.prepend_preamble(&mut execution, &stage);
        self.suite.append(&mut execution, &stage, &stage.trace, played, Some(Phase::Postamble));
        if outage.is_none() && restored.is_ok() {
            self.suite.charge_lapses(&mut execution, &stage);
        }
        self.charge_late(&stage, &stage.earlier);
        self.latest = (attempt == Attempt::First).then_some((self.executions.len(), stage.trace.len()));
        self.stage = restored.map(|()| stage);
        execution
    }

    /// Adds to the latest execution what it caused after it had ended.
    fn charge_late(&mut self, stage: &Stage, trace: &Trace) {
        if let Some((index, known)) = self.latest.take()
            && let Some(execution) = self.executions.get_mut(index)
        {
            self.suite.append(execution, stage, trace, known, Some(Phase::Postamble));
        }
    }

    /// The postamble, once the IUT is there to take it.
    fn restore(&mut self, stage: &mut Stage, mut was_away: bool, has_played: bool) -> Result<(), String> {
        let limit = self.settings.restart_time;
        let await_return = |stage: &mut Stage| {
            let is_back = !stage.has_shown_life() || is_interrupted() || stage.await_return(limit);
            let gone = format!(
                "{} stopped answering and was not back within {}",
                stage.hop(),
                humantime::format_duration(limit)
            );
            is_back.then_some(()).ok_or(gone)
        };
        let mut failures = Vec::new();
        // It may fall over during the postamble too.
        for _ in 0..2 {
            if was_away {
                await_return(stage)?;
            }
            failures = stage.clean_up();
            was_away = stage.take_outage().is_some() && !is_interrupted();
            if !was_away {
                break;
            }
        }
        match self.settings.bed.access.reset.as_ref().filter(|_| has_played) {
            Some(program) => {
                reset(program, |pause| stage.pass_time(pause))?;
                stage.forget_enrolment();
                stage.forget_residue();
                await_return(stage)?;
            }
            None => {
                for failure in failures.into_iter().filter(|failure| self.warnings.insert(failure.clone())) {
                    let failure = crate::text::printable(&failure);
                    tracing::warn!(
                        "{failure}. That may spoil later scenarios; a `reset` command in the test bed would help"
                    );
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Vec<Execution> {
        if let Ok(mut stage) = std::mem::replace(&mut self.stage, Err(String::new())) {
            stage.withdraw();
            self.charge_late(&stage, &stage.trace);
        }
        self.executions
    }
}

/// Keeps only what a message of the IUT's own showed before the outage.
fn spoil(execution: &mut Execution, stage: &Stage, outage: Outage) {
    execution.retract(outage.cause, |ruling| {
        let seen = ruling.frame.and_then(|frame| stage.trace[..outage.place].get(frame as usize - 1));
        seen.is_some_and(|seen| !stage.may_be_proxys(&seen.message))
    });
}

/// With no answer to OPTIONS, a status that proxies give for a dead server may be just that.
fn doubt(stage: &Stage, played: usize) -> Option<Outage> {
    let seen = stage.doubtful_response(played)?;
    Some(Outage {
        place: played,
        cause: format!("{} may be a proxy's answer, as the IUT answers no OPTIONS", seen.message.label()),
    })
}
