//! `mcvet load` against `mcvet serve` in another process.

#[allow(dead_code, reason = "it needs only the certificates")]
use crate::common::{free_address, run, serve};

const FLOWS: &str = "private-call,group-call,emergency-group-call,alert,adhoc-call,affiliation";

fn private_calls<'a>(target: &'a str, more: &[&'a str]) -> Vec<&'a str> {
    [&["load", "--flow", "private-call", "--target", target, "--rate", "500"], more].concat()
}

#[test]
fn every_flow_completes_over_udp_and_tcp() {
    let users = ["--users", "60", "--group-size", "3"];
    let served = serve(&[&["--role", "server"], &users[..]].concat());
    for scheme in ["udp://", "tcp://"] {
        let (target, dir) = (format!("{scheme}{}", served.address), tempfile::tempdir().unwrap());
        let flags = [
            "load", "--flow", FLOWS, "--target", &target, "--rate", "200", "--calls", "60", "--format", "json", "--out",
        ];
        let results = run([&flags[..], &[dir.path().to_str().unwrap()], &users].concat()).exits(0).json();
        assert_eq!((&results["load"]["completed"], &results["load"]["reach"]["count"]), (&60.into(), &40.into()));
        assert!(std::fs::read_to_string(dir.path().join("report.html")).unwrap().contains("<polyline"));
        assert!(std::fs::read_to_string(dir.path().join("junit.xml")).unwrap().contains("<testcase name=\"verdict\""));
    }
}

#[test]
fn shards_run_apart_and_merge() {
    let dir = tempfile::tempdir().unwrap();
    let list = dir.path().join("our users.csv");
    std::fs::write(
        &list,
        "\u{FEFF}id;public\r\nsip:1@x;tel:+1\r\nsip:2@x;tel:+2\r\nsip:3@x;tel:+3\r\nsip:4@x;tel:+4\r\n",
    )
    .unwrap();
    let users = ["--users-csv", list.to_str().unwrap()];
    let served = serve(&[&["--role", "server"], &users[..]].concat());
    let files = ["1/2", "2/2"].map(|shard| {
        let flags = private_calls(&served.address, &["--calls", "21", "--format", "json"]);
        let file = dir.path().join(&shard[..1]);
        std::fs::write(&file, run([&flags[..], &users, &["--shard", shard]].concat()).exits(0).stdout).unwrap();
        file.to_str().unwrap().to_owned()
    });
    let shown = run(["load", "--merge", &files[0], &files[1]]).exits(0).stdout;
    assert!(shown.contains("21 planned: 21 completed, 0 failed"), "{shown}");
}

#[test]
fn refused_calls_fail_the_run_unless_the_limit_allows_them() {
    let served = serve(&["--role", "server"]);
    let flags = private_calls(&served.address, &["--calls", "4", "--users", "2"]);
    assert!(run(&flags).exits(1).stdout.contains("4: status 404 with warning 141 to INVITE"));
    // Nothing failed the run, but no call got through either.
    run([&flags[..], &["--max-failed", "100%"]].concat()).exits(3);
}

#[test]
fn a_closed_port_is_inconclusive() {
    let shown =
        run(["load", "--flow", "alert", "--target", &free_address().to_string(), "--rate", "1", "--duration", "1h"])
            .exits(3)
            .stdout;
    assert!(shown.contains("is unreachable"), "{shown}");
}

#[test]
fn an_address_that_cannot_be_listened_on_is_a_usage_error() {
    let busy = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = busy.local_addr().unwrap().to_string();
    for listen in [&address, "0.0.0.0:0"] {
        let error = run(private_calls(&address, &["--calls", "1", "--listen", listen])).exits(2).stderr;
        assert!(error.contains("--listen"), "{error}");
    }
}

#[test]
fn calls_complete_over_tls() {
    let lab = crate::lab::Lab::new();
    lab.certify(&["server"]);
    let [ca, certificate, key] = ["ca.pem", "server.pem", "server.key"].map(|name| lab.path(name));
    let listen = ["--role", "server", "--listen", "tls://127.0.0.1:0"];
    let served = serve(&[&listen[..], &["--tls-certificate", &certificate, "--tls-key", &key]].concat());
    let target = format!("tls://{}", served.address.replace("127.0.0.1", "localhost"));
    let flags = private_calls(&target, &["--calls", "10"]);
    run([&flags[..], &["--tls-ca", &ca]].concat()).exits(0);
    run(&flags).exits(3);
}
