//! What is wrong with a message, by RFC 3261's grammar (clause 25) and its mandatory headers.

use super::plain::is_token;
use super::scan::{cut, find};
use super::value::{self, Params, Value, Via, WarningValue};
use super::{H, Message, Method, plain, uri};

/// Far above what real systems send: an IMS INVITE has about forty.
pub const MAX_HEADERS: usize = 512;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct Defect {
    /// The byte of the message at which it lies.
    pub offset: usize,
    pub cause: String,
    /// It is mcvet that stops here. The message may be sound.
    pub is_limit: bool,
}

impl Defect {
    pub fn new(offset: usize, cause: impl Into<String>) -> Defect {
        Defect { offset, cause: cause.into(), is_limit: false }
    }

    pub fn limit(offset: usize, cause: impl Into<String>) -> Defect {
        Defect { is_limit: true, ..Defect::new(offset, cause) }
    }
}

type Checked = Result<(), String>;

fn require(holds: bool, cause: &str) -> Checked {
    if holds { Ok(()) } else { Err(cause.into()) }
}

pub fn defects(message: &Message) -> Vec<Defect> {
    let mut found = Vec::new();
    let mut report = |offset: usize, checked: Checked| {
        if let Err(cause) = checked {
            found.push(Defect::new(offset, cause));
        }
    };
    report(0, start_line(message));
    let (index, head) = message.index();
    if let Some(at) = index.bare_line_feed {
        report(at as usize, Err("a line ends in LF instead of CRLF".into()));
    }
    report(head.len().saturating_sub(1), require(index.has_blank_line, "no blank line ends the headers"));

    let mut seen = 0u64;
    for line in index.lines().iter().take(MAX_HEADERS) {
        let offset = line.name.start();
        let Some(name) = line.known else {
            report(offset, require(is_token(line.name.of(head)), "a header line has no name before a colon"));
            continue;
        };
        let bit = 1 << name as u32;
        if seen & bit != 0 && is_single(name) {
            report(offset, Err(format!("{name} appears more than once")));
        }
        seen |= bit;
        if !plain::is_header(name, line.value.bytes_of(head.as_bytes())) {
            report(
                offset,
                known_header(message, name, line.value.of(head)).map_err(|cause| format!("{name}: {cause}")),
            );
        }
    }
    // Max-Forwards is left out, as RFC 2543 peers do not send it (RFC 4475 3.4.1).
    for name in [H::Via, H::From, H::To, H::CallId, H::CSeq] {
        if !message.has(name) {
            report(0, Err(format!("the mandatory {name} header is missing")));
        }
    }
    report(head.len(), require(!message.has_body() || message.has(H::ContentType), "a body has no Content-Type"));
    if let Some(line) = index.lines().get(MAX_HEADERS) {
        found.push(Defect::limit(line.name.start(), format!("more headers than mcvet's limit of {MAX_HEADERS}")));
    }
    found
}

fn is_single(name: H) -> bool {
    use H::*;
    matches!(name, From | To | CallId | CSeq | MaxForwards | ContentLength | ContentType | Expires | Date | ReferTo)
}

fn start_line(message: &Message) -> Checked {
    let version = |text: &str| match text.eq_ignore_ascii_case("SIP/2.0") {
        true => Ok(()),
        false => Err(format!("the version is `{text}`, not SIP/2.0")),
    };
    let line = message.start_line();
    let target =
        line.as_bytes().strip_prefix(message.method().as_str().as_bytes()).and_then(|rest| rest.strip_prefix(b" "));
    if line == "SIP/2.0 200 OK" || matches!(target.and_then(plain::uri), Some((_, b" SIP/2.0"))) {
        return Ok(());
    }
    let mut words = line.split(' ');
    let (first, second, third) = (words.next().unwrap_or_default(), words.next().unwrap_or_default(), words.next());
    if let Some(status) = message.status() {
        version(first)?;
        require(second.len() == 3 && (100..700).contains(&status.0), "the status code is not from 100 to 699")?;
        return require(third.is_some(), "no space follows the status code");
    }
    let three_words = third.is_some() && words.next().is_none();
    require(three_words, "the request line is not a method, a URI and a version with single spaces between")?;
    require(is_token(first), "the method is not a token")?;
    uri::check(second).map_err(|error| format!("Request-URI: {error}"))?;
    require(!uri::has_headers(second), "the Request-URI has a headers portion")?;
    version(third.unwrap_or_default())
}

fn known_header(message: &Message, name: H, text: &str) -> Checked {
    let each = |check: &dyn Fn(&str) -> Checked| match name.is_list() {
        true => value::split(text, b',').try_for_each(check),
        false => check(text),
    };
    match name {
        H::Contact if text == "*" => Ok(()),
        // Alert-Info is left out: TS 24.281 itself prints values that are not URIs.
        _ if name.is_address() && name != H::AlertInfo => each(&|text| address(name, text)),
        H::Via => each(&via),
        H::AcceptContact | H::RejectContact | H::FeatureCaps => each(&|text| {
            let value = Value::read(text);
            require(value.head == "*", "a value does not begin with `*`")?;
            params(value.params)
        }),
        H::Warning => each(&|text| {
            require(WarningValue::read(text).is_some(), "not a three-digit code, an agent and a quoted text")
        }),
        H::CallId => require(!text.is_empty() && text.bytes().all(|b| b.is_ascii_graphic()), "not one word"),
        H::CSeq => cseq(message, text),
        H::MaxForwards => number(text, 255).map(drop),
        H::Expires => number(text, u32::MAX.into()).map(drop),
        H::SessionExpires | H::MinSe => number(Value::read(text).head, u32::MAX.into()).map(drop),
        H::RetryAfter => number(text.split([' ', '(', ';']).next().unwrap_or_default(), u32::MAX.into()).map(drop),
        H::ContentLength => {
            let (stated, present) = (number(text, u64::MAX)?, message.bytes().len() - message.body_offset());
            match stated <= present as u64 {
                true => Ok(()),
                false => Err(format!("states {stated} bytes, but the body has {present}")),
            }
        }
        H::ContentType => {
            let value = Value::read(text);
            let (kind, subtype) = value.head.split_once('/').unwrap_or_default();
            require(is_token(kind.trim_ascii()) && is_token(subtype.trim_ascii()), "not a type and a subtype")?;
            params(value.params)
        }
        H::Date => date(text),
        _ => Ok(()),
    }
}

fn number(text: &str, max: u64) -> Result<u64, String> {
    let value = text.parse().ok().filter(|&value| value <= max && !text.starts_with('+'));
    value.ok_or_else(|| match max {
        u64::MAX => format!("`{text}` is not a number from 0 up"),
        _ => format!("`{text}` is not a number from 0 to {max}"),
    })
}

fn cseq(message: &Message, text: &str) -> Checked {
    let (sequence, method) = text.split_at(find(text.as_bytes(), [b' ', b'\t']).ok_or("not a number and a method")?);
    number(sequence, u32::MAX.into())?;
    let method = method.trim_ascii();
    if method == message.method().as_str() && message.method() != Method::Extension {
        return Ok(());
    }
    require(is_token(method), "the method is not a token")?;
    match message.is_request() && method != message.label() {
        true => Err(format!("names {method}, but the request is {}", message.label())),
        false => Ok(()),
    }
}

fn params(params: Params<'_>) -> Checked {
    value::split(params.0, b';').skip(1).try_for_each(|param| {
        let (name, text) = cut(param, b'=').map_or((param, None), |(n, v)| (n.trim_ascii(), Some(v.trim_ascii())));
        require(is_token(name), "a parameter has no name")?;
        let well_formed = text.is_none_or(|text| match text.starts_with('"') {
            true => value::quoted_len(text) == Some(text.len()),
            // Wider than a token: real stacks leave base 64 and addresses unquoted, and every parser reads them.
            false => !text.is_empty() && text.bytes().all(|b| b.is_ascii_graphic() && b != b'"'),
        });
        if well_formed { Ok(()) } else { Err(format!("the value of `{name}` is neither a token nor a quoted string")) }
    })
}

fn via(text: &str) -> Checked {
    let via = Via::read(text).ok_or("a value is not a protocol and an address")?;
    require(is_token(via.transport) && uri::is_host(via.host), "the transport or the address is malformed")?;
    params(via.params)
}

fn address(name: H, text: &str) -> Checked {
    require(!text.starts_with('"') || value::quoted_len(text).is_some(), "a quoted display name is never closed")?;
    let value = Value::read(text);
    match value::find_unquoted(value.head, b'<') {
        Some(open) => {
            let display = value.head[..open].trim_ascii();
            let well_formed = match display.starts_with('"') {
                true => value::quoted_len(display) == Some(display.len()),
                false => display.split_ascii_whitespace().all(is_token),
            };
            require(well_formed, "the display name needs quotes")?;
            require(value.head.ends_with('>'), "`>` does not close the URI")?;
        }
        None => require(!value.head.contains(['?', ',']), "a URI with `?` or `,` needs angle brackets")?,
    }
    uri::check(value.uri_text()).map_err(|error| error.to_string())?;
    params(value.params)?;
    match value.params.0.is_empty() || name != H::Contact {
        true => Ok(()),
        false => value.params.get("expires").map_or(Ok(()), |seconds| number(seconds, u32::MAX.into()).map(drop)),
    }
}

fn date(text: &str) -> Checked {
    let words: Vec<&str> = text.split_ascii_whitespace().collect();
    let is_number = |word: &str| word.bytes().all(|b| b.is_ascii_digit() || b == b':');
    let well_formed = matches!(words[..], [weekday, day, _, year, time, zone]
        if weekday.ends_with(',') && [day, year, time].into_iter().all(is_number) && zone.eq_ignore_ascii_case("GMT"));
    require(well_formed, "not an RFC 1123 date in GMT")
}

#[cfg(test)]
mod tests {
    use super::*;

    const GOOD: &str = "MESSAGE sip:b@x SIP/2.0\r\nVia: SIP/2.0/UDP [::1]:5060;branch=z9hG4bK1\r\nFrom: A B <sip:a@x>;tag=1\r\n\
        To: tel:+44\r\nCall-ID: c\r\nCSeq: 1 MESSAGE\r\nMax-Forwards: 70\r\nContent-Type: text/plain\r\nContent-Length: 2\r\n\r\nhi";

    fn causes(text: &str) -> Vec<String> {
        defects(&Message::read(text.to_owned().into())).into_iter().map(|defect| defect.cause).collect()
    }

    #[test]
    fn a_sound_message_has_no_defect() {
        assert_eq!(causes(GOOD), [""; 0]);
    }

    #[test]
    fn what_passes_for_plain_is_sound_by_the_full_grammar() {
        let message = Message::read(GOOD.into());
        let pieces =
            [";", "a", "=", "=1", "\"", "=\"<;,\"", "\\", ",", " ", "<", ">", "/", ":", "99999", "Expires=x", "@", "?"];
        let (mut rng, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for (name, sound) in [
            (H::Via, "SIP/2.0/UDP h:50;branch=1"),
            (H::Contact, "\"A\" <sip:a@x:1;lr>;b=\"c\""),
            (H::From, "<sip:x>;tag=1"),
            (H::AcceptContact, "*;a"),
            (H::ContentType, "a/b;c=d"),
        ] {
            for _ in 0..10_000 {
                let mut value = sound.to_owned();
                for _ in 0..rng.usize(1..4) {
                    let at = rng.usize(..=value.len());
                    value.replace_range(at..value.len().min(at + rng.usize(..2)), rng.choice(pieces).unwrap());
                }
                if plain::is_header(name, value.as_bytes()) {
                    assert_eq!(known_header(&message, name, &value), Ok(()), "{value}");
                    taken += 1;
                }
            }
        }
        assert!(taken > 1000, "{taken}");
    }

    #[test]
    fn each_defect_is_named() {
        for (sound, spoiled, cause) in [
            ("SIP/2.0\r\nVia", "SIP/3.0\r\nVia", "version"),
            ("MESSAGE sip", "MESSAGE  sip", "single spaces"),
            ("sip:b@x", "sip:b@x?a=b", "headers portion"),
            ("A B", "A, B", "needs quotes"),
            ("A B", "\"A B", "never closed"),
            ("<sip:a@x>", "< sip:a@x >", "not a URI"),
            (";tag=1", ";;tag=1", "no name"),
            ("Call-ID: c\r\n", "", "Call-ID header is missing"),
            ("Call-ID: c\r\n", "Call-ID: c\r\ni: d\r\n", "more than once"),
            ("Call-ID: c\r\n", "Call-ID: c\n", "LF instead"),
            ("1 MESSAGE", "1 INVITE", "names INVITE"),
            ("70", "300", "0 to 255"),
            ("Length: 2", "Length: 3", "the body has 2"),
            ("Length: 2", "Length: -2", "not a number"),
            ("Content-Type: text/plain\r\n", "", "no Content-Type"),
        ] {
            let found = causes(&GOOD.replacen(sound, spoiled, 1));
            assert!(found.len() == 1 && found[0].contains(cause), "{spoiled:?} gave {found:?}");
        }
    }
}
