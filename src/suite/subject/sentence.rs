//! Reads from a requirement's sentence what it is about. The steps that cite it have no say in that.

use std::sync::LazyLock;

use regex::{Captures, Regex};
use serde::Deserialize;

use super::{Statuses, Subject};
use crate::catalogue::{Catalogue, ClauseId, Requirement};
use crate::sip::{H, Status};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Vocabulary {
    asides: Vec<Pattern>,
    conditions: Vec<Pattern>,
    reference: Pattern,
    names: Phrases,
    settings: Phrases,
    paraphrases: Phrases,
    outcomes: Phrases,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Pattern(Regex);

impl TryFrom<String> for Pattern {
    type Error = regex::Error;

    fn try_from(text: String) -> Result<Pattern, regex::Error> {
        // Unicode's word classes take a hundred times as long to compile.
        Regex::new(&text.replace(r"\w", "[[:word:]]").replace(r"\d", "[0-9]").replace(r"\b", r"(?-u:\b)")).map(Pattern)
    }
}

/// Patterns, each with its terms.
#[derive(Deserialize)]
struct Phrases(Vec<(Pattern, Vec<String>)>);

static VOCABULARY: LazyLock<Vocabulary> =
    LazyLock::new(|| crate::yaml::parse(include_str!("vocabulary.yaml")).expect("the built-in vocabulary is valid"));

impl Phrases {
    /// The subjects that `text` names, of each pattern the last first. With `uses_up`, their words are struck out.
    fn find(&self, text: &mut String, uses_up: bool) -> Vec<Subject> {
        let mut subjects = Vec::new();
        for (Pattern(pattern), terms) in &self.0 {
            if !pattern.is_match(text) {
                continue;
            }
            let matches: Vec<Captures<'_>> = pattern.captures_iter(text).collect();
            for (found, term) in matches.iter().rev().flat_map(|found| terms.iter().map(move |term| (found, term))) {
                let mut filled = String::new();
                found.expand(term, &mut filled);
                // Not every word that looks like a header's name is one.
                subjects.extend(filled.parse::<Subject>());
            }
            if uses_up {
                *text = pattern.replace_all(text, "~").into_owned();
            }
        }
        subjects
    }
}

/// The subjects of a requirement, in the order in which changes to them are tried.
pub fn subjects_of(requirement: &Requirement, catalogue: &Catalogue) -> Vec<Subject> {
    let mut subjects = own_subjects(requirement);
    // "As clause X says" is about whatever that clause is about.
    let reference = VOCABULARY.reference.0.captures(&requirement.text).filter(|_| requirement.about.is_none());
    if let Some(clause) = reference.and_then(|found| catalogue.clause(&ClauseId::parse(&found[1]))) {
        let inherited = clause.requirements.iter().flat_map(own_subjects);
        subjects.extend(
            inherited.filter(|subject| !matches!(subject, Subject::Sent(_) | Subject::Unsent(_) | Subject::Input(_))),
        );
    }
    without_repeats(subjects)
}

fn own_subjects(requirement: &Requirement) -> Vec<Subject> {
    if let Some(about) = &requirement.about {
        return about.terms.iter().filter_map(|term| term.parse().ok()).collect();
    }
    let mut subjects = of_sentence(&requirement.text);
    if let Some(refusal) = requirement.refusal {
        subjects.push(Subject::Status(Statuses::Only(Status(refusal.status))));
        subjects.extend(refusal.warning.map(|_| Subject::Header(H::Warning)));
    }
    subjects
}

/// A change to the IUT's output must touch what the sentence demands. What its condition names can only be hidden
/// from the IUT, and only if the demand is no more than an outcome.
fn of_sentence(sentence: &str) -> Vec<Subject> {
    let vocabulary = &*VOCABULARY;
    let strike = |text: String, aside: &Pattern| aside.0.replace_all(&text, "").trim().to_owned();
    let mut whole = vocabulary.asides.iter().fold(sentence.to_owned(), strike);
    let (mut demand, mut condition) = (whole.clone(), String::new());
    for Pattern(pattern) in &vocabulary.conditions {
        let cut = |found: &Captures<'_>| {
            condition += &format!("{}; ", &found[1]);
            found[0].replacen(&found[1], "", 1)
        };
        demand = pattern.replace_all(&demand, cut).into_owned();
    }
    let (is_about_it, words) = (demand.starts_with("it "), demand.clone());
    let mut names = vocabulary.names.find(&mut demand, true);
    let paraphrases = vocabulary.paraphrases.find(&mut demand, true);
    let mut conditions = vocabulary.names.find(&mut condition, true);
    if is_about_it && names.is_empty() && paraphrases.is_empty() {
        names = std::mem::take(&mut conditions);
    }
    conditions.extend(vocabulary.paraphrases.find(&mut condition, true));
    let is_outcome = names.is_empty() && paraphrases.is_empty();
    let inputs = innermost(conditions).into_iter().filter(|_| is_outcome).filter_map(|subject| subject.as_input());

    let fields = (names.into_iter().flat_map(|subject| in_named_states(subject, &words)))
        .chain(vocabulary.settings.find(&mut whole, false))
        .chain(inputs)
        .chain(paraphrases);
    without_repeats([innermost(fields.collect()), vocabulary.outcomes.find(&mut demand, true)].concat())
}

/// A machine in each of its states that the demand names, the last first. With none named, in any.
fn in_named_states(subject: Subject, demand: &str) -> Vec<Subject> {
    let Subject::State(machine, None) = subject else { return vec![subject] };
    let words = demand.rsplit([' ', ',', '.']);
    let named = words.filter_map(|word| machine.states().iter().find(|state| **state == word));
    let states: Vec<Subject> = named.map(|state| Subject::State(machine, Some(state))).collect();
    if states.is_empty() { vec![subject] } else { states }
}

fn innermost(subjects: Vec<Subject>) -> Vec<Subject> {
    subjects.iter().filter(|outer| !subjects.iter().any(|inner| outer.holds(inner))).cloned().collect()
}

fn without_repeats(subjects: Vec<Subject>) -> Vec<Subject> {
    let firsts = subjects.iter().enumerate().filter(|(at, subject)| !subjects[..*at].contains(subject));
    firsts.map(|(_, subject)| subject.clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_term_of_the_vocabulary_is_read_and_written_alike() {
        let Vocabulary { names, settings, paraphrases, outcomes, .. } = &*VOCABULARY;
        let terms = [names, settings, paraphrases, outcomes].into_iter().flat_map(|all| &all.0).flat_map(|one| &one.1);
        for term in terms.filter(|term| !term.contains('$')) {
            assert_eq!(term.parse::<Subject>().map(|subject| subject.to_string()).as_ref(), Ok(term));
        }
    }

    #[test]
    fn a_sentence_is_about_what_it_demands() {
        for (sentence, terms) in [
            ("That 180 is sent to the client.", "sent 180"),
            ("That 403 has <emergency-ind> true.", "<emergency-ind>"),
            ("With MVES set, the call has <emergency-ind> true.", "<emergency-ind>"),
            ("On a refusal, MVEG goes from confirm-pending to in-progress.", "MVEG in-progress, MVEG confirm-pending"),
            ("For locally initiated viewing, the offer has mc_implicit_request.", "SDP/mc_implicit_request"),
            ("If there is an <mcvideo-client-id>, it is the first one.", "<mcvideo-client-id>"),
            ("A user who may not make private calls gets 403.", "allow-private-call, 403"),
            ("A call with Answer-Mode gets 403, and nothing is sent on.", "received Answer-Mode, 403, unsent"),
            ("For such a user, the client sends no INVITE.", "unsent INVITE"),
            ("The function does its best.", ""),
        ] {
            let subjects: Vec<String> = of_sentence(sentence).iter().map(Subject::to_string).collect();
            assert_eq!(subjects.join(", "), terms, "{sentence}");
        }
    }
}
