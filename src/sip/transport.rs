//! Transports and the addresses on them.

use std::fmt;
use std::net::SocketAddr;

use super::Uri;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::EnumString)]
#[strum(serialize_all = "UPPERCASE", ascii_case_insensitive)]
pub enum Transport {
    Udp,
    Tcp,
    Tls,
}

impl Transport {
    pub fn is_reliable(self) -> bool {
        self != Transport::Udp
    }

    /// As a Via header writes it.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

/// The far end of a datagram or a connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Peer {
    pub transport: Transport,
    pub address: SocketAddr,
}

/// Where to send a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hop {
    /// `None` leaves the choice to RFC 3261 18.1.1: UDP, or TCP for a large request.
    pub transport: Option<Transport>,
    pub address: SocketAddr,
}

impl Hop {
    /// The way to a route or Contact that came by this hop. It may choose the port of a datagram, but never
    /// another host: mcvet looks up no name, and sends only to hosts that the user named or that spoke first.
    pub fn toward(self, uri: &Uri) -> Hop {
        let ip = self.address.ip();
        let is_local = ip.is_loopback() && uri.host().eq_ignore_ascii_case("localhost") && uri.port().is_some();
        let is_same_host = uri.ip() == Some(ip) || is_local;
        let is_datagram = !self.transport.is_some_and(Transport::is_reliable)
            && uri.param("transport").is_none_or(|name| name.eq_ignore_ascii_case("udp"));
        let address = SocketAddr::new(ip, uri.port().unwrap_or(5060));
        if is_same_host && is_datagram { Hop { address, ..self } } else { self }
    }
}

impl From<Peer> for Hop {
    fn from(peer: Peer) -> Hop {
        Hop { transport: Some(peer.transport), address: peer.address }
    }
}

impl fmt::Display for Hop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(transport) = self.transport {
            write!(f, "{}://", transport.as_str().to_ascii_lowercase())?;
        }
        self.address.fmt(f)
    }
}
