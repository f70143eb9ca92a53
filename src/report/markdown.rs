//! The clause coverage report. It holds no time or duration, so that a committed copy can be compared.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::outline::{Coverage, Outline, Section, Strength};
use super::{unnoticed, words};
use crate::catalogue::results::{Command, RequirementResult, Results};
use crate::catalogue::{Level, Verdict};
use crate::text::printable;

const SCENARIOS_SHOWN: usize = 2;

pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let outline = Outline::new(results);
    let clauses: Vec<_> = outline.clauses.iter().filter(|clause| !clause.requirements.is_empty()).collect();
    let judged = results.requirements.iter().any(|requirement| requirement.verdict.is_some());
    let mut page = Page { out, judged };
    page.summary(results, &outline)?;
    page.roles(results)?;

    page.table("## Clauses", &["Clause", "Title", "Proven", "Covered", "Uncovered", "Excluded", "Checked"], true)?;
    for clause in &clauses {
        let cells = [clause.id.to_string(), clause.title()].into_iter().chain(counts(clause.coverage()));
        page.row(cells.chain(page.verdict(clause.verdict())))?;
    }
    page.readings(results)?;
    page.exercised(results)?;
    writeln!(page.out, "\n## Requirements")?;
    clauses.iter().try_for_each(|clause| page.clause(clause))
}

struct Page<'a> {
    out: &'a mut dyn Write,
    /// Whether there are verdicts to give a column to.
    judged: bool,
}

impl Page<'_> {
    fn summary(&mut self, results: &Results, outline: &Outline) -> io::Result<()> {
        writeln!(self.out, "# Clause coverage\n")?;
        let has_verdict = results.command != Command::Coverage || results.verdict != Verdict::NotApplicable;
        let subject = &results.subject;
        let facts = [
            Some(format!("Catalogue: {}", words::catalogue_size(outline))),
            has_verdict.then(|| format!("Verdict: {}", words::with_caveat(results.verdict, results))),
            subject.role.map(|role| format!("Role: {role}")),
            subject.release.map(|release| format!("Release: {release}")),
            subject.target.as_ref().map(|target| format!("Target: {target}")),
            (!subject.files.is_empty()).then(|| format!("Files: {}", words::list(&subject.files))),
            results.baseline.as_ref().map(|baseline| format!("Baseline {}", words::baseline(baseline))),
        ];
        for fact in facts
            .into_iter()
            .flatten()
            .chain(results.gaps.iter().chain(&results.notes).map(|note| format!("Note: {note}")))
        {
            writeln!(self.out, "- {}", escape(&fact))?;
        }
        writeln!(
            self.out,
            "\nA requirement is *covered* when it was checked, *proven* when a fault in what it is about was also shown \
             to be caught,\nand *excluded* when it cannot be tested from outside. *Checked* counts the first two among the testable."
        )?;
        self.table("## Totals", &["Level", "Proven", "Covered", "Uncovered", "Excluded", "Checked"], false)?;
        for level in [Level::Shall, Level::Should, Level::May] {
            let coverage = Coverage::of(results.requirements.iter().filter(|requirement| requirement.level == level));
            self.row([level.to_string()].into_iter().chain(counts(coverage)))?;
        }
        self.row(["all".into()].into_iter().chain(counts(Coverage::of(&results.requirements))))
    }

    fn roles(&mut self, results: &Results) -> io::Result<()> {
        self.table("## Roles", &["Role", "Can fail", "Only warn", "Optional", "Untested"], false)?;
        for (role, Strength { can_fail, only_warn, optional, untested }) in Strength::by_role(&results.requirements) {
            let counts = [can_fail, only_warn, optional, untested].map(|count| count.to_string());
            self.row([role.to_string()].into_iter().chain(counts))?;
        }
        writeln!(
            self.out,
            "\nA \"shall\" *can fail* if its basis is the text or it is essential. A second-hand one and a \"should\" \
             *only warn*, and a\n\"may\" is *optional*. Whatever is uncovered or excluded is *untested*."
        )
    }

    /// Each broken requirement once, with the gravest of its findings.
    fn readings(&mut self, results: &Results) -> io::Result<()> {
        let mut findings: Vec<_> = results.findings.iter().filter(|finding| !finding.readings.is_empty()).collect();
        findings.sort_by_key(|finding| (finding.requirement.clause(), &finding.requirement, Reverse(finding.verdict)));
        findings.dedup_by(|a, b| a.requirement == b.requirement);
        if !findings.is_empty() {
            let columns = ["Requirement", "Finding", "Defect in the standard", "Reading"];
            self.table("## Readings that bear on the findings", &columns, false)?;
        }
        for finding in findings {
            let (id, verdict) = (finding.requirement.to_string(), finding.verdict.to_string());
            finding.readings.iter().try_for_each(|one| self.row([&id, &verdict, &one.defect, &one.reading]))?;
        }
        Ok(())
    }

    fn exercised(&mut self, results: &Results) -> io::Result<()> {
        let (codes, transitions) = (&results.exercised.warning_codes, &results.exercised.transitions);
        if !codes.is_empty() {
            writeln!(self.out, "\n## Warning codes exercised ({})\n\n{}", codes.len(), words::list(codes))?;
        }
        if !transitions.is_empty() {
            let heading = format!("## State transitions exercised ({})", transitions.len());
            self.table(&heading, &["Machine", "From", "To"], false)?;
            transitions.iter().try_for_each(|one| self.row([&one.machine, &one.from, &one.to]))?;
        }
        if !results.unnoticed.is_empty() {
            self.table("## Changes that no check noticed", &["Where", "Changes"], false)?;
            unnoticed::fold(&results.unnoticed).into_iter().try_for_each(|row| self.row([row.place, row.changes]))?;
        }
        Ok(())
    }

    fn clause(&mut self, clause: &Section) -> io::Result<()> {
        let heading = format!("### {}", escape(&format!("{} {}", clause.id, clause.title())));
        self.table(
            &heading,
            &["Step", "Requirement", "Role", "Level", "Basis", "Status", "Fault caught", "Scenarios, or why excluded"],
            true,
        )?;
        let prefix = format!("{}/", clause.id);
        for requirement in &clause.requirements {
            let RequirementResult { text, role, level, status, reason, scenarios, .. } = requirement;
            // The one that caught the fault comes first.
            let mut scenarios: Vec<_> = scenarios.iter().collect();
            scenarios.sort_by_key(|id| Some(*id) != requirement.proof_scenario.as_ref());
            let scenarios: Vec<_> = scenarios.iter().map(|id| id.strip_prefix(&prefix).unwrap_or(id)).collect();
            let evidence = reason.clone().unwrap_or_else(|| words::first_of(&scenarios, SCENARIOS_SHOWN));
            let step = words::step(requirement).to_owned();
            let basis = words::basis(requirement);
            let (role, level, proof) =
                (role.to_string(), level.to_string(), requirement.proof.clone().unwrap_or_default());
            let cells = [step, text.clone(), role, level, basis, status.to_string(), proof, evidence];
            self.row(cells.into_iter().chain(self.verdict(requirement.verdict)))?;
        }
        Ok(())
    }

    fn verdict(&self, verdict: Option<Verdict>) -> Option<String> {
        self.judged.then(|| verdict.map(|verdict| verdict.to_string()).unwrap_or_default())
    }

    fn table(&mut self, heading: &str, columns: &[&str], with_verdict: bool) -> io::Result<()> {
        let verdict = (with_verdict && self.judged).then_some(&"Verdict");
        writeln!(self.out, "\n{heading}\n")?;
        self.row(columns.iter().chain(verdict))?;
        writeln!(self.out, "|{}", "---|".repeat(columns.iter().chain(verdict).count()))
    }

    fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        let cells: Vec<_> = cells.into_iter().map(|cell| escape(cell.as_ref())).collect();
        writeln!(self.out, "| {} |", cells.join(" | "))
    }
}

fn counts(coverage: Coverage) -> impl Iterator<Item = String> {
    let counts = [coverage.proven, coverage.covered, coverage.uncovered, coverage.excluded];
    counts.into_iter().map(|count| count.to_string()).chain([coverage.share()])
}

/// For text inside a line. No line starts with foreign text, so list and quote marks need no escape.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text.trim()).chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}
