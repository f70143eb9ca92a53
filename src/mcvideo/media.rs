//! The SDP of an MCVideo session (6.2.1, 6.4).

use std::net::IpAddr;

use compact_str::ToCompactString;

use super::codecs::Codecs;
use crate::sip::sdp::{Media, Sdp, TRANSMISSION_SSRC};

/// The `mc_priority` of every offer.
pub const TRANSMISSION_PRIORITY: u8 = 5;
const CONTROL_FORMAT: &str = "MCVideo";
const KEY_MANAGEMENT: &str = "a=key-mgmt:";
const IMPLICIT_REQUEST: &str = "mc_implicit_request";

/// An offer of the codecs that every MCVideo function supports.
pub fn offer(address: IpAddr, session_id: u32, implicit_request: bool) -> Sdp {
    Codecs::mandatory().offer(address, session_id, implicit_request)
}

impl Codecs {
    /// Audio, video and transmission control. The session ID, which is random, serves as the control SSRC too.
    pub fn offer(&self, address: IpAddr, session_id: u32, implicit_request: bool) -> Sdp {
        let implicit = if implicit_request { [";", IMPLICIT_REQUEST].concat() } else { String::new() };
        let parameters = format!(
            "a=fmtp:{CONTROL_FORMAT} mc_queueing;mc_priority={TRANSMISSION_PRIORITY};{TRANSMISSION_SSRC}{session_id}{implicit}"
        );
        let control = Media {
            kind: "application".into(),
            port: 40004,
            protocol: "udp".into(),
            formats: [CONTROL_FORMAT.into()].into(),
            lines: [parameters].into_iter().collect(),
        };
        Sdp { media: vec![self.audio.clone(), self.video.clone(), control], ..Sdp::new(address, session_id) }
    }

    pub fn answer(&self, offer: &Sdp, address: IpAddr, session_id: u32) -> Sdp {
        let mut answer = offer.answer(address, session_id, |media, format| self.accepts(media, format));
        for media in answer.media.iter_mut().filter(|media| media.port != 0) {
            match self.like(media) {
                Some(own) if !media.lines.iter().any(is_bandwidth) => {
                    let is_attribute = |line: &&str| line.starts_with("a=");
                    let head = media.lines.iter().take_while(|line| !is_attribute(line));
                    let bandwidth = own.lines.iter().filter(|line| is_bandwidth(line));
                    media.lines = head.chain(bandwidth).chain(media.lines.iter().filter(is_attribute)).collect();
                }
                Some(_) => {}
                // Each side chooses the SSRC that it receives (TS 24.581 14.3).
                None => media.set_transmission_ssrc(&(!session_id).to_compact_string()),
            }
        }
        answer
    }

    /// The answer to an offer, or with none an offer.
    pub fn reply(&self, offer: Option<&Sdp>, address: IpAddr, session_id: u32) -> Sdp {
        offer.map_or_else(|| self.offer(address, session_id, false), |offer| self.answer(offer, address, session_id))
    }

    /// Our own stream of the same kind.
    fn like(&self, media: &Media) -> Option<&Media> {
        [&self.audio, &self.video].into_iter().find(|own| own.kind.eq_ignore_ascii_case(&media.kind))
    }

    /// The mandatory codecs are accepted whatever is offered.
    fn accepts(&self, media: &Media, format: &str) -> bool {
        let encoding = media.encoding(format);
        // A static payload type needs no rtpmap.
        let is_static = || encoding == format && format.parse::<u8>().is_ok_and(|number| number < 96);
        let has = |own: &Media| own.has_encoding(encoding) || is_static() && own.formats.iter().any(|f| f == format);
        encoding.eq_ignore_ascii_case(CONTROL_FORMAT)
            || [self, Codecs::mandatory()].into_iter().any(|codecs| codecs.like(media).is_some_and(has))
    }

    pub fn accepts_video(&self, sdp: &Sdp) -> bool {
        self.accepts_one_of(sdp.streams("video"))
    }

    /// Whether any audio or video stream can be accepted.
    pub fn accepts_any(&self, sdp: &Sdp) -> bool {
        self.accepts_one_of(sdp.streams("audio").chain(sdp.streams("video")))
    }

    fn accepts_one_of<'a>(&self, mut streams: impl Iterator<Item = &'a Media>) -> bool {
        streams.any(|media| media.formats.iter().any(|format| self.accepts(media, format)))
    }
}

fn is_bandwidth(line: &str) -> bool {
    line.starts_with("b=AS:")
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::codecs::Stream;

    const HERE: IpAddr = IpAddr::V4(std::net::Ipv4Addr::LOCALHOST);

    fn lines(media: &Media) -> Vec<&str> {
        media.lines.iter().collect()
    }

    #[test]
    fn an_answer_echoes_the_codec_but_not_the_ssrc() {
        let offer = offer(HERE, 7, true);
        let video = [
            "i=video component of MCVideo",
            "b=AS:2000",
            "a=rtpmap:98 H264/90000",
            "a=fmtp:98 profile-level-id=42e01f;packetization-mode=1",
        ];
        let answer = Codecs::mandatory().answer(&offer, HERE, 8);
        assert_eq!([lines(&offer.media[1]), lines(&answer.media[1])], [video; 2]);
        let ssrc = |sdp| control_parameter(sdp, "mc_transmission_ssrc").unwrap().parse::<u32>().unwrap();
        assert!(ssrc(&offer) != ssrc(&answer) && has_implicit_request(&answer));
    }

    #[test]
    fn the_given_codecs_are_offered_and_accepted_besides_the_mandatory_ones() {
        let codecs = Codecs {
            audio: Stream::Audio.offering(&["a=rtpmap:8 PCMA/8000"]).unwrap(),
            video: Stream::Video.offering(&["a=rtpmap:100 H265/90000", "b=AS:900", "a=rtpmap:99 VP8/90000"]).unwrap(),
        };
        let own = codecs.offer(HERE, 1, false);
        assert!(own.to_string().contains("RTP/AVP 100 99\r\ni=video component of MCVideo\r\nb=AS:900\r\na=rtpmap:100"));
        assert!(codecs.accepts_video(&offer(HERE, 1, false)) && !Codecs::mandatory().accepts_any(&own));
        let theirs = "v=0\r\nm=audio 2 RTP/AVP 0 8\r\nm=video 4 RTP/AVP 96\r\ni=x\r\na=rtpmap:96 h265/90000\r\n\
            m=application 6 udp MCVideo\r\na=fmtp:MCVideo mc_queueing\r\n";
        let answer = codecs.answer(&Sdp::read(&theirs.into()).unwrap(), HERE, 1);
        assert_eq!(answer.media[0].formats[..], ["8"]);
        assert_eq!(lines(&answer.media[1]), ["i=x", "b=AS:900", "a=rtpmap:96 h265/90000"]);
        assert_eq!(lines(&answer.media[2]), ["a=fmtp:MCVideo mc_queueing"]);
    }
}
