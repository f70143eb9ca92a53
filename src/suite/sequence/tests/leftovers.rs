//! What one scenario, or one run, leaves in the IUT for the next.

use clap::ValueEnum;

use super::*;
use crate::sip::Method;
use crate::stage::Direction::ToIut;

#[test]
#[ignore = "repeats the whole suite"]
fn the_postamble_leaves_a_long_lived_simulator_fit_for_any_next_scenario() {
    let bed = Testbed::standard();
    crate::suite::in_parallel(Role::value_variants(), |&role| {
        let (settings, mut scripts) = (settings(role, &bed), scripts(role, &[]));
        let mut run = Run::new(&SUITE, &settings, Ok(stage(role, &bed, Link::new(|_| {}))));
        for seed in 1..=2 {
            scripts.iter().for_each(|script| run.execute(script));
            fastrand::Rng::with_seed(seed).shuffle(&mut scripts);
        }
        assert!(run.warnings.is_empty(), "{role}: {:?}", run.warnings);
        assert_passes(&run.finish());
    });
}

/// Each scenario's verdict and reason, when each request whose method `refuses` picks gets 403.
fn outcomes(
    role: Role,
    bed: Arc<Testbed>,
    scenarios: &[&str],
    mut refuses: impl FnMut(Method) -> bool + 'static,
) -> Vec<String> {
    let link = Link::new(move |passing| {
        if passing.going(ToIut).is_some_and(|message| message.is_request() && refuses(message.method())) {
            passing.answer(403, &[]);
        }
    });
    outcomes_on(stage(role, &bed, link), scenarios)
}

fn outcomes_on(stage: Stage, scenarios: &[&str]) -> Vec<String> {
    let suite = own_suite(stage.role, scenarios);
    let outcome = |Execution { scenario, findings, .. }| {
        assert_eq!(findings.is_empty(), scenario.verdict != Verdict::Fail, "{findings:?}");
        scenario.reason.map_or(scenario.verdict.to_string(), |reason| format!("{}: {reason}", scenario.verdict))
    };
    run_on(&suite, &suite.scripts.iter().collect::<Vec<_>>(), stage).into_iter().map(outcome).collect()
}

const TRULY_FAILS: &str = "When alice sends an emergency alert to preconfigured\nThen alice receives 200 [2A]";

#[test]
fn what_the_postamble_could_not_undo_casts_doubt_on_the_failures_that_it_may_cause() {
    let scenarios = [
        "When dave sends an emergency alert to fire-1\nThen dave receives 200 [4b-i-I]",
        "When alice sends an emergency alert to fire-1\nThen dave receives no MESSAGE [4b-ii-A]",
        TRULY_FAILS,
    ];
    let with = |refused| outcomes(Role::Controlling, Testbed::standard(), &scenarios, move |method| method == refused);
    assert_eq!(with(Method::Refer), ["pass", "pass", "fail"]);
    let doubt = "inconclusive: it failed, but before it dave's affiliation to fire-1 could not be undone: PUBLISH was \
        answered with 403 Forbidden; run it alone, or name a `reset` command";
    assert_eq!(with(Method::Publish), ["pass", doubt, "fail"]);
}

#[test]
fn a_restart_that_goes_unseen_fails_nothing() {
    // It forgets its users just before the second alert.
    let (mut alerts, mut knows_them) = (0, true);
    let refuses = move |method| {
        alerts += usize::from(method == Method::Message);
        knows_them = method == Method::Register || knows_them && (method, alerts) != (Method::Message, 2);
        method == Method::Message && !knows_them
    };
    let sound = "When alice sends an emergency alert to preconfigured\nThen alice receives 403 with warning 168 [2A]";
    let doubt =
        "inconclusive: it failed, but a second try with its users enrolled anew did not; the IUT may have restarted";
    assert_eq!(
        outcomes(Role::Server, Arc::new(behind_a_core()), &[sound, sound, sound, TRULY_FAILS], refuses),
        ["pass", doubt, "pass", "fail"]
    );
}

#[test]
fn what_a_killed_run_left_fails_nothing_and_is_cleared() {
    // A scenario that is played outside a run has no postamble.
    let killed = own_suite(
        Role::Controlling,
        &["When dave sends an emergency alert to fire-1\nThen dave receives 200 [4b-i-I]"],
    );
    let (_, stage) =
        SUITE.execute(&killed.scripts[0], stage(Role::Controlling, &Testbed::standard(), Link::new(|_| {})));
    let spoiled = "When alice sends an emergency alert to fire-1\nThen dave receives no MESSAGE [4b-ii-A]";
    let outcomes = outcomes_on(stage, &[spoiled, spoiled, TRULY_FAILS]);
    assert!(outcomes[0].starts_with("inconclusive: ") && outcomes[0].contains("a run that was killed"), "{outcomes:?}");
    assert_eq!(outcomes[1..], ["pass", "fail"]);
}

#[test]
fn a_client_is_reset_before_its_first_scenario() {
    let killed = own_suite(
        Role::Client,
        &["Given alice is in a call with fire-1, as an emergency\nThen alice's MVES is set [2]"],
    );
    let (_, stage) = SUITE.execute(&killed.scripts[0], stage(Role::Client, &Testbed::standard(), Link::new(|_| {})));
    assert_eq!(outcomes_on(stage, &["Then alice's MVES is clear [2]"]), ["pass"]);
}
