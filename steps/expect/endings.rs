//! Steps on how a call is given up or ended, where the IUT has more than one lawful way.

use std::time::Duration;

use cucumber::then;

use crate::judge::Outcome;
use crate::sip::Method;
use crate::steps::parameters::{RequestKind, Who};
use crate::steps::world::{Stop, World};

/// Waits for a CANCEL, or for the BYE that a caller may send in an early dialog instead (RFC 3261 15).
#[then(expr = "{party} is told that the call is given up")]
fn is_given_up(world: &mut World, party: Who) {
    world.run(|world| {
        let party = party.party();
        let ending = world.stage.expect(Duration::ZERO, |stage| {
            let requests = stage.trace.unclaimed().filter(|(_, seen)| seen.party == party && seen.message.is_request());
            requests
                .map(|(_, seen)| seen.message.method())
                .find(|method| matches!(method, Method::Cancel | Method::Bye))
        });
        let method = ending.map_err(Stop::Inconclusive)?.unwrap_or(Method::Cancel);
        world.receive(&[party], RequestKind::Of(method), Duration::ZERO)
    });
}

/// Ends the scenario if the IUT has chosen another lawful request. What later steps cite is not applicable.
#[then(expr = "the rest applies only if it is a(n) {method}")]
fn applies_if_method(world: &mut World, kind: RequestKind) {
    world.run(|world| {
        world.inspect(|_, it| match kind.matches(&it.message) {
            true => Ok(Outcome::Holds),
            false => Err(Stop::NotApplicable(format!("the IUT chose to send {}", it.message.label()))),
        })
    });
}

/// Ends the scenario if the IUT has ended the party's call. What later steps cite is not applicable.
#[then(expr = "the rest applies only if {party} is still in a call")]
fn applies_if_in_call(world: &mut World, party: Who) {
    world.run(|world| match world.dialog_of(&party.party(), Method::Invite) {
        Ok(_) => Ok(()),
        Err(_) => Err(Stop::NotApplicable(format!("the call of {} has ended", party.party()))),
    });
}
