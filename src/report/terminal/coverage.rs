//! The catalogue and its coverage, for a terminal.

use std::io;

use super::{BOLD, DIM, Report, badge, colour, paint};
use crate::catalogue::Verdict;
use crate::catalogue::results::{RequirementResult, Status};
use crate::report::outline::{Coverage, Strength};
use crate::report::{unnoticed, words};
use crate::text::printable;

impl Report<'_> {
    pub(super) fn coverage(&mut self) -> io::Result<()> {
        for clause in self.outline.clauses.iter().filter(|clause| !clause.requirements.is_empty()) {
            let id = paint(BOLD, &clause.id.to_string());
            writeln!(self.out, "{id} {}: {}", printable(&clause.title()), clause.coverage().share())?;
            let width = clause.requirements.iter().map(|one| words::step(one).len()).max().unwrap_or(0).min(24);
            for requirement in &clause.requirements {
                writeln!(self.out, "  {}", row(requirement, width))?;
                let reason = requirement.reason.iter().map(|reason| ("reason", reason));
                let scenarios = requirement.scenarios.iter().map(|id| ("scenario", id));
                let about = Some(requirement.about.join(", ")).filter(|about| !about.is_empty());
                let evidence = (scenarios.chain(about.iter().map(|about| ("about", about))))
                    .chain(requirement.proof.iter().map(|proof| ("caught", proof)))
                    .chain(requirement.proof_scenario.iter().map(|id| ("caught by", id)));
                for (label, value) in reason.chain(evidence.filter(|_| self.verbose)) {
                    writeln!(self.out, "  {:width$} {DIM}{label}:{DIM:#} {}", "", printable(value))?;
                }
            }
        }
        let exercised = &self.results.exercised;
        let codes = exercised.warning_codes.iter().map(u16::to_string);
        self.listing("warning codes exercised", codes.len(), [words::list(codes)])?;
        let transitions =
            exercised.transitions.iter().map(|one| format!("{}: {} -> {}", one.machine, one.from, one.to));
        self.listing("state transitions exercised", transitions.len(), transitions)?;
        let rows = unnoticed::fold(&self.results.unnoticed).into_iter();
        let rows = rows.map(|row| format!("{}: {}", row.place, row.changes));
        self.listing("changes that no check noticed", self.results.unnoticed.len(), rows)?;
        let roles = Strength::by_role(&self.results.requirements);
        self.listing("roles", roles.len(), roles.iter().map(|(role, strength)| format!("{role}: {strength}")))?;
        self.remarks()?;

        let coverage = Coverage::of(&self.results.requirements);
        writeln!(self.out, "\n{}: {coverage}", words::catalogue_size(&self.outline))?;
        write!(self.out, "testable requirements checked: {}", coverage.share())?;
        if self.results.verdict != Verdict::NotApplicable {
            write!(self.out, "; verdict: {}", words::with_caveat(badge(self.results.verdict), self.results))?;
        }
        writeln!(self.out)
    }

    fn listing(&mut self, title: &str, count: usize, lines: impl IntoIterator<Item = String>) -> io::Result<()> {
        if count == 0 {
            return Ok(());
        }
        writeln!(self.out, "\n{} ({count})", paint(BOLD, title))?;
        lines.into_iter().try_for_each(|line| writeln!(self.out, "  {}", printable(&line)))
    }
}

fn row(requirement: &RequirementResult, width: usize) -> String {
    let RequirementResult { role, level, status, .. } = requirement;
    let style = match status {
        Status::Proven | Status::Covered => colour(Verdict::Pass),
        Status::Uncovered => colour(Verdict::Warning),
        Status::Excluded => DIM,
    };
    let verdict = requirement.verdict.map(|verdict| format!("[{}] ", badge(verdict))).unwrap_or_default();
    let (step, text) = (printable(words::step(requirement)), printable(&requirement.text));
    let basis = words::basis(requirement);
    format!("{step:width$} {role:<15} {level:<6} {basis:<11} {style}{status:<9}{style:#} {verdict}{text}")
}
