//! What an originating participating function refuses, and what it passes on (10.2.2.3.1.1 and 6.3.2.1.7).

use super::invitation::{Claim, Invitation, Mode, Refusal};
use crate::explore::gherkin::Steps;
use crate::explore::rights::{may_reach, may_with_user};
use crate::mcvideo::Priority;
use crate::testbed::{Right, User};

/// Steps 10 to 16b, in their order.
pub fn refusal([caller, callee]: [&User; 2], mode: Option<Mode>) -> Option<Refusal> {
    let lacks = |wanted: Mode, right: Right| mode == Some(wanted) && !caller.may(right);
    let grounds = [
        (!caller.may(Right::PrivateCall), "403 with warning 107", "10.2.2.3.1.1/10"),
        (lacks(Mode::Auto, Right::AutomaticCommencement), "403 with warning 125", "10.2.2.3.1.1/11a"),
        (lacks(Mode::Manual, Right::ManualCommencement), "403 with warning 126", "10.2.2.3.1.1/11b"),
        (!may_reach(caller, callee), "403 with warning 144", "10.2.2.3.1.1/11c"),
        (lacks(Mode::Forced, Right::ForceAutoAnswer), "403 with warning 143", "10.2.2.3.1.1/16b"),
    ];
    grounds
        .into_iter()
        .find(|(applies, ..)| *applies)
        .map(|(_, response, requirement)| Refusal { response, requirement })
}

/// The function may refuse a priority that the user has no right to (step 1), or leave that to the controlling one.
pub fn is_foreseeable([user, other]: [&User; 2], claim: Claim) -> bool {
    let may = |right| may_with_user(user, right, other);
    match claim {
        Claim::Nothing => true,
        Claim::Priority(level) => level == Priority::Normal,
        Claim::Emergency { alert } => {
            may(Right::EmergencyPrivateCall) && (!alert || may(Right::ActivateEmergencyAlert))
        }
    }
}

/// Steps 13 to 19.
pub fn expect_invite([caller, callee]: [&User; 2], invitation: Invitation, steps: &mut Steps) {
    steps.check("the controlling function receives an INVITE", "10.2.2.3.1.1/19");
    let is_emergency = matches!(invitation.claim, Claim::Emergency { .. });
    let mut rows = vec![
        ["mcvideo-calling-user-id", &caller.name, "10.2.2.3.1.1/15"],
        ["resource list", &callee.name, "6.3.2.1.3/7"],
        ["emergency-ind", if is_emergency { "true" } else { "false or absent" }, "6.3.2.1.3/8"],
    ];
    if let Some(mode) = invitation.mode {
        let (name, value) = mode.header();
        rows.push([name, value, if mode == Mode::Forced { "10.2.2.3.1.1/16c" } else { "10.2.2.3.1.1/16d" }]);
    }
    if invitation.claim != Claim::Nothing {
        rows.push(["Resource-Priority", if is_emergency { "emergency" } else { "normal" }, "10.2.2.3.1.1/18"]);
    }
    steps.check_table("it has", rows.into_iter().map(|row| row.map(String::from)));
}
