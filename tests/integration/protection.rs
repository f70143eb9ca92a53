//! Encrypted XML and MIKEY-SAKKE from outside: with the right key, with none and with a wrong one.

use std::path::Path;

use serde_json::Value;

use crate::common::{Ran, column, mcvet, serve};

const PROTECTED: &str = "protect-xml: true, multicast-keys: true";
const OTHER_KEY: &str = "00112233445566778899aabbccddeeff";

fn bed(directory: &Path, name: &str, keys: &str) -> String {
    std::fs::write(directory.join(name), format!("version: 2\nkeys: {{ {keys} }}\n")).unwrap();
    directory.join(name).display().to_string()
}

fn with_bed<S: AsRef<std::ffi::OsStr>>(command: &str, bed: &str, more: &[S]) -> Ran {
    let mut mcvet = mcvet();
    mcvet.args([command, "--testbed", bed, "--format", "json"]).args(more).env("OTHER_KEY", OTHER_KEY);
    mcvet.output().unwrap().into()
}

fn exported(directory: &Path, bed: &str) -> Value {
    let file = directory.join("keys.json");
    crate::common::run(["keys", "--testbed", bed, file.to_str().unwrap()]).exits(0);
    serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap()
}

fn files_under(directory: &Path) -> Vec<String> {
    crate::common::files_under(directory).iter().map(|path| path.display().to_string()).collect()
}

#[test]
#[ignore = "repeats the whole suite"]
fn the_suite_passes_protected_and_its_captures_never_fail_for_want_of_a_key() {
    let directory = tempfile::tempdir().unwrap();
    let (directory, out) = (directory.path(), directory.path().join("out"));
    let right = bed(directory, "right", &format!("{PROTECTED}, seed: 7"));
    with_bed("run", &right, &["--role", "server"]).exits(0);
    let results = with_bed("run", &right, &["--out", out.to_str().unwrap()]).exits(0).json();
    assert!(column(&results["scenarios"], "verdict").iter().all(|verdict| *verdict == "pass"));

    let (keys, mut files) = (exported(directory, &right), files_under(&out));
    for file in &files {
        let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
        assert!(["csk", "spk"].iter().all(|name| !text.contains(keys[name]["key"].as_str().unwrap())), "{file}");
    }
    files.retain(|file| file.ends_with(".pcapng"));
    // A saved capture has its access tokens masked, so no key opens those.
    let has_token = |file: &&String| String::from_utf8_lossy(&std::fs::read(file).unwrap()).contains("access-token");
    let (masked, whole): (Vec<&String>, Vec<&String>) = files.iter().partition(has_token);
    with_bed("check", &right, &whole).exits(0);
    assert_eq!(with_bed("check", &right, &masked).exits(3).json()["findings"], Value::Array(Vec::new()));
    let wrong = ["csk", "spk"].map(|name| format!("{name}: {{ id: {}, key-env: OTHER_KEY }}", keys[name]["id"]));
    for (keys, cause) in [("", "the test bed has no key named"), (&*wrong.join(", "), "is the wrong key")] {
        let results = with_bed("check", &bed(directory, "other", keys), &files).exits(3).json();
        assert_eq!(results["findings"], Value::Array(Vec::new()));
        assert!(results["gaps"].to_string().contains(cause), "{}", results["gaps"]);
    }
}

#[test]
fn each_link_of_a_participating_function_has_its_own_key() {
    let directory = tempfile::tempdir().unwrap();
    let more = ["--role", "participating", "24.281/F.1.3/a-participating-function-encrypts-its-values"];
    let results = with_bed("run", &bed(directory.path(), "bed", PROTECTED), &more).exits(0).json();
    let messages = results["scenarios"][0]["messages"].as_array().unwrap().iter().map(Value::to_string);
    // In base64, the ID of a CSK begins with a letter from I to L, and that of an SPK with one from M to P.
    let first_letters: Vec<char> = messages.filter_map(|text| text.split_once("KeyName>")?.1.chars().next()).collect();
    assert!(matches!(first_letters[..], ['I'..='L', 'M'..='P']), "{first_letters:?}");
}

#[test]
fn an_iut_with_other_keys_is_inconclusive() {
    let directory = tempfile::tempdir().unwrap();
    let theirs = bed(directory.path(), "theirs", "protect-xml: true, seed: 1");
    for (keys, cause) in [("", "has no key named"), (PROTECTED, "warning 140")] {
        let served = serve(&["--role", "controlling", "--testbed", &theirs]);
        let scenario = "24.281/11.2.3.1/an-alert-reaches-the-other-affiliated-members";
        let more = ["--role", "controlling", "--timeout", "500ms", "--target", &served.address, scenario];
        let results = with_bed("run", &bed(directory.path(), "ours", keys), &more).exits(3).json();
        assert!(column(&results["scenarios"], "reason")[0].contains(cause), "{}", results["scenarios"][0]["reason"]);
    }
}

#[test]
fn the_structure_is_judged_without_the_key() {
    let directory = tempfile::tempdir().unwrap();
    let (directory, out) = (directory.path(), directory.path().join("out"));
    let scenario = "24.281/10.2.2.3.1.1/a-private-call-is-sent-on-to-the-controlling-function";
    with_bed("run", &bed(directory, "bed", "protect-xml: true, seed: 7"), &[scenario, "--out", out.to_str().unwrap()]);
    let capture = files_under(&out).into_iter().find(|file| file.ends_with(".pcapng")).unwrap();
    let swap = |bytes: Vec<u8>, (old, new): (&str, &str)| {
        regex::bytes::Regex::new(old).unwrap().replace_all(&bytes, new.as_bytes()).into_owned()
    };
    let changes = [("Supported: timer", "Supported: timex"), ("aes128-gcm", "aes128-cbc")];
    std::fs::write(&capture, changes.into_iter().fold(std::fs::read(&capture).unwrap(), swap)).unwrap();
    let results = crate::common::run(["check", &capture, "--format", "json"]).exits(1).json();
    let mut broken = column(&results["findings"], "requirement");
    broken.sort_unstable();
    assert_eq!(broken, ["24.281/6.3.2.1.3/3", "24.281/F.1.3/3b-ii"]);
}

#[test]
fn a_users_own_key_server_takes_the_place_of_the_test_one() {
    let directory = tempfile::tempdir().unwrap();
    let keys = exported(directory.path(), &bed(directory.path(), "theirs", "seed: 9"));
    let (kms, mut users, mut command) = (&keys["kms"], Vec::new(), mcvet());
    for name in ["alice", "bob"] {
        let now = keys["users"][format!("sip:{name}@mcvideo.example.org")].as_array().unwrap().last().unwrap();
        let (period, pvt) = (&now["period-number"], &now["pvt"]);
        users.push(format!(
            "{name}: {{ period-number: {period}, pvt: {pvt}, ssk-env: {name}_ssk, rsk-env: {name}_rsk }}"
        ));
        command.envs(["ssk", "rsk"].map(|key| (format!("{name}_{key}"), now[key].as_str().unwrap())));
    }
    let public = ["uri", "authentication-key", "encryption-key"].map(|key| format!("{key}: {}", kms[key])).join(", ");
    let own = bed(directory.path(), "own", &format!("kms: {{ {public}, users: {{ {} }} }}", users.join(", ")));
    command.args(["run", "--testbed", &own, "24.281/10.2.2.2.1/the-user-asks-for-end-to-end-security"]);
    Ran::from(command.output().unwrap()).exits(0);

    let mistake = Ran::from(command.env("bob_ssk", OTHER_KEY).output().unwrap()).exits(2).stderr;
    assert!(
        mistake.contains("own:2") && mistake.contains("was not issued") && !mistake.contains(OTHER_KEY),
        "{mistake}"
    );
}
