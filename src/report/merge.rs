//! What several runs established together.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::outline::{UniqueNames, is_conclusive};
use crate::catalogue::results::{Command, Finding, RequirementResult, Results, Status};
use crate::catalogue::{RequirementId, Verdict};

/// A scenario that several runs played gets its role in its id, so that findings still point at one scenario.
/// Baselines are dropped: a known failure is a failure here.
pub fn merge(runs: Vec<Results>) -> Results {
    let mut merged = Results::new(Command::Coverage);
    merged.subject.role = unanimous(runs.iter().map(|run| run.subject.role));
    merged.subject.release = unanimous(runs.iter().map(|run| run.subject.release));
    merged.subject.target = unanimous(runs.iter().map(|run| run.subject.target.clone()));
    let verdict = verdict_beyond_requirements(&runs);

    let mut seen = HashSet::new();
    let ids = runs.iter().flat_map(|run| &run.scenarios).map(|scenario| &scenario.id);
    let repeated: HashSet<String> = ids.filter(|id| !seen.insert(*id)).cloned().collect();
    let mut names = UniqueNames::default();
    let mut places: HashMap<RequirementId, usize> = HashMap::new();
    for mut run in runs {
        rename_scenarios(&mut run, &repeated, &mut names);
        for requirement in run.requirements {
            let place = *places.entry(requirement.id.clone()).or_insert(merged.requirements.len());
            match merged.requirements.get_mut(place) {
                Some(earlier) => absorb(earlier, requirement),
                None => merged.requirements.push(requirement),
            }
        }
        merged.sip_messages = merged.sip_messages.saturating_add(run.sip_messages);
        merged.findings.extend(run.findings.into_iter().map(|finding| Finding { known: false, ..finding }));
        merged.scenarios.extend(run.scenarios);
        merged.exercised.warning_codes.extend(run.exercised.warning_codes);
        merged.exercised.transitions.extend(run.exercised.transitions);
        merged.unnoticed.extend(run.unnoticed);
        add_new(&mut merged.notes, run.notes);
        add_new(&mut merged.gaps, run.gaps);
        add_new(&mut merged.subject.files, run.subject.files);
    }
    let mut changes = HashSet::new();
    merged.unnoticed.retain(|one| changes.insert(one.clone()));
    merged.requirements.sort_by_cached_key(|requirement| requirement.id.clause());
    merged.verdict = Verdict::sum(merged.requirements.iter().filter_map(|one| one.verdict).chain([verdict]));
    merged
}

/// The sum, except that missing evidence in one run does not hide what another run saw.
fn together(a: Verdict, b: Verdict) -> Verdict {
    std::cmp::max_by_key(a, b, |verdict| (is_conclusive(*verdict), *verdict))
}

fn verdict_beyond_requirements(runs: &[Results]) -> Verdict {
    let mut scenarios = BTreeMap::new();
    let mut verdicts = Vec::new();
    for run in runs {
        for scenario in &run.scenarios {
            let verdict = scenarios.entry((&scenario.id, scenario.role)).or_default();
            *verdict = together(*verdict, scenario.verdict);
        }
        verdicts.extend(run.findings.iter().map(|finding| finding.verdict));
        // A gap that can be named is one that another run may have filled.
        let mut parts =
            run.scenarios.iter().map(|one| one.verdict).chain(run.requirements.iter().flat_map(|r| r.verdict));
        let is_named = run.gaps.is_empty() && parts.any(|verdict| verdict == Verdict::Inconclusive);
        if run.verdict != Verdict::Inconclusive || !is_named {
            verdicts.push(run.verdict);
        }
    }
    Verdict::sum(scenarios.into_values().chain(verdicts))
}

fn rename_scenarios(run: &mut Results, repeated: &HashSet<String>, names: &mut UniqueNames) {
    let mut renamed: HashMap<String, (Verdict, String)> = HashMap::new();
    for scenario in run.scenarios.iter_mut().filter(|scenario| repeated.contains(&scenario.id)) {
        let role = scenario.role.map(|role| format!("@{role}")).unwrap_or_default();
        let id = names.claim(&format!("{}{role}", scenario.id));
        let worst = renamed.entry(std::mem::replace(&mut scenario.id, id)).or_default();
        if scenario.verdict >= worst.0 {
            *worst = (scenario.verdict, scenario.id.clone());
        }
    }
    let in_findings = run.findings.iter_mut().flat_map(|finding| &mut finding.scenario);
    for id in in_findings.chain(run.requirements.iter_mut().flat_map(|requirement| &mut requirement.scenarios)) {
        if let Some((_, new)) = renamed.get(id) {
            id.clone_from(new);
        }
    }
}

fn absorb(into: &mut RequirementResult, other: RequirementResult) {
    into.status = into.status.max(other.status);
    into.verdict = into.verdict.into_iter().chain(other.verdict).reduce(together);
    into.reason = into.reason.take().or(other.reason).filter(|_| into.status == Status::Excluded);
    into.basis = into.basis.or(other.basis);
    if into.proof.is_none() {
        (into.about, into.proof, into.proof_scenario) = (other.about, other.proof, other.proof_scenario);
    }
    add_new(&mut into.scenarios, other.scenarios);
}

fn add_new(list: &mut Vec<String>, more: Vec<String>) {
    let mut seen: HashSet<String> = list.iter().cloned().collect();
    list.extend(more.into_iter().filter(|item| seen.insert(item.clone())));
}

fn unanimous<T: PartialEq>(mut values: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)?
}
