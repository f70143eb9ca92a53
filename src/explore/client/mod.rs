//! Walks for a client: one user makes calls and raises and cancels priorities, and mcvet is the network.

mod network;
mod requests;
mod states;

use fastrand::Rng;

use self::states::State::{Active, Idle};
pub use self::states::Target;
use self::states::{States, Tracks};
use super::Topic;
use super::gherkin::Steps;
use super::walk::{Model, require};
use crate::mcvideo::Priority;
use crate::testbed::{Group, User};

const NETWORK: &str = "the participating function";

#[derive(Clone)]
pub struct Client<'a> {
    user: &'a User,
    targets: Vec<Target<'a>>,
    has_alerts: bool,
    has_group_calls: bool,
    states: States<'a>,
    calls: Vec<Call<'a>>,
    /// How many INVITEs have started a call.
    dialled: usize,
    /// Two requests at once would share MVEA in ways that no clause settles, so there is one at most.
    open: Option<Request<'a>>,
    /// The group of the user's latest alert.
    alerted: Option<&'a Group>,
    is_lost: bool,
}

#[derive(Clone, Copy)]
struct Call<'a> {
    target: Target<'a>,
    number: usize,
}

/// An INVITE or re-INVITE of the client's that has had no final response.
#[derive(Clone, Copy)]
struct Request<'a> {
    target: Target<'a>,
    asks: Asks,
    is_initial: bool,
    has_progress: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Asks {
    Nothing,
    Emergency { alert: bool },
    Peril,
    EndOfEmergency { alert: bool },
    EndOfPeril,
}

#[derive(Clone, Copy)]
pub enum Answer {
    Progress,
    Accept,
    /// 200 with warning 149, and then the INFO that decides. Before it may come one that decides nothing.
    Defer {
        alert_stands: bool,
        is_slow: bool,
    },
    Refuse(u16),
}

pub enum Action<'a> {
    /// A call, or an upgrade if there is one already.
    Ask {
        target: Target<'a>,
        level: Priority,
        alert: bool,
        is_upgrade: bool,
        answer: Answer,
    },
    Cancel {
        target: Target<'a>,
        level: Priority,
        alert: bool,
        answer: Answer,
    },
    Answer(Answer),
    HangUp,
    Release(Target<'a>),
    /// Another user raises or cancels the priority of a call.
    Tell {
        target: Target<'a>,
        level: Priority,
        holds: bool,
    },
    Alert(&'a Group),
    CancelAlert,
    ClearEmergencyState,
    Inspect(Target<'a>),
}

impl<'a> Client<'a> {
    pub fn new(user: &'a User, targets: Vec<Target<'a>>, topics: &[Topic]) -> Client<'a> {
        Client {
            user,
            targets,
            has_alerts: topics.contains(&Topic::Alerts),
            has_group_calls: topics.contains(&Topic::GroupCalls),
            states: States::default(),
            calls: Vec::new(),
            dialled: 0,
            open: None,
            alerted: None,
            is_lost: false,
        }
    }

    fn call_with(&self, target: Target<'_>) -> Option<Call<'a>> {
        self.calls.iter().copied().find(|call| call.target == target)
    }

    /// What a client does about an alert or a call of the user's own when the state is cleared by hand is its choice.
    fn clear_emergency_state(&mut self, steps: &mut Steps) -> Option<()> {
        require(self.open.is_none())?;
        for target in self.targets.clone() {
            let is_in_call = self.call_with(target).is_some();
            let states = self.states.of(target);
            require(states.is(Tracks::Alert, Idle) && (!is_in_call || states.is(Tracks::EmergencyCall, Idle)))?;
        }
        let mut states = self.states.of(*self.targets.first()?);
        require(states.may_be(Tracks::UserEmergency, Active))?;
        states.enter(Tracks::UserEmergency, Idle);
        steps.when(format!("{} asks to clear the emergency state", self.user.name));
        Some(())
    }

    /// Shows that nothing else has moved the machines of this target.
    fn inspect(&mut self, target: Target<'a>, steps: &mut Steps) -> Option<()> {
        require(self.dialled > 0)?;
        let mut states = self.states.of(target);
        states.keep(Tracks::EmergencyCall, "6.2.8.1.2/own");
        states.keep(Tracks::Emergency, "6.2.8.1.2/group");
        states.keep(Tracks::PerilCall, "6.2.8.1.12/own");
        states.keep(Tracks::Peril, "6.2.8.1.12/group");
        states.check(self.user, steps);
        require(steps.has_check())
    }
}

fn any_answer(rng: &mut Rng) -> Option<Answer> {
    Some(match rng.u8(..10) {
        0..4 => Answer::Accept,
        4..6 => Answer::Defer { alert_stands: rng.bool(), is_slow: rng.bool() },
        6..9 => Answer::Refuse(rng.choice([403, 486, 500, 603])?),
        _ => Answer::Progress,
    })
}

impl<'a> Model for Client<'a> {
    type Action = Action<'a>;

    fn propose(&self, rng: &mut Rng) -> Option<Action<'a>> {
        let (target, answer, alert) = (*rng.choice(&self.targets)?, any_answer(rng)?, rng.bool());
        let level = if target.is_group() && rng.u8(..3) == 0 { Priority::ImminentPeril } else { Priority::Emergency };
        let (alert, is_upgrade) = (alert && level == Priority::Emergency, self.call_with(target).is_some());
        Some(match (rng.u8(..40), target) {
            (0..12, _) if self.open.is_some() => Action::Answer(answer),
            (0..5, _) => Action::Ask { target, level: Priority::Normal, alert: false, is_upgrade: false, answer },
            (5..13, _) => Action::Ask { target, level, alert, is_upgrade, answer },
            (13..25, _) => Action::Cancel { target, level, alert, answer },
            (25..28, _) => Action::HangUp,
            (28..30, _) => Action::Release(target),
            (30..34, _) => Action::Tell { target, level, holds: rng.bool() },
            (34, Target::Group(group)) if self.has_alerts => Action::Alert(group),
            (35..37, _) if self.has_alerts => Action::CancelAlert,
            (37..39, _) => Action::ClearEmergencyState,
            (39, _) => Action::Inspect(target),
            _ => return None,
        })
    }

    fn perform(&mut self, action: &Action<'a>, steps: &mut Steps) -> Option<()> {
        match *action {
            Action::Ask { target, level, alert, is_upgrade, answer } => {
                self.ask(target, level, alert, is_upgrade, steps)?;
                self.open.map_or(Some(()), |_| self.answer(answer, steps))
            }
            Action::Cancel { target, level, alert, answer } => {
                self.cancel(target, level, alert, steps)?;
                self.open.map_or(Some(()), |_| self.answer(answer, steps))
            }
            Action::Answer(answer) => self.answer(answer, steps),
            Action::HangUp => self.hang_up(steps),
            Action::Release(target) => self.release(target, steps),
            Action::Tell { target, level, holds } => self.tell(target, level, holds, steps),
            Action::Alert(group) => self.alert(group, steps),
            Action::CancelAlert => self.cancel_alert(steps),
            Action::ClearEmergencyState => self.clear_emergency_state(steps),
            Action::Inspect(target) => self.inspect(target, steps),
        }
    }

    fn is_lost(&self) -> bool {
        self.is_lost
    }
}
