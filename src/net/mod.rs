//! The ways to an IUT: real sockets, or an in-memory network with virtual time.

mod address;
mod datagrams;
mod interrupt;
mod memory;
mod off_network;
mod remote;
mod served;
mod sockets;
mod tls;
mod upper;

use std::net::SocketAddr;

pub use address::Address;
pub use datagrams::Datagrams;
pub use interrupt::{catch_interrupts, is_interrupted};
pub use memory::Memory;
pub use off_network::{OffNetworkLink, OffNetworkPlan};
pub use remote::Remote;
pub use served::{Served, serve};
pub use sockets::{Sockets, Waker};
pub use tls::{Tls, log_failure};
pub use upper::{Answer, Unable, UpperTester};

use crate::sip::endpoint::Transmit;
use crate::sip::{Hop, Message, Peer, Time};
use crate::user_interface::Indication;

#[derive(Clone, Debug)]
pub enum Arrival {
    Message(Peer, Message),
    Failure(Peer, Failure),
    /// From the off-network link.
    Datagram(crate::mcvideo::monp::Datagram),
    /// A connection that was up has ended. If it broke, a `Failure` came first.
    Closed(Peer),
    /// A user's client showed something.
    Indication(String, Indication),
    /// Another thread wants attention.
    Wake,
}

/// Why a message could not be sent, or a connection ended.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// mcvet's own queue for the connection is full.
    #[error("the peer has stopped reading")]
    QueueFull,
    /// A connection could not be made, broke, or carried something that is not SIP.
    #[error("{0}")]
    Transport(String),
}

/// All that a tester can know of an IUT: its link and, for a client, its upper tester.
pub trait Iut: UpperTester {
    fn now(&self) -> Time;

    /// The tester's own address.
    fn local_address(&self) -> SocketAddr;

    fn hop(&self) -> Hop;

    fn send(&mut self, transmit: Transmit);

    /// The direct link to a client that is off the network.
    fn off_network(&mut self) -> Option<&mut dyn OffNetworkLink> {
        None
    }

    /// The next arrival, or `None` once `deadline` has passed.
    fn wait(&mut self, deadline: Time) -> Option<Arrival>;
}
