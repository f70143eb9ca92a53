//! How long the IUT has lately taken to react. The tester listens for at least that long before it trusts a silence.

use std::collections::VecDeque;
use std::time::Duration;

use super::Timeouts;
use crate::sip::Time;

/// Enough reactions to span a few scenarios, so that one lost datagram does not slow a whole run.
const REMEMBERED: usize = 64;

#[derive(Default)]
pub(super) struct Lag {
    /// When the tester last sent something new, or a user acted.
    pub stimulated: Time,
    recent: VecDeque<Duration>,
}

impl Lag {
    /// What takes longer than a timeout comes from a timer, and is no reaction.
    pub fn note(&mut self, delay: Duration, timeouts: Timeouts) {
        if delay <= timeouts.timeout {
            self.recent.truncate(REMEMBERED - 1);
            self.recent.push_front(delay);
        }
    }

    pub fn longest(&self) -> Duration {
        self.recent.iter().copied().max().unwrap_or_default()
    }

    pub fn quiet_time(&self, timeouts: Timeouts) -> Duration {
        (self.longest() * 5 / 4).min(timeouts.for_effects()).max(timeouts.quiet)
    }
}
