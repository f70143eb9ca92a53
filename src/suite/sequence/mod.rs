//! Scenarios one after another against an IUT that outlives them, and may fall over.

#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::process::Stdio;
use std::time::{Duration, Instant};

use super::cast::{cast_of, lacks_account, names_in};
use super::{Execution, INTERRUPTED, Script, Settings, Suite};
use crate::catalogue::{Role, Verdict};
use crate::net::is_interrupted;
use crate::stage::{Outage, Stage, is_stand_in};
use crate::steps::Stop;
use crate::testbed::access::Program;

/// After this many scenarios in a row without a single message from the target, the rest are not tried.
const GIVE_UP_AFTER: usize = 3;
const RESET_TIME: Duration = Duration::from_secs(120);

pub(super) struct Run<'a> {
    suite: &'a Suite,
    settings: &'a Settings,
    /// The error says why no more scenarios are tried.
    stage: Result<Stage, String>,
    silent: usize,
    /// What the postamble has failed at, each said once.
    warnings: HashSet<String>,
}

impl<'a> Run<'a> {
    pub fn new(suite: &'a Suite, settings: &'a Settings, stage: Result<Stage, String>) -> Run<'a> {
        Run { suite, settings, stage, silent: 0, warnings: HashSet::new() }
    }

    /// A failure stands only if it cannot come from what an earlier scenario left, or from a restart that went unseen.
    pub fn execute(&mut self, script: &Script) -> Execution {
        let names = names_in(script, &self.settings.bed);
        let residue = self.stage.as_ref().ok().and_then(|stage| stage.residue_on(&names));
        let mut execution = self.play(script);
        if execution.scenario.verdict != Verdict::Fail {
            return execution;
        }
        if let Some(residue) = residue {
            let by_rules = execution.rulings.iter().filter(|ruling| ruling.step.is_none()).cloned().collect();
            let reason = format!("it failed, but before it {residue}; run it alone, or name a `reset` command");
            execution.confirm_by(by_rules, reason);
        } else if self.stage.as_ref().is_ok_and(Stage::will_enrol_anew) && !is_interrupted() {
            let reason = "it failed, but a second try with its users enrolled anew did not; the IUT may have restarted";
            execution.confirm_by(self.play(script).rulings, reason.into());
        }
        execution
    }

    fn play(&mut self, script: &Script) -> Execution {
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
        let unready = stage.prepare(&cast_of(script, &self.settings.bed)).err();
        let mut execution;
        if let Some(cause) = &unready {
            let reason = if is_interrupted() { INTERRUPTED.into() } else { format!("the preamble failed: {cause}") };
            execution = Execution::skipped(script, role, Stop::Inconclusive(reason));
            execution.scenario.messages = stage.trace.frames(role, stage.sip.address());
        } else {
            (execution, stage) = self.suite.execute(script, stage);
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
        if !stage.trace.is_empty() {
            self.silent = if stage.trace.iter().any(|seen| seen.is_news()) { 0 } else { self.silent + 1 };
        }
        let is_mute = self.silent >= GIVE_UP_AFTER && !stage.has_shown_life();
        self.stage = match unready {
            Some(cause) if is_mute || role == Role::Client => Err(format!("the preamble failed: {cause}")),
            None if is_mute => Err(format!("{} answers nothing", stage.hop())),
            _ => self.restore(&mut stage, outage.is_some(), unready.is_none()).map(|()| stage),
        };
        execution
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
                reset(program, stage).map_err(|cause| format!("the reset command `{}` {cause}", program.name))?;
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

    pub fn finish(mut self) {
        self.stage.iter_mut().for_each(Stage::withdraw);
    }
}

/// Keeps only what a message of the IUT's own showed before the outage.
fn spoil(execution: &mut Execution, stage: &Stage, outage: Outage) {
    execution.retract(outage.cause, |ruling| {
        let seen = ruling.frame.and_then(|frame| stage.trace[..outage.place].get(frame as usize - 1));
        seen.is_some_and(|seen| !seen.signal.status().is_some_and(is_stand_in))
    });
}

/// With no answer to OPTIONS, a status that proxies give for a dead server may be just that.
fn doubt(stage: &Stage, played: usize) -> Option<Outage> {
    let mut news = stage.trace[..played].iter().filter(|seen| seen.is_news() && !stage.has_shown_life());
    let seen = news.find(|seen| seen.signal.status().is_some_and(is_stand_in))?;
    Some(Outage {
        place: played,
        cause: format!("{} may be a proxy's answer, as the IUT answers no OPTIONS", seen.signal.label()),
    })
}

/// Standard output is kept for the report, and SIP goes on meanwhile.
fn reset(program: &Program, stage: &mut Stage) -> Result<(), String> {
    let started = Instant::now();
    let spawned = program.command().stdin(Stdio::null()).stdout(std::io::stderr()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot be started: {error}"))?;
    while started.elapsed() < RESET_TIME {
        match child.try_wait().map_err(|error| format!("was lost: {error}"))? {
            Some(status) if status.success() => return Ok(()),
            Some(status) => return Err(format!("failed ({status})")),
            None => stage.pass_time(Duration::from_millis(5)),
        }
    }
    _ = child.kill().and_then(|()| child.wait());
    Err(format!("took longer than {}", humantime::format_duration(RESET_TIME)))
}
