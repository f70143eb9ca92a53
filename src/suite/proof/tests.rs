use strum::IntoEnumIterator;

use super::respelling::{Respelled, Respelling};
use super::*;

/// `MCVET_CLAUSE=10.2` narrows the test to those clauses while a feature is being written.
#[test]
#[ignore = "repeats the whole suite"]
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

/// Each proven step of 11.2.3.1 with its change, for a scenario of these steps.
fn proven(steps: &str) -> Vec<String> {
    let feature = format!("@24.281/11.2.3.1 @controlling\nFeature: f\nScenario: s\n{steps}\n");
    let (suite, bed) = (Suite::of(&[("f".into(), feature)], &[]).unwrap(), Testbed::standard());
    let scripts = suite.select(&[]).unwrap();
    let baselines = suite.baselines(&scripts, &bed);
    assert_eq!(baselines[0].execution.scenario.verdict, Verdict::Pass);
    let proofs = Prover::new(&suite, &baselines, &bed).prove(&scripts, &|_| {});
    proofs
        .into_iter()
        .map(|(id, proof)| format!("{}: {}", &id.as_str()["24.281/11.2.3.1/".len()..], proof.change))
        .collect()
}

const ALERT: &str = "When alice sends an emergency alert to fire-1";

#[test]
fn only_a_check_that_can_fail_proves_its_requirement() {
    assert_eq!(proven(&format!("{ALERT}\nThen alice receives 200 [4b-iv]")), ["4b-iv: withhold the 200 to MESSAGE"]);
    // Withholding the message leaves this check without evidence, which is not the same as failing it.
    assert_eq!(proven(&format!("{ALERT}\nThen alice receives 200\nAnd it has no X-Never-Sent [4b-iv]")), [""; 0]);
}

/// Step 4b-ii-B is about `<mcvideo-calling-user-id>`.
#[test]
fn a_check_of_something_else_proves_nothing() {
    let notified = format!("{ALERT}\nThen bob receives a MESSAGE");
    assert_eq!(proven(&format!("{notified} [4b-ii-B]")), [""; 0]);
    assert_eq!(proven(&format!("{notified}\nAnd its alert-ind is true [4b-ii-B]")), [""; 0]);
    assert_eq!(proven(&format!("{notified}\nAnd it has an mcvideo-info [4b-ii-B]")), [""; 0]);
    assert_eq!(
        proven(&format!("{notified}\nAnd its mcvideo-calling-user-id is alice [4b-ii-B]")),
        ["4b-ii-B: alter <mcvideo-calling-user-id> in the MESSAGE"]
    );
}

#[test]
fn a_refusal_is_proven_by_misreading_its_right() {
    assert_eq!(
        proven("When frank sends an emergency alert to fire-1\nThen frank receives 403 [4a]"),
        ["4a: let the IUT take allow-activate-emergency-alert as always true"]
    );
}

#[test]
fn a_condition_is_proven_by_hiding_it_from_the_iut() {
    let steps =
        "When alice sends a private call to bob and carol\nThen alice receives 403 with warning 145 [10.2.2.4.2/3]";
    assert!(proven(steps)[0].ends_with("hide <entry> in the INVITE that the IUT receives"), "{:?}", proven(steps));
}

#[test]
fn what_is_to_be_remembered_is_proven_by_forgetting_it() {
    let first = "Given dave sends an emergency alert to fire-1\nAnd dave receives 200";
    assert_eq!(
        proven(&format!("{first}\n{ALERT}\nThen dave receives a MESSAGE [4b-i-III]")),
        ["4b-i-III: let the IUT forget what came before the MESSAGE"]
    );
}

#[test]
fn an_unknown_term_is_an_error_with_its_place() {
    let yaml = "clause: '99'\ntitle: t\nrole: client\nrequirements:\n  - step: a\n    text: t\n    about: [Contact]\n  \
                - step: b\n    text: t\n    about: [403, allow-privat-call]\n";
    assert_eq!(
        Suite::of(&[], &[("99.yaml".into(), yaml.into())]).err().unwrap().to_string(),
        "99.yaml:10: `allow-privat-call` is not something that a requirement can be about; did you mean `allow-private-call`?"
    );
}

#[test]
fn a_change_is_unnoticed_only_if_no_scenario_of_the_suite_notices_it() {
    let feature = |clause, more| {
        let steps = format!("{ALERT}\nThen bob receives a MESSAGE [11.2.3.1/4b-ii-C]\n{more}");
        (String::from(clause), format!("@24.281/{clause} @controlling\nFeature: f\nScenario: s\n{steps}\n"))
    };
    let unnoticed = |features: &[(String, String)]| {
        let (suite, bed) = (Suite::of(features, &[]).unwrap(), Testbed::standard());
        let baselines = suite.baselines(&suite.select(&[]).unwrap(), &bed);
        let found = Prover::new(&suite, &baselines, &bed).unnoticed(&suite.select(&["11".into()]).unwrap(), &|_| {});
        found
            .into_iter()
            .map(|one| format!("{} in {}", one.change, one.message.unwrap_or_default()))
            .collect::<Vec<_>>()
    };
    let alone = unnoticed(&[feature("11.2.3.1", "")]);
    assert!(alone.contains(&"drop <mc-org> in MESSAGE".into()), "{alone:?}");
    assert!(!alone.contains(&"alter <mc-org> in MESSAGE".into()), "{alone:?}");
    assert!(alone.contains(&"take allow-activate-emergency-alert as always true in ".into()), "{alone:?}");
    let together = unnoticed(&[feature("11.2.3.1", ""), feature("9.2.4.4", "And it has an mc-org [11.2.3.1/4b-ii-A]")]);
    assert!(!together.contains(&"drop <mc-org> in MESSAGE".into()), "{together:?}");
}
