//! Turns a feature into scripts: every step is matched and every citation resolved before anything runs.

use std::collections::HashMap;

use cucumber::feature::Ext as _;
use cucumber::gherkin::{self, Feature, GherkinEnv, StepType};
use cucumber::step::{Collection, Context};

use super::script::{Error, Line, Script};
use crate::catalogue::results::Place;
use crate::catalogue::{Catalogue, ClauseId, RequirementId, Role};
use crate::steps::{Citations, World, reference};

pub fn compile(catalogue: &Catalogue, steps: &Collection<World>, file: &str, text: &str) -> Result<Vec<Script>, Error> {
    Compiler { catalogue, steps, matches: HashMap::new(), file }.feature(text)
}

struct Definition {
    run: cucumber::Step<World>,
    context: Context,
    /// Only the phrases that are listed under `Then` check anything.
    checks: bool,
}

struct Compiler<'a> {
    catalogue: &'a Catalogue,
    steps: &'a Collection<World>,
    /// Matching a phrase against every pattern is the slow part, and phrases repeat.
    matches: HashMap<String, Definition>,
    file: &'a str,
}

impl Compiler<'_> {
    fn error(&self, line: usize, cause: impl Into<String>) -> Error {
        Error { file: self.file.into(), line: Some(line), cause: cause.into() }
    }

    fn feature(&mut self, text: &str) -> Result<Vec<Script>, Error> {
        let unreadable = |cause: String| Error { file: self.file.into(), line: None, cause };
        if text.trim().is_empty() {
            return Err(unreadable("the file is empty".into()));
        }
        // The parser refuses an indented `Feature:` after a line of tags.
        let is_heading = |line: &&str| line.trim_start().starts_with("Feature:");
        let text = text.lines().find(is_heading).map_or(text.into(), |line| text.replacen(line, line.trim_start(), 1));
        let feature =
            Feature::parse(text, GherkinEnv::default()).map_err(|error| unreadable(format!("not Gherkin: {error}")))?;
        self.nothing_is_skipped(&feature)?;
        let feature = feature
            .expand_examples()
            .map_err(|e| self.error(e.pos.line, format!("no column of the examples is named <{}>", e.name)))?;
        let clause = feature.tags.iter().find(|tag| tag.contains('/')).map(|tag| ClauseId::parse(tag));
        let clause = clause.ok_or_else(|| {
            self.error(feature.position.line, "tag the feature with its clause, such as @24.281/11.2.3.1")
        })?;
        let in_rules =
            feature.rules.iter().flat_map(|rule| rule.scenarios.iter().map(move |scenario| (Some(rule), scenario)));
        let scenarios = feature.scenarios.iter().map(|scenario| (None, scenario)).chain(in_rules);
        let scripts: Vec<Script> = scenarios
            .map(|(rule, scenario)| self.scenario(&feature, rule, scenario, &clause))
            .collect::<Result<_, _>>()?;
        if scripts.is_empty() {
            Err(self.error(feature.position.line, "the feature has no scenario"))
        } else {
            Ok(scripts)
        }
    }

    /// Gherkin takes any text before the first step for a description, and an outline with no row for no scenario.
    fn nothing_is_skipped(&self, feature: &Feature) -> Result<(), Error> {
        for scenario in feature.scenarios.iter().chain(feature.rules.iter().flat_map(|rule| &rule.scenarios)) {
            let is_empty = |examples: &gherkin::Examples| examples.table.as_ref().is_none_or(|t| t.rows.len() < 2);
            if let Some(examples) = scenario.examples.iter().find(|examples| is_empty(examples)) {
                return Err(self.error(examples.position.line, "the examples have no row"));
            }
            let is_step = |text: &&str| {
                let phrase = text.trim().split_once(' ').map(|(_, rest)| parts(rest).0.trim_end_matches(" with"));
                let step = scenario.steps.first().zip(phrase).map(|(like, phrase)| with_phrase(like, phrase));
                // Pasting from a page or a terminal may hide the keyword behind one of these.
                let is_pasted = text.contains(['\u{A0}', '\x1B']) && ["Given", "When"].iter().any(|k| text.contains(k));
                is_pasted || step.is_some_and(|step| self.definition(&step).is_ok())
            };
            if let Some(text) = scenario.description.iter().flat_map(|description| description.lines()).find(is_step) {
                let cause = format!(
                    "`{}` would be skipped; begin it with Given, When, Then or And, and a plain space",
                    text.trim()
                );
                return Err(self.error(scenario.position.line, cause));
            }
        }
        Ok(())
    }

    fn scenario(
        &mut self,
        feature: &Feature,
        rule: Option<&gherkin::Rule>,
        scenario: &gherkin::Scenario,
        clause: &ClauseId,
    ) -> Result<Script, Error> {
        let line = scenario.position.line;
        let (mut roles, mut needs, mut is_slow) = (Vec::new(), Vec::new(), false);
        for tags in [&feature.tags, rule.map_or(&Vec::new(), |rule| &rule.tags), &scenario.tags] {
            let named: Vec<Role> = tags.iter().filter_map(|tag| tag.parse().ok()).collect();
            if let Some((tag, meant)) = tags.iter().find_map(|tag| Some((tag, misspelt_role(tag)?))) {
                return Err(self.error(line, format!("@{tag} is not a role; did you mean @{meant}?")));
            }
            // `@server` alone adds to the roles from further out; any other role replaces them.
            if named.iter().any(|role| *role != Role::Server) {
                roles.clear();
            }
            roles.extend(named);
            is_slow |= tags.iter().any(|tag| tag == "slow");
            for needed in tags.iter().filter_map(|tag| tag.strip_prefix("needs-")) {
                needs.push(needed.parse().map_err(|_| self.error(line, format!("`{needed}` is not a capability")))?);
            }
        }
        roles.sort();
        roles.dedup();
        if roles.is_empty() {
            return Err(
                self.error(line, "tag the feature or the scenario with the role under test, such as @controlling")
            );
        }
        let backgrounds = feature.background.iter().chain(rule.and_then(|rule| rule.background.as_ref()));
        let steps = backgrounds.flat_map(|background| &background.steps).chain(&scenario.steps);
        let lines: Vec<Line> = steps.map(|step| self.step(step, clause)).collect::<Result<_, _>>()?;
        let checks = |line: &Line| line.citations.all().next().is_some() || line.place.text.contains("meets clause");
        if !lines.iter().any(checks) {
            return Err(self.error(
                line,
                "no step of the scenario cites a requirement in square brackets, so it could never fail",
            ));
        }
        let words = scenario.name.to_lowercase().replace('\'', "");
        let slug =
            words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        let (name, feature) = (scenario.name.clone(), feature.name.clone());
        Ok(Script {
            id: format!("{clause}/{slug}"),
            clause: clause.clone(),
            feature,
            name,
            roles,
            needs,
            is_slow,
            halts: false,
            is_plain: false,
            lines,
        })
    }

    fn step(&mut self, written: &gherkin::Step, clause: &ClauseId) -> Result<Line, Error> {
        let line = written.position.line;
        let cite = |text: &str| self.citations(text, clause).map_err(|cause| self.error(line, cause));
        let (phrase, cited) = parts(&written.value);
        let phrase = if written.table.is_some() { phrase.trim_end_matches(" with") } else { phrase };
        let rows = written.table.iter().flat_map(|table| &table.rows);
        let rows = rows.map(|row| cite(row.get(2).map_or("", |cell| cell.trim_matches(['[', ']']))));
        let citations = Citations { step: cite(cited)?, rows: rows.collect::<Result<_, _>>()? };

        let step = with_phrase(written, phrase);
        if !self.matches.contains_key(phrase) {
            let found = self
                .definition(&step)
                .and_then(|found| self.with_sane_numbers(found))
                .map_err(|cause| self.error(line, cause))?;
            self.matches.insert(phrase.into(), found);
        }
        let Definition { run, context, checks } = &self.matches[phrase];
        if written.table.is_some() && !reference::takes_table(phrase) {
            return Err(self.error(line, "this step takes no table; to check fields, follow it with `And it has:`"));
        } else if !checks && citations.all().next().is_some() {
            return Err(self.error(line, "this step checks nothing, so it cannot cite a requirement"));
        }
        let place = Place {
            file: self.file.into(),
            line,
            text: format!("{} {}", written.keyword.trim(), written.value.trim()),
        };
        Ok(Line { place, citations, definition: *run, context: Context { step, matches: context.matches.clone() } })
    }

    /// Any phrase may follow any keyword.
    fn definition(&self, step: &gherkin::Step) -> Result<Definition, String> {
        for ty in [step.ty, StepType::When, StepType::Then, StepType::Given] {
            match self.steps.find(&gherkin::Step { ty, ..step.clone() }) {
                Ok(Some((&run, _, _, context))) => {
                    return Ok(Definition { run, context, checks: ty == StepType::Then });
                }
                Ok(None) => {}
                Err(error) => return Err(format!("the step `{}` is ambiguous. {error}", step.value)),
            }
        }
        Err(format!("the step `{}` is undefined{}", step.value, reference::hint(&step.value)))
    }

    /// cucumber panics over an `{int}` that does not fit its type. A text parameter would take a word in its place.
    fn with_sane_numbers(&self, found: Definition) -> Result<Definition, String> {
        let Context { step, matches } = &found.context;
        let is_number = |text: &str| !text.is_empty() && text.trim_start_matches('-').chars().all(char::is_numeric);
        let is_text = |number| self.definition(&with_phrase(step, &step.value.replace(number, "x"))).is_ok();
        let mut values = matches.iter().map(|(_, value)| value.as_str());
        match values.find(|&value| is_number(value) && value.parse::<u16>().is_err() && !is_text(value)) {
            Some(number) => Err(format!("{number} is not a number from 0 to {}", u16::MAX)),
            None => Ok(found),
        }
    }

    /// `11a`, `6.3.2.1.3/4` or `23.281/7.1.2.2/A1`, separated by commas.
    fn citations(&self, text: &str, own: &ClauseId) -> Result<Vec<RequirementId>, String> {
        let resolve = |citation: &str| {
            let id = own.cite(citation);
            match self.catalogue.requirement(&id) {
                Some(requirement) if requirement.excluded.is_some() => {
                    Err(format!("{id} is excluded, so no step can check it"))
                }
                Some(_) => Ok(id),
                None => Err(format!("{id} is not in the catalogue")),
            }
        };
        text.split(',').map(str::trim).filter(|citation| !citation.is_empty()).map(resolve).collect()
    }
}

/// A step's phrase, and what it cites.
fn parts(step: &str) -> (&str, &str) {
    let text = step.trim().trim_end_matches(':');
    text.strip_suffix(']').and_then(|text| text.rsplit_once(" [")).unwrap_or((text, ""))
}

fn with_phrase(step: &gherkin::Step, phrase: &str) -> gherkin::Step {
    gherkin::Step { value: phrase.into(), ..step.clone() }
}

/// Users may have tags of their own, but one that is nearly a role would leave the scenario with the wrong role.
fn misspelt_role(tag: &str) -> Option<Role> {
    let is_near = |role: &Role| strsim::damerau_levenshtein(&role.to_string(), &tag.to_lowercase()) <= 1;
    <Role as clap::ValueEnum>::value_variants().iter().copied().find(is_near).filter(|_| tag.parse::<Role>().is_err())
}
