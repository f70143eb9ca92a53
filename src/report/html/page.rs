//! What the template shows, worked out beforehand.

use std::collections::{BTreeSet, HashMap};

use serde::Serialize;

use super::diagram::{Diagram, Message};
use crate::catalogue::results::{Command, Exercised, Finding, RequirementResult, Results, Scenario, Step, Subject};
use crate::catalogue::{Addressee, RequirementId, Role, Verdict};
use crate::report::outline::{self, Coverage, Outline, Section, Strength, Tally};
use crate::report::words;

#[derive(Serialize)]
pub struct Page<'a> {
    tool: &'a str,
    command: Command,
    started: &'a str,
    seed: Option<u64>,
    subject: &'a Subject,
    /// Absent for the bare catalogue.
    verdict: Option<Verdict>,
    caveat: Option<String>,
    sip_messages: u64,
    /// What `tally` counts.
    unit: &'static str,
    tally: Tally,
    coverage: Bar,
    strengths: Vec<(Addressee, Strength)>,
    notes: &'a [String],
    gaps: &'a [String],
    nodes: Vec<(&'a str, String, u64)>,
    calls: Option<String>,
    baseline: Option<String>,
    fixed: Vec<String>,
    undecided: Vec<(Verdict, &'a str, String)>,
    roles: BTreeSet<String>,
    findings: Vec<FindingCard<'a>>,
    chapters: Vec<Chapter<'a>>,
    exercised: &'a Exercised,
    unnoticed: Vec<crate::report::unnoticed::Row>,
}

#[derive(Serialize)]
struct Bar {
    counts: Coverage,
    total: usize,
    share: String,
    detail: String,
}

#[derive(Serialize)]
struct FindingCard<'a> {
    finding: &'a Finding,
    role: Option<String>,
    facts: Vec<(&'static str, String)>,
    message: Option<Message>,
    rerun: Option<&'a str>,
    anchor: Option<usize>,
}

#[derive(Serialize)]
struct Chapter<'a> {
    title: String,
    coverage: Bar,
    clauses: Vec<ClauseNode<'a>>,
}

#[derive(Serialize)]
struct ClauseNode<'a> {
    number: String,
    title: String,
    verdict: Option<Verdict>,
    coverage: Bar,
    tally: String,
    requirements: Vec<RequirementRow<'a>>,
    scenarios: Vec<ScenarioNode<'a>>,
}

#[derive(Serialize)]
struct RequirementRow<'a> {
    step: &'a str,
    result: &'a RequirementResult,
    /// The first few that check it: a name, and an anchor if the scenario is in the report.
    scenarios: Vec<(&'a str, Option<usize>)>,
    more: usize,
}

#[derive(Serialize)]
struct ScenarioNode<'a> {
    anchor: usize,
    id: &'a str,
    name: &'a str,
    role: Option<Role>,
    verdict: Verdict,
    reason: Option<&'a str>,
    rerun: Option<&'a str>,
    variations: &'a [String],
    steps: &'a [Step],
    findings: Vec<&'a Finding>,
    diagram: Diagram<'a>,
}

const SCENARIOS_SHOWN: usize = 3;

impl<'a> Page<'a> {
    pub fn new(results: &'a Results) -> Page<'a> {
        let index = Index::new(results);
        let (unit, tally) = if outline::plays_scenarios(results.command) {
            ("Scenarios", Tally::of(results.scenarios.iter().map(|scenario| scenario.verdict)))
        } else {
            ("Requirements", Tally::of(results.requirements.iter().filter_map(|requirement| requirement.verdict)))
        };
        let addressees = results.requirements.iter().map(|one| one.role).filter(|role| *role != Addressee::Any);
        let tested = results.scenarios.iter().filter_map(|scenario| scenario.role).map(|role| role.to_string());
        let chapters = index.outline.clauses.chunk_by(|a, b| chapter_title(a) == chapter_title(b));
        let is_catalogue = results.command == Command::Coverage && results.verdict == Verdict::NotApplicable;
        Page {
            tool: &results.tool,
            command: results.command,
            started: &results.started,
            seed: results.seed,
            subject: &results.subject,
            verdict: (!is_catalogue).then_some(results.verdict),
            caveat: words::verdict_caveat(results),
            sip_messages: results.sip_messages,
            unit,
            tally,
            coverage: Bar::new(Coverage::of(&results.requirements)),
            strengths: Strength::by_role(&results.requirements),
            notes: &results.notes,
            gaps: &results.gaps,
            nodes: results.nodes.iter().map(|node| (node.address.as_str(), words::node(node), node.sent)).collect(),
            calls: results.calls.as_ref().map(words::calls),
            baseline: results.baseline.as_ref().map(words::baseline),
            fixed: results.baseline.iter().flat_map(|baseline| &baseline.fixed).map(words::failure).collect(),
            undecided: outline::undecided(results)
                .into_iter()
                .map(|(verdict, reason, scenarios)| (verdict, reason, words::count(scenarios.len(), "scenario")))
                .collect(),
            roles: addressees.map(|role| role.to_string()).chain(tested).collect(),
            findings: outline::by_urgency(&results.findings).into_iter().map(|finding| index.card(finding)).collect(),
            chapters: chapters.map(|clauses| index.chapter(clauses)).collect(),
            exercised: &results.exercised,
            unnoticed: crate::report::unnoticed::fold(&results.unnoticed),
        }
    }
}

impl Bar {
    fn new(counts: Coverage) -> Bar {
        Bar { counts, total: counts.total(), share: counts.share(), detail: counts.to_string() }
    }
}

fn chapter_title(clause: &Section) -> String {
    match (clause.id.spec.as_str(), clause.id.number.split('.').next().unwrap_or_default()) {
        ("", "") => "Calls".into(),
        (spec, chapter) => format!("{spec}, clause {chapter}"),
    }
}

struct Index<'a> {
    outline: Outline<'a>,
    /// Numbers, since an id may hold anything and may repeat.
    anchors: HashMap<*const Scenario, usize>,
    addressees: HashMap<&'a RequirementId, Addressee>,
}

impl<'a> Index<'a> {
    fn new(results: &'a Results) -> Index<'a> {
        Index {
            outline: Outline::new(results),
            anchors: results.scenarios.iter().map(std::ptr::from_ref).zip(1..).collect(),
            addressees: results.requirements.iter().map(|requirement| (&requirement.id, requirement.role)).collect(),
        }
    }

    fn anchor(&self, scenario: &Scenario) -> usize {
        self.anchors[&std::ptr::from_ref(scenario)]
    }

    fn card(&self, finding: &'a Finding) -> FindingCard<'a> {
        let scenario = self.outline.scenario_of(finding);
        let tested = scenario.and_then(|scenario| scenario.role).map(|role| role.to_string());
        FindingCard {
            finding,
            role: tested.or_else(|| self.addressees.get(&finding.requirement).map(Addressee::to_string)),
            facts: words::facts(finding, scenario),
            message: self.outline.message_of(finding).map(|frame| Message::new(frame, finding.line.as_slice())),
            rerun: scenario.and_then(|scenario| scenario.rerun.as_deref()),
            anchor: scenario.map(|scenario| self.anchor(scenario)),
        }
    }

    fn chapter(&self, clauses: &[Section<'a>]) -> Chapter<'a> {
        let node = |clause: &Section<'a>| ClauseNode {
            number: clause.id.number.clone(),
            title: clause.title(),
            verdict: clause.verdict(),
            coverage: Bar::new(clause.coverage()),
            tally: clause.tally().to_string(),
            requirements: clause.requirements.iter().map(|requirement| self.row(requirement)).collect(),
            scenarios: clause.scenarios.iter().map(|scenario| self.scenario(scenario)).collect(),
        };
        Chapter {
            title: clauses.first().map(chapter_title).unwrap_or_default(),
            coverage: Bar::new(Coverage::of(clauses.iter().flat_map(|clause| clause.requirements.iter().copied()))),
            clauses: clauses.iter().map(node).collect(),
        }
    }

    fn row(&self, result: &'a RequirementResult) -> RequirementRow<'a> {
        let link = |id: &'a String| match self.outline.scenario(id) {
            Some(scenario) => (scenario.name.as_str(), Some(self.anchor(scenario))),
            None => (id.as_str(), None),
        };
        RequirementRow {
            step: words::step(result),
            result,
            scenarios: result.scenarios.iter().take(SCENARIOS_SHOWN).map(link).collect(),
            more: result.scenarios.len().saturating_sub(SCENARIOS_SHOWN),
        }
    }

    fn scenario(&self, scenario: &'a Scenario) -> ScenarioNode<'a> {
        let findings = self.outline.findings_in(scenario);
        ScenarioNode {
            anchor: self.anchor(scenario),
            id: &scenario.id,
            name: &scenario.name,
            role: scenario.role,
            verdict: scenario.verdict,
            reason: scenario.reason.as_deref(),
            rerun: scenario.rerun.as_deref(),
            variations: &scenario.variations,
            steps: &scenario.steps,
            findings: findings.to_vec(),
            diagram: Diagram::new(&scenario.messages, findings),
        }
    }
}
