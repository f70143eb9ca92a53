//! Steps on a subscription to the state of a group call.

use std::time::Duration;

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::Body;
use crate::mcvideo::conference::{PACKAGE, Roster};
use crate::mcvideo::xml::same_value;
use crate::sip::{H, Method};
use crate::stage::{Direction, Party, Seen, Stage};
use crate::steps::parameters::{Name, Names};
use crate::steps::send::conference::{is_notification, session_identity};
use crate::steps::world::{It, Stop, Subject, World};

/// Waits for a SUBSCRIBE to the conference event package, sent at any time in the scenario. It becomes "it".
#[then(expr = "the client subscribes to the conference")]
fn subscribes(world: &mut World) {
    world.run(|world| {
        let found = world.stage.expect(Duration::ZERO, |stage| stage.trace.iter().position(is_subscription));
        world.take_subscription(found, "a SUBSCRIBE to the event conference")
    });
}

/// The client has sent no such SUBSCRIBE at any time in the scenario.
#[then(expr = "the client does not subscribe to the conference")]
fn does_not_subscribe(world: &mut World) {
    world.run(|world| {
        world.assess_absence("no SUBSCRIBE to the event conference", |stage| {
            stage.trace.iter().position(is_subscription)
        })
    });
}

/// Checks that it begins a dialog, and that its Request-URI is the session identity of its recipient's latest call.
#[then(expr = "it goes to the session identity in a new dialog")]
fn goes_to_session(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, it| {
            let session = session_identity(&world.stage, Direction::ToIut, Some(&world.stage.trace[it.place].party));
            let session = session.ok_or_else(|| Stop::Mistake("its recipient is in no call".into()))?;
            let is_new =
                Outcome::unless(it.message.is_initial(), || expect::wrong_header(&it.message, H::To, "no tag"));
            Ok(is_new.and(expect::request_uri(&it.message, &session)))
        })
    });
}

/// Waits until the user's latest subscription has told, by whole or partial documents, that exactly these users are in
/// the call. Its latest NOTIFY becomes "it".
#[then(expr = "{name} has been told that the conference has {names}")]
fn has_been_told(world: &mut World, user: Name, users: Names) {
    world.run(|world| {
        let (party, ids) = (Party::User(user.0), world.ids(&users.each())?);
        world.must_play(&party)?;
        world.stage.settle();
        let is_right = |Roster(listed): &Roster| {
            listed.len() == ids.len() && ids.iter().all(|id| listed.iter().any(|user| same_value(user, id.as_str())))
        };
        let found =
            world.stage.expect(Duration::ZERO, |stage| roster(stage, &party).filter(|(_, told)| is_right(told)));
        let latest = roster(&world.stage, &party);
        let subject =
            latest.as_ref().map(|&(place, _)| Subject { place, message: world.stage.trace[place].message.clone() });
        let expected = format!("a NOTIFY with the participants {}", &*users);
        let outcome = match (found, latest.zip(subject.as_ref())) {
            (Ok(Some(_)), _) => Outcome::Holds,
            (Err(silence), _) => Outcome::Unknown(silence),
            (Ok(None), None) => Outcome::broken(expected, "none", None),
            (Ok(None), Some((_, it)))
                if it
                    .message
                    .parts()
                    .iter()
                    .any(|part| part.media_type().eq_ignore_ascii_case("message/external-body")) =>
            {
                return Err(Stop::NotApplicable("the IUT sends the conference state by reference".into()));
            }
            (Ok(None), Some(((_, Roster(listed)), it))) => {
                let actual = format!("the participants [{}]", Vec::from_iter(listed).join(", "));
                Outcome::broken(expected, actual, it.message.part(Body::Conference).map(|part| part.offset))
            }
        };
        let place = subject.as_ref().map(|it| it.place);
        world.it = subject.map_or(It::Missing, |it| It::Messages(vec![it]));
        world.assess(outcome, place)
    });
}

fn is_subscription(seen: &Seen) -> bool {
    let message = &seen.message;
    seen.is_news() && message.is_request() && message.method() == Method::Subscribe && message.lists(H::Event, PACKAGE)
}

/// The place of the party's latest NOTIFY about a call, and what that subscription has told so far.
fn roster(stage: &Stage, party: &Party) -> Option<(usize, Roster)> {
    let is_told = |seen: &Seen| seen.is_news() && seen.party == *party && is_notification(seen);
    let (place, mut roster) = (stage.trace.iter().rposition(is_told)?, Roster::default());
    let told = stage
        .trace
        .iter()
        .filter(|seen| is_told(seen) && seen.message.call_id() == stage.trace[place].message.call_id());
    told.filter_map(|seen| seen.message.xml(Body::Conference)).for_each(|root| roster.update(&root));
    Some((place, roster))
}
