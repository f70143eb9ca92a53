//! The offers that the endpoint answers by itself: those in UPDATE (RFC 3311), PRACK and reliable responses.

use bytes::Bytes;

use super::extensions::add_tag;
use super::{DialogId, Endpoint, accept_session_timer};
use crate::sip::sdp::{self, Media, Sdp};
use crate::sip::{Draft, H, Message, Method, Part, Status, precondition};

pub(super) fn sdp_of(message: &Message) -> Option<Bytes> {
    // A copy, so that a long call does not keep its whole INVITE.
    Some(Bytes::copy_from_slice(&sdp_part(message.parts())?.content))
}

pub(super) fn sdp_part(parts: &[Part]) -> Option<&Part> {
    parts.iter().find(|part| part.is(sdp::MEDIA_TYPE))
}

impl Endpoint {
    /// Accepts what our earlier description has too, on the same ports, or anything if there is none.
    /// `None` if the offer cannot be read.
    pub(super) fn answer_offer(&mut self, offer: &Bytes, earlier: Option<&Bytes>) -> Option<Part> {
        let (offer, earlier) = (Sdp::read(offer).ok()?, earlier.and_then(|earlier| Sdp::read(earlier).ok()));
        let accepts = |offered: &Media, format: &str| {
            let alone = Media { formats: [format.into()].into(), ..offered.clone() };
            earlier.as_ref().is_none_or(|ours| ours.streams(&offered.kind).any(|own| alone.shares_format_with(own)))
        };
        let mut answer = offer.answer(self.config.address.ip(), self.rng.u32(1..), accepts);
        precondition::meet(&mut answer, &offer);
        if let Some(earlier) = &earlier {
            let kept = answer.media.iter_mut().zip(&earlier.media).filter(|(new, old)| new.port != 0 && old.port != 0);
            kept.for_each(|(new, old)| new.port = old.port);
            answer.follow(earlier);
        }
        Some(answer.part())
    }

    /// Adds what a 2xx to UPDATE must have and its owner has left out.
    pub(super) fn complete_update(&mut self, id: DialogId, update: &Message, mut response: Draft) -> Draft {
        let Some(session) = self.sessions.get(&id) else { return response };
        if response.get(H::Contact).is_none() {
            response = session.with_our_side(response, false);
        }
        if response.get(H::SessionExpires).is_none() && !session.is_early {
            response = accept_session_timer(response, update);
        }
        let earlier = session.local_sdp.clone();
        if let Some(offer) = sdp_part(update.parts()).filter(|_| sdp_part(&response.parts).is_none()) {
            let Some(answer) = self.answer_offer(&offer.content, earlier.as_ref()) else {
                return Draft::response(Status::NOT_ACCEPTABLE_HERE);
            };
            response.parts.push(answer);
        }
        response
    }
}

/// Makes the answer in a response say that the preconditions of the request's offer are met.
pub(super) fn meet_preconditions(request: &Message, response: &mut Draft) -> Option<()> {
    let is_offer = matches!(request.method(), Method::Invite | Method::Update);
    if !is_offer || response.parts.is_empty() || !precondition::may_be_in(&request.body()) {
        return None;
    }
    let offer = Sdp::read(&sdp_part(request.parts())?.content).ok()?;
    let part = response.parts.iter_mut().find(|part| part.is(sdp::MEDIA_TYPE))?;
    let mut answer = Sdp::read(&part.content).ok()?;
    precondition::meet(&mut answer, &offer);
    part.content = answer.part().content;
    if [H::Require, H::Supported].into_iter().any(|name| request.lists(name, "precondition")) {
        add_tag(response, H::Require, "precondition");
    }
    Some(())
}
