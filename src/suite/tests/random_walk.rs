//! Simulated clients act at random against the simulated server, over a network that loses datagrams.
//! `MCVET_SEEDS=0..5000` tries other seeds, and a single one such as `7..8` prints its traffic.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use strum::IntoEnumIterator;

use crate::catalogue::Role;
use crate::judge::{Checks, Judge, Kind, Node, Observed, Outcome, Settings, expect};
use crate::mcvideo::Priority;
use crate::net::Memory;
use crate::roles::{Host, Routes};
use crate::sip::endpoint::Config;
use crate::sip::{Draft, H, Hop, Message, Method, Peer, Status, Time, Timers, Transport, Uri};
use crate::suite::in_parallel;
use crate::testbed::Testbed;
use crate::user_interface::{Action, Callee, Machine, Options, StateQuery};

/// With every right; with none; with no alerts or cancelling; with one kind of cancelling each.
const USERS: [&str; 7] = ["alice", "bob", "carol", "erin", "frank", "grace", "heidi"];
/// The server refuses priority calls on `quiet`, which its clients do not know.
const TARGETS: [&str; 7] = ["fire-1", "fire-1", "fire-2", "fire-2", "quiet", "alice", "bob"];
const ACTIONS: usize = 40;
/// A dialog whose other end is gone lasts until its session timer runs out.
const UNTIL_QUIET: Duration = Duration::from_secs(2100);

const CLIENTS: usize = 0;
const SERVER: usize = 1;
const ROLES: [Role; 2] = [Role::Client, Role::Server];

/// From a block kept for documentation. No packet leaves the process.
fn peer(side: usize) -> Peer {
    Peer { transport: Transport::Udp, address: SocketAddr::new(Memory::IUT.ip(), 5060 + side as u16) }
}

struct Walk {
    bed: Arc<Testbed>,
    rng: fastrand::Rng,
    now: Time,
    hosts: [Host; 2],
    /// One at each host, which sees what that host sends and receives and judges what it sends.
    judges: [Judge; 2],
    /// By the time of arrival and the order of sending, with the side that each is for.
    in_flight: BTreeMap<(Time, usize), (usize, Message)>,
    loss: f64,
    /// Until then, everything to that side is lost.
    outages: [Time; 2],
    /// The transactions that a function in between refuses, or lets through.
    refused: BTreeMap<String, Option<Status>>,
    log: Vec<String>,
    faults: Vec<String>,
    /// What happened at least once, to show that the walk gets anywhere.
    reached: Vec<String>,
}

impl Walk {
    fn new(seed: u64) -> Walk {
        let (bed, mut rng) = (Testbed::standard(), fastrand::Rng::with_seed(seed));
        let hosts = [CLIENTS, SERVER].map(|side| {
            let address = peer(side).address;
            let config = Config { address, timers: Timers::default(), seed: rng.u64(..), is_tester: false };
            let core = Some(Hop { transport: Some(Transport::Udp), address: peer(1 - side).address });
            Host::new(ROLES[side], bed.clone(), config, Routes { core, ..Routes::default() })
        });
        let settings = Settings::live(&bed);
        Walk {
            loss: [0.0, 0.1, 0.3][rng.usize(..3)],
            judges: [Judge::new(settings.clone()), Judge::new(settings)],
            bed,
            rng,
            now: Time::ZERO,
            hosts,
            in_flight: BTreeMap::new(),
            outages: [Time::ZERO; 2],
            refused: BTreeMap::new(),
            log: Vec::new(),
            faults: Vec::new(),
            reached: Vec::new(),
        }
    }

    fn pick(&mut self, names: &[&str]) -> Uri {
        self.bed.id_of(names[self.rng.usize(..names.len())]).unwrap().clone()
    }

    fn act(&mut self, user: &str, target: Uri) {
        let priority = [Priority::Emergency, Priority::ImminentPeril][self.rng.usize(..2)];
        let (alert, own) = (self.rng.bool(), self.pick(&[user]));
        let alert_of = if self.rng.bool() { own.clone() } else { self.pick(&USERS) };
        let action = match self.rng.u8(..16) {
            kind @ 0..5 if target != own => {
                let is_group = self.bed.group(&target).is_some();
                let callee = if is_group { Callee::Group { to: target } } else { Callee::User { to: target } };
                let priority = if kind < 2 { Priority::Normal } else { priority };
                Action::Call { callee, options: Options { priority, alert, ..Options::default() } }
            }
            5..7 => Action::Upgrade { target, priority, alert, transmit: false },
            7..10 => Action::CancelEmergency { target, alert_of: alert.then_some(alert_of) },
            10 => Action::CancelImminentPeril { group: target },
            11 => Action::Alert { group: target },
            12 => Action::CancelAlert { group: target, alert_of },
            13 => Action::ClearEmergencyState,
            _ => Action::HangUp { target: alert.then_some(target) },
        };
        self.log.push(format!("{:?} {user}: {action:?}", self.now));
        assert!(self.hosts[CLIENTS].act(user, action));
    }

    fn observe(&mut self, at: usize, from: usize, message: &Message) {
        let [from_node, to] = [from, 1 - from].map(|side| Node { id: side as u64, role: Some(ROLES[side]) });
        let mut checks = Checks::default();
        let observed =
            Observed { at: self.now, from: from_node, to, message: message.clone().into(), is_judged: at == from };
        if self.judges[at].observe(&observed, &mut checks) != Kind::Retransmission && at == CLIENTS {
            let (message, way) = (&observed.message, ["sends", "gets"][from]);
            let ids = [H::From, H::To, H::CallId, H::CSeq].map(|name| message.header(name).unwrap_or_default());
            let (what, indicators) = (expect::describe(message), message.info().indicators());
            self.log.push(format!("{:?} {way} {what} {ids:?} {indicators:?}", self.now));
            self.reached.push(what);
        }
        for check in checks.0 {
            if let Outcome::Broken(mismatch) = &check.outcome {
                self.faults.push(format!("{:?} {} {}: {mismatch:?}", self.now, message.label(), check.requirement()));
            }
        }
    }

    /// Puts what the hosts have sent on the network.
    fn collect(&mut self) {
        for side in [CLIENTS, SERVER] {
            while let Some(transmit) = self.hosts[side].poll_transmit() {
                self.observe(side, side, &transmit.message);
                match self.refusal(&transmit.message).filter(|_| side == CLIENTS) {
                    Some(refusal) => self.launch(side, refusal),
                    None => self.launch(1 - side, transmit.message),
                }
            }
        }
    }

    /// A proxy that is overloaded turns away some of the requests that start something.
    fn refusal(&mut self, request: &Message) -> Option<Message> {
        if !request.is_request() || !matches!(request.method(), Method::Invite | Method::Message) {
            return None;
        }
        let drawn = [403, 486, 500, 603].get(self.rng.usize(..40)).map(|status| Status(*status));
        let status = (*self.refused.entry(request.via()?.branch().into()).or_insert(drawn))?;
        let to = request.header(H::To)?;
        let to = if request.is_initial() { format!("{to};tag=proxy") } else { to.into() };
        Some(
            Draft::response(status)
                .with_copied(request, &[H::Via, H::From, H::CallId, H::CSeq])
                .with(H::To, to)
                .build(),
        )
    }

    fn launch(&mut self, to: usize, message: Message) {
        if self.rng.f64() >= self.loss && self.now >= self.outages[to] {
            let arrival = self.now + Duration::from_millis(self.rng.u64(5..60));
            self.in_flight.insert((arrival, self.rng.usize(..)), (to, message));
        }
    }

    fn pass(&mut self, duration: Duration) {
        let end = self.now + duration;
        while self.now < end {
            self.collect();
            let arrival = self.in_flight.keys().next().map(|(arrival, _)| *arrival);
            let due = self.hosts.iter().filter_map(Host::deadline).chain(arrival);
            self.now = due.min().map_or(end, |due| due.clamp(self.now, end));
            self.hosts.iter_mut().for_each(|host| host.advance(self.now));
            self.collect();
            if let Some(first) = self.in_flight.first_entry().filter(|first| first.key().0 <= self.now) {
                let (to, message) = first.remove();
                self.observe(to, 1 - to, &message);
                self.hosts[to].receive(peer(1 - to), message);
            }
        }
        self.collect();
    }

    /// Each state that awaits the network, as "user's machine for target is state".
    fn pending(&mut self) -> Vec<String> {
        let mut found = Vec::new();
        for (user, machine) in USERS.into_iter().flat_map(|user| Machine::iter().map(move |machine| (user, machine))) {
            let targets = TARGETS.iter().chain(&USERS).take(if machine.has_target() { usize::MAX } else { 1 });
            for target in targets {
                let query = StateQuery { machine, target: self.bed.id_of(target).cloned() };
                let state = self.hosts[CLIENTS].state(user, &query).unwrap();
                if state.ends_with("pending") || state == "requested" {
                    found.push(format!("{user}'s {machine} for {target} is {state}"));
                }
            }
        }
        found
    }

    fn run(mut self) -> Walk {
        // Few users and targets make their actions meet.
        let users = self.rng.choose_multiple(USERS, 3);
        let targets = self.rng.choose_multiple(TARGETS, 2);
        for _ in 0..ACTIONS {
            let (user, target) = (users[self.rng.usize(..users.len())], self.pick(&targets));
            self.act(user, target);
            if self.loss > 0.0 && self.rng.u8(..40) == 0 {
                self.outages[self.rng.usize(..2)] = self.now + Duration::from_secs(self.rng.u64(1..45));
            }
            let longest = [20, 300, 3000, 12_000][self.rng.usize(..4)];
            let pause = Duration::from_millis(self.rng.u64(..longest));
            self.pass(pause);
        }
        let pending = self.pending();
        self.reached.extend(pending);
        self.pass(Duration::from_secs(45));
        self.loss = 0.0;
        self.pass(UNTIL_QUIET);
        let pending = self.pending();
        self.faults.extend(pending);
        self
    }
}

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("MCVET_SEEDS") else { return 0..30 };
    let (start, end) = range.split_once("..").expect("MCVET_SEEDS is a range, such as 0..5000");
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn once_the_network_is_quiet_no_state_is_pending_and_the_judge_has_found_nothing() {
    let seeds: Vec<u64> = seeds().collect();
    let walks = in_parallel(&seeds, |&seed| {
        let mut walk = Walk::new(seed).run();
        if seeds.len() == 1 {
            println!("{}", walk.log.join("\n"));
        }
        walk.reached.sort();
        walk.reached.dedup();
        (walk.faults.iter().map(|fault| format!("seed {seed}: {fault}\n")).collect::<String>(), walk.reached)
    });
    let (faults, reached): (String, Vec<Vec<String>>) = walks.into_iter().unzip();
    assert!(faults.is_empty(), "{faults}");
    for wanted in ["INFO", "MESSAGE", "CANCEL", "403", "491", "603", "warning 149", "is confirm-pending"] {
        assert!(reached.iter().flatten().any(|what| what.contains(wanted)), "no walk came to {wanted}");
    }
}
