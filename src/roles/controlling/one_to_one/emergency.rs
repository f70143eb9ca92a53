//! Emergency private calls: their state, the upgrade (10.2.2.4.3) and its cancelling (10.2.2.4.4).

use std::collections::HashSet;

use super::Attempt;
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Body, McMessage, Param, Priority, SessionType};
use crate::roles::controlling::{Controlling, checks};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::roles::rights;
use crate::sip::endpoint::DialogId;
use crate::sip::{H, Status, Uri};
use crate::testbed::{Right, Testbed, User};

/// The pairs of users who are in the in-progress emergency private call state, each in both orders.
#[derive(Default)]
pub struct Emergencies(HashSet<[Uri; 2]>);

impl Emergencies {
    pub fn holds(&self, users: &[Uri; 2]) -> bool {
        !self.0.is_empty() && self.0.contains(users)
    }

    /// 10.2.2.4.2 step 8, 10.2.2.4.3 step 5.
    pub fn note(&mut self, request: &McMessage, [a, b]: &[Uri; 2]) {
        if request.info().is_true(Param::EmergencyInd) {
            self.0.extend([[a.clone(), b.clone()], [b.clone(), a.clone()]]);
        }
    }

    pub fn end(&mut self, [a, b]: &[Uri; 2]) {
        self.0.remove(&[a.clone(), b.clone()]);
        self.0.remove(&[b.clone(), a.clone()]);
    }

    /// 10.2.2.4.2 steps 6 and 7, 10.2.2.4.3 steps 3 and 4.
    pub fn authorise(&self, bed: &Testbed, user: &User, other: &Uri, request: &McMessage) -> Outcome {
        if request.info().is_true(Param::EmergencyInd) {
            return require(rights::may_privately(bed, user, Right::EmergencyPrivateCall, other), checks::NO_EMERGENCY);
        }
        let has_priority = bed.system.is_claimed(Priority::Emergency, request);
        require(!has_priority || self.holds(&[user.id.clone(), other.clone()]), Status::FORBIDDEN)
    }
}

/// What the INFO will say when the call is granted but its alert is not.
pub fn refused_alert(bed: &Testbed, user: &User, other: &Uri, request: &McMessage) -> Option<Indicators> {
    let asked = request.info().indicators();
    let is_refused =
        asked.alert == Some(true) && !rights::may_privately(bed, user, Right::ActivateEmergencyAlert, other);
    is_refused.then_some(Indicators { alert: Some(false), ..asked })
}

/// 10.2.2.4.4 steps 3 and 4. Gives what the INFO will say when the alert may not be cancelled too.
fn authorise_cancel(bed: &Testbed, user: &User, request: &McMessage) -> Outcome<Option<Indicators>> {
    let alert_stands = request.info().flag(Param::AlertInd) == Some(false) && !user.may(Right::CancelEmergencyAlert);
    let standing = Indicators { alert: alert_stands.then_some(true), ..Indicators::default() };
    require(user.may(Right::CancelPrivateEmergencyCall), Indicators { emergency: Some(true), ..standing })?;
    require(!bed.system.is_claimed(Priority::Emergency, request), Status::FORBIDDEN)?;
    Ok(alert_stands.then_some(standing))
}

impl Controlling {
    pub(super) fn on_private_re_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        dialog: DialogId,
    ) -> Outcome {
        let (message, calls) = (&request.message, &mut self.one_to_one);
        let (users, other) =
            calls.parties.get(&dialog).cloned().zip(calls.relay.other(dialog)).ok_or(Status::DOES_NOT_EXIST)?;
        let user = env.bed.user(&users[0]).ok_or(Status::FORBIDDEN)?;
        // Steps 1 and 2 of both clauses.
        checks::acceptable_media(env.bed, message)?;
        checks::combination(message.info().indicators())?;
        let mut info = message.info().clone().with(Param::CallingUserId, &users[0]).with(Param::RequestUri, &users[1]);
        info.remove(Param::ImminentPerilInd);
        let emergency = message.info().flag(Param::EmergencyInd);
        let correction = if emergency == Some(false) {
            authorise_cancel(env.bed, user, message)?
                .inspect(|_| [Param::AlertInd, Param::OriginatedBy].into_iter().for_each(|param| info.remove(param)))
        } else {
            calls.emergencies.authorise(env.bed, user, &users[1], message)?;
            refused_alert(env.bed, user, &users[1], message).inspect(|_| info.set(Param::AlertInd, false))
        };
        // Step 6 of both.
        let priority =
            emergency.map(|on| env.bed.system.claim(if on { Priority::Emergency } else { Priority::Normal }));
        let sent = calls.relay.pass(env, request, other, |invite| {
            invite.parts.retain(|part| !Body::List.is(part));
            Body::Info.put(invite, info.part());
            priority.into_iter().for_each(|priority| invite.set(H::ResourcePriority, priority));
        })?;
        // Step 5 of both.
        calls.emergencies.note(message, &users);
        if emergency == Some(false) {
            calls.emergencies.end(&users);
        }
        calls.attempts.insert(sent, Attempt { kind: SessionType::Private, users: (*users).clone(), correction });
        Ok(())
    }
}
