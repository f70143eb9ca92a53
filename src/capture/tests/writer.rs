use std::process::Command;
use std::time::UNIX_EPOCH;

use super::*;
use crate::catalogue::results::Frame;

fn frames() -> Vec<Frame> {
    let mut frames = Vec::new();
    for (a, b) in [("127.0.0.1:41234", "127.0.0.2:15060"), ("[::1]:5060", "[2001:db8::2]:5070")] {
        for transport in [Carrier::Udp, Carrier::Tcp, Carrier::Tls] {
            for (source, destination, body) in [(a, b, 3), (b, a, 2000), (a, b, 70_000), (b, a, 0)] {
                let number = frames.len() as u64 + 1;
                frames.push(Frame {
                    frame: number,
                    time_us: number * 1001,
                    from: "Zoë \"one\"\n".into(),
                    to: format!("node {number}"),
                    source: source.parse().unwrap(),
                    destination: destination.parse().unwrap(),
                    transport,
                    label: "MESSAGE".into(),
                    bytes: request(number as u32, &"x".repeat(body)).into(),
                    ttl: (body == 3).then_some(255),
                    phase: None,
                    provocation: body == 0,
                });
            }
        }
    }
    frames
}

fn write(frames: &[Frame]) -> Vec<u8> {
    let mut file = Vec::new();
    write_pcapng(frames, UNIX_EPOCH + Duration::from_secs(1_700_000_000), &mut file).unwrap();
    file
}

#[test]
fn what_is_written_is_read_back() {
    let frames = frames();
    let read = read_file(write(&frames));
    assert_eq!((read.messages.len(), read.notes()), (frames.len(), vec![]));
    for (message, frame) in read.messages.into_iter().zip(frames) {
        let is_datagram = frame.transport == Carrier::Udp && frame.bytes.len() < 65_000;
        assert_eq!(message.carrier, if is_datagram { Carrier::Udp } else { Carrier::Tcp });
        assert_eq!((message.frame, message.bytes, message.ttl), (frame.frame, frame.bytes, frame.ttl.unwrap_or(64)));
        assert_eq!((message.source, message.destination), (frame.source, frame.destination));
        assert_eq!(message.time, Duration::from_secs(1_700_000_000) + Duration::from_micros(frame.time_us));
        assert_eq!(
            message.annotation,
            Some(Annotation { from: frame.from, to: frame.to, provocation: frame.provocation })
        );
    }
}

#[test]
fn a_provocation_with_a_false_length_does_not_swallow_the_next_message() {
    let mut frames = vec![frames().swap_remove(4); 2];
    let provocation = sip(1).replace("Length: 10", "Length: 99");
    (frames[0].bytes, frames[1].bytes) = (provocation.clone().into(), sip(2).into());
    read_file(write(&frames)).is(&[&provocation, &sip(2)], &[]);
}

#[test]
fn a_comment_of_another_version_is_ignored() {
    let mut file = write(&frames()[..1]);
    let version = memchr::memmem::find(&file, b"mcvet/1").unwrap() + 6;
    file[version] = b'2';
    assert_eq!(read_file(file).messages[0].annotation, None);
}

#[test]
#[ignore = "needs tshark"]
fn tshark_finds_sip_in_every_packet_and_nothing_wrong() {
    let frames = frames();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&write(&frames)).unwrap();
    let matching = |filter: &str| {
        let mut tshark = Command::new("tshark");
        tshark.arg("-r").arg(file.path()).args(["-n", "-Y", filter, "-T", "fields", "-e", "frame.number"]);
        for protocol in ["ip", "udp", "tcp"] {
            tshark.args(["-o", &format!("{protocol}.check_checksum:TRUE")]);
        }
        let output = tshark.output().expect("tshark runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().lines().map(|line| line.parse().unwrap()).collect::<Vec<u64>>()
    };
    let good = "sip && frame.comment && (udp.checksum.status == 1 || tcp.checksum.status == 1)";
    assert_eq!(matching(good), frames.iter().map(|frame| frame.frame).collect::<Vec<_>>());
    assert_eq!(matching("_ws.malformed || _ws.expert.severity >= warning || tcp.analysis.flags"), [0; 0]);
}
