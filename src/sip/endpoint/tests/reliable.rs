use super::*;
use crate::sip::sdp::{self, Sdp};

const QOS: &str = "a=curr:qos local none\r\na=curr:qos remote none\r\n\
    a=des:qos mandatory local sendrecv\r\na=des:qos optional remote send\r\n";

fn description(port: u16, more: &str) -> Part {
    let head = "v=0\r\no=- 1 1 IN IP6 ::1\r\ns=-\r\nc=IN IP6 ::1\r\nt=0 0\r\n";
    Part::new(sdp::MEDIA_TYPE, format!("{head}m=video {port} RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n{more}"))
}

fn invite() -> Draft {
    request(Method::Invite).with(H::Require, "100rel").with_part(description(4000, ""))
}

fn provisional(status: u16) -> Draft {
    Draft::response(Status(status)).with(H::Contact, "<sip:b@[::2]>")
}

fn text(message: &Message) -> String {
    String::from_utf8_lossy(&message.body()).into()
}

impl Pair {
    fn ringing(invite: Draft, loses: fn(&Message) -> bool) -> Pair {
        let mut pair = Pair { loses, ..Pair::new() };
        pair.send(invite, Some(Transport::Udp));
        pair.run(0.0);
        pair
    }

    fn sent(&self, label: &str, method: Method) -> Vec<Message> {
        let all = self.wire.iter().map(|(_, transmit)| transmit.message.clone());
        all.filter(|message| message.label().starts_with(label) && message.method() == method).collect()
    }

    /// Gives one side a message as if from the other.
    fn inject(&mut self, side: usize, draft: Draft) {
        let peer = Peer { transport: Transport::Udp, address: self.ends[1 - side].address() };
        self.ends[side].receive(peer, draft.build());
        self.run(0.0);
    }

    /// Gives one side a request in the early dialog of the latest 18x, and gives its response.
    fn early_request(&mut self, side: usize, sequence: u32, mut draft: Draft) -> Message {
        let (early, method) = (self.sent("18", Method::Invite).pop().unwrap(), draft.method().unwrap());
        let [from, to] = if side == 1 { [H::From, H::To] } else { [H::To, H::From] }.map(|h| early.header(h).unwrap());
        draft.set_request_uri("sip:x");
        draft.add(H::Via, format!("SIP/2.0/UDP {};branch=z9hG4bK{sequence}", self.ends[1 - side].address()));
        draft = draft.with(H::From, from).with(H::To, to).with_copied(&early, &[H::CallId]);
        self.inject(side, draft.with(H::CSeq, format!("{sequence} {method}")));
        self.sent("", method).pop().unwrap()
    }
}

#[test]
fn an_unknown_extension_is_refused_and_ours_are_shown() {
    let mut pair = Pair::new();
    pair.send(request(Method::Message).with(H::Require, "Timer, x-one").with(H::Require, "sec-agree"), None);
    pair.send(request(Method::Options).with(H::Require, "precondition"), None);
    pair.call(request(Method::Invite).with(H::Supported, "timer").with_part(description(4000, "")), ok());
    assert_eq!(pair.sent("420", Method::Message)[0].header(H::Unsupported), Some("x-one, sec-agree"));
    assert_eq!(pair.sent("INVITE", Method::Invite)[0].header(H::Supported), Some("timer, 100rel"));
    for (label, method) in [("200", Method::Options), ("INVITE", Method::Invite), ("200", Method::Invite)] {
        assert!(pair.sent(label, method)[0].lists(H::Allow, "UPDATE"));
    }
}

#[test]
fn responses_wait_their_turn_and_the_2xx_waits_for_the_answers_prack() {
    let mut pair = Pair::ringing(invite(), |message| message.method() == Method::Prack);
    pair.answer(1, provisional(183).with_part(description(5000, "")));
    pair.answer(1, provisional(180));
    let theirs = pair.answer(1, ok().with_part(description(6000, ""))).unwrap();
    pair.run(1.0);
    pair.loses = |_| false;
    pair.run(1.0);
    assert_eq!(pair.times_of("183 Session Progress"), [0.0, 0.5, 1.5]);
    assert_eq!((pair.times_of("180 Ringing"), pair.statuses(0)), (vec![1.5], vec![183, 180, 200]));
    assert!(text(&pair.sent("200", Method::Invite)[0]).contains("m=video 5000"));
    assert!(matches!(pair.events[1][1..], [Event::Acknowledged(id)] if id == theirs));
    let Some(Event::Response(Reply { dialog: Some(ours), .. })) = pair.events[0].last().cloned() else { panic!() };
    pair.ends[0].hang_up(ours);
    pair.run(0.0);
    assert_eq!(pair.latest().number(H::CSeq), Some(4));
    pair.wire.iter().for_each(|(_, sent)| assert_eq!(crate::sip::syntax::defects(&sent.message), []));
}

#[test]
fn a_2xx_does_not_wait_for_the_prack_of_a_bare_180() {
    let mut pair = Pair::ringing(invite(), |message| message.method() == Method::Prack);
    pair.answer(1, provisional(180));
    pair.answer(1, ok().with_part(description(5000, "")));
    pair.run(0.0);
    pair.loses = |_| false;
    pair.run(5.0);
    assert_eq!((pair.statuses(0), pair.times_of("180 Ringing")), (vec![180, 200], vec![0.0]));
    assert_eq!(pair.sent("200", Method::Prack).len(), 1);
}

#[test]
fn with_no_prack_or_with_a_cancel_the_call_fails_and_nothing_is_left() {
    for (has_answered, cancels) in [(false, false), (true, false), (true, true)] {
        let mut pair = Pair { loses: |message| message.method() == Method::Prack, ..Pair::new() };
        let sent = pair.send(invite(), None);
        pair.run(0.0);
        pair.answer(1, provisional(183).with_part(description(5000, "")));
        has_answered.then(|| pair.answer(1, ok()));
        cancels.then(|| pair.ends[0].cancel(sent));
        pair.run(100.0);
        assert_eq!(pair.statuses(0), [183, if cancels { 487 } else { 500 }]);
        assert!(matches!(
            (&pair.events[1][1..], has_answered),
            ([Event::Lost(_)], true) | ([Event::Cancelled(_)], false)
        ));
        assert!(
            pair.ends.iter().all(|end| end.sessions.is_empty() && end.servers.is_empty() && end.clients.is_empty())
        );
    }
}

#[test]
fn each_fork_is_acknowledged_in_order_and_once() {
    let mut pair = Pair::ringing(invite(), |_| true);
    let sent = pair.sent("INVITE", Method::Invite).remove(0);
    let from = |status, tag: &str| {
        let response = provisional(status).with_copied(&sent, &[H::Via, H::From, H::CallId, H::CSeq]);
        response.with(H::To, format!("<sip:b@example.org>;tag={tag}"))
    };
    for (tag, number) in [("x", 7), ("y", 7), ("x", 7), ("x", 9), ("x", 8)] {
        let port = if tag == "x" { 5000 } else { 6000 };
        let reliable = from(183, tag).with(H::Require, "100rel").with(H::RSeq, number.to_string());
        pair.inject(0, reliable.with_part(description(port, "")));
    }
    let pracks = pair.sent("PRACK", Method::Prack);
    let named: Vec<_> =
        pracks.iter().map(|prack| (prack.tag(H::To).unwrap(), prack.header(H::RAck).unwrap())).collect();
    assert_eq!(named, [("x", "7 1 INVITE"), ("y", "7 1 INVITE"), ("x", "8 1 INVITE")]);
    assert_eq!(pair.ends[0].open_dialogs(), []);
    pair.inject(0, from(200, "y"));
    let Some(Event::Response(reply)) = pair.events[0].last() else { panic!() };
    assert!(text(&reply.message).contains("m=video 6000"));
    pair.run(40.0);
    assert_eq!((pair.ends[0].sessions.len(), pair.ends[0].open_dialogs().len()), (1, 1));
}

#[test]
fn an_offer_in_an_early_dialog_is_answered_on_either_side() {
    for (side, port) in [(0, 4000), (1, 5000)] {
        let mut pair = Pair::ringing(invite(), |_| false);
        let update = Draft::in_dialog(Method::Update).with_part(description(7000, "a=sendonly\r\n"));
        pair.answer(1, provisional(180));
        pair.run(0.0);
        assert_eq!(pair.early_request(side, 10, update.clone()).status(), Some(Status([491, 500][side])));
        pair.answer(1, provisional(183).with_part(description(5000, "")));
        pair.run(0.0);
        let response = pair.early_request(side, 11, update);
        let answer = text(&response);
        assert!(answer.contains(&format!("m=video {port}")) && answer.contains("a=recvonly"), "{response:?}");
        assert!(answer.contains("o=- 1 2 ") && response.has(H::Contact), "{response:?}");
        pair.answer(1, ok().with_part(description(5000, "")));
        pair.run(0.0);
        assert_eq!(pair.sent("200", Method::Invite)[0].has_body(), side == 0);
        assert_eq!((pair.requests(0).len(), pair.requests(1).len(), pair.statuses(0)), (0, 1, vec![180, 183, 200]));
    }
}

#[test]
fn a_wrong_prack_is_refused_and_a_bye_ends_an_early_dialog() {
    let mut pair = Pair::ringing(invite(), |message| message.method() == Method::Prack);
    pair.answer(1, provisional(180));
    pair.run(0.0);
    let prack = Draft::in_dialog(Method::Prack).with(H::RAck, "0 1 INVITE");
    assert_eq!(pair.early_request(1, 10, prack).status(), Some(Status::DOES_NOT_EXIST));
    assert_eq!(pair.early_request(1, 11, Draft::in_dialog(Method::Bye)).status(), Some(Status::OK));
    assert_eq!(pair.statuses(0), [180, 487]);
}

#[test]
fn an_accepted_update_gets_an_answer_with_its_preconditions_met() {
    let mut pair = Pair::new();
    let offer = request(Method::Invite).with(H::Require, "precondition").with_part(description(4000, QOS));
    let [ours, _] = pair.call(offer, ok().with_part(description(5000, "")));
    let update = description(4002, QOS);
    pair.ends[0].send_in(ours, Draft::in_dialog(Method::Update).with_part(update.clone()));
    pair.run(0.0);
    pair.answer(1, Draft::response(Status::OK));
    pair.run(0.0);
    assert!(pair.sent("200", Method::Invite)[0].lists(H::Require, "precondition"));
    for method in [Method::Invite, Method::Update] {
        let response = pair.sent("200", method).remove(0);
        let met = "a=curr:qos local sendrecv\r\na=curr:qos remote sendrecv\r\n\
            a=des:qos mandatory remote sendrecv\r\na=des:qos optional local recv\r\n";
        assert!(text(&response).ends_with(met), "{response:?}");
        assert_eq!(Sdp::read(&response.body()).unwrap().check_answers(&Sdp::read(&update.content).unwrap()), Ok(()));
    }
}
