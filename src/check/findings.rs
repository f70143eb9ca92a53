//! Adds up the checks of a capture: a fault that repeats is one finding with a count.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Evidence, LinkMessage};
use crate::catalogue::results::{Finding, RequirementResult, Results, Status};
use crate::catalogue::{Catalogue, ClauseId, Level, Requirement, RequirementId, Role, Verdict};
use crate::judge::{Checks, Key, Outcome};

/// How many frames a repeated finding lists.
const FIRST_FRAMES: usize = 10;
/// Past this many findings, those of different functions and saved files are merged too.
const SEPARATE_FINDINGS: usize = 1000;
/// How many senders of one fault are counted.
const SENDERS: usize = 1000;

/// A clause and a step.
type Step = (&'static str, &'static str);

#[derive(Default)]
pub struct Tally {
    files: Vec<String>,
    /// By the addresses of the step's two texts, which are quicker to compare. One step may have several.
    steps: FxHashMap<[(usize, usize); 2], Judged>,
    /// Each function has its own, and so has each file of saved text. All clients share one.
    findings: BTreeMap<(Step, Option<Key>), (Finding, FxHashSet<Key>)>,
    /// Why checks were inconclusive: how many were, and the first frame.
    doubts: BTreeMap<String, (u64, u64)>,
    evidence: Evidence,
}

struct Judged {
    requirement: Option<&'static Requirement>,
    verdict: Verdict,
}

impl Tally {
    pub fn new(files: Vec<String>) -> Tally {
        Tally { files, ..Tally::default() }
    }

    pub fn add(&mut self, link_message: LinkMessage, checks: &Checks) {
        for check in &checks.0 {
            let judged = self
                .steps
                .entry([check.clause, check.step].map(|text| (text.as_ptr().addr(), text.len())))
                .or_insert_with(|| Judged {
                    requirement: Catalogue::built_in().requirement(&check.requirement()),
                    verdict: Verdict::NotApplicable,
                });
            let Some(requirement) = judged.requirement else { continue };
            match &check.outcome {
                // Nothing is lost by not seeing what is only permitted.
                Outcome::Unknown(_) if requirement.level == Level::May => continue,
                Outcome::Unknown(reason) if self.doubts.len() < FIRST_FRAMES || self.doubts.contains_key(reason) => {
                    self.doubts.entry(reason.clone()).or_insert((0, link_message.captured.frame)).0 += 1;
                }
                _ => {}
            }
            let verdict = check.outcome.verdict(requirement);
            judged.verdict = judged.verdict.max(verdict);
            if verdict.is_finding() {
                self.find((check.clause, check.step), requirement, &check.outcome, &link_message);
            }
        }
        self.evidence.pass(link_message);
    }

    fn find(&mut self, step: Step, requirement: &Requirement, outcome: &Outcome, link_message: &LinkMessage) {
        let (captured, sender) = (&link_message.captured, link_message.ends[0].node);
        let culprit = match captured.line {
            Some(_) => Some(captured.file as Key),
            None => sender.role.filter(|role| *role != Role::Client).map(|_| sender.id),
        };
        let has_room = self.findings.len() < SEPARATE_FINDINGS || self.findings.contains_key(&(step, culprit));
        let key = (step, culprit.filter(|_| has_room));
        let file = self.files.get(captured.file);
        if let Some((finding, senders)) = self.findings.get_mut(&key) {
            finding.count += 1;
            if finding.frames.len() < FIRST_FRAMES
                && finding.file.as_ref() == file
                && finding.frames.last() != Some(&captured.frame)
            {
                finding.frames.push(captured.frame);
            }
            senders.extend((senders.len() <= SENDERS).then_some(sender.id));
        } else if let Some(finding) = outcome.finding(requirement, Some((captured.frame, &captured.bytes))) {
            let name = link_message.author();
            let scenario = Some(self.evidence.show(link_message, &finding));
            let finding =
                Finding { scenario, file: file.cloned(), sender: name, frames: vec![captured.frame], ..finding };
            self.findings.insert(key, (finding, FxHashSet::from_iter([sender.id])));
        }
    }

    pub fn finish(self, results: &mut Results) {
        let mut by_id = BTreeMap::<RequirementId, Verdict>::new();
        for (requirement, verdict) in
            self.steps.values().filter_map(|judged| Some((judged.requirement?, judged.verdict)))
        {
            by_id.entry(requirement.id.clone()).and_modify(|worst| *worst = verdict.max(*worst)).or_insert(verdict);
        }
        let clauses: BTreeSet<ClauseId> = by_id.keys().map(RequirementId::clause).collect();
        for result in
            clauses.iter().filter_map(|id| Catalogue::built_in().clause(id)).flat_map(RequirementResult::all_of)
        {
            if let Some(&verdict) = by_id.get(&result.id) {
                let is_seen = verdict == Verdict::Pass || verdict.is_finding();
                let status = if is_seen { Status::Covered } else { result.status };
                results.requirements.push(RequirementResult { verdict: Some(verdict), status, ..result });
            }
        }
        results.verdict = Verdict::sum(by_id.into_values());
        results.scenarios = self.evidence.into_scenarios();
        for (mut finding, senders) in self.findings.into_values() {
            if finding.count == 1 {
                finding.frames.clear();
            }
            let others = match senders.len() - 1 {
                0 => String::new(),
                1 => " and 1 other".into(),
                SENDERS => format!(" and at least {SENDERS} others"),
                others => format!(" and {others} others"),
            };
            results.findings.push(Finding { sender: finding.sender.map(|first| first + &others), ..finding });
        }
        let place =
            |finding: &Finding| (self.files.iter().position(|file| finding.file.as_ref() == Some(file)), finding.frame);
        results.findings.sort_by_cached_key(place);
        results.gaps.extend(self.doubts.into_iter().map(|(reason, (count, frame))| match count {
            1 => format!("a check in frame {frame} was not decided: {reason}"),
            _ => format!("{count} checks were not decided, first in frame {frame}: {reason}"),
        }));
    }
}
