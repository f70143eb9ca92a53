use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Message::*;
use super::field::SourceType;
use super::*;

fn s(text: &str) -> String {
    text.to_owned()
}

/// Every message with its octets after the carrier's. Each text is one letter that stands for its field.
#[rustfmt::skip]
fn examples() -> Vec<(Message, &'static [u8])> {
    let call = CallId(0x0102);
    let source = |kind| Some(VideoSource { kind, information: s("v") });
    vec![
        (GroupCallProbe { group: s("g") }, b"\x81\0\x01g"),
        (GroupCallAnnouncement {
            call, call_type: CallType::EmergencyGroup, refresh_interval: Milliseconds(10_000),
            start_time: UnixTime(0x01_0203_0405), type_change_time: UnixTime(6), group: s("g"), sdp: s("s"),
            originator: s("o"), type_changer: s("t"), confirm_mode: true, probe_response: true,
        }, b"\x82\x01\x02\x03\x27\x10\x01\x02\x03\x04\x05\0\0\0\0\x06\0\x01g\0\x01s\0\x01o\0\x01t\x80\x81"),
        (GroupCallAccept { call, call_type: CallType::BasicGroup, group: s("g"), sender: s("s") },
            b"\x83\x01\x02\x01\0\x01g\0\x01s"),
        (GroupCallEmergencyEnd {
            call, type_change_time: UnixTime(6), type_changer: s("t"), group: s("g"), originator: s("o"),
        }, b"\x84\x01\x02\0\0\0\0\x06\0\x01t\0\x01g\0\x01o"),
        (GroupCallImminentPerilEnd {
            call, type_change_time: UnixTime(6), type_changer: s("t"), group: s("g"), originator: s("o"),
        }, b"\x85\x01\x02\0\0\0\0\x06\0\x01t\0\x01g\0\x01o"),
        (GroupCallBroadcast {
            call, call_type: CallType::BroadcastGroup, originator: s("o"), group: s("g"), sdp: s("s"),
        }, b"\x86\x01\x02\x02\0\x01o\0\x01g\0\x01s"),
        (GroupCallBroadcastEnd { call, group: s("g"), originator: s("o") }, b"\x87\x01\x02\0\x01g\0\x01o"),
        (PrivateCallSetupRequest {
            call, commencement: Commencement::Manual, call_type: CallType::Private, caller: s("r"), callee: s("e"),
            sdp: s("s"), location: Some(vec![0xFF]),
        }, b"\x88\x01\x02\x01\x05\0\x01r\0\x01e\0\x01s\x78\0\x01\xFF"),
        (PrivateCallRinging { call, caller: s("r"), callee: s("e") }, b"\x89\x01\x02\0\x01r\0\x01e"),
        (PrivateCallAccept { call, caller: s("r"), callee: s("e"), sdp: s("s") }, b"\x8A\x01\x02\0\x01r\0\x01e\0\x01s"),
        (PrivateCallReject { call, reason: Reason::Busy, caller: s("r"), callee: s("e") },
            b"\x8B\x01\x02\x02\0\x01r\0\x01e"),
        (PrivateCallRelease { call, caller: s("r"), callee: s("e") }, b"\x8C\x01\x02\0\x01r\0\x01e"),
        (PrivateCallReleaseAck { call, caller: s("r"), callee: s("e") }, b"\x8D\x01\x02\0\x01r\0\x01e"),
        (PrivateCallAcceptAck { call, caller: s("r"), callee: s("e") }, b"\x8E\x01\x02\0\x01r\0\x01e"),
        (GroupEmergencyAlert { group: s("g"), originator: s("o"), organisation: s("n"), location: None },
            b"\x8F\0\x01g\0\x01o\0\x01n"),
        (GroupEmergencyAlertAck { group: s("g"), originator: s("o"), sender: s("s") }, b"\x90\0\x01g\0\x01o\0\x01s"),
        (GroupEmergencyAlertCancel { group: s("g"), originator: s("o"), sender: s("s") }, b"\x91\0\x01g\0\x01o\0\x01s"),
        (GroupEmergencyAlertCancelAck { group: s("g"), originator: s("o"), sender: s("s") },
            b"\x92\0\x01g\0\x01o\0\x01s"),
        (PrivateRemoteVideoPushRequest {
            call, requester: s("q"), originator: s("o"), recipient: s("r"), source: source(SourceType::User),
        }, b"\x93\x01\x02\0\x01q\0\x01o\0\x01r\x79\0\0\x01v"),
        (GroupRemoteVideoPushRequest {
            call, requester: s("q"), originator: s("o"), recipient: s("r"), source: source(SourceType::Group),
        }, b"\x94\x01\x02\0\x01q\0\x01o\0\x01r\x79\x01\0\x01v"),
        (VideoPushTryingResponse { call }, b"\x95\x01\x02"),
        (NotifyVideoPush {
            call, result: PushResult::Failure, notifier: s("r"), notified: s("d"), recipient_user: Some(s("u")),
            recipient_group: Some(s("g")), reason: Some(Reason::Failed),
        }, b"\x96\x01\x02\x01\0\x01r\0\x01d\x7A\0\x01u\x7B\0\x01g\x20\x04"),
    ]
}

#[test]
fn every_message_has_its_layout() {
    for (code, (message, octets)) in (0x81..).zip(examples()) {
        assert_eq!(octets[0], code);
        let payload = [&[0x16], octets].concat();
        assert_eq!(message.encode().unwrap(), payload, "{}", message.name());
        assert_eq!(decode(&payload), Ok(Decoded { message, unread: &[] }));
    }
}

#[test]
fn both_readings_of_the_disputed_identifiers_are_accepted_in_any_order() {
    let announcement = examples().swap_remove(1).0;
    let mut payload = announcement.encode().unwrap();
    for flags in [[0x50, 0x51], [0x81, 0x80], [0x51, 0x50]] {
        payload.splice(payload.len() - 2.., flags);
        assert_eq!(decode(&payload).unwrap().message, announcement);
    }
    for iei in [0x78, 78] {
        let payload = [0x16, 0x8F, 0, 0, 0, 0, 0, 0, iei, 0, 1, 9];
        let alert =
            GroupEmergencyAlert { group: s(""), originator: s(""), organisation: s(""), location: Some(vec![9]) };
        assert_eq!(decode(&payload).unwrap().message, alert);
    }
}

#[test]
fn unknown_and_repeated_elements_are_handed_back() {
    assert_eq!(decode(b"\x16\x95\0\0\x7C\0\0").unwrap().unread, b"\x7C\0\0");
    assert_eq!(decode(b"\x16\x96\0\0\0\0\0\0\0\x20\x01\x20\x02").unwrap().unread, b"\x20\x02");
}

#[test]
fn errors_name_the_field_and_its_offset() {
    for (payload, expected) in [
        (&b""[..], "carrier_type at offset 0: needs 1 octet(s) but 0 remain"),
        (b"\x15\x81", "carrier_type at offset 0: unexpected value 21 (0x15)"),
        (b"\x16\x97", "message_type at offset 1: unexpected value 151 (0x97)"),
        (b"\x16\x81\0\x05abc", "group at offset 4: needs 5 octet(s) but 3 remain"),
        (b"\x16\x81\0\x02a\xFF", "group at offset 5: is not UTF-8"),
        (b"\x16\x83\0\0\x07", "call_type at offset 4: unexpected value 7 (0x07)"),
        (b"\x16\x8F\0\0\0\0\0\0\x78\0", "location at offset 9: needs 2 octet(s) but 1 remain"),
    ] {
        assert_eq!(decode(payload).unwrap_err().to_string(), expected);
    }
    assert!(is_mcvideo(b"\x16") && !is_mcvideo(b"\x15") && !is_mcvideo(b""));
}

#[test]
fn values_that_do_not_fit_are_refused() {
    assert!(GroupCallProbe { group: "g".repeat(65_535) }.encode().is_ok());
    assert_eq!(GroupCallProbe { group: "g".repeat(65_536) }.encode(), Err(TooLarge { field: "group" }));
    let (call, type_change_time) = (CallId(0), UnixTime(1 << 40));
    let end = GroupCallEmergencyEnd { call, type_change_time, type_changer: s(""), group: s(""), originator: s("") };
    assert_eq!(end.encode(), Err(TooLarge { field: "type_change_time" }));
}

/// The layouts of types 0x81 to 0x96: a digit is an integer's width, L is a text, the other capitals are coded
/// octets, and small letters are optional elements.
#[rustfmt::skip]
const LAYOUTS: [&str; 22] = [
    "L", "2T255LLLLcp", "2TLL", "25LLL", "25LLL", "2TLLL", "2LL", "2BTLLLl", "2LL", "2LLL", "2RLL", "2LL", "2LL", "2LL",
    "LLLl", "LLL", "LLL", "LLL", "2LLLv", "2LLLv", "2", "2BLLugr",
];

fn element(symbol: char) -> BoxedStrategy<Vec<u8>> {
    let optional = |iei: u8, value| {
        let present = sequence(value).prop_map(move |value| [vec![iei], value].concat());
        prop_oneof![Just(vec![]), present].boxed()
    };
    match symbol {
        '2' => vec(any::<u8>(), 2).boxed(),
        '5' => vec(any::<u8>(), 5).boxed(),
        'B' => vec(0..=1u8, 1).boxed(),
        'R' => vec(0..=4u8, 1).boxed(),
        'T' => vec(1..=6u8, 1).boxed(),
        'L' => vec(any::<char>(), 0..150)
            .prop_map(String::from_iter)
            .prop_map(|text| [&(text.len() as u16).to_be_bytes(), text.as_bytes()].concat())
            .boxed(),
        'c' => optional(0x80, ""),
        'p' => optional(0x81, ""),
        'l' => optional(0x78, "L"),
        'v' => optional(0x79, "BL"),
        'u' => optional(0x7A, "L"),
        'g' => optional(0x7B, "L"),
        'r' => optional(0x20, "R"),
        _ => panic!("no element is written {symbol}"),
    }
}

fn sequence(layout: &str) -> BoxedStrategy<Vec<u8>> {
    layout.chars().map(element).collect::<Vec<_>>().prop_map(|elements| elements.concat()).boxed()
}

fn payloads() -> impl Strategy<Value = Vec<u8>> {
    (0..LAYOUTS.len())
        .prop_flat_map(|n| sequence(LAYOUTS[n]).prop_map(move |body| [vec![0x16, 0x81 + n as u8], body].concat()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 512, rng_seed: RngSeed::Fixed(8809), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn valid_payloads_round_trip(payload in payloads()) {
        prop_assert_eq!(decode(&payload).unwrap().message.encode().unwrap(), payload);
    }

    #[test]
    fn spoiled_payloads_are_read_whole_or_refused_in_place(
        mut payload in payloads(), at: prop::sample::Index, removed in 0..400usize, inserted in vec(any::<u8>(), 0..4),
    ) {
        let at = at.index(payload.len());
        payload.splice(at..payload.len().min(at + removed), inserted);
        match decode(&payload) {
            Ok(read) => prop_assert_eq!(read.message.encode().unwrap().len() + read.unread.len(), payload.len()),
            Err(error) => prop_assert!(error.offset <= payload.len()),
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_witness_probe_is_read_and_reproduced() {
    let file = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/witness/ok-monp-probe.pcap")).unwrap();
    let (_, capture) = pcap_parser::parse_pcap(&file).unwrap();
    assert!(!capture.blocks.is_empty());
    for frame in capture.blocks {
        let packet = etherparse::SlicedPacket::from_ethernet(frame.data).unwrap();
        let (Some(etherparse::NetSlice::Ipv4(ip)), Some(etherparse::TransportSlice::Udp(udp))) =
            (packet.net, packet.transport)
        else {
            panic!("the frame is not UDP over IPv4");
        };
        assert_eq!((udp.destination_port(), ip.header().ttl()), (PORT, TIME_TO_LIVE));
        let message = GroupCallProbe { group: s("sip:fire-1@mcvideo.example.org") };
        assert_eq!(message.encode().unwrap(), udp.payload());
        assert_eq!(decode(udp.payload()), Ok(Decoded { message, unread: &[] }));
    }
}
