//! Puts TCP segments in order, drops retransmissions and decides when a missing segment will never come.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::ops::Range;

use super::output::{Output, Seen};
use super::stream::{self, Stream};
use super::table::{State, Table};
use super::{Cause, limits};

/// A sequence number further than this from the expected one belongs to a new connection on the same ports.
const WINDOW: u64 = 16 << 20;
/// Without a handshake, how many segments wait for one that begins a message.
const OPENING: usize = 8;
/// How many skipped ranges are remembered in case they come after all.
const HOLES: usize = 16;

pub struct Segment<'a> {
    pub sequence: u32,
    pub acknowledged: Option<u32>,
    pub opens: bool,
    pub closes: bool,
    pub data: &'a [u8],
    /// Octets after `data` that were not captured.
    pub missing: usize,
}

#[derive(Default)]
pub struct Tcp(Table<(SocketAddr, SocketAddr), Direction, { limits::TCP_BUFFERS }>);

impl Tcp {
    pub fn segment(&mut self, segment: &Segment, at: &Seen, out: &mut Output) {
        // First, so that a request held behind a gap comes out before its response.
        let reverse = (at.destination, at.source);
        if let Some(number) = segment.acknowledged.filter(|_| self.0.contains(&reverse)) {
            self.0.update(reverse, at, out, |direction, out| direction.acknowledge(number, at, out));
        }
        if segment.opens || segment.closes || !segment.data.is_empty() || segment.missing > 0 {
            self.0.update((at.source, at.destination), at, out, |direction, out| direction.segment(segment, at, out));
        }
    }

    pub fn finish(&mut self, out: &mut Output) {
        self.0.finish(out);
    }
}

/// Positions are sequence numbers that do not wrap.
#[derive(Default)]
struct Direction {
    /// The next position to read, or until `is_started` the first that was seen.
    next: Option<i64>,
    is_started: bool,
    /// The sequence number of the SYN.
    initial: Option<u32>,
    /// The position of the FIN or reset.
    closed: Option<i64>,
    /// The furthest position that the peer has acknowledged.
    reached: Option<(i64, Seen)>,
    held: BTreeMap<i64, Held>,
    held_weight: usize,
    holes: Vec<Range<i64>>,
    stream: Stream,
}

struct Held {
    data: Vec<u8>,
    missing: usize,
    at: Seen,
}

impl Held {
    fn weight(&self) -> usize {
        self.data.len() + 2 * size_of::<Held>()
    }
}

impl Direction {
    fn position(&self, sequence: u32) -> Option<i64> {
        let next = self.next?;
        let ahead = i64::from(sequence.wrapping_sub(next as u32) as i32);
        (ahead.unsigned_abs() <= WINDOW).then_some(next + ahead)
    }

    fn acknowledge(&mut self, number: u32, at: &Seen, out: &mut Output) {
        if let Some(position) = self.position(number) {
            self.reach(position, at);
            self.skip_lost(at, out);
        }
    }

    fn reach(&mut self, position: i64, at: &Seen) {
        if self.reached.is_none_or(|(reached, _)| position > reached) {
            self.reached = Some((position, *at));
        }
    }

    fn segment(&mut self, segment: &Segment, at: &Seen, out: &mut Output) {
        let Segment { data, missing, .. } = *segment;
        let sequence = segment.sequence.wrapping_add(segment.opens.into());
        if segment.opens && (self.initial != Some(segment.sequence) || self.closed.is_some()) {
            self.finish(None, out);
            (self.next, self.initial) = (Some(sequence.into()), Some(segment.sequence));
            (self.is_started, self.stream) = (true, Stream::from_start());
        }
        // A keep-alive probe repeats the last position with a zero, which must not start a stream.
        let has_data = (!data.is_empty() || missing > 0) && (self.is_started || data != [0]);
        let is_after_close = |start: i64| self.closed.is_some_and(|closed| start > closed + 1);
        let start = match self.position(sequence) {
            Some(start) if !(has_data && is_after_close(start)) => start,
            _ if !has_data => return,
            _ => {
                self.finish(None, out);
                *self.next.insert(sequence.into())
            }
        };
        if segment.closes {
            self.closed = Some(start + (data.len() + missing) as i64);
        }
        if !has_data {
            return;
        }
        if self.is_started && Some(start) <= self.next {
            self.read(start, data, missing, at, out);
            self.release(*at, out);
        } else {
            self.hold(start, Held { data: data.to_vec(), missing, at: *at });
            if !self.is_started && (stream::is_entry(data) || self.held.len() > OPENING) {
                self.skip(Cause::TcpGap, out);
            }
        }
        self.skip_lost(at, out);
    }

    fn hold(&mut self, start: i64, held: Held) {
        if self.held.get(&start).is_none_or(|other| other.data.len() < held.data.len()) {
            self.held_weight += held.weight();
            self.held_weight -= self.held.insert(start, held).map_or(0, |other| other.weight());
        }
    }

    /// Reads a segment that begins at or before the next position.
    fn read(&mut self, start: i64, data: &[u8], missing: usize, at: &Seen, out: &mut Output) {
        let (next, end) = (self.next.unwrap_or(start), start + (data.len() + missing) as i64);
        let (old, new) = data.split_at(data.len().min((next - start) as usize));
        if !old.is_empty() {
            self.read_late(start, old, at, out);
        }
        if end > next {
            self.next = Some(end);
            self.stream.feed(new, at, out);
            if missing > 0 {
                self.stream.interrupt(Cause::SnapLength, at, out);
            }
        }
    }

    /// What was given up on, or precedes the first segment seen, is no retransmission. It is read on its own.
    fn read_late(&mut self, start: i64, data: &[u8], at: &Seen, out: &mut Output) {
        let Some(index) = self.holes.iter().position(|hole| hole.contains(&start)) else { return };
        let hole = self.holes.remove(index);
        let end = hole.end.min(start + data.len() as i64);
        self.remember(hole.start..start);
        self.remember(end..hole.end);
        if stream::is_entry(data) {
            let mut stream = Stream::default();
            stream.feed(&data[..(end - start) as usize], at, out);
            stream.finish(Cause::TcpGap, out);
        }
    }

    fn remember(&mut self, hole: Range<i64>) {
        if !hole.is_empty() {
            self.holes.truncate(HOLES - 1);
            self.holes.insert(0, hole);
        }
    }

    /// Reads the held segments that are now in order. A message completes in the latest frame that it waited for.
    fn release(&mut self, mut at: Seen, out: &mut Output) {
        while let Some(entry) = self.held.first_entry().filter(|entry| Some(*entry.key()) <= self.next) {
            let (start, held) = entry.remove_entry();
            self.held_weight -= held.weight();
            if held.at.serial > at.serial {
                at = held.at;
            }
            self.read(start, &held.data, held.missing, &at, out);
        }
        if self.held.is_empty() {
            // An emptied map keeps a node, which is several times the size of all the other state.
            self.held = BTreeMap::new();
        }
    }

    /// Stops waiting for octets that the peer already has, or that are overdue.
    fn skip_lost(&mut self, now: &Seen, out: &mut Output) {
        while let Some((&start, first)) = self.held.first_key_value() {
            let is_acknowledged = self.reached.is_some_and(|(reached, _)| reached >= start);
            if is_acknowledged || now.time.saturating_sub(first.at.time) > limits::PATIENCE {
                self.skip(Cause::TcpGap, out);
            } else if self.held_weight > limits::TCP_REORDERING {
                self.skip(Cause::Reordering, out);
            } else {
                break;
            }
        }
    }

    /// Goes on from the first held segment.
    fn skip(&mut self, cause: Cause, out: &mut Output) {
        let Some((&start, &Held { at, .. })) = self.held.first_key_value() else { return };
        match self.next.replace(start) {
            Some(next) if self.is_started => {
                self.remember(next..start);
                self.stream.interrupt(cause, &at, out);
            }
            _ => self.remember(i64::MIN..start),
        }
        self.is_started = true;
        self.release(at, out);
    }
}

impl State for Direction {
    fn weight(&self) -> usize {
        self.held_weight + self.stream.weight() + self.holes.capacity() * size_of::<Range<i64>>()
    }

    fn finish(&mut self, cause: Option<Cause>, out: &mut Output) {
        while !self.held.is_empty() {
            self.skip(cause.unwrap_or(Cause::TcpGap), out);
        }
        // An acknowledgement counts the FIN as one position.
        match (self.reached, self.next) {
            (Some((reached, at)), Some(next)) if reached > next + 1 => self.stream.interrupt(Cause::TcpGap, &at, out),
            _ => self.stream.finish(cause.unwrap_or(Cause::Unfinished), out),
        }
        *self = Direction::default();
    }
}
