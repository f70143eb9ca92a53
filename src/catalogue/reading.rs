//! The standard's defects, and how mcvet reads each.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ClauseId, RequirementId};

/// A slip, gap or contradiction in the standard, and what mcvet makes of it.
#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Reading {
    /// What is wrong with the text.
    pub defect: String,
    /// What mcvet takes it to mean, or what it sends and accepts.
    pub reading: String,
}

/// A reading as one clause lists it.
#[derive(Debug)]
pub struct ListedReading {
    pub reading: Arc<Reading>,
    /// The requirements that it bears on, in this clause or in others.
    pub steps: Vec<RequirementId>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ReadingEntry {
    steps: Vec<String>,
    defect: String,
    reading: String,
}

impl ReadingEntry {
    pub(super) fn listed_in(self, clause: &ClauseId) -> ListedReading {
        ListedReading {
            reading: Arc::new(Reading { defect: self.defect, reading: self.reading }),
            steps: self.steps.iter().map(|step| clause.cite(step)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::catalogue::{Catalogue, ClauseId, Error};

    fn with_clause(clause: &str, readings: &str) -> Result<Catalogue, Error> {
        let head = "title: t\nrole: client\nrequirements: [{step: a, text: t}, {step: b, text: t}]";
        Catalogue::with(&[("mine.yaml".into(), format!("clause: {clause}\n{head}\n{readings}"))])
    }

    fn defects<'a>(catalogue: &'a Catalogue, clause: &str, step: &str) -> Vec<&'a str> {
        let requirement = catalogue.requirement(&ClauseId::parse(clause).requirement(step)).unwrap();
        requirement.readings.iter().map(|reading| reading.defect.as_str()).collect()
    }

    #[test]
    fn a_reading_bears_on_the_steps_that_it_names_in_any_clause() {
        let readings = "readings: [{steps: [a, a, 11.2.3.1/2A], defect: d, reading: r}]";
        let catalogue = with_clause("99.1.1", readings).unwrap();
        assert_eq!(defects(&catalogue, "99.1.1", "a"), ["d"]);
        assert_eq!(defects(&catalogue, "11.2.3.1", "2A"), ["d"]);
        assert!(defects(&catalogue, "99.1.1", "b").is_empty());
    }

    #[test]
    fn an_unknown_step_is_named_with_its_file_and_place() {
        let sound = "readings:\n  - {steps: [a], defect: d, reading: r}\n  - defect: d\n    reading: r";
        for (step, id) in [("c", "24.281/99.1.1/c"), ("99.9/a", "24.281/99.9/a")] {
            let error = with_clause("99.1.1", &format!("{sound}\n    steps: [b, {step}]")).unwrap_err().to_string();
            assert_eq!(
                error,
                format!("mine.yaml: line 9, column 5: a reading names {id}, which is not in the catalogue")
            );
        }
    }

    #[test]
    fn a_users_file_may_leave_out_a_step_that_a_built_in_reading_names() {
        assert!(!defects(Catalogue::built_in(), "15.3.1.4", "6").is_empty());
        assert!(with_clause("15.3.1.4", "").is_ok());
    }
}
