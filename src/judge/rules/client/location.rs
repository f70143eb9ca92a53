//! A client's MESSAGE with a location report (18.3.4.2), or with a request (18.3.3.2) or a configuration (18.3.2.2)
//! for other users.

use super::{addressed, entries};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::Body;
use crate::mcvideo::location::{self, Content};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::xml::Tree;

pub fn message(case: &Case<'_>, checks: &mut Checks) {
    let message = case.message;
    let Some(content) = location::stands_alone(message).then(|| Content::of(message)).flatten() else { return };
    let lacks = |expected: &str| Outcome::broken(expected, "none", message.part(Body::Location).map(|p| p.offset));
    let mut check = checks.clause(match content {
        Content::Configuration(_) => "18.3.2.2",
        Content::Request(_) => "18.3.3.2",
        Content::Report(_) => "18.3.4.2",
    });
    check("service", expect::preferred_service(message));
    // The sources differ on which of the two tags it is.
    check("tag", Outcome::unless(Tag::McVideo.is_required_by(message), || expect::required_tag(message, Tag::Icsi)));
    if let Content::Report(report) = &content {
        let has_location = report.children.iter().any(|child| child.name == "CurrentLocation");
        check("location", Outcome::unless(has_location, || lacks("a <Report> with a <CurrentLocation>")));
        let is_known = matches!(report.attribute("ReportType"), None | Some("Emergency" | "NonEmergency"));
        return check("type", Outcome::unless(is_known, || lacks("the ReportType Emergency or NonEmergency")));
    }
    addressed(case, "address", &mut check);
    if let Content::Request(id) = &content {
        check("id", Outcome::unless(!id.is_empty(), || lacks("a <Request> with a RequestId")));
    }
    // A request may name a functional alias in its mcvideo-info instead.
    if message.part(Body::Info).is_none() || message.list().is_some() {
        check("targets", entries(message, "at least one user", |count| count > 0));
    }
}
