//! A SIP endpoint: every transaction and dialog on one socket. Messages and the time go in; messages,
//! events and the next deadline come out.

mod accounts;
mod connections;
mod early;
mod extensions;
mod notifier;
mod offers;
mod reliable;
mod request_state;
mod retry;
mod session;
mod session_interval;
mod session_timer;
mod tester;
#[cfg(test)]
mod tests;
mod timer_queue;
mod uac;
mod uas;

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::hash::{BuildHasher, RandomState};
use std::net::SocketAddr;
use std::time::Duration;

use compact_str::{CompactString, ToCompactString};
use rustc_hash::FxHashMap;

pub use session_interval::{SESSION_INTERVAL, accept_session_timer, accept_session_timer_or, offer_to_refresh};
pub use uas::explained;

use super::{Dialog, Draft, Hop, Message, Peer, Time, Timers, Transport, Uri};
use request_state::RequestState;
use session::Session;
use timer_queue::TimerQueue;

/// Past this many open dialogs and transactions together, new requests are refused.
pub const MAX_OPEN: usize = 1_000_000;

/// Which of the parties that share the endpoint a request or dialog belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Owner(pub u32);

/// A request that we sent. It stays the same when the endpoint has to send the request anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RequestId(u64);

/// A request that we received.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IncomingId(u64);

impl IncomingId {
    /// Unique at this endpoint.
    pub fn number(self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DialogId(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AlarmId(u64);

#[derive(Clone, Debug)]
pub struct Incoming {
    pub id: IncomingId,
    pub message: Message,
    /// The way back to its sender.
    pub hop: Hop,
    pub dialog: Option<DialogId>,
}

/// A response, or the 408 or 503 that stands for a timeout or a transport failure.
#[derive(Clone, Debug)]
pub struct Reply {
    pub request: RequestId,
    pub message: Message,
    /// The dialog that the request was sent in, or that this 2xx set up.
    pub dialog: Option<DialogId>,
}

#[derive(Clone, Debug)]
pub enum Event {
    Request(Incoming),
    Response(Reply),
    /// Our 2xx to an INVITE was acknowledged.
    Acknowledged(DialogId),
    /// The caller gave up. The endpoint has already answered 487.
    Cancelled(IncomingId),
    /// The endpoint ended the dialog: no ACK came, its session or subscription ran out, or the peer has lost it.
    Lost(DialogId),
    Alarm(AlarmId),
}

#[derive(Clone, Debug)]
pub struct Transmit {
    pub peer: Peer,
    pub message: Message,
    /// Where to connect if the connection to `peer` has closed.
    pub redial: Option<SocketAddr>,
}

#[derive(Clone, Copy, Debug)]
pub struct Config {
    /// The address to put in Via and Contact.
    pub address: SocketAddr,
    pub timers: Timers,
    /// The source of tags, branches and Call-IDs.
    pub seed: u64,
    /// A tester leaves session timers (RFC 4028) and the end of subscriptions to its scenario, and goes on with
    /// a malformed request that any other endpoint answers with 400.
    pub is_tester: bool,
}

/// Changes what an endpoint exchanges with others.
pub trait Filter: Send {
    /// The draft has its From and To.
    fn outgoing(&self, draft: &mut Draft, rng: &mut fastrand::Rng);
    fn incoming(&self, message: Message) -> Message;
    /// Sees every request but a CANCEL and the ACK of a refusal, again each time that it is built anew.
    fn add_headers(&self, request: &mut Draft);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Timer {
    Client(u64),
    Server(IncomingId),
    Provisional(IncomingId),
    Session(DialogId),
    Retry(RequestId),
    Expiry(DialogId, u32),
    Alarm(Owner, AlarmId),
}

/// Stands for the values that name a transaction or a dialog.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key(u64);

pub struct Endpoint {
    pub max_open: usize,
    config: Config,
    now: Time,
    rng: fastrand::Rng,
    /// Makes our identifiers unlike those of any other endpoint or run.
    instance: String,
    /// The address as text.
    host: String,
    counter: u64,
    clients: FxHashMap<u64, Box<uac::Client>>,
    /// The transaction of each INVITE that has no final response yet.
    ringing: FxHashMap<RequestId, u64>,
    /// The latest transaction of each pending request that was sent more than once.
    reissued: FxHashMap<RequestId, u64>,
    postponed: BTreeMap<RequestId, retry::Postponed>,
    accounts: HashMap<Uri, accounts::Account>,
    /// Peers that refused TCP, and when.
    udp_only: FxHashMap<SocketAddr, Time>,
    /// Where each peer that connected to us listens.
    listeners: FxHashMap<SocketAddr, SocketAddr>,
    servers: FxHashMap<IncomingId, Box<uas::Server>>,
    server_keys: FxHashMap<Key, IncomingId>,
    sessions: FxHashMap<DialogId, Box<Session>>,
    session_keys: FxHashMap<Key, DialogId>,
    /// Has a secret seed, so that no peer can make two keys alike.
    hasher: RandomState,
    timers: TimerQueue<Timer>,
    transmits: VecDeque<Transmit>,
    events: VecDeque<(Option<Owner>, Event)>,
    filter: Option<Box<dyn Filter>>,
}

impl Endpoint {
    pub fn new(config: Config) -> Endpoint {
        let mut rng = fastrand::Rng::with_seed(config.seed);
        Endpoint {
            max_open: MAX_OPEN,
            config,
            now: Time::ZERO,
            instance: format!("{:012x}", rng.u64(..1 << 48)),
            host: config.address.to_string(),
            rng,
            counter: 0,
            clients: FxHashMap::default(),
            ringing: FxHashMap::default(),
            reissued: FxHashMap::default(),
            postponed: BTreeMap::new(),
            accounts: HashMap::new(),
            udp_only: FxHashMap::default(),
            listeners: FxHashMap::default(),
            servers: FxHashMap::default(),
            server_keys: FxHashMap::default(),
            sessions: FxHashMap::default(),
            session_keys: FxHashMap::default(),
            hasher: RandomState::new(),
            timers: TimerQueue::new(),
            transmits: VecDeque::new(),
            events: VecDeque::new(),
            filter: None,
        }
    }

    pub fn with_filter(self, filter: impl Filter + 'static) -> Endpoint {
        Endpoint { filter: Some(Box::new(filter)), ..self }
    }

    fn filter_for(&mut self, peer: SocketAddr, draft: &mut Draft) {
        if let Some(filter) = self.filter.as_ref().filter(|_| peer != self.config.address && !draft.parts.is_empty()) {
            filter.outgoing(draft, &mut self.rng);
        }
    }

    pub fn address(&self) -> SocketAddr {
        self.config.address
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn rng(&mut self) -> &mut fastrand::Rng {
        &mut self.rng
    }

    /// A token that no other call of this endpoint, and no other endpoint, gives.
    pub fn unique(&mut self) -> String {
        let number = self.next_number();
        self.token("", number)
    }

    /// One of our own branches or tags, after some text.
    fn token(&self, before: &str, number: u64) -> String {
        [before, &self.instance, "-", &number.to_compact_string()].concat()
    }

    /// Our Contact URI for `user`, as reached by way of `hop`.
    pub fn contact_uri(&self, user: &str, hop: Hop) -> String {
        let transport = match hop.transport {
            Some(Transport::Tcp) => ";transport=tcp",
            Some(Transport::Tls) => ";transport=tls",
            Some(Transport::Udp) | None => "",
        };
        ["sip:", user, "@", &self.host, transport].concat()
    }

    pub fn dialog(&self, id: DialogId) -> Option<&Dialog> {
        self.sessions.get(&id).map(|session| &session.dialog)
    }

    pub fn receive(&mut self, peer: Peer, message: Message) {
        let message = match self.filter.as_ref().filter(|_| peer.address != self.config.address) {
            Some(filter) => filter.incoming(message),
            None => message,
        };
        if message.is_request() { self.on_request(peer, message) } else { self.on_response(message) }
    }

    /// Raises `Event::Alarm` after a delay.
    pub fn set_alarm(&mut self, owner: Owner, delay: Duration) -> AlarmId {
        let id = AlarmId(self.next_number());
        self.schedule(self.now + delay, Timer::Alarm(owner, id));
        id
    }

    /// Moves the clock forward and fires what is due.
    pub fn advance(&mut self, now: Time) {
        self.now = self.now.max(now);
        loop {
            let (clients, servers, sessions) = (&self.clients, &self.servers, &self.sessions);
            let matters = |timer| match timer {
                Timer::Session(id) => sessions.contains_key(&id),
                Timer::Expiry(id, serial) => sessions.get(&id).is_some_and(|session| session.has_grant(serial)),
                Timer::Client(number) => clients.contains_key(&number),
                Timer::Server(id) | Timer::Provisional(id) => servers.contains_key(&id),
                Timer::Retry(_) | Timer::Alarm(..) => true,
            };
            // Short calls would otherwise leave a session timer each for half an hour.
            self.timers.weed(4096 + 4 * (clients.len() + servers.len() + sessions.len()), matters);
            let Some((due, timer)) = self.timers.pop(self.now, matters) else { return };
            match timer {
                Timer::Client(number) => self.on_client_deadline(number, due),
                Timer::Server(id) => self.on_server_deadline(id, due),
                Timer::Provisional(id) => self.on_provisional_deadline(id),
                Timer::Session(id) => self.on_session_deadline(id),
                Timer::Retry(request) => self.resume(request),
                Timer::Expiry(id, serial) => self.on_expiry(id, serial),
                Timer::Alarm(owner, id) => self.events.push_back((Some(owner), Event::Alarm(id))),
            }
        }
    }

    /// When to call `advance` at the latest. It may be early, as stopped timers stay queued.
    pub fn deadline(&self) -> Option<Time> {
        self.timers.deadline()
    }

    pub fn poll_transmit(&mut self) -> Option<Transmit> {
        self.transmits.pop_front()
    }

    /// A request outside a dialog has no owner until someone calls `claim`.
    pub fn poll_event(&mut self) -> Option<(Option<Owner>, Event)> {
        self.events.pop_front()
    }

    fn next_number(&mut self) -> u64 {
        self.counter += 1;
        self.counter
    }

    /// The number inside one of our own branches or tags.
    fn number_in(&self, token: &str) -> Option<u64> {
        let (instance, number) = token.rsplit_once('-')?;
        let instance = instance.get(instance.len().checked_sub(self.instance.len())?..)?;
        instance.eq_ignore_ascii_case(&self.instance).then(|| number.parse().ok())?
    }

    fn dialog_key(&self, call_id: &str, local_tag: &str, remote_tag: &str) -> Key {
        // Tags are tokens, and so compare in any letter case; Call-IDs do not.
        let tags = [local_tag, remote_tag].map(|tag| CompactString::new(tag).to_ascii_lowercase());
        Key(self.hasher.hash_one((call_id, tags)))
    }

    fn schedule(&mut self, at: Time, timer: Timer) {
        self.timers.add(at, timer);
    }

    fn transmit(&mut self, peer: Peer, message: Message) {
        self.transmits.push_back(Transmit { peer, message, redial: None });
    }
}
