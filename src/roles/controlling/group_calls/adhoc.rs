//! Ad hoc group calls: by list, by criteria, after an alert, and rejoined.

use super::{Call, Leg};
use crate::mcvideo::{Param, Priority, SessionType, Signal, WarningCode};
use crate::roles::controlling::{Controlling, checks};
use crate::roles::port::{Port, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Status, Uri};
use crate::testbed::{Service, Testbed};

impl Controlling {
    pub(in crate::roles::controlling) fn on_adhoc_invite(&mut self, port: &mut Port<'_>, request: &Request) -> Outcome {
        let signal = &request.signal;
        checks::acceptable_media(port.bed, signal)?;
        let user = checks::caller(port.bed, signal)?;
        let named = signal.info().uri(Param::RequestUri);
        let running = (self.group_calls.addressed_by(signal))
            .or_else(|| named.as_ref().and_then(|group| self.group_calls.by_group.get(group)));
        if let Some(group) = running.filter(|call| call.kind == SessionType::Adhoc).map(|call| call.group.clone()) {
            self.admit(port, &group, request, Leg { party: user.id.clone(), told: Priority::Normal }, None);
            self.admit_initiator(port, &group);
            return Ok(());
        }
        require(running.is_none(), Status::FORBIDDEN)?;
        checks::is_allocated(port.bed, signal, Service::AdhocCall)?;
        let members = participants(port.bed, signal);
        require(!members.is_empty(), WarningCode::NO_CALLED_PARTY)?;
        let fresh = format!("sip:adhoc-{}@{}", port.sip.unique(), port.host_name());
        let group: Uri = named.or_else(|| fresh.parse().ok()).ok_or(Status::SERVER_ERROR)?;
        let call = Call {
            waiting: Some((request.clone(), None)),
            ..Call::new(port, &group, SessionType::Adhoc, &user.id, request)
        };
        let news = call.standing(Priority::Normal);
        self.group_calls.open(call);
        members.iter().for_each(|member| self.group_calls.invite_user(port, &group, member, &news));
        self.group_calls.release_if_deserted(port, &group);
        Ok(())
    }
}

/// The standard leaves criteria to the system. Here each is the name of a group, and picks its affiliated members.
fn participants(bed: &Testbed, request: &Signal) -> Vec<Uri> {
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
