//! The clauses and their requirements, the verdicts, and the one result model.

mod clause;
pub mod load;
pub mod results;
mod verdict;

use std::collections::HashMap;
use std::sync::LazyLock;

pub use clause::{Addressee, Basis, Clause, ClauseId, Level, Refusal, Requirement, RequirementId, Role};
pub use verdict::Verdict;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/yaml_files.rs"));

#[derive(Debug, Default)]
pub struct Catalogue {
    clauses: Vec<Clause>,
    index: HashMap<RequirementId, (usize, usize)>,
}

#[derive(Debug, thiserror::Error)]
#[error("{file}: {cause}")]
pub struct Error {
    pub file: String,
    pub cause: String,
}

impl Catalogue {
    pub fn built_in() -> &'static Catalogue {
        static BUILT_IN: LazyLock<Catalogue> =
            LazyLock::new(|| Catalogue::with(&[]).unwrap_or_else(|e| panic!("the built-in catalogue is broken: {e}")));
        &BUILT_IN
    }

    /// The built-in clauses and those of the given files (name, text), which replace their namesakes.
    pub fn with(extra: &[(String, String)]) -> Result<Catalogue, Error> {
        let extra = extra.iter().map(|(name, text)| (name.as_str(), text.as_str()));
        let mut clauses: Vec<Clause> = Vec::new();
        for (file, text) in FILES.iter().copied().chain(extra) {
            let clause = Clause::parse(text).map_err(|cause| Error { file: file.into(), cause })?;
            clauses.retain(|earlier| earlier.id != clause.id);
            clauses.push(clause);
        }
        clauses.sort_by(|a, b| a.id.cmp(&b.id));
        let mut index = HashMap::new();
        for (c, clause) in clauses.iter().enumerate() {
            for (r, requirement) in clause.requirements.iter().enumerate() {
                index.insert(requirement.id.clone(), (c, r));
            }
        }
        Ok(Catalogue { clauses, index })
    }

    /// The clauses that coverage counts, in the standard's order.
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(|clause| !clause.supporting)
    }

    pub fn clause(&self, id: &ClauseId) -> Option<&Clause> {
        self.clauses.iter().find(|clause| clause.id == *id)
    }

    pub fn requirement(&self, id: &RequirementId) -> Option<&Requirement> {
        self.index.get(id).map(|&(c, r)| &self.clauses[c].requirements[r])
    }
}
