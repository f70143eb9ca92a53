//! Holds messages back for a while, so that each is judged in the light of those that follow it: which nodes are
//! proxies, where it ended up, and what was lost or captured out of order.

use std::collections::VecDeque;
use std::time::Duration;

use super::legs::Service;
use super::links::{Link, Links};
use super::nodes::Place;
use super::recent::Recent;
use crate::capture::Captured;
use crate::catalogue::Role;
use crate::catalogue::results::Carrier;
use crate::judge::{Key, key};
use crate::mcvideo::McMessage;
use crate::sip::prefetch::{Depth, prefetch};
use crate::sip::value::Via;
use crate::sip::{H, Method, Status, Time};

/// The most that each of the two queues holds.
const MESSAGES: usize = 1024;
const BYTES: usize = 8 << 20;
/// How many messages are remembered at least, to know a repeat.
const REMEMBERED: usize = 200_000;
/// A longer step back in one file is a clock that was set, not a frame out of order.
const DISORDER: Duration = Duration::from_secs(1);
/// How far from its cause an effect may stand when two interfaces' clocks differ.
const SKEW: Duration = Duration::from_millis(50);
const SKEW_MESSAGES: usize = 64;
/// How long before and after answering a request a function may act on it.
const BEFORE_ANSWER: Duration = Duration::from_secs(32);
const AFTER_ANSWER: Duration = Duration::from_secs(5);

/// One captured message.
pub struct TracedMessage {
    pub captured: Captured,
    pub message: McMessage,
    /// The sender and the receiver on the link where it was captured.
    pub hop: [Place; 2],
    /// The node that made the request.
    pub origin: Place,
    /// The last node that was seen to receive the message.
    pub last_receiver: Place,
    /// As it was last seen, if a proxy passed it on.
    pub delivered: Option<McMessage>,
    /// A retransmission, or the same message on another link or interface.
    pub is_repeat: bool,
    /// It had been through a proxy before it was captured.
    pub is_forwarded: bool,
    /// Only for a request outside a dialog.
    pub service: Option<Service>,
    /// Here and where it was last seen. It grows with each proxy that the message passes.
    distances: [i16; 2],
}

#[derive(Clone, Copy)]
struct Sight {
    serial: u32,
    /// Saved text is often an edited copy, which must not pass for a retransmission.
    digest: u16,
    distance: i16,
}

pub struct Window {
    pub links: Links,
    /// In the order of their times.
    unsorted: VecDeque<(Captured, McMessage)>,
    traced_messages: VecDeque<TracedMessage>,
    bytes: [usize; 2],
    /// That of the first time that it was seen.
    serial: u32,
    sights: Recent<Sight, REMEMBERED>,
    /// When a node may have acted on a request that was not captured, by node and sender.
    unseen: Recent<Option<(Time, Time)>, 10_000>,
}

impl Window {
    pub fn new(links: Links) -> Window {
        let (unsorted, traced_messages, sights, unseen) = Default::default();
        Window { links, unsorted, traced_messages, bytes: [0; 2], serial: 0, sights, unseen }
    }

    pub fn push(&mut self, captured: Captured, message: McMessage) {
        let is_early = |(last, _): &(Captured, McMessage)| {
            last.time > captured.time && (last.file != captured.file || last.time - captured.time < DISORDER)
        };
        // Files that are too long to interleave are read one after the other.
        let can_sort =
            || self.serial == 0 && self.traced_messages.is_empty() || self.unsorted[0].0.time <= captured.time;
        let at = match self.unsorted.back().is_some_and(is_early) && captured.line.is_none() && can_sort() {
            true => self.unsorted.partition_point(|(earlier, _)| earlier.time <= captured.time),
            false => self.unsorted.len(),
        };
        self.bytes[0] += captured.bytes.len();
        self.unsorted.insert(at, (captured, message));
    }

    /// The next message that has waited long enough, or at the end any that is left.
    pub fn pop(&mut self, is_end: bool) -> Option<TracedMessage> {
        while (is_end || self.unsorted.len() > MESSAGES || self.bytes[0] > BYTES)
            && let Some((captured, message)) = self.unsorted.pop_front()
        {
            self.bytes = [self.bytes[0] - captured.bytes.len(), self.bytes[1] + captured.bytes.len()];
            look_ahead(&self.unsorted, |(_, message)| message);
            self.enter(captured, message);
        }
        let is_due = is_end || self.traced_messages.len() > MESSAGES || self.bytes[1] > BYTES;
        let traced = self.traced_messages.pop_front_if(|_| is_due)?;
        look_ahead(&self.traced_messages, |traced| &traced.message);
        self.bytes[1] -= traced.captured.bytes.len();
        self.serial = self.serial.wrapping_add(1);
        Some(traced)
    }

    fn enter(&mut self, captured: Captured, message: McMessage) {
        let (top, nodes) = (message.via(), &mut self.links.nodes);
        let hop = nodes.hop(&captured, &message, top);
        let requester = hop[usize::from(!message.is_request())];
        // What is named as a function is one, even if it keeps the Vias that it received.
        let vias = if requester.given_role().is_some() { 1 } else { message.via_count().clamp(1, 255) as i16 };
        let (bottom, origin) = match vias {
            1 => (top, requester),
            _ => {
                let bottom = message.last_via();
                nodes.learn(requester, |facts| facts.is_proxy = true);
                (bottom, nodes.named_by(bottom))
            }
        };
        if vias == 1 && !message.is_request() && message.has(H::RecordRoute) && captured.line.is_none() {
            nodes.learn(hop[0], |facts| facts.is_proxy = true);
        }
        // A proxy makes its own CANCEL, and its own ACK for a refusal.
        let branch = bottom.map(Via::branch).filter(|_| !matches!(message.method(), Method::Ack | Method::Cancel));
        let request = key((message.call_id(), message.number(H::CSeq), message.method(), message.tag(H::From), branch));
        let is_fork = !message.is_request() || message.method() == Method::Ack;
        let id = if is_fork { key((request, message.status(), message.tag(H::To))) } else { request };
        if !message.is_request() && self.sights.get(request).is_none() {
            self.note_unseen(hop[0], &message, captured.time);
        }
        let distance = if message.is_request() { vias } else { -vias };
        let digest = if captured.carrier == Carrier::File { key(&captured.bytes[..]) as u16 } else { 0 };
        let sight = Sight { serial: self.serial.wrapping_add(self.traced_messages.len() as u32), digest, distance };
        let is_new_call = message.is_initial() && !matches!(message.method(), Method::Cancel | Method::Ack);
        let mut traced = TracedMessage {
            service: is_new_call.then(|| Service::of(&message, &captured)),
            is_forwarded: message.is_request() && vias > 1,
            captured,
            message,
            hop,
            origin,
            last_receiver: hop[1],
            delivered: None,
            is_repeat: false,
            distances: [distance; 2],
        };
        match self.sights.get(id).copied().filter(|first| first.digest == digest || first.distance != distance) {
            Some(first) => self.merge(first, id, sight, &mut traced),
            None => self.sights.insert(id, sight),
        }
        if !traced.is_repeat {
            learn(&mut self.links, &traced);
        }
        self.traced_messages.push_back(traced);
    }

    /// Of several copies, the one nearest to its sender is judged.
    fn merge(&mut self, first: Sight, id: Key, sight: Sight, traced: &mut TracedMessage) {
        traced.is_repeat = true;
        let Some(first) = self.traced_messages.get_mut(first.serial.wrapping_sub(self.serial) as usize) else { return };
        if sight.distance < first.distances[0] {
            (first.is_repeat, traced.is_repeat) = (true, false);
            traced.delivered = first.delivered.take().or_else(|| Some(first.message.clone()));
            (traced.last_receiver, traced.distances[1]) = (first.last_receiver, first.distances[1]);
            self.sights.insert(id, sight);
        } else if sight.distance > first.distances[1] {
            (first.delivered, first.last_receiver) = (Some(traced.message.clone()), traced.hop[1]);
            first.distances[1] = sight.distance;
            learn(&mut self.links, first);
        }
    }

    /// A response shows that its sender had a request which the capture lacks.
    fn note_unseen(&mut self, node: Place, response: &McMessage, at: Time) {
        let is_done = match response.method() {
            Method::Invite => {
                response.status() != Some(Status::TRYING) && !self.links.nodes.facts(node).has(Role::Controlling)
            }
            Method::Message | Method::Refer | Method::Publish | Method::Subscribe => false,
            _ => return,
        };
        let (from, until) = (at.saturating_sub(BEFORE_ANSWER), if is_done { at } else { at + AFTER_ANSWER });
        self.unseen.update(sender_at(node.id, response), |span| {
            *span = Some(span.map_or((from, until), |(first, last)| (first.min(from), last.max(until))));
        });
    }

    /// Whether the node may now be acting on a request from this one's sender that was not captured.
    pub fn has_unseen_rival(&self, node: Key, request: &McMessage, now: Time) -> bool {
        let span = self.unseen.get(sender_at(node, request)).copied().flatten();
        span.is_some_and(|(from, until)| (from..=until).contains(&now))
    }

    /// The requests that reach the node straight after this moment.
    pub fn coming_to(&self, node: Key, now: Time) -> Vec<McMessage> {
        let soon = self.traced_messages.iter().take(SKEW_MESSAGES).take_while(|next| next.captured.time <= now + SKEW);
        let requests = soon.filter(|next| next.service.is_some() && !next.is_repeat && next.last_receiver.id == node);
        requests.map(|next| next.delivered.as_ref().unwrap_or(&next.message).clone()).collect()
    }
}

fn look_ahead<T>(queue: &VecDeque<T>, message: impl Fn(&T) -> &McMessage) {
    queue.get(4).into_iter().for_each(prefetch);
    for (place, depth) in [(3, Depth::Handle), (2, Depth::Index), (1, Depth::Text)] {
        queue.get(place).into_iter().for_each(|next| message(next).prefetch(depth));
    }
}

fn learn(links: &mut Links, traced: &TracedMessage) {
    if traced.service == Some(Service::McVideo) {
        let is_second_hand = traced.is_forwarded || links.nodes.facts(traced.hop[0]).is_proxy;
        links.learn(&Link { request: &traced.message, ends: [traced.origin, traced.last_receiver], is_second_hand });
    }
}

fn sender_at(node: Key, message: &McMessage) -> Key {
    key((node, message.value(H::From).map(|from| from.uri_text())))
}
