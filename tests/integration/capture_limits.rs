//! Captures, REFER requests and connections past each limit. Every run has a cap on its memory and processor time.

#![cfg(target_os = "linux")]

use std::io::{BufWriter, Read, Write};
use std::net::{TcpStream, UdpSocket};
use std::process::Command;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use crate::common::{Ran, capped, column, serve_by};

const TCP: u8 = 6;
const UDP: u8 = 17;
const SCTP: u8 = 132;
const SIP_PORT: u16 = 5060;
/// Large packets reach a limit on octets soon, even in a debug build.
const LARGE: usize = 60_000;

fn request(method: &str, id: usize, headers: &str, body: &str) -> String {
    format!(
        "{method} sip:b@example.org SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK{id}\r\nMax-Forwards: 70\r\n\
         From: <sip:a@example.org>;tag=1\r\nTo: <sip:b@example.org>\r\nCall-ID: {id}\r\nCSeq: 1 {method}\r\n{headers}\
         Content-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

fn message(id: usize, body_length: usize) -> Vec<u8> {
    request("MESSAGE", id, "Content-Type: text/plain\r\n", &"x".repeat(body_length)).into()
}

/// `place` is the flags and the offset of a fragment.
fn ip_with(protocol: u8, id: u16, place: u16, payload: &[u8]) -> Vec<u8> {
    let words = [0x4500, 20 + payload.len() as u16, id, place].map(u16::to_be_bytes);
    [words.as_flattened(), &[64, protocol, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2], payload].concat()
}

fn ip(protocol: u8, payload: &[u8]) -> Vec<u8> {
    ip_with(protocol, 0, 0, payload)
}

fn udp(payload: &[u8]) -> Vec<u8> {
    [[SIP_PORT, SIP_PORT, 8 + payload.len() as u16, 0].map(u16::to_be_bytes).as_flattened(), payload].concat()
}

fn segment([from, to]: [u16; 2], offset: usize, data: &[u8]) -> Vec<u8> {
    ip(TCP, &[&etherparse::TcpHeader::new(from, to, offset as u32, 1000).to_bytes()[..], data].concat())
}

fn segments(ports: [u16; 2], stream: &[u8]) -> Vec<Vec<u8>> {
    stream.chunks(LARGE).enumerate().map(|(n, data)| segment(ports, n * LARGE, data)).collect()
}

/// One DATA chunk. The message that it belongs to never ends.
fn chunk(port: u16, number: usize, data: &[u8]) -> Vec<u8> {
    let flags = if number == 0 { 2 } else { 0 };
    let words = [port, SIP_PORT, 0, 1, 0, 0, flags, 16 + data.len() as u16, 0, number as u16, 0, 0, 0, 0];
    ip(SCTP, &[words.map(u16::to_be_bytes).as_flattened(), data].concat())
}

fn websocket_frame(first: u8, payload: &[u8]) -> Vec<u8> {
    [&[first, 127][..], &(payload.len() as u64).to_be_bytes(), payload].concat()
}

fn check_file(content: impl IntoIterator<Item = Vec<u8>>) -> Ran {
    let mut file = BufWriter::new(tempfile::NamedTempFile::new().unwrap());
    content.into_iter().for_each(|piece| file.write_all(&piece).unwrap());
    let file = file.into_inner().unwrap();
    let mut command = capped(&["check", "--all-sip", "--format", "json"], "unlimited");
    command.arg(file.path()).output().unwrap().into()
}

/// A sound message follows the packets, so that there is something to pass.
fn check(packets: impl IntoIterator<Item = Vec<u8>>) -> Ran {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let packets = packets.into_iter().chain([ip(UDP, &udp(&message(0, 1)))]);
    let records = packets.flat_map(|packet| [words(&[1, 0, packet.len() as u32, packet.len() as u32]), packet]);
    check_file([words(&[0xA1B2_C3D4, 0x0004_0002, 0, 0, 0x4_0000, 101])].into_iter().chain(records))
}

#[track_caller]
fn assert_refused(packets: impl IntoIterator<Item = Vec<u8>>, limit: &str) {
    let result = check(packets).exits(3).json();
    assert!(result["gaps"].to_string().contains(limit), "{result:#}");
    assert!(result["sip_messages"].as_u64() >= Some(1), "what follows was not read");
}

#[test]
fn tunnels() {
    let nested = |depth| (0..depth).fold(ip(UDP, &udp(&message(1, 1))), |inner, _| ip(4, &inner));
    assert_eq!(check([nested(8)]).exits(0).json()["sip_messages"], 2);
    assert_refused([nested(9)], "limit of 8 tunnels");
    assert_refused([nested(3000)], "limit of 8 tunnels");
}

#[test]
fn ip_fragments() {
    const MORE: u16 = 0x2000;
    // Each lies at the far end of a datagram of its own. Together those would fill more than the cap.
    assert_refused((0..7000).map(|id| ip_with(UDP, id, MORE | 8000, &[0; 8])), "4 MiB");
    assert_refused((0..2000).map(|offset| ip_with(UDP, 1, MORE | offset, &[0; 8])), "1024 to a message");
}

#[test]
fn tcp() {
    let unfinished = &message(1, 2 * LARGE)[..LARGE];
    assert_refused((1..=400).map(|port| segment([port, SIP_PORT], 0, unfinished)), "16 MiB for TCP");
    assert_refused(segments([1, SIP_PORT], &message(1, 2 << 20)), "size limit of 1 MiB");
    let mut with_gap = segments([1, SIP_PORT], &message(1, LARGE).repeat(40));
    with_gap.remove(1);
    assert_refused(with_gap, "limit of 2 MiB");
}

#[test]
fn sctp() {
    let start = &message(1, 2 * LARGE)[..LARGE];
    assert_refused((1..=100).map(|port| chunk(port, 0, start)), "4 MiB");
    assert_refused((0..20).map(|number| chunk(1, number, start)), "size limit of 1 MiB");
    assert_refused((0..1100).map(|number| chunk(1, number, &start[..4])), "1024 to a message");
}

/// On a port that does not give SIP away.
#[test]
fn websocket() {
    let (begins, continues, long) = (0x01, 0x00, message(1, 1 << 20));
    let frames = long
        .chunks(LARGE)
        .enumerate()
        .flat_map(|(n, data)| websocket_frame(if n == 0 { begins } else { continues }, data));
    assert_refused(segments([1, 80], &frames.collect::<Vec<u8>>()), "size limit of 1 MiB");

    let upgrade = b"GET / HTTP/1.1\r\nUpgrade: websocket\r\nSec-WebSocket-Protocol: sip\r\n\r\n";
    let endless = [&upgrade[..], &[begins, 127], &[0x7F; 8]].concat();
    assert_refused([segment([1, 80], 0, &endless)], "size limit of 1 MiB");

    let unfinished = &websocket_frame(begins, &long[..2 * LARGE])[..LARGE];
    assert_refused((1..=400).map(|port| segment([port, 80], 0, unfinished)), "16 MiB for TCP");
}

#[test]
fn streams() {
    let streams = |data: &'static [u8]| (1..=40_000).map(move |port| segment([port, SIP_PORT], 0, data));
    assert_refused(streams(b"BYE sip:b SIP/2.0\r\n"), "16 MiB for TCP");
    // One that is between messages has nothing to lose.
    check(streams(b"\r\n\r\n")).exits(0);
}

/// No clause puts a request inside one that is itself inside a URI, so only the outer one is opened.
#[test]
fn requests_nested_in_a_refer() {
    let escaped = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let broken = |depth| -> Value {
        let innermost = format!("sip:c@example.org?body={}", escaped("<mcvideoinfo"));
        let uri = (1..depth).fold(innermost, |inner, _| format!("sip:c@example.org?Refer-To={}", escaped(&inner)));
        let headers = format!(
            "Contact: <sip:a@127.0.0.1>;+g.3gpp.mcvideo\r\nP-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcvideo\r\n\
             Refer-To: <{uri}>\r\n"
        );
        let ran = check_file([request("REFER", 1, &headers, "").into()]);
        ran.json()["findings"].take()
    };
    let is_opened = |depth| column(&broken(depth), "requirement").contains(&"24.281/F.1.2/well-formed");
    assert_eq!([1, 2, 100].map(is_opened), [true, false, false]);
}

#[test]
fn connections() {
    const LIMIT: usize = 4096;
    // Both ends need more open files than a process usually starts with.
    if std::env::var_os("MCVET_HAS_FILES").is_none() {
        let mut again = Command::new("sh");
        again
            .args(["-c", "ulimit -n 4200 && exec \"$0\" --exact capture_limits::connections"])
            .arg(std::env::current_exe().unwrap());
        let ran = Ran::from(again.env("MCVET_HAS_FILES", "1").output().unwrap()).exits(0);
        return assert!(ran.stdout.contains("1 passed"));
    }
    let (server, patience) = (serve_by(capped(&[], "unlimited"), &["--role", "server"]), Duration::from_secs(30));
    let is_served = |mut stream: &TcpStream, id| {
        stream.set_read_timeout(Some(patience)).unwrap();
        let sent = stream.write_all(request("OPTIONS", id, "", "").as_bytes());
        sent.and_then(|()| stream.read(&mut [0; 4096])).is_ok_and(|length| length > 0)
    };
    let connect = |id| {
        let stream = TcpStream::connect(&server.address).unwrap();
        // Waiting now and then keeps the listener's queue from overflowing, which would cost a second each time.
        assert!(id % 64 != 0 || is_served(&stream, id), "connection {id}");
        stream
    };
    let open: Vec<TcpStream> = (1..=LIMIT).map(connect).collect();
    assert!(!is_served(&connect(LIMIT + 1), LIMIT + 1));
    assert!(server.log.recv_timeout(patience).unwrap().contains("limit of 4096 connections"));
    assert!(is_served(&open[0], 1));
}

/// Most systems allow a process fewer open files than mcvet's own limit on connections.
#[test]
fn open_files() {
    let (mut command, patience) = (Command::new("sh"), Duration::from_secs(30));
    command.args(["-c", "ulimit -n 32; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_mcvet")]);
    let server = serve_by(command, &["--role", "server"]);
    let _open = [(); 40].map(|()| TcpStream::connect(&server.address).unwrap());
    assert!(server.log.recv_timeout(patience).unwrap().contains("ulimit -n"));
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let options =
        request("OPTIONS", 1, "", "").replace("TCP 127.0.0.1", &format!("UDP {}", socket.local_addr().unwrap()));
    socket.set_read_timeout(Some(patience)).and(socket.send_to(options.as_bytes(), &server.address)).unwrap();
    socket.recv(&mut [0; 4096]).expect("datagrams are still answered");
}
