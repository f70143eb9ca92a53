//! The report files of `--out DIR`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::outline::UniqueNames;
use super::{Error, html, json, junit, markdown};
use crate::catalogue::results::{Results, Scenario};

type Format = fn(&Results, &mut dyn Write) -> io::Result<()>;

/// The JSON comes first, since the others can be made from it.
const REPORTS: [(&str, Format); 4] = [
    ("result.json", json::write),
    ("report.html", html::write),
    ("junit.xml", junit::write),
    ("coverage.md", markdown::write),
];

/// Returns the paths written. Other files in `dir` are left alone.
pub fn write_all(
    results: &Results,
    dir: impl AsRef<Path>,
    pcap: &dyn Fn(&Scenario, &mut dyn Write) -> io::Result<()>,
) -> Result<Vec<PathBuf>, Error> {
    let dir = dir.as_ref();
    let mut written = Vec::new();
    for (name, format) in REPORTS {
        written.push(replace(dir.join(name), &|out| format(results, out))?);
    }
    let captures = dir.join("captures");
    let mut names = UniqueNames::default();
    for scenario in results.scenarios.iter().filter(|scenario| !scenario.messages.is_empty()) {
        let name = format!("{}.pcapng", names.claim(&file_stem(&scenario.id)));
        written.push(replace(captures.join(name), &|out| pcap(scenario, out))?);
    }
    Ok(written)
}

/// The file keeps its old content unless all of the new is written.
pub fn replace(path: PathBuf, content: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<PathBuf, Error> {
    let dir = path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(dir).map_err(|e| Error::new(dir, format_args!("cannot make this directory: {e}")))?;
    let attempt = || -> io::Result<()> {
        // Opened here, because tempfile's own files are readable by their owner alone.
        let draft = tempfile::Builder::new().prefix(".mcvet-").make_in(dir, |path| fs::File::create_new(path))?;
        let mut out = BufWriter::new(draft.as_file());
        content(&mut out)?;
        out.into_inner()?;
        // Closed before the rename, and flushed if a good file is at stake: some file systems report a full disk late.
        if path.exists() {
            draft.as_file().sync_data()?;
        }
        Ok(draft.into_temp_path().persist(&path)?)
    };
    attempt().map_err(|e| Error::new(&path, format_args!("cannot write it: {e}")))?;
    Ok(path)
}

/// An id may come from the wire, so nothing in it may leave the directory or name a Windows device.
fn file_stem(id: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || ".-".contains(c) { c } else { '_' };
    let stem: String = id.chars().map(safe).take(120).collect();
    let first = stem.split('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_device = ["con", "prn", "aux", "nul", "com", "lpt"].contains(&first.trim_end_matches(char::is_numeric));
    if is_device || !stem.starts_with(char::is_alphanumeric) { format!("_{stem}") } else { stem }
}
