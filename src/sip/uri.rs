//! URIs, and their comparison by RFC 3261 19.1.4 and RFC 3966 4.

use std::borrow::Cow;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::net::{IpAddr, Ipv6Addr};
use std::str::FromStr;
use std::sync::Arc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use rustc_hash::FxBuildHasher;

use super::plain;
use super::scan::{cut, find};

/// A well-formed URI, as it was spelt. Two are equal when the RFCs call them equivalent.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Uri(Arc<str>, User);

#[derive(Clone, Copy)]
struct User {
    /// The same for equivalent URIs, so that most comparisons need no parsing.
    key: u64,
    /// It starts after the scheme's colon.
    start: u32,
    end: u32,
    /// The URI is a user at a name in lower case and no more, so that no other such URI is equivalent to it.
    is_bare: bool,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("`{uri}` is not a URI: {cause}")]
pub struct UriError {
    uri: String,
    cause: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    Sip,
    Sips,
    Tel,
    Other,
}

/// For a `tel:` URI the number is the user; for any other scheme all that follows the colon is.
#[derive(Clone, Copy)]
struct Parts<'a> {
    scheme: Scheme,
    scheme_name: &'a str,
    user: &'a str,
    host: &'a str,
    port: Option<&'a str>,
    params: &'a str,
    headers: Option<&'a str>,
}

impl<'a> Parts<'a> {
    fn read(text: &'a str) -> Parts<'a> {
        let (scheme_name, rest) = cut(text, b':').unwrap_or(("", text));
        let is = |name: &str| scheme_name.eq_ignore_ascii_case(name);
        let scheme = [("sip", Scheme::Sip), ("sips", Scheme::Sips), ("tel", Scheme::Tel)]
            .into_iter()
            .find_map(|(name, scheme)| is(name).then_some(scheme))
            .unwrap_or(Scheme::Other);
        let mut parts = Parts { scheme, scheme_name, user: rest, host: "", port: None, params: "", headers: None };
        if scheme == Scheme::Other {
            return parts;
        }
        // The user part may hold `?` and `;`, but nothing after it may hold an unescaped `@`.
        let (user, rest) = cut(rest, b'@').filter(|_| scheme != Scheme::Tel).unwrap_or(("", rest));
        let (rest, headers) = cut(rest, b'?').map_or((rest, None), |(rest, headers)| (rest, Some(headers)));
        let (first, params) = cut(rest, b';').unwrap_or((rest, ""));
        (parts.params, parts.headers) = (params, headers);
        if scheme == Scheme::Tel {
            parts.user = first;
        } else {
            parts.user = user;
            (parts.host, parts.port) = split_host_port(first);
        }
        parts
    }

    fn params(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        pairs(self.params, ';')
    }

    fn param(self, name: &str) -> Option<&'a str> {
        self.params().find(|(n, _)| same_token(n, name)).map(|(_, value)| value)
    }

    fn canonical_user(self) -> Cow<'a, [u8]> {
        match self.scheme {
            Scheme::Tel => digits(self.user).collect(),
            _ => unescape_unreserved(self.user),
        }
    }

    fn ip(self) -> Option<IpAddr> {
        self.host.trim_matches(['[', ']']).parse().ok()
    }

    fn same_as(self, other: Parts<'_>) -> bool {
        let port = |parts: Parts<'_>| parts.port.map(|port| port.parse::<u16>().ok());
        self.scheme_name.eq_ignore_ascii_case(other.scheme_name)
            && self.canonical_user() == other.canonical_user()
            && (self.host.eq_ignore_ascii_case(other.host) || self.ip().is_some_and(|ip| Some(ip) == other.ip()))
            && port(self) == port(other)
            && self.is_matched_by(other)
            && other.is_matched_by(self)
    }

    fn is_matched_by(self, other: Parts<'_>) -> bool {
        let is_tel = self.scheme == Scheme::Tel;
        let params_match = self.params().all(|(name, value)| match other.param(name) {
            Some(theirs) if is_tel && value.starts_with('+') => digits(value).eq(digits(theirs)),
            Some(theirs) => same_token(value, theirs),
            None => !is_tel && !["user", "ttl", "method", "maddr", "transport"].iter().any(|n| same_token(n, name)),
        });
        params_match
            && pairs(self.headers.unwrap_or_default(), '&').all(|(name, value)| {
                let mut theirs = pairs(other.headers.unwrap_or_default(), '&');
                theirs.any(|(n, v)| same_token(n, name) && percent_decode_str(v).eq(percent_decode_str(value)))
            })
    }
}

fn pairs(text: &str, separator: char) -> impl Iterator<Item = (&str, &str)> {
    text.split(separator).filter(|pair| !pair.is_empty()).map(|pair| cut(pair, b'=').unwrap_or((pair, "")))
}

fn digits(number: &str) -> impl Iterator<Item = u8> {
    percent_decode_str(number).filter(|byte| !b"-.()".contains(byte)).map(|byte| byte.to_ascii_lowercase())
}

fn same_token(a: &str, b: &str) -> bool {
    unescape_unreserved(a).eq_ignore_ascii_case(&unescape_unreserved(b))
}

/// An escaped reserved character differs from the character itself, so it stays escaped.
fn unescape_unreserved(text: &str) -> Cow<'_, [u8]> {
    let Some((first, rest)) = cut(text, b'%') else {
        return Cow::Borrowed(text.as_bytes());
    };
    let mut out = first.as_bytes().to_vec();
    for piece in rest.split('%') {
        let byte = piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok());
        match byte {
            Some(byte) if !b";/?:@&=+$,%".contains(&byte) => out.push(byte),
            Some(byte) => out.extend(format!("%{byte:02X}").bytes()),
            None => out.push(b'%'),
        }
        out.extend(piece[if byte.is_some() { 2 } else { 0 }..].bytes());
    }
    Cow::Owned(out)
}

pub(super) fn split_host_port(text: &str) -> (&str, Option<&str>) {
    let host_end = if text.starts_with('[') { text.find(']').unwrap_or(0) } else { 0 };
    match find(&text.as_bytes()[host_end..], [b':']) {
        Some(colon) => (&text[..host_end + colon], Some(&text[host_end + colon + 1..])),
        None => (text, None),
    }
}

pub(super) fn is_host(host: &str) -> bool {
    match host.strip_prefix('[').and_then(|h| h.strip_suffix(']')) {
        // RFC 3261's grammar lets a third colon precede an embedded IPv4 address (RFC 5118 4.10).
        Some(v6) => {
            v6.parse::<Ipv6Addr>().is_ok()
                || v6.contains('.') && v6.replacen(":::", "::", 1).parse::<Ipv6Addr>().is_ok()
        }
        // Underscores are outside the grammar but common in laboratory host names.
        None => !host.is_empty() && host.bytes().all(|b| b.is_ascii_alphanumeric() || matches!(b, b'-' | b'.' | b'_')),
    }
}

/// Checks a URI without keeping it.
pub(super) fn check(text: &str) -> Result<(), UriError> {
    checked(text).map(drop)
}

fn checked(text: &str) -> Result<Parts<'_>, UriError> {
    let parts = Parts::read(text);
    let scheme = parts.scheme_name.as_bytes();
    let is_escape =
        |at: usize| text.as_bytes().get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
    let cause = if !scheme.first().is_some_and(u8::is_ascii_alphabetic)
        || !scheme.iter().all(|b| b.is_ascii_alphanumeric() || b"+-.".contains(b))
    {
        "it does not begin with a scheme such as `sip:`"
    } else if text.bytes().any(|b| !b.is_ascii_graphic() || matches!(b, b'<' | b'>' | b'"')) {
        "spaces, quotes, angle brackets and characters outside ASCII must be escaped"
    } else if !memchr::memchr_iter(b'%', text.as_bytes()).all(is_escape) {
        "`%` is not followed by two hexadecimal digits"
    } else if matches!(parts.scheme, Scheme::Tel | Scheme::Other) {
        if !parts.user.is_empty() {
            return Ok(parts);
        }
        "nothing follows the scheme"
    } else if !is_host(parts.host) {
        "the host is neither a name, an IPv4 address nor an IPv6 address in brackets"
    } else if parts.port.is_some_and(|port| port.starts_with('+') || port.parse::<u16>().is_err()) {
        "the port is not a number up to 65535 (an IPv6 address needs brackets)"
    } else {
        return Ok(parts);
    };
    Err(UriError { uri: text.into(), cause })
}

pub(super) fn has_headers(text: &str) -> bool {
    Parts::read(text).headers.is_some()
}

const HEADER_VALUE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

impl Uri {
    fn parts(&self) -> Parts<'_> {
        Parts::read(&self.0)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The user of a SIP URI, the number of a `tel:` URI, or all after the scheme of any other.
    pub fn user(&self) -> &str {
        &self.0[self.1.start as usize..self.1.end as usize]
    }

    pub fn has_user_of(&self, other: &Uri) -> bool {
        self.1.key == other.1.key && self.user() == other.user()
    }

    pub fn host(&self) -> &str {
        self.parts().host
    }

    pub fn ip(&self) -> Option<IpAddr> {
        self.parts().ip()
    }

    pub fn port(&self) -> Option<u16> {
        self.parts().port?.parse().ok()
    }

    pub fn param(&self, name: &str) -> Option<&str> {
        self.parts().param(name)
    }

    /// The headers portion, unescaped. The one named `body` may be binary.
    pub fn headers(&self) -> impl Iterator<Item = (Cow<'_, str>, Cow<'_, [u8]>)> {
        pairs(self.parts().headers.unwrap_or_default(), '&')
            .map(|(name, value)| (percent_decode_str(name).decode_utf8_lossy(), percent_decode_str(value).into()))
    }

    pub fn without_headers(&self) -> Uri {
        match find(self.0.as_bytes(), [b'?']).and_then(|_| self.parts().headers) {
            Some(headers) => Uri(self.0[..self.0.len() - headers.len() - 1].into(), self.1),
            None => self.clone(),
        }
    }

    pub fn with_header(&self, name: &str, value: &[u8]) -> Uri {
        let joint = if self.parts().headers.is_some() { '&' } else { '?' };
        let (name, value) = (percent_encode(name.as_bytes(), HEADER_VALUE), percent_encode(value, HEADER_VALUE));
        Uri(format!("{self}{joint}{name}={value}").into(), User { is_bare: false, ..self.1 })
    }
}

impl FromStr for Uri {
    type Err = UriError;

    fn from_str(text: &str) -> Result<Uri, UriError> {
        let user = match plain::uri(text.as_bytes()) {
            Some((user, [])) => User {
                is_bare: plain::is_bare(&text.as_bytes()[4 + user.len()..]),
                ..User::new("sip", user.len(), user)
            },
            _ => User::of(checked(text)?),
        };
        Ok(Uri(text.into(), user))
    }
}

impl User {
    fn new(scheme: &str, length: usize, canonical: &[u8]) -> User {
        let start = scheme.len() as u32 + 1;
        User { key: FxBuildHasher.hash_one(canonical), start, end: start + length as u32, is_bare: false }
    }

    fn of(parts: Parts<'_>) -> User {
        User::new(parts.scheme_name, parts.user.len(), &parts.canonical_user())
    }
}

impl TryFrom<String> for Uri {
    type Error = UriError;

    fn try_from(text: String) -> Result<Uri, UriError> {
        text.parse()
    }
}

impl From<Uri> for String {
    fn from(uri: Uri) -> String {
        uri.as_str().into()
    }
}

impl PartialEq for Uri {
    fn eq(&self, other: &Uri) -> bool {
        self.1.key == other.1.key
            && (self.0 == other.0 || !(self.1.is_bare && other.1.is_bare) && self.parts().same_as(other.parts()))
    }
}

/// The RFC's equivalence is not transitive across optional parameters, which identities do not carry.
impl Eq for Uri {}

impl Hash for Uri {
    fn hash<S: Hasher>(&self, state: &mut S) {
        self.1.key.hash(state);
    }
}

impl fmt::Display for Uri {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Debug for Uri {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn uri(text: &str) -> Uri {
        text.parse().unwrap()
    }

    #[test]
    fn equivalent_spellings_are_equal() {
        for (a, b) in [
            ("sip:%61nn@Example.ORG;Transport=TCP", "SIP:ann@example.org;transport=tcp"),
            ("sip:ann@example.org;extra=1", "sip:ann@example.org;other=2"),
            ("sip:ann@example.org?a=1&b=%32", "sip:ann@example.org?B=2&a=1"),
            ("sip:ann@[2001:db8::1]", "sip:ann@[2001:DB8:0::1]"),
            ("tel:+44-20-(7946).0000", "tel:+442079460000"),
            ("tel:70;phone-context=+44-20;x=A", "tel:7-0;x=a;phone-context=+4420"),
        ] {
            assert_eq!(uri(a), uri(b));
            assert!(std::collections::HashSet::from([uri(a)]).contains(&uri(b)));
        }
    }

    #[test]
    fn different_resources_are_unequal() {
        for (a, b) in [
            ("sip:Ann@example.org", "sip:ann@example.org"),
            ("sip:ann@example.org", "sips:ann@example.org"),
            ("sip:ann@example.org", "sip:ann@example.org:5060"),
            ("sip:ann@example.org", "sip:ann@example.org;user=phone"),
            ("sip:ann@example.org;x=1", "sip:ann@example.org;x=2"),
            ("sip:ann@example.org", "sip:ann@example.org?subject=a"),
            ("sip:a%3Bb@example.org", "sip:a;b@example.org"),
            ("tel:+4420", "tel:4420"),
            ("tel:+4420", "tel:+4420;ext=1"),
        ] {
            assert_ne!(uri(a), uri(b));
        }
    }

    #[test]
    fn headers_survive_escaping() {
        let body = b"<a b=\"c\">@&%\r\n\xFF</a>";
        let full = uri(uri("tel:+4420").with_header("Answer-Mode", b"Auto").with_header("body", body).as_str());
        let headers: Vec<_> = full.headers().collect();
        assert_eq!((&*headers[0].0, &*headers[1].1), ("Answer-Mode", &body[..]));
        assert_eq!(full.without_headers().as_str(), "tel:+4420");
    }

    #[test]
    fn what_passes_for_plain_reads_the_same_by_the_full_grammar() {
        let pieces =
            ["sip:", "a", "b.c", "@", ":", "5060", "65535", "65536", ";", "x=1", "?", "%41", "+", "[", " ", "é"];
        let (mut rng, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..50_000 {
            let text: String =
                ["sip:"].into_iter().chain((0..rng.usize(1..7)).flat_map(|_| rng.choice(pieces))).collect();
            if let Some((_, [])) = plain::uri(text.as_bytes()) {
                let (parts, read) = (checked(&text).unwrap(), uri(&text));
                assert_eq!((read.user(), read.1.key, parts.headers), (parts.user, User::of(parts).key, None), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 1000, "{taken}");
    }

    #[test]
    fn malformed_uris_are_refused() {
        for text in ["ann", "sip:", "sip:a b@x", "sip:2001:db8::10", "sip:a@x:99999", "sip:a%zz@x", "<sip:a@x>"] {
            assert!(text.parse::<Uri>().is_err(), "{text}");
        }
    }
}
