//! `mcvet load`.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use super::Error;
use super::link::check_listen;
use super::output::{self, Output};
use super::population::Population;
use crate::catalogue::results::Results;
use crate::catalogue::{Role, Verdict};
use crate::load::{self, Limits, Link, Mix, Rate, Schedule, Settings, Shard, Share};
use crate::net::{Address, Iut, Remote, Sockets, Tls, catch_interrupts, is_interrupted};
use crate::report;
use crate::sip::{Hop, Peer, Transport};
use crate::testbed::Testbed;

/// Generate calls against a server, and judge every message that comes back
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet load --flow private-call --target 127.0.0.1:5060 --rate 100 --calls 1000
  mcvet load --flow private-call=8,group-call,alert --users 1000 --target udp://127.0.0.1:5060 \\
      --rate 200/s --ramp 10s --hold 5s --duration 2m --max-p99 300ms --out reports
  mcvet load --merge shard-1/result.json shard-2/result.json")]
pub struct Args {
    /// private-call, group-call, emergency-group-call, alert, adhoc-call or affiliation; or a mix such as private-call=9,alert=1
    #[arg(long, value_name = "NAME", required_unless_present = "merge")]
    flow: Vec<String>,
    /// The server: [udp://|tcp://|tls://]host:port
    #[arg(long, value_name = "ADDR", required_unless_present = "merge")]
    target: Option<Address>,
    /// Calls to start: 100, 100/s or 600/min
    #[arg(long, value_name = "N", required_unless_present = "merge")]
    rate: Option<Rate>,
    /// How many calls to make
    #[arg(long, value_name = "N", required_unless_present_any = ["duration", "merge"], value_parser = clap::value_parser!(u64).range(1..1 << 48))]
    calls: Option<u64>,
    /// For how long to start calls
    #[arg(long, value_name = "T", conflicts_with = "calls", value_parser = output::duration)]
    duration: Option<Duration>,
    /// Raise the rate from nothing over this time
    #[arg(long, value_name = "T", value_parser = duration_or_zero)]
    ramp: Option<Duration>,
    /// How long each call stays up
    #[arg(long, value_name = "T", value_parser = duration_or_zero)]
    hold: Option<Duration>,
    /// Start no call while this many are open
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(u32).range(1..))]
    max_open: u32,
    /// How long to wait for each response, and for the members of a group
    #[arg(long, value_name = "T", default_value = "10s", value_parser = output::duration)]
    timeout: Duration,
    /// Run one of N equal parts of the users and the rate
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Add up the result files of all the shards of a run, instead of running
    #[arg(long, value_name = "RESULT", num_args = 1.., conflicts_with_all = ["flow", "target", "rate", "calls", "duration"])]
    merge: Vec<PathBuf>,
    /// Where mcvet listens for the server's requests [default: a free port]
    #[arg(long, value_name = "ADDR")]
    listen: Option<SocketAddr>,
    /// Fail if more calls than this fail: 10 or 0.1%
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Limits")]
    max_failed: Share,
    /// Fail if the 99th percentile of the set-up time is longer
    #[arg(long, value_name = "T", value_parser = output::duration, help_heading = "Limits")]
    max_p99: Option<Duration>,
    /// Fail if the 99th percentile of the time to reach a whole group is longer
    #[arg(long, value_name = "T", value_parser = output::duration, help_heading = "Limits")]
    max_reach_p99: Option<Duration>,
    #[command(flatten)]
    link: super::link::Link,
    #[command(flatten)]
    population: Population,
    #[command(flatten)]
    output: Output,
}

fn duration_or_zero(text: &str) -> Result<Duration, String> {
    humantime::parse_duration(text).ok().filter(Duration::is_zero).map_or_else(|| output::duration(text), Ok)
}

pub fn run(args: Args) -> Result<u8, Error> {
    args.output.prepare()?;
    let limits = Limits { failed: args.max_failed, setup_p99: args.max_p99, reach_p99: args.max_reach_p99 };
    let Some((target, rate)) = args.target.as_ref().zip(args.rate) else {
        let read = |path: &PathBuf| Ok((path.display().to_string(), report::json::read(path)?));
        let mut results = load::merge(args.merge.iter().map(read).collect::<Result<_, report::Error>>()?)?;
        load::conclude(&mut results, &limits);
        return args.output.deliver(results);
    };
    let mix: Mix = args.flow.join(",").parse().map_err(|cause| format!("--flow: {cause}"))?;
    let bed = args.link.bed(Testbed::version_1)?;
    let tls = args.link.tls(&bed, &[target], false)?;
    if let Some(address) = args.listen {
        check_listen(&Address { hop: Hop { transport: None, address }, text: address.to_string() }, &tls)?;
        // Tried apart from connecting, so that the target is not blamed for it.
        Sockets::bind(address).map_err(|error| format!("--listen {address}: {error}"))?;
    }
    let ramp = args.ramp.unwrap_or_default();
    let total = args.calls.unwrap_or_else(|| Schedule::calls_in(rate, ramp, args.duration.unwrap_or_default()));
    let schedule = Schedule { rate, ramp, total, shard: args.shard };
    let (max_open, hold) = (args.max_open as usize, args.hold.unwrap_or_default());
    let settings = Settings { bed: args.population.apply(bed)?, mix, schedule, max_open, hold, timeout: args.timeout };

    catch_interrupts()?;
    let mut results = match connect(target.hop, &args, rate, tls) {
        Ok(mut link) => {
            let bar = output::progress(schedule.calls() as usize, "calls");
            let mut results = load::run(&settings, &mut link, |progress| {
                bar.set_position(progress.completed + progress.failed);
                bar.set_message(format!("calls, {} failed, {} open", progress.failed, progress.open));
                !is_interrupted()
            })?;
            load::conclude(&mut results, &limits);
            results
        }
        Err(error) => Results {
            verdict: Verdict::Inconclusive,
            notes: vec![format!("{} is unreachable: {error}", target.text)],
            ..load::not_run(&settings)
        },
    };
    (results.subject.role, results.subject.target) = (Some(Role::Server), Some(target.text.clone()));
    args.output.deliver_on(&settings.bed, results)
}

/// An MCVideo INVITE is too large for UDP (RFC 3261 18.1.1), so with no transport named, TCP is tried first.
fn connect(hop: Hop, args: &Args, rate: Rate, tls: Tls) -> std::io::Result<Link> {
    let reach = |transport: Transport| {
        let remote = Remote::new(Hop { transport: Some(transport), ..hop }, args.listen)?;
        remote.knock(args.timeout.min(Duration::from_secs(3))).map(|()| (transport, remote.local_address()))
    };
    let (transport, local) =
        hop.transport.map_or_else(|| reach(Transport::Tcp).or_else(|_| reach(Transport::Udp)), reach)?;
    let local = args.listen.unwrap_or(SocketAddr::new(local.ip(), 0));
    match transport {
        Transport::Udp => Link::datagram(local, hop.address, rate.0),
        _ => {
            let (mut sockets, peer) =
                (Sockets::bind(local)?.with_tls(tls, false), Peer { transport, address: hop.address });
            sockets.connect(peer, args.timeout)?;
            Ok(Link::stream(sockets, peer, rate.0))
        }
    }
}
