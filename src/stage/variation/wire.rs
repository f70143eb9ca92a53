//! Variations of a message as it leaves: the names of its headers, and how often it is sent.

use std::collections::HashMap;

use bytes::Bytes;

use super::{Variation, Variations, other_case};
use crate::sip::endpoint::Transmit;
use crate::sip::{H, Message, Method, Status, Time, Timers};
use crate::stage::{Direction, Stage};

/// How each recent message was sent, since a retransmission must be the same.
#[derive(Default)]
pub struct Respelt(HashMap<Bytes, (Time, Message)>);

/// The message with each of its header lines changed. `None` if its head is not text.
pub fn rewrite_lines(message: &Message, mut edit: impl FnMut(&str) -> String) -> Option<Message> {
    let head = std::str::from_utf8(&message.bytes()[..message.body_offset()]).ok()?;
    let (start, headers) = head.strip_suffix("\r\n\r\n")?.split_once("\r\n")?;
    let headers: String = headers.split("\r\n").map(|line| edit(line) + "\r\n").collect();
    let body = &message.bytes()[message.body_offset()..];
    Some(Message::read([format!("{start}\r\n{headers}\r\n").as_bytes(), body].concat().into()))
}

impl Variations {
    /// RFC 3261 7.3.1 and 7.3.3. What is meant for the proxies on the way stays in the form that all of them read.
    fn rename(&mut self, line: &str) -> String {
        let Some((name, value)) = line.split_once(':') else { return line.into() };
        let known = H::read(name);
        match known.filter(|name| !name.is_plumbing()).and_then(H::compact) {
            Some(compact) => format!("{compact}:{value}"),
            None if known == Some(H::PPreferredIdentity) => line.into(),
            None => format!("{}:{value}", other_case(name, &mut self.rng)),
        }
    }
}

impl Stage {
    /// Varies what is sent from here on, or stops. Gives the variations that were in force.
    pub fn set_variations(&mut self, variations: Option<Variations>) -> Option<Variations> {
        let (now, lifetime) = (self.iut.now(), Timers::with_t1(self.bed.access.t1).lifetime());
        self.respelt.0.retain(|_, (sent, _)| now < *sent + lifetime);
        std::mem::replace(&mut self.variations, variations)
    }

    /// Respells a message that is about to leave, and says whether to send it twice.
    pub(in crate::stage) fn vary_on_wire(&mut self, transmit: &mut Transmit) -> bool {
        let message = &transmit.message;
        if self.variations.is_none() && self.respelt.0.is_empty() {
            return false;
        } else if let Some((_, before)) = self.respelt.0.get(message.bytes()) {
            transmit.message = before.clone();
            return false;
        }
        let is_scenarios =
            !self.is_between_scenarios && !matches!(message.method(), Method::Options | Method::Register);
        let is_new = is_scenarios && !self.known.has(message);
        let Some(variations) = self.variations.as_mut().filter(|_| is_new) else { return false };
        // Those that SIP itself repeats when a datagram is lost.
        let may_repeat = match (message.method(), message.status()) {
            (Method::Invite, None) => message.is_initial(),
            (Method::Invite, status) => status.is_some_and(Status::is_final),
            (method, status) => method != Method::Ack && status.is_none(),
        };
        if variations.take(Variation::HeaderNames)
            && let Some(renamed) = rewrite_lines(message, |line| variations.rename(line))
        {
            self.respelt.0.insert(message.bytes().clone(), (self.iut.now(), renamed.clone()));
            transmit.message = renamed;
        }
        let repeats =
            may_repeat && !transmit.peer.transport.is_reliable() && variations.take(Variation::RepeatedDatagrams);
        // RFC 3261 17.2.2: these transactions absorb a repeat for 32 s after their final response.
        let lingers =
            transmit.message.is_initial() && !matches!(transmit.message.method(), Method::Invite | Method::Cancel);
        variations.to_repeat.extend((repeats && lingers).then(|| transmit.clone()));
        repeats
    }

    /// Repeats the request that this response concludes.
    pub(in crate::stage) fn repeat_after(&mut self, response: &Message) {
        let is_final = response.status().is_some_and(|status| status.is_final() && !status.is_challenge());
        let Some(variations) = self.variations.as_mut().filter(|_| is_final) else { return };
        let id = |message: &Message| (message.call_id().to_owned(), message.number(H::CSeq), message.method());
        let request = variations.to_repeat.extract_if(.., |request| id(&request.message) == id(response)).next();
        request.into_iter().for_each(|request| self.repeat(request));
    }

    /// Sends a message again, though nothing was lost.
    pub(in crate::stage) fn repeat(&mut self, transmit: Transmit) {
        let disturbed_for = self.disturbed_for;
        self.record(Direction::ToIut, transmit.peer, &transmit.message, None, false);
        self.disturbed_for = disturbed_for;
        self.iut.send(transmit);
    }
}
