//! Traffic from a chain of simulated nodes, spoiled as networks and capture tools spoil it.

mod damage;
mod releases;
mod roles;
mod samples;

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::{Duration, UNIX_EPOCH};

use super::*;
use crate::catalogue::Role;
use crate::catalogue::results::{Carrier, Frame};
use crate::mcvideo::Priority;
use crate::roles::{Host, Routes};
use crate::sip::endpoint::Config;
use crate::sip::{Draft, H, Hop, Message, Method, Peer, Timers, Transport, Uri};
use crate::user_interface::{Action, Callee, Commencement, Options};

/// The callers, their participating function, the controlling function, and the same again for those called.
const CHAIN: [Role; 5] = [Role::Client, Role::Participating, Role::Controlling, Role::Participating, Role::Client];
const NAMES: [&str; 5] = ["callers", "originating", "hub", "terminating", "callees"];
const TIMER_DROPPED: &str = "24.281/6.3.2.1.3/3";

fn address(node: usize) -> SocketAddr {
    SocketAddr::from(([192, 0, 2, 10 * (node as u8 + 1)], 5060))
}

fn id(name: &str) -> Uri {
    Testbed::standard().id_of(name).unwrap().clone()
}

struct Lab {
    hosts: Vec<Host>,
    frames: Vec<Frame>,
}

impl Lab {
    fn new() -> Lab {
        Lab::with(Testbed::standard())
    }

    fn with(bed: Arc<Testbed>) -> Lab {
        let hop = |node| Some(Hop { transport: Some(Transport::Udp), address: address(node) });
        let host = |(node, role)| {
            let routes = match node {
                0 => Routes { core: hop(1), ..Routes::default() },
                1 => Routes { clients: hop(0), core: hop(2), ..Routes::default() },
                3 => Routes { clients: hop(4), core: hop(2), ..Routes::default() },
                _ => Routes { core: hop(3), ..Routes::default() },
            };
            let config =
                Config { address: address(node), timers: Timers::default(), seed: node as u64, is_tester: false };
            Host::new(role, bed.clone(), config, routes)
        };
        Lab { hosts: CHAIN.into_iter().enumerate().map(host).collect(), frames: Vec::new() }
    }

    fn act(&mut self, user: &str, action: Action) -> &mut Lab {
        assert!(self.hosts[0].act(user, action));
        self
    }

    fn call(&mut self, user: &str, to: &str, priority: Priority) -> &mut Lab {
        let options = Options { priority, commencement: Some(Commencement::Automatic), ..Options::default() };
        self.act(user, Action::Call { callee: Callee::User { to: id(to) }, options })
    }

    fn hang_up(&mut self, user: &str) -> &mut Lab {
        self.act(user, Action::HangUp { target: None })
    }

    /// Delivers messages, one to a millisecond, until none is left. All that was started since the last time overlaps.
    fn settle(&mut self) -> &mut Lab {
        let mut queue = VecDeque::new();
        loop {
            for (node, host) in self.hosts.iter_mut().enumerate() {
                queue.extend(std::iter::from_fn(|| host.poll_transmit()).map(|transmit| (node, transmit)));
            }
            let Some((from, transmit)) = queue.pop_front() else { return self };
            let to = (0..CHAIN.len()).find(|&node| address(node) == transmit.peer.address).unwrap();
            self.frames.push(Frame {
                frame: self.frames.len() as u64 + 1,
                time_us: self.frames.len() as u64 * 1000,
                from: NAMES[from].into(),
                to: NAMES[to].into(),
                source: address(from),
                destination: address(to),
                transport: Carrier::Udp,
                label: transmit.message.label().into(),
                bytes: transmit.message.bytes().clone(),
                ttl: None,
                phase: None,
                provocation: false,
            });
            self.hosts[to].receive(Peer { transport: Transport::Udp, address: address(from) }, transmit.message);
        }
    }

    fn frames(&mut self) -> Vec<Frame> {
        self.settle().frames.clone()
    }
}

fn private_call() -> Vec<Frame> {
    Lab::new().call("alice", "bob", Priority::Normal).settle().hang_up("alice").frames()
}

fn read(frame: &Frame) -> Message {
    Message::read(frame.bytes.clone())
}

fn edit(frame: &mut Frame, change: impl FnOnce(&mut Draft)) {
    let mut draft = Draft::of(&read(frame));
    change(&mut draft);
    frame.bytes = draft.build().bytes().clone();
}

/// The INVITEs that a node sends to start a leg.
fn invites_from(frames: &mut [Frame], node: usize) -> impl Iterator<Item = &mut Frame> {
    frames
        .iter_mut()
        .filter(move |frame| frame.source == address(node) && frame.label == "INVITE" && read(frame).is_initial())
}

fn drop_timer(mut frames: Vec<Frame>) -> Vec<Frame> {
    invites_from(&mut frames, 1).for_each(|invite| edit(invite, |draft| draft.remove(H::Supported)));
    frames
}

fn pcapng(frames: &[Frame]) -> Vec<u8> {
    let mut file = Vec::new();
    capture::write_pcapng(frames, UNIX_EPOCH + Duration::from_secs(1_767_225_600), &mut file).unwrap();
    file
}

fn check_files(contents: &[&[u8]], settings: Settings) -> Results {
    let directory = tempfile::tempdir().unwrap();
    let paths: Vec<PathBuf> = (0..contents.len()).map(|file| directory.path().join(file.to_string())).collect();
    paths.iter().zip(contents).for_each(|(path, content)| std::fs::write(path, content).unwrap());
    check(&paths, settings).unwrap()
}

fn judged(frames: &[Frame]) -> Results {
    check_files(&[&pcapng(frames)], Settings::default())
}

/// With the chain's roles given.
fn named() -> Settings {
    let rule = |(node, role)| format!("{}={role}", address(node).ip()).parse().unwrap();
    Settings { nodes: CHAIN.into_iter().enumerate().map(rule).collect(), ..Settings::default() }
}

/// Each finding's requirement, first frame and count.
fn faults(results: &Results) -> Vec<(&str, u64, u64)> {
    results
        .findings
        .iter()
        .map(|finding| (finding.requirement.as_str(), finding.frame.unwrap(), finding.count))
        .collect()
}
