//! `mcvet serve`.

use super::Error;
use super::link::{Link, check_listen};
use crate::catalogue::Role;
use crate::net::{Address, Sockets, serve};
use crate::roles::{Host, Routes};
use crate::sip::Timers;
use crate::sip::endpoint::{Config, MAX_OPEN};
use crate::testbed::Testbed;

const USUAL_ADDRESS: &str = "127.0.0.1:5060";

/// Run a simulated role as an ordinary network peer
///
/// A request for a client that has registered goes where it registered. Any other goes to the address given
/// for that neighbour, or else to --core, or else back to whoever sent the latest request.
///
/// Given the test bed of a run, it stands in for that run's IUT. A client is its own upper tester: it takes
/// JSON lines on standard input.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet serve --role server --listen 127.0.0.1:5060
  mcvet serve --role participating --listen 127.0.0.1:5060 --controlling 127.0.0.1:5070")]
pub struct Args {
    /// The role to play
    #[arg(long, value_enum, required_unless_present = "testbed")]
    role: Option<Role>,
    /// Where to listen: on UDP and TCP, or with tls:// on TLS; port 0 picks a free one [default: the test bed's
    /// target, or 127.0.0.1:5060]
    #[arg(long, value_name = "ADDR")]
    listen: Option<Address>,
    /// The SIP core, through which every neighbour is reached [default: the test bed's outbound-proxy or listen]
    #[arg(long, value_name = "ADDR")]
    core: Option<Address>,
    /// Where the clients are
    #[arg(long, value_name = "ADDR")]
    clients: Option<Address>,
    /// Where the participating function is
    #[arg(long, value_name = "ADDR")]
    participating: Option<Address>,
    /// Where the controlling function is
    #[arg(long, value_name = "ADDR")]
    controlling: Option<Address>,
    /// Where the non-controlling function is
    #[arg(long, value_name = "ADDR")]
    non_controlling: Option<Address>,
    /// With --role server, answer for every called user even when the caller asserts identities as a core does
    #[arg(long, conflicts_with = "clients")]
    answer: bool,
    /// Answer new requests with 503 while more dialogs and transactions than this are open
    #[arg(long, value_name = "N", default_value_t = MAX_OPEN)]
    max_open: usize,
    #[command(flatten)]
    population: super::population::Population,
    /// Turn away TLS clients that have no certificate from a trusted authority
    #[arg(long)]
    tls_require_client_certificate: bool,
    #[command(flatten)]
    link: Link,
}

pub fn run(args: Args) -> Result<u8, Error> {
    let (bed, link) = (args.population.apply(args.link.bed(Testbed::of_every_version)?)?, &args.link);
    let role = args.role.or(bed.access.role).ok_or("give --role, or `role` in the test bed")?;
    if args.answer && role != Role::Server {
        return Err("--answer goes with --role server".into());
    }
    let listen = link.address(args.listen.as_ref(), "target", bed.access.target.as_ref())?;
    let listen = listen.map_or_else(|| USUAL_ADDRESS.parse(), Ok)?;
    if args.listen.is_none() && !listen.hop.address.ip().is_loopback() {
        return Err(format!(
            "the test bed's target, {}, is not on loopback; say where to listen with --listen",
            listen.text
        )
        .into());
    } else if args.tls_require_client_certificate && !listen.is_tls() {
        return Err("--tls-require-client-certificate goes with --listen tls://".into());
    }
    let proxy = link.address(args.core.as_ref(), "outbound-proxy", bed.access.outbound_proxy.as_ref())?;
    let core = link.address(proxy.as_ref(), "listen", bed.access.listen.as_ref())?;
    let neighbours = [&args.clients, &args.participating, &args.controlling, &args.non_controlling, &core];
    let addresses: Vec<&Address> = neighbours.into_iter().flatten().chain([&listen]).collect();
    let tls = link.tls(&bed, &addresses, args.tls_require_client_certificate)?;
    check_listen(&listen, &tls)?;
    let sockets =
        Sockets::bind(listen.hop.address).map_err(|error| format!("cannot listen on {}: {error}", listen.text))?;
    let mut sockets = sockets.with_tls(tls, listen.is_tls());
    let [clients, participating, controlling, non_controlling, core] =
        neighbours.map(|address| address.as_ref().map(|address| address.hop));
    let routes = Routes { clients, participating, controlling, non_controlling, core, ..Routes::default() };
    let timers = Timers::with_t1(bed.access.t1);
    let config = Config { address: sockets.address(), timers, seed: fastrand::u64(..), is_tester: false };
    let mut host = Host::new(role, bed.clone(), config, routes);
    host.limit_open(args.max_open);
    if args.answer {
        host.host_all_clients();
    }
    if let Some(network) = participating.or(core).filter(|_| role == Role::Client) {
        host.enrol_clients(network, Vec::new());
    }
    anstream::eprintln!("mcvet: the {role} role is listening on {}", sockets.address());
    if role == Role::Client {
        crate::upper::serve_client(&mut host, &mut sockets, &bed);
    } else {
        serve(&mut host, &mut sockets, |host| {
            while host.poll_indication().is_some() {}
            true
        });
    }
    Ok(0)
}
