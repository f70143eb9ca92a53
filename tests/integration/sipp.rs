//! mcvet against SIPp, as caller and as callee.

use std::process::{Command, Stdio};

use crate::common::{Process, column, free_address, run, serve, shared};

fn sipp(scenario: &str, port: u16) -> Command {
    let mut command = Command::new("sipp");
    command.arg("-sf").arg(shared(scenario)).args([
        "-i",
        "127.0.0.1",
        "-p",
        &port.to_string(),
        "-ci",
        "127.0.0.1",
        "-nostdin",
    ]);
    command.args(["-timeout", "120s", "-timeout_error"]).stdin(Stdio::null());
    command
}

#[test]
#[ignore = "needs SIPp and ../shared"]
fn sipp_completes_its_calls_through_the_served_server() {
    let served = serve(&["--role", "server"]);
    for transport in ["u1", "t1"] {
        let mut caller = sipp("sipp/private-call-uac.xml", free_address().port());
        // SIPp exits 0 only if every call succeeded.
        crate::common::Ran::from(
            caller.args(["-t", transport, "-m", "100", "-r", "200", &served.address]).output().unwrap(),
        )
        .exits(0);
    }
}

#[test]
#[ignore = "needs SIPp and ../shared"]
fn a_peer_that_accepts_everything_fails_each_refusal() {
    let address = free_address();
    let _callee = Process(sipp("sipp/private-call-uas.xml", address.port()).stdout(Stdio::null()).spawn().unwrap());
    let arguments = [
        "run",
        "10.2.2.3.1.1",
        "--role",
        "participating",
        "--target",
        &address.to_string(),
        "--timeout",
        "600ms",
        "--format",
        "json",
    ];
    // Until SIPp has opened its port, the run is inconclusive at once.
    let attempts = std::iter::repeat_with(|| run(arguments)).take(200);
    let results = attempts.into_iter().find(|ran| ran.status != 3).expect("SIPp never listened").exits(1).json();
    let broken = column(&results["findings"], "requirement");
    for step in ["4", "7", "8", "9", "10", "11a", "11b", "11c", "11A", "12", "16b"] {
        assert!(broken.contains(&format!("24.281/10.2.2.3.1.1/{step}").as_str()), "step {step} is not in {broken:?}");
    }
}
