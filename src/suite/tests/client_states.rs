//! What the features show of a client's states, whether or not it reveals them.

use std::collections::BTreeSet;

use crate::catalogue::results::{Command, Results};
use crate::catalogue::{Role, Verdict};
use crate::mcvideo::{Body, Info, Priority};
use crate::net::{Answer, Arrival, Iut, Memory, Unable, UpperTester};
use crate::sip::endpoint::Transmit;
use crate::sip::{Draft, H, Method, Status, Time};
use crate::suite::tap::Tap;
use crate::suite::{Execution, Script, Suite, in_parallel, summarise};
use crate::testbed::Testbed;
use crate::user_interface::{Action, Machine, StateQuery};

const PRIORITY_CLAUSES: [&str; 3] = ["4.6", "6.2.8", "9.2.2.2.1.3"];

/// The machine, the old state and the new, with a clause that states the transition.
const STATED: &[[&str; 3]] = &[
    ["MVES", "clear", "set"],                         // 6.2.8.1.1
    ["MVES", "set", "clear"],                         // 6.2.8.1.3
    ["MVEG", "no-emergency", "confirm-pending"],      // 6.2.8.1.1
    ["MVEG", "no-emergency", "in-progress"],          // 6.2.8.1.13
    ["MVEG", "confirm-pending", "in-progress"],       // 6.2.8.1.4
    ["MVEG", "confirm-pending", "no-emergency"],      // 6.2.8.1.5, 6.2.8.1.17
    ["MVEG", "in-progress", "cancel-pending"],        // 6.2.8.1.3, 6.2.8.1.14
    ["MVEG", "in-progress", "no-emergency"],          // G.3
    ["MVEG", "cancel-pending", "no-emergency"],       // 9.2.2.2.1.3
    ["MVEG", "cancel-pending", "in-progress"],        // 9.2.2.2.1.3
    ["MVEGC", "capable", "requested"],                // 6.2.8.1.1
    ["MVEGC", "requested", "granted"],                // 6.2.8.1.4
    ["MVEGC", "requested", "capable"],                // 6.2.8.1.5, 6.2.8.1.17
    ["MVEGC", "granted", "capable"],                  // 6.2.8.1.5, 9.2.2.2.1.3
    ["MVEA", "no-alert", "confirm-pending"],          // 6.2.8.1.1
    ["MVEA", "confirm-pending", "initiated"],         // 6.2.8.1.4, 6.2.8.1.13
    ["MVEA", "confirm-pending", "no-alert"],          // 6.2.8.1.5, 6.2.8.1.13, 6.2.8.1.17
    ["MVEA", "initiated", "cancel-pending"],          // 6.2.8.1.3
    ["MVEA", "cancel-pending", "no-alert"],           // 6.2.8.1.13, 9.2.2.2.1.3
    ["MVEA", "cancel-pending", "initiated"],          // 6.2.8.1.13, 9.2.2.2.1.3
    ["MVIG", "no-imminent-peril", "confirm-pending"], // 6.2.8.1.9
    ["MVIG", "no-imminent-peril", "in-progress"],     // G.7
    ["MVIG", "confirm-pending", "in-progress"],       // 6.2.8.1.4
    ["MVIG", "confirm-pending", "no-imminent-peril"], // 6.2.8.1.5, 6.2.8.1.13, 6.2.8.1.17
    ["MVIG", "in-progress", "cancel-pending"],        // 6.2.8.1.11
    ["MVIG", "in-progress", "no-imminent-peril"],     // 6.2.8.1.4, 6.2.8.1.13
    ["MVIG", "cancel-pending", "no-imminent-peril"],  // G.7
    ["MVIGC", "capable", "requested"],                // 6.2.8.1.9
    ["MVIGC", "requested", "granted"],                // 6.2.8.1.4
    ["MVIGC", "requested", "capable"],                // 6.2.8.1.5, 6.2.8.1.13, 6.2.8.1.17
    ["MVIGC", "granted", "capable"],                  // 6.2.8.1.4, 6.2.8.1.13
    // Those of 6.2.8.3.2 to 6.2.8.3.7, which are known only second-hand.
    ["MVEPP", "no-emergency", "confirm-pending"],
    ["MVEPP", "no-emergency", "in-progress"],
    ["MVEPP", "confirm-pending", "in-progress"],
    ["MVEPP", "confirm-pending", "no-emergency"],
    ["MVEPP", "in-progress", "cancel-pending"],
    ["MVEPP", "cancel-pending", "no-emergency"],
    ["MVEPC", "capable", "requested"],
    ["MVEPC", "requested", "granted"],
    ["MVEPC", "requested", "capable"],
    ["MVEPC", "granted", "capable"],
    ["MVPEA", "no-alert", "confirm-pending"],
    ["MVPEA", "confirm-pending", "initiated"],
    ["MVPEA", "confirm-pending", "no-alert"],
    ["MVPEA", "initiated", "cancel-pending"],
    ["MVPEA", "cancel-pending", "no-alert"],
    ["MVPEA", "cancel-pending", "initiated"],
];

/// A client that skipped one of these steps would send the same messages as one that did not.
const STATE_ONLY: &[&str] = &[
    "4.6.2/states.3",
    "6.2.8.1.1/clear.2a-state",
    "6.2.8.1.1/clear.4",
    "6.2.8.1.1/set.2a-state",
    "6.2.8.1.1/set.4",
    "6.2.8.1.3/both.2b",
    "6.2.8.1.4/1b",
    "6.2.8.1.4/1c",
    "6.2.8.1.4/2a",
    "6.2.8.1.9/1b",
    "6.2.8.1.17/2a",
];

/// A way in which a client differs from the simulated one.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Quirk {
    // Its states go wrong, while each message still fits the state that it is sent in.
    ForgetsItsEmergency,
    IgnoresInfo,
    IgnoresWarnings,
    IgnoresOtherUsers,
    // The text allows these.
    AlwaysRings,
    WaitsWithoutRinging,
    NeverRings,
    WaitsForMoreThanTheRefer,
    PutsImminentPerilFirst,
    KeepsNoPrivateStates,
}

/// The simulated client, altered.
struct Altered {
    quirk: Option<Quirk>,
    reveals_states: bool,
}

fn secretive(client: Memory, quirk: Option<Quirk>) -> Box<dyn Iut> {
    Altered { quirk, reveals_states: false }.on(client)
}

impl Tap for Altered {
    fn send(&mut self, client: &mut Memory, transmit: Transmit) {
        let mut draft = Draft::of(&transmit.message);
        match (self.quirk, transmit.message.method(), transmit.message.is_request()) {
            (Some(Quirk::IgnoresInfo), Method::Info, true) | (Some(Quirk::IgnoresOtherUsers), Method::Invite, true) => {
                Body::Info.put(&mut draft, Info::default().part())
            }
            (Some(Quirk::IgnoresWarnings), _, false) => draft.remove(H::Warning),
            (Some(Quirk::AlwaysRings | Quirk::WaitsWithoutRinging), Method::Invite, true) => {
                draft.set(H::AnswerMode, "Manual")
            }
            (Some(Quirk::NeverRings), Method::Invite, true) => draft.remove(H::AnswerMode),
            (Some(Quirk::WaitsForMoreThanTheRefer), Method::Refer, false) if draft.status() == Some(Status::OK) => {
                return;
            }
            _ => return client.send(transmit),
        }
        client.send(Transmit { message: draft.build(), ..transmit });
    }

    fn wait(&mut self, client: &mut Memory, deadline: Time) -> Option<Arrival> {
        let rings =
            |arrival: &Arrival| matches!(arrival, Arrival::Message(_, m) if m.status() == Some(Status::RINGING));
        client.wait(deadline).filter(|arrival| !(self.quirk == Some(Quirk::WaitsWithoutRinging) && rings(arrival)))
    }

    fn act(&mut self, client: &mut Memory, user: &str, action: Action) -> Answer {
        let is_peril = matches!(&action, Action::Call { options, .. } if options.priority == Priority::ImminentPeril);
        if self.quirk == Some(Quirk::ForgetsItsEmergency)
            || self.quirk == Some(Quirk::PutsImminentPerilFirst) && is_peril
        {
            client.act(user, Action::ClearEmergencyState)?;
        }
        client.act(user, action)
    }

    fn state(&mut self, client: &mut Memory, user: &str, query: &StateQuery) -> Answer<String> {
        let is_private = matches!(query.machine, Machine::Mvepp | Machine::Mvepc | Machine::Mvpea);
        match self.quirk {
            _ if !self.reveals_states => Err(Unable::Unsupported("it reveals no state".into())),
            Some(Quirk::KeepsNoPrivateStates) if is_private => Ok(query.machine.states()[0].into()),
            _ => client.state(user, query),
        }
    }
}

/// Runs the client's scenarios of these clauses, or of all if none is given.
fn run(suite: &Suite, clauses: &[&str], wrap: impl Fn(Memory) -> Box<dyn Iut> + Sync) -> Results {
    let selectors: Vec<String> = clauses.iter().map(|clause| clause.to_string()).collect();
    let mut scripts: Vec<&Script> = suite.select(&selectors).unwrap();
    scripts.retain(|script| script.roles[0] == Role::Client);
    let executions: Vec<Execution> =
        in_parallel(&scripts, |script| suite.run_in_memory(script, Role::Client, &Testbed::standard(), &wrap));
    summarise(&suite.catalogue, Command::Run, executions)
}

/// The requirements with this verdict, without the specification's number.
fn with_verdict(results: &Results, verdict: Verdict) -> BTreeSet<String> {
    let alike = results.requirements.iter().filter(|requirement| requirement.verdict == Some(verdict));
    alike.map(|requirement| requirement.id.to_string().trim_start_matches("24.281/").into()).collect()
}

#[test]
fn the_features_exercise_exactly_the_transitions_that_the_clauses_state() {
    let results = run(&Suite::load(None).unwrap(), &PRIORITY_CLAUSES, |client| Box::new(client));
    let exercised: BTreeSet<[&str; 3]> =
        results.exercised.transitions.iter().map(|t| [&t.machine[..], &t.from, &t.to]).collect();
    let stated: BTreeSet<[&str; 3]> = STATED.iter().copied().collect();
    assert_eq!(&stated - &exercised, BTreeSet::new(), "not exercised");
    assert_eq!(&exercised - &stated, BTreeSet::new(), "a scenario skips a state");
}

#[test]
fn a_hidden_state_is_not_applicable_unless_the_wire_tells() {
    let results = run(&Suite::load(None).unwrap(), &[], |client| secretive(client, None));
    let unsound = results.scenarios.iter().filter(|scenario| scenario.verdict > Verdict::Pass);
    assert_eq!(unsound.map(|scenario| &scenario.id[..]).collect::<Vec<_>>(), [""; 0]);
    assert!(results.exercised.transitions.is_empty());
    let mut unseen = with_verdict(&results, Verdict::NotApplicable);
    unseen.retain(|id| PRIORITY_CLAUSES.iter().any(|clause| id.starts_with(clause)));
    assert_eq!(unseen, STATE_ONLY.iter().map(|id| id.to_string()).collect());
}

#[test]
fn a_wrong_hidden_state_is_caught_where_the_wire_tells() {
    let suite = Suite::load(None).unwrap();
    let cases = [
        (Quirk::ForgetsItsEmergency, &["6.2.8.1.1/clear.0", "6.2.8.1.3/call-only.1-state", "4.6.1/states.1"][..]),
        (Quirk::IgnoresInfo, &["6.2.8.1.13/1a-i", "6.2.8.1.13/2a-iii", "6.2.8.1.13/3b", "9.2.2.2.1.3/on-info"]),
        (Quirk::IgnoresWarnings, &["6.2.8.1.13/1a-i"]),
        (Quirk::IgnoresOtherUsers, &["6.2.8.1.2/group", "6.2.8.1.12/group", "4.6.4/states.1"]),
    ];
    for (flaw, caught) in cases {
        let clauses: Vec<&str> = caught.iter().filter_map(|id| id.split('/').next()).collect();
        let failed = with_verdict(&run(&suite, &clauses, |client| secretive(client, Some(flaw))), Verdict::Fail);
        assert!(caught.iter().all(|id| failed.contains(*id)), "{flaw:?} fails only {failed:?}");
    }
}

#[test]
fn a_client_does_not_fail_on_what_the_text_leaves_open() {
    let suite = Suite::load(None).unwrap();
    let cases = [
        (Quirk::AlwaysRings, &["7.1.2", "H.3"][..], Verdict::Pass),
        (Quirk::WaitsWithoutRinging, &["7.1.2", "H.3"], Verdict::Pass),
        (Quirk::NeverRings, &["H.3"], Verdict::Pass),
        (Quirk::WaitsForMoreThanTheRefer, &["6.2.8.1.4"], Verdict::Pass),
        (Quirk::PutsImminentPerilFirst, &["4.6.1"], Verdict::Pass),
        (Quirk::KeepsNoPrivateStates, &["6.2.8.3.1"], Verdict::Warning),
    ];
    for (quirk, clauses, gravest) in cases {
        let results = run(&suite, clauses, |client| Altered { quirk: Some(quirk), reveals_states: true }.on(client));
        let verdicts: BTreeSet<Verdict> = results.scenarios.iter().map(|scenario| scenario.verdict).collect();
        assert_eq!(verdicts, [Verdict::Pass, gravest].into(), "{quirk:?}");
    }
}

/// No clause asks this of a client, so it is not among the features.
const CATCHING_UP: &str = r"
@24.281/4.6.1 @client
Feature: The simulated client has missed a cancellation

  Scenario Outline: Its call as <kind> is over, and its next gets <answer>
    Given alice is in a call with fire-2, as <kind>
    And alice asks to clear the emergency state
    When alice next calls fire-2
    And the participating function answers <answer>
    And alice next calls fire-2
    Then it is at <level> priority [states.3]

    Examples:
      | kind           | answer               | level     |
      | an emergency   | 403                  | normal    |
      | imminent peril | 403                  | normal    |
      | an emergency   | 403 with warning 120 | emergency |
      | an emergency   | 480                  | emergency |

  Scenario Outline: Its call as <kind> is over, and it is invited with <field> <value>
    Given alice is in a call with fire-2, as <kind>
    And alice asks to clear the emergency state
    And every call ends
    When the participating function sends a group call to alice and fire-2 with:
      | mcvideo-calling-user-id | bob     |
      | emergency-ind           | <flag>  |
      | <field>                 | <value> |
    And alice next calls fire-2
    Then it is at <level> priority [states.3]

    Examples:
      | kind           | flag   | field             | value     | level          |
      | an emergency   | absent | Resource-Priority | absent    | normal         |
      | imminent peril | absent | Resource-Priority | normal    | normal         |
      | an emergency   | absent | Resource-Priority | emergency | emergency      |
      | an emergency   | absent | imminentperil-ind | true      | imminent peril |
      | an emergency   | false  | imminentperil-ind | true      | imminent peril |
";

#[test]
fn the_simulated_client_catches_up_with_a_cancellation_that_it_missed() {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("catching-up.feature"), CATCHING_UP).unwrap();
    let results = run(&Suite::load(Some(dir.path())).unwrap(), &[], |client| Box::new(client));
    assert_eq!(results.scenarios.iter().map(|scenario| scenario.verdict).collect::<Vec<_>>(), [Verdict::Pass; 9]);
}
