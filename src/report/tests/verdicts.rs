//! Baselines and merging, the two places where a report changes a verdict.

use super::*;
use crate::report::{Error, baseline, json, merge};

/// A run of scenarios, each of which checks the one step that it is named for.
fn run_of(outcomes: &[(&str, Verdict)]) -> Results {
    let mut results = Results { verdict: Verdict::sum(outcomes.iter().map(|one| one.1)), ..Results::new(Command::Run) };
    for &(step, verdict) in outcomes {
        let scenario = scenario(CALL, step, verdict);
        results.findings.extend(verdict.is_finding().then(|| finding(step, verdict, &scenario)));
        results.requirements.push(requirement(CALL, step, Some(verdict), &[&scenario]));
        results.scenarios.push(scenario);
    }
    results
}

fn against(earlier: &Results, mut results: Results) -> Result<Results, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    json::write(earlier, &mut file.as_file()).unwrap();
    baseline::apply(&mut results, file.path()).map(|()| results)
}

/// The verdict, and the numbers of known, new and fixed failures.
fn outcome(earlier: &Results, results: Results) -> (Verdict, u64, u64, usize) {
    let results = against(earlier, results).unwrap();
    let baseline = results.baseline.unwrap();
    assert_eq!(results.findings.iter().filter(|finding| finding.known).count() as u64, baseline.known);
    (results.verdict, baseline.known, baseline.new, baseline.fixed.len())
}

#[test]
fn only_new_failures_fail_and_only_rechecked_ones_are_fixed() {
    let earlier = run_of(&[("1", Fail), ("2", Fail), ("3", Warning)]);
    for (now, expected) in [
        (&[("1", Fail), ("2", Fail)][..], (Pass, 2, 0, 0)),
        (&[("1", Fail), ("2", Pass), ("3", Warning)], (Warning, 1, 0, 1)),
        (&[("1", Fail), ("3", Fail)], (Fail, 1, 1, 0)),
        (&[("1", Fail), ("2", Inconclusive)], (Inconclusive, 1, 0, 0)),
        (&[("1", NotApplicable)], (NotApplicable, 0, 0, 0)),
        (&[("1", Warning)], (Warning, 0, 0, 0)),
    ] {
        assert_eq!(outcome(&earlier, run_of(now)), expected, "{now:?}");
    }
}

#[test]
fn a_known_requirement_failing_in_another_scenario_is_new_in_a_run_but_not_in_a_capture() {
    let (mut earlier, mut now) =
        (run_of(&[("1", Fail), ("2", Fail), ("3", Fail)]), run_of(&[("1", Fail), ("2", Pass)]));
    earlier.findings[0].scenario = Some("another".into());
    assert_eq!(outcome(&earlier, now.clone()), (Fail, 0, 1, 1));
    now.command = Command::Check;
    assert!(against(&earlier, now.clone()).unwrap_err().to_string().contains("no baseline for `mcvet check`"));
    earlier.command = Command::Check;
    assert_eq!(outcome(&earlier, now), (Pass, 1, 0, 1));
}

#[test]
fn a_check_that_was_not_reached_is_not_fixed() {
    let mut earlier = run_of(&[("1", Fail)]);
    earlier.findings.push(finding("2", Fail, &earlier.scenarios[0]));
    let mut now = run_of(&[("1", Fail)]);
    now.requirements.push(requirement(CALL, "2", Some(Pass), &[&now.scenarios[0]]));
    assert_eq!(outcome(&earlier, now.clone()), (Pass, 1, 0, 1));
    now.scenarios[0].steps.push(Step::default());
    assert_eq!(outcome(&earlier, now.clone()), (Pass, 1, 0, 0));
    now.scenarios[0].steps[2].verdict = Some(Inconclusive);
    assert_eq!(outcome(&earlier, now), (Inconclusive, 1, 0, 0));
}

#[test]
fn a_failure_without_a_finding_is_never_excused() {
    let mut now = run_of(&[("1", Fail), ("2", Fail)]);
    now.findings.pop();
    assert_eq!(outcome(&run_of(&[("1", Fail)]), now).0, Fail);
}

#[test]
fn missing_evidence_in_one_run_does_not_hide_what_another_saw() {
    for (a, b, expected) in [
        (Pass, Inconclusive, Pass),
        (Warning, Inconclusive, Warning),
        (Fail, Inconclusive, Fail),
        (Pass, Fail, Fail),
        (NotApplicable, Inconclusive, Inconclusive),
    ] {
        for pair in [[a, b], [b, a]] {
            let merged = merge(pair.map(|verdict| run_of(&[("1", verdict)])).into());
            assert_eq!((merged.requirements[0].verdict, merged.verdict), (Some(expected), expected), "{pair:?}");
        }
    }
    assert_eq!(merge(vec![run_of(&[("1", Pass)]), run_of(&[("2", Inconclusive)])]).verdict, Inconclusive);
    assert_eq!(merge(vec![]).verdict, NotApplicable);
}

#[test]
fn merged_findings_still_point_at_their_own_scenario() {
    let (mut first, mut second) = (run_of(&[("1", Pass)]), run_of(&[("1", Fail), ("2", Pass)]));
    first.requirements[0].status = Status::Proven;
    first.exercised.warning_codes.insert(107);
    second.exercised.warning_codes.insert(141);
    second.scenarios[0].role = Some(Role::Server);
    let second = against(&second.clone(), second).unwrap();
    let merged = merge(vec![first, second]);
    assert_eq!((merged.command, merged.verdict, merged.findings[0].known), (Command::Coverage, Fail, false));
    assert_eq!(merged.findings[0].scenario.as_ref(), Some(&merged.scenarios[1].id));
    let [both, _] = merged.requirements.as_slice() else { panic!("two requirements were judged") };
    assert_eq!(both.status, Status::Proven);
    assert_eq!(both.scenarios, ["24.281/10.2.2.3.1.1/1@participating", "24.281/10.2.2.3.1.1/1@server"]);
    assert_eq!(merged.exercised.warning_codes, [107, 141].into());
}

#[test]
fn strictly_a_warning_fails_the_exit_code_and_junit_unless_the_baseline_has_it() {
    let earlier = run_of(&[("1", Fail), ("2", Warning)]);
    for (now, verdict, status) in [
        (&[("3", Pass)][..], Pass, 0),
        (&[("3", Warning)], Warning, 1),
        (&[("3", Warning), ("4", Inconclusive)], Inconclusive, 1),
        (&[("1", Fail), ("3", Warning)], Warning, 1),
        (&[("1", Fail), ("2", Warning)], Warning, 0),
        (&[("1", Warning)], Warning, 0),
        (&[("2", Warning), ("4", Inconclusive)], Inconclusive, 3),
        (&[("2", Fail)], Fail, 1),
    ] {
        let results = against(&earlier, Results { strict: true, ..run_of(now) }).unwrap();
        assert_eq!((results.verdict, results.exit_status()), (verdict, status), "{now:?}");
        assert_eq!(render(crate::report::junit::write, &results).contains("<failure"), status == 1, "{now:?}");
    }
    assert_eq!(run_of(&[("3", Warning)]).exit_status(), 0);
    assert_eq!(outcome(&earlier, Results { strict: true, ..run_of(&[("2", Pass)]) }), (Pass, 0, 0, 1));
}
