//! `mcvet explore`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::Error;
use super::iut::{self, Iut, quoted};
use super::output::{self, Output};
use crate::catalogue::results::{Command, Results};
use crate::catalogue::{Role, Verdict};
use crate::explore::{self, Exploration, Failure, Plan, Progress, Topic};
use crate::net::catch_interrupts;
use crate::suite::{Session, Suite};

const USUAL_DURATION: Duration = Duration::from_secs(60);

/// Let users act at random until something fails, and write that as a feature
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet explore --duration 10s
  mcvet explore --role controlling --target 127.0.0.1:5060 --duration 10m --out reports
  mcvet explore --testbed testbed.yaml --topics private-calls,alerts --seed 7 --walks 50")]
pub struct Args {
    /// Begin no walk after this time [default: 1m, unless --walks is given]
    #[arg(long, value_name = "T", value_parser = output::duration)]
    duration: Option<Duration>,
    /// Play at most this many walks
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    walks: Option<u64>,
    /// The number of actions in each walk
    #[arg(long, value_name = "N", default_value_t = 12, value_parser = clap::value_parser!(u8).range(1..=100))]
    steps: u8,
    /// Chooses the walks and the forms of the variations [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// What the users do [default: all]
    #[arg(long, value_enum, value_name = "LIST", value_delimiter = ',')]
    topics: Vec<Topic>,
    /// Begin no further try at shrinking a failing walk after this time
    #[arg(long, value_name = "T", value_parser = output::duration, default_value = "1m")]
    shrink_time: Duration,
    /// Send each walk's messages in their plain form only
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    iut: Iut,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<u8, Error> {
    let (bed, seed) = (args.iut.bed()?, args.seed.unwrap_or_else(|| fastrand::u64(..1_000_000)));
    let plan = args.plan(args.iut.role(&bed), seed)?;
    args.output.prepare()?;
    let (suite, settings) = (Suite::of(&[], &[])?, args.iut.settings(bed, (!args.quick).then_some(seed))?);
    catch_interrupts()?;
    anstream::eprintln!("mcvet: the walks are those of --seed {seed}");
    let (total, unit) = plan.walks.map_or((plan.duration.unwrap_or_default().as_secs(), "seconds"), |n| (n, "walks"));
    let (bar, started) = (iut::progress(&settings, total as usize, unit), Instant::now());
    let show = |progress: Progress<'_>| match progress {
        Progress::Played(walks) => bar.set_position(plan.walks.map_or(started.elapsed().as_secs(), |_| walks)),
        Progress::Shrinking(requirement) => {
            bar.finish_and_clear();
            anstream::eprintln!("mcvet: a walk broke {requirement}; shrinking it");
        }
    };
    let Exploration { mut results, numbers, failure } =
        explore::explore(Session::new(&suite, &settings), &plan, &show)?;
    drop(bar);
    results.subject = iut::subject(&settings);
    for (scenario, number) in results.scenarios.iter_mut().zip(numbers) {
        scenario.rerun = number.map(|number| args.up_to_walk(number, seed));
    }
    // The reports of a long exploration are not lost for a feature that cannot be written.
    let written = failure.map(|failure| args.write(&failure, seed, &mut results)).transpose();
    let status = args.output.deliver_on(&settings.bed, results)?;
    written.map(|_| status)
}

impl Args {
    fn plan(&self, role: Option<Role>, seed: u64) -> Result<Plan, Error> {
        let topics = if self.topics.is_empty() { Topic::value_variants() } else { &self.topics };
        let has_topic = |role: &Role| topics.iter().any(|topic| topic.concerns(*role));
        let roles = match role {
            Some(role) if !explore::ROLES.contains(&role) => {
                let cause = "as too few of its clauses are at hand to say what it must do; `mcvet run` tests it";
                return Err(format!("the {role} role cannot be explored, {cause}").into());
            }
            Some(role) if !has_topic(&role) => {
                return Err(format!("walks for the {role} role have only the topic private-calls").into());
            }
            Some(role) => vec![role],
            None => explore::ROLES.into_iter().filter(has_topic).collect(),
        };
        Ok(Plan {
            seed,
            roles,
            topics: Topic::value_variants().iter().copied().filter(|topic| topics.contains(topic)).collect(),
            walks: self.walks,
            duration: self.duration.or(self.walks.is_none().then_some(USUAL_DURATION)),
            actions: self.steps.into(),
            shrink_time: self.shrink_time,
            stops_at: if self.output.strict { Verdict::Warning } else { Verdict::Fail },
            known: self.output.known_findings(Command::Explore)?,
        })
    }

    /// The flags that `run` and `explore` share, as they were given.
    fn flags(&self, seed: Option<u64>) -> String {
        let own = [
            ("seed", seed.map(|seed| seed.to_string())),
            ("quick", self.quick.then(String::new)),
            ("strict", self.output.strict.then(String::new)),
        ];
        self.iut.flags(own)
    }

    /// The command that plays the same walks, as far as this one.
    fn up_to_walk(&self, number: u64, seed: u64) -> String {
        let topics: Vec<_> = self.topics.iter().filter_map(Topic::to_possible_value).collect();
        let topics: String = topics.iter().map(|topic| format!(" --topics {}", topic.get_name())).collect();
        format!("mcvet explore --walks {number} --steps {}{topics}{}", self.steps, self.flags(Some(seed)))
    }

    /// Writes the feature, and makes the results point to it.
    fn write(&self, failure: &Failure, seed: u64, results: &mut Results) -> Result<(), Error> {
        let directory = self.output.directory().unwrap_or(Path::new(""));
        let stem = format!("explore-{}-{seed}", failure.role);
        let flags = self.flags((!self.quick).then_some(seed));
        let command = |file: &str| format!("mcvet run --features {}{flags}", quoted(file));
        let file = write_new(directory, &stem, &failure.feature)?.display().to_string();
        results.notes.push(format!("the walk is in {file}; to repeat it: {}", command(&file)));
        for scenario in results.scenarios.iter_mut().filter(|scenario| scenario.id == failure.id) {
            scenario.rerun = Some(command(&file));
            scenario.steps.iter_mut().for_each(|step| step.place.file.clone_from(&file));
        }
        let findings = results.findings.iter_mut().filter(|finding| finding.scenario.as_ref() == Some(&failure.id));
        findings.filter_map(|finding| finding.step.as_mut()).for_each(|place| place.file.clone_from(&file));
        Ok(())
    }
}

/// Writes `STEM.feature` or, if there is such a file, `STEM-2.feature` and so on.
fn write_new(directory: &Path, stem: &str, text: &str) -> Result<PathBuf, Error> {
    for number in 1..=u16::MAX {
        let path =
            directory.join(if number == 1 { format!("{stem}.feature") } else { format!("{stem}-{number}.feature") });
        match std::fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes())) {
            Ok(()) => return Ok(path),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            Err(error) => return Err(format!("{}: cannot write it: {error}", path.display()).into()),
        }
    }
    Err(format!("{}: every name for the feature is taken", directory.join(stem).display()).into())
}
