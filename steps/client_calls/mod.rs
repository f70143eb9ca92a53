//! Steps that look into a client's requests where the clauses leave it more than one way to say a thing.

mod presence;
mod session;

use std::collections::BTreeSet;
use std::time::Duration;

use cucumber::{given, then, when};

use super::parameters::{FieldName, MachineName, Name};
use super::world::{Flow, Stop, World};
use crate::judge::{Outcome, expect};
use crate::mcvideo::Param;
use crate::mcvideo::tags::Tag;
use crate::mcvideo::xml::same_value;
use crate::net::Unable;
use crate::roles::client::{Indication, Machine, StateQuery};
use crate::sip::H;
use crate::stage::Stage;

/// Checks that its Contact has both `+g.3gpp.mcvideo` and `+g.3gpp.icsi-ref` with the MCVideo ICSI.
#[then(expr = "it offers both MCVideo feature tags")]
fn offers_tags(world: &mut World) {
    world.run(|world| {
        world.inspect(|_, it| {
            Ok([Tag::McVideo, Tag::Icsi].into_iter().map(|tag| expect::tag(&it.signal, H::Contact, tag)).collect())
        })
    });
}

/// Checks that an Accept-Contact has `+g.3gpp.mcvideo` with `require` and `explicit`.
#[then(expr = "it insists on the MCVideo feature tag")]
fn requires_tag(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::required_tag(&it.signal, Tag::McVideo))));
}

/// Checks that an Accept-Contact has `+g.3gpp.icsi-ref` for MCVideo with `require` and `explicit`.
#[then(expr = "it insists on the MCVideo ICSI")]
fn requires_icsi(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::required_tag(&it.signal, Tag::Icsi))));
}

/// Checks that P-Preferred-Service has the MCVideo ICSI, or that a SIP core has made it P-Asserted-Service.
#[then(expr = "it prefers the MCVideo service")]
fn prefers_service(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::preferred_service(&it.signal))));
}

/// Checks that Answer-Mode or Priv-Answer-Mode is Auto.
#[then(expr = "it commences automatically")]
fn commences_automatically(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::automatic_commencement(&it.signal))));
}

/// Checks that an mcvideo-info indicator is absent or false.
#[then(expr = "it does not set {field}")]
fn does_not_set(world: &mut World, field: FieldName) {
    world.run(|world| {
        let param =
            Param::read(&field).ok_or_else(|| Stop::Mistake(format!("`{}` is not in mcvideo-info", &*field)))?;
        world.inspect(|_, it| {
            Ok(Outcome::unless(!it.signal.info().has(param), || expect::param_is(&it.signal, param, "false")))
        })
    });
}

/// Checks the criteria of an ad hoc call, in any order and with any space round the commas.
#[then(expr = "it lists the criteria {string}")]
fn lists_criteria(world: &mut World, wanted: String) {
    let set = |text: &str| text.split(',').map(|item| item.trim().to_owned()).collect::<BTreeSet<_>>();
    let param = Param::CallParticipantsCriteria;
    world.run(|world| {
        world.inspect(|_, it| {
            let is_same = it.signal.info().text(param).is_some_and(|text| set(text) == set(&wanted));
            Ok(Outcome::unless(is_same, || expect::param_is(&it.signal, param, &wanted)))
        })
    });
}

/// Checks that a group change response says "success" if the group is now the selected one, and "fail" if not.
#[then(expr = "it says truly whether {name} has selected {name}")]
fn outcome_is_true(world: &mut World, user: Name, group: Name) {
    world.run(|world| {
        let Some(selected) = world.revealed(&user, Machine::SelectedGroup)? else { return world.unseen() };
        let truth = if same_value(&selected, world.id(&group)?.as_str()) { "success" } else { "fail" };
        world.inspect(|_, it| Ok(expect::param_is(&it.signal, Param::SelectedGroupChangeOutcome, truth)))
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

fn kept_once(machine: &str) -> Flow<Machine> {
    let found = machine.parse().ok().filter(|machine: &Machine| !machine.has_target());
    found.ok_or_else(|| Stop::Mistake(format!("{machine} is not a state that a client keeps once")))
}

fn note_on(user: &str, machine: Machine) -> String {
    format!("{user}'s {machine}")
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

/// Waits until the client shows, in any words, that it will not do what the user asked.
#[then(expr = "{name}'s client tells of a refusal")]
fn tells_of_refusal(world: &mut World, user: Name) {
    world.run(|world| {
        world.user(&user)?;
        match world.refusal_shown(&user) {
            Ok(outcome) => world.assess(outcome, None),
            Err(Unable::Unsupported(_)) => world.unseen(),
            Err(unable) => Err(unable.into()),
        }
    });
}

/// Lets later steps see only what the client shows from here on.
#[when(expr = "{name} has seen all that the client showed")]
fn has_seen(world: &mut World, user: Name) {
    world.stage.settle();
    world.stage.catch_up();
    world.stage.shown.retain(|(name, _)| *name != *user);
}

const REFUSALS: [Indication; 4] =
    [Indication::NotAuthorised, Indication::NotAllowed, Indication::Failure, Indication::CallFailed];

impl World {
    fn refusal_shown(&mut self, user: &str) -> Result<Outcome, Unable> {
        let untold = Outcome::broken("a refusal is shown", "none is shown", None);
        let mut is_asked = false;
        for refusal in REFUSALS {
            match self.stage.has_shown(user, Some(refusal))? {
                Some(true) => return Ok(Outcome::Holds),
                Some(false) => is_asked = true,
                None => break,
            }
        }
        if is_asked {
            return Ok(untold);
        }
        let is_told = |stage: &mut Stage| {
            stage.shown.iter().any(|(name, shown)| name == user && REFUSALS.contains(shown)).then_some(())
        };
        match self.stage.expect(Duration::ZERO, is_told) {
            Ok(Some(())) => Ok(Outcome::Holds),
            // The upper tester may have broken down during the wait, or may not report the refusal that was shown.
            Ok(None) => REFUSALS
                .into_iter()
                .try_for_each(|one| self.stage.has_shown(user, Some(one)).map(drop))
                .map(|()| untold),
            Err(silence) => Ok(Outcome::Unknown(silence)),
        }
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
