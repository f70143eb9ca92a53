//! Reads a document. It never expands an entity or reads a DTD.

use std::borrow::Cow;

use bytes::Bytes;
use bytestring::ByteString;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::builder::Builder;
use super::{Document, Element, plain};
use crate::sip::scan::cut;
use crate::sip::syntax::Defect;

impl Element {
    pub fn read(bytes: &[u8]) -> Result<Element, Defect> {
        Document::read(&Bytes::copy_from_slice(bytes)).map(|document| document.root().to_element())
    }
}

impl Document {
    pub fn read(bytes: &Bytes) -> Result<Document, Defect> {
        let text = match ByteString::try_from(bytes.clone()) {
            // Anything else may begin a byte-order mark or UTF-16.
            Ok(text) if matches!(bytes[..], [b'<', 1..=0x7F, ..]) => text,
            _ => decode(bytes)?.into_owned().into(),
        };
        let is_forbidden = |byte: u8| byte < 0x20 && byte != b'\t' && byte != b'\n' && byte != b'\r';
        // The fold has no early exit, which lets the common case be vectorised.
        if text.bytes().fold(false, |any, byte| any | is_forbidden(byte)) {
            let offset = text.bytes().position(is_forbidden).unwrap_or_default();
            return Err(Defect::new(offset, "a control character is not allowed in XML"));
        }
        plain::read(&text).map_or_else(|| read_fully(&text), Ok)
    }
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Defect> {
    crate::text::decode(bytes).or_else(|_| {
        let declaration = String::from_utf8_lossy(&bytes[..bytes.len().min(80)]).to_ascii_lowercase();
        if declaration.starts_with("<?xml") && declaration.contains("iso-8859-1") {
            return Ok(bytes.iter().copied().map(char::from).collect());
        }
        let offset = std::str::from_utf8(bytes).err().map_or(0, |error| error.valid_up_to());
        Err(Defect::new(offset, "the document is not UTF-8"))
    })
}

fn read_fully(text: &ByteString) -> Result<Document, Defect> {
    let (mut reader, mut builder) = (Reader::from_str(text), Builder::new(text.clone()));
    loop {
        builder.offset = reader.buffer_position() as usize;
        match reader.read_event().map_err(|error| builder.fault(error.to_string()))? {
            Event::Start(tag) => start(&tag, &mut builder)?,
            Event::Empty(tag) => {
                start(&tag, &mut builder)?;
                builder.end();
            }
            Event::End(_) => builder.end(),
            Event::Text(text) => builder.text(&text.xml10_content())?,
            Event::CData(text) => builder.text(&text.xml10_content())?,
            Event::GeneralRef(reference) => {
                let character = character(&reference).map_err(|cause| builder.fault(cause))?;
                builder.text(character.encode_utf8(&mut [0; 4]))?;
            }
            Event::DocType(_) => return Err(builder.document_type()),
            Event::Decl(_) if builder.offset > 0 => {
                return Err(builder.fault("the XML declaration is not at the very start"));
            }
            Event::Decl(_) | Event::Comment(_) | Event::PI(_) => {}
            Event::Eof => return builder.finish(),
        }
    }
}

fn start(tag: &BytesStart<'_>, builder: &mut Builder) -> Result<(), Defect> {
    let offset = builder.offset;
    let fault = |cause: String| Defect::new(offset, cause);
    let (prefix, name) = qualified_name(tag.name().0).map_err(fault)?;
    builder.start((prefix, name))?;
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| fault(format!("in <{name}>: {error}")))?;
        if attribute.value.contains('<') {
            return Err(fault(format!("an attribute of <{name}> holds `<`")));
        }
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| fault(format!("in <{name}>: {error}")))?;
        builder.attribute(qualified_name(attribute.key.0).map_err(fault)?, &value)?;
    }
    builder.end_of_tag()
}

fn qualified_name(text: &str) -> Result<(&str, &str), String> {
    let is_name = |name: &str| {
        name.bytes().next().is_some_and(|first| !matches!(first, b'0'..=b'9' | b'-' | b'.'))
            && name.bytes().all(|b| b.is_ascii_alphanumeric() || matches!(b, b'-' | b'.' | b'_' | 0x80..))
    };
    match cut(text, b':') {
        Some((prefix, name)) if is_name(prefix) && is_name(name) => Ok((prefix, name)),
        None if is_name(text) => Ok(("", text)),
        _ => Err(format!("`{text}` is not an XML name")),
    }
}

fn character(reference: &BytesRef<'_>) -> Result<char, String> {
    let named = [("lt", '<'), ("gt", '>'), ("amp", '&'), ("apos", '\''), ("quot", '"')];
    let name = reference.xml10_content();
    let numbered = || reference.resolve_char_ref().ok().flatten().filter(|&c| c >= ' ' || "\t\r\n".contains(c));
    let found = named.iter().find(|(known, _)| *known == name).map(|(_, c)| *c).or_else(numbered);
    found.ok_or_else(|| format!("`&{name};` is not a character or a predefined entity"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::xml::Ns;
    use crate::mcvideo::xml::Tree;

    #[test]
    fn prefixes_resolve_and_references_unescape() {
        let root = Element::read(
            br#"<p:a xmlns:p="u" xmlns="v"><b p:k="&lt;">x&amp;&#x79;<![CDATA[<]]></b><b xmlns=""/></p:a>"#,
        )
        .unwrap();
        assert!(root.is(&Ns::new("u"), "a"));
        assert_eq!(root.child(&Ns::new("v"), "b").unwrap().text, "x&y<");
        assert_eq!((root.children[0].attributes[0].ns.as_str(), root.children[1].ns.as_str()), ("u", ""));
    }

    #[test]
    fn what_the_plain_reader_takes_the_full_one_reads_alike() {
        let sound = "<?xml version='1.0'?>\r\n<p:a xmlns:p=\"u\" xmlns='v'>x\r\ny<b p:k='1' k=\"\"/>z<c xmlns=''><b/></c></p:a>\n";
        let pieces = [
            "<", ">", "/", "?", "'", "\"", "=", " ", ":", "\r", "\n", "\t", "&lt;", "é", "1", "<b>", "</b>", " k='2'",
            "",
        ];
        let (mut rng, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..10_000 {
            let mut text = sound.to_owned();
            for _ in 0..rng.usize(1..3) {
                let at = rng.usize(..text.len());
                let cut_out = text.floor_char_boundary(at)..text.floor_char_boundary(at + rng.usize(..3));
                text.replace_range(cut_out, rng.choice(pieces).unwrap());
            }
            let (text, tree) = (ByteString::from(text), |read: Document| format!("{:?}", read.root().to_element()));
            if let Some(read) = plain::read(&text) {
                assert_eq!(Ok(tree(read)), read_fully(&text).map(tree), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 1000, "{taken}");
    }

    #[test]
    fn a_limit_is_told_from_a_fault() {
        let is_limit = |document: &str| Element::read(document.as_bytes()).unwrap_err().is_limit;
        assert!(is_limit("<!DOCTYPE a><a/>") && is_limit(&format!("<a xmlns='{}'/>", "u".repeat(513))));
        assert!(!is_limit("<a><!DOCTYPE a></a>") && !is_limit("<a/><!DOCTYPE a>"));
    }

    #[test]
    fn ill_formed_documents_are_refused_with_their_cause() {
        let deep = "<a>".repeat(65);
        for (document, cause) in [
            ("<a><b></a>", "</a>"),
            ("<a>", "never closed"),
            ("<a/><a/>", "second root"),
            ("<a/>x", "outside the root"),
            ("<p:a/>", "not declared"),
            ("<a>&bomb;</a>", "predefined entity"),
            ("<!DOCTYPE a [<!ENTITY bomb \"x\">]><a/>", "DTD"),
            ("<a k='1' k='2'/>", "duplicate"),
            ("<a>\x01</a>", "control character"),
            ("<1a/>", "not an XML name"),
            (&deep, "limit of 64"),
        ] {
            let error = Element::read(document.as_bytes()).unwrap_err();
            assert!(error.cause.contains(cause), "{document}: {error}");
        }
    }
}
