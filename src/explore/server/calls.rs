//! Private calls, from the INVITE to the BYE (10.2.2.3.1.1 and 10.2.2.4.2).

use super::invitation::{Claim, Invitation, Mode, Refusal, Reply};
use super::{Leg, Server, participating};
use crate::catalogue::Role;
use crate::explore::gherkin::{Steps, in_call};
use crate::explore::rights::may_with_user;
use crate::explore::walk::require;
use crate::testbed::{Right, User};

/// A server may limit a user's private calls, and the features ask for no more than these.
const MAX_CALLS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Caller,
    Callee,
}

impl Side {
    /// What belongs to this side, and then what belongs to the other.
    pub fn first<T>(self, [caller, callee]: [T; 2]) -> [T; 2] {
        if self == Side::Caller { [caller, callee] } else { [callee, caller] }
    }
}

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub id: usize,
    pub users: [&'a User; 2],
    pub legs: [Leg<'a>; 2],
    pub is_up: bool,
    pub is_emergency: bool,
    /// The side whose alert in this call is outstanding.
    pub alerted_by: Option<Side>,
    /// Whether the alert that came with it was granted, if one came.
    alert: Option<bool>,
}

impl<'a> Server<'a> {
    pub(super) fn find(&mut self, id: usize) -> Option<&mut Call<'a>> {
        let call = self.calls.iter_mut().find(|call| call.id == id)?;
        self.latest_users = Some(call.users);
        Some(call)
    }

    fn calls_of(&self, user: &User) -> usize {
        self.calls.iter().filter(|call| call.users.iter().any(|party| party.name == user.name)).count()
    }

    /// The step of the clause by which this role takes a private call.
    fn step(&self, as_participating: &str, as_controlling: &str) -> String {
        match self.role {
            Role::Participating => format!("10.2.2.3.1.1/{as_participating}"),
            _ => format!("10.2.2.4.2/{as_controlling}"),
        }
    }

    pub(super) fn call(
        &mut self,
        id: usize,
        users: [&'a User; 2],
        invitation: Invitation,
        reply: Reply,
        steps: &mut Steps,
    ) -> Option<()> {
        let [caller, callee] = users;
        let other_calls = self.calls_of(caller).max(self.calls_of(callee));
        require(caller.name != callee.name && other_calls < MAX_CALLS)?;
        (self.latest_call, self.latest_users) = (id, Some(users));
        let refusal = match (self.role, participating::refusal(users, invitation.mode)) {
            (Role::Participating, refusal) => {
                participating::is_foreseeable(users, invitation.claim).then_some(refusal)?
            }
            // Which function of a server refuses first is open when both have a ground.
            (Role::Server, Some(refusal)) => (invitation.claim == Claim::Nothing).then_some(Some(refusal))?,
            _ => self.decide_call(users, invitation.claim)?,
        };
        // If the call does go through, an answer shows that sooner than a timeout would.
        let reply = if refusal.is_some() { Reply::Accept } else { reply };
        // A terminating function may answer for a user who is not asked to do so by hand.
        require(
            self.role != Role::Server
                || reply == Reply::Accept
                || invitation.mode == Some(Mode::Manual) && other_calls == 0,
        )?;
        self.set_accepting(reply == Reply::Accept, steps);
        let near = self.open_leg(&caller.name)?;
        steps.when_with(format!("{} sends a private call to {}", caller.name, callee.name), &invitation.fields());
        if self.role == Role::Server && other_calls > 0 {
            // Any other refusal may be for a limit on the number of calls.
            steps.assume(format!("{} receives 200 or 403", caller.name));
        }
        if let Some(Refusal { response, requirement }) = refusal {
            steps.check(format!("{} receives {response}", caller.name), requirement);
            return Some(());
        }
        let far =
            self.open_leg(if self.role == Role::Participating { "the controlling function" } else { &callee.name })?;
        let has_alert = invitation.claim == Claim::Emergency { alert: true };
        let alert = has_alert.then(|| may_with_user(caller, Right::ActivateEmergencyAlert, callee));
        match self.role {
            Role::Participating => participating::expect_invite(users, invitation, steps),
            _ => self.expect_invite(users, invitation, alert, steps),
        }
        let is_emergency = matches!(invitation.claim, Claim::Emergency { .. });
        let alerted_by = (alert == Some(true)).then_some(Side::Caller);
        self.calls.push(Call { id, users, legs: [near, far], is_up: false, is_emergency, alerted_by, alert });
        match reply {
            Reply::Accept => self.expect_acceptance(id, steps),
            Reply::Refuse(status) => self.answer(id, Some(status), steps),
            Reply::Ring => {
                steps.when(format!("{} answers 180 {}", far.party, in_call(far.number)));
                steps.check(format!("{} receives 180", near.party), &self.step("on-180.4", "on-180.1"));
                Some(())
            }
        }
    }

    pub(super) fn answer(&mut self, id: usize, refusal: Option<u16>, steps: &mut Steps) -> Option<()> {
        let [near, far] = self.find(id).filter(|call| !call.is_up)?.legs;
        steps.when(format!("{} answers {} {}", far.party, refusal.unwrap_or(200), in_call(far.number)));
        let Some(status) = refusal else { return self.expect_acceptance(id, steps) };
        steps.check(format!("{} receives {status} {}", near.party, in_call(near.number)), &self.step("other", "other"));
        self.end(id)
    }

    fn expect_acceptance(&mut self, id: usize, steps: &mut Steps) -> Option<()> {
        let call = self.find(id)?;
        call.is_up = true;
        let ([near, _], alert) = (call.legs, call.alert);
        steps
            .check(format!("{} receives 200 {}", near.party, in_call(near.number)), &self.step("on-200.6", "on-200.5"));
        self.expect_warning(near, alert, "10.2.2.4.2", steps);
        Some(())
    }

    pub(super) fn give_up(&mut self, id: usize, steps: &mut Steps) -> Option<()> {
        let [near, far] = self.find(id).filter(|call| !call.is_up)?.legs;
        // The phrase cancels the party's latest INVITE.
        require(self.counts.get(near.party) == Some(&Some(near.number)))?;
        steps.when(format!("{} cancels the INVITE", near.party));
        self.expect_in(far, "a CANCEL", "6/cancel", steps);
        steps.assume(format!("{} receives 487 {}", near.party, in_call(near.number)));
        self.end(id)
    }

    pub(super) fn hang_up(&mut self, id: usize, side: Side, steps: &mut Steps) -> Option<()> {
        let [own, other] = side.first(self.find(id).filter(|call| call.is_up)?.legs);
        steps.when(format!("{} sends a BYE {}", own.party, in_call(own.number)));
        self.expect_in(other, "a BYE", "6/release", steps);
        self.end(id)
    }

    pub(super) fn end(&mut self, id: usize) -> Option<()> {
        let users = self.find(id)?.users;
        self.calls.retain(|call| call.id != id);
        self.emergencies.end_call(users);
        Some(())
    }
}
