//! What the server owes each called user: the ACK of the answer, and the BYE of the caller. Under load any one of them
//! may be lost or late, so only a server that never sends them is blamed.

use std::time::Duration;

use crate::judge::{Checks, Outcome};
use crate::mcvideo::McMessage;
use crate::sip::{Method, Peer, Time};

/// So many must have been due, for so long.
const SAMPLE: u32 = 10;
const GRACE: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Duties {
    pub ack: Duty,
    pub release: Duty,
    /// The first invitation that was accepted, to show with a finding.
    pub invitation: Option<(McMessage, Peer)>,
}

#[derive(Default)]
pub struct Duty {
    due: u32,
    /// When the sample was complete.
    since: Option<Time>,
    is_met: bool,
}

impl Duty {
    pub fn falls_due(&mut self, now: Time) {
        self.due = self.due.saturating_add(1);
        self.since = self.since.or((self.due == SAMPLE).then_some(now));
    }

    fn has_lapsed(&self, now: Time) -> bool {
        !self.is_met && self.since.is_some_and(|since| now >= since + GRACE)
    }
}

impl Duties {
    /// Takes a request that has reached a called user.
    pub fn hear(&mut self, method: Method) {
        self.ack.is_met |= method == Method::Ack;
        self.release.is_met |= method == Method::Bye;
    }

    /// Each needs the other to have come, which shows that requests in a dialog reach the called users at all.
    pub fn judge(&self, now: Time, checks: &mut Checks) {
        let never = |what: &str, duty: &Duty| Outcome::broken(what, format!("none in {} calls", duty.due), None);
        if self.ack.has_lapsed(now) && self.release.is_met {
            checks.clause("RFC3261/13")("ack", never("an ACK of the called user's 200", &self.ack));
        }
        if self.release.has_lapsed(now) && self.ack.is_met {
            checks.clause("6")("release", never("a BYE to the called user once the caller hangs up", &self.release));
        }
    }
}
