//! The plumbing of a back-to-back user agent: which request waits on which, and which dialogs are joined.

use rustc_hash::FxHashMap;

use super::environment::{Environment, Reply, Request};
use super::refusal::Outcome;
use crate::mcvideo::tags::FUNCTION_SUPPORTS;
use crate::mcvideo::{Body, McMessage};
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
    pub fn wait(&mut self, env: &mut Environment<'_>, request: &Request, sent: RequestId) {
        // The ACK goes end to end, so that nothing that follows it overtakes the 2xx.
        if request.message.method() == Method::Invite {
            env.sip.hold_ack(sent);
        }
        // The origin must give way too, or the request that crossed ours could not pass while ours waits.
        env.sip.take_as_final(sent, Status::REQUEST_PENDING);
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
        env: &mut Environment<'_>,
        origin: &Request,
        reply: &Reply,
        draft: Draft,
    ) -> Option<[DialogId; 2]> {
        let ours = env.respond(origin, draft);
        let theirs = reply.dialog.filter(|_| origin.dialog.is_none())?;
        let Some(ours) = ours else {
            // The caller cancelled as the callee answered.
            env.sip.hang_up(theirs);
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
        env: &mut Environment<'_>,
        request: &Request,
        into: DialogId,
        edit: impl FnOnce(&mut Draft),
    ) -> Outcome<RequestId> {
        let message = &request.message;
        let mut draft = match message.method() {
            Method::Invite if env.sip.is_busy(into) => return Err(Status::REQUEST_PENDING.into()),
            Method::Invite => env.re_invite(into),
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
        draft = env.with_own_identity(draft.with_copied(message, &kept), None);
        // 6.3.2.1.7 steps 1 to 3.
        draft.parts = bodies(env, message);
        edit(&mut draft);
        let sent = env.sip.send_in(into, draft).ok_or(Status::DOES_NOT_EXIST)?;
        self.wait(env, request, sent);
        Ok(sent)
    }

    /// Handles a request in a joined dialog that needs no decision.
    pub fn pass_on(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        let other = self.other(dialog);
        if request.message.method() != Method::Bye {
            return self.pass(env, request, other.ok_or(Status::DOES_NOT_EXIST)?, |_| {}).map(drop);
        }
        self.part(dialog);
        if other.is_none_or(|other| self.pass(env, request, other, |_| {}).is_err()) {
            env.accept(request);
        }
        Ok(())
    }

    pub fn on_acknowledged(&self, env: &mut Environment<'_>, dialog: DialogId) {
        self.other(dialog).into_iter().for_each(|other| env.sip.acknowledge(other));
    }

    pub fn on_cancelled(&self, env: &mut Environment<'_>, request: IncomingId) {
        self.sent_for.get(&request).into_iter().for_each(|&sent| env.sip.cancel(sent));
    }

    pub fn on_lost(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        self.part(dialog).into_iter().for_each(|other| env.sip.hang_up(other));
    }

    fn part(&mut self, dialog: DialogId) -> Option<DialogId> {
        self.joined.remove(&dialog).inspect(|other| _ = self.joined.remove(other))
    }
}

/// A message's bodies for the next hop: the SDP anchored here, the rest untouched.
pub fn bodies(env: &mut Environment<'_>, message: &McMessage) -> Vec<Part> {
    let onward =
        |part: &Part| message.sdp().filter(|_| Body::Sdp.is(part)).map_or_else(|| part.clone(), |sdp| env.anchor(sdp));
    message.parts().iter().map(onward).collect()
}

/// The response that passes `reply` back to `origin`. `contact` is for one that starts a dialog.
pub fn passed_back(
    env: &mut Environment<'_>,
    origin: &Request,
    reply: &Reply,
    contact: impl FnOnce(&mut Environment<'_>) -> String,
) -> Draft {
    let is_invite = origin.message.method() == Method::Invite;
    let status = if reply.status.is_success() { Status::OK } else { reply.status };
    let kept = [H::PAssertedIdentity, H::Warning, H::RetryAfter, H::Expires, H::FeatureCaps, H::AlertInfo];
    let mut draft =
        env.with_own_identity(Draft::response(status).with_copied(&reply.message, &kept), Some(&origin.message));
    draft.parts = bodies(env, &reply.message);
    if is_invite && status.0 < 300 {
        let known = origin.dialog.and_then(|dialog| env.sip.contact_in(dialog)).map(String::from);
        draft.add(H::Contact, known.unwrap_or_else(|| contact(env)));
    } else if !status.is_failure() && !status.is_success() {
        draft = draft.with_copied(&reply.message, &[H::Contact]);
    }
    if is_invite && status.is_success() {
        draft = accept_session_timer_or(draft, &origin.message, env.bed.access.sip.session_interval())
            .with(H::Supported, FUNCTION_SUPPORTS);
    }
    draft
}
