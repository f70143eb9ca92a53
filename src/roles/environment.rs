//! What a simulated role sees of the world: the test bed, the shared endpoint and the way to its neighbours.

use std::net::IpAddr;

use super::refusal::Refusal;
use crate::mcvideo::{McMessage, Priority, tags};
use crate::registration::Bindings;
use crate::sip::endpoint::{self, DialogId, Endpoint, Incoming, IncomingId, Owner, RequestId};
use crate::sip::sdp::Sdp;
use crate::sip::{Draft, H, Hop, Method, Part, Status, Transport, Uri, precondition};
use crate::testbed::Testbed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Neighbour {
    Client,
    Participating,
    Controlling,
    NonControlling,
}

/// Where each neighbour is. One that has no address is reached through the SIP core.
#[derive(Clone, Debug, Default)]
pub struct Routes {
    pub clients: Option<Hop>,
    pub participating: Option<Hop>,
    pub controlling: Option<Hop>,
    pub non_controlling: Option<Hop>,
    pub core: Option<Hop>,
    /// Stands in for a core that was not named: whoever last sent a request that looked like a core's.
    pub last_sender: Option<Hop>,
    /// The last resort: the named neighbour that last sent a request. A tester plays every neighbour at one address.
    pub last_named_sender: Option<Hop>,
    /// A client that has registered here is reached where it said, whatever else is named.
    pub bindings: Bindings,
}

impl Routes {
    /// Whether a request comes from a neighbour that has an address. Over TCP, only Via shows the port it listens on.
    pub fn names_sender_of(&self, incoming: &Incoming) -> bool {
        let source = incoming.hop.address;
        let via_port = || incoming.message.via().map(|via| via.port.unwrap_or(5060));
        let mut named =
            [self.clients, self.participating, self.controlling, self.non_controlling].into_iter().flatten();
        named.any(|Hop { address, .. }| {
            address == source || address.ip() == source.ip() && via_port() == Some(address.port())
        })
    }
}

/// A request that a role has to answer.
#[derive(Clone, Debug)]
pub struct Request {
    pub id: IncomingId,
    pub message: McMessage,
    pub hop: Hop,
    pub dialog: Option<DialogId>,
}

impl From<Incoming> for Request {
    fn from(incoming: Incoming) -> Request {
        Request { id: incoming.id, message: incoming.message.into(), hop: incoming.hop, dialog: incoming.dialog }
    }
}

#[derive(Clone, Debug)]
pub struct Reply {
    pub request: RequestId,
    pub status: Status,
    pub message: McMessage,
    pub dialog: Option<DialogId>,
}

impl From<endpoint::Reply> for Reply {
    fn from(reply: endpoint::Reply) -> Reply {
        let status = reply.message.status().unwrap_or(Status::SERVER_ERROR);
        Reply { request: reply.request, status, message: reply.message.into(), dialog: reply.dialog }
    }
}

pub struct Environment<'a> {
    pub sip: &'a mut Endpoint,
    pub bed: &'a Testbed,
    pub routes: &'a Routes,
    pub owner: Owner,
}

/// The hop by which an endpoint reaches the functions that share it.
pub fn inward(sip: &Endpoint) -> Hop {
    Hop { transport: Some(Transport::Tcp), address: sip.address() }
}

impl Environment<'_> {
    pub fn hop(&self, to: Neighbour) -> Hop {
        let named = match to {
            Neighbour::Client => self.routes.clients,
            Neighbour::Participating => self.routes.participating,
            Neighbour::Controlling => self.routes.controlling,
            Neighbour::NonControlling => self.routes.non_controlling,
        };
        let Routes { core, last_sender, last_named_sender, .. } = *self.routes;
        named.or(core).or(last_sender).or(last_named_sender).unwrap_or_else(|| inward(self.sip))
    }

    pub fn send(&mut self, to: Neighbour, mut draft: Draft) -> RequestId {
        let registered = self.routes.bindings.retarget(&mut draft, self.sip.now());
        self.sip.send(self.owner, draft, registered.unwrap_or_else(|| self.hop(to)))
    }

    pub fn respond(&mut self, request: &Request, draft: Draft) -> Option<DialogId> {
        self.sip.respond(request.id, draft)
    }

    pub fn accept(&mut self, request: &Request) {
        self.respond(request, Draft::response(Status::OK));
    }

    pub fn refuse(&mut self, request: &Request, refusal: Refusal) {
        self.respond(request, refusal.response(self.host_name()));
    }

    /// The agent in our Warning headers.
    pub fn host_name(&self) -> &str {
        Some(self.bed.system.controlling.host()).filter(|host| !host.is_empty()).unwrap_or("mcvet")
    }

    /// A new URI at this endpoint, whose user part starts with `prefix`.
    pub fn new_uri(&mut self, prefix: &str, hop: Hop) -> String {
        let user = format!("{prefix}{}", self.sip.unique());
        self.sip.contact_uri(&user, hop)
    }

    fn media_identity(&mut self) -> (IpAddr, u32) {
        (self.sip.address().ip(), self.sip.rng().u32(1..))
    }

    pub fn description(&mut self, implicit_request: bool) -> Sdp {
        let (address, session) = self.media_identity();
        self.bed.access.sip.codecs.offer(address, session, implicit_request)
    }

    pub fn offer(&mut self, implicit_request: bool) -> Part {
        self.description(implicit_request).part()
    }

    /// The answer to a request's offer, or an offer if it made none.
    pub fn answer(&mut self, request: &McMessage) -> Part {
        let (address, session) = self.media_identity();
        self.bed.access.sip.codecs.reply(request.sdp(), address, session).part()
    }

    /// The same streams, with the media passing through this function.
    pub fn anchor(&mut self, sdp: &Sdp) -> Part {
        let (address, session) = self.media_identity();
        let mut anchored = sdp.anchored_at(address, session);
        // Each leg has preconditions of its own.
        precondition::remove(&mut anchored);
        anchored.part()
    }

    /// A request from a function, which asserts `identity`.
    pub fn asserted(&self, method: Method, to: &Uri, identity: &Uri) -> Draft {
        let draft =
            Draft::request(method, to).with_address(H::From, identity).with_address(H::PAssertedIdentity, identity);
        tags::require_both(draft).with(H::PAssertedService, tags::ICSI)
    }

    pub fn with_priority(&self, draft: Draft, priority: Priority) -> Draft {
        draft.with(H::ResourcePriority, self.bed.system.claim(priority))
    }

    /// A re-INVITE with our Contact and the session timer, but no body yet.
    pub fn re_invite(&self, dialog: DialogId) -> Draft {
        let contact = self.sip.contact_in(dialog).unwrap_or_default();
        with_session_timer(Draft::in_dialog(Method::Invite).with(H::Contact, contact), self.bed)
    }

    /// The 200 to an INVITE or re-INVITE, with an SDP answer and the session timer.
    pub fn accept_invite(&mut self, request: &Request, contact: &str) -> Draft {
        let contact = request.dialog.and_then(|dialog| self.sip.contact_in(dialog)).unwrap_or(contact);
        let response = Draft::response(Status::OK).with(H::Contact, contact);
        let response =
            endpoint::accept_session_timer_or(response, &request.message, self.bed.access.sip.session_interval());
        response.with_part(self.answer(&request.message))
    }
}

pub fn with_session_timer(invite: Draft, bed: &Testbed) -> Draft {
    invite.with(H::Supported, "timer").with(H::SessionExpires, bed.access.sip.session_interval().to_string())
}
