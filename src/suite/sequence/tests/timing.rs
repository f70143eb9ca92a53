//! Slow products and lossy links.

use clap::ValueEnum;

use super::link::Passing;
use super::*;
use crate::catalogue::results::Phase;
use crate::mcvideo::{McMessage, Param};
use crate::sip::Method;
use crate::stage::Direction::FromIut;
use crate::suite::in_parallel;

type Trouble = fn(&mut Passing, &mut fastrand::Rng);

fn delay_up_to_a_second(passing: &mut Passing, rng: &mut fastrand::Rng) {
    if passing.direction == FromIut {
        passing.delay = Duration::from_millis(rng.u64(..=1000));
    }
}

/// The answers to the tester's probes are prompt, so they do not warn it.
fn delay_requests_now_and_then(passing: &mut Passing, rng: &mut fastrand::Rng) {
    if passing.going(FromIut).is_some_and(|message| message.is_request()) && rng.u8(..20) == 0 {
        passing.delay = Duration::from_millis(rng.u64(..=1000));
    }
}

fn lose_three_in_a_hundred(passing: &mut Passing, rng: &mut fastrand::Rng) {
    passing.message.take_if(|_| rng.u8(..100) < 3);
}

const TROUBLES: [(&str, Trouble); 3] =
    [("delay", delay_up_to_a_second), ("rare delay", delay_requests_now_and_then), ("loss", lose_three_in_a_hundred)];

/// Every scenario of every role, or each `stride`th, in an order and with troubles that the seed picks.
fn withstand(seeds: std::ops::Range<u64>, stride: usize) {
    let cases = seeds.flat_map(|seed| TROUBLES.map(|trouble| (seed, trouble)));
    let cases: Vec<_> = cases.flat_map(|case| Role::value_variants().iter().map(move |&role| (role, case))).collect();
    let outcomes = in_parallel(&cases, |&(role, (seed, (name, trouble)))| {
        let (mut rng, mut scripts) = (fastrand::Rng::with_seed(seed), scripts(role, &[]));
        rng.shuffle(&mut scripts);
        scripts.truncate(scripts.len().div_ceil(stride));
        let link = Link::new(move |passing| trouble(passing, &mut rng));
        let executions = run_on(&SUITE, &scripts, stage(role, &Testbed::standard(), link));
        let lines = |verdicts: &[Verdict]| -> Vec<String> {
            let lines = with_verdict(&executions, verdicts).into_iter();
            lines.map(|line| format!("{role}, {name}, seed {seed}: {line}")).collect()
        };
        (lines(&[Verdict::Fail, Verdict::Warning]), lines(&[Verdict::Inconclusive]), executions.len())
    });
    let wrong: Vec<String> = outcomes.iter().flat_map(|(wrong, ..)| wrong.clone()).collect();
    let open: Vec<String> = outcomes.iter().flat_map(|(_, open, _)| open.clone()).collect();
    let count: usize = outcomes.iter().map(|(.., count)| count).sum();
    println!("{}\n{} of {count} scenarios are inconclusive", open.join("\n"), open.len());
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(open.len() * 50 <= count);
}

#[test]
fn delay_and_loss_fail_nothing() {
    withstand(0..1, 4);
}

#[test]
#[ignore = "takes minutes"]
fn delay_and_loss_fail_nothing_in_the_whole_suite() {
    let seeds = std::env::var("MCVET_SEEDS").map_or(2, |count| count.parse().unwrap());
    withstand(1..1 + seeds, 1);
}

#[test]
fn requests_that_come_long_after_their_response_are_waited_for() {
    for (role, clauses) in
        [(Role::Controlling, ["11.2.3.1", "10.2.2.4.3", "4.6.1"]), (Role::Server, ["11.2.3.1", "23.281", "4.6.4"])]
    {
        let late = Link::new(|passing| {
            if passing.going(FromIut).is_some_and(|message| message.is_initial()) {
                passing.delay = Duration::from_millis(900);
            }
        });
        assert_passes(&run(role, &clauses, late));
    }
}

#[test]
fn no_button_is_pressed_before_a_slow_client_has_taken_in_the_last_message() {
    // Only the probe overtakes.
    let slow = Link::new(|passing| {
        if passing.message.as_ref().is_some_and(|message| message.method() == Method::Invite && !message.is_request()) {
            passing.delay = Duration::from_millis(700);
        }
    });
    assert_passes(&run(Role::Client, &["4.6.1", "9.2.2.2.1.3", "6.2.8.1.13"], slow));
}

#[test]
fn indications_may_lag_where_the_upper_tester_cannot_confirm_them() {
    let lagging = Link::new(|_| {}).with_indication_lag(Duration::from_millis(300));
    let mut scripts = scripts(Role::Client, &[]);
    scripts.retain(|script| script.lines.iter().any(|line| line.place.text.contains("'s client ")));
    assert_passes(&run_on(&SUITE, &scripts, stage(Role::Client, &Testbed::standard(), lagging)));
}

#[test]
fn a_receipt_that_outlasts_every_wait_is_charged_to_its_own_scenario() {
    let scenarios = [
        "When alice sends an emergency alert to fire-1\nThen alice receives 200 [4b-iv]",
        "When bob sends an emergency alert to preconfigured\nAnd 2 seconds pass\nThen no MESSAGE is sent [2A]",
    ];
    let is_receipt =
        |message: &McMessage| message.info().has(Param::AlertIndRcvd) && !message.info().is_true(Param::AlertInd);
    let link = Link::new(move |passing| {
        if passing.going(FromIut).is_some_and(|message| is_receipt(&message.into())) {
            passing.delay = Duration::from_millis(3000);
        }
    });
    let suite = own_suite(Role::Controlling, &scenarios);
    let scripts: Vec<&Script> = suite.scripts.iter().collect();
    let executions = run_on(&suite, &scripts, stage(Role::Controlling, &Testbed::standard(), link));
    assert_passes(&executions);
    let receipts = |execution: &Execution| {
        let messages = execution.scenario.messages.iter();
        let receipts = messages.filter(|frame| is_receipt(&crate::sip::Message::read(frame.bytes.clone()).into()));
        receipts.map(|frame| frame.phase).collect::<Vec<_>>()
    };
    assert_eq!((receipts(&executions[0])[0], receipts(&executions[1]).len()), (Some(Phase::Postamble), 0));
}

#[test]
fn a_scenario_shows_its_preamble_and_its_postamble_and_both_are_judged() {
    let spoil = Link::new(|passing| {
        if passing.going(FromIut).is_some_and(|message| matches!(message.method(), Method::Register | Method::Bye)) {
            passing.edit(|draft| draft.add(crate::sip::H::Expires, "soon"));
        }
    });
    let scripts = scripts(Role::Server, &["24.281/10.2.2.4.2/a-private-call-rings-and-is-answered"]);
    let [execution] = &run_on(&SUITE, &scripts, stage(Role::Server, &Arc::new(behind_a_core()), spoil))[..] else {
        panic!()
    };
    let messages = &execution.scenario.messages;
    let mut phases: Vec<_> = messages.iter().map(|frame| frame.phase).collect();
    phases.dedup();
    assert_eq!(phases, [Some(Phase::Preamble), None, Some(Phase::Postamble)]);
    assert!(messages.iter().zip(1..).all(|(frame, number)| frame.frame == number));
    assert!(messages.is_sorted_by_key(|frame| frame.time_us));
    let faulty: Vec<_> =
        execution.findings.iter().map(|finding| &messages[finding.frame.unwrap() as usize - 1]).collect();
    assert!(faulty.iter().all(|frame| frame.text().contains("Expires: soon")));
    assert!([Phase::Preamble, Phase::Postamble].iter().all(|phase| faulty.iter().any(|f| f.phase == Some(*phase))));
}

#[test]
fn a_fault_still_fails_on_a_slow_and_lossy_link() {
    let mut rng = fastrand::Rng::with_seed(1);
    let link = Link::new(move |passing| {
        passing.message.take_if(|message| McMessage::from(message.clone()).info().has(Param::AlertIndRcvd));
        TROUBLES.iter().for_each(|(_, trouble)| trouble(passing, &mut rng));
    });
    let executions = run(Role::Controlling, &["11.2.3.1"], link);
    assert_eq!(blamed(&executions), ["11.2.3.1/4b-vi"]);
}

#[test]
fn a_postamble_does_not_cancel_the_re_invite_that_it_accepts() {
    let executions = run(Role::Participating, &["6.3.2.1.7"], Link::new(|_| {}));
    assert_passes(&executions);
    let is_upgrade = |run: &&Execution| run.scenario.id.contains("the-other-users-upgrade-and-then");
    let messages = &executions.iter().find(is_upgrade).unwrap().scenario.messages;
    let last: Vec<&str> =
        messages.iter().filter(|frame| frame.phase == Some(Phase::Postamble)).map(|frame| &*frame.label).collect();
    assert!(last.contains(&"BYE") && !last.contains(&"CANCEL"), "{last:?}");
}

#[test]
fn a_non_controlling_functions_late_invitation_stays_with_its_scenario() {
    for delay in (100..=1000).step_by(100) {
        let mut scripts = scripts(Role::NonControlling, &["6.3.4.1.3"]);
        scripts.retain(|script| script.id.ends_with("not-an-earlier-one"));
        scripts.extend(super::scripts(Role::NonControlling, &["6.3.1.1"]).into_iter().rev().take(1));
        let late = Link::new(move |passing| {
            let is_for_carol = |uri: crate::sip::Uri| uri.user().contains("carol");
            let invite = passing.going(FromIut).filter(|m| m.is_initial()).map(McMessage::from);
            if invite.and_then(|invite| invite.info().uri(Param::RequestUri)).is_some_and(is_for_carol) {
                passing.delay = Duration::from_millis(delay);
            }
        });
        assert_passes(&run_on(&SUITE, &scripts, stage(Role::NonControlling, &Testbed::standard(), late)));
    }
}
