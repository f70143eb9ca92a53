//! Holds every feature to the proof, and keeps the committed coverage report and the README's figures current.

use serde_json::Value;

use crate::common::{assert_current, column, run};

fn with_status<'a>(results: &'a Value, status: &'a str) -> impl Iterator<Item = &'a Value> {
    results["requirements"].as_array().unwrap().iter().filter(move |requirement| requirement["status"] == status)
}

fn table_of_roles(page: &str) -> &str {
    page.split("\n\n")
        .find(|block| block.starts_with("| Role | Can fail |"))
        .expect("the page has a table of the roles")
}

#[test]
fn every_testable_requirement_is_proven_and_the_report_is_current() {
    let dir = tempfile::tempdir().unwrap();
    let results = run(["coverage", "--format", "json", "--out", dir.path().to_str().unwrap()]).exits(0).json();
    let report = std::fs::read_to_string(dir.path().join("coverage.md")).unwrap();
    assert_current("reports/coverage.md", &report);
    let readme = std::fs::read_to_string(crate::common::root().join("README.md")).unwrap().replace("\r\n", "\n");
    assert_current("README.md", &readme.replace(table_of_roles(&readme), table_of_roles(&report)));
    let open = with_status(&results, "covered").filter(|requirement| requirement["level"] != "may");
    let open: Vec<&Value> =
        open.chain(with_status(&results, "uncovered")).map(|requirement| &requirement["id"]).collect();
    assert!(open.is_empty(), "not proven: {open:?}");
    assert!(10 * with_status(&results, "excluded").count() < results["requirements"].as_array().unwrap().len());
}

#[test]
fn deleting_a_step_lowers_the_coverage() {
    let feature = std::fs::read_to_string(crate::common::root().join("features/24.281/11/11.2.3.1.feature")).unwrap();
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("alert.feature");
    std::fs::write(&path, feature.replacen("    And its alert-ind-rcvd is true [4b-v-B]\n", "", 1)).unwrap();
    let results = run(["coverage", "--clause", "11.2.3.1", "--format", "json", "--features", path.to_str().unwrap()])
        .exits(0)
        .json();
    // Step 4b-iii-A shows only in a call, so another clause's feature checks it.
    assert_eq!(
        with_status(&results, "uncovered").map(|requirement| &requirement["id"]).collect::<Vec<_>>(),
        ["24.281/11.2.3.1/4b-iii-A", "24.281/11.2.3.1/4b-v-B"]
    );
}

#[test]
fn result_files_are_merged_into_what_they_established() {
    let dir = tempfile::tempdir().unwrap();
    let files = ["11.2.3.1", "6.3.2.1.3"].map(|clause| {
        let path = dir.path().join(clause);
        std::fs::write(&path, run(["run", clause, "--format", "json"]).exits(0).stdout).unwrap();
        path.to_str().unwrap().to_owned()
    });
    let merged = run(["coverage", &files[0], &files[1], "--format", "json"]).exits(0).json();
    let proven = Value::Array(with_status(&merged, "proven").cloned().collect());
    let mut clauses = column(&proven, "clause");
    clauses.dedup();
    assert_eq!(clauses, ["6.3.2.1.3", "11.2.3.1"]);
    assert!(with_status(&merged, "uncovered").any(|requirement| requirement["clause"] == "10.2.2.3.1.1"));
}

#[test]
fn a_scenarios_id_selects_its_clause() {
    let (id, feature) =
        ("24.281/11.2.3.1/an-alert-reaches-the-other-affiliated-members", "features/24.281/11/11.2.3.1.feature");
    let results = run(["coverage", "--clause", id, "--features", feature, "--format", "json"]).exits(0).json();
    assert!(with_status(&results, "proven").count() > 0 && with_status(&results, "uncovered").count() > 0);
}
