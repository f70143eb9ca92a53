//! Keeps the messages of the calls that show a fault, with all their legs, in bounded memory.

use std::collections::VecDeque;
use std::net::SocketAddr;

use rustc_hash::FxHashMap;

use super::legs::End;
use super::nodes::role_in;
use crate::capture::{Captured, Kind};
use crate::catalogue::results::{Finding, Frame, Scenario};
use crate::judge::Key;
use crate::mcvideo::monp::Datagram;
use crate::sip::{Message, Time};

/// How far back the start of a faulty call is looked for.
const RECENT_MESSAGES: usize = 8192;
const RECENT_BYTES: usize = 8 << 20;
/// Past these, only the offending messages are kept.
const MESSAGES_OF_A_CALL: usize = 200;
const KEPT_BYTES: usize = 16 << 20;

const UNKNOWN: &str = "unknown";

/// A message on one link.
#[derive(Clone)]
pub struct LinkMessage {
    pub captured: Captured,
    pub call: Key,
    /// Its first sender and its last receiver.
    pub ends: [End; 2],
    /// Where the nodes of this link listen, and whether each is a proxy instead of that end.
    pub link: [SocketAddr; 2],
    pub proxies: [bool; 2],
}

impl LinkMessage {
    /// The name of the link's sender (0) or receiver (1).
    pub fn name(&self, side: usize) -> String {
        let role = self.ends[side].node.role.map(|role| role.to_string());
        self.name_of(side, self.link[side], if self.proxies[side] { Some("proxy".into()) } else { role })
    }

    /// The name of the node that made the message, if anything is known of it.
    pub fn author(&self) -> Option<String> {
        let End { node, address } = self.ends[0];
        let name = match node.role.filter(|_| self.proxies[0]) {
            Some(role) => format!("{} by way of {}", self.name_of(0, address, Some(role.to_string())), self.link[0]),
            None => self.name(0),
        };
        (name != UNKNOWN).then_some(name)
    }

    fn name_of(&self, side: usize, address: SocketAddr, role: Option<String>) -> String {
        let noted = self.captured.annotation.as_ref().map(|names| [&names.from, &names.to][side]);
        if let Some(name) = noted.filter(|name| role_in(name).is_some()) {
            return name.clone();
        }
        match (address.ip().is_unspecified() || self.captured.line.is_some(), role) {
            (true, role) => role.unwrap_or_else(|| UNKNOWN.into()),
            (false, Some(role)) => format!("{address} ({role})"),
            (false, None) => address.to_string(),
        }
    }

    fn frame(&self, start: Time) -> Frame {
        let Captured { frame, time, source, destination, carrier, ref bytes, ref annotation, ttl, kind, .. } =
            self.captured;
        Frame {
            frame,
            time_us: time.saturating_sub(start).as_micros() as u64,
            from: self.name(0),
            to: self.name(1),
            source,
            destination,
            transport: carrier,
            label: match kind {
                Kind::Sip => Message::read(bytes.clone()).label().into(),
                Kind::Monp => Datagram { source, destination, ttl, payload: bytes.clone() }.label().into(),
            },
            bytes: bytes.clone(),
            ttl: (kind == Kind::Monp).then_some(ttl),
            phase: None,
            provocation: annotation.as_ref().is_some_and(|annotation| annotation.provocation),
        }
    }
}

#[derive(Default)]
pub struct Evidence {
    recent: VecDeque<LinkMessage>,
    recent_bytes: usize,
    kept_bytes: usize,
    scenarios: Vec<Scenario>,
    /// Each scenario's place, and when its call began. A frame number is unique only within a file.
    calls: FxHashMap<(Key, usize), (usize, Time)>,
}

impl Evidence {
    /// Keeps the offending message with its call, and gives the ID of the scenario that holds them.
    pub fn show(&mut self, link_message: &LinkMessage, finding: &Finding) -> String {
        let (captured, call) = (&link_message.captured, (link_message.call, link_message.captured.file));
        if !self.calls.contains_key(&call) {
            let earlier: Vec<&LinkMessage> =
                self.recent.iter().filter(|one| (one.call, one.captured.file) == call).collect();
            let room = if self.kept_bytes < KEPT_BYTES { MESSAGES_OF_A_CALL / 2 } else { 0 };
            let earlier = &earlier[earlier.len().saturating_sub(room)..];
            let (first, clause) =
                (earlier.first().map_or(captured, |first| &first.captured), finding.requirement.clause());
            self.kept_bytes += earlier.iter().map(|one| one.captured.bytes.len()).sum::<usize>();
            self.calls.insert(call, (self.scenarios.len(), first.time));
            self.scenarios.push(Scenario {
                id: format!("file-{}/frame-{}", first.file + 1, first.frame),
                spec: clause.spec,
                clause: clause.number,
                name: format!("The call from frame {}", first.frame),
                messages: earlier.iter().map(|one| one.frame(first.time)).collect(),
                ..Scenario::default()
            });
        }
        let (place, start) = self.calls[&call];
        let scenario = &mut self.scenarios[place];
        if scenario.messages.last().is_none_or(|last| last.frame != captured.frame || last.bytes != captured.bytes) {
            scenario.messages.push(link_message.frame(start));
        }
        scenario.verdict = scenario.verdict.max(finding.verdict);
        scenario.id.clone()
    }

    /// Takes every message, after any `show` of it.
    pub fn pass(&mut self, link_message: LinkMessage) {
        let (captured, size) = (&link_message.captured, link_message.captured.bytes.len());
        if let Some(&(place, start)) = self.calls.get(&(link_message.call, captured.file)) {
            let messages = &mut self.scenarios[place].messages;
            let is_shown =
                messages.last().is_some_and(|last| last.frame == captured.frame && last.bytes == captured.bytes);
            if !is_shown && messages.len() < MESSAGES_OF_A_CALL && self.kept_bytes < KEPT_BYTES {
                messages.push(link_message.frame(start));
                self.kept_bytes += size;
            }
            return;
        }
        self.recent_bytes += size;
        self.recent.push_back(link_message);
        while self.recent.len() > RECENT_MESSAGES || self.recent_bytes > RECENT_BYTES {
            self.recent_bytes -= self.recent.pop_front().map_or(0, |oldest| oldest.captured.bytes.len());
        }
    }

    pub fn into_scenarios(mut self) -> Vec<Scenario> {
        for scenario in &mut self.scenarios {
            scenario.duration_us = scenario.messages.last().map_or(0, |last| last.time_us);
        }
        self.scenarios
    }
}
