//! Reads the plain XML that nearly every body is, several times as fast as the full reader. It gives up on a
//! reference, a comment, a name outside ASCII or any fault, and leaves that document to the full reader.

use bytestring::ByteString;
use smallvec::SmallVec;

use super::Document;
use super::builder::{Builder, Name};
use crate::sip::scan::{Class, cut, find};

const NAME: Class = Class::alphanumeric_and(b"-._");

pub fn read(source: &ByteString) -> Option<Document> {
    let (mut rest, mut builder) = (&**source, Builder::new(source.clone()));
    let mut open = SmallVec::<[&str; 8]>::new();
    if rest.starts_with("<?xml ") {
        rest = cut(rest, b'>').filter(|(declaration, _)| declaration.ends_with('?'))?.1;
    }
    loop {
        match rest.as_bytes() {
            [] => return builder.finish().ok(),
            [b'<', b'/', ..] => {
                rest = rest[2..].strip_prefix(open.pop()?)?.strip_prefix('>')?;
                builder.end();
            }
            [b'<', ..] => {
                builder.offset = source.len() - rest.len();
                let (name, written, after) = name(&rest[1..])?;
                builder.start(name).ok()?;
                rest = attributes(after, &mut builder)?;
                builder.end_of_tag().ok()?;
                if let Some(after) = rest.strip_prefix('>') {
                    open.push(written);
                    rest = after;
                } else {
                    rest = rest.strip_prefix("/>")?;
                    builder.end();
                }
            }
            [b'\r', b'\n', ..] => rest = &rest[1..],
            [b'\r' | b'&', ..] => return None,
            bytes => {
                let text;
                (text, rest) = rest.split_at(find(bytes, [b'<', b'&', b'\r']).unwrap_or(bytes.len()));
                builder.text(text).ok()?;
            }
        }
    }
}

/// A name, the same as it was written, and what follows it.
#[inline(always)]
fn name(text: &str) -> Option<(Name<'_>, &str, &str)> {
    let length = |bytes: &[u8]| match NAME.take(bytes).0 {
        name @ [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => Some(name.len()),
        _ => None,
    };
    let (first, rest) = text.split_at(length(text.as_bytes())?);
    let Some(rest) = rest.strip_prefix(':') else { return Some((("", first), first, rest)) };
    let (second, rest) = rest.split_at(length(rest.as_bytes())?);
    Some(((first, second), &text[..text.len() - rest.len()], rest))
}

/// Gives what follows them.
#[inline]
fn attributes<'a>(mut rest: &'a str, builder: &mut Builder) -> Option<&'a str> {
    let mut seen = SmallVec::<[&str; 4]>::new();
    loop {
        let next = rest.trim_ascii_start();
        if next.len() == rest.len() || matches!(next.as_bytes(), [b'>' | b'/', ..]) {
            return Some(next);
        }
        let (name, written, after) = name(next).filter(|(_, written, _)| !seen.contains(written))?;
        let [b'=', quote @ (b'"' | b'\''), ref inside @ ..] = *after.as_bytes() else { return None };
        let length = find(inside, [quote, b'<', b'&', b'\t', b'\n', b'\r']).filter(|&at| inside[at] == quote)?;
        builder.attribute(name, &after[2..2 + length]).ok()?;
        seen.push(written);
        rest = &after[3 + length..];
    }
}
