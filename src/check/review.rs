//! Puts each captured message before the judge once, with the roles at its two ends.

use super::Settings;
use super::legs::{End, Leg, Legs, Service};
use super::links::{Link, Links};
use super::nodes::{Nodes, Place, role_in};
use super::window::{TracedMessage, Window};
use crate::capture::Captured;
use crate::catalogue::Role;
use crate::judge::{self, CaptureContext, Checks, Judge, Key, Observed, Outcome, key};
use crate::mcvideo::{McMessage, Warning};
use crate::sip::{H, Method, Status};

/// A message with all that was made of it.
pub struct Reviewed<'a> {
    pub traced: &'a TracedMessage,
    /// Its first sender and its last receiver, past any proxies.
    pub ends: [End; 2],
    /// Whether each node of the message's link is a proxy.
    pub proxies: [bool; 2],
    pub service: Service,
    /// The same for all the legs of a call.
    pub call: Key,
    /// It is the first request of a call's first leg.
    pub starts_call: bool,
    pub checks: &'a Checks,
}

pub struct Reviewer {
    settings: Settings,
    window: Window,
    legs: Legs,
    judge: Judge,
    checks: Checks,
    /// The file being read, if mcvet's tester wrote it.
    scenario: Option<usize>,
}

impl Reviewer {
    pub fn new(settings: Settings) -> Reviewer {
        let (nodes, bed) = (Nodes::new(&settings.nodes, settings.bed.as_deref()), settings.bed.clone());
        Reviewer {
            window: Window::new(Links::new(nodes, bed.clone())),
            judge: Judge::new(judge::Settings {
                bed,
                sees_everything: false,
                all_sip: settings.all_sip,
                release: settings.release,
            }),
            settings,
            legs: Legs::default(),
            checks: Checks::default(),
            scenario: None,
        }
    }

    /// Takes the next SIP message. `sink` gets it some messages later.
    pub fn push(&mut self, captured: Captured, sink: &mut dyn FnMut(&Reviewed<'_>)) {
        let message = super::read(&captured, &self.settings.keys);
        self.push_read(captured, message, sink);
    }

    pub(super) fn push_read(&mut self, captured: Captured, message: McMessage, sink: &mut dyn FnMut(&Reviewed<'_>)) {
        // Each file of the tester's is a scenario of its own, though their addresses and Call-IDs are alike.
        let is_testers =
            captured.annotation.as_ref().is_some_and(|names| role_in(&names.from).or(role_in(&names.to)).is_some());
        let scenario = is_testers.then_some(captured.file);
        if scenario != self.scenario {
            self.finish(sink);
            *self = Reviewer { scenario, ..Reviewer::new(self.settings.clone()) };
        }
        self.window.push(captured, message);
        while let Some(traced) = self.window.pop(false) {
            self.review(&traced, sink);
        }
    }

    pub fn finish(&mut self, sink: &mut dyn FnMut(&Reviewed<'_>)) {
        while let Some(traced) = self.window.pop(true) {
            self.review(&traced, sink);
        }
    }

    fn review(&mut self, traced: &TracedMessage, sink: &mut dyn FnMut(&Reviewed<'_>)) {
        let (message, captured) = (&traced.message, &traced.captured);
        let proxies = traced.hop.map(|place| self.window.links.nodes.facts(place).is_proxy);
        let is_second_hand = traced.is_forwarded || proxies[0];
        let is_first = traced.service.is_some() && !traced.is_repeat;
        let nodes = [traced.origin.id, traced.hop[0].id, traced.hop[1].id];
        let known = if is_first { None } else { self.legs.find(message, nodes) };
        // A dialog whose start was missed may show its service only later.
        let known =
            known.filter(|leg| leg.service != Service::Ordinary || traced.is_repeat || !judge::is_mcvideo(message));
        let mut leg = known.unwrap_or_else(|| self.new_leg(traced, is_second_hand));
        let (own_call, mut ends) = (leg.call, leg.ends);
        if !message.is_request() {
            ends.reverse();
            ends[0].node.role.take_if(|_| is_second_hand && may_be_a_proxys(message));
        }
        let is_judged = !captured.annotation.as_ref().is_some_and(|annotation| annotation.provocation);
        self.checks.0.clear();
        if leg.service == Service::McVideo && !traced.is_repeat {
            let (at, [from, to], window) = (captured.time, ends.map(|end| end.node), &self.window);
            let capture_context = CaptureContext {
                call: leg.call,
                delivered: traced.delivered.as_ref(),
                has_unseen_rival: &|request| window.has_unseen_rival(from.id, request, at),
                coming: &|| window.coming_to(from.id, at),
            };
            let observed = Observed { at, from, to, message: message.clone(), is_judged };
            let call = self.judge.review(&observed, &capture_context, &mut self.checks);
            leg.call = if is_first { call } else { leg.call };
            if is_second_hand {
                self.checks
                    .0
                    .retain(|check| check.clause.starts_with("RFC") || is_senders_own(&check.outcome, message));
            }
        } else if leg.service == Service::McVideo {
            let [from, to] = ends.map(|end| end.node);
            self.judge.review_repeat(&Observed { at: captured.time, from, to, message: message.clone(), is_judged });
        } else if self.settings.all_sip && is_judged && !traced.is_repeat {
            judge::judge_syntax(message, &mut self.checks);
        }
        let is_kept = known.is_none() && !traced.is_repeat && (is_first || leg.service != Service::Ordinary);
        let is_new = is_kept && self.legs.insert(message, leg);
        let starts_call =
            is_new && is_first && leg.call == own_call && matches!(message.method(), Method::Invite | Method::Refer);
        sink(&Reviewed {
            traced,
            ends,
            proxies,
            service: leg.service,
            call: leg.call,
            starts_call,
            checks: &self.checks,
        });
    }

    fn new_leg(&self, traced: &TracedMessage, is_second_hand: bool) -> Leg {
        let (message, links) = (&traced.message, &self.window.links);
        let service = traced.service.unwrap_or_else(|| Service::of(message, &traced.captured));
        let answerer = if message.is_request() { traced.last_receiver } else { traced.hop[0] };
        let past_proxy = |place: Place| if links.nodes.facts(place).is_proxy { place.beyond() } else { place };
        let places = [traced.origin, answerer].map(past_proxy);
        let mut roles = match (service, traced.service) {
            (Service::McVideo, Some(_)) => links.roles(&Link { request: message, ends: places, is_second_hand }),
            (Service::McVideo, None) => links.roles_in_mid_call(places),
            _ => [None; 2],
        };
        let mut ends = [0, 1].map(|end| End::new(places[end], roles[end]));
        if traced.captured.line.is_some() {
            // Only a server function gives an MCVideo warning.
            roles[1] = roles[1].or(Warning::all(message).next().map(|_| Role::Server));
            // Saved text does not say who received it. Within a file, each function is taken to be one node.
            for (end, role) in ends.iter_mut().zip(roles) {
                end.node.role = role;
                if role.is_some_and(|role| role != Role::Client) {
                    end.node.id = key((traced.captured.file, role));
                }
            }
        }
        Leg { ends, service, call: key((message.call_id(), self.scenario)) }
    }
}

/// Whether a proxy might have made this response itself.
fn may_be_a_proxys(response: &McMessage) -> bool {
    let is_usual = |status: Status| status == Status::TRYING || status.0 >= 300 || response.method() == Method::Cancel;
    response.status().is_some_and(is_usual) && Warning::all(response).next().is_none()
}

/// Whether a proxy cannot have brought a fault about. It changes many headers, but no body and no Contact tag.
fn is_senders_own(outcome: &Outcome, message: &McMessage) -> bool {
    let Outcome::Broken(mismatch) = outcome else { return true };
    let is_kept =
        |at| [H::Contact, H::ContentType, H::Warning].into_iter().any(|name| message.offset_of(name) == Some(at));
    mismatch.offset.is_some_and(|at| at >= message.body_offset() || is_kept(at))
}
