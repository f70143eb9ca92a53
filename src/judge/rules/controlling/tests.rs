//! A function that accepts what it must refuse, which the simulator never does.

use crate::catalogue::Role;
use crate::judge::{Case, Checks};
use crate::mcvideo::{Info, McMessage, Param, WarningCode, lists, media, tags};
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::Testbed;

fn id(name: &str) -> Uri {
    Testbed::standard().id_of(name).unwrap().clone()
}

fn request(method: Method, user: &str, listed: &[&str], fields: &[(Param, &str)]) -> Draft {
    let info = Info::default().with(Param::CallingUserId, id(user));
    let info = fields.iter().fold(info, |info, (param, value)| info.with(*param, value));
    let mut draft = tags::require_both(Draft::request(method, &Testbed::standard().system.controlling));
    let listed: Vec<Uri> = listed.iter().map(|name| id(name)).collect();
    draft.parts.push(info.part());
    draft.parts.extend((!listed.is_empty()).then(|| lists::part(&listed)));
    draft.with(H::CSeq, format!("1 {method}"))
}

/// The steps that a controlling function breaks by answering with a plain 200.
fn broken_by_accepting(request: Draft) -> Vec<String> {
    broken_by(Draft::response(Status::OK), request)
}

fn broken_by(response: Draft, request: Draft) -> Vec<String> {
    let (bed, request) = (Testbed::standard(), McMessage::from(request.build()));
    let response = response
        .with_copied(&request, &[H::CSeq])
        .with(H::Contact, tags::focus_contact("sip:session@example.org"))
        .with_address(H::PAssertedIdentity, &bed.system.controlling)
        .with_part(media::offer([127, 0, 0, 1].into(), 1, false).part());
    let case = Case {
        message: &response.build().into(),
        sender: Some(Role::Controlling),
        receiver: Some(Role::Participating),
        request: Some(&request),
        cause: None,
        session: None,
        bed: Some(&bed),
        release: None,
    };
    let mut checks = Checks::default();
    super::alone(&case, &mut checks);
    let broken = checks.0.iter().filter(|check| check.outcome.is_broken());
    broken.map(|check| format!("{}/{}", check.clause, check.step)).collect()
}

const PRIVATE: (Param, &str) = (Param::SessionType, "private");
const EMERGENCY: &[(Param, &str)] = &[PRIVATE, (Param::EmergencyInd, "true"), (Param::AlertInd, "true")];

#[test]
fn a_call_that_had_to_be_refused_or_corrected_is_found() {
    let call = |user, listed, fields| broken_by_accepting(request(Method::Invite, user, listed, fields));
    assert_eq!(call("alice", &["bob"], EMERGENCY), [""; 0]);
    assert_eq!(call("judy", &["bob"], &[PRIVATE]), ["10.2.2.4.2/1b"]);
    assert_eq!(call("alice", &[], &[PRIVATE]), ["10.2.2.4.2/2"]);
    assert_eq!(call("alice", &["bob", "carol"], &[PRIVATE]), ["10.2.2.4.2/3"]);
    assert_eq!(call("alice", &["bob", "carol"], &[(Param::SessionType, "first-to-answer")]), [""; 0]);
    assert_eq!(call("erin", &["bob"], EMERGENCY), ["10.2.2.4.2/6a", "10.2.2.4.2/on-200.3"]);
    assert_eq!(call("alice", &["medic"], &[PRIVATE, (Param::CallToFunctionalAliasInd, "1")]), ["10.2.2.4.2/7a-c"]);
    assert_eq!(call("judy", &["bob"], &[(Param::SessionType, "ambient-viewing")]), ["15.4.2/3", "15.4.2/on-success.3"]);
    assert_eq!(call("judy", &["bob"], &[(Param::SessionType, "one-to-one video push")]), ["13.2.3.2.1/2"]);
}

#[test]
fn a_change_of_emergency_that_had_to_be_refused_or_corrected_is_found() {
    let change = |user, fields, priority| {
        let re_invite = request(Method::Invite, user, &["bob"], fields).with(H::To, "<sip:session@example.org>;tag=1");
        broken_by_accepting(re_invite.with(H::ResourcePriority, priority))
    };
    let cancel: &[(Param, &str)] = &[PRIVATE, (Param::EmergencyInd, "false"), (Param::AlertInd, "false")];
    assert_eq!(change("alice", EMERGENCY, "mcpttq.12"), [""; 0]);
    assert_eq!(change("frank", EMERGENCY, "mcpttq.12"), ["10.2.2.4.3/on-200.3"]);
    assert_eq!(change("erin", EMERGENCY, "mcpttq.12"), ["10.2.2.4.3/3a", "10.2.2.4.3/on-200.3"]);
    assert_eq!(change("alice", cancel, "mcpttq.3"), [""; 0]);
    assert_eq!(change("alice", cancel, "mcpttq.12"), ["10.2.2.4.4/4"]);
    assert_eq!(change("heidi", cancel, "mcpttq.3"), ["10.2.2.4.4/3a"]);
    assert_eq!(change("grace", cancel, "mcpttq.3"), ["10.2.2.4.4/on-200.3"]);
}

#[test]
fn only_a_refusal_for_want_of_the_right_must_say_that_the_emergency_stands() {
    let cancel = || {
        request(Method::Invite, "heidi", &["bob"], &[PRIVATE, (Param::EmergencyInd, "false")])
            .with(H::To, "<sip:session@example.org>;tag=1")
    };
    let refusal = |code| Draft::response(Status::FORBIDDEN).with(H::Warning, WarningCode(code).header("example.org"));
    assert_eq!(broken_by(refusal(100), cancel()), ["10.2.2.4.4/3b"]);
    assert_eq!(broken_by(refusal(140), cancel()), [""; 0]);
}

#[test]
fn a_message_that_had_to_be_refused_is_found() {
    let message = |fields: &[(Param, &str)]| broken_by_accepting(request(Method::Message, "alice", &["bob"], fields));
    let change = |group| {
        message(&[(Param::RequestType, "group-selection-change-request"), (Param::RequestUri, id(group).as_str())])
    };
    assert_eq!(change("fire-1"), [""; 0]);
    assert_eq!(change("preconfigured"), ["9.2.4.4/2A"]);
    let bind = |binds, param| {
        message(&[(Param::RequestType, "fa-group-binding-req"), (Param::BindingInd, binds), (param, "sip:a@b")])
    };
    assert_eq!(bind("true", Param::BindingFaUri), [""; 0]);
    assert_eq!(bind("true", Param::UnbindingFaUri), ["20.4.2.3.2/3"]);
    assert_eq!(bind("false", Param::BindingFaUri), ["20.4.2.3.2/4"]);
}

#[test]
fn the_answer_may_come_before_the_200_if_it_comes_reliably() {
    use crate::judge::{Judge, Node, Observed, Settings};

    let sound = media::offer([127, 0, 0, 1].into(), 1, false);
    let short = crate::sip::sdp::Sdp { media: sound.media[..1].to_vec(), ..sound.clone() };
    let invite = request(Method::Invite, "alice", &["bob"], &[PRIVATE]).with_part(sound.part());
    let response = |status, tag| {
        Draft::response(Status(status)).with(H::CSeq, "1 INVITE").with(H::To, format!("<sip:b@x>;tag={tag}"))
    };
    for (required, tag, sdp, is_sound) in [
        ("100rel", 1, &sound, true),
        ("timer", 1, &sound, false),
        ("100rel", 2, &sound, false),
        ("100rel", 1, &short, false),
    ] {
        let early = response(183, tag).with(H::Require, required).with(H::RSeq, "1").with_part(sdp.part());
        let (mut judge, mut checks) = (Judge::new(Settings::default()), Checks::default());
        for draft in [invite.clone(), response(183, tag), early, response(200, 1)] {
            let mut ends =
                [Node { id: 0, role: Some(Role::Participating) }, Node { id: 1, role: Some(Role::Controlling) }];
            ends.rotate_left(usize::from(draft.status().is_some()));
            let (message, [from, to]) = (draft.build().into(), ends);
            judge.observe(&Observed { at: Default::default(), from, to, message, is_judged: true }, &mut checks);
        }
        let answer = checks.0.iter().find(|check| check.step == "on-200.2").unwrap();
        assert_eq!(answer.outcome.is_broken(), !is_sound, "{:?}", answer.outcome);
    }
}
