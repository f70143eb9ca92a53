//! Upper testers: the ways to the user interface of a client under test.

mod adapter;
mod client;
mod prompts;
mod protocol;
#[cfg(test)]
mod tests;
mod words;

use std::io::{self, BufReader};
use std::sync::Arc;
use std::time::Duration;

pub use client::serve_client;

use crate::net::{UpperTester, Waker};
use crate::sip::Hop;
use crate::testbed::Testbed;
use crate::testbed::access::{Program, Upper};

/// `network` is where mcvet listens, and `timeout` bounds a program's answers. The error is why it did not start.
pub fn start(
    upper: &Upper,
    bed: Arc<Testbed>,
    network: Hop,
    timeout: Duration,
    waker: Waker,
) -> Result<Box<dyn UpperTester>, String> {
    Ok(match upper {
        Upper::Program(program) => Box::new(adapter::Adapter::start(program, &bed, network, timeout, waker)?),
        Upper::Prompts => Box::new(prompts::Prompts::new(bed, BufReader::new(io::stdin()), io::stderr(), waker)),
    })
}

/// A command line, split into words as a POSIX shell would. Nothing is expanded.
pub fn command(line: &str) -> Result<Program, String> {
    let mut words = shlex::split(line).ok_or("a quote is not closed")?.into_iter();
    let name = words.next().ok_or("no program is named")?;
    let directory = std::env::current_dir().map_err(|error| format!("the current directory: {error}"))?;
    Ok(Program { name, arguments: words.collect(), directory })
}
