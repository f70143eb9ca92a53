//! The states in which a sound client may be. Where the clauses leave a choice, there are several.

use std::collections::HashMap;

use crate::explore::gherkin::Steps;
use crate::testbed::{Group, GroupKind, User};
use crate::user_interface::Machine;

/// Whom a call is with.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    Group(&'a Group),
    User(&'a User),
}

impl<'a> Target<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Target::Group(group) => &group.name,
            Target::User(user) => &user.name,
        }
    }

    pub fn is_group(self) -> bool {
        matches!(self, Target::Group(_))
    }

    pub fn is_prearranged(self) -> bool {
        matches!(self, Target::Group(group) if group.kind == GroupKind::Prearranged)
    }

    /// The first for a group, and the second for a user.
    pub fn choose<T>(self, for_group: T, for_user: T) -> T {
        if self.is_group() { for_group } else { for_user }
    }
}

impl PartialEq for Target<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

/// What a state machine of Annex G tracks. Groups and private calls have machines of the same shape.
#[derive(Clone, Copy, PartialEq)]
pub enum Tracks {
    /// MVES.
    UserEmergency,
    /// MVEG or MVEPP.
    Emergency,
    /// MVEGC or MVEPC.
    EmergencyCall,
    /// MVEA or MVPEA.
    Alert,
    /// MVIG.
    Peril,
    /// MVIGC.
    PerilCall,
}

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Idle,
    Requested,
    Active,
    Cancelling,
}

impl Tracks {
    fn machine(self, target: Target<'_>) -> Machine {
        match self {
            Tracks::UserEmergency => Machine::Mves,
            Tracks::Emergency => target.choose(Machine::Mveg, Machine::Mvepp),
            Tracks::EmergencyCall => target.choose(Machine::Mvegc, Machine::Mvepc),
            Tracks::Alert => target.choose(Machine::Mvea, Machine::Mvpea),
            Tracks::Peril => Machine::Mvig,
            Tracks::PerilCall => Machine::Mvigc,
        }
    }

    fn word(self, state: State, target: Target<'_>) -> &'static str {
        match (self, state) {
            (_, State::Idle) => self.machine(target).states()[0],
            (Tracks::UserEmergency, _) => "set",
            (Tracks::EmergencyCall | Tracks::PerilCall, State::Requested) => "requested",
            (Tracks::EmergencyCall | Tracks::PerilCall, _) => "granted",
            (_, State::Requested) => "confirm-pending",
            (_, State::Cancelling) => "cancel-pending",
            (Tracks::Alert, State::Active) => "initiated",
            (_, State::Active) => "in-progress",
        }
    }

    /// The machines of a private call are known only from 4.6.2.
    fn private_requirement(self) -> Option<&'static str> {
        match self {
            Tracks::UserEmergency => Some("4.6.2/states.1"),
            Tracks::Alert => Some("4.6.2/states.2"),
            Tracks::EmergencyCall => Some("4.6.2/states.3"),
            Tracks::Emergency => Some("4.6.2/states.5-state"),
            Tracks::Peril | Tracks::PerilCall => None,
        }
    }
}

/// A machine that is not listed is idle.
#[derive(Clone, Default)]
pub struct States<'a>(HashMap<(Machine, Option<&'a str>), Vec<State>>);

impl<'a> States<'a> {
    pub fn of(&mut self, target: Target<'a>) -> View<'_, 'a> {
        View { states: self, target, due: Vec::new() }
    }
}

/// The machines that concern one target, and those of them that are due to be checked.
pub struct View<'s, 'a> {
    states: &'s mut States<'a>,
    pub target: Target<'a>,
    due: Vec<(Tracks, String)>,
}

impl<'a> View<'_, 'a> {
    fn key(&self, tracks: Tracks) -> (Machine, Option<&'a str>) {
        let machine = tracks.machine(self.target);
        (machine, machine.has_target().then_some(self.target.name()))
    }

    fn possible(&self, tracks: Tracks) -> &[State] {
        self.states.0.get(&self.key(tracks)).map_or(&[State::Idle][..], Vec::as_slice)
    }

    pub fn is(&self, tracks: Tracks, state: State) -> bool {
        self.possible(tracks) == [state]
    }

    pub fn are_idle(&self, machines: &[Tracks]) -> bool {
        machines.iter().all(|&tracks| self.is(tracks, State::Idle))
    }

    pub fn may_be(&self, tracks: Tracks, state: State) -> bool {
        self.possible(tracks).contains(&state)
    }

    /// Whether the walk has ever changed this machine.
    pub fn has_moved(&self, tracks: Tracks) -> bool {
        self.states.0.contains_key(&self.key(tracks))
    }

    fn replace(&mut self, tracks: Tracks, possible: Vec<State>) {
        let all = [State::Idle, State::Requested, State::Active, State::Cancelling];
        let possible: Vec<State> = all.into_iter().filter(|state| possible.contains(state)).collect();
        if possible != self.possible(tracks) {
            let key = self.key(tracks);
            self.states.0.insert(key, possible);
        }
    }

    /// A client may, but need not, enter this state.
    pub fn allow(&mut self, tracks: Tracks, state: State) {
        self.replace(tracks, [self.possible(tracks), &[state]].concat());
    }

    /// A change that is not checked by itself.
    pub fn enter(&mut self, tracks: Tracks, state: State) {
        self.replace(tracks, vec![state]);
    }

    pub fn set(&mut self, tracks: Tracks, state: State, requirement: &str) {
        self.enter(tracks, state);
        self.keep(tracks, requirement);
    }

    /// A change from one state only.
    pub fn shift(&mut self, tracks: Tracks, from: State, to: State, requirement: &str) {
        self.replace(tracks, self.possible(tracks).iter().map(|&old| if old == from { to } else { old }).collect());
        self.keep(tracks, requirement);
    }

    /// Has the machine checked as it is.
    pub fn keep(&mut self, tracks: Tracks, requirement: &str) {
        let requirement = self.target.choose(Some(requirement), tracks.private_requirement());
        self.due.extend(requirement.map(|requirement| (tracks, requirement.into())));
    }

    /// Writes the step that checks the machines that are due.
    pub fn check(&mut self, user: &User, steps: &mut Steps) {
        let rows = std::mem::take(&mut self.due).into_iter().filter_map(|(tracks, requirement)| {
            let machine = tracks.machine(self.target);
            let words: Vec<&str> = self.possible(tracks).iter().map(|&state| tracks.word(state, self.target)).collect();
            (words.len() < machine.states().len()).then(|| [machine.to_string(), words.join(" or "), requirement])
        });
        steps.check_table(format!("{}'s states for {} are", user.name, self.target.name()), rows);
    }
}
