//! The readings of the standard: beside a finding in each report, and as a page of the manual.

use regex::Regex;

use super::*;
use crate::catalogue::{Catalogue, Clause};
use crate::report::{html, json, junit, markdown, terminal};

const INTRODUCTION: &str = "<!-- Generated from the `readings` of features/**/*.yaml. Edit those, and run the tests with MCVET_UPDATE=1. -->
# Readings of the standard

The clauses have slips, gaps and contradictions. For example, 12.2.2.4 and F.1.3 give one session type two names, so mcvet
sends the first and accepts both. No implementation fails because of such a defect. A requirement that rests on a text that
was not available fails only if it is [essential](verdicts.md#what-may-fail), and otherwise gives a `warning` at most.

A report shows a reading beside each finding that it bears on. This page lists them all, under the clause whose
[requirements file](adding-a-clause.md#readings) holds them. A reading that bears on several clauses is listed once, so
search the page for a clause's number. [Security](security.md#what-rests-on-ts-33180) does the same for TS 33.180.
";

fn section(clause: &Clause, element: &Regex) -> String {
    let cell = |text: &str| element.replace_all(text, "`$0`").replace('|', "\\|");
    let own = format!("{}/", clause.id);
    let mut section =
        format!("\n## {} {}\n\n| Defect | Reading | Bears on |\n|---|---|---|\n", clause.id, clause.title);
    for listed in &clause.readings {
        let ids = listed.steps.iter().map(RequirementId::as_str);
        let steps: Vec<_> = ids.map(|id| id.strip_prefix(&own).or(id.strip_prefix("24.281/")).unwrap_or(id)).collect();
        let (defect, reading) = (cell(&listed.reading.defect), cell(&listed.reading.reading));
        section += &format!("| {defect} | {reading} | {} |\n", steps.join(", "));
    }
    section
}

#[test]
fn the_page_of_readings_is_current() {
    let element = Regex::new("<[^<>]+>").unwrap();
    let clauses = Catalogue::built_in().all_clauses().filter(|clause| !clause.readings.is_empty());
    let sections: String = clauses.map(|clause| section(clause, &element)).collect();
    assert_current("docs/readings.md", &format!("{INTRODUCTION}{sections}"));
}

#[test]
fn every_report_shows_a_findings_reading_once() {
    let text = render(|results, out| terminal::write(results, false, out), &run());
    let others = [json::write, html::write, junit::write, markdown::write].map(|write| render(write, &run()));
    for report in others.into_iter().chain([text]) {
        for sentence in ["Step 10 names no option tag.", "It means timer."] {
            assert_eq!(report.matches(sentence).count(), 1, "{report}");
        }
    }
}

#[test]
fn a_result_without_readings_opens() {
    let mut older = serde_json::to_value(run()).unwrap();
    assert!(older["findings"][0].get("readings").is_none());
    assert!(older["findings"][1].as_object_mut().unwrap().remove("readings").is_some());
    assert!(serde_json::from_value::<Results>(older).unwrap().findings[1].readings.is_empty());
}
