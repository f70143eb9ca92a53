//! The authorisation tests that clients (6.2.8) and controlling functions (6.3.3.1.13) both apply to a profile.

use super::refusal::Outcome;
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::{McMessage, Param, WarningCode};
use crate::sip::Uri;
use crate::testbed::{Group, GroupRight, Right, Testbed, User};

/// 6.2.8.1.8: the right, and a group that fits the profile's entry.
pub fn may_start(user: &User, right: Right, group: &Group) -> bool {
    user.may(right) && user.dedicated_group.as_ref().is_none_or(|dedicated| *dedicated == group.name)
}

/// 6.2.8.1.6.
pub fn may_alert(user: &User, group: &Group) -> bool {
    may_start(user, Right::ActivateEmergencyAlert, group)
        && (user.dedicated_group.is_some() || group.allows(GroupRight::EmergencyAlert))
}

/// 6.2.8.3.1.1 and 6.2.8.3.1.3: the right, and a recipient who fits the profile's entry.
pub fn may_privately(bed: &Testbed, user: &User, right: Right, recipient: &Uri) -> bool {
    user.may(right) && user.emergency_recipient.as_ref().is_none_or(|name| bed.id_of(name) == Some(recipient))
}

/// 15.2.1.1 and 15.3.1.1 step 4.
pub fn may_view(user: &User, kind: ViewingType) -> bool {
    user.may(match kind {
        ViewingType::RemoteInit => Right::RequestRemoteInitiatedAmbientViewing,
        ViewingType::LocalInit => Right::RequestLocallyInitiatedAmbientViewing,
    })
}

/// 20.4.2.2.2 step 4 and 20.4.2.3.2 steps 3 and 4: whether to bind or unbind, and which alias.
pub fn binding_target(request: &McMessage) -> Outcome<(bool, Uri)> {
    let binds = request.info().flag(Param::BindingInd).filter(|_| request.list().is_some());
    let alias =
        binds.and_then(|binds| request.info().uri(if binds { Param::BindingFaUri } else { Param::UnbindingFaUri }));
    Ok(binds.zip(alias).ok_or(WarningCode::NO_BINDING_TARGET)?)
}
