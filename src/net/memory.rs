//! A simulated IUT on an in-memory network. Time moves only while the tester waits.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;

use super::off_network::GROUP_ADDRESSES;
use super::{Answer, Arrival, Iut, OffNetworkLink, OffNetworkPlan, Unable, UpperTester};
use crate::catalogue::Role;
use crate::mcvideo::monp::Datagram;
use crate::roles::{Host, Routes};
use crate::sip::endpoint::{Config, Transmit};
use crate::sip::{Hop, Peer, Time, Timers, Transport};
use crate::testbed::Testbed;
use crate::user_interface::{Action, StateQuery};

/// From a block kept for documentation (RFC 5737). No packet ever leaves the process.
const TESTER: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::new(192, 0, 2, 1)), 5060);

pub struct Memory {
    host: Host,
    now: Time,
}

impl Memory {
    pub const IUT: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::new(192, 0, 2, 2)), 5060);

    pub fn new(role: Role, bed: Arc<Testbed>) -> Memory {
        Memory::seeded(role, bed, 2)
    }

    /// Loses every call and state. The identifiers that follow differ from those so far.
    pub fn restart(&mut self, role: Role, bed: Arc<Testbed>) {
        self.host = Memory::seeded(role, bed, 3).host;
        self.host.advance(self.now);
    }

    fn seeded(role: Role, bed: Arc<Testbed>, seed: u64) -> Memory {
        let config = Config { address: Memory::IUT, timers: Timers::default(), seed, is_tester: false };
        let routes =
            Routes { core: Some(Hop { transport: Some(Transport::Udp), address: TESTER }), ..Routes::default() };
        Memory { host: Host::new(role, bed, config, routes), now: Time::ZERO }
    }
}

impl Iut for Memory {
    fn now(&self) -> Time {
        self.now
    }

    fn local_address(&self) -> SocketAddr {
        TESTER
    }

    fn hop(&self) -> Hop {
        Hop { transport: Some(Transport::Udp), address: Memory::IUT }
    }

    fn off_network(&mut self) -> Option<&mut dyn OffNetworkLink> {
        Some(self)
    }

    fn send(&mut self, transmit: Transmit) {
        self.host.receive(Peer { address: TESTER, ..transmit.peer }, transmit.message);
    }

    fn wait(&mut self, deadline: Time) -> Option<Arrival> {
        loop {
            if let Some(transmit) = self.host.poll_transmit() {
                return Some(Arrival::Message(Peer { address: Memory::IUT, ..transmit.peer }, transmit.message));
            } else if let Some((user, indication)) = self.host.poll_indication() {
                return Some(Arrival::Indication(user, indication));
            } else if let Some(datagram) = self.host.off_network.outgoing.pop_front() {
                return Some(Arrival::Datagram(datagram));
            } else if self.now >= deadline {
                return None;
            }
            self.now = self.host.deadline().map_or(deadline, |next| next.clamp(self.now, deadline));
            self.host.advance(self.now);
        }
    }
}

impl UpperTester for Memory {
    fn act(&mut self, user: &str, action: Action) -> Answer {
        self.host
            .act(user, action)
            .then_some(())
            .ok_or_else(|| Unable::Broken(format!("there is no client for {user}")))
    }

    fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String> {
        self.host.state(user, query).ok_or_else(|| Unable::Broken(format!("there is no client for {user}")))
    }
}

impl OffNetworkLink for Memory {
    fn join(&mut self, ipv6: bool) -> Result<OffNetworkPlan, String> {
        let v6 = |host| IpAddr::from([0x2001, 0xdb8, 0, 0, 0, 0, 0, host]);
        Ok(match ipv6 {
            true => OffNetworkPlan { client: v6(2), tester: v6(1), group: GROUP_ADDRESSES.1.into() },
            false => OffNetworkPlan { client: Memory::IUT.ip(), tester: TESTER.ip(), group: GROUP_ADDRESSES.0.into() },
        })
    }

    fn transmit(&mut self, datagram: Datagram) -> Result<(), String> {
        self.host.off_network.receive(&datagram);
        Ok(())
    }
}
