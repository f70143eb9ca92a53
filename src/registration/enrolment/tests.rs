use super::*;
use crate::mcvideo::tags;
use crate::roles::tests::{config, pass};
use crate::sip::publication::Publications;
use crate::sip::{Time, Transport};

/// Plays a server that grants 100 s, and gives the PUBLISH requests that came until then.
fn publishes_until(
    end: u64,
    users: &mut Enrolment,
    [client, server]: &mut [Endpoint; 2],
    held: &mut Publications<()>,
) -> Vec<Message> {
    let mut heard = Vec::new();
    for second in client.now().as_secs()..=end {
        [&mut *client, &mut *server].into_iter().for_each(|end| end.advance(Time::from_secs(second)));
        loop {
            std::iter::from_fn(|| client.poll_event()).collect::<Vec<_>>().into_iter().for_each(|(_, event)| {
                users.on_event(client, event).unwrap();
            });
            pass(config(1).address, || client.poll_transmit(), |from, message| server.receive(from, message));
            while let Some((_, Event::Request(Incoming { id, message, .. }))) = server.poll_event() {
                let mut shortened = Draft::of(&message);
                shortened.set(H::Expires, "100");
                let (from, state) = (message.uri(H::From).unwrap(), message.has_body().then_some(()));
                let is_publish = message.method() == Method::Publish;
                let response = is_publish.then(|| held.receive(server, &from, &shortened.build(), state).0);
                server.respond(id, response.unwrap_or(Draft::response(Status::FORBIDDEN)));
                heard.extend(is_publish.then_some(message));
            }
            if !pass(config(2).address, || server.poll_transmit(), |from, message| client.receive(from, message)) {
                break;
            }
        }
    }
    heard
}

#[test]
fn publications_are_refreshed_and_made_afresh_once_the_server_has_lost_them() {
    let mut bed = (*Testbed::standard()).clone();
    (bed.access.authorisation, bed.access.affiliate) = (Authorisation::Register, true);
    let (user, hop) = (bed.users()[0].clone(), Hop { transport: Some(Transport::Udp), address: config(2).address });
    let (mut users, mut ends) = (Enrolment::new(bed.into(), hop, Vec::new()), [1, 2].map(config).map(Endpoint::new));
    let (mut held, conditional) = (Publications::default(), |heard: &[Message]| -> Vec<bool> {
        heard.iter().inspect(|m| assert_ne!(m.has(H::SipIfMatch), m.has_body())).map(|m| !m.has_body()).collect()
    });
    users.enrol(&mut ends[0], &user);
    let heard = publishes_until(120, &mut users, &mut ends, &mut held);
    assert_eq!(conditional(&heard), [false, false, true, true, true, true]);
    assert!(heard.iter().all(|m| m.lists(H::PAssertedService, tags::ICSI) && m.has(H::PPreferredService)));
    assert!(tags::Tag::McVideo.is_required_by(&heard[0]));
    let heard = publishes_until(170, &mut users, &mut ends, &mut Publications::default());
    assert_eq!((conditional(&heard), users.standing(&user.name)), (vec![true, false, true, false], &Standing::Ready));
}
