//! UDP and either TCP or TLS on one port, behind a blocking interface.

use std::collections::HashMap;
use std::io;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use bytes::{Bytes, BytesMut};
use tokio::io::{AsyncReadExt, AsyncWriteExt, Interest};
use tokio::net::{TcpListener, TcpStream, UdpSocket};
use tokio::runtime::Runtime;
use tokio::sync::{Notify, mpsc};

use super::tls::Stream;
use super::{Arrival, Datagrams, Failure, Tls};
use crate::sip::endpoint::Transmit;
use crate::sip::keep_alive::{PONG, Pings};
use crate::sip::{Message, Peer, Time, Transport, framing};

/// Past this many, a new connection is closed at once.
pub const MAX_CONNECTIONS: usize = 4096;
/// Short, because a large request waits this long before it falls back to UDP.
const CONNECT_TIMEOUT: Duration = Duration::from_millis(1500);
const LAST_WORDS: Duration = Duration::from_millis(100);
/// Messages queued for one connection, or from all of them, before the producer has to wait or give up.
const QUEUE: usize = 16_384;

enum Event {
    Arrival(Arrival),
    Accepted(TcpStream, SocketAddr),
}

pub struct Sockets {
    udp: UdpSocket,
    /// The same socket, which the runtime only watches.
    datagrams: Datagrams,
    listener: TcpListener,
    address: SocketAddr,
    tls: Tls,
    /// When to try again, after accepting has failed.
    accepts_from: Option<Instant>,
    /// What a new connection speaks.
    listens_on: Transport,
    /// A TLS listener takes no datagrams until it has sent one.
    takes_datagrams: bool,
    connections: HashMap<Peer, mpsc::Sender<Bytes>>,
    events: (mpsc::Sender<Event>, mpsc::Receiver<Event>),
    started: Instant,
    runtime: Runtime,
}

/// Hands an arrival to a `Sockets` from another thread.
#[derive(Clone)]
pub struct Waker(mpsc::Sender<Event>);

impl Waker {
    pub fn wake(&self, arrival: Arrival) {
        _ = self.0.try_send(Event::Arrival(arrival));
    }
}

impl Sockets {
    /// Port 0 picks one that is free for both transports.
    pub fn bind(address: SocketAddr) -> io::Result<Sockets> {
        let attempt = || {
            let listener = std::net::TcpListener::bind(address)?;
            Ok((std::net::UdpSocket::bind(listener.local_addr()?)?, listener))
        };
        let retries = if address.port() == 0 { 16 } else { 0 };
        let (sender, listener) =
            (0..retries).fold(attempt(), |result: io::Result<_>, _| result.or_else(|_| attempt()))?;
        sender.set_nonblocking(true)?;
        listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let _context = runtime.enter();
        Ok(Sockets {
            udp: UdpSocket::from_std(sender.try_clone()?)?,
            address: sender.local_addr()?,
            datagrams: Datagrams::new(sender)?,
            listener: TcpListener::from_std(listener)?,
            tls: Tls::default(),
            accepts_from: None,
            listens_on: Transport::Tcp,
            takes_datagrams: true,
            connections: HashMap::new(),
            events: mpsc::channel(QUEUE),
            started: Instant::now(),
            runtime,
        })
    }

    /// `listens` says that whoever connects must speak TLS too.
    pub fn with_tls(self, tls: Tls, listens: bool) -> Sockets {
        Sockets {
            tls,
            listens_on: if listens { Transport::Tls } else { Transport::Tcp },
            takes_datagrams: !listens,
            ..self
        }
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    pub fn now(&self) -> Time {
        self.started.elapsed()
    }

    pub fn waker(&self) -> Waker {
        Waker(self.events.0.clone())
    }

    /// A failure comes back later as an arrival.
    pub fn send(&mut self, transmit: Transmit) {
        self.send_all([transmit]);
    }

    pub fn send_all(&mut self, transmits: impl IntoIterator<Item = Transmit>) {
        for Transmit { peer, message, redial } in transmits {
            tracing::debug!(to = %peer.address, "{}", crate::text::printable(message.start_line()));
            if peer.transport == Transport::Udp {
                self.takes_datagrams = true;
                self.datagrams.queue(peer.address, message.bytes());
            } else if self.connection(peer, redial.unwrap_or(peer.address)).try_send(message.bytes().clone()).is_err() {
                self.waker().wake(Arrival::Failure(peer, Failure::QueueFull));
            }
        }
        self.datagrams.flush();
        for (address, error) in std::mem::take(&mut self.datagrams.failures) {
            let peer = Peer { transport: Transport::Udp, address };
            self.waker().wake(Arrival::Failure(peer, Failure::Transport(error.to_string())));
        }
    }

    /// A datagram that came with an earlier one.
    pub fn backlog(&mut self) -> Option<(Peer, Message)> {
        self.datagrams.take().inspect(|(peer, message)| log_arrival(peer, message))
    }

    /// Makes the connection that later messages to the peer will use, and says at once why it cannot be made.
    pub fn connect(&mut self, peer: Peer, timeout: Duration) -> io::Result<()> {
        let dialled = self.runtime.block_on(dial(self.tls.clone(), peer, timeout));
        let stream = dialled.map_err(|error| io::Error::new(error.kind(), self.tls.explain(&error)))?;
        self.open(peer, async { Ok(stream) });
        Ok(())
    }

    fn connection(&mut self, peer: Peer, address: SocketAddr) -> &mpsc::Sender<Bytes> {
        if self.connections.get(&peer).is_none_or(mpsc::Sender::is_closed) {
            self.open(peer, dial(self.tls.clone(), Peer { address, ..peer }, CONNECT_TIMEOUT));
        }
        &self.connections[&peer]
    }

    fn accept(&mut self, stream: TcpStream, address: SocketAddr) {
        let (peer, tls) = (Peer { transport: self.listens_on, address }, self.tls.clone());
        self.open(peer, async move {
            stream.set_nodelay(true)?;
            if peer.transport == Transport::Tls { tls.accept(stream).await } else { Ok(Box::new(stream) as Stream) }
        });
    }

    fn open(&mut self, peer: Peer, stream: impl Future<Output = io::Result<Stream>> + Send + 'static) {
        let ((sender, outgoing), events) = (mpsc::channel(QUEUE), self.events.0.clone());
        self.connections.insert(peer, sender);
        let tls = self.tls.clone();
        self.runtime.spawn(async move {
            let (end, closed) = match stream.await {
                Ok(stream) => (converse(stream, peer, outgoing, &events).await, Some(Arrival::Closed(peer))),
                Err(error) => {
                    drop(outgoing);
                    (Err(error), None)
                }
            };
            // Few SIP stacks send TLS's own notice before they close.
            let error = end.err().filter(|error| closed.is_none() || error.kind() != io::ErrorKind::UnexpectedEof);
            let failure = error.map(|error| Arrival::Failure(peer, Failure::Transport(tls.explain(&error))));
            for arrival in failure.into_iter().chain(closed) {
                _ = events.send(Event::Arrival(arrival)).await;
            }
        });
    }

    /// The next arrival, or `None` once `deadline` has passed.
    pub fn wait(&mut self, deadline: Option<Time>) -> Option<Arrival> {
        loop {
            match self.next_event(deadline)? {
                Event::Arrival(arrival) => {
                    if let Arrival::Message(peer, message) = &arrival {
                        log_arrival(peer, message);
                    } else if let Arrival::Closed(peer) | Arrival::Failure(peer, _) = &arrival
                        && self.connections.get(peer).is_some_and(mpsc::Sender::is_closed)
                    {
                        self.connections.remove(peer);
                    }
                    return Some(arrival);
                }
                Event::Accepted(_, address) if self.connections.len() >= MAX_CONNECTIONS => {
                    tracing::warn!("refused {address}: past mcvet's limit of {MAX_CONNECTIONS} connections");
                }
                Event::Accepted(stream, address) => self.accept(stream, address),
            }
        }
    }

    fn next_event(&mut self, deadline: Option<Time>) -> Option<Event> {
        let until = self.started + deadline.unwrap_or(self.now() + Duration::from_secs(3600));
        self.runtime.block_on(async {
            loop {
                if let Some((peer, message)) = self.datagrams.take() {
                    return Some(Event::Arrival(Arrival::Message(peer, message)));
                }
                let (listener, accepts_from) = (&self.listener, self.accepts_from);
                let accepting = async move {
                    if let Some(time) = accepts_from {
                        tokio::time::sleep_until(time.into()).await;
                    }
                    listener.accept().await
                };
                tokio::select! {
                    biased;
                    event = self.events.1.recv() => return event,
                    accepted = accepting => match accepted {
                        Ok((stream, address)) => {
                            self.accepts_from = None;
                            return Some(Event::Accepted(stream, address));
                        }
                        // Trying again at once would spin, and starve the datagrams and the timers.
                        Err(error) => {
                            if self.accepts_from.replace(Instant::now() + Duration::from_millis(10)).is_none() {
                                tracing::warn!("cannot accept a connection: {error}; `ulimit -n` may be the limit");
                            }
                        }
                    },
                    _ = self.udp.readable(), if self.takes_datagrams => {
                        _ = self.udp.try_io(Interest::READABLE, || self.datagrams.read());
                    }
                    () = tokio::time::sleep_until(until.into()) => return None,
                }
            }
        })
    }
}

fn log_arrival(peer: &Peer, message: &Message) {
    tracing::debug!(from = %peer.address, "{}", crate::text::printable(message.start_line()));
}

async fn dial(tls: Tls, peer: Peer, timeout: Duration) -> io::Result<Stream> {
    let connecting = tokio::time::timeout(timeout, TcpStream::connect(peer.address));
    let stream = connecting.await.unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()))?;
    stream.set_nodelay(true)?;
    if peer.transport == Transport::Tls { tls.connect(stream, peer.address).await } else { Ok(Box::new(stream)) }
}

async fn converse(
    stream: Stream,
    peer: Peer,
    mut outgoing: mpsc::Receiver<Bytes>,
    events: &mpsc::Sender<Event>,
) -> io::Result<()> {
    let (mut reader, mut writer) = tokio::io::split(stream);
    let pinged = Notify::new();
    let reading = async {
        let (mut buffer, mut pings) = (BytesMut::new(), Pings::default());
        loop {
            buffer.reserve(16_384);
            if reader.read_buf(&mut buffer).await? == 0 {
                return Ok(());
            }
            loop {
                if pings.completed_by(&buffer) {
                    pinged.notify_one();
                }
                let Some(bytes) = framing::next_message(&mut buffer).map_err(io::Error::other)? else { break };
                _ = events.send(Event::Arrival(Arrival::Message(peer, Message::read(bytes)))).await;
            }
        }
    };
    let writing = async {
        let mut batch = Vec::new();
        loop {
            tokio::select! {
                biased;
                count = outgoing.recv_many(&mut batch, 64) => if count == 0 { return Ok(()) },
                () = pinged.notified() => batch.push(Bytes::from_static(PONG)),
            }
            writer.write_all(&std::mem::take(&mut batch).concat()).await?;
            writer.flush().await?;
        }
    };
    let mut reading = std::pin::pin!(reading);
    let written: io::Result<()> = tokio::select! {
        result = &mut reading => return result,
        result = writing => result,
    };
    // The peer may have said why it hung up, as in a TLS alert.
    tokio::time::timeout(LAST_WORDS, reading).await.unwrap_or(Ok(())).and(written)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::{Draft, Method};

    #[test]
    fn messages_go_there_and_back_on_each_transport_and_ip_version() {
        // A machine may have no IPv6 at all.
        for any in ["127.0.0.1:0", "[::1]:0"].into_iter().filter(|any| std::net::UdpSocket::bind(any).is_ok()) {
            for transport in [Transport::Udp, Transport::Tcp] {
                let [mut near, mut far] = [(); 2].map(|()| Sockets::bind(any.parse().unwrap()).unwrap());
                let message = Draft::request(Method::Options, &"sip:a@x".parse().unwrap()).build();
                near.send(Transmit {
                    peer: Peer { transport, address: far.address() },
                    message: message.clone(),
                    redial: None,
                });
                let done = far.waker();
                let echo = std::thread::spawn(move || {
                    while let Some(Arrival::Message(peer, message)) = far.wait(None) {
                        far.send(Transmit { peer, message, redial: None });
                    }
                });
                let echoed = near.wait(Some(Duration::from_secs(30)));
                assert!(
                    matches!(echoed, Some(Arrival::Message(peer, m)) if m.bytes() == message.bytes() && peer.transport == transport)
                );
                done.wake(Arrival::Wake);
                echo.join().unwrap();
            }
        }
    }

    #[test]
    fn keep_alives_are_answered_and_are_no_arrivals() {
        use std::io::{Read, Write};

        let mut sockets = Sockets::bind("127.0.0.1:0".parse().unwrap()).unwrap();
        let (address, done) = (sockets.address(), sockets.waker());
        let first = std::thread::spawn(move || sockets.wait(None));
        let limit = Some(Duration::from_secs(30));
        let (mut stream, mut answer) = (std::net::TcpStream::connect(address).unwrap(), [0; 64]);
        stream.set_read_timeout(limit).and_then(|()| stream.write_all(b"\r\n\r\n")).unwrap();
        stream.read_exact(&mut answer[..2]).unwrap();
        assert_eq!(&answer[..2], b"\r\n");
        let udp = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
        udp.set_read_timeout(limit).unwrap();
        for datagram in [&b"\r\n\r\n"[..], b"jaK\0", b"\0\x01\0\0\x21\x12\xA4\x42twelve bytes"] {
            udp.send_to(datagram, address).unwrap();
        }
        assert_eq!((udp.recv(&mut answer).unwrap(), &answer[8..20]), (32, &b"twelve bytes"[..]));
        done.wake(Arrival::Wake);
        assert!(matches!(first.join().unwrap(), Some(Arrival::Wake)));
    }
}
