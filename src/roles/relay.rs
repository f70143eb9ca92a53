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
        let theirs = reply.dialog?;
        if origin.dialog.is_some() {
            // A re-INVITE that was cancelled as it was accepted brings no ACK to pass on.
            if ours.is_none() {
                env.sip.acknowledge(theirs);
            }
            return None;
        }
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
        if request.message.method() == Method::Invite && env.sip.is_busy(into) {
            return Err(Status::REQUEST_PENDING.into());
        }
        let mut draft = onward(env, &request.message, into);
        edit(&mut draft);
        let sent = env.sip.send_in(into, draft).ok_or(Status::DOES_NOT_EXIST)?;
        self.wait(env, request, sent);
        Ok(sent)
    }

    /// Handles a request in a joined dialog that needs no decision.
    pub fn pass_on(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        self.pass(env, request, self.other(dialog).ok_or(Status::DOES_NOT_EXIST)?, |_| {}).map(drop)
    }

    /// 6.3.2.1.5 and 6.3.2.2.8.1: a BYE is sent on, and answered once the other side has answered.
    pub fn pass_bye(&mut self, env: &mut Environment<'_>, bye: &Request, dialog: DialogId) {
        let own = (!bye.message.has(H::PAssertedIdentity)).then_some(&env.bed.system.participating);
        let assert =
            |draft: &mut Draft| own.into_iter().for_each(|own| draft.add(H::PAssertedIdentity, format!("<{own}>")));
        if self.part(dialog).is_none_or(|other| self.pass(env, bye, other, assert).is_err()) {
            env.accept(bye);
        }
    }

    /// 6.3.3.2.4: a BYE is answered first, and then the one party who is left is released.
    pub fn release(&mut self, env: &mut Environment<'_>, bye: &Request, dialog: DialogId) {
        env.accept(bye);
        if let Some(other) = self.part(dialog) {
            let draft = onward(env, &bye.message, other);
            env.sip.send_in(other, draft);
        }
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

/// A request of one dialog as it goes on in another.
fn onward(env: &mut Environment<'_>, request: &McMessage, into: DialogId) -> Draft {
    let draft = match request.method() {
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
    let mut draft = env.with_own_identity(draft.with_copied(request, &kept), None);
    // 6.3.2.1.7 steps 1 to 3.
    draft.parts = bodies(env, request);
    draft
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
    let kept =
        [H::PAssertedIdentity, H::PAnswerState, H::Warning, H::RetryAfter, H::Expires, H::FeatureCaps, H::AlertInfo];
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
