//! MESSAGE requests through the participating function: alerts, group selection and alias binding.

use super::{Participating, calls, profile};
use crate::mcvideo::info::{BINDING_REQUEST, SELECTION_REQUEST};
use crate::mcvideo::{Body, McMessage, Param, WarningCode, location, tags};
use crate::roles::environment::{Environment, Neighbour, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Method, Uri};
use crate::testbed::{Right, Service, Testbed, User};

impl Participating {
    pub(super) fn originate_message(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let user = profile::caller(env.bed, message)?;
        if location::stands_alone(message) && message.info().uri(Param::RequestUri).is_none_or(|id| id == user.id) {
            return self.on_location(env, user, request);
        }
        let service = match message.info().text(Param::RequestType) {
            Some(SELECTION_REQUEST) => may_change_group(env.bed, user, message).map(|()| Service::Group)?,
            Some(BINDING_REQUEST) => may_bind(user, message).map(|()| Service::FunctionalAlias)?,
            _ => Service::Group,
        };
        // 9.2.4.3.1 steps 5 to 14, 20.4.2.2.2 steps 5 to 15.
        let controller = env.bed.system.controller(service);
        let mut onward = tags::require_both(calls::on_behalf_of(env, user, message, Method::Message, controller));
        onward.parts = message.parts().to_vec();
        Body::Info.put(&mut onward, self.vouched_info(env, user, message).part());
        let sent = env.send(Neighbour::Controlling, onward);
        self.relay.wait(env, request, sent);
        Ok(())
    }

    pub(super) fn terminate_message(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let user = self.bound_recipient(env, &request.message)?;
        let onward = calls::to_client(env, user, &request.message);
        let sent = env.send(Neighbour::Client, onward);
        self.relay.wait(env, request, sent);
        Ok(())
    }
}

/// 9.2.4.3.1 step 3. The target is in the resource list; `<mcvideo-request-uri>` holds the group.
fn may_change_group(bed: &Testbed, user: &User, request: &McMessage) -> Outcome {
    require(
        request.only_entry().is_some_and(|target| bed.lists(&user.may_change_group_of, target)),
        WarningCode::NO_GROUP_CHANGE,
    )
}

/// 20.4.2.2.2 step 4.
fn may_bind(user: &User, request: &McMessage) -> Outcome {
    require(user.may(Right::FunctionalAliasBindingWithGroup), WarningCode::NO_BINDING)?;
    crate::roles::rights::binding_target(request).map(|_: (bool, Uri)| ())
}
