use strum::IntoEnumIterator;

use super::respelling::{Respelled, Respelling};
use super::*;

/// `MCVET_CLAUSE=10.2` narrows the test to those clauses while a feature is being written.
#[test]
fn no_legal_respelling_changes_a_verdict() {
    let (suite, bed) = (Suite::load(None).unwrap(), Testbed::standard());
    let selectors: Vec<String> =
        std::env::var("MCVET_CLAUSE").iter().flat_map(|all| all.split(' ')).map(String::from).collect();
    let changed = in_parallel(&suite.select(&selectors).unwrap(), |script| {
        let run = |how| (how, suite.run_in_memory(script, script.roles[0], &bed, |iut| Respelled::new(how).on(iut)));
        let changed = Respelling::iter().map(run).filter(|(_, execution)| execution.scenario.verdict != Verdict::Pass);
        let describe = |(how, run): (_, Execution)| {
            let findings: Vec<_> =
                run.findings.iter().map(|f| format!("{}: {} / {}", f.requirement, f.expected, f.actual)).collect();
            format!("{} with {how:?}: {:?} {findings:?}\n", script.id, run.scenario.reason)
        };
        changed.map(describe).collect::<String>()
    });
    assert!(changed.concat().is_empty(), "{}", changed.concat());
}

fn proven(then: &str) -> Vec<String> {
    let feature = format!(
        "@24.281/11.2.3.1 @controlling\nFeature: f\nScenario: s\nWhen alice sends an emergency alert to fire-1\n{then}\n"
    );
    let (suite, bed) = (Suite::of(&[("f".into(), feature)], &[]).unwrap(), Testbed::standard());
    let scripts = suite.select(&[]).unwrap();
    let proof = suite.prove(&suite.baselines(&scripts, &bed), &scripts, &bed, false, &|| {});
    proof.proven.into_keys().map(|id| id.to_string()).collect()
}

#[test]
fn only_a_check_that_can_fail_proves_its_requirement() {
    assert_eq!(proven("Then alice receives 200 [4b-iv]"), ["24.281/11.2.3.1/4b-iv"]);
    // Withholding the message leaves this check without evidence, which is not the same as failing it.
    assert_eq!(proven("Then alice receives 200\nAnd it has no X-Never-Sent [4b-iv]"), [""; 0]);
}
