//! Steps about one of a party's several calls. They are counted by the INVITEs that the party has sent or received in
//! the scenario, whether these were accepted or not.

use std::time::Duration;

use cucumber::gherkin::Step;
use cucumber::{then, when};

use super::fields::Row;
use super::parameters::{RequestKind, Statuses, Who};
use super::world::{Flow, Stop, World};
use crate::judge::Outcome;
use crate::mcvideo::Signal;
use crate::sip::{H, Method, Status};
use crate::stage::{Party, Stage};

/// Which of a party's calls.
#[derive(Clone, Copy, Debug, cucumber::Parameter, strum::Display, strum::EnumString)]
#[param(name = "ordinal", regex = "first|second|third")]
#[strum(serialize_all = "lowercase")]
pub enum Ordinal {
    First,
    Second,
    Third,
}

/// Sends a request in that call. A table changes its fields.
#[when(expr = "{party} sends a(n) {method} in the {ordinal} call")]
fn sends_in_call(world: &mut World, step: &Step, party: Who, kind: RequestKind, call: Ordinal) {
    let (party, method) = (party.party(), if let RequestKind::Of(method) = kind { method } else { Method::Invite });
    world.in_call(&party, call, |world| world.send_in_dialog(&party, method, &Row::all(step)?).map(drop));
}

/// Answers the open request of that call. A table changes the response's fields.
#[when(expr = "{party} answers {int} in the {ordinal} call")]
fn answers_in_call(world: &mut World, step: &Step, party: Who, status: u16, call: Ordinal) {
    let party = party.party();
    world.in_call(&party, call, |world| world.answer(&party, RequestKind::Any, Status(status), None, &Row::all(step)?));
}

/// Waits for the response to the party's latest request in that call.
#[then(expr = "{party} receives {status} in the {ordinal} call")]
fn receives_in_call(world: &mut World, party: Who, statuses: Statuses, call: Ordinal) {
    let party = party.party();
    world.in_call(&party, call, |world| world.receive_response(&party, RequestKind::Any, &statuses, None));
}

/// Checks that "it" came in that call of the party who received it.
#[then(expr = "it belongs to the {ordinal} call")]
fn belongs_to_call(world: &mut World, call: Ordinal) {
    world.run(|world| {
        world.inspect(|world, subject| {
            let seen = &world.stage.trace[subject.place];
            let invite = world.invite_of(&seen.party, call)?;
            Ok(Outcome::unless(is_in_call(&seen.signal, &invite), || {
                let expected = format!("the dialog of the {call} call, with Call-ID {}", invite.call_id());
                let actual = format!("another dialog, with Call-ID {}", seen.signal.call_id());
                Outcome::broken(expected, actual, seen.signal.offset_of(H::CallId))
            }))
        })
    });
}

/// A function may use one Call-ID for several calls, but not with the same tag.
fn is_in_call(message: &Signal, invite: &Signal) -> bool {
    message.call_id() == invite.call_id() && [H::From, H::To].iter().any(|&end| message.tag(end) == invite.tag(H::From))
}

impl World {
    /// Runs the body of a step that sees only this call.
    fn in_call(&mut self, party: &Party, call: Ordinal, step: impl FnOnce(&mut World) -> Flow) {
        self.run(|world| {
            world.must_play(party)?;
            // Its INVITE may still be on the way.
            world
                .stage
                .expect(Duration::ZERO, |stage| place_of_invite(stage, party, call))
                .map_err(Stop::Inconclusive)?;
            world.call = Some(world.invite_of(party, call)?);
            step(world)
        });
        self.call = None;
    }

    fn invite_of(&self, party: &Party, call: Ordinal) -> Flow<Signal> {
        let invite = place_of_invite(&self.stage, party, call).map(|place| self.stage.trace[place].signal.clone());
        invite.ok_or_else(|| Stop::Inconclusive(format!("{party} has had no {call} call")))
    }
}

fn place_of_invite(stage: &Stage, party: &Party, call: Ordinal) -> Option<usize> {
    let mut places: Vec<usize> = Vec::new();
    for (place, seen) in stage.trace.iter().enumerate().filter(|(_, seen)| seen.party == *party && !seen.is_side) {
        let is_first_try = !places.iter().any(|&earlier| is_in_call(&seen.signal, &stage.trace[earlier].signal));
        if is_first_try && RequestKind::Of(Method::Invite).matches(&seen.signal) {
            places.push(place);
        }
    }
    places.get(call as usize).copied()
}

/// Whether a step that is about this call, or about any, sees the message.
pub(super) fn is_in_view(message: &Signal, call: Option<&Signal>) -> bool {
    call.is_none_or(|invite| is_in_call(message, invite))
}
