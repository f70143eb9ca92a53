//! As much of SIP's syntax as it takes to find where a message begins and ends. It is lenient on purpose: a malformed
//! message has to reach the judge.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memmem};

use crate::sip::is_token;

pub const SIP_PORT: u16 = 5060;

/// Each line with its offset and its line end.
pub fn lines(data: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut start = 0;
    memchr_iter(b'\n', data).map(|at| at + 1).chain([data.len()]).filter_map(move |end| {
        let start = std::mem::replace(&mut start, end);
        (start < end).then(|| (start, &data[start..end]))
    })
}

pub fn first_line(data: &[u8]) -> &[u8] {
    &data[..memchr(b'\n', data).map_or(data.len(), |at| at + 1)]
}

pub fn skip_line_ends(data: &[u8]) -> &[u8] {
    &data[data.iter().take_while(|octet| matches!(octet, b'\r' | b'\n')).count()..]
}

pub fn is_text(data: &[u8]) -> bool {
    data.iter().all(|octet| !octet.is_ascii_control() || octet.is_ascii_whitespace())
}

fn words(line: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

fn starts_with(data: &[u8], prefix: &str) -> bool {
    data.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// Any version, but not Via's `SIP/2.0/UDP`.
fn is_version(word: &[u8]) -> bool {
    starts_with(word, "SIP/") && word[4..].iter().all(|octet| octet.is_ascii_digit() || *octet == b'.')
}

pub fn is_start_line(line: &[u8]) -> bool {
    if line.starts_with(b"SIP/2.0 ") {
        return true;
    }
    let mut words = words(line);
    let Some(first) = words.next() else { return false };
    let mut is_request = || words.next_back().is_some_and(is_version) && words.next().is_none_or(|uri| uri[0] != b':');
    is_version(first) || (is_token(first) && is_request())
}

/// Whether the data is meant as a SIP message, going by its start line or, if that is beyond repair, its headers.
pub fn is_sip(data: &[u8]) -> bool {
    // This turns RTP away at once.
    if !data.first().is_some_and(|first| first.is_ascii_graphic() || first.is_ascii_whitespace()) {
        return false;
    }
    let line = first_line(data);
    let rest = &data[line.len()..];
    is_start_line(line)
        || (is_text(line)
            && !is_header(line)
            && !has_foreign_prefix(line)
            && has_sip_headers(rest)
            && has_sip_via(rest))
}

/// A log record that quotes a message has a good start line after something else.
fn has_foreign_prefix(line: &[u8]) -> bool {
    let is_quoted_request = words(line).count() > 3 && words(line).next_back().is_some_and(is_version);
    is_quoted_request || status_line_within(line).is_some()
}

fn has_sip_via(headers: &[u8]) -> bool {
    values(headers, "Via", "v").any(|value| starts_with(&headers[value], "SIP"))
}

/// Whether data that is cut short could be the beginning of a message.
pub fn may_begin_sip(data: &[u8]) -> bool {
    let data = skip_line_ends(data);
    if data.contains(&b'\n') { is_sip(data) } else { is_text(data) && data.first().is_none_or(u8::is_ascii) }
}

fn is_header(line: &[u8]) -> bool {
    memchr(b':', line).is_some_and(|colon| is_token(line[..colon].trim_ascii_end()))
}

/// The place of the trimmed and possibly folded value of each header of that name, up to the blank line.
fn values(headers: &[u8], long: &str, compact: &str) -> impl Iterator<Item = Range<usize>> {
    let is_named = move |line: &[u8], name: &str| {
        starts_with(line, name) && line[name.len()..].trim_ascii_start().starts_with(b":")
    };
    let filled = lines(headers).take_while(|(_, line)| !matches!(line, [b'\n'] | [b'\r', b'\n']));
    filled.filter(move |(_, line)| is_named(line, long) || is_named(line, compact)).filter_map(|(start, line)| {
        let folded = lines(&headers[start + line.len()..]).take_while(|(_, line)| matches!(line[0], b' ' | b'\t'));
        let end = start + line.len() + folded.map(|(_, line)| line.len()).sum::<usize>();
        let value = headers[start + memchr(b':', line)? + 1..end].trim_ascii_start();
        let from = end - value.len();
        Some(from..from + value.trim_ascii_end().len())
    })
}

/// Whether the lines begin with a header and have two of the three that tell a message from a message/sipfrag body.
pub fn has_sip_headers(headers: &[u8]) -> bool {
    let has = |&(long, compact): &(&str, &str)| values(headers, long, compact).next().is_some();
    is_header(first_line(headers))
        && [("Via", "v"), ("Call-ID", "i"), ("CSeq", "CSeq")].into_iter().filter(has).count() >= 2
}

pub fn header<'a>(head: &'a [u8], long: &str, compact: &str) -> Option<&'a [u8]> {
    values(head, long, compact).next().map(|value| &head[value])
}

/// The Content-Length and the place of its digits, unless it is missing, not a number or contradicts itself.
pub fn content_length(head: &[u8]) -> Option<(usize, Range<usize>)> {
    let mut values = values(head, "Content-Length", "l");
    let place = values.next()?;
    let digits = &head[place.clone()];
    if !digits.first()?.is_ascii_digit() || values.any(|other| head[other] != *digits) {
        return None;
    }
    Some((str::from_utf8(digits).ok()?.parse().ok()?, place))
}

fn status_line_within(line: &[u8]) -> Option<usize> {
    memmem::find(line, b"SIP/2.0 ").filter(|at| line.get(at + 8).is_some_and(u8::is_ascii_digit))
}

/// Where a message begins in data that starts anywhere in a stream and ends at its first blank line.
pub fn find_start(block: &[u8]) -> Option<usize> {
    // A body need not end its last line, so a start line may follow other octets.
    let holds_start = |line: &[u8]| {
        !is_header(line)
            && (is_start_line(line) || status_line_within(line).is_some() || line.ends_with(b" SIP/2.0\r\n"))
    };
    let (start, line) = lines(block).filter(|(_, line)| holds_start(line)).last()?;
    let headers = &block[start + line.len()..];
    if !has_sip_headers(headers) {
        return None;
    }
    if let Some(at) = status_line_within(line) {
        return Some(start + at);
    }
    let method = header(headers, "CSeq", "CSeq").and_then(|value| words(value).nth(1)).unwrap_or_default();
    if let Some(at) = memmem::rfind(line, &[method, b" "].concat()).filter(|_| !method.is_empty()) {
        return Some(start + at);
    }
    // The capture may begin inside the method, or after it.
    let is_cut =
        start == 0 && (words(line).next().is_some_and(|word| method.ends_with(word)) || words(line).count() < 3);
    (is_start_line(line) && !is_cut).then_some(start)
}
