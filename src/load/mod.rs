//! Generates calls on an open-loop schedule, and judges every message that comes back.
//!
//! The callers do not use `sip::Endpoint`: they fill in templates and keep a few words for each call,
//! which costs a fraction of the time and memory. The callees do use it.

mod callees;
mod callers;
mod duties;
mod flow;
pub mod population;
mod schedule;
mod tally;
mod templates;
#[cfg(test)]
mod tests;
mod verdict;
mod wire;

use std::sync::Arc;
use std::time::Duration;

pub use flow::Mix;
pub use schedule::{Rate, Schedule, Shard};
pub use verdict::{Limits, Share, conclude, merge};
pub use wire::{Link, Wire};

use crate::catalogue::results::Results;
use crate::testbed::Testbed;
use callers::Callers;

#[derive(Clone)]
pub struct Settings {
    pub bed: Arc<Testbed>,
    pub mix: Mix,
    pub schedule: Schedule,
    pub max_open: usize,
    pub hold: Duration,
    pub timeout: Duration,
}

impl Settings {
    /// What the shards of one run have in common.
    fn plan(&self) -> String {
        let Schedule { rate, ramp, total, .. } = self.schedule;
        let [ramp, hold] = [ramp, self.hold].map(humantime::format_duration);
        format!("--flow {} --rate {}/s --calls {total} --ramp {ramp} --hold {hold}", self.mix, rate.0)
    }
}

/// The result of a run that could not begin. It merges like any other.
pub fn not_run(settings: &Settings) -> Results {
    tally::Tally::new(settings).finish()
}

/// How a run stands, for the progress line.
pub struct Progress {
    pub completed: u64,
    pub failed: u64,
    pub open: usize,
}

/// `carry_on` is asked a few times a second. Once it says no, no call is started and the open ones are ended.
pub fn run(
    settings: &Settings,
    wire: &mut dyn Wire,
    mut carry_on: impl FnMut(Progress) -> bool,
) -> Result<Results, String> {
    let mut callers = Callers::new(settings, wire)?;
    let mut next_report = wire.now();
    while !callers.is_done() {
        // Reading comes first, so that no timer fires for an answer that is already here.
        while let Some((peer, message)) = wire.receive() {
            callers.receive(wire, peer, message);
        }
        callers.advance(wire);
        if wire.now() >= next_report {
            next_report = wire.now() + Duration::from_millis(200);
            if !carry_on(callers.progress()) {
                callers.wind_down(wire);
            }
        }
        wire.pause();
    }
    Ok(callers.finish(wire))
}
