//! Steps that bring a user's affiliations, and the subscription to them, to a known state.

use cucumber::given;

use crate::mcvideo::presence::{Presence, Topic};
use crate::mcvideo::{Body, McMessage};
use crate::sip::{Method, Status, Uri};
use crate::stage::{Party, Stage};
use crate::steps::parameters::{Name, RequestKind};
use crate::steps::world::{Stop, World};

/// Waits for the NOTIFY that gives the group the status `affiliated`, which may come long after the 200 to the PUBLISH.
/// If the server has accepted no subscription of the user's, it waits one timeout and goes on.
#[given(expr = "{name} has been told of the affiliation to {name}")]
fn has_been_told(world: &mut World, user: Name, group: Name) {
    world.run(|world| {
        let (party, id) = (Party::User(user.0), world.id(&group)?);
        let publish = world.latest_request(&party, RequestKind::Of(Method::Publish))?;
        let is_told = |stage: &mut Stage| {
            let mut news = stage.trace[publish..].iter().filter(|seen| seen.is_news() && seen.party == party);
            news.any(|seen| says_affiliated(&seen.message, &id)).then_some(())
        };
        if world.stage.wait_for(world.stage.timeouts.timeout, is_told).is_some() {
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

/// Ends the subscription that the user's client has to its affiliation status, if it has one. A client subscribes
/// again at once or when it next needs to, so a step that waits for the SUBSCRIBE takes either.
#[given(expr = "{name}'s client has to subscribe to its affiliations anew")]
fn must_subscribe(world: &mut World, user: Name) {
    world.run(|world| {
        world.user(&user)?;
        world.stage.plays(&user)?;
        world.stage.use_client(&user);
        world.stage.subscription(Topic::Affiliation).map_or(Ok(()), |dialog| world.end_subscription(dialog))
    });
}

fn says_affiliated(message: &McMessage, group: &Uri) -> bool {
    let presence = message.xml(Body::Pidf).and_then(|root| Presence::read(&root));
    message.method() == Method::Notify && presence.is_some_and(|told| told.items.contains(&(group.clone(), true)))
}
