//! Steps that bring a user's affiliations at a server to a known state.

use cucumber::{given, when};

use super::fields::Row;
use super::messages::Kind;
use super::parameters::{Name, RequestKind};
use super::world::{Stop, World};
use crate::mcvideo::presence::{Presence, Topic};
use crate::mcvideo::{Body, Signal};
use crate::sip::{Method, Status, Uri};
use crate::stage::{Party, Stage};

/// Waits for the NOTIFY that gives the group the status `affiliated`, which may come long after the 200 to the PUBLISH.
/// If the server has accepted no subscription of the user's, it waits one timeout and goes on.
#[given(expr = "{name} has been told of the affiliation to {name}")]
fn has_been_told(world: &mut World, user: Name, group: Name) {
    world.run(|world| {
        let (party, id) = (Party::User(user.0), world.id(&group)?);
        let publish = world.latest_request(&party, RequestKind::Of(Method::Publish))?;
        let is_told = |stage: &mut Stage| {
            let mut news = stage.trace[publish..].iter().filter(|seen| seen.is_news() && seen.party == party);
            news.any(|seen| says_affiliated(&seen.signal, &id)).then_some(())
        };
        if world.stage.wait_for(world.stage.patience.timeout, is_told).is_some() {
            return Ok(());
        }
        let subscribe = world.latest_request(&party, RequestKind::Of(Method::Subscribe)).ok();
        let status = subscribe.and_then(|place| world.stage.trace.final_response(place)?.status());
        match status.is_some_and(Status::is_success) {
            true => Err(Stop::Inconclusive(format!("no NOTIFY said that {party} is affiliated to {}", &*group))),
            false => Ok(()),
        }
    });
}

fn says_affiliated(message: &Signal, group: &Uri) -> bool {
    let presence = message.xml(Body::Pidf).and_then(|root| Presence::read(&root));
    message.method() == Method::Notify && presence.is_some_and(|told| told.items.contains(&(group.clone(), true)))
}

/// A client withdraws from all its groups: Expires is 0, and the PIDF lists no group.
#[when(expr = "{name} sends a PUBLISH that ends every affiliation")]
fn ends_affiliations(world: &mut World, user: Name) {
    world.run(|world| {
        let (party, publication) = (Party::User(user.0.clone()), world.stage.sip.unique());
        let profile = world.user(&user)?;
        let nothing = Presence::request(Topic::Affiliation, &profile.id, &profile.client_id, &[], publication);
        world.stage.turn_page();
        let mut publish = world.compose(&party, Kind::named("plain PUBLISH")?, &[user.0])?;
        world.apply(&party, &mut publish, &[Row::new("Expires", "0")?])?;
        world.send(&party, None, publish.with_part(nothing.part()), false).map(drop)
    });
}
