//! MESSAGE requests through the participating function: alerts, group selection and alias binding.

use super::{Participating, calls, profile};
use crate::mcvideo::info::{BINDING_REQUEST, SELECTION_REQUEST};
use crate::mcvideo::{Body, Param, Signal, WarningCode, tags};
use crate::roles::port::{Neighbour, Port, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Method, Uri};
use crate::testbed::{Right, Service, Testbed, User};

impl Participating {
    pub(super) fn originate_message(&mut self, port: &mut Port<'_>, request: &Request) -> Outcome {
        let signal = &request.signal;
        let user = profile::caller(port.bed, signal)?;
        // Clause 18: a location report ends here.
        if let Some(report) = signal.part(Body::Location).filter(|_| is_about_nobody_else(user, signal)) {
            self.locations.insert(user.name.to_string(), report.clone());
            port.accept(request);
            return Ok(());
        }
        let service = match signal.info().text(Param::RequestType) {
            Some(SELECTION_REQUEST) => may_change_group(port.bed, user, signal).map(|()| Service::Group)?,
            Some(BINDING_REQUEST) => may_bind(user, signal).map(|()| Service::FunctionalAlias)?,
            _ => Service::Group,
        };
        // 9.2.4.3.1 steps 5 to 14, 20.4.2.2.2 steps 5 to 15.
        let controller = port.bed.system.controller(service);
        let mut message = tags::require_both(calls::on_behalf_of(port, user, signal, Method::Message, controller));
        message.parts = signal.parts().to_vec();
        Body::Info.put(&mut message, self.vouched_info(port, user, signal).part());
        let sent = port.send(Neighbour::Controlling, message);
        self.relay.wait(port, request, sent);
        Ok(())
    }

    pub(super) fn terminate_message(&mut self, port: &mut Port<'_>, request: &Request) -> Outcome {
        let user = calls::recipient(port, &request.signal)?;
        let message = calls::to_client(port, user, &request.signal);
        let sent = port.send(Neighbour::Client, message);
        self.relay.wait(port, request, sent);
        Ok(())
    }
}

fn is_about_nobody_else(user: &User, request: &Signal) -> bool {
    let info = request.info();
    ![Param::AlertInd, Param::EmergencyInd, Param::RequestType, Param::ResponseType]
        .into_iter()
        .any(|param| info.has(param))
        && info.uri(Param::RequestUri).is_none_or(|id| id == user.id)
}

/// 9.2.4.3.1 step 3. The target is in the resource list; `<mcvideo-request-uri>` holds the group.
fn may_change_group(bed: &Testbed, user: &User, request: &Signal) -> Outcome {
    require(
        request.only_entry().is_some_and(|target| bed.lists(&user.may_change_group_of, target)),
        WarningCode::NO_GROUP_CHANGE,
    )
}

/// 20.4.2.2.2 step 4.
fn may_bind(user: &User, request: &Signal) -> Outcome {
    require(user.may(Right::FunctionalAliasBindingWithGroup), WarningCode::NO_BINDING)?;
    crate::roles::rights::binding_target(request).map(|_: (bool, Uri)| ())
}
