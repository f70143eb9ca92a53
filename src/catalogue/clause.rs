//! A clause, its requirements and their identifiers, as a requirements file states them.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Verdict;
use super::reading::{ListedReading, Reading, ReadingEntry};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    JsonSchema,
    clap::ValueEnum,
    strum::Display,
    strum::EnumString,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Role {
    /// The MCVideo client
    Client,
    /// The participating function
    Participating,
    /// The controlling function
    Controlling,
    /// The non-controlling function of a group
    NonControlling,
    /// The server functions combined, seen only from the client side
    Server,
}

/// Who must meet a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Addressee {
    Client,
    Participating,
    Controlling,
    NonControlling,
    Server,
    /// Whoever sends the message.
    Any,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Level {
    #[default]
    Shall,
    Should,
    May,
}

/// What a requirement rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Basis {
    /// The text of the clause, a schema or an RFC.
    Text,
    /// Second-hand facts, but no reading of the standard could allow a breach.
    Essential,
    /// Any other second-hand fact. A breach is a warning at most.
    SecondHand,
}

impl Level {
    /// What it means for an IUT to break a requirement of this level.
    pub fn verdict_when_broken(self, basis: Basis) -> Verdict {
        match (self, basis) {
            (Level::May, _) => Verdict::NotApplicable,
            (Level::Shall, Basis::Text | Basis::Essential) => Verdict::Fail,
            (Level::Shall, Basis::SecondHand) | (Level::Should, _) => Verdict::Warning,
        }
    }
}

/// A specification and a clause number in it: `24.281/10.2.2.3.1.1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClauseId {
    pub spec: String,
    pub number: String,
}

impl ClauseId {
    /// A bare number is a clause of TS 24.281.
    pub fn parse(text: &str) -> ClauseId {
        let (spec, number) = text.split_once('/').unwrap_or(("24.281", text));
        ClauseId { spec: spec.into(), number: number.into() }
    }

    /// Whether `selector` (`10.2`, `24.281/10.2` or `24.281`) names this clause or one above it.
    pub fn is_under(&self, selector: &str) -> bool {
        let prefix = match selector.split_once('/') {
            Some((spec, prefix)) if spec == self.spec => prefix,
            Some(_) => return false,
            None if selector == self.spec => return true,
            None => selector,
        };
        let prefix = prefix.trim_end_matches('.').to_ascii_uppercase();
        self.number.strip_prefix(&prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }

    pub fn requirement(&self, step: &str) -> RequirementId {
        RequirementId(format!("{self}/{step}").into())
    }

    /// A step of this clause, such as `2A`, or of another, such as `6.3.2.1.3/4` or `23.281/7.1.2.2/A1`.
    pub fn cite(&self, citation: &str) -> RequirementId {
        match citation.rsplit_once('/') {
            Some((clause, step)) => ClauseId::parse(clause).requirement(step),
            None => self.requirement(citation),
        }
    }

    fn sort_key(&self) -> (bool, &str, Vec<(u32, &str)>) {
        let parts = self.number.split('.').map(|part| {
            // 7.3.1A comes between 7.3.1 and 7.3.2, and an annex after every chapter.
            (part.trim_end_matches(char::is_alphabetic).parse().unwrap_or(u32::MAX), part)
        });
        (self.spec != "24.281", &self.spec, parts.collect())
    }
}

impl Ord for ClauseId {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for ClauseId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for ClauseId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.spec, self.number)
    }
}

/// Specification, clause and step: `24.281/10.2.2.3.1.1/11a`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct RequirementId(Arc<str>);

impl RequirementId {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn clause(&self) -> ClauseId {
        ClauseId::parse(self.0.rsplit_once('/').map_or(&self.0, |(clause, _)| clause))
    }
}

impl fmt::Display for RequirementId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

#[derive(Debug)]
pub struct Clause {
    pub id: ClauseId,
    pub title: String,
    /// A clause that the judge leans on but that mcvet does not claim to cover, such as SIP's grammar.
    pub supporting: bool,
    /// Its text is not at hand, so all that is known of it comes from others who have read it.
    pub is_second_hand: bool,
    /// The step that carries out a request which no step refuses.
    pub carried_out: Option<RequirementId>,
    pub requirements: Vec<Requirement>,
    pub readings: Vec<ListedReading>,
}

#[derive(Debug)]
pub struct Requirement {
    pub id: RequirementId,
    pub role: Addressee,
    pub level: Level,
    pub text: String,
    /// Why it cannot be tested from outside.
    pub excluded: Option<String>,
    pub basis: Basis,
    /// The refusal that it demands of some requests, and so forbids for the others.
    pub refusal: Option<Refusal>,
    /// The readings that bear on it, whichever clause lists them.
    pub readings: Vec<Arc<Reading>>,
    /// What it is about, where its sentence does not tell.
    pub about: Option<About>,
}

/// The terms of an `about` key, which the proof reads, and where they stand.
#[derive(Debug)]
pub struct About {
    pub terms: Vec<String>,
    pub file: String,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Refusal {
    pub status: u16,
    pub warning: Option<u16>,
}

impl Requirement {
    /// What it means for an IUT to act otherwise.
    pub fn verdict_when_broken(&self) -> Verdict {
        self.level.verdict_when_broken(self.basis)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct ClauseFile {
    clause: String,
    title: String,
    role: Addressee,
    #[serde(default)]
    supporting: bool,
    #[serde(default)]
    second_hand: bool,
    carried_out: Option<String>,
    requirements: Vec<Entry>,
    #[serde(default)]
    readings: Vec<ReadingEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Entry {
    step: String,
    text: String,
    role: Option<Addressee>,
    #[serde(default)]
    level: Level,
    excluded: Option<String>,
    basis: Option<Basis>,
    /// Another way to write `basis: second-hand`.
    #[serde(default)]
    second_hand: bool,
    refusal: Option<Refusal>,
    about: Option<Vec<String>>,
}

impl Clause {
    pub(super) fn parse(text: &str) -> Result<Clause, String> {
        let file: ClauseFile = crate::yaml::parse(text).map_err(|e| e.to_string())?;
        let id = ClauseId::parse(&file.clause);
        let mut requirements: Vec<Requirement> = Vec::new();
        for entry in file.requirements {
            let step = &entry.step;
            if step.is_empty() || !step.chars().all(|c| c.is_ascii_alphanumeric() || "-.".contains(c)) {
                return Err(format!("step `{step}` may hold only letters, digits, `-` and `.`"));
            }
            let id = id.requirement(step);
            if requirements.iter().any(|earlier| earlier.id == id) {
                return Err(format!("step `{step}` is listed twice"));
            }
            let usual = if entry.second_hand || file.second_hand { Basis::SecondHand } else { Basis::Text };
            let basis = entry.basis.unwrap_or(usual);
            if entry.second_hand && basis != Basis::SecondHand {
                return Err(format!("step `{step}` has both `second-hand: true` and `basis: {basis}`; remove one"));
            }
            let about = entry.about.map(|terms| {
                let keys = ["requirements", &requirements.len().to_string(), "about"];
                About { terms, file: String::new(), line: crate::yaml::error_at(text, &keys, String::new()).line }
            });
            requirements.push(Requirement {
                id,
                role: entry.role.unwrap_or(file.role),
                level: entry.level,
                text: entry.text,
                excluded: entry.excluded,
                basis,
                refusal: entry.refusal,
                readings: Vec::new(),
                about,
            });
        }
        let readings = file.readings.into_iter().map(|entry| entry.listed_in(&id)).collect();
        let carried_out = file.carried_out.map(|step| id.requirement(&step));
        match &carried_out {
            Some(named) if requirements.iter().all(|requirement| requirement.id != *named) => {
                Err(format!("`carried-out` names {named}, which is not listed"))
            }
            None if requirements.iter().any(|requirement| requirement.refusal.is_some()) => {
                Err("a clause with a `refusal` needs `carried-out`: the step for a request that is not refused".into())
            }
            _ => Ok(Clause {
                id,
                title: file.title,
                supporting: file.supporting,
                is_second_hand: file.second_hand,
                carried_out,
                requirements,
                readings,
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_selector_takes_whole_numbers_only() {
        let clause = ClauseId::parse("24.281/6.2.8.1.13");
        for selector in ["6", "6.2.8.1", "6.2.", "6.2.8.1.13", "24.281", "24.281/6.2"] {
            assert!(clause.is_under(selector), "{selector}");
        }
        for selector in ["6.2.8.1.1", "23.281/6", "2", ""] {
            assert!(!clause.is_under(selector), "{selector}");
        }
    }

    #[test]
    fn clauses_sort_as_the_standard_prints_them() {
        let sorted = ["6.2.8.1.2", "6.2.8.1.10", "10.2", "F.1.2", "23.281/7.1"].map(ClauseId::parse);
        assert!(sorted.is_sorted());
    }

    #[test]
    fn only_a_shall_of_the_text_or_an_essential_one_can_fail() {
        let clause = Clause::parse(
            "{clause: '1', title: t, role: client, requirements: [{step: a, text: t}, {step: b, text: t, level: should},
              {step: c, text: t, second-hand: true}, {step: d, text: t, level: may}, {step: e, text: t, basis: essential},
              {step: f, text: t, basis: second-hand}, {step: g, text: t, level: should, basis: essential}]}",
        )
        .unwrap();
        let verdicts: Vec<_> = clause.requirements.iter().map(Requirement::verdict_when_broken).collect();
        use Verdict::{Fail, NotApplicable, Warning};
        assert_eq!(verdicts, [Fail, Warning, Warning, NotApplicable, Fail, Warning, Warning]);
    }

    #[test]
    fn a_requirement_of_a_second_hand_clause_fails_only_if_it_says_so() {
        let text = "{clause: '1', title: t, role: client, second-hand: true,
                     requirements: [{step: a, text: t}, {step: b, text: t, basis: essential}]}";
        let bases: Vec<_> = Clause::parse(text).unwrap().requirements.iter().map(|it| it.basis).collect();
        assert_eq!(bases, [Basis::SecondHand, Basis::Essential]);
    }

    #[test]
    fn a_requirement_has_one_basis() {
        let text =
            "{clause: '1', title: t, role: client, requirements: [{step: a, text: t, basis: text, second-hand: true}]}";
        assert!(Clause::parse(text).unwrap_err().starts_with("step `a` has both"));
    }
}
