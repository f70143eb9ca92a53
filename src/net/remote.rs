//! An IUT that is reached over real sockets.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, UdpSocket};
use std::sync::Arc;
use std::time::Duration;

use super::off_network::{GROUP_ADDRESSES, OffNetworkSockets};
use super::{Answer, Arrival, Iut, OffNetworkLink, OffNetworkPlan, Served, Sockets, Tls, Unable, UpperTester, Waker};
use crate::catalogue::Role;
use crate::mcvideo::monp::{Channel, Datagram};
use crate::roles::Routes;
use crate::sip::endpoint::Transmit;
use crate::sip::{Hop, Peer, Time, Transport};
use crate::testbed::Testbed;
use crate::user_interface::{Action, Indication, StateQuery};

pub struct Remote {
    sockets: Sockets,
    off_network: Option<OffNetworkSockets>,
    hop: Hop,
    upper: Option<Box<dyn UpperTester>>,
}

impl Remote {
    /// Unless told where to listen, takes a free port on the interface that leads to the target.
    pub fn new(hop: Hop, listen: Option<SocketAddr>) -> io::Result<Remote> {
        let listen =
            listen.map_or_else(|| toward(hop.address)?.local_addr().map(|local| SocketAddr::new(local.ip(), 0)), Ok)?;
        Ok(Remote { off_network: None, sockets: Sockets::bind(listen)?, hop, upper: None })
    }

    pub fn with_tls(self, tls: Tls) -> Remote {
        Remote { sockets: self.sockets.with_tls(tls, self.hop.transport == Some(Transport::Tls)), ..self }
    }

    pub fn attach<E>(&mut self, start: impl FnOnce(Waker) -> Result<Box<dyn UpperTester>, E>) -> Result<(), E> {
        start(self.sockets.waker()).map(|upper| self.upper = Some(upper))
    }

    fn upper(&mut self) -> Answer<&mut Box<dyn UpperTester>> {
        let missing = || Unable::Unsupported("it needs the client's user; add --upper-tester or --prompt".into());
        self.upper.as_mut().ok_or_else(missing)
    }

    /// A simulated IUT over loopback.
    pub fn simulated(role: Role, bed: Arc<Testbed>, transport: Transport) -> io::Result<Remote> {
        let sockets = Sockets::bind((Ipv4Addr::LOCALHOST, 0).into())?;
        let routes =
            Routes { core: Some(Hop { transport: Some(transport), address: sockets.address() }), ..Routes::default() };
        let served = Served::start(role, bed, routes, &sockets)?;
        Ok(Remote {
            off_network: None,
            hop: Hop { transport: Some(transport), address: served.address },
            sockets,
            upper: Some(Box::new(served)),
        })
    }

    /// As `knock`, but it goes through a TLS handshake, and keeps the connection for the messages to come.
    pub fn connect(&mut self, timeout: Duration) -> io::Result<()> {
        match self.hop.transport.filter(|transport| transport.is_reliable()) {
            Some(transport) => self.sockets.connect(Peer { transport, address: self.hop.address }, timeout),
            None => self.knock(timeout),
        }
    }

    /// Fails if the target's host says that nothing listens there. Silence proves nothing, and passes.
    pub fn knock(&self, timeout: Duration) -> io::Result<()> {
        if self.hop.transport.is_some_and(Transport::is_reliable) {
            return TcpStream::connect_timeout(&self.hop.address, timeout).map(drop);
        }
        // Only a connected socket hears of an ICMP error. The datagram is a keep-alive, which servers ignore.
        let socket = toward(self.hop.address)?;
        socket.set_read_timeout(Some(timeout.clamp(Duration::from_millis(1), Duration::from_millis(100))))?;
        socket.send(b"\r\n\r\n")?;
        match socket.recv(&mut [0; 16]) {
            Err(error) if !matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) => Err(error),
            _ => Ok(()),
        }
    }
}

/// A UDP socket connected to the target. Connecting sends nothing.
fn toward(target: SocketAddr) -> io::Result<UdpSocket> {
    let socket = match target {
        SocketAddr::V4(v4) if v4.ip().is_loopback() => UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)),
        SocketAddr::V6(v6) if v6.ip().is_loopback() => UdpSocket::bind((Ipv6Addr::LOCALHOST, 0)),
        SocketAddr::V4(_) => UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0)),
        SocketAddr::V6(_) => UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0)),
    }?;
    socket.connect(target).map(|()| socket)
}

impl Iut for Remote {
    fn now(&self) -> Time {
        self.sockets.now()
    }

    fn local_address(&self) -> SocketAddr {
        self.sockets.address()
    }

    fn hop(&self) -> Hop {
        self.hop
    }

    fn off_network(&mut self) -> Option<&mut dyn OffNetworkLink> {
        Some(self)
    }

    fn send(&mut self, transmit: Transmit) {
        // Until a client registers, the hop is our own address, and we must not answer for it.
        if transmit.peer.address != self.sockets.address() {
            self.sockets.send(transmit);
        }
    }

    fn wait(&mut self, deadline: Time) -> Option<Arrival> {
        self.sockets.wait(Some(deadline))
    }
}

impl UpperTester for Remote {
    fn plays(&mut self, user: &str) -> Answer {
        self.upper.as_mut().map_or(Ok(()), |upper| upper.plays(user))
    }

    fn act(&mut self, user: &str, action: Action) -> Answer {
        self.upper()?.act(user, action)
    }

    fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String> {
        self.upper()?.state(user, query)
    }

    fn has_shown(&mut self, user: &str, indication: Option<Indication>) -> Answer<Option<bool>> {
        self.upper()?.has_shown(user, indication)
    }

    fn is_up_to_date(&mut self) -> Answer<bool> {
        self.upper()?.is_up_to_date()
    }
}

impl OffNetworkLink for Remote {
    fn join(&mut self, ipv6: bool) -> Result<OffNetworkPlan, String> {
        let (client, tester) = (self.hop.address.ip(), self.sockets.address().ip());
        let plan = match (client.is_loopback(), ipv6) {
            (true, true) => {
                return Err("loopback has only one IPv6 address, and two clients cannot share port 8809 at it".into());
            }
            // The port is fixed, so runs on one machine keep apart by their addresses.
            (true, false) => {
                let [a, b] = [fastrand::u8(1..255), fastrand::u8(..)];
                OffNetworkPlan {
                    client: [127, a, b, 2].into(),
                    tester: [127, a, b, 1].into(),
                    group: [239, 255, a, b].into(),
                }
            }
            _ if client.is_ipv6() != ipv6 => {
                return Err(format!("the IUT is not reached over IPv{}", if ipv6 { 6 } else { 4 }));
            }
            _ => OffNetworkPlan {
                client,
                tester,
                group: if ipv6 { GROUP_ADDRESSES.1.into() } else { GROUP_ADDRESSES.0.into() },
            },
        };
        let channels = [plan.tester, plan.group].map(|address| Channel { address, interface: plan.tester });
        let off_network = self.off_network.get_or_insert_with(|| OffNetworkSockets::new(self.sockets.waker()));
        off_network
            .tune(&channels)
            .map(|()| plan)
            .map_err(|error| format!("mcvet cannot listen on UDP port 8809: {error}"))
    }

    fn transmit(&mut self, datagram: Datagram) -> Result<(), String> {
        OffNetworkSockets::send(&datagram).map_err(|error| format!("cannot send to {}: {error}", datagram.destination))
    }
}
