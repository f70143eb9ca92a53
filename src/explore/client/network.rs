//! What a client makes of responses, of the network's requests and of the end of a call.

use super::states::State::{Active, Idle, Requested};
use super::states::Tracks::{Alert, Emergency, EmergencyCall, Peril, PerilCall, UserEmergency};
use super::states::View;
use super::{Answer, Asks, Client, NETWORK, Request, Target};
use crate::explore::gherkin::{Field, Steps, cancelling, in_call, raising};
use crate::explore::walk::require;
use crate::mcvideo::Priority;

impl<'a> Client<'a> {
    /// Answers the open request.
    pub(super) fn answer(&mut self, answer: Answer, steps: &mut Steps) -> Option<()> {
        let request = self.open.take()?;
        let Request { target, asks, is_initial, .. } = request;
        let call = in_call(self.call_with(target)?.number);
        let mut states = self.states.of(target);
        let may_defer =
            matches!(asks, Asks::Emergency { alert: true } | Asks::EndOfEmergency { alert: true } | Asks::Peril);
        match answer {
            Answer::Progress => {
                require(!request.has_progress)?;
                steps.when(format!("{NETWORK} answers {} {call}", if is_initial { 180 } else { 183 }));
                on_progress(&mut states, asks);
                self.open = Some(Request { has_progress: true, ..request });
            }
            Answer::Defer { alert_stands, is_slow } if may_defer => {
                steps.when(format!("{NETWORK} answers 200 with warning 149"));
                on_success(&mut states, asks, true);
                states.check(self.user, steps);
                let (idle, deciding) = info_fields(asks, alert_stands);
                if let Some(idle) = idle.filter(|_| is_slow) {
                    send("an INFO", &call, &[idle], steps);
                    states.keep(Alert, info_requirement(asks, false));
                    states.check(self.user, steps);
                }
                send("an INFO", &call, &deciding, steps);
                on_info(&mut states, asks, alert_stands);
            }
            Answer::Accept | Answer::Defer { .. } => {
                steps.when(format!("{NETWORK} answers 200 {call}"));
                on_success(&mut states, asks, false);
            }
            Answer::Refuse(status) => {
                steps.when(format!("{NETWORK} answers {status} {call}"));
                on_refusal(&mut states, asks)?;
                self.calls.retain(|call| !is_initial || call.target != target);
            }
        }
        states.check(self.user, steps);
        // These ways back are known only second-hand, so no later failure may rest on them.
        match (answer, asks) {
            (Answer::Refuse(_), Asks::EndOfPeril) => states.allow(Peril, Idle),
            (Answer::Refuse(_), Asks::EndOfEmergency { .. }) if !target.is_group() => states.allow(Emergency, Idle),
            _ => {}
        }
        Some(())
    }

    /// The phrase acts on the latest call, which is beyond doubt only if there is no other.
    pub(super) fn hang_up(&mut self, steps: &mut Steps) -> Option<()> {
        let [call] = self.calls[..] else { return None };
        let is_dialling = self.open.is_some_and(|request| request.is_initial);
        steps.when(format!("{} asks to hang up", self.user.name));
        steps.assume(format!("{NETWORK} receives a {}", if is_dialling { "CANCEL" } else { "BYE" }));
        self.end_call(call.target, steps)
    }

    pub(super) fn release(&mut self, target: Target<'a>, steps: &mut Steps) -> Option<()> {
        let call = in_call(self.call_with(target)?.number);
        require(!self.open.is_some_and(|request| request.target == target && request.is_initial))?;
        steps.when(format!("{NETWORK} sends a BYE {call}"));
        steps.check(format!("{NETWORK} receives 2xx {call}"), "RFC3261/15/bye");
        self.end_call(target, steps)
    }

    /// 6.2.8.1.17.
    fn end_call(&mut self, target: Target<'a>, steps: &mut Steps) -> Option<()> {
        self.calls.retain(|call| call.target != target);
        let mut states = self.states.of(target);
        match self.open.take_if(|request| request.target == target).map(|request| request.asks) {
            Some(Asks::EndOfEmergency { .. } | Asks::EndOfPeril) => return None,
            Some(Asks::Emergency { alert }) => {
                require(states.is(EmergencyCall, Requested))?;
                states.set(EmergencyCall, Idle, "6.2.8.1.17/1a");
                if alert {
                    states.set(Alert, Idle, "6.2.8.1.17/1c");
                }
                states.allow(UserEmergency, Idle);
            }
            Some(Asks::Peril) => states.set(PerilCall, Idle, "6.2.8.1.17/2b"),
            Some(Asks::Nothing) | None => {}
        }
        // No clause says what becomes of a granted call, or of any state of a private one.
        states.allow(EmergencyCall, Idle);
        states.allow(PerilCall, Idle);
        if !target.is_group() {
            states.allow(Emergency, Idle);
            states.allow(Alert, Idle);
        }
        for (tracks, requirement) in [(Emergency, "6.2.8.1.17/1b"), (Peril, "6.2.8.1.17/2a")] {
            if !states.is(tracks, Idle) {
                states.shift(tracks, Requested, Idle, requirement);
            }
        }
        states.check(self.user, steps);
        Some(())
    }

    /// A re-INVITE says that another user has raised or cancelled the call's priority.
    pub(super) fn tell(&mut self, target: Target<'a>, level: Priority, holds: bool, steps: &mut Steps) -> Option<()> {
        let call = in_call(self.call_with(target)?.number);
        require(!self.open.is_some_and(|request| request.target == target))?;
        let sender = match target {
            Target::Group(group) => group.affiliated.iter().find(|name| **name != self.user.name)?,
            Target::User(other) => &other.name,
        };
        let mut states = self.states.of(target);
        let (shared, own, requirement) = match level {
            Priority::Emergency => (Emergency, EmergencyCall, "4.6.1/states.3-state"),
            _ => (Peril, PerilCall, "4.6.4/states.1"),
        };
        require(states.may_be(shared, if holds { Idle } else { Active }))?;
        require(level == Priority::Emergency || states.are_idle(&[Emergency, EmergencyCall]))?;
        let mut fields = vec![("mcvideo-calling-user-id", sender.clone())];
        fields.extend(if holds { raising(level, false) } else { cancelling(level) });
        send("a re-INVITE", &call, &fields, steps);
        states.set(shared, if holds { Active } else { Idle }, requirement);
        // Only Annex G says what this does to the user's own machines.
        match (level, holds) {
            (Priority::Emergency, true) => vec![Peril, PerilCall],
            (Priority::Emergency, false) => vec![own, Peril, PerilCall, UserEmergency],
            (_, true) => vec![],
            (_, false) => vec![own],
        }
        .into_iter()
        .for_each(|tracks| states.allow(tracks, Idle));
        states.check(self.user, steps);
        Some(())
    }
}

fn send(request: &str, call: &str, fields: &[Field], steps: &mut Steps) {
    steps.when_with(format!("{NETWORK} sends {request} {call}"), fields);
    steps.assume(format!("{NETWORK} receives 2xx {call}"));
}

/// Only the clause for a chat group is at hand. 4.6.1 says that a prearranged group's emergency is cancelled too.
fn on_cancellation(target: Target<'_>, step: &str) -> String {
    if target.is_prearranged() { "4.6.1/functions.3".into() } else { format!("9.2.2.2.1.3/{step}") }
}

/// A provisional response grants nothing.
fn on_progress(states: &mut View<'_, '_>, asks: Asks) {
    match asks {
        Asks::Emergency { .. } => {
            states.keep(Emergency, "6.2.8.1.4/1a");
            states.keep(EmergencyCall, "6.2.8.1.4/1c");
        }
        Asks::Peril => {
            states.keep(PerilCall, "6.2.8.1.4/2a");
            states.keep(Peril, "6.2.8.1.4/2b");
        }
        Asks::EndOfEmergency { .. } => states.keep(Emergency, &on_cancellation(states.target, "on-2xx.1")),
        Asks::EndOfPeril | Asks::Nothing => {}
    }
}

/// 6.2.8.1.4, and 9.2.2.2.1.3 on a 2xx.
fn on_success(states: &mut View<'_, '_>, asks: Asks, is_deferred: bool) {
    let target = states.target;
    match asks {
        Asks::Emergency { alert } => {
            states.set(Emergency, Active, "6.2.8.1.4/1a");
            if alert {
                states.set(Alert, if is_deferred { Requested } else { Active }, "6.2.8.1.4/1b");
            }
            states.set(EmergencyCall, Active, "6.2.8.1.4/1c");
            for tracks in [Peril, PerilCall] {
                if !states.is(tracks, Idle) {
                    states.set(tracks, Idle, "6.2.8.1.4/1d");
                }
            }
        }
        Asks::Peril if is_deferred => states.keep(PerilCall, "6.2.8.1.4/2a"),
        Asks::Peril => {
            states.set(PerilCall, Active, "6.2.8.1.4/2a");
            states.set(Peril, Active, "6.2.8.1.4/2b");
        }
        Asks::EndOfEmergency { alert } => {
            states.set(Emergency, Idle, &on_cancellation(target, "on-2xx.1"));
            states.set(EmergencyCall, Idle, &on_cancellation(target, "on-2xx.2"));
            if alert && !is_deferred {
                states.enter(Alert, Idle);
            }
            if !states.is(Alert, Idle) || alert {
                states.keep(Alert, &on_cancellation(target, "on-2xx.3"));
            }
        }
        Asks::EndOfPeril => {
            states.set(Peril, Idle, "4.6.4/states.1");
            states.enter(PerilCall, Idle);
        }
        // A client that has kept an earlier call as granted may take this for a priority call.
        Asks::Nothing => {
            if states.may_be(EmergencyCall, Active) {
                states.allow(Emergency, Active);
                states.allow(Peril, Idle);
                states.allow(PerilCall, Idle);
            }
            if states.may_be(PerilCall, Active) {
                states.allow(Peril, Active);
            }
        }
    }
}

/// 6.2.8.1.5, and 9.2.2.2.1.3 on a failure.
fn on_refusal(states: &mut View<'_, '_>, asks: Asks) -> Option<()> {
    match asks {
        Asks::Emergency { alert } => {
            states.set(EmergencyCall, Idle, "6.2.8.1.5/1a");
            states.shift(Emergency, Requested, Idle, "6.2.8.1.5/1b");
            // While an alert is outstanding, a client may have repeated it in the request.
            if alert {
                states.set(Alert, Idle, "6.2.8.1.5/1c")
            } else {
                states.allow(Alert, Idle)
            }
            if !states.target.is_group() {
                states.allow(UserEmergency, Idle);
            }
        }
        Asks::Peril => {
            states.set(Peril, Idle, "6.2.8.1.5/2a");
            states.set(PerilCall, Idle, "6.2.8.1.5/2b");
        }
        Asks::EndOfEmergency { alert } => {
            require(!states.target.is_prearranged())?;
            states.set(Emergency, Active, "9.2.2.2.1.3/on-failure.1");
            if alert {
                states.set(Alert, Active, "9.2.2.2.1.3/on-failure.3");
            }
            states.allow(UserEmergency, Active);
            states.allow(EmergencyCall, Idle);
        }
        Asks::EndOfPeril => states.set(Peril, Active, "6.2.8.1.11/on-failure"),
        // A client may conclude that it has missed a cancellation.
        Asks::Nothing => {
            states.allow(Emergency, Idle);
            states.allow(EmergencyCall, Idle);
        }
    }
    // Read literally, step 2 of 6.2.8.1.5 applies to any refusal.
    if asks != Asks::EndOfPeril {
        states.allow(Peril, Idle);
    }
    states.allow(PerilCall, Idle);
    Some(())
}

/// The field of an INFO that decides nothing, and those of the one that does.
fn info_fields(asks: Asks, alert_stands: bool) -> (Option<Field>, Vec<Field>) {
    let emergency = ("emergency-ind", (!matches!(asks, Asks::EndOfEmergency { .. })).to_string());
    match asks {
        Asks::Peril => (None, vec![emergency, ("imminentperil-ind", "false".into())]),
        _ => (Some(emergency), vec![("alert-ind", alert_stands.to_string())]),
    }
}

fn info_requirement(asks: Asks, alert_stands: bool) -> &'static str {
    match (asks, alert_stands) {
        (Asks::Emergency { .. }, false) => "6.2.8.1.13/1a-i",
        (Asks::Emergency { .. }, true) => "6.2.8.1.13/1a-ii",
        (_, true) => "6.2.8.1.13/3a",
        (_, false) => "6.2.8.1.13/3b",
    }
}

/// 6.2.8.1.13.
fn on_info(states: &mut View<'_, '_>, asks: Asks, alert_stands: bool) {
    if asks == Asks::Peril {
        states.set(Peril, Idle, "6.2.8.1.13/2a-i");
        states.set(PerilCall, Idle, "6.2.8.1.13/2a-ii");
        states.set(Emergency, Active, "6.2.8.1.13/2a-iii");
        return;
    }
    states.set(Alert, if alert_stands { Active } else { Idle }, info_requirement(asks, alert_stands));
    // A user whose alert stands after all may be put back into the emergency state.
    if alert_stands {
        states.allow(UserEmergency, Active);
    }
}
