//! `mcvet replay`, against simulated roles in another process.

mod retries;

use std::net::{TcpListener, UdpSocket};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::{Process, Ran, column, free_address, mcvet, root, run, serve, shared};

const GOOD: &str = "captures/private-call.pcapng";
const FAULTY: &str = "captures/fault-timer-dropped.pcapng";

fn replay_to(target: &str, file: impl AsRef<Path>, role: &str, flags: &[&str]) -> Ran {
    let mut command = mcvet();
    command.arg("replay").arg(file.as_ref()).args(["--role", role, "--target", target, "--format", "json"]);
    command.args(flags).output().unwrap().into()
}

fn replay(file: impl AsRef<Path>, role: &str, flags: &[&str]) -> Ran {
    replay_to(&serve(&["--role", role]).address, file, role, flags)
}

fn messages(result: &Value) -> &Value {
    &result["scenarios"][0]["messages"]
}

fn notes(result: &Value) -> String {
    result["notes"].to_string()
}

/// A copy of a sample with some text replaced by text of the same length.
fn altered(sample: &str, changes: &[(&str, &str)], directory: &Path) -> PathBuf {
    let mut bytes = std::fs::read(root().join(sample)).unwrap();
    for (old, new) in changes {
        let places: Vec<usize> = memchr::memmem::find_iter(&bytes, old).collect();
        assert!(!places.is_empty(), "{old}");
        places.into_iter().for_each(|at| bytes[at..at + old.len()].copy_from_slice(new.as_bytes()));
    }
    let path = directory.join("altered.pcapng");
    std::fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn a_call_and_an_alert_replay_against_each_server_role() {
    for (file, role) in [GOOD, "captures/emergency-alert.pcapng"]
        .into_iter()
        .flat_map(|file| ["participating", "controlling", "server"].map(|role| (file, role)))
    {
        let result = replay(file, role, &[]).exits(0).json();
        assert_eq!(result["verdict"], "pass", "{file} as {role}: {:#}", result["findings"]);
        assert!(result["sip_messages"].as_u64().unwrap() >= 4);
        assert!(column(messages(&result), "text").iter().all(|text| !text.contains("192.0.2.")));
    }
}

#[test]
fn a_called_client_is_played_the_call() {
    let result = replay(GOOD, "client", &["--instead-of", "192.0.2.50"]).exits(0).json();
    assert_eq!(result["verdict"], "pass", "{:#}", result["findings"]);
    assert_eq!(column(messages(&result), "label"), ["INVITE", "200 OK", "ACK", "BYE", "200 OK"]);
}

#[test]
fn a_calling_client_is_awaited() {
    let result = replay(GOOD, "client", &["--timeout", "100ms"]).exits(3).json();
    let reason = result["scenarios"][0]["reason"].as_str().unwrap();
    assert!(reason.contains("the client under test has to start"), "{reason}");
}

#[test]
fn a_control_character_is_not_written_into_a_feature() {
    let directory = tempfile::tempdir().unwrap();
    let file = altered(GOOD, &[("a=rtpmap", "a=\x1b[2Jap")], directory.path());
    let ran = run(["replay", file.to_str().unwrap(), "--role", "participating", "--to-feature"]).exits(2);
    assert!(ran.stderr.contains("frame 1: the message has binary data, a control character"), "{}", ran.stderr);
}

#[test]
fn a_mended_fault_is_said_to_be_gone() {
    let result = replay(FAULTY, "participating", &["--frame", "2"]).exits(0).json();
    assert!(notes(&result).contains("24.281/6.3.2.1.3/3 in recorded frame 2 is gone"), "{}", notes(&result));
}

#[test]
fn a_call_that_takes_another_course_is_inconclusive_and_shows_the_difference() {
    let directory = tempfile::tempdir().unwrap();
    // The simulator does not know these users, and refuses the call.
    let file =
        altered(GOOD, &[("alice@ims", "10001@ims"), ("alice@mcv", "anne1@mcv"), ("bob@", "ben@")], directory.path());
    let result = replay(&file, "participating", &["--timeout", "300ms"]).exits(3).json();
    let actual = column(&result["findings"], "actual");
    assert!(
        actual.contains(&"no such message") && actual.contains(&"404 Not Found with warning 141 to the INVITE"),
        "{actual:?}"
    );

    let result = replay(&file, "participating", &["--map", "sip:ben@mcvideo.example.org=carol"]).exits(0).json();
    assert!(
        notes(&result).contains("sip:10001@ims.example.org is played by sip:alice@ims.example.org"),
        "{}",
        notes(&result)
    );
    assert!(column(messages(&result), "text")[0].contains("sip:carol@mcvideo.example.org"));
}

#[test]
fn nothing_goes_to_an_address_from_the_capture() {
    // The sample's addresses are as long as this one.
    let bind = || {
        TcpListener::bind("127.0.0.1:0").ok().and_then(|tcp| Some((UdpSocket::bind(tcp.local_addr().ok()?).ok()?, tcp)))
    };
    let (udp, tcp) = std::iter::repeat_with(bind).flatten().next().unwrap();
    let listener = udp.local_addr().unwrap().to_string();
    let (directory, nodes) = (tempfile::tempdir().unwrap(), ["192.0.2.10:5060", "192.0.2.20:5060", "192.0.2.30:5060"]);
    let file = altered(GOOD, &nodes.map(|node| (node, &*listener)), directory.path());
    let result = replay(file, "participating", &[]).exits(0).json();
    assert!(column(messages(&result), "label").contains(&"BYE"));
    assert!(!messages(&result).to_string().contains(&listener));
    udp.set_nonblocking(true).and(tcp.set_nonblocking(true)).unwrap();
    assert!(udp.recv(&mut [0; 16]).is_err() && tcp.accept().is_err());
}

#[test]
fn speed_keeps_the_recorded_pauses() {
    let result = replay(GOOD, "participating", &["--speed", "0.05"]).exits(0).json();
    let bye = messages(&result).as_array().unwrap().iter().find(|message| message["label"] == "BYE").unwrap();
    // The BYE was recorded 12 ms or more after the INVITE.
    assert!(bye["time_us"].as_u64().unwrap() >= 230_000);
}

#[test]
fn a_silent_target_is_inconclusive() {
    let silent = UdpSocket::bind("127.0.0.1:0").unwrap();
    let target = format!("udp://{}", silent.local_addr().unwrap());
    let result = replay_to(&target, GOOD, "participating", &["--timeout", "100ms"]).exits(3).json();
    assert!(result["scenarios"][0]["reason"].as_str().unwrap().contains("nothing came"));
}

#[test]
fn a_choice_that_fits_nothing_is_bad_usage() {
    for (flag, cause) in [
        ("--call=x", "Call-ID `x`"),
        ("--frame=999", "frame 999"),
        ("--map=sip:a@b=alise", "alice"),
        ("--instead-of=::1", "that node"),
    ] {
        let error = run(["replay", GOOD, "--role", "participating", flag, "--to-feature"]).exits(2).stderr;
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_recording_becomes_a_feature_that_can_pass_and_fail() {
    let directory = tempfile::tempdir().unwrap();
    let samples = [FAULTY, "captures/emergency-alert.pcapng"]
        .map(|file| [(file, "participating"), (file, "controlling"), (file, "server")]);
    let mut feature = PathBuf::new();
    for (number, (file, role)) in
        samples.concat().into_iter().chain([("captures/refused-call.pcapng", "participating")]).enumerate()
    {
        feature = directory.path().join(format!("{number}.feature"));
        let write = ["replay", file, "--role", role, "--to-feature", feature.to_str().unwrap()];
        run(write).exits(0);
        run(write).exits(2);
        run(["run", "--features", feature.to_str().unwrap()]).exits(0);
    }
    let text = std::fs::read_to_string(&feature).unwrap();
    std::fs::write(&feature, text.replace("includes 107", "includes 125")).unwrap();
    let result = run(["run", "--format", "json", "--features", feature.to_str().unwrap()]).exits(1).json();
    assert_eq!(column(&result["findings"], "requirement"), ["mcvet/recording/warning"]);
}

#[test]
#[ignore = "needs ../shared"]
fn witness_calls_replay_against_the_simulator() {
    assert_eq!(replay(shared("witness/ok-private-call.pcap"), "participating", &[]).exits(0).json()["verdict"], "pass");
    let mended = replay(shared("witness/bad-pf-drops-timer.pcap"), "participating", &[]).exits(0).json();
    assert!(notes(&mended).contains("in recorded frame 2 is gone"), "{}", notes(&mended));
}

#[test]
#[ignore = "needs ../shared and SIPp"]
fn ordinary_calls_replay_against_sipp() {
    let (address, directory) = (free_address(), tempfile::tempdir().unwrap());
    let mut command = Command::new("sipp");
    command.args([
        "-sn",
        "uas",
        "-i",
        "127.0.0.1",
        "-ci",
        "127.0.0.1",
        "-nostdin",
        "-m",
        "5",
        "-timeout",
        "30s",
        "-timeout_error",
    ]);
    command.args(["-p", &address.port().to_string()]).current_dir(directory.path()).stdout(Stdio::null());
    let mut sipp = Process(command.spawn().expect("SIPp is installed"));
    // Until SIPp listens, the target is unreachable and nothing is played.
    let attempt = || replay_to(&format!("udp://{address}"), shared("public-captures/pkts-sipp.pcap"), "server", &[]);
    let ran = std::iter::repeat_with(attempt).take(100).find(|ran| !ran.stdout.contains("is unreachable")).unwrap();
    assert_eq!(ran.exits(0).json()["verdict"], "pass");
    assert!(sipp.0.wait().unwrap().success(), "SIPp counts a failed call");
}

#[test]
fn the_test_beds_users_register_and_answer_challenges_anew() {
    let directory = tempfile::tempdir().unwrap();
    let bed = directory.path().join("testbed.yaml");
    // Any variable that is set will do for a password.
    std::fs::write(
        &bed,
        "version: 2\npreamble: { register: true }\nidentities: { participating: sip:psi@lab.example }\nusers:\n  \
        alice: { id: sip:2001@video.lab.example, public: sip:2001@lab.example, password-env: PATH }\n  \
        bob: { id: sip:2002@video.lab.example, public: sip:2002@lab.example, password-env: PATH }\n",
    )
    .unwrap();
    let flags = ["--testbed", bed.to_str().unwrap()];
    let server = serve(&[&["--role", "server"], &flags[..]].concat());
    let result = replay_to(&server.address, GOOD, "server", &flags).exits(0).json();
    let invite = column(messages(&result), "text")[0];
    assert!(
        invite.starts_with("INVITE sip:psi@lab.example") && invite.contains("sip:2002@video.lab.example"),
        "{invite}"
    );
}
