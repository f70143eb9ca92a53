//! Sessions between two users: private calls (10.2.2.4), ambient viewing (15.4), pull (12.2.3.2) and push (13.2.3.2).

mod duration;
mod emergency;
mod set_up;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Controlling, Owed, SESSION_PREFIX};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Body, Param, SessionType, tags};
use crate::roles::environment::{Environment, Reply, Request};
use crate::roles::index::Index;
use crate::roles::refusal::Outcome;
use crate::roles::relay::{self, Relay};
use crate::sip::endpoint::{DialogId, IncomingId, RequestId};
use crate::sip::{H, Method, Status, Uri};

#[derive(Default)]
pub struct Calls {
    pub relay: Relay,
    /// By each of a call's two dialogs: the user at its far end, and the other user.
    parties: FxHashMap<DialogId, Rc<[Uri; 2]>>,
    attempts: BTreeMap<RequestId, Attempt>,
    /// The attempts of each first-to-answer call.
    rivals: Index<IncomingId, RequestId>,
    emergencies: emergency::Emergencies,
    timers: duration::Timers,
}

/// An INVITE or re-INVITE on its way to the other user.
struct Attempt {
    kind: SessionType,
    users: [Uri; 2],
    /// For the INFO that follows warning 149.
    correction: Option<Indicators>,
}

impl Calls {
    pub fn forget(&mut self, dialog: DialogId) {
        self.relay.other(dialog).into_iter().for_each(|other| _ = self.parties.remove(&other));
        if let Some(users) = self.parties.remove(&dialog) {
            self.end_emergency_unless_in_call(&users);
        }
    }

    /// A first-to-answer call has several attempts, of which the relay knows only the last.
    pub fn on_cancelled(&mut self, env: &mut Environment<'_>, request: IncomingId) {
        self.rivals.get(&request).into_iter().for_each(|sent| env.sip.cancel(sent));
    }

    fn end_emergency_unless_in_call(&mut self, users: &[Uri; 2]) {
        if self.emergencies.holds(users) && !self.parties.values().any(|other| **other == *users) {
            self.emergencies.end(users);
        }
    }
}

impl Controlling {
    pub(super) fn on_one_to_one_request(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        dialog: DialogId,
    ) -> Outcome {
        match request.message.method() {
            Method::Invite => self.on_private_re_invite(env, request, dialog),
            Method::Bye => {
                self.one_to_one.forget(dialog);
                self.one_to_one.relay.release(env, request, dialog);
                Ok(())
            }
            _ => self.one_to_one.relay.pass_on(env, request, dialog),
        }
    }

    pub(super) fn on_one_to_one_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        let calls = &mut self.one_to_one;
        let Some(origin) = calls.relay.origin(reply) else { return };
        let mut response = relay::passed_back(env, &origin, reply, |env| {
            let session = format!("{SESSION_PREFIX}{}", origin.id.number());
            tags::focus_contact(&env.sip.contact_uri(&session, origin.hop))
        });
        let Some(attempt) = Some(reply).filter(|r| r.status.is_final()).and_then(|r| calls.attempts.remove(&r.request))
        else {
            // 10.2.2.4.2: ringing is passed on only for a private call.
            if calls.attempts.get(&reply.request).is_none_or(|attempt| attempt.kind != SessionType::FirstToAnswer) {
                calls.relay.answer(env, &origin, reply, response);
            }
            return;
        };
        calls.rivals.remove(&origin.id, reply.request);
        let is_initial = origin.dialog.is_none();
        if !reply.status.is_success() {
            if attempt.kind == SessionType::FirstToAnswer && !calls.rivals.get(&origin.id).is_empty() {
                return;
            } else if attempt.kind == SessionType::AmbientViewing && is_initial {
                // 15.4.2, when the invitation fails.
                response.start = crate::sip::StartLine::Response(Status::TEMPORARILY_UNAVAILABLE);
            }
            calls.relay.answer(env, &origin, reply, response);
            return calls.end_emergency_unless_in_call(&attempt.users);
        }
        if is_initial {
            response.set(H::PAssertedIdentity, format!("<{}>", origin.message.request_uri_text()));
            // H.3.
            Body::Info
                .put(&mut response, reply.message.info().clone().with(Param::CalledPartyId, &attempt.users[1]).part());
        }
        if is_initial && attempt.kind == SessionType::AmbientViewing {
            // 15.4.2, on success step 3.
            response.set(H::FeatureCaps, format!("*;{}", tags::AMBIENT_RELEASE));
        }
        let response = Owed::announce(env, response, attempt.correction);
        let re_invited = origin.dialog.filter(|_| env.sip.is_unanswered(origin.id));
        let dialogs = calls.relay.answer(env, &origin, reply, response);
        self.owed.note(re_invited.or(dialogs.map(|[ours, _]| ours)), attempt.correction);
        if let Some([ours, theirs]) = dialogs {
            calls.timers.on_answered(reply.request, ours);
            if attempt.kind == SessionType::FirstToAnswer {
                calls.on_cancelled(env, origin.id);
                // 10.2.2.4.2, on 200 for first-to-answer, step 3.
                calls.emergencies.note(&origin.message, &attempt.users);
            }
            let [caller, called] = attempt.users;
            calls
                .parties
                .extend([(ours, Rc::new([caller.clone(), called.clone()])), (theirs, Rc::new([called, caller]))]);
        } else if is_initial {
            // The caller cancelled as the callee answered.
            calls.end_emergency_unless_in_call(&attempt.users);
        }
    }
}
