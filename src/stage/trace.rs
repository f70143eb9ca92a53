//! Every message of a scenario, in order. A step learns of the IUT from this alone.

use std::net::SocketAddr;
use std::ops::{Deref, DerefMut};

use super::Party;
use crate::catalogue::Role;
use crate::catalogue::results::{Carrier, Frame};
use crate::judge::{Checks, Node, Observed};
use crate::mcvideo::{Signal, WarningCode};
use crate::sip::endpoint::{IncomingId, RequestId};
use crate::sip::{H, Method, Peer, Status, Time, Transport};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    ToIut,
    FromIut,
}

#[derive(Clone, Debug)]
pub struct Seen {
    pub at: Time,
    pub direction: Direction,
    pub party: Party,
    pub peer: Peer,
    pub signal: Signal,
    pub is_repeat: bool,
    pub is_provocation: bool,
    /// A step has taken it as the message that it waited for.
    pub is_claimed: bool,
    /// For a request from the IUT, the handle by which to answer it.
    pub incoming: Option<IncomingId>,
    /// For a request that a step sent.
    pub sent: Option<RequestId>,
    /// For a request that was challenged, the place of the same request with credentials.
    reissued: Option<usize>,
    /// What the judge made of it.
    pub checks: Checks,
}

impl Seen {
    pub fn new(at: Time, direction: Direction, party: Party, peer: Peer, signal: Signal) -> Seen {
        let checks = Checks::default();
        Seen {
            at,
            direction,
            party,
            peer,
            signal,
            is_repeat: false,
            is_provocation: false,
            is_claimed: false,
            incoming: None,
            sent: None,
            reissued: None,
            checks,
        }
    }

    /// Whether the IUT sent it, and not for the second time.
    pub fn is_news(&self) -> bool {
        self.direction == Direction::FromIut && !self.is_repeat
    }

    pub(super) fn observed(&self, role: Role) -> Observed {
        let (iut, tester) = (Node { id: 0, role: Some(role) }, Node { id: 1, role: self.party.role_beside(role) });
        let (from, to) = if self.direction == Direction::FromIut { (iut, tester) } else { (tester, iut) };
        // A challenge comes before any procedure, and most often from a proxy.
        let is_judged = self.direction == Direction::FromIut && !self.signal.status().is_some_and(Status::is_challenge);
        Observed { at: self.at, from, to, signal: self.signal.clone(), is_judged }
    }
}

/// A message's place in it is its frame number less one.
#[derive(Debug)]
pub struct Trace {
    messages: Vec<Seen>,
    started: Time,
    /// Where the messages since the latest stimulus begin.
    page: usize,
}

impl Trace {
    pub(super) fn new(started: Time) -> Trace {
        Trace { messages: Vec::new(), started, page: 0 }
    }

    pub(super) fn push(&mut self, mut seen: Seen) -> usize {
        if let Some((request, challenge)) = self.challenged_before(&seen.signal).filter(|_| !seen.is_repeat) {
            self.messages[challenge].is_claimed = true;
            self.messages[request].reissued = Some(self.messages.len());
            (seen.sent, seen.is_provocation) = (self.messages[request].sent, self.messages[request].is_provocation);
        }
        self.messages.push(seen);
        self.messages.len() - 1
    }

    /// The places of the request that this one repeats with credentials, and of its challenge.
    fn challenged_before(&self, again: &Signal) -> Option<(usize, usize)> {
        if !again.has(H::Authorization) && !again.has(H::ProxyAuthorization) {
            return None;
        }
        let request = self.messages.iter().rposition(|seen| {
            let first = &seen.signal;
            first.is_request()
                && !seen.is_repeat
                && (first.method(), first.call_id(), first.tag(H::From))
                    == (again.method(), again.call_id(), again.tag(H::From))
                && first.number(H::CSeq) < again.number(H::CSeq)
        })?;
        let mut responses = self.responses_to(request);
        let (challenge, _) = responses.find(|(_, seen)| seen.signal.status().is_some_and(Status::is_challenge))?;
        Some((request, challenge))
    }

    pub(super) fn page(&self) -> usize {
        self.page
    }

    pub(super) fn turn_page(&mut self) {
        self.page = self.messages.len();
    }

    pub(super) fn note_request(&mut self, from: usize, sent: RequestId) {
        if let Some(seen) = self.messages[from..]
            .iter_mut()
            .rfind(|seen| seen.signal.is_request() && seen.signal.method() != Method::Ack)
        {
            seen.sent = Some(sent);
        }
    }

    /// The party of the transaction or dialog that a message belongs to.
    pub(super) fn party_in(&self, signal: &Signal) -> Option<&Party> {
        // A function may reuse one Call-ID for several legs, but not with the same branch or tags.
        let is_related = |seen: &&Seen| {
            let has_tag = |tag| [H::From, H::To].into_iter().any(|header| seen.signal.tag(header) == tag);
            seen.signal.call_id() == signal.call_id()
                && (is_same_transaction(&seen.signal, signal)
                    || signal.is_request() && signal.tag(H::To).is_some() && has_tag(signal.tag(H::To)))
        };
        let challenged = || self.challenged_before(signal).map(|(request, _)| &self.messages[request]);
        self.messages.iter().rev().find(is_related).or_else(challenged).map(|seen| &seen.party)
    }

    /// Why one side could not read what the other sent, if that has happened.
    pub fn misunderstanding(&self) -> Option<String> {
        self.messages.iter().filter(|seen| seen.is_news()).find_map(|seen| {
            let refused =
                || "the IUT cannot decrypt what mcvet sent (warning 140); its key is not the test bed's".into();
            let unread = seen.signal.hidden().or_else(|| seen.signal.limit().map(String::from));
            unread.or_else(|| WarningCode::CANNOT_DECRYPT.is_in(&seen.signal).then(refused))
        })
    }

    /// What the IUT has sent since the latest stimulus and no step has taken, with each one's place.
    pub fn unclaimed(&self) -> impl Iterator<Item = (usize, &Seen)> {
        self.messages.iter().enumerate().skip(self.page).filter(|(_, seen)| seen.is_news() && !seen.is_claimed)
    }

    /// The responses to the request at this place, or if it was challenged, to its repetition with credentials.
    pub fn responses_to(&self, request: usize) -> impl Iterator<Item = (usize, &Seen)> {
        let request = std::iter::successors(Some(request), |&at| self.messages[at].reissued).last().unwrap_or(request);
        let signal = &self.messages[request].signal;
        let answers = move |other: &Signal| {
            !other.is_request() && other.method() == signal.method() && is_same_transaction(other, signal)
        };
        self.messages.iter().enumerate().skip(request).filter(move |(_, seen)| !seen.is_repeat && answers(&seen.signal))
    }

    pub fn final_response(&self, request: usize) -> Option<&Signal> {
        let mut responses = self.responses_to(request).map(|(_, seen)| &seen.signal);
        responses.find(|response| response.status().is_some_and(Status::is_final))
    }

    /// The request that the response at this place answers.
    pub fn request_of(&self, response: usize) -> Option<&Seen> {
        let signal = &self.messages[response].signal;
        self.messages[..response]
            .iter()
            .find(|seen| seen.signal.is_request() && is_same_transaction(&seen.signal, signal))
    }

    pub fn frames(&self, role: Role, tester: SocketAddr) -> Vec<Frame> {
        let frame = |(index, seen): (usize, &Seen)| {
            let party = match (&seen.party, seen.party.role_beside(role)) {
                (Party::User(name), Some(role)) => format!("{role} ({name})"),
                (Party::Stranger, _) | (_, None) => "unknown".into(),
                (_, Some(role)) => role.to_string(),
            };
            let mut ends = [(party, tester), (format!("{role} (IUT)"), seen.peer.address)];
            if seen.direction == Direction::FromIut {
                ends.reverse();
            }
            let [(from, source), (to, destination)] = ends;
            let transport = match seen.peer.transport {
                Transport::Udp => Carrier::Udp,
                Transport::Tcp => Carrier::Tcp,
                Transport::Tls => Carrier::Tls,
            };
            let (frame, time_us) = (index as u64 + 1, seen.at.saturating_sub(self.started).as_micros() as u64);
            let (label, bytes) = (seen.signal.label().into(), seen.signal.bytes().clone());
            let provocation =
                self.messages[..=index].iter().any(|first| first.is_provocation && *first.signal.bytes() == bytes);
            Frame { frame, time_us, from, to, source, destination, transport, label, bytes, ttl: None, provocation }
        };
        self.messages.iter().enumerate().map(frame).collect()
    }
}

fn is_same_transaction(a: &Signal, b: &Signal) -> bool {
    a.call_id() == b.call_id()
        && a.number(H::CSeq) == b.number(H::CSeq)
        && a.via().zip(b.via()).is_some_and(|(a, b)| a.branch().eq_ignore_ascii_case(b.branch()))
}

impl Deref for Trace {
    type Target = [Seen];

    fn deref(&self) -> &[Seen] {
        &self.messages
    }
}

impl DerefMut for Trace {
    fn deref_mut(&mut self) -> &mut [Seen] {
        &mut self.messages
    }
}
