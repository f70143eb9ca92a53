//! Goes through the cues in order: sends those of the neighbours, and waits for those of the IUT.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};

use super::cue::Cue;
use super::recording::Recording;
use super::{Casting, Rewriter, assert_identity};
use crate::catalogue::Role;
use crate::judge::Key;
use crate::mcvideo::{McMessage, Param};
use crate::sip::endpoint::DialogId;
use crate::sip::{H, Method, Status, Uri};
use crate::stage::{Direction, Seen, Stage};

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    /// It was sent, or came, at this place in the trace.
    At(usize),
    /// The SIP layer sent its own.
    Implied,
    /// The IUT did not send it.
    Missing,
    /// What it answers or follows did not happen.
    Skipped,
}

pub struct Played {
    /// One for each cue.
    pub fates: Vec<Fate>,
    /// The places of the IUT's requests that no cue stands for, on a recorded leg or opening another.
    pub extras: Vec<usize>,
}

impl Played {
    pub fn has_lapses(&self) -> bool {
        self.fates.iter().any(|fate| matches!(fate, Fate::Missing | Fate::Skipped))
    }
}

struct Player<'a> {
    recording: &'a Recording,
    rewriter: Rewriter<'a>,
    /// The place of each leg's first request, and of each transaction's.
    legs: HashMap<Key, usize>,
    requests: HashMap<Key, usize>,
    /// The INVITEs whose ACK has a cue.
    acknowledged: HashSet<Key>,
    /// The refusal of each request that had one. If it asked for a retry, none followed.
    refusals: HashMap<Key, Status>,
    /// How far the trace has been searched for requests that no cue awaits.
    searched: usize,
    started: Instant,
}

pub fn play(recording: &Recording, casting: &Casting, stage: &mut Stage, speed: Option<f64>) -> Played {
    let cues = &recording.cues;
    let acks = cues.iter().filter(|cue| cue.message.method() == Method::Ack);
    let refusal =
        |cue: &Cue| Some((cue.transaction(cue.message.method()), cue.message.status().filter(|s| s.is_failure())?));
    let mut player = Player {
        recording,
        rewriter: Rewriter::on(stage, casting, &recording.addresses),
        legs: HashMap::new(),
        requests: HashMap::new(),
        acknowledged: acks.map(|ack| ack.transaction(Method::Invite)).collect(),
        refusals: cues.iter().filter_map(refusal).collect(),
        searched: 0,
        started: Instant::now(),
    };
    let (mut fates, mut has_waited) = (Vec::new(), false);
    for (index, cue) in cues.iter().enumerate() {
        let is_silent = has_waited && !stage.trace.iter().any(Seen::is_news);
        fates.push(match cue.direction {
            _ if is_silent || !player.is_possible(cue) => Fate::Skipped,
            Direction::FromIut => player.expect(stage, index, stage.timeouts.timeout),
            Direction::ToIut => {
                let due = speed.map_or(Duration::ZERO, |speed| cue.time.saturating_sub(cues[0].time).div_f64(speed));
                player.pause(stage, index, due);
                player.send(stage, cue)
            }
        });
        has_waited |= fates[index] == Fate::Missing && cue.message.status().is_none_or(|status| status.is_final());
    }
    stage.wait_for(stage.timeouts.quiet, |stage| {
        player.improvise(stage, cues.len());
        None::<()>
    });
    // The IUT may send the same messages in another order.
    for (index, fate) in fates.iter_mut().enumerate().filter(|(_, fate)| **fate == Fate::Missing) {
        *fate = player.expect(stage, index, Duration::ZERO);
    }
    let is_extra = |seen: &Seen| {
        let is_on_leg =
            || player.legs.values().any(|&first| stage.trace[first].message.call_id() == seen.message.call_id());
        let is_routine =
            matches!(seen.message.method(), Method::Ack | Method::Options | Method::Prack | Method::Update);
        seen.is_news()
            && !seen.is_claimed
            && seen.message.is_request()
            && !is_routine
            && (seen.message.is_initial() || is_on_leg())
    };
    Played { fates, extras: (0..stage.trace.len()).filter(|&place| is_extra(&stage.trace[place])).collect() }
}

impl Player<'_> {
    fn request_of(&self, cue: &Cue) -> Option<usize> {
        let method = match cue.message.method() {
            Method::Ack | Method::Cancel if cue.message.is_request() => Method::Invite,
            method => method,
        };
        self.requests.get(&cue.transaction(method)).copied()
    }

    fn is_possible(&self, cue: &Cue) -> bool {
        match cue.message.method() {
            _ if cue.opens() => true,
            Method::Ack | Method::Cancel => self.request_of(cue).is_some(),
            _ if cue.message.is_request() => self.legs.contains_key(&cue.leg),
            _ => self.request_of(cue).is_some(),
        }
    }

    fn dialog(&self, stage: &Stage, leg: Key) -> Option<DialogId> {
        let first = &stage.trace[*self.legs.get(&leg)?];
        stage.dialog_with(&first.party, first.message.call_id())
    }

    /// Waits until this long after the first message.
    fn pause(&mut self, stage: &mut Stage, next: usize, due: Duration) {
        let elapsed = self.started.elapsed();
        if due > elapsed {
            stage.wait_for(due - elapsed, |stage| {
                self.improvise(stage, next);
                None::<()>
            });
        }
    }

    fn send(&mut self, stage: &mut Stage, cue: &Cue) -> Fate {
        let (message, place, is_faulty) = (&cue.message, stage.trace.len(), !cue.faults.is_empty());
        let named = message
            .value(H::TargetDialog)
            .and_then(|id| self.recording.cues.iter().find(|cue| cue.message.call_id() == id.head));
        let session = named.and_then(|cue| stage.sip.dialog(self.dialog(stage, cue.leg)?));
        let mut draft = self.rewriter.rewrite(message, session);
        let dialog = self.dialog(stage, cue.leg);
        match (message.method(), self.request_of(cue)) {
            (_, Some(request)) if !message.is_request() => _ = stage.respond(request, draft, is_faulty),
            (Method::Cancel, Some(invite)) => {
                stage.trace[invite].sent.into_iter().for_each(|invite| stage.sip.cancel(invite))
            }
            (Method::Ack, _) => dialog.into_iter().for_each(|dialog| stage.sip.acknowledge(dialog)),
            _ if !cue.opens() && dialog.is_none() => return Fate::Skipped,
            (method, _) => {
                let party = match self.legs.get(&cue.leg).filter(|_| !cue.opens()) {
                    Some(&first) => stage.trace[first].party.clone(),
                    None => self.rewriter.casting.party(cue, stage.role, &stage.bed),
                };
                if cue.opens() && cue.neighbour == Some(Role::Client) {
                    assert_identity(&mut draft);
                }
                if let Some(dialog) = dialog.filter(|_| method == Method::Bye) {
                    stage.wait_for(stage.timeouts.timeout, |stage| (!stage.sip.awaits_ack(dialog)).then_some(()));
                }
                let Some(sent) = stage.send(&party, dialog.filter(|_| !cue.opens()), draft, is_faulty) else {
                    return Fate::Skipped;
                };
                if self.acknowledged.contains(&cue.transaction(method)) {
                    stage.sip.hold_ack(sent);
                }
                let refusal = self.refusals.get(&cue.transaction(method));
                refusal.into_iter().for_each(|&status| stage.sip.take_as_final(sent, status));
            }
        }
        stage.flush(None, false);
        let is_it = |seen: &Seen| {
            seen.direction == Direction::ToIut
                && seen.message.method() == message.method()
                && seen.message.status() == message.status()
        };
        let Some(place) = (place..stage.trace.len()).find(|&place| is_it(&stage.trace[place])) else {
            return Fate::Implied;
        };
        self.note(cue, place);
        Fate::At(place)
    }

    fn note(&mut self, cue: &Cue, place: usize) {
        if cue.message.is_request() {
            self.requests.insert(cue.transaction(cue.message.method()), place);
            self.legs.extend(cue.opens().then_some((cue.leg, place)));
        }
    }

    fn expect(&mut self, stage: &mut Stage, index: usize, limit: Duration) -> Fate {
        let cue = &self.recording.cues[index];
        let needs_dialog = cue.message.is_request() && !cue.message.is_initial();
        let fate = self.find(stage, index).or_else(|| {
            if needs_dialog && self.was_refused(stage, cue.leg) {
                return Some(Fate::Skipped);
            }
            self.await_cue(stage, index, limit)
        });
        if let Some(Fate::At(place)) = fate {
            stage.trace[place].is_claimed = true;
            self.rewriter.learn(&cue.message, &stage.trace[place].message);
            self.note(cue, place);
        }
        fate.unwrap_or(Fate::Missing)
    }

    /// The wait starts again when a request that the IUT has put off goes out again.
    fn await_cue(&mut self, stage: &mut Stage, index: usize, limit: Duration) -> Option<Fate> {
        let (mut start, mut retry) = (stage.sip.now(), None);
        loop {
            let fate = stage.wait_for((start + limit).saturating_sub(stage.sip.now()), |stage| {
                retry = retry.max(stage.sip.retry_due());
                self.improvise(stage, index);
                self.find(stage, index)
            });
            match retry.filter(|&due| fate.is_none() && due > start) {
                Some(due) => start = due,
                None => return fate,
            }
        }
    }

    fn was_refused(&self, stage: &Stage, leg: Key) -> bool {
        let status = self.legs.get(&leg).and_then(|&first| stage.trace.final_response(first)?.status());
        status.is_some_and(|status| !status.is_success())
    }

    /// `None` while it may yet come.
    fn find(&self, stage: &Stage, index: usize) -> Option<Fate> {
        let cue = &self.recording.cues[index];
        if let Some(status) = cue.message.status() {
            let request = self.request_of(cue)?;
            let fits = |live: Status| live.is_final() || live == status;
            let (place, seen) = stage
                .trace
                .responses_to(request)
                .find(|(_, seen)| !seen.is_claimed && seen.message.status().is_some_and(fits))?;
            return Some(if status.is_final() || seen.message.status() == Some(status) {
                Fate::At(place)
            } else {
                Fate::Missing
            });
        }
        let leg = self.legs.get(&cue.leg).map(|&first| &stage.trace[first]).filter(|_| !cue.opens());
        let is_like = |seen: &Seen| {
            seen.message.is_request()
                && (seen.message.method(), seen.message.is_initial())
                    == (cue.message.method(), cue.message.is_initial())
                && leg
                    .is_none_or(|first| first.message.call_id() == seen.message.call_id() && first.party == seen.party)
        };
        let candidates = || stage.trace.unclaimed().filter(|(_, seen)| is_like(seen));
        // One that is about other users will do, unless it is the very one that a later cue awaits.
        let later = || {
            self.recording.cues[index + 1..]
                .iter()
                .filter(|other| other.direction == Direction::FromIut && other.opens())
        };
        let exact = candidates().find(|(_, seen)| leg.is_some() || self.is_same(cue, &seen.message));
        let found =
            exact.or_else(|| candidates().find(|(_, seen)| !later().any(|other| self.is_same(other, &seen.message))));
        found.map(|(place, _)| Fate::At(place))
    }

    /// Whether two requests are from and to the same users.
    fn is_same(&self, cue: &Cue, live: &McMessage) -> bool {
        let about = |request: &McMessage| -> [Option<Uri>; 3] {
            [
                request.info().uri(Param::CallingUserId),
                request.info().uri(Param::RequestUri),
                request.only_entry().cloned(),
            ]
        };
        let recorded = about(&cue.message).map(|uri| uri.map(|uri| self.rewriter.casting.identity(&uri).clone()));
        cue.message.method() == live.method() && recorded == about(live)
    }

    /// Accepts each request that none of the cues from `next` on awaits, so that the call can go on.
    fn improvise(&mut self, stage: &mut Stage, next: usize) {
        for place in std::mem::replace(&mut self.searched, stage.trace.len())..stage.trace.len() {
            let seen = &stage.trace[place];
            let kind = |request: &McMessage| (request.is_request(), request.method(), request.is_initial());
            let awaiting = self.recording.cues[next..]
                .iter()
                .filter(|cue| cue.direction == Direction::FromIut && kind(&cue.message) == kind(&seen.message));
            let waiting = || {
                stage.trace.unclaimed().filter(|(at, other)| {
                    *at <= place && kind(&other.message) == kind(&seen.message) && stage.is_pending(other)
                })
            };
            let is_awaited = || {
                awaiting.clone().any(|cue| cue.opens() && self.is_same(cue, &seen.message))
                    || awaiting.clone().count() >= waiting().count()
            };
            if seen.incoming.is_some() && !seen.is_claimed && !is_awaited() {
                let response = stage.usual_response(place, Status::OK);
                stage.respond(place, response, false);
            }
        }
    }
}
