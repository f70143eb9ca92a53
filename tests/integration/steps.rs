//! The reference of phrases, and features that users write themselves.

use crate::common::{Ran, assert_current, run};

const FEATURE: &str = "\
# Zoë's lab
@24.281/11.2.3.1 @controlling
Feature: Alerts in Köln

  Scenario: No alert on a preconfigured group
    When alice sends an emergency alert to preconfigured with:
      | X-Lab | \"7\" |
    Then alice receives 403 with warning 168 [2A]
";

fn run_feature(bytes: &[u8]) -> Ran {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("own.feature"), bytes).unwrap();
    run(["run", "--format", "json", "--features", dir.path().to_str().unwrap()])
}

#[test]
fn the_reference_is_current() {
    assert_current("docs/steps.md", &run(["steps"]).exits(0).stdout);
}

#[test]
fn a_feature_runs_however_it_was_saved() {
    let windows = format!("\u{FEFF}{}", FEATURE.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (tabs, spaces) = (FEATURE.replace("  ", "\t"), FEATURE.replace('\n', " \n"));
    for bytes in [FEATURE.trim_end().as_bytes(), windows.as_bytes(), &utf16, tabs.as_bytes(), spaces.as_bytes()] {
        assert_eq!(run_feature(bytes).exits(0).json()["scenarios"][0]["verdict"], "pass");
    }
    run_feature(FEATURE.replace("168", "167").as_bytes()).exits(1);
}

#[test]
fn an_undefined_step_is_shown_with_the_nearest_phrase() {
    let error = run_feature(FEATURE.replace("receives", "recieves").as_bytes()).exits(2).stderr;
    assert!(error.contains("own.feature:8:") && error.contains("receives {status} with warning"), "{error}");
}

#[test]
fn a_misspelt_role_is_refused_and_any_other_tag_is_the_users_own() {
    let tagged = |tag: &str| run_feature(FEATURE.replace("  Scenario", &format!("  @{tag}\n  Scenario")).as_bytes());
    assert!(tagged("Sever").exits(2).stderr.contains("@Sever is not a role; did you mean @server?"));
    tagged("nightly").exits(0);
}
