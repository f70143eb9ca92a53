//! Steps that publish, subscribe to and notify affiliations, functional aliases and a group's dynamic data.

use std::time::{Duration, SystemTime};

use cucumber::gherkin::Step;
use cucumber::when;
use strum::IntoEnumIterator;

use super::messages::Kind;
use crate::catalogue::Role;
use crate::mcvideo::presence::{Datum, GroupPresence, Member, Presence, Topic};
use crate::mcvideo::xml::{Element, Tree, same_value};
use crate::mcvideo::{Body, McMessage, Param, Priority, presence};
use crate::sip::endpoint::DialogId;
use crate::sip::{H, Method, Part, Uri};
use crate::stage::{Direction, Party, Stage};
use crate::steps::fields::Row;
use crate::steps::parameters::{Modifiers, Name, Names};
use crate::steps::world::{Flow, Stop, World};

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

/// Sends the last NOTIFY of the client's subscription to its affiliation status.
#[when(expr = "the participating function ends the subscription to the affiliations")]
fn ends_subscription(world: &mut World) {
    world.run(|world| world.subscription(Topic::Affiliation).and_then(|dialog| world.end_subscription(dialog)));
}

/// Sends the NOTIFY that answers the client's latest PUBLISH: it has that `<p-id>`, and every group asked for.
#[when(expr = "the participating function grants the affiliation")]
fn grants(world: &mut World) {
    world.run(|world| world.notify_affiliations(|_| {}));
}

/// The same, but the affiliations expire after this time, by mcvet's clock.
#[when(expr = "the participating function grants the affiliation for {int} seconds")]
fn grants_for(world: &mut World, seconds: u32) {
    world.run(|world| world.notify_with(Topic::Affiliation, "expires", &from_now(seconds), |_| true));
}

/// The same, but this group has the status `affiliating`, as its owner has not answered yet.
#[when(expr = "the participating function reports {name} as affiliating")]
fn reports_affiliating(world: &mut World, group: Name) {
    world.run(|world| {
        let group = world.id(&group)?;
        world.notify_with(Topic::Affiliation, "status", "affiliating", |id| same_value(id, group.as_str()))
    });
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
    world.run(|world| world.notify_with(Topic::Alias, "expires", &from_now(seconds), |_| true));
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
        world.notify_with(Topic::Alias, "status", "take-over-possible", |id| same_value(id, alias.as_str()))
    });
}

/// A client asks to be affiliated to these groups and no others. A table changes the fields.
#[when(expr = "{name} sends a PUBLISH that affiliates to {names}")]
fn publishes(world: &mut World, step: &Step, user: Name, groups: Names) {
    world.run(|world| {
        let (publication, groups) = (world.stage.sip.unique(), world.ids(&groups.each())?);
        let profile = world.user(&user)?;
        let body = Presence::request(Topic::Affiliation, &profile.id, &profile.client_id, &groups, publication);
        world.send_presence(step, &user, "plain PUBLISH", &user, body.part())
    });
}

/// A client asks for the affiliations of its user, at that client only. A table changes the fields.
#[when(expr = "{name} sends a SUBSCRIBE for the client's affiliations")]
fn subscribes_to_own(world: &mut World, step: &Step, user: Name) {
    world.run(|world| {
        let filter = presence::filter("own", &world.user(&user)?.client_id);
        world.send_presence(step, &user, "plain SUBSCRIBE", &user, filter)
    });
}

/// The user's participating function asks a controlling function for the user's affiliation to a group. A table
/// changes the fields.
#[when(expr = "{name} sends a SUBSCRIBE for the affiliation to {name}")]
fn subscribes_to_affiliation(world: &mut World, step: &Step, user: Name, group: Name) {
    world.run(|world| {
        let filter = presence::filter("user", world.id(&user)?.as_str());
        world.send_presence(step, &user, "plain SUBSCRIBE", &group, filter)
    });
}

/// Asks for all five parts of a group's dynamic data.
#[when(expr = "{name} sends a SUBSCRIBE for the dynamic data of {name}")]
fn subscribes_to_data(world: &mut World, step: &Step, user: Name, group: Name) {
    world.run(|world| {
        world.send_presence(step, &user, "plain SUBSCRIBE", &group, presence::dynamic_filter("all", Datum::iter()))
    });
}

/// The controlling function lists the group's affiliated members in its latest subscription. An option gives the
/// group's priority, and then it has a call. A table changes the fields.
#[when(expr = "the controlling function sends a NOTIFY with the dynamic data of {name}{options}")]
fn notifies_data(world: &mut World, step: &Step, group: Name, modifiers: Modifiers) {
    world.run(|world| {
        let party = Party::Controlling;
        world.must_play(&party)?;
        let group = world.group(&group)?;
        let users = group.affiliated.iter().filter_map(|name| world.user(name).ok());
        let members = users.map(|user| Member {
            user: user.id.clone(),
            clients: vec![user.client_id.clone()],
            aliases: Vec::new(),
        });
        let priority = world.options(&modifiers)?.priority;
        let has_call = Some(priority != Priority::Normal);
        let data =
            GroupPresence { is_granted: true, priority, has_call, ..GroupPresence::new(&group.id, members.collect()) };
        world.stage.turn_page();
        let dialog = world.dialog_of(&party, Method::Subscribe)?;
        let mut notify = world.compose_in(&party, dialog, Method::Notify).with_part(data.part());
        world.apply(&party, &mut notify, &Row::all(step)?)?;
        world.send(&party, Some(dialog), notify, false).map(drop)
    });
}

impl World {
    /// The dialog of the client's subscription, which is accepted now if it has not been yet.
    pub fn subscription(&mut self, topic: Topic) -> Flow<DialogId> {
        self.stage.settle();
        subscribe_for(&self.stage, topic).into_iter().for_each(|place| self.stage.accept(place));
        self.stage.subscription(topic).ok_or_else(|| Stop::Inconclusive(NO_SUBSCRIPTION.into()))
    }

    pub fn end_subscription(&mut self, dialog: DialogId) -> Flow {
        self.stage.turn_page();
        let mut notify = self.compose_in(&Party::Participating, dialog, Method::Notify);
        notify.set(H::SubscriptionState, "terminated;reason=timeout");
        self.send(&Party::Participating, Some(dialog), notify, false).map(drop)
    }

    /// The client's latest PUBLISH on a topic, with all that it asks for in force.
    fn granted(&self, topic: Topic) -> Flow<Presence> {
        let published =
            self.stage.trace.iter().rev().filter(|seen| seen.is_news() && seen.message.method() == Method::Publish);
        let mut readable = published.filter_map(|seen| Presence::read(&seen.message.xml(Body::Pidf)?));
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

    /// Answers the latest PUBLISH on a topic, with an attribute of the chosen aliases or groups changed.
    fn notify_with(&mut self, topic: Topic, attribute: &str, value: &str, is_chosen: impl Fn(&str) -> bool) -> Flow {
        let dialog = self.subscription(topic)?;
        let part = self.granted(topic)?.part();
        let mut root = Element::read(&part.content).map_err(|error| Stop::Mistake(error.to_string()))?;
        root.for_each_mut(&mut |element| {
            if element.attribute("functionalAliasID").or(element.attribute("group")).is_some_and(&is_chosen) {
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

    pub fn send_presence(&mut self, step: &Step, user: &str, kind: &str, about: &str, body: Part) -> Flow {
        let party = Party::User(user.into());
        self.stage.turn_page();
        let mut request = self.compose(&party, Kind::named(kind)?, &[about.into()])?;
        if request.method() == Some(Method::Subscribe) {
            self.apply(&party, &mut request, &[Row::new("Accept", "application/pidf+xml")?])?;
        }
        if self.stage.role == Role::Controlling {
            // 8.2.2.2.6: towards a group's owner, the participating function speaks in its own name.
            self.apply(&party, &mut request, &[Row::new("P-Asserted-Identity", "the participating function")?])?;
        }
        let rows = Row::all(step)?;
        request.parts.push(body);
        self.apply(&party, &mut request, &rows)?;
        self.send(&party, None, request, !rows.is_empty()).map(drop)
    }
}

fn from_now(seconds: u32) -> String {
    humantime::format_rfc3339_seconds(SystemTime::now() + Duration::from_secs(seconds.into())).to_string()
}

pub const NO_SUBSCRIPTION: &str =
    "mcvet knows no subscription in which to notify the client; it may hold one from before this run";

/// The place of the client's latest SUBSCRIBE to a topic.
pub fn subscribe_for(stage: &Stage, topic: Topic) -> Option<usize> {
    let is_for_topic = |request: &McMessage| {
        request.lists(H::Event, "presence") && request.info().has(Param::RequestType) == (topic == Topic::Alias)
    };
    stage.trace.iter().rposition(|seen| {
        seen.direction == Direction::FromIut
            && !seen.is_repeat
            && seen.message.method() == Method::Subscribe
            && seen.message.is_initial()
            && is_for_topic(&seen.message)
    })
}
