//! Known failures: those that an earlier result file also has.

use std::collections::BTreeSet;
use std::path::Path;

use super::outline::{Outline, is_conclusive, plays_scenarios};
use super::{Error, json};
use crate::catalogue::Verdict;
use crate::catalogue::results::{BaselineOutcome, Command, Finding, KnownFailure, Results, Scenario};

/// The earlier results, which the same command must have written.
pub fn read(path: &Path, wants: Command) -> Result<Results, Error> {
    let earlier = json::read(path)?;
    match earlier.command {
        wrote if wrote == wants => Ok(earlier),
        wrote => Err(Error::new(path, format!("`mcvet {wrote}` wrote it, so it is no baseline for `mcvet {wants}`"))),
    }
}

pub fn apply(results: &mut Results, path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    let earlier = read(path, results.command)?;
    // The calls in one capture, or the walks of one exploration, have nothing in common with those in the next.
    let by_scenario = plays_scenarios(results.command) && results.command != Command::Explore;
    let key = |finding: &Finding| KnownFailure {
        requirement: finding.requirement.clone(),
        scenario: finding.scenario.clone().filter(|_| by_scenario),
    };
    let at_least = |verdict| earlier.findings.iter().filter(|f| f.verdict >= verdict).map(key).collect::<BTreeSet<_>>();
    let mildest = if results.strict { Verdict::Warning } else { Verdict::Fail };
    let (failed, listed) = (at_least(Verdict::Fail), at_least(mildest));
    let broken: BTreeSet<_> = results.findings.iter().map(key).collect();
    let fixed = listed.difference(&broken).filter(|failure| now_holds(results, failure)).cloned().collect();

    let mut outcome = BaselineOutcome { file: path.display().to_string(), known: 0, new: 0, fixed };
    for finding in results.findings.iter_mut().filter(|finding| finding.verdict >= mildest) {
        // A known warning does not excuse a failure.
        finding.known = if finding.verdict == Verdict::Fail { &failed } else { &listed }.contains(&key(finding));
        *if finding.known { &mut outcome.known } else { &mut outcome.new } += 1;
    }
    let failures = || results.findings.iter().filter(|finding| finding.verdict == Verdict::Fail);
    if failures().any(|finding| !finding.known) {
        results.verdict = Verdict::Fail;
    } else if failures().next().is_some() && results.verdict == Verdict::Fail {
        results.verdict = verdict_without_known(results);
    }
    results.baseline = Some(outcome);
    Ok(())
}

/// Whether a failure that has no finding now was really looked for.
fn now_holds(results: &Results, failure: &KnownFailure) -> bool {
    let requirement = results.requirements.iter().find(|requirement| requirement.id == failure.requirement);
    let Some(id) = &failure.scenario else {
        return requirement.is_some_and(|requirement| requirement.verdict == Some(Verdict::Pass));
    };
    results.scenarios.iter().filter(|scenario| scenario.id == *id).any(|scenario| match requirement {
        Some(requirement) => {
            let was_judged = requirement.verdict.is_some_and(|verdict| verdict != Verdict::NotApplicable);
            was_judged && requirement.scenarios.contains(id) && ran_to_its_end(scenario)
        }
        // A supporting rule, such as SIP's grammar, is applied to every message and is not listed.
        None => matches!(scenario.verdict, Verdict::Pass | Verdict::Warning),
    })
}

/// A failure may stop a scenario before it reaches its other checks.
fn ran_to_its_end(scenario: &Scenario) -> bool {
    match scenario.verdict {
        Verdict::Fail => !lacks_evidence(scenario) && scenario.steps.last().is_some_and(|step| step.verdict.is_some()),
        verdict => is_conclusive(verdict),
    }
}

fn lacks_evidence(scenario: &Scenario) -> bool {
    scenario.reason.is_some() || scenario.steps.iter().any(|step| step.verdict == Some(Verdict::Inconclusive))
}

/// The verdict that the failures were hiding, when all of them are known.
fn verdict_without_known(results: &Results) -> Verdict {
    let outline = Outline::new(results);
    let is_explained = |scenario| {
        !plays_scenarios(results.command)
            || outline.findings_in(scenario).iter().any(|finding| finding.known && finding.verdict == Verdict::Fail)
    };
    let scenarios = results.scenarios.iter().map(|scenario| match scenario.verdict {
        Verdict::Fail if !is_explained(scenario) => Verdict::Fail,
        Verdict::Fail if lacks_evidence(scenario) => Verdict::Inconclusive,
        Verdict::Fail => Verdict::Pass,
        verdict => verdict,
    });
    let requirements = results.requirements.iter().filter_map(|requirement| requirement.verdict);
    let findings = results.findings.iter().map(|finding| finding.verdict);
    let others = requirements.chain(findings).filter(|verdict| *verdict != Verdict::Fail);
    let floor = if results.gaps.is_empty() { Verdict::Pass } else { Verdict::Inconclusive };
    Verdict::sum(scenarios.chain(others).chain([floor]))
}
