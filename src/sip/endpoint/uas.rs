//! Receiving requests, and answering them.

use std::hash::BuildHasher;
use std::net::SocketAddr;

use super::connections::sent_by;
use super::extensions::{advertise_in_response, capabilities, refuse_unknown};
use super::offers::meet_preconditions;
use super::reliable::Reliable;
use super::session::Session;
use super::session_interval::refuse_short_session;
use super::{DialogId, Endpoint, Event, Incoming, IncomingId, Key, Owner, RequestId, Timer, Transmit};
use crate::sip::transaction::{Due, ServerTransaction};
use crate::sip::value::{Value, quote};
use crate::sip::{Dialog, Draft, H, Hop, Message, Method, Peer, Status, Time, syntax};

pub(super) struct Server {
    pub transaction: ServerTransaction,
    key: Key,
    /// Dropped once it is answered.
    pub request: Option<Message>,
    source: Peer,
    /// Where its sender listens, should the connection close.
    redial: Option<SocketAddr>,
    pub owner: Option<Owner>,
    pub dialog: Option<DialogId>,
    pub reliable: Option<Box<Reliable>>,
    /// A CANCEL leaves it open.
    pub outlives_cancel: bool,
}

impl Endpoint {
    /// RFC 3261 17.2.3. Call-ID and CSeq also tell apart the requests of peers that reuse branches.
    fn transaction_key(&self, request: &Message, method: &str) -> Option<Key> {
        let (via, sequence) = (request.via()?, request.number(H::CSeq)?);
        Some(Key(self.hasher.hash_one((via.branch(), via.host, via.port, sequence, method, request.call_id()))))
    }

    /// Says whose request this is, and so whose dialog it sets up.
    pub fn claim(&mut self, id: IncomingId, owner: Owner) {
        self.servers.entry(id).and_modify(|server| server.owner = Some(owner));
    }

    pub fn is_unanswered(&self, id: IncomingId) -> bool {
        self.servers.get(&id).is_some_and(|server| server.request.is_some())
    }

    /// Answers a request, unless it already has its final response. Gives the dialog that the request
    /// is in or that the response sets up. A response that has to wait for a PRACK leaves later.
    pub fn respond(&mut self, id: IncomingId, mut draft: Draft) -> Option<DialogId> {
        let server = self.servers.get(&id)?;
        let request = server.request.clone()?;
        let (source, redial, owner, mut dialog) = (server.source, server.redial, server.owner, server.dialog);
        if let Some(dialog) = dialog.filter(|_| request.method() == Method::Update)
            && draft.status()?.is_success()
        {
            draft = self.complete_update(dialog, &request, draft);
        }
        let status = draft.status()?;
        meet_preconditions(&request, &mut draft);
        if let Some(session) = dialog.and_then(|id| self.sessions.get(&id)) {
            session.continue_sdp(&mut draft);
        }
        if request.method() == Method::Invite {
            self.number_response(id, &request, &mut draft)?;
        }
        if source.address != self.config.address {
            advertise_in_response(&mut draft, request.method());
        }
        let mut to = request.header(H::To).unwrap_or_default().to_owned();
        if status != Status::TRYING && request.tag(H::To).is_none() {
            to += &self.token(";tag=", id.0);
        }
        let mut head = Draft::response(status);
        for (index, via) in request.texts(H::Via).enumerate() {
            head.add(
                H::Via,
                if index == 0 && source.address != self.config.address {
                    stamp(via, source.address)
                } else {
                    via.into()
                },
            );
        }
        if request.is_initial() && (101..300).contains(&status.0) {
            head = head.with_copied(&request, &[H::RecordRoute]);
        }
        head = head.with_copied(&request, &[H::From]).with(H::To, &to).with_copied(&request, &[H::CallId, H::CSeq]);
        draft.headers.splice(0..0, head.headers);
        self.filter_for(source.address, &mut draft);
        let response = draft.build();

        if let Some(owner) = owner.filter(|_| dialog.is_none() && Session::is_set_up_by(&response)) {
            let mut new = Dialog::as_server(&request, &to, 0, source.into());
            new.admit(&request);
            dialog = Some(self.open(owner, new, &response));
            let session = self.sessions.get_mut(&dialog?)?;
            (session.redial, session.first_invite) = (redial, Some(id));
        }
        let server = self.servers.get_mut(&id)?;
        server.dialog = dialog;
        server.request.take_if(|_| status.is_final());
        if server.reliable.is_none() || !self.holds_back(id, &response) {
            self.emit(id, response.clone());
        }
        if let Some(dialog) = dialog.filter(|_| status.is_final()) {
            self.answered_in_dialog(dialog, id, &request, &response);
        }
        dialog
    }

    /// Hands a response to its transaction, and sends it.
    pub(super) fn emit(&mut self, id: IncomingId, response: Message) {
        let Some(server) = self.servers.get_mut(&id) else { return };
        server.transaction.on_respond(&response, self.now, self.config.timers);
        let (peer, deadline, redial) = (server.transaction.peer, server.transaction.deadline(), server.redial);
        // Nothing is repeated between the parties of one endpoint, so only an INVITE has more to wait for.
        if peer.address == self.config.address
            && !server.transaction.is_pending()
            && response.method() != Method::Invite
        {
            self.forget(id);
        } else {
            self.schedule(deadline, Timer::Server(id));
        }
        self.transmits.push_back(Transmit { peer, message: response, redial });
    }

    pub(super) fn on_request(&mut self, source: Peer, request: Message) {
        let method = request.method();
        let key = self.transaction_key(&request, if method == Method::Ack { "INVITE" } else { request.label() });
        // Without Via and CSeq there is nowhere to send an answer.
        let Some(key) = key else { return };
        let known = self.server_keys.get(&key).and_then(|id| Some((*id, self.servers.get(id)?)));
        if method == Method::Ack {
            return self.on_ack(known.map(|(id, _)| id), &request);
        }
        if let Some((_, server)) = known {
            if let Some(response) = server.transaction.response() {
                self.transmit(server.transaction.peer, response);
            }
            return;
        }
        let is_usable = |id: &DialogId| method == Method::Update || self.sessions.get(id).is_some_and(|s| !s.is_early);
        let dialog = self.dialog_of(&request).filter(is_usable).or_else(|| self.subscribed_by(&request, source));
        let needs_dialog = method != Method::Cancel && (method != Method::Update || request.has_body());
        if dialog.is_none() && needs_dialog && self.our_invite_behind(&request).is_some() {
            // Our INVITE's 2xx was lost or overtaken. The peer will repeat both.
            return;
        }

        self.note_listener(&request, source);
        let id = IncomingId(self.next_number());
        let owner = dialog.and_then(|id| self.sessions.get(&id)).map(|session| session.owner);
        let peer = reply_peer(&request, source);
        let transaction = ServerTransaction::start(method == Method::Invite, peer, self.now);
        self.schedule(transaction.deadline(), Timer::Server(id));
        self.server_keys.insert(key, id);
        let redial = sent_by(&request, source);
        let server = Server {
            transaction,
            key,
            request: Some(request.clone()),
            source,
            redial,
            owner,
            dialog,
            reliable: None,
            outlives_cancel: false,
        };
        self.servers.insert(id, Box::new(server));

        let incoming = Incoming { id, message: request, hop: Hop::from(peer), dialog };
        if let Some(refusal) = self.refusal_of(&incoming) {
            self.respond(id, refusal);
            return;
        } else if method == Method::Prack {
            return self.on_prack(&incoming);
        } else if dialog.is_none()
            && method != Method::Cancel
            && let Some(invite) = self.invite_behind(&incoming.message)
        {
            return self.on_early_request(invite, &incoming);
        }
        match self.answer_at_once(&incoming) {
            Some(response) => _ = self.respond(id, response),
            None if method == Method::Cancel => self.on_cancel(&incoming),
            None => self.events.push_back((owner, Event::Request(incoming))),
        }
    }

    /// The response to a request that is malformed, or asks for what we do not do.
    fn refusal_of(&self, incoming: &Incoming) -> Option<Draft> {
        let request = &incoming.message;
        if !self.config.is_tester
            && incoming.hop.address != self.config.address
            && let Some(defect) = syntax::defects(request).first()
        {
            return Some(explained(Status::BAD_REQUEST, &defect.cause));
        }
        let is_timed = !self.config.is_tester && matches!(request.method(), Method::Invite | Method::Update);
        refuse_unknown(request).or_else(|| is_timed.then(|| refuse_short_session(request))?)
    }

    /// The response to a request that no procedure needs to see.
    fn answer_at_once(&mut self, incoming: &Incoming) -> Option<Draft> {
        let request = &incoming.message;
        if request.method() == Method::Update
            && incoming.dialog.is_none()
            && let Some(invite) = self.our_invite_behind(request)
        {
            // A provisional response that was not reliable has set up its early dialog.
            return Some(Draft::response(Status::OK).with_copied(invite, &[H::Contact]));
        }
        match (request.method(), incoming.dialog) {
            (Method::Cancel, _) => None,
            (_, Some(dialog)) => self.answer_in_dialog(dialog, incoming),
            (_, None) if !request.is_initial() => Some(Draft::response(Status::DOES_NOT_EXIST)),
            (Method::Options, None) => Some(capabilities()),
            (Method::Bye | Method::Info | Method::Update, None) => Some(Draft::response(Status::DOES_NOT_EXIST)),
            (Method::Extension, None) => Some(Draft::response(Status::NOT_IMPLEMENTED)),
            // A call that was let in is seen through.
            _ if incoming.hop.address == self.config.address => None,
            _ if self.servers.len() + self.sessions.len() > self.max_open => Some(explained(
                Status::SERVICE_UNAVAILABLE,
                &format!("past mcvet's limit of {} dialogs and transactions", self.max_open),
            )),
            _ => None,
        }
    }

    fn dialog_of(&self, request: &Message) -> Option<DialogId> {
        let key = self.dialog_key(request.call_id(), request.tag(H::To)?, request.tag(H::From).unwrap_or_default());
        self.session_keys.get(&key).copied()
    }

    /// Our own pending request whose From tag this request has in To.
    fn pending_for(&self, request: &Message) -> Option<&super::uac::Client> {
        let first = self.number_in(request.tag(H::To)?)?;
        let client = self.clients.get(self.reissued.get(&RequestId(first)).unwrap_or(&first))?;
        (client.transaction.is_pending() && client.transaction.request.call_id() == request.call_id())
            .then_some(&**client)
    }

    fn our_invite_behind(&self, request: &Message) -> Option<&Message> {
        Some(&self.pending_for(request)?.transaction.request).filter(|ours| ours.method() == Method::Invite)
    }

    /// A NOTIFY that overtakes the 2xx to our SUBSCRIBE or REFER sets up the dialog (RFC 6665 4.1.2.4).
    fn subscribed_by(&mut self, notify: &Message, source: Peer) -> Option<DialogId> {
        let client = self.pending_for(notify).filter(|_| notify.method() == Method::Notify)?;
        let (owner, request) = (client.request_state.owner?, client.transaction.request.clone());
        let dialog = Dialog::as_server(notify, request.header(H::From)?, request.number(H::CSeq)?, source.into());
        matches!(request.method(), Method::Subscribe | Method::Refer).then(|| self.open(owner, dialog, &request))
    }

    fn on_ack(&mut self, same_branch: Option<IncomingId>, ack: &Message) {
        let dialog = self.dialog_of(ack);
        let session = dialog.and_then(|id| self.sessions.get_mut(&id));
        let accepted = session.and_then(|session| {
            let (invite, _) = session.unacknowledged.take_if(|(_, sequence)| Some(*sequence) == ack.number(H::CSeq))?;
            Some((invite, session.owner))
        });
        if let Some(id) = accepted.map(|(invite, _)| invite).or(same_branch) {
            self.stop_repeating(id);
        }
        if let (Some(dialog), Some((_, owner))) = (dialog, accepted) {
            self.events.push_back((Some(owner), Event::Acknowledged(dialog)));
            self.send_queued(dialog);
        }
    }

    pub(super) fn stop_repeating(&mut self, id: IncomingId) {
        if let Some(server) = self.servers.get_mut(&id) {
            server.transaction.on_ack(self.now, self.config.timers);
            let deadline = server.transaction.deadline();
            self.schedule(deadline, Timer::Server(id));
        }
    }

    fn on_cancel(&mut self, cancel: &Incoming) {
        let invite =
            self.transaction_key(&cancel.message, "INVITE").and_then(|key| self.server_keys.get(&key).copied());
        self.respond(cancel.id, Draft::response(if invite.is_some() { Status::OK } else { Status::DOES_NOT_EXIST }));
        let invite = invite.filter(|invite| self.servers.get(invite).is_none_or(|server| !server.outlives_cancel));
        invite.into_iter().for_each(|invite| self.end_invite(invite, Draft::response(Status::REQUEST_TERMINATED)));
    }

    fn forget(&mut self, id: IncomingId) -> Option<Box<Server>> {
        self.servers.remove(&id).inspect(|server| _ = self.server_keys.remove(&server.key))
    }

    pub(super) fn on_server_deadline(&mut self, id: IncomingId, due: Time) {
        let Some(server) = self.servers.get_mut(&id).filter(|s| s.transaction.deadline() == due) else { return };
        let outcome = server.transaction.on_deadline(self.now, self.config.timers);
        match (&outcome, server.transaction.response()) {
            (Due::Nothing, _) => {}
            (Due::Retransmit, None) => _ = self.respond(id, Draft::response(Status::TRYING)),
            (Due::Retransmit, Some(response)) => {
                let (peer, deadline) = (server.transaction.peer, server.transaction.deadline());
                self.transmit(peer, response);
                self.schedule(deadline, Timer::Server(id));
            }
            (Due::Ended | Due::TimedOut, _) => {
                let Some(server) = self.forget(id) else { return };
                server.dialog.into_iter().for_each(|dialog| self.on_ack_overdue(dialog, id));
            }
        }
    }
}

/// A refusal that gives its cause in a Warning.
pub fn explained(status: Status, cause: &str) -> Draft {
    Draft::response(status).with(H::Warning, format!("399 mcvet {}", quote(&crate::text::printable(cause))))
}

/// Adds `received` and fills in `rport` (RFC 3261 18.2.1, RFC 3581).
fn stamp(via: &str, source: SocketAddr) -> String {
    let value = Value::read(via);
    let ip = source.ip().to_string();
    if value.params.has("rport") {
        Value::read(&value.with_param("rport", Some(&source.port().to_string()))).with_param("received", Some(&ip))
    } else if crate::sip::value::Via::read(via).is_some_and(|via| via.host.trim_matches(['[', ']']) == ip) {
        via.into()
    } else {
        value.with_param("received", Some(&ip))
    }
}

/// RFC 3261 18.2.2: the same connection, or the port in Via unless `rport` asks for the source's.
fn reply_peer(request: &Message, source: Peer) -> Peer {
    let to_source = source.transport.is_reliable() || request.via().is_some_and(|via| via.params.has("rport"));
    Peer { address: sent_by(request, source).filter(|_| !to_source).unwrap_or(source.address), ..source }
}
