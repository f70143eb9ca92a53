//! A prearranged call waits for its required members, with timer TNG1 (6.3.3.3).

use super::{Call, Calls};
use crate::mcvideo::WarningCode;
use crate::roles::environment::Environment;
use crate::sip::endpoint::AlarmId;
use crate::sip::{Draft, H, Status, Uri};
use crate::testbed::Group;

#[derive(Default)]
pub(super) struct Required {
    /// Those who were invited and have not accepted.
    missing: Vec<Uri>,
    /// The status by which the first of them turned the call down.
    refusal: Option<Status>,
    abandons: bool,
    /// While TNG1 runs.
    timer: Option<AlarmId>,
}

/// What becomes of the initiator's INVITE.
pub(super) enum Start {
    Wait,
    Go(Option<WarningCode>),
    Abandon(Status),
}

impl Required {
    pub fn on_accepted(&mut self, party: &Uri) {
        self.missing.retain(|member| member != party);
    }

    pub fn on_refused(&mut self, party: &Uri, status: Status) {
        if self.missing.contains(party) {
            // A redirection or a challenge would mean nothing to the caller.
            let is_plain = status.is_failure() && !status.is_challenge();
            self.refusal.get_or_insert(if is_plain { status } else { Status::TEMPORARILY_UNAVAILABLE });
        }
    }
}

impl Call {
    /// Every group document asks for one member as the least number to start with.
    pub(super) fn start(&self) -> Start {
        let Required { missing, refusal, abandons, timer } = &self.required;
        match refusal {
            Some(status) if *abandons => Start::Abandon(*status),
            _ if self.legs.is_empty() => Start::Wait,
            _ if missing.is_empty() => Start::Go(None),
            _ if timer.is_some() && !self.invited.is_empty() => Start::Wait,
            _ if *abandons => Start::Abandon(Status::TEMPORARILY_UNAVAILABLE),
            _ => Start::Go(Some(WarningCode::WITHOUT_REQUIRED)),
        }
    }
}

impl Calls {
    /// Starts TNG1, if a required member has been invited.
    pub(super) fn await_required(&mut self, env: &mut Environment<'_>, group: &Group) {
        let Some(call) = self.by_group.get_mut(&group.id).filter(|_| !group.required.is_empty()) else { return };
        let mut missing = env.bed.ids(&group.required);
        missing.retain(|member| call.invited.iter().any(|(_, leg)| leg.party == *member));
        if !missing.is_empty() {
            let timer = env.sip.set_alarm(env.owner, Group::WAIT_FOR_REQUIRED);
            call.required = Required { missing, refusal: None, abandons: group.abandons, timer: Some(timer) };
            self.by_required_timer.insert(timer, group.id.clone());
        }
    }

    /// Gives the group whose TNG1 this alarm ends. A later call on the group has a timer of its own.
    pub(super) fn stop_awaiting(&mut self, alarm: AlarmId) -> Option<Uri> {
        let group = self.by_required_timer.remove(&alarm)?;
        self.by_group.get_mut(&group)?.required.timer.take_if(|timer| *timer == alarm).map(|_| group)
    }

    pub(super) fn abandon(&mut self, env: &mut Environment<'_>, group: &Uri, status: Status) {
        if let Some((request, _)) = self.by_group.get_mut(group).and_then(|call| call.waiting.take()) {
            self.by_waiting.remove(&request.id);
            let warning = WarningCode::ABANDONED.header(env.host_name());
            env.respond(&request, Draft::response(status).with(H::Warning, warning));
        }
        self.release(env, group);
    }
}
