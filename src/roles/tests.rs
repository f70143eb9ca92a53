//! Registrations, publications and subscriptions at the simulated server, in memory and on virtual time.

use std::net::SocketAddr;
use std::time::Duration;

use super::{Host, Routes};
use crate::catalogue::Role;
use crate::mcvideo::presence::{self, Datum, FOREVER, Presence, Topic};
use crate::mcvideo::{Info, Param, SessionType, media, tags};
use crate::sip::endpoint::{Config, DialogId, Endpoint, Event, Owner, Reply, Transmit};
use crate::sip::{Draft, H, Hop, Message, Method, Peer, Status, Time, Timers, Transport, Uri};
use crate::testbed::Testbed;

const TIMED_OUT: &str = "terminated;reason=timeout";

pub fn config(seed: u64) -> Config {
    Config { address: format!("[::{seed}]:5060").parse().unwrap(), timers: Timers::default(), seed, is_tester: false }
}

/// Carries over all that one side has to send, and gives whether there was any.
pub fn pass(from: SocketAddr, poll: impl FnMut() -> Option<Transmit>, mut receive: impl FnMut(Peer, Message)) -> bool {
    std::iter::from_fn(poll).map(|sent| receive(Peer { address: from, ..sent.peer }, sent.message)).count() > 0
}

fn id(name: &str) -> Uri {
    Testbed::standard().id_of(name).unwrap().clone()
}

/// A user's request about a group. An INVITE joins its chat.
pub fn request(method: Method, to: &Uri, user: &str, group: &str) -> Draft {
    let public = Testbed::standard().user_named(user).unwrap().public.clone();
    let mut draft = tags::require_both(Draft::request(method, to).with_address(H::From, &public))
        .with_address(H::PAssertedIdentity, &public)
        .with(H::PAssertedService, tags::ICSI)
        .with(H::Contact, tags::contact("sip:peer@[::1]"));
    let mut info = Info::default().with(Param::RequestUri, id(group)).with(Param::CallingUserId, id(user));
    if method == Method::Invite {
        info = info.with(Param::SessionType, SessionType::Chat);
        draft.parts.push(media::offer(config(1).address.ip(), 1, false).part());
    }
    draft.with_part(info.part())
}

fn subscribe(draft: Draft, event: &str, expires: u32) -> Draft {
    draft.with(H::Event, event).with(H::Expires, expires.to_string())
}

fn dynamic_data(to: &Uri) -> Draft {
    let filter = presence::dynamic_filter("f", vec![Datum::CallOngoing, Datum::Members]);
    request(Method::Subscribe, to, "alice", "fire-1").with_part(filter)
}

/// A server, and a peer that answers whatever it is sent.
struct Bench {
    host: Host,
    peer: Endpoint,
    now: Time,
    notify_answer: Status,
    heard: Vec<Message>,
    reply: Option<Reply>,
}

impl Bench {
    fn new() -> Bench {
        let host = Host::new(Role::Server, Testbed::standard(), config(2), Routes::default());
        let peer = Endpoint::new(Config { is_tester: true, ..config(1) });
        Bench { host, peer, now: Time::ZERO, notify_answer: Status::OK, heard: Vec::new(), reply: None }
    }

    fn settle(&mut self) {
        while pass(config(1).address, || self.peer.poll_transmit(), |from, message| self.host.receive(from, message))
            | pass(config(2).address, || self.host.poll_transmit(), |from, message| self.peer.receive(from, message))
        {
            while let Some((_, event)) = self.peer.poll_event() {
                match event {
                    Event::Request(incoming) => {
                        self.peer.respond(incoming.id, Draft::response(self.notify_answer));
                        self.heard.push(incoming.message);
                    }
                    Event::Response(reply) => self.reply = Some(reply),
                    _ => {}
                }
            }
        }
    }

    fn wait(&mut self, seconds: u64) {
        self.now += Duration::from_secs(seconds);
        self.peer.advance(self.now);
        self.host.advance(self.now);
        self.settle();
    }

    fn accepted(&mut self) -> Reply {
        self.settle();
        let reply = self.reply.take().unwrap();
        assert_eq!(reply.message.status(), Some(Status::OK), "{:?}", reply.message.header(H::Warning));
        reply
    }

    fn start(&mut self, draft: Draft) {
        self.peer.send(Owner(0), draft, Hop { transport: Some(Transport::Tcp), address: config(2).address });
        self.settle();
    }

    fn send(&mut self, draft: Draft) -> Reply {
        self.start(draft);
        self.accepted()
    }

    fn send_in(&mut self, dialog: DialogId, draft: Draft) {
        self.peer.send_in(dialog, draft).unwrap();
        self.accepted();
    }

    fn resubscribe(&mut self, dialog: DialogId, event: &str, expires: u32) {
        self.send_in(dialog, subscribe(Draft::in_dialog(Method::Subscribe), event, expires));
    }

    fn join(&mut self, user: &str) -> Reply {
        self.send(request(Method::Invite, &Testbed::standard().system.controlling, user, "fire-1"))
    }

    /// The Subscription-State of each request since the last look, or else its method.
    fn states(&mut self) -> Vec<String> {
        self.heard.drain(..).map(|heard| heard.header(H::SubscriptionState).unwrap_or(heard.label()).into()).collect()
    }

    /// The body of the one NOTIFY since the last look.
    fn news(&mut self) -> String {
        assert_eq!(self.heard.len(), 1);
        String::from_utf8_lossy(&self.heard.remove(0).body()).into()
    }
}

#[test]
fn every_kind_of_subscription_lasts_as_long_as_was_granted() {
    let system = &Testbed::standard().system;
    for kind in 0..4 {
        let mut bench = Bench::new();
        let session = bench.join("alice").message.uri(H::Contact).unwrap();
        let (draft, event) = match kind {
            0 => (request(Method::Subscribe, &system.participating, "alice", "alice"), "presence"),
            1 => (dynamic_data(&system.participating), "presence"),
            2 => (dynamic_data(&system.controlling), "presence"),
            _ => (request(Method::Subscribe, &session, "alice", "fire-1"), "conference"),
        };
        let dialog = bench.send(subscribe(draft, event, 10)).dialog.unwrap();
        bench.wait(9);
        bench.resubscribe(dialog, event, 60);
        bench.wait(59);
        assert_eq!(bench.states(), ["active;expires=10", "active;expires=60"], "{kind}");
        bench.wait(1);
        assert_eq!(bench.heard[0].header(H::Event), Some(event));
        bench.join("dave");
        bench.wait(100);
        assert_eq!(bench.states(), [TIMED_OUT], "{kind}");
    }
}

#[test]
fn a_notify_gives_the_time_that_is_left_however_long() {
    for (expires, left) in [(100, 70), (FOREVER - 1, FOREVER - 31), (FOREVER, FOREVER)] {
        let mut bench = Bench::new();
        bench.send(subscribe(dynamic_data(&Testbed::standard().system.participating), "presence", expires));
        bench.wait(30);
        bench.join("alice");
        assert_eq!(bench.states(), [expires, left].map(|seconds| format!("active;expires={seconds}")));
    }
}

#[test]
fn a_subscriber_hears_of_calls_and_of_aliases_that_change_hands() {
    let (mut bench, controlling) = (Bench::new(), &Testbed::standard().system.controlling);
    bench.send(subscribe(dynamic_data(controlling), "presence", FOREVER));
    let idle = bench.news();
    let call = bench.join("alice").dialog.unwrap();
    assert_ne!(bench.news(), idle);
    bench.send_in(call, Draft::in_dialog(Method::Bye));
    assert_eq!(bench.news(), idle);
    // Of the users who claim an alias, the test bed's first holds it.
    for (user, aliases, is_shown) in [("carol", vec![], false), ("carol", vec![id("medic")], true)] {
        let presence = Presence::request(Topic::Alias, &id(user), "c", &aliases, "p".into());
        bench.send(request(Method::Publish, controlling, user, user).with_part(presence.part()));
        assert_eq!(bench.news().contains("medic"), is_shown);
    }
    let presence = Presence::request(Topic::Alias, &id("bob"), "c", &[id("driver"), id("medic")], "p".into());
    bench.send(request(Method::Publish, controlling, "bob", "bob").with_part(presence.part()));
    assert!(!bench.news().contains("medic"));
}

#[test]
fn a_call_outlives_a_subscription_in_its_dialog() {
    for (expires, answer) in [(0, Status::OK), (5, Status::OK), (5, Status::DOES_NOT_EXIST)] {
        let mut bench = Bench::new();
        let first = bench.join("alice");
        let call = first.dialog.unwrap();
        bench.resubscribe(call, "conference", expires);
        bench.notify_answer = answer;
        bench.wait(100);
        let other = bench.join("bob").dialog.unwrap();
        assert_eq!(bench.states()[usize::from(expires > 0)..], [TIMED_OUT]);
        [other, call].into_iter().for_each(|leg| bench.send_in(leg, Draft::in_dialog(Method::Bye)));
        // Both have left, so the next to join starts a new session.
        assert_ne!(bench.join("alice").message.uri(H::Contact), first.message.uri(H::Contact));
    }
}

fn register(user: &str, expires: u32) -> Draft {
    let public = Testbed::standard().user_named(user).unwrap().public.clone();
    Draft::request(Method::Register, &public)
        .with_address(H::From, &public)
        .with(H::Contact, "<sip:handset@handset.example>")
        .with(H::Path, "<sip:near.example;lr>, <sip:far.example;lr>")
        .with(H::Expires, expires.to_string())
}

#[test]
fn a_registered_client_is_given_a_route_and_is_reached_along_its_path() {
    let mut bench = Bench::new();
    let registered = bench.send(register("bob", 600)).message;
    assert_eq!(registered.header(H::ServiceRoute), Some("<sip:orig@[::2]:5060;transport=tcp;lr>"));
    let mut call = request(Method::Invite, &Testbed::standard().system.controlling, "alice", "bob");
    call.parts[1] =
        Info::default().with(Param::SessionType, SessionType::Private).with(Param::CallingUserId, id("alice")).part();
    bench.notify_answer = Status::TEMPORARILY_UNAVAILABLE;
    bench.start(call.with_part(crate::mcvideo::lists::part(&[id("bob")])));
    assert_eq!(bench.heard[0].request_uri_text(), "sip:handset@handset.example");
    assert_eq!(bench.heard[0].texts(H::Route).collect::<Vec<_>>(), ["<sip:near.example;lr>", "<sip:far.example;lr>"]);
}

#[test]
fn a_client_hears_of_its_registration_until_that_ends() {
    let (mut bench, public) = (Bench::new(), Testbed::standard().user_named("bob").unwrap().public.clone());
    bench.send(register("bob", 600));
    bench.send(subscribe(request(Method::Subscribe, &public, "bob", "bob"), "reg", 600));
    let news = bench.news();
    assert!(news.contains(r#"state="active" event="registered""#) && news.contains(">sip:handset@handset"), "{news}");
    bench.send(register("bob", 600));
    assert!(bench.news().contains(r#"version="1""#));
    bench.send(register("bob", 0));
    assert_eq!(bench.states(), ["terminated;reason=noresource"]);
}

#[test]
fn a_publication_lasts_while_it_is_refreshed_with_its_latest_tag() {
    for is_removed in [false, true] {
        let (mut bench, to) = (Bench::new(), &Testbed::standard().system.participating);
        let publish = |expires| subscribe(request(Method::Publish, to, "alice", "alice"), "presence", expires);
        let refresh = |reply: &Reply, expires| {
            Draft { parts: Vec::new(), ..publish(expires) }
                .with(H::SipIfMatch, reply.message.header(H::SipEtag).unwrap())
        };
        let wanted = Presence::request(Topic::Affiliation, &id("alice"), "c", &[id("fire-1")], "p".into());
        let first = bench.send(publish(FOREVER).with_part(wanted.part()));
        bench.send(subscribe(request(Method::Subscribe, to, "alice", "alice"), "presence", FOREVER));
        assert!(bench.news().contains("fire-1"));
        bench.wait(59);
        let second = bench.send(refresh(&first, 60));
        bench.start(refresh(&first, 60));
        assert_eq!(bench.reply.take().unwrap().message.status(), Some(Status::CONDITION_FAILED));
        bench.wait(59);
        assert_eq!(bench.states(), [""; 0]);
        if is_removed {
            _ = bench.send(refresh(&second, 0))
        } else {
            bench.wait(1)
        }
        assert!(String::from_utf8_lossy(&bench.heard.remove(0).body()).contains("deaffiliating"));
        assert!(!bench.news().contains("fire-1"));
    }
}

#[test]
fn an_update_in_a_call_is_answered() {
    let mut bench = Bench::new();
    let (call, offer) = (bench.join("alice").dialog.unwrap(), media::offer(config(1).address.ip(), 2, false));
    bench.peer.send_in(call, Draft::in_dialog(Method::Update).with_part(offer.part()));
    let answer = crate::mcvideo::McMessage::from(bench.accepted().message);
    assert_eq!(answer.sdp().unwrap().check_answers(&offer), Ok(()));
    assert_eq!(answer.sdp().unwrap().streams("video").count(), 1);
}
