//! MIME bodies: one part, or multipart (RFC 2046) with binary and nested parts.

use std::borrow::Cow;
use std::sync::LazyLock;

use bytes::Bytes;
use bytestring::ByteString;
use compact_str::format_compact;
use memchr::memmem;

use super::message::text_of_head;
use super::scan::{cut, head_end};
use super::syntax::Defect;
use super::value::{Value, unquote};
use super::{H, Message};

pub const MAX_DEPTH: usize = 8;
pub const MAX_PARTS: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// With its parameters.
    pub content_type: ByteString,
    /// The part's other headers, such as Content-Disposition and Content-ID.
    pub headers: Vec<(ByteString, ByteString)>,
    pub content: Bytes,
    /// Where the content starts in the message that it was read from.
    pub offset: usize,
}

impl Part {
    pub fn new(content_type: impl Into<Cow<'static, str>>, content: impl Into<Bytes>) -> Part {
        let content_type = match content_type.into() {
            Cow::Borrowed(text) => ByteString::from_static(text),
            Cow::Owned(text) => text.into(),
        };
        Part { content_type, headers: Vec::new(), content: content.into(), offset: 0 }
    }

    pub fn with(mut self, name: H, value: impl Into<String>) -> Part {
        self.headers.push((ByteString::from_static(name.as_str()), value.into().into()));
        self
    }

    pub fn header(&self, name: H) -> Option<&str> {
        self.headers.iter().find(|(n, _)| n.eq_ignore_ascii_case(name.as_str())).map(|(_, value)| &**value)
    }

    /// The type and subtype.
    pub fn media_type(&self) -> &str {
        Value::read(&self.content_type).head
    }

    pub fn is(&self, media_type: &str) -> bool {
        self.content_type == media_type || is_media_type(self.media_type(), media_type)
    }

    pub fn is_multipart(&self) -> bool {
        self.content_type.get(..9).is_some_and(|kind| kind.eq_ignore_ascii_case("multipart"))
    }

    /// A message's whole body.
    pub fn of(message: &Message) -> Option<Part> {
        let content = message.has_body().then(|| message.body())?;
        let content_type = message.share(message.header(H::ContentType).unwrap_or_default());
        let mut part = Part { content_type, headers: Vec::new(), content, offset: message.body_offset() };
        for name in [H::ContentDisposition, H::ContentId] {
            let value = message.header(name);
            part.headers.extend(value.map(|value| (ByteString::from_static(name.as_str()), message.share(value))));
        }
        Some(part)
    }

    pub fn multipart(parts: &[Part]) -> Part {
        static OURS: LazyLock<memmem::Finder<'_>> = LazyLock::new(|| memmem::Finder::new(b"mcvet-"));
        let is_free = |boundary: &str| {
            let is_at = |part: &Part, at: usize| part.content[at..].starts_with(boundary.as_bytes());
            !parts.iter().any(|part| OURS.find_iter(&part.content).any(|at| is_at(part, at)))
        };
        let boundary = (1u64..).map(|n| format_compact!("mcvet-{n}-part")).find(|b| is_free(b)).unwrap_or_default();
        let mut content = Vec::with_capacity(parts.iter().map(|part| part.content.len() + 160).sum());
        for part in parts {
            content.extend_from_slice(b"--");
            content.extend_from_slice(boundary.as_bytes());
            content.extend_from_slice(b"\r\n");
            part.write_headers(&mut content);
            content.extend_from_slice(b"\r\n");
            content.extend_from_slice(&part.content);
            content.extend_from_slice(b"\r\n");
        }
        ["--", &boundary, "--\r\n"].iter().for_each(|text| content.extend_from_slice(text.as_bytes()));
        Part::new(["multipart/mixed;boundary=", &boundary].concat(), content)
    }

    pub(super) fn write_headers(&self, out: &mut Vec<u8>) {
        super::draft::write_header(out, H::ContentType.as_str(), &self.content_type);
        for (name, value) in &self.headers {
            super::draft::write_header(out, name, value);
        }
    }

    /// The parts directly inside a multipart, and the first defect met in reading them.
    pub fn children(&self) -> (Vec<Part>, Option<Defect>) {
        let defect = |at: usize, cause: &str| Some(Defect::new(self.offset + at, cause));
        let Some(boundary) = Value::read(&self.content_type).params.get("boundary").map(unquote) else {
            return (Vec::new(), defect(0, "a multipart Content-Type has no boundary parameter"));
        };
        static DASHES: LazyLock<memmem::Finder<'_>> = LazyLock::new(|| memmem::Finder::new(b"\n--"));
        let bytes = &self.content[..];
        let mut parts = Vec::with_capacity(4);
        let mut open: Option<usize> = None;
        for at in bytes.starts_with(b"--").then_some(0).into_iter().chain(DASHES.find_iter(bytes).map(|at| at + 1)) {
            let Some(rest) = bytes[at + 2..].strip_prefix(boundary.as_bytes()) else { continue };
            let closes = rest.starts_with(b"--");
            let padding = rest.iter().take_while(|b| matches!(b, b' ' | b'\t' | b'\r')).count();
            if !closes && rest.get(padding) != Some(&b'\n') {
                continue;
            }
            if let Some(start) = open {
                let line_break = if bytes[..at].ends_with(b"\r\n") { 2 } else { 1 };
                parts.push(self.child(start, (at - line_break).max(start)));
            }
            if closes {
                let empty = parts.is_empty().then(|| defect(at, "a multipart body has no part")).flatten();
                return (parts, empty);
            }
            if parts.len() == MAX_PARTS {
                let cause = format!("more MIME parts than mcvet's limit of {MAX_PARTS}");
                return (parts, Some(Defect::limit(self.offset + at, cause)));
            }
            open = Some(bytes.len() - rest.len() + padding + 1);
        }
        let Some(start) = open else {
            return (parts, defect(0, &format!("no line of the body is the boundary `--{boundary}`")));
        };
        parts.push(self.child(start, bytes.len()));
        (parts, defect(bytes.len() - 1, &format!("the closing delimiter `--{boundary}--` is missing")))
    }

    fn child(&self, start: usize, end: usize) -> Part {
        // Searching from the delimiter's own line end also finds the blank line of a part with no headers.
        let content_start = head_end(&self.content[start - 1..end]).map_or(end, |length| start - 1 + length);
        let mut part = Part::new("text/plain", self.content.slice(content_start..end));
        part.offset = self.offset + content_start;
        let head = &self.content[start..content_start];
        let has_folds = memchr::memchr_iter(b'\n', head).any(|at| matches!(head.get(at + 1), Some(b' ' | b'\t')));
        let head = text_of_head(&self.content, start..content_start, has_folds);
        let mut rest = &*head;
        while !rest.is_empty() {
            let line;
            (line, rest) = cut(rest, b'\n').unwrap_or((rest, ""));
            let Some((name, value)) = cut(line, b':') else { continue };
            let (name, value) = (name.trim_ascii(), head.slice_ref(value.trim_ascii()));
            match H::read(name) {
                Some(H::ContentType) => part.content_type = value,
                // It would go stale when the part is edited, and the boundary makes it needless.
                Some(H::ContentLength) => {}
                _ => part.headers.push((head.slice_ref(name), value)),
            }
        }
        part
    }

    /// The parts that are not themselves multipart, at any depth.
    pub fn leaves(self) -> (Vec<Part>, Option<Defect>) {
        let (mut leaves, mut first_defect) = (Vec::new(), None);
        self.collect_leaves(0, &mut leaves, &mut first_defect);
        (leaves, first_defect)
    }

    fn collect_leaves(self, depth: usize, leaves: &mut Vec<Part>, first_defect: &mut Option<Defect>) {
        if !self.is_multipart() {
            leaves.push(self);
        } else if depth == MAX_DEPTH {
            let cause = format!("multipart bodies nested deeper than mcvet's limit of {MAX_DEPTH}");
            first_defect.get_or_insert(Defect::limit(self.offset, cause));
        } else {
            let (children, defect) = self.children();
            *first_defect = first_defect.take().or(defect);
            if leaves.is_empty() && !children.iter().any(Part::is_multipart) {
                return *leaves = children;
            }
            children.into_iter().for_each(|child| child.collect_leaves(depth + 1, leaves, first_defect));
        }
    }
}

/// Whether a type and subtype, as they were written, are these.
pub fn is_media_type(written: &str, wanted: &str) -> bool {
    let is_spaced = || {
        let ((kind, subtype), wanted) = (cut(written, b'/')?, cut(wanted, b'/')?);
        Some(kind.trim_ascii().eq_ignore_ascii_case(wanted.0) && subtype.trim_ascii().eq_ignore_ascii_case(wanted.1))
    };
    written == wanted
        || written.eq_ignore_ascii_case(wanted)
        || written.len() > wanted.len() && is_spaced() == Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binary_and_nested_parts_come_back_byte_for_byte() {
        let binary = Part::new("application/octet-stream", &b"\0\xFF\r\n--mcvet-1-part\r\n\r\n"[..]);
        let text = Part::new("text/plain", "").with(H::ContentId, "<a@b>");
        let nested = Part::multipart(&[Part::multipart(&[binary.clone(), text]), binary.clone()]);
        let (leaves, defect) = nested.clone().leaves();
        assert_eq!(defect, None);
        assert_eq!(
            leaves.iter().map(|part| &part.content[..]).collect::<Vec<_>>(),
            [&binary.content[..], b"", &binary.content[..]]
        );
        assert_eq!(leaves[1].header(H::ContentId), Some("<a@b>"));
        assert!(nested.content[leaves[2].offset..].starts_with(&binary.content));
    }

    #[test]
    fn preamble_padding_and_longer_boundaries_are_not_parts() {
        let body = "preamble\r\n--b 1 \r\n\r\nfirst\r\n--b 12\r\n--b 1\r\ncontent-type :\r\n A/B\r\n\r\nsecond\r\n--b 1--\r\nepilogue";
        let (parts, defect) = Part::new("Multipart/Mixed; BOUNDARY=\"b 1\"", body).leaves();
        assert_eq!((defect, parts.len()), (None, 2));
        assert_eq!(parts[0].content, "first\r\n--b 12");
        assert!(parts[1].is("a/b"));
    }

    #[test]
    fn an_unclosed_multipart_is_read_and_reported() {
        let (parts, defect) = Part::new("multipart/mixed;boundary=b", "--b\r\n\r\nonly").leaves();
        assert_eq!(parts[0].content, "only");
        assert!(defect.unwrap().cause.contains("closing delimiter"));
    }

    #[test]
    fn nesting_past_the_limit_is_named() {
        let deep = (0..=MAX_DEPTH).fold(Part::new("text/plain", "x"), |part, _| Part::multipart(&[part]));
        assert!(deep.leaves().1.unwrap().cause.contains("limit of 8"));
    }
}
