//! What the judge keeps of earlier messages, and for how long.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::inbox::{Inbox, SimilarRequests};
use super::rules::common::dialog::Dialog;
use super::{Checks, Key, Kind, Node, Observed, Session, is_mcvideo, key};
use crate::catalogue::Role;
use crate::mcvideo::fingerprint::Fingerprint;
use crate::mcvideo::{Body, McMessage};
use crate::sip::value::Via;
use crate::sip::{H, Method, Status, Time};

/// An answered request stays long enough to spot retransmissions, and to explain a receipt or fan-out that follows.
const AFTER_ANSWER: Duration = Duration::from_secs(5);
/// A little less than the 3.5 s after which a 2xx is sent for the fourth time.
const FOURTH_COPY: Duration = Duration::from_secs(3);
const UNANSWERED: Duration = Duration::from_secs(185);
/// How far apart the clocks of a capture's interfaces may be.
const SKEW: Duration = Duration::from_secs(1);
/// Past these limits the oldest is forgotten. That can hide a fault, but never makes one.
const MAX_REQUESTS: usize = 50_000;
const MAX_DIALOGS: usize = 200_000;
/// With more equally likely causes than this, none is used.
const MAX_CAUSES: usize = 16;

struct Record {
    /// As it arrived. Dropped once nothing more can be caused by it or answer it.
    message: Option<McMessage>,
    at: Time,
    /// Only for a request outside a dialog that went to a server function.
    similar: Option<Key>,
    sender: Option<Role>,
    statuses: Vec<Status>,
    dialog: Key,
    call: Key,
    /// The requests that its responses may be passed back to.
    causes: Vec<Key>,
    /// How many requests it is thought to have caused, and how many of those have had a final response.
    legs: u32,
    answered_legs: u32,
    /// The responses to those requests.
    onward: Vec<McMessage>,
    /// Its own reliable provisional responses that have SDP.
    early: Vec<McMessage>,
    expires: Time,
}

struct DialogRecord {
    /// `None` for a subscription.
    session: Option<Session>,
    sides: Dialog,
    /// The dialog that a function at one end joined to this one, for each such function.
    twins: Vec<(u64, Key)>,
    latest_request: Option<Key>,
}

pub struct Cause {
    key: Option<Key>,
    pub message: McMessage,
    pub score: u8,
    /// In a capture, the true cause may be one that is missing.
    pub is_doubtful: bool,
}

pub struct Context {
    key: Key,
    dialog: Key,
    pub fingerprint: Option<Arc<Fingerprint>>,
    pub request: Option<McMessage>,
    pub causes: Vec<Cause>,
    /// Only one request can be the cause, so what follows on the two legs belongs together.
    pub is_certain: bool,
    pub session: Option<Session>,
}

#[derive(Default)]
pub struct Memory {
    sees_everything: bool,
    requests: FxHashMap<Key, Record>,
    /// Each request is queued when it is seen, and again when it is answered.
    by_age: [VecDeque<(Time, Key)>; 2],
    inbox: Inbox,
    dialogs: FxHashMap<Key, DialogRecord>,
    dialogs_by_age: VecDeque<Key>,
}

fn is_function(node: Node) -> bool {
    node.role.is_some_and(|role| role != Role::Client)
}

/// A participating function makes one request of each that it receives, and sends it to the other side.
fn relays_once(observed: &Observed) -> bool {
    observed.from.role == Some(Role::Participating) && observed.message.method() != Method::Publish
}

impl Record {
    fn is_pending(&self) -> bool {
        !self.statuses.iter().any(|status| status.is_final())
    }
}

impl Memory {
    pub fn new(sees_everything: bool) -> Memory {
        Memory { sees_everything, ..Memory::default() }
    }

    pub fn recall(&self, observed: &Observed) -> (Context, Kind) {
        let (message, ends) = (&observed.message, [observed.from.id, observed.to.id]);
        let requester = ends[usize::from(!message.is_request())];
        // The last Via is the only one that is the same on both sides of a proxy.
        let branch = message.last_via().map(Via::branch);
        let transaction = key((message.call_id(), message.number(H::CSeq), message.method(), branch, requester));
        let dialog = key((message.call_id(), ends[0].min(ends[1]), ends[0].max(ends[1])));
        let (record, known) = (self.requests.get(&transaction), self.dialogs.get(&dialog));
        let kind = match record {
            Some(record) if message.status().is_none_or(|status| record.statuses.contains(&status)) => {
                Kind::Retransmission
            }
            None if known.is_none() && !is_mcvideo(message) => Kind::Other,
            _ => Kind::McVideo,
        };
        let request = record.filter(|_| !message.is_request()).and_then(|record| record.message.clone());
        let session = known.and_then(|known| known.session.clone());
        (
            Context {
                key: transaction,
                dialog,
                fingerprint: None,
                request,
                causes: Vec::new(),
                is_certain: true,
                session,
            },
            kind,
        )
    }

    /// Ties a 2xx to the first reliable provisional response with SDP in the same dialog.
    pub fn link_early_answer(&mut self, response: &McMessage, context: &Context) {
        let Some(status) = response.status().filter(|_| response.method() == Method::Invite) else { return };
        let Some(record) = self.requests.get_mut(&context.key) else { return };
        match record.early.iter().find(|early| early.tag(H::To) == response.tag(H::To)) {
            Some(early) if status.is_success() => response.follows_answer_in(early),
            None if response.reliable_number().is_some() && response.part(Body::Sdp).is_some() => {
                record.early.extend((record.early.len() < MAX_CAUSES).then(|| response.clone()));
            }
            _ => {}
        }
    }

    /// Adds what the rules about dialogs make of a message.
    pub fn follow_dialog(
        &mut self,
        message: &McMessage,
        delivered: &McMessage,
        context: &Context,
        checks: &mut Checks,
    ) {
        if let Some(dialog) = self.dialogs.get_mut(&context.dialog) {
            dialog.sides.follow(message, delivered, context.request.as_ref(), checks);
        }
    }

    /// A 2xx that is sent for the fourth time has had no ACK (RFC 3261 13.3.1.4), whatever the capture may have missed.
    pub fn note_repeated_answer(&mut self, observed: &Observed) {
        let context = self.recall(observed).0;
        let record = self.requests.get(&context.key).filter(|record| !record.is_pending());
        if record.is_some_and(|record| observed.at + AFTER_ANSWER >= record.expires + FOURTH_COPY)
            && let Some(dialog) = self.dialogs.get_mut(&context.dialog)
        {
            dialog.sides.awaits_ack(&observed.message);
        }
    }

    pub fn find_causes(&self, observed: &Observed, context: &mut Context) {
        let message = &observed.message;
        let has_marks = message.is_initial()
            && message.method() != Method::Cancel
            && (is_function(observed.from) || is_function(observed.to));
        context.fingerprint = has_marks.then(|| message.fingerprint().clone());
        match (message.status(), &context.fingerprint) {
            _ if !is_function(observed.from) => {}
            (Some(status), _) => {
                let Some(record) = self.requests.get(&context.key) else { return };
                let is_doubtful = record.legs > 1 && record.answered_legs < record.legs;
                let alike = record.onward.iter().filter(|onward| onward.status() == Some(status));
                context.causes =
                    alike.map(|onward| Cause { key: None, message: onward.clone(), score: 0, is_doubtful }).collect();
            }
            (None, Some(fingerprint)) => (context.causes, context.is_certain) = self.causes_of(observed, fingerprint),
            (None, None) => context.causes.extend(self.cause_in_twin(observed, context.dialog)),
        }
    }

    /// The likeliest causes of a request, and whether there is only one.
    fn causes_of(&self, observed: &Observed, fingerprint: &Fingerprint) -> (Vec<Cause>, bool) {
        let is_once = relays_once(observed);
        let candidate = |similar: &SimilarRequests| {
            if is_once && (similar.sender == Some(Role::Client)) == (observed.to.role == Some(Role::Client)) {
                return None;
            }
            // In a capture, one that seems to have been relayed already may have been taken for a lost one.
            let is_spent = is_once && similar.waiting.is_empty();
            let served = similar.served.back().filter(|_| !(is_spent && self.sees_everything));
            let (&key, score) =
                (similar.waiting.front().or(served)?, fingerprint.score(&similar.fingerprint, self.sees_everything)?);
            let record = self.requests.get(&key).filter(|record| record.at <= observed.at + SKEW)?;
            let rivals = match is_once {
                true => similar.waiting.len() + usize::from(similar.is_muddled),
                false => {
                    let is_pending = |key: &&Key| self.requests.get(key).is_some_and(Record::is_pending);
                    similar
                        .waiting
                        .iter()
                        .chain(similar.served.iter().rev())
                        .take(MAX_CAUSES)
                        .filter(is_pending)
                        .count()
                }
            };
            let rank = (score, is_once && similar.fingerprint.indicators == fingerprint.indicators);
            Some((
                rank,
                rivals,
                Cause { key: Some(key), message: record.message.clone()?, score, is_doubtful: is_spent },
            ))
        };
        let mut found: Vec<_> =
            self.inbox.near(observed.from.id, fingerprint).into_iter().filter_map(candidate).collect();
        let best = found.iter().map(|(rank, ..)| *rank).max();
        found.retain(|(rank, ..)| Some(*rank) == best);
        if found.len() > MAX_CAUSES {
            return (Vec::new(), false);
        }
        found.sort_by_key(|(.., cause)| cause.is_doubtful);
        let is_certain = found.iter().map(|(_, rivals, _)| rivals).sum::<usize>() <= 1;
        (found.into_iter().map(|(.., cause)| cause).collect(), is_certain)
    }

    fn cause_in_twin(&self, observed: &Observed, dialog: Key) -> Option<Cause> {
        let (_, twin) = self.dialogs.get(&dialog)?.twins.iter().find(|(node, _)| *node == observed.from.id)?;
        let twin = self.dialogs.get(twin).filter(|twin| twin.twins.contains(&(observed.from.id, dialog)))?;
        let key = twin.latest_request?;
        let record =
            self.requests.get(&key).filter(|record| record.legs == 0 && record.sender != observed.from.role)?;
        let message = record
            .message
            .clone()
            .filter(|message| record.is_pending() && message.method() == observed.message.method())?;
        Some(Cause { key: Some(key), message, score: 0, is_doubtful: false })
    }

    /// `fitting` is the cause that the message fitted best. Gives that one's call, or else `call`.
    pub fn remember(
        &mut self,
        observed: &Observed,
        delivered: &McMessage,
        context: Context,
        fitting: Option<usize>,
        call: Key,
    ) -> Key {
        match observed.message.status() {
            Some(status) => self.remember_response(observed, delivered, &context, status),
            None if observed.message.method() == Method::Ack => {}
            None => return self.remember_request(observed, delivered, context, fitting, call),
        }
        call
    }

    fn remember_request(
        &mut self,
        observed: &Observed,
        delivered: &McMessage,
        context: Context,
        fitting: Option<usize>,
        call: Key,
    ) -> Key {
        let (message, node) = (&observed.message, observed.from.id);
        let mut causes: Vec<Key> = context.causes.iter().filter_map(|cause| cause.key).collect();
        if !context.is_certain {
            let sets = causes.iter().filter_map(|cause| self.requests.get(cause)?.similar);
            sets.for_each(|similar| self.inbox.muddle(similar));
        }
        let chosen = fitting.and_then(|at| context.causes[at].key);
        let (twin, call) = chosen.and_then(|cause| self.serve(cause, observed)).unwrap_or((None, call));
        if !self.sees_everything {
            causes.retain(|&cause| context.is_certain && twin.is_some() && Some(cause) == chosen);
        }
        if message.is_initial() && matches!(message.method(), Method::Invite | Method::Subscribe) {
            let is_call = message.method() == Method::Invite;
            let twin =
                twin.filter(|_| is_call && context.is_certain && observed.from.role == Some(Role::Participating));
            if let Some(twin) = twin.and_then(|twin| self.dialogs.get_mut(&twin)) {
                twin.twins.push((node, context.dialog));
            }
            let twins = twin.map(|twin| (node, twin)).into_iter().collect();
            let session = is_call.then(|| Session { kind: message.info().session_type() });
            self.dialogs.insert(
                context.dialog,
                DialogRecord { session, sides: Dialog::new(message, delivered), twins, latest_request: None },
            );
            self.dialogs_by_age.push_back(context.dialog);
        } else if let Some(dialog) = self.dialogs.get_mut(&context.dialog) {
            dialog.latest_request = Some(context.key);
        }
        self.close(context.key);
        let is_cause = context.fingerprint.is_some() && is_function(observed.to);
        let similar =
            is_cause.then(|| self.inbox.add(context.key, delivered.fingerprint(), observed, self.sees_everything));
        let expires = observed.at + UNANSWERED;
        self.by_age[0].push_back((expires, context.key));
        let record = Record {
            message: Some(delivered.clone()),
            at: observed.at,
            similar,
            sender: observed.from.role,
            statuses: Vec::new(),
            dialog: context.dialog,
            call,
            causes,
            legs: 0,
            answered_legs: 0,
            onward: Vec::new(),
            early: Vec::new(),
            expires,
        };
        self.requests.insert(context.key, record);
        call
    }

    /// Notes that a request was sent because of this one. Gives its dialog, unless the match is in doubt, and its call.
    fn serve(&mut self, cause: Key, observed: &Observed) -> Option<(Option<Key>, Key)> {
        let record = self.requests.get_mut(&cause)?;
        record.legs += 1;
        record.similar.into_iter().for_each(|similar| self.inbox.serve(similar, cause));
        let is_claimed_twice = record.legs > 1 && relays_once(observed);
        if let Some(dialog) = self.dialogs.get_mut(&record.dialog).filter(|_| is_claimed_twice) {
            dialog.twins.retain(|(node, _)| *node != observed.from.id);
        }
        Some(((!is_claimed_twice).then_some(record.dialog), record.call))
    }

    fn remember_response(&mut self, observed: &Observed, delivered: &McMessage, context: &Context, status: Status) {
        let Some(record) = self.requests.get_mut(&context.key) else { return };
        let is_first_final = status.is_final() && record.is_pending();
        if !record.statuses.contains(&status) {
            record.statuses.push(status);
        }
        let (causes, method) = (record.causes.clone(), observed.message.method());
        if status.is_final() {
            let is_initial = record.message.as_ref().is_some_and(|request| request.is_initial());
            let is_last_notify = method == Method::Notify
                && record.message.as_ref().is_some_and(|notify| notify.lists(H::SubscriptionState, "terminated"));
            record.expires = observed.at + AFTER_ANSWER;
            record.onward = Vec::new();
            self.by_age[1].push_back((record.expires, context.key));
            // An accepted MESSAGE or REFER, or an INVITE that a group accepted, may still cause requests.
            let is_relayed = record.legs > 0 || method == Method::Invite && !self.sees_everything;
            let is_spent =
                !status.is_success() || !is_initial || is_relayed && observed.from.role == Some(Role::Participating);
            if is_spent || record.similar.is_none() {
                self.close(context.key);
            }
            let is_subscription = || self.dialogs.get(&context.dialog).is_some_and(|dialog| dialog.session.is_none());
            let is_refused = matches!(method, Method::Invite | Method::Subscribe) && is_initial && !status.is_success();
            if method == Method::Bye || is_refused || is_last_notify && is_subscription() {
                self.dialogs.remove(&context.dialog);
            }
        }
        for cause in causes.iter().filter(|_| status != Status::TRYING) {
            if let Some(cause) = self.requests.get_mut(cause).filter(|cause| cause.is_pending()) {
                cause.answered_legs += u32::from(is_first_final && cause.onward.len() < 2 * MAX_CAUSES);
                cause.onward.extend((cause.onward.len() < 2 * MAX_CAUSES).then(|| delivered.clone()));
            }
        }
    }

    /// Keeps of a request only what is needed to recognise its retransmissions.
    fn close(&mut self, request: Key) {
        let Some(record) = self.requests.get_mut(&request) else { return };
        record.message = None;
        record.similar.take().into_iter().for_each(|similar| self.inbox.remove(similar, request));
    }

    pub fn forget_before(&mut self, now: Time) {
        for queue in [1, 0] {
            while let Some(&(due, request)) = self.by_age[queue].front() {
                let is_crowded = self.by_age[queue].len() > MAX_REQUESTS;
                if due > now && !is_crowded {
                    break;
                }
                self.by_age[queue].pop_front();
                if self.requests.get(&request).is_some_and(|record| record.expires == due) {
                    self.close(request);
                    self.requests.remove(&request);
                }
            }
        }
        while self.dialogs_by_age.len() > MAX_DIALOGS {
            self.dialogs_by_age.pop_front().map(|oldest| self.dialogs.remove(&oldest));
        }
    }
}
