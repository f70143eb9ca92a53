//! Steps on the outcome of a group call, and of a temporary group's.

use std::time::Duration;

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, McMessage, WarningCode, xml};
use crate::sip::{H, Method, Status, Uri};
use crate::stage::{Direction, Party, Stage};
use crate::steps::parameters::{Name, Names, Ordinal, RequestKind, Who};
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
    world.run(|world| match world.count_invitations(&users, least, most)? {
        (_, None) => Err(Stop::NotApplicable("the IUT's local policy is not to invite the listed users".into())),
        (outcome, last) => world.assess(outcome, last),
    });
}

/// Counts which of these users get an INVITE, where the IUT chooses among them. Those INVITEs become "it".
#[then(expr = "{int} to {int} of {names} are invited")]
fn so_many_are_invited(world: &mut World, least: usize, most: usize, users: Names) {
    world.run(|world| {
        let (outcome, last) = world.count_invitations(&users, least, most)?;
        world.assess(outcome, last)
    });
}

/// Ends the scenario unless the party's latest request has had a 2xx by now. It suits a function that may answer at
/// once or later, or leave the call to another function.
#[then(expr = "the rest applies only if {party} has been accepted")]
fn applies_if_accepted(world: &mut World, party: Who) {
    world.run(|world| {
        let request = world.latest_request(&party.party(), RequestKind::Any)?;
        world.stage.settle();
        let is_accepted = world.stage.trace.final_response(request).is_some_and(McMessage::is_success);
        is_accepted.then_some(()).ok_or_else(|| Stop::NotApplicable(format!("{} has had no 2xx", party.party())))
    });
}

/// Its Request-URI is the session identity that mcvet gave in that call of the party who received it.
#[then(expr = "it rejoins the {ordinal} call")]
fn rejoins_call(world: &mut World, ordinal: Ordinal) {
    world.run(|world| {
        world.inspect(|world, it| {
            let call = world.invite_of(&world.stage.trace[it.place].party, ordinal)?;
            let ours = world.stage.trace.iter().filter(|seen| seen.direction == Direction::ToIut);
            let mut in_call = ours.filter(|seen| seen.message.call_id() == call.call_id());
            let session = in_call.find_map(|seen| seen.message.uri(H::Contact));
            let session = session.ok_or_else(|| Stop::Mistake("mcvet gave that call no session identity".into()))?;
            Ok(expect::request_uri(&it.message, &session))
        })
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
    /// Whether the right number is invited, and the place of the last INVITE.
    fn count_invitations(&mut self, users: &Names, least: usize, most: usize) -> Flow<(Outcome, Option<usize>)> {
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
        self.stage.expect(Duration::ZERO, enough).map_err(Stop::Inconclusive)?;
        self.stage.settle();
        let places = invitations(&self.stage);
        let subject = |&place: &usize| {
            self.stage.trace[place].is_claimed = true;
            Subject { place, message: self.stage.trace[place].message.clone() }
        };
        let subjects: Vec<Subject> = places.iter().map(subject).collect();
        self.it = if subjects.is_empty() { It::Missing } else { It::Messages(subjects) };
        let outcome = Outcome::unless((least..=most).contains(&places.len()), || {
            Outcome::broken(format!("{least} to {most} users are invited"), format!("{} are", places.len()), None)
        });
        Ok((outcome, places.into_iter().max()))
    }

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
