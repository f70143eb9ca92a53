//! The codecs that mcvet offers, as the SDP lines that describe them.

use std::sync::LazyLock;

use crate::sip::sdp::Media;

/// The video codec that every MCVideo function supports (TS 26.281).
pub const VIDEO_CODEC: &str = "H264";

#[derive(Clone, Debug, PartialEq)]
pub struct Codecs {
    pub audio: Media,
    pub video: Media,
}

#[derive(Clone, Copy, Debug, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Stream {
    Audio,
    Video,
}

/// Bandwidth-efficient AMR-WB in all its modes, as TS 26.114 offers it.
const AUDIO: [&str; 5] = [
    "b=AS:41",
    "a=rtpmap:97 AMR-WB/16000",
    "a=fmtp:97 mode-change-capability=2;max-red=0",
    "a=ptime:20",
    "a=maxptime:240",
];
/// Constrained Baseline at level 3.1, not interleaved (RFC 6184 8.1).
const VIDEO: [&str; 3] =
    ["b=AS:2000", "a=rtpmap:98 H264/90000", "a=fmtp:98 profile-level-id=42e01f;packetization-mode=1"];

impl Codecs {
    /// The codecs that every MCVideo function supports (TS 26.281).
    pub fn mandatory() -> &'static Codecs {
        static MANDATORY: LazyLock<Codecs> = LazyLock::new(|| Codecs {
            audio: Stream::Audio.offering(&AUDIO).expect("the lines are constants"),
            video: Stream::Video.offering(&VIDEO).expect("the lines are constants"),
        });
        &MANDATORY
    }
}

impl Default for Codecs {
    fn default() -> Codecs {
        Codecs::mandatory().clone()
    }
}

impl Stream {
    /// The stream that offers the payload types of these `a=rtpmap` lines, in their order. The error is
    /// `cause; hint`.
    pub fn offering(self, lines: &[&str]) -> Result<Media, String> {
        lines.iter().try_for_each(|line| check_line(line))?;
        let formats: Vec<&str> = lines.iter().filter_map(|line| payload_type(line, "a=rtpmap:")).collect();
        if formats.is_empty() {
            return Err("no codec is named; add a line such as `a=rtpmap:98 H264/90000`".into());
        }
        if let Some((_, twice)) = formats.iter().enumerate().find(|(at, format)| formats[..*at].contains(format)) {
            return Err(format!("the payload type {twice} has two `a=rtpmap` lines; give each codec its own number"));
        }
        let mut described = lines.iter().filter_map(|line| payload_type(line, "a=fmtp:"));
        if let Some(unknown) = described.find(|format| !formats.contains(format)) {
            return Err(format!("`a=fmtp:{unknown}` describes no codec; give it the number of an `a=rtpmap` line"));
        }
        // RFC 4566 5 fixes the order: the title, bandwidths, then attributes.
        let title = format!("i={self} component of MCVideo");
        let of_type = |start: &'static str| lines.iter().copied().filter(move |line| line.starts_with(start));
        Ok(Media {
            kind: self.to_string().into(),
            // No media is ever sent to or from these ports.
            port: if self == Stream::Audio { 40000 } else { 40002 },
            protocol: "RTP/AVP".into(),
            formats: formats.into_iter().map(Into::into).collect(),
            lines: [title.as_str()].into_iter().chain(of_type("b=")).chain(of_type("a=")).collect(),
        })
    }
}

fn payload_type<'a>(line: &'a str, attribute: &str) -> Option<&'a str> {
    line.strip_prefix(attribute)?.split(' ').next()
}

/// RFC 4566 5.8 and 6.
fn check_line(line: &str) -> Result<(), String> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_name = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic());
    let (start, value) = line.split_once(':').unwrap_or((line, ""));
    let (format, rest) = value.split_once(' ').unwrap_or_default();
    let has_format = is_number(format) && format.parse().is_ok_and(|number: u8| number < 128);
    let (is_right, form) = match (start, start.split_once('=')) {
        ("a=rtpmap", _) => {
            let (name, numbers) = rest.split_once('/').unwrap_or_default();
            let is_codec = is_name(name) && numbers.splitn(2, '/').all(is_number);
            (has_format && is_codec, "write it as `a=rtpmap:98 H264/90000`, with a payload type up to 127")
        }
        ("a=fmtp", _) => (has_format && !rest.is_empty(), "write it as `a=fmtp:98 packetization-mode=1`"),
        (_, Some(("b", kind))) => (is_name(kind) && is_number(value), "write it as `b=AS:2000`"),
        (_, Some(("a", name))) => (is_name(name), "write it as `a=name` or `a=name:value`"),
        _ => (false, "give only `a=` and `b=` lines, with quotes round one that holds a comma"),
    };
    let is_plain = line.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic());
    if is_right && is_plain { Ok(()) } else { Err(format!("`{line}` is not a line for a codec; {form}")) }
}
