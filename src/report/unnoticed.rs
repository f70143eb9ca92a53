//! Folds the unnoticed changes into rows that can be read.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::catalogue::results::Unnoticed;

/// The changes that go unnoticed in the same kinds of message of one role.
#[derive(Serialize)]
pub struct Row {
    pub place: String,
    pub changes: String,
}

pub fn fold(unnoticed: &[Unnoticed]) -> Vec<Row> {
    let mut messages: BTreeMap<(String, &str), BTreeSet<&str>> = BTreeMap::new();
    for one in unnoticed {
        let owner = one.role.map_or_else(|| one.clause.clone(), |role| role.to_string());
        messages.entry((owner, &one.change)).or_default().extend(one.message.as_deref());
    }
    type ByVerb<'a> = BTreeMap<&'a str, Vec<&'a str>>;
    let mut rows: BTreeMap<(String, BTreeSet<&str>), ByVerb<'_>> = BTreeMap::new();
    for ((owner, change), messages) in messages {
        let (verb, object) = change.split_once(' ').unwrap_or((change, ""));
        rows.entry((owner, messages)).or_default().entry(verb).or_default().push(object);
    }
    let rows = rows.into_iter().map(|((owner, messages), verbs)| {
        let messages: Vec<&str> = messages.into_iter().collect();
        let changes =
            verbs.into_iter().map(|(verb, objects)| format!("{verb} {}", objects.join(", ")).trim().to_owned());
        Row {
            place: if messages.is_empty() { owner } else { format!("{owner}, in {}", messages.join(", ")) },
            changes: changes.collect::<Vec<_>>().join("; "),
        }
    });
    rows.collect()
}
