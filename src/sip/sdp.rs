//! SDP (RFC 4566) as lines, and the offer and answer rules of RFC 3264.

use std::fmt;
use std::net::IpAddr;

use bytes::Bytes;
use bytestring::ByteString;
use compact_str::{CompactString, ToCompactString, format_compact};
use smallvec::SmallVec;

use super::Part;
pub use super::lines::Lines;
use super::scan::cut;

pub const MEDIA_TYPE: &str = "application/sdp";
/// The one format parameter (TS 24.581 12.1.2) that names its writer, as the origin line does.
pub const TRANSMISSION_SSRC: &str = "mc_transmission_ssrc=";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sdp {
    /// The lines before the first `m=`, such as `v=0`.
    pub session: Lines,
    pub media: Vec<Media>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Media {
    pub kind: CompactString,
    pub port: u16,
    pub protocol: CompactString,
    pub formats: SmallVec<[CompactString; 1]>,
    /// The lines after its `m=`.
    pub lines: Lines,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("SDP line {line}: {cause}")]
pub struct SdpError {
    pub line: usize,
    cause: &'static str,
}

impl Sdp {
    /// A description with no media yet.
    pub fn new(address: IpAddr, session_id: u32) -> Sdp {
        let address = connection(address);
        let id = session_id.to_compact_string();
        let session = ["v=0\r\no=- ", &id, " 1 ", &address, "\r\ns=-\r\nc=", &address, "\r\nt=0 0\r\n"].concat();
        Sdp { session: Lines(session.into()), media: Vec::new() }
    }

    pub fn read(bytes: &Bytes) -> Result<Sdp, SdpError> {
        let text = ByteString::try_from(bytes.clone()).unwrap_or_else(|_| (*String::from_utf8_lossy(bytes)).into());
        let mut sdp = Sdp { session: Lines::default(), media: Vec::with_capacity(3) };
        // The lines since the last `m=`, and whether they are spelt as `Lines` keeps them.
        let (mut section, mut is_tidy) = (0..0, true);
        let close = |sdp: &mut Sdp, section: &str, is_tidy: bool| {
            let tidied = || section.lines().map(str::trim_ascii_end).filter(|line| !line.is_empty()).collect();
            let lines = if is_tidy { Lines(text.slice_ref(section)) } else { tidied() };
            *sdp.media.last_mut().map_or(&mut sdp.session, |media| &mut media.lines) = lines;
        };
        let (mut rest, mut number, mut has_begun) = (&*text, 0, false);
        while !rest.is_empty() {
            let (written, after) = cut(rest, b'\n').unwrap_or((rest, ""));
            let (line, length) = (written.trim_ascii_end(), rest.len() - after.len());
            (rest, number) = (after, number + 1);
            let error = |cause| SdpError { line: number, cause };
            match line.as_bytes() {
                [] => is_tidy = false,
                _ if !has_begun && line != "v=0" => return Err(error("the description does not begin with v=0")),
                [b'm', b'=', ..] => {
                    let media = Media::read(&line[2..]);
                    close(&mut sdp, &text[section.clone()], std::mem::replace(&mut is_tidy, true));
                    sdp.media.push(media.ok_or(error("m= is not a media type, a port, a protocol and formats"))?);
                    section.start = section.end + length;
                }
                [b'a'..=b'z', b'=', ..] => {
                    is_tidy &= length == line.len() + 2 && written.len() == line.len() + 1 && written.ends_with('\r');
                    has_begun = true;
                }
                _ => return Err(error("the line is not a letter, `=` and a value")),
            }
            section.end += length;
        }
        close(&mut sdp, &text[section], is_tidy);
        if has_begun { Ok(sdp) } else { Err(SdpError { line: 1, cause: "the description is empty" }) }
    }

    pub fn part(&self) -> Part {
        let mut text = String::with_capacity(512);
        _ = self.write(&mut text);
        Part::new(MEDIA_TYPE, text)
    }

    fn write(&self, out: &mut impl fmt::Write) -> fmt::Result {
        out.write_str(&self.session.0)?;
        self.media.iter().try_for_each(|media| {
            let start = ["m=", &media.kind, " ", &media.port.to_compact_string(), " ", &media.protocol];
            let formats = media.formats.iter().flat_map(|format| [" ", format]);
            start.into_iter().chain(formats).chain(["\r\n", &media.lines.0]).try_for_each(|text| out.write_str(text))
        })
    }

    /// The streams of one kind that are not turned down.
    pub fn streams(&self, kind: &str) -> impl Iterator<Item = &Media> {
        self.media.iter().filter(move |media| media.port != 0 && media.kind.eq_ignore_ascii_case(kind))
    }

    /// The same streams, as a function that relays the media offers them onward.
    pub fn anchored_at(&self, address: IpAddr, session_id: u32) -> Sdp {
        let mut sdp = Sdp::new(address, session_id);
        sdp.session.extend(self.session.iter().filter(|line| line.starts_with("a=")));
        sdp.media = self.media.clone();
        sdp.media.iter_mut().for_each(|media| media.lines.retain(|line| !line.starts_with("c=")));
        sdp
    }

    /// Answers each offered stream with the first format that `accepts`, or turns it down with port 0.
    pub fn answer(&self, address: IpAddr, session_id: u32, accepts: impl Fn(&Media, &str) -> bool) -> Sdp {
        let mut answer = Sdp::new(address, session_id);
        for (offered, port) in self.media.iter().zip((41000..=u16::MAX).step_by(2).cycle()) {
            let mut media = Media { port: 0, lines: Lines::default(), ..offered.clone() };
            if let Some(format) = offered.formats.iter().find(|format| offered.port != 0 && accepts(offered, format)) {
                (media.port, media.formats) = (port, [format.clone()].into());
                let of_type = |start: &'static str| offered.lines.iter().filter(move |line| line.starts_with(start));
                let attributes = ["rtpmap", "fmtp"].into_iter().filter_map(|name| offered.format_line(name, format));
                let mirrored = offered.lines.iter().chain(self.session.iter()).find_map(|line| match line {
                    "a=sendonly" => Some("a=recvonly"),
                    "a=recvonly" => Some("a=sendonly"),
                    "a=sendrecv" | "a=inactive" => Some(line),
                    _ => None,
                });
                media.lines = of_type("i=")
                    .chain(of_type("b="))
                    .chain(attributes.map(|(line, _)| line))
                    .chain(mirrored)
                    .collect();
            }
            answer.media.push(media);
        }
        answer
    }

    /// Why this is no answer to `offer` (RFC 3264 6), if it is not.
    pub fn check_answers(&self, offer: &Sdp) -> Result<(), String> {
        if self.media.len() != offer.media.len() {
            return Err(format!("{} m= lines for the offer's {}", self.media.len(), offer.media.len()));
        }
        self.media.iter().zip(&offer.media).try_for_each(|(answered, offered)| {
            if !answered.kind.eq_ignore_ascii_case(&offered.kind) {
                Err(format!("m={} where the offer has m={}", answered.kind, offered.kind))
            } else if answered.port != 0 && !answered.shares_format_with(offered) {
                Err(format!("m={} has none of the offered formats", answered.kind))
            } else {
                Ok(())
            }
        })
    }

    /// Makes this the next version of a description sent before in the same session (RFC 3264 8).
    pub(super) fn follow(&mut self, earlier: &Sdp) {
        let is_origin = |line: &str| line.starts_with("o=");
        let (Some(at), Some(origin)) =
            (self.session.iter().position(is_origin), earlier.session.iter().find(|l| is_origin(l)))
        else {
            return;
        };
        self.session.set(at, origin);
        for (media, before) in self.media.iter_mut().zip(&earlier.media) {
            if let Some((_, ssrc, _)) = before.around_transmission_ssrc() {
                media.set_transmission_ssrc(ssrc);
            }
        }
        let mut fields: Vec<String> = origin.split(' ').map(String::from).collect();
        if let Some(version) = fields.get_mut(2).filter(|_| self != earlier) {
            *version = version.parse().map_or(1, |version: u64| version.saturating_add(1)).to_string();
            self.session.set(at, &fields.join(" "));
        }
    }
}

impl Media {
    fn read(text: &str) -> Option<Media> {
        let mut words = text.split_ascii_whitespace();
        let kind = words.next()?.into();
        let port = words.next().map(|port| cut(port, b'/').map_or(port, |(first, _)| first))?.parse().ok()?;
        let protocol = words.next()?.into();
        let formats: SmallVec<_> = words.map(CompactString::from).collect();
        (!formats.is_empty()).then_some(Media { kind, port, protocol, formats, lines: Lines::default() })
    }

    /// What follows the format in `a=<name>:<format> …`.
    pub fn format_attribute(&self, name: &str, format: &str) -> Option<&str> {
        self.format_line(name, format).map(|(_, value)| value)
    }

    fn format_line(&self, name: &str, format: &str) -> Option<(&str, &str)> {
        self.lines.iter().find_map(|line| {
            let (subject, rest) = cut(line.strip_prefix("a=")?.strip_prefix(name)?.strip_prefix(':')?, b' ')?;
            subject.eq_ignore_ascii_case(format).then_some((line, rest.trim_ascii()))
        })
    }

    /// The encoding name of a format (`H264`), or the format itself if no rtpmap names it.
    pub fn encoding<'a>(&'a self, format: &'a str) -> &'a str {
        self.format_attribute("rtpmap", format).map_or(format, |map| cut(map, b'/').map_or(map, |(name, _)| name))
    }

    /// The lines before the parameter, its value, and the lines after it.
    fn around_transmission_ssrc(&self) -> Option<(&str, &str, &str)> {
        let (before, rest) = self.lines.0.split_once(TRANSMISSION_SSRC)?;
        let (value, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        Some((before, value, after))
    }

    /// Changes the parameter where there is one.
    pub fn set_transmission_ssrc(&mut self, ssrc: &str) {
        if let Some((before, _, after)) = self.around_transmission_ssrc() {
            self.lines = Lines([before, TRANSMISSION_SSRC, ssrc, after].concat().into());
        }
    }

    pub fn has_encoding(&self, name: &str) -> bool {
        self.formats.iter().any(|format| self.encoding(format).eq_ignore_ascii_case(name))
    }

    pub fn shares_format_with(&self, other: &Media) -> bool {
        // A static payload type needs no rtpmap, so one side may name it and the other not.
        let is_static = |format: &str| format.parse::<u8>().is_ok_and(|number| number < 96);
        self.formats.iter().any(|f| other.has_encoding(self.encoding(f)) || is_static(f) && other.formats.contains(f))
    }
}

fn connection(address: IpAddr) -> CompactString {
    format_compact!("IN {} {address}", if address.is_ipv4() { "IP4" } else { "IP6" })
}

impl fmt::Display for Sdp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OFFER: &str = "v=0\r\no=- 1 1 IN IP6 ::1\r\ns=-\r\nt=0 0\r\nm=audio 4000 RTP/AVP 0\r\n\
        m=video 4002 RTP/AVP 96 97\r\na=rtpmap:96 VP8/90000\r\na=rtpmap:97 h264/90000\r\na=sendonly\r\n";

    fn offer_and_answer() -> (Sdp, Sdp) {
        let offer = Sdp::read(&OFFER.into()).unwrap();
        let answer = offer.answer([127, 0, 0, 1].into(), 7, |media, f| media.encoding(f).eq_ignore_ascii_case("H264"));
        (offer, answer)
    }

    #[test]
    fn an_answer_keeps_the_streams_in_order_and_turns_down_the_rest() {
        let (offer, answer) = offer_and_answer();
        assert_eq!(offer.to_string(), OFFER);
        assert!(
            answer.to_string().ends_with(
                "m=audio 0 RTP/AVP 0\r\nm=video 41002 RTP/AVP 97\r\na=rtpmap:97 h264/90000\r\na=recvonly\r\n"
            )
        );
        assert_eq!(answer.check_answers(&offer), Ok(()));
    }

    #[test]
    fn an_answer_with_a_codec_that_was_not_offered_is_none() {
        let (offer, mut answer) = offer_and_answer();
        answer.media[1].lines.set(0, "a=rtpmap:97 H265/90000");
        assert!(answer.check_answers(&offer).is_err());
    }

    #[test]
    fn the_version_rises_only_when_the_description_changes() {
        let (earlier, mut changed) = offer_and_answer();
        let mut same = earlier.clone();
        same.session.set(1, "o=- 9 9 IN IP6 ::1");
        same.follow(&earlier);
        changed.follow(&earlier);
        assert_eq!(
            [&same, &changed].map(|sdp| sdp.session.iter().nth(1).unwrap()),
            ["o=- 1 1 IN IP6 ::1", "o=- 1 2 IN IP6 ::1"]
        );
    }

    #[test]
    fn the_control_ssrc_lasts_as_long_as_the_session() {
        let control = "m=application 4004 udp MCVideo\r\na=fmtp:MCVideo mc_transmission_ssrc=";
        let [earlier, mut later] =
            [1, 22].map(|ssrc| Sdp::read(&format!("{OFFER}{control}{ssrc};x\r\n").into()).unwrap());
        later.follow(&earlier);
        assert_eq!(later, earlier);
    }

    #[test]
    fn line_ends_and_blank_lines_make_no_difference() {
        for end in ["\n", " \n", " \r\n", "\r\n\r\n", "\r\r\n"] {
            let text = format!("\n{}", OFFER.replace("\r\n", end));
            assert_eq!(Sdp::read(&text.into()).unwrap().to_string(), OFFER, "{end:?}");
        }
        for cut_off in 1..=2 {
            assert_eq!(Sdp::read(&OFFER[..OFFER.len() - cut_off].into()).unwrap().to_string(), OFFER);
        }
    }

    #[test]
    fn a_bad_line_is_named() {
        assert_eq!(Sdp::read(&"v=0\r\nm=video x RTP/AVP 1\r\n".into()).unwrap_err().line, 2);
    }
}
