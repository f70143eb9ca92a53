//! Phrases that several reports share. Each report escapes them in its own way.

use std::fmt::Display;
use std::net::SocketAddr;

use super::outline::Outline;
use crate::catalogue::results::{
    BaselineOutcome, Calls, Finding, Frame, KnownFailure, NodeResult, RequirementResult, Results, Scenario,
};
use crate::catalogue::{Basis, Verdict};

pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The first few items and how many are left.
pub fn first_of(items: &[impl Display], shown: usize) -> String {
    match items.split_at_checked(shown) {
        Some((first, rest)) if !rest.is_empty() => format!("{} and {} more", list(first), rest.len()),
        _ => list(items),
    }
}

/// What must stand beside a verdict that a baseline softened, or that `--strict` hardened.
pub fn verdict_caveat(results: &Results) -> Option<String> {
    if results.fails_on_a_warning() && results.verdict != Verdict::Fail {
        return Some("and with --strict a warning fails".into());
    }
    let baseline = results.baseline.as_ref().filter(|baseline| baseline.known > 0 && baseline.new == 0)?;
    Some(format!("apart from {}", count(baseline.known, "known failure")))
}

/// A verdict as its report draws it, with its caveat.
pub fn with_caveat(verdict: impl Display, results: &Results) -> String {
    list([verdict.to_string()].into_iter().chain(verdict_caveat(results)))
}

pub fn baseline(outcome: &BaselineOutcome) -> String {
    format!("{}: {} known, {} new, {} fixed", outcome.file, outcome.known, outcome.new, outcome.fixed.len())
}

pub fn failure(failure: &KnownFailure) -> String {
    match &failure.scenario {
        Some(scenario) => format!("{} in {scenario}", failure.requirement),
        None => failure.requirement.to_string(),
    }
}

/// A node's roles, and how they are known.
pub fn node(node: &NodeResult) -> String {
    let roles = match (node.proxy, node.roles.is_empty()) {
        (true, _) => "proxy".into(),
        (false, true) => "role unknown; name it with --node".into(),
        (false, false) => list(&node.roles),
    };
    format!("{roles}{}", if node.given { " (given)" } else { "" })
}

pub fn calls(calls: &Calls) -> String {
    let Calls { mcvideo, mcptt, mcdata, ordinary } = calls;
    format!("{mcvideo} MCVideo, {mcptt} MCPTT, {mcdata} MCData, {ordinary} ordinary")
}

pub fn route(message: &Frame) -> String {
    let Frame { frame, from, to, source, destination, transport, .. } = message;
    // A node in a capture is named by its address, and saved text has none.
    let end =
        |name: &str, address: &SocketAddr| match address.ip().is_unspecified() || name.contains(&address.to_string()) {
            true => name.to_owned(),
            false => format!("{name} ({address})"),
        };
    format!("frame {frame}, {} to {}, {transport}", end(from, source), end(to, destination))
}

/// What is known of a finding, as labelled lines.
pub fn facts(finding: &Finding, scenario: Option<&Scenario>) -> Vec<(&'static str, String)> {
    let name = scenario.map(|scenario| scenario.name.clone()).filter(|name| !name.is_empty());
    let facts = [
        ("basis", finding.basis.filter(|basis| *basis != Basis::Text).map(|basis| basis.to_string())),
        ("scenario", name.or_else(|| finding.scenario.clone())),
        ("step", finding.step.as_ref().map(|step| format!("{}:{}: {}", step.file, step.line, step.text))),
        ("varied", scenario.map(|scenario| scenario.variations.join(", ")).filter(|names| !names.is_empty())),
        ("seen", link_message(finding)),
        ("expected", Some(finding.expected.clone())),
        ("actual", Some(finding.actual.clone())),
    ];
    let readings = finding.readings.iter().map(|one| ("reading", format!("{} {}", one.defect, one.reading)));
    facts.into_iter().filter_map(|(label, value)| Some((label, value?))).chain(readings).collect()
}

fn link_message(finding: &Finding) -> Option<String> {
    let frames = match finding.frames.as_slice() {
        [] => finding.frame.map(|frame| format!("in frame {frame}")),
        [frame] => Some(format!("in frame {frame}")),
        frames => Some(format!("in frames {}", list(frames))),
    };
    let is_partial = frames.is_some() && finding.count > finding.frames.len().max(1) as u64;
    let parts = [
        (finding.count > 1).then(|| format!("{} times{}", finding.count, if is_partial { ", first" } else { "" })),
        frames,
        finding.file.as_ref().map(|file| format!("{} {file}", if finding.frame.is_some() { "of" } else { "in" })),
        finding.sender.as_ref().map(|sender| format!("from {sender}")),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}

/// The last part of a requirement's ID.
pub fn step(requirement: &RequirementResult) -> &str {
    requirement.id.as_str().rsplit('/').next().unwrap_or_default()
}

/// Empty for a stored result that has none.
pub fn basis(requirement: &RequirementResult) -> String {
    list(requirement.basis)
}

/// The clauses whose text mcvet lacks are counted apart.
pub fn catalogue_size(outline: &Outline) -> String {
    let size = |is_second_hand| {
        let clauses = outline.clauses.iter().filter(|clause| clause.is_second_hand() == is_second_hand);
        let sizes: Vec<usize> = clauses.map(|clause| clause.requirements.len()).filter(|size| *size > 0).collect();
        format!("{} in {}", count(sizes.iter().sum::<usize>(), "requirement"), count(sizes.len(), "clause"))
    };
    let has = |is_second_hand| outline.clauses.iter().any(|clause| clause.is_second_hand() == is_second_hand);
    match (has(false), has(true)) {
        (_, false) => size(false),
        (false, true) => format!("{} known second-hand", size(true)),
        (true, true) => format!("{}, and {} known second-hand", size(false), size(true)),
    }
}
