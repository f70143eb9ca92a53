//! Users act at random, and a model of what the clauses say judges what follows. Each walk is a scenario in the usual
//! phrases, so one that fails can be shrunk and written as a feature.

mod client;
mod gherkin;
mod rights;
mod scenes;
mod server;
mod shrink;
mod tally;
#[cfg(test)]
mod tests;
mod walk;

use std::time::{Duration, Instant};

use self::scenes::Scenes;
use self::shrink::{Failing, shrink};
use self::tally::Tally;
use self::walk::Walk;
use crate::catalogue::results::{Finding, Results};
use crate::catalogue::{RequirementId, Role, Verdict};
use crate::net::is_interrupted;
use crate::report::words::count;
use crate::suite::{Error, Execution, Session};

/// The non-controlling function's procedures are not at hand, so there is no model of it.
pub const ROLES: [Role; 4] = [Role::Client, Role::Participating, Role::Controlling, Role::Server];

/// After this many walks in a row with no verdict, no more are tried.
const GIVE_UP_AFTER: usize = 5;

/// Stands for the file in the places of a walk's steps.
const UNWRITTEN: &str = "(walk)";

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Topic {
    PrivateCalls,
    GroupCalls,
    Alerts,
}

impl Topic {
    /// No clause at hand says what a participating function does with a group call or an alert.
    pub fn concerns(self, role: Role) -> bool {
        role != Role::Participating || self == Topic::PrivateCalls
    }
}

pub struct Plan {
    pub seed: u64,
    /// They take turns. Each has some of the topics.
    pub roles: Vec<Role>,
    pub topics: Vec<Topic>,
    pub walks: Option<u64>,
    /// No walk begins after this.
    pub duration: Option<Duration>,
    /// In each walk.
    pub actions: usize,
    pub shrink_time: Duration,
    /// The mildest finding that ends the exploration.
    pub stops_at: Verdict,
    /// Findings that do not end it.
    pub known: Vec<Finding>,
}

pub enum Progress<'a> {
    /// How many walks have been played.
    Played(u64),
    Shrinking(&'a RequirementId),
}

pub struct Exploration {
    pub results: Results,
    /// The number of the walk that each scenario of the results is, if it is one.
    pub numbers: Vec<Option<u64>>,
    pub failure: Option<Failure>,
}

/// The walk that ended an exploration.
pub struct Failure {
    /// The `id` of its scenario.
    pub id: String,
    pub role: Role,
    /// Its first scenario is the one that the results show.
    pub feature: String,
}

struct Explorer<'a, 's> {
    session: Session<'s>,
    plan: &'a Plan,
    on_progress: &'a dyn Fn(Progress<'_>),
    tally: Tally,
    /// The latest walk, to which a late message may still be charged.
    latest: Option<(Option<u64>, Walk<'a>)>,
    failure: Option<Failure>,
    notes: Vec<String>,
    gaps: Vec<String>,
}

/// The error is a walk that cannot be compiled or played, which is a fault of mcvet's.
pub fn explore(session: Session<'_>, plan: &Plan, on_progress: &dyn Fn(Progress<'_>)) -> Result<Exploration, Error> {
    let (suite, settings) = (session.suite, session.settings);
    let started = Results::new(Default::default()).started;
    let (tally, notes, gaps) = Default::default();
    let mut scenes = Scenes::new(&settings.bed, plan);
    let mut explorer = Explorer { session, plan, on_progress, tally, latest: None, failure: None, notes, gaps };
    explorer.prepare(&mut scenes)?;
    let summary = explorer.walk(&mut scenes)?;
    let Explorer { session, mut tally, latest, failure, mut notes, gaps, .. } = explorer;
    session.finish().into_iter().zip(latest).for_each(|(late, (number, _))| tally.add(number, late));
    let (mut results, numbers) = tally.finish(&suite.catalogue);
    notes.insert(0, summary);
    results.verdict = Verdict::sum(gaps.iter().map(|_| Verdict::Inconclusive).chain([results.verdict]));
    Ok(Exploration { results: Results { started, seed: Some(plan.seed), notes, gaps, ..results }, numbers, failure })
}

impl<'a> Explorer<'a, '_> {
    /// The role of an IUT that outlives the walks.
    fn lasting_role(&self) -> Option<Role> {
        self.session.settings.role.filter(|_| self.session.is_lasting())
    }

    /// Finds out which users a client plays, and whether a server takes group calls at all.
    fn prepare(&mut self, scenes: &mut Scenes<'a>) -> Result<(), Error> {
        match self.lasting_role() {
            Some(Role::Client) => {
                let mut reason = None;
                scenes
                    .client_users
                    .retain(|user| self.session.plays(&user.name).map_err(|why| reason = Some(why)).is_ok());
                self.gaps.extend(reason.filter(|_| scenes.client_users.is_empty()));
            }
            Some(role) if scenes.topics.contains(&Topic::GroupCalls) && Topic::GroupCalls.concerns(role) => {
                let walk = scenes.ordinary_group_calls(role);
                if walk.has_check() && self.judge(None, walk)? == Verdict::Inconclusive && self.session.is_reachable() {
                    scenes.topics.retain(|topic| *topic != Topic::GroupCalls);
                    let advice = "if the IUT has none, leave them out with --topics";
                    self.gaps
                        .push(format!("group calls were not explored, as an ordinary one did not succeed; {advice}"));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Plays walks until the plan is fulfilled or one fails. Gives a sentence on what was played.
    fn walk(&mut self, scenes: &mut Scenes<'a>) -> Result<String, Error> {
        let (plan, started) = (self.plan, Instant::now());
        let (mut walks, mut actions, mut inconclusive, mut undecided) = (0, 0, 0, 0);
        let mut roles = plan.roles.clone();
        while self.failure.is_none()
            && !is_interrupted()
            && plan.walks.is_none_or(|most| walks < most)
            && plan.duration.is_none_or(|longest| started.elapsed() < longest)
            && !roles.is_empty()
        {
            let role = roles[walks as usize % roles.len()];
            let Some(walk) = scenes.walk(walks + 1, role) else {
                roles.retain(|other| *other != role);
                if self.gaps.is_empty() {
                    self.gaps.push(format!("the test bed has too few users and groups for a walk as the {role}"));
                }
                continue;
            };
            (walks, actions) = (walks + 1, actions + walk.len());
            let verdict = self.judge(Some(walks), walk)?;
            inconclusive += usize::from(verdict == Verdict::Inconclusive);
            undecided = if verdict == Verdict::Pass || verdict.is_finding() { 0 } else { undecided + 1 };
            (self.on_progress)(Progress::Played(walks));
            if undecided == GIVE_UP_AFTER {
                self.gaps
                    .push(format!("the exploration was given up after {undecided} walks in a row with no verdict"));
                break;
            }
        }
        if is_interrupted() {
            self.gaps.push("the exploration was interrupted".into());
        } else if let Some(walk) = self.lasting_role().map(|role| scenes.clearing_up(role)).filter(Walk::has_check) {
            self.clear_up(walk)?;
        }
        if walks == 0 && self.failure.is_none() && self.gaps.is_empty() {
            self.gaps.push("no walk was played".into());
        }
        let inconclusive =
            if inconclusive > 0 { format!(", of which {inconclusive} were inconclusive") } else { String::new() };
        Ok(format!(
            "seed {} gave {} of {} in all{inconclusive}; the report holds those that were the first to show something",
            plan.seed,
            count(walks, "walk"),
            count(actions, "action"),
        ))
    }

    fn clear_up(&mut self, walk: Walk<'a>) -> Result<(), Error> {
        if self.failure.is_none() {
            return self.judge_with(None, walk, false).map(drop);
        }
        if self.play(&walk, false)?.scenario.verdict != Verdict::Pass {
            self.notes.push("a private emergency of the walks may be left in the IUT".into());
        }
        Ok(())
    }

    fn play(&mut self, walk: &Walk<'_>, is_varied: bool) -> Result<Execution, Error> {
        let mut script = self.session.compile(UNWRITTEN, &walk.feature())?;
        // After a step that has not passed, the model no longer describes the IUT.
        (script.halts, script.is_plain) = (true, !is_varied);
        let mut execution = self.session.play(&script);
        self.tally.sip_messages += execution.scenario.messages.len() as u64;
        execution.mistake.take().map_or(Ok(execution), Err)
    }

    fn judge(&mut self, number: Option<u64>, walk: Walk<'a>) -> Result<Verdict, Error> {
        self.judge_with(number, walk, true)
    }

    fn judge_with(&mut self, number: Option<u64>, walk: Walk<'a>, is_varied: bool) -> Result<Verdict, Error> {
        let execution = self.play(&walk, is_varied)?;
        let (verdict, earlier) = (execution.scenario.verdict, self.latest.replace((number, walk.clone())));
        if let Some((late, (number, walk))) = self.session.take_late().zip(earlier) {
            self.account(number, Failing { walk, execution: late })?;
        }
        if self.failure.is_none() {
            self.account(number, Failing { walk, execution })?;
        }
        Ok(verdict)
    }

    /// The findings that end the exploration.
    fn faults<'e>(&self, execution: &'e Execution) -> Vec<&'e Finding> {
        let is_known = |new: &Finding| {
            self.plan.known.iter().any(|old| old.requirement == new.requirement && old.verdict >= new.verdict)
        };
        execution
            .findings
            .iter()
            .filter(|finding| finding.verdict >= self.plan.stops_at && !is_known(finding))
            .collect()
    }

    fn account(&mut self, number: Option<u64>, played: Failing<'a>) -> Result<(), Error> {
        let gravest = self.faults(&played.execution).into_iter().rev().max_by_key(|finding| finding.verdict);
        match gravest.map(|finding| finding.requirement.clone()) {
            Some(requirement) => self.shrink(played, &requirement),
            None => {
                self.tally.add(number, played.execution);
                Ok(())
            }
        }
    }

    fn shrink(&mut self, found: Failing<'a>, requirement: &RequirementId) -> Result<(), Error> {
        (self.on_progress)(Progress::Shrinking(requirement));
        let (is_varied, limit, started) =
            (!found.execution.scenario.variations.is_empty(), self.plan.shrink_time, Instant::now());
        let (has_time, mut error, mut plays) = (|| started.elapsed() < limit && !is_interrupted(), None, 0);
        let play = |walk: &Walk<'a>| {
            plays += 1;
            let execution = self.play(walk, is_varied).map_err(|cause| error = Some(cause)).ok()?;
            self.faults(&execution).iter().any(|finding| finding.requirement == *requirement).then_some(execution)
        };
        let shrunk = shrink(&found, requirement, play, has_time);
        error.map_or(Ok(()), Err)?;
        self.latest = None;
        let (name, whole) = (found.execution.scenario.name.clone(), found.needed(requirement));
        let outcome = match &shrunk.shortest {
            None if plays == 0 => "there was no time to shrink it".into(),
            None => "it did not do so when it was played again, so it was not shrunk".into(),
            Some(shortest) => {
                let rest = if shrunk.is_minimal { "" } else { " before the time for that ran out" };
                format!("it was shrunk from {} to {}{rest}", count(found.walk.len(), "action"), shortest.walk.len())
            }
        };
        self.notes.push(format!("\"{name}\" broke {requirement}; {outcome}"));
        let Failing { walk, execution } = shrunk.shortest.unwrap_or(found);
        // A client is reset through its upper tester.
        let keeps_state = self.lasting_role().is_some_and(|role| role != Role::Client);
        let is_in_doubt = keeps_state && self.session.settings.bed.access.reset.is_none() && walk.len() < whole.len();
        let mut feature = walk.feature();
        if is_in_doubt {
            feature += "\n  # The IUT was not reset between the tries, so the scenario above may rely on what they left in it.\n";
            feature += &whole.scenario(&format!("{name}, as it was found"));
        }
        self.failure = Some(Failure { id: execution.scenario.id.clone(), role: walk.role, feature });
        self.tally.keep(None, execution);
        Ok(())
    }
}
