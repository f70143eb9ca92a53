//! A terminating function that sends on what it must refuse or keep, which the simulator never does.

use crate::catalogue::Role;
use crate::judge::{Case, Checks};
use crate::mcvideo::{Info, McMessage, Param, Release, tags};
use crate::sip::{Draft, H, Method};
use crate::testbed::Testbed;

fn call(caller: &str, called: &str) -> Draft {
    let bed = Testbed::standard();
    let info = (Info::default().with(Param::SessionType, "private"))
        .with_some(Param::CallingUserId, bed.id_of(caller))
        .with_some(Param::RequestUri, bed.id_of(called));
    Draft::request(Method::Invite, &bed.system.terminating)
        .with(H::CSeq, "1 INVITE")
        .with(H::Contact, tags::focus_contact("sip:session@example.org"))
        .with_part(info.part())
}

/// The steps that the function breaks by sending `sent` to a client for `received`.
fn broken(received: Draft, sent: Draft, release: Option<Release>) -> Vec<String> {
    let (bed, received, mut checks) = (Testbed::standard(), McMessage::from(received.build()), Checks::default());
    let case = Case {
        message: &sent.build().into(),
        sender: Some(Role::Participating),
        receiver: Some(Role::Client),
        request: None,
        cause: Some(&received),
        session: None,
        bed: Some(&bed),
        release,
    };
    super::relayed(&case, &received, &mut checks);
    let broken = checks.0.iter().filter(|check| check.outcome.is_broken());
    broken.map(|check| format!("{}/{}", check.clause, check.step)).collect()
}

#[test]
fn a_call_that_the_called_users_profile_forbids_is_found() {
    let sent_on = |caller, called, release| broken(call(caller, called), call(caller, called), release);
    assert_eq!(sent_on("alice", "ulla", None), ["10.2.2.3.2/6-refused"]);
    assert_eq!(sent_on("bob", "vera", None), ["10.2.2.3.2/6A-refused"]);
    assert_eq!(sent_on("bob", "vera", Some(Release::R16)), [""; 0]);
    for (caller, called) in [("alice", "vera"), ("bob", "walt"), ("bob", "tilda"), ("a stranger", "vera")] {
        assert_eq!(sent_on(caller, called, None), [""; 0], "{caller} to {called}");
    }
    let mut plain = call("alice", "bob");
    plain.set(H::Contact, tags::contact("sip:session@example.org"));
    assert_eq!(broken(plain, call("alice", "bob"), None), ["10.2.2.3.2/2"]);
}

#[test]
fn a_manual_answer_that_is_lost_or_inverted_is_one_fault() {
    let with = |mode| call("alice", "bob").with(H::AnswerMode, mode);
    assert_eq!(broken(with("Manual;require"), with("manual"), None), [""; 0]);
    assert_eq!(broken(with("Manual"), with("Auto"), None), ["6.3.2.2.6.2/not-automatic"]);
    assert_eq!(broken(with("Manual"), call("alice", "bob"), None), ["6.3.2.2.6.2/asked"]);
}

#[test]
fn a_bye_keeps_its_body_and_names_no_third_party() {
    let bed = Testbed::standard();
    let bye = |identity| {
        let mut bye = Draft::in_dialog(Method::Bye).with(H::To, "<sip:bob@h>;tag=1").with(H::CSeq, "2 BYE");
        bye.set_request_uri("sip:bob@h");
        bye.with_address(H::PAssertedIdentity, identity)
    };
    let info = || Info::default().with(Param::CalledPartyId, "sip:bob@h").part();
    let received = || bye(&bed.system.controlling).with_part(info());
    assert_eq!(broken(received(), bye(&bed.system.terminating).with_part(info()), None), [""; 0]);
    let wrong = bye(&bed.user_named("carol").unwrap().public);
    assert_eq!(broken(received(), wrong, None), ["6.3.2.2.8.1/info", "6.3.2.2.8.1/identity"]);
}
