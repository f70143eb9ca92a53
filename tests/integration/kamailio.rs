//! The server suite with Kamailio between mcvet's clients and `mcvet serve`.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read};
use std::net::{SocketAddr, UdpSocket};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::common::{Ran, Served, column, free_address, root, run, serve};
use crate::lab::{Lab, PASSWORD, applicable, assert_passes, run_live};

/// A program that has to be asked to end, because it has children or a file to finish.
struct Daemon(Child);

impl Drop for Daemon {
    fn drop(&mut self) {
        _ = Command::new("kill").arg(self.0.id().to_string()).status();
        _ = self.0.wait();
    }
}

struct Core {
    _kamailio: Daemon,
    server: Served,
    plain: SocketAddr,
    tls: SocketAddr,
    lab: Lab,
}

impl Core {
    fn start(algorithm: &str, switches: &[&str]) -> Core {
        let (lab, plain, tls) = (Lab::new(), free_address(), free_address());
        lab.certify(&["core", "tester"]);
        let server = serve(&["--role", "server", "--core", &format!("udp://{plain}")]);
        let server_port = server.address.parse::<SocketAddr>().unwrap().port();
        let ports = [("PORT", plain.port()), ("TLS_PORT", tls.port()), ("SERVER_PORT", server_port)];
        let texts = [
            ("PASSWORD", PASSWORD.into()),
            ("ALGORITHM", algorithm.into()),
            ("CA", lab.path("ca.pem")),
            ("CERTIFICATE", lab.path("core.pem")),
            ("KEY", lab.path("core.key")),
        ];
        let defines = (ports.iter().map(|(name, port)| format!("{name}={port}")))
            .chain(texts.iter().map(|(name, text)| format!("{name}=\"{text}\"")))
            .chain(switches.iter().map(|switch| switch.to_string()));
        let mut command = Command::new("kamailio");
        command.args(["-DD", "--atexit=no", "-m", "256", "-f"]).arg(root().join("tests/kamailio/kamailio.cfg"));
        command.args(["-Y", &lab.path(""), "-w", &lab.path("")]).args(defines.flat_map(|define| ["-A".into(), define]));
        let mut kamailio = Daemon(command.stdout(Stdio::null()).spawn().expect("kamailio is not on the PATH"));
        assert!((0..300).any(|_| kamailio.0.try_wait().unwrap().is_none() && answers(plain)), "Kamailio did not start");
        Core { _kamailio: kamailio, server, plain, tls, lab }
    }

    fn run(&self, proxy: &str, keys: &str, more: &[&str]) -> Ran {
        let settings = format!(
            "role: server\noutbound-proxy: {proxy}\npreamble: {{ register: true, authorisation: publish, affiliate: true }}\n\
             tls: {{ ca: ca.pem, certificate: tester.pem, key: tester.key }}\ntimers: {{ timeout: 6s, quiet-time: 20ms }}\n{keys}"
        );
        let bed = self.lab.bed("testbed.yaml", "password-env: PASSWORD, token-env: TOKEN", &settings);
        run_live(&[&["--testbed", &bed], more].concat())
    }

    fn run_over_udp(&self, more: &[&str]) -> Ran {
        self.run(&format!("udp://{}", self.plain), "", more)
    }
}

/// Whether a SIP server answers within a tenth of a second.
fn answers(address: SocketAddr) -> bool {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let request = format!(
        "OPTIONS sip:{address} SIP/2.0\r\nVia: SIP/2.0/UDP {};branch=z9hG4bK1\r\nMax-Forwards: 70\r\nFrom: <sip:a@x>;tag=1\r\n\
         To: <sip:a@x>\r\nCall-ID: are-you-there\r\nCSeq: 1 OPTIONS\r\nContent-Length: 0\r\n\r\n",
        socket.local_addr().unwrap()
    );
    socket.set_read_timeout(Some(Duration::from_millis(100))).unwrap();
    socket.send_to(request.as_bytes(), address).and_then(|_| socket.recv(&mut [0; 2000])).is_ok()
}

#[test]
#[ignore = "needs Kamailio"]
fn the_server_suite_passes_over_udp_tcp_and_tls() {
    let passes = |algorithm: &str, scheme: &str| {
        let core = Core::start(algorithm, &[]);
        let port = if scheme == "tls" { core.tls.port() } else { core.plain.port() };
        let ran = core.run(&format!("{scheme}://localhost:{port}"), "", &[]);
        assert_passes(&ran);
        assert!(!ran.stdout.contains("needs an account") && !ran.stdout.contains("does not map"));
        assert!(ran.stdout.contains("407 Proxy Authentication Required") && !ran.stdout.contains(PASSWORD));
    };
    // Each run mostly waits.
    std::thread::scope(|scope| {
        for (algorithm, scheme) in [("MD5", "udp"), ("MD5", "tcp"), ("SHA-256", "tls")] {
            scope.spawn(move || passes(algorithm, scheme));
        }
    });
}

#[test]
#[ignore = "needs Kamailio"]
fn a_core_that_strips_the_priority_is_named_and_fails_the_server_only_if_it_is_said_to_pass_it() {
    let core = Core::start("MD5", &["STRIP_PRIORITY"]);
    let clauses = ["4.6", "10.2.2.4", "23.281/7.1.2.5.1.2"];
    let result = core.run_over_udp(&clauses).exits(3).json();
    assert!(column(&result["findings"], "requirement").is_empty(), "{}", result["findings"]);
    let named = format!("the SIP core at udp://{} may have removed Resource-Priority", core.plain);
    for scenario in applicable(&result).into_iter().filter(|scenario| scenario["verdict"] != "pass") {
        assert!(scenario["reason"].as_str().unwrap().contains(&named), "{}: {}", scenario["id"], scenario["reason"]);
    }

    let trusting = "core: { passes: [Resource-Priority] }\n";
    let result = core.run(&format!("udp://{}", core.plain), trusting, &clauses).exits(1).json();
    let failed = column(&result["findings"], "requirement");
    for id in ["10.2.2.4.2/7", "10.2.2.4.2/11-content", "10.2.2.4.3/6-content"] {
        assert!(failed.contains(&&*format!("24.281/{id}")), "{id} is not among {failed:?}");
    }
    // Either the header was looked for, or the server had to decide by it.
    let is_about_priority = |finding: &&Value| {
        let mut requirements = result["requirements"].as_array().unwrap().iter();
        let text = requirements.find(|requirement| requirement["id"] == finding["requirement"]).map(|r| &r["text"]);
        [text, finding.get("expected")]
            .into_iter()
            .flatten()
            .any(|text| text.to_string().to_lowercase().contains("priority"))
    };
    let others = result["findings"].as_array().unwrap().iter().filter(|finding| !is_about_priority(finding));
    let others: Vec<String> =
        others.map(|f| format!("{} {}: {}", f["scenario"], f["requirement"], f["actual"])).collect();
    assert!(others.is_empty(), "{}", others.join("\n"));
    assert!(applicable(&result).iter().all(|scenario| scenario["verdict"] != "inconclusive"));
}

#[test]
#[ignore = "needs Kamailio"]
fn a_server_that_is_gone_from_behind_the_core_fails_nothing() {
    let mut core = Core::start("MD5", &[]);
    core.server.process.0.kill().unwrap();
    let result = core.run_over_udp(&["11.2.3.1", "--timeout", "300ms"]).exits(3).json();
    let reason = applicable(&result)[0]["reason"].as_str().unwrap();
    assert!(reason.contains("alice's service authorisation failed"), "{reason}");
}

#[test]
#[ignore = "needs Kamailio, and tcpdump with the right to capture"]
fn a_capture_of_the_run_has_no_fail() {
    let (core, tester) = (Core::start("MD5", &[]), free_address());
    let result = run_live(&["--role", "server"]).json();
    let is_sound =
        |scenario: &&Value| scenario["messages"].as_array().unwrap().iter().all(|m| m["provocation"] != true);
    let sound: Vec<&str> =
        applicable(&result).into_iter().filter(is_sound).map(|s| s["id"].as_str().unwrap()).collect();

    let mut tcpdump = Command::new("tcpdump");
    tcpdump.args([
        "-i",
        "lo",
        "-n",
        "-B",
        "65536",
        "--immediate-mode",
        "-U",
        "-w",
        "-",
        &format!("udp port {}", core.plain.port()),
    ]);
    let mut tcpdump = Daemon(tcpdump.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap());
    let mut said = BufReader::new(tcpdump.0.stderr.take().unwrap()).lines();
    assert!(said.any(|line| line.unwrap().contains("listening on")), "tcpdump cannot capture");
    let mut packets = tcpdump.0.stdout.take().unwrap();
    let reader = std::thread::spawn(move || {
        let mut capture = Vec::new();
        packets.read_to_end(&mut capture).map(|_| capture).unwrap()
    });
    let ran = core.run_over_udp(&[&["--listen", &tester.to_string()], &sound[..]].concat());
    assert_passes(&ran);
    drop(tcpdump);
    let file = core.lab.path("run.pcap");
    std::fs::write(&file, reader.join().unwrap()).unwrap();

    let nodes = [format!("--node={tester}=client"), format!("--node={}=server", core.server.address)];
    let checked = run(["check", &file, "--all-sip", "--format", "json", &nodes[0], &nodes[1]]);
    let faults = checked.json()["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|finding| finding["verdict"] == "fail")
        .map(|f| format!("{}: {}, not {}\n", f["requirement"], f["actual"], f["expected"]))
        .collect::<BTreeSet<_>>();
    assert!(faults.is_empty(), "{}", String::from_iter(faults));
    assert!(checked.exits(0).json()["sip_messages"].as_u64() > ran.json()["sip_messages"].as_u64());
}
