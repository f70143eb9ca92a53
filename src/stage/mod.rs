//! The tester: it plays every neighbour of the IUT from one endpoint, and keeps all that passes.

mod causes;
mod conduct;
mod core;
mod effects;
mod journal;
mod lag;
mod leftovers;
mod location;
mod log_on;
mod network;
mod off_network;
mod outage;
mod party;
mod postamble;
mod preamble;
mod recording;
mod responses;
mod side;
mod simulated;
mod subscriptions;
mod trace;
mod user;
mod variation;
mod waiting;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

pub use journal::Journal;
pub use log_on::USUAL_REGISTRATION;
pub use network::LOG_ON_TIME;
pub use outage::Outage;
pub use party::Party;
pub use side::Interests;
pub use trace::{Direction, Seen, Trace, asks_to_retry};
pub use variation::{Variation, Variations, move_contact};
#[cfg(test)]
pub use variation::{give_prefixes, rewrite_lines};

use crate::catalogue::Role;
use crate::net::{Arrival, Iut};
use crate::registration::Enrolment;
use crate::sip::endpoint::{Config, DialogId, Endpoint, Event, Owner, RequestId};
use crate::sip::{Draft, H, Hop, Method, StartLine, Status, Time, Timers};
use crate::testbed::Testbed;
use crate::user_interface::Indication;
use recording::Filed;

/// Owns what the tester sends for itself: probes, which no scenario sees.
const HOUSEKEEPING: Owner = Owner(u32::MAX);
/// How soon a long wait notices an interrupt.
const LONGEST_NAP: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug)]
pub struct Timeouts {
    /// How long to wait for something that must come.
    pub timeout: Duration,
    /// How long to listen for something that must not, once the IUT has answered a later request. An IUT that has
    /// been seen to take longer is given longer.
    pub quiet: Duration,
}

impl Timeouts {
    /// The default on real sockets.
    pub const LIVE: Timeouts = Timeouts { timeout: Duration::from_secs(3), quiet: Duration::from_millis(100) };

    /// How long to wait for something that is likely to come, but that no check demands.
    pub fn for_effects(self) -> Duration {
        self.timeout * 2 / 3
    }
}

/// What the tester keeps for one party.
struct Actor {
    party: Party,
    /// Answers every request with 200 by itself.
    accepts: bool,
    /// Leaves its next BYE for a step to answer.
    holds_bye: bool,
    /// The latest last.
    dialogs: Vec<DialogId>,
    /// A simulated client plays this party, instead of the scenario's steps.
    client: Option<simulated::Client>,
}

pub struct Stage {
    pub role: Role,
    pub bed: Arc<Testbed>,
    pub timeouts: Timeouts,
    /// The scenario and its postamble. While the preamble runs, that.
    pub trace: Trace,
    pub preamble: Trace,
    /// The scenario before, which is still charged with what it caused.
    pub earlier: Trace,
    pub interests: Interests,
    /// Whether to wait after a refusal, for what the IUT may do all the same.
    pub watches_refusals: bool,
    /// How often a user has acted in this scenario.
    actions: usize,
    pub off_network: off_network::OffNetworkTrace,
    /// What the clients have shown since the latest stimulus.
    pub shown: Vec<(String, Indication)>,
    pub sip: Endpoint,
    /// Every party accepts, including those not yet met.
    pub everyone_accepts: bool,
    /// `None` while everything is sent in its plain form.
    pub variations: Option<Variations>,
    respelt: variation::Respelt,
    iut: Box<dyn Iut>,
    actors: Vec<Actor>,
    known: recording::Known,
    effects: effects::Effects,
    lag: lag::Lag,
    journal: Option<Journal>,
    /// For how many more scenarios a lost or late message, or a closed connection, may have an effect.
    disturbed_for: u8,
    /// In this scenario, the IUT has sent a request in a call that another run set up.
    meets_stale_call: bool,
    probe: waiting::Probe,
    /// The latest trouble with a connection, to explain a silence.
    trouble: Option<String>,
    outage: Option<Outage>,
    /// The scenario began with `prepare`, so an outage ends it.
    is_watched: bool,
    /// The IUT may have forgotten the users, as when the connection on which they enrolled has closed.
    must_enrol_anew: bool,
    /// What postambles have failed to undo.
    residue: Vec<leftovers::Residue>,
    /// A preamble or a postamble is running.
    is_between_scenarios: bool,
    enrolment: Enrolment,
    has_proxy: bool,
    /// A message with MCVideo in it has come through the core.
    has_spoken: bool,
    network: network::Network,
    subscriptions: subscriptions::Subscriptions,
    /// The users whose client under test has acted or been sent something, and so needs a reset.
    clients_used: BTreeSet<String>,
    /// The latest of them.
    client_in_use: Option<String>,
    /// Those whose client has been reset in this run.
    clients_reset: BTreeSet<String>,
}

impl Stage {
    pub fn new(role: Role, bed: Arc<Testbed>, iut: Box<dyn Iut>, timeouts: Timeouts, seed: u64) -> Stage {
        let timers = Timers::with_t1(bed.access.t1);
        let sip = Endpoint::new(Config { address: iut.local_address(), timers, seed, is_tester: true })
            .with_filter(crate::security::Protection { bed: bed.clone(), role, is_neighbour: true });
        Stage {
            role,
            trace: Trace::new(role, &bed, iut.now()),
            preamble: Trace::new(role, &bed, iut.now()),
            earlier: Trace::new(role, &bed, iut.now()),
            interests: Interests::ALL,
            watches_refusals: true,
            actions: 0,
            enrolment: Enrolment::new(bed.clone(), iut.hop(), Vec::new()),
            bed,
            timeouts,
            off_network: off_network::OffNetworkTrace::default(),
            shown: Vec::new(),
            sip,
            everyone_accepts: false,
            variations: None,
            respelt: Default::default(),
            iut,
            actors: Vec::new(),
            known: Default::default(),
            effects: Default::default(),
            lag: Default::default(),
            journal: None,
            disturbed_for: 0,
            meets_stale_call: false,
            probe: waiting::Probe::default(),
            trouble: None,
            outage: None,
            is_watched: false,
            must_enrol_anew: false,
            residue: Vec::new(),
            is_between_scenarios: false,
            has_proxy: false,
            has_spoken: false,
            network: network::Network::default(),
            subscriptions: Default::default(),
            clients_used: BTreeSet::new(),
            client_in_use: None,
            clients_reset: BTreeSet::new(),
        }
    }

    /// Starts a preamble or a scenario against the same IUT, and gives the trace of what went before.
    fn begin(&mut self, started: Time) -> Trace {
        (self.off_network, self.actions) = (off_network::OffNetworkTrace::default(), 0);
        for actor in &mut self.actors {
            (actor.accepts, actor.holds_bye, actor.client) = (false, false, None);
            actor.dialogs.clear();
        }
        self.shown.clear();
        self.network.longest_publication = None;
        (self.everyone_accepts, self.is_between_scenarios, self.trouble, self.outage) = (false, false, None, None);
        std::mem::replace(&mut self.trace, Trace::new(self.role, &self.bed, started))
    }

    fn interests(&self) -> Interests {
        if self.is_between_scenarios { Interests::default() } else { self.interests }
    }

    /// The way to the IUT. A client that has registered is reached where it did.
    pub fn hop(&self) -> Hop {
        let bindings = &self.network.bindings;
        bindings.latest().and_then(|user| bindings.hop(user)).unwrap_or_else(|| self.iut.hop())
    }

    fn owner(&mut self, party: &Party) -> Owner {
        let at = self.actors.iter().position(|actor| actor.party == *party).unwrap_or_else(|| {
            self.actors.push(Actor {
                party: party.clone(),
                accepts: false,
                holds_bye: false,
                dialogs: Vec::new(),
                client: None,
            });
            self.actors.len() - 1
        });
        Owner(at as u32)
    }

    fn actor(&mut self, party: &Party) -> &mut Actor {
        let Owner(at) = self.owner(party);
        &mut self.actors[at as usize]
    }

    pub fn set_accepting(&mut self, party: &Party, accepts: bool) {
        self.actor(party).accepts = accepts;
    }

    pub fn hold_next_bye(&mut self, party: &Party) {
        self.actor(party).holds_bye = true;
    }

    /// The party's dialogs that are still up, the latest first.
    pub fn dialogs(&self, party: &Party) -> impl Iterator<Item = DialogId> {
        let all =
            self.actors.iter().filter(move |actor| actor.party == *party).flat_map(|actor| actor.dialogs.iter().rev());
        all.copied().filter(|&dialog| self.sip.dialog(dialog).is_some())
    }

    pub fn dialog_with(&self, party: &Party, call_id: &str) -> Option<DialogId> {
        self.dialogs(party).find(|&id| self.sip.dialog(id).is_some_and(|dialog| dialog.call_id == call_id))
    }

    /// Whether it is a request of the IUT's that has had no final response.
    pub fn is_pending(&self, seen: &Seen) -> bool {
        seen.incoming.is_some_and(|id| self.sip.is_unanswered(id))
    }

    /// Lets the IUT finish with what went before. From here on, steps see only what follows.
    pub fn turn_page(&mut self) {
        if !self.trace.is_empty() {
            self.settle();
            self.catch_up();
        }
        self.trace.turn_page();
        self.effects.turn_page();
        self.shown.clear();
    }

    /// Sends a request for a party. `is_provocation` says that it was made wrong or odd on purpose.
    pub fn send(
        &mut self,
        party: &Party,
        dialog: Option<DialogId>,
        mut draft: Draft,
        is_provocation: bool,
    ) -> Option<RequestId> {
        self.adapt(party, &mut draft);
        self.vary(party, &mut draft, None);
        self.vary_dialog(&mut draft, dialog.is_none());
        if let StartLine::Request(_, uri) = &draft.start
            && let Some(user) = uri.parse().ok().and_then(|uri| self.bed.user_at(&uri)).map(|user| user.name.clone())
        {
            self.use_client(&user);
        }
        if self.is_halted() {
            return None;
        }
        let owner = self.owner(party);
        let sent = match dialog {
            Some(dialog) => {
                self.subscriptions.note_notify(dialog, &draft);
                self.sip.send_in(dialog, draft)?
            }
            None => {
                let hop = self.aim(&mut draft);
                self.sip.send(owner, draft, hop)
            }
        };
        let first = self.trace.len();
        self.flush(Some(party), is_provocation);
        self.trace.note_request(first, sent);
        Some(sent)
    }

    /// Answers the request at this place in the trace. `false` if it is past answering.
    pub fn respond(&mut self, request: usize, mut draft: Draft, is_provocation: bool) -> bool {
        let seen = &self.trace[request];
        let Some(incoming) = seen.incoming.filter(|&id| self.sip.is_unanswered(id)) else { return false };
        let (party, request) = (seen.party.clone(), seen.message.clone());
        self.adapt(&party, &mut draft);
        self.vary(&party, &mut draft, Some(request.method()));
        self.vary_dialog_response(&mut draft, &request);
        if let Some(dialog) = self.sip.respond(incoming, draft).filter(|_| request.is_initial()) {
            self.actor(&party).dialogs.push(dialog);
            self.adopt_subscription(dialog, &party, &request);
        }
        self.flush(Some(&party), is_provocation);
        true
    }

    /// Sends what the endpoint has queued. `sender` is the party whose new requests they are.
    pub fn flush(&mut self, sender: Option<&Party>, is_provocation: bool) {
        while let Some(mut transmit) = self.sip.poll_transmit() {
            let again = self.vary_on_wire(&mut transmit).then(|| transmit.clone());
            self.record(Direction::ToIut, transmit.peer, &transmit.message, sender, is_provocation);
            self.iut.send(transmit);
            again.into_iter().for_each(|again| self.repeat(again));
        }
        self.update_journal();
    }

    /// Takes one arrival, or returns `false` at the deadline.
    fn step(&mut self, deadline: Time) -> bool {
        self.take_arrival(deadline);
        self.iut.now() < deadline
    }

    /// `false` if nothing came.
    fn take_arrival(&mut self, deadline: Time) -> bool {
        let until = deadline.min(self.iut.now() + LONGEST_NAP);
        let arrival = self.iut.wait(self.sip.deadline().map_or(until, |timer| timer.min(until)));
        self.sip.advance(self.iut.now());
        let (has_come, mut filed) = (arrival.is_some(), None);
        match arrival {
            Some(Arrival::Message(peer, noise)) if outage::is_noise(&noise) => self.on_noise(peer, &noise),
            Some(Arrival::Message(peer, message)) => {
                filed = self.record(Direction::FromIut, peer, &message, None, false);
                self.repeat_after(&message);
                self.sip.receive(peer, message);
            }
            Some(Arrival::Datagram(datagram)) => self.off_network.hear(self.iut.now(), datagram),
            Some(Arrival::Failure(peer, cause)) => self.on_failure(peer, cause.to_string()),
            Some(Arrival::Closed(peer)) => self.on_closed(peer),
            Some(Arrival::Indication(user, indication)) => {
                self.note_reaction();
                self.effects.on_indication();
                self.shown.push((user, indication));
            }
            Some(Arrival::Wake) | None => {}
        }
        if let Some(Filed::Here(place)) = filed {
            self.note_interim(place);
        }
        while let Some((owner, event)) = self.sip.poll_event() {
            self.dispatch(owner, event, filed);
        }
        self.flush(None, false);
        has_come
    }

    /// Marks a response that the endpoint has kept to itself, to send the request again.
    fn note_interim(&mut self, place: usize) {
        let seen = &mut self.trace[place];
        seen.is_interim = asks_to_retry(&seen.message) && !self.sip.has_reported(&seen.message);
    }

    fn dispatch(&mut self, owner: Option<Owner>, event: Event, filed: Option<Filed>) {
        let (seen, place) = match filed {
            Some(Filed::Here(place)) => (Some(&self.trace[place]), Some(place)),
            Some(Filed::Earlier(place)) => (Some(&self.earlier[place]), None),
            None => (None, None),
        };
        let party = seen.map(|seen| seen.party.clone());
        match (owner, &event, seen) {
            (Some(HOUSEKEEPING), Event::Response(reply), _) => return self.on_probe_answered(reply),
            (Some(Enrolment::OWNER), ..) => {
                return self.enrolment.on_event(&mut self.sip, event).unwrap_or_else(|cause| self.note_outage(cause));
            }
            (_, Event::Request(incoming), Some(seen)) if seen.is_side && (place.is_none() || !is_for_user(seen)) => {
                return self.serve_aside(incoming, &seen.party.clone(), &seen.message.clone());
            }
            _ => {}
        }
        let owner = owner.unwrap_or_else(|| self.owner(party.as_ref().unwrap_or(&Party::Stranger)));
        if let Event::Request(incoming) = &event {
            self.sip.claim(incoming.id, owner);
        }
        if self.with_client(owner, |client, env| client.on_event(env, event.clone())).is_some() {
            return self.flush(party.as_ref(), false);
        }
        let Some(actor) = self.actors.get_mut(owner.0 as usize) else { return };
        match (event, place) {
            (Event::Request(incoming), Some(place)) => {
                self.trace[place].incoming = Some(incoming.id);
                let is_bye = incoming.message.method() == Method::Bye;
                if is_bye && std::mem::take(&mut actor.holds_bye) && !self.is_between_scenarios {
                    return;
                }
                // No scenario turns these down.
                let is_routine =
                    matches!(incoming.message.method(), Method::Bye | Method::Info | Method::Notify | Method::Update);
                // A client may subscribe to the conference within the call's own dialog.
                let is_aside = incoming.message.lists(H::Event, "conference")
                    && incoming.message.method() == Method::Subscribe
                    && !self.interests.conferences;
                self.trace[place].is_claimed |= is_aside;
                let accepts = actor.accepts || self.everyone_accepts;
                if !self.refuse_as_member(place) && (is_routine || is_aside || self.trace[place].is_side || accepts) {
                    self.accept(place);
                }
            }
            (Event::Request(incoming), None) => {
                _ = self.sip.respond(incoming.id, Draft::response(Status::DOES_NOT_EXIST))
            }
            (Event::Response(reply), _) => {
                actor.dialogs.extend(reply.dialog.filter(|dialog| !actor.dialogs.contains(dialog)))
            }
            _ => {}
        }
    }
}

/// Whether it is a request that a user's client has to take in, even when it comes late.
fn is_for_user(request: &Seen) -> bool {
    matches!(request.party, Party::User(_)) && matches!(request.message.method(), Method::Invite | Method::Message)
}
