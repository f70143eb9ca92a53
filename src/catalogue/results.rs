//! The one result model. Every command fills it in, every report is drawn from it, and its JSON
//! form is the stored format.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::sync::Arc;

use bytes::Bytes;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Addressee, Basis, Clause, Level, Reading, Requirement, RequirementId, Role, Verdict};

/// The version of the JSON format. Fields may be added within a version.
pub const SCHEMA: u32 = 1;

/// What one mcvet command established.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Results {
    /// The version of this format.
    pub schema: u32,
    /// The name and version of the program that wrote it.
    pub tool: String,
    pub command: Command,
    /// When the command started, as RFC 3339 in UTC.
    pub started: String,
    pub subject: Subject,
    /// The seed of the variations in what mcvet sent, and of an exploration's walks. Absent when there were neither.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    pub verdict: Verdict,
    /// The command had `--strict`, so a warning counts as a failure in the exit code, the baseline and JUnit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub strict: bool,
    pub sip_messages: u64,
    /// Fails and warnings.
    pub findings: Vec<Finding>,
    /// The scenarios that were run or, for a capture, the calls that have findings.
    pub scenarios: Vec<Scenario>,
    pub requirements: Vec<RequirementResult>,
    #[serde(default)]
    pub exercised: Exercised,
    /// What the reader must know beside the verdict, such as what could not be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Evidence that was missing, apart from any one scenario or requirement. It makes the verdict inconclusive.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gaps: Vec<String>,
    /// The nodes that sent or received MCVideo messages in a capture.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<NodeResult>,
    /// The calls that begin in a capture.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub calls: Option<Calls>,
    /// Changes to the simulated IUT that no scenario noticed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unnoticed: Vec<Unnoticed>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<BaselineOutcome>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub load: Option<super::load::Load>,
}

impl Results {
    pub fn new(command: Command) -> Results {
        Results {
            schema: SCHEMA,
            tool: concat!("mcvet ", env!("CARGO_PKG_VERSION")).into(),
            command,
            started: humantime::format_rfc3339_seconds(std::time::SystemTime::now()).to_string(),
            ..Results::default()
        }
    }

    pub fn counts_as_failure(&self, verdict: Verdict) -> bool {
        verdict == Verdict::Fail || self.strict && verdict == Verdict::Warning
    }

    /// Whether `--strict` meets a warning that no baseline excuses.
    pub fn fails_on_a_warning(&self) -> bool {
        let mut warnings = self.findings.iter().filter(|finding| finding.verdict == Verdict::Warning).peekable();
        let is_unexplained = self.verdict == Verdict::Warning && warnings.peek().is_none();
        self.strict && (is_unexplained || warnings.any(|finding| !finding.known))
    }

    pub fn exit_status(&self) -> u8 {
        if self.fails_on_a_warning() { Verdict::Fail } else { self.verdict }.exit_status()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Command {
    #[default]
    Run,
    Check,
    Replay,
    Load,
    Coverage,
    Explore,
}

/// What was judged.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Subject {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// The 3GPP release that it was judged by. Absent when the behaviour of every known release passed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub release: Option<u8>,
    /// The IUT's address. Absent when the IUT was mcvet's own simulator, or a capture.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// The captures or result files that were read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct NodeResult {
    /// Where it listens, or its name in a capture that mcvet wrote.
    pub address: String,
    /// Those in which it was judged. Empty for a proxy, and when the traffic does not tell.
    pub roles: BTreeSet<Role>,
    pub proxy: bool,
    /// The user, the test bed or the capture's comments gave the role. Otherwise the traffic did.
    pub given: bool,
    /// How many MCVideo messages it sent.
    pub sent: u64,
}

/// Calls by service. The legs of an MCVideo call count once; of any other call, each Call-ID counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Calls {
    pub mcvideo: u64,
    pub mcptt: u64,
    pub mcdata: u64,
    pub ordinary: u64,
}

/// A requirement that the IUT broke.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Finding {
    pub requirement: RequirementId,
    pub clause: String,
    pub verdict: Verdict,
    /// The requirement, in words.
    pub text: String,
    /// What the requirement rests on. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub basis: Option<Basis>,
    /// The defects of the standard that bear on the requirement, and how mcvet reads them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<Arc<Reading>>,
    pub expected: String,
    pub actual: String,
    /// Wireshark's number of the frame in which the message completes. Absent if no message came.
    pub frame: Option<u64>,
    /// The offending line of that message, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The `id` of the scenario that shows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scenario: Option<String>,
    /// The step that found it. Absent when the judge's rules did.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step: Option<Place>,
    /// The capture that holds the frame.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Who sent the message.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sender: Option<String>,
    /// How many messages have this fault.
    pub count: u64,
    /// The first few frames with it, when there are several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub frames: Vec<u64>,
    /// The baseline lists it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub known: bool,
}

impl Finding {
    pub fn new(requirement: &Requirement, verdict: Verdict, expected: String, actual: String) -> Finding {
        Finding {
            requirement: requirement.id.clone(),
            clause: requirement.id.clause().number,
            verdict,
            text: requirement.text.clone(),
            basis: Some(requirement.basis),
            readings: requirement.readings.clone(),
            expected,
            actual,
            frame: None,
            line: None,
            scenario: None,
            step: None,
            file: None,
            sender: None,
            count: 1,
            frames: Vec::new(),
            known: false,
        }
    }
}

/// A line of a feature file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub text: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// Stable between runs: the specification, the clause and a slug of the name.
    pub id: String,
    pub spec: String,
    pub clause: String,
    /// The title of the feature.
    pub feature: String,
    pub name: String,
    /// The role under test.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    pub verdict: Verdict,
    /// Why it is inconclusive or not applicable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The command that runs this scenario alone, quoted for a POSIX shell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rerun: Option<String>,
    /// How mcvet varied what it sent in the play that is shown. Absent for the plain play.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variations: Vec<String>,
    pub duration_us: u64,
    #[serde(default)]
    pub steps: Vec<Step>,
    #[serde(default)]
    pub messages: Vec<Frame>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Step {
    #[serde(flatten)]
    pub place: Place,
    /// Absent for a step that only acts, and for one that was not reached.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
}

/// One message on the wire.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Frame {
    /// Its number in the scenario's pcapng file, or in the capture.
    pub frame: u64,
    /// Since the scenario or call began.
    pub time_us: u64,
    /// The names of the sender and the receiver: the lifelines of a sequence diagram.
    pub from: String,
    pub to: String,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    pub transport: Carrier,
    /// The method, or the status and reason.
    pub label: String,
    /// The message. In JSON, bytes that are not UTF-8 are written as `\xNN`.
    #[serde(rename = "text", with = "as_text")]
    #[schemars(with = "String")]
    pub bytes: Bytes,
    /// The IP time-to-live or hop limit, where a clause sets one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ttl: Option<u8>,
    /// mcvet changed this message on purpose to provoke the IUT, so it need not conform.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub provocation: bool,
    /// Absent for a message of the scenario itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub phase: Option<Phase>,
}

/// What mcvet does before and after a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Phase {
    Preamble,
    Postamble,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "UPPERCASE")]
pub enum Carrier {
    Udp,
    Tcp,
    Tls,
    Sctp,
    WebSocket,
    /// A message saved as text.
    File,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct RequirementResult {
    pub id: RequirementId,
    pub clause: String,
    /// The title of the clause.
    pub title: String,
    pub role: Addressee,
    pub level: Level,
    /// What it rests on. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub basis: Option<Basis>,
    /// mcvet lacks the text of the whole clause, and knows it only second-hand.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub second_hand_clause: bool,
    pub text: String,
    pub status: Status,
    /// What the IUT made of it. Absent when it was not checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// Why it is excluded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The `id` of each scenario that checks it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scenarios: Vec<String>,
    /// What a change must touch to prove it. Only `coverage` gives this.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub about: Vec<String>,
    /// A change to the simulated IUT that touches what it is about, and that its check caught.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<String>,
    /// The `id` of the scenario that caught that change.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof_scenario: Option<String>,
}

impl RequirementResult {
    /// Every requirement of a clause, as yet unchecked.
    pub fn all_of(clause: &Clause) -> impl Iterator<Item = RequirementResult> {
        clause.requirements.iter().map(|requirement| RequirementResult {
            id: requirement.id.clone(),
            clause: clause.id.number.clone(),
            title: clause.title.clone(),
            second_hand_clause: clause.is_second_hand,
            role: requirement.role,
            level: requirement.level,
            basis: Some(requirement.basis),
            text: requirement.text.clone(),
            status: if requirement.excluded.is_some() { Status::Excluded } else { Status::Uncovered },
            verdict: None,
            reason: requirement.excluded.clone(),
            scenarios: Vec::new(),
            about: Vec::new(),
            proof: None,
            proof_scenario: None,
        })
    }
}

/// Declared from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Status {
    /// It cannot be tested from outside.
    Excluded,
    /// Nothing checked it.
    Uncovered,
    /// It was checked.
    Covered,
    /// It was checked, and a fault in what it is about was shown to be caught.
    Proven,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Exercised {
    /// The MCVideo warning codes that a step provoked and checked.
    pub warning_codes: BTreeSet<u16>,
    /// The client's state transitions whose two ends steps checked.
    pub transitions: BTreeSet<Transition>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct Transition {
    pub machine: String,
    pub from: String,
    pub to: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Unnoticed {
    /// The first clause in whose scenarios it was made.
    pub clause: String,
    pub change: String,
    /// The role that it was made to. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub role: Option<Role>,
    /// The kind of message that it was made to, if to any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

/// How the failures compare with those of a baseline.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct BaselineOutcome {
    pub file: String,
    pub known: u64,
    pub new: u64,
    /// Failures that the baseline lists and that now pass.
    pub fixed: Vec<KnownFailure>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct KnownFailure {
    pub requirement: RequirementId,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scenario: Option<String>,
}

impl Frame {
    /// The message as text, with the same lines as its bytes.
    pub fn text(&self) -> String {
        as_text::escape(&self.bytes)
    }
}

mod as_text {
    use std::fmt::Write;

    use bytes::Bytes;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn escape(bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            for byte in chunk.invalid() {
                let _ = write!(text, "\\x{byte:02X}");
            }
        }
        text
    }

    pub fn serialize<S: Serializer>(bytes: &Bytes, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&escape(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Bytes, D::Error> {
        String::deserialize(deserializer).map(Bytes::from)
    }
}
