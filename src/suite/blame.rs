//! Who is at fault for what a step found, and under which requirement.

use super::Suite;
use crate::catalogue::{Refusal, Requirement, Role};
use crate::judge::Outcome;
use crate::mcvideo::{McMessage, Priority, WarningCode};
use crate::sip::H;
use crate::stage::Stage;
use crate::steps::{Assessed, Standstill};

impl Suite {
    /// A request that should have gone through has not. A requirement about a refusal is broken only if the IUT gave
    /// that refusal. Otherwise the blame lies with the step that carries the request out.
    pub(super) fn blame_standstill(&self, assessed: Vec<Assessed>, standstill: &Standstill) -> Vec<Assessed> {
        let mut blamed = Vec::new();
        for mut one in assessed {
            let clause = self.catalogue.clause(&one.requirement.clause());
            let Some(clause) = clause.filter(|_| one.outcome.as_ref().is_some_and(Outcome::is_broken)) else {
                blamed.push(one);
                continue;
            };
            let response = standstill.refusal.as_ref();
            let is_named = |requirement: &&Requirement| {
                let code = requirement.refusal.and_then(|refusal| refusal.warning);
                code.zip(response).is_some_and(|(code, response)| WarningCode(code).is_in(response))
            };
            let named: Vec<&Requirement> = clause.requirements.iter().filter(is_named).collect();
            let is_given = |refusal: Refusal| match refusal.warning {
                Some(_) => named.iter().any(|requirement| requirement.id == one.requirement),
                None => {
                    named.is_empty()
                        && response.and_then(|r: &McMessage| r.status()).is_some_and(|s| s.0 == refusal.status)
                }
            };
            let own = self.catalogue.requirement(&one.requirement).and_then(|requirement| requirement.refusal);
            let under = |requirement| Assessed { requirement, ..one.clone() };
            match (own, &named[..]) {
                (Some(refusal), _) if is_given(refusal) => {}
                (Some(_), [only]) => blamed.push(under(only.id.clone())),
                (Some(_), _) => blamed.extend(clause.carried_out.clone().map(under)),
                (None, [only]) => blamed.push(under(only.id.clone())),
                (None, _) => {}
            }
            if own.is_some_and(|refusal| !is_given(refusal)) {
                one.outcome = Some(Outcome::Unknown("the request did not go through, but not for this reason".into()));
            }
            blamed.push(one);
        }
        blamed
    }
}

/// Why a breach may be the SIP core's doing, if it may: the IUT's message lacks a header that a core may remove, or
/// a step looks at what the IUT had to decide by that header alone.
pub(super) fn excuse_by_core(assessed: &Assessed, stage: &Stage, is_by_step: bool) -> Option<String> {
    let Some(Outcome::Broken(mismatch)) = &assessed.outcome else { return None };
    let claims_more_than_it_asks = |request: &McMessage| {
        let asked = request.info().indicators();
        let value = |level| stage.bed.system.priority(level);
        let claims = |level| value(level).is_in(request) && value(level) != value(Priority::Normal);
        asked.emergency != Some(true)
            && (claims(Priority::Emergency) || claims(Priority::ImminentPeril) && asked.imminent_peril != Some(true))
    };
    let stimulus = stage
        .trace
        .stimulus()
        .filter(|_| is_by_step && stage.role != Role::Client)
        .map(|place| &stage.trace[place].message);
    let decisive = stimulus.is_some_and(claims_more_than_it_asks).then_some(H::ResourcePriority);
    mismatch.missing.into_iter().chain(decisive).find_map(|header| stage.may_remove(header))
}

/// After a message that one side cannot read the scenario goes astray, and only what the judge has found still counts.
pub(super) fn allowing_for_unread(mut assessed: Assessed, stage: &Stage) -> Assessed {
    if assessed.outcome.as_ref().is_some_and(|outcome| *outcome != Outcome::Holds)
        && let Some(cause) = stage.trace.misunderstanding()
    {
        let mut found =
            assessed.place.and_then(|place| stage.trace.get(place)).into_iter().flat_map(|seen| &seen.checks.0);
        if !found.any(|check| check.outcome.is_broken() && check.requirement() == assessed.requirement) {
            assessed.outcome = Some(Outcome::Unknown(cause));
        }
    }
    assessed
}
