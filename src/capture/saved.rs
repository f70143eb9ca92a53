//! SIP messages saved as text. What an editor did to the line ends is undone; what the sender got wrong is kept.

use std::borrow::Cow;

use bytes::Bytes;
use memchr::{memchr_iter, memmem};

use super::input::Input;
use super::output::{Output, Seen};
use super::{Captured, Cause, Kind, Problem, framing, limits};
use crate::catalogue::results::Carrier;
use crate::sip::scan::head_end;
use crate::text::{self, DecodeError};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// How many messages a body may quote.
const QUOTED: usize = 8;

/// Returns the number of messages.
pub fn read(mut input: Input, file: usize, out: &mut Output) -> Result<u64, Problem> {
    if input.peek(limits::TEXT_FILE + 1).len() > limits::TEXT_FILE {
        let has_sip = memmem::find(input.buffered(), b"SIP/2.0").is_some();
        return Err(if has_sip { Problem::TextTooLong } else { Problem::Unrecognised });
    }
    if let Some(problem) = input.problem() {
        return Err(problem);
    }
    let text = plain_line_ends(decode(input.buffered())?);
    let starts = starts(&text);
    let mut start = first_start(&text, &starts)?;
    if !text[..start].trim_ascii().is_empty() {
        out.note(Cause::Preamble, &Seen::nowhere(file, 1));
    }

    let (mut count, mut line) = (0, text::line_at(&text, start));
    while start < text.len() {
        let later = starts[starts.partition_point(|&other| other <= start)..].iter().copied().chain([text.len()]);
        let (length, message) = next_message(&text[start..], later.map(|end| end - start).take(QUOTED + 1));
        count += 1;
        let at = Seen::nowhere(file, count);
        if message.len() > limits::MESSAGE {
            out.note(Cause::MessageSize, &at);
        } else {
            (out.sink)(Captured { line: Some(line), ..at.captured(Kind::Sip, Carrier::File, Bytes::from(message)) });
        }
        line += line_count(&text[start..start + length]);
        start += length;
    }
    Ok(count)
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, [u8]>, DecodeError> {
    match text::decode(bytes) {
        Ok(Cow::Owned(text)) => Ok(Cow::Owned(text.into_bytes())),
        // A body may be binary.
        Ok(Cow::Borrowed(_)) | Err(DecodeError::NotUtf8 { .. }) => Ok(Cow::Borrowed(unmarked(bytes))),
        Err(e) => Err(e),
    }
}

/// Files that were joined keep their marks.
fn unmarked(text: &[u8]) -> &[u8] {
    text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text)
}

/// Undoes a lone CR, and the CR CR LF that comes of converting CRLF once more.
fn plain_line_ends(text: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    match framing::first_line(&text) {
        [.., b'\r', b'\r', b'\n'] => Cow::Owned(replace(&text, b"\r\r\n", b"\r\n")),
        [.., b'\n'] => text,
        _ => Cow::Owned(replace(&text, b"\r", b"\n")),
    }
}

fn replace(text: &[u8], from: &[u8], to: &[u8]) -> Vec<u8> {
    let (mut result, mut done) = (Vec::with_capacity(text.len()), 0);
    for at in memmem::find_iter(text, from) {
        result.extend_from_slice(&text[done..at]);
        result.extend_from_slice(to);
        done = at + from.len();
    }
    result.extend_from_slice(&text[done..]);
    result
}

fn with_crlf(text: &[u8]) -> Vec<u8> {
    replace(&replace(text, b"\r\n", b"\n"), b"\n", b"\r\n")
}

fn line_count(text: &[u8]) -> usize {
    memchr_iter(b'\n', text).count()
}

/// Every start line that the headers of a message follow.
fn starts(text: &[u8]) -> Vec<usize> {
    let is_start = |line: &[u8]| !line[0].is_ascii_whitespace() && framing::is_start_line(unmarked(line));
    let mut candidates = framing::lines(text).filter(|(_, line)| is_start(line)).peekable();
    let mut starts = Vec::new();
    while let Some((start, line)) = candidates.next() {
        let end = candidates.peek().map_or(text.len(), |(next, _)| *next);
        if framing::has_sip_headers(&text[start + line.len()..end]) {
            starts.push(start);
        }
    }
    starts
}

fn first_start(text: &[u8], starts: &[usize]) -> Result<usize, Problem> {
    let mut filled = framing::lines(text).filter(|(_, line)| !line.trim_ascii().is_empty());
    let (start, _) = filled.next().ok_or(Problem::Empty)?;
    if framing::is_sip(&text[start..]) {
        return Ok(start);
    }
    starts.first().copied().filter(|&first| framing::is_text(&text[..first])).ok_or(Problem::Unrecognised)
}

/// The first message of the text, and how much of the text it takes. `ends` are the places where it may end.
fn next_message(text: &[u8], ends: impl Iterator<Item = usize>) -> (usize, Vec<u8>) {
    let mark = text.len() - unmarked(text).len();
    let (text, ends) = (&text[mark..], ends.map(|end| end - mark).collect::<Vec<_>>());
    let nearest = &text[..ends[0]];
    let is_crlf = framing::first_line(text).ends_with(b"\r\n");
    let restored = |part: &[u8]| if is_crlf { part.to_vec() } else { with_crlf(part) };

    let Some(body_start) = head_end(nearest) else {
        // Editors strip the blank line at the end of a file. A whole CRLF line shows that none has been at work.
        let is_untouched = is_crlf && nearest.ends_with(b"\r\n");
        let message = if is_untouched {
            nearest.to_vec()
        } else {
            [&restored(trim_line_ends(nearest))[..], b"\r\n\r\n"].concat()
        };
        return (mark + nearest.len(), message);
    };
    let mut message = restored(&text[..body_start]);
    let declared = framing::content_length(&message);
    if let Some((length, digits)) = declared.clone().filter(|(length, _)| *length <= limits::MESSAGE) {
        let joined = joined_ends(&text[body_start..ends[ends.len() - 1]], length).map(|end| body_start + end);
        for end in ends.iter().copied().chain(joined) {
            if let Some(body) = fit(&text[body_start..end], length, is_crlf) {
                if body.len() != length {
                    message.splice(digits, body.len().to_string().into_bytes());
                }
                message.extend(body);
                return (mark + end, message);
            }
        }
    }
    // The length is wrong or absent. Without one, blank lines between messages would pass for a body.
    let body = &nearest[body_start..];
    if declared.is_some() || !trim_line_ends(body).is_empty() {
        message.extend(restored(body));
    }
    (mark + nearest.len(), message)
}

/// Where the next message starts in the middle of a line, right after a body that does not end its last line.
fn joined_ends(rest: &[u8], length: usize) -> impl Iterator<Item = usize> {
    let widths = rest.iter().scan(0, |width, &octet| {
        *width += if octet == b'\n' { 2 } else { 1 };
        Some(*width)
    });
    let as_crlf = std::iter::once_with(move || widths.take_while(|&width| width <= length).count());
    std::iter::once(length).chain(as_crlf).filter(|&end| {
        let next = unmarked(rest.get(end..).unwrap_or_default());
        framing::is_start_line(framing::first_line(next))
            && framing::find_start(&next[..head_end(next).unwrap_or(next.len())]) == Some(0)
    })
}

/// Drops the last line end and any blank lines, but not the spaces that end a line of text.
fn trim_line_ends(text: &[u8]) -> &[u8] {
    let filled = text.trim_ascii_end().len();
    match memchr::memchr2(b'\r', b'\n', &text[filled..]) {
        Some(_) if filled == 0 => &[],
        Some(spaces) => &text[..filled + spaces],
        None => text,
    }
}

/// The body as it should be on the wire, if some way of saving it explains the declared length.
fn fit(body: &[u8], length: usize, is_crlf: bool) -> Option<Vec<u8>> {
    let content = trim_line_ends(body);
    if content.len() > 2 * length {
        return None;
    }
    let is_binary = !framing::is_text(content);
    let ends_a_line = |exact: &[u8]| !(exact.ends_with(b"\r") && body.get(length) == Some(&b'\n'));
    if (is_crlf || is_binary) && (content.len()..=body.len()).contains(&length) && ends_a_line(&body[..length]) {
        return Some(body[..length].to_vec());
    }
    let found = line_count(&body[content.len()..]);
    // An editor may have added line ends, or stripped the only one.
    let most = |width| found.max(usize::from(!content.is_empty() && (width == 2 || !is_crlf)));
    let crlf = with_crlf(content);
    let lf_length = crlf.len() - line_count(content);
    // Many senders end the lines of XML with LF, inside a multipart body whose own lines end with CRLF.
    let lines = || framing::lines(content).map(|(_, line)| line.trim_ascii());
    let xml_lines = lines().zip(lines().skip(1)).filter(|(line, next)| line.ends_with(b">") && next.starts_with(b"<"));
    let forms = [(crlf.len(), 2), (lf_length, 1), (crlf.len() - xml_lines.count(), 2)];
    let line_ends = forms.into_iter().find_map(|(content, width)| {
        length
            .checked_sub(content)
            .filter(|rest| rest % width == 0 && rest / width <= most(width))
            .map(|rest| rest / width)
    })?;
    Some([crlf, b"\r\n".repeat(line_ends)].concat())
}
