//! Overwrites secrets in place, with characters that are legal wherever the secret was.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, MatchKind};
use memchr::{memchr, memmem};
use regex::bytes::{Regex, RegexBuilder};

use crate::catalogue::results::Results;

/// A secret this long is not mistaken for anything else. Shorter ones may be a port or a user's name.
const UNMISTAKABLE: usize = 16;
/// Shorter secrets are masked where they stand, but not searched for.
const SEARCHABLE: usize = 4;
/// A body in a URI in a body is escaped several times over.
const ESCAPE_DEPTH: usize = 3;

/// Bytes to overwrite, and the character to write.
type Span = (Range<usize>, u8);

/// Every message keeps its length and its lines.
pub fn mask(results: &mut Results) {
    mask_with(results, &[]);
}

/// The values of these headers are secrets too.
pub fn mask_with(results: &mut Results, headers: &[&str]) {
    let value = |name: &&str| pattern(&format!(r"(?m)^{}[ \t]*:[ \t]*([^\r\n]+)", regex::escape(name)));
    let headers: Vec<Regex> = headers.iter().map(value).collect();
    let mut secrets = BTreeSet::new();
    let mut learn = |text: &[u8]| {
        let mut spans = secrets_in(text);
        let values = headers.iter().flat_map(|header| header.captures_iter(text)).filter_map(|found| found.get(1));
        spans.extend(values.map(|value| (value.range(), b'x')));
        for (range, filler) in &spans {
            let secret = text[range.clone()].trim_ascii();
            if secret.len() >= SEARCHABLE && secret.iter().any(|byte| byte != filler) {
                secrets.extend(unescape(secret).map(|(plain, _)| plain));
                secrets.insert(secret.to_vec());
            }
        }
        spans
    };
    rewrite_messages(results, &mut learn);
    rewrite_prose(results, &mut learn);
    if secrets.is_empty() {
        return;
    }

    let long = || secrets.iter().map(Vec::as_slice).filter(|secret| secret.len() >= UNMISTAKABLE);
    let in_messages = searcher(long());
    rewrite_messages(results, &mut |text| in_messages.find_iter(text).map(|found| (found.range(), b'x')).collect());
    // A finding may quote only the start of a long secret.
    let in_prose = searcher(secrets.iter().map(Vec::as_slice).chain(long().map(|secret| &secret[..UNMISTAKABLE])));
    rewrite_prose(results, &mut |text| {
        in_prose.find_iter(text).filter_map(|found| echo(text, found.range())).collect()
    });
}

fn searcher<'a>(secrets: impl Iterator<Item = &'a [u8]>) -> AhoCorasick {
    let searcher = AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(secrets);
    searcher.expect("the secrets are far fewer than the automaton's limit of 2^31 states")
}

/// A short secret counts only as a whole word; a long one takes the rest of its word with it.
fn echo(text: &[u8], found: Range<usize>) -> Option<Span> {
    if found.len() >= UNMISTAKABLE {
        let rest = text[found.end..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-._~+/".contains(byte));
        return Some((found.start..found.end + rest.count(), b'x'));
    }
    let mut neighbours = text[..found.start].last().into_iter().chain(text.get(found.end));
    (!neighbours.any(u8::is_ascii_alphanumeric)).then_some((found, b'x'))
}

fn rewrite_messages(results: &mut Results, find: &mut dyn FnMut(&[u8]) -> Vec<Span>) {
    for message in results.scenarios.iter_mut().flat_map(|scenario| &mut scenario.messages) {
        if let Some(masked) = overwrite(&message.bytes, find, ESCAPE_DEPTH) {
            message.bytes = masked.into();
        }
    }
    // A short secret that is also a role or a port must not spoil these either.
    let reruns = results.scenarios.iter_mut().flat_map(|scenario| &mut scenario.rerun);
    rewrite_strings(reruns.chain(&mut results.subject.target), find);
}

fn rewrite_prose(results: &mut Results, find: &mut dyn FnMut(&[u8]) -> Vec<Span>) {
    let mut texts: Vec<&mut String> = results.notes.iter_mut().chain(&mut results.gaps).collect();
    texts.extend(results.unnoticed.iter_mut().flat_map(|one| one.message.iter_mut().chain([&mut one.change])));
    texts.extend(results.requirements.iter_mut().flat_map(|one| one.proof.iter_mut().chain(&mut one.about)));
    for finding in &mut results.findings {
        texts.extend([&mut finding.expected, &mut finding.actual]);
        texts.extend(finding.sender.iter_mut().chain(finding.step.iter_mut().map(|step| &mut step.text)));
    }
    for scenario in &mut results.scenarios {
        texts.extend(scenario.reason.iter_mut().chain([&mut scenario.name]));
        texts.extend(scenario.steps.iter_mut().map(|step| &mut step.place.text));
        texts.extend(scenario.messages.iter_mut().flat_map(|one| [&mut one.label, &mut one.from, &mut one.to]));
    }
    rewrite_strings(texts.into_iter(), find);
}

fn rewrite_strings<'a>(texts: impl Iterator<Item = &'a mut String>, find: &mut dyn FnMut(&[u8]) -> Vec<Span>) {
    for text in texts {
        if let Some(masked) = overwrite(text.as_bytes(), find, ESCAPE_DEPTH) {
            *text = String::from_utf8_lossy(&masked).into_owned();
        }
    }
}

/// `text` with what `find` sees in it, or in its unescaped forms, overwritten. `None` if it sees nothing.
fn overwrite(text: &[u8], find: &mut dyn FnMut(&[u8]) -> Vec<Span>, depth: usize) -> Option<Vec<u8>> {
    let mut masked: Option<Vec<u8>> = None;
    for (range, filler) in find(text) {
        let bytes = &mut masked.get_or_insert_with(|| text.to_vec())[range];
        bytes.iter_mut().filter(|byte| !byte.is_ascii_whitespace()).for_each(|byte| *byte = filler);
    }
    if depth > 0
        && let Some((plain, starts)) = unescape(masked.as_deref().unwrap_or(text))
        && let Some(changed) = overwrite(&plain, find, depth - 1)
    {
        let masked = masked.get_or_insert_with(|| text.to_vec());
        for at in (0..plain.len()).filter(|at| plain[*at] != changed[*at]) {
            masked[starts[at]..starts[at + 1]].fill(changed[at]);
        }
    }
    masked
}

/// Undoes one layer of URI and XML escapes, if there is one. Also gives where each byte began, and the end.
fn unescape(text: &[u8]) -> Option<(Vec<u8>, Vec<usize>)> {
    const ENTITIES: [(&[u8], u8); 5] =
        [(b"&lt;", b'<'), (b"&gt;", b'>'), (b"&amp;", b'&'), (b"&quot;", b'"'), (b"&apos;", b'\'')];
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let escape = |rest: &[u8]| match rest {
        [b'%', high, low, ..] => Some((3, (digit(high)? * 16 + digit(low)?) as u8)),
        [b'&', ..] => ENTITIES.iter().find(|(name, _)| rest.starts_with(name)).map(|(name, byte)| (name.len(), *byte)),
        _ => None,
    };
    let (mut plain, mut starts, mut done) = (Vec::new(), Vec::new(), 0);
    for at in memchr::memchr2_iter(b'%', b'&', text) {
        if let Some((length, byte)) = escape(&text[at..]) {
            plain.extend_from_slice(&text[done..at]);
            plain.push(byte);
            starts.extend(done..=at);
            done = at + length;
        }
    }
    (done > 0).then(|| {
        plain.extend_from_slice(&text[done..]);
        starts.extend(done..=text.len());
        (plain, starts)
    })
}

fn pattern(source: &str) -> Regex {
    RegexBuilder::new(source)
        .unicode(false)
        .case_insensitive(true)
        .build()
        .expect("the pattern is a constant, or escaped")
}

/// The first group of each pattern is a secret.
static PATTERNS: LazyLock<Vec<(Regex, u8)>> = LazyLock::new(|| {
    let digest = r#"\b(?:response|rspauth)\s*=\s*\\?"?"#;
    let patterns = [
        // RFC 8898. What may follow the token tells it from a parameter, such as `realm=`.
        (r#"authorization\s*:\s*(?:bearer|basic)\s+"?([\w.~+/-]+)(?:=*(?:[^\w.~+/="-]|$)|")"#.into(), b'x'),
        // Without its header, only the digit tells a token from prose about radio bearers.
        (r"\bbearer\s+([\w.~+/-]{8,}\d[\w.~+/-]*|[\w.~+/-]*\d[\w.~+/-]{8,})".into(), b'x'),
        (r#"access[-_]?token=\\?["']?([\w.~+/%-]+)"#.into(), b'x'),
        // RFC 3261 25.1: digests are hexadecimal.
        (format!(r"(?:digest\s|authentication-info\s*:)(?:[^\n]|\n[ \t])*?{digest}([\w+/=-]+)"), b'0'),
        (format!(r"{digest}([0-9a-f]{{16,}})"), b'0'),
        // RFC 3261 19.1.1. A parameter that holds another URI has a colon too.
        (r#"\bsips?:[^\s:@<>"?,]+:([\w.!~*'()%&=+$,-]+)@"#.into(), b'x'),
        (r#"://[^\s:@<>"/?\[]*:([^\s@<>"/?]+)@"#.into(), b'x'),
        // RFC 4566 5.12 and RFC 4568 9.2. Base64 keeps its padding.
        (r#"(?:^|[\s`"'])k=base64:([\w+/]+)"#.into(), b'x'),
        (r#"(?:^|[\s`"'])k=(?:clear:|uri:(?:\w+:)?)([^\r\n]+)"#.into(), b'x'),
        (r"\binline:([a-z0-9+/]+)".into(), b'x'),
    ];
    patterns.into_iter().map(|(source, filler): (String, u8)| (pattern(&source), filler)).collect()
});

static TOKEN_ELEMENT: LazyLock<Regex> = LazyLock::new(|| pattern(r"<[^\s<>/]*access[-_]?token(?:\s[^<>]*)?>"));

fn secrets_in(text: &[u8]) -> Vec<Span> {
    let mut spans = Vec::new();
    for (pattern, filler) in PATTERNS.iter() {
        let found = pattern.captures_iter(text).filter_map(|captures| captures.get(1)).map(|secret| secret.range());
        let is_inner_user =
            |range: &Range<usize>| [&b"=sip:"[..], b"=sips:"].iter().any(|s| text[..range.start].ends_with(s));
        spans.extend(found.filter(|range| !is_inner_user(range)).map(|range| (range, *filler)));
    }
    let mut tags = TOKEN_ELEMENT.find_iter(text).peekable();
    while let Some(tag) = tags.next() {
        if !tag.as_bytes().ends_with(b"/>") {
            let limit = tags.peek().map_or(text.len(), |next| next.start());
            spans.extend(element_text(&text[..limit], tag.end()).into_iter().map(|range| (range, b'x')));
        }
    }
    spans
}

/// The character data of the element whose start tag ends at `start`. The XML may be broken or cut short.
fn element_text(xml: &[u8], start: usize) -> Vec<Range<usize>> {
    let (mut texts, mut at, mut depth) = (Vec::new(), start, 1);
    while depth > 0 && at < xml.len() {
        let rest = &xml[at..];
        let sections = [(&b"<![CDATA["[..], &b"]]>"[..]), (b"<!--", b"-->")];
        if let Some((open, close)) = sections.into_iter().find(|(open, _)| rest.starts_with(open)) {
            let end = memmem::find(&rest[open.len()..], close).map_or(xml.len(), |length| at + open.len() + length);
            texts.push(at + open.len()..end);
            at = end + close.len();
        } else if rest[0] == b'<' {
            let tag = &rest[..memchr(b'>', rest).map_or(rest.len(), |end| end + 1)];
            depth += if tag.starts_with(b"</") { -1 } else { i32::from(!tag.ends_with(b"/>")) };
            at += tag.len();
        } else {
            let end = memchr(b'<', rest).map_or(xml.len(), |length| at + length);
            texts.push(at..end);
            at = end;
        }
    }
    texts.retain(|text| !xml[text.clone()].trim_ascii().is_empty());
    if depth == 0 {
        return texts;
    }
    // Never closed: a token cut short is one word, and prose that names the element goes on with a space or a comma.
    let first = texts.into_iter().next().filter(|text| text.start > start || xml[start].is_ascii_alphanumeric());
    let word = first.map(|text| {
        let start = text.end - xml[text.clone()].trim_ascii_start().len();
        start..start + xml[start..text.end].iter().take_while(|byte| !byte.is_ascii_whitespace()).count()
    });
    word.into_iter().collect()
}
