//! `mcvet init`.

use std::fs;
use std::io;
use std::path::PathBuf;

use super::link::load_bed;
use super::{Error, output};
use crate::testbed::{Testbed, starter};
use crate::text::printable;

/// Write a commented testbed.yaml, and the documents with which to provision your client or server
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet init lab
  mcvet init lab --testbed lab/testbed.yaml --force")]
pub struct Args {
    /// Where to write
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Write the documents with this file's identities, and no new testbed.yaml
    #[arg(long, value_name = "FILE")]
    testbed: Option<PathBuf>,
    /// Replace the schema and the documents where they differ. A testbed.yaml is never replaced
    #[arg(long)]
    force: bool,
}

const TESTBED: &str = "testbed.yaml";

pub fn run(args: Args) -> Result<u8, Error> {
    let bed = load_bed(args.testbed.as_deref(), None, Testbed::standard)?;
    let documents = [("README.md".into(), bed.provisioning_table())].into_iter().chain(bed.documents());
    let files = (args.testbed.is_none().then(|| (TESTBED.into(), starter::template())).into_iter())
        .chain([("testbed.schema.json".into(), starter::schema())])
        .chain(documents.map(|(name, text)| (format!("provisioning/{name}"), text)));
    // All is checked before anything is written.
    let mut report = Vec::new();
    let mut due = Vec::new();
    for (name, text) in files {
        let path = args.dir.join(&name);
        let shown = path.display();
        let verb = match fs::read(&path) {
            Ok(old) if old == text.as_bytes() => continue,
            Ok(_) if name == TESTBED => {
                let hint = format!("add `--testbed {shown}` to write the documents with its identities");
                return Err(format!("{shown} exists, so nothing was written; {hint}").into());
            }
            Ok(_) if args.force => "replaced",
            Ok(_) => {
                return Err(
                    format!("{shown} exists and differs, so nothing was written; add --force to replace it").into()
                );
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => "wrote",
            Err(error) => return Err(format!("{shown}: {error}").into()),
        };
        report.push(format!("{verb} {shown}"));
        due.push((path, text));
    }
    for (path, text) in &due {
        crate::report::files::replace(path.clone(), &|out| out.write_all(text.as_bytes()))?;
    }
    let mapped = bed.documents();
    for (name, _) in Testbed::standard().documents().iter().filter(|(name, _)| mapped.iter().all(|(m, _)| m != name)) {
        let path = args.dir.join("provisioning").join(name);
        report.extend(path.exists().then(|| format!("left {}, which the test bed does not map", path.display())));
    }
    if due.is_empty() {
        report.push("every file is up to date".into());
    } else if args.testbed.is_none() {
        let path = args.dir.join(TESTBED);
        report.push(format!("Next, edit {0}, then: mcvet run --testbed {0}", path.display()));
    }
    output::print(|out| report.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
    Ok(0)
}
