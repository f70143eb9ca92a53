//! The message builder. It insists on nothing, so it builds wrong messages as readily as right ones;
//! only a line break inside a value, which would forge another header, is blanked.

use std::borrow::Cow;

use compact_str::ToCompactString;

use super::scan::find;
use super::{H, Message, Method, Part, Status, Uri};

#[derive(Clone, Debug, PartialEq)]
pub enum StartLine {
    Request(Method, String),
    Response(Status),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub start: StartLine,
    /// A Content-Length here replaces the true one.
    pub headers: Vec<(Cow<'static, str>, String)>,
    /// Several parts are sent as multipart/mixed.
    pub parts: Vec<Part>,
}

impl Draft {
    pub fn request(method: Method, uri: &Uri) -> Draft {
        Draft::new(StartLine::Request(method, uri.as_str().into()))
    }

    /// A request whose Request-URI the dialog will supply.
    pub fn in_dialog(method: Method) -> Draft {
        Draft::new(StartLine::Request(method, String::new()))
    }

    pub fn response(status: Status) -> Draft {
        Draft::new(StartLine::Response(status))
    }

    fn new(start: StartLine) -> Draft {
        Draft { start, headers: Vec::with_capacity(16), parts: Vec::new() }
    }

    /// A message opened for editing, with nested multiparts flattened.
    pub fn of(message: &Message) -> Draft {
        let mut draft = Draft::new(match message.status() {
            Some(status) => StartLine::Response(status),
            None => StartLine::Request(message.method(), message.request_uri_text().into()),
        });
        let is_single = Part::of(message).is_some_and(|body| !body.is_multipart());
        for header in message.headers() {
            match header.known {
                Some(H::ContentLength | H::ContentType) => {}
                Some(H::ContentDisposition | H::ContentId) if is_single => {}
                Some(name) => draft.add(name, header.value),
                None => draft.headers.push((header.name.to_owned().into(), header.value.into())),
            }
        }
        draft.parts = message.parts().to_vec();
        draft
    }

    pub fn method(&self) -> Option<Method> {
        match self.start {
            StartLine::Request(method, _) => Some(method),
            StartLine::Response(_) => None,
        }
    }

    pub fn status(&self) -> Option<Status> {
        match self.start {
            StartLine::Request(..) => None,
            StartLine::Response(status) => Some(status),
        }
    }

    pub fn set_request_uri(&mut self, uri: &str) {
        if let StartLine::Request(_, target) = &mut self.start {
            uri.clone_into(target);
        }
    }

    pub fn add(&mut self, name: H, value: impl Into<String>) {
        self.headers.push((name.as_str().into(), value.into()));
    }

    pub fn with(mut self, name: H, value: impl Into<String>) -> Draft {
        self.add(name, value);
        self
    }

    /// Adds a header whose value is a URI in angle brackets.
    pub fn with_address(self, name: H, uri: &Uri) -> Draft {
        self.with(name, ["<", uri.as_str(), ">"].concat())
    }

    pub fn with_part(mut self, part: Part) -> Draft {
        self.parts.push(part);
        self
    }

    /// Adds every line that another message has of these headers.
    pub fn with_copied(mut self, from: &Message, names: &[H]) -> Draft {
        for &name in names {
            from.lines(name).for_each(|line| self.add(name, line));
        }
        self
    }

    pub fn get(&self, name: H) -> Option<&str> {
        self.headers.iter().find(|(n, _)| n == name.as_str()).map(|(_, value)| value.as_str())
    }

    pub fn take(&mut self, name: H) -> Option<String> {
        let at = self.headers.iter().position(|(n, _)| n == name.as_str())?;
        Some(self.headers.remove(at).1)
    }

    pub fn remove(&mut self, name: H) {
        self.headers.retain(|(n, _)| n != name.as_str());
    }

    pub fn set(&mut self, name: H, value: impl Into<String>) {
        self.remove(name);
        self.add(name, value);
    }

    /// The parts as one body.
    pub fn body(&self) -> Option<Cow<'_, Part>> {
        match &self.parts[..] {
            [] => None,
            [only] => Some(Cow::Borrowed(only)),
            several => Some(Cow::Owned(Part::multipart(several))),
        }
    }

    pub fn build(&self) -> Message {
        let body = self.body();
        let content = body.as_ref().map_or(&[][..], |body| &body.content);
        let head_size: usize = self.headers.iter().map(|(name, value)| name.len() + value.len() + 4).sum();
        let mut out = Vec::with_capacity(head_size + content.len() + 200);
        match &self.start {
            StartLine::Request(method, uri) => {
                write_text(&mut out, method.as_str());
                out.push(b' ');
                write_text(&mut out, uri);
                out.extend_from_slice(b" SIP/2.0\r\n");
            }
            StartLine::Response(status) => {
                let line = ["SIP/2.0 ", &status.0.to_compact_string(), " ", status.reason(), "\r\n"];
                line.iter().for_each(|text| out.extend_from_slice(text.as_bytes()));
            }
        }
        for (name, value) in &self.headers {
            write_header(&mut out, name, value);
        }
        if let Some(body) = &body {
            body.write_headers(&mut out);
        }
        if self.get(H::ContentLength).is_none() {
            write_header(&mut out, H::ContentLength.as_str(), &content.len().to_compact_string());
        }
        out.extend_from_slice(b"\r\n");
        out.extend_from_slice(content);
        Message::read(out.into())
    }
}

pub(super) fn write_header(out: &mut Vec<u8>, name: &str, value: &str) {
    write_text(out, name);
    out.extend_from_slice(b": ");
    write_text(out, value);
    out.extend_from_slice(b"\r\n");
}

fn write_text(out: &mut Vec<u8>, text: &str) {
    let start = out.len();
    out.extend_from_slice(text.as_bytes());
    if find(text.as_bytes(), [b'\r', b'\n']).is_some() {
        out[start..].iter_mut().filter(|byte| matches!(byte, b'\r' | b'\n')).for_each(|byte| *byte = b' ');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options() -> Draft {
        Draft::request(Method::Options, &"sip:a@example.org".parse().unwrap())
    }

    #[test]
    fn a_value_cannot_forge_a_header() {
        let message = options().with(H::Subject, "x\r\nContact: <sip:forged@x>").build();
        assert!(!message.has(H::Contact));
    }

    #[test]
    fn a_wrong_length_can_be_built() {
        let message = options().with(H::ContentLength, "99").with_part(Part::new("text/plain", "hi")).build();
        assert_eq!(message.lines(H::ContentLength).collect::<Vec<_>>(), ["99"]);
    }

    #[test]
    fn reopening_a_message_changes_nothing() {
        let list = Part::new("text/plain", "a").with(H::ContentDisposition, "render");
        for draft in [options().with_part(list.clone()), options().with_part(list).with_part(Part::new("a/b", "c"))] {
            assert_eq!(Draft::of(&draft.build()).build().bytes(), draft.build().bytes());
        }
    }
}
