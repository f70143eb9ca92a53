//! Steps that wait for what logging on and off makes the IUT send. mcvet answers a client's requests by itself.

use std::time::Duration;

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, settings};
use crate::sip::{H, Method};
use crate::stage::{Direction, LOG_ON_TIME, Seen};
use crate::steps::parameters::Name;
use crate::steps::world::{It, Stop, World};

/// Waits for a REGISTER that does not end the registration.
#[then(expr = "the client registers")]
fn registers(world: &mut World) {
    world.run(|world| world.receive_matching("a REGISTER", LOG_ON_TIME, |seen| is_registration(&seen.message)));
}

/// Waits for a REGISTER with an access token, which may follow one without.
#[then(expr = "the client registers with its token")]
fn registers_with_token(world: &mut World) {
    let is_meant = |seen: &Seen| is_registration(&seen.message) && seen.message.info().has(Param::AccessToken);
    world.run(|world| world.receive_matching("a REGISTER with an access token", LOG_ON_TIME, is_meant));
}

/// Waits for another REGISTER, until the time that mcvet's registrar has granted runs out. Tag the scenario `@slow`.
#[then(expr = "the client renews its registration in time")]
fn renews(world: &mut World) {
    world.run(|world| {
        world.stage.turn_page();
        let granted = world.stage.trace.iter().rev().find_map(|seen| {
            let is_grant = seen.message.method() == Method::Register && seen.message.is_success();
            Some(seen.at + Duration::from_secs(expiry(&seen.message).filter(|_| is_grant)?.into()))
        });
        let until = granted.ok_or_else(|| Stop::Inconclusive("mcvet has accepted no REGISTER".into()))?;
        let left = until.saturating_sub(world.stage.sip.now());
        world.receive_matching("a REGISTER before the registration runs out", left, |seen| {
            is_registration(&seen.message)
        })
    });
}

/// Waits for a PUBLISH of service settings that has a body.
#[then(expr = "the client publishes its settings within {int} seconds")]
fn publishes(world: &mut World, seconds: u32) {
    let is_meant = |seen: &Seen| keeps_settings(&seen.message) && seen.message.has_body();
    world.run(|world| {
        world.receive_matching("a PUBLISH of the settings", Duration::from_secs(seconds.into()), is_meant)
    });
}

/// The same for one that has no SIP-If-Match.
#[then(expr = "the client publishes its settings afresh within {int} seconds")]
fn publishes_afresh(world: &mut World, seconds: u32) {
    let is_meant =
        |seen: &Seen| keeps_settings(&seen.message) && seen.message.has_body() && !seen.message.has(H::SipIfMatch);
    world.run(|world| {
        world.receive_matching("a first PUBLISH of the settings", Duration::from_secs(seconds.into()), is_meant)
    });
}

/// Waits for another PUBLISH of service settings, with a body or without.
#[then(expr = "the client refreshes its settings within {int} seconds")]
fn refreshes(world: &mut World, seconds: u32) {
    world.stage.turn_page();
    let (left, is_meant) = (Duration::from_secs(seconds.into()), |seen: &Seen| keeps_settings(&seen.message));
    world.run(|world| world.receive_matching("a PUBLISH that refreshes the settings", left, is_meant));
}

/// Waits for a PUBLISH that removes the settings, or a REGISTER that ends the registration or lacks the feature tag.
#[then(expr = "the client logs off")]
fn logs_off(world: &mut World) {
    let is_meant = |Seen { message: request, .. }: &Seen| match request.method() {
        Method::Register => {
            expiry(request) == Some(0) || request.has(H::Contact) && !Tag::McVideo.is_in(request, H::Contact)
        }
        _ => settings::is_publication(request) && request.number(H::Expires) == Some(0),
    };
    world.run(|world| world.receive_matching("a PUBLISH or a REGISTER that logs off", Duration::ZERO, is_meant));
}

/// Waits for a SUBSCRIBE to service settings.
#[then(expr = "the client subscribes to the settings")]
fn subscribes(world: &mut World) {
    let is_meant = |seen: &Seen| seen.message.method() == Method::Subscribe && settings::is_topic_of(&seen.message);
    world.run(|world| world.receive_matching("a SUBSCRIBE to the settings", Duration::ZERO, is_meant));
}

/// Checks that a PUBLISH has the SIP-ETag that mcvet last gave for the settings as its SIP-If-Match. Any other request
/// passes.
#[then(expr = "it names the latest publication")]
fn names_publication(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, it| {
            let trace = &world.stage.trace;
            let given = (0..it.place).rev().find_map(|place| {
                let tag =
                    trace[place].message.header(H::SipEtag).filter(|_| trace[place].direction == Direction::ToIut)?;
                settings::is_publication(&trace.request_of(place)?.message).then_some(tag)
            });
            let tag = given.ok_or_else(|| Stop::Inconclusive("the client has published no settings".into()))?;
            let holds = it.message.method() != Method::Publish || it.message.header(H::SipIfMatch) == Some(tag);
            Ok(Outcome::unless(holds, || {
                expect::wrong_header(&it.message, H::SipIfMatch, format!("SIP-If-Match: {tag}"))
            }))
        })
    });
}

/// As "it meets clause" does, takes over the rules of 7.2.2 if it has an access token, and otherwise those of 7.2.3.
#[then(expr = "it meets the clause for such settings")]
fn meets_its_clause(world: &mut World) {
    let has_token =
        matches!(&world.it, It::Messages(all) if all.iter().any(|it| it.message.info().has(Param::AccessToken)));
    super::fields::meets_clause(world, if has_token { "7.2.2" } else { "7.2.3" }.into());
}

/// Waits for the PUBLISH about this user and this group, among those for the user's other groups. Its Expires is 0
/// only to de-affiliate.
#[then(regex = r"^the controlling function is asked to (affiliate|de-affiliate) (\S+) (?:to|from) (\S+)$")]
fn is_asked(world: &mut World, verb: String, user: Name, group: Name) {
    world.run(|world| {
        let expected = format!("a PUBLISH to {verb} {}, about {}", &*user, &*group);
        let named = [Some(world.id(&user)?), Some(world.id(&group)?)];
        world.receive_matching(&expected, Default::default(), |Seen { message: request, .. }: &Seen| {
            request.method() == Method::Publish
                && [Param::CallingUserId, Param::RequestUri].map(|param| request.info().uri(param)) == named
                && (request.number(H::Expires) == Some(0)) == (verb != "affiliate")
        })
    });
}

/// RFC 3261 10.2.1.1.
fn expiry(register: &McMessage) -> Option<u32> {
    let of_contact = register.value(H::Contact).and_then(|contact| contact.params.get("expires")?.parse().ok());
    of_contact.or(register.number(H::Expires))
}

fn is_registration(request: &McMessage) -> bool {
    request.method() == Method::Register && request.has(H::Contact) && expiry(request) != Some(0)
}

fn keeps_settings(request: &McMessage) -> bool {
    request.method() == Method::Publish && settings::is_topic_of(request) && request.number(H::Expires) != Some(0)
}
