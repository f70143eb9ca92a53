//! The kinds of value in a test bed file. Each is read from the text as written, so `007` stays `007`.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Deserialize, Deserializer, Visitor};
use strum::IntoEnumIterator;

use super::mistake::hint;
use crate::mcvideo::{Release, ResourcePriority};
use crate::sip::digest::Hash;
use crate::sip::{H, Uri, is_token};

/// Fails inside the visitor, because only there does an error get the value's own line.
fn scalar<'de, D: Deserializer<'de>, T>(deserializer: D, read: fn(&str) -> Result<T, String>) -> Result<T, D::Error> {
    struct Scalar<T>(fn(&str) -> Result<T, String>, PhantomData<T>);

    impl<T> Visitor<'_> for Scalar<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("one value; put quotes round text that begins with `[` or `{`")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            match text.trim() {
                "" => Err(E::custom("the value is missing")),
                text if text.contains(char::is_control) => Err(E::custom("the value holds a control character")),
                text => self.0(text).map_err(E::custom),
            }
        }
    }

    deserializer.deserialize_str(Scalar(read, PhantomData))
}

macro_rules! values {
    ($($(#[$derive:meta])? $name:ident($inner:ty) = $read:expr, $schema:tt;)*) => {$(
        $(#[$derive])?
        pub struct $name(pub $inner);

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<$name, D::Error> {
                scalar(deserializer, $read).map($name)
            }
        }

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    )*};
}

values! {
    Text(String) = |text| Ok(text.into()), { "type": ["string", "number"] };
    Identity(Uri) = identity, { "type": "string", "pattern": "^[A-Za-z][A-Za-z0-9+.-]*:" };
    Address(String) = address, { "type": "string", "pattern": ":[0-9]+$" };
    Time(Duration) = read_time, { "type": "string", "examples": ["500ms", "3s", "1h"] };
    Priority(ResourcePriority) = str::parse, { "type": "string", "examples": ["mcpttp.15"] };
    Variable(String) = variable, { "type": "string", "pattern": "^[A-Za-z_][A-Za-z0-9_]*$" };
    ReleaseNumber(Release) = str::parse,
        { "type": "integer", "minimum": Release::FIRST.number(), "maximum": Release::LATEST.number() };
    Interval(u32) = session_interval, { "type": ["string", "integer"], "examples": ["1800s", "30m"] };
    Algorithm(Hash) = algorithm, { "type": "string", "examples": ALGORITHMS };
    Passed(Removable) = removable, { "type": "string", "examples": removable_names() };
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    HeaderName(String) = header_name, { "type": "string" };
}

const ALGORITHMS: [&str; 3] = ["MD5", "SHA-256", "SHA-512-256"];

fn algorithm(text: &str) -> Result<Hash, String> {
    text.parse().map_err(|_| format!("`{text}` is not a digest algorithm; use one of: {}", ALGORITHMS.join(", ")))
}

fn removable_names() -> Vec<&'static str> {
    Removable::iter().map(|removable| removable.header().as_str()).collect()
}

fn removable(text: &str) -> Result<Removable, String> {
    let found = Removable::iter().find(|removable| H::read(text) == Some(removable.header()));
    found.ok_or_else(|| format!("`{text}` is not a header that a core may remove{}", hint(text, &removable_names())))
}

/// A bare number is seconds, as in Session-Expires. RFC 4028 4 allows no less than 90.
fn session_interval(text: &str) -> Result<u32, String> {
    let time = text.parse().map(Duration::from_secs).or_else(|_| read_time(text))?;
    let seconds = u32::try_from(time.as_secs()).ok().filter(|seconds| (90..=7 * 86_400).contains(seconds));
    let whole = seconds.filter(|_| time.subsec_nanos() == 0);
    whole.ok_or_else(|| format!("`{text}` is not a session interval; give whole seconds, from 90s to 7d"))
}

/// The error does not repeat a text that is no name, as a secret value may have run into it.
fn header_name(text: &str) -> Result<String, String> {
    if !is_token(text) {
        return Err("this is not the name of a header; write `Name: value`, with a colon and a space".into());
    }
    // What a scenario leaves out on purpose must stay out, so only what no procedure decides can be added.
    let is_free =
        |name| matches!(name, H::Authorization | H::ProxyAuthorization | H::Date | H::RejectContact | H::Subject);
    let is_unlisted = ["RAck", "RSeq"].iter().any(|name| name.eq_ignore_ascii_case(text));
    match H::read(text).map_or(is_unlisted, |name| !is_free(name)) {
        true => Err(format!("mcvet writes {text} itself, where it is due; leave it out")),
        false => Ok(text.into()),
    }
}

fn identity(text: &str) -> Result<Uri, String> {
    let uri: Uri = text.parse().map_err(|error| format!("{error}"))?;
    let scheme = text.split(':').next().unwrap_or_default().to_ascii_lowercase();
    // `host:5060` is a well-formed URI too.
    let is_known = ["sip", "sips", "tel", "urn"].contains(&scheme.as_str());
    is_known.then_some(uri).ok_or_else(|| format!("`{text}` does not begin with `sip:`, `sips:`, `tel:` or `urn:`"))
}

fn address(text: &str) -> Result<String, String> {
    let (scheme, rest) = text.split_once("://").unwrap_or(("udp", text));
    let (host, port) = rest.rsplit_once(':').unwrap_or_default();
    let is_host = match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
        Some(v6) => v6.split('%').next().is_some_and(|ip| ip.parse::<Ipv6Addr>().is_ok()),
        None => !host.is_empty() && host.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c)),
    };
    if ["udp", "tcp", "tls"].iter().any(|known| known.eq_ignore_ascii_case(scheme))
        && is_host
        && port.parse::<u16>().is_ok()
    {
        return Ok(text.into());
    }
    Err(format!("`{text}` is not an address; write it as [udp://|tcp://|tls://]host:port, with IPv6 in brackets"))
}

/// A time as the file writes it, and so as the flags that override the file do.
pub fn read_time(text: &str) -> Result<Duration, String> {
    let time = humantime::parse_duration(text)
        .map_err(|_| format!("`{text}` is not a time; write it with a unit, as 500ms, 3s or 1h"))?;
    let is_sane = (Duration::from_millis(1)..=Duration::from_secs(7 * 86_400)).contains(&time);
    is_sane.then_some(time).ok_or_else(|| format!("`{text}` is not from 1ms to 7d"))
}

/// The error does not repeat the text, which may be the secret itself.
fn variable(text: &str) -> Result<String, String> {
    let is_name = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') && !text.starts_with(char::is_numeric);
    is_name.then(|| text.into()).ok_or_else(|| {
        "this is not the name of an environment variable; write the bare name, such as ALICE_PASSWORD".into()
    })
}

/// `HOST[:PORT]`.
pub fn node(text: &str) -> Option<(IpAddr, Option<u16>)> {
    let with_port = text.parse::<SocketAddr>().map(|address| (address.ip(), Some(address.port())));
    with_port.or_else(|_| text.trim_matches(['[', ']']).parse().map(|host| (host, None))).ok()
}

/// A header that a SIP core may remove at the edge of its trust domain (TS 24.229 4.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter)]
pub enum Removable {
    ResourcePriority,
    PAssertedIdentity,
    PAssertedService,
    FeatureCaps,
}

impl Removable {
    pub fn header(self) -> H {
        match self {
            Removable::ResourcePriority => H::ResourcePriority,
            Removable::PAssertedIdentity => H::PAssertedIdentity,
            Removable::PAssertedService => H::PAssertedService,
            Removable::FeatureCaps => H::FeatureCaps,
        }
    }
}
