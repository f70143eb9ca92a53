//! Steps on what the IUT publishes of affiliations and functional aliases, and what it subscribes to.

use std::time::Duration;

use cucumber::then;

use crate::judge::Outcome;
use crate::mcvideo::presence::Topic;
use crate::mcvideo::xml::{Element, Tree, boolean, same_value};
use crate::mcvideo::{Body, presence, xml};
use crate::sip::H;
use crate::stage::{Direction, Stage};
use crate::steps::parameters::{Name, Names};
use crate::steps::send::presence::{NO_SUBSCRIPTION, subscribe_for};
use crate::steps::world::{Flow, It, Subject, World};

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
                && seen.message.lists(H::SubscriptionState, "terminated")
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

/// Waits for a SUBSCRIBE to the affiliation status, sent at any time in the scenario. It becomes "it".
#[then(expr = "the client subscribes to its affiliations")]
fn subscribes(world: &mut World) {
    world.run(|world| {
        let found = world.stage.expect(Duration::ZERO, |stage| subscribe_for(stage, Topic::Affiliation));
        world.take_subscription(found, "a SUBSCRIBE to the event presence")
    });
}

/// Its filter picks the tuple of that user, or of that user's client. One that picks the other of the two is
/// inconclusive, since clause 8.2 says which form is due.
#[then(regex = "^its filter picks the (user|client of) ([a-z][a-z0-9-]*)$")]
fn filter_picks(world: &mut World, kind: String, name: String) {
    world.run(|world| {
        let user = world.user(&name)?;
        let (id, client) = (user.id.to_string(), user.client_id.clone());
        let (wanted, other) = if kind == "user" { (id, client) } else { (client, id) };
        world.inspect(|_, subject| {
            let root = subject.message.xml(Body::Filter);
            let paths: Vec<&str> = root.iter().flat_map(presence::includes).map(|include| include.value()).collect();
            let picks = |tuple: &str| {
                paths.iter().filter_map(|path| presence::selected_tuple(path)).any(|id| xml::same_value(id, tuple))
            };
            Ok(Outcome::unless(picks(&wanted), || {
                if picks(&other) {
                    return Outcome::Unknown(format!("the filter is of another form, for the tuple {other}"));
                }
                let actual = if paths.is_empty() { "no <include>".into() } else { paths.join(", ") };
                let offset = subject.message.part(Body::Filter).map(|part| part.offset);
                Outcome::broken(format!("a filter that picks the tuple {wanted}"), actual, offset)
            }))
        })
    });
}

fn is_named(element: &Element, name: &str) -> bool {
    element.name.eq_ignore_ascii_case(name)
}

fn has_attribute_with(element: &Element, value: &str) -> bool {
    element.real_attributes().any(|attribute| same_value(&attribute.value, value))
}

impl World {
    /// Makes "it" the SUBSCRIBE that a step has waited for.
    pub fn take_subscription(&mut self, found: Result<Option<usize>, String>, expected: &str) -> Flow {
        let place = found.clone().ok().flatten();
        let subject = place.map(|place| Subject { place, message: self.stage.trace[place].message.clone() });
        self.it = subject.map_or(It::Missing, |subject| It::Messages(vec![subject]));
        let none = || Outcome::broken(expected, "none", None);
        self.assess(found.map_or_else(Outcome::Unknown, |found| Outcome::unless(found.is_some(), none)), place)
    }

    /// Some element of the PIDF fits. Its namespace and place are known only second-hand.
    fn check_pidf(&mut self, expected: &str, fits: impl Fn(&Element) -> bool) -> Flow {
        self.inspect(|_, it| {
            let root = it.message.xml(Body::Pidf);
            let mut elements = root.iter().flat_map(Element::descendants);
            Ok(Outcome::unless(elements.any(&fits), || {
                let actual = if root.is_some() { "a PIDF without" } else { "no PIDF that can be read" };
                Outcome::broken(
                    format!("a PIDF with {expected}"),
                    actual,
                    it.message.part(Body::Pidf).map(|p| p.offset),
                )
            }))
        })
    }
}
