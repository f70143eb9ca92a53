//! The steps of an action, as they stand in a feature.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::mcvideo::Priority;
use crate::steps::Ordinal;

/// A field and its value, in the table of a step that sends.
pub type Field = (&'static str, String);

/// The steps of one action.
#[derive(Clone, Default)]
pub struct Steps(Vec<Step>);

#[derive(Clone)]
struct Step {
    keyword: &'static str,
    text: String,
    table: Vec<Vec<String>>,
}

impl Steps {
    fn push(&mut self, keyword: &'static str, text: String, table: Vec<Vec<String>>) {
        self.0.push(Step { keyword, text, table });
    }

    pub fn given(&mut self, phrase: String) {
        self.push("Given", phrase, Vec::new());
    }

    pub fn when(&mut self, phrase: String) {
        self.when_with(phrase, &[]);
    }

    pub fn when_with(&mut self, phrase: String, fields: &[Field]) {
        let table = fields.iter().map(|(name, value)| vec![name.to_string(), value.clone()]).collect();
        self.push("When", if fields.is_empty() { phrase } else { format!("{phrase} with") }, table);
    }

    /// Something that no requirement at hand demands. If it does not hold, the walk is inconclusive.
    pub fn assume(&mut self, phrase: String) {
        self.push("Then", phrase, Vec::new());
    }

    pub fn check(&mut self, phrase: impl Into<String>, requirement: &str) {
        self.push("Then", format!("{} [{requirement}]", phrase.into()), Vec::new());
    }

    /// Each row has a name, a value and a requirement.
    pub fn check_table(&mut self, phrase: impl Into<String>, rows: impl IntoIterator<Item = [String; 3]>) {
        let table: Vec<_> = rows.into_iter().map(|[name, value, id]| vec![name, value, format!("[{id}]")]).collect();
        if !table.is_empty() {
            self.push("Then", phrase.into(), table);
        }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The requirements that it cites.
    fn citations(&self) -> impl Iterator<Item = &str> {
        let texts = self.0.iter().flat_map(|step| step.table.iter().flatten().chain([&step.text]));
        texts.filter_map(|text| Some(text.strip_suffix(']')?.rsplit_once('[')?.1))
    }

    pub fn has_check(&self) -> bool {
        self.citations().next().is_some()
    }

    /// The same for any two actions that check the same requirements, whoever acts.
    pub fn outcome(&self) -> u64 {
        FxBuildHasher.hash_one(self.citations().collect::<BTreeSet<_>>())
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut previous = "";
        for Step { keyword, text, table } in &self.0 {
            let shown = if std::mem::replace(&mut previous, keyword) == *keyword { "And" } else { keyword };
            writeln!(f, "    {shown} {text}{}", if table.is_empty() { "" } else { ":" })?;
            let width = |column: usize| table.iter().map(|row| row[column].len()).max().unwrap_or_default();
            for row in table {
                let cells: Vec<_> = row.iter().enumerate().map(|(at, cell)| format!("{cell:0$}", width(at))).collect();
                writeln!(f, "      | {} |", cells.join(" | "))?;
            }
        }
        Ok(())
    }
}

/// "in the second call", for a party's call of this number.
pub fn in_call(number: usize) -> String {
    format!("in the {} call", Ordinal(number))
}

/// The fields of a request for this priority. An emergency has to say whether it raises an alert (6.3.3.1.16).
pub fn raising(level: Priority, alert: bool) -> Vec<Field> {
    let mut fields = vec![(indicator(level), "true".into())];
    fields.extend((level == Priority::Emergency).then(|| ("alert-ind", alert.to_string())));
    fields.extend(alert.then(|| ("location", "present".into())));
    fields.push(("Resource-Priority", level.to_string()));
    fields
}

/// The fields of a request that cancels this priority.
pub fn cancelling(level: Priority) -> Vec<Field> {
    vec![(indicator(level), "false".into()), ("Resource-Priority", Priority::Normal.to_string())]
}

pub fn indicator(level: Priority) -> &'static str {
    if level == Priority::Emergency { "emergency-ind" } else { "imminentperil-ind" }
}
