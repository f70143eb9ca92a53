//! Explorations of the simulator, on virtual time.

use std::sync::{Arc, LazyLock};

use clap::ValueEnum;

use super::*;
use crate::net::Memory;
use crate::stage::{Stage, Timeouts};
use crate::suite::{Settings, Suite, Venue};
use crate::testbed::{Right, Testbed};

static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::of(&[], &[]).unwrap());

fn plan(role: Role, seed: u64, walks: u64) -> Plan {
    Plan {
        seed,
        roles: vec![role],
        topics: Topic::value_variants().to_vec(),
        walks: Some(walks),
        duration: None,
        actions: 12,
        shrink_time: Duration::MAX,
        stops_at: Verdict::Fail,
        known: Vec::new(),
    }
}

fn settings(role: Role, bed: Arc<Testbed>) -> Settings {
    let (role, restart_time) = (Some(role), Duration::from_secs(15));
    Settings { role, venue: Venue::Memory, bed, timeouts: Timeouts::LIVE, slow: false, restart_time, seed: None }
}

/// With a simulator that outlives the walks, and is provisioned as `actual` says.
fn session(settings: &Settings, actual: Arc<Testbed>) -> Session<'_> {
    let role = settings.role.unwrap();
    let stage = Stage::new(role, settings.bed.clone(), Box::new(Memory::new(role, actual)), Timeouts::LIVE, 1);
    Session::on(&SUITE, settings, Some(Ok(stage)))
}

fn explore_on(actual: Arc<Testbed>, plan: &Plan) -> Exploration {
    let settings = settings(plan.roles[0], Testbed::standard());
    explore(session(&settings, actual), plan, &|_| {}).unwrap()
}

/// The cast, in which nobody has this right.
fn without(right: Right) -> Arc<Testbed> {
    let bed = Testbed::standard();
    let mut users = bed.users().to_vec();
    users.iter_mut().for_each(|user| user.deny.push(right));
    Arc::new(Testbed::new(bed.system.clone(), users, bed.groups().to_vec(), Vec::new()))
}

fn features(bed: &Testbed, plan: &Plan) -> Vec<String> {
    let mut scenes = Scenes::new(bed, plan);
    (1..=plan.walks.unwrap()).map(|number| scenes.walk(number, plan.roles[0]).unwrap().feature()).collect()
}

#[test]
fn the_seed_decides_the_walks() {
    for role in ROLES {
        let steps =
            |seed| features(&Testbed::standard(), &plan(role, seed, 5)).concat().replace(&format!("seed {seed}"), "");
        assert!(steps(7) == steps(7) && steps(7) != steps(8), "{role}");
    }
}

#[test]
fn walks_reach_overlapping_calls_upgrades_alerts_cancellations_and_refusals() {
    let at_a_server =
        ["it belongs to the second call", "| emergency-ind     | false", "cancels the INVITE", "answers 486"];
    let with_groups = ["sends an emergency alert", "sends an alert cancellation", "| imminentperil-ind | true"];
    let with_groups =
        [&at_a_server[..], &with_groups, &["receives 403 [10.2.2.4.4/5a]", "receives 4xx or 6xx"]].concat();
    let at_a_client = [
        "also calls",
        "asks to upgrade",
        "asks to alert",
        "asks to cancel the emergency",
        "answers 603",
        "warning 149",
    ];
    let wanted = [&at_a_client[..], &[&at_a_server[..], &["403 with warning"]].concat(), &with_groups, &with_groups];
    for (role, phrases) in ROLES.into_iter().zip(wanted) {
        let text = features(&Testbed::standard(), &plan(role, 1, 100)).concat();
        phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "no walk for the {role} has `{phrase}`"));
    }
}

#[test]
fn a_sound_simulator_passes_one_walk_after_another() {
    for (role, bed) in ROLES.into_iter().flat_map(|role| [(role, Testbed::standard()), (role, Testbed::version_1())]) {
        let settings = settings(role, bed.clone());
        let Exploration { results, failure, .. } =
            explore(session(&settings, bed), &plan(role, 2, 12), &|_| {}).unwrap();
        let reasons: Vec<_> = results.scenarios.iter().filter_map(|scenario| scenario.reason.as_ref()).collect();
        assert_eq!(
            results.verdict,
            Verdict::Pass,
            "{:?} {reasons:?} {:?}",
            results.findings,
            failure.map(|f| f.feature)
        );
        assert!(results.notes[0].contains("12 walks"), "{:?}", results.notes);
    }
}

#[test]
fn a_wrong_profile_is_found_and_shrunk_to_a_feature_that_shows_it() {
    let cases = [
        (Role::Client, Right::CancelGroupEmergency, "24.281/6.2.8.1.7/1", 3),
        (Role::Participating, Right::ManualCommencement, "24.281/10.2.2.3.1.1/11b", 1),
        (Role::Controlling, Right::CancelPrivateEmergencyCall, "24.281/10.2.2.4.4/6", 3),
        (Role::Server, Right::ForceAutoAnswer, "24.281/10.2.2.4.2/11", 1),
    ];
    for (role, right, requirement, most_actions) in cases {
        let Exploration { results, failure, .. } = explore_on(without(right), &plan(role, 3, 60));
        let feature = failure.unwrap_or_else(|| panic!("{role}: {:?}", results.notes)).feature;
        let broken = |findings: &[Finding]| findings.iter().any(|finding| finding.requirement.as_str() == requirement);
        assert!(results.exit_status() == 1 && broken(&results.findings), "{role}: {:?}", results.findings);
        // The heading is a paragraph too.
        let shrunk = feature.split("\n\n  #").next().unwrap();
        assert!(shrunk.split("\n\n").count() - 1 <= most_actions, "{feature}");

        let (suite, settings) =
            (Suite::of(&[("f".into(), feature)], &[]).unwrap(), settings(role, Testbed::standard()));
        assert!(broken(&session(&settings, without(right)).play(&suite.scripts[0]).findings), "{role}");
        assert_eq!(suite.run(&[&suite.scripts[0]], &settings, &|| {})[0].scenario.verdict, Verdict::Pass, "{role}");
    }
}

#[test]
fn a_known_failure_does_not_end_the_exploration() {
    let (iut, mut plan) = (without(Right::ManualCommencement), plan(Role::Participating, 3, 10));
    // One fault may break several requirements, each in a walk of its own.
    let mut again = explore_on(iut.clone(), &plan);
    assert!(again.failure.is_some());
    while again.failure.is_some() && plan.known.len() < 10 {
        plan.known.append(&mut again.results.findings);
        again = explore_on(iut.clone(), &plan);
    }
    assert!(again.failure.is_none() && !again.results.findings.is_empty());
    assert!(again.results.notes[0].contains("10 walks"), "{:?}", again.results.notes);
}

#[test]
fn a_failure_that_does_not_come_again_is_not_shrunk() {
    let (bed, plan) = (Testbed::standard(), plan(Role::Client, 1, 1));
    let (walk, settings) =
        (Scenes::new(&bed, &plan).walk(1, Role::Client).unwrap(), settings(Role::Client, bed.clone()));
    let mut session = Session::new(&SUITE, &settings);
    let execution = session.play(&session.compile("f", &walk.feature()).unwrap());
    let (requirement, mut plays) = (execution.rulings[0].requirement.clone(), 0);
    let passes = |_: &Walk<'_>| {
        plays += 1;
        None
    };
    assert!(shrink(&Failing { walk, execution }, &requirement, passes, || true).shortest.is_none());
    assert_eq!(plays, 1);
}

#[test]
fn an_unreachable_iut_is_given_up_and_fails_nothing() {
    for role in ROLES {
        let settings = settings(role, Testbed::standard());
        let session = Session::on(&SUITE, &settings, Some(Err("it is unreachable".into())));
        let results = explore(session, &plan(role, 1, u64::MAX), &|_| {}).unwrap().results;
        assert_eq!((results.exit_status(), results.findings.len()), (3, 0), "{role}");
    }
}
