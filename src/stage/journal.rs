//! A file that lists the calls that are up. A run that is killed cannot end them, and only their tags let the next.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Stage;
use super::network::NETWORK;
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, Message, Method};

const VERSION: u32 = 1;
const MAX_BYTES: u64 = 1 << 20;

#[derive(Serialize, Deserialize)]
struct Contents {
    version: u32,
    /// The BYE that ends each call.
    calls: Vec<String>,
}

pub struct Journal {
    path: PathBuf,
    /// Locked, so that a run does not end the calls of one that is still going.
    file: File,
    /// What the run before left.
    inherited: Vec<Message>,
    listed: Vec<DialogId>,
}

impl Journal {
    /// Where a user's programs keep what they need from one run to the next.
    pub fn directory() -> Option<PathBuf> {
        let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let home = || variable("HOME").map(|home| home.join(".local/state"));
        Some(variable("XDG_STATE_HOME").or_else(home).or_else(|| variable("LOCALAPPDATA"))?.join("mcvet"))
    }

    /// `None` if it cannot be kept, which costs only the recovery from a kill.
    pub fn open(directory: &Path, iut: SocketAddr) -> Option<Journal> {
        let path = directory.join(format!("calls-{}-{}.json", iut.ip().to_string().replace(':', "."), iut.port()));
        std::fs::create_dir_all(directory).ok()?;
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path).ok()?;
        file.try_lock().ok()?;
        let contents = serde_json::from_reader(std::io::BufReader::new((&file).take(MAX_BYTES))).ok();
        let calls = contents.filter(|contents: &Contents| contents.version == VERSION).map(|contents| contents.calls);
        let byes = calls.into_iter().flatten().map(|text| Message::read(text.into()));
        let inherited = byes.filter(|bye| bye.is_request() && bye.method() == Method::Bye).collect();
        Some(Journal { path, file, inherited, listed: Vec::new() })
    }

    fn write(&mut self, calls: Vec<String>) -> std::io::Result<()> {
        let text = serde_json::to_vec(&Contents { version: VERSION, calls })?;
        self.file.rewind()?;
        self.file.set_len(0)?;
        self.file.write_all(&text)
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.listed.is_empty() && self.inherited.is_empty() {
            _ = std::fs::remove_file(&self.path);
        }
    }
}

impl Stage {
    pub fn keep_journal(&mut self, journal: Option<Journal>) {
        self.journal = journal;
    }

    pub(super) fn update_journal(&mut self) {
        let Some(journal) = &mut self.journal else { return };
        let open: Vec<DialogId> = self.sip.open_dialogs().into_iter().map(|(dialog, _)| dialog).collect();
        if open != journal.listed {
            let dialogs = open.iter().filter_map(|&dialog| self.sip.dialog(dialog));
            let is_call = |call_id: &str| {
                self.trace
                    .iter()
                    .any(|seen| seen.message.call_id() == call_id && seen.message.method() == Method::Invite)
            };
            let byes = dialogs.filter(|dialog| is_call(&dialog.call_id)).map(|dialog| dialog.last_bye().build());
            _ = journal.write(byes.map(|bye| String::from_utf8_lossy(bye.bytes()).into()).collect());
            journal.listed = open;
        }
    }

    /// Ends the calls that the run before left up. An IUT that has restarted since answers 481.
    pub(super) fn end_inherited_calls(&mut self) {
        let byes = self.journal.as_mut().map(|journal| std::mem::take(&mut journal.inherited)).unwrap_or_default();
        if !byes.is_empty() {
            tracing::warn!("an earlier run did not finish; ending the calls that it left at {}", self.hop());
        }
        for bye in byes {
            self.sip.send_as_written(NETWORK, Draft::of(&bye), self.iut.hop());
            self.flush(None, false);
            self.lag.stimulated = self.iut.now();
            self.probe.unsettle();
            self.settle();
        }
    }
}
