//! `mcvet check`.

use std::path::PathBuf;

use super::Error;
use super::link::load_bed;
use super::output::Output;
use crate::check::{NodeRule, Settings, check};
use crate::mcvideo::Release;
use crate::testbed::Testbed;

/// Judge captures or saved SIP messages
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet check call.pcapng
  mcvet check call.pcap --node 192.0.2.20=participating --node 192.0.2.30=controlling
  mcvet check --all-sip invite.txt")]
pub struct Args {
    /// pcap, pcapng or text files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The role of an address in the capture, or `proxy` [default: worked out from the traffic]
    #[arg(long = "node", value_name = "HOST[:PORT]=ROLE")]
    nodes: Vec<NodeRule>,
    /// The users' profiles, by which authorisation is judged too, and the nodes' roles
    #[arg(long, value_name = "FILE")]
    testbed: Option<PathBuf>,
    /// The 3GPP release that the captured nodes claim, 14 to 19 [default: the test bed's, or any of them]
    #[arg(long, value_name = "N")]
    release: Option<Release>,
    /// Judge the syntax of messages that are not MCVideo too
    #[arg(long)]
    all_sip: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<u8, Error> {
    args.output.prepare()?;
    let bed = load_bed(args.testbed.as_deref(), args.release, Testbed::standard)?;
    let settings = Settings {
        nodes: args.nodes,
        bed: args.testbed.map(|_| bed.clone()),
        keys: bed.keys.clone(),
        all_sip: args.all_sip,
        release: bed.system.release,
    };
    args.output.deliver_on(&bed, check(&args.files, settings)?)
}
