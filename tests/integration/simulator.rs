//! What the simulated roles do in procedures that mcvet does not judge in others. These features are no part of the
//! conformance suite, since another implementation may choose otherwise.

use std::process::Command;

#[test]
fn the_simulated_server_runs_group_calls_alerts_and_affiliation() {
    let features = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/simulator");
    let output = Command::new(env!("CARGO_BIN_EXE_mcvet"))
        .args(["run", "--features", features, "--format", "json"])
        .output()
        .unwrap();
    assert!(output.stdout.starts_with(b"{"), "{}", String::from_utf8_lossy(&output.stderr));
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let scenarios = result["scenarios"].as_array().unwrap();
    let unsound: Vec<_> =
        scenarios.iter().filter(|scenario| scenario["verdict"] != "pass").map(|scenario| &scenario["id"]).collect();
    assert!(!scenarios.is_empty() && unsound.is_empty(), "{unsound:?}\n{:#}", result["findings"]);
}
