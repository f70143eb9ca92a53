//! Steps on the outcome of a group call, and of a temporary group's.

use std::time::Duration;

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, McMessage, WarningCode, xml};
use crate::sip::{H, Method, Status, Uri};
use crate::stage::{Party, Stage};
use crate::steps::parameters::{Name, Names, RequestKind, Who};
use crate::steps::send::group_calls::HAND_OVER;
use crate::steps::world::{Flow, It, Stop, Subject, World};

/// Waits for the final response to the party's latest request. It may be a refusal, but not with this warning.
#[then(expr = "{party} is not refused with warning {int}")]
fn is_not_refused_with(world: &mut World, party: Who, code: u16) {
    world.run(|world| {
        world.as_precondition(|world| world.receive_any_of(&party.party(), "2xx or 3xx or 4xx or 6xx"))?;
        world.inspect(|_, Subject { message, .. }| {
            let is_refused = message.status().is_some_and(Status::is_failure) && WarningCode(code).is_in(message);
            Ok(Outcome::unless(!is_refused, || {
                Outcome::broken(
                    format!("no refusal with warning {code}"),
                    expect::describe(message),
                    message.offset_of(H::Warning),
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
    world.run(|world| world.receive_success_or(&party.party(), HAND_OVER, |it| expect::body(&it.message, Body::List)));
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
                    .find(|(_, seen)| seen.party == *party && RequestKind::Of(Method::Invite).matches(&seen.message))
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
            Subject { place, message: world.stage.trace[place].message.clone() }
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
        world.inspect(|_, it| Ok(transmits_alone(&it.message, &id)))
    });
}

fn transmits_alone(info: &McMessage, user: &Uri) -> Outcome {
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

impl World {
    /// Waits for 2xx, or for 403 with this warning and whatever `also` asks of it.
    fn receive_success_or(&mut self, party: &Party, code: WarningCode, also: impl Fn(&Subject) -> Outcome) -> Flow {
        self.receive_any_of(party, "2xx or 403")?;
        if matches!(self.it, It::Missing) {
            return Ok(());
        }
        self.inspect(|_, subject| {
            Ok(match subject.message.status().is_some_and(Status::is_success) {
                true => Outcome::Holds,
                false => expect::refusal(&subject.message, Status::FORBIDDEN, code).and(also(subject)),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::Draft;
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
