//! Picks calls out of a capture, and of each the messages to and from the node that the IUT replaces.

use std::collections::{HashMap, HashSet, VecDeque};
use std::net::SocketAddr;
use std::path::PathBuf;

use super::cue::Cue;
use crate::capture;
use crate::catalogue::{Catalogue, RequirementId, Role};
use crate::check::{self, End, Hosts, Reviewed, Reviewer, Service};
use crate::judge::{Key, Outcome, key};
use crate::mcvideo::McMessage;
use crate::stage::Direction;
use crate::text::printable;

/// The most that is replayed at once, and how far back the start of a chosen call is looked for.
const MAX_MESSAGES: usize = 10_000;

pub struct Choice {
    pub role: Role,
    /// The calls with these Call-IDs or frames on any leg. With neither, all of them.
    pub call_ids: Vec<String>,
    pub frames: Vec<u64>,
    /// The recorded node. By default, the first in each call that has the role.
    pub node: Option<Hosts>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Capture(#[from] capture::Error),
    #[error("{0}: {1}")]
    Choice(String, String),
}

pub struct Recording {
    pub file: String,
    pub role: Role,
    pub cues: Vec<Cue>,
    /// Where the replaced nodes were.
    pub addresses: Vec<SocketAddr>,
    pub is_mcvideo: bool,
    pub notes: Vec<String>,
}

struct Taken {
    cue: Cue,
    delivered: Option<McMessage>,
    ends: [End; 2],
    is_mcvideo: bool,
}

/// The messages of the chosen calls, and the latest of the others in case their calls are chosen later.
#[derive(Default)]
struct CallFilter {
    chosen: HashSet<Key>,
    kept: Vec<Taken>,
    others: VecDeque<Taken>,
    matched: HashSet<String>,
    has_overflowed: bool,
}

impl CallFilter {
    fn take(&mut self, reviewed: &Reviewed<'_>, choice: &Choice) {
        let (traced, call) = (reviewed.traced, reviewed.call);
        let (frame, message, is_mcvideo) =
            (traced.captured.frame, &traced.message, reviewed.service == Service::McVideo);
        let by_id = choice.call_ids.iter().find(|id| *id == message.call_id()).cloned();
        let named: Vec<String> =
            by_id.into_iter().chain(choice.frames.contains(&frame).then(|| frame.to_string())).collect();
        if (!named.is_empty() || is_mcvideo && choice.is_all()) && self.chosen.insert(call) && !choice.is_all() {
            let (earlier, others): (VecDeque<_>, _) = self.others.drain(..).partition(|taken| taken.cue.call == call);
            self.kept.extend(earlier);
            self.others = others;
        }
        self.matched.extend(named);
        if traced.is_repeat {
            return;
        }
        let is_finding = |id: &RequirementId, outcome: &Outcome| {
            Catalogue::built_in().requirement(id).is_some_and(|requirement| outcome.verdict(requirement).is_finding())
        };
        let broken = || {
            reviewed
                .checks
                .0
                .iter()
                .filter(|check| check.outcome.is_broken() && is_finding(&check.requirement(), &check.outcome))
        };
        let cue = Cue {
            frame,
            time: traced.captured.time,
            direction: Direction::ToIut,
            message: message.clone(),
            call,
            leg: 0,
            neighbour: None,
            faults: broken().map(|check| check.requirement()).collect(),
            is_wrong_outright: broken()
                .any(|check| matches!(&check.outcome, Outcome::Broken(fault) if fault.offset == Some(0))),
        };
        let taken = Taken { cue, delivered: traced.delivered.clone(), ends: reviewed.ends, is_mcvideo };
        if !self.chosen.contains(&call) {
            self.others.push_back(taken);
            self.has_overflowed |= self.others.len() > MAX_MESSAGES && self.others.pop_front().is_some();
        } else if self.kept.len() <= MAX_MESSAGES {
            self.kept.push(taken);
        }
    }
}

impl Choice {
    fn is_all(&self) -> bool {
        self.call_ids.is_empty() && self.frames.is_empty()
    }

    /// The end that the IUT replaces in a call with these messages.
    fn replaced(&self, call: &[&Taken]) -> Option<End> {
        let openings = || call.iter().filter(|taken| taken.cue.opens());
        let ends = || {
            openings()
                .flat_map(|taken| taken.ends)
                .filter(|end| self.node.is_none_or(|node| node.contains(end.address)))
        };
        let has_role = |end: &End| {
            end.node.role == Some(self.role) || self.role == Role::Server && end.node.role == Some(Role::Participating)
        };
        ends().find(has_role).or_else(|| match self.node {
            Some(_) => ends().next(),
            None if ends().all(|end| end.node.role.is_none()) => ends().nth(1),
            None => None,
        })
    }

    /// Whether the IUT stands for this end of a message, given the other.
    fn stands_for(&self, replaced: End, [end, other]: [End; 2]) -> bool {
        match (self.role, replaced.node.role) {
            (Role::Server, Some(_)) => other.node.role == Some(Role::Client),
            // A proxy's own response has the node of the function, but no role.
            _ => end.node == replaced.node,
        }
    }
}

impl Recording {
    pub fn read(files: &[PathBuf], settings: check::Settings, choice: &Choice) -> Result<Recording, Error> {
        let file =
            printable(&files.iter().map(|file| file.to_string_lossy()).collect::<Vec<_>>().join(", ")).into_owned();
        let refuse = |cause: String| Err(Error::Choice(file.clone(), cause));
        let (mut reviewer, mut call_filter) = (Reviewer::new(settings), CallFilter::default());
        let summary = capture::read(files, &mut |captured| {
            if captured.kind == capture::Kind::Sip {
                reviewer.push(captured, &mut |reviewed| call_filter.take(reviewed, choice));
            }
        })?;
        reviewer.finish(&mut |reviewed| call_filter.take(reviewed, choice));

        if let Some(id) = choice.call_ids.iter().find(|id| !call_filter.matched.contains(*id)) {
            return refuse(format!("no message has the Call-ID `{id}`"));
        } else if let Some(frame) = choice.frames.iter().find(|frame| !call_filter.matched.contains(&frame.to_string()))
        {
            return refuse(format!("no SIP message ends in frame {frame}"));
        }
        let is_ordinary = call_filter.kept.is_empty();
        let taken: Vec<Taken> = if is_ordinary { call_filter.others.into() } else { call_filter.kept };
        if taken.len() > MAX_MESSAGES || is_ordinary && call_filter.has_overflowed {
            return refuse(format!(
                "these calls are past the limit of {MAX_MESSAGES} messages; choose some with --call or --frame"
            ));
        }
        let notes = summary.unread.iter().map(ToString::to_string).collect();
        let mut recording = Recording {
            file: file.clone(),
            role: choice.role,
            cues: Vec::new(),
            addresses: Vec::new(),
            is_mcvideo: false,
            notes,
        };
        recording.cut(taken, choice);
        super::pruning::prune(&mut recording.cues);
        if recording.cues.is_empty() {
            let node =
                if choice.node.is_some() { "that node".into() } else { format!("a node in the {} role", choice.role) };
            return refuse(format!(
                "no chosen call starts with {node} taking part; `mcvet check` shows the roles, and --node sets them"
            ));
        }
        Ok(recording)
    }

    /// Keeps the messages that cross the edge of the replaced node.
    fn cut(&mut self, taken: Vec<Taken>, choice: &Choice) {
        let mut calls: HashMap<Key, Vec<&Taken>> = HashMap::new();
        taken.iter().for_each(|one| calls.entry(one.cue.call).or_default().push(one));
        let replaced: HashMap<Key, End> =
            calls.iter().filter_map(|(call, all)| Some((*call, choice.replaced(all)?))).collect();
        if calls.len() > replaced.len() {
            let left = calls.len() - replaced.len();
            self.notes.push(format!(
                "{left} of the calls were left out, as their start or the replaced node is not in the capture"
            ));
        }
        for Taken { cue, delivered, ends: [from, to], is_mcvideo } in taken {
            let Some(&node) = replaced.get(&cue.call) else { continue };
            let (direction, own, other) = match [[from, to], [to, from]].map(|ends| choice.stands_for(node, ends)) {
                [true, false] => (Direction::FromIut, from, to),
                [false, true] => (Direction::ToIut, to, from),
                _ => continue,
            };
            if !self.addresses.contains(&own.address) {
                self.addresses.push(own.address);
            }
            self.is_mcvideo |= is_mcvideo;
            let leg = key((cue.message.call_id(), other.node.id));
            let message = delivered.filter(|_| direction == Direction::ToIut).unwrap_or(cue.message);
            self.cues.push(Cue { direction, message, leg, neighbour: other.node.role, ..cue });
        }
    }

    /// Whether the capture shows any leg that the replaced node began. If not, those links were not captured.
    pub fn shows_onward_legs(&self) -> bool {
        self.cues.iter().any(|cue| cue.direction == Direction::FromIut && cue.opens())
    }
}
