//! Steps that subscribe to the state of a group call, and that tell it.

use cucumber::gherkin::Step;
use cucumber::when;

use super::messages::Kind;
use crate::mcvideo::conference::{self, PACKAGE};
use crate::mcvideo::presence::FOREVER;
use crate::sip::{H, Method, Status, Uri};
use crate::stage::{Direction, Party, Seen, Stage};
use crate::steps::fields::Row;
use crate::steps::parameters::{Name, Names, Who};
use crate::steps::world::{Stop, World};

/// Subscribes in a new dialog at the session identity that the IUT last gave the user or, if it gave none, anybody. A
/// table changes the fields.
#[when(expr = "{name} sends a SUBSCRIBE for the conference of {name}")]
fn subscribes(world: &mut World, step: &Step, user: Name, group: Name) {
    world.run(|world| {
        let (party, rows) = (Party::User(user.0), Row::all(step)?);
        world.must_play(&party)?;
        world.stage.turn_page();
        let given = |whom| session_identity(&world.stage, Direction::FromIut, whom);
        let session = given(Some(&party)).or_else(|| given(None));
        let session = session.ok_or_else(|| Stop::Inconclusive("the IUT has given no session identity".into()))?;
        let mut subscribe = world.compose(&party, Kind::named("plain SUBSCRIBE")?, &[group.0])?;
        [H::Event, H::Expires].into_iter().for_each(|name| subscribe.remove(name));
        subscribe = conference::subscription(subscribe, FOREVER);
        subscribe.set_request_uri(session.as_str());
        world.apply(&party, &mut subscribe, &rows)?;
        world.send(&party, None, subscribe, !rows.is_empty()).map(drop)
    });
}

/// Tells the first of these users, in the party's latest subscription, that all of them are in the group's call. A table
/// changes the fields.
#[when(expr = "{party} sends a NOTIFY with {names} in the conference of {name}")]
fn notifies(world: &mut World, step: &Step, party: Who, users: Names, group: Name) {
    world.run(|world| {
        let (party, users, group) = (party.party(), world.ids(&users.each())?, world.id(&group)?);
        world.must_play(&party)?;
        world.stage.turn_page();
        let dialog = world.dialog_of(&party, Method::Subscribe)?;
        let is_ours = |seen: &&Seen| seen.direction == Direction::ToIut && !seen.is_repeat && is_notification(seen);
        let version = world.stage.trace.iter().filter(is_ours).count() as u32 + 1;
        let mut notify = world.compose_in(&party, dialog, Method::Notify);
        notify.set(H::Event, PACKAGE);
        notify = notify.with_address(H::PAssertedIdentity, &world.stage.bed.system.controlling);
        notify = conference::with_state(notify, [&group, &users[0]], version, &users);
        world.apply(&party, &mut notify, &Row::all(step)?)?;
        world.send(&party, Some(dialog), notify, false).map(drop)
    });
}

pub fn is_notification(seen: &Seen) -> bool {
    seen.message.is_request() && seen.message.method() == Method::Notify && seen.message.lists(H::Event, PACKAGE)
}

/// The Contact of the latest INVITE or 2xx to one that went this way, with this party or with any.
pub fn session_identity(stage: &Stage, direction: Direction, party: Option<&Party>) -> Option<Uri> {
    let gives = |seen: &&Seen| {
        (seen.direction == direction && party.is_none_or(|party| seen.party == *party))
            && seen.message.method() == Method::Invite
            && seen.message.status().is_none_or(Status::is_success)
    };
    stage.trace.iter().rev().filter(gives).find_map(|seen| seen.message.uri(H::Contact))
}
