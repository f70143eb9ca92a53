//! Views over header values. They borrow the text, and read it leniently: `syntax` is the strict one.

use std::borrow::Cow;

use super::Uri;
use super::plain::TOKEN;
use super::scan::{cut, find};

/// Where `separator` first stands outside quotes and angle brackets.
#[inline]
pub(super) fn find_unquoted(text: &str, separator: u8) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut i = 0;
    while let Some(skipped) = find(bytes.get(i..)?, [separator, b'"', b'<']) {
        i += skipped;
        match bytes[i] {
            byte if byte == separator => return Some(i),
            b'"' => i += quoted_len(&text[i..])?,
            _ => i += find(&bytes[i..], [b'>'])? + 1,
        }
    }
    None
}

/// The length of the quoted string that starts `text`, with both quotes.
pub(super) fn quoted_len(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut i = 1;
    loop {
        i += find(bytes.get(i..)?, [b'"', b'\\'])?;
        if bytes[i] == b'"' {
            return Some(i + 1);
        }
        i += 2;
    }
}

/// The tag of a From or To header.
pub(super) fn tag(address: &str) -> Option<&str> {
    let plain = || match cut(address.strip_prefix('<')?, b'>')?.1 {
        "" => Some(None),
        params => params.strip_prefix(";tag=").filter(|tag| TOKEN.skip(tag.as_bytes()) == Some(b"")).map(Some),
    };
    plain().unwrap_or_else(|| Value::read(address).params.get("tag"))
}

/// The trimmed pieces between separators, empty ones included.
pub fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let at = find_unquoted(text, separator);
        rest = at.map(|at| &text[at + 1..]);
        Some(text[..at.unwrap_or(text.len())].trim_ascii())
    })
}

pub fn unquote(text: &str) -> Cow<'_, str> {
    let Some(inner) = text.strip_prefix('"').and_then(|t| t.strip_suffix('"')) else {
        return Cow::Borrowed(text);
    };
    if find(inner.as_bytes(), [b'\\']).is_none() {
        return Cow::Borrowed(inner);
    }
    let mut chars = inner.chars();
    std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) })).collect()
}

pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The `;name=value` pairs after a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Params<'a>(pub(super) &'a str);

impl<'a> Params<'a> {
    /// Each name with its value as written. A parameter without a value has an empty one.
    pub fn iter(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        split(self.0, b';').filter(|param| !param.is_empty()).map(|param| {
            let (name, value) = cut(param, b'=').unwrap_or((param, ""));
            (name.trim_ascii_end(), value.trim_ascii_start())
        })
    }

    pub fn get(self, name: &str) -> Option<&'a str> {
        let mut rest = self.0.strip_prefix(';').unwrap_or(self.0);
        loop {
            let end = find_unquoted(rest, b';');
            let param = rest[..end.unwrap_or(rest.len())].trim_ascii();
            if let Some((start, after)) = param.split_at_checked(name.len())
                && (start == name || start.eq_ignore_ascii_case(name))
                && let Some(value) = after.trim_ascii_start().strip_prefix('=').or(after.is_empty().then_some(after))
            {
                return Some(value.trim_ascii_start());
            }
            rest = &rest[end? + 1..];
        }
    }

    pub fn has(self, name: &str) -> bool {
        self.get(name).is_some()
    }
}

/// One header value, split into what comes first and its parameters.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    pub head: &'a str,
    pub params: Params<'a>,
}

impl<'a> Value<'a> {
    pub fn read(text: &'a str) -> Value<'a> {
        let at = find_unquoted(text, b';').unwrap_or(text.len());
        Value { head: text[..at].trim_ascii(), params: Params(&text[at..]) }
    }

    pub fn is(self, token: &str) -> bool {
        self.head.eq_ignore_ascii_case(token)
    }

    /// The URI of an address, without its display name and brackets.
    pub fn uri_text(self) -> &'a str {
        match find_unquoted(self.head, b'<') {
            Some(open) => self.head[open + 1..].trim_end_matches('>'),
            None => self.head,
        }
    }

    pub fn uri(self) -> Option<Uri> {
        self.uri_text().parse().ok()
    }

    /// The value written again with one parameter set, or removed.
    pub fn with_param(self, name: &str, value: Option<&str>) -> String {
        let kept = self.params.iter().filter(|(n, _)| !n.eq_ignore_ascii_case(name));
        let mut text = String::with_capacity(self.head.len() + self.params.0.len() + 32);
        text.push_str(self.head);
        for (name, value) in kept.chain(value.map(|value| (name, value))) {
            text.extend([";", name, if value.is_empty() { "" } else { "=" }, value]);
        }
        text
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Via<'a> {
    pub transport: &'a str,
    pub host: &'a str,
    pub port: Option<u16>,
    pub params: Params<'a>,
    pub(super) branch: &'a str,
}

impl<'a> Via<'a> {
    pub fn read(text: &'a str) -> Option<Via<'a>> {
        let value = Value::read(text);
        let rest = value
            .head
            .strip_prefix("SIP/2.0/")
            .or_else(|| Some(cut(cut(value.head, b'/')?.1, b'/')?.1))?
            .trim_ascii_start();
        let (transport, sent_by) = rest.split_at(find(rest.as_bytes(), [b' ', b'\t'])?);
        let (host, port) = super::uri::split_host_port(sent_by.trim_ascii());
        let port = port.map(|port| port.trim_ascii().parse()).transpose().ok()?;
        let branch = value.params.get("branch").unwrap_or_default();
        Some(Via { transport, host: host.trim_ascii(), port, params: value.params, branch })
    }

    pub fn branch(self) -> &'a str {
        self.branch
    }
}

/// One value of a Warning header (RFC 3261 20.43).
#[derive(Clone, Debug, PartialEq)]
pub struct WarningValue<'a> {
    pub code: u16,
    pub agent: &'a str,
    pub text: Cow<'a, str>,
}

impl<'a> WarningValue<'a> {
    pub fn read(text: &'a str) -> Option<WarningValue<'a>> {
        let (code, rest) = text.split_once([' ', '\t'])?;
        let (agent, quoted) = rest.trim_ascii_start().split_once([' ', '\t'])?;
        let quoted = quoted.trim_ascii();
        let well_formed = code.len() == 3 && quoted.starts_with('"') && quoted_len(quoted) == Some(quoted.len());
        well_formed.then_some(WarningValue { code: code.parse().ok()?, agent, text: unquote(quoted) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_in_quotes_and_brackets_do_not_split() {
        let list = r#""Bell, \"A\"" <sip:a,b@x>;p="1,2" , <tel:+1>"#;
        assert_eq!(split(list, b',').collect::<Vec<_>>(), [r#""Bell, \"A\"" <sip:a,b@x>;p="1,2""#, "<tel:+1>"]);
    }

    #[test]
    fn uri_parameters_are_told_from_header_parameters() {
        let value = Value::read(r#""a<b" <sip:a@x;tag=no> ; TAG = yes;lr"#);
        assert_eq!(value.uri_text(), "sip:a@x;tag=no");
        assert_eq!(value.params.get("tag"), Some("yes"));
        assert_eq!(value.with_param("tag", None), r#""a<b" <sip:a@x;tag=no>;lr"#);
    }

    #[test]
    fn via_allows_spaces_and_ipv6() {
        let via = Via::read("SIP / 2.0 / UDP  [2001:db8::1]:5070 ; branch = z9hG4bK1").unwrap();
        assert_eq!((via.transport, via.host, via.port, via.branch()), ("UDP", "[2001:db8::1]", Some(5070), "z9hG4bK1"));
    }
}
