//! Ad hoc group calls: by list, by criteria, after an alert, and rejoined.

use super::{Call, Leg};
use crate::mcvideo::{McMessage, Param, Priority, SessionType, WarningCode};
use crate::roles::controlling::{Controlling, checks};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Status, Uri};
use crate::testbed::{Service, Testbed};

impl Controlling {
    pub(in crate::roles::controlling) fn on_adhoc_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
    ) -> Outcome {
        let message = &request.message;
        checks::acceptable_media(env.bed, message)?;
        let user = checks::caller(env.bed, message)?;
        let named = message.info().uri(Param::RequestUri);
        let running = (self.group_calls.addressed_by(message))
            .or_else(|| named.as_ref().and_then(|group| self.group_calls.by_group.get(group)));
        if let Some(group) = running.filter(|call| call.kind == SessionType::Adhoc).map(|call| call.group.clone()) {
            self.admit(env, &group, request, Leg { party: user.id.clone(), told: Priority::Normal }, None, &[]);
            self.admit_initiator(env, &group);
            return Ok(());
        }
        require(running.is_none(), Status::FORBIDDEN)?;
        checks::is_allocated(env.bed, message, Service::AdhocCall)?;
        let members = participants(env.bed, message);
        require(!members.is_empty(), WarningCode::NO_CALLED_PARTY)?;
        let fresh = format!("sip:adhoc-{}@{}", env.sip.unique(), env.host_name());
        let group: Uri = named.or_else(|| fresh.parse().ok()).ok_or(Status::SERVER_ERROR)?;
        let call = Call {
            waiting: Some((request.clone(), None)),
            ..Call::new(env, &group, SessionType::Adhoc, &user.id, request)
        };
        let news = call.standing(Priority::Normal);
        self.group_calls.open(call);
        members.iter().for_each(|member| self.group_calls.invite_user(env, &group, member, &news));
        self.group_calls.release_if_deserted(env, &group);
        Ok(())
    }
}

/// The standard leaves criteria to the system. Here each is the name of a group, and picks its affiliated members.
fn participants(bed: &Testbed, request: &McMessage) -> Vec<Uri> {
    let info = request.info();
    if info.is_true(Param::AdhocAlertGroupInd) {
        let group = info.uri(Param::RequestUri).and_then(|id| bed.group(&id));
        group.map(|group| bed.ids(&group.members)).unwrap_or_default()
    } else if let Some(criteria) = info.text(Param::CallParticipantsCriteria) {
        bed.ids(criteria.split(',').filter_map(|name| bed.group_named(name.trim())).flat_map(|group| &group.affiliated))
    } else {
        request.list().unwrap_or_default().iter().flatten().cloned().collect()
    }
}
