//! Something between the tester and a simulated IUT. Whatever it does not take up passes through.

use std::net::SocketAddr;

use crate::mcvideo::monp::Datagram;
use crate::net::{Answer, Arrival, Iut, Memory, OffNetworkLink, OffNetworkPlan, UpperTester};
use crate::sip::endpoint::Transmit;
use crate::sip::{Hop, Time};
use crate::user_interface::{Action, StateQuery};

pub trait Tap: Sized + 'static {
    fn send(&mut self, iut: &mut Memory, transmit: Transmit) {
        iut.send(transmit);
    }

    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        iut.wait(deadline)
    }

    fn act(&mut self, iut: &mut Memory, user: &str, action: Action) -> Answer {
        iut.act(user, action)
    }

    fn state(&mut self, iut: &mut Memory, user: &str, query: &StateQuery) -> Answer<String> {
        iut.state(user, query)
    }

    /// Whether off-network datagrams reach the IUT.
    fn passes_datagrams(&self) -> bool {
        true
    }

    fn is_up_to_date(&mut self) -> bool {
        true
    }

    fn on(self, iut: Memory) -> Box<dyn Iut> {
        Box::new(Tapped { tap: self, iut })
    }
}

struct Tapped<T> {
    tap: T,
    iut: Memory,
}

impl<T: Tap> Iut for Tapped<T> {
    fn now(&self) -> Time {
        self.iut.now()
    }

    fn local_address(&self) -> SocketAddr {
        self.iut.local_address()
    }

    fn hop(&self) -> Hop {
        self.iut.hop()
    }

    fn off_network(&mut self) -> Option<&mut dyn OffNetworkLink> {
        Some(self)
    }

    fn send(&mut self, transmit: Transmit) {
        self.tap.send(&mut self.iut, transmit);
    }

    fn wait(&mut self, deadline: Time) -> Option<Arrival> {
        self.tap.wait(&mut self.iut, deadline)
    }
}

impl<T: Tap> UpperTester for Tapped<T> {
    fn act(&mut self, user: &str, action: Action) -> Answer {
        self.tap.act(&mut self.iut, user, action)
    }

    fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String> {
        self.tap.state(&mut self.iut, user, query)
    }

    fn is_up_to_date(&mut self) -> Answer<bool> {
        Ok(self.tap.is_up_to_date())
    }
}

impl<T: Tap> OffNetworkLink for Tapped<T> {
    fn join(&mut self, ipv6: bool) -> Result<OffNetworkPlan, String> {
        self.iut.join(ipv6)
    }

    fn transmit(&mut self, datagram: Datagram) -> Result<(), String> {
        if self.tap.passes_datagrams() { self.iut.transmit(datagram) } else { Ok(()) }
    }
}
