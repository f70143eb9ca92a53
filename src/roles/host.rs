//! One endpoint with the simulated roles that share it. What they send to each other never leaves it.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use super::client::Client;
use super::controlling::{self, Controlling};
use super::environment::{Environment, Neighbour, Routes, inward};
use super::non_controlling::NonControlling;
use super::participating::{self, Participating};
use crate::catalogue::Role;
use crate::registration::{Enrolment, Registrar, Standing, is_third_party};
use crate::sip::endpoint::{self, Endpoint, Event, Incoming, Owner, Transmit};
use crate::sip::{Draft, H, Hop, Message, Method, Peer, Status, Time, Uri};
use crate::testbed::{Testbed, User};
use crate::user_interface::{Action, Indication, StateQuery};

pub(super) const PARTICIPATING: Owner = Owner(0);
pub(super) const CONTROLLING: Owner = Owner(1);
const NON_CONTROLLING: Owner = Owner(2);
const FIRST_CLIENT: u32 = 3;
/// Its alarm makes the clients try again to enrol.
const RETRY: Owner = Owner(u32::MAX);
const REGISTRAR: Owner = Owner(u32::MAX - 2);
const RETRY_AFTER: Duration = Duration::from_secs(5);

pub struct Host {
    pub off_network: super::client::off_network::Devices,
    role: Role,
    sip: Endpoint,
    bed: Arc<Testbed>,
    routes: Routes,
    participating: Participating,
    controlling: Controlling,
    non_controlling: NonControlling,
    /// Made when first needed, and found by the user's name.
    clients: Vec<Client>,
    client_index: HashMap<String, usize>,
    registrar: Registrar,
    /// For clients that stand behind a network.
    enrolment: Option<Enrolment>,
    outgoing: VecDeque<Transmit>,
}

impl Host {
    pub fn new(role: Role, bed: Arc<Testbed>, config: endpoint::Config, mut routes: Routes) -> Host {
        let sip = Endpoint::new(config).with_filter(crate::security::Protection {
            bed: bed.clone(),
            role,
            is_neighbour: false,
        });
        if role == Role::Server {
            let own = Some(inward(&sip));
            (routes.participating, routes.controlling, routes.non_controlling) = (own, own, own);
        }
        Host {
            off_network: Default::default(),
            role,
            sip,
            bed,
            routes,
            participating: Participating::default(),
            controlling: Controlling::default(),
            non_controlling: NonControlling::default(),
            clients: Vec::new(),
            client_index: HashMap::new(),
            registrar: Registrar::default(),
            enrolment: None,
            outgoing: VecDeque::new(),
        }
    }

    /// Makes a server answer for every user itself, whoever calls.
    pub fn host_all_clients(&mut self) {
        self.routes.clients = Some(inward(&self.sip));
    }

    pub fn limit_open(&mut self, dialogs_and_transactions: usize) {
        self.sip.max_open = dialogs_and_transactions;
    }

    /// Where requests go unless a SIP core was named.
    pub fn set_default_core(&mut self, hop: Hop) {
        self.routes.last_sender = Some(hop);
        // A client that has logged on by itself to the network before this one starts afresh.
        let is_named = self.routes.core.or(self.routes.participating).is_some();
        self.enrolment.take_if(|users| !is_named && users.hop().address != hop.address);
    }

    /// Makes every user's client go through the test bed's preamble, and keep trying until it succeeds.
    pub fn enrol_clients(&mut self, hop: Hop, route: Vec<String>) {
        self.enrolment = Some(Enrolment::new(self.bed.clone(), hop, route));
        self.enrol();
        self.work();
    }

    fn enrol(&mut self) {
        let Some(enrolment) = &mut self.enrolment else { return };
        for user in self.bed.users() {
            if let Standing::Failed(cause) = enrolment.standing(&user.name) {
                tracing::warn!("{}", crate::text::printable(cause));
            }
            enrolment.persist(&mut self.sip, user);
        }
        self.sip.set_alarm(RETRY, RETRY_AFTER);
    }

    pub fn receive(&mut self, peer: Peer, message: Message) {
        self.sip.receive(peer, message);
        self.work();
    }

    pub fn advance(&mut self, now: Time) {
        self.sip.advance(now);
        self.work();
    }

    pub fn transport_failed(&mut self, peer: Peer) {
        self.sip.transport_failed(peer);
        self.work();
    }

    /// Clients whose connection has closed register again.
    pub fn connection_closed(&mut self, peer: Peer) {
        self.enrolment.iter_mut().filter(|users| users.hop() == peer.into()).for_each(Enrolment::lapse);
        self.sip.connection_closed(peer);
        self.work();
    }

    pub fn deadline(&self) -> Option<Time> {
        self.sip.deadline()
    }

    pub fn poll_transmit(&mut self) -> Option<Transmit> {
        self.outgoing.pop_front()
    }

    /// The upper tester: a user does something at their client. `false` if there is no such user.
    pub fn act(&mut self, user: &str, action: Action) -> bool {
        let Some(index) = self.client(user) else { return false };
        let bed = self.bed.clone();
        match (&action, bed.user_named(user)) {
            (Action::OffNetwork(request), Some(profile)) => {
                self.off_network.act(profile, request.clone());
                return true;
            }
            (Action::LogOn { .. } | Action::LogOff | Action::SetAnswerMode { .. }, Some(profile)) => {
                self.change_enrolment(profile, &action);
                return true;
            }
            (Action::Reset, Some(profile)) => {
                self.off_network.leave(user);
                if let Some(users) = &mut self.enrolment {
                    users.set_answer_mode(&mut self.sip, profile, profile.answer_mode);
                }
            }
            _ => {}
        }
        let owner = Owner(FIRST_CLIENT + index as u32);
        self.clients[index]
            .act(&mut Environment { sip: &mut self.sip, bed: &self.bed, routes: &self.routes, owner }, action);
        self.work();
        true
    }

    fn change_enrolment(&mut self, user: &User, action: &Action) {
        let env = Environment { sip: &mut self.sip, bed: &self.bed, routes: &self.routes, owner: Enrolment::OWNER };
        let hop = env.hop(Neighbour::Participating);
        let users = self.enrolment.get_or_insert_with(|| Enrolment::new(self.bed.clone(), hop, Vec::new()));
        match *action {
            Action::LogOn { token_in } => users.log_on(&mut self.sip, user, token_in),
            Action::SetAnswerMode { mode } => users.set_answer_mode(&mut self.sip, user, Some(mode)),
            _ => users.log_off(&mut self.sip, user),
        }
        self.work();
    }

    pub fn state(&mut self, user: &str, query: &StateQuery) -> Option<String> {
        self.client(user).map(|index| self.clients[index].state(query))
    }

    /// The next thing that a client shows, with its user's name.
    pub fn poll_indication(&mut self) -> Option<(String, Indication)> {
        // A server's own clients show nothing, and there may be a million of them.
        let attended = if self.role == Role::Server { &mut [] } else { &mut self.clients[..] };
        let shown =
            attended.iter_mut().find_map(|client| client.poll_indication().map(|shown| (client.name().into(), shown)));
        shown.or_else(|| self.off_network.shown.pop_front())
    }

    fn client(&mut self, name: &str) -> Option<usize> {
        if !self.client_index.contains_key(name) {
            let client = Client::new(&self.bed, self.bed.user_named(name)?);
            self.clients.push(if self.role == Role::Server { client.unattended() } else { client });
            self.client_index.insert(name.into(), self.clients.len() - 1);
        }
        self.client_index.get(name).copied()
    }

    fn work(&mut self) {
        loop {
            if let Some((owner, event)) = self.sip.poll_event() {
                self.dispatch(owner, event);
            } else if let Some(transmit) = self.sip.poll_transmit() {
                if transmit.peer.address == self.sip.address() {
                    self.sip.receive(transmit.peer, transmit.message);
                } else {
                    self.outgoing.push_back(transmit);
                }
            } else {
                return;
            }
        }
    }

    fn dispatch(&mut self, owner: Option<Owner>, event: Event) {
        if let Event::Request(incoming) = &event
            && crate::security::protection::is_unreadable(&incoming.message)
        {
            let refusal = super::refusal::Refusal::from(crate::mcvideo::WarningCode::CANNOT_DECRYPT);
            self.sip.respond(incoming.id, refusal.response("mcvet"));
            return;
        }
        let owner = match (owner, &event) {
            (None, Event::Request(incoming)) => self.claim(incoming),
            _ => owner,
        };
        let Some(owner) = owner else { return };
        let env = &mut Environment { sip: &mut self.sip, bed: &self.bed, routes: &self.routes, owner };
        match owner {
            RETRY => self.enrol(),
            Enrolment::OWNER => self.enrolment.iter_mut().for_each(|users| _ = users.on_event(env.sip, event.clone())),
            REGISTRAR => {
                if let Event::Request(incoming) = event {
                    self.registrar.on_subscribe(env.sip, env.bed, &env.routes.bindings, &incoming);
                }
            }
            PARTICIPATING => self.participating.on_event(env, event),
            CONTROLLING => self.controlling.on_event(env, event),
            NON_CONTROLLING => self.non_controlling.on_event(env, event),
            Owner(client) => self.clients[(client - FIRST_CLIENT) as usize].on_event(env, event),
        }
    }

    fn claim(&mut self, incoming: &Incoming) -> Option<Owner> {
        let method = incoming.message.method();
        let is_from_core = || is_third_party(&self.bed.system, &incoming.message);
        if method == Method::Register && self.role != Role::Client && !is_from_core() {
            self.register(incoming);
            return None;
        } else if Registrar::is_subscription(&incoming.message) && self.role != Role::Client {
            self.sip.claim(incoming.id, REGISTRAR);
            return Some(REGISTRAR);
        }
        let is_internal = incoming.hop.address == self.sip.address();
        if !is_internal && self.role != Role::Server && self.routes.names_sender_of(incoming) {
            // A call that the controlling function hands over must go on to the client, and not back.
            self.routes.last_named_sender = Some(incoming.hop);
        } else if !is_internal {
            // Before a combined server, only a sender that asserts identities is a SIP core. Any other is
            // a lone client, and the server's own clients answer its calls.
            let is_core = self.role != Role::Server || incoming.message.has(H::PAssertedIdentity);
            self.routes.last_sender = is_core.then_some(incoming.hop);
        }
        let owner = incoming.message.request_uri().and_then(|uri| self.addressee(&uri, is_internal));
        match owner {
            Some(owner) => self.sip.claim(incoming.id, owner),
            // 6.3.7.1: the identity is not allocated.
            None => _ = self.sip.respond(incoming.id, Draft::response(Status::NOT_FOUND)),
        }
        owner
    }

    /// The registrar is this host's own, so the participating function learns of a registration at first hand.
    fn register(&mut self, incoming: &Incoming) {
        match self.registrar.on_register(&mut self.sip, &self.bed, &mut self.routes.bindings, incoming) {
            Ok(Some((user, seconds))) if matches!(self.role, Role::Participating | Role::Server) => {
                let env =
                    &mut Environment { sip: &mut self.sip, bed: &self.bed, routes: &self.routes, owner: PARTICIPATING };
                self.participating.on_registered(env, user, &incoming.message.clone().into(), seconds);
            }
            Ok(_) => {}
            Err(cause) => tracing::warn!("refused a REGISTER: {}", crate::text::printable(&cause)),
        }
    }

    fn addressee(&mut self, uri: &Uri, is_internal: bool) -> Option<Owner> {
        let (bed, hosts) = (self.bed.clone(), |role: Role| self.role == role || self.role == Role::Server);
        if hosts(Role::Participating) && participating::is_addressed_by(&bed.system, uri) {
            Some(PARTICIPATING)
        } else if hosts(Role::Controlling) && controlling::is_addressed_by(&bed.system, uri) {
            Some(CONTROLLING)
        } else if hosts(Role::NonControlling) && *uri == bed.system.non_controlling {
            Some(NON_CONTROLLING)
        } else if self.role == Role::Client || self.role == Role::Server && is_internal {
            let name = bed.user_at(uri).map_or(uri.user(), |user| &user.name);
            self.client(name).map(|index| Owner(FIRST_CLIENT + index as u32))
        } else {
            None
        }
    }
}
