//! Steps for group calls, temporary groups and the end-to-end flows.

use std::time::Duration;

use cucumber::gherkin::Step;
use cucumber::{given, then, when};

use super::fields::Row;
use super::parameters::{FieldName, Modifiers, Name, Names, RequestKind, Statuses, Text, Who};
use super::world::{Flow, It, Stop, Subject, World};
use crate::judge::{Outcome, expect};
use crate::mcvideo::xml::{self, Element, Ns};
use crate::mcvideo::{Body, Param, Priority, Signal, WarningCode, lists};
use crate::roles::client::Action;
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::stage::{Party, Stage};

/// The non-controlling function leaves the inviting of its members to the controlling function.
const HAND_OVER: WarningCode = WarningCode(128);

/// With simulated clients: the first user calls the group, and each of the others joins unless already invited.
/// The options are those of "asks to call", and apply to the first user.
#[given(expr = "{names} are in a call on {name}{options}")]
fn are_in_call(world: &mut World, users: Names, group: Name, options: Modifiers) {
    world.run(|world| {
        for (index, user) in users.each().iter().enumerate() {
            let party = Party::User(user.clone());
            if !has_had_call(&world.stage, &party) {
                world.ask_call(user, world.callee(&group)?, if index == 0 { &options } else { "" })?;
                world.as_precondition(|world| world.receive_any_of(&party, "2xx"))?;
                world.stage.settle();
            }
        }
        Ok(())
    });
}

/// With simulated clients: each user in turn hangs up, unless the call has ended by then.
#[when(expr = "{names} all hang up")]
fn all_hang_up(world: &mut World, users: Names) {
    world.run(|world| {
        world.stage.turn_page();
        users.each().iter().try_for_each(|user| {
            world.stage.act(user, Action::HangUp { target: None })?;
            world.stage.settle();
            Ok(())
        })
    });
}

/// Waits for the final response to the party's latest request. It may be a refusal, but not with this warning.
#[then(expr = "{party} is not refused with warning {int}")]
fn is_not_refused_with(world: &mut World, party: Who, code: u16) {
    world.run(|world| {
        world.as_precondition(|world| world.receive_any_of(&party.party(), "2xx or 3xx or 4xx or 6xx"))?;
        world.inspect(|_, Subject { signal, .. }| {
            let is_refused = signal.status().is_some_and(Status::is_failure) && WarningCode(code).is_in(signal);
            Ok(Outcome::unless(!is_refused, || {
                Outcome::broken(
                    format!("no refusal with warning {code}"),
                    expect::describe(signal),
                    signal.offset_of(H::Warning),
                )
            }))
        })
    });
}

/// Waits for the response to the party's REFER. A participating function may send 2xx before the controlling
/// function has decided, and otherwise passes on the 403 with this warning.
#[then(expr = "{party} receives an early 2xx, or 403 with warning {int}")]
fn is_refused_unless_early(world: &mut World, party: Who, code: u16) {
    world.run(|world| world.receive_success_or(&party.party(), WarningCode(code), |_| Outcome::Holds));
}

/// Waits for a non-controlling function's answer: 2xx, or 403 with warning 128 and a resource list of the members
/// whom the controlling function is to invite itself.
#[then(expr = "{party} is accepted or is handed the members")]
fn is_accepted_or_handed(world: &mut World, party: Who) {
    world.run(|world| world.receive_success_or(&party.party(), HAND_OVER, |it| expect::body(&it.signal, Body::List)));
}

/// Answers the INVITE just received with 403, warning 128, P-Refused-URI-List and a list of these users (RFC 5318).
/// A table changes its fields.
#[when(expr = "the non-controlling function hands over {names}")]
fn hands_over(world: &mut World, step: &Step, users: Names) {
    world.run(|world| {
        let It::Messages(subjects) = world.it.clone() else {
            return Err(Stop::Inconclusive("the non-controlling function has no INVITE to answer".into()));
        };
        let (bed, id) = (world.stage.bed.clone(), format!("{}@mcvet.invalid", world.stage.sip.unique()));
        let list = lists::part(&world.ids(&users.each())?).with(H::ContentId, format!("<{id}>"));
        for invite in subjects {
            let group =
                invite.signal.info().uri(Param::RequestUri).unwrap_or_else(|| bed.system.non_controlling.clone());
            let mut response = Draft::response(Status::FORBIDDEN)
                .with(H::Warning, HAND_OVER.header(bed.system.non_controlling.host()))
                .with(H::PRefusedUriList, format!("<{group}>;members=\"<cid:{id}>\""))
                .with_part(list.clone());
            world.apply(&Party::NonControlling, &mut response, &Row::all(step)?)?;
            world.stage.respond(invite.place, response, true);
        }
        Ok(())
    });
}

/// Counts which of these users get an INVITE; those INVITEs become "it". If none does, local policy is against
/// inviting them and the scenario is not applicable.
#[then(expr = "if local policy invites any of {names}, it invites {int} to {int} of them")]
fn some_are_invited(world: &mut World, users: Names, least: usize, most: usize) {
    world.run(|world| {
        let parties: Vec<Party> = users.each().into_iter().map(Party::User).collect();
        let invitations = |stage: &Stage| -> Vec<usize> {
            let first_to = |party: &Party| {
                let mut unclaimed = stage.trace.unclaimed();
                unclaimed
                    .find(|(_, seen)| seen.party == *party && RequestKind::Of(Method::Invite).matches(&seen.signal))
            };
            parties.iter().filter_map(first_to).map(|(place, _)| place).collect()
        };
        let enough = |stage: &mut Stage| (invitations(stage).len() >= least).then_some(());
        world.stage.expect(Duration::ZERO, enough).map_err(Stop::Inconclusive)?;
        world.stage.settle();
        let places = invitations(&world.stage);
        let Some(&last) = places.iter().max() else {
            return Err(Stop::NotApplicable("the IUT's local policy is not to invite the listed users".into()));
        };
        let subject = |&place: &usize| {
            world.stage.trace[place].is_claimed = true;
            Subject { place, signal: world.stage.trace[place].signal.clone() }
        };
        world.it = It::Messages(places.iter().map(subject).collect());
        let outcome = Outcome::unless((least..=most).contains(&places.len()), || {
            Outcome::broken(format!("{least} to {most} users are invited"), format!("{} are", places.len()), None)
        });
        world.assess(outcome, Some(last))
    });
}

/// Checks each `<user-id>` of its transmission requests, wherever it stands. With none it is inconclusive, since only
/// the media plane shows whether the user still transmits.
#[then(expr = "it names nobody but {name} as transmitting")]
fn names_transmitter(world: &mut World, user: Name) {
    world.run(|world| {
        let id = world.id(&user)?;
        world.inspect(|_, it| Ok(transmits_alone(&it.signal, &id)))
    });
}

fn transmits_alone(info: &Signal, user: &Uri) -> Outcome {
    let mut outcomes = Vec::new();
    for part in info.parts().iter().filter(|part| Body::TransmissionRequest.is(part)) {
        let Ok(root) = Element::read(&part.content) else { continue };
        outcomes.extend(root.descendants().filter(|element| element.name == "user-id").map(|element| {
            if element.child(&Ns::XMLENC, "EncryptedData").is_some() {
                return Outcome::Unknown("<user-id> is encrypted".into());
            }
            let named = element.children.first().unwrap_or(element).value();
            Outcome::unless(xml::same_value(named, user.as_str()), || {
                let offset = Some(part.offset + element.offset);
                Outcome::broken(format!("<user-id> is `{user}`"), format!("<user-id> is `{named}`"), offset)
            })
        }));
    }
    match outcomes.is_empty() {
        true => Outcome::Unknown("the INFO names nobody as transmitting".into()),
        false => outcomes.into_iter().collect(),
    }
}

/// Checks a field that the message may leave out.
#[then(expr = "any {field} that it has is {value}")]
fn any_field_is(world: &mut World, field: FieldName, value: Text) {
    world.run(|world| {
        let (absent, wanted) = (Row::new(&field, "absent")?, Row::new(&field, &value)?);
        world.inspect(|world, subject| match world.check(subject, &absent)? {
            Outcome::Holds => Ok(Outcome::Holds),
            _ => world.check(subject, &wanted),
        })
    });
}

/// A client's request gives no identity but the user's own, from which the network finds the MCVideo ID. It may give
/// none, and leave that to the SIP core.
#[then(expr = "it claims no identity but {name}'s")]
fn claims_only(world: &mut World, user: Name) {
    world.run(|world| {
        let user = world.user(&user)?.clone();
        world.inspect(|_, Subject { signal, .. }| {
            let header = [H::PPreferredIdentity, H::PAssertedIdentity].into_iter().find(|&name| signal.has(name));
            let header = header.unwrap_or(H::From);
            let is_own = |uri: Uri| uri == user.public || uri.host().eq_ignore_ascii_case("anonymous.invalid");
            let in_header = Outcome::unless(signal.uris(header).any(is_own), || {
                expect::wrong_header(signal, header, format!("{header} with {}", user.public))
            });
            let in_body = signal
                .info()
                .has(Param::CallingUserId)
                .then(|| expect::param_is(signal, Param::CallingUserId, user.id.as_str()));
            Ok(in_header.and(in_body.unwrap_or(Outcome::Holds)))
        })
    });
}

/// The highest priority that the request shows, by an indicator or by Resource-Priority, is "normal", "imminent peril"
/// or "emergency".
#[then(regex = "^it shows the group's state as (normal|imminent peril|emergency)$")]
fn shows_state(world: &mut World, wanted: Priority) {
    world.run(|world| {
        world.inspect(|world, Subject { signal, .. }| {
            let system = &world.stage.bed.system;
            let indicators =
                [(Priority::Emergency, Param::EmergencyInd), (Priority::ImminentPeril, Param::ImminentPerilInd)];
            if let Some((_, hidden)) = indicators.iter().find(|(_, param)| signal.info().is_encrypted(*param)) {
                return Ok(Outcome::Unknown(format!("{hidden} is encrypted")));
            }
            let indicated =
                indicators.into_iter().find(|(_, param)| signal.info().is_true(*param)).map(|(level, _)| level);
            // Two levels may be configured with one value, so the wanted one is tried first.
            let mut levels = [wanted, Priority::Emergency, Priority::ImminentPeril].into_iter();
            let shown = indicated.max(levels.find(|&level| system.priority(level).is_in(signal))).unwrap_or_default();
            Ok(Outcome::unless(shown == wanted, || {
                let words = |level| format!("indicators and Resource-Priority that show the state as {level}");
                Outcome::broken(words(wanted), words(shown), signal.offset_of(H::ResourcePriority))
                    .for_want_of(H::ResourcePriority, signal)
            }))
        })
    });
}

/// Whether an INVITE to or from the party has been accepted in this scenario.
fn has_had_call(stage: &Stage, party: &Party) -> bool {
    stage.trace.iter().any(|seen| {
        seen.party == *party
            && seen.signal.method() == Method::Invite
            && seen.signal.status().is_some_and(Status::is_success)
    })
}

impl World {
    fn receive_any_of(&mut self, party: &Party, statuses: &str) -> Flow {
        self.receive_response(party, RequestKind::Any, &Statuses(statuses.into()), None)
    }

    /// Waits for 2xx, or for 403 with this warning and whatever `also` asks of it.
    fn receive_success_or(&mut self, party: &Party, code: WarningCode, also: impl Fn(&Subject) -> Outcome) -> Flow {
        self.receive_any_of(party, "2xx or 403")?;
        if matches!(self.it, It::Missing) {
            return Ok(());
        }
        self.inspect(|_, subject| {
            Ok(match subject.signal.status().is_some_and(Status::is_success) {
                true => Outcome::Holds,
                false => expect::refusal(&subject.signal, Status::FORBIDDEN, code).and(also(subject)),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::Part;

    fn outcome(content: &str) -> Outcome {
        let part = Part::new(Body::TransmissionRequest.media_types()[0], format!("<r>{content}</r>"));
        let info = Draft::request(Method::Info, &"sip:cf@h".parse().unwrap()).with_part(part);
        transmits_alone(&info.build().into(), &"sip:bob@h".parse().unwrap())
    }

    #[test]
    fn a_transmitting_user_is_found_in_any_layout() {
        assert_eq!(outcome("<user-id>sip:bob@h</user-id>"), Outcome::Holds);
        assert_eq!(outcome("<client><user-id><uri>sip:bob@H</uri></user-id></client>"), Outcome::Holds);
        assert!(outcome("<user-id>sip:bob@h</user-id><user-id>sip:carol@h</user-id>").is_broken());
        assert!(matches!(outcome(""), Outcome::Unknown(_)));
    }
}
