//! `mcvet replay`.

use std::path::PathBuf;
use std::time::Duration;

use super::Error;
use super::link::{Link, check_listen};
use super::output::{self, Output};
use crate::catalogue::Role;
use crate::check::{Hosts, NodeRule, Settings};
use crate::net::{Address, Remote};
use crate::replay::{self, Casting, Choice, Mapping, Recording};
use crate::report::files;
use crate::stage::{Stage, Timeouts};
use crate::testbed::{Capability, Testbed};

/// Play the other parties of captured calls against your own client or server
///
/// The target takes the place of the recorded node that had the role. Nothing is sent to an address from the capture.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet replay call.pcapng --role participating --target 127.0.0.1:5060
  mcvet replay field.pcap --frame 812 --role controlling --target 127.0.0.1:5060 --testbed testbed.yaml
  mcvet replay field.pcap --frame 812 --role controlling --to-feature fault.feature")]
pub struct Args {
    /// pcap, pcapng or text files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The role under test
    #[arg(long, value_enum)]
    role: Role,
    /// The implementation under test: [udp://|tcp://|tls://]host:port
    #[arg(long, value_name = "ADDR", required_unless_present = "to_feature")]
    target: Option<Address>,
    /// Where mcvet listens for the target's requests [default: a free port]
    #[arg(long, value_name = "ADDR", requires = "target")]
    listen: Option<Address>,
    /// Play the call that has this Call-ID on any leg [default: every MCVideo call, or if there is none every call]
    #[arg(long = "call", value_name = "CALL-ID")]
    call_ids: Vec<String>,
    /// Play the call that has this frame
    #[arg(long = "frame", value_name = "N")]
    frames: Vec<u64>,
    /// The recorded node that the target replaces [default: the first in each call that has the role]
    #[arg(long, value_name = "HOST[:PORT]")]
    instead_of: Option<Hosts>,
    /// The role of an address in the capture, or `proxy` [default: worked out from the traffic]
    #[arg(long = "node", value_name = "HOST[:PORT]=ROLE")]
    nodes: Vec<NodeRule>,
    /// Let this user, group or alias of the cast play a recorded identity
    #[arg(long = "map", value_name = "URI=NAME")]
    mappings: Vec<Mapping>,
    /// Keep the recorded pauses, divided by this [default: no pauses]
    #[arg(long, value_name = "FACTOR", num_args = 0..=1, default_missing_value = "1", value_parser = speed)]
    speed: Option<f64>,
    /// How long to wait for each message
    #[arg(long, value_name = "T", default_value = "3s", value_parser = output::duration)]
    timeout: Duration,
    /// Write the calls as a feature for `mcvet run --features` instead of playing them [default: standard output]
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-", conflicts_with = "target")]
    to_feature: Option<PathBuf>,
    #[command(flatten)]
    link: Link,
    #[command(flatten)]
    output: Output,
}

fn speed(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|factor| (0.01..=1e6).contains(factor))
        .ok_or_else(|| "it must be a number from 0.01 to 1000000".into())
}

pub fn run(args: Args) -> Result<u8, Error> {
    let (bed, has_bed) = (args.link.bed(Testbed::version_1)?, args.link.testbed.is_some());
    let choice = Choice { role: args.role, call_ids: args.call_ids, frames: args.frames, node: args.instead_of };
    // The test bed is that of the target. Its profiles need not be those of the recorded users.
    let nodes = args.nodes.into_iter().chain(NodeRule::all_of(&bed)).collect();
    let recording =
        Recording::read(&args.files, Settings { nodes, keys: bed.keys.clone(), ..Settings::default() }, &choice)?;
    let is_protected = recording.cues.iter().any(|cue| !cue.message.sealed().is_empty());
    let bed = bed.providing(if is_protected { &[Capability::XmlProtection] } else { &[] });
    let Some(target) = args.target else {
        let casting = Casting::new(&recording, &args.mappings, &bed, &Testbed::standard())?;
        recording
            .notes
            .iter()
            .chain(&casting.notes)
            .for_each(|note| anstream::eprintln!("mcvet: {}", crate::text::printable(note)));
        return save(&replay::write_feature(&recording, &casting)?, args.to_feature).map(|()| 0);
    };
    args.output.prepare()?;
    let casting = match has_bed || !args.mappings.is_empty() {
        true => Casting::new(&recording, &args.mappings, &bed, &bed)?,
        false => Casting::default(),
    };
    let timeouts = Timeouts { timeout: args.timeout, quiet: Duration::from_millis(100) };
    let listen = args.link.address(args.listen.as_ref(), "listen", bed.access.listen.as_ref())?;
    let tls = args.link.tls(&bed, &listen.iter().chain([&target]).collect::<Vec<_>>(), false)?;
    listen.iter().try_for_each(|listen| check_listen(listen, &tls))?;
    let mut iut = Remote::new(target.hop, listen.map(|listen| listen.hop.address))
        .map_err(|error| format!("cannot listen: {error}"))?
        .with_tls(tls);
    let mut results = match iut.connect(args.timeout) {
        Ok(()) => {
            let mut stage = Stage::new(args.role, bed.clone(), Box::new(iut), timeouts, fastrand::u64(..));
            replay::replay(&recording, &casting, &mut stage, args.speed, has_bed)
        }
        Err(error) => replay::unplayed(format!("{} is unreachable: {error}", target.text)),
    };
    (results.subject.role, results.subject.target) = (Some(args.role), Some(target.text));
    results.subject.files = args.files.iter().map(|file| file.display().to_string()).collect();
    args.output.deliver_on(&bed, results)
}

/// A feature is there to be edited, so one that exists is never replaced.
fn save(feature: &str, path: Option<PathBuf>) -> Result<(), Error> {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) if path.symlink_metadata().is_ok() => Err(format!("{} exists already", path.display()).into()),
        Some(path) => Ok(files::replace(path, &|out| out.write_all(feature.as_bytes())).map(drop)?),
        None => output::print(|out| out.write_all(feature.as_bytes())),
    }
}
