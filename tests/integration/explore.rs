//! `mcvet explore`, as a user runs it.

use crate::common::{Ran, column, free_address, mcvet, run, serve};

#[test]
fn the_simulator_passes_in_every_role() {
    let results = run(["explore", "--seed", "4", "--walks", "4", "--format", "json"]).exits(0).json();
    assert_eq!(column(&results["scenarios"], "role"), ["client", "participating", "controlling", "server"]);
    assert_eq!((&results["command"], &results["seed"]), (&"explore".into(), &4.into()));
    assert_eq!(column(&results["scenarios"], "rerun")[1], "mcvet explore --walks 2 --steps 12 --seed 4");
}

#[test]
fn a_failing_walk_becomes_a_feature_that_run_repeats() {
    let (directory, served) = (tempfile::tempdir().unwrap(), serve(&["--role", "controlling"]));
    let in_directory = |line: &str| Ran::from(mcvet().current_dir(&directory).args(line.split(' ')).output().unwrap());
    // The served function does not take this value for the emergency priority.
    let priorities = "resource-priority: { normal: wps.4, imminent-peril: wps.2, emergency: wps.0 }";
    let bed = format!("version: 2\nrole: controlling\ntarget: {}\n{priorities}\n", served.address);
    std::fs::write(directory.path().join("bed.yaml"), bed).unwrap();
    let taken = directory.path().join("explore-controlling-1.feature");
    std::fs::write(&taken, "mine").unwrap();

    let explore = "explore --testbed bed.yaml --seed 1 --topics private-calls --quiet-time 10ms --format json";
    let results = in_directory(explore).exits(1).json();
    let rerun = "run --features explore-controlling-1-2.feature --quiet-time 10ms --seed 1 --testbed bed.yaml";
    assert!(column(&results["scenarios"], "rerun").contains(&&*format!("mcvet {rerun}")), "{}", results["notes"]);
    assert_eq!(std::fs::read_to_string(taken).unwrap(), "mine");

    let repeated = in_directory(&format!("{rerun} --format json")).exits(1).json();
    let [found, again] = [&results, &repeated].map(|results| &results["findings"][0]);
    assert_eq!((&found["requirement"], &found["step"]), (&again["requirement"], &again["step"]));
    in_directory("run --features explore-controlling-1-2.feature").exits(0);
}

#[test]
fn doing_nothing_is_no_success() {
    let target = format!("tcp://{}", free_address());
    assert!(run(["explore", "--role", "server", "--target", &target]).exits(3).stdout.contains("is unreachable"));
    assert!(run(["explore", "--role", "non-controlling"]).exits(2).stderr.contains("cannot be explored"));
    run(["explore", "--role", "participating", "--topics", "alerts"]).exits(2);
    run(["explore", "--walks", "0"]).exits(2);
}
