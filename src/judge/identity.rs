//! Whose identity a function asserts in a message that it passes on. The texts at hand and Release 16 copy the one
//! received. Release 19 has the function's own public service identity there, and when that changed is not known.

use super::{Case, Checks, Outcome, expect};
use crate::catalogue::Role;
use crate::mcvideo::{McMessage, Release};
use crate::sip::{H, Method, Uri};
use crate::testbed::System;

/// The latest release that is known to copy.
const LAST_TO_COPY: Release = Release::R16;

/// What is known of the function that sent a message.
pub struct Sender<'a> {
    pub role: Option<Role>,
    pub system: Option<&'a System>,
    /// The request that it acted on.
    pub received: Option<&'a McMessage>,
    pub release: Option<Release>,
}

impl<'a> Sender<'a> {
    pub fn of(case: &Case<'a>) -> Sender<'a> {
        let received = if case.message.is_request() { case.cause } else { case.request };
        Sender { role: case.sender, system: case.bed.map(|bed| &bed.system), received, release: case.release }
    }

    /// `as_received` says whether the message has the identity that came in. The sender's own may stand in its place.
    pub fn passes_on(&self, message: &McMessage, as_received: Outcome) -> Outcome {
        match as_received {
            kept if self.release.is_some_and(|release| release <= LAST_TO_COPY) => kept,
            Outcome::Broken(_) if self.asserts_itself(message) => Outcome::Holds,
            Outcome::Broken(mut mismatch) => {
                mismatch.expected += ", or the function's own identity";
                Outcome::Broken(mismatch)
            }
            kept => kept,
        }
    }

    /// The network may assert a `tel:` identity beside the SIP one.
    pub fn asserts_itself(&self, message: &McMessage) -> bool {
        let asserted = || message.uris(H::PAssertedIdentity);
        asserted().any(|id| self.may_be(&id)) && asserted().all(|id| id.host().is_empty() || self.may_be(&id))
    }

    fn may_be(&self, identity: &Uri) -> bool {
        // A REFER is addressed to a session, not to the function.
        let addressed = self.received.filter(|request| request.method() != Method::Refer).and_then(|r| r.request_uri());
        let Some(system) = self.system else {
            // A combined server has several identities, and a capture may show only one.
            // A group call's INVITE may be one that rejoins, and is addressed to the session.
            let may_rejoin = self.received.is_some_and(McMessage::is_group_invite);
            let is_shown = self.role != Some(Role::Server) && addressed.is_some() && !may_rejoin;
            return addressed.as_ref() == Some(identity) || !is_shown && !self.is_a_users(identity);
        };
        let is_known = system.is_participating(identity) || system.is_controller(identity);
        match self.role {
            Some(Role::Server) => is_known,
            Some(Role::Participating) if is_known => system.is_participating(identity),
            Some(Role::Controlling) if is_known => system.is_controller(identity),
            // A capture may hold a function of another system.
            _ => addressed.as_ref() == Some(identity),
        }
    }

    /// Whether it is another name of a user whom the received request is from or about.
    fn is_a_users(&self, identity: &Uri) -> bool {
        let mut users = self.received.into_iter().flat_map(|request| {
            let fingerprint = request.fingerprint();
            fingerprint.callers.iter().chain(&fingerprint.targets)
        });
        identity.host().is_empty() || users.any(|user| user.has_user_of(identity))
    }
}

/// Every identity that `received` asserts is there, or else the sender's own.
pub fn all_passed_on(case: &Case<'_>, received: &McMessage) -> Outcome {
    Sender::of(case).passes_on(case.message, expect::header_copied(case.message, received, H::PAssertedIdentity))
}

/// The same where one is enough, as either of a SIP and a `tel:` identity is the public user identity.
pub fn passed_on(case: &Case<'_>, received: &McMessage) -> Option<Outcome> {
    received.uri(H::PAssertedIdentity)?;
    Some(Outcome::unless(is_shared(case.message, received), || all_passed_on(case, received)))
}

pub fn is_shared(message: &McMessage, other: &McMessage) -> bool {
    other.uris(H::PAssertedIdentity).any(|theirs| message.uris(H::PAssertedIdentity).any(|ours| ours == theirs))
}

/// For the messages in which Release 19 is known to have the sender's own identity.
pub fn own_in_release_19(case: &Case<'_>, step: &'static str, checks: &mut Checks) {
    if case.release >= Some(Release::R19) {
        let breach = || expect::wrong_header(case.message, H::PAssertedIdentity, "the function's own identity");
        checks.clause("V19")(step, Outcome::unless(Sender::of(case).asserts_itself(case.message), breach));
    }
}
