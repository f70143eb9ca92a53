//! The way to a real IUT.

use std::time::{Duration, Instant};

use super::Settings;
use crate::catalogue::Role;
use crate::net::{Address, Iut, Remote, Tls, is_interrupted};
use crate::sip::Hop;
use crate::stage::{Journal, Stage};
use crate::testbed::access::Upper;

/// Time enough for a person to switch a client on.
pub const REGISTRATION_TIME: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Target {
    /// `None` for a server known only to the proxy, or a client that will register.
    pub address: Option<Address>,
    pub proxy: Option<Address>,
    pub listen: Option<Address>,
    pub tls: Tls,
    pub upper: Option<Upper>,
}

impl Target {
    pub fn first_hop(&self) -> Option<&Address> {
        self.proxy.as_ref().or(self.address.as_ref())
    }

    pub(super) fn connect(&self, settings: &Settings) -> Result<Stage, String> {
        let role = settings.role.ok_or("a target needs a role")?;
        let peer = self.first_hop().or(self.listen.as_ref()).ok_or("there is no address")?;
        let reset = settings.bed.access.reset.as_ref();
        reset.map(|program| super::sequence::reset(program, std::thread::sleep)).transpose()?;
        let mut iut = Remote::new(peer.hop, self.listen.as_ref().map(|listen| listen.hop.address))
            .map(|iut| iut.with_tls(self.tls.clone()))
            .map_err(|error| {
                format!("cannot listen on {}: {error}", self.listen.as_ref().map_or("a free port", |a| &a.text))
            })?;
        // Before the knock, since an adapter may start the client.
        if let Some(upper) = &self.upper {
            let (bed, network) = (settings.bed.clone(), Hop { address: iut.local_address(), ..peer.hop });
            iut.attach(|waker| crate::upper::start(upper, bed, network, settings.timeouts.timeout, waker))?;
        }
        if self.first_hop().is_some() {
            // The reset may have restarted it.
            let deadline = Instant::now() + reset.map_or(Duration::ZERO, |_| settings.restart_time);
            while let Err(error) = iut.connect(settings.timeouts.timeout) {
                if Instant::now() >= deadline || is_interrupted() {
                    return Err(format!("{} is unreachable: {error}", peer.text));
                }
                std::thread::sleep(Duration::from_millis(50));
            }
        }
        // A real IUT may still remember the Call-IDs of an earlier run.
        let mut stage = Stage::new(role, settings.bed.clone(), Box::new(iut), settings.timeouts, fastrand::u64(..));
        // A client has its own reset.
        let directory = Journal::directory().filter(|_| role != Role::Client);
        stage.keep_journal(directory.and_then(|directory| Journal::open(&directory, peer.hop.address)));
        match &self.proxy {
            Some(proxy) => stage.route_through(proxy.route_to(self.address.as_ref())),
            None if self.address.is_none() => stage.expect_registration(REGISTRATION_TIME),
            None => {}
        }
        Ok(stage)
    }
}
