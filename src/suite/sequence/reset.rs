//! The test bed's `reset` command.

use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::testbed::access::Program;

const RESET_TIME: Duration = Duration::from_secs(120);

/// `pause` passes the time while it runs, so that SIP can go on. Standard output is kept for the report.
pub fn reset(program: &Program, mut pause: impl FnMut(Duration)) -> Result<(), String> {
    let failure = |cause: String| format!("the reset command `{}` {cause}", program.name);
    let started = Instant::now();
    let spawned = program.command().stdin(Stdio::null()).stdout(std::io::stderr()).spawn();
    let mut child = spawned.map_err(|error| failure(format!("cannot be started: {error}")))?;
    while started.elapsed() < RESET_TIME {
        match child.try_wait().map_err(|error| failure(format!("was lost: {error}")))? {
            Some(status) if status.success() => return Ok(()),
            Some(status) => return Err(failure(format!("failed ({status})"))),
            None => pause(Duration::from_millis(5)),
        }
    }
    _ = child.kill().and_then(|()| child.wait());
    Err(failure(format!("took longer than {}", humantime::format_duration(RESET_TIME))))
}
