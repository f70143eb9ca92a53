//! A client under test in another process, driven through an upper tester.

#![cfg(unix)]

use std::fs::{self, OpenOptions};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::{Process, Ran, column, free_address, mcvet, run, serve};

const MCVET: &str = env!("CARGO_BIN_EXE_mcvet");
const BASIC_CALL: &str = "24.281/10.2.2.2.1/a-basic-call";
const SHOWS: &str = "24.281/10.2.2.2.1/the-user-learns-how-the-call-goes";
const HELLO: &str = r#"read l; echo '{"id":1,"type":"hello","version":1,"users":["alice"]}'"#;

fn test_client(address: &str, adapter: &[&str], more: &[&str]) -> Ran {
    let adapter = shlex::try_join(adapter.iter().copied()).unwrap();
    let usual = ["run", "--quick", "--role", "client", "--format", "json", "--quiet-time", "5ms"];
    run([&usual[..], &["--target", address, "--upper-tester", &adapter], more].concat())
}

/// The verdict and the reason of the only scenario.
fn outcome(result: &Value) -> (&str, &str) {
    let scenario = &result["scenarios"][0];
    (scenario["verdict"].as_str().unwrap(), scenario["reason"].as_str().unwrap_or_default())
}

#[test]
#[ignore = "repeats the whole suite"]
fn the_client_suite_passes_twice_against_one_process() {
    let (dir, address) = (tempfile::tempdir().unwrap(), free_address().to_string());
    let pipes = ["in", "out"].map(|name| dir.path().join(name).to_str().unwrap().to_owned());
    assert!(Command::new("mkfifo").args(&pipes).status().unwrap().success());
    // Opened for both reading and writing, a pipe does not end when a run does.
    let [input, output] = pipes.each_ref().map(|pipe| OpenOptions::new().read(true).write(true).open(pipe).unwrap());
    let mut command = mcvet();
    command.args(["serve", "--role", "client", "--listen", &address]).stdin(input).stdout(output);
    let mut client = Process(command.spawn().unwrap());
    let relay = ["sh", "-c", r#"cat "$1" & cat > "$0"; kill $!"#, &pipes[0], &pipes[1]];
    let passed = |result: &Value| {
        let all = column(&result["scenarios"], "id").into_iter().zip(column(&result["scenarios"], "verdict"));
        all.filter(|(_, verdict)| *verdict == "pass").map(|(id, _)| id.to_owned()).collect::<Vec<_>>()
    };
    let [first, second] = [(); 2].map(|()| test_client(&address, &relay, &[]).exits(0).json());
    assert_eq!(passed(&first), passed(&second));
    for scenario in first["scenarios"].as_array().unwrap().iter().filter(|scenario| scenario["verdict"] != "pass") {
        let reason = scenario["reason"].as_str().unwrap();
        assert!(!reason.contains("upper tester") && !reason.contains("can be seen"), "{}: {reason}", scenario["id"]);
    }
    assert!(client.0.try_wait().unwrap().is_none());
}

#[test]
fn an_adapter_that_misbehaves_never_decides_a_verdict() {
    const RESET: &str = r#"{"id":2,"type":"done"}"#;
    const NO_DIAL_PAD: &str = r#"{"id":3,"type":"unsupported","reason":"no dial pad"}"#;
    let client = serve(&["--role", "client"]);
    let then = |script: &str| format!("{HELLO}; read l; {script}; cat > /dev/null");
    let reply = |json: &str| then(&format!("echo '{json}'"));
    for (script, verdict, reason) in [
        ("exit 7".into(), "inconclusive", "ended (exit status: 7)"),
        (format!("{HELLO}; read l; exit 7"), "inconclusive", "ended (exit status: 7)"),
        (HELLO.replace("\"version\":1", "\"version\":2"), "inconclusive", "speaks version 2"),
        (HELLO.replace("alice", "Alice"), "inconclusive", "did you mean `alice`?"),
        (reply("Dialling..."), "inconclusive", "printed `Dialling...`"),
        (reply(r#"{"type":"done"}"#), "inconclusive", "needs the `id`"),
        (reply(r#"{"id":9,"type":"done"}"#), "inconclusive", "answered request 9"),
        (reply(r#"{"type":"shown","user":"alice","indication":"ring"}"#), "inconclusive", "`ring`"),
        (reply(r#"{"id":2,"type":"error","reason":"no device"}"#), "inconclusive", "no device"),
        (then("head -c 70000 /dev/zero | tr '\\0' x"), "inconclusive", "longer than 64 KiB"),
        (then("true"), "inconclusive", "in time"),
        (then(&format!("echo '{RESET}'; read l; echo '{NO_DIAL_PAD}'")), "not-applicable", "no dial pad"),
        (HELLO.replace("alice", "bob"), "not-applicable", "does not play alice"),
    ] {
        let result =
            test_client(&client.address, &["sh", "-c", &script], &[BASIC_CALL, "--timeout", "1s"]).exits(3).json();
        assert!(
            outcome(&result).0 == verdict && outcome(&result).1.contains(reason),
            "{script}: {:?}",
            outcome(&result)
        );
    }
    let result = test_client(&client.address, &["./no-such-adapter"], &[BASIC_CALL]).exits(3).json();
    assert!(outcome(&result).1.contains("cannot start the upper tester `./no-such-adapter`"));
}

#[test]
fn a_missing_indication_fails_only_if_the_adapter_promised_it() {
    const REFUSED: &str = "24.281/9.2.4.2.1/the-request-is-refused-with-403";
    for (scenario, edit, status, verdict) in [
        (SHOWS, r#"s/x//"#, 0, "pass"),
        (SHOWS, r#"/"indication":"call-established"/s/.*//"#, 1, "fail"),
        (SHOWS, r#"/"shown"/s/.*//; s/"indications":.*\]/"indications":[]/"#, 3, "not-applicable"),
        (REFUSED, r#"/"shown"/s/.*//"#, 0, "warning"),
        (REFUSED, r#"/"shown"/s/.*//; s/"indications":.*\]/"indications":["not-authorised"]/"#, 3, "not-applicable"),
    ] {
        let address = free_address().to_string();
        let script =
            r#""$0" serve --role client --listen "$1" | while read -r l; do printf '%s\n' "$l" | sed "$2"; done"#;
        let result =
            test_client(&address, &["sh", "-c", script, MCVET, &address, edit], &[scenario, "--timeout", "2s"])
                .exits(status)
                .json();
        assert_eq!(outcome(&result).0, verdict);
    }
}

#[test]
fn a_person_decides_what_was_shown() {
    for (answers, status) in [("y n y", 0), ("y n n", 1), ("s s s", 3)] {
        let (mut device, network) = (serve(&["--role", "client"]), free_address().to_string());
        let mut finger = device.process.0.stdin.take().unwrap();
        let hello = r#""type":"hello","version":1,"users":{},"participating":"sip:participating@mcvideo.example.org""#;
        writeln!(finger, r#"{{"id":1,{hello},"network":"{network}"}}"#).unwrap();
        let mut command = mcvet();
        command.args(["run", SHOWS, "--role", "client", "--prompt", "--target", &device.address, "--listen", &network]);
        let mut run =
            Process(command.stdin(Stdio::piped()).stderr(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap());
        let (mut keyboard, mut answers) = (run.0.stdin.take().unwrap(), answers.split(' '));
        for line in BufReader::new(run.0.stderr.take().unwrap()).lines().map(Result::unwrap) {
            if line.starts_with("As alice, make a private call to bob") {
                let call = r#"{"action":"call","kind":"user","to":"sip:bob@mcvideo.example.org"}"#;
                writeln!(finger, r#"{{"id":2,"type":"act","user":"alice","do":{call}}}"#).unwrap();
            }
            match line.split(' ').next() {
                Some("Is") => writeln!(keyboard, "y").unwrap(),
                Some("As") => writeln!(keyboard).unwrap(),
                Some("Has") => writeln!(keyboard, "{}", answers.next().unwrap()).unwrap(),
                _ => {}
            }
        }
        assert_eq!((run.0.wait().unwrap().code(), answers.next()), (Some(status), None));
    }
}

#[test]
#[ignore = "needs Python"]
fn the_example_adapter_drives_a_console() {
    let address = free_address().to_string();
    let console = ["examples/adapter.py", "python3", "tests/console_client.py", MCVET, &address];
    let network = free_address().to_string();
    let result = test_client(&address, &[&console[..], &[&network]].concat(), &["10.2.2.2.1", "--listen", &network]);
    let result = result.exits(0).json();
    let verdict =
        |id: &str| result["scenarios"].as_array().unwrap().iter().find(|s| s["id"] == id).unwrap()["verdict"].clone();
    assert_eq!([verdict(BASIC_CALL), verdict(SHOWS)], ["pass", "pass"]);
    assert_eq!(verdict("24.281/10.2.2.2.1/the-user-forces-an-automatic-answer"), "not-applicable");
}

#[test]
#[ignore = "needs SIPp and Python"]
fn sipp_passes_the_basic_call_and_fails_the_step_whose_header_is_removed() {
    let dir = tempfile::tempdir().unwrap();
    let sound = fs::read_to_string(crate::common::root().join("examples/sipp/private-call.xml")).unwrap();
    for (removed, broken) in [
        ("no header", None),
        ("Accept-Contact: *;+g.3gpp.mcvideo;", Some("24.281/10.2.2.2.1/4")),
        ("P-Preferred-Service:", Some("24.281/10.2.2.2.1/5")),
        ("Accept-Contact: *;+g.3gpp.icsi-ref", Some("24.281/10.2.2.2.1/6")),
    ] {
        let (scenario, address) = (dir.path().join("scenario.xml"), free_address());
        fs::write(&scenario, sound.split_inclusive('\n').filter(|line| !line.contains(removed)).collect::<String>())
            .unwrap();
        let adapter = ["examples/sipp/adapter.py", &address.port().to_string(), scenario.to_str().unwrap()];
        let result =
            test_client(&format!("udp://{address}"), &adapter, &[BASIC_CALL]).exits(broken.is_some().into()).json();
        assert_eq!(column(&result["findings"], "requirement"), Vec::from_iter(broken));
    }
}
