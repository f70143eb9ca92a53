//! Steps that wait for location configurations, requests and reports, which are otherwise side traffic.

use std::time::Duration;

use cucumber::then;

use crate::judge::Outcome;
use crate::mcvideo::location::{Content, REPORTING_URI};
use crate::mcvideo::xml::{Tree, same_value};
use crate::sip::Method;
use crate::stage::{Party, Seen};
use crate::steps::parameters::{Name, Who};
use crate::steps::world::{Flow, World};

/// Waits for a request whose location body has a configuration.
#[then(expr = "{party} receives a location configuration")]
fn receives_configuration(world: &mut World, party: Who) {
    world.run(|world| world.receive_location(&party.party(), "configuration", 0));
}

/// The same for a location request.
#[then(expr = "{party} receives a location request")]
fn receives_request(world: &mut World, party: Who) {
    world.run(|world| world.receive_location(&party.party(), "request", 0));
}

/// The same for a report, which a client may put in any request.
#[then(expr = "{party} receives a location report within {int} seconds")]
fn receives_report(world: &mut World, party: Who, seconds: u32) {
    world.run(|world| world.receive_location(&party.party(), "report", seconds));
}

/// Like "receives no MESSAGE", but side traffic counts too.
#[then(expr = "{party} receives no MESSAGE of any kind")]
fn receives_none(world: &mut World, party: Who) {
    world.run(|world| world.receive_no_message(&party.party()));
}

/// The same for the time to come, whatever has come so far.
#[then(expr = "{party} receives no MESSAGE in the next {int} seconds")]
fn receives_none_for(world: &mut World, party: Who, seconds: u32) {
    world.stage.turn_page();
    world.stage.pass_time(Duration::from_secs(seconds.into()));
    world.run(|world| world.receive_no_message(&party.party()));
}

/// Checks that its report names this user, in any form, as the one whom it is about.
#[then(expr = "it is a report on {name}")]
fn is_about(world: &mut World, user: Name) {
    world.run(|world| {
        let id = world.id(&user)?;
        world.inspect(|_, it| {
            let Some(Content::Report(report)) = Content::of(&it.message) else {
                return Ok(Outcome::broken("a location report", "none", None));
            };
            let holders = report.descendants().filter(|element| element.name == REPORTING_URI);
            let named = holders.flat_map(|holder| holder.descendants()).map(Tree::value).find(|text| !text.is_empty());
            let wrong = || Outcome::broken(format!("{REPORTING_URI} is {id}"), named.unwrap_or("none"), None);
            Ok(Outcome::unless(named.is_some_and(|named| same_value(named, id.as_str())), wrong))
        })
    });
}

impl World {
    fn receive_location(&mut self, party: &Party, kind: &str, seconds: u32) -> Flow {
        self.must_play(party)?;
        let is_meant = |seen: &Seen| {
            seen.party == *party && Content::of(&seen.message).is_some_and(|content| <&str>::from(content) == kind)
        };
        self.receive_matching(
            &format!("{party} receives a location {kind}"),
            Duration::from_secs(seconds.into()),
            is_meant,
        )
    }

    fn receive_no_message(&mut self, party: &Party) -> Flow {
        self.must_play(party)?;
        let is_meant = |seen: &Seen| seen.party == *party && seen.message.method() == Method::Message;
        self.assess_absence(&format!("no MESSAGE to {party}"), |stage| stage.trace.open_request(is_meant))
    }
}
