//! The reports, tested on results built here.

mod browser;
mod formats;
mod masking;
mod readings;
mod storage;
mod verdicts;

use std::io::{self, Write};
use std::path::Path;

use crate::catalogue::Verdict::{self, *};
use crate::catalogue::results::*;
use crate::catalogue::{Addressee, Basis, ClauseId, Level, Reading, Requirement, RequirementId, Role};

const CALL: &str = "10.2.2.3.1.1";
const ALERT: &str = "11.2.3.1";
const INVITE: &str = "INVITE sip:controlling@example.org SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.20;branch=z9hG4bK1\r\n\
    From: <sip:alice@example.org>;tag=1\r\nCSeq: 1 INVITE\r\nSupported: 100rel\r\nContent-Length: 0\r\n\r\n";

fn id(clause: &str, step: &str) -> RequirementId {
    ClauseId::parse(clause).requirement(step)
}

fn frame(frame: u64, from: &str, to: &str, label: &str, text: &str) -> Frame {
    Frame {
        frame,
        time_us: frame * 1500,
        from: from.into(),
        to: to.into(),
        source: ([192, 0, 2, 20], 5060).into(),
        destination: ([192, 0, 2, 30], 5060).into(),
        transport: Carrier::Udp,
        label: label.into(),
        bytes: text.to_owned().into(),
        ttl: None,
        phase: None,
        provocation: false,
    }
}

fn place(line: usize, text: &str) -> Place {
    Place { file: "features/call.feature".into(), line, text: text.into() }
}

fn scenario(clause: &str, name: &str, verdict: Verdict) -> Scenario {
    let id = format!("24.281/{clause}/{}", name.to_lowercase().replace(' ', "-"));
    let played = super::outline::is_conclusive(verdict);
    let messages = vec![
        frame(1, "alice", "participating", "INVITE", INVITE),
        frame(2, "participating", "controlling", "INVITE", INVITE),
        frame(3, "controlling", "participating", "200 OK", "SIP/2.0 200 OK\r\n\r\n"),
        frame(4, "participating", "alice", "200 OK", "SIP/2.0 200 OK\r\n\r\n"),
    ];
    Scenario {
        spec: "24.281".into(),
        clause: clause.into(),
        feature: "A feature".into(),
        name: name.into(),
        role: Some(if clause == ALERT { Role::Controlling } else { Role::Participating }),
        verdict,
        reason: (!played).then(|| "nothing listens on the port".into()),
        rerun: Some(format!("mcvet run {id}")),
        variations: Vec::new(),
        duration_us: 12_000,
        steps: vec![
            Step { place: place(7, "When alice calls bob"), verdict: None },
            Step { place: place(8, "Then the INVITE is relayed"), verdict: played.then_some(verdict) },
        ],
        messages: if played { messages } else { vec![] },
        id,
    }
}

fn basis_of(verdict: Option<Verdict>) -> Basis {
    if verdict == Some(Warning) { Basis::SecondHand } else { Basis::Text }
}

fn requirement(clause: &str, step: &str, verdict: Option<Verdict>, scenarios: &[&Scenario]) -> RequirementResult {
    RequirementResult {
        id: id(clause, step),
        clause: clause.into(),
        title: if clause == ALERT { "Emergency alert" } else { "Private call" }.into(),
        role: if clause == ALERT { Addressee::Controlling } else { Addressee::Participating },
        level: Level::Shall,
        basis: Some(basis_of(verdict)),
        second_hand_clause: false,
        text: format!("Does what step {step} says."),
        status: if verdict.is_some() { Status::Covered } else { Status::Uncovered },
        verdict,
        reason: None,
        scenarios: scenarios.iter().map(|scenario| scenario.id.clone()).collect(),
        about: Vec::new(),
        proof: None,
        proof_scenario: None,
    }
}

fn finding(step: &str, verdict: Verdict, scenario: &Scenario) -> Finding {
    let reading = Reading { defect: "Step 10 names no option tag.".into(), reading: "It means timer.".into() };
    let requirement = Requirement {
        id: id(&scenario.clause, step),
        role: Addressee::Participating,
        level: Level::Shall,
        text: format!("Does what step {step} says."),
        excluded: None,
        basis: basis_of(Some(verdict)),
        refusal: None,
        about: None,
        readings: (step == "10").then(|| reading.into()).into_iter().collect(),
    };
    Finding {
        frame: Some(2),
        line: Some(5),
        scenario: Some(scenario.id.clone()),
        step: Some(place(8, "Then the INVITE is relayed")),
        ..Finding::new(&requirement, verdict, "Supported: timer".into(), "Supported: 100rel".into())
    }
}

/// A run with a scenario of every verdict.
fn run() -> Results {
    let scenarios = vec![
        scenario(ALERT, "An alert is relayed", Pass),
        scenario(CALL, "A call is relayed", Fail),
        scenario(CALL, "A call is refused", Warning),
        scenario(ALERT, "An alert is cancelled", Inconclusive),
        scenario(ALERT, "An alert is refused", Inconclusive),
        Scenario { reason: Some("the IUT lacks TCP".into()), ..scenario(CALL, "A large call", NotApplicable) },
    ];
    let excluded = Some("It concerns the radio bearer priority.".into());
    let requirements = vec![
        requirement(CALL, "2", Some(Warning), &[&scenarios[2]]),
        requirement(CALL, "10", Some(Fail), &[&scenarios[1]]),
        RequirementResult { status: Status::Excluded, reason: excluded, ..requirement(CALL, "11", None, &[]) },
        RequirementResult {
            status: Status::Proven,
            proof: Some("drop the MESSAGE".into()),
            ..requirement(ALERT, "1", Some(Pass), &[&scenarios[0], &scenarios[3], &scenarios[4]])
        },
        requirement(ALERT, "2", None, &[]),
    ];
    let transition = Transition { machine: "MVEA".into(), from: "no-alert".into(), to: "confirm-pending".into() };
    Results {
        tool: "mcvet 1.0.0".into(),
        started: "2026-01-02T03:04:05Z".into(),
        subject: Subject { target: Some("udp://192.0.2.20:5060".into()), ..Subject::default() },
        verdict: Fail,
        sip_messages: 12,
        findings: vec![
            Finding { frame: None, ..finding("2", Warning, &scenarios[2]) },
            finding("10", Fail, &scenarios[1]),
        ],
        scenarios,
        requirements,
        exercised: Exercised { warning_codes: [107, 141].into(), transitions: [transition].into() },
        notes: vec!["Registration was skipped.".into()],
        unnoticed: [("drop Allow", "INVITE"), ("drop Date", "INVITE"), ("drop Allow", "BYE"), ("drop Date", "BYE")]
            .map(|(change, message)| Unnoticed {
                clause: CALL.into(),
                change: change.into(),
                role: Some(Role::Participating),
                message: Some(message.into()),
            })
            .into(),
        ..Results::new(Command::Run)
    }
}

/// A capture with one fault in many calls.
fn check() -> Results {
    let mut results = run();
    results.command = Command::Check;
    results.subject = Subject { files: vec!["lab.pcap".into()], ..Subject::default() };
    results.scenarios.retain(|scenario| scenario.verdict == Fail);
    results.scenarios[0].rerun = None;
    results.requirements.remove(0);
    results.findings = vec![Finding {
        step: None,
        file: Some("lab.pcap".into()),
        sender: Some("192.0.2.20:5060".into()),
        count: 10_000,
        frames: vec![2, 9, 16],
        ..results.findings.remove(1)
    }];
    results
}

const HOSTILE: &str =
    "</pre></title>\"'><script>window.pwned=1</script>]]>\x1b[2J\u{9b}\0\u{202e}\u{ffff}|[a](b)`\r\n# {{ 7*7 }}";

/// Results with hostile text in every field that takes any text.
fn hostile(command: Command) -> Results {
    fn spoil(key: &str, value: &mut serde_json::Value) {
        let typed = ["command", "verdict", "role", "level", "basis", "status", "transport", "source", "destination"];
        match value {
            serde_json::Value::String(text) if !typed.contains(&key) => text.insert_str(0, HOSTILE),
            serde_json::Value::Array(items) => items.iter_mut().for_each(|item| spoil(key, item)),
            serde_json::Value::Object(fields) => fields.iter_mut().for_each(|(key, field)| spoil(key, field)),
            _ => {}
        }
    }
    let mut results = Results { command, ..run() };
    results.subject.files = check().subject.files;
    results.findings.extend(check().findings);
    let fixed = vec![KnownFailure { requirement: id(CALL, "3"), scenario: Some("gone".into()) }];
    results.baseline = Some(BaselineOutcome { file: "old.json".into(), known: 0, new: 2, fixed });
    let mut value = serde_json::to_value(results).unwrap();
    spoil("", &mut value);
    serde_json::from_value(value).unwrap()
}

fn render(write: impl Fn(&Results, &mut dyn Write) -> io::Result<()>, results: &Results) -> String {
    let mut out = Vec::new();
    write(results, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

/// Compares with a committed file, which `MCVET_UPDATE=1` rewrites.
fn assert_current(file: &str, actual: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var_os("MCVET_UPDATE").is_some_and(|value| value == "1") {
        std::fs::write(&path, actual).unwrap();
    }
    let expected = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(expected == actual, "{file} is out of date; rerun with MCVET_UPDATE=1. It would be:\n{actual}");
}
