//! Every message of a scenario, in order. A step learns of the IUT from this alone.

use std::net::SocketAddr;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::Party;
use crate::catalogue::Role;
use crate::catalogue::results::{Carrier, Frame};
use crate::judge::{self, Checks, Judge, Node, Observed};
use crate::mcvideo::presence::{Presence, Topic};
use crate::mcvideo::{Body, McMessage, WarningCode};
use crate::sip::endpoint::{IncomingId, RequestId};
use crate::sip::{H, Message, Method, Peer, Status, Time, Transport, Uri};
use crate::testbed::Testbed;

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
    pub message: McMessage,
    pub is_repeat: bool,
    pub is_provocation: bool,
    /// It is side traffic, or it comes late for an earlier stimulus. It is judged, but no step sees it.
    pub is_side: bool,
    /// A response that asked for the request to be sent again, as the endpoint then did.
    pub is_interim: bool,
    /// A step sent it. The SIP layer sends others by itself, and so does a party that accepts every request.
    pub is_scripted: bool,
    /// A step has taken it as the message that it waited for.
    pub is_claimed: bool,
    /// For a request from the IUT, the handle by which to answer it.
    pub incoming: Option<IncomingId>,
    /// For a request that a step sent.
    pub sent: Option<RequestId>,
    /// For a request that had to be sent again, as with credentials, the place of the next try.
    pub(super) reissued: Option<usize>,
    /// What the judge made of it.
    pub checks: Checks,
}

impl Seen {
    pub fn new(at: Time, direction: Direction, party: Party, peer: Peer, message: McMessage) -> Seen {
        let checks = Checks::default();
        Seen {
            at,
            direction,
            party,
            peer,
            message,
            is_repeat: false,
            is_provocation: false,
            is_side: false,
            is_interim: false,
            is_scripted: false,
            is_claimed: false,
            incoming: None,
            sent: None,
            reissued: None,
            checks,
        }
    }

    /// Whether the IUT sent it for the scenario, and not for the second time.
    pub fn is_news(&self) -> bool {
        self.direction == Direction::FromIut && !self.is_repeat && !self.is_side
    }

    /// Whether it is a response to that request.
    pub fn answers(&self, request: &Seen) -> bool {
        let (response, request) = (&self.message, &request.message);
        !response.is_request()
            && request.is_request()
            && response.method() == request.method()
            && is_same_transaction(response, request)
    }

    /// The tag of the side that gets a message going this way, and that of the side that sends it.
    pub(super) fn tags(&self, direction: Direction) -> [Option<&str>; 2] {
        let is_alike = (self.direction == direction) == self.message.is_request();
        if is_alike { [H::To, H::From] } else { [H::From, H::To] }.map(|header| self.message.tag(header))
    }

    /// The groups that it asks for, if it is a PUBLISH of affiliations.
    pub(super) fn published_groups(&self) -> Option<Vec<Uri>> {
        let message =
            Some(&self.message).filter(|message| message.is_request() && message.method() == Method::Publish)?;
        match message.xml(Body::Pidf).and_then(|root| Presence::read(&root)) {
            Some(presence) if presence.topic == Topic::Alias => None,
            _ if message.number(H::Expires) == Some(0) => Some(Vec::new()),
            presence => Some(presence?.items.into_iter().map(|(group, _)| group).collect()),
        }
    }

    fn observed(&self, role: Role) -> Observed {
        let (iut, tester) = (
            Node { id: 0, role: Some(role) },
            Node { id: judge::key(self.party.contact_name()), role: self.party.role_beside(role) },
        );
        let (from, to) = if self.direction == Direction::FromIut { (iut, tester) } else { (tester, iut) };
        // A request to try again comes before any procedure, and often from a proxy.
        let is_judged = self.direction == Direction::FromIut && !asks_to_retry(&self.message);
        Observed { at: self.at, from, to, message: self.message.clone(), is_judged }
    }
}

pub struct Trace {
    messages: Vec<Seen>,
    role: Role,
    judge: Judge,
    /// When the scenario's preamble began.
    pub(super) started: Time,
    /// Where the messages since the latest stimulus begin.
    page: usize,
}

impl Trace {
    /// Whether a BYE has gone this way in the call of this message.
    pub fn has_bye(&self, direction: Direction, of: &McMessage) -> bool {
        let is_bye = |seen: &&Seen| seen.message.is_request() && seen.message.method() == Method::Bye;
        self.iter().filter(is_bye).any(|seen| seen.direction == direction && seen.message.call_id() == of.call_id())
    }

    pub(super) fn new(role: Role, bed: &Arc<Testbed>, started: Time) -> Trace {
        let judge = Judge::new(judge::Settings::live(bed));
        Trace { messages: Vec::new(), role, judge, started, page: 0 }
    }

    /// Has the message judged, and gives its place.
    pub(super) fn push(&mut self, mut seen: Seen) -> usize {
        if !seen.is_repeat {
            let observed = seen.observed(self.role);
            self.judge.observe(&observed, &mut seen.checks);
        }
        if let Some((request, refusal)) = self.tried_before(&seen.message).filter(|_| !seen.is_repeat) {
            self.messages[refusal].is_claimed = true;
            self.messages[request].reissued = Some(self.messages.len());
            let first = &self.messages[request];
            (seen.sent, seen.is_scripted, seen.is_provocation) = (first.sent, first.is_scripted, first.is_provocation);
        }
        self.messages.push(seen);
        self.messages.len() - 1
    }

    /// The places of the tester's request that this one tries again, and of the response that asked for that.
    fn tried_before(&self, again: &McMessage) -> Option<(usize, usize)> {
        let (refusal, _) = self.messages.iter().enumerate().rfind(|(_, seen)| {
            let first = &seen.message;
            seen.direction == Direction::FromIut
                && !seen.is_repeat
                && again.is_request()
                && (seen.is_interim || first.status().is_some_and(Status::is_challenge))
                && (first.method(), first.call_id(), first.tag(H::From))
                    == (again.method(), again.call_id(), again.tag(H::From))
                && first.number(H::CSeq) < again.number(H::CSeq)
        })?;
        let request = self.messages.iter().position(|seen| self.messages[refusal].answers(seen))?;
        self.messages[request].reissued.is_none().then_some((request, refusal))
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
            .rfind(|seen| seen.message.is_request() && seen.message.method() != Method::Ack && !seen.is_repeat)
        {
            (seen.sent, seen.is_scripted) = (Some(sent), true);
        }
    }

    /// An earlier message of the transaction or dialog that a message belongs to.
    pub(super) fn relative_of(&self, message: &McMessage, direction: Direction) -> Option<&Seen> {
        // A function may reuse one Call-ID for several legs, but not with the same branch or tags.
        let is_related = |seen: &&Seen| {
            let has_tag = |tag| is_same_tag(seen.tags(direction)[0], tag);
            seen.message.call_id() == message.call_id()
                && (is_same_transaction(&seen.message, message)
                    || message.is_request() && message.tag(H::To).is_some() && has_tag(message.tag(H::To)))
        };
        let first_try = || self.tried_before(message).map(|(request, _)| &self.messages[request]);
        self.messages.iter().rev().find(is_related).or_else(first_try)
    }

    /// Why one side could not read what the other sent, if that has happened.
    pub fn misunderstanding(&self) -> Option<String> {
        self.messages.iter().filter(|seen| seen.is_news()).find_map(|seen| {
            let refused =
                || "the IUT cannot decrypt what mcvet sent (warning 140); its key is not the test bed's".into();
            let unread = seen.message.hidden().or_else(|| seen.message.limit().map(String::from));
            unread.or_else(|| WarningCode::CANNOT_DECRYPT.is_in(&seen.message).then(refused))
        })
    }

    /// What the IUT has sent since the latest stimulus and no step has taken, with each one's place.
    pub fn unclaimed(&self) -> impl Iterator<Item = (usize, &Seen)> {
        self.messages.iter().enumerate().skip(self.page).filter(|(_, seen)| seen.is_news() && !seen.is_claimed)
    }

    /// The place of the first such request that the IUT has sent since the latest stimulus and no step has taken. Side
    /// traffic counts too.
    pub fn open_request(&self, is_meant: impl Fn(&Seen) -> bool) -> Option<usize> {
        (self.page..self.len()).find(|&place| {
            let seen = &self.messages[place];
            let is_open = seen.direction == Direction::FromIut && !seen.is_repeat && !seen.is_claimed;
            is_open && seen.message.is_request() && is_meant(seen)
        })
    }

    /// The responses to the request at this place or, if it had to be sent again, to its last try.
    pub fn responses_to(&self, request: usize) -> impl Iterator<Item = (usize, &Seen)> {
        let request = std::iter::successors(Some(request), |&at| self.messages[at].reissued).last().unwrap_or(request);
        let answers = move |seen: &Seen| !seen.is_repeat && !seen.is_interim && seen.answers(&self.messages[request]);
        self.messages.iter().enumerate().skip(request).filter(move |(_, seen)| answers(seen))
    }

    /// The responses that had the request at this place sent again.
    pub fn interim_responses_to(&self, request: usize) -> impl Iterator<Item = (usize, &Seen)> {
        let is_to_it = move |seen: &Seen| seen.message.call_id() == self.messages[request].message.call_id();
        self.messages.iter().enumerate().filter(move |(_, seen)| seen.is_interim && !seen.is_repeat && is_to_it(seen))
    }

    /// Whether a request has been sent before over another transport.
    pub(super) fn has_request(&self, request: &McMessage) -> bool {
        let is_alike = |first: &McMessage| first.is_request() && first.method() == request.method();
        request.is_request()
            && self.iter().any(|seen| is_alike(&seen.message) && is_same_transaction(&seen.message, request))
    }

    /// The tester's message that the IUT passed on as the one at this place: the latest request of its method, or the
    /// latest such response. A function may also make a request of another method, as an INVITE of a REFER.
    pub fn source_of(&self, place: usize) -> Option<&Seen> {
        let copy = &self.messages[place].message;
        let ours = self.messages[..place].iter().rev().filter(|seen| {
            let is_plumbing = matches!(seen.message.method(), Method::Ack | Method::Prack | Method::Options);
            seen.direction == Direction::ToIut && !seen.is_repeat && !seen.is_side && !is_plumbing
        });
        let Some(status) = copy.status() else {
            let mut requests = ours.filter(|seen| seen.message.is_request());
            let is_like = |seen: &&Seen| match (seen.message.method(), copy.method()) {
                (Method::Refer, Method::Invite | Method::Bye) => true,
                (ours, theirs) => ours == theirs,
            };
            return requests.clone().find(is_like).or_else(|| requests.next());
        };
        let class = |status: Status| (status == Status::TRYING, status.is_final(), status.is_success());
        let mut responses = ours.filter(|seen| seen.message.status().map(class) == Some(class(status)));
        let is_like = |seen: &&Seen| {
            seen.message.method() == copy.method()
                || (seen.message.method(), copy.method()) == (Method::Invite, Method::Refer)
        };
        responses.find(is_like)
    }

    /// The place of the latest request that a step sent since the page was turned.
    pub fn stimulus(&self) -> Option<usize> {
        (self.page..self.len()).rfind(|&place| self.messages[place].sent.is_some())
    }

    pub fn final_response(&self, request: usize) -> Option<&McMessage> {
        let mut responses = self.responses_to(request).map(|(_, seen)| &seen.message);
        responses.find(|response| response.status().is_some_and(Status::is_final))
    }

    /// The request that the response at this place answers.
    pub fn request_of(&self, response: usize) -> Option<&Seen> {
        let message = &self.messages[response].message;
        self.messages[..response]
            .iter()
            .find(|seen| seen.message.is_request() && is_same_transaction(&seen.message, message))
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
            let (label, bytes) = (seen.message.label().into(), seen.message.bytes().clone());
            let provocation =
                self.messages[..=index].iter().any(|first| first.is_provocation && *first.message.bytes() == bytes);
            let (ttl, phase) = (None, None);
            Frame { frame, time_us, from, to, source, destination, transport, label, bytes, ttl, provocation, phase }
        };
        self.messages.iter().enumerate().map(frame).collect()
    }
}

/// Whether it is a response after which a SIP stack sends its request again: with credentials, a longer interval or
/// no entity tag, or later.
pub fn asks_to_retry(response: &Message) -> bool {
    response.status().is_some_and(Status::is_challenge) || response.asks_for_retry()
}

pub(super) fn is_same_tag(a: Option<&str>, b: Option<&str>) -> bool {
    a.zip(b).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}

pub(super) fn is_same_transaction(a: &McMessage, b: &McMessage) -> bool {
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
