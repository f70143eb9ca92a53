//! What a check found.

use crate::catalogue::results::Finding;
use crate::catalogue::{ClauseId, Requirement, RequirementId, Verdict};
use crate::sip::{H, Message};

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Holds,
    Broken(Box<Mismatch>),
    /// The evidence is missing, for this reason.
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    pub expected: String,
    pub actual: String,
    /// The byte of the message at which the fault lies.
    pub offset: Option<usize>,
    /// The header whose absence is the fault.
    pub missing: Option<H>,
}

impl Outcome {
    pub fn broken(expected: impl Into<String>, actual: impl Into<String>, offset: Option<usize>) -> Outcome {
        Outcome::Broken(Box::new(Mismatch { expected: expected.into(), actual: actual.into(), offset, missing: None }))
    }

    /// Notes that a breach comes down to this header's absence, if the message does lack it.
    pub fn for_want_of(mut self, header: H, message: &Message) -> Outcome {
        if let Outcome::Broken(mismatch) = &mut self {
            mismatch.missing = Some(header).filter(|&header| !message.has(header));
        }
        self
    }

    /// `otherwise` runs only when the condition is false, so that a sound message costs no text.
    pub fn unless(condition: bool, otherwise: impl FnOnce() -> Outcome) -> Outcome {
        if condition { Outcome::Holds } else { otherwise() }
    }

    /// Both must hold. A breach outweighs missing evidence.
    pub fn and(self, other: Outcome) -> Outcome {
        match (self, other) {
            (broken @ Outcome::Broken(_), _) | (_, broken @ Outcome::Broken(_)) => broken,
            (Outcome::Holds, other) => other,
            (unknown, _) => unknown,
        }
    }

    pub fn is_broken(&self) -> bool {
        matches!(self, Outcome::Broken(_))
    }

    pub fn verdict(&self, requirement: &Requirement) -> Verdict {
        match self {
            Outcome::Holds => Verdict::Pass,
            Outcome::Broken(_) => requirement.verdict_when_broken(),
            Outcome::Unknown(_) => Verdict::Inconclusive,
        }
    }

    /// The finding that a breach of this requirement in this message makes, if it makes one.
    pub fn finding(&self, requirement: &Requirement, message: Option<(u64, &[u8])>) -> Option<Finding> {
        let (Outcome::Broken(mismatch), verdict) = (self, self.verdict(requirement)) else { return None };
        verdict.is_finding().then(|| Finding {
            frame: message.map(|(frame, _)| frame),
            line: message.zip(mismatch.offset).map(|((_, bytes), offset)| crate::text::line_at(bytes, offset)),
            ..Finding::new(requirement, verdict, mismatch.expected.clone(), mismatch.actual.clone())
        })
    }
}

impl FromIterator<Outcome> for Outcome {
    fn from_iter<I: IntoIterator<Item = Outcome>>(outcomes: I) -> Outcome {
        outcomes.into_iter().fold(Outcome::Holds, Outcome::and)
    }
}

#[derive(Clone, Debug)]
pub struct Check {
    /// As `ClauseId::parse` takes it.
    pub clause: &'static str,
    pub step: &'static str,
    pub outcome: Outcome,
}

impl Check {
    pub fn requirement(&self) -> RequirementId {
        ClauseId::parse(self.clause).requirement(self.step)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Checks(pub Vec<Check>);

impl Checks {
    /// Gives the function by which a rule reports on the steps of one clause.
    pub fn clause(&mut self, clause: &'static str) -> impl FnMut(&'static str, Outcome) {
        move |step, outcome| self.0.push(Check { clause, step, outcome })
    }

    pub fn broken(&self) -> usize {
        self.0.iter().filter(|check| check.outcome.is_broken()).count()
    }
}
