//! cucumber's World: the stage, the message that "it" refers to, and what the steps have found.

use std::collections::HashMap;
use std::fmt;
use std::time::Duration;

use crate::catalogue::results::Exercised;
use crate::catalogue::{RequirementId, Role};
use crate::judge::Outcome;
use crate::mcvideo::McMessage;
use crate::net::{Memory, Unable};
use crate::sip::{Method, Uri};
use crate::stage::{Party, Stage, Timeouts};
use crate::testbed::{Group, Testbed, User};
use crate::user_interface::Machine;

/// Why a scenario cannot go on.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    Inconclusive(String),
    NotApplicable(String),
    /// The feature is wrong, not the IUT.
    Mistake(String),
}

impl From<Unable> for Stop {
    fn from(unable: Unable) -> Stop {
        match unable {
            Unable::Unsupported(reason) => Stop::NotApplicable(reason),
            Unable::Broken(reason) => Stop::Inconclusive(reason),
            Unable::NotYet => Stop::Inconclusive("the upper tester had not answered yet".into()),
        }
    }
}

pub type Flow<T = ()> = Result<T, Stop>;

/// The requirements that a step names in square brackets, and those that each row of its table names.
#[derive(Clone, Debug, Default)]
pub struct Citations {
    pub step: Vec<RequirementId>,
    pub rows: Vec<Vec<RequirementId>>,
}

impl Citations {
    pub fn all(&self) -> impl Iterator<Item = &RequirementId> {
        self.step.iter().chain(self.rows.iter().flatten())
    }
}

/// What one step made of one requirement.
#[derive(Clone, Debug)]
pub struct Assessed {
    pub requirement: RequirementId,
    /// `None` when this IUT does not let it be seen.
    pub outcome: Option<Outcome>,
    /// The place in the trace of the message that shows it.
    pub place: Option<usize>,
}

/// A request that should have gone through did not.
#[derive(Clone, Debug)]
pub struct Standstill {
    /// The IUT's final response to it. `None` if it gave none, or accepted the request and did no more.
    pub refusal: Option<McMessage>,
}

/// A message that steps are looking at: one from the trace, or a request escaped inside that one.
#[derive(Clone, Debug)]
pub struct Subject {
    pub place: usize,
    pub message: McMessage,
}

#[derive(Clone, Debug)]
pub enum It {
    Messages(Vec<Subject>),
    /// The message that a step waited for did not come.
    Missing,
    /// It would have gone over a link that cannot be seen with this IUT.
    Hidden,
}

#[derive(cucumber::World)]
#[world(init = Self::in_memory)]
pub struct World {
    pub stage: Stage,
    pub it: It,
    /// Those of the step that is running.
    pub citations: Citations,
    pub assessed: Vec<Assessed>,
    pub standstill: Option<Standstill>,
    /// The method of the request that the latest action of a user should cause.
    pub(super) asked_for: &'static [Method],
    /// The INVITE of the one call that the running step is about.
    pub(super) call: Option<McMessage>,
    pub stop: Option<Stop>,
    pub exercised: Exercised,
    /// The latest state that a step confirmed, for each user, machine and target.
    pub(super) confirmed: HashMap<(String, Machine, Option<Uri>), String>,
    /// Values that steps were told to remember.
    pub(super) notes: HashMap<String, String>,
}

impl World {
    /// Long enough on virtual time, where it is free, for a lost datagram to be repeated.
    pub const VIRTUAL: Timeouts = Timeouts { timeout: Duration::from_secs(6), quiet: Duration::from_millis(1100) };

    pub fn on(stage: Stage) -> World {
        World {
            stage,
            it: It::Missing,
            citations: Citations::default(),
            assessed: Vec::new(),
            standstill: None,
            asked_for: &[],
            call: None,
            stop: None,
            exercised: Exercised::default(),
            confirmed: HashMap::new(),
            notes: HashMap::new(),
        }
    }

    fn in_memory() -> World {
        let bed = Testbed::standard();
        World::on(Stage::new(Role::Server, bed.clone(), Box::new(Memory::new(Role::Server, bed)), World::VIRTUAL, 1))
    }

    /// Runs the body of a step.
    pub(super) fn run(&mut self, step: impl FnOnce(&mut World) -> Flow) {
        self.stop = step(self).err();
    }

    /// Records an outcome for the step's requirements. A step that cites none states a precondition.
    pub(super) fn assess(&mut self, outcome: Outcome, place: Option<usize>) -> Flow {
        self.assess_for(self.citations.step.clone(), outcome, place)
    }

    pub(super) fn assess_for(
        &mut self,
        requirements: Vec<RequirementId>,
        outcome: Outcome,
        place: Option<usize>,
    ) -> Flow {
        match outcome {
            Outcome::Broken(mismatch) if requirements.is_empty() => Err(Stop::Inconclusive(format!(
                "a precondition did not hold: expected {}, but got {}",
                mismatch.expected, mismatch.actual
            ))),
            Outcome::Unknown(reason) if requirements.is_empty() => Err(Stop::Inconclusive(reason)),
            outcome => {
                let assessed = |requirement| Assessed { requirement, outcome: Some(outcome.clone()), place };
                self.assessed.extend(requirements.into_iter().map(assessed));
                Ok(())
            }
        }
    }

    /// The step's requirements cannot be seen with this IUT.
    pub(super) fn unseen(&mut self) -> Flow {
        self.assessed.extend(self.citations.all().map(|requirement| Assessed {
            requirement: requirement.clone(),
            outcome: None,
            place: None,
        }));
        Ok(())
    }

    /// Runs other steps as a preamble, so that nothing in them can fail a requirement.
    pub(super) fn as_precondition(&mut self, steps: impl FnOnce(&mut World) -> Flow) -> Flow {
        let citations = std::mem::take(&mut self.citations);
        let flow = steps(self);
        self.citations = citations;
        flow
    }

    /// `bob-elsewhere` is a near miss for bob: the same user part in another domain.
    pub(super) fn id(&self, name: &str) -> Flow<Uri> {
        if let Some(name) = name.strip_suffix("-elsewhere") {
            let namesake = format!("sip:{}@elsewhere.invalid", self.id(name)?.user());
            return namesake.parse().map_err(|_| Stop::NotApplicable(format!("the ID of {name} has no user part")));
        }
        self.stage.bed.id_of(name).cloned().ok_or_else(|| self.unknown(name))
    }

    pub(super) fn ids(&self, names: &[String]) -> Flow<Vec<Uri>> {
        names.iter().map(|name| self.id(name)).collect()
    }

    pub(super) fn user(&self, name: &str) -> Flow<&User> {
        self.stage.bed.user_named(name).ok_or_else(|| self.unknown(name))
    }

    pub(super) fn group(&self, name: &str) -> Flow<&Group> {
        self.stage.bed.group_named(name).ok_or_else(|| self.unknown(name))
    }

    /// A name of the cast that this test bed leaves out is no mistake of the feature's.
    pub(super) fn unknown(&self, name: &str) -> Stop {
        let standard = Testbed::standard();
        match (standard.id_of(name), self.stage.bed.id_of(name)) {
            (Some(_), None) => {
                let version = if Testbed::needs_version_2(name) { ", with a test bed of version 2" } else { "" };
                Stop::NotApplicable(format!("the test bed does not map `{name}`; provision it to run this{version}"))
            }
            (_, Some(_)) => Stop::Mistake(format!("`{name}` is not the kind of name that this step takes")),
            (None, None) => Stop::Mistake(format!(
                "`{name}` is not in the cast{}",
                crate::text::did_you_mean(name, standard.names())
            )),
        }
    }

    /// Whether the tester plays this party next to this IUT.
    pub(super) fn is_visible(&self, party: &Party) -> Flow<bool> {
        if let Party::User(name) = party {
            self.user(name)?;
        }
        match (party.role_beside(self.stage.role), self.stage.role) {
            (Some(_), _) => Ok(true),
            (None, Role::Server) => Ok(false),
            (None, role) => Err(Stop::Mistake(format!("{party} is not a neighbour of the {role} under test"))),
        }
    }

    /// For a step in which the party has to act.
    pub(super) fn must_play(&self, party: &Party) -> Flow {
        self.is_visible(party)?
            .then_some(())
            .ok_or_else(|| Stop::NotApplicable(format!("{party} is inside a combined server")))
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World").field("role", &self.stage.role).field("it", &self.it).finish_non_exhaustive()
    }
}
