//! Who is asking, and whether their profile allows it. Step numbers are those of 10.2.2.3.1.1; the
//! other procedures use the same checks in their own order.

use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::roles::refusal::{Outcome, require};
use crate::roles::rights;
use crate::sip::{H, Status, Uri};
use crate::testbed::{Right, Service, Testbed, User};

/// Steps 3 and 4. With no SIP core in front, the preferred identity counts as asserted.
pub fn caller<'a>(bed: &'a Testbed, request: &McMessage) -> Outcome<&'a User> {
    let header = [H::PAssertedIdentity, H::PPreferredIdentity].into_iter().find(|&name| request.has(name));
    let user = request.uris(header.unwrap_or(H::From)).find_map(|identity| bed.user_at(&identity));
    Ok(user.filter(|user| user.bound).ok_or(WarningCode::UNKNOWN_USER)?)
}

/// Steps 6 and 7.
pub fn controller<'a>(bed: &'a Testbed, user: &User, service: Service) -> Outcome<&'a Uri> {
    require(user.has_controller || service == Service::Group, WarningCode::NO_CONTROLLER)?;
    Ok(bed.system.controller(service))
}

/// Steps 8 and 9.
pub fn called_party(request: &McMessage) -> Outcome<&Uri> {
    Ok(request.only_entry().ok_or(WarningCode::NO_CALLED_PARTY)?)
}

/// Step 10.
pub fn may_call_privately(user: &User) -> Outcome {
    require(user.may(Right::PrivateCall), WarningCode::NO_PRIVATE_CALLS)
}

/// Steps 11a and 11b.
pub fn may_choose_commencement(user: &User, request: &McMessage) -> Outcome {
    require(
        !request.lists(H::AnswerMode, "Auto") || user.may(Right::AutomaticCommencement),
        WarningCode::NO_AUTOMATIC,
    )?;
    require(!request.lists(H::AnswerMode, "Manual") || user.may(Right::ManualCommencement), WarningCode::NO_MANUAL)
}

/// Step 11c.
pub fn may_call(bed: &Testbed, user: &User, called: &Uri) -> Outcome {
    let is_unrestricted = user.private_call_list.is_empty() || user.may(Right::PrivateCallToAnyUser);
    require(is_unrestricted || bed.lists(&user.private_call_list, called), WarningCode::NOT_THIS_USER)
}

/// Step 11A.
pub fn alias_may_call(bed: &Testbed, user: &User, request: &McMessage, called: &Uri) -> Outcome {
    let calling = request
        .info()
        .uri(Param::FunctionalAliasUri)
        .filter(|_| request.info().is_true(Param::CallToFunctionalAliasInd));
    let entry = calling.and_then(|calling| user.aliases.iter().find(|entry| bed.id_of(&entry.name) == Some(&calling)));
    require(
        entry.is_none_or(|entry| entry.may_call.is_empty() || bed.lists(&entry.may_call, called)),
        WarningCode::NOT_THIS_ALIAS,
    )
}

/// Step 12.
pub fn offers_video(bed: &Testbed, request: &McMessage) -> Outcome {
    require(request.sdp().is_some_and(|offer| bed.access.sip.codecs.accepts_video(offer)), Status::NOT_ACCEPTABLE_HERE)
}

/// Step 16b.
pub fn may_force_answer(user: &User, request: &McMessage) -> Outcome {
    require(
        !request.lists(H::PrivAnswerMode, "Auto") || user.may(Right::ForceAutoAnswer),
        WarningCode::NO_FORCED_ANSWER,
    )
}

/// 15.3.1.1 step 4.
pub fn may_view(user: &User, request: &McMessage) -> Outcome {
    require(
        request.info().viewing_type().is_none_or(|kind| rights::may_view(user, kind)),
        WarningCode::NO_AMBIENT_VIEWING,
    )
}
