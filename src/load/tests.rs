mod blame;

use std::collections::BTreeMap;
use std::net::SocketAddr;

use super::population::{Patterns, from_patterns};
use super::*;
use crate::catalogue::load::Load;
use crate::catalogue::{Role, Verdict};
use crate::judge::{self, Checks, Judge, Node, Observed};
use crate::net::{Arrival, Iut, Memory};
use crate::sip::endpoint::Transmit;
use crate::sip::{Draft, H, Message, Method, Peer, Time, Transport};

const EVERY_FLOW: &str = "private-call=3,group-call,emergency-group-call,alert,adhoc-call,affiliation";
const STRICT: Limits = Limits { failed: Share::Calls(0), setup_p99: None, reach_p99: None };

/// The simulated server on virtual time, behind a network that may lose or change what passes.
struct Virtual {
    server: Memory,
    loss: f64,
    rng: fastrand::Rng,
    spoil: fn(Message) -> Option<Message>,
    tick: Duration,
    sent: Vec<Message>,
    ready: Vec<Arrival>,
    /// The time, in milliseconds, before which a message from the server does not arrive.
    delay: fn(&Message) -> u64,
    delayed: Vec<(Peer, Message)>,
    /// Added to the first pause.
    stall: Duration,
    /// Whether the socket refuses a message, and how many it has refused.
    refuses: fn(&Message) -> bool,
    refused: u64,
}

impl Wire for Virtual {
    fn now(&self) -> Time {
        self.server.now()
    }

    fn local_address(&self) -> SocketAddr {
        self.server.local_address()
    }

    fn target(&self) -> Peer {
        Peer { transport: Transport::Udp, address: Memory::IUT }
    }

    fn send(&mut self, peer: Peer, bytes: &[u8]) {
        let message = Message::read(bytes.to_vec().into());
        self.sent.push(message.clone());
        if (self.refuses)(&message) {
            self.refused += 1;
        } else if self.rng.f64() >= self.loss {
            self.server.send(Transmit { peer, message, redial: None });
        }
    }

    fn receive(&mut self) -> Option<(Peer, Message)> {
        let (now, delay) = (self.now(), self.delay);
        let is_due = |message: &Message| Duration::from_millis(delay(message)) <= now;
        if let Some(at) = self.delayed.iter().position(|(_, message)| is_due(message)) {
            return Some(self.delayed.remove(at));
        }
        loop {
            let arrival = if self.ready.is_empty() { self.server.wait(self.now())? } else { self.ready.remove(0) };
            if let Arrival::Message(peer, message) = arrival
                && self.rng.f64() >= self.loss
                && let Some(message) = (self.spoil)(message)
            {
                if is_due(&message) {
                    return Some((peer, message));
                }
                self.delayed.push((peer, message));
            }
        }
    }

    fn pause(&mut self) {
        let until = self.now() + self.tick + std::mem::take(&mut self.stall);
        self.ready.extend(std::iter::from_fn(|| self.server.wait(until)));
    }

    fn unsent(&self) -> BTreeMap<String, u64> {
        (self.refused > 0).then(|| ("no room".into(), self.refused)).into_iter().collect()
    }
}

fn bench(flows: &str, calls: u64) -> (Settings, Virtual) {
    bench_on(&Testbed::standard(), 160, flows, calls)
}

fn bench_on(base: &Testbed, users: usize, flows: &str, calls: u64) -> (Settings, Virtual) {
    let patterns =
        Patterns { id: "sip:u{n}@mcvideo.example.org", public: "tel:+1555{n}", group: "sip:g{n}@mcvideo.example.org" };
    let bed = Arc::new(from_patterns(base, users, 4, &patterns).unwrap());
    let server = Memory::new(Role::Server, bed.clone());
    let wire = Virtual {
        server,
        loss: 0.0,
        rng: fastrand::Rng::with_seed(1),
        spoil: Some,
        tick: Duration::from_millis(5),
        sent: Vec::new(),
        ready: Vec::new(),
        delay: |_| 0,
        delayed: Vec::new(),
        stall: Duration::ZERO,
        refuses: |_| false,
        refused: 0,
    };
    let schedule =
        Schedule { rate: Rate(50.0), ramp: Duration::ZERO, total: calls, shard: Shard { index: 1, count: 1 } };
    (
        Settings {
            bed,
            mix: flows.parse().unwrap(),
            schedule,
            max_open: usize::MAX,
            hold: Duration::from_millis(100),
            timeout: Duration::from_secs(32),
        },
        wire,
    )
}

fn finish(settings: &Settings, wire: &mut Virtual, limits: &Limits) -> (Results, Load) {
    let mut results = run(settings, wire, |_| true).unwrap();
    conclude(&mut results, limits);
    let load = results.load.clone().unwrap();
    assert_eq!(load.completed + load.failed + load.not_started, load.planned);
    (results, load)
}

#[test]
fn every_flow_completes_and_its_own_requests_conform() {
    let (mut settings, mut wire) = bench(EVERY_FLOW, 80);
    Arc::make_mut(&mut settings.bed).access.sip.given_interval = Some(1800);
    let (results, load) = finish(&settings, &mut wire, &STRICT);
    assert_eq!((results.verdict, &results.findings[..]), (Verdict::Pass, &[][..]), "{:?}", load.failures);
    assert_eq!(
        (load.completed, load.flows.len(), load.setup.count, load.reach.count, load.retransmissions),
        (80, 6, 80, 40, 0)
    );

    let (mut judge, mut checks) =
        (Judge::new(judge::Settings { bed: Some(settings.bed), ..Default::default() }), Checks::default());
    let [from, to] = [(0, Role::Client), (1, Role::Server)].map(|(id, role)| Node { id, role: Some(role) });
    for request in wire.sent.into_iter().filter(Message::is_request) {
        judge.observe(&Observed { at: Time::ZERO, from, to, message: request.into(), is_judged: true }, &mut checks);
    }
    assert!(checks.0.len() > 1000);
    assert_eq!(checks.0.iter().find(|check| check.outcome.is_broken()).map(|check| format!("{check:?}")), None);
}

#[test]
fn with_two_percent_of_datagrams_lost_every_call_is_accounted_for() {
    let (settings, mut wire) = bench(EVERY_FLOW, 400);
    wire.loss = 0.02;
    let (results, load) = finish(&settings, &mut wire, &STRICT);
    assert_eq!((results.verdict, load.completed), (Verdict::Pass, 400), "{:?}", load.failures);
    assert!(load.retransmissions > 10 && load.setup.p99_us >= 500_000 && load.setup.p50_us < 20_000);
}

#[test]
fn a_fault_in_one_answer_out_of_many_is_found() {
    let (settings, mut wire) = bench("private-call", 50);
    wire.spoil = |message| {
        let mut draft = Draft::of(&message);
        draft.parts.retain(|_| message.is_request() || !message.call_id().ends_with(".37"));
        Some(draft.build())
    };
    let (results, load) = finish(&settings, &mut wire, &Limits { failed: Share::Percent(50.0), ..STRICT });
    assert_eq!((results.verdict, load.failed), (Verdict::Fail, 1));
    assert_eq!(load.failures.keys().collect::<Vec<_>>(), ["requirement 24.281/10.2.2.3.1.1/on-200.2"]);
}

#[test]
fn a_member_who_is_never_reached_fails_the_call() {
    let (settings, mut wire) = bench("alert", 10);
    wire.spoil = |message| (message.request_uri_text() != "tel:+15552").then_some(message);
    let (results, load) = finish(&settings, &mut wire, &STRICT);
    assert_eq!((results.verdict, load.failed, load.timeouts, load.reach.count), (Verdict::Fail, 1, 1, 9));
}

#[test]
fn refusals_are_counted_by_warning_code() {
    let (mut settings, mut wire) = bench("private-call", 5);
    settings.bed = Testbed::standard();
    let (_, load) = finish(&settings, &mut wire, &STRICT);
    assert_eq!(load.failures.into_iter().collect::<Vec<_>>(), [("status 404 with warning 141 to INVITE".into(), 5)]);
}

#[test]
fn a_slow_generator_says_so_and_does_not_blame_the_iut() {
    let limits = Limits { setup_p99: Some(Duration::from_millis(2)), ..STRICT };
    for (tick, verdict) in [(15, Verdict::Fail), (100, Verdict::Inconclusive)] {
        let (settings, mut wire) = bench("private-call", 50);
        wire.tick = Duration::from_millis(tick);
        let (results, _) = finish(&settings, &mut wire, &limits);
        assert_eq!((results.verdict, results.notes[0].contains("mcvet fell behind")), (verdict, tick == 100));
    }
}

#[test]
fn the_cap_holds_calls_back_without_counting_the_wait_as_latency() {
    let (mut settings, mut wire) = bench("private-call", 20);
    (settings.max_open, settings.hold) = (2, Duration::from_secs(1));
    let (_, load) = finish(&settings, &mut wire, &STRICT);
    assert_eq!((load.completed, load.held_back, load.late), (20, 18, 0));
    assert!(load.duration_us >= 10_000_000 && load.setup.max_us < 20_000);
}

#[test]
fn a_long_call_refreshes_its_session() {
    let (mut settings, mut wire) = bench("private-call", 1);
    (settings.hold, wire.tick) = (Duration::from_secs(4000), Duration::from_millis(400));
    let (_, load) = finish(&settings, &mut wire, &STRICT);
    let refreshes =
        wire.sent.iter().filter(|m| m.is_request() && m.method() == Method::Invite && m.tag(H::To).is_some()).count();
    assert_eq!((load.completed, refreshes), (1, 4), "{:?}", load.failures);
}

#[test]
fn shards_split_the_users_and_merge_exactly() {
    let shard = |index| {
        let (mut settings, mut wire) = bench(EVERY_FLOW, 50);
        settings.schedule.shard = Shard { index, count: 2 };
        let results = finish(&settings, &mut wire, &STRICT).0;
        let callers: Vec<_> = wire.sent.iter().filter(|m| m.is_initial()).filter_map(|m| m.uri(H::From)).collect();
        (
            (
                format!("{index}.json"),
                serde_json::from_str::<Results>(&serde_json::to_string(&results).unwrap()).unwrap(),
            ),
            callers,
        )
    };
    let ((first, callers), (second, others)) = (shard(1), shard(2));
    assert!(callers.iter().all(|caller| !others.contains(caller)));
    assert!(merge(vec![first.clone()]).unwrap_err().contains("do not make one whole run"));
    assert!(merge(vec![first.clone(), first.clone()]).unwrap_err().contains("already in"));
    let whole = merge(vec![first, second]).unwrap().load.unwrap();
    assert_eq!(
        (whole.completed, whole.setup.count, whole.timeline.iter().map(|interval| interval.started).sum()),
        (50, 50, 50)
    );
}
