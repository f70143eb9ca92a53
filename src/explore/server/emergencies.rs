//! The emergency state of two users, and the requests that change or show it (10.2.2.4.2 to 10.2.2.4.4).

use std::collections::HashMap;

use super::calls::{Call, Side};
use super::invitation::{Claim, Invitation, Refusal, Reply};
use super::{Leg, Server, participating};
use crate::catalogue::Role;
use crate::explore::gherkin::{Field, Steps, cancelling, in_call, raising};
use crate::explore::rights::{may_call, may_with_user};
use crate::explore::walk::require;
use crate::mcvideo::Priority;
use crate::testbed::{Right, User};

#[derive(Clone, Copy)]
struct Known {
    is_emergency: bool,
    /// The requirement by which it is so.
    cause: &'static str,
}

/// An emergency may outlast its call (4.6.2), and so an earlier walk or run. At first nothing is known of any pair.
#[derive(Clone, Default)]
pub struct Emergencies<'a>(HashMap<[&'a str; 2], Known>);

fn pair([a, b]: [&User; 2]) -> [&str; 2] {
    let mut names = [a.name.as_str(), b.name.as_str()];
    names.sort_unstable();
    names
}

impl<'a> Emergencies<'a> {
    fn of(&self, users: [&'a User; 2]) -> Option<Known> {
        self.0.get(&pair(users)).copied()
    }

    pub fn is_known(&self, users: [&'a User; 2]) -> bool {
        self.of(users).is_some()
    }

    fn set(&mut self, users: [&'a User; 2], is_emergency: bool, cause: &'static str) {
        self.0.insert(pair(users), Known { is_emergency, cause });
    }

    fn forget(&mut self, users: [&'a User; 2]) {
        self.0.remove(&pair(users));
    }

    /// A request to change this state was refused, so by this requirement the state stands.
    fn confirm(&mut self, users: [&'a User; 2], is_emergency: bool, cause: &'static str) {
        if self.of(users).is_some_and(|known| known.is_emergency == is_emergency) {
            self.set(users, is_emergency, cause);
        }
    }

    /// No clause says whether an emergency ends with a call.
    pub fn end_call(&mut self, users: [&'a User; 2]) {
        match self.of(users) {
            Some(Known { is_emergency: false, .. }) => self.set(users, false, "10.2.2.4.2/7, 10.2.2.4.2/8"),
            _ => self.forget(users),
        }
    }
}

/// One side's request to begin or cancel the emergency of a call, and perhaps an alert with it.
#[derive(Clone, Copy)]
pub struct ReInvite {
    pub id: usize,
    pub side: Side,
    pub alert: bool,
    /// The other side's, if the request gets that far.
    pub refusal: Option<u16>,
}

/// A re-INVITE that begins or cancels an emergency, and that the IUT is to pass on.
struct Change<'a> {
    call: Call<'a>,
    side: Side,
    begins: bool,
    /// Whether what it asks about an alert is granted, if it asks anything.
    alert: Option<bool>,
    /// The other side's.
    refusal: Option<u16>,
}

impl<'a> Server<'a> {
    /// 10.2.2.4.2 steps 6 to 8. The outer `None` is for an outcome that cannot be known.
    pub(super) fn decide_call(&mut self, users: [&'a User; 2], claim: Claim) -> Option<Option<Refusal>> {
        let refuse = |requirement| Some(Some(Refusal { response: "403", requirement }));
        match claim {
            Claim::Emergency { .. } if !may_with_user(users[0], Right::EmergencyPrivateCall, users[1]) => {
                self.emergencies.confirm(users, false, "10.2.2.4.2/6b");
                let has_right = users[0].may(Right::EmergencyPrivateCall);
                return refuse(if has_right { "10.2.2.4.2/6a-recipient" } else { "10.2.2.4.2/6a" });
            }
            Claim::Emergency { .. } => {
                self.way_to_clear(users)?;
                self.emergencies.set(users, true, "10.2.2.4.2/8");
            }
            Claim::Priority(Priority::Emergency) => {
                let known = self.emergencies.of(users)?;
                // With another pair in an emergency, the state that the IUT goes by need not be this pair's.
                let is_alone = self.emergencies.0.values().all(|other| !other.is_emergency);
                if !known.is_emergency {
                    return refuse(if is_alone { known.cause } else { "10.2.2.4.2/7" });
                }
            }
            Claim::Priority(_) | Claim::Nothing => {}
        }
        Some(None)
    }

    /// 10.2.2.4.2 step 11.
    pub(super) fn expect_invite(
        &self,
        users: [&'a User; 2],
        invitation: Invitation,
        alert: Option<bool>,
        steps: &mut Steps,
    ) {
        const CONTENT: &str = "10.2.2.4.2/11-call";
        let (known, is_by_state) =
            (self.emergencies.of(users), invitation.claim == Claim::Priority(Priority::Emergency));
        let cause = known.filter(|_| is_by_state).map_or("10.2.2.4.2/11", |known| known.cause);
        steps.check(format!("{} receives an INVITE", users[1].name), cause);
        steps.check(format!("its mcvideo-calling-user-id is {}", users[0].name), CONTENT);
        if let Some((name, value)) =
            invitation.mode.filter(|_| self.role == Role::Controlling).map(|mode| mode.header())
        {
            steps.check(format!("its {name} is {value}"), CONTENT);
        }
        if matches!(invitation.claim, Claim::Emergency { .. }) {
            steps.check("its emergency-ind is true", CONTENT);
            expect_alert(alert, true, CONTENT, steps);
            steps.check("it is at emergency priority", "4.6.2/aspects.1");
        } else if is_by_state {
            steps.check("it is at emergency priority", "4.6.2/states.4");
        } else if known.is_some_and(|known| !known.is_emergency) {
            steps.check("it is an ordinary call", CONTENT);
        }
    }

    /// Warning 149 and its INFO tell that an alert, or its cancellation, was not granted with the rest. Whether they
    /// pass through a participating function is known only second-hand.
    pub(super) fn expect_warning(&self, leg: Leg<'_>, alert: Option<bool>, clause: &str, steps: &mut Steps) {
        match alert.filter(|_| self.role == Role::Controlling) {
            Some(true) => steps.check("its warnings do not include 149", &format!("{clause}/on-200.3")),
            Some(false) => {
                steps.check("its Warning is 149", &format!("{clause}/on-200.3"));
                self.expect_in(leg, "an INFO", &format!("{clause}/on-ack"), steps);
            }
            None => {}
        }
    }

    /// 10.2.2.4.3.
    pub(super) fn upgrade(&mut self, request: ReInvite, steps: &mut Steps) -> Option<()> {
        let ReInvite { id, side, alert, refusal } = request;
        let call = *self.find(id).filter(|call| call.is_up)?;
        let [user, other] = side.first(call.users);
        let fields = raising(Priority::Emergency, alert);
        if self.role == Role::Participating {
            require(participating::is_foreseeable([user, other], Claim::Emergency { alert }))?;
        } else if may_with_user(user, Right::EmergencyPrivateCall, other) {
            self.way_to_clear(call.users)?;
        } else {
            self.emergencies.confirm(call.users, false, "10.2.2.4.3/3b");
            let step = if user.may(Right::EmergencyPrivateCall) { "10.2.2.4.3/3a-recipient" } else { "10.2.2.4.3/3a" };
            self.refuse_re_invite(&call, side, fields, step, steps);
            return Some(());
        }
        let alert = alert.then(|| may_with_user(user, Right::ActivateEmergencyAlert, other));
        self.pass_on(&Change { call, side, begins: true, alert, refusal }, fields, steps)
    }

    /// 10.2.2.4.4.
    pub(super) fn cancel_emergency(&mut self, request: ReInvite, steps: &mut Steps) -> Option<()> {
        let ReInvite { id, side, alert, refusal } = request;
        let call = *self.find(id).filter(|call| call.is_up && call.is_emergency)?;
        let [user, _] = side.first(call.users);
        require(!alert || call.alerted_by == Some(side))?;
        let mut fields = cancelling(Priority::Emergency);
        fields.extend(alert.then(|| ("alert-ind", "false".into())));
        let alert = alert.then(|| user.may(Right::CancelEmergencyAlert));
        let is_authorised = user.may(Right::CancelPrivateEmergencyCall);
        require(self.role != Role::Participating || is_authorised && alert != Some(false))?;
        if !is_authorised {
            self.emergencies.confirm(call.users, true, "10.2.2.4.4/3d");
            self.refuse_re_invite(&call, side, fields, "10.2.2.4.4/3a", steps);
            steps.check("its emergency-ind is true", "10.2.2.4.4/3b");
            return Some(());
        }
        self.pass_on(&Change { call, side, begins: false, alert, refusal }, fields, steps)
    }

    fn send_re_invite(&self, call: &Call<'a>, side: Side, mut fields: Vec<Field>, steps: &mut Steps) -> Leg<'a> {
        let [own, _] = side.first(call.legs);
        if self.role == Role::Participating && side == Side::Callee {
            let [caller, callee] = call.users.map(|user| user.name.clone());
            fields.extend([("mcvideo-request-uri", caller), ("mcvideo-calling-user-id", callee)]);
        }
        steps.when_with(format!("{} sends a re-INVITE {}", own.party, in_call(own.number)), &fields);
        own
    }

    fn refuse_re_invite(&mut self, call: &Call<'a>, side: Side, fields: Vec<Field>, step: &str, steps: &mut Steps) {
        self.set_accepting(true, steps);
        let own = self.send_re_invite(call, side, fields, steps);
        steps.check(format!("{} receives 403", own.party), step);
    }

    /// Steps 5 and 6 of both clauses and what follows them, or 6.3.2.1.7.
    fn pass_on(&mut self, change: &Change<'a>, fields: Vec<Field>, steps: &mut Steps) -> Option<()> {
        let &Change { call, side, begins, alert, refusal } = change;
        let (clause, content) = if begins { ("10.2.2.4.3", "6-upgrade") } else { ("10.2.2.4.4", "6-cancellation") };
        let is_controlling = self.role != Role::Participating;
        let step = |step: &str| if is_controlling { format!("{clause}/{step}") } else { "6.3.2.1.7/2".into() };
        self.set_accepting(refusal.is_none(), steps);
        let (own, [_, other]) = (self.send_re_invite(&call, side, fields, steps), side.first(call.legs));
        if side == Side::Callee && is_controlling {
            // One that came back would cross the user's own, and the 491 that follows would prove nothing.
            steps.check(format!("{} receives no re-INVITE", own.party), &step("6"));
        }
        self.expect_in(other, "a re-INVITE", &step("6"), steps);
        steps.check(format!("its emergency-ind is {begins}"), &step(content));
        if is_controlling {
            expect_alert(alert, begins, &step(content), steps);
        }
        if let Some(status) = refusal {
            steps.when(format!("{} answers {status} {}", other.party, in_call(other.number)));
        }
        // No clause at hand has a participating function answer a re-INVITE.
        match (refusal, self.role) {
            (None, Role::Participating) => steps.assume(format!("{} receives 200", own.party)),
            (None, _) => steps.check(format!("{} receives 200", own.party), &step("on-200.5")),
            (Some(status), Role::Controlling) => {
                steps.check(format!("{} receives {status}", own.party), &step("other"))
            }
            (Some(_), _) => steps.assume(format!("{} receives 4xx or 6xx", own.party)),
        }
        // The state changes before the other user answers, and no clause says whether a refusal undoes that.
        self.emergencies.forget(call.users);
        match (alert, begins) {
            (Some(true), false) => self.forget_alerts(side.first(call.users)[0]),
            (Some(true), true) if !call.is_emergency && refusal.is_none() => {
                self.find(call.id)?.alerted_by = Some(side)
            }
            _ => {}
        }
        if refusal.is_none() {
            self.expect_warning(own, alert, clause, steps);
            self.find(call.id)?.is_emergency = begins;
            let is_other = |other: &Call<'a>| other.is_emergency && pair(other.users) == pair(call.users);
            if begins || !self.calls.iter().any(is_other) {
                self.emergencies.set(call.users, begins, if begins { "10.2.2.4.3/5a" } else { "10.2.2.4.4/5a" });
            }
        }
        Some(())
    }

    /// The order in which two users can make an emergency call, and the side that can cancel it. A walk begins no
    /// emergency that could not be ended in this way.
    fn way_to_clear(&self, users: [&'a User; 2]) -> Option<([&'a User; 2], Side)> {
        let sides = [Side::Caller, Side::Callee];
        let users = sides.map(|side| side.first(users)).into_iter().find(|&[caller, callee]| {
            let is_admitted = self.role == Role::Controlling || may_call(caller, callee);
            is_admitted && may_with_user(caller, Right::EmergencyPrivateCall, callee)
        })?;
        let side = sides.into_iter().find(|side| side.first(users)[0].may(Right::CancelPrivateEmergencyCall))?;
        Some((users, side))
    }

    pub(super) fn clear_emergency(&mut self, id: usize, users: [&'a User; 2], steps: &mut Steps) -> Option<()> {
        require(self.role != Role::Participating)?;
        let (users, side) = self.way_to_clear(users)?;
        self.call(
            id,
            users,
            Invitation { claim: Claim::Emergency { alert: false }, mode: None },
            Reply::Accept,
            steps,
        )?;
        self.cancel_emergency(ReInvite { id, side, alert: false, refusal: None }, steps)?;
        self.hang_up(id, side, steps)?;
        require(self.emergencies.is_known(users))
    }
}

/// The other user is told that an alert was raised, or cancelled, only if it was.
fn expect_alert(is_granted: Option<bool>, value: bool, requirement: &str, steps: &mut Steps) {
    match is_granted {
        Some(true) => steps.check(format!("its alert-ind is {value}"), requirement),
        Some(false) => steps.check(format!("it does not have alert-ind {value}"), requirement),
        None => {}
    }
}
