//! Sending requests, and what their responses do.

use std::borrow::Cow;
use std::net::SocketAddr;
use std::time::Duration;

use compact_str::ToCompactString;

use super::session::Session;
use super::{DialogId, Endpoint, Event, Owner, Reply, RequestId, Timer, Transmit};
use crate::sip::transaction::{ClientTransaction, Due, Reaction};
use crate::sip::value::Value;
use crate::sip::{Dialog, Draft, H, Hop, Message, Method, Peer, StartLine, Status, Time, Transport};

/// The largest request that RFC 3261 18.1.1 lets go over UDP when the path MTU is unknown.
const UDP_LIMIT: usize = 1300;
/// How long a peer that refused TCP is not asked again.
const UDP_ONLY_FOR: Duration = Duration::from_secs(60);
/// Set in the number of a CANCEL, which shares its INVITE's branch.
const CANCEL_BIT: u64 = 1 << 63;

/// Why a request was sent, and who hears the outcome.
#[derive(Clone, Debug)]
pub(super) struct Errand {
    /// `None` when the endpoint sent it for itself.
    pub owner: Option<Owner>,
    pub request: RequestId,
    pub dialog: Option<DialogId>,
    /// Kept to send again after 491.
    pub retry: Option<Box<Draft>>,
    /// The header and realm of each challenge that it has answered.
    pub challenges: Vec<(H, String)>,
}

impl Errand {
    pub fn new(owner: Option<Owner>, request: RequestId, dialog: Option<DialogId>) -> Errand {
        Errand { owner, request, dialog, retry: None, challenges: Vec::new() }
    }
}

pub(super) struct Client {
    pub transaction: ClientTransaction,
    pub errand: Errand,
    hop: Hop,
    hold_ack: bool,
    wants_cancel: bool,
    /// The remote tag and the ACK of each 2xx, to repeat when the 2xx is. `None` while it is held.
    acks: Vec<(String, Option<Transmit>)>,
}

impl Endpoint {
    /// Sends a request outside a dialog. The draft gives From; To is the Request-URI unless it gives that too.
    pub fn send(&mut self, owner: Owner, mut draft: Draft, hop: Hop) -> RequestId {
        let number = self.next_number();
        let StartLine::Request(method, uri) = draft.start.clone() else {
            unreachable!("only requests are sent; responses go through `respond`");
        };
        let from = draft.take(H::From).unwrap_or_else(|| "<sip:anonymous@anonymous.invalid>".into());
        let head = [
            (H::From, Value::read(&from).with_param("tag", Some(&self.token("", number)))),
            (H::To, draft.take(H::To).unwrap_or_else(|| ["<", &uri, ">"].concat())),
            (
                H::CallId,
                draft.take(H::CallId).unwrap_or_else(|| [&number.to_compact_string(), "-", &self.instance].concat()),
            ),
            (H::CSeq, draft.take(H::CSeq).unwrap_or_else(|| ["1 ", method.as_str()].concat())),
        ];
        draft.headers.splice(0..0, head.map(|(name, value)| (name.as_str().into(), value)));
        self.preload_route(&mut draft);
        let errand = Errand::new(Some(owner), RequestId(number), None);
        self.start_client(number, draft, hop, errand);
        RequestId(number)
    }

    /// Leaves the ACK of this INVITE's 2xx to a later `acknowledge`.
    pub fn hold_ack(&mut self, request: RequestId) {
        if let Some(client) = self.ringing.get(&request).and_then(|number| self.clients.get_mut(number)) {
            client.hold_ack = true;
        }
    }

    /// Sends the ACK that `hold_ack` kept back, if there is one.
    pub fn acknowledge(&mut self, id: DialogId) {
        let Some((number, ack)) = self.sessions.get_mut(&id).and_then(|session| session.held_ack.take()) else {
            return;
        };
        if let Some((_, slot)) = self.clients.get_mut(&number).and_then(|client| client.acks.first_mut()) {
            *slot = Some(ack.clone());
        }
        self.transmits.push_back(ack);
    }

    /// Cancels an INVITE as soon as a provisional response allows it (RFC 3261 9.1).
    pub fn cancel(&mut self, request: RequestId) {
        let Some(&number) = self.ringing.get(&request) else { return };
        let Some(client) = self.clients.get_mut(&number) else { return };
        client.wants_cancel = client.transaction.is_unanswered();
        if !client.wants_cancel {
            client.transaction.on_cancel(self.now, self.config.timers);
            let cancel = client.transaction.companion(Method::Cancel, &client.transaction.request);
            let (peer, deadline) = (client.transaction.peer, client.transaction.deadline());
            self.schedule(deadline, Timer::Client(number));
            let errand = Errand::new(None, request, None);
            self.insert_client(number | CANCEL_BIT, cancel, peer, peer.into(), errand);
        }
    }

    /// No request that has been sent so far is sent again. A response to one still counts.
    pub fn stop_retransmitting(&mut self) {
        for (&number, client) in self.clients.iter_mut().filter(|(_, client)| client.transaction.is_pending()) {
            client.transaction.stop_retransmitting();
            self.timers.add(client.transaction.deadline(), Timer::Client(number));
        }
    }

    /// Tells the endpoint that a connection could not be made, or broke.
    pub fn transport_failed(&mut self, peer: Peer) {
        let touched = self.clients.iter().filter(|(_, c)| c.transaction.peer == peer && c.transaction.is_unanswered());
        let mut numbers: Vec<u64> = touched.map(|(&number, _)| number).collect();
        numbers.sort_unstable();
        for number in numbers {
            let Some(client) = self.clients.remove(&number) else { continue };
            if client.hop.transport.is_none() && peer.transport == Transport::Tcp {
                // 18.1.1: TCP was our own choice, for size alone, so try UDP.
                self.udp_only.insert(peer.address, self.now);
                let mut draft = Draft::of(&client.transaction.request);
                draft.remove(H::Via);
                self.start_client(number, draft, client.hop, client.errand);
                self.clients.entry(number).and_modify(|again| {
                    (again.hold_ack, again.wants_cancel) = (client.hold_ack, client.wants_cancel);
                });
            } else {
                self.give_up(*client, Status::SERVICE_UNAVAILABLE);
            }
        }
    }

    pub(super) fn start_client(&mut self, number: u64, mut draft: Draft, hop: Hop, errand: Errand) {
        // A digest may cover the body, which a repeated request already has in its final form.
        if errand.challenges.is_empty() {
            self.filter_for(hop.address, &mut draft);
        }
        self.authorise(&mut draft);
        let Transmit { peer, message, .. } = self.seal(number, draft, hop);
        if message.method() == Method::Invite {
            self.ringing.insert(errand.request, number);
        }
        self.insert_client(number, message, peer, hop, errand);
    }

    /// Chooses the transport, and adds the Via that names it.
    fn seal(&mut self, number: u64, mut draft: Draft, hop: Hop) -> Transmit {
        let via = |transport: Transport| {
            let (host, instance, number) = (&self.host, &self.instance, number.to_compact_string());
            ["SIP/2.0/", transport.as_str(), " ", host, ";branch=z9hG4bK", instance, "-", &number, ";rport"].concat()
        };
        let mut transport = hop.transport.unwrap_or(Transport::Udp);
        let max_forwards = draft.take(H::MaxForwards).unwrap_or_else(|| "70".into());
        let head = [(H::Via, via(transport)), (H::MaxForwards, max_forwards)];
        draft.headers.splice(0..0, head.map(|(name, value)| (name.as_str().into(), value)));
        let mut message = draft.build();
        if hop.transport.is_none() && message.bytes().len() > UDP_LIMIT && !self.refuses_tcp(hop.address) {
            transport = Transport::Tcp;
            draft.headers[0].1 = via(transport);
            message = draft.build();
        }
        Transmit { peer: Peer { transport, address: hop.address }, message, redial: None }
    }

    fn refuses_tcp(&self, address: SocketAddr) -> bool {
        self.udp_only.get(&address).is_some_and(|&since| self.now < since + UDP_ONLY_FOR)
    }

    fn insert_client(&mut self, number: u64, request: Message, peer: Peer, hop: Hop, errand: Errand) {
        let redial = errand.dialog.and_then(|id| self.sessions.get(&id)?.redial);
        self.transmits.push_back(Transmit { peer, message: request.clone(), redial });
        let transaction = ClientTransaction::start(request, peer, self.now, self.config.timers);
        self.schedule(transaction.deadline(), Timer::Client(number));
        let client = Client { transaction, errand, hop, hold_ack: false, wants_cancel: false, acks: Vec::new() };
        self.clients.insert(number, Box::new(client));
    }

    pub(super) fn on_client_deadline(&mut self, number: u64, due: Time) {
        let Some(client) = self.clients.get_mut(&number).filter(|c| c.transaction.deadline() == due) else { return };
        match client.transaction.on_deadline(self.now, self.config.timers) {
            Due::Nothing => {}
            Due::Retransmit => {
                let transaction = &client.transaction;
                let (peer, request, deadline) = (transaction.peer, transaction.request.clone(), transaction.deadline());
                self.transmit(peer, request);
                self.schedule(deadline, Timer::Client(number));
            }
            Due::Ended => _ = self.clients.remove(&number),
            Due::TimedOut => {
                let request = client.errand.request;
                if number & CANCEL_BIT == 0 {
                    self.cancel(request);
                }
                if let Some(client) = self.clients.remove(&number) {
                    self.give_up(*client, Status::REQUEST_TIMEOUT);
                }
            }
        }
    }

    fn give_up(&mut self, client: Client, status: Status) {
        let request = &client.transaction.request;
        let response = Draft::response(status).with_copied(request, &[H::CallId, H::CSeq]).build();
        self.conclude(client.errand, response);
    }

    pub(super) fn on_response(&mut self, response: Message) {
        let Some(status) = response.status().filter(|status| (100..700).contains(&status.0)) else { return };
        let Some(mut number) = response.via().and_then(|via| self.number_in(via.branch())) else { return };
        if response.method() == Method::Cancel {
            number |= CANCEL_BIT;
        }
        let client = self.clients.get_mut(&number);
        let Some(client) = client.filter(|client| client.transaction.request.method() == response.method()) else {
            return;
        };
        let (was_pending, before) = (client.transaction.is_pending(), client.transaction.deadline());
        let Reaction { deliver, acknowledge } = client.transaction.on_response(status, self.now, self.config.timers);
        let (mut errand, wants_cancel, deadline) =
            (client.errand.clone(), client.wants_cancel, client.transaction.deadline());
        if acknowledge {
            let (peer, ack) = (client.transaction.peer, client.transaction.companion(Method::Ack, &response));
            self.transmit(peer, ack);
        }
        if deadline != before {
            self.schedule(deadline, Timer::Client(number));
        }
        if !deliver {
            return;
        }
        if !status.is_final() {
            if wants_cancel {
                self.cancel(errand.request);
            }
            if status != Status::TRYING {
                self.report(&errand, response);
            }
            return;
        }
        if status.is_challenge() && self.reissue(number, &response).is_some() {
            return;
        } else if status.is_success() {
            errand.dialog = self.on_success(number, &response, was_pending);
        }
        if was_pending {
            self.conclude(errand, response);
        }
        // Nothing is lost or repeated between the parties of one endpoint.
        if self.clients.get(&number).is_some_and(|client| client.transaction.peer.address == self.config.address) {
            self.clients.remove(&number);
        }
    }

    /// Sends a challenged request again with credentials. If it was cancelled meanwhile, so is the new one.
    fn reissue(&mut self, number: u64, response: &Message) -> Option<()> {
        let client = self.clients.get(&number).filter(|_| number & CANCEL_BIT == 0)?;
        let (request, mut errand) = (client.transaction.request.clone(), client.errand.clone());
        let (hop, hold_ack) = (client.hop, client.hold_ack);
        let wants_cancel = client.wants_cancel || self.clients.contains_key(&(number | CANCEL_BIT));
        let draft = self.answer_challenge(&request, response, &mut errand)?;
        let number = self.next_number();
        self.reissued.insert(errand.request, number);
        self.start_client(number, draft, hop, errand);
        self.clients.get_mut(&number).map(|again| (again.hold_ack, again.wants_cancel) = (hold_ack, wants_cancel))
    }

    /// Sets up or refreshes the dialog, and acknowledges an INVITE's 2xx.
    fn on_success(&mut self, number: u64, response: &Message, is_first: bool) -> Option<DialogId> {
        let client = self.clients.get(&number)?;
        let (request, hop, hold_ack) = (client.transaction.request.clone(), client.hop, client.hold_ack);
        let (owner, mut id) = (client.errand.owner, client.errand.dialog);
        let remote_tag = response.tag(H::To).unwrap_or_default();
        if let Some((_, ack)) = client.acks.iter().find(|(tag, _)| tag == remote_tag) {
            self.transmits.extend(ack.clone());
            return id;
        }
        if id.is_none() && Session::is_set_up_by(response) {
            // A NOTIFY may have come first and set the dialog up.
            let key = self.dialog_key(request.call_id(), request.tag(H::From).unwrap_or_default(), remote_tag);
            let known = self.session_keys.get(&key).copied();
            id = known.or_else(|| Some(self.open(owner?, Dialog::as_client(&request, response, hop), &request)));
        }
        let id = id?;
        if let Some(session) = self.sessions.get_mut(&id)
            && matches!(request.method(), Method::Invite | Method::Update)
        {
            session.dialog.refresh_target(response);
            session.note_exchange(&request, response);
        }
        self.restart_session_timer(id, response, true);
        if request.method() == Method::Invite {
            let mut draft =
                Draft::in_dialog(Method::Ack).with_copied(&request, &[H::Authorization, H::ProxyAuthorization]);
            // A re-INVITE's 2xx needs its ACK even when a BYE has crossed it.
            let ended = || Cow::Owned(Dialog::as_client(&request, response, hop));
            let dialog = self.dialog(id).map_or_else(ended, Cow::Borrowed);
            dialog.address(&mut draft, Method::Ack, request.number(H::CSeq).unwrap_or_default());
            let hop = dialog.hop();
            let branch = self.next_number();
            let ack = self.seal(branch, draft, hop);
            let holder = self.sessions.get_mut(&id).filter(|_| hold_ack && is_first);
            self.clients.get_mut(&number)?.acks.push((remote_tag.into(), holder.is_none().then(|| ack.clone())));
            match holder {
                Some(session) => session.held_ack = Some((number, ack)),
                None => self.transmits.push_back(ack),
            }
            if !is_first && request.is_initial() {
                // A second branch of a forked INVITE answered too (13.2.2.4).
                self.hang_up(id);
            }
        }
        Some(id)
    }

    fn conclude(&mut self, errand: Errand, response: Message) {
        if response.method() != Method::Cancel {
            self.ringing.remove(&errand.request);
            self.reissued.remove(&errand.request);
        }
        match errand.dialog {
            Some(id) => self.conclude_in_dialog(id, errand, response),
            None => self.report(&errand, response),
        }
    }

    pub(super) fn report(&mut self, errand: &Errand, message: Message) {
        if errand.owner.is_some() {
            let reply = Reply { request: errand.request, message, dialog: errand.dialog };
            self.events.push_back((errand.owner, Event::Response(reply)));
        }
    }
}
