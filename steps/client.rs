//! Steps that ask a client, through its upper tester, what it shows and what state it is in.

use std::time::Duration;

use cucumber::gherkin::Step;
use cucumber::{given, then, when};

use super::parameters::{MachineName, Name, Names, RequestKind, Text};
use super::world::{Citations, Flow, Stop, World};
use crate::catalogue::results::Transition;
use crate::judge::Outcome;
use crate::mcvideo::xml::same_value;
use crate::net::Unable;
use crate::roles::client::{Action, Indication, Machine, StateQuery};
use crate::sip::{Method, Status};
use crate::stage::{Party, Stage};

/// Lets mcvet's simulated client play these users against a server, so that steps can act for them as at a
/// client under test.
#[given(expr = "{names} use(s) a simulated client")]
fn simulated(world: &mut World, names: Names) {
    world.run(|world| {
        names.each().iter().try_for_each(|name| {
            world.user(name)?;
            world.stage.simulate(name);
            Ok(())
        })
    });
}

/// The user answers the latest INVITE if the client rings, or gives no final response in time. Answer-Mode only
/// asks, and a client's own setting may decide otherwise.
#[when(expr = "{name} answers if the client waits for that")]
fn answers_if_awaited(world: &mut World, user: Name) {
    world.run(|world| {
        world.user(&user)?;
        let latest = |kind| world.latest_request(&Party::Participating, kind);
        // A call over a pre-established session comes as a re-INVITE.
        let invite = latest(RequestKind::Of(Method::Invite)).or_else(|_| latest(RequestKind::ReInvite))?;
        let has = |stage: &Stage, wanted: fn(Status) -> bool| {
            stage.trace.responses_to(invite).any(|(_, seen)| seen.signal.status().is_some_and(wanted))
        };
        let stage = &mut world.stage;
        stage.wait_for(stage.patience.timeout, |stage| {
            has(stage, |status| status.is_final() || status == Status::RINGING).then_some(())
        });
        stage.settle();
        if has(stage, Status::is_final) { Ok(()) } else { Ok(stage.act(&user, Action::Answer)?) }
    });
}

/// Waits until the client has shown this since the latest request or user action.
#[then(expr = "{name}'s client shows {string}")]
fn shows(world: &mut World, user: Name, text: String) {
    world.run(|world| {
        let wanted = indication(&text)?;
        world.user(&user)?;
        let expected = format!("\"{wanted}\" is shown");
        let outcome = match world.stage.has_shown(&user, Some(wanted)) {
            Err(unable) => return world.untold(unable),
            Ok(Some(is_shown)) => Outcome::unless(is_shown, || Outcome::broken(expected, "it is not shown", None)),
            Ok(None) => {
                match world.stage.expect(Duration::ZERO, |stage| shown(stage, &user).contains(&wanted).then_some(())) {
                    Ok(Some(())) => Outcome::Holds,
                    // The upper tester may have broken down during the wait.
                    Ok(None) => match world.stage.has_shown(&user, Some(wanted)) {
                        Err(unable) => return world.untold(unable),
                        Ok(_) => Outcome::broken(expected, listed(&world.stage, &user), None),
                    },
                    Err(silence) => Outcome::Unknown(silence),
                }
            }
        };
        world.assess(outcome, None)
    });
}

/// The client has not shown this since the latest request or user action.
#[then(expr = "{name}'s client does not show {string}")]
fn does_not_show(world: &mut World, user: Name, text: String) {
    world.run(|world| world.shows_none(&user, Some(indication(&text)?)));
}

/// The client has shown nothing at all since the latest request or user action.
#[then(expr = "{name}'s client shows nothing")]
fn shows_nothing(world: &mut World, user: Name) {
    world.run(|world| world.shows_none(&user, None));
}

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

fn indication(text: &str) -> Flow<Indication> {
    text.parse().map_err(|_| {
        let known: Vec<String> =
            <Indication as strum::IntoEnumIterator>::iter().map(|known| format!("\"{known}\"")).collect();
        Stop::Mistake(format!("\"{text}\" is not one of {}", known.join(", ")))
    })
}

fn shown(stage: &Stage, user: &str) -> Vec<Indication> {
    stage.shown.iter().filter(|(name, _)| name == user).map(|(_, indication)| *indication).collect()
}

fn listed(stage: &Stage, user: &str) -> String {
    let all: Vec<String> = shown(stage, user).iter().map(|indication| format!("\"{indication}\"")).collect();
    if all.is_empty() { "nothing is shown".into() } else { format!("{} is shown", all.join(", ")) }
}

impl World {
    /// What a client does not reveal costs only this step.
    fn untold(&mut self, unable: Unable) -> Flow {
        if matches!(unable, Unable::Unsupported(_)) { self.unseen() } else { Err(unable.into()) }
    }

    fn shows_none(&mut self, user: &str, unwanted: Option<Indication>) -> Flow {
        self.user(user)?;
        let is_settled = self.stage.settle();
        self.stage.catch_up();
        let (is_shown, actual) = match self.stage.has_shown(user, unwanted) {
            Err(unable) => return self.untold(unable),
            Ok(Some(is_shown)) => (is_shown, "it is shown".into()),
            Ok(None) => (
                shown(&self.stage, user).iter().any(|shown| unwanted.is_none_or(|unwanted| *shown == unwanted)),
                listed(&self.stage, user),
            ),
        };
        let expected = unwanted.map_or("nothing is shown".into(), |unwanted| format!("\"{unwanted}\" is not shown"));
        let outcome = Outcome::unless(!is_shown, || Outcome::broken(expected, actual, None));
        self.assess(outcome.and(Outcome::unless(is_settled, || Outcome::Unknown(self.stage.silence()))), None)
    }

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
            self.stage.pass_time(self.stage.patience.timeout / 20);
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
}
