//! What the endpoint does when a connection is refused, breaks or closes.

use std::net::SocketAddr;
use std::time::Duration;

use super::uac::Client;
use super::{DialogId, Endpoint, RequestState, Transmit};
use crate::sip::{Draft, H, Message, Method, Peer, Status, Transport};

/// How long a peer that refused TCP is not asked again.
const UDP_ONLY_FOR: Duration = Duration::from_secs(60);
/// Past this many, the listening ports of the peers that connected are learnt anew.
const MAX_LISTENERS: usize = 65_536;

impl Endpoint {
    /// Tells the endpoint that a connection could not be made, or broke.
    pub fn transport_failed(&mut self, peer: Peer) {
        for number in self.unanswered_by(peer) {
            let Some(client) = self.clients.remove(&number) else { continue };
            if client.hop.transport.is_none() && peer.transport == Transport::Tcp {
                // 18.1.1: TCP was our own choice, for size alone, so try UDP.
                self.udp_only.insert(peer.address, self.now);
                let mut draft = Draft::of(&client.transaction.request);
                draft.remove(H::Via);
                self.start_client(number, draft, client.hop, RequestState { is_repeat: true, ..client.request_state });
            } else {
                self.give_up(*client, Status::SERVICE_UNAVAILABLE);
            }
        }
    }

    /// Tells the endpoint that the peer has closed a connection. A request with no response at all may have
    /// crossed that, so it goes once more, unchanged, on a new one. `false` if the close has cut off any other request.
    pub fn connection_closed(&mut self, peer: Peer) -> bool {
        let is_cut_off = self.clients.values().any(|client| {
            let Client { transaction, was_redialled, .. } = &**client;
            transaction.peer == peer && transaction.is_pending() && (*was_redialled || !transaction.is_unanswered())
        });
        for number in self.unanswered_by(peer) {
            let Some(client) = self.clients.get_mut(&number).filter(|client| !client.was_redialled) else { continue };
            client.was_redialled = true;
            let (message, dialog) = (client.transaction.request.clone(), client.request_state.dialog);
            self.transmits.push_back(Transmit { peer, message, redial: self.redial(peer, dialog) });
        }
        !is_cut_off
    }

    /// The transactions that have heard nothing from the peer, the oldest first.
    fn unanswered_by(&self, peer: Peer) -> Vec<u64> {
        let touched = self.clients.iter().filter(|(_, c)| c.transaction.peer == peer && c.transaction.is_unanswered());
        let mut numbers: Vec<u64> = touched.map(|(&number, _)| number).collect();
        numbers.sort_unstable();
        numbers
    }

    pub(super) fn refuses_tcp(&self, address: SocketAddr) -> bool {
        self.udp_only.get(&address).is_some_and(|&since| self.now < since + UDP_ONLY_FOR)
    }

    /// Remembers where the sender of a request that came over a connection takes new ones.
    pub(super) fn note_listener(&mut self, request: &Message, source: Peer) {
        if !source.transport.is_reliable() || source.address == self.config.address || !request.is_initial() {
            return;
        }
        if self.listeners.len() >= MAX_LISTENERS {
            self.listeners.clear();
        }
        // A client's Via often names the port of the connection itself. What it registers is where it listens.
        if request.method() == Method::Register && request.via_count() == 1 {
            let port = request.uri(H::Contact).and_then(|contact| contact.port());
            self.listeners.extend(port.map(|port| (source.address, SocketAddr::new(source.address.ip(), port))));
        }
        if let Some(address) = sent_by(request, source) {
            self.listeners.entry(source.address).or_insert(address);
        }
    }

    /// Where to connect if the connection to this peer has closed.
    pub(super) fn redial(&self, peer: Peer, dialog: Option<DialogId>) -> Option<SocketAddr> {
        let of_dialog = || self.sessions.get(&dialog?)?.redial;
        peer.transport.is_reliable().then(|| self.listeners.get(&peer.address).copied().or_else(of_dialog))?
    }
}

/// The source's address with the port that Via names.
pub(super) fn sent_by(request: &Message, source: Peer) -> Option<SocketAddr> {
    let default = if source.transport == Transport::Tls { 5061 } else { 5060 };
    Some(SocketAddr::new(source.address.ip(), request.via()?.port.unwrap_or(default)))
}
