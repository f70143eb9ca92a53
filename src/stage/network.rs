//! The network round the IUT: a registrar and service authorisation for a client, and answers to side traffic.

use std::time::Duration;

use super::{Party, Stage};
use crate::mcvideo::presence::Presence;
use crate::mcvideo::{Body, McMessage};
use crate::net::is_interrupted;
use crate::registration::{Bindings, Registrar, token_refusal};
use crate::sip::endpoint::{Incoming, Owner};
use crate::sip::publication::Publications;
use crate::sip::{Draft, H, Hop, Method, Status, Time};

pub(super) const NETWORK: Owner = Owner(u32::MAX - 2);

/// A client may have to fetch a token and its keys before it asks for service authorisation.
pub const LOG_ON_TIME: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(super) struct Network {
    registrar: Registrar,
    pub bindings: Bindings,
    publications: Publications<()>,
    /// When a client last registered, published or subscribed anew between scenarios.
    last_heard: Option<Time>,
    /// Why the latest REGISTER was turned away.
    refusal: Option<String>,
    /// How long to wait for a registration, if that is the only way to learn where the client is.
    must_register_within: Option<Duration>,
    has_waited: bool,
    /// The user whose client has been told to log off, and so may answer nothing.
    pub logged_off: Option<String>,
    /// The most seconds that a publication is granted in this scenario.
    pub longest_publication: Option<u32>,
}

impl Stage {
    /// The client's address is not known until it registers.
    pub fn expect_registration(&mut self, limit: Duration) {
        self.network.must_register_within = Some(limit);
    }

    /// Waits for the client to register, and then to finish starting.
    pub(super) fn await_client(&mut self) -> Result<(), String> {
        let (required, timeout) = (self.network.must_register_within, self.timeouts.timeout);
        let is_first = !std::mem::replace(&mut self.network.has_waited, true);
        if required.is_some() || self.bed.access.register && is_first {
            let is_over =
                |stage: &mut Stage| (stage.network.bindings.latest().is_some() || is_interrupted()).then_some(());
            self.wait_for(required.unwrap_or(timeout), is_over);
        }
        if required.is_some() && self.network.bindings.latest().is_none() {
            let refusal = self.network.refusal.as_ref().map(|cause| format!(": {cause}")).unwrap_or_default();
            return Err(format!("no client registered at {}{refusal}", self.sip.address()));
        }
        for _ in 0..30 {
            let Some(heard) = self.network.last_heard.take() else { break };
            self.pass_time((heard + timeout / 3).saturating_sub(self.iut.now()));
        }
        Ok(())
    }

    /// Gives a client that has been told to log on or off the time to change its registration.
    pub(super) fn await_registration(&mut self, user: &str, is_wanted: bool) {
        let Some(identity) = self.bed.user_named(user).map(|user| user.public.clone()) else { return };
        self.network.logged_off = Some(user.into());
        let is_done = |stage: &mut Stage| (stage.network.bindings.hop(&identity).is_some() == is_wanted).then_some(());
        self.wait_for(if is_wanted { LOG_ON_TIME } else { self.timeouts.timeout }, is_done);
        self.network.logged_off.take_if(|_| is_wanted);
    }

    pub fn limit_publications(&mut self, seconds: u32) {
        self.network.longest_publication = Some(seconds);
    }

    /// Each entity tag that has been given out gets 412 from here on.
    pub fn forget_publications(&mut self) {
        self.network.publications = Publications::default();
    }

    /// The way to whoever a request outside a dialog is for.
    pub(super) fn aim(&mut self, draft: &mut Draft) -> Hop {
        self.network.bindings.retarget(draft, self.iut.now()).unwrap_or_else(|| self.hop())
    }

    /// Whether a user's client cannot be reached, as it has not registered.
    pub(super) fn is_absent(&self, user: &str) -> bool {
        self.network.must_register_within.is_some()
            && self.network.logged_off.is_none()
            && self.bed.user_named(user).is_some_and(|user| self.network.bindings.hop(&user.public).is_none())
    }

    /// Whether it is a PUBLISH that names a publication of another run's, or one that has run out (RFC 3903 6).
    pub(super) fn has_stale_tag(&self, request: &McMessage) -> bool {
        request.method() == Method::Publish
            && request
                .uri(H::From)
                .is_some_and(|from| self.network.publications.refuses(&from, request, self.sip.now()))
    }

    /// Stores a publication, and gives the headers of its 2xx.
    pub(super) fn take_publication(&mut self, request: &McMessage, response: Draft) -> Draft {
        let publisher = request.uri(H::From).unwrap_or_else(|| self.bed.system.participating.clone());
        let is_too_long = |longest: &u32| request.number(H::Expires).is_none_or(|asked| asked > *longest);
        let shortened = self.network.longest_publication.filter(is_too_long).map(|longest| {
            let mut shortened = Draft::of(request);
            shortened.set(H::Expires, longest.to_string());
            shortened.build()
        });
        let granted = shortened.as_ref().unwrap_or(request);
        let (stored, _) = self.network.publications.receive(&mut self.sip, &publisher, granted, Some(()));
        Draft { headers: [response.headers, stored.headers].concat(), ..response }
    }

    /// Answers a request that no step will see.
    pub(super) fn serve_aside(&mut self, incoming: &Incoming, party: &Party, request: &McMessage) {
        let method = request.method();
        if request.is_initial() && self.is_between_scenarios && method != Method::Message {
            self.network.last_heard = Some(self.iut.now());
        }
        let response = match method {
            Method::Register => {
                let Network { registrar, bindings, refusal, .. } = &mut self.network;
                *refusal = registrar.on_register(&mut self.sip, &self.bed, bindings, incoming).err();
                return;
            }
            Method::Subscribe if Registrar::is_subscription(request) => {
                self.sip.claim(incoming.id, NETWORK);
                return self.network.registrar.on_subscribe(&mut self.sip, &self.bed, &self.network.bindings, incoming);
            }
            Method::Publish if self.has_stale_tag(request) => Some(Draft::response(Status::CONDITION_FAILED)),
            Method::Subscribe => return self.on_subscribe(incoming, party, request),
            Method::Publish => token_refusal(&self.bed, request),
            Method::Invite if request.is_initial() => Some(Draft::response(Status::TEMPORARILY_UNAVAILABLE)),
            _ => None,
        };
        let is_accepted = response.is_none();
        let response = response.unwrap_or_else(|| self.usual_response_to(party, request, Status::OK));
        self.sip.respond(incoming.id, response);
        if method == Method::Publish && is_accepted {
            self.confirm(request);
            request
                .xml(Body::Pidf)
                .and_then(|root| Presence::read(&root))
                .into_iter()
                .for_each(|asked| self.grant(asked));
        }
    }
}
