//! A walk: actions that a model has chosen, and the steps that it derives from them.

use std::collections::HashMap;
use std::rc::Rc;

use fastrand::Rng;

use super::gherkin::Steps;
use crate::catalogue::Role;

/// What the clauses let a tester know of an IUT's state.
pub trait Model: Clone {
    type Action;

    /// Actions that make known what an earlier walk may have left in any state.
    fn opening(&self) -> Vec<Self::Action> {
        Vec::new()
    }

    /// An action that may or may not be possible.
    fn propose(&self, rng: &mut Rng) -> Option<Self::Action>;

    /// Writes the steps that carry the action out and check what follows. `None` if it is not possible in this state,
    /// or if the clauses leave its outcome open. The model and the steps are then thrown away.
    fn perform(&mut self, action: &Self::Action, steps: &mut Steps) -> Option<()>;

    /// Whether too little is known to go on.
    fn is_lost(&self) -> bool {
        false
    }
}

/// Lets a model's guards use `?`.
pub fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

/// Proposals for one action, after which a walk that has come to a dead end is left shorter.
const TRIES: usize = 200;
/// How many possible actions are compared.
const CANDIDATES: usize = 6;

/// Chooses actions at random, with a leaning to those whose outcome has been checked least.
pub struct Chooser {
    pub rng: Rng,
    /// How often each outcome has been chosen.
    uses: HashMap<u64, u64>,
}

impl Chooser {
    pub fn new(seed: u64) -> Chooser {
        Chooser { rng: Rng::with_seed(seed), uses: HashMap::new() }
    }

    /// An action, and the model after it.
    fn choose<M: Model>(&mut self, model: &M, is_last: bool) -> Option<(M::Action, M)> {
        // The common actions make the states in which the rare ones are possible.
        let candidates = if self.rng.u8(..4) == 0 { 1 } else { CANDIDATES };
        let possible = (0..TRIES).filter_map(|_| {
            let action = model.propose(&mut self.rng)?;
            let (next, steps) = advance(model, &action).filter(|(next, _)| is_last || !next.is_lost())?;
            Some((steps.outcome(), action, next))
        });
        let (outcome, action, next) = possible.take(candidates).min_by_key(|(outcome, ..)| self.uses.get(outcome))?;
        *self.uses.entry(outcome).or_default() += 1;
        Some((action, next))
    }
}

/// Gives the steps of those of these actions that are possible, each with its number.
type Derive<'a> = dyn Fn(&[usize]) -> Vec<(usize, Steps)> + 'a;

#[derive(Clone)]
pub struct Walk<'a> {
    name: String,
    pub role: Role,
    actions: Vec<(usize, Steps)>,
    derive: Rc<Derive<'a>>,
}

fn advance<M: Model>(model: &M, action: &M::Action) -> Option<(M, Steps)> {
    let (mut next, mut steps) = (model.clone(), Steps::default());
    require(!model.is_lost())?;
    next.perform(action, &mut steps)?;
    Some((next, steps))
}

impl<'a> Walk<'a> {
    pub fn random<M: Model + 'a>(name: String, role: Role, start: M, length: usize, chooser: &mut Chooser) -> Walk<'a> {
        let mut actions = start.opening();
        let opened = |model: M, action: &M::Action| advance(&model, action).map_or(model, |(next, _)| next);
        let (mut model, length) = (actions.iter().fold(start.clone(), opened), actions.len() + length);
        while actions.len() < length
            && let Some((action, next)) = chooser.choose(&model, actions.len() + 1 == length)
        {
            actions.push(action);
            model = next;
        }
        Walk::of(name, role, start, actions)
    }

    /// The walk of those of these actions that are possible.
    pub fn of<M: Model + 'a>(name: String, role: Role, start: M, actions: Vec<M::Action>) -> Walk<'a> {
        let all: Vec<usize> = (0..actions.len()).collect();
        let derive = move |numbers: &[usize]| {
            let mut model = start.clone();
            let perform = |&number: &usize| {
                let (next, steps) = advance(&model, &actions[number])?;
                model = next;
                Some((number, steps))
            };
            numbers.iter().filter_map(perform).collect::<Vec<_>>()
        };
        Walk { name, role, actions: derive(&all), derive: Rc::new(derive) }
    }

    /// The numbers that its actions had in the whole walk.
    pub fn numbers(&self) -> Vec<usize> {
        self.actions.iter().map(|(number, _)| *number).collect()
    }

    pub fn len(&self) -> usize {
        self.actions.len()
    }

    /// The same walk with only these actions, less any that need one of the others.
    pub fn with_only(&self, numbers: &[usize]) -> Walk<'a> {
        Walk { name: self.name.clone(), role: self.role, actions: (self.derive)(numbers), derive: self.derive.clone() }
    }

    /// The walk as far as the action that has the step of this index.
    pub fn up_to(&self, step: usize) -> Walk<'a> {
        let (mut walk, mut steps) = (self.clone(), 0);
        walk.actions.retain(|(_, own)| {
            let first = steps;
            steps += own.len();
            first <= step
        });
        walk
    }

    /// A scenario that cites no requirement cannot be played.
    pub fn has_check(&self) -> bool {
        self.actions.iter().any(|(_, steps)| steps.has_check())
    }

    pub fn feature(&self) -> String {
        format!("@mcvet/explore @{}\nFeature: Users act at random\n\n{}", self.role, self.scenario(&self.name))
    }

    /// With a paragraph for each action.
    pub fn scenario(&self, name: &str) -> String {
        let paragraphs: Vec<String> = self.actions.iter().map(|(_, steps)| steps.to_string()).collect();
        format!("  Scenario: {name}\n{}", paragraphs.join("\n"))
    }
}
