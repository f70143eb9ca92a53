//! Steps that look into a client's requests where the clauses leave it more than one way to say a thing.

use std::collections::BTreeSet;

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::Param;
use crate::mcvideo::tags::Tag;
use crate::sip::H;
use crate::steps::parameters::FieldName;
use crate::steps::world::{Stop, World};

/// Checks that its Contact has both `+g.3gpp.mcvideo` and `+g.3gpp.icsi-ref` with the MCVideo ICSI.
#[then(expr = "it offers both MCVideo feature tags")]
fn offers_tags(world: &mut World) {
    world.run(|world| {
        world.inspect(|_, it| {
            Ok([Tag::McVideo, Tag::Icsi].into_iter().map(|tag| expect::tag(&it.message, H::Contact, tag)).collect())
        })
    });
}

/// Checks that an Accept-Contact has `+g.3gpp.mcvideo` with `require` and `explicit`.
#[then(expr = "it insists on the MCVideo feature tag")]
fn requires_tag(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::required_tag(&it.message, Tag::McVideo))));
}

/// Checks that an Accept-Contact has `+g.3gpp.icsi-ref` for MCVideo with `require` and `explicit`.
#[then(expr = "it insists on the MCVideo ICSI")]
fn requires_icsi(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::required_tag(&it.message, Tag::Icsi))));
}

/// Checks that P-Preferred-Service has the MCVideo ICSI, or that a SIP core has made it P-Asserted-Service.
#[then(expr = "it prefers the MCVideo service")]
fn prefers_service(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::preferred_service(&it.message))));
}

/// Checks that Answer-Mode or Priv-Answer-Mode is Auto.
#[then(expr = "it commences automatically")]
fn commences_automatically(world: &mut World) {
    world.run(|world| world.inspect(|_, it| Ok(expect::automatic_commencement(&it.message))));
}

/// Checks that an mcvideo-info indicator is absent or false.
#[then(expr = "it does not set {field}")]
fn does_not_set(world: &mut World, field: FieldName) {
    world.run(|world| {
        let param =
            Param::read(&field).ok_or_else(|| Stop::Mistake(format!("`{}` is not in mcvideo-info", &*field)))?;
        world.inspect(|_, it| {
            Ok(Outcome::unless(!it.message.info().has(param), || expect::param_is(&it.message, param, "false")))
        })
    });
}

/// Checks the criteria of an ad hoc call, in any order and with any space round the commas.
#[then(expr = "it lists the criteria {string}")]
fn lists_criteria(world: &mut World, wanted: String) {
    let set = |text: &str| text.split(',').map(|item| item.trim().to_owned()).collect::<BTreeSet<_>>();
    let param = Param::CallParticipantsCriteria;
    world.run(|world| {
        world.inspect(|_, it| {
            let is_same = it.message.info().text(param).is_some_and(|text| set(text) == set(&wanted));
            Ok(Outcome::unless(is_same, || expect::param_is(&it.message, param, &wanted)))
        })
    });
}
