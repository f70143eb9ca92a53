//! Retries and early dialogs, in the recording or at the live IUT or both, are no difference.

use std::net::UdpSocket;

use super::replay_to;
use crate::common::column;

const SDP: &str = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\nm=audio 4000 RTP/AVP 0\r\n";
const RELIABLE: &str = "Require: 100rel\r\nRSeq: 1\r\n";

/// Whether the caller sends it, its method or status, its CSeq, more headers, and whether it has SDP.
type Line = (bool, &'static str, &'static str, &'static str, bool);

const REFUSED: [Line; 3] = [
    (true, "INVITE", "1 INVITE", "Supported: timer\r\nSession-Expires: 90\r\n", true),
    (false, "422", "1 INVITE", "Min-SE: 600\r\n", false),
    (true, "ACK", "1 ACK", "", false),
];
const FUSSY: [Line; 11] = [
    (true, "INVITE", "2 INVITE", "Supported: timer, 100rel\r\nSession-Expires: 600\r\n", true),
    (false, "183", "2 INVITE", RELIABLE, true),
    (true, "PRACK", "3 PRACK", "RAck: 1 2 INVITE\r\n", false),
    (false, "200", "3 PRACK", "", false),
    (false, "UPDATE", "1 UPDATE", "", true),
    (true, "200", "1 UPDATE", "", true),
    (false, "200", "2 INVITE", "", false),
    (true, "ACK", "2 ACK", "", false),
    (true, "INVITE", "4 INVITE", "", true),
    (false, "491", "4 INVITE", "", false),
    (true, "ACK", "4 ACK", "", false),
];
const PLAIN: [Line; 3] = [REFUSED[0], (false, "200", "1 INVITE", "", true), REFUSED[2]];
const REST: [Line; 5] = [
    (true, "INVITE", "5 INVITE", "", true),
    (false, "200", "5 INVITE", "", true),
    (true, "ACK", "5 ACK", "", false),
    (true, "BYE", "6 BYE", "", false),
    (false, "200", "6 BYE", "", false),
];

fn message(label: &str, headers: &str, has_sdp: bool) -> String {
    let start =
        if label.parse::<u16>().is_ok() { format!("SIP/2.0 {label} X") } else { format!("{label} sip:b@x SIP/2.0") };
    let (kind, body) = if has_sdp { ("Content-Type: application/sdp\r\n", SDP) } else { ("", "") };
    format!("{start}\r\n{headers}Contact: <sip:c@x>\r\n{kind}Content-Length: {}\r\n\r\n{body}", body.len())
}

/// A pcap file of raw IP.
fn capture(lines: &[Line]) -> Vec<u8> {
    let mut file = [0xA1B2_C3D4u32, 0x0002_0004, 0, 0, 65535, 101].map(u32::to_be_bytes).concat();
    for (time, &(is_callers, label, sequence, more, has_sdp)) in (0u32..).zip(lines) {
        let [mut from, mut to] = ["<sip:a@x>;tag=a", "<sip:b@x>;tag=b"];
        if sequence.ends_with("UPDATE") {
            (from, to) = (to, from);
        } else if label == "INVITE" && sequence < "3" {
            to = "<sip:b@x>";
        }
        let via = format!("Via: SIP/2.0/UDP x;branch=z9hG4bK{}", sequence.replace(' ', ""));
        let headers = format!("{via}\r\nFrom: {from}\r\nTo: {to}\r\nCall-ID: c\r\nCSeq: {sequence}\r\n{more}");
        let text = message(label, &headers, has_sdp);
        let (length, [source, target]) = (text.len() as u32 + 28, if is_callers { [1, 2] } else { [2, 1] });
        let ip = [0x4500_0000 + length, 0, 0x4011_0000, 0xC000_0200 + source, 0xC000_0200 + target];
        let words = [&[1, time * 1000, length, length][..], &ip, &[0x13C4_13C4, (length - 20) << 16]].concat();
        file.extend(words.into_iter().flat_map(u32::to_be_bytes).chain(text.bytes()));
    }
    file
}

/// Takes one call. A fussy callee asks for all that `FUSSY` shows, and for a longer session than that.
fn callee(socket: &UdpSocket, is_fussy: bool) {
    let (mut buffer, mut ringing, mut has_refused) = ([0; 4096], String::new(), false);
    while let Ok((length @ 1.., peer)) = socket.recv_from(&mut buffer) {
        let text = String::from_utf8_lossy(&buffer[..length]).into_owned();
        let header = |name: &str| text.lines().find_map(|line| line.strip_prefix(name)).unwrap_or_default();
        let (is_initial, [via, from, id, sequence]) =
            (!header("To: ").contains("tag="), ["Via: ", "From: ", "Call-ID: ", "CSeq: "].map(header));
        let to = "<sip:b@x>;tag=b";
        let head = format!("Via: {via}\r\nFrom: {from}\r\nTo: {to}\r\nCall-ID: {id}\r\nCSeq: {sequence}\r\n");
        let send = |label, headers: &str, sdp| _ = socket.send_to(message(label, headers, sdp).as_bytes(), peer);
        match text.split(' ').next().unwrap() {
            "INVITE" if !is_fussy => send("200", &head, true),
            "INVITE" if is_initial && header("Min-SE: ") != "900" => send("422", &(head + "Min-SE: 900\r\n"), false),
            "INVITE" if is_initial => {
                send("183", &(head.clone() + RELIABLE), true);
                ringing = head;
            }
            "INVITE" if !std::mem::replace(&mut has_refused, true) => send("491", &head, false),
            "INVITE" => send("200", &head, true),
            "PRACK" => {
                send("200", &head, false);
                let via = "Via: SIP/2.0/UDP x;branch=z9hG4bKu;rport";
                send(
                    "UPDATE",
                    &format!("{via}\r\nFrom: {to}\r\nTo: {from}\r\nCall-ID: {id}\r\nCSeq: 1 UPDATE\r\n"),
                    true,
                );
            }
            "SIP/2.0" if text.contains("m=audio") => send("200", &ringing, false),
            "SIP/2.0" | "ACK" => {}
            _ => send("200", &head, false),
        }
    }
}

/// The labels of a replay that must pass.
fn passing_replay(lines: &[Line], is_fussy: bool) -> Vec<String> {
    let (socket, file) = (UdpSocket::bind("127.0.0.1:0").unwrap(), tempfile::NamedTempFile::new().unwrap());
    let address = socket.local_addr().unwrap();
    std::fs::write(&file, capture(lines)).unwrap();
    let result = std::thread::scope(|scope| {
        scope.spawn(|| callee(&socket, is_fussy));
        let ran = replay_to(&format!("udp://{address}"), &file, "server", &["--timeout", "2s"]);
        socket.send_to(&[], address).unwrap();
        ran
    });
    let result = result.exits(0).json();
    assert_eq!(result["verdict"], "pass", "{:#}", result["findings"]);
    column(super::messages(&result), "label").into_iter().map(String::from).collect()
}

#[test]
fn what_only_the_recording_asked_for_is_left_out() {
    let mut labels = passing_replay(&[&REFUSED[..], &FUSSY, &REST].concat(), false);
    labels.retain(|label| label != "200 X");
    assert!(labels.ends_with(&["ACK".into(), "BYE".into()]) && !labels.contains(&"PRACK".into()), "{labels:?}");
}

#[test]
fn what_the_live_callee_asks_for_is_done() {
    for lines in [[&PLAIN[..], &REST].concat(), [&REFUSED[..], &FUSSY, &REST].concat()] {
        let labels = passing_replay(&lines, true);
        for wanted in ["422 X", "PRACK", "UPDATE", "491 X", "BYE"] {
            assert!(labels.iter().any(|label| label == wanted), "{wanted}: {labels:?}");
        }
    }
}

#[test]
fn a_refusal_that_was_final_in_the_recording_is_final_again() {
    let labels = passing_replay(&REFUSED, true);
    assert!(labels.contains(&"422 X".into()) && !labels.contains(&"183 X".into()), "{labels:?}");
}
