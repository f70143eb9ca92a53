//! A UDP socket that sends and receives many datagrams with one system call, where the system has one for it.

use std::collections::VecDeque;
use std::io;
use std::net::{SocketAddr, UdpSocket};

use bytes::Bytes;

use crate::sip::{Message, Peer, Transport, keep_alive};

const BATCH: usize = 32;
const LARGEST: usize = 65_536;

pub struct Datagrams {
    socket: UdpSocket,
    /// The queued datagrams end to end, and the length and destination of each.
    outgoing: Vec<u8>,
    queued: Vec<(usize, SocketAddr)>,
    room: Vec<u8>,
    received: VecDeque<(Bytes, SocketAddr)>,
    /// Where a datagram could not be sent, and why. A full buffer is not listed: that is a loss like any other.
    pub failures: Vec<(SocketAddr, io::Error)>,
    /// How many datagrams a full buffer has lost.
    pub overflowed: u64,
}

impl Datagrams {
    pub fn new(socket: UdpSocket) -> io::Result<Datagrams> {
        // Best effort, as the system may cap them. A fan-out to a large group comes and goes in one burst.
        _ = socket2::SockRef::from(&socket).set_recv_buffer_size(16 << 20);
        _ = socket2::SockRef::from(&socket).set_send_buffer_size(4 << 20);
        socket.set_nonblocking(true)?;
        let (outgoing, queued, room, received, failures) = Default::default();
        Ok(Datagrams { socket, outgoing, queued, room, received, failures, overflowed: 0 })
    }

    /// It leaves with the next `flush` at the latest.
    pub fn queue(&mut self, to: SocketAddr, datagram: &[u8]) {
        self.outgoing.extend_from_slice(datagram);
        self.queued.push((datagram.len(), to));
        if self.queued.len() == BATCH {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        let mut bytes = &self.outgoing[..];
        let batch: Vec<_> =
            self.queued.drain(..).flat_map(|(length, to)| Some((bytes.split_off(..length)?, to))).collect();
        let mut rest = &batch[..];
        while let [(_, to), after @ ..] = rest {
            rest = match system::send(&self.socket, rest) {
                Ok(sent) => &rest[sent.max(1)..],
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.overflowed += 1;
                    after
                }
                Err(error) => {
                    self.failures.push((*to, error));
                    after
                }
            };
        }
        self.outgoing.clear();
    }

    /// Reads a batch of what is already here. `WouldBlock` says that nothing is left behind.
    pub fn read(&mut self) -> io::Result<()> {
        if self.room.is_empty() {
            self.room = vec![0; BATCH * LARGEST];
        }
        system::receive(&self.socket, &mut self.room, &mut self.received)?;
        if self.received.len() < BATCH { Err(io::ErrorKind::WouldBlock.into()) } else { Ok(()) }
    }

    /// The next message that has been read.
    pub fn take(&mut self) -> Option<(Peer, Message)> {
        loop {
            let (bytes, address) = self.received.pop_front()?;
            if !keep_alive::is_keep_alive(&bytes) {
                return Some((Peer { transport: Transport::Udp, address }, Message::read(bytes)));
            } else if let Some(response) = keep_alive::stun_response(&bytes, address) {
                // If it is lost, the peer asks again.
                _ = self.socket.send_to(&response, address);
            }
        }
    }
}

impl Drop for Datagrams {
    fn drop(&mut self) {
        self.flush();
    }
}

#[cfg(target_os = "linux")]
mod system {
    use std::io::{IoSlice, IoSliceMut};
    use std::os::fd::AsRawFd;

    use nix::sys::socket::{MsgFlags, MultiHeaders, SockaddrStorage, recvmmsg, sendmmsg};

    use super::*;

    /// Gives how many were sent.
    pub fn send(socket: &UdpSocket, batch: &[(&[u8], SocketAddr)]) -> io::Result<usize> {
        let slices: Vec<_> = batch.iter().map(|(datagram, _)| [IoSlice::new(datagram)]).collect();
        let addresses: Vec<_> = batch.iter().map(|(_, to)| Some(SockaddrStorage::from(*to))).collect();
        let mut headers = MultiHeaders::preallocate(batch.len(), None);
        Ok(sendmmsg(socket.as_raw_fd(), &mut headers, &slices, &addresses, [], MsgFlags::empty())?.count())
    }

    pub fn receive(
        socket: &UdpSocket,
        room: &mut [u8],
        received: &mut VecDeque<(Bytes, SocketAddr)>,
    ) -> io::Result<()> {
        let mut slices: Vec<_> = room.chunks_mut(LARGEST).map(|room| [IoSliceMut::new(room)]).collect();
        let mut headers = MultiHeaders::<SockaddrStorage>::preallocate(BATCH, None);
        for datagram in recvmmsg(socket.as_raw_fd(), &mut headers, &mut slices, MsgFlags::empty(), None)? {
            let source = datagram.address.and_then(|source| match source.as_sockaddr_in() {
                Some(v4) => Some(SocketAddr::from(*v4)),
                None => source.as_sockaddr_in6().map(|v6| SocketAddr::from(*v6)),
            });
            let bytes = Bytes::copy_from_slice(datagram.iovs().next().unwrap_or_default());
            received.extend(source.map(|source| (bytes, source)));
        }
        Ok(())
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use super::*;

    pub fn send(socket: &UdpSocket, batch: &[(&[u8], SocketAddr)]) -> io::Result<usize> {
        socket.send_to(batch[0].0, batch[0].1).map(|_| 1)
    }

    pub fn receive(
        socket: &UdpSocket,
        room: &mut [u8],
        received: &mut VecDeque<(Bytes, SocketAddr)>,
    ) -> io::Result<()> {
        while received.len() < BATCH {
            let (length, source) = socket.recv_from(&mut room[..LARGEST])?;
            received.push_back((Bytes::copy_from_slice(&room[..length]), source));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn datagrams_keep_their_order_and_one_that_is_too_large_holds_up_no_other() {
        // A machine may have no IPv6 at all.
        for any in ["127.0.0.1:0", "[::1]:0"].into_iter().filter(|any| UdpSocket::bind(any).is_ok()) {
            let sockets = [(); 2].map(|()| UdpSocket::bind(any).unwrap());
            let [from, to] = sockets.each_ref().map(|socket| socket.local_addr().unwrap());
            let [mut near, mut far] = sockets.map(|socket| Datagrams::new(socket).unwrap());
            let lengths = (0..2 * BATCH + 5).map(|length| if length == 7 { 70_000 } else { length });
            lengths.clone().for_each(|length| near.queue(to, &vec![b'x'; length]));
            near.flush();
            assert!(matches!(near.failures[..], [(address, _)] if address == to));
            // The empty one is a keep-alive.
            for length in lengths.filter(|length| (1..LARGEST).contains(length)) {
                let (peer, message) = far.take().unwrap_or_else(|| {
                    far.socket.set_nonblocking(false).and_then(|()| far.socket.peek_from(&mut [0; 99])).unwrap();
                    _ = far.socket.set_nonblocking(true).and_then(|()| far.read());
                    far.take().unwrap()
                });
                assert_eq!((peer.address, message.bytes().len()), (from, length));
            }
        }
    }
}
