//! The legs of calls: which service each is for, and who is at its ends.

use std::net::SocketAddr;

use super::nodes::Place;
use super::recent::Recent;
use crate::capture::Captured;
use crate::catalogue::Role;
use crate::judge::{Key, Node, is_mcvideo, key};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Warning, media};
use crate::sip::H;

const MAX_LEGS: usize = 50_000;
/// A function may keep the Call-ID and the From tag on the legs that it makes. This many are told apart.
const NAMESAKES: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Service {
    McVideo,
    McPtt,
    McData,
    Ordinary,
}

impl Service {
    /// By the message alone.
    pub fn of(message: &McMessage, captured: &Captured) -> Service {
        let mentions = |word: &str| {
            let headers = [H::PPreferredService, H::PAssertedService, H::AcceptContact].into_iter();
            let mut texts = headers
                .flat_map(|name| message.lines(name))
                .chain(message.parts().iter().map(|part| part.media_type()));
            texts.any(|text| text.to_ascii_lowercase().contains(word))
        };
        if is_mcvideo(message) {
            Service::McVideo
        } else if mentions("mcptt") {
            Service::McPtt
        } else if mentions("mcdata") {
            Service::McData
        } else if is_plainly_mcvideo(message, captured.line.is_some()) {
            Service::McVideo
        } else {
            Service::Ordinary
        }
    }
}

/// For a message that names no service, such as a response whose request is missing.
fn is_plainly_mcvideo(message: &McMessage, is_saved: bool) -> bool {
    // The three services share most warning texts, so only a message that was picked out by hand is taken on trust.
    let is_ours = |warning: Warning| match warning.text.to_ascii_lowercase() {
        text if text.contains("mcptt") || text.contains("mcdata") => false,
        text => {
            text.contains("mcvideo")
                || is_saved && warning.code.text().is_some_and(|known| known.eq_ignore_ascii_case(&text))
        }
    };
    let is_session = |contact: crate::sip::value::Value<'_>| {
        Tag::McVideo.is_among(contact.params)
            && Tag::Focus.is_among(contact.params)
            && !contact.params.has("+g.3gpp.mcptt")
    };
    Warning::all(message).any(is_ours)
        || message.values(H::Contact).any(is_session)
        || message.sdp().is_some_and(|sdp| media::control_stream(sdp).is_some())
}

/// One end of a leg.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub node: Node,
    /// Where it listens. Unspecified if that is not known.
    pub address: SocketAddr,
}

impl End {
    pub fn new(place: Place, role: Option<Role>) -> End {
        End { node: Node { id: place.id, role }, address: place.address }
    }
}

#[derive(Clone, Copy)]
pub struct Leg {
    /// The caller's, then the other.
    pub ends: [End; 2],
    pub service: Service,
    pub call: Key,
}

#[derive(Default)]
pub struct Legs(Recent<Leg, MAX_LEGS>);

impl Legs {
    /// Whether the leg is new.
    pub fn insert(&mut self, message: &McMessage, leg: Leg) -> bool {
        let first = key((message.call_id(), message.tag(H::From)));
        let ids = |leg: &Leg| leg.ends.map(|end| end.node.id);
        let is_taken = |&slot: &Key| self.0.get(slot).is_some_and(|other| ids(other) != ids(&leg));
        let slot = (0..NAMESAKES)
            .map(|n| first.wrapping_add(n))
            .find(|slot| !is_taken(slot))
            .unwrap_or(first.wrapping_add(NAMESAKES - 1));
        let is_new = self.0.get(slot).is_none();
        self.0.insert(slot, leg);
        is_new
    }

    /// The message's leg, with the end that made the request first. `nodes` are those known to have had the message.
    pub fn find(&self, message: &McMessage, nodes: [Key; 3]) -> Option<Leg> {
        let under = |header: H| {
            let first = key((message.call_id(), message.tag(header)));
            let namesakes = (0..NAMESAKES).map_while(|n| self.0.get(first.wrapping_add(n)));
            namesakes.min_by_key(|leg| leg.ends.iter().filter(|end| !nodes.contains(&end.node.id)).count()).copied()
        };
        under(H::From).or_else(|| under(H::To).map(|leg| Leg { ends: [leg.ends[1], leg.ends[0]], ..leg }))
    }
}
