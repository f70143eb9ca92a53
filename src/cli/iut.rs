//! What the commands that play scenarios share: the flags that say what is tested, and how it is reached.

use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget};

use super::link::{Link, check_listen};
use super::{Error, output};
use crate::catalogue::Role;
use crate::catalogue::results::Subject;
use crate::mcvideo::codecs::VIDEO_CODEC;
use crate::net::Address;
use crate::sip::Transport;
use crate::stage::Timeouts;
use crate::suite::{self, Settings, Target, Venue};
use crate::testbed::Testbed;
use crate::testbed::access::Upper;

/// A flag's name and its value, if it was given. An empty value is a flag that takes none.
type Flag = (&'static str, Option<String>);

#[derive(clap::Args)]
#[command(next_help_heading = "Implementation under test")]
pub struct Iut {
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
    #[command(flatten)]
    link: Link,
}

fn transport(text: &str) -> Result<Transport, String> {
    let transport = text.parse().ok().filter(|transport| *transport != Transport::Tls);
    transport.ok_or_else(|| "it must be udp or tcp; for TLS, give a tls:// target".into())
}

impl Iut {
    pub fn bed(&self) -> Result<Arc<Testbed>, Error> {
        // A real IUT that comes with no test bed was provisioned with the cast of version 1.
        let is_live = [&self.target, &self.outbound_proxy, &self.listen].into_iter().any(Option::is_some);
        self.link.bed(if is_live { Testbed::version_1 } else { Testbed::standard })
    }

    pub fn role(&self, bed: &Testbed) -> Option<Role> {
        self.role.or(bed.access.role)
    }

    /// `seed` is that of the variations.
    pub fn settings(&self, bed: Arc<Testbed>, seed: Option<u64>) -> Result<Settings, Error> {
        if let Some(file) =
            self.link.testbed.as_ref().filter(|_| !bed.access.sip.codecs.video.has_encoding(VIDEO_CODEC))
        {
            let cause = "a conforming server refuses every call without it (TS 24.281 10.2.2.3.1.1 step 12)";
            return Err(format!("{}: add {VIDEO_CODEC} to `sip.codecs.video`, as {cause}", file.display()).into());
        }
        let timeouts = Timeouts {
            timeout: self.timeout.or(bed.access.timeout).unwrap_or(Timeouts::LIVE.timeout),
            quiet: self.quiet_time.or(bed.access.quiet_time).unwrap_or(Timeouts::LIVE.quiet),
        };
        let (role, restart_time) = (self.role(&bed), self.restart_time.unwrap_or(5 * timeouts.timeout));
        Ok(Settings { role, venue: self.venue(role, &bed)?, bed, timeouts, slow: false, restart_time, seed })
    }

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

    fn upper(&self) -> Result<Option<Upper>, Error> {
        let program = self.upper_tester.as_deref().map(crate::upper::command).transpose();
        let program = program.map_err(|cause| format!("--upper-tester: {cause}"))?;
        Ok(program.map(Upper::Program).or(self.prompt.then_some(Upper::Prompts)))
    }

    /// These flags as they were given, with a command's own among them.
    pub fn flags(&self, own: impl IntoIterator<Item = Flag>) -> String {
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
            ("upper-tester", self.upper_tester.clone()),
            ("prompt", self.prompt.then(String::new)),
        ];
        let spell = |(name, value): Flag| {
            value.map(
                |value| if value.is_empty() { format!(" --{name}") } else { format!(" --{name} {}", quoted(&value)) },
            )
        };
        flags.into_iter().chain(own).chain(self.link.flags()).filter_map(spell).collect()
    }
}

/// One word for a POSIX shell.
pub fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

pub fn subject(settings: &Settings) -> Subject {
    let address = match &settings.venue {
        Venue::Target(target) => target.address.as_ref().or(target.first_hop()),
        _ => None,
    };
    Subject { role: settings.role, target: address.map(|address| address.text.clone()), ..Subject::default() }
}

/// A bar that does not get in the way of the prompts for a person.
pub fn progress(settings: &Settings, total: usize, unit: &'static str) -> ProgressBar {
    let bar = output::progress(total, unit);
    if matches!(&settings.venue, Venue::Target(target) if target.upper == Some(Upper::Prompts)) {
        bar.set_draw_target(ProgressDrawTarget::hidden());
    }
    bar
}
