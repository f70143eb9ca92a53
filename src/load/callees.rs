//! The called users, who answer at once.

use std::net::SocketAddr;

use rustc_hash::FxHashMap;

use super::Wire;
use crate::mcvideo::{Info, McMessage, Param, tags};
use crate::sip::endpoint::{Config, DialogId, Endpoint, Event, Incoming, Owner, accept_session_timer_or};
use crate::sip::{Draft, H, Method, Status, Timers};
use crate::testbed::{Testbed, User};

pub struct Callees {
    pub sip: Endpoint,
    /// The group call that each dialog belongs to.
    calls: FxHashMap<DialogId, u64>,
}

/// What the callers need to hear of.
pub enum News {
    /// A request outside any dialog, to accept or decline.
    Request(Incoming),
    /// A dialog of this group call has ended.
    Left(u64, DialogId),
}

impl Callees {
    pub fn new(address: SocketAddr, seed: u64) -> Callees {
        let mut sip = Endpoint::new(Config { address, timers: Timers::default(), seed, is_tester: true });
        // A 503 of theirs would come back to the caller as the IUT's.
        sip.max_open = usize::MAX;
        Callees { sip, calls: FxHashMap::default() }
    }

    pub fn join(&mut self, dialog: DialogId, call: u64) {
        self.calls.insert(dialog, call);
    }

    pub fn poll(&mut self, bed: &Testbed, wire: &mut dyn Wire) -> Option<News> {
        loop {
            while let Some(transmit) = self.sip.poll_transmit() {
                wire.send(transmit.peer, transmit.message.bytes());
            }
            let ended = match self.sip.poll_event()?.1 {
                Event::Request(incoming) if incoming.dialog.is_none() => return Some(News::Request(incoming)),
                Event::Request(incoming) => {
                    let message = McMessage::from(incoming.message.clone());
                    self.accept(bed, &incoming, &message).filter(|_| message.method() == Method::Bye)
                }
                Event::Response(reply) => reply.dialog.filter(|_| reply.message.status().is_some_and(Status::is_final)),
                Event::Lost(dialog) => Some(dialog),
                _ => None,
            };
            if let Some((call, dialog)) = ended.and_then(|dialog| Some((self.calls.remove(&dialog)?, dialog))) {
                return Some(News::Left(call, dialog));
            }
        }
    }

    pub fn decline(&mut self, incoming: &Incoming) {
        self.sip.respond(incoming.id, Draft::response(Status::TEMPORARILY_UNAVAILABLE));
    }

    pub fn accept(&mut self, bed: &Testbed, incoming: &Incoming, request: &McMessage) -> Option<DialogId> {
        let mut response = Draft::response(Status::OK);
        if request.method() == Method::Invite {
            let (user, address) = (recipient(bed, request), self.sip.address().ip());
            let contact = self.sip.contact_uri(user.map_or("callee", |user| &user.name), incoming.hop);
            let sdp = bed.access.sip.codecs.reply(request.sdp(), address, 1);
            response = accept_session_timer_or(
                response.with(H::Contact, tags::contact(&contact)),
                request,
                bed.access.sip.session_interval(),
            )
            .with_part(sdp.part());
            if let Some(user) = user {
                response = response
                    .with_address(H::PAssertedIdentity, &user.public)
                    .with_part(Info::default().with(Param::CalledPartyId, &user.id).part());
            }
        }
        self.sip.claim(incoming.id, Owner(0));
        self.sip.respond(incoming.id, response)
    }
}

pub fn recipient<'a>(bed: &'a Testbed, request: &McMessage) -> Option<&'a User> {
    let uri = request.request_uri()?;
    bed.user_at(&uri).or_else(|| bed.user_named(uri.user()))
}
