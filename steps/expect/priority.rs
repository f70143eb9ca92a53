//! Steps on the priority that a request asks for or shows.

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::{McMessage, Param, Priority, ResourcePriority};
use crate::sip::H;
use crate::steps::fields::Row;
use crate::steps::parameters::{FieldName, Level, RequestKind};
use crate::steps::send::messages::referred;
use crate::steps::world::{Flow, Stop, Subject, World};

/// The highest priority that the request shows, by an indicator or by Resource-Priority, is "normal", "imminent peril"
/// or "emergency".
#[then(regex = "^it shows the group's state as (normal|imminent peril|emergency)$")]
fn shows_state(world: &mut World, wanted: Priority) {
    world.run(|world| {
        world.inspect(|world, Subject { message, .. }| {
            let system = &world.stage.bed.system;
            let indicators =
                [(Priority::Emergency, Param::EmergencyInd), (Priority::ImminentPeril, Param::ImminentPerilInd)];
            if let Some((_, hidden)) = indicators.iter().find(|(_, param)| message.info().is_encrypted(*param)) {
                return Ok(Outcome::Unknown(format!("{hidden} is encrypted")));
            }
            let indicated =
                indicators.into_iter().find(|(_, param)| message.info().is_true(*param)).map(|(level, _)| level);
            // Two levels may be configured with one value, so the wanted one is tried first.
            let mut levels = [wanted, Priority::Emergency, Priority::ImminentPeril].into_iter();
            let shown = indicated.max(levels.find(|&level| system.priority(level).is_in(message))).unwrap_or_default();
            Ok(Outcome::unless(shown == wanted, || {
                let words = |level| format!("indicators and Resource-Priority that show the state as {level}");
                Outcome::broken(words(wanted), words(shown), message.offset_of(H::ResourcePriority))
                    .for_want_of(H::ResourcePriority, message)
            }))
        })
    });
}

/// Checks that its Resource-Priority has the configured value, and no other in the configured namespaces. A
/// request with none is at normal priority. In a REFER, the value may also stand in the request inside it.
#[then(expr = "it is at {priority} priority")]
fn is_at(world: &mut World, level: Level) {
    world.run(|world| world.inspect(|world, it| Ok(world.at_priority(&it.message, level.0))));
}

/// Checks that it is at normal priority, and sets none of the emergency, alert and imminent peril indicators.
#[then(expr = "it is an ordinary call")]
fn is_ordinary(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, it| {
            let indicators = [Param::EmergencyInd, Param::AlertInd, Param::ImminentPerilInd];
            let unset: Outcome = indicators.into_iter().map(|param| is_not(&it.message, param, true)).collect();
            Ok(unset.and(world.at_priority(&it.message, Priority::Normal)))
        })
    });
}

/// Checks the half of its Resource-Priority before the dot.
#[then(expr = "it uses the namespace configured for {priority} calls")]
fn uses_namespace(world: &mut World, level: Level) {
    world.run(|world| world.check_half(level.0, "namespace", |value| &value.namespace));
}

/// Checks the half of its Resource-Priority after the dot.
#[then(expr = "it uses the priority value configured for {priority} calls")]
fn uses_value(world: &mut World, level: Level) {
    world.run(|world| world.check_half(level.0, "priority value", |value| &value.priority));
}

/// No such request that an earlier step has not taken has this indicator with this value, `true` or
/// `false`. It suits something that the IUT may either drop or carry out in part.
#[then(expr = "no {method} says that {field} is {word}")]
fn no_request_says(world: &mut World, kind: RequestKind, name: FieldName, value: bool) {
    world.run(|world| {
        let (param, is_settled) = (indicator(&name)?, world.stage.settle());
        let requests = world.stage.trace.unclaimed().filter(|(_, seen)| kind.matches(&seen.message));
        let breach = requests
            .map(|(place, seen)| (place, is_not(&seen.message, param, value)))
            .find(|(_, outcome)| *outcome != Outcome::Holds);
        match breach {
            Some((place, outcome)) => world.assess(outcome, Some(place)),
            None => world.assess(Outcome::unless(is_settled, || Outcome::Unknown(world.stage.silence())), None),
        }
    });
}

/// Checks that it has a location body with a report in it. In a REFER, that may also stand in the request inside it.
#[then(expr = "it reports a location")]
fn reports_location(world: &mut World) {
    world.run(|world| {
        let row = Row::new("location/Report", "present")?;
        world.inspect(|world, it| {
            let check = |message| world.check(&Subject { message, place: it.place }, &row);
            let outcomes = with_inner(&it.message).into_iter().map(check).collect::<Flow<Vec<Outcome>>>()?;
            Ok(if outcomes.contains(&Outcome::Holds) { Outcome::Holds } else { outcomes.into_iter().collect() })
        })
    });
}

fn indicator(name: &str) -> Flow<Param> {
    Param::read(name).ok_or_else(|| Stop::Mistake(format!("`{name}` is not an mcvideo-info element")))
}

/// A request, and those that are escaped inside it.
fn with_inner(request: &McMessage) -> Vec<McMessage> {
    [request.clone()].into_iter().chain(referred(request)).collect()
}

fn is_not(request: &McMessage, param: Param, value: bool) -> Outcome {
    let check = |holder: &McMessage| match holder.info().flag(param) {
        None if holder.info().is_encrypted(param) => Outcome::Unknown(format!("{param} is encrypted")),
        Some(flag) if flag == value => {
            let offset = request.offset_of(H::ContentType);
            Outcome::broken(format!("{param} is not `{value}`"), format!("{param} is `{value}`"), offset)
        }
        _ => Outcome::Holds,
    };
    with_inner(request).iter().map(check).collect()
}

impl World {
    fn at_priority(&self, request: &McMessage, level: Priority) -> Outcome {
        let system = &self.stage.bed.system;
        let levels = [Priority::Normal, Priority::ImminentPeril, Priority::Emergency];
        let values: Vec<ResourcePriority> = (with_inner(request).iter())
            .flat_map(|holder| ResourcePriority::of(holder))
            .filter(|value| levels.iter().any(|level| system.priority(*level).namespace == value.namespace))
            .collect();
        let wanted = system.priority(level);
        let holds = values.iter().all(|value| value == wanted) && (level == Priority::Normal || !values.is_empty());
        Outcome::unless(holds, || {
            let or_none = if level == Priority::Normal { ", or none" } else { "" };
            expect::wrong_header(request, H::ResourcePriority, format!("the {level} priority, {wanted}{or_none}"))
        })
    }

    fn check_half(&mut self, level: Priority, name: &str, half: fn(&ResourcePriority) -> &String) -> Flow {
        self.inspect(|world, it| {
            let wanted = half(world.stage.bed.system.priority(level));
            Ok(Outcome::unless(ResourcePriority::of(&it.message).any(|value| half(&value) == wanted), || {
                expect::wrong_header(&it.message, H::ResourcePriority, format!("the {name} {wanted}"))
            }))
        })
    }
}
