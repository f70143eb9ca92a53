//! A mistake in a test bed file, drawn under the user's own line.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::text::{did_you_mean, printable};
use crate::yaml;

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// No more of a line than this is drawn on either side of the mistake.
const CONTEXT: usize = 100;

impl Error {
    pub(super) fn of_file(path: &Path, cause: impl std::fmt::Display) -> Error {
        Error(format!("{}: {cause}", path.display()))
    }

    pub(super) fn drawn(path: &Path, text: &str, error: yaml::Error) -> Error {
        static SECRET: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"(?i)((?:pass(?:[^e:=]|\b)|pwd|token|secret|authorization|api-?key|cookie)[\w-]*["']?\s*[:=]\s*)\S.*"#).expect("a valid pattern")
        });
        let yaml::Error { line, column, message } = error;
        // A no-break space after a key upsets the reader only on the next line.
        let joined = text.lines().take(line).enumerate().find_map(|(at, source)| {
            let key = source.split_once(":\u{A0}").filter(|(key, _)| !key.contains(['#', ':']))?.0;
            Some((at + 1, key.chars().count() + 2))
        });
        let (line, column) = joined.unwrap_or((line, column));
        let source = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        let message = reworded(&message, source);
        let (cause, hint) = message.split_once("; ").unwrap_or((&message, ""));
        let source: Vec<char> = SECRET.replace(source, "$1…").replace('\t', " ").chars().collect();
        let at = column.saturating_sub(1).min(source.len());
        let before = String::from_iter(&source[at.saturating_sub(CONTEXT)..at]);
        let after = String::from_iter(source[at..].iter().take(CONTEXT));
        let (before, after) = (printable(&before), printable(&after));
        let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(before.chars().count()));
        let (path, cause, hint) = (path.display(), printable(cause), printable(hint));
        let drawing =
            format!("{path}:{line}:{column}: {cause}\n {line} | {before}{after}\n {margin} | {indent}^ {hint}");
        Error(drawing.trim_end().into())
    }
}

/// The YAML reader's message in a user's terms, as `cause; hint`.
fn reworded(message: &str, line: &str) -> String {
    let is_syntax =
        ["while scanning", "while parsing", "not allowed in this context"].iter().any(|m| message.contains(m));
    let indentation = &line[..line.len() - line.trim_start().len()];
    if indentation.contains('\t') && is_syntax {
        return "this line is indented with a tab; YAML takes only spaces".into();
    }
    let code = line.split(" #").next().unwrap_or_default();
    if let Some(odd) = code.chars().find(|c| "\u{A0}\u{202F}\u{3000}\u{200B}\u{FEFF}“”‘’–：".contains(*c)) {
        let cause = message.split([';', ',']).next().unwrap_or_default();
        return format!("{cause}; the line holds U+{:04X}, so retype it with plain spaces and quotes", u32::from(odd));
    }
    for (theirs, ours) in [("unknown field `", "key"), ("unknown variant `", "value")] {
        let Some((word, rest)) = message.split_once(theirs).and_then(|(_, rest)| rest.split_once("`, ")) else {
            continue;
        };
        let known: Vec<&str> = rest.split('`').skip(1).step_by(2).collect();
        // Without a space after the colon, the value is part of the key.
        let (word, is_joined) = word.split_once([':', '=']).map_or((word, false), |(key, _)| (key, ours == "key"));
        let hint = match format!("{word}-env") {
            _ if is_joined => "; write `key: value`, with a colon and a space".into(),
            key if known.contains(&key.as_str()) => {
                format!("; put it in an environment variable and name that in `{key}`")
            }
            _ => hint(word, &known),
        };
        return format!("unknown {ours} `{word}`{hint}");
    }
    if is_syntax {
        return format!(
            "this is not YAML: {message}; check the indentation, the quotes and the space after each colon"
        );
    }
    let message = message.replace("missing field", "missing key").replace("invalid type: ", "found ");
    message
        .replace("expected a sequence", "expected a list; write it as [one, two]")
        .replace("a boolean", "true or false")
}

/// The nearest of the known words, or else all of them.
pub(super) fn hint(word: &str, known: &[&str]) -> String {
    let near = did_you_mean(&word.to_lowercase(), known.iter().copied());
    if near.is_empty() { format!("; use one of: {}", known.join(", ")) } else { near }
}
