//! Recognises in one pass the spellings that nearly every message uses. What it takes is well-formed. What it
//! does not take may be so too, and goes to the full grammar.

use super::H;
use super::scan::{Class, find};

pub const TOKEN: Class = Class::alphanumeric_and(b"-.!%*_+`'~");
const HOST: Class = Class::alphanumeric_and(b"-._");
const USER: Class = Class::alphanumeric_and(b"-._!~*'()+");
const CALL_ID: Class = Class::alphanumeric_and(b"-._@:");
const URI_PARAMS: Class = Class::alphanumeric_and(b"-._+;=:");

/// The user of a SIP URI with no escape and no headers, and what follows the URI.
#[inline]
pub fn uri(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let rest = bytes.strip_prefix(b"sip:")?;
    let (user, rest) = match USER.take(rest) {
        (user, [b'@', host @ ..]) => (user, host),
        _ => (&rest[..0], rest),
    };
    match host_and_port(rest)? {
        [b';', params @ ..] => Some((user, URI_PARAMS.take(params).1)),
        rest => Some((user, rest)),
    }
}

#[inline]
fn host_and_port(bytes: &[u8]) -> Option<&[u8]> {
    let rest = HOST.skip(bytes)?;
    let [b':', rest @ ..] = rest else { return Some(rest) };
    let (digits, rest) = rest.split_at(rest.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(rest.len()));
    matches!(digits.len(), 1..=4)
        .then_some(rest)
        .or_else(|| (digits.len() == 5 && digits <= &b"65535"[..]).then_some(rest))
}

/// Whether all that follows a URI's user is `@` and a host name in lower case.
pub fn is_bare(rest: &[u8]) -> bool {
    const LOWER: Class = Class::alphanumeric_and(b"-.").without(b'A', b'Z');
    matches!(rest, [b'@', host @ ..] if matches!(host, [.., b'a'..=b'z']) && LOWER.take(host).1.is_empty())
}

pub fn is_header(name: H, value: &[u8]) -> bool {
    let params = || match name {
        H::Via => host_and_port(TOKEN.skip(value.strip_prefix(b"SIP/2.0/")?)?.strip_prefix(b" ")?),
        H::AcceptContact | H::RejectContact | H::FeatureCaps => value.strip_prefix(b"*"),
        H::CallId => CALL_ID.skip(value).filter(|rest| rest.is_empty()),
        H::ContentType => TOKEN.skip(TOKEN.skip(value)?.strip_prefix(b"/")?),
        _ if name.is_address() => {
            let address = if let [b'"', ..] = value { quoted(value)?.trim_ascii_start() } else { value };
            uri(address.strip_prefix(b"<")?)?.1.strip_prefix(b">")
        }
        _ => None,
    };
    params().and_then(after_params).is_some_and(<[u8]>::is_empty)
}

fn after_params(mut rest: &[u8]) -> Option<&[u8]> {
    while let [b';', param @ ..] = rest {
        rest = match TOKEN.take(param) {
            ([], _) => return None,
            // Its value has a grammar of its own.
            (name, _) if name.eq_ignore_ascii_case(b"expires") => return None,
            (_, [b'=', value @ ..]) if value.starts_with(b"\"") => quoted(value)?,
            (_, [b'=', value @ ..]) => TOKEN.skip(value)?,
            (_, rest) => rest,
        };
    }
    Some(rest)
}

/// What follows a quoted string with no escape in it.
fn quoted(bytes: &[u8]) -> Option<&[u8]> {
    let inside = &bytes[1..];
    inside[find(inside, [b'"', b'\\'])?..].strip_prefix(b"\"")
}

pub fn is_token(word: impl AsRef<[u8]>) -> bool {
    matches!(TOKEN.skip(word.as_ref()), Some([]))
}
