//! The network's side of a client's start: registration (RFC 3261 10.3) and the access token's check (7.3).

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use super::enrolment::{credentials, token};
use crate::mcvideo::{Param, Signal};
use crate::sip::digest::{Answer, Challenge, Qop};
use crate::sip::endpoint::{Endpoint, Incoming, explained};
use crate::sip::{Draft, H, Hop, Message, StartLine, Status, Time, Uri};
use crate::testbed::{Testbed, User};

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
    since: Time,
    until: Time,
}

impl Bindings {
    pub fn hop(&self, identity: &Uri) -> Option<Hop> {
        self.0.get(identity).map(|binding| binding.hop)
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
        Some(binding.hop)
    }
}

#[derive(Default)]
pub struct Registrar {
    /// Each with the highest count that it was used with.
    nonces: VecDeque<(String, u32)>,
}

impl Registrar {
    /// A user is challenged if the test bed has a password for them. The error says why one was turned away.
    pub fn on_register(
        &mut self,
        sip: &mut Endpoint,
        bed: &Testbed,
        bindings: &mut Bindings,
        incoming: &Incoming,
    ) -> Result<(), String> {
        let request = &incoming.message;
        let outcome = match request.uri(H::To).and_then(|identity| bed.user_at(&identity)) {
            Some(user) => self
                .admit(sip, bed, user, request)
                .map(|challenge| challenge.unwrap_or_else(|| bind(bindings, user, incoming, sip.now()))),
            None => Err(format!("{} is not in the test bed", request.value(H::To).map_or("", |to| to.uri_text()))),
        };
        let refusal = outcome.as_ref().err().cloned();
        sip.respond(incoming.id, outcome.unwrap_or_else(|cause| forbidden(&cause)));
        refusal.map_or(Ok(()), Err)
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

fn bind(bindings: &mut Bindings, user: &User, incoming: &Incoming, now: Time) -> Draft {
    let (request, mut response) = (&incoming.message, Draft::response(Status::OK));
    if let Some(contact) = request.value(H::Contact) {
        let asked = contact.params.get("expires").and_then(|seconds| seconds.parse().ok());
        let seconds = asked.or(request.number(H::Expires)).unwrap_or(3600);
        let is_bound = bindings.0.get(&user.public).is_some_and(|bound| bound.contact == contact.uri_text());
        if seconds > 0 {
            // A scripted client never refreshes, so it is kept for as long as it asked.
            let until = now + Duration::from_secs(seconds.into());
            let binding = Binding { contact: contact.uri_text().into(), hop: incoming.hop, since: now, until };
            bindings.0.insert(user.public.clone(), binding);
            response.add(H::Contact, contact.with_param("expires", Some(&seconds.min(LONGEST).to_string())));
        } else if is_bound || contact.is("*") {
            bindings.0.remove(&user.public);
        }
    }
    response.headers.push(("P-Associated-URI".into(), format!("<{}>", user.public)));
    response.with_copied(request, &[H::Path])
}

const BAD_TOKEN: &str = "101 service authorisation failed";

/// Any token is good for a user who has none in the test bed.
fn check_token(bed: &Testbed, user: &User, request: &Signal) -> Result<(), String> {
    let Some(given) = request.info().text(Param::AccessToken) else { return Ok(()) };
    if token(bed, user)?.is_none_or(|expected| expected == given) { Ok(()) } else { Err(BAD_TOKEN.into()) }
}

/// The refusal of a request, other than REGISTER, that bears a bad access token.
pub fn token_refusal(bed: &Testbed, request: &Signal) -> Option<Draft> {
    let identities =
        [H::PAssertedIdentity, H::PPreferredIdentity, H::From].into_iter().flat_map(|name| request.uris(name));
    let user = identities.into_iter().find_map(|identity| bed.user_at(&identity))?;
    check_token(bed, user, request).err().map(|cause| forbidden(&cause))
}

fn forbidden(cause: &str) -> Draft {
    explained(Status::FORBIDDEN, cause)
}
