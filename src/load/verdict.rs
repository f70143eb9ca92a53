//! The verdict of a load run, and the merging of its shards.

use std::str::FromStr;
use std::time::Duration;

use super::Shard;
use crate::catalogue::Verdict;
use crate::catalogue::load::Load;
use crate::catalogue::results::Results;

/// A number of calls, or with `%` a share of them.
#[derive(Clone, Copy, Debug)]
pub enum Share {
    Calls(u64),
    Percent(f64),
}

impl FromStr for Share {
    type Err = String;

    fn from_str(text: &str) -> Result<Share, String> {
        let percent =
            |number: &str| number.parse().ok().filter(|percent| (0.0..=100.0).contains(percent)).map(Share::Percent);
        text.strip_suffix('%')
            .map_or_else(|| text.parse().ok().map(Share::Calls), percent)
            .ok_or_else(|| "write it as 10 or 0.1%".into())
    }
}

pub struct Limits {
    pub failed: Share,
    pub setup_p99: Option<Duration>,
    pub reach_p99: Option<Duration>,
}

/// Sets the verdict and says why in the notes. What mcvet itself may have caused is never a fail.
pub fn conclude(results: &mut Results, limits: &Limits) {
    let Some(load) = &results.load else { return };
    let mut verdicts: Vec<(Verdict, String)> = Vec::new();
    let is_behind = !load.behind.is_empty();
    let place = |shards: &[String]| match load.shards.len() {
        ..=1 => String::new(),
        _ => format!(" in shard {}", shards.join(", ")),
    };
    let blame = |is_certain: bool| if is_certain { Verdict::Fail } else { Verdict::Inconclusive };
    if load.late > 0 || load.dropped > 0 {
        let mut note =
            format!("mcvet fell behind: {} calls were late, and it dropped {} datagrams", load.late, load.dropped);
        if is_behind {
            let place = place(&load.behind);
            note +=
                &format!("; timeouts{place} and latencies are not held against the IUT. Lower the rate or use --shard");
        }
        verdicts.push((Verdict::Pass, note));
    }
    for (what, causes) in [("judge", &load.unjudged), ("send", &load.unsent)] {
        let note =
            |(cause, count)| (Verdict::Inconclusive, format!("mcvet could not {what} {count} messages: {cause}"));
        verdicts.extend(causes.iter().map(note));
    }
    if load.challenges > 0 {
        let note = format!("the target sent {} challenges (401 or 407), and load has no credentials", load.challenges);
        verdicts.push((Verdict::Inconclusive, note));
    }
    if load.held_back > 0 {
        verdicts.push((
            Verdict::Pass,
            format!("{} calls waited for --max-open or a free group, so the rate was not kept", load.held_back),
        ));
    }
    let allowed = match limits.failed {
        Share::Calls(calls) => calls,
        Share::Percent(percent) => ((load.completed as f64 + load.failed as f64) * percent / 100.0) as u64,
    };
    if !load.unanswered.is_empty() {
        verdicts.push((Verdict::Inconclusive, format!("the target never answered{}", place(&load.unanswered))));
    }
    if results.sip_messages > 0 && load.failed > allowed {
        let mut note = format!("{} calls failed, and --max-failed allows {allowed}", load.failed);
        if load.excused > 0 {
            note += &format!("; {} of them are not held against the IUT", load.excused);
        }
        verdicts.push((blame(load.failed.saturating_sub(load.excused) > allowed), note));
    }
    if load.not_started > 0 {
        verdicts.push((Verdict::Inconclusive, format!("{} calls were not started", load.not_started)));
    }
    for (what, times, limit) in [("set-up", &load.setup, limits.setup_p99), ("reach", &load.reach, limits.reach_p99)] {
        let (p99, Some(limit)) = (Duration::from_micros(times.p99_us), limit) else { continue };
        if times.count == 0 {
            verdicts.push((
                Verdict::Inconclusive,
                format!("no {what} time was measured, so its limit could not be checked"),
            ));
        } else if p99 > limit {
            // A few late calls can make up the slowest hundredth, above all of a flow that is rare in the mix.
            let slow = times.histogram.iter().filter(|(time, _)| Duration::from_micros(*time) > limit);
            let slow = slow.fold(0, |sum: u64, (_, count)| sum.saturating_add(*count));
            let is_own = is_behind || !load.unsent.is_empty() || slow.saturating_sub(load.late) <= times.count / 100;
            verdicts.push((
                blame(!is_own),
                format!("the 99th percentile of the {what} time is {p99:?}, over the limit of {limit:?}"),
            ));
        }
    }
    let base = if load.completed > 0 { Verdict::Pass } else { Verdict::Inconclusive };
    let found = results.findings.iter().map(|finding| finding.verdict);
    results.verdict = Verdict::sum(verdicts.iter().map(|(verdict, _)| *verdict).chain(found).chain([base]));
    results.notes = verdicts.into_iter().map(|(_, note)| note).collect();
}

/// Adds up the results of every shard of one run, each with its file's name.
pub fn merge(shards: Vec<(String, Results)>) -> Result<Results, String> {
    let mut whole: Option<Results> = None;
    for (file, mut part) in shards {
        let mut load = part.load.take().ok_or_else(|| format!("{file}: this is not the result of a load run"))?;
        // A result that was stored without a plan has not been weighed either.
        if load.plan.is_empty() && load.excused == 0 {
            load.weigh(part.sip_messages, 0);
        }
        let whole = whole.get_or_insert_with(|| Results {
            load: Some(Load { interval_s: load.interval_s, ..Load::default() }),
            subject: part.subject.clone(),
            started: part.started.clone(),
            ..Results::new(part.command)
        });
        let total = whole.load.get_or_insert_default();
        if let Some(twice) = load.shards.iter().find(|shard| total.shards.contains(shard)) {
            return Err(format!("{file}: shard {twice} is already in an earlier file"));
        } else if load.plan != total.plan && !load.plan.is_empty() && !total.plan.is_empty() {
            let (plan, earlier) = (crate::text::printable(&load.plan), crate::text::printable(&total.plan));
            return Err(format!("{file}: it is of another run, with `{plan}`; the files before it have `{earlier}`"));
        } else if load.interval_s != total.interval_s {
            return Err(format!("{file}: it ran to another schedule than the files before it"));
        }
        total.merge(load);
        whole.sip_messages = whole.sip_messages.saturating_add(part.sip_messages);
        whole.subject.files.push(file);
        for finding in part.findings {
            match whole.findings.iter_mut().find(|known| known.requirement == finding.requirement) {
                Some(known) => known.count = known.count.saturating_add(finding.count),
                None => {
                    whole.scenarios.extend(
                        part.scenarios
                            .iter()
                            .filter(|scenario| Some(&scenario.id) == finding.scenario.as_ref())
                            .cloned(),
                    );
                    whole.findings.push(finding);
                }
            }
        }
    }
    let whole = whole.ok_or("no result file was given")?;
    let shards: Vec<Shard> =
        whole.load.iter().flat_map(|load| &load.shards).map(|shard| shard.parse()).collect::<Result<_, _>>()?;
    if shards.iter().any(|shard| shard.count != shards.len() as u64) {
        let listed: Vec<String> = shards.iter().map(Shard::to_string).collect();
        return Err(format!("the shards {} do not make one whole run", listed.join(", ")));
    }
    Ok(whole)
}
