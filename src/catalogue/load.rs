//! The part of the result model that a load run adds. Everything in it is a count, so shards merge exactly.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Load {
    /// The flags that the shards of one run have in common.
    #[serde(default)]
    pub plan: String,
    /// The calls in the schedule. Each is completed, failed or not started.
    pub planned: u64,
    pub completed: u64,
    pub failed: u64,
    /// Because the run was interrupted, or the IUT never answered.
    pub not_started: u64,
    pub flows: BTreeMap<String, Outcomes>,
    /// The failed calls by cause: a status, a warning code, a timeout or a requirement.
    pub failures: BTreeMap<String, u64>,
    /// The failed calls that failed for want of a message.
    pub timeouts: u64,
    /// The failed calls that are not held against the IUT, since mcvet may be the cause.
    #[serde(default)]
    pub excused: u64,
    /// The 401 and 407 responses, which mcvet has no credentials for.
    #[serde(default)]
    pub challenges: u64,
    /// The messages that mcvet could not judge whole, by cause.
    #[serde(default)]
    pub unjudged: BTreeMap<String, u64>,
    /// The messages that mcvet could not send, by error.
    #[serde(default)]
    pub unsent: BTreeMap<String, u64>,
    pub retransmissions: u64,
    /// The calls that waited for the concurrency cap or for a free group. Their latency counts from then.
    pub held_back: u64,
    /// The calls that mcvet itself started late, or that were waiting for the IUT while mcvet stalled.
    pub late: u64,
    /// The datagrams that mcvet's own socket had no room for.
    pub dropped: u64,
    pub duration_us: u64,
    /// From the planned send time to the final response.
    pub setup: Distribution,
    /// From the planned send time until the last group member was reached.
    pub reach: Distribution,
    /// The shards that this holds, as I/N.
    pub shards: Vec<String>,
    /// The shards in which mcvet's own slowness may have caused timeouts or long latencies.
    #[serde(default)]
    pub behind: Vec<String>,
    /// The shards whose target never answered.
    #[serde(default)]
    pub unanswered: Vec<String>,
    /// The length of each entry of the timeline.
    pub interval_s: u64,
    pub timeline: Vec<Interval>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Outcomes {
    pub completed: u64,
    pub failed: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Interval {
    pub started: u64,
    #[serde(flatten)]
    pub outcomes: Outcomes,
    pub retransmissions: u64,
    pub setup: Distribution,
}

/// Times in microseconds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Distribution {
    pub count: u64,
    pub p50_us: u64,
    pub p90_us: u64,
    pub p99_us: u64,
    pub p999_us: u64,
    pub max_us: u64,
    /// The highest time of each bucket that is not empty, and its count.
    pub histogram: Vec<(u64, u64)>,
}

impl Distribution {
    pub fn of(buckets: impl IntoIterator<Item = (u64, u64)>) -> Distribution {
        let mut merged: BTreeMap<u64, u64> = BTreeMap::new();
        buckets.into_iter().for_each(|(time, count)| add(merged.entry(time).or_default(), count));
        let count = merged.values().fold(0, |sum: u64, count| sum.saturating_add(*count));
        let at = |per_mille: u64| {
            let (rank, mut below) = (count.saturating_mul(per_mille).div_ceil(1000), 0);
            merged
                .iter()
                .find(|(_, count)| {
                    add(&mut below, **count);
                    below >= rank
                })
                .map_or(0, |(time, _)| *time)
        };
        let [p50_us, p90_us, p99_us, p999_us, max_us] = [500, 900, 990, 999, 1000].map(at);
        Distribution { count, p50_us, p90_us, p99_us, p999_us, max_us, histogram: merged.into_iter().collect() }
    }

    fn merge(&mut self, other: Distribution) {
        *self = Distribution::of(std::mem::take(&mut self.histogram).into_iter().chain(other.histogram));
    }
}

/// The counts may come from a file.
fn add(total: &mut u64, more: u64) {
    *total = total.saturating_add(more);
}

/// A cause may quote the IUT, so its length and the number of causes are bounded.
pub fn count_cause(causes: &mut BTreeMap<String, u64>, cause: &str, more: u64) {
    let cause: String = crate::text::printable(cause).chars().take(200).collect();
    let has_room = causes.len() < 20 || causes.contains_key(&cause);
    add(causes.entry(if has_room { cause } else { "other causes".into() }).or_default(), more);
}

impl Outcomes {
    fn merge(&mut self, other: Outcomes) {
        add(&mut self.completed, other.completed);
        add(&mut self.failed, other.failed);
    }
}

impl Load {
    /// Works out what one shard cannot hold against the IUT, which the sums of a merge would no longer show.
    /// It received `messages`, and `stalled` of its timeouts are excused already.
    pub fn weigh(&mut self, messages: u64, stalled: u64) {
        let is_behind = self.dropped > 0 || self.late.saturating_mul(100) > self.planned;
        if is_behind {
            self.behind = self.shards.clone();
        }
        if messages == 0 {
            (self.unanswered, self.excused) = (self.shards.clone(), self.failed);
        } else if is_behind || self.challenges > 0 || !self.unsent.is_empty() || !self.unjudged.is_empty() {
            add(&mut self.excused, self.timeouts.saturating_sub(stalled));
        }
    }

    /// Adds another shard of the same run.
    pub fn merge(&mut self, other: Load) {
        for (total, more) in [
            (&mut self.planned, other.planned),
            (&mut self.completed, other.completed),
            (&mut self.failed, other.failed),
            (&mut self.not_started, other.not_started),
            (&mut self.timeouts, other.timeouts),
            (&mut self.excused, other.excused),
            (&mut self.challenges, other.challenges),
            (&mut self.retransmissions, other.retransmissions),
            (&mut self.held_back, other.held_back),
            (&mut self.late, other.late),
            (&mut self.dropped, other.dropped),
        ] {
            add(total, more);
        }
        other.flows.into_iter().for_each(|(flow, outcomes)| self.flows.entry(flow).or_default().merge(outcomes));
        other.failures.into_iter().for_each(|(cause, count)| add(self.failures.entry(cause).or_default(), count));
        for (total, more) in [(&mut self.unjudged, other.unjudged), (&mut self.unsent, other.unsent)] {
            more.into_iter().for_each(|(cause, count)| add(total.entry(cause).or_default(), count));
        }
        self.duration_us = self.duration_us.max(other.duration_us);
        self.setup.merge(other.setup);
        self.reach.merge(other.reach);
        self.shards.extend(other.shards);
        self.behind.extend(other.behind);
        self.unanswered.extend(other.unanswered);
        if self.plan.is_empty() {
            self.plan = other.plan;
        }
        self.timeline.resize(self.timeline.len().max(other.timeline.len()), Interval::default());
        for (total, more) in self.timeline.iter_mut().zip(other.timeline) {
            add(&mut total.started, more.started);
            add(&mut total.retransmissions, more.retransmissions);
            total.outcomes.merge(more.outcomes);
            total.setup.merge(more.setup);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merged_percentiles_are_those_of_the_whole() {
        let times = |range: std::ops::RangeInclusive<u64>| Distribution::of(range.map(|time| (time, 1)));
        let mut merged = times(1..=10);
        merged.merge(times(11..=1000));
        assert_eq!(merged, times(1..=1000));
        assert_eq!((merged.p50_us, merged.p99_us, merged.max_us), (500, 990, 1000));
    }
}
