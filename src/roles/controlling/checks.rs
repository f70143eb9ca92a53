//! Checks that several of the controlling function's procedures share.

use crate::mcvideo::info::Indicators;
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{H, Status};
use crate::testbed::{Group, Service, Testbed, User};

/// What 6.3.3.1.14 puts in the 403 to an unauthorised emergency request.
pub const NO_EMERGENCY: Indicators = Indicators { emergency: Some(false), alert: Some(false), imminent_peril: None };

/// 11.2.3.1 step 2, 9.2.4.4 step 2, 20.4.2.3.2 step 2.
pub fn asks_for_mcvideo(request: &McMessage) -> Outcome {
    require(Tag::Icsi.is_in(request, H::AcceptContact), Status::FORBIDDEN)
}

/// 6.3.7.1.
pub fn is_allocated(bed: &Testbed, request: &McMessage, service: Service) -> Outcome {
    require(request.request_uri().as_ref() == Some(bed.system.controller(service)), Status::NOT_FOUND)
}

/// The user that `<mcvideo-calling-user-id>` names.
pub fn caller<'a>(bed: &'a Testbed, request: &McMessage) -> Outcome<&'a User> {
    let user = request.info().uri(Param::CallingUserId).and_then(|id| bed.user(&id));
    Ok(user.filter(|user| user.bound).ok_or(WarningCode::NOT_ALLOWED)?)
}

/// The group that `<mcvideo-request-uri>` names.
pub fn group<'a>(bed: &'a Testbed, request: &McMessage) -> Outcome<&'a Group> {
    Ok(request.info().uri(Param::RequestUri).and_then(|id| bed.group(&id)).ok_or(WarningCode::NO_SUCH_GROUP)?)
}

/// 10.2.2.4.2 step 4.
pub fn acceptable_media(bed: &Testbed, request: &McMessage) -> Outcome {
    require(request.sdp().is_some_and(|offer| bed.access.sip.codecs.accepts_any(offer)), Status::NOT_ACCEPTABLE_HERE)
}

/// 6.3.3.1.16.
pub fn combination(indicators: Indicators) -> Outcome {
    let Indicators { emergency, alert, imminent_peril } = indicators;
    let is_valid = match (emergency, imminent_peril) {
        (_, Some(_)) => emergency.is_none() && alert.is_none(),
        (Some(true), None) => alert.is_some(),
        (Some(false) | None, None) => true,
    };
    require(is_valid, WarningCode::INVALID_COMBINATION)
}
