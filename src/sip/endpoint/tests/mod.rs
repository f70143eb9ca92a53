mod connections;
mod reliable;
mod retry;

use super::*;
use crate::sip::{Draft, H, Method, Part, Status};

const OWNER: Owner = Owner(1);

/// Two endpoints on virtual time, and a log of what passes between them.
struct Pair {
    ends: [Endpoint; 2],
    events: [Vec<Event>; 2],
    wire: Vec<(Time, Transmit)>,
    loses: fn(&Message) -> bool,
    now: Time,
}

impl Pair {
    fn new() -> Pair {
        let end = |seed: u64| {
            let address = format!("[::{seed}]:5060").parse().unwrap();
            Endpoint::new(Config { address, timers: Timers::default(), seed, is_tester: false })
        };
        Pair { ends: [end(1), end(2)], events: Default::default(), wire: Vec::new(), loses: |_| false, now: Time::ZERO }
    }

    fn send(&mut self, draft: Draft, transport: Option<Transport>) -> RequestId {
        let hop = Hop { transport, address: self.ends[1].address() };
        self.ends[0].send(OWNER, draft, hop)
    }

    fn run(&mut self, seconds: f32) {
        let end = self.now + Duration::from_secs_f32(seconds);
        loop {
            let mut is_quiet = true;
            for side in [0, 1] {
                while let Some(transmit) = self.ends[side].poll_transmit() {
                    is_quiet = false;
                    self.wire.push((self.now, transmit.clone()));
                    if !(self.loses)(&transmit.message) {
                        let peer = Peer { address: self.ends[side].address(), ..transmit.peer };
                        self.ends[1 - side].receive(peer, transmit.message);
                    }
                }
                self.events[side].extend(std::iter::from_fn(|| self.ends[side].poll_event()).map(|(_, event)| event));
            }
            if is_quiet {
                let next = self.ends.iter().filter_map(Endpoint::deadline).min().filter(|&next| next <= end);
                self.now = next.unwrap_or(end);
                self.ends.iter_mut().for_each(|endpoint| endpoint.advance(self.now));
                if next.is_none() {
                    return;
                }
            }
        }
    }

    fn requests(&self, side: usize) -> Vec<Incoming> {
        self.events[side]
            .iter()
            .filter_map(|e| if let Event::Request(r) = e { Some(r.clone()) } else { None })
            .collect()
    }

    fn statuses(&self, side: usize) -> Vec<u16> {
        self.events[side]
            .iter()
            .filter_map(|e| if let Event::Response(r) = e { Some(r.message.status()?.0) } else { None })
            .collect()
    }

    fn answer(&mut self, side: usize, draft: Draft) -> Option<DialogId> {
        let id = self.requests(side).last().unwrap().id;
        self.ends[side].claim(id, OWNER);
        self.ends[side].respond(id, draft)
    }

    fn times_of(&self, label: &str) -> Vec<f32> {
        self.wire.iter().filter(|(_, t)| t.message.label() == label).map(|(at, _)| at.as_secs_f32()).collect()
    }

    fn call(&mut self, invite: Draft, answer: Draft) -> [DialogId; 2] {
        self.send(invite, None);
        self.run(0.0);
        let theirs = self.answer(1, answer).unwrap();
        self.run(0.0);
        let Some(Event::Response(reply)) = self.events[0].last() else { panic!("no response") };
        [reply.dialog.unwrap(), theirs]
    }
}

fn request(method: Method) -> Draft {
    Draft::request(method, &"sip:b@example.org".parse().unwrap()).with(H::Contact, "<sip:a@[::1]>")
}

fn ok() -> Draft {
    Draft::response(Status::OK).with(H::Contact, "<sip:b@[::2]>")
}

fn re_invite() -> Draft {
    Draft::in_dialog(Method::Invite).with_part(Part::new("text/plain", "new"))
}

#[test]
fn an_unanswered_invite_doubles_its_interval_and_times_out() {
    let mut pair = Pair { loses: |_| true, ..Pair::new() };
    pair.send(request(Method::Invite), None);
    pair.run(40.0);
    assert_eq!(pair.times_of("INVITE"), [0.0, 0.5, 1.5, 3.5, 7.5, 15.5, 31.5]);
    assert_eq!(pair.statuses(0), [408]);
}

#[test]
fn other_requests_stop_doubling_at_t2_and_are_not_repeated_over_tcp() {
    let mut pair = Pair { loses: |_| true, ..Pair::new() };
    pair.send(request(Method::Message), None);
    pair.send(request(Method::Publish), Some(Transport::Tcp));
    pair.run(40.0);
    assert_eq!(pair.times_of("MESSAGE")[..7], [0.0, 0.5, 1.5, 3.5, 7.5, 11.5, 15.5]);
    assert_eq!(pair.times_of("PUBLISH"), [0.0]);
    assert_eq!(pair.statuses(0), [408, 408]);
}

#[test]
fn a_repeated_request_gets_the_same_answer_and_is_delivered_once() {
    let mut pair = Pair { loses: |message| !message.is_request(), ..Pair::new() };
    pair.send(request(Method::Message), None);
    pair.run(0.0);
    pair.answer(1, ok());
    pair.run(1.0);
    pair.loses = |_| false;
    pair.run(40.0);
    assert_eq!((pair.requests(1).len(), pair.statuses(0)), (1, vec![200]));
    assert!(pair.ends.iter().all(|end| end.clients.is_empty() && end.servers.is_empty() && end.server_keys.is_empty()));
}

#[test]
fn a_refusal_is_repeated_until_its_ack_arrives() {
    let mut pair = Pair { loses: |message| message.method() == Method::Ack, ..Pair::new() };
    pair.send(request(Method::Invite), None);
    pair.run(0.0);
    pair.answer(1, Draft::response(Status::FORBIDDEN));
    pair.run(1.0);
    pair.loses = |_| false;
    pair.run(40.0);
    assert_eq!(pair.times_of("403 Forbidden"), [0.0, 0.5, 1.5]);
    assert_eq!(pair.statuses(0), [403]);
}

#[test]
fn a_2xx_that_is_never_acknowledged_ends_the_call() {
    let mut pair = Pair { loses: |message| message.method() == Method::Ack, ..Pair::new() };
    let [_, theirs] = pair.call(request(Method::Invite), ok());
    pair.run(32.0);
    assert_eq!(pair.times_of("BYE"), [32.0]);
    assert!(matches!(pair.events[1].last(), Some(Event::Lost(id)) if *id == theirs));
}

#[test]
fn cancel_waits_for_a_provisional_response() {
    let mut pair = Pair::new();
    let invite = pair.send(request(Method::Invite), None);
    pair.ends[0].cancel(invite);
    pair.run(1.0);
    assert_eq!((pair.times_of("100 Trying"), pair.times_of("CANCEL")), (vec![0.2], vec![0.2]));
    assert_eq!(pair.statuses(0), [487]);
    assert!(matches!(pair.events[1].last(), Some(Event::Cancelled(_))));
}

#[test]
fn requests_follow_the_route_set_in_each_direction() {
    let mut pair = Pair::new();
    let dialogs = pair.call(request(Method::Invite).with(H::RecordRoute, "<sip:far;lr>, <sip:near;lr>"), ok());
    for (side, first, target) in [(0, "<sip:near;lr>", "sip:b@[::2]"), (1, "<sip:far;lr>", "sip:a@[::1]")] {
        pair.ends[side].send_in(dialogs[side], Draft::in_dialog(Method::Info));
        pair.run(0.0);
        let info = pair.requests(1 - side).pop().unwrap();
        assert_eq!((info.message.header(H::Route), info.message.request_uri_text()), (Some(first), target));
        assert_eq!(info.dialog, Some(dialogs[1 - side]));
    }
}

#[test]
fn past_the_limit_on_dialogs_a_call_is_refused_until_one_has_ended() {
    let mut pair = Pair::new();
    pair.ends[1].max_open = 3;
    let calls = [(); 3].map(|()| {
        let [ours, _] = pair.call(request(Method::Invite), ok());
        pair.run(40.0);
        ours
    });
    pair.send(request(Method::Invite), None);
    pair.ends[0].hang_up(calls[0]);
    pair.run(0.0);
    pair.answer(1, Draft::response(Status::OK));
    pair.run(40.0);
    pair.call(request(Method::Invite), ok());
    assert_eq!(pair.statuses(0), [200, 200, 200, 503, 200]);
}

#[test]
fn a_contact_cannot_send_us_to_another_host() {
    let mut pair = Pair::new();
    pair.call(request(Method::Invite), Draft::response(Status::OK).with(H::Contact, "<sip:b@[::9]:7>"));
    assert_eq!(pair.wire.last().unwrap().1.peer.address, pair.ends[1].address());
}

#[test]
fn dialogs_on_one_call_id_are_told_apart_by_their_tags() {
    let mut pair = Pair::new();
    let [first, second] = [(); 2].map(|()| pair.call(request(Method::Invite).with(H::CallId, "same"), ok()));
    pair.ends[0].hang_up(first[0]);
    pair.run(0.0);
    pair.answer(1, ok());
    assert!(pair.ends[1].dialog(first[1]).is_none() && pair.ends[1].dialog(second[1]).is_some());
}

#[test]
fn crossing_re_invites_are_sent_again_in_turn() {
    let mut pair = Pair::new();
    let dialogs = pair.call(request(Method::Invite), ok());
    let crossing = [0, 1].map(|side| {
        pair.ends[side].queue_in(dialogs[side], re_invite());
        pair.ends[side].poll_transmit().unwrap()
    });
    for (side, transmit) in crossing.into_iter().enumerate() {
        pair.ends[1 - side].receive(Peer { address: pair.ends[side].address(), ..transmit.peer }, transmit.message);
    }
    pair.run(2.05);
    pair.answer(0, ok());
    pair.run(2.0);
    pair.answer(1, ok());
    pair.run(0.0);
    assert_eq!(pair.times_of("491 Request Pending").len(), 2);
    assert_eq!((pair.statuses(0), pair.statuses(1)), (vec![200, 200], vec![200]));
}

#[test]
fn a_session_lives_while_it_is_refreshed_and_ends_when_it_is_not() {
    let mut pair = Pair::new();
    pair.call(request(Method::Invite), ok().with(H::SessionExpires, "120;refresher=uac"));
    pair.run(130.0);
    assert_eq!((pair.times_of("INVITE"), pair.requests(1).len()), (vec![0.0, 60.0, 120.0], 1));
    pair.loses = |message| message.method() == Method::Invite;
    pair.run(80.0);
    assert_eq!(pair.times_of("BYE")[0], 208.0);
}

#[test]
fn a_large_request_tries_tcp_and_falls_back_unless_udp_was_chosen() {
    let mut pair = Pair { loses: |_| true, ..Pair::new() };
    let large = || request(Method::Message).with_part(Part::new("text/plain", "x".repeat(1300)));
    pair.send(large(), Some(Transport::Udp));
    pair.send(large(), None);
    pair.run(0.0);
    pair.ends[0].transport_failed(pair.wire[1].1.peer);
    pair.run(0.0);
    let used: Vec<_> = pair.wire.iter().map(|(_, t)| (t.peer.transport, t.message.via().unwrap().transport)).collect();
    assert_eq!(used, [(Transport::Udp, "UDP"), (Transport::Tcp, "TCP"), (Transport::Udp, "UDP")]);
}

#[test]
fn a_response_goes_to_the_source_port_only_with_rport() {
    for (rport, port) in [(";rport", 40000), ("", 5070)] {
        let mut pair = Pair::new();
        let options = format!(
            "OPTIONS sip:b@x SIP/2.0\r\nv: SIP/2.0/UDP nat.example:5070;branch=z9hG4bK1{rport}\r\n\
             f: <sip:a@x>;tag=1\r\nt: <sip:b@x>\r\ni: 1\r\nCSeq: 1 OPTIONS\r\n\r\n"
        );
        let source = Peer { transport: Transport::Udp, address: "127.0.0.1:40000".parse().unwrap() };
        pair.ends[1].receive(source, Message::read(options.into()));
        let response = pair.ends[1].poll_transmit().unwrap();
        assert_eq!(response.peer.address.port(), port);
        assert_eq!(response.message.via().unwrap().params.get("received"), Some("127.0.0.1"));
    }
}

#[test]
fn an_independent_reader_accepts_what_the_endpoint_sends() {
    let mut pair = Pair::new();
    pair.ends[0].config.address = "127.0.0.1:5060".parse().unwrap();
    let [ours, _] = pair.call(request(Method::Invite), Draft::response(Status::OK));
    pair.ends[0].hang_up(ours);
    pair.run(0.0);
    assert_eq!(pair.wire.len(), 4);
    for (_, transmit) in &pair.wire {
        assert_eq!(crate::sip::syntax::defects(&transmit.message), []);
        rsip::SipMessage::try_from(&transmit.message.bytes()[..]).unwrap();
    }
}

fn with_account() -> Pair {
    let mut pair = Pair::new();
    let credentials = crate::sip::digest::Credentials { username: "a".into(), password: "secret".into() };
    pair.ends[0].set_credentials(&"sip:a@example.org".parse().unwrap(), credentials);
    pair
}

fn from_a(method: Method) -> Draft {
    request(method).with(H::From, "<sip:a@example.org>")
}

impl Pair {
    fn challenge(&mut self, status: u16, more: &str) {
        self.run(0.0);
        let header = if status == 401 { H::WwwAuthenticate } else { H::ProxyAuthenticate };
        self.answer(
            1,
            Draft::response(Status(status)).with(header, format!("Digest realm=\"r\", qop=\"auth\", {more}")),
        );
        self.run(0.0);
    }

    fn latest(&self) -> Message {
        self.requests(1).pop().unwrap().message
    }
}

#[test]
fn challenges_are_answered_unseen_and_then_in_advance() {
    let mut pair = with_account();
    let sent = pair.send(from_a(Method::Invite), None);
    pair.challenge(407, "nonce=\"p\"");
    pair.challenge(401, "nonce=\"s\"");
    let invite = pair.latest();
    assert_eq!(invite.number(H::CSeq), Some(3));
    assert!(invite.header(H::ProxyAuthorization).unwrap().contains("nc=00000002"));
    assert!(invite.header(H::Authorization).unwrap().contains("nc=00000001"));
    pair.answer(1, ok());
    pair.run(0.0);
    let [Event::Response(Reply { request, dialog: Some(dialog), .. })] = pair.events[0][..] else { panic!() };
    assert_eq!((request, pair.times_of("ACK").len()), (sent, 3));

    pair.ends[0].hang_up(dialog);
    pair.challenge(407, "nonce=\"q\", stale=true");
    assert_eq!((pair.latest().method(), pair.latest().number(H::CSeq)), (Method::Bye, Some(5)));
    pair.answer(1, ok());
    pair.send(from_a(Method::Message), None);
    pair.run(0.0);
    assert!(pair.ends[0].dialog(dialog).is_none());
    assert!(pair.latest().header(H::ProxyAuthorization).unwrap().contains("nc=00000002"));
}

#[test]
fn a_wrong_password_is_tried_once_and_stale_nonces_not_for_ever() {
    for (more, tries) in [("", 2), (", stale=TRUE", 5)] {
        let mut pair = with_account();
        pair.send(from_a(Method::Message), None);
        (0..9).for_each(|nonce| pair.challenge(407, &format!("nonce=\"{nonce}\"{more}")));
        assert_eq!((pair.requests(1).len(), pair.statuses(0)), (tries, vec![407]));
    }
}

#[test]
fn a_challenge_to_somebody_else_is_reported() {
    let mut pair = with_account();
    pair.send(request(Method::Message), None);
    pair.challenge(401, "nonce=\"n\"");
    assert_eq!(pair.statuses(0), [401]);
}

#[test]
fn a_cancel_outlasts_a_challenge() {
    let mut pair = with_account();
    let sent = pair.send(from_a(Method::Invite), None);
    pair.ends[0].cancel(sent);
    pair.challenge(407, "nonce=\"n\"");
    pair.run(1.0);
    assert_eq!(pair.statuses(0), [487]);
}
