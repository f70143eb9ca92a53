//! Pre-established sessions: a dialog with the client that stays up while calls come and go over it.

mod refer;

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::{CALL_PREFIX, Participating, profile};
use crate::mcvideo::{Body, McMessage, tags};
use crate::roles::environment::{Environment, Reply, Request};
use crate::roles::refusal::{Outcome, require};
use crate::roles::relay;
use crate::sip::endpoint::{DialogId, IncomingId, RequestId};
use crate::sip::sdp::Sdp;
use crate::sip::value::Value;
use crate::sip::{Draft, H, Hop, Method, Status, Uri};
use crate::testbed::User;

/// How the user part of a pre-established session's identity begins.
pub const PREFIX: &str = "pre-";
/// How many calls a session remembers, so that its client can rejoin one that it left.
const REMEMBERED_CALLS: usize = 16;

#[derive(Default)]
pub struct Sessions {
    by_dialog: BTreeMap<DialogId, Session>,
    by_identity: FxHashMap<String, DialogId>,
    /// The session that carries each dialog with a controlling function.
    carriers: FxHashMap<DialogId, DialogId>,
    pending: FxHashMap<RequestId, Pending>,
    /// The pending re-INVITE that offers each incoming call.
    offers: FxHashMap<IncomingId, RequestId>,
}

struct Session {
    user: Uri,
    identity: String,
    hop: Hop,
    sdp: Option<Sdp>,
    calls: VecDeque<Call>,
}

struct Call {
    /// The user part of the session identity that the client knows.
    identity: String,
    /// The controlling function's own session identity.
    focus: Option<Uri>,
    /// `None` once the user has left.
    dialog: Option<DialogId>,
    is_group_call: bool,
}

/// An INVITE or re-INVITE that will put a call on a session.
struct Pending {
    session: DialogId,
    /// The session identity to give the client.
    uri: String,
    /// The client has left before the call was up.
    is_abandoned: bool,
    is_group_call: bool,
    /// The REFER or the INVITE that is answered from its outcome.
    origin: Option<Request>,
}

fn user_part(uri: &str) -> String {
    uri.parse::<Uri>().map(|uri| uri.user().into()).unwrap_or_default()
}

impl Sessions {
    pub fn set_up(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let user = profile::caller(env.bed, &request.message)?;
        profile::offers_video(env.bed, &request.message)?;
        let uri = env.new_uri(PREFIX, request.hop);
        let response = env.accept_invite(request, &tags::focus_contact(&uri)).with(H::Supported, "tdialog, norefersub");
        let response = response.with_address(H::PAssertedIdentity, &env.bed.system.pre_established);
        if let Some(dialog) = env.respond(request, response) {
            let (identity, sdp) = (user_part(&uri), request.message.sdp().cloned());
            self.by_identity.insert(identity.clone(), dialog);
            self.by_dialog.insert(
                dialog,
                Session { user: user.id.clone(), identity, hop: request.hop, sdp, calls: VecDeque::new() },
            );
        }
        Ok(())
    }

    pub fn holds(&self, dialog: DialogId) -> bool {
        self.by_dialog.contains_key(&dialog) || self.carriers.contains_key(&dialog)
    }

    /// The user's own session that a REFER names in its Request-URI and Target-Dialog (RFC 4538).
    fn named_by(&self, env: &Environment<'_>, user: &User, refer: &McMessage) -> Outcome<DialogId> {
        let id = *refer.request_uri().and_then(|uri| self.by_identity.get(uri.user())).ok_or(Status::NOT_FOUND)?;
        require(self.by_dialog.get(&id).is_some_and(|session| session.user == user.id), Status::FORBIDDEN)?;
        let dialog = env.sip.dialog(id).ok_or(Status::DOES_NOT_EXIST)?;
        // Senders differ on whose side "local" is, so the tags may come either way round.
        let is_named = |target: Value<'_>| {
            let named = ["local-tag", "remote-tag"].map(|name| target.params.get(name).unwrap_or_default());
            let has = |tag: &str| named.iter().any(|other| other.eq_ignore_ascii_case(tag));
            dialog.call_id == target.head && has(dialog.local_tag()) && has(dialog.remote_tag())
        };
        require(refer.value(H::TargetDialog).is_none_or(is_named), Status::DOES_NOT_EXIST)?;
        Ok(id)
    }

    /// The user's group calls over any session, with those that are still being set up.
    fn group_calls(&self, user: &User) -> usize {
        let is_users = |session: &Session| session.user == user.id;
        let calls = self.by_dialog.values().filter(|session| is_users(session)).flat_map(|session| &session.calls);
        let pending =
            self.pending.values().filter(|pending| self.by_dialog.get(&pending.session).is_some_and(is_users));
        calls.filter(|call| call.is_group_call && call.dialog.is_some()).count()
            + pending.filter(|pending| pending.is_group_call).count()
    }

    /// The controlling function withdraws a call that is being offered.
    pub fn on_cancelled(&self, env: &mut Environment<'_>, invite: IncomingId) {
        self.offers.get(&invite).into_iter().for_each(|&sent| env.sip.cancel(sent));
    }

    /// 22.3.2.2.2: offers an incoming call by re-INVITE, if the user has a session with no call on it.
    pub fn offer_call(&mut self, env: &mut Environment<'_>, user: &User, request: &Request) -> bool {
        let is_idle = |&(&id, session): &(&DialogId, &Session)| {
            session.user == user.id
                && session.calls.iter().all(|call| call.dialog.is_none())
                && self.pending.values().all(|pending| pending.session != id)
        };
        let Some((&id, session)) = self.by_dialog.iter().find(is_idle) else { return false };
        let uri = env.new_uri(CALL_PREFIX, session.hop);
        let invite = env.re_invite(id).with_copied(&request.message, &[H::PAssertedIdentity, H::ResourcePriority]);
        let mut invite = env.with_own_identity(invite, Some(&request.message));
        invite.set(H::Contact, tags::focus_contact(&uri));
        invite.parts = relay::bodies(env, &request.message);
        let pending =
            Pending { session: id, uri, is_abandoned: false, is_group_call: true, origin: Some(request.clone()) };
        let Some(sent) = env.sip.queue_in(id, invite) else { return false };
        self.pending.insert(sent, pending);
        self.offers.insert(request.id, sent);
        true
    }

    pub fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        // 10.2.2.3.1.2, 15.3.1.4 and 22.3.2.2.1: provisional responses are discarded.
        let Some(pending) = Some(reply).filter(|r| r.status.is_final()).and_then(|r| self.pending.remove(&r.request))
        else {
            return;
        };
        let (mut leg, mut focus) = (reply.dialog, reply.message.uri(H::Contact));
        // A REFER cannot wait as long as an INVITE can, and its client then knows of no call.
        let is_unwanted =
            pending.is_abandoned || pending.origin.as_ref().is_some_and(|origin| !env.sip.is_unanswered(origin.id));
        if let Some(origin) = &pending.origin {
            self.offers.remove(&origin.id);
            let contact = |env: &mut Environment<'_>| tags::contact(&env.new_uri(CALL_PREFIX, origin.hop));
            let mut response = relay::passed_back(env, origin, reply, contact);
            if origin.message.method() == Method::Invite {
                (leg, focus) = (env.respond(origin, response), origin.message.uri(H::Contact));
            } else {
                // 22.3.2.2.1, on 200 steps 2 and 3.
                response.parts.retain(|part| !Body::Sdp.is(part));
                if reply.status.is_success() {
                    response = response.with(H::Contact, tags::focus_contact(&pending.uri));
                }
                refer::answer(env, origin, response);
            }
        }
        let Some(leg) = leg.filter(|_| reply.status.is_success()) else { return };
        let Some(session) = self.by_dialog.get_mut(&pending.session).filter(|_| !is_unwanted) else {
            return env.sip.hang_up(leg);
        };
        if let Some(left) = session
            .calls
            .iter()
            .position(|call| call.dialog.is_none())
            .filter(|_| session.calls.len() >= REMEMBERED_CALLS)
        {
            session.calls.remove(left);
        }
        session.calls.push_back(Call {
            identity: user_part(&pending.uri),
            focus,
            dialog: Some(leg),
            is_group_call: pending.is_group_call,
        });
        self.carriers.insert(leg, pending.session);
    }

    /// The end of a session ends its calls; the end of a call leaves its session up (22.3.3.2.2).
    pub fn on_ended(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        if let Some(session) = self.by_dialog.remove(&dialog) {
            self.by_identity.remove(&session.identity);
            let unanswered = self.pending.iter().filter(|(_, pending)| pending.session == dialog);
            unanswered.for_each(|(&sent, _)| env.sip.cancel(sent));
            for leg in session.calls.iter().filter_map(|call| call.dialog) {
                self.carriers.remove(&leg);
                env.sip.hang_up(leg);
            }
        } else if let Some(session) = self.carriers.remove(&dialog).and_then(|id| self.by_dialog.get_mut(&id)) {
            session.calls.iter_mut().for_each(|call| _ = call.dialog.take_if(|leg| *leg == dialog));
        }
    }
}

impl Participating {
    pub(super) fn on_request_in_session(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        dialog: DialogId,
    ) -> Outcome {
        let latest_call = || self.sessions.by_dialog.get(&dialog)?.calls.iter().rev().find_map(|call| call.dialog);
        match (request.message.method(), self.sessions.carriers.get(&dialog).copied().or_else(latest_call)) {
            (Method::Bye, _) => {
                env.accept(request);
                self.sessions.on_ended(env, dialog);
            }
            (_, Some(other)) => {
                match self.sessions.by_dialog.get(&dialog).and_then(|session| env.bed.user(&session.user)) {
                    Some(user) => self.pass_from(env, user, request, other)?,
                    None => _ = self.relay.pass(env, request, other, |_| {})?,
                }
            }
            (Method::Invite, None) => {
                let response = env.accept_invite(request, "");
                env.respond(request, response);
            }
            (_, None) => _ = env.respond(request, Draft::response(Status::OK)),
        }
        Ok(())
    }
}
