//! What no reading of the standard lets a call or an alert do without, in procedures that have no rules of their own.

use crate::catalogue::Role;
use crate::judge::{Case, Checks, expect};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    if !case.is_initial(Method::Invite) {
        return;
    }
    let invite = case.message;
    // A function can pass on only what it was given.
    let was_given = |body| case.cause.is_none_or(|cause| cause.method() == Method::Refer || cause.part(body).is_some());
    let is_from_function = case.sender.is_some_and(|role| role != Role::Client);
    let needs_info = if is_from_function { was_given(Body::Info) } else { asks_for_a_call(case, invite) };
    // A body that cannot be taken apart is a fault of syntax, and may hold the part.
    if needs_info && invite.multipart_defect().is_none() {
        checks.clause("F.1.3")("body", expect::body(invite, Body::Info));
    }
    if is_from_function && invite.info().has(Param::SessionType) && was_given(Body::Sdp) {
        checks.clause("6.3")("offer", expect::sdp(invite));
    }
}

/// A client's INVITE that sets up a pre-established session has no mcvideo-info body, and calls nobody.
fn asks_for_a_call(case: &Case<'_>, invite: &McMessage) -> bool {
    let is_to_call_service = case.bed.is_some_and(|bed| {
        invite.request_uri().as_ref() == Some(&bed.system.participating) && !bed.system.is_pre_establishing(invite)
    });
    is_to_call_service
        || [Body::Info, Body::List].into_iter().any(|body| invite.part(body).is_some())
        || [H::AnswerMode, H::PrivAnswerMode].into_iter().any(|name| invite.has(name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalogue::{Catalogue, Verdict};
    use crate::judge::judge_alone;
    use crate::mcvideo::{Info, tags};
    use crate::sip::{Draft, Uri};
    use crate::testbed::Testbed;

    /// The requirements that fail, of those whose basis is not the text.
    fn failed(sender: Role, request: Draft) -> Vec<String> {
        let (message, bed, mut checks) = (McMessage::from(request.build()), Testbed::standard(), Checks::default());
        let (sender, bed) = (Some(sender), Some(&*bed));
        let case = Case {
            message: &message,
            sender,
            receiver: None,
            request: None,
            cause: None,
            session: None,
            bed,
            release: None,
        };
        judge_alone(&case, &mut checks);
        let failed = checks.0.iter().filter(|check| {
            let requirement = Catalogue::built_in().requirement(&check.requirement()).unwrap();
            check.outcome.verdict(requirement) == Verdict::Fail && requirement.basis != crate::catalogue::Basis::Text
        });
        failed.map(|check| format!("{}/{}", check.clause, check.step)).collect()
    }

    fn request(method: Method, to: &Uri) -> Draft {
        Draft::request(method, to).with_address(H::From, to).with_address(H::To, to)
    }

    #[test]
    fn a_call_needs_an_info_body_and_a_pre_established_session_does_not() {
        let system = &Testbed::standard().system;
        assert_eq!(failed(Role::Client, request(Method::Invite, &system.participating)), ["F.1.3/body"]);
        assert_eq!(failed(Role::Controlling, request(Method::Invite, &system.terminating)), ["F.1.3/body"]);
        assert_eq!(failed(Role::Client, request(Method::Invite, &system.pre_established)), [""; 0]);
    }

    #[test]
    fn a_group_call_needs_an_offer_and_the_feature_tags() {
        let info = Info::default().with(Param::SessionType, "chat").with(Param::RequestUri, "sip:group@h");
        let bare = request(Method::Invite, &Testbed::standard().system.participating).with_part(info.part());
        let tagged = tags::require_both(bare.clone()).with(H::Contact, tags::contact("sip:a@h"));
        assert_eq!(failed(Role::Client, bare.clone()), ["9.2/tags", "9.2/offer"]);
        assert_eq!(failed(Role::Client, tagged), ["9.2/offer"]);
        assert_eq!(failed(Role::Server, bare), ["6.3/offer"]);
    }

    #[test]
    fn an_alert_and_its_cancellation_go_to_the_participating_function() {
        for is_raised in [true, false] {
            let info = Info::default().with(Param::AlertInd, is_raised).with(Param::RequestUri, "sip:group@h");
            let alert = |to: &Uri| tags::require_both(request(Method::Message, to)).with_part(info.part());
            let (bed, elsewhere) = (Testbed::standard(), "sip:elsewhere@h".parse::<Uri>().unwrap());
            assert_eq!(failed(Role::Client, alert(&elsewhere)), ["11.2.1/address"]);
            assert_eq!(failed(Role::Client, alert(&bed.system.participating)), [""; 0]);
        }
    }
}
