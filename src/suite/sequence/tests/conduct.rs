//! The rules that run in every scenario.

use super::link::Passing;
use super::*;
use crate::mcvideo::{Body, McMessage, Param, Priority};
use crate::sip::{Draft, H, Message, Method, StartLine, Status};
use crate::stage::Direction::{FromIut, ToIut};

const CALL: &str =
    "Given everyone accepts every request\nWhen alice sends a private call to bob\nThen alice receives 200 [2]";
const UPGRADE: &str = "Given alice is in a call with bob\nAnd everyone accepts every request\n\
    When alice sends a re-INVITE in the dialog with:\n| SDP/audio | disabled |\nThen alice receives 200 [2]";
const RINGS: &str =
    "When alice sends a private call to bob\nAnd the controlling function answers 180\nThen alice receives 180 [2]";

/// What is blamed when the participating function plays a scenario that is about something else.
fn faults(scenario: &str, change: impl FnMut(&mut Passing) + 'static) -> Vec<String> {
    let suite = own_suite(Role::Participating, &[scenario]);
    blamed(&run_on(&suite, &[&suite.scripts[0]], stage(Role::Participating, &Testbed::standard(), Link::new(change))))
}

fn is_request(message: &Message, method: Method) -> bool {
    message.is_request() && message.method() == method
}

fn edit(which: fn(&Message) -> bool, edit: fn(&mut Draft)) -> impl FnMut(&mut Passing) {
    move |passing| {
        if passing.going(FromIut).is_some_and(|message| which(&message)) {
            passing.edit(edit);
        }
    }
}

#[test]
fn what_must_come_is_missed_even_in_the_postamble() {
    let withhold = |which: fn(&Message) -> bool| {
        move |passing: &mut Passing| {
            _ = passing.message.take_if(|message| passing.direction == FromIut && which(message))
        }
    };
    assert_eq!(faults(CALL, |_| {}), [""; 0]);
    assert_eq!(faults(CALL, withhold(|message| is_request(message, Method::Ack))), ["RFC3261/13/ack"]);
    assert!(faults(CALL, withhold(|message| is_request(message, Method::Bye))).contains(&"6/release".into()));
    assert_eq!(faults(RINGS, withhold(|message| is_request(message, Method::Cancel))), ["6/cancel"]);
    let is_bye_answered = |message: &Message| !message.is_request() && message.method() == Method::Bye;
    assert_eq!(faults(CALL, withhold(is_bye_answered)), ["RFC3261/15/bye"]);
    let refuse = |draft: &mut Draft| draft.start = StartLine::Response(Status::FORBIDDEN);
    assert_eq!(faults(CALL, edit(is_bye_answered, refuse)), ["RFC3261/15/bye"]);
}

#[test]
fn a_dialog_is_kept_in_order() {
    let is_re_invite = |message: &Message| is_request(message, Method::Invite) && !message.is_initial();
    assert_eq!(faults(UPGRADE, |_| {}), [""; 0]);
    let astray = |draft: &mut Draft| draft.set_request_uri("sip:elsewhere@192.0.2.1");
    assert_eq!(faults(UPGRADE, edit(is_re_invite, astray)), ["RFC3261/12/target"]);
    let first_version = |draft: &mut Draft| {
        let sdp = draft.parts.iter_mut().find(|part| Body::Sdp.is(part)).unwrap();
        sdp.content = String::from_utf8_lossy(&sdp.content).replacen(" 2 IN ", " 1 IN ", 1).into();
    };
    assert_eq!(faults(UPGRADE, edit(is_re_invite, first_version)), ["RFC3264/6/version"]);
    let is_bye = |message: &Message| is_request(message, Method::Bye);
    let hangs_up = format!("{CALL}\nWhen alice sends a BYE in the dialog");
    assert!(faults(&hangs_up, edit(is_bye, |draft| draft.set(H::CSeq, "1 BYE"))).contains(&"RFC3261/12/cseq".into()));
}

#[test]
fn an_offer_needs_its_answer_in_any_call() {
    let chat = CALL.replace("private call to bob", "group call to fire-1");
    let is_accepted = |message: &Message| message.method() == Method::Invite && message.status() == Some(Status::OK);
    assert_eq!(faults(&chat, edit(is_accepted, |draft| draft.parts.clear())), ["RFC3264/6/answer"]);
}

#[test]
fn a_call_gains_no_privilege_on_its_way() {
    let is_invite = |message: &Message| is_request(message, Method::Invite);
    assert_eq!(faults(CALL, edit(is_invite, |draft| draft.set(H::PrivAnswerMode, "auto"))), ["6/forced-answer"]);
    let urgent = |draft: &mut Draft| {
        draft.set(H::ResourcePriority, Testbed::standard().system.priority(Priority::Emergency).to_string())
    };
    assert_eq!(faults(CALL, edit(is_invite, urgent)), ["6/priority"]);
    let alerting = |draft: &mut Draft| {
        let info = McMessage::from(draft.build()).info().clone().with(Param::AlertInd, true);
        Body::Info.put(draft, info.part());
    };
    assert_eq!(faults(CALL, edit(is_invite, alerting)), ["6/priority"]);
}

#[test]
fn an_invite_needs_a_contact_and_its_cancel_the_same_request_uri() {
    let found = faults(RINGS, edit(|message| is_request(message, Method::Invite), |draft| draft.remove(H::Contact)));
    assert!(found.contains(&"RFC3261/12/contact".into()), "{found:?}");
    let astray = edit(|message| is_request(message, Method::Cancel), |draft| draft.set_request_uri("sip:other@h"));
    assert_eq!(faults(&format!("{RINGS}\nWhen alice cancels the INVITE"), astray), ["RFC3261/9/match"]);
}

/// The same request in a transaction and a dialog of its own.
fn anew(message: &Message) -> Message {
    let mut copy = Draft::of(message);
    copy.set(H::CallId, format!("{}-again", message.call_id()));
    copy.set(H::Via, format!("SIP/2.0/UDP {};branch=z9hG4bK-again-{}", Memory::IUT, message.call_id()));
    copy.build()
}

#[test]
fn nothing_is_sent_twice_or_within_a_second_after_a_refusal() {
    let twice = faults(RINGS, |passing| {
        if let Some(invite) = passing.going(FromIut).filter(|message| is_request(message, Method::Invite)) {
            passing.extra.push((Duration::ZERO, anew(&invite)));
        }
    });
    assert!(twice.contains(&"6/once".into()), "{twice:?}");
    let refused = "When alice sends a private call to bob\nThen alice receives 403 [2]";
    let goes_on = faults(refused, |passing| match passing.message.clone() {
        Some(invite) if is_request(&invite, Method::Invite) && passing.direction == ToIut => {
            passing.extra.push((Duration::ZERO, link::response_to(&invite, 403, &[])));
        }
        Some(invite) if is_request(&invite, Method::Invite) => passing.delay = Duration::from_millis(900),
        _ => {}
    });
    assert!(goes_on.contains(&"6/refused".into()), "{goes_on:?}");
}

#[test]
fn a_call_whose_alert_is_denied_is_not_taken_for_an_earlier_one_that_was_refused() {
    let scenario = "When frank sends a private call to dave with:\n| Resource-Priority | emergency |
        Then frank receives 403 [2]\nGiven frank is in a call with dave, as an emergency, with an alert";
    let suite = own_suite(Role::Controlling, &[scenario]);
    let stage = stage(Role::Controlling, &Testbed::standard(), Link::new(|_| {}));
    super::assert_passes(&run_on(&suite, &[&suite.scripts[0]], stage));
}

#[test]
fn a_bye_has_to_end_the_very_call() {
    let is_bye = |message: &Message| is_request(message, Method::Bye);
    let swap = |draft: &mut Draft| {
        let [from, to] = [H::From, H::To].map(|header| draft.take(header).unwrap());
        draft.headers.extend([("From".into(), to), ("To".into(), from)]);
    };
    assert!(faults(CALL, edit(is_bye, swap)).contains(&"RFC3261/12/tags".into()));
    let disowns = faults(CALL, move |passing| {
        if passing.going(ToIut).is_some_and(|message| is_bye(&message)) {
            passing.answer(481, &[]);
        }
    });
    assert_eq!(disowns, ["RFC3261/15/bye"]);
}

#[test]
fn a_missed_duty_of_an_iut_that_answers_no_probe_is_no_pass() {
    let link = Link::new(|passing| {
        let is_withheld = |message: &mut Message| matches!(message.method(), Method::Options | Method::Ack);
        passing.message.take_if(|message| passing.direction == FromIut && is_withheld(message));
    });
    let suite = own_suite(Role::Participating, &[CALL]);
    let executions = run_on(&suite, &[&suite.scripts[0]], stage(Role::Participating, &Testbed::standard(), link));
    assert_eq!(executions[0].scenario.verdict, Verdict::Inconclusive);
}
