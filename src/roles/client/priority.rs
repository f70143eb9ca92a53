//! Emergency and imminent peril calls at the client (4.6.4, 6.2.8), their upgrade and their cancelling (9.2.2.2.1.3).

use super::states::{Alert, Condition, OwnCall, Pair};
use super::{Attempt, Call, Client, permit};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Info, McMessage, Param, Priority, SessionType, Warning, WarningCode, lists, location};
use crate::roles::environment::{Environment, Reply};
use crate::roles::rights;
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, Part, Status, Uri};
use crate::testbed::{Right, Testbed};
use crate::user_interface::Indication;

/// What a request asked of the network, kept until its outcome is known.
#[derive(Clone)]
pub(super) struct Asked {
    pub target: Uri,
    is_group: bool,
    pub indicators: Indicators,
    originated_by: Option<Uri>,
    /// The pending state into which this request put the user's own alert.
    pending_alert: Option<Alert>,
}

/// What a final response says of a request.
#[derive(Clone, Copy)]
enum Answer {
    Granted,
    /// A 2xx with warning 149.
    InfoFollows,
    Refused,
}

impl Asked {
    fn new(call: &Call, target: &Uri, indicators: Indicators) -> Asked {
        Asked {
            target: target.clone(),
            is_group: call.is_group(),
            indicators,
            originated_by: None,
            pending_alert: None,
        }
    }

    /// 6.2.9.1.
    pub fn location(&self) -> Option<Part> {
        (self.indicators.alert == Some(true)).then(|| location::report(true))
    }
}

impl Client {
    /// Decides what priority a new call or an upgrade asks for, and enters the pending states.
    pub(super) fn ask_priority(
        &mut self,
        bed: &Testbed,
        call: &Call,
        wanted: Priority,
        alert: bool,
    ) -> Attempt<Option<Asked>> {
        let has_priorities = matches!(call.kind, SessionType::Private | SessionType::Chat | SessionType::Prearranged);
        let Some(target) = call.target.as_ref().filter(|_| has_priorities) else {
            return permit(wanted == Priority::Normal, Indication::NotAllowed).map(|()| None);
        };
        let (user, group) = (&self.user, bed.group(target));
        // 6.2.8.1.8 and 6.2.8.1.6, or 6.2.8.3.1.1 and 6.2.8.3.1.3.
        let (may_call, may_alert) = match group {
            Some(group) => (rights::may_start(user, Right::EmergencyGroupCall, group), rights::may_alert(user, group)),
            None => [Right::EmergencyPrivateCall, Right::ActivateEmergencyAlert]
                .map(|r| rights::may_privately(bed, user, r, target))
                .into(),
        };
        permit(wanted != Priority::Emergency || may_call, Indication::NotAuthorised)?;
        // 4.6.1 and 4.6.2: a user in the emergency state makes only emergency calls.
        if may_call && (wanted == Priority::Emergency || self.states.in_emergency) {
            return Ok(Some(self.ask_emergency(call, target, alert, may_alert)));
        } else if wanted == Priority::Normal {
            return Ok(None);
        }
        // 4.6.4: imminent peril is for groups only.
        let group = group.ok_or(Indication::NotAllowed)?;
        permit(rights::may_start(user, Right::ImminentPerilCall, group), Indication::NotAuthorised)?;
        // 6.2.8.1.9.
        let states = self.states.of(target);
        if states.peril.call != OwnCall::Capable || states.emergency.condition == Condition::InProgress {
            return Ok(None);
        }
        states.peril.request();
        Ok(Some(Asked::new(call, target, Indicators { imminent_peril: Some(true), ..Indicators::default() })))
    }

    /// 6.2.8.1.1. `<alert-ind>` is always there, since 6.3.3.1.16 refuses an emergency without it.
    fn ask_emergency(&mut self, call: &Call, target: &Uri, wants_alert: bool, may_alert: bool) -> Asked {
        if wants_alert && !may_alert {
            self.show(Indication::NotAuthorised);
        }
        self.states.in_emergency = true;
        self.states.of(target).emergency.request();
        let state = self.states.alert_for(target, call.is_group());
        let alerts = wants_alert && may_alert && *state == Alert::None;
        if alerts {
            *state = Alert::ConfirmPending;
        }
        if alerts && call.is_group() {
            self.states.alerting_call = Some(target.clone());
        }
        Asked {
            pending_alert: alerts.then_some(Alert::ConfirmPending),
            ..Asked::new(call, target, Indicators { emergency: Some(true), alert: Some(alerts), imminent_peril: None })
        }
    }

    /// 6.2.8.1.2 and 6.2.8.1.12, for a request that starts a call.
    pub(super) fn with_call_priority(&self, env: &Environment<'_>, draft: Draft, call: &Call) -> Draft {
        match call.target.as_ref().map(|target| self.states.get(target).priority()) {
            Some(Priority::Normal) | None if !call.is_group() => draft,
            priority => env.with_priority(draft, priority.unwrap_or_default()),
        }
    }

    pub(super) fn upgrade(
        &mut self,
        env: &mut Environment<'_>,
        target: &Uri,
        wanted: Priority,
        alert: bool,
        transmit: bool,
    ) -> Attempt {
        let (_, call) = self.call_with(Some(target)).ok_or(Indication::Failure)?;
        let asked = self.ask_priority(env.bed, &call, wanted, alert)?.ok_or(Indication::NotAllowed)?;
        self.re_invite(env, asked, transmit)
    }

    /// 9.2.2.2.1.3 steps 1 to 3, with 6.2.8.1.3 and 6.2.8.1.14. A private call goes the same way.
    pub(super) fn cancel_emergency(
        &mut self,
        env: &mut Environment<'_>,
        target: &Uri,
        alert_of: Option<Uri>,
    ) -> Attempt {
        let (_, call) = self.call_with(Some(target)).ok_or(Indication::Failure)?;
        let right = if call.is_group() { Right::CancelGroupEmergency } else { Right::CancelPrivateEmergencyCall };
        permit(self.user.may(right), Indication::NotAuthorised)?;
        let emergency = self.states.get(target).emergency;
        permit(emergency.condition == Condition::InProgress, Indication::Failure)?;
        if alert_of.is_some() && !self.user.may(Right::CancelEmergencyAlert) {
            self.show(Indication::NotAuthorised);
        }
        let mut asked = Asked::new(&call, target, Indicators { emergency: Some(false), ..Indicators::default() });
        let own_alert = self.states.alert_for(target, call.is_group());
        match alert_of.filter(|_| self.user.may(Right::CancelEmergencyAlert)) {
            Some(other) if other != self.user.id => {
                (asked.indicators.alert, asked.originated_by) = (Some(false), Some(other))
            }
            Some(_) if *own_alert != Alert::None => {
                *own_alert = Alert::CancelPending;
                (asked.indicators.alert, asked.pending_alert) = (Some(false), Some(Alert::CancelPending));
            }
            _ => {}
        }
        if asked.pending_alert.is_some() || emergency.call == OwnCall::Granted && *own_alert == Alert::None {
            self.states.in_emergency = false;
        }
        self.states.of(target).emergency.condition = Condition::CancelPending;
        self.re_invite(env, asked, false)
    }

    /// 6.2.8.1.10 and 6.2.8.1.11.
    pub(super) fn cancel_imminent_peril(&mut self, env: &mut Environment<'_>, group: &Uri) -> Attempt {
        let (_, call) = self.call_with(Some(group)).ok_or(Indication::Failure)?;
        permit(self.user.may(Right::CancelImminentPeril), Indication::NotAuthorised)?;
        let peril = &mut self.states.of(group).peril;
        permit(peril.condition == Condition::InProgress, Indication::Failure)?;
        peril.condition = Condition::CancelPending;
        self.re_invite(
            env,
            Asked::new(&call, group, Indicators { imminent_peril: Some(false), ..Indicators::default() }),
            false,
        )
    }

    /// 9.2.2.2.1.3 steps 4 to 6.
    fn re_invite(&mut self, env: &mut Environment<'_>, asked: Asked, transmit: bool) -> Attempt {
        let (dialog, call) = self.call_with(Some(&asked.target)).ok_or(Indication::Failure)?;
        let info =
            if asked.is_group { self.info(None).with(Param::RequestUri, &asked.target) } else { Info::default() };
        let info = info
            .with(Param::SessionType, call.kind)
            .with_indicators(asked.indicators)
            .with_some(Param::OriginatedBy, asked.originated_by.as_ref());
        let is_cancel = asked.indicators.emergency == Some(false) || asked.indicators.imminent_peril == Some(false);
        let priority = if is_cancel { Priority::Normal } else { self.states.get(&asked.target).priority() };
        let mut invite =
            env.with_priority(env.re_invite(dialog), priority).with_part(env.offer(transmit)).with_part(info.part());
        invite
            .parts
            .extend((!asked.is_group).then(|| lists::part([&asked.target])).into_iter().chain(asked.location()));
        let Some(sent) = env.sip.queue_in(dialog, invite) else {
            // The call is already ending, so no response will leave the pending states.
            self.settle_condition(&asked, Answer::Refused);
            self.settle_alert(&asked, None);
            return Err(Indication::Failure);
        };
        let settle = move |client: &mut Client, _: &mut Environment<'_>, reply: &Reply| {
            let Some(unsettled) = Some(reply).filter(|r| r.status.is_final()).and_then(|r| client.settle(&asked, r))
            else {
                return;
            };
            match client.calls.get_mut(&dialog) {
                // An earlier request's alert may still await its INFO.
                Some(call) if unsettled.pending_alert.is_none() => _ = call.unsettled.get_or_insert(unsettled),
                Some(call) => call.unsettled = Some(unsettled),
                None => client.abandon(&unsettled),
            }
        };
        self.continuations.insert(sent, Box::new(settle));
        Ok(())
    }

    /// Applies a final response. Gives the request back if warning 149 leaves a part of it to an INFO.
    pub(super) fn settle(&mut self, asked: &Asked, reply: &Reply) -> Option<Asked> {
        let answer = match reply.status.is_success() {
            true if WarningCode::INFO_PENDING.is_in(&reply.message) => Answer::InfoFollows,
            true => Answer::Granted,
            false => Answer::Refused,
        };
        self.settle_condition(asked, answer);
        // 6.2.8.1.4 step 1b and 6.2.8.1.5 step 1c; 9.2.2.2.1.3, on 2xx step 3 and on failure steps 2 and 3.
        let stands = match answer {
            Answer::InfoFollows => return Some(asked.clone()),
            Answer::Granted => asked.indicators.alert,
            Answer::Refused => {
                reply.message.info().flag(Param::AlertInd).filter(|_| asked.indicators.alert == Some(false))
            }
        };
        self.settle_alert(asked, stands);
        None
    }

    fn settle_condition(&mut self, asked: &Asked, answer: Answer) {
        let states = self.states.of(&asked.target);
        match (asked.indicators.emergency, asked.indicators.imminent_peril, answer) {
            // 6.2.8.1.5 step 1.
            (Some(true), _, Answer::Refused) => states.emergency.withdraw(),
            // 6.2.8.1.4 step 1.
            (Some(true), ..) => {
                states.emergency.grant();
                states.peril = Pair::default();
            }
            // 9.2.2.2.1.3, on failure step 1, and on 2xx steps 1 and 2.
            (Some(false), _, Answer::Refused) => states.emergency.resume(),
            (Some(false), ..) => states.emergency = Pair::default(),
            (None, Some(false), Answer::Refused) => states.peril.resume(),
            (None, Some(true), Answer::InfoFollows) | (None, None, _) => {}
            // 6.2.8.1.4 step 2, unless an emergency has overtaken the request (4.6.4).
            (None, Some(true), Answer::Granted) if states.emergency.condition != Condition::InProgress => {
                states.peril.grant()
            }
            // 6.2.8.1.5 step 2, and a cancellation that succeeded.
            (None, Some(_), _) => states.peril = Pair::default(),
        }
    }

    /// Leaves the pending alert state that a request entered. With `None`, the request came to nothing.
    fn settle_alert(&mut self, asked: &Asked, stands: Option<bool>) {
        let state = self.states.alert_for(&asked.target, asked.is_group);
        if asked.pending_alert == Some(*state) {
            *state = if stands.unwrap_or(*state == Alert::CancelPending) { Alert::Initiated } else { Alert::None };
        }
    }

    /// 6.2.8.1.13.
    pub(super) fn on_priority_info(&mut self, dialog: DialogId, told: Indicators) {
        let Some(call) = self.calls.get_mut(&dialog) else { return };
        let Some(target) = call.target.clone() else { return };
        // Steps 1 and 3.
        if let Some(asked) = call.unsettled.take_if(|_| told.alert.is_some()) {
            self.settle_alert(&asked, told.alert);
        }
        // Step 2.
        let states = self.states.of(&target);
        if states.peril.call != OwnCall::Capable && told.imminent_peril == Some(false) && told.emergency == Some(true) {
            (states.peril, states.emergency.condition) = (Pair::default(), Condition::InProgress);
        }
    }

    /// The INFO that warning 149 promised can no longer come.
    fn abandon(&mut self, asked: &Asked) {
        self.settle_alert(asked, None);
        let peril = &mut self.states.of(&asked.target).peril;
        if peril.call == OwnCall::Requested {
            peril.withdraw();
        }
    }

    /// 6.2.8.1.17. A private call goes the same way.
    pub(super) fn on_release(&mut self, target: &Uri) {
        let asked_for_alert = self.states.alerting_call.as_ref() == Some(target);
        let states = self.states.of(target);
        if states.peril.call == OwnCall::Requested {
            states.peril.withdraw();
        }
        if states.emergency.call == OwnCall::Requested {
            states.emergency.withdraw();
            let alert = self.states.alert_for(target, asked_for_alert);
            if *alert == Alert::ConfirmPending {
                *alert = Alert::None;
            }
        }
    }

    /// A group's state outlives its call; a private emergency ends with the last call to that peer.
    pub(super) fn after_call(&mut self, call: &Call) {
        call.unsettled.iter().for_each(|asked| self.abandon(asked));
        let Some(target) = call.target.as_ref().filter(|target| self.states.knows(target)) else { return };
        if call.is_group() {
            self.on_release(target);
            // Until a response says otherwise, a cancellation that the release cut short has not happened.
            let states = self.states.of(target);
            [&mut states.emergency, &mut states.peril].into_iter().for_each(Pair::resume);
        } else if self.call_with(Some(target)).is_none() {
            self.states.of(target).emergency = Pair::default();
        }
    }

    /// A call that claimed a priority only for the group's state gets a bare 403 if that state has ended. Were it
    /// kept, so would every later call.
    pub(super) fn on_claim_answered(&mut self, group: &Uri, claimed: Priority, reply: &Reply) {
        if reply.status == Status::FORBIDDEN && Warning::all(&reply.message).next().is_none() {
            match claimed {
                Priority::Emergency => self.states.of(group).lower_to(Priority::ImminentPeril),
                Priority::ImminentPeril => self.states.of(group).lower_to(Priority::Normal),
                Priority::Normal => {}
            }
        }
    }

    /// A new group call shows the group's state, by an indicator (F.1.3) or by its Resource-Priority. A client
    /// that is in a call with the group hears of each change there.
    pub(super) fn catch_up(&mut self, bed: &Testbed, group: &Uri, invite: &McMessage) {
        let levels = [(Priority::Emergency, Param::EmergencyInd), (Priority::ImminentPeril, Param::ImminentPerilInd)];
        if self.states.knows(group) && self.call_with(Some(group)).is_none() {
            let shown = levels
                .into_iter()
                .find(|&(level, param)| invite.info().is_true(param) || bed.system.is_claimed(level, invite));
            self.states.of(group).lower_to(shown.map_or(Priority::Normal, |(level, _)| level));
        }
    }

    /// Takes in the indicators of somebody else's request.
    pub(super) fn learn(&mut self, target: &Uri, is_group: bool, info: &Info) {
        let told = info.indicators();
        if told == Indicators::default() {
            return;
        }
        let states = self.states.of(target);
        let shown = match (told.emergency, told.imminent_peril.filter(|_| is_group)) {
            (Some(false), Some(true)) => {
                (states.emergency, states.peril.condition) = (Pair::default(), Condition::InProgress);
                Some(Indication::ImminentPeril)
            }
            (Some(true), _) => {
                (states.emergency.condition, states.peril) = (Condition::InProgress, Pair::default());
                Some(Indication::Emergency)
            }
            // The request that cancels one of the two may deny the other as well.
            (Some(false), Some(false)) => {
                let was_peril =
                    states.priority() == Priority::ImminentPeril || states.peril.condition == Condition::CancelPending;
                (states.emergency, states.peril) = Default::default();
                Some(if was_peril { Indication::ImminentPerilCancelled } else { Indication::EmergencyCancelled })
            }
            (Some(false), None) => {
                states.emergency = Pair::default();
                Some(Indication::EmergencyCancelled)
            }
            (None, Some(true)) => {
                states.peril.condition = Condition::InProgress;
                Some(Indication::ImminentPeril)
            }
            (None, Some(false)) => {
                states.peril = Pair::default();
                Some(Indication::ImminentPerilCancelled)
            }
            (None, None) => None,
        };
        shown.into_iter().for_each(|shown| self.show(shown));
        match told.alert {
            Some(true) => self.show(Indication::Alert),
            // With an emergency, "false" only says that no alert comes with it.
            Some(false) if told.emergency != Some(true) => {
                self.show(Indication::AlertCancelled);
                if info.uri(Param::OriginatedBy).as_ref() == Some(&self.user.id) {
                    (*self.states.alert_for(target, is_group), self.states.in_emergency) = (Alert::None, false);
                }
            }
            _ => {}
        }
    }
}
