//! A client's request to change another user's selected group (9.2.4.2.1), and that user's response (9.2.4.2.2).

use super::{addressed, disposition, one_entry, uri_param};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::Param;
use crate::mcvideo::info::{SELECTION_REQUEST, SELECTION_RESPONSE};
use crate::mcvideo::tags::Tag;

pub fn message(case: &Case<'_>, checks: &mut Checks) {
    let (message, info) = (case.message, case.message.info());
    if info.text(Param::RequestType) == Some(SELECTION_REQUEST) {
        let mut check = checks.clause("9.2.4.2.1");
        check("2a", expect::preferred_service(message));
        check("2b", expect::required_tag(message, Tag::Icsi));
        check("2d-i", uri_param(message, Param::RequestUri));
        check("2e", one_entry(message));
        disposition(message, "2e-disposition", &mut check);
        addressed(case, "3", &mut check);
    } else if info.text(Param::ResponseType) == Some(SELECTION_RESPONSE) {
        let mut check = checks.clause("9.2.4.2.2");
        check("3a", expect::preferred_service(message));
        check("3b", expect::required_tag(message, Tag::Icsi));
        check("3d", one_entry(message));
        check("3e-i", uri_param(message, Param::RequestUri));
        let outcome = Param::SelectedGroupChangeOutcome;
        let is_told = matches!(info.text(outcome), Some("success" | "fail"));
        check(
            "3e-ii",
            Outcome::unless(is_told, || {
                expect::wrong_param(message, outcome, format!("{outcome} is `success` or `fail`"))
            }),
        );
        addressed(case, "5", &mut check);
    }
}
