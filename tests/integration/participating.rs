//! What the simulated participating function does beyond the clauses, so that no IUT may be held to it.

#[test]
fn sessions_and_subscriptions_work_end_to_end() {
    let result = crate::common::run(["run", "--features", "tests/participating", "--format", "json"]).exits(0).json();
    let verdicts = crate::common::column(&result["scenarios"], "verdict");
    assert!(verdicts.len() > 10 && verdicts.iter().all(|verdict| *verdict == "pass"), "{verdicts:?}");
}
