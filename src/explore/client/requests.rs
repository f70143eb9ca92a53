//! What a client sends when its user acts, and the states that it enters (6.2.8.1, 6.2.8.3.1, 9.2.2.2.1.3).

use super::states::State::{Active, Cancelling, Idle, Requested};
use super::states::Tracks::{Alert, Emergency, EmergencyCall, Peril, PerilCall, UserEmergency};
use super::states::View;
use super::{Asks, Call, Client, NETWORK, Request, Target};
use crate::explore::gherkin::{Steps, indicator};
use crate::explore::rights::{may_on_group, may_with_user, of_priority};
use crate::explore::walk::require;
use crate::mcvideo::Priority;
use crate::steps::Ordinal;
use crate::testbed::{Group, Right, User};

/// No clause makes a client keep more, and the features ask for no more.
const MAX_CALLS: usize = 2;

impl<'a> Client<'a> {
    fn may_start(&self, target: Target<'_>, level: Priority) -> bool {
        match target {
            Target::Group(group) => may_on_group(self.user, of_priority(level).0, group),
            Target::User(other) => may_with_user(self.user, Right::EmergencyPrivateCall, other),
        }
    }

    fn may_alert(&self, target: Target<'_>) -> bool {
        match target {
            Target::Group(group) => may_on_group(self.user, Right::ActivateEmergencyAlert, group),
            Target::User(other) => may_with_user(self.user, Right::ActivateEmergencyAlert, other),
        }
    }

    /// A new call or an upgrade.
    pub(super) fn ask(
        &mut self,
        target: Target<'a>,
        level: Priority,
        alert: bool,
        is_upgrade: bool,
        steps: &mut Steps,
    ) -> Option<()> {
        require(self.open.is_none() && self.call_with(target).is_some() == is_upgrade)?;
        require(is_upgrade || self.has_room_for(target))?;
        let (user, options) = (self.user, options(level, alert));
        let asking = |verb: &str| format!("{} {verb} {}{options}", user.name, target.name());
        let verb = if is_upgrade { "asks to upgrade the call with" } else { "asks to call" };
        if let Some((indicator, requirement)) = self.denial(target, level, alert) {
            // The client may drop the request, or make what it can of it.
            self.is_lost = true;
            steps.when(asking(verb));
            steps.check(format!("no request says that {indicator} is true"), requirement);
            return Some(());
        }
        if is_upgrade {
            let states = self.states.of(target);
            let is_raised = !states.are_idle(&[Emergency, EmergencyCall]);
            require(!is_raised && (level == Priority::Emergency || states.is(Peril, Idle)))?;
            steps.when(asking(verb));
            let functions = if level == Priority::Emergency { "4.6.1/functions.2" } else { "4.6.4/functions.2" };
            self.expect_re_invite(target, target.choose(functions, "4.6.2/functions.2"), steps)?;
        } else {
            self.dial(target, level, asking(if self.calls.is_empty() { verb } else { "also calls" }), steps);
        }
        let is_forced = self.may_start(target, Priority::Emergency);
        let mut states = self.states.of(target);
        // 4.6.1 and 4.6.2: in the emergency state, each call that may be an emergency call is one.
        let is_forced = is_forced && states.may_be(UserEmergency, Active);
        let asks = match level {
            Priority::Emergency => ask_emergency(&mut states, alert, steps)?,
            Priority::Normal if is_forced => {
                require(states.is(UserEmergency, Active))?;
                ask_emergency(&mut states, false, steps)?
            }
            Priority::Normal => ask_nothing(&states, user, steps),
            Priority::ImminentPeril if is_forced => return None,
            Priority::ImminentPeril => ask_peril(&mut states, steps)?,
        };
        states.check(user, steps);
        if let (true, Target::Group(group)) = (alert, target) {
            self.alerted = Some(group);
        }
        self.open = Some(Request { target, asks, is_initial: !is_upgrade, has_progress: false });
        Some(())
    }

    fn has_room_for(&self, target: Target<'_>) -> bool {
        let group_calls = self.calls.iter().filter(|call| call.target.is_group()).count();
        let has_room_for_group = self.has_group_calls && group_calls < self.user.max_group_calls;
        self.calls.len() < MAX_CALLS && target.choose(has_room_for_group, true)
    }

    /// The indicator that the user may not have set, and the requirement that says so.
    fn denial(&self, target: Target<'_>, level: Priority, alert: bool) -> Option<(&'static str, &'static str)> {
        let requirement = match level {
            Priority::Emergency => target.choose("6.2.8.1.8/emergency.otherwise", "6.2.8.3.1.1/otherwise"),
            _ => "6.2.8.1.8/peril.otherwise",
        };
        if level != Priority::Normal && !self.may_start(target, level) {
            return Some((indicator(level), requirement));
        }
        (alert && !self.may_alert(target))
            .then_some(("alert-ind", target.choose("6.2.8.1.6/otherwise", "6.2.8.3.1.3/otherwise")))
    }

    fn dial(&mut self, target: Target<'a>, level: Priority, phrase: String, steps: &mut Steps) {
        steps.when(phrase);
        // The step for a further call waits for the INVITE itself.
        let arrival = format!("{NETWORK} receives an INVITE");
        match (level, target.is_group()) {
            _ if !self.calls.is_empty() => {}
            (_, false) => steps.check(arrival, "10.2.2.2.1/13"),
            (Priority::Emergency, true) => steps.check(arrival, "4.6.1/functions.1"),
            (Priority::ImminentPeril, true) => steps.check(arrival, "4.6.4/functions.1"),
            (Priority::Normal, true) => steps.assume(arrival),
        }
        self.dialled += 1;
        self.calls.push(Call { target, number: self.dialled });
    }

    fn expect_re_invite(&self, target: Target<'_>, requirement: &str, steps: &mut Steps) -> Option<()> {
        steps.check(format!("{NETWORK} receives a re-INVITE"), requirement);
        if self.dialled > 1 {
            steps.check(format!("it belongs to the {} call", Ordinal(self.call_with(target)?.number)), requirement);
        }
        Some(())
    }

    /// The user cancels the emergency or the imminent peril of a call, and perhaps their own alert with it.
    pub(super) fn cancel(&mut self, target: Target<'a>, level: Priority, alert: bool, steps: &mut Steps) -> Option<()> {
        let (user, is_emergency) = (self.user, level == Priority::Emergency);
        let is_alerted = target.choose(self.alerted.is_some_and(|group| Target::Group(group) == target), true);
        require(self.open.is_none() && self.call_with(target).is_some())?;
        let states = self.states.of(target);
        require(states.is(if is_emergency { Emergency } else { Peril }, Active))?;
        require(is_emergency || states.are_idle(&[Emergency, EmergencyCall]))?;
        require(!alert || is_alerted && states.is(Alert, Active) && states.is(EmergencyCall, Active))?;
        require(!alert || target.is_group() || user.may(Right::CancelEmergencyAlert))?;
        let with_alert = if alert { format!(" and {}'s alert", user.name) } else { String::new() };
        let (on, name) = (target.choose("on", "with"), target.name());
        steps.when(format!("{} asks to cancel the {level} {on} {name}{with_alert}", user.name));

        let (denied, granted) = match (is_emergency, target.is_group()) {
            (true, true) => ("6.2.8.1.7/2", "6.2.8.1.7/1"),
            (true, false) => ("6.2.8.3.1.2/otherwise", "6.2.8.3.1.2/allowed"),
            (false, _) => ("6.2.8.1.10/2", "6.2.8.1.10/1"),
        };
        if !user.may(target.choose(of_priority(level).1, Right::CancelPrivateEmergencyCall)) {
            steps.check(format!("no request says that {} is false", indicator(level)), denied);
            steps.assume("no re-INVITE is sent".into());
            return Some(());
        }
        self.expect_re_invite(target, granted, steps)?;
        steps.check(format!("its {} is false", indicator(level)), granted);
        let mut states = self.states.of(target);
        let asks =
            if is_emergency { end_emergency(&mut states, user, alert, steps) } else { end_peril(&mut states, steps) };
        states.check(user, steps);
        self.open = Some(Request { target, asks, is_initial: false, has_progress: false });
        Some(())
    }

    /// 6.2.8.1.6. The states that follow an alert with no call are known only second-hand, so they are preconditions.
    pub(super) fn alert(&mut self, group: &'a Group, steps: &mut Steps) -> Option<()> {
        let (name, target) = (&self.user.name, Target::Group(group));
        let is_authorised = self.may_alert(target);
        let mut states = self.states.of(target);
        require(self.open.is_none() && states.is(Alert, Idle))?;
        steps.when(format!("{name} asks to alert {}", group.name));
        if !is_authorised {
            steps.check("no request says that alert-ind is true", "6.2.8.1.6/otherwise");
            states.allow(UserEmergency, Active);
            return Some(());
        }
        accept_alert(self.user, group, true, steps);
        steps.assume(format!("{name}'s MVEA is initiated"));
        states.enter(Alert, Active);
        states.enter(UserEmergency, Active);
        self.alerted = Some(group);
        Some(())
    }

    pub(super) fn cancel_alert(&mut self, steps: &mut Steps) -> Option<()> {
        let (name, group) = (&self.user.name, self.alerted?);
        let mut states = self.states.of(Target::Group(group));
        require(self.open.is_none() && states.is(Alert, Active))?;
        steps.when(format!("{name} asks to cancel {name}'s alert on {}", group.name));
        states.allow(UserEmergency, Idle);
        if !self.user.may(Right::CancelEmergencyAlert) {
            steps.check("no request says that alert-ind is false", "6.2.8.1.6/cancel.otherwise");
            return Some(());
        }
        accept_alert(self.user, group, false, steps);
        steps.assume(format!("{name}'s MVEA is no-alert"));
        states.enter(Alert, Idle);
        Some(())
    }
}

fn options(level: Priority, alert: bool) -> &'static str {
    match (level, alert) {
        (Priority::Normal, _) => "",
        (Priority::ImminentPeril, _) => ", as imminent peril",
        (Priority::Emergency, false) => ", as an emergency",
        (Priority::Emergency, true) => ", as an emergency, with an alert",
    }
}

/// The 200 to an alert or to its cancellation, and then the receipt of 11.2.3.1 step 4b v.
fn accept_alert(user: &User, group: &Group, raises: bool, steps: &mut Steps) {
    let requirement = if raises { "6.2.8.1.6/1" } else { "6.2.8.1.6/cancel" };
    steps.check(format!("{NETWORK} receives a MESSAGE"), requirement);
    steps.check(format!("its alert-ind is {raises}"), requirement);
    steps.when(format!("{NETWORK} answers 200"));
    let receipt = [
        ("alert-ind", raises.to_string()),
        ("alert-ind-rcvd", "true".into()),
        ("mcvideo-client-id", format!("{}'s client ID", user.name)),
    ];
    steps.when_with(format!("{NETWORK} sends a plain MESSAGE to {} and {}", user.name, group.name), &receipt);
    steps.assume(format!("{NETWORK} receives 2xx"));
}

/// 6.2.8.1.1 and 6.2.8.1.2.
fn ask_emergency(states: &mut View<'_, '_>, alert: bool, steps: &mut Steps) -> Option<Asks> {
    let (target, is_set) = (states.target, states.is(UserEmergency, Active));
    // Neither list of the clause is for a granted call with MVES clear, and they differ on a second alert.
    require((is_set || states.is(EmergencyCall, Idle)) && (!alert || states.is(Alert, Idle)))?;
    let step = |number: &str| format!("6.2.8.1.1/{}.{number}", if is_set { "set" } else { "clear" });
    let private = if is_set { "4.6.2/states.1" } else { "4.6.2/functions.1" };
    steps.check("its emergency-ind is true", target.choose(step("1").as_str(), private));
    // A second private alert depends on MVPEA, which is known only second-hand.
    let private_alert = if states.has_moved(Alert) { "4.6.2/states.2" } else { "6.2.8.3.1.3/1" };
    match (alert, target.is_group()) {
        (true, true) => {
            steps.check("its alert-ind is true", &step("2a"));
            steps.check("it reports a location", &step("2b"));
        }
        (true, false) => steps.check("its alert-ind is true", private_alert),
        (false, true) if states.is(Alert, Idle) => steps.check("its alert-ind is false", &step("3")),
        (false, _) => {}
    }
    steps.check("it is at emergency priority", target.choose("6.2.8.1.2/own", "10.2.2.2.1/12"));
    states.set(UserEmergency, Active, if is_set { "4.6.1/states.1" } else { "6.2.8.1.1/clear.0" });
    states.shift(EmergencyCall, Idle, Requested, &step("1-state"));
    states.shift(Emergency, Idle, Requested, &step("4"));
    if alert {
        states.set(Alert, Requested, &step("2a-state"));
    }
    Some(Asks::Emergency { alert })
}

/// 6.2.8.1.9 and 6.2.8.1.12.
fn ask_peril(states: &mut View<'_, '_>, steps: &mut Steps) -> Option<Asks> {
    require(states.are_idle(&[Emergency, EmergencyCall, PerilCall]))?;
    steps.check("its imminentperil-ind is true", "6.2.8.1.9/1a");
    steps.check("it is at imminent peril priority", "6.2.8.1.12/own");
    states.set(PerilCall, Requested, "6.2.8.1.9/1a-state");
    states.shift(Peril, Idle, Requested, "6.2.8.1.9/1b");
    Some(Asks::Peril)
}

/// An ordinary call has the priority that the client knows its target to have.
fn ask_nothing(states: &View<'_, '_>, user: &User, steps: &mut Steps) -> Asks {
    let target = states.target;
    if states.are_idle(&[Emergency, EmergencyCall, Peril, PerilCall]) {
        let private = if states.has_moved(Emergency) { "4.6.2/states.5-state" } else { "10.2.2.2.1/12-otherwise" };
        steps.check("it is an ordinary call", target.choose("6.2.8.1.12/normal", private));
    } else if target.is_group() && states.is(Emergency, Active) {
        steps.check("it is at emergency priority", "6.2.8.1.2/group");
    } else if states.is(Peril, Active) && states.are_idle(&[Emergency, EmergencyCall]) {
        // Both lists of 6.2.8.1.12 apply to a user who may cancel imminent peril.
        if !user.may(Right::CancelImminentPeril) {
            steps.check("it is at imminent peril priority", "6.2.8.1.12/group");
        }
    }
    Asks::Nothing
}

/// 6.2.8.1.3 for the user's own emergency, and 6.2.8.1.14 for another's.
fn end_emergency(states: &mut View<'_, '_>, user: &User, wants_alert: bool, steps: &mut Steps) -> Asks {
    let (target, alert) = (states.target, wants_alert && user.may(Right::CancelEmergencyAlert));
    let is_own = target.is_group() && states.is(EmergencyCall, Active);
    steps.check("it is at normal priority", target.choose("6.2.8.1.2/cancel", "6.2.8.1.15/normal.2"));
    if alert {
        steps.check("its alert-ind is false", target.choose("6.2.8.1.3/both.2a", "6.2.8.3.1.3/cancel"));
        states.set(Alert, Cancelling, "6.2.8.1.3/both.2b");
    } else if is_own && states.is(Alert, Active) {
        let requirement = if wants_alert { "6.2.8.1.3/both.2a" } else { "6.2.8.1.3/call-only.1" };
        steps.check("it does not have alert-ind false", requirement);
    }
    let pending = if is_own && alert {
        states.set(UserEmergency, Idle, "6.2.8.1.3/both.2c");
        "6.2.8.1.3/both.4"
    } else if is_own && states.is(Alert, Idle) {
        states.set(UserEmergency, Idle, "6.2.8.1.3/no-alert.2");
        "6.2.8.1.3/no-alert.3"
    } else if is_own && states.is(Alert, Active) {
        states.keep(UserEmergency, "6.2.8.1.3/call-only.1-state");
        "6.2.8.1.3/call-only.2"
    } else {
        states.allow(UserEmergency, Idle);
        "6.2.8.1.14/2"
    };
    states.set(Emergency, Cancelling, pending);
    Asks::EndOfEmergency { alert }
}

/// 6.2.8.1.11.
fn end_peril(states: &mut View<'_, '_>, steps: &mut Steps) -> Asks {
    steps.check("it is at normal priority", "6.2.8.1.12/normal");
    states.set(Peril, Cancelling, "6.2.8.1.11/2");
    Asks::EndOfPeril
}
