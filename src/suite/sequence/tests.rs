use std::sync::Arc;

use clap::ValueEnum;

use super::*;
use crate::net::{Arrival, Iut, Memory};
use crate::sip::endpoint::Transmit;
use crate::sip::{Draft, H, Method, Status, Time};
use crate::steps::World;
use crate::suite::Venue;
use crate::suite::tap::Tap;
use crate::testbed::Testbed;

fn settings(role: Role, bed: &Arc<Testbed>) -> Settings {
    let (role, bed, restart_time) = (Some(role), bed.clone(), Duration::ZERO);
    Settings { role, venue: Venue::Memory, bed, patience: World::VIRTUAL, slow: true, restart_time }
}

#[test]
fn the_postamble_leaves_a_long_lived_simulator_fit_for_any_next_scenario() {
    let (suite, bed) = (Suite::load(None).unwrap(), Testbed::standard());
    let faults = super::super::in_parallel(Role::value_variants(), |&role| {
        let settings = settings(role, &bed);
        let stage = Stage::new(role, bed.clone(), Box::new(Memory::new(role, bed.clone())), World::VIRTUAL, 1);
        let mut run = Run::new(&suite, &settings, Ok(stage));
        let mut scripts: Vec<&Script> = suite.scripts.iter().filter(|script| script.roles.contains(&role)).collect();
        scripts.retain(|script| script.needs.iter().all(|&needed| bed.withholds(needed).is_none()));
        let (mut faults, mut before) = (Vec::new(), "nothing");
        for seed in 1..=2 {
            for script in &scripts {
                let Execution { scenario, findings, .. } = run.execute(script);
                if !matches!(scenario.verdict, Verdict::Pass | Verdict::NotApplicable) {
                    let why = findings.first().map(|f| format!("{}, not {}", f.actual, f.expected)).or(scenario.reason);
                    faults.push(format!("{role}: {} after {before}: {}", script.id, why.unwrap_or_default()));
                }
                before = &script.id;
            }
            fastrand::Rng::with_seed(seed).shuffle(&mut scripts);
        }
        faults.truncate(8);
        faults.extend(run.warnings.iter().map(|warning| format!("{role}: {warning}")));
        faults
    });
    assert!(faults.concat().is_empty(), "{}", faults.concat().join("\n"));
}

/// Answers 403 in the simulator's place to each request whose method the function picks.
struct Refusing<F>(F, Option<Arrival>);

impl<F: FnMut(Method) -> bool + 'static> Tap for Refusing<F> {
    fn send(&mut self, iut: &mut Memory, transmit: Transmit) {
        if !(transmit.message.is_request() && self.0(transmit.message.method())) {
            return iut.send(transmit);
        }
        let to = format!("{};tag=1", transmit.message.header(H::To).unwrap());
        let refusal =
            Draft::response(Status(403)).with_copied(&transmit.message, &[H::Via, H::From, H::CallId, H::CSeq]);
        self.1 = Some(Arrival::Message(transmit.peer, refusal.with(H::To, to).build()));
    }

    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        self.1.take().or_else(|| iut.wait(deadline))
    }
}

/// Each scenario's verdict and reason.
fn outcomes(
    role: Role,
    bed: Arc<Testbed>,
    scenarios: &[&str],
    refuses: impl FnMut(Method) -> bool + 'static,
) -> Vec<String> {
    let feature = format!("@24.281/11.2.3.1 @{role}\nFeature: f\nScenario: s\n{}\n", scenarios.join("\nScenario: s\n"));
    let (suite, settings) = (Suite::of(&[("f".into(), feature)], &[]).unwrap(), settings(role, &bed));
    let iut: Box<dyn Iut> = Refusing(refuses, None).on(Memory::new(role, bed.clone()));
    let mut run = Run::new(&suite, &settings, Ok(Stage::new(role, bed, iut, World::VIRTUAL, 1)));
    let outcome = |Execution { scenario, findings, .. }| {
        assert_eq!(findings.is_empty(), scenario.verdict != Verdict::Fail, "{findings:?}");
        scenario.reason.map_or(scenario.verdict.to_string(), |reason| format!("{}: {reason}", scenario.verdict))
    };
    suite.scripts.iter().map(|script| run.execute(script)).map(outcome).collect()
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
    let mut bed = Testbed::clone(&Testbed::standard());
    bed.access.register = true;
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
        outcomes(Role::Server, Arc::new(bed), &[sound, sound, sound, TRULY_FAILS], refuses),
        ["pass", doubt, "pass", "fail"]
    );
}
