//! `mcvet coverage`.

use std::path::PathBuf;

use super::Error;
use super::output::{self, Output};
use crate::catalogue::results::{Command, RequirementResult, Results, Status};
use crate::catalogue::{ClauseId, Verdict};
use crate::report;
use crate::suite::proof::Prover;
use crate::suite::{self, Suite};
use crate::testbed::Testbed;

/// Show each requirement, and whether a fault in it is proven to be caught
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet coverage
  mcvet coverage --clause 11.2 --unnoticed
  mcvet coverage server/result.json client/result.json --out delivery")]
pub struct Args {
    /// Result files; shows what those runs established together
    #[arg(value_name = "RESULT")]
    results: Vec<PathBuf>,
    /// Only this clause and those beneath it
    #[arg(long = "clause", value_name = "CLAUSE")]
    selectors: Vec<String>,
    /// Try every change, and list those that no scenario of the whole suite notices
    #[arg(long)]
    unnoticed: bool,
    /// Prove the features in this directory instead of the built-in ones
    #[arg(long, value_name = "DIR")]
    features: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<u8, Error> {
    let runs = args.results.iter().map(report::json::read).collect::<Result<Vec<Results>, _>>()?;
    args.output.prepare()?;
    let (suite, bed) = (Suite::load(args.features.as_deref())?, Testbed::standard());
    let mut chosen = suite.select(&args.selectors)?;
    // A run proves nothing by a scenario that it did not get through.
    let was_run = |id: &String| {
        runs.iter().flat_map(|run| &run.requirements).any(|requirement| requirement.scenarios.contains(id))
    };
    chosen.retain(|script| runs.is_empty() || was_run(&script.id));

    let baselines = suite.baselines(&suite.scripts.iter().collect::<Vec<_>>(), &bed);
    let prover = Prover::new(&suite, &baselines, &bed);
    let mut proofs = prover.prove(&chosen, &progress("clauses proven"));
    let unnoticed =
        if args.unnoticed { prover.unnoticed(&chosen, &progress("kinds of change tried")) } else { Vec::new() };

    let has_runs = !runs.is_empty();
    let mut results = if has_runs {
        let mut merged = report::merge(runs);
        merged.subject.files = args.results.iter().map(|path| path.display().to_string()).collect();
        merged
    } else {
        let executions = baselines.into_iter().map(|baseline| baseline.execution);
        let mut executions: Vec<_> =
            executions.filter(|run| chosen.iter().any(|script| script.id == run.scenario.id)).collect();
        if let Some(mistake) = executions.iter_mut().find_map(|execution| execution.mistake.take()) {
            return Err(mistake.into());
        }
        suite::summarise(&suite.catalogue, Command::Coverage, executions)
    };
    // The whole catalogue is the denominator, whatever was run.
    let mut known = std::mem::take(&mut results.requirements);
    let is_wanted = |clause: &ClauseId| {
        let picks = |selector: &String| {
            clause.is_under(selector)
                || suite.scripts.iter().any(|script| script.id == *selector && script.clause == *clause)
        };
        args.selectors.is_empty() || args.selectors.iter().any(picks)
    };
    for clause in suite.catalogue.clauses().filter(|clause| is_wanted(&clause.id)) {
        for blank in RequirementResult::all_of(clause) {
            let basis = blank.basis;
            let mut result =
                known.iter().position(|result| result.id == blank.id).map_or(blank, |at| known.swap_remove(at));
            result.basis = result.basis.or(basis);
            result.about = suite.subjects(&result.id);
            let proof = proofs.remove(&result.id).filter(|_| result.status >= Status::Covered);
            (result.proof, result.proof_scenario) = proof.map(|proof| (proof.change, proof.scenario)).unzip();
            result.status = if result.proof.is_some() { Status::Proven } else { result.status };
            result.verdict = result.verdict.filter(|_| has_runs);
            results.requirements.push(result);
        }
    }
    results.unnoticed = unnoticed;
    // With no result files there is no IUT to give a verdict on, unless the simulator itself has gone wrong.
    let is_only_a_listing = !has_runs && results.verdict == Verdict::Pass;
    if is_only_a_listing {
        (results.verdict, results.scenarios, results.sip_messages) = (Verdict::NotApplicable, Vec::new(), 0);
    }
    args.output.deliver(results).map(|status| if is_only_a_listing { 0 } else { status })
}

/// A bar that counts each call, of the total that the call gives.
fn progress(unit: &'static str) -> impl Fn(usize) + Sync {
    let bar = output::progress(0, unit);
    move |total| {
        bar.set_length(total as u64);
        bar.inc(1);
    }
}
