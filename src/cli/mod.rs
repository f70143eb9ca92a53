//! The command line.

mod check;
mod completions;
mod coverage;
mod explore;
mod init;
mod iut;
mod keys;
mod link;
mod load;
mod output;
mod population;
mod replay;
mod run;
mod serve;
mod steps;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Bad usage, or an input that cannot be read.
const USAGE: u8 = 2;

#[derive(Parser)]
#[command(version, about, name = "mcvet", after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 passed; 1 something failed, or warned with --strict; \
    2 bad usage or an unreadable input; 3 nothing failed, but nothing was judged or something was inconclusive.";

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Explore(explore::Args),
    Check(check::Args),
    Load(load::Args),
    Serve(serve::Args),
    Coverage(coverage::Args),
    Replay(replay::Args),
    Init(init::Args),
    Steps(steps::Args),
    Keys(keys::Args),
    Completions(completions::Args),
}

/// Whatever stops a command before it has a verdict.
type Error = Box<dyn std::error::Error + Send + Sync>;

/// Runs the `mcvet` command with these arguments, the first of which is the program's name.
///
/// It prints what the command prints, and returns the command's exit status.
pub fn main<I: IntoIterator<Item: Into<OsString> + Clone>>(arguments: I) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            _ = error.print();
            return ExitCode::from(if error.use_stderr() { USAGE } else { 0 });
        }
    };
    let filter = tracing_subscriber::EnvFilter::try_from_env("MCVET_LOG").unwrap_or_else(|_| "warn".into());
    _ = tracing_subscriber::fmt().with_env_filter(filter).with_writer(anstream::stderr).try_init();
    let status = match cli.command {
        Command::Run(args) => run::run(args),
        Command::Explore(args) => explore::run(args),
        Command::Check(args) => check::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Init(args) => init::run(args),
        Command::Steps(args) => steps::run(args),
        Command::Completions(args) => completions::run(args),
        Command::Keys(args) => keys::run(args),
        Command::Load(args) => load::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Coverage(args) => coverage::run(args),
    };
    ExitCode::from(status.unwrap_or_else(|error| {
        let lines: Vec<_> = error.to_string().lines().map(|line| crate::text::printable(line).into_owned()).collect();
        anstream::eprintln!("mcvet: {}", lines.join("\n"));
        USAGE
    }))
}
