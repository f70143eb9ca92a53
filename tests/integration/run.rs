//! `mcvet run` as a user calls it.

use crate::common::{column, free_address, run, serve};

/// Runs one scenario of an alert, given its Then steps, from a file of the user's.
fn run_steps(steps: &str, flags: &[&str]) -> crate::common::Ran {
    let dir = tempfile::tempdir().unwrap();
    let feature = format!(
        "@24.281/11.2.3.1 @controlling\nFeature: Mine\n  Scenario: One\n    When alice sends an emergency alert to fire-1\n{steps}"
    );
    std::fs::write(dir.path().join("mine.feature"), feature).unwrap();
    run([&["run", "--features", dir.path().to_str().unwrap()], flags].concat())
}

#[test]
#[ignore = "repeats the whole suite"]
fn the_suite_passes_over_each_transport() {
    for transport in ["udp", "tcp"] {
        run(["run", "--quick", "--transport", transport]).exits(0);
    }
}

#[test]
#[ignore = "repeats the whole suite"]
fn the_suite_passes_against_a_combined_server() {
    run(["run", "--role", "server"]).exits(0);
}

#[test]
fn a_clause_selects_all_beneath_it_and_nothing_else() {
    let results = run(["run", "10.2.2.3", "--format", "json"]).exits(0).json();
    let clauses = column(&results["scenarios"], "clause");
    assert!(clauses.contains(&"10.2.2.3.1.1") && clauses.iter().all(|clause| clause.starts_with("10.2.2.3.")));
}

#[test]
fn doing_nothing_is_never_a_success() {
    assert!(run(["run", "99.9"]).exits(2).stderr.contains("`99.9` selects no scenario"));
    run(["run", "11.2.3.1", "--role", "client"]).exits(3);
}

#[test]
fn strictly_a_warning_exits_1_and_the_rerun_line_is_strict_too() {
    let second_hand = "    Then alice receives 403 [4b-ii-A-content]";
    run_steps(second_hand, &[]).exits(0);
    run_steps("    Then alice receives 200 [4b-iv]", &["--strict"]).exits(0);
    let results = run_steps(second_hand, &["--strict", "--format", "json"]).exits(1).json();
    assert_eq!(results["verdict"], "warning");
    assert_eq!(results["findings"][0]["basis"], "second-hand");
    assert!(results["scenarios"][0]["rerun"].as_str().unwrap().contains(" --strict"));
}

#[test]
fn a_mistake_in_a_feature_is_shown_at_its_line() {
    for (steps, cause) in [
        ("    Then alice is happy [2]", "mine.feature:5: the step `alice is happy` is undefined"),
        ("    Then alice receives 200 [77]", "mine.feature:5: 24.281/11.2.3.1/77 is not in the catalogue"),
        ("    Then alcie receives 200 [2]", "mine.feature:5: `alcie` is not in the cast; did you mean `alice`?"),
        (
            "    Then alice receives 200\n    And it has no Prive-Answer-Mode [2]",
            "mine.feature:6: `Prive-Answer-Mode` is not a header",
        ),
        ("    Then alice receives 200 [2]\n | Answer-Mode | Auto |", "mine.feature:5: this step takes no table"),
        ("    When bob answers 200 [2]", "mine.feature:5: this step checks nothing"),
        ("    When bob answers 70000", "mine.feature:5: 70000 is not a number from 0 to 65535"),
        ("    When -1 seconds pass", "mine.feature:5: -1 is not a number"),
        ("    When bob answers 7\n Then alice receives 200 [2]", "mine.feature:5: 7 is not a status code"),
        ("    Then it has no SDP/vidoe [2]", "mine.feature:5: `SDP/vidoe` is not audio, video"),
        ("    Then every affiliated member of fire-1 but alise receives a MESSAGE [2]", "did you mean `alice`?"),
        ("    Given bop stops accepting requests\n Then alice receives 200 [2]", "did you mean `bob`?"),
        (
            "  Scenario: Two\n then alice receives 403 [2]\n Then alice receives 200 [2]",
            "mine.feature:5: `then alice receives 403 [2]` would be skipped",
        ),
        ("  Scenario: Two\n When\u{A0}bob answers 200\n Then alice receives 200 [2]", "and a plain space"),
        (
            "  Scenario Outline: Two\n Then alice receives <a> [2]\n Examples:\n | a |\n",
            "mine.feature:7: the examples have no row",
        ),
        ("    Then alice receives 200", "mine.feature:3: no step of the scenario cites a requirement"),
    ] {
        let error = run_steps(steps, &[]).exits(2).stderr;
        assert!(error.contains(cause) && error.lines().count() == 1, "{error}");
    }
}

#[test]
fn a_mistake_does_not_cost_a_run_against_a_target_its_report() {
    let iut = serve(&["--role", "controlling"]);
    let steps = "Then alice receives 200 [2]\nScenario: Two\nThen alcie receives 200 [2]";
    let ran = run_steps(steps, &["--role", "controlling", "--target", &iut.address, "--format", "json"]).exits(2);
    assert!(ran.stderr.contains("`alcie` is not in the cast"), "{}", ran.stderr);
    assert_eq!(column(&ran.json()["scenarios"], "verdict"), ["pass", "inconclusive"]);
}

#[test]
fn a_failure_shows_the_requirement_the_line_both_values_and_the_message() {
    let steps = "    Then bob receives a MESSAGE\n    And its mcvideo-calling-user-id is carol [4b-ii-B]\n    And its alert-ind is false [4b-ii-A]";
    let shown = run_steps(steps, &[]).exits(1).stdout;
    for part in [
        "24.281/11.2.3.1/4b-ii-B",
        "mine.feature:6",
        "mcvideo-calling-user-id is sip:carol@mcvideo.example.org",
        "mcvideo-calling-user-id is sip:alice@mcvideo.example.org",
        "MESSAGE sip:terminating@mcvideo.example.org SIP/2.0",
        "mcvet run 24.281/11.2.3.1/one --features",
        // The scenario went on after the first failure.
        "24.281/11.2.3.1/4b-ii-A",
    ] {
        assert!(shown.contains(part), "{part} is not in:\n{shown}");
    }
    assert!(!shown.contains('\x1b'), "colour in a pipe");
}

#[test]
fn a_failed_precondition_is_inconclusive() {
    let results =
        run_steps("    Then alice receives 403\n    And its alert-ind is false [4a-i]", &["--format", "json"])
            .exits(3)
            .json();
    assert_eq!(results["findings"], serde_json::json!([]));
}

#[test]
fn a_baseline_excuses_known_failures_only() {
    let dir = tempfile::tempdir().unwrap();
    let (out, baseline) = (dir.path().to_str().unwrap(), dir.path().join("result.json"));
    let (known, with_baseline) = ("    Then alice receives 403 [4a]", ["--baseline", baseline.to_str().unwrap()]);
    run_steps(known, &["--out", out]).exits(1);
    for report in ["report.html", "junit.xml", "coverage.md", "captures"] {
        assert!(dir.path().join(report).exists(), "{report}");
    }
    run_steps(known, &with_baseline).exits(0);
    run_steps(&format!("{known}\n    And no MESSAGE is sent [4a-ii]"), &with_baseline).exits(1);
    let fixed = run_steps("    Then alice receives 200 [4a]", &[&with_baseline[..], &["--format", "json"]].concat())
        .exits(0)
        .json();
    assert_eq!(column(&fixed["baseline"]["fixed"], "requirement"), ["24.281/11.2.3.1/4a"]);
}

#[test]
fn a_served_role_passes_in_another_process() {
    let served = serve(&["--role", "participating"]);
    run(["run", "10.2.2.3.1.1", "--role", "participating", "--target", &served.address, "--quiet-time", "1ms"])
        .exits(0);
}

#[test]
fn a_closed_port_is_inconclusive_and_says_so() {
    for scheme in ["", "udp://", "tcp://"] {
        let target = format!("{scheme}{}", free_address());
        let shown = run(["run", "10.2.2.3.1.1", "--role", "participating", "--target", &target]).exits(3).stdout;
        assert!(shown.contains(&format!("{target} is unreachable")), "{shown}");
    }
}

#[test]
fn a_peers_markup_and_escapes_stay_text_in_every_report() {
    let peer = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    let target = format!("udp://{}", peer.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut buffer = [0; 8192];
        while let Ok((length, from)) = peer.recv_from(&mut buffer) {
            let request = String::from_utf8_lossy(&buffer[..length]).into_owned();
            let is_echoed =
                |line: &&str| ["Via:", "From:", "To:", "Call-ID:", "CSeq:"].iter().any(|name| line.starts_with(name));
            let echoed: String = request.lines().filter(is_echoed).map(|line| format!("{line}\r\n")).collect();
            let evil = "<script>alert(1)</script>]]>\x1b[2J\x1b]0;x\x07";
            let head = format!(
                "SIP/2.0 404 {evil}\r\n{echoed}Subject: {evil}\r\nContent-Type: text/html\r\nContent-Length: {}",
                evil.len()
            );
            _ = peer.send_to(format!("{head}\r\n\r\n{evil}").as_bytes(), from);
        }
    });
    let dir = tempfile::tempdir().unwrap();
    let flags = ["--role", "controlling", "--target", &target, "--out", dir.path().to_str().unwrap()];
    let shown = run_steps("    Then alice receives 200 [4b-iv]", &flags).exits(1).stdout;
    assert!(shown.contains("<script>") && !shown.contains(['\x1b', '\x07']));
    for report in ["report.html", "junit.xml", "coverage.md", "result.json"] {
        let text = std::fs::read_to_string(dir.path().join(report)).unwrap();
        assert!(!text.contains(['\x1b', '\x07']), "{report}");
        assert!(report == "result.json" || !text.contains("<script>alert"), "{report}");
        assert!(report == "coverage.md" || text.contains("alert(1)"), "{report}");
    }
}

#[test]
fn the_docs_give_each_roles_number_of_scenarios() {
    for role in ["server", "participating", "controlling", "non-controlling", "client"] {
        let count = run(["run", "--list", "--role", role]).exits(0).stdout.lines().count();
        let is_row = |line: &str| line.starts_with(&format!("| `{role}` |")) && line.ends_with(&format!("| {count} |"));
        let is_given = include_str!("../../docs/testing-a-server.md").lines().any(is_row)
            || include_str!("../../docs/testing-a-client.md")
                .contains(&format!("`--role {role}`, mcvet plays the network in {count} "));
        assert!(is_given, "{role}: {count}");
    }
}

#[test]
fn a_feature_may_be_indented_but_not_empty() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let arguments = ["run", "--features", file.path().to_str().unwrap()];
    assert!(run(arguments).exits(2).stderr.contains("the file is empty"));
    let steps = "When alice sends an emergency alert to fire-1\n  Then alice receives 200 [4b-iv]";
    std::fs::write(&file, format!("  @24.281/11.2.3.1 @controlling\n  Feature: f\n  Scenario: s\n  {steps}\n"))
        .unwrap();
    run(arguments).exits(0);
}
