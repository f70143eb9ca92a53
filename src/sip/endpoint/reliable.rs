//! The callee's side of reliable provisional responses (RFC 3262 3), and the requests of its early dialog.

use std::collections::VecDeque;
use std::time::Duration;

use bytes::Bytes;

use super::extensions::{add_tag, capabilities, has_tag, remove_tag};
use super::offers::{sdp_of, sdp_part};
use super::{DialogId, Endpoint, Event, Incoming, IncomingId, Timer, explained};
use crate::sip::{Draft, H, Message, Method, Part, Status, Time, sdp};

/// The most provisional responses that wait for the PRACK of an earlier one.
const MAX_WAITING: usize = 8;

/// The reliable responses to one INVITE.
#[derive(Default)]
pub(super) struct Reliable {
    /// The latest RSeq.
    number: u32,
    unacknowledged: Option<Repeated>,
    /// The responses that may not go before its PRACK.
    waiting: VecDeque<Message>,
    /// Our latest description and the peer's, once we have sent one reliably.
    descriptions: Option<(Bytes, Option<Bytes>)>,
    /// A later offer has been answered, so the INVITE's answer is out of date.
    is_renegotiated: bool,
    /// The caller's latest UPDATE, which may have moved its target.
    update: Option<Message>,
}

struct Repeated {
    response: Message,
    interval: Duration,
    due: Time,
    until: Time,
}

impl Endpoint {
    /// Makes a response to an INVITE reliable if either side asks for that, and fits a 2xx to what went before.
    /// `None` if it must not be sent.
    pub(super) fn number_response(&mut self, id: IncomingId, invite: &Message, draft: &mut Draft) -> Option<()> {
        let (server, status) = (self.servers.get_mut(&id)?, draft.status()?);
        if let Some(reliable) = server.reliable.as_ref().filter(|_| status.0 < 300)
            && let Some((ours, _)) = &reliable.descriptions
        {
            // RFC 3261 13.2.1: it may be repeated, but not changed.
            draft.parts.retain(|part| !part.is(sdp::MEDIA_TYPE));
            if status.is_success() && !reliable.is_renegotiated && sdp_part(invite.parts()).is_some() {
                draft.parts.insert(0, Part::new(sdp::MEDIA_TYPE, ours.clone()));
            }
        }
        if status.is_final() || status == Status::TRYING || draft.get(H::RSeq).is_some() {
            return Some(());
        }
        if !invite.lists(H::Require, "100rel") {
            if !has_tag(draft, H::Require, "100rel") {
                return Some(());
            } else if !invite.lists(H::Supported, "100rel") {
                remove_tag(draft, H::Require, "100rel");
                return Some(());
            }
        }
        let first = self.rng.u32(1..1 << 30);
        let reliable =
            server.reliable.get_or_insert_with(|| Box::new(Reliable { number: first, ..Reliable::default() }));
        let ours = sdp_part(&draft.parts).map(|part| part.content.clone());
        // With no offer in the INVITE, the first reliable response has to make one.
        let lacks_offer = reliable.descriptions.is_none() && ours.is_none() && sdp_part(invite.parts()).is_none();
        if lacks_offer || reliable.waiting.len() >= MAX_WAITING {
            return None;
        }
        reliable.descriptions = reliable.descriptions.take().or(ours.map(|ours| (ours, sdp_of(invite))));
        reliable.number += 1;
        draft.add(H::RSeq, reliable.number.to_string());
        add_tag(draft, H::Require, "100rel");
        Some(())
    }

    /// Whether a response has to wait for a PRACK, in which case it is kept until then.
    pub(super) fn holds_back(&mut self, id: IncomingId, response: &Message) -> bool {
        let Some(reliable) = self.servers.get_mut(&id).and_then(|server| server.reliable.as_mut()) else {
            return false;
        };
        let is_reliable = response.reliable_number().is_some();
        let mut pending = reliable.unacknowledged.iter().map(|repeated| &repeated.response).chain(&reliable.waiting);
        let must_wait = match response.status() {
            Some(status) if status.is_success() => pending.any(|earlier| sdp_part(earlier.parts()).is_some()),
            _ => is_reliable && reliable.unacknowledged.is_some(),
        };
        if must_wait {
            reliable.waiting.push_back(response.clone());
        } else if is_reliable {
            let (interval, until) = (self.config.timers.t1, self.now + self.config.timers.lifetime());
            let due = self.now + interval;
            reliable.unacknowledged = Some(Repeated { response: response.clone(), interval, due, until });
            self.schedule(due, Timer::Provisional(id));
        } else if response.status().is_some_and(Status::is_final) {
            reliable.waiting.clear();
        }
        must_wait
    }

    pub(super) fn on_provisional_deadline(&mut self, id: IncomingId) {
        let Some(server) = self.servers.get_mut(&id).filter(|server| server.transaction.is_pending()) else { return };
        let repeated = server.reliable.as_mut().and_then(|reliable| reliable.unacknowledged.as_mut());
        let Some(repeated) = repeated.filter(|repeated| repeated.due <= self.now) else { return };
        if repeated.until <= self.now {
            return self.end_invite(id, explained(Status::SERVER_ERROR, "no PRACK came"));
        }
        repeated.interval *= 2;
        repeated.due = repeated.until.min(self.now + repeated.interval);
        let (peer, response, due) = (server.transaction.peer, repeated.response.clone(), repeated.due);
        self.transmit(peer, response);
        self.schedule(due, Timer::Provisional(id));
    }

    /// Refuses an INVITE that has had no final response on the wire, and tells its owner.
    pub(super) fn end_invite(&mut self, id: IncomingId, refusal: Draft) {
        let Some((owner, dialog)) = self.servers.get(&id).map(|server| (server.owner, server.dialog)) else { return };
        if self.is_unanswered(id) {
            self.respond(id, refusal);
            self.events.push_back((owner, Event::Cancelled(id)));
        } else if self.replace_held_success(id, refusal)
            && let Some(dialog) = dialog
            && let Some(session) = self.sessions.get_mut(&dialog)
        {
            // The owner has answered, and takes the call for set up.
            session.unacknowledged = None;
            if session.first_invite == Some(id) {
                self.events.push_back((owner, Event::Lost(dialog)));
                self.close(dialog);
            } else {
                self.send_queued(dialog);
            }
        }
    }

    /// Sends a refusal in place of a 2xx that still waits for a PRACK. `false` if there is none.
    pub(super) fn replace_held_success(&mut self, id: IncomingId, refusal: Draft) -> bool {
        let reliable = self.servers.get_mut(&id).and_then(|server| server.reliable.as_mut());
        let held = reliable.and_then(|reliable| std::mem::take(&mut reliable.waiting).pop_back());
        held.map(|held| {
            self.emit(id, refusal.with_copied(&held, &[H::Via, H::From, H::To, H::CallId, H::CSeq]).build())
        })
        .is_some()
    }

    /// The INVITE to which we gave the tag that this request has in To.
    pub(super) fn invite_behind(&self, request: &Message) -> Option<IncomingId> {
        let id = IncomingId(self.number_in(request.tag(H::To)?)?);
        let invite = self.servers.get(&id)?.request.as_ref()?;
        (invite.method() == Method::Invite && invite.call_id() == request.call_id()).then_some(id)
    }

    pub(super) fn on_prack(&mut self, prack: &Incoming) {
        let session = prack.dialog.and_then(|id| self.sessions.get(&id));
        let of_dialog = session.and_then(|session| session.invite_in.or(Some(session.unacknowledged?.0)));
        let Some(id) = of_dialog.or_else(|| self.invite_behind(&prack.message)) else {
            // In a dialog, the ACK may have overtaken it.
            let status = if session.is_some() { Status::OK } else { Status::DOES_NOT_EXIST };
            self.respond(prack.id, Draft::response(status));
            return;
        };
        let is_named = |repeated: &mut Repeated| {
            let mut numbers = prack.message.header(H::RAck).unwrap_or_default().split_ascii_whitespace();
            let named = [(); 2].map(|()| numbers.next().and_then(|number| number.parse().ok()));
            named == [repeated.response.number(H::RSeq), repeated.response.number(H::CSeq)]
        };
        let reliable = self.servers.get_mut(&id).and_then(|server| server.reliable.as_mut());
        if reliable.and_then(|reliable| reliable.unacknowledged.take_if(is_named)).is_none() {
            self.respond(prack.id, Draft::response(Status::DOES_NOT_EXIST));
            return;
        }
        let response = self.answer_early(id, &prack.message);
        self.respond(prack.id, response);
        prack.dialog.into_iter().for_each(|dialog| self.adopt_early_state(id, dialog));
        let reliable = self.servers.get_mut(&id).and_then(|server| server.reliable.as_mut());
        for response in reliable.map(|reliable| std::mem::take(&mut reliable.waiting)).unwrap_or_default() {
            if !self.holds_back(id, &response) {
                self.emit(id, response);
            }
        }
    }

    /// A request other than PRACK in the early dialog of an INVITE that we have not answered yet.
    pub(super) fn on_early_request(&mut self, invite: IncomingId, incoming: &Incoming) {
        let (request, method) = (&incoming.message, incoming.message.method());
        let response = match method {
            Method::Update => self.answer_early(invite, request),
            Method::Options => capabilities(),
            Method::Bye | Method::Info => Draft::response(Status::OK),
            _ => not_yet(),
        };
        let is_update = method == Method::Update && response.status() == Some(Status::OK);
        let server = self.servers.get_mut(&invite).filter(|_| is_update);
        let latest = server.and_then(|server| {
            server.reliable.iter_mut().for_each(|reliable| reliable.update = Some(request.clone()));
            server.transaction.response()
        });
        self.respond(incoming.id, latest.iter().fold(response, |ok, ours| ok.with_copied(ours, &[H::Contact])));
        if method == Method::Bye {
            // RFC 3261 15.1.2.
            self.end_invite(invite, Draft::response(Status::REQUEST_TERMINATED));
        }
    }

    /// The response to a PRACK or UPDATE, whose description is an offer unless ours awaits its answer.
    fn answer_early(&mut self, invite: IncomingId, request: &Message) -> Draft {
        let Some(theirs) = sdp_of(request) else { return Draft::response(Status::OK) };
        let Some(mut reliable) = self.servers.get_mut(&invite).and_then(|server| server.reliable.take()) else {
            return not_yet();
        };
        let response = match &mut reliable.descriptions {
            None => not_yet(),
            Some((_, None)) if request.method() == Method::Update => Draft::response(Status::REQUEST_PENDING),
            Some((_, answer @ None)) => {
                *answer = Some(theirs);
                Draft::response(Status::OK)
            }
            Some((ours, earlier)) => match self.answer_offer(&theirs, Some(ours)) {
                Some(answer) => {
                    (*ours, *earlier, reliable.is_renegotiated) = (answer.content.clone(), Some(theirs), true);
                    Draft::response(Status::OK).with_part(answer)
                }
                None => Draft::response(Status::NOT_ACCEPTABLE_HERE),
            },
        };
        self.servers.entry(invite).and_modify(|server| server.reliable = Some(reliable));
        response
    }

    /// Gives a dialog what was agreed before the 2xx to this INVITE.
    pub(super) fn adopt_early_state(&mut self, invite: IncomingId, dialog: DialogId) {
        let Some(reliable) = self.servers.get(&invite).and_then(|server| server.reliable.as_ref()) else { return };
        let Some(session) = self.sessions.get_mut(&dialog) else { return };
        if let Some((ours, theirs)) = reliable.descriptions.clone() {
            (session.local_sdp, session.remote_sdp) = (Some(ours), theirs);
        }
        reliable.update.iter().for_each(|update| session.dialog.refresh_target(update));
    }
}

/// For an offer that comes while an earlier one has no answer (RFC 3311 5.2), or any request that is out of turn.
pub(super) fn not_yet() -> Draft {
    Draft::response(Status::SERVER_ERROR).with(H::RetryAfter, "1")
}
