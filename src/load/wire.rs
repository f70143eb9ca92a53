//! The load generator's socket. It is read and written in batches between short pauses, as waking for each datagram
//! would cost more than handling it.

use std::collections::BTreeMap;
use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use bytes::Bytes;

use crate::catalogue::load::count_cause;
use crate::net::{Arrival, Datagrams, Failure, Sockets, log_failure};
use crate::sip::endpoint::Transmit;
use crate::sip::{Message, Peer, Time, Transport};

/// Messages by the error that kept them from being sent.
type Unsent = BTreeMap<String, u64>;

pub trait Wire {
    fn now(&self) -> Time;

    fn local_address(&self) -> SocketAddr;

    fn target(&self) -> Peer;

    fn send(&mut self, to: Peer, bytes: &[u8]);

    /// A message that is already here.
    fn receive(&mut self) -> Option<(Peer, Message)>;

    fn pause(&mut self);

    /// How many datagrams the socket has had no room for.
    fn dropped(&self) -> u64 {
        0
    }

    fn unsent(&self) -> Unsent;
}

enum Socket {
    /// With whether the latest read left nothing behind.
    Datagram(Box<Datagrams>, bool),
    /// With what a pause has already read.
    Stream(Box<Sockets>, Option<(Peer, Message)>),
}

pub struct Link {
    socket: Socket,
    address: SocketAddr,
    target: Peer,
    started: Instant,
    tick: Duration,
    unsent: Unsent,
}

impl Link {
    pub fn datagram(listen: SocketAddr, target: SocketAddr, rate: f64) -> io::Result<Link> {
        let socket = UdpSocket::bind(listen)?;
        let (address, target) = (socket.local_addr()?, Peer { transport: Transport::Udp, address: target });
        Ok(Link::new(Socket::Datagram(Box::new(Datagrams::new(socket)?), false), address, target, rate))
    }

    pub fn stream(sockets: Sockets, target: Peer, rate: f64) -> Link {
        let address = sockets.address();
        Link::new(Socket::Stream(Box::new(sockets), None), address, target, rate)
    }

    fn new(socket: Socket, address: SocketAddr, target: Peer, rate: f64) -> Link {
        let tick = Duration::from_micros(if rate < 2000.0 { 250 } else { 1000 });
        Link { socket, address, target, started: Instant::now(), tick, unsent: Unsent::new() }
    }
}

impl Wire for Link {
    fn now(&self) -> Time {
        self.started.elapsed()
    }

    fn local_address(&self) -> SocketAddr {
        self.address
    }

    fn target(&self) -> Peer {
        self.target
    }

    /// What cannot be sent is counted, and its transaction takes it for lost.
    fn send(&mut self, to: Peer, bytes: &[u8]) {
        match &mut self.socket {
            Socket::Datagram(socket, _) => socket.queue(to.address, bytes),
            Socket::Stream(sockets, _) => {
                sockets.send(Transmit { peer: to, message: Message::read(Bytes::copy_from_slice(bytes)), redial: None })
            }
        }
    }

    fn receive(&mut self) -> Option<(Peer, Message)> {
        match &mut self.socket {
            Socket::Datagram(socket, is_dry) => loop {
                let message = socket.take();
                if message.is_some() || std::mem::take(is_dry) {
                    return message;
                }
                *is_dry = socket.read().is_err();
            },
            Socket::Stream(sockets, ready) => {
                ready.take().or_else(|| next_message(sockets, Duration::ZERO, &mut self.unsent))
            }
        }
    }

    fn pause(&mut self) {
        match &mut self.socket {
            Socket::Datagram(socket, _) => {
                socket.flush();
                socket.failures.drain(..).for_each(|(_, error)| count_cause(&mut self.unsent, &error.to_string(), 1));
                if socket.overflowed > 0 {
                    let lost = std::mem::take(&mut socket.overflowed);
                    count_cause(&mut self.unsent, "the socket's send buffer was full", lost);
                }
                std::thread::sleep(self.tick);
            }
            Socket::Stream(sockets, ready) => {
                *ready = next_message(sockets, sockets.now() + self.tick, &mut self.unsent)
            }
        }
    }

    fn dropped(&self) -> u64 {
        let table = if self.address.is_ipv4() { "/proc/net/udp" } else { "/proc/net/udp6" };
        let table = matches!(self.socket, Socket::Datagram(..)).then(|| std::fs::read_to_string(table).ok()).flatten();
        let port = format!(":{:04X}", self.address.port());
        let ours = table
            .iter()
            .flat_map(|table| table.lines())
            .filter(|line| line.split_whitespace().nth(1).is_some_and(|local| local.ends_with(&port)));
        ours.filter_map(|line| line.split_whitespace().last()?.parse::<u64>().ok()).sum()
    }

    fn unsent(&self) -> Unsent {
        self.unsent.clone()
    }
}

fn next_message(sockets: &mut Sockets, deadline: Time, unsent: &mut Unsent) -> Option<(Peer, Message)> {
    loop {
        match sockets.wait(Some(deadline))? {
            Arrival::Message(peer, message) => return Some((peer, message)),
            Arrival::Failure(peer, Failure::Transport(cause)) if peer.transport == Transport::Udp => {
                count_cause(unsent, &cause, 1)
            }
            Arrival::Failure(_, Failure::QueueFull) => count_cause(unsent, "the connection's queue was full", 1),
            // A connection that the IUT breaks or refuses is the IUT's doing.
            Arrival::Failure(peer, Failure::Transport(cause)) => log_failure(peer.address, &cause),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_be_sent_is_counted_with_its_error() {
        let any = "127.0.0.1:0".parse().unwrap();
        let deaf = Sockets::bind(any).unwrap();
        let mut link = Link::datagram(any, deaf.address(), 1.0).unwrap();
        [70_000, 10, 70_000].into_iter().for_each(|length| link.send(link.target(), &vec![b'x'; length]));
        link.pause();
        assert_eq!(link.unsent().into_values().collect::<Vec<_>>(), [2]);

        // Nothing leaves the queue between two reads.
        let target = Peer { transport: Transport::Tcp, address: deaf.address() };
        let mut link = Link::stream(Sockets::bind(any).unwrap(), target, 1.0);
        (0..20_000).for_each(|_| link.send(target, b"x"));
        assert!(link.receive().is_none());
        assert_eq!(link.unsent().into_keys().collect::<Vec<_>>(), ["the connection's queue was full"]);
    }
}
