//! The reference of phrases, which build.rs gathers from the doc comments and attributes in this directory.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use super::send::messages::KINDS;

struct Vocabulary {
    topics: &'static [Topic],
    parameters: &'static [Parameter],
}

/// One file of steps.
struct Topic {
    name: &'static str,
    about: &'static str,
    phrases: &'static [Phrase],
}

struct Phrase {
    keyword: &'static str,
    text: &'static str,
    is_regex: bool,
    about: &'static str,
}

struct Parameter {
    name: &'static str,
    about: &'static str,
    pattern: &'static str,
}

const VOCABULARY: Vocabulary = include!(concat!(env!("OUT_DIR"), "/vocabulary.rs"));

const INTRODUCTION: &str = "# Step phrases

`mcvet steps` prints this page from the code. [adding-a-clause.md](adding-a-clause.md) describes tags, citations, and the
fields and values that tables and checks name. Run your own features with `mcvet run --features DIR`.

Any phrase may follow any keyword. `a(n)` is optional text, `with/on` and `(a|b)` are choices, and `{name}` is a
[parameter](#parameters). A step that takes a table may end in `with:`. Citations such as `[2A]` come last.
";

impl Phrase {
    /// A regular expression is written like the other phrases, as far as it can be.
    fn readable(&self) -> String {
        if !self.is_regex {
            return self.text.into();
        }
        let plain = [
            ("([a-z][a-z0-9-]*)", "{name}"),
            (r"(\S+)", "{field}"),
            (r"(\d+)", "{int}"),
            ("(.+)", "{value}"),
            ("(?:", "("),
        ];
        let text = self.text.trim_start_matches('^').trim_end_matches('$');
        plain.iter().fold(text.into(), |text: String, (pattern, words)| text.replace(pattern, words))
    }
}

pub fn markdown() -> String {
    let code = |text: &str| format!("`{}`", text.replace('|', "\\|"));
    let mut page = String::from(INTRODUCTION);
    for topic in VOCABULARY.topics {
        let (initial, rest) = topic.name.split_at(1);
        page += &format!("\n## {}{}\n\n{}\n\n", initial.to_uppercase(), rest.replace('_', " "), prose(topic.about));
        page += "| Phrase | Meaning |\n|---|---|\n";
        for phrase in topic.phrases {
            page += &format!("| {} {} | {} |\n", phrase.keyword, code(&phrase.readable()), prose(phrase.about));
        }
    }
    page += "\n## Parameters\n\n| Parameter | Meaning | Pattern |\n|---|---|---|\n";
    page += "| `{int}` | A whole number. | `\\d+` |\n| `{string}` | Text in quotes. | `\"[^\"]*\"` |\n";
    page += "| `{word}` | One word. | `\\S+` |\n";
    for Parameter { name, about, pattern } in VOCABULARY.parameters {
        page += &format!("| `{{{name}}}` | {} | {} |\n", prose(about), code(pattern));
    }
    let kinds: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
    page + &format!("\nA `{{kind}}` is one of: {}.\n", kinds.join(", "))
}

/// Text for a table's cell, in which an element's name is not taken for HTML.
fn prose(text: &str) -> String {
    let pieces = text
        .split('`')
        .enumerate()
        .map(|(at, piece)| if at % 2 == 0 { piece.replace('<', "&lt;") } else { piece.into() });
    pieces.collect::<Vec<_>>().join("`").replace('|', "\\|")
}

/// Whether the step with this text reads a table. Any other would pass with its table unchecked.
pub fn takes_table(step: &str) -> bool {
    static PHRASES: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^it has$| are$| sends an? | hands over | answers (the \S+ with )?\d").expect("it is valid")
    });
    PHRASES.is_match(step)
}

/// A hint for an undefined step: the phrase with which it shares the most fixed words, allowing for slips.
pub fn hint(step: &str) -> String {
    let likeness = |phrase: &str| {
        let (step, phrase) = (fixed_words(step), fixed_words(phrase));
        let nearness = |word: &String| {
            let scores = step.iter().map(|typed| strsim::normalized_damerau_levenshtein(word, typed));
            scores.filter(|score| *score >= 0.6).fold(-0.6, f64::max)
        };
        phrase.iter().map(nearness).sum::<f64>()
    };
    if let Some(odd) = step.chars().find(|c| "’‘“”\u{A0}\t".contains(*c)) {
        return format!("; it holds U+{:04X}, so retype it with plain spaces and quotes", u32::from(odd));
    }
    let phrases = VOCABULARY.topics.iter().flat_map(|topic| topic.phrases).map(Phrase::readable);
    let scored = phrases.map(|phrase| (best_spelling(&phrase, &likeness), phrase));
    match scored.filter(|(score, _)| *score > 0.5).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, phrase)) => format!("; did you mean `{phrase}`? `mcvet steps` lists the phrases"),
        None => "; `mcvet steps` lists the phrases".into(),
    }
}

/// The highest score among the choices of `(a|b)` and `a(n)`.
fn best_spelling(phrase: &str, score: &impl Fn(&str) -> f64) -> f64 {
    let group = phrase.split_once(')').and_then(|(head, after)| Some((head.rsplit_once('(')?, after)));
    let Some(((before, inside), after)) = group else { return score(phrase) };
    let choices = inside.split('|').chain((!inside.contains('|')).then_some(""));
    choices.map(|choice| best_spelling(&format!("{before}{choice}{after}"), score)).fold(f64::MIN, f64::max)
}

fn fixed_words(text: &str) -> BTreeSet<String> {
    let text = text.to_lowercase().replace("n't", " not");
    let words = text.split_whitespace().filter(|word| !word.contains(['{', '/']));
    words.map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_phrase_is_described() {
        for phrase in VOCABULARY.topics.iter().flat_map(|topic| topic.phrases) {
            assert!(!phrase.about.is_empty(), "`{}` has no doc comment", phrase.text);
        }
    }

    #[test]
    fn a_slip_is_led_to_its_phrase() {
        for (typed, meant) in [
            ("alice ask to call bob", "`{name} asks to call {name}{options}`"),
            ("alice asks to hangup", "|hang up|"),
            ("alice's client doesn't show \"alert\"", "`{name}'s client does not show {string}`"),
            ("alice’s MVEA is initiated", "U+2019"),
        ] {
            assert!(hint(typed).contains(meant), "{typed}{}", hint(typed));
        }
        assert!(!hint("pigs fly").contains("did you mean"));
    }
}
