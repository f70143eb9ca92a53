//! Runs the features: against the simulator or a real IUT, and against spoiled simulators to prove them.

mod blame;
mod cast;
mod compiler;
mod execution;
mod features;
pub mod proof;
mod script;
mod sequence;
mod session;
mod subject;
mod summary;
mod tap;
mod target;
#[cfg(test)]
mod tests;
mod varied;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

pub use execution::Execution;
pub use features::Suite;
pub use script::{Error, Script};
pub use session::Session;
pub use summary::summarise;
pub use target::{REGISTRATION_TIME, Target};
pub use varied::DEFAULT_SEED;

use crate::catalogue::Role;
use crate::net::{Iut, Memory, Remote, is_interrupted};
use crate::sip::Transport;
use crate::stage::{Stage, Timeouts, Variations};
use crate::steps::{Stop, World};
use crate::testbed::Testbed;

/// Where the IUT is.
#[derive(Clone)]
pub enum Venue {
    /// The simulator, on virtual time.
    Memory,
    /// The simulator, on real sockets.
    Loopback(Transport),
    Target(Box<Target>),
}

#[derive(Clone)]
pub struct Settings {
    /// `None` tests each scenario's own role.
    pub role: Option<Role>,
    pub venue: Venue,
    pub bed: Arc<Testbed>,
    /// For real sockets.
    pub timeouts: Timeouts,
    /// Runs the scenarios that take minutes of real time.
    pub slow: bool,
    /// How long to wait for a target that has stopped answering.
    pub restart_time: Duration,
    /// Chooses the form of the variations. `None` leaves them out.
    pub seed: Option<u64>,
}

const INTERRUPTED: &str = "the run was interrupted";

impl Suite {
    /// `done` is called as each scenario ends, for progress.
    pub fn run(&self, scripts: &[&Script], settings: &Settings, done: &(dyn Fn() + Sync)) -> Vec<Execution> {
        let Venue::Target(target) = &settings.venue else {
            return in_parallel(scripts, |script| {
                let execution = self.run_simulated(script, settings);
                done();
                execution
            });
        };
        let mut run = sequence::Run::new(self, settings, target.connect(settings));
        for script in scripts {
            run.execute(script);
            done();
        }
        run.finish()
    }

    fn run_simulated(&self, script: &Script, settings: &Settings) -> Execution {
        let plain = self.play_simulated(script, settings, None);
        let seed = settings.seed_for(script).filter(|_| plain.is_worth_varying());
        let varied = seed.map(|seed| self.play_simulated(script, settings, Some(script.variations(seed))));
        varied.filter(|varied| varied.is_worse_than(&plain)).unwrap_or(plain)
    }

    fn play_simulated(&self, script: &Script, settings: &Settings, variations: Option<Variations>) -> Execution {
        let (role, bed) = (settings.role.unwrap_or(script.roles[0]), settings.bed.providing(&script.needs));
        if let Some(stop) = settings.obstacle(script) {
            return Execution::skipped(script, role, stop);
        }
        let (iut, timeouts): (Box<dyn Iut>, _) = match settings.venue {
            Venue::Loopback(transport) => match Remote::simulated(role, bed.clone(), transport) {
                // The simulator deals with each message in turn, so once it answers a probe nothing is on its way.
                Ok(iut) => (Box::new(iut), Timeouts { quiet: Duration::ZERO, ..settings.timeouts }),
                Err(error) => {
                    let stop = Stop::Inconclusive(format!("no socket on loopback: {error}"));
                    return Execution::skipped(script, role, stop);
                }
            },
            _ => (Box::new(Memory::new(role, bed.clone())), World::VIRTUAL),
        };
        let mut stage = Stage::new(role, bed, iut, timeouts, 1);
        stage.set_variations(variations);
        self.execute(script, stage).0
    }

    /// `wrap` may put something between the simulator and the tester.
    fn run_in_memory(
        &self,
        script: &Script,
        role: Role,
        bed: &Arc<Testbed>,
        wrap: impl FnOnce(Memory) -> Box<dyn Iut>,
    ) -> Execution {
        let bed = bed.providing(&script.needs);
        let iut = wrap(Memory::new(role, bed.clone()));
        self.execute(script, Stage::new(role, bed.clone(), iut, World::VIRTUAL, 1)).0
    }
}

impl Settings {
    /// Why a scenario is not started.
    fn obstacle(&self, script: &Script) -> Option<Stop> {
        let interrupted = || is_interrupted().then(|| Stop::Inconclusive(INTERRUPTED.into()));
        self.why_not_applicable(script).map(Stop::NotApplicable).or_else(interrupted)
    }

    fn why_not_applicable(&self, script: &Script) -> Option<String> {
        if let Some(role) = self.role.filter(|role| !script.roles.contains(role)) {
            Some(format!("it does not test the {role} role"))
        } else if let Some(lacking) = script.needs.iter().find(|needed| self.bed.system.lacks.contains(needed)) {
            Some(format!("the test bed says that the IUT lacks {lacking}"))
        } else if let Some(later) = script.needs.iter().find(|&&needed| self.bed.system.predates(needed)) {
            Some(format!("the IUT's release has no {later}"))
        } else if let Some(line) = script.needs.iter().find_map(|&needed| self.bed.withholds(needed))
            && matches!(self.venue, Venue::Target { .. })
        {
            Some(format!("it needs {line}"))
        } else {
            let takes_long = script.is_slow && !self.slow && !matches!(self.venue, Venue::Memory);
            takes_long.then(|| "it takes minutes of real time; add --slow to run it".into())
        }
    }
}

/// Maps on every core, keeping the order.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claimed.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results: Vec<(usize, R)> = std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads: Vec<_> = (0..cores.min(items.len())).map(|_| scope.spawn(worker)).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
