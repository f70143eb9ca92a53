//! Implementations that mcvet did not write, and a relay that acts as real cores and links do. All of them are sound.

use std::process::{Command, Stdio};

use crate::common::{Ran, shared};

/// The servers' habits that bear on timing, retries and the reading of a clause.
const SERVER_HABITS: [&str; 6] =
    ["late-ack", "own-183", "min-se-3600", "evaluates-rule-conditions", "receipt-150ms-later", "first-receipt-lost"];

#[test]
#[ignore = "needs Python 3 and ../shared"]
fn sound_peers_pass() {
    // They spend most of their time waiting, so they run side by side.
    let runs = [("relay", &[][..]), ("server", &SERVER_HABITS), ("client", &[])].map(|(peer, names)| {
        let mut command = Command::new("python3");
        command.arg(shared(&format!("peers/{peer}/run.py"))).arg("habits").args(names);
        command.env("MCVET", env!("CARGO_BIN_EXE_mcvet")).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    });
    for output in runs.map(|run| run.wait_with_output().unwrap()) {
        Ran::from(output).exits(0);
    }
}
