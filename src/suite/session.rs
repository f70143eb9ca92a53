//! Scenarios that are written as the run goes, each in the light of those before it.

use cucumber::World as _;
use cucumber::step::Collection;

use super::compiler::compile;
use super::sequence::Run;
use super::{Error, Execution, Script, Settings, Suite, Venue};
use crate::net::Unable;
use crate::stage::Stage;
use crate::steps::World;

pub struct Session<'a> {
    pub suite: &'a Suite,
    pub settings: &'a Settings,
    steps: Collection<World>,
    /// `None` if each scenario has a new simulator.
    run: Option<Run<'a>>,
    /// How many findings the latest scenario had when it ended.
    findings: usize,
    late: Option<Execution>,
}

impl<'a> Session<'a> {
    pub fn new(suite: &'a Suite, settings: &'a Settings) -> Session<'a> {
        let stage = if let Venue::Target(target) = &settings.venue { Some(target.connect(settings)) } else { None };
        Session::on(suite, settings, stage)
    }

    /// With the stage of an IUT that outlives the scenarios, or the reason why it cannot be reached.
    pub fn on(suite: &'a Suite, settings: &'a Settings, stage: Option<Result<Stage, String>>) -> Session<'a> {
        let run = stage.map(|stage| Run::new(suite, settings, stage));
        Session { suite, settings, steps: World::collection(), run, findings: 0, late: None }
    }

    pub fn is_lasting(&self) -> bool {
        self.run.is_some()
    }

    pub fn is_reachable(&mut self) -> bool {
        self.run.as_mut().is_none_or(|run| run.stage().is_ok_and(|stage| stage.has_shown_life()))
    }

    /// Whether a client under test is this user's. The error says why not.
    pub fn plays(&mut self, user: &str) -> Result<(), String> {
        let Some(run) = &mut self.run else { return Ok(()) };
        run.stage()?.plays(user).map_err(|unable| match unable {
            Unable::Unsupported(reason) | Unable::Broken(reason) => reason,
            Unable::NotYet => "the upper tester has not answered".into(),
        })
    }

    /// The first scenario of a feature.
    pub fn compile(&self, file: &str, text: &str) -> Result<Script, Error> {
        Ok(compile(&self.suite.catalogue, &self.steps, file, text)?.swap_remove(0))
    }

    pub fn play(&mut self, script: &Script) -> Execution {
        let Some(run) = &mut self.run else { return self.suite.run_simulated(script, self.settings) };
        let (earlier, latest) = run.execute_and_forget(script);
        self.late = earlier.filter(|earlier| earlier.findings.len() > self.findings);
        self.findings = latest.findings.len();
        latest
    }

    /// The scenario before the latest, if a message that came after its end has broken a requirement.
    pub fn take_late(&mut self) -> Option<Execution> {
        self.late.take()
    }

    /// Gives the latest scenario, if a message that came after its end has broken a requirement.
    pub fn finish(self) -> Option<Execution> {
        self.run?.finish().pop().filter(|latest| latest.findings.len() > self.findings)
    }
}
