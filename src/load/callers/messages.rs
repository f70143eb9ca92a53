//! What the callers make of the messages that arrive.

use super::writer::Dialog;
use super::{Callers, Phase};
use crate::judge::Session;
use crate::load::Wire;
use crate::load::callees::{News, recipient};
use crate::load::flow::{Flow, Request};
use crate::load::tally::Cause;
use crate::mcvideo::{McMessage, Param, SessionType, Warning};
use crate::sip::endpoint::{Incoming, accept_session_timer_or};
use crate::sip::{Draft, H, Message, Method, Peer, Status, Time};
use crate::testbed::User;

fn session(flow: Flow) -> Session {
    Session {
        kind: match flow {
            Flow::PrivateCall => Some(SessionType::Private),
            Flow::GroupCall | Flow::EmergencyGroupCall => Some(SessionType::Prearranged),
            Flow::AdhocCall => Some(SessionType::Adhoc),
            Flow::Alert | Flow::Affiliation => None,
        },
    }
}

impl Callers<'_> {
    pub fn receive(&mut self, wire: &mut dyn Wire, peer: Peer, message: Message) {
        self.tally.messages += 1;
        self.tally.load.challenges += u64::from(message.status().is_some_and(Status::is_challenge));
        let (now, message) = (self.now(wire), McMessage::with_keys(message, self.bed.keys.xpks()));
        let ours = message
            .call_id()
            .strip_prefix(&self.writer.instance)
            .and_then(|rest| rest.trim_end_matches(".end").parse().ok());
        // An IUT may keep the caller's Call-ID on the leg to the callee, but not with the caller's tag in To.
        let is_to_caller = |number: &u64| {
            !message.is_request() || message.tag(H::To).and_then(|tag| tag.parse().ok()) == Some(*number)
        };
        match (ours.filter(is_to_caller), message.status()) {
            (Some(number), Some(status)) => self.on_response(wire, peer, number, status, &message, now),
            (Some(number), None) => self.on_request(wire, peer, number, &message, now),
            (None, _) => {
                // Before the endpoint has it, which drops some requests and answers others itself.
                let broken = self.tally.judge(self.bed, &message, None, None, (peer, wire.local_address()));
                if message.is_request() {
                    self.tally.duties.hear(message.method());
                }
                self.callees.sip.receive(peer, Message::clone(&message));
                if let Some(incoming) = self.hear_callees(wire, now) {
                    self.on_callee_request(wire, peer, &incoming, &message, broken, now);
                    self.hear_callees(wire, now);
                }
            }
        }
    }

    fn on_response(
        &mut self,
        wire: &mut dyn Wire,
        peer: Peer,
        number: u64,
        status: Status,
        response: &McMessage,
        now: Time,
    ) {
        let (method, sequence, mut call) = (response.method(), response.number(H::CSeq), self.calls.get_mut(&number));
        let mut dialog = None;
        if method == Method::Invite && status.is_final() {
            let (new, known) = (Dialog::of(response), call.as_ref().and_then(|call| call.dialog.as_deref()));
            let parts = match known.filter(|_| sequence != Some(1)) {
                Some(known) => known.parts(),
                None if status.is_success() => new.parts(),
                None => (self.bed.system.participating.as_str(), new.parts().1),
            };
            self.writer.follow_up(wire, Method::Ack, response, parts, number);
            let is_over = call.as_ref().is_none_or(|call| call.phase == Phase::Draining);
            if is_over && self.writer.abandoned.remove(&number) && status.is_success() {
                self.writer.follow_up(wire, Method::Bye, response, parts, number);
            }
            dialog = Some(new).filter(|_| status.is_success() && sequence == Some(1));
        }
        let awaited = call.as_mut().and_then(|call| match &mut call.phase {
            Phase::Awaiting { request, has_provisional, .. }
                if Some(call.sequence) == sequence && self.writer.method(*request) == method =>
            {
                *has_provisional = true;
                Some(*request)
            }
            _ => None,
        });
        let ends = (peer, wire.local_address());
        let (Some(call), Some(request)) = (call, awaited) else {
            self.tally.judge(self.bed, response, None, None, ends);
            return;
        };
        let sent = self.writer.request(&self.user_sets, number, call, request);
        let broken = self.tally.judge(self.bed, response, Some(&sent), Some(&session(call.flow)), ends);
        call.fail(broken);
        call.dialog = call.dialog.take().or(dialog.map(Box::new));
        if !status.is_final() {
            return;
        } else if status.is_success() && request == call.flow.opening() {
            self.tally.set_up(now, call.planned);
        }
        // Both sides may hang up a group call at the same moment.
        let is_accepted =
            status.is_success() || request == Request::Bye && status == Status::DOES_NOT_EXIST && call.flow.fans_out();
        let has_stalled = call.has_waited_across(self.resumed, self.settings.timeout);
        let refusal = || match Warning::all(response).next() {
            _ if status.is_challenge() => Cause::Challenge(method, status),
            // The IUT may have been waiting for a callee.
            _ if status == Status::REQUEST_TIMEOUT && has_stalled => Cause::Stalled,
            Some(warning) => Cause::Warning(method, status, warning.code),
            None => Cause::Status(method, status),
        };
        self.conclude(wire, number, request, (!is_accepted).then(refusal), now);
    }

    /// A request in a caller's dialog. It is answered afresh if it comes again.
    fn on_request(&mut self, wire: &mut dyn Wire, peer: Peer, number: u64, request: &McMessage, now: Time) {
        let call = self.calls.get_mut(&number);
        let broken = self.tally.judge(
            self.bed,
            request,
            None,
            call.as_ref().map(|call| session(call.flow)).as_ref(),
            (peer, wire.local_address()),
        );
        let method = request.method();
        if method != Method::Ack {
            let mut response =
                Draft::response(Status::OK).with_copied(request, &[H::Via, H::From, H::To, H::CallId, H::CSeq]);
            if matches!(method, Method::Invite | Method::Update) {
                let (address, sip) = (wire.local_address().ip(), &self.bed.access.sip);
                response.add(H::Contact, &self.writer.contact);
                response = accept_session_timer_or(response, request, sip.session_interval());
                response.parts.extend(request.sdp().map(|offer| sip.codecs.answer(offer, address, 1).part()));
            }
            wire.send(peer, response.build().bytes());
        }
        let Some(call) = call else { return };
        call.fail(broken);
        if method == Method::Bye && call.closed == 0 && call.phase != Phase::Draining {
            call.fail(Some(Cause::Ended));
            self.drain(number, now);
        }
    }

    /// Gives the request that the callees' endpoint has just received, if it starts something and needs an answer.
    pub(super) fn hear_callees(&mut self, wire: &mut dyn Wire, now: Time) -> Option<Incoming> {
        let mut request = None;
        while let Some(news) = self.callees.poll(self.bed, wire) {
            match news {
                News::Request(incoming) => request = Some(incoming),
                News::Left(number, dialog) => {
                    let Some(call) = self.calls.get(&number) else { continue };
                    let dialogs = self.user_sets.dialogs(call.user_set, number);
                    dialogs.retain(|other| *other != dialog);
                    if dialogs.is_empty() && call.phase == Phase::Draining {
                        self.end(number, now);
                    }
                }
            }
        }
        request
    }

    /// The call that is bringing this request to a member of its group, unless that call is over.
    fn fan_out_of(&self, request: &McMessage, user: &User) -> Option<u64> {
        let number = self.user_sets.call_of(user)?;
        let (call, info) = (self.calls.get(&number).filter(|call| call.phase != Phase::Draining)?, request.info());
        let caller = &self.user_sets.all[call.user_set as usize].members[call.seat as usize].id;
        // What cannot be read makes the run inconclusive, and is no sign that the member was left out.
        let is_unread = || request.hidden().is_some() || request.limit().is_some();
        let is_of_its_kind = match call.flow {
            Flow::Alert => request.method() == Method::Message && (info.is_true(Param::AlertInd) || is_unread()),
            flow => {
                request.method() == Method::Invite
                    && info.session_type().is_none_or(|kind| Some(kind) == session(flow).kind)
            }
        };
        (is_of_its_kind && info.uri(Param::CallingUserId).is_none_or(|named| named == *caller)).then_some(number)
    }

    /// Such an invitation needs no call to keep track of it, since its caller hangs up.
    fn may_be_private(&self, invite: &McMessage) -> bool {
        let (info, is_private) = (invite.info(), |kind| kind == SessionType::Private);
        self.settings.mix.has(Flow::PrivateCall)
            && info.session_type().map_or_else(|| info.uri(Param::CallingGroupId).is_none(), is_private)
    }

    fn on_callee_request(
        &mut self,
        wire: &mut dyn Wire,
        peer: Peer,
        incoming: &Incoming,
        request: &McMessage,
        broken: Option<Cause>,
        now: Time,
    ) {
        let member = recipient(self.bed, request).and_then(|user| Some((user, self.fan_out_of(request, user)?)));
        if member.is_none() && request.method() == Method::Invite && !self.may_be_private(request) {
            // Nobody would hang up, and the group's later calls would find this one still going on.
            return self.callees.decline(incoming);
        }
        let dialog = self.callees.accept(self.bed, incoming, request);
        if dialog.is_some() {
            self.tally.duties.ack.falls_due(now);
            self.tally.duties.invitation.get_or_insert_with(|| (request.clone(), peer));
        }
        let Some((user, number)) = member else { return };
        let Some(call) = self.calls.get_mut(&number) else { return };
        call.fail(broken);
        if let Some(dialog) = dialog {
            self.callees.join(dialog, number);
            self.user_sets.dialogs(call.user_set, number).push(dialog);
        }
        if self.user_sets.reach(call.user_set, user) {
            self.tally.reached(now, call.planned);
            if call.phase == Phase::Gathering {
                self.hold(wire, number, now, now + self.settings.hold);
            }
        }
    }
}
