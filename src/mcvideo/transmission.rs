//! Who transmits: the implicit request in SDP (6.4), and the body in which a non-controlling function names them (F.5).

use super::xml::{Element, Ns};
use super::{Body, Priority, media};
use crate::sip::sdp::Sdp;
use crate::sip::{Draft, Part, Uri};

/// The same description with no implicit transmit request, which is the caller's alone.
pub fn without_request(sdp: &Sdp) -> Sdp {
    let mut sdp = sdp.clone();
    for media in sdp.media.iter_mut().filter(|media| media.kind.eq_ignore_ascii_case("application")) {
        let without = |line: &str| {
            let Some((start, all)) = line.split_once(' ').filter(|_| line.starts_with("a=fmtp:")) else {
                return Some(line.to_owned());
            };
            let is_kept = |parameter: &&str| !parameter.trim_ascii().eq_ignore_ascii_case("mc_implicit_request");
            let kept: Vec<&str> = all.split([';', ':']).filter(is_kept).collect();
            (!kept.is_empty()).then(|| format!("{start} {}", kept.join(";")))
        };
        media.lines = media.lines.iter().filter_map(without).collect();
    }
    sdp
}

/// Makes a response's SDP answer say that the implicit transmit request was not taken.
pub fn decline_request(response: &mut Draft) {
    let answer = response.parts.iter().find(|part| Body::Sdp.is(part)).and_then(|part| Sdp::read(&part.content).ok());
    if let Some(answer) = answer.filter(media::has_implicit_request) {
        Body::Sdp.put(response, without_request(&answer).part());
    }
}

#[derive(Clone, Debug)]
pub struct Transmitter {
    user: Uri,
    ssrc: u32,
    priority: u8,
    can_queue: bool,
    reference: u32,
}

impl Transmitter {
    /// A user whose offer asked for, and got, the permission to transmit.
    pub fn granted(user: &Uri, offer: Option<&Sdp>, rng: &mut fastrand::Rng) -> Transmitter {
        let parameter = |name| offer.and_then(|offer| media::control_parameter(offer, name));
        Transmitter {
            user: user.clone(),
            ssrc: parameter("mc_transmission_ssrc").and_then(|ssrc| ssrc.parse().ok()).unwrap_or_else(|| rng.u32(..)),
            priority: parameter("mc_priority").and_then(|priority| priority.parse().ok()).unwrap_or(0),
            can_queue: parameter("mc_queueing").is_some(),
            reference: rng.u32(..),
        }
    }
}

/// `priority` is that of the call in which they transmit.
pub fn request<'a>(transmitters: impl Iterator<Item = &'a Transmitter>, priority: Priority) -> Part {
    // The bits of the Transmission Indicator field of TS 24.581.
    let indicator: u16 = match priority {
        Priority::Normal => 0x8000,
        Priority::Emergency => 0x1000,
        Priority::ImminentPeril => 0x0800,
    };
    let element = |name: &str| Element::new(Ns::new("urn:3gpp:ns:transmissionRequest:1.0"), name);
    let field = |name: &str, value: &dyn ToString| element(name).with_text(&value.to_string());
    let fields = transmitters.flat_map(|transmitter| {
        let track = element("track-info").with_children([
            field("queueing-capability", &u8::from(transmitter.can_queue)),
            field("participant-type", &"first-responder"),
            field("transmission-participant-reference", &transmitter.reference),
        ]);
        [
            field("ssrc", &transmitter.ssrc),
            field("transmission-priority", &transmitter.priority),
            field("user-id", &transmitter.user),
            track,
            field("transmission-indicator", &indicator),
        ]
    });
    Body::TransmissionRequest.part(&element("transmission-request").with_children(fields))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_implicit_request_is_taken_out_of_an_offer() {
        let offer = |asks| media::offer([127, 0, 0, 1].into(), 1, asks);
        assert_eq!(without_request(&offer(true)).to_string(), offer(false).to_string());
    }
}
