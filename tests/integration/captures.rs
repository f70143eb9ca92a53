//! `mcvet check` on whole files: the samples, the suite's own captures, and captures that others made.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::{Ran, column, mcvet, root, run, shared};

const FAULTY: &str = "captures/fault-timer-dropped.pcapng";
const WITNESS_NODES: [&str; 4] = [
    "--node=192.0.2.10=client",
    "--node=192.0.2.20=participating",
    "--node=192.0.2.30=controlling",
    "--node=192.0.2.40=participating",
];

fn check(files: &[PathBuf], flags: &[&str]) -> Ran {
    mcvet().args(["check", "--format", "json"]).args(flags).args(files).output().unwrap().into()
}

fn findings(result: &Value) -> &[Value] {
    result["findings"].as_array().unwrap()
}

fn table(folder: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(shared(folder).join("expected.tsv")).unwrap();
    let rows: Vec<Vec<String>> = text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

/// Runs the whole suite, and gives the captures that it wrote.
fn suite_captures(out: &Path) -> Vec<PathBuf> {
    Ran::from(mcvet().args(["run", "--quick", "--out"]).arg(out).output().unwrap()).exits(0);
    let files = crate::common::files_under(&out.join("captures"));
    assert!(!files.is_empty());
    files
}

#[test]
fn the_report_names_the_nodes_and_draws_every_leg_of_a_faulty_call() {
    let text = run(["check", FAULTY]).exits(1).stdout;
    for line in ["192.0.2.30:5060  controlling", "calls: 1 MCVideo, 0 MCPTT", "from 192.0.2.20:5060 (participating)"] {
        assert!(text.contains(line), "{text}");
    }
    let html = run(["check", FAULTY, "--format", "html"]).exits(1).stdout;
    assert_eq!(html.matches(">INVITE").count() - html.matches(">INVITE sip:").count(), 4);
    assert!(html.contains("<b>192.0.2.50:5060 (client)</b>"));
}

#[test]
fn standard_input_is_read_plain_or_zipped() {
    let plain = std::fs::read(root().join(FAULTY)).unwrap();
    let mut zipper = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipper.write_all(&plain).unwrap();
    for input in [plain, zipper.finish().unwrap()] {
        let mut command = mcvet();
        let mut child = command
            .args(["check", "-", "--format", "json"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(&input).unwrap();
        let result = Ran::from(child.wait_with_output().unwrap()).exits(1).json();
        assert_eq!(column(&result["findings"], "requirement"), ["24.281/6.3.2.1.3/3"]);
    }
}

#[test]
fn a_baseline_does_not_hide_missing_evidence() {
    let directory = tempfile::tempdir().unwrap();
    let (known, damaged) = (directory.path().join("known.json"), directory.path().join("damaged.pcapng"));
    std::fs::write(&known, check(&[FAULTY.into()], &[]).exits(1).stdout).unwrap();
    let bad_block = [6, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    std::fs::write(&damaged, [std::fs::read(root().join(FAULTY)).unwrap(), bad_block.repeat(4)].concat()).unwrap();
    let flags = ["--baseline", known.to_str().unwrap()];
    check(&[FAULTY.into()], &flags).exits(0);
    assert!(check(&[damaged], &flags).exits(3).json()["gaps"][0].as_str().unwrap().contains("damaged"));
}

#[test]
#[ignore = "repeats the whole suite"]
fn every_capture_of_the_suite_is_clean_even_without_its_comments() {
    let out = tempfile::tempdir().unwrap();
    let files = suite_captures(out.path());
    // Few enough for any system's command line.
    for some in files.chunks(100) {
        let result = check(some, &[]).json();
        assert!(findings(&result).is_empty(), "{:#}", result["findings"]);
    }
    // Then the tester's parties are one address, and only the traffic tells the roles.
    for file in files.iter().step_by(5) {
        let mut bytes = std::fs::read(file).unwrap();
        if memchr::memmem::find(&bytes, br#""provocation":true"#).is_none() {
            let comments: Vec<usize> = memchr::memmem::find_iter(&bytes, b"mcvet/1 ").collect();
            comments.into_iter().for_each(|at| bytes[at] = b'x');
            std::fs::write(file, bytes).unwrap();
            let result = check(std::slice::from_ref(file), &[]).json();
            assert!(findings(&result).is_empty(), "{:#}", result["findings"]);
        }
    }
}

#[test]
#[ignore = "needs tshark"]
fn tshark_reads_all_that_mcvet_writes_and_finds_nothing_malformed() {
    let out = tempfile::tempdir().unwrap();
    let mut files = suite_captures(out.path());
    files.extend(crate::common::files_under(&root().join("captures")));
    // pcapng files may simply be joined.
    let merged = out.path().join("merged.pcapng");
    std::fs::write(&merged, files.iter().flat_map(|file| std::fs::read(file).unwrap()).collect::<Vec<u8>>()).unwrap();
    let mut tshark = Command::new("tshark");
    tshark.args(["-n", "-T", "fields", "-e", "sip.CSeq.method", "-e", "_ws.malformed", "-e", "frame.comment", "-r"]);
    let listing = Ran::from(tshark.arg(&merged).output().expect("tshark is installed")).exits(0).stdout;
    let frames: Vec<Vec<&str>> = listing.lines().map(|line| line.split('\t').collect()).collect();
    let malformed: Vec<_> = (1..)
        .zip(&frames)
        .filter(|(_, frame)| !frame[1].is_empty() && !frame[2].contains(r#""provocation":true"#))
        .collect();
    assert!(malformed.is_empty(), "{malformed:?}");
    let ours: u64 = files.chunks(100).map(|some| check(some, &[]).json()["sip_messages"].as_u64().unwrap()).sum();
    assert_eq!(frames.iter().filter(|frame| !frame[0].is_empty()).count() as u64, ours);
}

#[test]
#[ignore = "needs ../shared"]
fn public_captures_give_their_counts_and_no_finding() {
    for row in table("public-captures") {
        let result = check(&[shared("public-captures").join(&row[0])], &[]).exits(3).json();
        let (count, expected) = (result["sip_messages"].as_u64().unwrap(), row[1].parse::<u64>().unwrap());
        assert!(count.abs_diff(expected) <= if row[2] == "about" { expected / 5 } else { 0 }, "{}: {count}", row[0]);
        assert!(findings(&result).is_empty() && result["calls"]["mcvideo"] == 0, "{}: {result:#}", row[0]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn witness_captures_get_their_verdicts_with_and_without_named_nodes() {
    let mut wrong = Vec::new();
    for (row, nodes) in table("witness").iter().flat_map(|row| [(row, &WITNESS_NODES[..]), (row, &[])]) {
        let result = check(&[shared("witness").join(&row[0])], nodes).json();
        let is_listed = |finding: &Value| {
            let frame = finding["frame"].to_string();
            finding["verdict"] == "fail"
                && frame == row[3]
                && row[4].split(' ').any(|clause| finding["clause"] == clause)
        };
        let is_right = result["verdict"] == *row[2] && result["sip_messages"].as_u64() == row[1].parse().ok();
        if !is_right || row[2] == "fail" && !findings(&result).iter().any(is_listed) {
            let found = column(&result["findings"], "requirement");
            wrong.push(format!("{} with {} named nodes: {} {found:?}", row[0], nodes.len(), result["verdict"]));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
