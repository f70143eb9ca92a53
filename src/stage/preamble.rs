//! Before a scenario and after the last: the users that mcvet plays enrol and withdraw.

use super::{Interests, Outage, Party, Stage};
use crate::catalogue::Role;
use crate::registration::{Enrolment, Standing};
use crate::sip::{Draft, Message, Timers, Uri};
use crate::testbed::{Authorisation, User};

impl Stage {
    /// Sends every request by way of these Route values, the first of which is the outbound proxy.
    pub fn route_through(&mut self, route: Vec<String>) {
        let system = &self.bed.system;
        for function in [&system.participating, &system.controlling, &system.non_controlling] {
            self.sip.set_route(function, route.clone());
        }
        self.has_proxy = true;
        self.enrolment = Enrolment::new(self.bed.clone(), self.iut.hop(), route);
    }

    pub(super) fn plays_clients(&self) -> bool {
        matches!(self.role, Role::Participating | Role::Server)
    }

    pub(super) fn adapt(&self, party: &Party, draft: &mut Draft) {
        if party.role_beside(self.role) == Some(Role::Client) {
            self.enrolment.adapt(draft);
        }
    }

    /// The Request-URI as the IUT wrote it. A registrar replaces a public identity with the Contact registered for it.
    pub fn addressee_of(&self, request: &Message) -> String {
        let registered =
            request.request_uri().filter(|_| self.bed.access.register && request.is_initial()).and_then(|uri| {
                let (user, own) = (self.bed.user_named(uri.user())?, self.sip.address());
                (uri.ip() == Some(own.ip()) && uri.port() == Some(own.port())).then_some(&user.public)
            });
        registered.map_or(request.request_uri_text(), Uri::as_str).into()
    }

    /// The IUT may have restarted, so each user enrols again when next needed.
    pub fn forget_enrolment(&mut self) {
        self.enrolment.lapse();
    }

    /// A quick restart shows only in refusals, so after one the users enrol again. They do not if anyone has been
    /// turned away, since trying over and over could lock an account.
    pub fn doubt_enrolment(&mut self) {
        let access = &self.bed.access;
        let has_preamble = access.register || access.affiliate || access.authorisation != Authorisation::None;
        let has_failed = |user: &User| matches!(self.enrolment.standing(&user.name), Standing::Failed(_));
        self.must_enrol_anew |=
            self.plays_clients() && has_preamble && access.reset.is_none() && !self.bed.users().iter().any(has_failed);
    }

    pub fn will_enrol_anew(&self) -> bool {
        self.must_enrol_anew && self.plays_clients()
    }

    /// Readies these users, and starts a scenario.
    pub fn prepare(&mut self, users: &[&str]) -> Result<(), String> {
        self.prepare_with(users, |_| {})
    }

    /// The same, with more work in the preamble once the users are ready.
    pub fn prepare_with(&mut self, users: &[&str], more: impl FnOnce(&mut Stage)) -> Result<(), String> {
        let started = self.iut.now();
        self.earlier = self.begin(started);
        self.clients_used.clear();
        self.effects.next_scenario();
        self.known.forget_old(started, Timers::with_t1(self.bed.access.t1));
        (self.disturbed_for, self.meets_stale_call) = (self.disturbed_for.saturating_sub(1), false);
        (self.is_between_scenarios, self.everyone_accepts) = (true, true);
        let outcome = self.enrol(users);
        if outcome.is_ok() {
            self.end_inherited_calls();
            more(self);
            if self.trace.iter().any(|seen| !seen.is_side) {
                self.settle();
            }
        }
        let outage = self.outage.take().filter(|_| outcome.is_err());
        self.preamble = self.begin(started);
        self.effects.turn_page();
        (self.is_watched, self.interests) = (true, Interests::ALL);
        self.outage = outage.map(|outage| Outage { place: 0, ..outage });
        outcome
    }

    /// Does work that belongs to the preamble, but that only a step shows the need for.
    pub(super) fn as_preamble(&mut self, work: impl FnOnce(&mut Stage)) {
        std::mem::swap(&mut self.trace, &mut self.preamble);
        let accepted = std::mem::replace(&mut self.everyone_accepts, true);
        let shown = std::mem::take(&mut self.shown);
        self.is_between_scenarios = true;
        work(self);
        (self.is_between_scenarios, self.everyone_accepts, self.shown) = (false, accepted, shown);
        std::mem::swap(&mut self.trace, &mut self.preamble);
        self.outage.iter_mut().for_each(|outage| outage.place = outage.place.min(self.trace.len()));
    }

    fn enrol(&mut self, users: &[&str]) -> Result<(), String> {
        if std::mem::take(&mut self.must_enrol_anew) {
            self.forget_enrolment();
        }
        let bed = self.bed.clone();
        let users: Vec<_> = users.iter().filter_map(|name| bed.user_named(name)).collect();
        if self.role == Role::Client {
            self.await_client()?;
        } else if self.plays_clients() {
            users.iter().for_each(|user| self.enrolment.enrol(&mut self.sip, user));
            self.await_enrolment();
        } else {
            users.iter().try_for_each(|user| self.enrolment.equip(&mut self.sip, user))?;
        }
        for user in users {
            if let Standing::Failed(cause) = self.enrolment.standing(&user.name) {
                return Err(self.trouble.as_ref().map_or(cause.clone(), |trouble| format!("{cause}: {trouble}")));
            }
        }
        Ok(())
    }

    /// Logs off and de-registers.
    pub fn withdraw(&mut self) {
        (self.is_between_scenarios, self.everyone_accepts) = (true, true);
        self.enrolment.withdraw(&mut self.sip);
        self.await_enrolment();
    }

    /// Each message may take a whole timeout, but there are only so many.
    pub(super) fn await_enrolment(&mut self) {
        self.flush(None, false);
        let news = |stage: &Stage| stage.trace.iter().filter(|seen| seen.is_news()).count();
        for _ in 0..4 {
            let before = news(self);
            let mut is_over = |stage: &mut Stage| (!stage.enrolment.is_busy()).then_some(());
            let timeout = self.timeouts.timeout;
            let is_done = self.wait_for(timeout, &mut is_over).or_else(|| self.wait_patiently(timeout, is_over));
            if is_done.is_some() || news(self) == before {
                break;
            }
        }
        self.enrolment.give_up();
    }
}
