//! `mcvet run`.

use std::path::PathBuf;

use super::Error;
use super::iut::{self, Iut, quoted};
use super::output::{self, Format, Output};
use crate::catalogue::Role;
use crate::catalogue::results::Command;
use crate::net::catch_interrupts;
use crate::suite::{self, Script, Settings, Suite, Venue};

/// Run the features, against the simulator or against your own client or server
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet run
  mcvet run 10.2 --transport tcp
  mcvet run --role participating --target 127.0.0.1:5060 --out reports
  mcvet run --testbed testbed.yaml --shuffle")]
pub struct Args {
    /// Clauses to run, each with all beneath it, or scenario IDs [default: all]
    #[arg(value_name = "CLAUSE")]
    selectors: Vec<String>,
    /// Run the scenarios in a random order, which the same seed repeats
    #[arg(long, value_name = "SEED")]
    shuffle: Option<Option<u64>>,
    /// Choose other forms for the variations of what mcvet sends [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Send each scenario's messages in their plain form only
    #[arg(long, conflicts_with = "seed")]
    quick: bool,
    /// Also run the scenarios that wait minutes for a timer
    #[arg(long)]
    slow: bool,
    /// Run the features in this directory or file instead of the built-in ones
    #[arg(long, value_name = "DIR")]
    features: Option<PathBuf>,
    /// List the scenarios instead of running them
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    iut: Iut,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<u8, Error> {
    let (suite, bed) = (Suite::load(args.features.as_deref())?, args.iut.bed()?);
    let (mut scripts, role) = (suite.select(&args.selectors)?, args.iut.role(&bed));
    if args.list {
        scripts.retain(|script| role.is_none_or(|role| script.roles.contains(&role)));
        return list(&scripts, args.output.format).map(|()| 0);
    }
    args.output.prepare()?;
    let settings = Settings { slow: args.slow, ..args.iut.settings(bed, args.seed())? };
    catch_interrupts()?;
    let order = args.order(scripts.len());
    let progress = iut::progress(&settings, scripts.len(), "scenarios");
    let shuffled: Vec<&Script> = order.iter().map(|&index| scripts[index]).collect();
    let mut executions: Vec<_> = order.into_iter().zip(suite.run(&shuffled, &settings, &|| progress.inc(1))).collect();
    drop(progress);
    executions.sort_by_key(|(index, _)| *index);
    let mut executions: Vec<_> = executions.into_iter().map(|(_, execution)| execution).collect();
    let mistake = executions.iter_mut().find_map(|execution| execution.mistake.take());
    let mut results = suite::summarise(&suite.catalogue, Command::Run, executions);
    (results.subject, results.seed) = (iut::subject(&settings), settings.seed);
    let flags = args.flags();
    results
        .scenarios
        .iter_mut()
        .for_each(|scenario| scenario.rerun = Some(format!("mcvet run {}{flags}", quoted(&scenario.id))));
    match mistake {
        None => args.output.deliver_on(&settings.bed, results),
        // A run against a target is costly, so the other scenarios are still reported.
        Some(mistake) if matches!(settings.venue, Venue::Target(_)) => {
            args.output.deliver_on(&settings.bed, results).and(Err(mistake.into()))
        }
        Some(mistake) => Err(mistake.into()),
    }
}

impl Args {
    fn seed(&self) -> Option<u64> {
        (!self.quick).then(|| self.seed.unwrap_or(suite::DEFAULT_SEED))
    }

    /// The indices of the scenarios, in the order in which they run.
    fn order(&self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        if let Some(seed) = self.shuffle.map(|seed| seed.unwrap_or_else(|| fastrand::u64(..1_000_000))) {
            anstream::eprintln!("mcvet: the order is that of --shuffle {seed}");
            fastrand::Rng::with_seed(seed).shuffle(&mut order);
        }
        order
    }

    /// The flags that a scenario needs to run again in the same way.
    fn flags(&self) -> String {
        self.iut.flags([
            ("features", self.features.as_ref().map(|path| path.display().to_string())),
            ("slow", self.slow.then(String::new)),
            ("seed", self.seed().map(|seed| seed.to_string())),
            ("quick", self.quick.then(String::new)),
            ("strict", self.output.strict.then(String::new)),
        ])
    }
}

fn list(scripts: &[&Script], format: Format) -> Result<(), Error> {
    output::print(|out| {
        if format == Format::Json {
            let entry = |s: &&Script| serde_json::json!({ "id": s.id, "clause": s.clause.number, "name": s.name, "roles": s.roles });
            let listing = serde_json::json!({ "schema": crate::catalogue::results::SCHEMA, "scenarios": scripts.iter().map(entry).collect::<Vec<_>>() });
            return writeln!(out, "{listing:#}");
        }
        scripts.iter().try_for_each(|script| {
            let roles: Vec<String> = script.roles.iter().map(Role::to_string).collect();
            writeln!(out, "{}  ({})", crate::text::printable(&script.id), roles.join(", "))
        })
    })
}
