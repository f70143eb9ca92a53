//! What service authorisation leaves with a participating function: each user's bindings and service settings. Until
//! a user changes them, they are as provisioned: bound for good, and with the answer mode of the test bed.

use rustc_hash::FxHashMap;

use crate::mcvideo::AnswerMode;
use crate::mcvideo::settings::Settings;
use crate::sip::{Time, Uri};
use crate::testbed::User;

/// Past this many clients of one user, the oldest is forgotten.
const MAX_CLIENTS: usize = 16;

#[derive(Default)]
pub struct Accounts {
    bindings: FxHashMap<Uri, Vec<Binding>>,
    /// The latest last, each with the time at which it runs out.
    settings: FxHashMap<Uri, Vec<(Settings, Time)>>,
}

/// Ties the user's MCVideo ID and one client ID to the public identity.
pub struct Binding {
    pub client: String,
    /// It lasts as long as the registration, and otherwise as long as the publication.
    pub is_by_register: bool,
    pub until: Time,
}

impl Accounts {
    pub fn are_all_as_provisioned(&self) -> bool {
        self.bindings.is_empty()
    }

    pub fn is_bound(&self, user: &User, now: Time) -> bool {
        user.bound && !self.bindings.contains_key(&user.id) || self.bindings(user, now).next().is_some()
    }

    /// The bindings that service authorisation has made, and that still hold.
    pub fn bindings(&self, user: &User, now: Time) -> impl Iterator<Item = &Binding> {
        self.bindings.get(&user.id).into_iter().flatten().filter(move |binding| now < binding.until)
    }

    pub fn bind(&mut self, user: &User, binding: Binding) {
        let held = self.bindings.entry(user.id.clone()).or_default();
        held.retain(|old| old.client != binding.client);
        keep(held, binding);
    }

    /// Moves the end of each chosen binding that still holds.
    pub fn prolong(&mut self, user: &User, now: Time, until: Time, is_chosen: impl Fn(&Binding) -> bool) {
        let held = self.bindings.get_mut(&user.id).into_iter().flatten();
        held.filter(|binding| now < binding.until && is_chosen(binding)).for_each(|binding| binding.until = until);
    }

    /// Removes a client's binding and its settings.
    pub fn remove(&mut self, user: &User, client: &str) {
        self.bindings.entry(user.id.clone()).or_default().retain(|binding| binding.client != client);
        self.settings.entry(user.id.clone()).or_default().retain(|(settings, _)| settings.client != client);
    }

    /// The settings of each of the user's clients, the latest last.
    pub fn settings(&self, user: &User, now: Time) -> Vec<Settings> {
        match self.settings.get(&user.id) {
            Some(held) => held.iter().filter(|(_, until)| now < *until).map(|(one, _)| one.clone()).collect(),
            None => vec![user.settings()],
        }
    }

    /// The answer mode that the user has published last, if that still holds.
    pub fn answer_mode(&self, user: &User, now: Time) -> Option<AnswerMode> {
        let Some(held) = self.settings.get(&user.id) else { return user.answer_mode };
        held.iter().rfind(|(_, until)| now < *until)?.0.answer_mode
    }

    pub fn store(&mut self, user: &User, settings: Settings, until: Time) {
        let held = self.settings.entry(user.id.clone()).or_default();
        held.retain(|(old, _)| old.client != settings.client);
        keep(held, (settings, until));
    }

    pub fn prolong_settings(&mut self, user: &User, client: &str, until: Time) {
        let held = self.settings.get_mut(&user.id).into_iter().flatten();
        held.filter(|(settings, _)| settings.client == client).for_each(|(_, end)| *end = until);
    }
}

fn keep<T>(held: &mut Vec<T>, latest: T) {
    held.push(latest);
    held.drain(..held.len().saturating_sub(MAX_CLIENTS));
}
