//! Input past each limit, a full disk and a closed pipe. Every run has a cap on its memory and processor time.

#![cfg(target_os = "linux")]

use std::io::Write;
use std::process::Stdio;

use crate::common::{Ran, capped, mcvet};

fn check(content: &[u8]) -> Ran {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(content).unwrap();
    capped(&["check", "--all-sip", file.path().to_str().unwrap()], "unlimited").output().unwrap().into()
}

fn message(headers: &str, content_type: &str, body: &str) -> Vec<u8> {
    format!(
        "MESSAGE sip:b@example.org SIP/2.0\r\nVia: SIP/2.0/TCP 192.0.2.1;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n\
         From: <sip:a@example.org>;tag=1\r\nTo: <sip:b@example.org>\r\nCall-ID: 1\r\nCSeq: 1 MESSAGE\r\n{headers}\
         Content-Type: {content_type}\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
    .into()
}

fn info(body: &str) -> Vec<u8> {
    message("", "application/vnd.3gpp.mcvideo-info+xml", body)
}

#[test]
fn each_limit_on_a_message_is_named() {
    let nested = (0..2000).fold(String::new(), |inner, n| {
        format!("--{n}x\r\nContent-Type: multipart/mixed;boundary={}x\r\n\r\n{inner}\r\n--{n}x--", n - 1)
    });
    let attributes: String = (0..50_000).map(|n| format!(" a{n}=''")).collect();
    let entities: String = (1..40).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n - 1)).collect();
    for (input, cause) in [
        (message(&"X: 1\r\n".repeat(100_000), "text/plain", ""), "limit of 512"),
        (message("", "text/plain", &"x".repeat(2 << 20)), "limit"),
        (message("", "multipart/mixed;boundary=1999x", &nested), "limit of 8"),
        (message("", "multipart/mixed;boundary=b", &"--b\r\n\r\n\r\n".repeat(50_000)), "limit of 256"),
        (info(&"<a>".repeat(200_000)), "limit of 64"),
        (info(&format!("<a{attributes}/>")), "limit of 128"),
        (info(&format!("<a>{}</a>", "<b/>".repeat(200_000))), "limit of 20000"),
        (info(&format!("<!DOCTYPE a [<!ENTITY e0 'x'>{entities}]><a>&e39;</a>")), "DTD"),
    ] {
        let ran = check(&input);
        assert!(ran.status == 3 && ran.stdout.contains(cause), "{cause}: {} {:.900}", ran.status, ran.stdout);
    }
}

#[test]
fn a_small_gzip_file_cannot_exhaust_memory() {
    let zipped = |content: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(content).and_then(|()| encoder.finish()).unwrap()
    };
    let bomb = [zipped(b"INVITE sip:a@example.org SIP/2.0\r\nX: "), zipped(&[b'x'; 1 << 20]).repeat(2000)].concat();
    assert!(check(&bomb).exits(2).stderr.contains("limit of 32 MiB"));
}

#[test]
fn a_full_disk_leaves_the_earlier_report_whole() {
    let directory = tempfile::tempdir().unwrap();
    let (arguments, result) =
        (["run", "11.2.3.1", "--out", directory.path().to_str().unwrap()], directory.path().join("result.json"));
    crate::common::run(arguments).exits(0);
    let earlier = std::fs::read(&result).unwrap();
    let ran = Ran::from(capped(&arguments, "8").output().unwrap()).exits(2);
    assert!(ran.stderr.contains("result.json: cannot write it") && std::fs::read(&result).unwrap() == earlier);

    let full = std::fs::File::create("/dev/full").unwrap();
    assert!(
        Ran::from(mcvet().args(&arguments[..2]).stdout(full).output().unwrap())
            .exits(2)
            .stderr
            .contains("standard output")
    );
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    for arguments in [&["run", "11.2.3.1"][..], &["run", "--list"], &["steps"], &["completions", "zsh"], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::from(mcvet().args(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap()).exits(0);
        assert_eq!(ran.stderr, "");
    }
}

#[test]
fn a_server_names_its_limit_on_what_is_open() {
    let served = crate::common::serve_by(capped(&[], "unlimited"), &["--role", "server", "--max-open", "50"]);
    let socket = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(std::time::Duration::from_secs(30))).unwrap();
    let answer = |number: u32| {
        let request = String::from_utf8(message("", "text/plain", "")).unwrap();
        let request =
            request.replace("TCP 192.0.2.1;branch=z9hG4bK1", &format!("UDP 127.0.0.1;rport;branch=z9hG4bK{number}"));
        socket.send_to(request.as_bytes(), &served.address).unwrap();
        let mut buffer = [0; 2000];
        let length = socket.recv(&mut buffer).unwrap();
        String::from_utf8_lossy(&buffer[..length]).into_owned()
    };
    assert!((0..50).map(answer).all(|answer| answer.starts_with("SIP/2.0 404")));
    let refusal = answer(50);
    assert!(refusal.starts_with("SIP/2.0 503") && refusal.contains("limit of 50 dialogs"), "{refusal}");
}
