//! A client's emergency alert and its cancellation (11.2.1.1, 11.2.1.2).

use super::addressed;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::Param;
use crate::mcvideo::tags::Tag;
use crate::sip::H;

pub fn message(case: &Case<'_>, checks: &mut Checks) {
    if case.message.info().has(Param::AlertInd) {
        let mut check = checks.clause("11.2.1");
        addressed(case, "address", &mut check);
        if case.message.info().is_true(Param::AlertInd) {
            check("icsi", expect::tag(case.message, H::AcceptContact, Tag::Icsi));
        }
    }
}
