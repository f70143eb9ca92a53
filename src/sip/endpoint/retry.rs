//! Sending a request again when its response asks for that: with credentials, with a longer interval, or later.

use std::time::Duration;

use super::session_timer::raise_session_interval;
use super::uac::{CANCEL_BIT, Errand};
use super::{DialogId, Endpoint, RequestId, Timer};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Hop, Message, Method, Status, Time};

/// How often one request is sent again, challenges apart.
const MAX_RETRIES: u8 = 8;
/// How long one request waits between its attempts, in all.
const MAX_WAIT: Duration = Duration::from_secs(32);

/// What a request has used up of its retries.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Retries {
    count: u8,
    waited: Duration,
    /// The owner wants to hear of this status.
    unless: Option<Status>,
}

/// A request that waits to be sent again.
pub(super) struct Postponed {
    draft: Draft,
    hop: Hop,
    errand: Errand,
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
        self.clients.values_mut().for_each(|client| client.errand.retries.count = MAX_RETRIES);
        while let Some(&request) = self.postponed.keys().next() {
            self.give_up_retry(request, None);
        }
    }

    /// Makes this status the outcome of a request that has just been sent, though it would ask for a retry.
    pub fn take_as_final(&mut self, request: RequestId, status: Status) {
        self.clients.entry(request.0).and_modify(|client| client.errand.retries.unless = Some(status));
    }

    /// Sends a challenged request again with credentials. If it was cancelled meanwhile, so is the new one.
    pub(super) fn reissue(&mut self, number: u64, response: &Message) -> Option<()> {
        let client = self.clients.get(&number).filter(|_| number & CANCEL_BIT == 0)?;
        let (request, hop, mut errand) = (client.transaction.request.clone(), client.hop, client.errand.clone());
        let draft = self.answer_challenge(&request, response, &mut errand)?;
        errand.is_repeat = true;
        let number = self.number_for(&errand);
        self.start_client(number, draft, hop, errand);
        Some(())
    }

    /// Arranges for a refused request to be sent again, if the response says how that could succeed.
    pub(super) fn retry(&mut self, number: u64, refusal: &Message) -> Option<()> {
        let client = self.clients.get(&number).filter(|_| number & CANCEL_BIT == 0)?;
        let (request, hop, mut errand) = (client.transaction.request.clone(), client.hop, client.errand.clone());
        if errand.is_cancelled || errand.retries.count >= MAX_RETRIES || errand.retries.unless == refusal.status() {
            return None;
        }
        let (mut draft, wait) = self.amend(&request, refusal, errand.dialog)?;
        errand.retries.waited = Some(errand.retries.waited + wait).filter(|waited| *waited <= MAX_WAIT)?;
        (errand.retries.count, errand.is_repeat) = (errand.retries.count + 1, true);
        draft.remove(H::Via);
        if let Some(id) = errand.dialog {
            // The dialog addresses it anew, since other requests may go first.
            [H::Route, H::From, H::To, H::CallId, H::CSeq].into_iter().for_each(|name| draft.remove(name));
            let session = self.sessions.get_mut(&id)?;
            session.note_concluded(errand.request);
            session.note_min_se(refusal);
            session.postponed.push(errand.request);
        } else {
            draft.set(H::CSeq, format!("{} {}", request.number(H::CSeq)?.checked_add(1)?, request.method()));
        }
        let (id, due) = (errand.request, self.now + wait);
        self.postponed.insert(id, Postponed { draft, hop, errand, refusal: refusal.clone(), due });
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
        let session = postponed.errand.dialog.and_then(|id| self.sessions.get(&id));
        if negotiates && session.is_some_and(|session| !session.may_negotiate()) {
            return;
        }
        let Some(Postponed { draft, hop, errand, .. }) = self.take_postponed(request) else { return };
        match errand.dialog {
            Some(id) => self.start_in_dialog(id, draft, errand),
            None => {
                let number = self.number_for(&errand);
                self.start_client(number, draft, hop, errand);
            }
        }
    }

    /// Ends the wait of a postponed request with this status, or else with the refusal that began it.
    pub(super) fn give_up_retry(&mut self, request: RequestId, status: Option<Status>) {
        let Some(Postponed { errand, refusal, .. }) = self.take_postponed(request) else { return };
        let response = status.map_or_else(|| refusal.clone(), |status| super::uac::stand_in(status, &refusal));
        if let Some(session) = errand.dialog.and_then(|id| self.sessions.get_mut(&id)) {
            session.outstanding += 1;
        }
        self.conclude(errand, response);
    }

    fn take_postponed(&mut self, request: RequestId) -> Option<Postponed> {
        let postponed = self.postponed.remove(&request)?;
        if let Some(session) = postponed.errand.dialog.and_then(|id| self.sessions.get_mut(&id)) {
            session.postponed.retain(|other| *other != request);
        }
        Some(postponed)
    }

    /// The number of a request's next transaction. Its first has the number of the request itself.
    pub(super) fn number_for(&mut self, errand: &Errand) -> u64 {
        if !errand.is_repeat {
            return errand.request.0;
        }
        let number = self.next_number();
        self.reissued.insert(errand.request, number);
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
