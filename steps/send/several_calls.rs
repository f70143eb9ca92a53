//! Steps that send in one of a party's several calls. Calls are counted by the INVITEs that the party has sent or
//! received in the scenario, whether these were accepted or not.

use std::time::Duration;

use cucumber::gherkin::Step;
use cucumber::when;

use crate::mcvideo::McMessage;
use crate::sip::{H, Method, Status};
use crate::stage::{Party, Stage};
use crate::steps::fields::Row;
use crate::steps::parameters::{Ordinal, RequestKind, Who};
use crate::steps::world::{Flow, Stop, World};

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

fn place_of_invite(stage: &Stage, party: &Party, call: Ordinal) -> Option<usize> {
    let mut places: Vec<usize> = Vec::new();
    for (place, seen) in stage.trace.iter().enumerate().filter(|(_, seen)| seen.party == *party && !seen.is_side) {
        let is_first_try = !places.iter().any(|&earlier| is_in_call(&seen.message, &stage.trace[earlier].message));
        if is_first_try && RequestKind::Of(Method::Invite).matches(&seen.message) {
            places.push(place);
        }
    }
    places.get(call.0 - 1).copied()
}

/// Whether a step that is about this call, or about any, sees the message.
pub fn is_in_view(message: &McMessage, call: Option<&McMessage>) -> bool {
    call.is_none_or(|invite| is_in_call(message, invite))
}

impl World {
    /// Runs the body of a step that sees only this call.
    pub fn in_call(&mut self, party: &Party, call: Ordinal, step: impl FnOnce(&mut World) -> Flow) {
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

    pub fn invite_of(&self, party: &Party, call: Ordinal) -> Flow<McMessage> {
        let invite = place_of_invite(&self.stage, party, call).map(|place| self.stage.trace[place].message.clone());
        invite.ok_or_else(|| Stop::Inconclusive(format!("{party} has had no {call} call")))
    }
}

/// A function may use one Call-ID for several calls, but not with the same tag.
pub fn is_in_call(message: &McMessage, invite: &McMessage) -> bool {
    message.call_id() == invite.call_id() && [H::From, H::To].iter().any(|&end| message.tag(end) == invite.tag(H::From))
}
