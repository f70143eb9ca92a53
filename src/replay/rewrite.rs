//! Makes a recorded message fit to send again: nothing in it names the old transaction, or leads to an old address.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::LazyLock;

use regex::bytes::{Captures, Regex};

use super::Casting;
use crate::mcvideo::{Body, McMessage, protection, refer};
use crate::sip::value::{self, Value};
use crate::sip::{Dialog, Draft, H, Message, Method, StartLine, Uri};
use crate::stage::Stage;

/// The SIP layer writes these anew, or they bind the message to its old path or security association.
const STALE: [H; 10] = [
    H::Via,
    H::Route,
    H::RecordRoute,
    H::Path,
    H::ServiceRoute,
    H::CallId,
    H::CSeq,
    H::MaxForwards,
    H::Authorization,
    H::ProxyAuthorization,
];
const STALE_EXTENSIONS: [&str; 5] = ["RSeq", "RAck", "Security-Client", "Security-Server", "Security-Verify"];
/// The security association and the reserved resources were those of the old path.
const UNSPOKEN: [&str; 2] = ["sec-agree", "precondition"];

static URI: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"(?i-u)\b(?:sips?|tel):[^\s<>"'?,]+"#).expect("it is valid"));
static CONNECTION: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?i-u)\bIN IP[46] \S+").expect("it is valid"));
static OF_OLD_PATH: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?m-u)^a=(?:candidate|altc|ice-\w+|curr|des|conf):.*\n?").expect("it is valid"));

pub struct Rewriter<'a> {
    pub casting: &'a Casting,
    /// Where the replaced node was.
    pub recorded: &'a [SocketAddr],
    pub target: SocketAddr,
    pub own: SocketAddr,
    /// Our Contact URI without its user part.
    pub own_contact: String,
    /// What the IUT gave where the replaced node gave these session identities and entity tags.
    pub learnt: HashMap<String, String>,
}

impl<'a> Rewriter<'a> {
    pub fn on(stage: &Stage, casting: &'a Casting, recorded: &'a [SocketAddr]) -> Rewriter<'a> {
        let own_contact =
            stage.sip.contact_uri("", stage.hop()).split_once('@').map(|(_, rest)| rest.into()).unwrap_or_default();
        Rewriter {
            casting,
            recorded,
            target: stage.hop().address,
            own: stage.sip.address(),
            own_contact,
            learnt: HashMap::new(),
        }
    }

    /// Notes how the IUT's message differs from the recorded one in what later messages quote.
    pub fn learn(&mut self, recorded: &Message, live: &Message) {
        let contacts = [recorded, live].map(|message| message.value(H::Contact).map(Value::uri_text));
        for pair in [contacts, [recorded, live].map(|message| message.header(H::SipEtag))] {
            if let [Some(old), Some(new)] = pair {
                self.learnt.insert(old.into(), new.into());
            }
        }
    }

    /// `session` is the live dialog for the message's Target-Dialog.
    pub fn rewrite(&self, message: &McMessage, session: Option<&Dialog>) -> Draft {
        // The endpoint encrypts it again, once the identities are mapped.
        let mut draft = Draft::of(message);
        // The live IUT may take no reliable response.
        draft.parts.splice(0..0, message.early_answer().and_then(|early| early.part(Body::Sdp)).cloned());
        protection::open_all(&mut draft, message.keys());
        STALE
            .into_iter()
            .chain([H::From, H::To].into_iter().filter(|_| !message.is_initial()))
            .for_each(|name| draft.remove(name));
        draft.headers.retain(|(name, _)| !STALE_EXTENSIONS.iter().any(|stale| name.eq_ignore_ascii_case(stale)));
        draft.headers.retain_mut(|(name, text)| {
            let old = std::mem::take(text);
            *text = match H::read(name) {
                Some(H::From) => self.text(&Value::read(&old).with_param("tag", None)),
                Some(H::Contact) if !message.status().is_some_and(|status| (300..400).contains(&status.0)) => {
                    self.contacts(&old)
                }
                Some(H::SipIfMatch) => self.learnt.get(&old).unwrap_or(&old).clone(),
                Some(H::Supported | H::Require) => spoken(&old),
                None if name.eq_ignore_ascii_case("Proxy-Require") => spoken(&old),
                _ => self.text(&old),
            };
            !text.is_empty() || old.is_empty()
        });
        if let StartLine::Request(_, uri) = &mut draft.start {
            *uri = self.text(uri);
            // A proxy would follow any other address.
            if let Some(other) = uri
                .parse::<Uri>()
                .ok()
                .filter(|uri| uri.ip().is_some() && !self.learnt.values().any(|live| live == uri.as_str()))
            {
                *uri = moved(&other, self.target);
            }
        }
        if let Some(session) = session.filter(|_| message.has(H::TargetDialog)) {
            let named = refer::over_session(Draft::in_dialog(Method::Refer), session);
            draft.set(H::TargetDialog, named.get(H::TargetDialog).unwrap_or_default());
            draft.set_request_uri(&session.remote_target);
        }
        for part in &mut draft.parts {
            let mut content = self.bytes(&part.content);
            if Body::Sdp.is(part) {
                let own = format!("IN IP{} {}", if self.own.is_ipv4() { 4 } else { 6 }, self.own.ip());
                content = OF_OLD_PATH.replace_all(&CONNECTION.replace_all(&content, own.as_bytes()), b"").into_owned();
            }
            part.content = content.into();
        }
        draft
    }

    /// A Contact keeps its user part and its tags.
    fn contacts(&self, line: &str) -> String {
        let contact = |text: &str| {
            let value = Value::read(text);
            let Some(uri) = value.uri() else { return text.to_owned() };
            let user =
                Some(uri.user()).filter(|user| !user.is_empty()).map(|user| format!("{user}@")).unwrap_or_default();
            format!("<sip:{user}{}>{}", self.own_contact, text[value.head.len()..].trim_start())
        };
        value::split(line, b',').map(contact).collect::<Vec<_>>().join(", ")
    }

    fn text(&self, text: &str) -> String {
        String::from_utf8_lossy(&self.bytes(text.as_bytes())).into_owned()
    }

    fn bytes(&self, bytes: &[u8]) -> Vec<u8> {
        let renamed = URI.replace_all(bytes, |found: &Captures<'_>| {
            std::str::from_utf8(&found[0])
                .ok()
                .and_then(|text| self.uri(text))
                .map_or_else(|| found[0].to_vec(), String::into_bytes)
        });
        match std::str::from_utf8(&renamed) {
            Ok(text) => {
                let quoted = self.casting.client_ids.iter().filter(|(old, _)| !old.is_empty());
                let enclosed = quoted.flat_map(|(old, new)| {
                    [['>', '<'], ['"', '"']].map(|[a, b]| (format!("{a}{old}{b}"), format!("{a}{new}{b}")))
                });
                enclosed.fold(text.to_owned(), |text, (old, new)| text.replace(&old, &new)).into_bytes()
            }
            Err(_) => renamed.into_owned(),
        }
    }

    fn uri(&self, text: &str) -> Option<String> {
        if let Some(live) = self.learnt.get(text) {
            return Some(live.clone());
        }
        let uri: Uri = text.parse().ok()?;
        if let Some(new) = self.casting.identities.get(&uri) {
            return (*new != uri).then(|| new.to_string());
        }
        let was_iut = |old: &SocketAddr| Some(old.ip()) == uri.ip() && uri.port().is_none_or(|port| port == old.port());
        uri.ip().map(|_| moved(&uri, if self.recorded.iter().any(was_iut) { self.target } else { self.own }))
    }
}

/// Does for a client's request what the core did, or would have done, on its way.
pub fn assert_identity(request: &mut Draft) {
    if request.get(H::PAssertedIdentity).is_none() {
        let identity = request.take(H::PPreferredIdentity).or_else(|| request.get(H::From).map(String::from));
        identity.into_iter().for_each(|identity| request.add(H::PAssertedIdentity, identity));
    }
}

/// The same user at another address.
fn moved(uri: &Uri, address: SocketAddr) -> String {
    if uri.user().is_empty() { format!("sip:{address}") } else { format!("sip:{}@{address}", uri.user()) }
}

fn spoken(tags: &str) -> String {
    let kept =
        value::split(tags, b',').filter(|tag| !UNSPOKEN.iter().any(|unspoken| tag.eq_ignore_ascii_case(unspoken)));
    kept.collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_left_of_the_old_addresses_and_identifiers() {
        let recorded = "INVITE sip:bob@198.51.100.7 SIP/2.0\r\nv: SIP/2.0/UDP 198.51.100.1;branch=z9hG4bKold\r\n\
            Route: <sip:old.example;lr>\r\nf: sip:1001@field.example;tag=old\r\nTo: <sip:bob@198.51.100.2:5060>\r\ni: old\r\n\
            m: \"A, B\" <sip:a@old.example:5070;ob>;+g.3gpp.mcvideo\r\nAuthorization: Digest nonce=\"old\"\r\n\
            Require: sec-agree\r\nSupported: 100rel, timer\r\nRefer-To: <sip:[2001:db8::1]:5070>\r\nc: application/sdp\r\n\r\n\
            o=- 1 1 IN IP6 2001:db8::1\r\nc=IN IP4 198.51.100.1\r\na=candidate:1 1 UDP 1 198.51.100.1 9 typ host\r\na=sendonly\r\n";
        let mut casting = Casting::default();
        casting.identities.insert("sip:1001@FIELD.example".parse().unwrap(), "sip:alice@lab.example".parse().unwrap());
        let [old, target, own] = ["198.51.100.2:5060", "127.0.0.1:2", "127.0.0.1:1"].map(|text| text.parse().unwrap());
        let rewriter = Rewriter {
            casting: &casting,
            recorded: &[old],
            target,
            own,
            own_contact: own.to_string(),
            learnt: HashMap::new(),
        };
        assert_eq!(
            format!("{:?}", rewriter.rewrite(&Message::read(recorded.into()).into(), None).build()),
            "INVITE sip:bob@127.0.0.1:2 SIP/2.0\r\nFrom: sip:alice@lab.example\r\nTo: <sip:bob@127.0.0.1:2>\r\n\
            Contact: <sip:a@127.0.0.1:1>;+g.3gpp.mcvideo\r\nSupported: 100rel, timer\r\nRefer-To: <sip:127.0.0.1:1>\r\n\
            Content-Type: application/sdp\r\nContent-Length: 58\r\n\r\no=- 1 1 IN IP4 127.0.0.1\r\nc=IN IP4 127.0.0.1\r\na=sendonly\r\n"
        );
    }
}
