//! The clauses and their requirements, the verdicts, and the one result model.

mod clause;
pub mod load;
mod reading;
pub mod results;
mod verdict;

use std::collections::HashMap;
use std::sync::LazyLock;

pub use clause::{Addressee, Basis, Clause, ClauseId, Level, Refusal, Requirement, RequirementId, Role};
pub use reading::Reading;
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

struct File<'a> {
    name: &'a str,
    text: &'a str,
    /// A user's file may have replaced the clause that a built-in reading names.
    may_name_lost_steps: bool,
}

impl Catalogue {
    pub fn built_in() -> &'static Catalogue {
        static BUILT_IN: LazyLock<Catalogue> =
            LazyLock::new(|| Catalogue::with(&[]).unwrap_or_else(|e| panic!("the built-in catalogue is broken: {e}")));
        &BUILT_IN
    }

    /// The built-in clauses and those of the given files (name, text), which replace their namesakes.
    pub fn with(extra: &[(String, String)]) -> Result<Catalogue, Error> {
        let built_in = FILES.iter().map(|&(name, text)| File { name, text, may_name_lost_steps: !extra.is_empty() });
        let extra = extra.iter().map(|(name, text)| File { name, text, may_name_lost_steps: false });
        let mut parsed: Vec<(Clause, File)> = Vec::new();
        for file in built_in.chain(extra) {
            let mut clause = Clause::parse(file.text).map_err(|cause| Error { file: file.name.into(), cause })?;
            let abouts = clause.requirements.iter_mut().flat_map(|requirement| &mut requirement.about);
            abouts.for_each(|about| about.file = file.name.into());
            parsed.retain(|(earlier, _)| earlier.id != clause.id);
            parsed.push((clause, file));
        }
        parsed.sort_by(|a, b| a.0.id.cmp(&b.0.id));
        let (clauses, files): (Vec<Clause>, Vec<File>) = parsed.into_iter().unzip();
        let mut index = HashMap::new();
        for (c, clause) in clauses.iter().enumerate() {
            for (r, requirement) in clause.requirements.iter().enumerate() {
                index.insert(requirement.id.clone(), (c, r));
            }
        }
        let mut catalogue = Catalogue { clauses, index };
        files.iter().enumerate().try_for_each(|(clause, file)| catalogue.attach_readings(clause, file))?;
        Ok(catalogue)
    }

    /// Gives each reading of one clause to the requirements that it bears on.
    fn attach_readings(&mut self, clause: usize, file: &File) -> Result<(), Error> {
        let mut places = Vec::new();
        for (position, listed) in self.clauses[clause].readings.iter().enumerate() {
            for id in &listed.steps {
                if let Some(&place) = self.index.get(id) {
                    places.push((place, listed.reading.clone()));
                } else if !file.may_name_lost_steps {
                    let message = format!("a reading names {id}, which is not in the catalogue");
                    let cause =
                        crate::yaml::error_at(file.text, &["readings", &position.to_string(), "steps"], message);
                    return Err(Error { file: file.name.into(), cause: cause.to_string() });
                }
            }
        }
        for ((c, r), reading) in places {
            let readings = &mut self.clauses[c].requirements[r].readings;
            if !readings.contains(&reading) {
                readings.push(reading);
            }
        }
        Ok(())
    }

    /// The supporting clauses too.
    pub fn all_clauses(&self) -> impl Iterator<Item = &Clause> {
        self.clauses.iter()
    }

    /// The clauses that coverage counts, in the standard's order.
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.all_clauses().filter(|clause| !clause.supporting)
    }

    pub fn clause(&self, id: &ClauseId) -> Option<&Clause> {
        self.clauses.iter().find(|clause| clause.id == *id)
    }

    pub fn requirement(&self, id: &RequirementId) -> Option<&Requirement> {
        self.index.get(id).map(|&(c, r)| &self.clauses[c].requirements[r])
    }
}
