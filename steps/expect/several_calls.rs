//! Steps that tell a party's several calls apart, counted as for [sending](#send-several-calls).

use cucumber::then;

use crate::judge::Outcome;
use crate::sip::H;
use crate::steps::parameters::{Ordinal, RequestKind, Statuses, Who};
use crate::steps::send::several_calls::is_in_call;
use crate::steps::world::World;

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
            Ok(Outcome::unless(is_in_call(&seen.message, &invite), || {
                let expected = format!("the dialog of the {call} call, with Call-ID {}", invite.call_id());
                let actual = format!("another dialog, with Call-ID {}", seen.message.call_id());
                Outcome::broken(expected, actual, seen.message.offset_of(H::CallId))
            }))
        })
    });
}
