//! `mcvet run` against an IUT in another process: the preamble, the postamble, TLS, and IUTs that fall over.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream, UdpSocket};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::{Process, Ran, Served, column, free_address, mcvet, serve, serve_by, shared};
use crate::lab::{Lab, PASSWORD, applicable, assert_passes, run_live};

/// The simulator deals with messages in turn, so on one transport nothing is on its way once it has answered.
const BRISK: [&str; 4] = ["--quiet-time", "1ms", "--timeout", "10s"];

const THREE_REFUSALS: &str = "@24.281/10.2.2.3.1.1 @server
Feature: Refusals
  Scenario: Before
    When grace sends a private call to carol
    Then grace receives 403 with warning 144 [11c]
  Scenario: During
    When erin sends a private call to bob
    Then no INVITE is sent [10]
    And erin receives 403 with warning 107 [10]
  Scenario: After
    When alice sends a private call to bob and carol
    Then alice receives 403 with warning 145 [9]
";

fn refusals(lab: &Lab, target: &str, more: &[&str]) -> Ran {
    let features = lab.write("three.feature", THREE_REFUSALS);
    run_live(
        &[&["--role", "server", "--features", &features, "--target", target, "--quiet-time", "1ms"], more].concat(),
    )
}

fn first_reason(ran: Ran) -> String {
    applicable(&ran.exits(3).json())[0]["reason"].as_str().unwrap().into()
}

#[track_caller]
fn assert_says(text: String, part: &str) {
    assert!(text.contains(part), "{text}");
}

/// `mcvet serve` with the secrets in its environment.
fn serve_with_secrets(arguments: &[&str], password: &str, token: &str) -> Served {
    let mut command = mcvet();
    command.envs([("PASSWORD", password), ("TOKEN", token), ("MCVET_LOG", "off")]);
    serve_by(command, arguments)
}

#[test]
#[ignore = "repeats the whole suite"]
fn each_server_role_passes_twice_without_a_restart_and_shuffled() {
    std::thread::scope(|scope| {
        for role in ["participating", "controlling", "non-controlling", "server"] {
            scope.spawn(move || {
                let iut = serve(&["--role", role]);
                let passed = [("udp", None), ("tcp", Some("--shuffle=7"))].map(|(scheme, order)| {
                    let target = format!("{scheme}://{}", iut.address);
                    assert_passes(&run_live(
                        &[&["--role", role, "--target", &target], &BRISK[..], order.as_slice()].concat(),
                    ))
                });
                assert_eq!(passed[0], passed[1]);
            });
        }
    });
}

#[test]
fn two_served_functions_together_make_a_server() {
    let first = free_address().to_string();
    let controlling = serve(&["--role", "controlling", "--participating", &first]);
    let _participating = serve(&["--role", "participating", "--listen", &first, "--controlling", &controlling.address]);
    let ran = run_live(&["H.2", "H.3", "22.3.4.2.1", "--role", "server", "--target", &first]);
    assert!(assert_passes(&ran) >= 3);
}

const ENROLLED: &str = "role: server\npreamble: { register: true, authorisation: publish, affiliate: true }\n";
const SECRETS: &str = "password-env: PASSWORD, token-env: TOKEN";

#[test]
fn users_register_authorise_and_affiliate_and_are_called_where_they_registered() {
    let lab = Lab::new();
    for (scheme, carrier) in [("udp", "publish"), ("tcp", "register")] {
        let bed = lab.bed("bed.yaml", SECRETS, &ENROLLED.replace("publish", carrier));
        let iut = serve_with_secrets(&["--testbed", &bed], PASSWORD, "t0ken");
        let target = format!("{scheme}://{}", iut.address);
        let ran = run_live(&[&["11.2.3.1", "--testbed", &bed, "--target", &target], &BRISK[..]].concat());
        assert!(assert_passes(&ran) > 5);
        assert!(ran.stdout.contains("MESSAGE sip:bob@127.0.0.1"));
        let result = ran.json();
        let messages = applicable(&result).into_iter().flat_map(|scenario| scenario["messages"].as_array().unwrap());
        let phases: Vec<_> = messages.filter(|message| message["label"] == "REGISTER").map(|m| &m["phase"]).collect();
        assert!(phases.contains(&&"preamble".into()) && phases.iter().all(|phase| !phase.is_null()));
        assert!(!ran.stdout.contains("t0ken"), "the token is in the report");
    }
}

#[test]
fn a_failed_preamble_is_inconclusive_and_says_why() {
    let lab = Lab::new();
    let bed = lab.bed("bed.yaml", SECRETS, ENROLLED);
    for (password, token, keys, why) in [
        ("other", "t0ken", SECRETS, "carol's registration failed: REGISTER was answered with 403"),
        (PASSWORD, "other", SECRETS, "101 service authorisation failed"),
        (PASSWORD, "t0ken", "token-env: TOKEN", "401 Unauthorized; give the user a `password-env`"),
        (PASSWORD, "t0ken", "password-env: PASSWORD", "no `token-env`"),
        (PASSWORD, "t0ken", "password-env: MCVET_UNSET", "MCVET_UNSET, which the test bed names, is not set"),
    ] {
        let iut = serve_with_secrets(&["--testbed", &bed], password, token);
        let ran = refusals(&lab, &iut.address, &["--testbed", &lab.bed("ours.yaml", keys, ENROLLED)]);
        assert!(!ran.stdout.contains("t0ken"), "the token is in the report");
        assert_says(first_reason(ran), why);
    }
}

#[test]
fn a_client_is_found_by_its_registration_and_its_start_is_no_part_of_a_scenario() {
    let (lab, network) = (Lab::new(), free_address());
    let bed = lab.write(
        "bed.yaml",
        &format!(
            "version: 2\nrole: client\nlisten: udp://{network}\nusers:\n  alice: {{ {SECRETS} }}\n  bob: {{ {SECRETS} }}\n\
             groups:\n  fire-1: sip:fire-1@mcvideo.example.org\n\
             preamble: {{ register: true, authorisation: publish, affiliate: true }}\n"
        ),
    );
    let features = lab.write(
        "client.feature",
        "@24.281/9.2.2.2.1.3 @client\nFeature: f\n  Scenario: s\n    When the participating function sends a plain MESSAGE to alice\n\
         Then the participating function receives 200 [RFC3261/25/syntax]\n    And no PUBLISH is sent\n    And no SUBSCRIBE is sent\n",
    );
    let _client = serve_with_secrets(&["--testbed", &bed], PASSWORD, "t0ken");
    let ran = run_live(&["--testbed", &bed, "--features", &features]);
    assert_passes(&ran);
    let result = ran.json();
    let own =
        result["scenarios"][0]["messages"].as_array().unwrap().iter().filter(|message| message["phase"].is_null());
    assert_eq!(own.map(|message| &message["label"]).collect::<Vec<_>>(), ["MESSAGE", "200 OK"]);
}

#[test]
fn tls_is_verified_both_ways_and_its_errors_say_what_to_change() {
    let lab = Lab::new();
    lab.certify(&["server", "client"]);
    let [ca, server, server_key, client, client_key] =
        ["ca.pem", "server.pem", "server.key", "client.pem", "client.key"].map(|name| lab.path(name));
    let listen = ["--role", "server", "--listen", "tls://127.0.0.1:0", "--tls-require-client-certificate"];
    let iut =
        serve(&[&listen[..], &["--tls-ca", &ca, "--tls-certificate", &server, "--tls-key", &server_key]].concat());
    let (by_address, trust) = (format!("tls://{}", iut.address), ["--tls-ca", &ca]);
    let (by_name, identity) =
        (by_address.replace("127.0.0.1", "localhost"), ["--tls-certificate", &client, "--tls-key", &client_key]);

    assert_passes(&refusals(&lab, &by_name, &[&trust[..], &identity].concat()));
    assert_passes(&refusals(&lab, &by_address, &[&trust[..], &identity, &["--tls-server-name", "localhost"]].concat()));
    assert_passes(&refusals(&lab, &by_address, &[&identity[..], &["--tls-no-verify"]].concat()));
    assert_says(first_reason(refusals(&lab, &by_name, &identity)), "--tls-ca");
    assert_says(first_reason(refusals(&lab, &by_address, &[&trust[..], &identity].concat())), "--tls-server-name");
    assert_says(
        first_reason(refusals(&lab, &by_name, &[&trust[..], &["--timeout", "1s"]].concat())),
        "--tls-certificate",
    );
    assert_says(
        refusals(&lab, &by_name, &["--tls-ca", &client_key]).exits(2).stderr,
        "client.key: it holds no certificate",
    );
    let mismatch = ["--tls-certificate", &client, "--tls-key", &server_key];
    assert_says(refusals(&lab, &by_name, &mismatch).exits(2).stderr, "server.key is not a usable key");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mishap {
    Killed,
    Silent,
    Reset,
    Garbage,
}

/// Says of each thing that mcvet sends whether the IUT is down: from erin's call until the fourth probe after it.
#[derive(Default)]
struct Outage(Option<usize>);

impl Outage {
    fn covers(&mut self, sent: &[u8]) -> bool {
        let text = String::from_utf8_lossy(sent);
        self.0 = self
            .0
            .or(text.contains("sip:erin@").then_some(0))
            .map(|probes| probes + usize::from(text.contains("OPTIONS sip:")));
        self.0.is_some_and(|probes| probes < 4)
    }
}

const GARBAGE: &[u8] = b"\x16\xFF\x00 not SIP\r\n\r\n";

/// Passes datagrams to and from a server of its own, until an empty one comes.
fn relay_datagrams(socket: &UdpSocket, mishap: Mishap) {
    let (mut server, mut outage) = (Some(serve(&["--role", "server"])), Outage::default());
    let (mut tester, mut buffer) = (None, vec![0; 65_536]);
    while let Ok((length @ 1.., from)) = socket.recv_from(&mut buffer) {
        let datagram = &buffer[..length];
        if server.as_ref().is_some_and(|server| server.address == from.to_string()) {
            _ = socket.send_to(datagram, tester.unwrap_or(from));
        } else if !outage.covers(datagram) {
            tester = Some(from);
            _ = socket.send_to(datagram, &server.get_or_insert_with(|| serve(&["--role", "server"])).address);
        } else if mishap == Mishap::Garbage {
            _ = socket.send_to(GARBAGE, from);
        } else if mishap == Mishap::Killed {
            server = None;
        }
    }
}

/// Passes one connection after another to a server of its own, until one brings nothing.
fn relay_streams(listener: &TcpListener, mishap: Mishap) {
    let (mut server, mut outage, mut buffer) = (serve(&["--role", "server"]), Outage::default(), vec![0; 65_536]);
    for mut tester in
        listener.incoming().map(Result::unwrap).take_while(|tester| tester.peek(&mut [0]).is_ok_and(|n| n > 0))
    {
        let mut upstream = TcpStream::connect(&server.address).unwrap();
        let (mut back, mut home) = (upstream.try_clone().unwrap(), tester.try_clone().unwrap());
        let answers = std::thread::spawn(move || std::io::copy(&mut back, &mut home));
        while let Ok(length @ 1..) = tester.read(&mut buffer) {
            match outage.covers(&buffer[..length]).then_some(mishap) {
                None => _ = upstream.write_all(&buffer[..length]),
                Some(Mishap::Silent) => {}
                Some(Mishap::Garbage) => _ = tester.write_all(GARBAGE),
                Some(Mishap::Reset) => {
                    socket2::SockRef::from(&tester).set_linger(Some(Duration::ZERO)).unwrap();
                    break;
                }
                Some(Mishap::Killed) => {
                    server = serve(&["--role", "server"]);
                    break;
                }
            }
        }
        _ = upstream.shutdown(Shutdown::Both);
        _ = answers.join();
    }
}

#[test]
fn a_mishap_costs_only_the_scenario_that_it_touches() {
    let over_udp = [Mishap::Killed, Mishap::Silent, Mishap::Garbage].map(|mishap| ("udp", mishap));
    let over_tcp = [Mishap::Killed, Mishap::Silent, Mishap::Reset, Mishap::Garbage].map(|mishap| ("tcp", mishap));
    let suffer = |scheme: &str, mishap: Mishap| {
        let (socket, listener) = (UdpSocket::bind("127.0.0.1:0").unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
        let address = if scheme == "udp" { socket.local_addr() } else { listener.local_addr() }.unwrap();
        let ran = std::thread::scope(|scope| {
            scope.spawn(|| {
                if scheme == "udp" { relay_datagrams(&socket, mishap) } else { relay_streams(&listener, mishap) }
            });
            let ran = refusals(&Lab::new(), &format!("{scheme}://{address}"), &["--timeout", "1500ms"]);
            if scheme == "udp" {
                socket.send_to(&[], address).map(drop)
            } else {
                TcpStream::connect(address).map(drop)
            }
            .unwrap();
            ran
        });
        let verdicts = column(&ran.json()["scenarios"], "verdict").join(" ");
        assert_eq!((&*verdicts, ran.status), ("pass inconclusive pass", 3), "{mishap:?} over {scheme}: {}", ran.stdout);
    };
    std::thread::scope(|scope| {
        over_udp
            .into_iter()
            .chain(over_tcp)
            .for_each(|(scheme, mishap)| _ = scope.spawn(move || suffer(scheme, mishap)));
    });
}

#[test]
fn a_closed_port_and_a_mute_peer_are_inconclusive() {
    for scheme in ["", "udp://", "tcp://", "tls://"] {
        assert_says(first_reason(refusals(&Lab::new(), &format!("{scheme}{}", free_address()), &[])), "unreachable");
    }
    let mute = UdpSocket::bind("127.0.0.1:0").unwrap();
    let target = format!("udp://{}", mute.local_addr().unwrap());
    let result = run_live(&["--role", "server", "--target", &target, "--timeout", "50ms"]).exits(3).json();
    assert!(applicable(&result).iter().all(|scenario| scenario["verdict"] == "inconclusive"));
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_tidies_up_and_reports() {
    let (lab, iut) = (Lab::new(), serve(&["--role", "controlling"]));
    let features = lab.write(
        "alert.feature",
        "@24.281/11.2.3.1 @controlling\n\
        Feature: An alert affiliates dave
          Scenario: It is interrupted
            When dave sends an emergency alert to fire-1
            Then dave receives 200 [4b-i-I]
            When 600 seconds pass
          Scenario: He is not affiliated
            When alice sends an emergency alert to fire-1
            Then alice receives 200 [4b-iii]
            And dave receives no MESSAGE [4b-ii-A]",
    );
    let arguments = ["--role", "controlling", "--target", &iut.address, "--features", &features];
    let mut command = mcvet();
    command.arg("run").args(arguments).args(["--out", &lab.path("out")]).env("MCVET_LOG", "debug");
    let mut run = Process(command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap());
    let mut log = BufReader::new(run.0.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("SIP/2.0 200")));
    Command::new("kill").args(["-INT", &run.0.id().to_string()]).status().unwrap();
    log.for_each(drop);
    assert_eq!(run.0.wait().unwrap().code(), Some(3));
    let result: serde_json::Value =
        serde_json::from_slice(&std::fs::read(lab.path("out/result.json")).unwrap()).unwrap();
    assert_eq!(column(&result["scenarios"], "reason"), ["the run was interrupted"; 2]);
    assert_passes(&run_live(&[&arguments[..], &[column(&result["scenarios"], "id")[1]]].concat()));
}

#[cfg(unix)]
#[test]
fn the_reset_command_surrounds_each_scenario_and_its_failure_ends_the_run() {
    let (lab, iut) = (Lab::new(), serve(&["--role", "server"]));
    let bed = lab.write("bed.yaml", "version: 2\nreset: [sh, -c, 'echo reset | tee -a resets']\n");
    assert_passes(&refusals(&lab, &iut.address, &["--testbed", &bed]));
    assert_eq!(std::fs::read_to_string(lab.path("resets")).unwrap(), "reset\n".repeat(4));
    let bed = lab.write("bed.yaml", "version: 2\nreset: [sh, -c, 'test ! -e ran && touch ran']\n");
    let result = refusals(&lab, &iut.address, &["--testbed", &bed]).exits(3).json();
    assert_eq!(column(&result["scenarios"], "verdict"), ["pass", "inconclusive", "inconclusive"]);
    assert_says(result["scenarios"][1]["reason"].to_string(), "the reset command `sh` failed");
    assert_says(first_reason(refusals(&lab, &iut.address, &["--testbed", &bed])), "the reset command `sh` failed");
}

#[test]
fn the_calls_of_a_run_that_was_killed_are_ended_by_the_next() {
    let (lab, iut) = (Lab::new(), serve(&["--role", "server"]));
    let head = "@24.281/H.2 @server\nFeature: f\nScenario: s\n";
    let killed = format!(
        "{head}Given alice is in a call with fire-2\nWhen bob sends a plain MESSAGE\nAnd 600 seconds pass\nThen no BYE is sent [RFC3261/25/syntax]\n"
    );
    let next =
        format!("{head}When alice sends a group call to fire-2\nThen bob receives an INVITE [RFC3261/25/syntax]\n");
    let command = |feature: &str| {
        let mut command = mcvet();
        command.args(["run", "--role", "server", "--format", "json", "--target", &format!("udp://{}", iut.address)]);
        command
            .args(BRISK)
            .args(["--features", &lab.write("f.feature", feature)])
            .env("XDG_STATE_HOME", lab.path("state"));
        command
    };
    let mut run = Process(command(&killed).env("MCVET_LOG", "debug").stderr(Stdio::piped()).spawn().unwrap());
    assert!(BufReader::new(run.0.stderr.take().unwrap()).lines().any(|line| line.unwrap().contains("MESSAGE sip:")));
    drop(run);
    let ran: Ran = command(&next).output().unwrap().into();
    assert_says(ran.stderr.clone(), "an earlier run did not finish");
    ran.exits(0);
    assert_eq!(std::fs::read_dir(lab.path("state/mcvet")).unwrap().count(), 0);
}

#[test]
fn a_connection_that_is_closed_while_idle_costs_nothing() {
    let (listener, server) = (TcpListener::bind("127.0.0.1:0").unwrap(), serve(&["--role", "server"]));
    let target = format!("tcp://{}", listener.local_addr().unwrap());
    // The first connection that carries a refusal is closed once the probe that follows it has been answered.
    let relay = || {
        for (index, mut tester) in listener.incoming().map(Result::unwrap).take(2).enumerate() {
            let mut upstream = TcpStream::connect(&server.address).unwrap();
            let (mut onward, mut from) = (upstream.try_clone().unwrap(), tester.try_clone().unwrap());
            let requests = std::thread::spawn(move || {
                _ = std::io::copy(&mut from, &mut onward);
                _ = onward.shutdown(Shutdown::Both);
            });
            let mut buffer = vec![0; 65_536];
            while let Ok(length @ 1..) = upstream.read(&mut buffer) {
                tester.write_all(&buffer[..length]).unwrap();
                if index == 0 && String::from_utf8_lossy(&buffer[..length]).contains(" OPTIONS\r\n") {
                    tester.shutdown(Shutdown::Write).unwrap();
                    break;
                }
            }
            requests.join().unwrap();
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(relay);
        assert_eq!(assert_passes(&refusals(&Lab::new(), &target, &["--timeout", "10s"])), 3);
    });
}

#[test]
#[ignore = "needs SIPp and ../shared"]
fn an_iut_that_ignores_options_still_fails_what_it_visibly_breaks() {
    let address = free_address();
    let mut sipp = Command::new("sipp");
    sipp.arg("-sf").arg(shared("sipp/private-call-uas.xml"));
    sipp.args([
        "-i",
        "127.0.0.1",
        "-ci",
        "127.0.0.1",
        "-mi",
        "127.0.0.1",
        "-nostdin",
        "-p",
        &address.port().to_string(),
    ]);
    let _sipp = Process(sipp.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    let attempt = || run_live(&["10.2.2.3.1.1", "--role", "participating", "--target", &address.to_string()]);
    let ran = std::iter::repeat_with(attempt).take(50).find(|ran| !ran.stdout.contains("is unreachable")).unwrap();
    let result = ran.exits(1).json();
    for step in ["4", "7", "8", "9", "10", "11a", "11b", "11c", "12", "16b"] {
        assert!(
            column(&result["findings"], "requirement").contains(&&*format!("24.281/10.2.2.3.1.1/{step}")),
            "{step}"
        );
    }
}
