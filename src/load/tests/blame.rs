//! The server is not blamed for what mcvet did, and does not pass on what mcvet could not judge.

use super::*;
use crate::load::callees::Callees;
use crate::mcvideo::Body;
use crate::sip::{Part, Status};
use crate::testbed::Keys;

const SHORT: Duration = Duration::from_millis(300);

#[track_caller]
fn assert_says(results: &Results, verdict: Verdict, note: &str) {
    let has_note = results.notes.iter().any(|said| said.contains(note));
    assert!(results.verdict == verdict && has_note, "{:?} {:?} {:?}", results.verdict, results.notes, results.findings);
}

/// Stored and read back, as shards are.
fn merged(shards: [Results; 2], limits: &Limits) -> Result<Results, String> {
    let stored = |results| ("a.json".into(), serde_json::from_value(serde_json::to_value(results).unwrap()).unwrap());
    let mut whole = merge(shards.map(stored).into())?;
    conclude(&mut whole, limits);
    Ok(whole)
}

fn shard(index: u64, calls: u64, change: impl FnOnce(&mut Settings, &mut Virtual)) -> Results {
    let (mut settings, mut wire) = bench("private-call", calls);
    (settings.schedule.shard, settings.timeout) = (Shard { index, count: 2 }, SHORT);
    change(&mut settings, &mut wire);
    finish(&settings, &mut wire, &STRICT).0
}

fn is_of_first_caller(message: &Message) -> bool {
    message.tag(H::From) == Some("0")
}

fn without_first_answer(message: Message) -> Option<Message> {
    (message.is_request() || !is_of_first_caller(&message)).then_some(message)
}

#[test]
fn encrypted_values_are_read_with_the_test_beds_keys_and_are_inconclusive_without() {
    let mut base = Testbed::clone(&Testbed::standard());
    base.keys = Keys::from_seed(7);
    base.keys.protects_xml = true;
    let (settings, mut wire) = bench_on(&base, 32, EVERY_FLOW, 8);
    let (results, load) = finish(&settings, &mut wire, &STRICT);
    assert_eq!((results.verdict, load.completed), (Verdict::Pass, 8), "{:?} {:?}", results.notes, results.findings);

    let (mut settings, mut wire) = bench_on(&base, 32, EVERY_FLOW, 8);
    Arc::make_mut(&mut settings.bed).keys = Keys::default();
    let (results, load) = finish(&settings, &mut wire, &STRICT);
    assert_says(&results, Verdict::Inconclusive, "the test bed has no key");
    assert_eq!(load.completed, 8, "{:?}", load.failures);
}

#[test]
fn a_message_past_a_limit_is_inconclusive_also_after_a_merge() {
    fn with_dtd(message: Message, body: Body) -> Option<Message> {
        let mut draft = Draft::of(&message);
        if message.is_initial() {
            body.put(&mut draft, Part::new(body.media_types()[0], String::from("<!DOCTYPE a><a/>")));
        }
        Some(draft.build())
    }
    let spoils: [fn(Message) -> Option<Message>; 2] = [|m| with_dtd(m, Body::Info), |m| with_dtd(m, Body::Location)];
    for spoil in spoils {
        let unread = shard(2, 4, |_, wire| wire.spoil = spoil);
        assert_says(&unread, Verdict::Inconclusive, "could not judge 2 messages");
        assert_says(&merged([shard(1, 4, |_, _| ()), unread], &STRICT).unwrap(), Verdict::Inconclusive, "has a DTD");
    }
}

/// Keeps the members of the first call from leaving before 500 ms.
fn slow_to_drain(message: &Message) -> u64 {
    if message.method() == Method::Bye && !is_of_first_caller(message) { 500 } else { 0 }
}

#[test]
fn a_member_who_is_invited_too_late_declines_and_the_group_goes_on() {
    let delays: [fn(&Message) -> u64; 2] = [
        |message| if message.request_uri_text() == "tel:+15552" { 1000 } else { 0 },
        |message| if message.request_uri_text() == "tel:+15552" { 400 } else { slow_to_drain(message) },
    ];
    for delay in delays {
        let (mut settings, mut wire) = bench_on(&Testbed::standard(), 4, "group-call", 3);
        (settings.timeout, settings.schedule.rate, wire.delay) = (SHORT, Rate(0.5), delay);
        let (_, load) = finish(&settings, &mut wire, &STRICT);
        assert_eq!((load.failed, load.completed), (1, 2), "{:?}", load.failures);
        assert!(wire.sent.iter().any(|message| message.status() == Some(Status::TEMPORARILY_UNAVAILABLE)));
    }
}

#[test]
fn an_answer_that_comes_while_the_members_leave_is_hung_up() {
    let (mut settings, mut wire) = bench("group-call", 1);
    settings.timeout = SHORT;
    wire.delay = |message| if is_of_first_caller(message) { 400 } else { slow_to_drain(message) };
    assert_eq!(finish(&settings, &mut wire, &STRICT).1.timeouts, 1);
    let sent = wire.sent.iter().filter(|message| message.is_request() && is_of_first_caller(message));
    assert_eq!(sent.map(Message::method).collect::<Vec<_>>(), [Method::Invite, Method::Ack, Method::Bye]);
}

#[test]
fn a_stall_after_the_last_start_is_not_held_against_the_server() {
    let outcome = |stall: u64, timeout: Duration| {
        let (mut settings, mut wire) = bench("private-call", 1);
        (settings.timeout, wire.stall) = (timeout, Duration::from_millis(stall));
        wire.delay = |message| if message.is_request() { 0 } else { 1100 };
        let (results, load) = finish(&settings, &mut wire, &Limits { setup_p99: Some(SHORT), ..STRICT });
        (results.verdict, load.late, load.timeouts, load.excused)
    };
    assert_eq!(outcome(0, SHORT), (Verdict::Fail, 0, 1, 0));
    assert_eq!(outcome(1000, SHORT), (Verdict::Inconclusive, 1, 1, 1));
    assert_eq!(outcome(0, 10 * SHORT), (Verdict::Fail, 0, 0, 0));
    assert_eq!(outcome(1000, 10 * SHORT), (Verdict::Inconclusive, 1, 0, 0));
}

#[test]
fn one_late_call_in_many_is_excused_its_timeout_and_its_latency() {
    for (timeout, failed) in [(SHORT, 1), (10 * SHORT, 0)] {
        let (mut settings, mut wire) = bench("group-call,affiliation=100", 101);
        (settings.timeout, settings.schedule.rate) = (timeout, Rate(20.0));
        wire.stall = Duration::from_millis(30);
        wire.delay =
            |message| if is_of_first_caller(message) || message.request_uri_text() == "tel:+15552" { 400 } else { 0 };
        let limits = Limits { reach_p99: Some(SHORT).filter(|_| failed == 0), ..STRICT };
        let (results, load) = finish(&settings, &mut wire, &limits);
        assert_eq!((results.verdict, load.late, load.failed, load.behind.len()), (Verdict::Inconclusive, 1, failed, 0));
    }
}

#[test]
fn a_request_that_could_not_be_sent_is_not_the_servers_timeout() {
    let unsent = shard(1, 4, |_, wire| wire.refuses = is_of_first_caller);
    assert_says(&unsent, Verdict::Inconclusive, "could not send 1 messages: no room");
    assert_says(&merged([unsent, shard(2, 4, |_, _| ())], &STRICT).unwrap(), Verdict::Inconclusive, "no room");
}

#[test]
fn an_inconclusive_shard_stays_so_in_a_merge_and_hides_no_other_shards_failure() {
    let sound = shard(1, 120, |_, _| ());
    let silent = shard(2, 120, |_, wire| wire.loss = 1.0);
    let behind = shard(2, 120, |_, wire| (wire.stall, wire.spoil) = (Duration::from_millis(50), without_first_answer));
    let (mut settings, _) = bench("private-call", 120);
    settings.schedule.shard = Shard { index: 2, count: 2 };
    let failing = shard(1, 120, |_, wire| wire.spoil = without_first_answer);
    let never = "never answered in shard 2/2";
    for (doubtful, note) in [(silent, never), (behind, "timeouts in shard 2/2"), (not_run(&settings), never)] {
        assert_says(&merged([sound.clone(), doubtful.clone()], &STRICT).unwrap(), Verdict::Inconclusive, note);
        assert_says(&merged([failing.clone(), doubtful], &STRICT).unwrap(), Verdict::Fail, note);
    }
}

#[test]
fn shards_that_were_stored_with_fewer_fields_still_merge() {
    let shards = [shard(1, 4, |_, _| ()), shard(2, 4, |_, wire| wire.loss = 1.0)].map(|results| {
        let mut stored = serde_json::to_value(results).unwrap();
        for field in ["plan", "excused", "challenges", "unjudged", "unsent", "behind", "unanswered"] {
            stored["load"].as_object_mut().unwrap().remove(field).unwrap();
        }
        serde_json::from_value(stored).unwrap()
    });
    assert_says(&merged(shards, &STRICT).unwrap(), Verdict::Inconclusive, "never answered in shard 2/2");
}

#[test]
fn shards_of_different_runs_do_not_merge() {
    let changes: [fn(&mut Settings); 3] = [
        |settings| settings.mix = "alert".parse().unwrap(),
        |settings| settings.schedule.rate = Rate(51.0),
        |settings| settings.schedule.total = 3,
    ];
    for change in changes {
        let error = merged([shard(1, 2, |_, _| ()), shard(2, 2, |settings, _| change(settings))], &STRICT).unwrap_err();
        assert!(error.contains("of another run"), "{error}");
    }
}

#[test]
fn a_challenge_is_inconclusive() {
    fn answer(message: Message, status: Status) -> Option<Message> {
        let copied = [H::Via, H::From, H::To, H::CallId, H::CSeq];
        (!message.is_request()).then(|| Draft::response(status).with_copied(&message, &copied).build())
    }
    let spoils: [fn(Message) -> Option<Message>; 2] = [|m| answer(m, Status(401)), |m| answer(m, Status(407))];
    for spoil in spoils {
        let (settings, mut wire) = bench(EVERY_FLOW, 8);
        wire.spoil = spoil;
        assert_says(&finish(&settings, &mut wire, &STRICT).0, Verdict::Inconclusive, "load has no credentials");
    }
}

#[test]
fn the_callees_have_no_limit_of_their_own() {
    assert_eq!(Callees::new(Memory::IUT, 1).sip.max_open, usize::MAX);
}

#[test]
fn a_request_that_the_callees_never_see_is_judged_once() {
    let via = "Via: SIP/2.0/UDP 192.0.2.2;branch=z9hG4bK1\r\n";
    for (method, via, tag) in [("MESSAGE", "", ""), ("OPTIONS", via, ""), ("UPDATE", via, ";tag=gone")] {
        let (settings, mut wire) = bench("private-call", 1);
        let request = format!(
            "{method} sip:a@x SIP/2.0\r\n{via}From: <sip:b@x>;tag=1\r\nTo: <sip:a@x>{tag}\r\nCall-ID: c\r\n\
             CSeq: 1 {method}\r\nMax-Forwards: many\r\nContent-Length: 0\r\n\r\n"
        );
        wire.ready = vec![Arrival::Message(wire.target(), Message::read(request.into())); 2];
        let (results, _) = finish(&settings, &mut wire, &STRICT);
        let counts: Vec<_> = results.findings.iter().map(|finding| finding.count).collect();
        assert_eq!((results.verdict, counts), (Verdict::Fail, vec![1]), "{method}");
    }
}

#[test]
fn a_server_that_never_acknowledges_or_never_releases_the_called_user_fails() {
    fn without(method: Method, message: Message) -> Option<Message> {
        (!message.is_request() || message.method() != method).then_some(message)
    }
    type Spoil = fn(Message) -> Option<Message>;
    let cases: [(Spoil, &[&str]); 3] = [
        (|message| without(Method::Ack, message), &["RFC3261/13/ack"]),
        (|message| without(Method::Bye, message), &["24.281/6/release"]),
        // Then nothing shows that the server can reach the Contact that mcvet gave.
        (|message| without(Method::Ack, without(Method::Bye, message)?), &[]),
    ];
    for (spoil, blamed) in cases {
        let (mut settings, mut wire) = bench("private-call", 14);
        (settings.schedule.rate, wire.spoil) = (Rate(0.5), spoil);
        let results = finish(&settings, &mut wire, &STRICT).0;
        assert_eq!(results.findings.iter().map(|finding| finding.requirement.as_str()).collect::<Vec<_>>(), blamed);
        assert_eq!(results.verdict == Verdict::Fail, !blamed.is_empty());
    }
}
