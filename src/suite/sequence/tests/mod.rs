//! Whole runs against a long-lived simulator, on virtual time and with the waits of a live run.

mod blame;
mod conduct;
mod leftovers;
mod link;
mod side_traffic;
mod timing;
mod variation;

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use super::Run;
use crate::catalogue::{Role, Verdict};
use crate::net::Memory;
use crate::stage::{Stage, Timeouts};
use crate::suite::tap::Tap;
use crate::suite::{Execution, Script, Settings, Suite, Venue};
use crate::testbed::Testbed;
use link::Link;

static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::load(None).unwrap());

fn settings(role: Role, bed: &Arc<Testbed>) -> Settings {
    let (role, bed, restart_time) = (Some(role), bed.clone(), Duration::from_secs(15));
    Settings { role, venue: Venue::Memory, bed, timeouts: Timeouts::LIVE, slow: true, restart_time, seed: None }
}

fn stage(role: Role, bed: &Arc<Testbed>, link: Link) -> Stage {
    Stage::new(role, bed.clone(), link.on(Memory::new(role, bed.clone())), Timeouts::LIVE, 1)
}

/// The role's scenarios under these clauses, or all of them, that need no keys.
fn scripts(role: Role, clauses: &[&str]) -> Vec<&'static Script> {
    let mut scripts = SUITE.select(&clauses.iter().map(|clause| clause.to_string()).collect::<Vec<_>>()).unwrap();
    let bed = Testbed::standard();
    scripts.retain(|script| script.roles.contains(&role) && script.needs.iter().all(|&n| bed.withholds(n).is_none()));
    scripts
}

fn run_on(suite: &Suite, scripts: &[&Script], stage: Stage) -> Vec<Execution> {
    let settings = settings(stage.role, &stage.bed);
    let mut run = Run::new(suite, &settings, Ok(stage));
    scripts.iter().for_each(|script| run.execute(script));
    run.finish()
}

fn run(role: Role, clauses: &[&str], link: Link) -> Vec<Execution> {
    run_on(&SUITE, &scripts(role, clauses), stage(role, &Testbed::standard(), link))
}

/// A feature of these scenarios, under clause 11.2.3.1.
fn own_suite(role: Role, scenarios: &[&str]) -> Suite {
    let feature = format!("@24.281/11.2.3.1 @{role}\nFeature: f\nScenario: s\n{}\n", scenarios.join("\nScenario: s\n"));
    Suite::of(&[("f".into(), feature)], &[]).unwrap()
}

fn behind_a_core() -> Testbed {
    let mut bed = Testbed::clone(&Testbed::standard());
    bed.access.register = true;
    bed
}

/// A line for each scenario whose verdict is one of these.
fn with_verdict(executions: &[Execution], verdicts: &[Verdict]) -> Vec<String> {
    let line = |Execution { scenario, findings, .. }: &Execution| {
        let finding = findings.first().map(|f| format!("{}: {}, not {}", f.requirement, f.actual, f.expected));
        format!("{} is {}: {}", scenario.id, scenario.verdict, finding.or(scenario.reason.clone()).unwrap_or_default())
    };
    executions.iter().filter(|execution| verdicts.contains(&execution.scenario.verdict)).map(line).collect()
}

#[track_caller]
fn assert_passes(executions: &[Execution]) {
    let others = with_verdict(executions, &[Verdict::Warning, Verdict::Inconclusive, Verdict::Fail]);
    assert!(others.is_empty(), "{}", others.join("\n"));
    assert!(!with_verdict(executions, &[Verdict::Pass]).is_empty());
}

/// The requirements that have a finding, without their specification.
fn blamed(executions: &[Execution]) -> Vec<String> {
    let findings = executions.iter().flat_map(|execution| &execution.findings);
    let ids: std::collections::BTreeSet<&str> = findings.map(|finding| finding.requirement.as_str()).collect();
    ids.into_iter().map(|id| id.trim_start_matches("24.281/").into()).collect()
}
