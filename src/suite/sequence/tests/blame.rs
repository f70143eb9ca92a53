//! Cores that act in the IUT's place, and faults that must be laid at the right requirement.

use super::link::{Passing, response_to};
use super::*;
use crate::mcvideo::WarningCode;
use crate::sip::{H, Message, Method};
use crate::stage::Direction::{FromIut, ToIut};

fn is_new_invite(message: &Message) -> bool {
    message.method() == Method::Invite && message.is_initial()
}

fn through_a_core(bed: Testbed, clauses: &[&str], change: impl FnMut(&mut Passing) + 'static) -> Vec<Execution> {
    let mut change = change;
    let link = Link::new(move |passing| {
        if passing.direction == ToIut {
            passing.edit(|draft| {
                draft.take(H::PPreferredIdentity).into_iter().for_each(|id| draft.add(H::PAssertedIdentity, id))
            });
        }
        change(passing);
    });
    run_on(&SUITE, &scripts(Role::Server, clauses), stage(Role::Server, &Arc::new(bed), link))
}

#[test]
fn a_missing_invite_fails_the_step_that_sends_it_and_no_refusal() {
    let link = Link::new(|passing| {
        _ = passing.message.take_if(|message| is_new_invite(message) && passing.direction == FromIut)
    });
    assert_eq!(blamed(&run(Role::Participating, &["10.2.2.3.1.1"], link)), ["10.2.2.3.1.1/19"]);
}

#[test]
fn a_refusal_that_is_given_wrongly_is_known_by_its_warning() {
    let refuse = |warning: Option<WarningCode>| {
        let link = Link::new(move |passing| {
            if passing.going(ToIut).is_some_and(|message| is_new_invite(&message)) {
                let text = warning.map(|code| code.header("host"));
                passing.answer(403, &text.iter().map(|text| (H::Warning, text.as_str())).collect::<Vec<_>>());
            }
        });
        let scenario = "24.281/10.2.2.3.1.1/a-user-with-neither-right-may-call-without-choosing-a-mode";
        blamed(&run(Role::Participating, &[scenario], link))
    };
    assert_eq!(refuse(Some(WarningCode::NO_AUTOMATIC)), ["10.2.2.3.1.1/11a"]);
    assert_eq!(refuse(Some(WarningCode::NOT_THIS_USER)), ["10.2.2.3.1.1/11c"]);
    assert_eq!(refuse(None), ["10.2.2.3.1.1/19"]);
}

#[test]
fn a_missing_ack_is_a_fault_of_sip() {
    let link =
        Link::new(|passing| _ = passing.message.take_if(|m| m.method() == Method::Ack && passing.direction == FromIut));
    let executions = run(Role::Participating, &["24.281/10.2.2.3.1.1/the-answer-is-passed-back"], link);
    assert_eq!(blamed(&executions), ["RFC3261/13/ack"]);
}

#[test]
fn a_core_that_refuses_everything_shows_nothing_of_the_iut() {
    for status in [403, 404] {
        let executions = through_a_core(behind_a_core(), &["10.2.2.3.1.1", "11.2.3.1"], move |passing| {
            if passing
                .going(ToIut)
                .is_some_and(|m| m.is_request() && !matches!(m.method(), Method::Register | Method::Ack))
            {
                passing.answer(status, &[]);
            }
        });
        assert_eq!(with_verdict(&executions, &[Verdict::Inconclusive]).len(), executions.len());
    }
}

#[test]
fn a_core_that_removes_the_priority_is_named_unless_it_is_known_to_pass_it() {
    let strip = |direction| {
        move |passing: &mut Passing| {
            if passing.direction == direction {
                passing.edit(|draft| draft.remove(H::ResourcePriority));
            }
        }
    };
    for direction in [FromIut, ToIut] {
        let executions = through_a_core(behind_a_core(), &["4.6", "10.2.2.4", "23.281", "6.3.3"], strip(direction));
        let wrong = with_verdict(&executions, &[Verdict::Fail, Verdict::Warning]);
        assert!(wrong.is_empty(), "{direction:?}\n{}", wrong.join("\n"));
        let open = with_verdict(&executions, &[Verdict::Inconclusive]);
        assert!(
            !open.is_empty() && open.iter().all(|line| line.contains("may have removed Resource-Priority")),
            "{open:#?}"
        );
    }
    let text = "version: 1\npreamble: { register: true }\ncore: { passes: [Resource-Priority] }\n";
    let trusting = Testbed::parse(text, "testbed.yaml".as_ref()).unwrap();
    assert!(blamed(&through_a_core(trusting, &["4.6.1"], strip(FromIut))).contains(&"4.6.1/aspects.1".into()));
}

#[test]
fn a_wrong_priority_fails_behind_a_core_too() {
    let executions = through_a_core(behind_a_core(), &["4.6.1"], |passing| {
        if passing.going(FromIut).is_some_and(|message| message.has(H::ResourcePriority)) {
            passing.edit(|draft| draft.set(H::ResourcePriority, "mcpttq.3"));
        }
    });
    assert!(blamed(&executions).contains(&"4.6.1/aspects.1".into()));
}

#[test]
fn a_request_that_is_turned_back_once_is_sent_again() {
    let min_se = |passing: &mut Passing| {
        if passing.going(ToIut).is_some_and(|m| m.is_request() && m.number(H::SessionExpires).is_some_and(|s| s < 3600))
        {
            passing.answer(422, &[(H::MinSe, "3600")]);
        }
    };
    assert_passes(&run(Role::Participating, &["10.2.2.3.1.1", "6.3.2.1.7"], Link::new(min_se)));
    for (status, is_initial) in [(491, false), (503, true)] {
        let mut turned_back = std::collections::HashSet::new();
        let once = Link::new(move |passing| {
            let is_due = |m: &Message| m.is_request() && m.method() == Method::Invite && m.is_initial() == is_initial;
            if passing.going(ToIut).is_some_and(|m| is_due(&m) && turned_back.insert(m.call_id().to_owned())) {
                passing.answer(status, &[(H::RetryAfter, "5")]);
            }
        });
        assert_passes(&run(Role::Server, &["10.2.2.4.3"], once));
    }
}

#[test]
fn a_function_may_report_progress_before_it_has_any_to_pass_on() {
    let eager = Link::new(|passing| {
        if let Some(invite) = passing.going(ToIut).filter(is_new_invite) {
            passing.extra.extend([180, 183].map(|status| (Duration::ZERO, response_to(&invite, status, &[]))));
        }
    });
    let passed_back = ["ringing-is-passed-back", "progress-is-passed-back", "a-refusal-is-passed-back-with-its-body"];
    let ids = passed_back.map(|name| format!("24.281/10.2.2.3.1.1/{name}"));
    assert_passes(&run(Role::Participating, &ids.each_ref().map(String::as_str), eager));
}
