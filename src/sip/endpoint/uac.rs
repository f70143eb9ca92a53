//! Sending requests, and what their responses do.

use std::borrow::Cow;

use compact_str::ToCompactString;

use super::early::Branch;
use super::extensions::advertise_in_invite;
use super::request_state::{CANCEL_BIT, RequestState, stand_in};
use super::session::Session;
use super::{DialogId, Endpoint, Event, Owner, Reply, RequestId, Timer, Transmit};
use crate::sip::transaction::{ClientTransaction, Due, Reaction};
use crate::sip::value::Value;
use crate::sip::{Dialog, Draft, H, Hop, Message, Method, Peer, StartLine, Status, Time, Transport};

/// The largest request that RFC 3261 18.1.1 lets go over UDP when the path MTU is unknown.
const UDP_LIMIT: usize = 1300;

pub(super) struct Client {
    pub transaction: ClientTransaction,
    pub request_state: RequestState,
    pub hop: Hop,
    /// It is cancelled, but no provisional response has allowed the CANCEL yet.
    wants_cancel: bool,
    /// It has been sent on a second connection, because the first closed.
    pub was_redialled: bool,
    pub branches: Vec<Branch>,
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
        let request_state = RequestState::new(Some(owner), RequestId(number), None);
        self.start_client(number, draft, hop, request_state);
        RequestId(number)
    }

    /// Leaves the ACK of this INVITE's 2xx to a later `acknowledge`.
    pub fn hold_ack(&mut self, request: RequestId) {
        if let Some(client) = self.ringing.get(&request).and_then(|number| self.clients.get_mut(number)) {
            client.request_state.hold_ack = true;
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
        if self.postponed.contains_key(&request) {
            return self.give_up_retry(request, Some(Status::REQUEST_TERMINATED));
        }
        let Some(client) = self.clients.get_mut(&number) else { return };
        client.request_state.is_cancelled = true;
        client.wants_cancel = client.transaction.is_unanswered();
        if !client.wants_cancel {
            client.transaction.on_cancel(self.now, self.config.timers);
            let cancel = client.transaction.companion(Method::Cancel, &client.transaction.request);
            let (peer, deadline) = (client.transaction.peer, client.transaction.deadline());
            self.schedule(deadline, Timer::Client(number));
            let request_state = RequestState::new(None, request, None);
            self.insert_client(number | CANCEL_BIT, cancel, peer, peer.into(), request_state);
        }
    }

    /// No request that has been sent so far is sent again. A response to one still counts.
    pub fn stop_retransmitting(&mut self) {
        for (&number, client) in self.clients.iter_mut().filter(|(_, client)| client.transaction.is_pending()) {
            client.transaction.stop_retransmitting();
            self.timers.add(client.transaction.deadline(), Timer::Client(number));
        }
    }

    pub(super) fn start_client(&mut self, number: u64, mut draft: Draft, hop: Hop, request_state: RequestState) {
        if !request_state.is_repeat {
            self.filter_for(hop.address, &mut draft);
            if draft.method() == Some(Method::Invite) && hop.address != self.config.address {
                advertise_in_invite(&mut draft);
            }
        }
        self.authorise(&mut draft);
        let Transmit { peer, message, .. } = self.seal(number, draft, hop);
        if message.method() == Method::Invite {
            self.ringing.insert(request_state.request, number);
        }
        self.insert_client(number, message, peer, hop, request_state);
    }

    /// Chooses the transport, and adds the Via that names it.
    fn seal(&mut self, number: u64, mut draft: Draft, hop: Hop) -> Transmit {
        let via = |transport: Transport| {
            let (host, instance, number) = (&self.host, &self.instance, number.to_compact_string());
            ["SIP/2.0/", transport.as_str(), " ", host, ";branch=z9hG4bK", instance, "-", &number, ";rport"].concat()
        };
        if let Some(filter) = self.filter.as_ref().filter(|_| hop.address != self.config.address) {
            filter.add_headers(&mut draft);
        }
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

    fn insert_client(&mut self, number: u64, request: Message, peer: Peer, hop: Hop, request_state: RequestState) {
        let redial = self.redial(peer, request_state.dialog);
        self.transmits.push_back(Transmit { peer, message: request.clone(), redial });
        let transaction = ClientTransaction::start(request, peer, self.now, self.config.timers);
        self.schedule(transaction.deadline(), Timer::Client(number));
        let wants_cancel = request_state.is_cancelled;
        let client = Client {
            transaction,
            request_state,
            hop,
            wants_cancel,
            was_redialled: false,
            branches: Vec::new(),
            acks: Vec::new(),
        };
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
            Due::Ended => _ = self.remove_client(number),
            Due::TimedOut => {
                let request = client.request_state.request;
                if number & CANCEL_BIT == 0 {
                    self.cancel(request);
                }
                if let Some(client) = self.remove_client(number) {
                    self.give_up(*client, Status::REQUEST_TIMEOUT);
                }
            }
        }
    }

    fn remove_client(&mut self, number: u64) -> Option<Box<Client>> {
        self.end_early_dialogs(number);
        self.clients.remove(&number)
    }

    pub(super) fn give_up(&mut self, client: Client, status: Status) {
        self.conclude(client.request_state, stand_in(status, &client.transaction.request));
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
        let (mut request_state, wants_cancel, deadline) =
            (client.request_state.clone(), client.wants_cancel, client.transaction.deadline());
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
                self.cancel(request_state.request);
            }
            let sequence = response.reliable_number().filter(|_| response.method() == Method::Invite);
            let is_news =
                sequence.is_none_or(|sequence| self.on_reliable_response(number, &response, sequence).is_some());
            if is_news && status != Status::TRYING {
                self.report(&request_state, response);
            }
            return;
        } else if !status.is_success() {
            self.end_early_dialogs(number);
        }
        if status.is_challenge() && self.reissue(number, &response).is_some() {
            return;
        } else if status.is_success() {
            request_state.dialog = self.on_success(number, &response, was_pending);
        } else if self.retry(number, &response).is_some() {
            return;
        }
        if was_pending {
            self.conclude(request_state, self.with_early_answer(number, response));
        }
        // Nothing is lost or repeated between the parties of one endpoint.
        if self.clients.get(&number).is_some_and(|client| client.transaction.peer.address == self.config.address) {
            self.clients.remove(&number);
        }
    }

    /// Sets up or refreshes the dialog, and acknowledges an INVITE's 2xx.
    fn on_success(&mut self, number: u64, response: &Message, is_first: bool) -> Option<DialogId> {
        let client = self.clients.get(&number)?;
        let (request, hop, hold_ack) = (client.transaction.request.clone(), client.hop, client.request_state.hold_ack);
        let (owner, mut id) = (client.request_state.owner, client.request_state.dialog);
        let remote_tag = response.tag(H::To).unwrap_or_default();
        if let Some((_, ack)) = client.acks.iter().find(|(tag, _)| tag == remote_tag) {
            self.transmits.extend(ack.clone());
            return id;
        }
        if id.is_none() && Session::is_set_up_by(response) {
            // A NOTIFY or a reliable provisional response may have come first and set the dialog up.
            let key = self.dialog_key(request.call_id(), request.tag(H::From).unwrap_or_default(), remote_tag);
            let known = self.session_keys.get(&key).copied();
            id = known.or_else(|| Some(self.open(owner?, Dialog::as_client(&request, response, hop), &request)));
        }
        let (id, is_answered) = (id?, self.early_description(number, response).is_some());
        if let Some(session) = self.sessions.get_mut(&id)
            && matches!(request.method(), Method::Invite | Method::Update)
        {
            session.dialog.refresh_target(response);
            if std::mem::take(&mut session.is_early) {
                session.dialog.confirm(&request, response);
            }
            if !is_answered {
                session.note_exchange(&request, response);
            }
            session.note_min_se(&request);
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
            let mut ack = self.seal(branch, draft, hop);
            ack.redial = self.redial(ack.peer, Some(id));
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

    pub(super) fn conclude(&mut self, request_state: RequestState, response: Message) {
        if response.method() != Method::Cancel {
            self.ringing.remove(&request_state.request);
            self.reissued.remove(&request_state.request);
        }
        match request_state.dialog {
            Some(id) => self.conclude_in_dialog(id, request_state, response),
            None => self.report(&request_state, response),
        }
    }

    pub(super) fn report(&mut self, request_state: &RequestState, message: Message) {
        if request_state.owner.is_some() {
            let reply = Reply { request: request_state.request, message, dialog: request_state.dialog };
            self.events.push_back((request_state.owner, Event::Response(reply)));
        }
    }
}
