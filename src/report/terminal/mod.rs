//! The report for a terminal. It always emits colour; the caller's stream strips what is not wanted.

mod coverage;

use std::collections::HashSet;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::excerpt::{self, Extent};
use super::outline::{self, Coverage, Outline, Tally};
use super::words;
use crate::catalogue::Verdict;
use crate::catalogue::results::{Command, Finding, Results, Scenario};
use crate::text::printable;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
/// When one cause leaves more scenarios than this without a result, they are counted and not named.
const CROWD: usize = 10;

pub fn write(results: &Results, verbose: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut report = Report { results, outline: Outline::new(results), verbose, out };
    match results.command {
        Command::Run | Command::Replay | Command::Explore => report.run(),
        Command::Check => report.check(),
        Command::Load => report.load(),
        Command::Coverage => report.coverage(),
    }
}

fn colour(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Pass => AnsiColor::Green.on_default(),
        Verdict::Warning => AnsiColor::Yellow.on_default(),
        Verdict::Fail => AnsiColor::Red.on_default().bold(),
        Verdict::Inconclusive => AnsiColor::Magenta.on_default(),
        Verdict::NotApplicable => DIM,
    }
}

fn paint(style: Style, text: &str) -> String {
    format!("{style}{}{style:#}", printable(text))
}

fn badge(verdict: Verdict) -> String {
    paint(colour(verdict), &verdict.to_string())
}

struct Report<'a> {
    results: &'a Results,
    outline: Outline<'a>,
    verbose: bool,
    out: &'a mut dyn Write,
}

impl Report<'_> {
    fn run(&mut self) -> io::Result<()> {
        self.tree()?;
        self.findings(Extent::USUAL)?;
        self.remarks()?;
        let tally = Tally::of(self.results.scenarios.iter().map(|scenario| scenario.verdict));
        let seed = self.results.seed.map(|seed| format!("seed {seed}; ")).unwrap_or_default();
        self.verdict(&format!("{}: {tally:#}; {seed}", words::count(self.results.scenarios.len(), "scenario")))?;
        let failed = tally.fail + if self.results.strict { tally.warning } else { 0 };
        let skipped = tally.inconclusive + tally.not_applicable;
        let passed = self.results.scenarios.len() - failed - skipped;
        writeln!(self.out, "scenarios: {passed} passed, {failed} failed, {skipped} skipped")
    }

    fn check(&mut self) -> io::Result<()> {
        let files = &self.results.subject.files;
        if !files.is_empty() {
            writeln!(self.out, "{}", paint(BOLD, &words::first_of(files, 5)))?;
        }
        let width = self.results.nodes.iter().map(|node| node.address.len()).max().unwrap_or_default();
        for node in &self.results.nodes {
            writeln!(self.out, "  {:width$}  {}", printable(&node.address), words::node(node))?;
        }
        if let Some(calls) = &self.results.calls {
            writeln!(self.out, "  calls: {}", words::calls(calls))?;
        }
        for requirement in self.results.requirements.iter().filter(|_| self.verbose) {
            if let Some(verdict) = requirement.verdict {
                let line = format!("{} {}", requirement.id, requirement.text);
                writeln!(self.out, "  {} {}", badge(verdict), printable(&line))?;
            }
        }
        self.findings(Extent::Around(2))?;
        self.remarks()?;
        let tally = Tally::of(self.results.findings.iter().map(|finding| finding.verdict));
        self.verdict(&format!("{}, {}; ", words::count(tally.fail, "failure"), words::count(tally.warning, "warning")))
    }

    fn load(&mut self) -> io::Result<()> {
        self.results
            .load
            .iter()
            .flat_map(super::load::facts)
            .try_for_each(|(label, value)| self.fact(label, &value))?;
        self.findings(Extent::Around(2))?;
        self.remarks()?;
        let messages = words::count(self.results.sip_messages, "SIP message");
        writeln!(
            self.out,
            "\n{messages} judged; verdict: {}",
            words::with_caveat(badge(self.results.verdict), self.results)
        )
    }

    fn tree(&mut self) -> io::Result<()> {
        let crowds = outline::undecided(self.results).into_iter().filter(|(_, _, scenarios)| scenarios.len() > CROWD);
        let in_crowd: HashSet<_> = crowds.flat_map(|(_, _, scenarios)| scenarios).map(|one| &one.id).collect();
        let stands_out = |scenario: &Scenario| match scenario.verdict {
            Verdict::Pass => false,
            verdict => verdict.is_finding() || !in_crowd.contains(&scenario.id),
        };
        let mut spec = None;
        for clause in self.outline.clauses.iter().filter(|clause| !clause.scenarios.is_empty()) {
            if spec.replace(&clause.id.spec) != Some(&clause.id.spec) && !clause.id.spec.is_empty() {
                writeln!(self.out, "{}", paint(BOLD, &clause.id.spec))?;
            }
            let verdict = Verdict::sum(clause.scenarios.iter().map(|scenario| scenario.verdict));
            let counts = paint(colour(verdict), &clause.tally().to_string());
            writeln!(self.out, "  {} {}: {counts}", paint(BOLD, &clause.id.number), printable(&clause.title()))?;
            for scenario in clause.scenarios.iter().filter(|scenario| self.verbose || stands_out(scenario)) {
                writeln!(self.out, "    {} {}", badge(scenario.verdict), printable(&scenario.name))?;
            }
        }
        Ok(())
    }

    fn findings(&mut self, extent: Extent) -> io::Result<()> {
        let mut shown = HashSet::new();
        for finding in outline::by_urgency(&self.results.findings) {
            let known = if finding.known { " (known)" } else { "" };
            writeln!(self.out, "\n{}{known} {}", badge(finding.verdict), paint(BOLD, finding.requirement.as_str()))?;
            writeln!(self.out, "  {}", printable(&finding.text))?;
            let is_first_showing = shown.insert((&finding.scenario, finding.frame));
            match (self.verbose, finding.known) {
                (true, _) => self.evidence(finding, Extent::Whole)?,
                (false, false) if is_first_showing => self.evidence(finding, extent)?,
                (false, _) => self.evidence(finding, Extent::Around(0))?,
            }
        }
        Ok(())
    }

    fn evidence(&mut self, finding: &Finding, extent: Extent) -> io::Result<()> {
        let scenario = self.outline.scenario_of(finding);
        for (label, value) in words::facts(finding, scenario) {
            self.fact(label, &value)?;
        }
        if let Some(message) = self.outline.message_of(finding) {
            self.fact("message", &words::route(message))?;
            for line in excerpt::lines(message, finding.line, extent) {
                let style = if line.offends { colour(finding.verdict) } else { Style::new() };
                writeln!(self.out, "    {}", paint(style, &line.text))?;
            }
        }
        scenario.and_then(|scenario| scenario.rerun.as_ref()).map_or(Ok(()), |rerun| self.fact("rerun", rerun))
    }

    fn fact(&mut self, label: &str, value: &str) -> io::Result<()> {
        writeln!(self.out, "  {DIM}{label:<9}{DIM:#}{}", printable(value))
    }

    /// Why scenarios have no result, the notes, and the baseline.
    fn remarks(&mut self) -> io::Result<()> {
        let mut lines = Vec::new();
        for (verdict, reason, scenarios) in outline::undecided(self.results) {
            let which = match scenarios.as_slice() {
                [only] => printable(&only.id).into_owned(),
                several => words::count(several.len(), "scenario"),
            };
            lines.push(format!("{} ({which}): {}", badge(verdict), printable(reason)));
        }
        lines.extend(
            self.results.gaps.iter().map(|gap| format!("{}: {}", badge(Verdict::Inconclusive), printable(gap))),
        );
        lines.extend(self.results.notes.iter().map(|note| format!("{} {}", paint(BOLD, "note:"), printable(note))));
        if let Some(baseline) = &self.results.baseline {
            lines.push(format!("{} {}", paint(BOLD, "baseline"), printable(&words::baseline(baseline))));
            let fixed = paint(colour(Verdict::Pass), "fixed");
            lines.extend(baseline.fixed.iter().map(|one| format!("  {fixed} {}", printable(&words::failure(one)))));
        }
        if lines.is_empty() { Ok(()) } else { writeln!(self.out, "\n{}", lines.join("\n")) }
    }

    fn verdict(&mut self, totals: &str) -> io::Result<()> {
        let messages = words::count(self.results.sip_messages, "SIP message");
        let checked = words::count(Coverage::of(&self.results.requirements).checked(), "requirement");
        writeln!(
            self.out,
            "\n{totals}{messages}; {checked} checked; verdict: {}",
            words::with_caveat(badge(self.results.verdict), self.results)
        )
    }
}
