//! An alert or its cancellation at the participating function: from a client (11.2.2.1), and to one (11.2.2.2, 11.2.2.3).

use crate::judge::rules::participating::names_caller;
use crate::judge::{Case, Checks, Outcome, expect, identity};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method};
use crate::testbed::Service;

fn is_notification(request: &McMessage) -> bool {
    let info = request.info();
    request.method() == Method::Message && info.has(Param::AlertInd) && !info.has(Param::RequestType)
}

fn copied(message: &McMessage, received: &McMessage, params: &[Param]) -> Outcome {
    params.iter().map(|&param| expect::param_copied(message, param, received, param)).collect()
}

/// Whether the message is about something else than `received`, so that it has another cause.
fn is_unrelated(message: &McMessage, received: &McMessage) -> bool {
    let info = message.info();
    !is_notification(received)
        || message.method() != Method::Message
        || info.has(Param::RequestType)
        || info.has(Param::ResponseType)
}

pub fn onward(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let message = case.message;
    if is_unrelated(message, received) {
        return;
    }
    let mut check = checks.clause("11.2.2.1");
    // A group that the test bed lacks may have another controlling function.
    let group = received.info().uri(Param::RequestUri);
    if let Some(bed) = case.bed.filter(|bed| group.is_some_and(|id| bed.group(&id).is_some())) {
        check("address", expect::request_uri(message, bed.system.controller(Service::Group)));
    }
    let meaning = [Param::RequestUri, Param::AlertInd, Param::EmergencyInd, Param::OriginatedBy];
    check("meaning", copied(message, received, &meaning));
    let others = [&meaning[..], &[Param::CallingUserId, Param::FunctionalAliasUri]].concat();
    check("info", expect::info_copied(message, received, &others));
    check("caller", names_caller(case, received));
    if received.part(Body::Location).is_some() {
        check("location", expect::body_copied(message, received, Body::Location));
    }
    if Tag::Icsi.is_in(received, H::AcceptContact) {
        check("icsi", expect::tag(message, H::AcceptContact, Tag::Icsi));
    }
    identity::passed_on(case, received).into_iter().for_each(|outcome| check("identity", outcome));
}

pub fn to_client(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let (message, recipient) = (case.message, received.info().uri(Param::RequestUri));
    // The members' notifications are all alike but for their recipient, and one may have come with no cause in sight.
    let is_for_another =
        message.info().uri(Param::RequestUri).zip(recipient).is_some_and(|(ours, theirs)| ours != theirs);
    let gains = |param| message.info().has(param) && !received.info().has(param);
    // A user may get a receipt and another user's alert at the same moment.
    let is_other_kind =
        gains(Param::AlertIndRcvd) || received.info().has(Param::AlertIndRcvd) && gains(Param::CallingUserId);
    if is_unrelated(message, received) || is_for_another || is_other_kind || !message.info().has(Param::AlertInd) {
        return;
    }
    let is_receipt = received.info().has(Param::AlertIndRcvd);
    let mut check = checks.clause(if is_receipt { "11.2.2.3" } else { "11.2.2.2" });
    let meaning =
        [Param::AlertInd, Param::EmergencyInd, Param::CallingUserId, Param::CallingGroupId, Param::OriginatedBy];
    let meaning = if is_receipt { &[Param::AlertInd, Param::AlertIndRcvd][..] } else { &meaning };
    check("meaning", copied(message, received, meaning));
    check("info", expect::info_copied(message, received, meaning));
    let preferences = [H::AcceptContact, H::RejectContact].into_iter();
    check("preferences", preferences.map(|name| expect::header_copied(message, received, name)).collect());
    identity::passed_on(case, received).into_iter().for_each(|outcome| check("identity", outcome));
}
