//! The SDP of an MCVideo session (6.2.1, 6.4).

use std::net::IpAddr;

use crate::sip::sdp::{Media, Sdp};

/// The video codec that every MCVideo function supports (TS 26.281).
pub const VIDEO_CODEC: &str = "H264";
const AUDIO_CODEC: &str = "AMR-WB";
const CONTROL_FORMAT: &str = "MCVideo";
const KEY_MANAGEMENT: &str = "a=key-mgmt:";
const IMPLICIT_REQUEST: &str = "mc_implicit_request";

/// Audio, video and transmission control. No media is ever sent to or from these ports.
pub fn offer(address: IpAddr, session_id: u32, implicit_request: bool) -> Sdp {
    let media = |kind: &str, port: u16, protocol: &str, format: &str, lines: Vec<String>| Media {
        kind: kind.into(),
        port,
        protocol: protocol.into(),
        formats: [format.into()].into(),
        lines: lines.into_iter().collect(),
    };
    let stream = |kind: &str, port: u16, format: &str, codec: &str, rate: u32| {
        let lines = vec![format!("i={kind} component of MCVideo"), format!("a=rtpmap:{format} {codec}/{rate}")];
        media(kind, port, "RTP/AVP", format, lines)
    };
    let implicit = if implicit_request { format!(";{IMPLICIT_REQUEST}") } else { String::new() };
    let control = vec![format!("a=fmtp:{CONTROL_FORMAT} mc_queueing;mc_priority=5{implicit}")];
    let mut sdp = Sdp::new(address, session_id);
    sdp.media = vec![
        stream("audio", 40000, "97", AUDIO_CODEC, 16000),
        stream("video", 40002, "98", VIDEO_CODEC, 90000),
        media("application", 40004, "udp", CONTROL_FORMAT, control),
    ];
    sdp
}

pub fn answer(offer: &Sdp, address: IpAddr, session_id: u32) -> Sdp {
    offer.answer(address, session_id, is_supported)
}

fn is_supported(media: &Media, format: &str) -> bool {
    [VIDEO_CODEC, AUDIO_CODEC, CONTROL_FORMAT].iter().any(|known| media.encoding(format).eq_ignore_ascii_case(known))
}

pub fn offers_video_codec(sdp: &Sdp) -> bool {
    sdp.streams("video").any(|video| video.has_encoding(VIDEO_CODEC))
}

/// Whether any audio or video stream can be accepted.
pub fn has_acceptable_stream(sdp: &Sdp) -> bool {
    sdp.streams("audio").chain(sdp.streams("video")).any(|media| media.formats.iter().any(|f| is_supported(media, f)))
}

/// The stream of the media-transmission control entity.
pub fn control_stream(sdp: &Sdp) -> Option<&Media> {
    sdp.streams("application").find(|media| media.has_encoding(CONTROL_FORMAT))
}

/// The value of a transmission control parameter, empty if it has none. TS 24.581 separates them by
/// colons in its grammar and by semicolons in its examples.
pub fn control_parameter<'a>(sdp: &'a Sdp, name: &str) -> Option<&'a str> {
    let parameters = control_stream(sdp)?.format_attribute("fmtp", CONTROL_FORMAT)?.split([';', ':']);
    let mut pairs = parameters.map(|parameter| parameter.split_once('=').unwrap_or((parameter, "")));
    pairs.find(|(found, _)| found.trim_ascii().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim_ascii())
}

pub fn has_implicit_request(sdp: &Sdp) -> bool {
    control_parameter(sdp, IMPLICIT_REQUEST).is_some()
}

/// The value of `a=key-mgmt` (RFC 4567) for the protocol MIKEY, of the session or else of a stream.
pub fn mikey(sdp: &Sdp) -> Option<&str> {
    let lines = sdp.session.iter().chain(sdp.media.iter().flat_map(|media| media.lines.iter()));
    let mut values = lines.filter_map(|line| line.strip_prefix(KEY_MANAGEMENT)).map(str::trim_ascii);
    values.find(|value| value.get(..5).is_some_and(|protocol| protocol.eq_ignore_ascii_case("mikey")))
}

pub fn set_key_management(sdp: &mut Sdp, value: Option<&str>) {
    sdp.session.retain(|line| !line.starts_with(KEY_MANAGEMENT));
    sdp.session.extend(value.map(|value| format!("{KEY_MANAGEMENT}{value}")));
}
