//! The network's side of a client's start: registration (RFC 3261 10.3) and the access token's check (7.3).

mod reg_event;

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use super::enrolment::{credentials, token};
use crate::mcvideo::{McMessage, Param};
use crate::sip::digest::{Answer, Challenge, Qop};
use crate::sip::endpoint::{Endpoint, Incoming, explained};
use crate::sip::{Draft, H, Hop, Message, StartLine, Status, Time, Uri};
use crate::testbed::{Testbed, User};
use reg_event::{ContactEvent, Watcher};

/// Short, so that a client which registered with one run of mcvet soon registers with the next.
const LONGEST: u32 = 60;
/// Past this many, the oldest nonce is stale.
const MAX_NONCES: usize = 4096;

/// Where each public identity is registered.
#[derive(Clone, Debug, Default)]
pub struct Bindings(HashMap<Uri, Binding>);

#[derive(Clone, Debug)]
struct Binding {
    contact: String,
    /// The way by which the REGISTER came, which also passes a NAT.
    hop: Hop,
    /// The proxies that asked to stay on the way to it (RFC 3327).
    path: Vec<String>,
    since: Time,
    until: Time,
}

impl Bindings {
    pub fn hop(&self, identity: &Uri) -> Option<Hop> {
        self.0.get(identity).map(|binding| binding.hop)
    }

    fn contact(&self, identity: &Uri, now: Time) -> Option<&str> {
        self.0.get(identity).filter(|binding| binding.until > now).map(|binding| &*binding.contact)
    }

    /// Who registered last.
    pub fn latest(&self) -> Option<&Uri> {
        self.0.iter().max_by_key(|(_, binding)| binding.since).map(|(identity, _)| identity)
    }

    /// If a request is for a registered identity, points it at that one's Contact and gives the way there.
    pub fn retarget(&self, draft: &mut Draft, now: Time) -> Option<Hop> {
        let StartLine::Request(_, uri) = Some(&draft.start).filter(|_| !self.0.is_empty())? else { return None };
        let identity: Uri = uri.parse().ok()?;
        let binding = self.0.get(&identity).filter(|binding| binding.until > now)?;
        if draft.get(H::To).is_none() {
            draft.add(H::To, format!("<{identity}>"));
        }
        draft.set_request_uri(&binding.contact);
        binding.path.iter().for_each(|proxy| draft.add(H::Route, proxy));
        Some(binding.hop)
    }
}

#[derive(Default)]
pub struct Registrar {
    /// Each with the highest count that it was used with.
    nonces: VecDeque<(String, u32)>,
    watchers: HashMap<Uri, Vec<Watcher>>,
}

impl Registrar {
    /// A user is challenged if the test bed has a password for them. Gives the user and the seconds that are left, if
    /// the request was let in to change a registration. The error says why one was turned away.
    pub fn on_register<'a>(
        &mut self,
        sip: &mut Endpoint,
        bed: &'a Testbed,
        bindings: &mut Bindings,
        incoming: &Incoming,
    ) -> Result<Option<(&'a User, u32)>, String> {
        let request = &incoming.message;
        let user = request.uri(H::To).and_then(|identity| bed.user_at(&identity));
        let unknown = || format!("{} is not in the test bed", request.value(H::To).map_or("", |to| to.uri_text()));
        let admitted = user.ok_or_else(unknown).and_then(|user| Ok((user, self.admit(sip, bed, user, request)?)));
        let (user, challenge) = admitted.inspect_err(|cause| _ = sip.respond(incoming.id, forbidden(cause)))?;
        if let Some(challenge) = challenge {
            sip.respond(incoming.id, challenge);
            return Ok(None);
        }
        self.register(sip, bindings, &user.public, incoming);
        let left = bindings.0.get(&user.public).map_or(0, |bound| bound.until.saturating_sub(sip.now()).as_secs());
        Ok(request.has(H::Contact).then_some((user, left as u32)))
    }

    fn register(&mut self, sip: &mut Endpoint, bindings: &mut Bindings, identity: &Uri, incoming: &Incoming) {
        let (request, now) = (&incoming.message, sip.now());
        let before = bindings.contact(identity, now).map(String::from);
        let mut response = bind(bindings, identity, incoming, now).with_copied(request, &[H::Path]);
        response.headers.push(("P-Associated-URI".into(), format!("<{identity}>")));
        let after = bindings.contact(identity, now);
        // RFC 3608. The address of every interface would lead nowhere.
        if after.is_some() && !sip.address().ip().is_unspecified() {
            response.add(H::ServiceRoute, format!("<{};lr>", sip.contact_uri("orig", incoming.hop)));
        }
        sip.respond(incoming.id, response);
        let (contact, event) = match (before.as_deref(), after) {
            _ if !request.has(H::Contact) => return,
            (Some(old), Some(new)) if old == new => (new, ContactEvent::Refreshed),
            (_, Some(new)) => (new, ContactEvent::Registered),
            (Some(old), None) => (old, ContactEvent::Unregistered),
            (None, None) => return,
        };
        self.tell_watchers(sip, identity, contact, event);
    }

    /// The challenge, if the request still needs one.
    fn admit(
        &mut self,
        sip: &mut Endpoint,
        bed: &Testbed,
        user: &User,
        request: &Message,
    ) -> Result<Option<Draft>, String> {
        if let Some(credentials) = credentials(bed, user)? {
            let realm = request.request_uri().map_or_else(String::new, |uri| uri.host().into());
            let Some(answer) = Answer::of(request, &realm, &credentials) else {
                return Ok(Some(self.challenge(sip, bed, &realm, false)));
            };
            if !answer.is_right {
                return Err(format!("the username or the password of {} is wrong", user.name));
            }
            let count = answer.count.unwrap_or(u32::MAX);
            match self.nonces.iter_mut().find(|(nonce, used)| *nonce == answer.nonce && *used < count) {
                Some((_, used)) => *used = count,
                None => return Ok(Some(self.challenge(sip, bed, &realm, true))),
            }
        }
        check_token(bed, user, &request.clone().into()).map(|()| None)
    }

    fn challenge(&mut self, sip: &mut Endpoint, bed: &Testbed, realm: &str, is_stale: bool) -> Draft {
        let nonce = format!("{:032x}", sip.rng().u128(..));
        self.nonces.truncate(MAX_NONCES - 1);
        self.nonces.push_front((nonce.clone(), 0));
        bed.access.sip.digest.iter().fold(Draft::response(Status::UNAUTHORIZED), |response, &hash| {
            let (realm, nonce, qop) = (realm.into(), nonce.clone(), Some(Qop::Auth));
            let challenge = Challenge { realm, nonce, opaque: None, hash, is_session: false, qop, is_stale };
            response.with(H::WwwAuthenticate, challenge.header())
        })
    }
}

fn bind(bindings: &mut Bindings, identity: &Uri, incoming: &Incoming, now: Time) -> Draft {
    let (request, mut response) = (&incoming.message, Draft::response(Status::OK));
    if let Some(contact) = request.value(H::Contact) {
        let asked = contact.params.get("expires").and_then(|seconds| seconds.parse().ok());
        let seconds = asked.or(request.number(H::Expires)).unwrap_or(3600);
        let is_bound = bindings.0.get(identity).is_some_and(|bound| bound.contact == contact.uri_text());
        if seconds > 0 {
            // A scripted client never refreshes, so it is kept for as long as it asked.
            let until = now + Duration::from_secs(seconds.into());
            let hop = request.uri(H::Path).map_or(incoming.hop, |proxy| incoming.hop.toward(&proxy));
            let path = request.texts(H::Path).map(String::from).collect();
            let binding = Binding { contact: contact.uri_text().into(), hop, path, since: now, until };
            bindings.0.insert(identity.clone(), binding);
            response.add(H::Contact, contact.with_param("expires", Some(&seconds.min(LONGEST).to_string())));
        } else if is_bound || contact.is("*") {
            bindings.0.remove(identity);
        }
    } else if let Some(bound) = bindings.0.get(identity).filter(|bound| bound.until > now) {
        // 10.2.3: it asks what is registered.
        let left = (bound.until - now).as_secs().clamp(1, LONGEST.into());
        response.add(H::Contact, format!("<{}>;expires={left}", bound.contact));
    }
    response
}

const BAD_TOKEN: &str = "101 service authorisation failed";

/// For a user who has no token in the test bed, any is good but a JWT without a signature.
fn check_token(bed: &Testbed, user: &User, request: &McMessage) -> Result<(), String> {
    let Some(given) = request.info().text(Param::AccessToken) else { return Ok(()) };
    let is_unsigned = matches!(given.split('.').collect::<Vec<_>>()[..], [_, _, ""]);
    if token(bed, user)?.map_or(!is_unsigned, |expected| expected == given) { Ok(()) } else { Err(BAD_TOKEN.into()) }
}

pub fn is_good_token(bed: &Testbed, user: &User, request: &McMessage) -> bool {
    check_token(bed, user, request).is_ok()
}

/// The refusal of a request, other than REGISTER, that bears a bad access token.
pub fn token_refusal(bed: &Testbed, request: &McMessage) -> Option<Draft> {
    let identities =
        [H::PAssertedIdentity, H::PPreferredIdentity, H::From].into_iter().flat_map(|name| request.uris(name));
    let user = identities.into_iter().find_map(|identity| bed.user_at(&identity))?;
    check_token(bed, user, request).err().map(|cause| forbidden(&cause))
}

fn forbidden(cause: &str) -> Draft {
    explained(Status::FORBIDDEN, cause)
}

#[cfg(test)]
mod tests;
