//! The kinds of value in a test bed file. Each is read from the text as written, so `007` stays `007`.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{self, Deserialize, Deserializer, Visitor};

use crate::mcvideo::ResourcePriority;
use crate::sip::Uri;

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
    ($($name:ident($inner:ty) = $read:expr, $schema:tt;)*) => {$(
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
