//! Sending a request again when its response asks for that: with credentials, with a longer interval, or later.

use std::time::Duration;

use super::request_state::{CANCEL_BIT, RequestState, stand_in};
use super::session_interval::raise_session_interval;
use super::{DialogId, Endpoint, RequestId, Timer};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Hop, Message, Method, Status, Time};

/// How often one request is sent again, challenges apart.
const MAX_RETRIES: u8 = 8;
/// How long one request waits between its attempts, in all.
const MAX_WAIT: Duration = Duration::from_secs(32);

/// A request that waits to be sent again.
pub(super) struct Postponed {
    draft: Draft,
    hop: Hop,
    request_state: RequestState,
    /// What the owner hears if it never is.
    refusal: Message,
    due: Time,
}

impl Endpoint {
    /// When the last of the requests that wait to be retried goes out. That time is past for a re-INVITE or an
    /// UPDATE that still waits for the peer's own to end.
    pub fn retry_due(&self) -> Option<Time> {
        self.postponed.values().map(|postponed| postponed.due).max()
    }

    /// No request that has been sent so far is retried. The owner of one that was waiting hears its refusal.
    pub fn abandon_retries(&mut self) {
        self.clients.values_mut().for_each(|client| client.request_state.retries.count = MAX_RETRIES);
        while let Some(&request) = self.postponed.keys().next() {
            self.give_up_retry(request, None);
        }
    }

    /// Makes this status the outcome of a request that has just been sent, though it would ask for a retry.
    pub fn take_as_final(&mut self, request: RequestId, status: Status) {
        self.clients.entry(request.0).and_modify(|client| client.request_state.retries.unless = Some(status));
    }

    /// Sends a challenged request again with credentials. If it was cancelled meanwhile, so is the new one.
    pub(super) fn reissue(&mut self, number: u64, response: &Message) -> Option<()> {
        let client = self.clients.get(&number).filter(|_| number & CANCEL_BIT == 0)?;
        let (request, hop, mut request_state) =
            (client.transaction.request.clone(), client.hop, client.request_state.clone());
        let draft = self.answer_challenge(&request, response, &mut request_state)?;
        request_state.is_repeat = true;
        let number = self.number_for(&request_state);
        self.start_client(number, draft, hop, request_state);
        Some(())
    }

    /// Arranges for a refused request to be sent again, if the response says how that could succeed.
    pub(super) fn retry(&mut self, number: u64, refusal: &Message) -> Option<()> {
        let client = self.clients.get(&number).filter(|_| number & CANCEL_BIT == 0)?;
        let (request, hop, mut request_state) =
            (client.transaction.request.clone(), client.hop, client.request_state.clone());
        if request_state.is_cancelled
            || request_state.retries.count >= MAX_RETRIES
            || request_state.retries.unless == refusal.status()
        {
            return None;
        }
        let (mut draft, wait) = self.amend(&request, refusal, request_state.dialog)?;
        request_state.retries.waited =
            Some(request_state.retries.waited + wait).filter(|waited| *waited <= MAX_WAIT)?;
        (request_state.retries.count, request_state.is_repeat) = (request_state.retries.count + 1, true);
        draft.remove(H::Via);
        if let Some(id) = request_state.dialog {
            // The dialog addresses it anew, since other requests may go first.
            [H::Route, H::From, H::To, H::CallId, H::CSeq].into_iter().for_each(|name| draft.remove(name));
            let session = self.sessions.get_mut(&id)?;
            session.note_concluded(request_state.request);
            session.note_min_se(refusal);
            session.postponed.push(request_state.request);
        } else {
            draft.set(H::CSeq, format!("{} {}", request.number(H::CSeq)?.checked_add(1)?, request.method()));
        }
        let (id, due) = (request_state.request, self.now + wait);
        self.postponed.insert(id, Postponed { draft, hop, request_state, refusal: refusal.clone(), due });
        if wait.is_zero() {
            self.resume(id);
        } else {
            self.schedule(due, Timer::Retry(id));
        }
        Some(())
    }

    /// The request as the refusal wants it, and how long to wait.
    fn amend(&mut self, request: &Message, refusal: &Message, dialog: Option<DialogId>) -> Option<(Draft, Duration)> {
        let at_once = |draft| (draft, Duration::ZERO);
        let wait = match (refusal.status()?, request.method()) {
            (Status::SESSION_TOO_SHORT, Method::Invite | Method::Update) => {
                return with_longer_session(request, refusal.number(H::MinSe)?).map(at_once);
            }
            (Status::INTERVAL_TOO_BRIEF, Method::Register | Method::Publish | Method::Subscribe) => {
                return with_later_expiry(request, refusal.number(H::MinExpires)?).map(at_once);
            }
            (Status::CONDITION_FAILED, Method::Publish) => return as_first_publication(request).map(at_once),
            (Status::REQUEST_PENDING, _) => {
                // RFC 3261 14.1: whoever chose the Call-ID waits longer.
                let is_caller = self.sessions.get(&dialog?)?.is_caller;
                Duration::from_millis(10 * self.rng.u64(if is_caller { 210..=400 } else { 1..=200 }))
            }
            (Status::SERVICE_UNAVAILABLE, _) => retry_after(refusal)?.max(self.config.timers.t1),
            (Status::SERVER_ERROR, _) if dialog.is_some() => retry_after(refusal)?.max(self.config.timers.t1),
            _ => return None,
        };
        Some((Draft::of(request), wait))
    }

    /// Sends a postponed request, if its time has come and its dialog lets it.
    pub(super) fn resume(&mut self, request: RequestId) {
        let Some(postponed) = self.postponed.get(&request).filter(|postponed| postponed.due <= self.now) else {
            return;
        };
        let negotiates = matches!(postponed.draft.method(), Some(Method::Invite | Method::Update));
        let session = postponed.request_state.dialog.and_then(|id| self.sessions.get(&id));
        if negotiates && session.is_some_and(|session| !session.may_negotiate()) {
            return;
        }
        let Some(Postponed { draft, hop, request_state, .. }) = self.take_postponed(request) else { return };
        match request_state.dialog {
            Some(id) => self.start_in_dialog(id, draft, request_state),
            None => {
                let number = self.number_for(&request_state);
                self.start_client(number, draft, hop, request_state);
            }
        }
    }

    /// Ends the wait of a postponed request with this status, or else with the refusal that began it.
    pub(super) fn give_up_retry(&mut self, request: RequestId, status: Option<Status>) {
        let Some(Postponed { request_state, refusal, .. }) = self.take_postponed(request) else { return };
        let response = status.map_or_else(|| refusal.clone(), |status| stand_in(status, &refusal));
        if let Some(session) = request_state.dialog.and_then(|id| self.sessions.get_mut(&id)) {
            session.outstanding += 1;
        }
        self.conclude(request_state, response);
    }

    fn take_postponed(&mut self, request: RequestId) -> Option<Postponed> {
        let postponed = self.postponed.remove(&request)?;
        if let Some(session) = postponed.request_state.dialog.and_then(|id| self.sessions.get_mut(&id)) {
            session.postponed.retain(|other| *other != request);
        }
        Some(postponed)
    }

    /// The number of a request's next transaction. Its first has the number of the request itself.
    pub(super) fn number_for(&mut self, request_state: &RequestState) -> u64 {
        if !request_state.is_repeat {
            return request_state.request.0;
        }
        let number = self.next_number();
        self.reissued.insert(request_state.request, number);
        number
    }
}

/// RFC 4028 7.4.
fn with_longer_session(request: &Message, least: u32) -> Option<Draft> {
    let is_news = [H::MinSe, H::SessionExpires].into_iter().any(|name| request.number(name) < Some(least));
    let mut draft = is_news.then(|| Draft::of(request))?;
    raise_session_interval(&mut draft, least);
    Some(draft)
}

/// RFC 3261 10.2.8, RFC 3903 5 and RFC 6665 4.1.2.1. A request that ends something stays one that does.
fn with_later_expiry(request: &Message, least: u32) -> Option<Draft> {
    let of_contact = |contact: Value<'_>| contact.params.get("expires")?.parse::<u32>().ok();
    let asked = request.value(H::Contact).and_then(of_contact).or(request.number(H::Expires));
    let mut draft = asked.is_none_or(|asked| (1..least).contains(&asked)).then(|| Draft::of(request))?;
    draft.set(H::Expires, least.to_string());
    draft.remove(H::Contact);
    request.values(H::Contact).for_each(|contact| draft.add(H::Contact, contact.with_param("expires", None)));
    Some(draft)
}

/// RFC 3903 5. A refresh has no body, so only its owner can publish that state again.
fn as_first_publication(request: &Message) -> Option<Draft> {
    let mut draft = (request.has(H::SipIfMatch) && request.has_body()).then(|| Draft::of(request))?;
    draft.remove(H::SipIfMatch);
    Some(draft)
}

fn retry_after(response: &Message) -> Option<Duration> {
    let seconds: u32 = response.header(H::RetryAfter)?.split([' ', '\t', '(', ';']).next()?.parse().ok()?;
    Some(Duration::from_secs(seconds.into()))
}
