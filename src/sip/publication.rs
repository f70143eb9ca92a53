//! The receiving side of PUBLISH (RFC 3903 6): which entity tags hold, and for how long.

use std::collections::HashMap;
use std::time::Duration;

use super::endpoint::{Endpoint, explained};
use super::{Draft, H, Message, Status, Time, Uri};

/// Past this many for one resource, the oldest is forgotten, and its publisher gets 412.
const MAX_PER_RESOURCE: usize = 16;

/// `T` is what the keeper needs to know of a publication when it ends, such as its topic.
pub struct Publications<T>(HashMap<Uri, Vec<Publication<T>>>);

struct Publication<T> {
    tag: String,
    event: String,
    until: Time,
    state: T,
}

impl<T> Publication<T> {
    fn is_named_by(&self, request: &Message) -> bool {
        Some(&*self.tag) == request.header(H::SipIfMatch) && self.event == event_of(request)
    }
}

fn event_of(request: &Message) -> &str {
    request.value(H::Event).map_or("", |event| event.head)
}

/// What a PUBLISH has done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Published<T> {
    /// It has given a state, first or anew.
    Set(T),
    Refreshed(T),
    Removed(T),
    Nothing,
}

impl<T> Default for Publications<T> {
    fn default() -> Publications<T> {
        Publications(HashMap::new())
    }
}

impl<T: Clone> Publications<T> {
    /// Gives the response, and what the request has done. `state` is what it publishes about `resource`, if
    /// anything. It lasts as long as it asks, and with no Expires for ever.
    pub fn receive(
        &mut self,
        sip: &mut Endpoint,
        resource: &Uri,
        request: &Message,
        state: Option<T>,
    ) -> (Draft, Published<T>) {
        let event = event_of(request);
        let (seconds, now) = (request.number(H::Expires).unwrap_or(u32::MAX), sip.now());
        let held = self.0.entry(resource.clone()).or_default();
        held.retain(|publication| publication.until > now);
        let old = held.iter().position(|old| old.is_named_by(request)).map(|at| held.remove(at).state);
        let published = match (state, old) {
            (_, None) if request.has(H::SipIfMatch) => {
                return (Draft::response(Status::CONDITION_FAILED), Published::Nothing);
            }
            (Some(state), _) | (_, Some(state)) if seconds == 0 => Published::Removed(state),
            (None, None) if seconds == 0 => Published::Nothing,
            (None, None) => {
                return (explained(Status::BAD_REQUEST, "a first PUBLISH has no state"), Published::Nothing);
            }
            (Some(state), _) => Published::Set(state),
            (None, Some(state)) => Published::Refreshed(state),
        };
        let tag = sip.unique();
        if let Published::Set(state) | Published::Refreshed(state) = published.clone() {
            held.drain(..held.len().saturating_sub(MAX_PER_RESOURCE - 1));
            let until = now + Duration::from_secs(seconds.into());
            held.push(Publication { tag: tag.clone(), event: event.into(), until, state });
        }
        (Draft::response(Status::OK).with(H::Expires, seconds.to_string()).with(H::SipEtag, tag), published)
    }

    /// Whether a request would get 412.
    pub fn refuses(&self, resource: &Uri, request: &Message, now: Time) -> bool {
        let mut held = self.0.get(resource).into_iter().flatten();
        request.has(H::SipIfMatch) && !held.any(|old| old.until > now && old.is_named_by(request))
    }

    /// The states of a resource that have not run out.
    pub fn states(&self, resource: &Uri, now: Time) -> impl Iterator<Item = &T> {
        let held = self.0.get(resource).into_iter().flatten();
        held.filter(move |publication| publication.until > now).map(|publication| &publication.state)
    }
}
