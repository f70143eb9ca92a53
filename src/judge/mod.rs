//! Rules over observed messages: all that the wire alone can decide. The same rules serve live runs and
//! captures, and none of them knows how the simulated roles build their messages.

mod case;
pub mod expect;
mod hidden;
pub mod identity;
mod inbox;
mod memory;
mod outcome;
mod rules;

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

pub use case::{Case, Session};
pub use outcome::{Check, Checks, Outcome};
pub use rules::client::off_network;
pub use rules::judge_alone;

use crate::catalogue::Role;
use crate::mcvideo::tags::{self, Tag};
use crate::mcvideo::{Body, McMessage, Release};
use crate::sip::{H, Method, Time};
use crate::testbed::Testbed;
use memory::{Context, Memory};

/// Stands for the values that it was made from.
pub type Key = u64;

pub fn key(parts: impl Hash) -> Key {
    rustc_hash::FxBuildHasher.hash_one(parts)
}

/// One end of a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// The same for everything that one function sends and receives.
    pub id: u64,
    /// `None` for a plain proxy, and for a node whose role is not known. Only syntax is asked of it.
    pub role: Option<Role>,
}

#[derive(Clone, Debug)]
pub struct Observed {
    pub at: Time,
    pub from: Node,
    pub to: Node,
    pub message: McMessage,
    /// `false` for a message that only gives context, such as one that mcvet sent to provoke the IUT.
    pub is_judged: bool,
}

#[derive(Clone, Default)]
pub struct Settings {
    /// With profiles, authorisation is judged too.
    pub bed: Option<Arc<Testbed>>,
    /// Every message to and from the judged nodes is observed, as in a live run.
    pub sees_everything: bool,
    /// Judges the syntax of messages that are not MCVideo.
    pub all_sip: bool,
    /// The release that the judged nodes claim. With none, the behaviour of every known release passes.
    pub release: Option<Release>,
}

impl Settings {
    /// For a live run, in which every message is seen and judged.
    pub fn live(bed: &Arc<Testbed>) -> Settings {
        Settings { bed: Some(bed.clone()), sees_everything: true, all_sip: true, release: bed.system.release }
    }
}

/// What a message turned out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    McVideo,
    Retransmission,
    Other,
}

/// What the reader of a capture knows beyond the message itself.
pub struct CaptureContext<'a> {
    /// The call that the message is in, unless it turns out to have a cause.
    pub call: Key,
    /// The message as it arrived, if proxies passed it on.
    pub delivered: Option<&'a McMessage>,
    /// Whether, about now, the sender also got a request from this one's sender that was not captured.
    pub has_unseen_rival: &'a dyn Fn(&McMessage) -> bool,
    /// The requests that reach the sender so soon afterwards that the capture may have the order wrong.
    pub coming: &'a dyn Fn() -> Vec<McMessage>,
}

pub struct Judge {
    settings: Settings,
    memory: Memory,
    /// `None` once a message could not be read, as the clients' states are then unknown.
    clients: Option<rules::client::priority::Follower>,
}

impl Judge {
    pub fn new(settings: Settings) -> Judge {
        let clients = Some(rules::client::priority::Follower::new(settings.sees_everything));
        Judge { memory: Memory::new(settings.sees_everything), settings, clients }
    }

    /// Takes the next message, and adds what the rules make of it to `checks`.
    pub fn observe(&mut self, observed: &Observed, checks: &mut Checks) -> Kind {
        self.memory.forget_before(observed.at);
        let (context, kind) = self.memory.recall(observed);
        self.memory.link_early_answer(&observed.message, &context);
        match kind {
            Kind::McVideo => _ = self.judge(observed, context, None, checks),
            Kind::Other if self.settings.all_sip && observed.is_judged => judge_syntax(&observed.message, checks),
            Kind::Other | Kind::Retransmission => {}
        }
        kind
    }

    /// The same for a captured message that is known to be MCVideo and no repeat. Gives the call that it is in.
    pub fn review(&mut self, observed: &Observed, capture_context: &CaptureContext<'_>, checks: &mut Checks) -> Key {
        self.memory.forget_before(observed.at);
        let (context, _) = self.memory.recall(observed);
        self.memory.link_early_answer(&observed.message, &context);
        self.judge(observed, context, Some(capture_context), checks)
    }

    /// Takes a captured message that has been seen before.
    pub fn review_repeat(&mut self, observed: &Observed) {
        if observed.message.method() == Method::Invite && observed.message.is_success() {
            self.memory.note_repeated_answer(observed);
        }
    }

    fn judge(
        &mut self,
        observed: &Observed,
        mut context: Context,
        capture_context: Option<&CaptureContext<'_>>,
        checks: &mut Checks,
    ) -> Key {
        self.memory.find_causes(observed, &mut context);
        let case = |cause| Case {
            message: &observed.message,
            sender: observed.from.role,
            receiver: observed.to.role,
            request: context.request.as_ref(),
            cause,
            session: context.session.as_ref(),
            bed: self.settings.bed.as_deref(),
            release: self.settings.release,
        };
        self.clients.take_if(|_| hides_priority(&observed.message));
        self.clients.iter_mut().for_each(|clients| clients.follow(observed, &case(None), checks));
        let mut relayed = Checks::default();
        if observed.is_judged {
            rules::judge_alone(&case(context.causes.first().map(|cause| &cause.message)), checks);
        }
        let mut fitting = judge_against(context.causes.iter().map(|cause| case(Some(&cause.message))), &mut relayed);
        if let Some((capture_context, cause)) = capture_context.zip(fitting.map(|at| &context.causes[at])) {
            let fits = |request: &McMessage| {
                let mut attempt = Checks::default();
                rules::judge_relayed(&Case { cause: Some(request), ..case(None) }, &mut attempt);
                let score = context
                    .fingerprint
                    .as_ref()
                    .and_then(|fingerprint| fingerprint.score(request.fingerprint(), false));
                score >= Some(cause.score) && attempt.broken() == 0 && !attempt.0.is_empty()
            };
            if relayed.broken() > 0 && context.fingerprint.is_some() && (capture_context.coming)().iter().any(fits) {
                (fitting, relayed) = (None, Checks::default());
            } else if cause.is_doubtful
                || context.fingerprint.is_some() && (capture_context.has_unseen_rival)(&cause.message)
            {
                context.is_certain = false;
                for check in relayed.0.iter_mut().filter(|check| check.outcome.is_broken()) {
                    check.outcome = Outcome::Unknown("the message that caused it may not have been captured".into());
                }
            }
        }
        let delivered =
            capture_context.and_then(|capture_context| capture_context.delivered).unwrap_or(&observed.message);
        self.memory.follow_dialog(&observed.message, delivered, &context, &mut relayed);
        if observed.is_judged {
            checks.0.append(&mut relayed.0);
        }
        self.memory.remember(
            observed,
            delivered,
            context,
            fitting,
            capture_context.map_or(0, |capture_context| capture_context.call),
        )
    }
}

/// Whether it may have a priority indicator that cannot be read.
fn hides_priority(message: &McMessage) -> bool {
    let is_faulty = matches!(message.read_info(), Some(Err(_))) || message.multipart_defect().is_some();
    (is_faulty || message.method() == Method::Refer) && message.limit().is_some() || message.hidden().is_some()
}

/// All that is asked of a message that is not MCVideo.
pub fn judge_syntax(message: &McMessage, checks: &mut Checks) {
    rules::common::syntax::sip(message, checks);
}

/// When several messages may have caused this one, it is judged against the one that it fits best, so an
/// uncertain match never makes a fault. Gives that one's place.
fn judge_against<'a>(cases: impl Iterator<Item = Case<'a>>, checks: &mut Checks) -> Option<usize> {
    let mut best: Option<(usize, Checks)> = None;
    for (index, case) in cases.enumerate() {
        let mut attempt = Checks::default();
        rules::judge_relayed(&case, &mut attempt);
        let broken = attempt.broken();
        if best.as_ref().is_none_or(|(_, best)| broken < best.broken()) {
            best = Some((index, attempt));
        }
        if broken == 0 {
            break;
        }
    }
    best.map(|(index, best)| {
        checks.0.extend(best.0);
        index
    })
}

/// Whether a request says that it belongs to the MCVideo service.
pub fn is_mcvideo(request: &McMessage) -> bool {
    [H::PPreferredService, H::PAssertedService].into_iter().any(|header| request.lists(header, tags::ICSI))
        || request.part(Body::Info).is_some()
        // Nothing but its body marks a NOTIFY about affiliations or aliases.
        || request.part(Body::Pidf).is_some_and(|pidf| memchr::memmem::find(&pidf.content, b":mcvideoPresInfo").is_some())
        // A Contact only says what a device can do, and many can do MCPTT as well.
        || [Tag::Icsi, Tag::McVideo].into_iter().any(|tag| tag.is_in(request, H::AcceptContact))
}
