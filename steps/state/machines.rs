//! Steps that ask a client, through its upper tester, what state it is in.

use cucumber::gherkin::Step;
use cucumber::{given, then};

use crate::catalogue::results::Transition;
use crate::judge::{Outcome, expect};
use crate::mcvideo::Param;
use crate::mcvideo::xml::same_value;
use crate::net::Unable;
use crate::steps::parameters::{MachineName, Name, Text};
use crate::steps::world::{Citations, Flow, Stop, World};
use crate::user_interface::{Machine, StateQuery};

/// Checks a state that the client keeps once. It is not applicable if the client does not reveal it.
#[then(expr = "{name}'s {machine} is {value}")]
fn state_is(world: &mut World, user: Name, machine: MachineName, value: Text) {
    world.run(|world| world.check_state(&user, &machine, None, &value));
}

/// Checks a state that the client keeps for each group or peer.
#[then(expr = "{name}'s {machine} for {name} is {value}")]
fn state_for_is(world: &mut World, user: Name, machine: MachineName, target: Name, value: Text) {
    world.run(|world| world.check_state(&user, &machine, Some(&target), &value));
}

/// Checks several state machines, one to a row: its name, its state and the requirements that the row checks.
/// MVES and MVEA may stand among those that are kept for the group or peer. "a or b" accepts either state.
#[then(expr = "{name}'s states for {name} are")]
fn states_are(world: &mut World, step: &Step, user: Name, target: Name) {
    world.run(|world| {
        let table = step.table.as_ref().ok_or(Stop::Mistake("the step needs a table".into()))?;
        let cited = world.citations.clone();
        table.rows.iter().enumerate().try_for_each(|(index, row)| {
            let [machine, value, ..] = &row[..] else {
                return Err(Stop::Mistake("a row needs a state machine and a state".into()));
            };
            let step = cited.rows.get(index).into_iter().flatten().chain(&cited.step).cloned().collect();
            world.citations = Citations { step, rows: Vec::new() };
            world.check_state(&user, machine, machine.parse().is_ok_and(Machine::has_target).then_some(&*target), value)
        })
    });
}

/// MVES and each state machine that concerns the group or peer is in its first state.
#[given(expr = "{name} has no priority state for {name}")]
fn is_at_rest(world: &mut World, user: Name, target: Name) {
    use Machine::{Mvea, Mveg, Mvegc, Mvepc, Mvepp, Mves, Mvig, Mvigc, Mvpea};
    world.run(|world| {
        let is_group = world.group(&target).is_ok();
        let machines =
            if is_group { &[Mves, Mvea, Mveg, Mvegc, Mvig, Mvigc][..] } else { &[Mves, Mvpea, Mvepp, Mvepc] };
        machines.iter().try_for_each(|machine| {
            world.check_state(
                &user,
                &machine.to_string(),
                machine.has_target().then_some(&*target),
                machine.states()[0],
            )
        })
    });
}

/// Checks that a group change response says "success" if the group is now the selected one, and "fail" if not.
#[then(expr = "it says truly whether {name} has selected {name}")]
fn outcome_is_true(world: &mut World, user: Name, group: Name) {
    world.run(|world| {
        let Some(selected) = world.revealed(&user, Machine::SelectedGroup)? else { return world.unseen() };
        let truth = if same_value(&selected, world.id(&group)?.as_str()) { "success" } else { "fail" };
        world.inspect(|_, it| Ok(expect::param_is(&it.message, Param::SelectedGroupChangeOutcome, truth)))
    });
}

/// Keeps a state of the client's, so that later steps can tell it from one that an earlier scenario left.
#[given(expr = "{name}'s {machine} has been noted")]
fn notes_state(world: &mut World, user: Name, machine: MachineName) {
    world.run(|world| {
        let machine = kept_once(&machine)?;
        let state = world.revealed(&user, machine)?;
        world.notes.extend(state.map(|state| (note_on(&user, machine), state)));
        Ok(())
    });
}

/// Checks that a state is still as it was noted. It is not applicable if the client does not reveal it.
#[then(expr = "{name}'s {machine} has not changed")]
fn has_not_changed(world: &mut World, user: Name, machine: MachineName) {
    world.run(|world| {
        let machine = kept_once(&machine)?;
        let Some(actual) = world.revealed(&user, machine)? else { return world.unseen() };
        let noted = world.notes.get(&note_on(&user, machine));
        let noted = noted.ok_or_else(|| Stop::Inconclusive(format!("the earlier {machine} is not known")))?;
        let broken = || Outcome::broken(format!("{machine} is still {noted}"), format!("{machine} is {actual}"), None);
        let outcome = Outcome::unless(same_value(&actual, noted), broken);
        world.assess(outcome, None)
    });
}

/// Checks something that a client caches only when the media plane reports the call. mcvet has no media
/// plane, so it is not applicable if the client has cached nothing, or nothing since the state was noted.
#[then(expr = "{name} has cached no {machine} but {word}")]
fn cached(world: &mut World, user: Name, machine: MachineName, wanted: String) {
    world.run(|world| {
        let machine = machine.parse().ok().filter(|machine: &Machine| machine.states().contains(&wanted.as_str()));
        let machine = machine.ok_or_else(|| Stop::Mistake(format!("`{wanted}` is not one of its states")))?;
        let noted = world.notes.get(&note_on(&user, machine)).cloned();
        let is_new = |actual: &String| actual != machine.states()[0] && noted.as_ref() != Some(actual);
        let Some(actual) = world.revealed(&user, machine)?.filter(is_new) else {
            return world.unseen();
        };
        let broken = || Outcome::broken(format!("{machine} is {wanted}"), format!("{machine} is {actual}"), None);
        world.assess(Outcome::unless(actual == wanted, broken), None)
    });
}

fn kept_once(machine: &str) -> Flow<Machine> {
    let found = machine.parse().ok().filter(|machine: &Machine| !machine.has_target());
    found.ok_or_else(|| Stop::Mistake(format!("{machine} is not a state that a client keeps once")))
}

fn note_on(user: &str, machine: Machine) -> String {
    format!("{user}'s {machine}")
}

impl World {
    fn check_state(&mut self, user: &str, machine: &str, target: Option<&str>, value: &str) -> Flow {
        let machine: Machine =
            machine.parse().map_err(|_| Stop::Mistake(format!("{machine} is not a state machine")))?;
        if machine.has_target() != target.is_some() {
            return Err(Stop::Mistake(format!(
                "{machine} is {}kept for each group or peer",
                if target.is_some() { "not " } else { "" }
            )));
        } else if !machine.states().is_empty() && !value.split(" or ").all(|one| machine.states().contains(&one)) {
            return Err(Stop::Mistake(format!("{machine} is one of: {}", machine.states().join(", "))));
        }
        self.user(user)?;
        let query = StateQuery { machine, target: target.map(|name| self.id(name)).transpose()? };
        let wanted = self
            .stage
            .bed
            .id_of(value)
            .filter(|_| machine.states().is_empty())
            .map_or(value.trim_matches('"'), |id| id.as_str())
            .to_owned();
        let fits = |actual: &str| match machine.states() {
            [] => same_value(actual, &wanted),
            _ => wanted.split(" or ").any(|one| same_value(actual, one)),
        };
        let is_settled = self.stage.settle();
        // The upper tester and the wire are separate channels, so a change may show a moment late.
        let mut actual = self.stage.state(user, &query);
        for _ in 0..10 {
            if actual.as_ref().ok().is_none_or(|actual| fits(actual)) {
                break;
            }
            self.stage.pass_time(self.stage.timeouts.timeout / 20);
            actual = self.stage.state(user, &query);
        }
        let actual = match actual {
            Ok(actual) => actual,
            Err(unable) => return self.untold(unable),
        };
        let holds = fits(&actual);
        let before = self.confirmed.insert((user.into(), machine, query.target), actual.clone());
        if let Some(from) = before.filter(|from| {
            holds && *from != actual && !self.citations.step.is_empty() && machine.to_string().starts_with("MV")
        }) {
            self.exercised.transitions.insert(Transition { machine: machine.to_string(), from, to: actual.clone() });
        }
        let outcome = match (holds, is_settled) {
            (_, false) => Outcome::Unknown(self.stage.silence()),
            (true, _) => Outcome::Holds,
            (false, _) => Outcome::broken(format!("{machine} is {wanted}"), format!("{machine} is {actual}"), None),
        };
        self.assess(outcome, None)
    }

    /// A state once the client has dealt with all that was sent to it, if it reveals that state.
    fn revealed(&mut self, user: &str, machine: Machine) -> Flow<Option<String>> {
        self.user(user)?;
        if !self.stage.settle() {
            return Err(Stop::Inconclusive(self.stage.silence()));
        }
        match self.stage.state(user, &StateQuery { machine, target: None }) {
            Err(Unable::Unsupported(_)) => Ok(None),
            answer => Ok(Some(answer?)),
        }
    }
}
