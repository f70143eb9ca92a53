//! A user's side of a client: the upper tester of the one under test, or a simulated one.

use std::time::Duration;

use super::{Party, Stage};
use crate::catalogue::Role;
use crate::mcvideo::presence::Topic;
use crate::net::{Answer, Iut, Unable};
use crate::testbed::User;
use crate::user_interface::{Action, Indication, StateQuery};

/// An answer wakes the tester, so this only bounds how late an upper tester's own timeout is noticed.
const ASK_AGAIN: Duration = Duration::from_millis(50);
/// How late an indication may be, from an upper tester that cannot confirm that it has sent them all.
const UNCONFIRMED_LAG: Duration = Duration::from_millis(500);
/// An IUT that sends without pause is not listened to for ever.
const MAX_BACKLOG: usize = 1024;

impl Stage {
    /// Keeps SIP going until the upper tester answers.
    fn consult<T>(&mut self, mut ask: impl FnMut(&mut dyn Iut) -> Answer<T>) -> Answer<T> {
        loop {
            if self.is_halted() {
                return Err(Unable::Broken(self.silence()));
            }
            match ask(&mut *self.iut) {
                Err(Unable::NotYet) => _ = self.step(self.iut.now() + ASK_AGAIN),
                answer => return answer,
            }
        }
    }

    /// Whether a client under test is this user's.
    pub fn plays(&mut self, user: &str) -> Answer {
        if self.role == Role::Client { self.consult(|iut| iut.plays(user)) } else { Ok(()) }
    }

    /// A user acts, at the client under test or at a simulated one.
    pub fn act(&mut self, user: &str, action: Action) -> Answer {
        if self.role == Role::Client {
            self.plays(user)?;
            self.use_client(user);
            self.actions += 1;
            let before = self.trace.len() + self.shown.len();
            self.lag.stimulated = self.iut.now();
            self.probe.unsettle();
            self.consult(|iut| iut.act(user, action.clone()))?;
            // A person takes their time, and the client's own only begins now.
            self.lag.stimulated = self.iut.now();
            let is_silent =
                matches!(action, Action::Reset | Action::ClearEmergencyState | Action::OffNetwork(_) | Action::LogOff);
            if !is_silent && self.trace.len() + self.shown.len() == before {
                self.effects.on_action();
            }
            if let Action::LogOn { .. } | Action::LogOff = action {
                self.await_registration(user, action != Action::LogOff);
            }
            return Ok(());
        }
        self.probe.unsettle();
        let party = Party::User(user.into());
        let owner = self.owner(&party);
        self.with_client(owner, |client, env| client.act(env, action))
            .ok_or_else(|| Unable::Broken(format!("{user} has no simulated client")))?;
        self.flush(Some(&party), false);
        Ok(())
    }

    pub fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String> {
        if self.role == Role::Client {
            self.plays(user)?;
            self.use_client(user);
            return self.consult(|iut| iut.state(user, query));
        }
        let state = self.actor(&Party::User(user.into())).client.as_ref().map(|client| client.state(query));
        state.ok_or_else(|| Unable::Unsupported(format!("{user} has no simulated client")))
    }

    /// Takes in all that the client has shown so far. If the upper tester cannot say when that is, it is given time.
    pub fn catch_up(&mut self) {
        if self.role != Role::Client || !self.interests.indications {
            return;
        }
        if self.consult(|iut| iut.is_up_to_date()) == Ok(false) {
            self.wait_patiently(UNCONFIRMED_LAG + self.quiet_time(), |_| None::<()>);
        }
        let now = self.iut.now();
        _ = (0..MAX_BACKLOG).all(|_| self.take_arrival(now));
    }

    /// Notes that a scenario involves this user's client, and readies that when it is first needed.
    pub fn use_client(&mut self, user: &str) {
        if self.role != Role::Client || self.is_between_scenarios {
            return;
        }
        self.client_in_use = Some(user.into());
        if self.is_absent(user) {
            self.note_outage(format!("{user} has not registered"));
        }
        if self.clients_used.insert(user.into()) && self.is_watched && self.outage.is_none() {
            self.as_preamble(|stage| stage.ready_client(user));
        }
    }

    fn ready_client(&mut self, name: &str) {
        let bed = self.bed.clone();
        let Some(user) = bed.user_named(name) else { return };
        // An earlier run, or a person, may have left it in any state.
        if !self.clients_reset.contains(name) && self.reset_client(user).is_ok() {
            self.settle();
        }
        // A client that subscribes has been told of its aliases. Any other learns of them by activating them.
        let aliases = bed.active_aliases(user);
        if self.interests.aliases && !aliases.is_empty() && self.subscription(Topic::Alias).is_none() {
            let activate = Action::Activate { aliases, take_over: false, by_location: false };
            if self.act(name, activate).is_ok() {
                self.settle();
            }
        }
        self.catch_up();
    }

    /// A client with no upper tester cannot be reset, and no scenario that needs one runs.
    pub(super) fn reset_client(&mut self, user: &User) -> Answer {
        self.clients_reset.insert(user.name.clone());
        if self.network.logged_off.take_if(|name| *name == user.name).is_some() {
            // The reset that follows shows whether the upper tester still works.
            _ = self.act(&user.name, Action::LogOn { token_in: None });
        }
        let outcome = self.act(&user.name, Action::Reset);
        if self.has_subscriptions(&user.id) {
            self.ping(self.quiet_time().max(self.timeouts.timeout / 12));
            self.restore_presence(&user.id);
        }
        outcome
    }

    /// A person's word on whether the client has shown this. `Ok(None)` says that `shown` can be trusted.
    pub fn has_shown(&mut self, user: &str, indication: Option<Indication>) -> Answer<Option<bool>> {
        self.plays(user)?;
        if self.role == Role::Client { self.consult(|iut| iut.has_shown(user, indication)) } else { Ok(None) }
    }
}
