//! Affiliation at the function that serves the user: its answers to a client, and its requests to a group's owner (8.2.2.2).

use crate::judge::identity::Sender;
use crate::judge::rules::common::presence::requests;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::xml::Tree;
use crate::mcvideo::{McMessage, Param, tags};
use crate::sip::{H, Method, Status};
use crate::testbed::Service;

pub fn response(case: &Case<'_>, request: &McMessage, checks: &mut Checks) {
    let is_publish = requests::published(request).is_some();
    if !is_publish && !requests::is_subscription(request) {
        return;
    }
    let (response, mut check) = (case.message, checks.clause(if is_publish { "8.2.2.2.3" } else { "8.2.2.2.4" }));
    if let Some(outcome) = requests::refuses_brief(response, request).filter(|_| is_publish) {
        check("interval", outcome);
    }
    if !response.status().is_some_and(Status::is_success) {
        return;
    }
    check("expires", expect::header(response, H::Expires));
    let served = case.bed.zip(request.info().uri(Param::RequestUri)).and_then(|(bed, id)| bed.user(&id));
    if let Some((sender, served)) = case.user_of(request).zip(served) {
        let refusal = || Outcome::broken("403, as the sender may not act for that user", response.label(), Some(0));
        check("other-user", Outcome::unless(sender.id == served.id || sender.affiliates_others, refusal));
    }
}

pub fn onward(case: &Case<'_>, checks: &mut Checks) {
    let request = case.message;
    if !requests::is_for_owner(request) {
        return;
    }
    let mut check = checks.clause(if request.method() == Method::Publish { "8.2.2.2.6" } else { "8.2.2.2.7" });
    // A group that the test bed lacks may have another owner.
    let group = request.info().uri(Param::RequestUri);
    if let Some(bed) = case.bed.filter(|bed| group.is_some_and(|id| bed.group(&id).is_some()))
        && !expect::has_passed_a_proxy(request)
    {
        check("address", expect::request_uri(request, bed.system.controller(Service::Group)));
    }
    check("service", expect::token(request, H::PAssertedService, tags::ICSI));
    check("parties", expect::param(request, Param::RequestUri).and(expect::param(request, Param::CallingUserId)));
    let Some(root) = requests::published(request) else {
        check("expires", requests::interval(request));
        return check("accept", requests::accepts_pidf(request));
    };
    check("event", expect::token(request, H::Event, "presence"));
    check("expires", requests::publication_interval(request, &root));
    check("p-id", requests::publication_id(request, &root));
    check("no-expiry", requests::lacks_attributes(request, &root, &["expires"]));
    let user = root.children.iter().find(|child| child.name == "tuple").and_then(|tuple| tuple.attribute("id"));
    if let Some((group, user)) = root.attribute("entity").zip(user) {
        let named = expect::param_is(request, Param::RequestUri, group);
        check("agree", named.and(expect::param_is(request, Param::CallingUserId, user)));
    }
    if case.bed.is_some() {
        let breach = || expect::wrong_header(request, H::PAssertedIdentity, "the function's own identity");
        check("identity", Outcome::unless(Sender::of(case).asserts_itself(request), breach));
    }
}
