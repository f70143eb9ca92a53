use std::sync::Arc;

use super::*;
use crate::catalogue::Role;
use crate::mcvideo::{Info, tags};
use crate::roles::tests::config;
use crate::roles::{Host, Routes};
use crate::sip::digest::{Covered, Credentials};
use crate::sip::{Method, Peer, Transport};
use crate::testbed::secret::Source;

const CONTACT: &str = "sip:device@[::1]:5070";

/// A simulated server, to which alice's client speaks with no SIP stack of its own.
struct Server {
    host: Host,
    bed: Arc<Testbed>,
    sent: u32,
}

impl Server {
    fn new(password: Option<&str>) -> Server {
        let mut bed = (*Testbed::standard()).clone();
        bed.access.credentials.entry("alice".into()).or_default().password =
            password.map(|text| Source::Given(text.to_owned().into()));
        let bed = Arc::new(bed);
        Server { host: Host::new(Role::Server, bed.clone(), config(2), Routes::default()), bed, sent: 0 }
    }

    /// Gives all that the server sends because of it.
    fn send(&mut self, request: Draft) -> Vec<Message> {
        self.sent += 1;
        let (alice, number) = (&self.bed.users()[0].public, self.sent);
        let cseq = format!("{number} {}", request.method().unwrap());
        let request = (request.with(H::Via, format!("SIP/2.0/UDP [::1];branch=z9hG4bK{number}")).with(H::CSeq, cseq))
            .with(H::MaxForwards, "70")
            .with(H::From, format!("<{alice}>;tag=1"))
            .with_address(H::To, alice)
            .with(H::CallId, format!("call-{number}"));
        self.host.receive(Peer { transport: Transport::Udp, address: config(1).address }, request.build());
        std::iter::from_fn(|| self.host.poll_transmit()).map(|sent| sent.message).collect()
    }

    fn status_of(&mut self, request: Draft) -> u16 {
        self.send(request).iter().find_map(Message::status).unwrap().0
    }

    /// A location report is accepted only from a user who has a binding.
    fn has_bound_alice(&mut self) -> bool {
        let message = Draft::request(Method::Message, &self.bed.system.participating);
        self.status_of(message.with_part(crate::mcvideo::location::report(false))) == 200
    }
}

fn query() -> Draft {
    Draft::request(Method::Register, &"sip:ims.example.org".parse().unwrap())
}

fn register(seconds: u32) -> Draft {
    query().with(H::Contact, tags::contact(CONTACT)).with(H::Expires, seconds.to_string())
}

#[test]
fn a_query_changes_nothing_and_lists_a_contact_until_it_runs_out() {
    let mut server = Server::new(None);
    server.send(register(100));
    let watch = Draft::request(Method::Subscribe, &server.bed.users()[0].public).with(H::Event, "reg");
    let notify = server.send(watch.with(H::Contact, tags::contact(CONTACT))).pop().unwrap();
    let ok = Draft::response(Status::OK).with_copied(&notify, &[H::Via, H::From, H::To, H::CallId, H::CSeq]);
    server.host.receive(Peer { transport: Transport::Udp, address: config(1).address }, ok.build());
    for (second, is_listed) in [(99, true), (100, false)] {
        server.host.advance(Time::from_secs(second));
        assert_eq!(server.send(query()).iter().map(|sent| sent.has(H::Contact)).collect::<Vec<_>>(), [is_listed]);
    }
}

#[test]
fn a_request_for_a_registered_user_goes_to_the_contact_until_it_runs_out() {
    let identity = Testbed::standard().users()[0].public.clone();
    let (hop, until) = (Hop { transport: None, address: config(1).address }, Time::from_secs(100));
    let binding = Binding { contact: CONTACT.into(), hop, path: Vec::new(), since: Time::ZERO, until };
    let bindings = Bindings([(identity.clone(), binding)].into());
    for (second, way, uri) in [(99, Some(hop), CONTACT), (100, None, identity.as_str())] {
        let mut request = Draft::request(Method::Message, &identity);
        assert_eq!(bindings.retarget(&mut request, Time::from_secs(second)), way);
        assert_eq!(request.build().request_uri_text(), uri);
    }
}

#[test]
fn a_nonce_count_serves_once() {
    let mut server = Server::new(Some("secret"));
    let (header, challenge) = Challenge::all_in(&server.send(register(100))[0]).remove(0);
    let credentials = Credentials { username: "alice".into(), password: "secret".into() };
    let covered = Covered { method: "REGISTER", uri: "sip:ims.example.org", body: b"" };
    let answer = |count| register(100).with(header, challenge.answer(&credentials, covered, count, "c"));
    assert_eq!([1, 1, 2].map(|count| server.status_of(answer(count))), [200, 401, 200]);
}

#[test]
fn only_a_binding_that_a_register_made_ends_with_the_registration() {
    let mut server = Server::new(None);
    let authorisation = || register(100).with_part(Info::default().with(Param::AccessToken, "any").part());
    let steps = [
        (0, Some(register(100)), true),
        (0, Some(register(0)), true),
        (0, Some(authorisation()), true),
        (90, Some(register(100)), true),
        (150, Some(query()), true),
        (190, None, false),
        (190, Some(register(100)), false),
        (190, Some(authorisation()), true),
        (190, Some(register(0)), false),
    ];
    for (at, (second, request, is_bound)) in steps.into_iter().enumerate() {
        server.host.advance(Time::from_secs(second));
        request.into_iter().for_each(|request| assert_eq!(server.status_of(request), 200));
        assert_eq!(server.has_bound_alice(), is_bound, "step {at}");
    }
}
