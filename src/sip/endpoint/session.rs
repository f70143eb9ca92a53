//! What goes on inside a dialog: requests in order, crossing re-INVITEs, session timers and the end.

use std::collections::VecDeque;
use std::net::SocketAddr;

use bytes::Bytes;

use super::extensions::capabilities;
use super::offers::{sdp_of, sdp_part};
use super::reliable::not_yet;
use super::request_state::RequestState;
use super::session_interval::{accept_session_timer, raise_session_interval};
use super::{DialogId, Endpoint, Event, Incoming, IncomingId, Key, Owner, RequestId, Transmit};
use crate::sip::sdp::{self, Sdp};
use crate::sip::{Dialog, Draft, H, Message, Method, Part, Status, Time};

pub(super) struct Session {
    pub dialog: Dialog,
    key: Key,
    pub owner: Owner,
    /// Where the peer listens, should its connection close.
    pub redial: Option<SocketAddr>,
    /// The INVITE whose 2xx awaits its ACK, with its CSeq.
    pub unacknowledged: Option<(IncomingId, u32)>,
    pub held_ack: Option<(u64, Transmit)>,
    pub is_caller: bool,
    /// Only a provisional response has set it up, so its owner knows nothing of it.
    pub is_early: bool,
    pub is_subscription: bool,
    pub grant: Option<Box<Grant>>,
    is_closing: bool,
    contact: Option<String>,
    pub local_sdp: Option<Bytes>,
    pub remote_sdp: Option<Bytes>,
    /// Our request whose offer has no answer yet.
    pub offer_out: Option<RequestId>,
    /// The peer's INVITE that set it up.
    pub first_invite: Option<IncomingId>,
    pub invite_in: Option<IncomingId>,
    invite_out: Option<RequestId>,
    pub outstanding: usize,
    queue: VecDeque<(RequestState, Draft)>,
    /// The requests that wait to be retried. The queue waits for them.
    pub postponed: Vec<RequestId>,
    /// Our BYE, while our 2xx awaits its ACK.
    bye: Option<Box<(RequestState, Draft)>>,
    pub timer: Option<SessionTimer>,
    /// The largest Min-SE that either side has named.
    pub min_se: Option<u32>,
}

/// A subscription that we accepted.
pub(super) struct Grant {
    /// The SUBSCRIBE's Event header.
    pub event: String,
    /// `None` for the largest Expires, which stands for no end.
    pub until: Option<Time>,
    /// Tells this grant's timer from those of the grants that it replaced.
    pub serial: u32,
}

#[derive(Clone, Copy)]
pub(super) struct SessionTimer {
    pub seconds: u32,
    pub we_refresh: bool,
    pub due: Time,
}

impl Session {
    pub fn has_grant(&self, serial: u32) -> bool {
        self.grant.as_ref().is_some_and(|grant| grant.serial == serial)
    }

    pub fn note_min_se(&mut self, message: &Message) {
        self.min_se = self.min_se.max(message.number(H::MinSe));
    }

    pub fn is_set_up_by(response: &Message) -> bool {
        response.status().is_some_and(Status::is_success)
            && match response.method() {
                Method::Invite | Method::Subscribe => true,
                Method::Refer => !response.lists(H::ReferSub, "false"),
                _ => false,
            }
    }

    /// Remembers the descriptions of a completed offer and answer.
    pub fn note_exchange(&mut self, ours: &Message, theirs: &Message) {
        self.local_sdp = sdp_of(ours).or(self.local_sdp.take());
        self.remote_sdp = sdp_of(theirs).or(self.remote_sdp.take());
    }

    pub fn note_concluded(&mut self, request: RequestId) {
        self.outstanding = self.outstanding.saturating_sub(1);
        self.invite_out.take_if(|invite| *invite == request);
        self.offer_out.take_if(|offer| *offer == request);
    }

    /// Whether we may begin an offer and answer (RFC 3261 14.1).
    pub fn may_negotiate(&self) -> bool {
        !self.is_closing && self.invite_in.is_none() && self.invite_out.is_none() && self.unacknowledged.is_none()
    }

    /// Keeps the origin line steady across the descriptions that we send.
    pub fn continue_sdp(&self, draft: &mut Draft) {
        if let Some(part) = draft.parts.iter_mut().find(|part| part.is(sdp::MEDIA_TYPE))
            && let (Ok(mut next), Some(Ok(earlier))) =
                (Sdp::read(&part.content), self.local_sdp.as_ref().map(Sdp::read))
        {
            next.follow(&earlier);
            part.content = next.to_string().into();
        }
    }

    pub fn with_our_side(&self, mut draft: Draft, with_sdp: bool) -> Draft {
        self.contact.iter().for_each(|contact| draft.add(H::Contact, contact));
        draft.parts.extend(self.local_sdp.clone().filter(|_| with_sdp).map(|sdp| Part::new(sdp::MEDIA_TYPE, sdp)));
        draft
    }
}

impl Endpoint {
    /// Sends a request in a dialog at once, as a relay must, though a BYE waits while `awaits_ack`. `None` if the
    /// dialog has ended.
    pub fn send_in(&mut self, id: DialogId, mut draft: Draft) -> Option<RequestId> {
        self.note_notify(id, &mut draft);
        let request_state = self.request_state_in(id)?;
        let request = request_state.request;
        self.start_in_dialog(id, draft, request_state);
        Some(request)
    }

    /// Sends a request in a dialog once those before it have finished.
    pub fn queue_in(&mut self, id: DialogId, mut draft: Draft) -> Option<RequestId> {
        self.note_notify(id, &mut draft);
        let request_state = self.request_state_in(id)?;
        let request = request_state.request;
        self.sessions.get_mut(&id)?.queue.push_back((request_state, draft));
        self.send_queued(id);
        Some(request)
    }

    /// Sends a request whose outcome nobody hears.
    pub(super) fn send_own(&mut self, id: DialogId, draft: Draft) {
        if let Some(request_state) = self.request_state_in(id) {
            self.start_in_dialog(id, draft, RequestState { owner: None, ..request_state });
        }
    }

    /// Queues a request whose outcome nobody hears.
    pub(super) fn queue_own(&mut self, id: DialogId, draft: Draft) {
        if let (Some(request_state), Some(session)) = (self.request_state_in(id), self.sessions.get_mut(&id)) {
            session.queue.push_back((RequestState { owner: None, ..request_state }, draft));
            self.send_queued(id);
        }
    }

    /// Whether an INVITE is under way in the dialog, in either direction.
    pub fn is_busy(&self, id: DialogId) -> bool {
        self.sessions.get(&id).is_some_and(|session| session.invite_in.is_some() || session.invite_out.is_some())
    }

    /// Whether our 2xx to an INVITE in the dialog has had no ACK yet.
    pub fn awaits_ack(&self, id: DialogId) -> bool {
        self.sessions.get(&id).is_some_and(|session| session.unacknowledged.is_some())
    }

    /// The Contact that we last gave in the dialog.
    pub fn contact_in(&self, id: DialogId) -> Option<&str> {
        self.sessions.get(&id)?.contact.as_deref()
    }

    /// Ends a dialog with a BYE whose outcome nobody hears.
    pub fn hang_up(&mut self, id: DialogId) {
        if self.sessions.get(&id).is_some_and(|session| session.is_subscription) {
            self.close(id);
        } else {
            self.send_own(id, Draft::in_dialog(Method::Bye));
        }
    }

    /// Asks the notifier to end a subscription, which its last NOTIFY does (RFC 6665 4.1.2.3).
    pub fn unsubscribe(&mut self, id: DialogId, event: &str) -> Option<RequestId> {
        let subscribe = self.sessions.get(&id)?.with_our_side(Draft::in_dialog(Method::Subscribe), false);
        self.send_in(id, subscribe.with(H::Event, event).with(H::Expires, "0"))
    }

    /// Every dialog that is up and not being ended, the oldest first.
    pub fn open_dialogs(&self) -> Vec<(DialogId, Owner)> {
        let open = self.sessions.iter().filter(|(_, session)| !session.is_closing && !session.is_early);
        let mut open: Vec<_> = open.map(|(&id, session)| (id, session.owner)).collect();
        open.sort_unstable();
        open
    }

    fn request_state_in(&mut self, id: DialogId) -> Option<RequestState> {
        let owner = self.sessions.get(&id).filter(|session| !session.is_closing)?.owner;
        Some(RequestState::new(Some(owner), RequestId(self.next_number()), Some(id)))
    }

    /// `ours` is the request or response by which we set the dialog up.
    pub(super) fn open(&mut self, owner: Owner, dialog: Dialog, ours: &Message) -> DialogId {
        let id = DialogId(self.next_number());
        let key = self.dialog_key(&dialog.call_id, dialog.local_tag(), dialog.remote_tag());
        self.session_keys.insert(key, id);
        let session = Session {
            dialog,
            key,
            owner,
            redial: None,
            unacknowledged: None,
            held_ack: None,
            is_caller: ours.is_request(),
            is_early: false,
            is_subscription: ours.method() != Method::Invite,
            grant: None,
            is_closing: false,
            contact: ours.header(H::Contact).map(String::from),
            local_sdp: None,
            remote_sdp: None,
            offer_out: None,
            first_invite: None,
            invite_in: None,
            invite_out: None,
            outstanding: 0,
            queue: VecDeque::new(),
            postponed: Vec::new(),
            bye: None,
            timer: None,
            min_se: None,
        };
        self.sessions.insert(id, Box::new(session));
        id
    }

    pub(super) fn close(&mut self, id: DialogId) {
        self.acknowledge(id);
        let Some(session) = self.sessions.remove(&id) else { return };
        self.session_keys.remove(&session.key);
        if let Some((invite, _)) = session.unacknowledged
            && !self.replace_held_success(invite, Draft::response(Status::REQUEST_TERMINATED))
        {
            self.stop_repeating(invite);
        }
        if let Some(invite) = session.invite_in {
            self.respond(invite, Draft::response(Status::REQUEST_TERMINATED));
        }
        for request in session.postponed {
            self.give_up_retry(request, Some(Status::DOES_NOT_EXIST));
        }
        for (request_state, draft) in session.queue.into_iter().chain(session.bye.map(|bye| *bye)) {
            let method = draft.method().unwrap_or(Method::Extension);
            let status = if method == Method::Bye { Status::OK } else { Status::DOES_NOT_EXIST };
            self.report(&request_state, Draft::response(status).with(H::CSeq, format!("0 {method}")).build());
        }
    }

    /// Ends a dialog that has stopped working, and tells its owner.
    pub(super) fn abandon(&mut self, id: DialogId) {
        if let Some(session) = self.sessions.get(&id).filter(|session| !session.is_closing) {
            self.events.push_back((Some(session.owner), Event::Lost(id)));
            self.hang_up(id);
        }
    }

    pub(super) fn start_in_dialog(&mut self, id: DialogId, mut draft: Draft, request_state: RequestState) {
        self.acknowledge(id);
        let number = self.number_for(&request_state);
        let (Some(session), Some(method)) = (self.sessions.get_mut(&id), draft.method()) else { return };
        if method == Method::Bye && session.unacknowledged.is_some() {
            // RFC 3261 15: it must not overtake our 2xx.
            (session.is_closing, session.bye) = (true, Some(Box::new((request_state, draft))));
            return;
        }
        session.outstanding += 1;
        let is_last_notify = draft.get(H::SubscriptionState).is_some_and(|state| state.starts_with("terminated"));
        session.is_closing |= method == Method::Bye || session.is_subscription && is_last_notify;
        if method == Method::Invite {
            session.invite_out = Some(request_state.request);
        } else if method == Method::Update && draft.get(H::Contact).is_none() {
            draft = session.with_our_side(draft, false);
        }
        if matches!(method, Method::Invite | Method::Update) && sdp_part(&draft.parts).is_some() {
            session.offer_out = Some(request_state.request);
        }
        if let Some(least) = session.min_se.filter(|_| draft.get(H::SessionExpires).is_some()) {
            raise_session_interval(&mut draft, least);
        }
        session.continue_sdp(&mut draft);
        let sequence = session.dialog.next_sequence();
        session.dialog.address(&mut draft, method, sequence);
        let hop = session.dialog.hop();
        self.start_client(number, draft, hop, request_state);
    }

    pub(super) fn send_queued(&mut self, id: DialogId) {
        let Some(session) = self.sessions.get_mut(&id) else { return };
        if let Some(bye) = session.bye.take_if(|_| session.unacknowledged.is_none()) {
            self.start_in_dialog(id, bye.1, bye.0);
        } else if !session.postponed.is_empty() {
            session.postponed.clone().into_iter().for_each(|request| self.resume(request));
        } else if session.outstanding == 0
            && session.may_negotiate()
            && let Some((request_state, draft)) = session.queue.pop_front()
        {
            self.start_in_dialog(id, draft, request_state);
        }
    }

    /// Our 2xx to this INVITE has been repeated for as long as it may be.
    pub(super) fn on_ack_overdue(&mut self, id: DialogId, invite: IncomingId) {
        let session = self.sessions.get_mut(&id);
        if session.and_then(|session| session.unacknowledged.take_if(|(awaited, _)| *awaited == invite)).is_some() {
            self.abandon(id);
            self.send_queued(id);
        }
    }

    pub(super) fn conclude_in_dialog(&mut self, id: DialogId, request_state: RequestState, response: Message) {
        let status = response.status().unwrap_or(Status::SERVER_ERROR);
        self.sessions.entry(id).and_modify(|session| session.note_concluded(request_state.request));
        let method = response.method();
        self.report(&request_state, response);
        let is_closing = self.sessions.get(&id).is_some_and(|session| session.is_closing);
        let is_last = |session: &Session| method == if session.is_subscription { Method::Notify } else { Method::Bye };
        if is_closing && self.sessions.get(&id).is_some_and(|session| is_last(session)) {
            return self.close(id);
        }
        let call = self.sessions.get_mut(&id).filter(|session| !session.is_subscription && !self.config.is_tester);
        if let Some(call) = call.filter(|_| method == Method::Notify && status == Status::DOES_NOT_EXIST && !is_closing)
        {
            // RFC 5057 5.1: the subscription is gone, but not the call whose dialog it shared.
            call.grant = None;
            return self.send_queued(id);
        }
        match status {
            Status::DOES_NOT_EXIST | Status::REQUEST_TIMEOUT if method != Method::Prack => self.abandon(id),
            _ => self.send_queued(id),
        }
    }

    /// The response to a request that is out of order, crosses ours, or only refreshes the session.
    pub(super) fn answer_in_dialog(&mut self, id: DialogId, incoming: &Incoming) -> Option<Draft> {
        let (session, request) = (self.sessions.get_mut(&id)?, &incoming.message);
        let method = request.method();
        if session.is_closing {
            return Some(Draft::response(if method == Method::Bye { Status::OK } else { Status::DOES_NOT_EXIST }));
        }
        let is_offer = method == Method::Update && sdp_part(request.parts()).is_some();
        if !session.dialog.admit(request) || (method == Method::Invite || is_offer) && session.invite_in.is_some() {
            return Some(not_yet());
        }
        let has_open_offer = session.offer_out.is_some() || session.is_early && session.remote_sdp.is_none();
        match method {
            Method::Options => Some(capabilities()),
            Method::Invite if session.invite_out.is_some() => Some(Draft::response(Status::REQUEST_PENDING)),
            _ if (method == Method::Invite || is_offer) && has_open_offer => {
                Some(Draft::response(Status::REQUEST_PENDING))
            }
            // `respond` adds the answer.
            Method::Update if session.is_early || session.invite_out.is_some() => Some(Draft::response(Status::OK)),
            Method::Invite | Method::Update => {
                let body = Some(request.body()).filter(|body| !body.is_empty());
                if body.is_none() || body == session.remote_sdp {
                    let with_sdp = body.is_some() || method == Method::Invite;
                    return Some(accept_session_timer(
                        session.with_our_side(Draft::response(Status::OK), with_sdp),
                        request,
                    ));
                }
                session.invite_in = session.invite_in.or((method == Method::Invite).then_some(incoming.id));
                None
            }
            _ => None,
        }
    }

    pub(super) fn answered_in_dialog(
        &mut self,
        id: DialogId,
        incoming: IncomingId,
        request: &Message,
        response: &Message,
    ) {
        let Some(session) = self.sessions.get_mut(&id) else { return };
        session.invite_in.take_if(|invite| *invite == incoming);
        let (method, is_success) = (request.method(), response.status().is_some_and(Status::is_success));
        let is_bye_sent = session.is_closing && session.bye.is_none();
        let ends = method == Method::Bye && !is_bye_sent || session.is_subscription && terminates(request);
        if ends && !response.status().is_some_and(Status::is_challenge) {
            return self.close(id);
        }
        if is_success && matches!(method, Method::Invite | Method::Update) {
            session.dialog.refresh_target(request);
            session.note_exchange(response, request);
            session.note_min_se(request);
            if method == Method::Invite {
                // A new INVITE shows that the peer had our last 2xx, whatever became of its ACK.
                let earlier = session.unacknowledged.replace((incoming, request.number(H::CSeq).unwrap_or_default()));
                earlier.into_iter().for_each(|(invite, _)| self.stop_repeating(invite));
            }
            self.adopt_early_state(incoming, id);
            self.restart_session_timer(id, response, false);
        } else if is_success && method == Method::Subscribe {
            self.grant(id, request, response);
        }
        self.send_queued(id);
    }
}

fn terminates(request: &Message) -> bool {
    request.method() == Method::Notify && request.lists(H::SubscriptionState, "terminated")
}
