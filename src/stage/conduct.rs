//! Rules that hold in every scenario, and that need all of its traffic: a request fits its call, and nothing is
//! sent twice or after a refusal.

use std::time::Duration;

use super::effects::says_the_same;
use super::trace::{is_same_tag, is_same_transaction};
use super::{Direction, Seen, Stage};
use crate::catalogue::Role;
use crate::judge::{Checks, Outcome, expect};
use crate::mcvideo::{McMessage, Param, location};
use crate::sip::{H, Method, Status};

/// How long the IUT is watched after it has refused something, at the usual quiet time.
const AFTER_REFUSAL: Duration = Duration::from_secs(1);

/// Whether two requests are the same news for the same party, in transactions of their own.
fn is_double(one: &Seen, other: &Seen) -> bool {
    use Param::{AlertIndRcvd, CallingGroupId, CallingUserId, OriginatedBy, RequestType, RequestUri, ResponseType};
    let (a, b) = (&one.message, &other.message);
    let params = [CallingUserId, CallingGroupId, RequestUri, OriginatedBy, AlertIndRcvd, RequestType, ResponseType];
    (a.start_line(), &one.party, a.is_initial()) == (b.start_line(), &other.party, b.is_initial())
        && (a.call_id(), a.number(H::CSeq)) != (b.call_id(), b.number(H::CSeq))
        && (a.info().indicators(), a.list()) == (b.info().indicators(), b.list())
        && params.into_iter().all(|param| a.info().text(param) == b.info().text(param))
}

/// Whether every indicator that both requests have is the other way round.
fn contradicts(one: &McMessage, other: &McMessage) -> bool {
    let indicators = [Param::EmergencyInd, Param::ImminentPerilInd, Param::AlertInd].into_iter();
    let mut shared = indicators.filter_map(|param| one.info().flag(param).zip(other.info().flag(param))).peekable();
    shared.peek().is_some() && shared.all(|(a, b)| a != b)
}

impl Stage {
    /// Judges a new request of the IUT's, which is not yet in the trace.
    pub(super) fn judge_conduct(&self, request: &Seen) -> Checks {
        let (mut checks, message) = (Checks::default(), &request.message);
        let is_procedure = matches!(message.method(), Method::Invite | Method::Message | Method::Refer)
            // Location reports come again and again, for causes that the trace does not show.
            && !location::stands_alone(message);
        if request.is_news() && message.is_initial() && is_procedure && message.hidden().is_none() {
            checks.clause("6")("once", self.is_sent_once(request));
            checks.clause("6")("refused", self.follows_no_refusal(request));
        }
        if request.direction == Direction::FromIut && !request.is_repeat && message.is_request() {
            let is_cancel = message.method() == Method::Cancel;
            let (clause, step) = if is_cancel { ("RFC3261/9", "match") } else { ("RFC3261/12", "tags") };
            self.fits_its_call(request).into_iter().for_each(|outcome| checks.clause(clause)(step, outcome));
        }
        checks
    }

    /// `None` unless the request goes on with a call that the trace has.
    fn fits_its_call(&self, request: &Seen) -> Option<Outcome> {
        let message = &request.message;
        let in_call = || {
            self.trace
                .iter()
                .filter(|seen| seen.message.call_id() == message.call_id() && seen.message.method() == Method::Invite)
        };
        let (holds, expected) = match message.method() {
            Method::Cancel => {
                in_call().next()?;
                (
                    in_call().any(|Seen { message: invite, .. }| {
                        is_same_transaction(invite, message) && invite.request_uri() == message.request_uri()
                    }),
                    "the Request-URI, the branch and the CSeq of the INVITE",
                )
            }
            Method::Invite if message.is_initial() => return None,
            Method::Invite | Method::Ack | Method::Bye => {
                // Until a final response has passed, one with another tag may still be on its way.
                in_call().find(|seen| seen.message.status().is_some_and(Status::is_final))?;
                let tags = request.tags(Direction::FromIut);
                let is_its_dialog = |seen: &Seen| {
                    seen.tags(Direction::FromIut)
                        .into_iter()
                        .zip(tags)
                        .all(|(a, b)| is_same_tag(a, b) || a.or(b).is_none())
                };
                (
                    in_call().filter(|seen| !seen.message.is_initial()).any(is_its_dialog),
                    "the From and To tags of the dialog",
                )
            }
            _ => return None,
        };
        Some(Outcome::unless(holds, || Outcome::broken(expected, "others", message.offset_of(H::To))))
    }

    /// The tester's requests, each with its place.
    fn own_requests(&self) -> impl Iterator<Item = (usize, &Seen)> {
        self.trace.iter().enumerate().filter(|(_, seen)| {
            let is_plumbing =
                matches!(seen.message.method(), Method::Ack | Method::Prack | Method::Cancel | Method::Bye);
            seen.direction == Direction::ToIut && seen.message.is_request() && !seen.is_repeat && !is_plumbing
        })
    }

    fn is_sent_once(&self, request: &Seen) -> Outcome {
        // One that was turned down, or whose call has ended, may be tried again.
        let stands = |&(place, earlier): &(usize, &Seen)| match self.trace.final_response(place) {
            Some(response) if !response.status().is_some_and(|status| status.is_success()) => false,
            Some(_) if earlier.message.method() == Method::Invite => {
                self.dialog_with(&earlier.party, earlier.message.call_id()).is_some()
            }
            _ => true,
        };
        let doubles =
            self.trace.iter().enumerate().filter(|(_, earlier)| earlier.is_news() && is_double(earlier, request));
        let copies = 1 + doubles.filter(stands).count();
        let causes = || {
            let is_related = |ours: &Seen| {
                let method = ours.message.method();
                self.role == Role::Client
                    || method == request.message.method()
                    || matches!(method, Method::Refer | Method::Publish)
                    || ours.message.info().indicators() != Default::default()
                    || self.group_in(ours).is_some() && request.message.info().has(Param::EmergencyInd)
            };
            let is_cause = |ours: &Seen| {
                !ours.is_side
                    && ours.reissued.is_none()
                    && !contradicts(&ours.message, &request.message)
                    && is_related(ours)
            };
            self.actions + self.own_requests().filter(|(_, ours)| is_cause(ours)).count()
        };
        Outcome::unless(copies == 1 || copies <= causes(), || {
            let label = request.message.label();
            Outcome::broken(format!("one {label} to {}", request.party), format!("a second {label}"), Some(0))
        })
    }

    fn follows_no_refusal(&self, request: &Seen) -> Outcome {
        let is_source = |ours: &Seen| {
            let methods = (ours.message.method(), request.message.method());
            ours.message.is_initial() && (methods.0 == methods.1 || methods == (Method::Refer, Method::Invite))
        };
        let mut refusal = None;
        // Any request that was let in may be the cause.
        for (place, ours) in self.own_requests().filter(|_| self.role != Role::Client) {
            match self.own_refusal(place) {
                Some(response) if is_source(ours) && says_the_same(&request.message, ours, self) => {
                    refusal = Some(response)
                }
                None if says_the_same(&request.message, ours, self) => return Outcome::Holds,
                _ => {}
            }
        }
        refusal.map_or(Outcome::Holds, |refusal| {
            let expected = format!("nothing to be sent on after {}", expect::describe(refusal));
            Outcome::broken(expected, format!("{} to {}", request.message.label(), request.party), Some(0))
        })
    }

    /// The response by which the IUT turned down the request at this place, unless one of the tester's parties did first.
    fn own_refusal(&self, request: usize) -> Option<&McMessage> {
        let is_refusal =
            |seen: &Seen| seen.message.status().is_some_and(|status| matches!(status.0, 403 | 404 | 486 | 488));
        let (place, refusal) = self.trace.responses_to(request).find(|(_, seen)| is_refusal(seen))?;
        let is_ours = |seen: &Seen| {
            seen.direction == Direction::ToIut && seen.message.status().is_some_and(|status| status.0 >= 300)
        };
        (!self.trace[request..place].iter().any(is_ours)).then_some(&refusal.message)
    }

    /// Watches an IUT that has just refused something, in case it goes on with it all the same.
    pub fn watch_after_refusal(&mut self) {
        let has_refused = match self.trace.stimulus() {
            Some(request) => self.own_refusal(request).is_some(),
            None => self.actions > 0 && !self.trace[self.trace.page()..].iter().any(Seen::is_news),
        };
        if has_refused && self.watches_refusals {
            self.wait_patiently(AFTER_REFUSAL.min(10 * self.timeouts.quiet), |_| None::<()>);
        }
    }

    /// Lets the IUT finish with a scenario's last step.
    pub fn conclude(&mut self) {
        if self.role != Role::Client {
            self.watch_after_refusal();
        }
        // A server's postamble takes long enough for what is still to come.
        if self.role == Role::Client || !self.is_watched {
            self.settle();
        } else {
            self.await_effects();
        }
    }
}
