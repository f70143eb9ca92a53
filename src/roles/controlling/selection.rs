//! The remote change of a user's selected group (9.2.4.4).

use super::{Controlling, checks};
use crate::mcvideo::info::SELECTION_REQUEST;
use crate::mcvideo::{Param, WarningCode, tags};
use crate::roles::port::{Neighbour, Port, Reply, Request};
use crate::roles::refusal::{Outcome, require};
use crate::roles::relay::{self, Relay};
use crate::sip::{Draft, H, Method};

#[derive(Default)]
pub struct Requests(Relay);

impl Controlling {
    pub(super) fn on_selection(&mut self, port: &mut Port<'_>, request: &Request) -> Outcome {
        let signal = &request.signal;
        checks::asks_for_mcvideo(signal)?;
        let group = checks::group(port.bed, signal)?;
        // Step 2A.
        require(!group.preconfigured_use_only, WarningCode::PRECONFIGURED_CALL)?;
        let target = signal.only_entry().ok_or(WarningCode::NO_CALLED_PARTY)?;
        // Step 3.
        let is_request = signal.info().text(Param::RequestType) == Some(SELECTION_REQUEST);
        let must_affiliate = is_request && !self.groups.view(port.bed, group).affiliated.contains(target);
        require(!must_affiliate || port.bed.lists(&group.members, target), WarningCode::NOT_AFFILIATED)?;
        // Steps 7 and 8.
        let info = (signal.info().clone().with(Param::CallingGroupId, &group.id).with(Param::RequestUri, target))
            .with_some(Param::AffiliationRequired, must_affiliate.then_some(true));
        // Steps 4 to 6 and 9 to 12.
        let message = tags::require_both(Draft::request(Method::Message, &port.bed.system.terminating))
            .with_address(H::From, &port.bed.system.controlling)
            .with(H::PAssertedService, tags::ICSI)
            .with_copied(signal, &[H::PAssertedIdentity]);
        let sent =
            port.send(Neighbour::Participating, port.with_own_identity(message, Some(signal)).with_part(info.part()));
        self.selection.0.wait(port, request, sent);
        Ok(())
    }
}

impl Requests {
    pub fn on_reply(&mut self, port: &mut Port<'_>, reply: &Reply) {
        if let Some(origin) = self.0.origin(reply) {
            let response = relay::passed_back(port, &origin, reply, |_| String::new());
            port.respond(&origin, response);
        }
    }
}
