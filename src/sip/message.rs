//! The lossless reader. It indexes any bytes at all, keeps every one of them and where it stood, and
//! decodes a header only when asked. `syntax` says what is wrong with them.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use bytestring::ByteString;

use super::index::{Index, Span};
use super::prefetch::{Depth, prefetch};
use super::scan::{cut, find};
use super::syntax::Defect;
use super::value::{self, Params, Value, Via};
use super::{H, Method, Part, Status, Uri};

/// Cheap to clone.
#[derive(Clone)]
pub struct Message(Arc<Inner>);

struct Inner {
    bytes: Bytes,
    /// The bytes before the body at their own offsets, with folds blanked and non-UTF-8 replaced.
    head: ByteString,
    method: Method,
    status: Option<Status>,
    body: Range<usize>,
    /// The parts that are not multipart, and the first defect met in reading them.
    leaves: OnceLock<(Vec<Part>, Option<Box<Defect>>)>,
    names: Names,
    index: Index,
}

/// What names the transaction and the dialog, which is asked of every message many times.
#[derive(Default)]
struct Names {
    /// Those of From and To.
    tags: [Option<Span>; 2],
    call_id: Span,
    sequence: Option<u32>,
    /// The first Via's transport, host, parameters and branch, and its port.
    via: Option<([Span; 4], Option<u16>)>,
    vias: u32,
}

/// One header line. A line with no colon has an empty name.
#[derive(Clone, Copy, Debug)]
pub struct Header<'a> {
    pub known: Option<H>,
    pub name: &'a str,
    pub value: &'a str,
    pub offset: usize,
}

impl Message {
    pub fn read(bytes: Bytes) -> Message {
        let index = Index::of(&bytes);
        let head = text_of_head(&bytes, 0..index.end, index.has_folds);
        let (method, body, names) = (Method::Extension, index.end..bytes.len(), Names::default());
        let mut inner = Inner { bytes, head, method, status: None, body, leaves: OnceLock::new(), names, index };

        let (first, rest) = first_word(inner.index.start_line.of(&inner.head));
        let is_response = first.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("SIP/"));
        inner.status = is_response.then(|| Status(first_word(rest).0.parse().unwrap_or(0)));
        let (sequence, answered) = first_word(inner.header(H::CSeq).unwrap_or_default());
        let method = Method::read(if is_response { first_word(answered).0 } else { first });
        (inner.names, inner.method) = (inner.read_names(sequence), method);
        if let Some(length) = inner.header(H::ContentLength).and_then(|length| length.parse().ok()) {
            inner.body.end = inner.body.start.saturating_add(length).min(inner.body.end);
        }
        Message(Arc::new(inner))
    }

    pub fn bytes(&self) -> &Bytes {
        &self.0.bytes
    }

    pub fn start_line(&self) -> &str {
        self.0.index.start_line.of(&self.0.head)
    }

    /// The method of a request, or of the request that a response answers.
    pub fn method(&self) -> Method {
        self.0.method
    }

    /// `None` for a request.
    pub fn status(&self) -> Option<Status> {
        self.0.status
    }

    pub fn is_request(&self) -> bool {
        self.0.status.is_none()
    }

    /// A request outside any dialog.
    pub fn is_initial(&self) -> bool {
        self.is_request() && self.tag(H::To).is_none()
    }

    pub fn request_uri_text(&self) -> &str {
        if self.is_request() { first_word(first_word(self.start_line()).1).0 } else { "" }
    }

    pub fn request_uri(&self) -> Option<Uri> {
        self.request_uri_text().parse().ok()
    }

    /// The method, or the status and its reason.
    pub fn label(&self) -> &str {
        let (first, rest) = cut(self.start_line(), b' ').unwrap_or((self.start_line(), ""));
        if self.is_request() { first } else { rest.trim_ascii() }
    }

    pub fn headers(&self) -> impl Iterator<Item = Header<'_>> {
        self.0.index.lines().iter().map(|line| Header {
            known: line.known,
            name: line.name.of(&self.0.head),
            value: line.value.of(&self.0.head),
            offset: line.name.start(),
        })
    }

    /// The text of each line of that header.
    pub fn lines(&self, name: H) -> impl Iterator<Item = &str> + Clone {
        self.0.lines(name)
    }

    pub fn header(&self, name: H) -> Option<&str> {
        self.0.header(name)
    }

    pub fn has(&self, name: H) -> bool {
        self.0.index.has(name)
    }

    /// Every value of a header, whether repeated or joined by commas.
    #[inline]
    pub fn texts(&self, name: H) -> impl Iterator<Item = &str> + Clone {
        self.0.texts(name)
    }

    pub fn values(&self, name: H) -> impl Iterator<Item = Value<'_>> + Clone {
        self.texts(name).map(Value::read)
    }

    pub fn value(&self, name: H) -> Option<Value<'_>> {
        self.values(name).next()
    }

    /// Whether some value of the header is this token, in any letter case.
    pub fn lists(&self, name: H, token: &str) -> bool {
        self.has(name) && self.texts(name).any(|text| text == token || Value::read(text).is(token))
    }

    pub fn uris(&self, name: H) -> impl Iterator<Item = Uri> {
        self.values(name).filter_map(Value::uri)
    }

    pub fn uri(&self, name: H) -> Option<Uri> {
        self.uris(name).next()
    }

    /// A header whose value starts with a number, such as Expires.
    pub fn number(&self, name: H) -> Option<u32> {
        if name == H::CSeq { self.0.names.sequence } else { first_word(self.value(name)?.head).0.parse().ok() }
    }

    /// Whether a response tells its request to come again, changed or later. A challenge is not counted.
    pub fn asks_for_retry(&self) -> bool {
        match self.status() {
            Some(Status::SERVER_ERROR | Status::SERVICE_UNAVAILABLE) => self.has(H::RetryAfter),
            status => status.is_some_and(|status| matches!(status.0, 412 | 422 | 423 | 491)),
        }
    }

    /// The RSeq of a provisional response that is sent reliably (RFC 3262).
    pub fn reliable_number(&self) -> Option<u32> {
        let is_provisional = self.status().is_some_and(|status| (101..200).contains(&status.0));
        (is_provisional && self.lists(H::Require, "100rel")).then(|| self.number(H::RSeq))?
    }

    /// The tag of From or To.
    pub fn tag(&self, name: H) -> Option<&str> {
        self.0.names.tags[usize::from(name == H::To)].map(|tag| tag.of(&self.0.head))
    }

    pub fn call_id(&self) -> &str {
        self.0.names.call_id.of(&self.0.head)
    }

    pub fn via(&self) -> Option<Via<'_>> {
        let ([transport, host, params, branch], port) = self.0.names.via?;
        let text = |span: Span| span.of(&self.0.head);
        Some(Via {
            transport: text(transport),
            host: text(host),
            port,
            params: Params(text(params)),
            branch: text(branch),
        })
    }

    /// The Via of whoever made the request.
    pub fn last_via(&self) -> Option<Via<'_>> {
        if self.via_count() > 1 { self.texts(H::Via).last().and_then(Via::read) } else { self.via() }
    }

    pub fn via_count(&self) -> usize {
        self.0.names.vias as usize
    }

    /// Where the first line of that header starts.
    pub fn offset_of(&self, name: H) -> Option<usize> {
        self.0.index.first(name).map(|line| line.name.start())
    }

    /// As much as Content-Length states, or all that follows the headers if it states nothing usable.
    pub fn body(&self) -> Bytes {
        self.0.bytes.slice(self.0.body.clone())
    }

    pub fn body_offset(&self) -> usize {
        self.0.body.start
    }

    fn leaves(&self) -> Option<&(Vec<Part>, Option<Box<Defect>>)> {
        let read = || Part::of(self).map(Part::leaves).map(|(leaves, defect)| (leaves, defect.map(Box::new)));
        self.has_body().then(|| self.0.leaves.get_or_init(|| read().unwrap_or_default()))
    }

    /// The parts of the body that are not themselves multipart.
    pub fn parts(&self) -> &[Part] {
        self.leaves().map_or(&[], |(leaves, _)| leaves)
    }

    pub fn multipart_defect(&self) -> Option<&Defect> {
        self.leaves()?.1.as_deref()
    }

    pub fn prefetch(&self, depth: Depth) {
        match depth {
            Depth::Handle => {}
            Depth::Index => prefetch(&*self.0),
            Depth::Text => {
                prefetch(&*self.0.bytes);
                self.0.leaves.get().into_iter().for_each(|(leaves, _)| prefetch(&**leaves));
            }
        }
    }

    pub fn has_body(&self) -> bool {
        !self.0.body.is_empty()
    }

    /// Some of the head's text, without a copy.
    pub(super) fn share(&self, text: &str) -> ByteString {
        if text.is_empty() { ByteString::new() } else { self.0.head.slice_ref(text) }
    }

    /// With the text that it points into.
    pub(super) fn index(&self) -> (&Index, &str) {
        (&self.0.index, &self.0.head)
    }
}

impl Inner {
    #[inline]
    fn lines(&self, name: H) -> impl Iterator<Item = &str> + Clone {
        self.index.named(name).map(|line| line.value.of(&self.head))
    }

    #[inline]
    fn header(&self, name: H) -> Option<&str> {
        self.index.first(name).map(|line| line.value.of(&self.head))
    }

    #[inline]
    fn texts(&self, name: H) -> impl Iterator<Item = &str> + Clone {
        let (mut lines, mut rest) = (self.lines(name), "");
        std::iter::from_fn(move || {
            loop {
                let line = if rest.is_empty() { lines.next()? } else { rest };
                let may_be_several = name.is_list() && find(line.as_bytes(), [b',']).is_some();
                let comma = if may_be_several { value::find_unquoted(line, b',') } else { None };
                let text;
                (text, rest) = comma.map_or((line, ""), |at| (&line[..at], &line[at + 1..]));
                if !text.trim_ascii().is_empty() {
                    return Some(text.trim_ascii());
                }
            }
        })
    }

    fn read_names(&self, sequence: &str) -> Names {
        let span = |text: &str| Span::within(self.head.as_bytes(), text.as_bytes());
        let tag = |name| value::tag(self.header(name)?).map(span);
        let mut vias = self.texts(H::Via);
        let first = vias.next();
        let via = first.and_then(Via::read);
        Names {
            tags: [tag(H::From), tag(H::To)],
            call_id: self.index.first(H::CallId).map(|line| line.value).unwrap_or_default(),
            sequence: sequence.parse().ok(),
            via: via.map(|via| ([span(via.transport), span(via.host), span(via.params.0), span(via.branch)], via.port)),
            vias: u32::from(first.is_some()) + vias.count() as u32,
        }
    }
}

#[inline]
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_ascii_start();
    text.split_at(find(text.as_bytes(), [b' ', b'\t', b'\r', 0x0C]).unwrap_or(text.len()))
}

/// The same number of bytes, as text in which every header stands on one line.
pub(super) fn text_of_head(bytes: &Bytes, head: Range<usize>, has_folds: bool) -> ByteString {
    match ByteString::try_from(bytes.slice(head.clone())) {
        Ok(text) if !has_folds => text,
        _ => unfolded(&bytes[head]).into(),
    }
}

fn unfolded(head: &[u8]) -> String {
    let mut copy = head.to_vec();
    for at in memchr::memchr_iter(b'\n', head) {
        if matches!(head.get(at + 1), Some(b' ' | b'\t')) {
            copy[at] = b' ';
            if at > 0 && head[at - 1] == b'\r' {
                copy[at - 1] = b' ';
            }
        }
    }
    String::from_utf8(copy).unwrap_or_else(|error| {
        let chunks = error.as_bytes().utf8_chunks();
        chunks.map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect()
    })
}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.0.bytes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compact_folded_and_joined_headers_read_alike() {
        let message = Message::read(Bytes::from_static(
            b"\r\nINVITE sip:a@x SIP/2.0\r\nK : timer,\r\n\t100rel\r\nsUpPoRtEd:path\r\nX: \xFF\r\nl: 2\r\n\r\nabc",
        ));
        assert_eq!(message.texts(H::Supported).collect::<Vec<_>>(), ["timer", "100rel", "path"]);
        assert_eq!((message.method(), message.request_uri_text()), (Method::Invite, "sip:a@x"));
        assert_eq!(message.body(), "ab");
        assert_eq!(&message.bytes()[message.offset_of(H::ContentLength).unwrap()..][..4], b"l: 2");
    }

    #[test]
    fn a_header_is_found_after_any_number_of_others() {
        let others = "X: 1\r\n".repeat(300);
        let text = format!(
            "BYE sip:a@x SIP/2.0\r\nv: SIP/2.0/UDP a\r\n{others}i: c\r\nv: , SIP/2.0/UDP b;branch=1\r\n\r\n body"
        );
        let message = Message::read(text.into());
        assert_eq!((message.call_id(), message.via_count(), &message.body()[..]), ("c", 2, &b" body"[..]));
        assert_eq!([message.via(), message.last_via()].map(|via| via.unwrap().branch()), ["", "1"]);
    }

    #[test]
    fn a_response_takes_its_method_from_cseq() {
        let message = Message::read(Bytes::from_static(b"SIP/2.0 403 No way\r\nCSeq: 07\r\n MESSAGE\r\n\r\n"));
        assert_eq!((message.status(), message.method()), (Some(Status::FORBIDDEN), Method::Message));
        assert_eq!((message.label(), message.number(H::CSeq)), ("403 No way", Some(7)));
    }
}
