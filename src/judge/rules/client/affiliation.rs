//! A client's PUBLISH of its affiliations (8.2.1.2), and its SUBSCRIBE to them (8.2.1.3).

use super::{addressed, uri_param};
use crate::judge::rules::common::presence::requests;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::Param;
use crate::sip::H;

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let request = case.message;
    if let Some(root) = requests::published(request) {
        let mut check = checks.clause("8.2.1.2");
        addressed(case, "address", &mut check);
        check("event", expect::token(request, H::Event, "presence"));
        check("service", expect::preferred_service(request));
        check("user", uri_param(request, Param::RequestUri));
        check("expires", requests::publication_interval(request, &root));
        check("no-status", requests::lacks_attributes(request, &root, &["status", "expires"]));
        check("p-id", requests::publication_id(request, &root));
    } else if requests::is_subscription(request) {
        let mut check = checks.clause("8.2.1.3");
        addressed(case, "address", &mut check);
        check("service", expect::preferred_service(request));
        check("user", uri_param(request, Param::RequestUri));
        check("expires", requests::interval(request));
        check("accept", requests::accepts_pidf(request));
    }
}
