//! The plumbing of a back-to-back user agent: which request waits on which, and which dialogs are joined.

use rustc_hash::FxHashMap;

use super::port::{FUNCTION_SUPPORTS, Port, Reply, Request};
use super::refusal::Outcome;
use crate::mcvideo::{Body, Signal};
use crate::sip::endpoint::{DialogId, IncomingId, RequestId, accept_session_timer_or};
use crate::sip::{Draft, H, Method, Part, Status};

#[derive(Default)]
pub struct Relay {
    waiting: FxHashMap<RequestId, Request>,
    sent_for: FxHashMap<IncomingId, RequestId>,
    joined: FxHashMap<DialogId, DialogId>,
}

impl Relay {
    /// Notes that `request` will be answered from the responses to `sent`.
    pub fn wait(&mut self, port: &mut Port<'_>, request: &Request, sent: RequestId) {
        // The ACK goes end to end, so that nothing that follows it overtakes the 2xx.
        if request.signal.method() == Method::Invite {
            port.sip.hold_ack(sent);
        }
        // The origin must give way too, or the request that crossed ours could not pass while ours waits.
        port.sip.take_as_final(sent, Status::REQUEST_PENDING);
        self.sent_for.insert(request.id, sent);
        self.waiting.insert(sent, request.clone());
    }

    /// The request that a response bears on. A final response ends the wait.
    pub fn origin(&mut self, reply: &Reply) -> Option<Request> {
        if !reply.status.is_final() {
            return self.waiting.get(&reply.request).cloned();
        }
        self.waiting.remove(&reply.request).inspect(|request| _ = self.sent_for.remove(&request.id))
    }

    /// Answers the origin. If that sets up a dialog, joins it to the reply's and gives both.
    pub fn answer(
        &mut self,
        port: &mut Port<'_>,
        origin: &Request,
        reply: &Reply,
        draft: Draft,
    ) -> Option<[DialogId; 2]> {
        let ours = port.respond(origin, draft);
        let theirs = reply.dialog.filter(|_| origin.dialog.is_none())?;
        let Some(ours) = ours else {
            // The caller cancelled as the callee answered.
            port.sip.hang_up(theirs);
            return None;
        };
        self.joined.extend([(ours, theirs), (theirs, ours)]);
        Some([ours, theirs])
    }

    pub fn other(&self, dialog: DialogId) -> Option<DialogId> {
        self.joined.get(&dialog).copied()
    }

    /// Sends a request that came in one dialog on into another. `edit` has the last word on it.
    pub fn pass(
        &mut self,
        port: &mut Port<'_>,
        request: &Request,
        into: DialogId,
        edit: impl FnOnce(&mut Draft),
    ) -> Outcome<RequestId> {
        let signal = &request.signal;
        let mut draft = match signal.method() {
            Method::Invite if port.sip.is_busy(into) => return Err(Status::REQUEST_PENDING.into()),
            Method::Invite => port.re_invite(into),
            method => Draft::in_dialog(method),
        };
        let kept = [
            H::PAssertedIdentity,
            H::ResourcePriority,
            H::InfoPackage,
            H::Reason,
            H::Event,
            H::SubscriptionState,
            H::Expires,
        ];
        draft = port.with_own_identity(draft.with_copied(signal, &kept), None);
        // 6.3.2.1.7 steps 1 to 3.
        draft.parts = bodies(port, signal);
        edit(&mut draft);
        let sent = port.sip.send_in(into, draft).ok_or(Status::DOES_NOT_EXIST)?;
        self.wait(port, request, sent);
        Ok(sent)
    }

    /// Handles a request in a joined dialog that needs no decision.
    pub fn pass_on(&mut self, port: &mut Port<'_>, request: &Request, dialog: DialogId) -> Outcome {
        let other = self.other(dialog);
        if request.signal.method() != Method::Bye {
            return self.pass(port, request, other.ok_or(Status::DOES_NOT_EXIST)?, |_| {}).map(drop);
        }
        self.part(dialog);
        if other.is_none_or(|other| self.pass(port, request, other, |_| {}).is_err()) {
            port.accept(request);
        }
        Ok(())
    }

    pub fn on_acknowledged(&self, port: &mut Port<'_>, dialog: DialogId) {
        self.other(dialog).into_iter().for_each(|other| port.sip.acknowledge(other));
    }

    pub fn on_cancelled(&self, port: &mut Port<'_>, request: IncomingId) {
        self.sent_for.get(&request).into_iter().for_each(|&sent| port.sip.cancel(sent));
    }

    pub fn on_lost(&mut self, port: &mut Port<'_>, dialog: DialogId) {
        self.part(dialog).into_iter().for_each(|other| port.sip.hang_up(other));
    }

    fn part(&mut self, dialog: DialogId) -> Option<DialogId> {
        self.joined.remove(&dialog).inspect(|other| _ = self.joined.remove(other))
    }
}

/// A message's bodies for the next hop: the SDP anchored here, the rest untouched.
pub fn bodies(port: &mut Port<'_>, signal: &Signal) -> Vec<Part> {
    let onward =
        |part: &Part| signal.sdp().filter(|_| Body::Sdp.is(part)).map_or_else(|| part.clone(), |sdp| port.anchor(sdp));
    signal.parts().iter().map(onward).collect()
}

/// The response that passes `reply` back to `origin`. `contact` is for one that starts a dialog.
pub fn passed_back(
    port: &mut Port<'_>,
    origin: &Request,
    reply: &Reply,
    contact: impl FnOnce(&mut Port<'_>) -> String,
) -> Draft {
    let is_invite = origin.signal.method() == Method::Invite;
    let status = if reply.status.is_success() { Status::OK } else { reply.status };
    let kept = [H::PAssertedIdentity, H::Warning, H::RetryAfter, H::Expires, H::FeatureCaps, H::AlertInfo];
    let mut draft =
        port.with_own_identity(Draft::response(status).with_copied(&reply.signal, &kept), Some(&origin.signal));
    draft.parts = bodies(port, &reply.signal);
    if is_invite && status.0 < 300 {
        let known = origin.dialog.and_then(|dialog| port.sip.contact_in(dialog)).map(String::from);
        draft.add(H::Contact, known.unwrap_or_else(|| contact(port)));
    } else if !status.is_failure() && !status.is_success() {
        draft = draft.with_copied(&reply.signal, &[H::Contact]);
    }
    if is_invite && status.is_success() {
        draft = accept_session_timer_or(draft, &origin.signal, port.bed.access.sip.session_interval())
            .with(H::Supported, FUNCTION_SUPPORTS);
    }
    draft
}
