//! The suite against simulators of other releases, and against ones that make other lawful choices.

use std::collections::BTreeSet;
use std::time::UNIX_EPOCH;

use crate::catalogue::Verdict;
use crate::mcvideo::{Body, Info, McMessage, Param, Release, WarningCode};
use crate::net::Arrival;
use crate::sip::{Draft, H, Method, StartLine, Status, Time};
use crate::suite::tap::Tap;
use crate::suite::*;

/// Runs the clauses' scenarios in each of their roles. The simulator follows one release, and the tester is told another.
fn run<T: Tap>(clauses: &[&str], follows: Release, told: Option<Release>, tap: fn() -> T) -> Vec<Execution> {
    let suite = Suite::load(None).unwrap();
    let scripts = suite.select(&clauses.iter().map(|clause| clause.to_string()).collect::<Vec<_>>()).unwrap();
    let runs: Vec<_> =
        scripts.iter().flat_map(|&script| script.roles.iter().map(move |&role| (script, role))).collect();
    in_parallel(&runs, |&(script, role)| {
        let bed = Testbed::standard().providing(&script.needs);
        let iut = tap().on(Memory::new(role, bed.in_release(follows)));
        let bed = told.map_or(bed.clone(), |release| bed.in_release(release));
        suite.execute(script, Stage::new(role, bed, iut, World::VIRTUAL, 1)).0
    })
}

fn assert_sound(executions: &[Execution]) {
    let unsound = executions.iter().filter(|run| run.scenario.verdict > Verdict::Pass);
    let unsound: Vec<_> = unsound.map(|run| (&run.scenario.id, &run.scenario.reason, &run.findings)).take(3).collect();
    assert!(unsound.is_empty(), "{unsound:#?}");
}

/// The requirements that a step found broken.
fn broken(executions: &[Execution]) -> BTreeSet<String> {
    let findings = executions.iter().flat_map(|run| &run.findings).filter(|finding| finding.step.is_some());
    findings.map(|finding| finding.requirement.as_str().replace("24.281/", "")).collect()
}

/// Changes each message of the simulator's.
struct Editing(fn(&mut Draft));

impl Tap for Editing {
    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        Some(match iut.wait(deadline)? {
            Arrival::Message(peer, message) => {
                let mut draft = Draft::of(&message);
                self.0(&mut draft);
                Arrival::Message(peer, draft.build())
            }
            other => other,
        })
    }
}

struct Unchanged;

impl Tap for Unchanged {}

#[track_caller]
pub fn assert_captures_pass_check(executions: &[Execution], release: Option<Release>) {
    let directory = tempfile::tempdir().unwrap();
    let write = |(number, run): (usize, &Execution)| {
        let (path, mut bytes) = (directory.path().join(number.to_string()), Vec::new());
        crate::capture::write_pcapng(&run.scenario.messages, UNIX_EPOCH, &mut bytes).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let files: Vec<_> = executions.iter().enumerate().map(write).collect();
    let mut results = crate::check::check(&files, crate::check::Settings { release, ..Default::default() }).unwrap();
    // A scripted client keeps no priority states.
    results.findings.retain(|f| f.requirement.as_str() != "24.281/4.6.1/states.3");
    assert!(results.findings.is_empty() && results.sip_messages > 0, "{:#?}", results.findings);
}

#[test]
#[ignore = "repeats the whole suite"]
fn a_release_19_simulator_passes_the_suite_and_its_captures_pass_check() {
    for told in [None, Some(Release::R19)] {
        let executions = run(&[], Release::R19, told, || Unchanged);
        assert_sound(&executions);
        assert_captures_pass_check(&executions, told);
    }
}

#[test]
fn a_third_identity_breaks_each_step_that_release_16_holds_against_the_functions_own() {
    let clauses = ["6.3.2.1.3", "9.2.4.3.1", "9.2.4.4", "10.2.2.3.1.1", "20.4.2.2.2", "H.3"];
    let third = || {
        Editing(|draft| {
            if draft.get(H::PAssertedIdentity).is_some() {
                draft.set(H::PAssertedIdentity, "<sip:somebody@example.org>");
            }
        })
    };
    let steps = [
        "10.2.2.3.1.1/13",
        "10.2.2.3.1.1/on-180.2",
        "10.2.2.3.1.1/on-200.4",
        "20.4.2.2.2/11",
        "20.4.2.2.2/on-2xx.1a",
        "6.3.2.1.3/4",
        "9.2.4.3.1/10",
        "9.2.4.4/11",
        "H.3/2-identity",
        "H.3/3-identity",
        "H.3/4-identity",
    ];
    assert_eq!(Vec::from_iter(broken(&run(&clauses, Release::R19, None, third))), steps);
    assert_eq!(Vec::from_iter(broken(&run(&clauses, Release::R19, Some(Release::R16), || Unchanged))), steps);
}

/// Gives the message another mcvideo-info, if it has one.
fn edit_info(draft: &mut Draft, edit: impl FnOnce(&mut Info)) {
    let message = McMessage::from(draft.build());
    if message.read_info().is_some() {
        let mut info = message.info().clone();
        edit(&mut info);
        Body::Info.put(draft, info.part());
    }
}

#[test]
fn an_answer_need_not_name_the_called_user() {
    let unnamed = || {
        Editing(|draft| {
            if draft.method().is_none() {
                edit_info(draft, |info| info.remove(Param::CalledPartyId));
            }
        })
    };
    assert_sound(&run(&["H.2", "H.3"], Release::R16, None, unnamed));
}

#[test]
fn a_server_may_deny_an_emergency_as_it_cancels_imminent_peril() {
    let both = || {
        Editing(|draft| {
            edit_info(draft, |info| {
                if info.has(Param::CallingGroupId) && info.flag(Param::ImminentPerilInd) == Some(false) {
                    info.set(Param::EmergencyInd, false);
                }
            })
        })
    };
    assert_sound(&run(&["23.281/7.1.2.5.2.3"], Release::R16, None, both));
}

#[test]
fn a_private_call_needs_no_transmission_control_but_a_push_does() {
    let uncontrolled = || {
        Editing(|draft| {
            let message = McMessage::from(draft.build());
            if let Some(mut sdp) = message.sdp().filter(|_| !message.is_group_invite()).cloned() {
                // An offer leaves the stream out, and an answer refuses it.
                let is_offer = draft.build().is_request();
                sdp.media.retain(|media| !is_offer || &*media.kind != "application");
                sdp.media.iter_mut().filter(|media| &*media.kind == "application").for_each(|media| media.port = 0);
                Body::Sdp.put(draft, sdp.part());
            }
        })
    };
    assert_sound(&run(&["10.2.2.2.1"], Release::R16, None, uncontrolled));
    assert!(broken(&run(&["13.2.2.4"], Release::R16, None, uncontrolled)).contains("10.2.2.2.1/9"));
}

/// Holds back each of the simulator's requests of one method.
struct Withholding(Method);

impl Tap for Withholding {
    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        let is_withheld =
            |arrival: &Arrival| matches!(arrival, Arrival::Message(_, m) if m.is_request() && m.method() == self.0);
        std::iter::from_fn(|| iut.wait(deadline)).find(|arrival| !is_withheld(arrival))
    }
}

#[test]
fn nothing_is_asked_of_a_server_that_has_not_confirmed_an_affiliation() {
    let executions = run(&["23.281/7.1.2.5.1.1"], Release::R16, None, || Withholding(Method::Notify));
    let unsound = executions.iter().filter(|run| run.scenario.verdict > Verdict::Pass);
    let reasons: Vec<_> = unsound.map(|run| run.scenario.reason.as_deref()).collect();
    assert_eq!(reasons[..2], [Some("no NOTIFY said that dave is affiliated to fire-2"); 2]);
    assert!(executions.iter().all(|run| run.findings.is_empty()));
}

#[test]
fn a_server_may_refuse_the_subscription_to_affiliations() {
    let refusing = || {
        Editing(|draft| {
            if draft.method().is_none() && draft.build().method() == Method::Subscribe {
                draft.start = StartLine::Response(Status::FORBIDDEN);
            } else if draft.method() == Some(Method::Notify) {
                draft.parts.clear();
            }
        })
    };
    assert_sound(&run(&["23.281/7.1.2.5.1.1"], Release::R16, None, refusing));
}

#[test]
fn a_prearranged_group_need_not_tell_those_outside_the_call_of_an_upgrade() {
    let executions = run(&["23.281/7.1.2.5.1.2"], Release::R16, None, || Withholding(Method::Message));
    let verdicts = executions.iter().map(|run| run.scenario.verdict).filter(|&verdict| verdict > Verdict::Pass);
    assert_eq!(verdicts.max(), Some(Verdict::Warning));
    assert_eq!(Vec::from_iter(broken(&executions)), ["23.281/7.1.2.5.1.2/4-prearranged"]);
}

#[test]
fn an_outsiders_alert_is_refused_with_warning_120_or_as_unauthorised() {
    fn drop_warning(draft: &mut Draft) -> bool {
        let is_outsiders = WarningCode::NOT_AFFILIATED.is_in(&draft.build());
        is_outsiders.then(|| draft.remove(H::Warning)).is_some()
    }
    let unauthorised = || {
        Editing(|draft| {
            if drop_warning(draft) {
                Body::Info.put(draft, Info::default().with(Param::AlertInd, false).part());
            }
        })
    };
    assert_sound(&run(&["11.2.3.1"], Release::R16, None, unauthorised));
    let bare = run(&["11.2.3.1"], Release::R16, None, || Editing(|draft| _ = drop_warning(draft)));
    assert_eq!(Vec::from_iter(broken(&bare)), ["11.2.3.1/4b-i-II"]);
}

#[test]
fn a_client_need_not_filter_its_subscription() {
    let unfiltered = || Editing(|draft| draft.parts.retain(|part| !Body::Filter.is(part)));
    let mut executions = run(&["8.3.2.2"], Release::R16, None, unfiltered);
    executions.retain(|run| run.scenario.role == Some(Role::Client));
    assert_eq!(Vec::from_iter(executions.iter().map(|run| run.scenario.verdict)), [Verdict::NotApplicable]);
}
