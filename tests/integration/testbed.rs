//! `mcvet init`, and runs with a test bed file.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::common::{Ran, column, mcvet, serve};

const SMALL: &str = "\
version: 1
identities: { participating: 'sip:pf@lab.example', controlling: 'sip:cf@lab.example' }
resource-priority: { normal: mcpttq.1, imminent-peril: mcpttq.2, emergency: mcpttq.10 }
users:
  alice: { id: 'tel:+15550100', public: 'sip:0100@ims.lab.example', organisation: 'R&D <Köln>' }
  bob: { id: 'tel:+15550101', public: 'tel:+15550101' }
  carol: { id: 'sip:3@lab.example', public: 'sip:3@lab.example' }
groups:
  fire-1: tel:+15550199
";

fn run_in(dir: &Path, arguments: &str) -> Ran {
    mcvet().current_dir(dir).args(arguments.split(' ')).output().unwrap().into()
}

fn verdicts(result: &Value) -> Vec<(&str, &str)> {
    column(&result["scenarios"], "id").into_iter().zip(column(&result["scenarios"], "verdict")).collect()
}

#[test]
#[ignore = "repeats the whole suite"]
fn the_first_test_bed_runs_all_that_no_test_bed_does() {
    let dir = tempfile::tempdir().unwrap();
    run_in(dir.path(), "init").exits(0);
    let server = serve(&["--role", "server"]);
    let run = format!("run --quick --format json --quiet-time 5ms --target {}", server.address);
    let with = run_in(dir.path(), &format!("{run} --testbed testbed.yaml")).exits(0).json();
    let without = run_in(dir.path(), &format!("{run} --role server")).exits(0).json();
    // With no test bed, a target has the cast of version 1.
    let (with, without) = (verdicts(&with), verdicts(&without));
    assert_eq!(with.len(), without.len());
    let more: Vec<_> = with.into_iter().zip(without).filter(|(with, without)| with != without).collect();
    assert!(!more.is_empty());
    assert!(more.iter().all(|(with, without)| (with.1, without.1) == ("pass", "not-applicable")), "{more:?}");
}

#[test]
fn three_users_and_one_group_run_what_they_allow() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("small.yaml"), SMALL).unwrap();
    let result = run_in(dir.path(), "run --format json --testbed small.yaml").exits(0).json();
    let scenarios = result["scenarios"].as_array().unwrap();
    let (passed, others): (Vec<&Value>, _) = scenarios.iter().partition(|scenario| scenario["verdict"] == "pass");
    assert!(passed.len() > scenarios.len() / 4, "{} of {}", passed.len(), scenarios.len());
    assert!(!others.is_empty());
    for scenario in others {
        let reason = scenario["reason"].as_str().unwrap_or_default();
        assert!(scenario["verdict"] == "not-applicable" && reason.contains("provision"), "{} {reason}", scenario["id"]);
    }
}

#[test]
#[ignore = "repeats the whole suite"]
fn version_1_passes_all_but_what_needs_the_larger_cast() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("first.yaml"), "version: 1\n").unwrap();
    let result = run_in(dir.path(), "run --format json --testbed first.yaml").exits(0).json();
    let others: Vec<_> = result["scenarios"].as_array().unwrap().iter().filter(|s| s["verdict"] != "pass").collect();
    assert!(!others.is_empty());
    for scenario in others {
        let reason = scenario["reason"].as_str().unwrap_or_default();
        assert!(scenario["verdict"] == "not-applicable" && reason.contains("version 2"), "{} {reason}", scenario["id"]);
    }
}

#[test]
fn init_loses_nothing() {
    let dir = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(dir.path().join("lab").join(name)).unwrap();
    run_in(dir.path(), "init lab").exits(0);
    assert!(run_in(dir.path(), "init lab").exits(0).stdout.contains("up to date"));
    fs::write(dir.path().join("lab/testbed.yaml"), SMALL).unwrap();
    let first = read("provisioning/users/alice.xml");
    for refused in ["init lab", "init lab --force", "init lab --testbed lab/testbed.yaml"] {
        assert!(run_in(dir.path(), refused).exits(2).stderr.contains("nothing was written"));
        assert_eq!((read("testbed.yaml").as_str(), &read("provisioning/users/alice.xml")), (SMALL, &first));
    }
    let said = run_in(dir.path(), "init lab --testbed lab/testbed.yaml --force").exits(0).stdout;
    assert!(said.lines().any(|line| line.starts_with("left") && line.contains("dave.xml")), "{said}");
    assert_eq!(read("testbed.yaml"), SMALL);
    assert!(read("provisioning/users/alice.xml").contains(">R&amp;D &lt;Köln&gt;<"));
    let group = read("provisioning/groups/fire-1.xml");
    assert!(group.contains(r#"uri="tel:+15550199""#) && group.matches("<entry ").count() == 3, "{group}");
    assert!(read("provisioning/service-configuration.xml").contains("<resource-priority-priority>10<"));
}

#[test]
fn the_documents_withhold_what_the_cast_does() {
    let dir = tempfile::tempdir().unwrap();
    run_in(dir.path(), "init").exits(0);
    for (name, text) in [
        ("users/grace.xml", "<allow-automatic-commencement>false<"),
        ("users/grace.xml", "<allow-manual-commencement>true<"),
        ("users/heidi.xml", "entry-info=\"DedicatedGroup\""),
        ("groups/quiet.xml", "mcvideo-allow-emergency-alert>false<"),
        ("groups/fire-2.xml", "mcvideo-on-network-invite-members>true<"),
        ("README.md", "Do not provision zoe"),
    ] {
        assert!(
            fs::read_to_string(dir.path().join("provisioning").join(name)).unwrap().contains(text),
            "{name}: {text}"
        );
    }
    assert!(!dir.path().join("provisioning/users/zoe.xml").exists());
}

#[test]
fn a_mistake_stops_the_run_at_its_line() {
    let dir = tempfile::tempdir().unwrap();
    let text = format!("\u{FEFF}{}", SMALL.replace("carol", "karol").replace('\n', "\r\n"));
    fs::write(dir.path().join("bed.yaml"), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    let error = run_in(dir.path(), "run --testbed bed.yaml").exits(2).stderr;
    assert!(error.contains("bed.yaml:7:3:") && error.contains("^ did you mean `carol`?"), "{error}");
}

#[test]
#[ignore = "needs xmllint"]
fn another_reader_takes_the_documents() {
    let dir = tempfile::tempdir().unwrap();
    run_in(dir.path(), "init").exits(0);
    let root = dir.path().join("provisioning");
    let files = ["users", "groups"].into_iter().flat_map(|kind| fs::read_dir(root.join(kind)).unwrap());
    let files = files.map(|entry| entry.unwrap().path()).chain([root.join("service-configuration.xml")]);
    let lint = Ran::from(Command::new("xmllint").args(["--nonet", "--noout"]).args(files).output().unwrap());
    assert_eq!(lint.exits(0).stderr, "");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_no_half_written_test_bed() {
    let dir = tempfile::tempdir().unwrap();
    let ran = Ran::from(crate::common::capped(&["init"], "1").current_dir(&dir).output().unwrap()).exits(2);
    assert!(ran.stderr.contains("testbed.yaml: cannot write it"), "{}", ran.stderr);
    run_in(dir.path(), "init").exits(0);
}

#[test]
fn a_group_of_one_leaves_nothing_inconclusive() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(
        dir.path().join("one.yaml"),
        "version: 2\nusers: { alice: {} }\ngroups: { fire-1: \"sip:g@x.example\" }\n",
    )
    .unwrap();
    run_in(dir.path(), "run 11.2.3.1 --testbed one.yaml").exits(0);
}

#[test]
fn the_release_flag_overrides_the_file_and_is_recorded() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("bed.yaml"), "version: 2\nrelease: 15\n").unwrap();
    let run = |flags: &str| run_in(dir.path(), &format!("run 11.2.3.1 --format json{flags}")).exits(0).json();
    let result = run(" --testbed bed.yaml --release 19");
    assert!(result["scenarios"][0]["rerun"].as_str().unwrap().ends_with("--release 19"));
    let releases = [result, run(" --testbed bed.yaml"), run("")].map(|run| run["subject"]["release"].as_u64());
    assert_eq!(releases, [Some(19), Some(15), None]);
    assert!(run_in(dir.path(), "check x --release 13").exits(2).stderr.contains("from 14 to 19"));
}

#[test]
fn the_sip_settings_reach_the_wire_and_their_secrets_reach_no_report() {
    let dir = tempfile::tempdir().unwrap();
    let bed = "version: 2\nsip:\n  session-interval: 1h\n  headers: { X-Lab: bench 7 }\n  \
        headers-env: { X-Tenant: TENANT }\n  codecs: { video: [a=rtpmap:99 H265/90000, a=rtpmap:100 H264/90000] }\n";
    fs::write(dir.path().join("bed.yaml"), bed).unwrap();
    let arguments = "run 10.2.2.3.1.1 10.2.2.4.3 --format json --testbed bed.yaml";
    assert!(run_in(dir.path(), arguments).exits(2).stderr.contains("TENANT"));
    let output = mcvet().current_dir(&dir).env("TENANT", "hunter2").args(arguments.split(' ')).output().unwrap();
    let report = Ran::from(output).exits(0).stdout;
    for text in ["X-Lab: bench 7", "X-Tenant: xxxxxxx", "Session-Expires: 3600", "RTP/AVP 99 100"] {
        assert!(report.contains(text), "{text}");
    }
    for text in ["hunter2", r"Session-Expires: 1800\r", "rtpmap:98"] {
        assert!(!report.contains(text), "{text}");
    }
    fs::write(dir.path().join("bed.yaml"), "version: 2\nsip: { codecs: { video: [a=rtpmap:99 H265/90000] } }").unwrap();
    assert!(run_in(dir.path(), arguments).exits(2).stderr.contains("add H264"));
}
