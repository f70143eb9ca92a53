//! The remote change of a user's selected group (9.2.4.4).

use super::{Controlling, checks};
use crate::mcvideo::info::SELECTION_REQUEST;
use crate::mcvideo::{Param, WarningCode, tags};
use crate::roles::environment::{Environment, Neighbour, Reply, Request};
use crate::roles::refusal::{Outcome, require};
use crate::roles::relay::{self, Relay};
use crate::sip::{Draft, H, Method};

#[derive(Default)]
pub struct Requests(Relay);

impl Controlling {
    pub(super) fn on_selection(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        checks::asks_for_mcvideo(message)?;
        let group = checks::group(env.bed, message)?;
        // Step 2A.
        require(!group.preconfigured_use_only, WarningCode::PRECONFIGURED_CALL)?;
        let target = message.only_entry().ok_or(WarningCode::NO_CALLED_PARTY)?;
        // Step 3.
        let is_request = message.info().text(Param::RequestType) == Some(SELECTION_REQUEST);
        let must_affiliate = is_request && !self.groups.view(env.bed, group).affiliated.contains(target);
        require(!must_affiliate || env.bed.lists(&group.members, target), WarningCode::NOT_AFFILIATED)?;
        // Steps 7 and 8.
        let info = (message.info().clone().with(Param::CallingGroupId, &group.id).with(Param::RequestUri, target))
            .with_some(Param::AffiliationRequired, must_affiliate.then_some(true));
        // Steps 4 to 6 and 9 to 12.
        let onward = tags::require_both(Draft::request(Method::Message, &env.bed.system.terminating))
            .with_address(H::From, &env.bed.system.controlling)
            .with(H::PAssertedService, tags::ICSI)
            .with_copied(message, &[H::PAssertedIdentity]);
        let sent =
            env.send(Neighbour::Participating, env.with_own_identity(onward, Some(message)).with_part(info.part()));
        self.selection.0.wait(env, request, sent);
        Ok(())
    }
}

impl Requests {
    pub fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        if let Some(origin) = self.0.origin(reply) {
            let response = relay::passed_back(env, &origin, reply, |_| String::new());
            env.respond(&origin, response);
        }
    }
}
