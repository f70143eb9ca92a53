//! Results arranged by clause, with the counts and cross-references that every report needs.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

use serde::Serialize;

use crate::catalogue::results::{Command, Finding, Frame, RequirementResult, Results, Scenario, Status};
use crate::catalogue::{Addressee, Basis, ClauseId, Verdict};

pub struct Outline<'a> {
    /// In the standard's order.
    pub clauses: Vec<Section<'a>>,
    scenarios: HashMap<&'a str, &'a Scenario>,
    findings: HashMap<&'a str, Vec<&'a Finding>>,
}

pub struct Section<'a> {
    pub id: ClauseId,
    title: &'a str,
    pub requirements: Vec<&'a RequirementResult>,
    pub scenarios: Vec<&'a Scenario>,
}

impl<'a> Outline<'a> {
    pub fn new(results: &'a Results) -> Outline<'a> {
        let mut clauses = BTreeMap::new();
        let section = |id: &ClauseId, title| Section { id: id.clone(), title, requirements: vec![], scenarios: vec![] };
        for requirement in &results.requirements {
            let entry = clauses.entry(requirement.id.clause());
            entry.or_insert_with_key(|id| section(id, &requirement.title)).requirements.push(requirement);
        }
        let mut scenarios: HashMap<&str, &Scenario> = HashMap::new();
        for scenario in &results.scenarios {
            let entry = clauses.entry(ClauseId { spec: scenario.spec.clone(), number: scenario.clause.clone() });
            entry.or_insert_with_key(|id| section(id, &scenario.feature)).scenarios.push(scenario);
            // Should an id repeat, its findings belong to the scenario that did worst.
            let holder = scenarios.entry(&scenario.id).or_insert(scenario);
            if scenario.verdict > holder.verdict {
                *holder = scenario;
            }
        }
        let mut findings: HashMap<&str, Vec<&Finding>> = HashMap::new();
        for finding in &results.findings {
            if let Some(id) = &finding.scenario {
                findings.entry(id).or_default().push(finding);
            }
        }
        Outline { clauses: clauses.into_values().collect(), scenarios, findings }
    }

    pub fn scenario(&self, id: &str) -> Option<&'a Scenario> {
        self.scenarios.get(id).copied()
    }

    pub fn scenario_of(&self, finding: &Finding) -> Option<&'a Scenario> {
        self.scenario(finding.scenario.as_deref()?)
    }

    pub fn message_of(&self, finding: &Finding) -> Option<&'a Frame> {
        let messages = &self.scenario_of(finding)?.messages;
        messages.iter().find(|message| Some(message.frame) == finding.frame)
    }

    pub fn findings_in(&self, scenario: &Scenario) -> &[&'a Finding] {
        let id = scenario.id.as_str();
        let is_holder = self.scenarios.get(id).is_some_and(|holder| std::ptr::eq(*holder, scenario));
        self.findings.get(id).filter(|_| is_holder).map_or(&[], Vec::as_slice)
    }
}

impl Section<'_> {
    pub fn is_second_hand(&self) -> bool {
        self.requirements.iter().any(|requirement| requirement.second_hand_clause)
    }

    pub fn title(&self) -> String {
        format!("{}{}", self.title, if self.is_second_hand() { " (known second-hand)" } else { "" })
    }

    pub fn coverage(&self) -> Coverage {
        Coverage::of(self.requirements.iter().copied())
    }

    pub fn tally(&self) -> Tally {
        Tally::of(self.scenarios.iter().map(|scenario| scenario.verdict))
    }

    /// Absent when nothing in the clause was judged.
    pub fn verdict(&self) -> Option<Verdict> {
        let requirements = self.requirements.iter().filter_map(|requirement| requirement.verdict);
        requirements.chain(self.scenarios.iter().map(|scenario| scenario.verdict)).max()
    }
}

/// Whether `Results::scenarios` holds scenarios that were played. Otherwise it holds only calls that show a fault.
pub fn plays_scenarios(command: Command) -> bool {
    matches!(command, Command::Run | Command::Replay | Command::Explore)
}

pub fn is_conclusive(verdict: Verdict) -> bool {
    verdict == Verdict::Pass || verdict.is_finding()
}

/// New failures first, then known ones, then warnings.
pub fn by_urgency(findings: &[Finding]) -> Vec<&Finding> {
    let mut sorted: Vec<_> = findings.iter().collect();
    sorted.sort_by_key(|finding| (finding.verdict != Verdict::Fail, finding.known));
    sorted
}

/// The scenarios without a result, grouped by verdict and reason, the largest group first.
pub fn undecided(results: &Results) -> Vec<(Verdict, &str, Vec<&Scenario>)> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for scenario in results.scenarios.iter().filter(|scenario| !is_conclusive(scenario.verdict)) {
        let reason = scenario.reason.as_deref().unwrap_or("no reason was recorded");
        groups.entry((scenario.verdict, reason)).or_default().push(scenario);
    }
    let mut groups: Vec<_> = groups.into_iter().map(|((verdict, reason), list)| (verdict, reason, list)).collect();
    groups.sort_by_key(|(verdict, _, list)| std::cmp::Reverse((*verdict, list.len())));
    groups
}

/// Hands out names that differ even on a file system that ignores case.
#[derive(Default)]
pub struct UniqueNames(HashSet<String>);

impl UniqueNames {
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.0.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{wanted}-{number}");
        }
        name
    }
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub pass: usize,
    pub warning: usize,
    pub fail: usize,
    pub inconclusive: usize,
    pub not_applicable: usize,
}

impl Tally {
    pub fn of(verdicts: impl IntoIterator<Item = Verdict>) -> Tally {
        let mut tally = Tally::default();
        for verdict in verdicts {
            *match verdict {
                Verdict::Pass => &mut tally.pass,
                Verdict::Warning => &mut tally.warning,
                Verdict::Fail => &mut tally.fail,
                Verdict::Inconclusive => &mut tally.inconclusive,
                Verdict::NotApplicable => &mut tally.not_applicable,
            } += 1;
        }
        tally
    }

    fn counts(self) -> [(usize, Verdict); 5] {
        [
            (self.pass, Verdict::Pass),
            (self.warning, Verdict::Warning),
            (self.fail, Verdict::Fail),
            (self.inconclusive, Verdict::Inconclusive),
            (self.not_applicable, Verdict::NotApplicable),
        ]
    }
}

/// The alternate form keeps the counts of zero.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.counts().into_iter().filter(|(count, _)| *count > 0 || f.alternate());
        let parts: Vec<_> = shown.map(|(count, verdict)| format!("{count} {verdict}")).collect();
        f.write_str(&parts.join(", "))
    }
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Coverage {
    pub proven: usize,
    pub covered: usize,
    pub uncovered: usize,
    pub excluded: usize,
}

impl Coverage {
    pub fn of<'a>(requirements: impl IntoIterator<Item = &'a RequirementResult>) -> Coverage {
        let mut coverage = Coverage::default();
        for requirement in requirements {
            *match requirement.status {
                Status::Proven => &mut coverage.proven,
                Status::Covered => &mut coverage.covered,
                Status::Uncovered => &mut coverage.uncovered,
                Status::Excluded => &mut coverage.excluded,
            } += 1;
        }
        coverage
    }

    pub fn checked(self) -> usize {
        self.proven + self.covered
    }

    pub fn testable(self) -> usize {
        self.checked() + self.uncovered
    }

    pub fn total(self) -> usize {
        self.testable() + self.excluded
    }

    /// Rounded down, so that 100% means all.
    pub fn share(self) -> String {
        match (self.checked() * 100).checked_div(self.testable()) {
            Some(percent) => format!("{} of {} ({percent}%)", self.checked(), self.testable()),
            None => "none testable".into(),
        }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Coverage { proven, covered, uncovered, excluded } = self;
        write!(f, "{proven} proven, {covered} covered, {uncovered} uncovered, {excluded} excluded")
    }
}

/// Requirements by what a breach would bring about.
#[derive(Clone, Copy, Default, Serialize)]
pub struct Strength {
    pub can_fail: usize,
    pub only_warn: usize,
    /// A "may" that was checked.
    pub optional: usize,
    /// Uncovered or excluded.
    pub untested: usize,
}

impl Strength {
    pub fn by_role(requirements: &[RequirementResult]) -> Vec<(Addressee, Strength)> {
        let mut roles: BTreeMap<Addressee, Strength> = BTreeMap::new();
        for requirement in requirements {
            let strength = roles.entry(requirement.role).or_default();
            *match requirement.level.verdict_when_broken(requirement.basis.unwrap_or(Basis::Text)) {
                _ if requirement.status < Status::Covered => &mut strength.untested,
                Verdict::Fail => &mut strength.can_fail,
                Verdict::Warning => &mut strength.only_warn,
                _ => &mut strength.optional,
            } += 1;
        }
        roles.into_iter().collect()
    }
}

impl fmt::Display for Strength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Strength { can_fail, only_warn, optional, untested } = self;
        write!(f, "{can_fail} can fail, {only_warn} only warn, {optional} optional, {untested} untested")
    }
}
