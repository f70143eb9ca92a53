//! A client that subscribes, reports and publishes on its own account.

use super::*;
use crate::mcvideo::{Info, Param, location, tags};
use crate::sip::{Draft, H, Message, Method};
use crate::stage::Direction::{FromIut, ToIut};

const OWN: &str = "own-account-";

fn unasked(method: Method, number: usize) -> Draft {
    let bed = Testbed::standard();
    tags::require_both(Draft::request(method, &bed.system.participating))
        .with(H::PPreferredService, tags::ICSI)
        .with(H::Via, format!("SIP/2.0/UDP {};branch=z9hG4bK-{number}", Memory::IUT))
        .with(H::MaxForwards, "70")
        .with(H::From, format!("<{}>;tag={number}", bed.user_named("alice").unwrap().public))
        .with_address(H::To, &bed.system.participating)
        .with(H::CallId, format!("{OWN}{number}"))
        .with(H::CSeq, format!("1 {method}"))
}

/// With each request of the client's come a conference SUBSCRIBE, a location report and an OPTIONS, before and after.
fn chatty() -> Link {
    let mut count = 0;
    Link::new(move |passing| {
        if let Some(ours) = passing.going(ToIut).filter(|message| message.call_id().starts_with(OWN)) {
            return if ours.is_request() { passing.answer(200, &[]) } else { passing.message = None };
        }
        let is_news = |message: &Message| message.is_request() && message.method() != Method::Ack;
        if passing.going(FromIut).filter(is_news).is_none() {
            return;
        }
        passing.delay = Duration::from_millis(1);
        for delay in [Duration::ZERO, passing.delay] {
            count += 3;
            let group = Testbed::standard().id_of("fire-1").cloned();
            let subscribe =
                (unasked(Method::Subscribe, count).with(H::Event, "conference").with(H::Expires, "4294967295"))
                    .with(H::Accept, "application/conference-info+xml")
                    .with(H::Contact, format!("<sip:alice@{}>", Memory::IUT))
                    .with_part(Info::default().with_some(Param::RequestUri, group.as_ref()).part());
            let report = unasked(Method::Message, count + 1).with_part(location::report(false));
            let all = [subscribe, report, unasked(Method::Options, count + 2)];
            passing.extra.extend(all.map(|draft| (delay, draft.build())));
        }
    })
}

#[test]
fn side_traffic_is_served_and_never_taken_for_the_scenarios() {
    let executions = run(Role::Client, &["4.6.1", "6.2.8.1.5", "9.2.4.2.1", "9.2.4.2.2", "20.4.2.1.2"], chatty());
    assert_passes(&executions);
    let messages = executions.iter().flat_map(|execution| &execution.scenario.messages);
    let own: Vec<Message> =
        messages.map(|frame| Message::read(frame.bytes.clone())).filter(|m| m.call_id().starts_with(OWN)).collect();
    let count = |wanted: &dyn Fn(&Message) -> bool| own.iter().filter(|message| wanted(message)).count();
    let subscriptions = count(&|message| message.is_request() && message.method() == Method::Subscribe);
    let accepted =
        count(&|message| message.status().is_some_and(|s| s.is_success()) && message.method() != Method::Notify);
    assert!(subscriptions > 0);
    assert_eq!(accepted, 3 * subscriptions);
    assert_eq!(count(&|message| message.lists(H::SubscriptionState, "terminated")), subscriptions);
}

#[test]
fn a_scenario_that_speaks_of_side_traffic_sees_it() {
    let scenario = "When alice asks to call fire-1\nThen the participating function receives a SUBSCRIBE [2]\nAnd its Event is conference [2]";
    let suite = own_suite(Role::Client, &[scenario]);
    assert_passes(&run_on(&suite, &[&suite.scripts[0]], stage(Role::Client, &Testbed::standard(), chatty())));
}
