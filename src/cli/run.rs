//! `mcvet run`.

use std::path::PathBuf;
use std::time::Duration;

use super::Error;
use super::link::{Link, check_listen};
use super::output::{self, Format, Output};
use crate::catalogue::Role;
use crate::catalogue::results::Command;
use crate::mcvideo::codecs::VIDEO_CODEC;
use crate::net::{Address, catch_interrupts};
use crate::sip::Transport;
use crate::stage::Timeouts;
use crate::suite::{self, Script, Settings, Suite, Target, Venue};
use crate::testbed::Testbed;
use crate::testbed::access::Upper;

/// Run the features, against the simulator or against your own client or server
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mcvet run
  mcvet run 10.2 --transport tcp
  mcvet run --role participating --target 127.0.0.1:5060 --out reports
  mcvet run --testbed testbed.yaml --shuffle")]
pub struct Args {
    /// Clauses to run, each with all beneath it, or scenario IDs [default: all]
    #[arg(value_name = "CLAUSE")]
    selectors: Vec<String>,
    /// The role under test
    #[arg(long, value_enum)]
    role: Option<Role>,
    /// The implementation under test: [udp://|tcp://|tls://]host:port [default: the simulator]
    #[arg(long, value_name = "ADDR")]
    target: Option<Address>,
    /// The first hop of every request, such as a P-CSCF
    #[arg(long, value_name = "ADDR")]
    outbound_proxy: Option<Address>,
    /// Where mcvet listens. With --role client and no --target, it waits there for a REGISTER [default: a free port]
    #[arg(long, value_name = "ADDR")]
    listen: Option<Address>,
    /// With --role client: a program that works the client, speaking JSON lines. No shell is used
    #[arg(long, value_name = "CMD")]
    upper_tester: Option<String>,
    /// With --role client: prompt a person who holds the device
    #[arg(long, conflicts_with = "upper_tester")]
    prompt: bool,
    /// Use real sockets and this transport [default: in memory, or as --target says]
    #[arg(long, value_parser = transport, value_name = "udp|tcp")]
    transport: Option<Transport>,
    /// How long to wait for each message [default: 3s]
    #[arg(long, value_name = "T", value_parser = output::duration)]
    timeout: Option<Duration>,
    /// The least time to listen for a message that must not come [default: 100ms]
    #[arg(long, value_name = "T", value_parser = output::duration)]
    quiet_time: Option<Duration>,
    /// How long to wait for a target that has stopped answering to come back [default: 5 timeouts]
    #[arg(long, value_name = "T", value_parser = output::duration)]
    restart_time: Option<Duration>,
    /// Run the scenarios in a random order, which the same seed repeats
    #[arg(long, value_name = "SEED")]
    shuffle: Option<Option<u64>>,
    /// Choose other forms for the variations of what mcvet sends [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Send each scenario's messages in their plain form only
    #[arg(long, conflicts_with = "seed")]
    quick: bool,
    /// Also run the scenarios that wait minutes for a timer
    #[arg(long)]
    slow: bool,
    /// Run the features in this directory or file instead of the built-in ones
    #[arg(long, value_name = "DIR")]
    features: Option<PathBuf>,
    /// List the scenarios instead of running them
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    link: Link,
    #[command(flatten)]
    output: Output,
}

fn transport(text: &str) -> Result<Transport, String> {
    let transport = text.parse().ok().filter(|transport| *transport != Transport::Tls);
    transport.ok_or_else(|| "it must be udp or tcp; for TLS, give a tls:// target".into())
}

pub fn run(args: Args) -> Result<u8, Error> {
    // A real IUT that comes with no test bed was provisioned with the cast of version 1.
    let is_live = [&args.target, &args.outbound_proxy, &args.listen].into_iter().any(Option::is_some);
    let usual = if is_live { Testbed::version_1 } else { Testbed::standard };
    let (suite, bed) = (Suite::load(args.features.as_deref())?, args.link.bed(usual)?);
    let (mut scripts, role) = (suite.select(&args.selectors)?, args.role.or(bed.access.role));
    if args.list {
        scripts.retain(|script| role.is_none_or(|role| script.roles.contains(&role)));
        return list(&scripts, args.output.format).map(|()| 0);
    }
    if let Some(file) = args.link.testbed.as_ref().filter(|_| !bed.access.sip.codecs.video.has_encoding(VIDEO_CODEC)) {
        let cause = "a conforming server refuses every call without it (TS 24.281 10.2.2.3.1.1 step 12)";
        return Err(format!("{}: add {VIDEO_CODEC} to `sip.codecs.video`, as {cause}", file.display()).into());
    }
    args.output.prepare()?;
    let timeouts = Timeouts {
        timeout: args.timeout.or(bed.access.timeout).unwrap_or(Timeouts::LIVE.timeout),
        quiet: args.quiet_time.or(bed.access.quiet_time).unwrap_or(Timeouts::LIVE.quiet),
    };
    let (venue, restart_time) = (args.venue(role, &bed)?, args.restart_time.unwrap_or(5 * timeouts.timeout));
    let settings = Settings { role, venue, bed, timeouts, slow: args.slow, restart_time, seed: args.seed() };
    catch_interrupts()?;
    let order = args.order(scripts.len());
    let progress = output::progress(scripts.len(), "scenarios");
    if matches!(&settings.venue, Venue::Target(target) if target.upper == Some(Upper::Prompts)) {
        progress.set_draw_target(indicatif::ProgressDrawTarget::hidden());
    }
    let shuffled: Vec<&Script> = order.iter().map(|&index| scripts[index]).collect();
    let mut executions: Vec<_> = order.into_iter().zip(suite.run(&shuffled, &settings, &|| progress.inc(1))).collect();
    drop(progress);
    executions.sort_by_key(|(index, _)| *index);
    let mut executions: Vec<_> = executions.into_iter().map(|(_, execution)| execution).collect();
    let mistake = executions.iter_mut().find_map(|execution| execution.mistake.take());
    let mut results = suite::summarise(&suite.catalogue, Command::Run, executions);
    (results.subject.role, results.seed) = (role, settings.seed);
    if let Venue::Target(target) = &settings.venue {
        results.subject.target = target.address.as_ref().or(target.first_hop()).map(|address| address.text.clone());
    }
    let flags = args.flags();
    results
        .scenarios
        .iter_mut()
        .for_each(|scenario| scenario.rerun = Some(format!("mcvet run {}{flags}", quoted(&scenario.id))));
    match mistake {
        None => args.output.deliver_on(&settings.bed, results),
        // A run against a target is costly, so the other scenarios are still reported.
        Some(mistake) if matches!(settings.venue, Venue::Target(_)) => {
            args.output.deliver_on(&settings.bed, results).and(Err(mistake.into()))
        }
        Some(mistake) => Err(mistake.into()),
    }
}

impl Args {
    fn venue(&self, role: Option<Role>, bed: &Testbed) -> Result<Venue, Error> {
        let (link, access) = (&self.link, &bed.access);
        let mut address = link.address(self.target.as_ref(), "target", access.target.as_ref())?;
        let mut proxy = link.address(self.outbound_proxy.as_ref(), "outbound-proxy", access.outbound_proxy.as_ref())?;
        let listen = link.address(self.listen.as_ref(), "listen", access.listen.as_ref())?;
        let upper = self.upper()?;
        if upper.is_some() && (role != Some(Role::Client) || [&address, &proxy, &listen].iter().all(|a| a.is_none())) {
            return Err("--upper-tester and --prompt need --role client, and --target or --listen".into());
        }
        let upper = upper.or(access.upper_tester.clone()).filter(|_| role == Some(Role::Client));
        match (proxy.as_mut().or(address.as_mut()), &listen) {
            (Some(_), _) if role.is_none() => return Err("a target needs --role, or `role` in the test bed".into()),
            (Some(first), _)
                if first.hop.transport.zip(self.transport).is_some_and(|(named, asked)| named != asked) =>
            {
                return Err(format!("--transport and {} name different transports", first.text).into());
            }
            (Some(first), _) => first.hop.transport = first.hop.transport.or(self.transport),
            (None, Some(listen)) if role == Some(Role::Client) => {
                let limit = humantime::format_duration(suite::REGISTRATION_TIME);
                anstream::eprintln!("mcvet: waiting up to {limit} for a client to register at {}", listen.text);
            }
            (None, Some(_)) => return Err("--listen needs --target, or --role client".into()),
            (None, None) => return Ok(self.transport.map_or(Venue::Memory, Venue::Loopback)),
        }
        let tls = link.tls(
            bed,
            &[proxy.as_ref().or(address.as_ref()), listen.as_ref()].into_iter().flatten().collect::<Vec<_>>(),
            false,
        )?;
        listen.iter().try_for_each(|listen| check_listen(listen, &tls))?;
        Ok(Venue::Target(Box::new(Target { address, proxy, listen, tls, upper })))
    }

    fn seed(&self) -> Option<u64> {
        (!self.quick).then(|| self.seed.unwrap_or(suite::DEFAULT_SEED))
    }

    fn upper(&self) -> Result<Option<Upper>, Error> {
        let program = self.upper_tester.as_deref().map(crate::upper::command).transpose();
        let program = program.map_err(|cause| format!("--upper-tester: {cause}"))?;
        Ok(program.map(Upper::Program).or(self.prompt.then_some(Upper::Prompts)))
    }

    /// The indices of the scenarios, in the order in which they run.
    fn order(&self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        if let Some(seed) = self.shuffle.map(|seed| seed.unwrap_or_else(|| fastrand::u64(..1_000_000))) {
            anstream::eprintln!("mcvet: the order is that of --shuffle {seed}");
            fastrand::Rng::with_seed(seed).shuffle(&mut order);
        }
        order
    }

    /// The flags that a scenario needs to run again in the same way.
    fn flags(&self) -> String {
        let time =
            |duration: Option<Duration>| duration.map(|duration| humantime::format_duration(duration).to_string());
        let text = |address: &Option<Address>| address.as_ref().map(|address| address.text.clone());
        let flags = [
            ("role", self.role.map(|role| role.to_string())),
            ("target", text(&self.target)),
            ("outbound-proxy", text(&self.outbound_proxy)),
            ("listen", text(&self.listen)),
            ("transport", self.transport.map(|transport| transport.as_str().to_lowercase())),
            ("timeout", time(self.timeout)),
            ("quiet-time", time(self.quiet_time)),
            ("restart-time", time(self.restart_time)),
            ("features", self.features.as_ref().map(|path| path.display().to_string())),
            ("upper-tester", self.upper_tester.clone()),
            ("prompt", self.prompt.then(String::new)),
            ("slow", self.slow.then(String::new)),
            ("seed", self.seed().map(|seed| seed.to_string())),
            ("quick", self.quick.then(String::new)),
            ("strict", self.output.strict.then(String::new)),
        ];
        let spell = |(name, value): (&str, Option<String>)| {
            value.map(
                |value| if value.is_empty() { format!(" --{name}") } else { format!(" --{name} {}", quoted(&value)) },
            )
        };
        flags.into_iter().chain(self.link.flags()).filter_map(spell).collect()
    }
}

/// One word for a POSIX shell.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

fn list(scripts: &[&Script], format: Format) -> Result<(), Error> {
    output::print(|out| {
        if format == Format::Json {
            let entry = |s: &&Script| serde_json::json!({ "id": s.id, "clause": s.clause.number, "name": s.name, "roles": s.roles });
            let listing = serde_json::json!({ "schema": crate::catalogue::results::SCHEMA, "scenarios": scripts.iter().map(entry).collect::<Vec<_>>() });
            return writeln!(out, "{listing:#}");
        }
        scripts.iter().try_for_each(|script| {
            let roles: Vec<String> = script.roles.iter().map(Role::to_string).collect();
            writeln!(out, "{}  ({})", crate::text::printable(&script.id), roles.join(", "))
        })
    })
}
