//! How alike a request that a function sent is to one that it received. The two have different Call-IDs,
//! and a faulty function may have changed any one identity, so several are compared.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHasher};

use super::info::Indicators;
use super::refer::Referral;
use super::{Body, McMessage, Param, SessionType};
use crate::sip::prefetch::{Depth, prefetch};
use crate::sip::scan::{cut, find};
use crate::sip::value::Value;
use crate::sip::{H, Method, Uri};

#[derive(Debug)]
pub struct Fingerprint {
    method: Method,
    kind: Option<SessionType>,
    pub indicators: Indicators,
    calling_user: Option<Uri>,
    pub callers: Vec<Uri>,
    pub targets: Vec<Uri>,
    /// The Request-URI and the first asserted identity, as hashes of their text.
    addressee: u64,
    asserted: Option<u64>,
    /// The same for requests that differ only in what names a transaction, a dialog, a media port or an SSRC.
    pub likeness: u64,
}

impl Fingerprint {
    pub(super) fn of(request: &McMessage) -> Fingerprint {
        let (calling_user, indicators) = (request.info().uri(Param::CallingUserId), request.info().indicators());
        let mut callers: Vec<Uri> = Vec::with_capacity(3);
        for name in [H::PAssertedIdentity, H::PPreferredIdentity, H::From] {
            for text in request.values(name).map(Value::uri_text) {
                if callers.last().is_none_or(|last| last.as_str() != text) {
                    callers.extend(text.parse());
                }
            }
        }
        callers.extend(calling_user.clone());
        callers.dedup();
        let (method, kind, targets) = (request.method(), session_type(request), targets(request).collect());
        let hash = |text: &str| FxBuildHasher.hash_one(text);
        let addressee = hash(request.request_uri_text());
        let asserted = request.value(H::PAssertedIdentity).map(|identity| hash(identity.uri_text()));
        Fingerprint {
            method,
            kind,
            indicators,
            calling_user,
            callers,
            targets,
            addressee,
            asserted,
            likeness: likeness(request),
        }
    }

    pub(super) fn prefetch(&self, depth: Depth) {
        match depth {
            Depth::Handle | Depth::Index => prefetch(self),
            Depth::Text => [&self.callers, &self.targets].into_iter().for_each(|uris| prefetch(&**uris)),
        }
    }

    /// A higher score is a likelier cause. `None` when it cannot be the cause, or nothing shows that it is.
    pub fn score(&self, received: &Fingerprint, sees_everything: bool) -> Option<u8> {
        if self.method != received.method && (self.method, received.method) != (Method::Invite, Method::Refer) {
            return None;
        }
        let shared = |ours: &[Uri], theirs: &[Uri]| ours.iter().filter(|uri| theirs.contains(uri)).count().min(2) as u8;
        let (callers, targets) = (shared(&self.callers, &received.callers), shared(&self.targets, &received.targets));
        // An MCVideo ID often differs from the public identity in its domain alone.
        let is_namesake =
            self.callers.iter().any(|ours| received.callers.iter().any(|theirs| ours.has_user_of(theirs)));
        // A receipt goes back to the sender.
        let is_return = shared(&self.targets, &received.callers) > 0;
        let is_same_kind = self.kind == received.kind;
        // The identity that two users' requests share may be a function's own.
        let is_other_user = self.calling_user.as_ref().zip(received.calling_user.as_ref()).is_some_and(|(a, b)| a != b);
        // A function that asserts its own identity names the caller only by an MCVideo ID, which a client does not send.
        let is_vouched = self.asserted == Some(received.addressee) && received.calling_user.is_none() && is_same_kind;
        let is_shown = match is_other_user {
            true => callers > 0 && targets > 0 && self.asserts_user(received),
            false => {
                callers > 0 && (targets > 0 || is_same_kind) || (is_namesake || is_return || is_vouched) && targets > 0
            }
        };
        (is_shown || sees_everything)
            .then(|| 4 * callers + 2 * targets + u8::from(is_namesake) + u8::from(is_same_kind) + u8::from(is_return))
    }

    /// Whether a header names the user whom the received request's body calls its sender.
    fn asserts_user(&self, received: &Fingerprint) -> bool {
        received.calling_user.as_ref().is_some_and(|user| self.callers.iter().any(|uri| uri.has_user_of(user)))
    }
}

/// The session type that a request asks for, directly or inside a REFER.
pub fn session_type(request: &McMessage) -> Option<SessionType> {
    match request.method() {
        Method::Refer => Referral::of(request).requests().first()?.request.info().session_type(),
        _ => request.info().session_type(),
    }
}

/// The users and groups that a request is about.
pub fn targets(request: &McMessage) -> impl Iterator<Item = Uri> {
    let named = [Param::RequestUri, Param::CalledPartyId, Param::CallingGroupId]
        .into_iter()
        .filter_map(|param| request.info().uri(param));
    named.chain(request.list().unwrap_or_default().iter().flatten().take(1).map(Uri::without_headers))
}

fn likeness(request: &McMessage) -> u64 {
    let mut hasher = FxHasher::default();
    request.start_line().hash(&mut hasher);
    for header in request.headers() {
        match header.known {
            Some(H::Via | H::CallId | H::CSeq | H::Date | H::Route | H::RecordRoute) => {}
            Some(H::ContentLength | H::ContentType | H::Authorization | H::ProxyAuthorization) => {}
            Some(H::From) => Value::read(header.value).head.hash(&mut hasher),
            Some(H::Contact) => cut(header.value, b'>').map_or(header.value, |(_, tags)| tags).hash(&mut hasher),
            Some(name) => (name, header.value).hash(&mut hasher),
            None => {}
        }
    }
    for part in request.parts() {
        if !Body::Sdp.is(part) {
            part.content.hash(&mut hasher);
            continue;
        }
        let mut rest = &part.content[..];
        while let Some(line) = rest.split_off(..find(rest, [b'\n']).map_or(rest.len().max(1), |at| at + 1)) {
            match line {
                [b'o' | b'c', b'=', ..] => {}
                [b'm', b'=', ..] => {
                    let words = line.split(|&byte| byte == b' ').enumerate();
                    words.filter(|(at, word)| *at != 1 || *word == b"0").for_each(|word| word.hash(&mut hasher));
                }
                _ if line.starts_with(b"a=ssrc") || line.starts_with(b"a=rtcp:") => {}
                _ if line.starts_with(b"a=fmtp:MCVideo") => {
                    let is_ssrc = |parameter: &[u8]| parameter.windows(6).any(|end| end == b"_ssrc=");
                    let parameters = line.split(|byte| matches!(byte, b';' | b':'));
                    parameters.filter(|parameter| !is_ssrc(parameter)).for_each(|kept| kept.hash(&mut hasher));
                }
                _ => line.hash(&mut hasher),
            }
        }
    }
    hasher.finish()
}
