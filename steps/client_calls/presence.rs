//! Steps about what a client publishes of its affiliations and functional aliases, and what it is told of them.

use std::time::{Duration, SystemTime};

use cucumber::{given, then, when};

use crate::judge::Outcome;
use crate::mcvideo::presence::{Presence, Topic};
use crate::mcvideo::xml::{Element, boolean, same_value};
use crate::mcvideo::{Body, Param, Signal};
use crate::sip::endpoint::DialogId;
use crate::sip::{H, Method, Part, Uri};
use crate::stage::{Direction, Party, Stage};
use crate::steps::parameters::{Name, Names};
use crate::steps::world::{Flow, It, Stop, Subject, World};

const NO_SUBSCRIPTION: &str =
    "mcvet knows no subscription in which to notify the client; it may hold one from before this run";

/// Checks that its PIDF has an element for each of these functional aliases, among any others.
#[then(expr = "it publishes the alias(es) {names}")]
fn publishes_aliases(world: &mut World, aliases: Names) {
    world.run(|world| {
        world.ids(&aliases.each())?.iter().try_for_each(|alias| {
            world.check_pidf(&format!("the alias {alias}"), |element| {
                is_named(element, "functionalAlias") && has_attribute_with(element, alias.as_str())
            })
        })
    });
}

/// Checks that its PIDF has `<take-over>` set to true, wherever it stands.
#[then(expr = "it publishes a take-over")]
fn publishes_take_over(world: &mut World) {
    world.run(|world| {
        world.check_pidf("<take-over> set to true", |element| {
            is_named(element, "take-over") && boolean(element.value()) == Some(true)
        })
    });
}

/// Checks that its PIDF has the user's client ID, wherever it stands.
#[then(expr = "it publishes {name}'s client ID")]
fn publishes_client(world: &mut World, user: Name) {
    world.run(|world| {
        let id = world.user(&user)?.client_id.clone();
        world.check_pidf(&format!("the client ID {id}"), |element| {
            same_value(element.value(), &id) || has_attribute_with(element, &id)
        })
    });
}

/// Waits until the client has a subscription to its affiliation status. With none it is inconclusive, since the
/// client may hold one from before the run, unless a step has ended that.
#[then(expr = "the client has subscribed to its affiliations")]
fn has_subscribed(world: &mut World) {
    world.run(|world| {
        let ended = world.stage.trace.iter().rposition(|seen| {
            seen.direction == Direction::ToIut
                && !seen.is_repeat
                && seen.signal.lists(H::SubscriptionState, "terminated")
        });
        let since = |stage: &mut Stage| {
            let place = subscribe_for(stage, Topic::Affiliation).filter(|&place| Some(place) > ended);
            (place.is_some() || ended.is_none() && stage.subscription(Topic::Affiliation).is_some()).then_some(place)
        };
        match world.stage.expect(Duration::ZERO, since) {
            Ok(Some(place)) => world.assess(Outcome::Holds, place),
            Ok(None) if ended.is_some() => {
                world.assess(Outcome::broken("a SUBSCRIBE to the event presence", "none", None), None)
            }
            Ok(None) => world.assess(Outcome::Unknown(NO_SUBSCRIPTION.into()), None),
            Err(silence) => world.assess(Outcome::Unknown(silence), None),
        }
    });
}

/// Sends the last NOTIFY of the client's subscription to its affiliation status.
#[when(expr = "the participating function ends the subscription to the affiliations")]
fn ends_subscription(world: &mut World) {
    world.run(|world| world.subscription(Topic::Affiliation).and_then(|dialog| world.end_subscription(dialog)));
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

/// Waits for a SUBSCRIBE to the affiliation status, sent at any time in the scenario. It becomes "it".
#[then(expr = "the client subscribes to its affiliations")]
fn subscribes(world: &mut World) {
    world.run(|world| {
        let found = world.stage.expect(Duration::ZERO, |stage| subscribe_for(stage, Topic::Affiliation));
        let place = found.clone().ok().flatten();
        let subject = place.map(|place| Subject { place, signal: world.stage.trace[place].signal.clone() });
        world.it = subject.map_or(It::Missing, |subject| It::Messages(vec![subject]));
        let none = || Outcome::broken("a SUBSCRIBE to the event presence", "none", None);
        world.assess(found.map_or_else(Outcome::Unknown, |found| Outcome::unless(found.is_some(), none)), place)
    });
}

/// Sends the NOTIFY that answers the client's latest PUBLISH: it has that `<p-id>`, and every group asked for.
#[when(expr = "the participating function grants the affiliation")]
fn grants(world: &mut World) {
    world.run(|world| world.notify_affiliations(|_| {}));
}

/// The same without this group.
#[when(expr = "the participating function denies the affiliation to {name}")]
fn denies(world: &mut World, group: Name) {
    world.run(|world| {
        let group = world.id(&group)?;
        world.notify_affiliations(|presence| presence.items.retain(|(other, _)| *other != group))
    });
}

/// Sends a NOTIFY that has another `<p-id>` than the client's latest PUBLISH, and lacks this group.
#[when(expr = "the participating function reports an earlier state without {name}")]
fn reports_earlier(world: &mut World, group: Name) {
    world.run(|world| {
        let (group, other_id) = (world.id(&group)?, world.stage.sip.unique());
        world.notify_affiliations(|presence| {
            presence.items.retain(|(other, _)| *other != group);
            presence.publication = Some(other_id);
        })
    });
}

/// Confirms by a NOTIFY the aliases of the client's latest PUBLISH, and those that the test bed has as active.
#[when(expr = "the participating function confirms the aliases")]
fn confirms_aliases(world: &mut World) {
    world.run(|world| world.notify_aliases(&[]));
}

/// The same, but the aliases of the PUBLISH expire after this time, by mcvet's clock.
#[when(expr = "the participating function confirms the aliases for {int} seconds")]
fn confirms_aliases_for(world: &mut World, seconds: u32) {
    let expiry = humantime::format_rfc3339_seconds(SystemTime::now() + Duration::from_secs(seconds.into()));
    world.run(|world| world.notify_aliases_with("expires", &expiry.to_string(), |_| true));
}

/// Confirms the aliases, apart from these.
#[when(expr = "the participating function reports {names} as inactive")]
fn reports_inactive(world: &mut World, aliases: Names) {
    world.run(|world| world.notify_aliases(&world.ids(&aliases.each())?));
}

/// Answers the client's latest PUBLISH by a NOTIFY that gives this alias the status `take-over-possible`.
#[when(expr = "the participating function offers to let {name} be taken over")]
fn offers_take_over(world: &mut World, alias: Name) {
    world.run(|world| {
        let alias = world.id(&alias)?;
        world.notify_aliases_with("status", "take-over-possible", |id| same_value(id, alias.as_str()))
    });
}

fn is_named(element: &Element, name: &str) -> bool {
    element.name.eq_ignore_ascii_case(name)
}

fn has_attribute_with(element: &Element, value: &str) -> bool {
    element.real_attributes().any(|attribute| same_value(&attribute.value, value))
}

/// The place of the client's latest SUBSCRIBE to a topic.
fn subscribe_for(stage: &Stage, topic: Topic) -> Option<usize> {
    let is_for_topic = |request: &Signal| {
        request.lists(H::Event, "presence") && request.info().has(Param::RequestType) == (topic == Topic::Alias)
    };
    stage.trace.iter().rposition(|seen| {
        seen.direction == Direction::FromIut
            && !seen.is_repeat
            && seen.signal.method() == Method::Subscribe
            && seen.signal.is_initial()
            && is_for_topic(&seen.signal)
    })
}

impl World {
    /// Some element of the PIDF fits. Its namespace and place are known only second-hand.
    fn check_pidf(&mut self, expected: &str, fits: impl Fn(&Element) -> bool) -> Flow {
        self.inspect(|_, it| {
            let root = it.signal.xml(Body::Pidf);
            let mut elements = root.iter().flat_map(Element::descendants);
            Ok(Outcome::unless(elements.any(&fits), || {
                let actual = if root.is_some() { "a PIDF without" } else { "no PIDF that can be read" };
                Outcome::broken(format!("a PIDF with {expected}"), actual, it.signal.part(Body::Pidf).map(|p| p.offset))
            }))
        })
    }

    /// The dialog of the client's subscription, which is accepted now if it has not been yet.
    fn subscription(&mut self, topic: Topic) -> Flow<DialogId> {
        self.stage.settle();
        subscribe_for(&self.stage, topic).into_iter().for_each(|place| self.stage.accept(place));
        self.stage.subscription(topic).ok_or_else(|| Stop::Inconclusive(NO_SUBSCRIPTION.into()))
    }

    fn end_subscription(&mut self, dialog: DialogId) -> Flow {
        self.stage.turn_page();
        let mut notify = self.compose_in(&Party::Participating, dialog, Method::Notify);
        notify.set(H::SubscriptionState, "terminated;reason=timeout");
        self.send(&Party::Participating, Some(dialog), notify, false).map(drop)
    }

    /// The client's latest PUBLISH on a topic, with all that it asks for in force.
    fn granted(&self, topic: Topic) -> Flow<Presence> {
        let published =
            self.stage.trace.iter().rev().filter(|seen| seen.is_news() && seen.signal.method() == Method::Publish);
        let mut readable = published.filter_map(|seen| Presence::read(&seen.signal.xml(Body::Pidf)?));
        let latest = readable.find(|presence| presence.topic == topic);
        let mut presence =
            latest.ok_or_else(|| Stop::Inconclusive("the client has published nothing readable".into()))?;
        presence.items.iter_mut().for_each(|(_, is_in_force)| *is_in_force = true);
        Ok(presence)
    }

    fn notify_affiliations(&mut self, change: impl FnOnce(&mut Presence)) -> Flow {
        let dialog = self.subscription(Topic::Affiliation)?;
        let mut presence = self.granted(Topic::Affiliation)?;
        change(&mut presence);
        self.notify(dialog, presence.part())
    }

    /// A NOTIFY gives the whole state, and a PUBLISH need not list the aliases that are active already.
    fn notify_aliases(&mut self, inactive: &[Uri]) -> Flow {
        let dialog = self.subscription(Topic::Alias)?;
        let (mut presence, bed) = (self.granted(Topic::Alias)?, &self.stage.bed);
        for alias in bed.user(&presence.user).map(|user| bed.active_aliases(user)).unwrap_or_default() {
            if presence.items.iter().all(|(other, _)| *other != alias) {
                presence.items.push((alias, true));
            }
        }
        presence.items.retain(|(alias, _)| !inactive.contains(alias));
        self.notify(dialog, presence.part())
    }

    /// Answers the latest PUBLISH of aliases, with an attribute of the chosen ones changed.
    fn notify_aliases_with(&mut self, attribute: &str, value: &str, is_chosen: impl Fn(&str) -> bool) -> Flow {
        let dialog = self.subscription(Topic::Alias)?;
        let part = self.granted(Topic::Alias)?.part();
        let mut root = Element::read(&part.content).map_err(|error| Stop::Mistake(error.to_string()))?;
        root.for_each_mut(&mut |element| {
            if element.attribute("functionalAliasID").is_some_and(&is_chosen) {
                *element = element.clone().with_attribute(attribute, value);
            }
        });
        self.notify(dialog, Body::Pidf.part(&root))
    }

    fn notify(&mut self, dialog: DialogId, pidf: Part) -> Flow {
        self.stage.turn_page();
        let notify = self.compose_in(&Party::Participating, dialog, Method::Notify).with_part(pidf);
        self.send(&Party::Participating, Some(dialog), notify, false).map(drop)
    }
}
