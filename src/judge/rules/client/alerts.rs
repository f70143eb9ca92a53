//! A client's emergency alert and its cancellation (11.2.1.1, 11.2.1.2).

use super::{addressed, uri_param};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::H;

pub fn message(case: &Case<'_>, checks: &mut Checks) {
    let (message, info) = (case.message, case.message.info());
    if !info.has(Param::AlertInd) {
        return;
    }
    let mut check = checks.clause("11.2.1");
    addressed(case, "address", &mut check);
    check("service", expect::preferred_service(message));
    check("require", expect::required_tag(message, Tag::Icsi));
    // An alert to an ad hoc group may leave the network to name that.
    if !info.elements().any(|element| ["adhoc", "criteria"].iter().any(|word| element.name().contains(word))) {
        check("group", uri_param(message, Param::RequestUri));
    }
    if info.is_true(Param::AlertInd) {
        check("icsi", expect::tag(message, H::AcceptContact, Tag::Icsi));
        check("client-id", expect::param(message, Param::ClientId));
        check("location", reports_location(message));
    }
}

fn reports_location(alert: &McMessage) -> Outcome {
    let has_report =
        alert.xml(Body::Location).is_some_and(|root| root.children.iter().any(|child| child.name == "Report"));
    expect::body(alert, Body::Location).and(Outcome::unless(has_report, || {
        Outcome::broken("a location with a <Report>", "none", alert.part(Body::Location).map(|part| part.offset))
    }))
}
