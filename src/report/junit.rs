//! JUnit XML: a case for each scenario of a run, or for each requirement judged in a capture.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::excerpt::{self, Extent};
use super::outline::{self, Outline, UniqueNames};
use super::words;
use crate::catalogue::results::{Command, Finding, Results};
use crate::catalogue::{ClauseId, RequirementId, Verdict};
use crate::text::printable;

/// What becomes a test case.
#[derive(Default)]
struct Case<'a> {
    verdict: Verdict,
    reason: Option<&'a str>,
    findings: Vec<&'a Finding>,
    time: Duration,
}

pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let outline = Outline::new(results);
    let mut suites: BTreeMap<ClauseId, Vec<TestCase>> = BTreeMap::new();
    let mut add = |clause: ClauseId, name: &str, case: Case| {
        let mut test = case.into_test(name, results, &outline);
        // Jenkins reads each dot as a package separator.
        test.set_classname(printable(&format!(
            "{}.{}",
            clause.spec.replace('.', "_"),
            clause.number.replace('.', "_")
        )));
        suites.entry(clause).or_default().push(test);
    };

    let by_scenario = outline::plays_scenarios(results.command);
    let mut by_requirement: BTreeMap<&RequirementId, Case> = BTreeMap::new();
    if by_scenario {
        // GitLab drops cases whose name it has seen.
        let mut names = UniqueNames::default();
        for clause in &outline.clauses {
            for scenario in &clause.scenarios {
                let case = Case {
                    verdict: scenario.verdict,
                    reason: scenario.reason.as_deref(),
                    findings: outline.findings_in(scenario).to_vec(),
                    time: Duration::from_micros(scenario.duration_us),
                };
                add(clause.id.clone(), &names.claim(&scenario.id), case);
            }
        }
    } else {
        for requirement in &results.requirements {
            let unjudged = (results.command == Command::Coverage).then_some(Verdict::NotApplicable);
            if let Some(verdict) = requirement.verdict.or(unjudged) {
                let case = Case { verdict, reason: requirement.reason.as_deref(), ..Case::default() };
                by_requirement.insert(&requirement.id, case);
            }
        }
    }
    for finding in results.findings.iter().filter(|finding| !by_scenario || outline.scenario_of(finding).is_none()) {
        let case = by_requirement.entry(&finding.requirement).or_default();
        case.verdict = case.verdict.max(finding.verdict);
        case.findings.push(finding);
    }
    for (id, case) in by_requirement {
        add(id.clause(), id.as_str(), case);
    }

    let mut report = Report::new(format!("mcvet {}", results.command));
    report.timestamp = results.started.parse().ok();
    for (clause, tests) in suites {
        let mut suite = TestSuite::new(printable(&clause.to_string()));
        suite.set_time(tests.iter().filter_map(|test| test.time).sum()).add_test_cases(tests);
        report.add_test_suite(suite);
    }
    if let Some(suite) = overall(results, &report, &outline) {
        report.add_test_suite(suite);
    }
    out.write_all(report.to_string().map_err(io::Error::other)?.as_bytes())
}

/// A command that did not succeed must not look green in CI, even when no case says why.
fn overall(results: &Results, report: &Report, outline: &Outline) -> Option<TestSuite> {
    let verdict = match results.verdict {
        Verdict::NotApplicable if results.command == Command::Coverage => return None,
        Verdict::Fail if report.failures == 0 => Verdict::Fail,
        _ if results.fails_on_a_warning() && report.failures == 0 => Verdict::Warning,
        Verdict::Inconclusive | Verdict::NotApplicable if report.errors == 0 => Verdict::Inconclusive,
        // Jenkins refuses a report with no case.
        passed if report.tests == 0 => passed,
        _ => return None,
    };
    let reason =
        [&[format!("the verdict is {}", results.verdict)], results.gaps.as_slice(), &results.notes].concat().join("; ");
    let mut test = Case { verdict, reason: Some(&reason), ..Case::default() }.into_test("verdict", results, outline);
    test.set_classname("mcvet");
    let mut suite = TestSuite::new("mcvet");
    suite.add_test_case(test);
    Some(suite)
}

impl Case<'_> {
    fn into_test(self, name: &str, results: &Results, outline: &Outline) -> TestCase {
        let failures = || self.findings.iter().filter(|finding| results.counts_as_failure(finding.verdict));
        let summary = |finding: &Finding| {
            format!("{}: expected {}; actual {}", finding.requirement, finding.expected, finding.actual)
        };
        let reason = self.reason.map_or_else(|| self.verdict.to_string(), String::from);
        let failure = || TestCaseStatus::non_success(NonSuccessKind::Failure);
        let error = || TestCaseStatus::non_success(NonSuccessKind::Error);
        let gravest = failures().min_by_key(|finding| (finding.known, finding.verdict != Verdict::Fail));
        let (mut status, message) = match (gravest, self.verdict) {
            (Some(known), Verdict::Inconclusive) if known.known => (error(), reason),
            (Some(known), _) if known.known => {
                (TestCaseStatus::skipped(), format!("known failure: {}", summary(known)))
            }
            (Some(new), _) => (failure(), summary(new)),
            (None, Verdict::Fail) => (failure(), reason),
            (None, Verdict::Warning) if results.fails_on_a_warning() => (failure(), reason),
            (None, Verdict::Inconclusive) => (error(), reason),
            (None, Verdict::NotApplicable) => (TestCaseStatus::skipped(), reason),
            (None, Verdict::Pass | Verdict::Warning) => (TestCaseStatus::success(), reason),
        };
        let details: Vec<_> = self.findings.iter().map(|finding| describe(finding, outline)).collect();
        let details = details.join("\n\n");
        let is_failure = matches!(status, TestCaseStatus::NonSuccess { .. });
        status.set_message(printable(&message));
        if is_failure {
            // GitLab shows only the element's text.
            status.set_type(self.verdict.to_string());
            status.set_description(if details.is_empty() { printable(&message) } else { details.as_str().into() });
        }
        let mut test = TestCase::new(printable(name), status);
        test.set_time(self.time);
        if !is_failure && !details.is_empty() {
            test.set_system_out(details);
        }
        test
    }
}

fn describe(finding: &Finding, outline: &Outline) -> String {
    let scenario = outline.scenario_of(finding);
    let mut lines = vec![format!("{} {}: {}", finding.verdict, finding.requirement, finding.text)];
    lines.extend(words::facts(finding, scenario).into_iter().map(|(label, value)| format!("{label}: {value}")));
    if let Some(message) = outline.message_of(finding) {
        lines.push(format!("message: {}", words::route(message)));
        lines.extend(excerpt::lines(message, finding.line, Extent::USUAL).into_iter().map(|line| line.text));
    }
    lines.extend(scenario.and_then(|scenario| scenario.rerun.as_ref()).map(|rerun| format!("rerun: {rerun}")));
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}
