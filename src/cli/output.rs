//! What every command does with its results.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use indicatif::{ProgressBar, ProgressStyle};

use super::Error;
use crate::catalogue::results::{Command, Finding, Results};
use crate::mcvideo::Release;
use crate::testbed::Testbed;
pub use crate::testbed::read_time as duration;
use crate::{capture, report};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// What to print on standard output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Write every report, and a pcapng of each scenario, into this directory
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// An earlier result.json, whose failures do not fail this run
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Exit 1 on a warning too
    #[arg(long)]
    pub strict: bool,
    /// List what passed too
    #[arg(short, long)]
    verbose: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Junit,
    Html,
    Markdown,
}

impl Output {
    /// Finds a bad baseline or directory before a long run rather than after it.
    pub fn prepare(&self) -> Result<(), Error> {
        self.baseline.iter().try_for_each(|path| report::json::read(path).map(drop))?;
        self.out.iter().try_for_each(|dir| {
            std::fs::create_dir_all(dir)
                .map_err(|error| format!("{}: cannot make this directory: {error}", dir.display()))
        })?;
        Ok(())
    }

    pub fn directory(&self) -> Option<&Path> {
        self.out.as_deref()
    }

    /// The findings of the baseline.
    pub fn known_findings(&self, command: Command) -> Result<Vec<Finding>, Error> {
        let earlier = self.baseline.as_ref().map(|path| report::baseline::read(path, command)).transpose()?;
        Ok(earlier.map(|earlier| earlier.findings).unwrap_or_default())
    }

    /// Delivers what was judged on this test bed.
    pub fn deliver_on(&self, bed: &Testbed, mut results: Results) -> Result<u8, Error> {
        results.subject.release = bed.system.release.map(Release::number);
        report::mask_with(&mut results, &bed.access.sip.secret_headers());
        self.deliver_masked(results)
    }

    pub fn deliver(&self, mut results: Results) -> Result<u8, Error> {
        report::mask(&mut results);
        self.deliver_masked(results)
    }

    /// Prints and writes the reports, and gives the exit status.
    fn deliver_masked(&self, mut results: Results) -> Result<u8, Error> {
        results.strict = self.strict;
        self.baseline.iter().try_for_each(|path| report::baseline::apply(&mut results, path))?;
        // The files come first, so that a closed pipe does not lose them.
        let written = self.out.as_ref().map(|dir| {
            let started = humantime::parse_rfc3339(&results.started).unwrap_or(SystemTime::UNIX_EPOCH);
            report::files::write_all(&results, dir, &|scenario, mut out| {
                capture::write_pcapng(&scenario.messages, started, &mut out)
            })
        });
        print(|out| match self.format {
            Format::Text => report::terminal::write(&results, self.verbose, out),
            Format::Json => report::json::write(&results, out),
            Format::Junit => report::junit::write(&results, out),
            Format::Html => report::html::write(&results, out),
            Format::Markdown => report::markdown::write(&results, out),
        })?;
        written.transpose()?;
        Ok(results.exit_status())
    }
}

/// Writes to standard output, in colour only on a terminal. A reader that has gone away is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = io::BufWriter::new(anstream::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("standard output: {error}").into()),
        _ => Ok(()),
    }
}

/// A bar on standard error, drawn only on a terminal and cleared when it is dropped.
pub fn progress(total: usize, unit: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total as u64).with_style(style).with_message(unit).with_finish(indicatif::ProgressFinish::AndClear)
}
