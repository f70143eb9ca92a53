//! Judges the live exchange, and says where it differs in meaning from the recording.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::time::Duration;

use super::cue::Cue;
use super::player::{Fate, Played};
use super::recording::Recording;
use crate::capture::{Annotation, Captured, Kind};
use crate::catalogue::results::{Command, Finding, Frame, Results, Scenario};
use crate::catalogue::{Catalogue, ClauseId, Role, Verdict};
use crate::check::{Checker, Settings};
use crate::judge::{Key, expect};
use crate::mcvideo::{McMessage, Param, Warning};
use crate::sip::Status;
use crate::stage::{Direction, Outage, Seen, Stage};

/// Where the requirements of a recording are in the catalogue.
pub const CLAUSE: &str = "mcvet/recording";
const SCENARIO: &str = "replay";

/// The elements that say what a message is and how urgent.
pub const TELLING: [Param; 7] = [
    Param::SessionType,
    Param::RequestType,
    Param::ResponseType,
    Param::EmergencyInd,
    Param::AlertInd,
    Param::ImminentPerilInd,
    Param::AlertIndRcvd,
];

struct Difference {
    step: &'static str,
    expected: String,
    actual: String,
    /// In the trace.
    place: Option<usize>,
}

pub fn judge(
    recording: &Recording,
    played: &Played,
    outage: Option<Outage>,
    stage: &Stage,
    settings: Settings,
) -> Results {
    let messages = frames(recording, played, stage);
    let mut checker = Checker::new(Vec::new(), settings);
    messages.iter().zip(stage.trace.iter()).for_each(|(frame, seen)| checker.push(captured(frame, seen)));
    let mut results =
        Results { command: Command::Replay, nodes: Vec::new(), calls: None, notes: Vec::new(), ..checker.finish() };
    note_old_faults(recording, &mut results);
    let reason = match stage.trace.iter().any(Seen::is_news) {
        true => compare(recording, played, stage, &mut results),
        false if stage.trace.is_empty() && stage.role == Role::Client => Some(format!(
            "nothing came to {}; the client under test has to start this call, within --timeout and toward --listen",
            stage.sip.address()
        )),
        false => Some(format!("nothing came from {}", stage.hop())),
    };
    // A target may close its connection once the call is over, so an outage only explains a lapse.
    let reason = reason.map(|lapse| outage.iter().fold(lapse, |lapse, outage| format!("{lapse}: {}", outage.cause)));
    results.findings.iter_mut().for_each(|finding| finding.scenario = Some(SCENARIO.into()));
    let verdicts = results.findings.iter().map(|finding| finding.verdict);
    let reason = reason.or_else(|| results.gaps.first().cloned());
    results.verdict =
        Verdict::sum(verdicts.chain([results.verdict]).chain(reason.as_ref().map(|_| Verdict::Inconclusive)));
    let (ClauseId { spec, number }, calls) =
        (ClauseId::parse(CLAUSE), recording.cues.iter().map(|cue| cue.call).collect::<HashSet<_>>());
    results.scenarios = vec![Scenario {
        id: SCENARIO.into(),
        spec,
        clause: number,
        feature: recording.file.clone(),
        name: format!(
            "{} from frame {}",
            if calls.len() == 1 { "The call".into() } else { format!("{} calls", calls.len()) },
            recording.cues[0].frame
        ),
        role: Some(recording.role),
        verdict: results.verdict,
        reason,
        duration_us: messages.last().map_or(0, |last| last.time_us),
        messages,
        ..Scenario::default()
    }];
    results
}

/// The live messages. The recording says what each neighbour is; on a leg that it lacks, the traffic must.
fn frames(recording: &Recording, played: &Played, stage: &Stage) -> Vec<Frame> {
    let opened = recording.cues.iter().zip(&played.fates).filter_map(|(cue, fate)| match fate {
        Fate::At(place) if cue.opens() => Some((stage.trace[*place].message.call_id(), cue.neighbour?)),
        _ => None,
    });
    let neighbours: HashMap<_, _> = opened.collect();
    let mut frames = stage.trace.frames(stage.role, stage.sip.address());
    for (frame, seen) in frames.iter_mut().zip(stage.trace.iter()) {
        let name = if seen.direction == Direction::ToIut { &mut frame.from } else { &mut frame.to };
        match neighbours.get(seen.message.call_id()) {
            Some(&role) if seen.party.role_beside(stage.role) == Some(role) && name.starts_with(&role.to_string()) => {}
            role => *name = role.map_or_else(|| "peer".into(), ToString::to_string),
        }
    }
    frames
}

/// What mcvet sent is the recording's, and is not judged.
fn captured(frame: &Frame, seen: &Seen) -> Captured {
    Captured {
        file: 0,
        frame: frame.frame,
        time: Duration::from_micros(frame.time_us),
        source: frame.source,
        destination: frame.destination,
        carrier: frame.transport,
        ttl: 0,
        kind: Kind::Sip,
        bytes: frame.bytes.clone(),
        line: None,
        annotation: Some(Annotation {
            from: frame.from.clone(),
            to: frame.to.clone(),
            provocation: seen.direction == Direction::ToIut,
        }),
    }
}

fn note_old_faults(recording: &Recording, results: &mut Results) {
    let own = recording.cues.iter().rev().filter(|cue| cue.direction == Direction::FromIut);
    let faults: BTreeMap<_, _> = own.flat_map(|cue| cue.faults.iter().map(|id| (id, cue.frame))).collect();
    for (id, frame) in faults {
        let now =
            match results.requirements.iter().find(|requirement| requirement.id == *id).and_then(|one| one.verdict) {
                Some(Verdict::Pass) => "is gone",
                Some(Verdict::Fail | Verdict::Warning) => "is still there",
                _ => "did not recur, but nothing that the IUT sent shows the step kept",
            };
        results.notes.push(format!("the fault against {id} in recorded frame {frame} {now}"));
    }
}

/// Adds a warning for each difference, and says if a call took another course. Where the recorded node was at
/// fault, a mended one has to differ, and that is only noted.
fn compare(recording: &Recording, played: &Played, stage: &Stage, results: &mut Results) -> Option<String> {
    let own = || recording.cues.iter().filter(|cue| cue.direction == Direction::FromIut);
    let misled: HashSet<Key> = own().filter(|cue| cue.is_wrong_outright).map(|cue| cue.call).collect();
    let mut astray = None;
    let mut report = |Difference { step, expected, actual, place }, is_excused: bool| {
        let requirement = Catalogue::built_in().requirement(&ClauseId::parse(CLAUSE).requirement(step));
        match requirement.filter(|_| !is_excused) {
            Some(requirement) => {
                let frame = place.map(|place| place as u64 + 1);
                results
                    .findings
                    .push(Finding { frame, ..Finding::new(requirement, Verdict::Warning, expected, actual) });
            }
            None => results.notes.push(format!("instead of {expected}, there was {actual}")),
        }
    };
    for (cue, fate) in recording.cues.iter().zip(&played.fates) {
        let is_misled = misled.contains(&cue.call);
        let is_provisional = cue.message.status().is_some_and(|status| !status.is_final());
        let is_lapse = match *fate {
            Fate::At(place) if cue.direction == Direction::FromIut => {
                let live = &stage.trace[place].message;
                differences(cue, live, place).for_each(|one| report(one, is_misled || !cue.faults.is_empty()));
                cue.message.status().map(Status::is_success) != live.status().map(Status::is_success)
            }
            Fate::At(_) | Fate::Implied => false,
            Fate::Missing => {
                let expected = as_recorded(cue, describe(&cue.message));
                report(
                    Difference { step: "message", expected, actual: "no such message".into(), place: None },
                    is_misled,
                );
                !is_provisional
            }
            Fate::Skipped => true,
        };
        astray = astray.or((is_lapse && !is_misled).then_some(cue.frame));
    }
    for &place in &played.extras {
        let request = &stage.trace[place].message;
        let is_uncaptured = request.is_initial() && !recording.shows_onward_legs();
        let (expected, actual) =
            ("no request, as in the recording".into(), format!("{} in frame {}", request.label(), place + 1));
        report(
            Difference { step: "message", expected, actual, place: Some(place) },
            is_uncaptured || !misled.is_empty(),
        );
    }
    astray.map(|frame| format!("from recorded frame {frame} on, the call took another course"))
}

fn describe(message: &McMessage) -> String {
    if message.is_request() {
        message.label().into()
    } else {
        format!("{} to the {}", expect::describe(message), message.method())
    }
}

fn as_recorded(cue: &Cue, what: String) -> String {
    format!("{what}, as in recorded frame {}", cue.frame)
}

pub fn warnings(response: &McMessage) -> Vec<u16> {
    let mut codes: Vec<u16> = Warning::all(response).map(|warning| warning.code.0).collect();
    codes.sort_unstable();
    codes.dedup();
    codes
}

fn differences(cue: &Cue, live: &McMessage, place: usize) -> impl Iterator<Item = Difference> {
    let recorded = &cue.message;
    let step = match recorded.status() == live.status() {
        true => (warnings(recorded) != warnings(live)).then_some("warning"),
        false => Some("status"),
    };
    let value = |message: &McMessage, param| {
        message.info().text(param).map_or(format!("no {param}"), |text| format!("{param} `{text}`"))
    };
    let is_same = move |param: Param| match [recorded, live].map(|message| message.info().text(param)) {
        [Some(old), Some(_)] => !expect::param_is(live, param, old).is_broken(),
        _ => recorded.info().has(param) == live.info().has(param),
    };
    let params = TELLING.into_iter().filter(move |&param| step != Some("status") && !is_same(param));
    let all = (step.map(|step| (step, describe(recorded), describe(live))).into_iter())
        .chain(params.map(move |param| ("indicators", value(recorded, param), value(live, param))));
    all.map(move |(step, old, actual)| Difference { step, expected: as_recorded(cue, old), actual, place: Some(place) })
}
