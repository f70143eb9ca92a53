//! Steps that configure, ask for and send location reports.

use cucumber::gherkin::Step;
use cucumber::when;

use crate::mcvideo::location::{self, Cause, Configuration, Trigger};
use crate::mcvideo::xml::Ns;
use crate::mcvideo::{lists, tags};
use crate::sip::{Draft, H, Method, Part};
use crate::stage::Party;
use crate::steps::fields::Row;
use crate::steps::parameters::{Modifiers, Name, Names, RequestKind, Statuses, Who};
use crate::steps::world::{Flow, Stop, World};

/// The participating function sends the client a location configuration that asks for coordinates in an
/// emergency, and the client accepts it.
#[when(expr = "{name}'s client is configured to report its coordinates in an emergency")]
fn configures_location(world: &mut World, user: Name) {
    let configuration = format!(
        "\"<location-info xmlns='{}'><Configuration><EmergencyLocationInformation><GeographicalCoordinate/>\
         <minimumIntervalLength>3600</minimumIntervalLength></EmergencyLocationInformation><TriggeringCriteria/>\
         </Configuration></location-info>\"",
        Ns::LOCATION.as_str()
    );
    world.run(|world| {
        let rows = [Row::new("location", &configuration)?];
        world.send_initial(&Party::Participating, "plain MESSAGE", &[user.0], &rows)?;
        let accepted = Statuses("2xx".into());
        world.as_precondition(|world| world.receive_response(&Party::Participating, RequestKind::Any, &accepted, None))
    });
}

/// The participating function configures a client, or a user asks it to configure others, who may be "nobody". It asks
/// for coordinates. The options are triggers, each named by its words with hyphens for spaces: "every 2 seconds", "every
/// 2 seconds in an emergency", "on receipt", "at a private call" and "at a group call". The others are "as an update"
/// and "20 seconds apart", which is the minimum interval in place of 1. A table changes the fields.
#[when(expr = "{party} sends a location configuration for {names}{options}")]
fn sends_configuration(world: &mut World, step: &Step, party: Who, users: Names, options: Modifiers) {
    world.run(|world| world.send_location(&party.party(), &users, configuration(&options)?.part(), &Row::all(step)?));
}

/// The same for a request, whose RequestId is `asked`.
#[when(expr = "{party} sends a location request for {names}")]
fn sends_request(world: &mut World, step: &Step, party: Who, users: Names) {
    world.run(|world| world.send_location(&party.party(), &users, location::request("asked"), &Row::all(step)?));
}

/// A client reports its coordinates, with no other body. A table changes the fields.
#[when(expr = "{name} sends a location report")]
fn sends_report(world: &mut World, step: &Step, user: Name) {
    world.run(|world| {
        let message = world.location_from(&user, location::report(false))?;
        world.send_for(&user, message, &Row::all(step)?, false)
    });
}

fn configuration(options: &str) -> Flow<Configuration> {
    let (mut set, mut interval) = (Configuration::default(), 1);
    for option in options.split(", ").filter(|option| !option.is_empty()) {
        let trigger = |cause| Trigger { id: option.replace(' ', "-"), cause };
        let number = option.split(' ').find_map(|word| word.parse::<u32>().ok());
        match (number.map_or(option.into(), |number| option.replace(&number.to_string(), "N")).as_str(), number) {
            ("every N seconds", Some(seconds)) => set.normal.add(trigger(Cause::Period(seconds))),
            ("every N seconds in an emergency", Some(seconds)) => set.emergency.add(trigger(Cause::Period(seconds))),
            ("on receipt", _) => set.normal.add(trigger(Cause::Configuration)),
            ("at a private call", _) => set.normal.add(trigger(Cause::PrivateCall)),
            ("at a group call", _) => set.normal.add(trigger(Cause::GroupCall)),
            ("as an update", _) => set.is_update = true,
            ("N seconds apart", Some(seconds)) => interval = seconds,
            _ => return Err(Stop::Mistake(format!("\"{option}\" is not an option of a location configuration"))),
        }
    }
    (set.normal.interval, set.emergency.interval) = (Some(interval), Some(interval));
    Ok(set)
}

impl World {
    fn send_location(&mut self, party: &Party, users: &Names, location: Part, rows: &[Row]) -> Flow {
        if let Party::User(sender) = party {
            let targets = if &**users == "nobody" { Vec::new() } else { self.ids(&users.each())? };
            let mut message = self.location_from(sender, location)?;
            message.parts.extend((!targets.is_empty()).then(|| lists::part(&targets)));
            return self.send_for(sender, message, rows, targets.is_empty());
        }
        self.must_play(party)?;
        let mut message = self.stage.location_message(self.user(users)?, location);
        self.stage.plays(users)?;
        self.stage.turn_page();
        self.apply(party, &mut message, rows)?;
        self.send(party, None, message, !rows.is_empty()).map(drop)
    }

    fn location_from(&self, user: &str, location: Part) -> Flow<Draft> {
        let identity = &self.user(user)?.public;
        Ok(tags::require_both(Draft::request(Method::Message, &self.stage.bed.system.participating))
            .with_address(H::From, identity)
            .with_address(H::PAssertedIdentity, identity)
            .with(H::PPreferredService, tags::ICSI)
            .with_part(location))
    }
}
