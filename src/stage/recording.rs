//! Files each message with the scenario that caused it, however late it comes.

use std::collections::HashMap;

use bytes::Bytes;

use super::effects::Origin;
use super::{Direction, Party, Seen, Stage};
use crate::mcvideo::McMessage;
use crate::registration::Enrolment;
use crate::sip::{H, Message, Method, Peer, Status, Time, Timers};

/// Many times what any scenario needs. Each message is compared with those before it.
const MAX_MESSAGES: usize = 5000;

/// Where a message was filed.
#[derive(Clone, Copy)]
pub(super) enum Filed {
    Here(usize),
    /// In the trace of the scenario before.
    Earlier(usize),
}

/// Every recent message, to tell a retransmission from news.
#[derive(Default)]
pub(super) struct Known(HashMap<Bytes, Time>);

impl Known {
    pub fn has(&self, message: &Message) -> bool {
        self.0.contains_key(message.bytes())
    }

    pub fn forget_old(&mut self, now: Time, timers: Timers) {
        self.0.retain(|_, seen| now < *seen + timers.lifetime());
    }
}

impl Stage {
    /// `None` for the tester's own business, and for a repeat of what no trace holds any longer.
    pub(super) fn record(
        &mut self,
        direction: Direction,
        peer: Peer,
        message: &Message,
        sender: Option<&Party>,
        is_provocation: bool,
    ) -> Option<Filed> {
        if self.probe.owns(message) {
            return None;
        }
        if self.trace.len() >= MAX_MESSAGES && direction == Direction::FromIut {
            self.note_outage(format!(
                "{} sent more than mcvet's limit of {MAX_MESSAGES} messages for one scenario",
                peer.address
            ));
            return None;
        }
        let now = self.iut.now();
        let is_known = self.known.0.insert(message.bytes().clone(), now).is_some();
        // An INVITE that is repeated on purpose brings its response again, and so the ACK.
        let is_echo = self.variations.is_some() && message.method() == Method::Ack;
        if is_known && !is_echo && direction == Direction::ToIut && message.status().is_none_or(Status::is_final) {
            self.note_disturbance();
        }
        let opened = McMessage::with_keys(message.clone(), self.bed.keys.xpks());
        let is_repeat = is_known || self.trace.has_request(&opened);
        let sender = sender.filter(|_| opened.is_request());
        let (party, is_side, origin) = self.classify(direction, &opened, sender, is_repeat)?;
        let mut seen = Seen::new(now, direction, party, peer, opened);
        (seen.is_repeat, seen.is_provocation, seen.is_side) = (is_repeat, is_provocation, is_side);
        if !is_repeat {
            self.note_timing(&seen);
        }
        if origin == Origin::EarlierScenario {
            return Some(Filed::Earlier(self.earlier.push(seen)));
        }
        seen.checks = self.judge_conduct(&seen);
        Some(Filed::Here(self.trace.push(seen)))
    }

    /// The party to a message, whether it is side traffic, and the scenario that it belongs to.
    fn classify(
        &mut self,
        direction: Direction,
        message: &McMessage,
        sender: Option<&Party>,
        is_repeat: bool,
    ) -> Option<(Party, bool, Origin)> {
        let here = |party: &Party, is_side: bool| Some((party.clone(), is_side, Origin::ThisScenario));
        let is_own_business = sender.is_none() && Enrolment::owns(message) && !self.is_between_scenarios;
        if let Some(party) = self.subscriptions.party_in(message).filter(|_| message.is_request()) {
            return here(party, sender.is_none());
        } else if let Some(relative) = self.trace.relative_of(message, direction) {
            return here(&relative.party, relative.is_side && sender.is_none() || is_own_business);
        } else if let Some(relative) = self.earlier.relative_of(message, direction) {
            return Some((relative.party.clone(), true, Origin::EarlierScenario));
        } else if is_repeat {
            return None;
        } else if !message.is_initial() {
            self.meets_stale_call |= direction == Direction::FromIut && self.is_for_another_run(message);
            return here(
                self.preamble.relative_of(message, direction).map_or(&Party::Stranger, |seen| &seen.party),
                true,
            );
        } else if direction == Direction::ToIut {
            let user = || Some(Party::User(self.bed.user_at(&message.uri(H::From)?)?.name.clone()));
            return here(&sender.cloned().or_else(user).unwrap_or(Party::Stranger), is_own_business);
        }
        let party = Party::addressed_by(message, self.role, &self.bed);
        match self.late_origin(message, &party) {
            Some(origin) => {
                self.note_disturbance();
                Some((party, true, origin))
            }
            None => {
                here(&party, self.has_stale_tag(message) || self.interests().leave_aside(message, self.role, &self.bed))
            }
        }
    }

    fn note_timing(&mut self, seen: &Seen) {
        match seen.direction {
            Direction::ToIut if !seen.is_side || seen.message.method() == Method::Invite => {
                self.lag.stimulated = seen.at;
                self.probe.unsettle();
                self.probe.note_flow(seen.peer, self.hop());
            }
            Direction::FromIut if !seen.is_side => {
                self.note_reaction();
                self.note_mcvideo(seen);
            }
            _ => {}
        }
        self.note_effects(seen);
    }

    pub(super) fn note_reaction(&mut self) {
        self.lag.note(self.iut.now().saturating_sub(self.lag.stimulated), self.timeouts);
    }

    /// Whether a request is in a dialog that another run of mcvet set up.
    fn is_for_another_run(&self, request: &McMessage) -> bool {
        request.is_request()
            && !matches!(request.method(), Method::Notify | Method::Subscribe | Method::Ack)
            && request.tag(H::To).is_some_and(|tag| self.sip.is_of_another_instance(tag))
    }
}
