//! The direct link between off-network clients: UDP port 8809, unicast and multicast, with the TTL that
//! each datagram arrived with.

use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::sync::Arc;
use std::time::Duration;

use socket2::{Domain, Socket, Type};

use super::{Arrival, Waker};
use crate::mcvideo::monp::{Channel, Datagram, PORT};

/// The addresses of one scenario.
#[derive(Clone, Copy, Debug)]
pub struct OffNetworkPlan {
    pub client: IpAddr,
    pub tester: IpAddr,
    pub group: IpAddr,
}

/// The tester's side of that link.
pub trait OffNetworkLink {
    /// Picks the addresses, and listens at the tester's and the group's. The error says why it cannot.
    fn join(&mut self, ipv6: bool) -> Result<OffNetworkPlan, String>;

    fn transmit(&mut self, datagram: Datagram) -> Result<(), String>;
}

/// The multicast addresses with which to provision the group of the off-network scenarios.
pub const GROUP_ADDRESSES: (Ipv4Addr, std::net::Ipv6Addr) =
    (Ipv4Addr::new(239, 255, 88, 9), std::net::Ipv6Addr::new(0xff15, 0, 0, 0, 0, 0, 0, 0x8809));

/// Each socket has a thread that reads it for as long as it is listed here.
pub struct OffNetworkSockets {
    waker: Waker,
    listening: Vec<(Channel, Arc<UdpSocket>)>,
}

impl OffNetworkSockets {
    pub fn new(waker: Waker) -> OffNetworkSockets {
        OffNetworkSockets { waker, listening: Vec::new() }
    }

    /// Listens on these channels and no others.
    pub fn tune(&mut self, channels: &[Channel]) -> io::Result<()> {
        self.listening.retain(|(channel, _)| channels.contains(channel));
        for &channel in channels {
            if self.listening.iter().any(|(open, _)| *open == channel) {
                continue;
            }
            let socket = Arc::new(listen(channel, PORT)?);
            let (reader, waker, destination) = (Arc::downgrade(&socket), self.waker.clone(), socket.local_addr()?);
            std::thread::Builder::new().spawn(move || {
                while let Some(socket) = reader.upgrade() {
                    receive(&socket, destination)
                        .into_iter()
                        .for_each(|datagram| waker.wake(Arrival::Datagram(datagram)));
                }
            })?;
            self.listening.push((channel, socket));
        }
        Ok(())
    }

    /// Sends from the datagram's source address, on a free port.
    pub fn send(datagram: &Datagram) -> io::Result<()> {
        let socket = Socket::new(Domain::for_address(datagram.source), Type::DGRAM, None)?;
        socket.bind(&SocketAddr::new(datagram.source.ip(), 0).into())?;
        let ttl = datagram.ttl.into();
        match datagram.source.ip() {
            IpAddr::V4(interface) => {
                socket
                    .set_multicast_if_v4(&interface)
                    .and(socket.set_multicast_ttl_v4(ttl))
                    .and(socket.set_ttl_v4(ttl))?;
            }
            IpAddr::V6(_) => socket.set_multicast_hops_v6(ttl).and(socket.set_unicast_hops_v6(ttl))?,
        }
        socket.send_to(&datagram.payload, &datagram.destination.into()).map(drop)
    }
}

fn listen(channel: Channel, port: u16) -> io::Result<UdpSocket> {
    let address = SocketAddr::new(channel.address, port);
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    // A group has several listeners, and the reader of an earlier scenario's socket may not have let go yet.
    socket.set_reuse_address(true)?;
    socket.bind(&address.into())?;
    match (channel.address, channel.interface) {
        (IpAddr::V4(group), IpAddr::V4(interface)) if group.is_multicast() => {
            socket.join_multicast_v4(&group, &interface)?
        }
        (IpAddr::V6(group), _) if group.is_multicast() => socket.join_multicast_v6(&group, 0)?,
        _ => {}
    }
    socket.set_read_timeout(Some(Duration::from_millis(200)))?;
    let socket = UdpSocket::from(socket);
    ask_for_ttl(&socket, address.is_ipv6()).map(|()| socket)
}

#[cfg(target_os = "linux")]
fn ask_for_ttl(socket: &UdpSocket, is_ipv6: bool) -> io::Result<()> {
    use nix::sys::socket::{setsockopt, sockopt};
    Ok(if is_ipv6 {
        setsockopt(socket, sockopt::Ipv6RecvHopLimit, &true)
    } else {
        setsockopt(socket, sockopt::Ipv4RecvTtl, &true)
    }?)
}

#[cfg(target_os = "linux")]
fn receive(socket: &UdpSocket, destination: SocketAddr) -> Option<Datagram> {
    use nix::sys::socket::{ControlMessageOwned, MsgFlags, SockaddrStorage, recvmsg};
    use std::os::fd::AsRawFd;

    let (mut payload, mut control) = (vec![0; 65_536], vec![0; 128]);
    let mut slices = [io::IoSliceMut::new(&mut payload)];
    let received =
        recvmsg::<SockaddrStorage>(socket.as_raw_fd(), &mut slices, Some(&mut control), MsgFlags::empty()).ok()?;
    let ttl = received.cmsgs().ok()?.find_map(|message| match message {
        ControlMessageOwned::Ipv4Ttl(ttl) | ControlMessageOwned::Ipv6HopLimit(ttl) => u8::try_from(ttl).ok(),
        _ => None,
    })?;
    let (address, length) = (received.address?, received.bytes);
    let source =
        address.as_sockaddr_in().map(|&v4| SocketAddr::from(v4)).or(address.as_sockaddr_in6().map(|&v6| v6.into()))?;
    Some(Datagram { source, destination, ttl, payload: bytes::Bytes::copy_from_slice(&payload[..length]) })
}

#[cfg(not(target_os = "linux"))]
fn ask_for_ttl(_: &UdpSocket, _: bool) -> io::Result<()> {
    Err(io::Error::other("mcvet reads a datagram's TTL only on Linux"))
}

#[cfg(not(target_os = "linux"))]
fn receive(_: &UdpSocket, _: SocketAddr) -> Option<Datagram> {
    None
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_ttl_that_a_datagram_arrived_with_is_read() {
        let ipv6 = UdpSocket::bind("[::1]:0").is_ok().then_some(("::1", "::1"));
        for (address, interface) in [("127.0.0.2", "127.0.0.3"), ("239.255.1.1", "127.0.0.3")].into_iter().chain(ipv6) {
            let channel = Channel { address: address.parse().unwrap(), interface: interface.parse().unwrap() };
            let socket = listen(channel, 0).unwrap();
            socket.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
            let destination = socket.local_addr().unwrap();
            OffNetworkSockets::send(&Datagram {
                source: SocketAddr::new(channel.interface, 0),
                destination,
                ttl: 77,
                payload: "x".into(),
            })
            .unwrap();
            let received = receive(&socket, destination).unwrap();
            assert_eq!((received.ttl, received.source.ip(), &received.payload[..]), (77, channel.interface, &b"x"[..]));
        }
    }
}
