//! Namespace-aware XML that keeps what it does not understand. A `Document` is quick to read and to ask, and an
//! `Element` is easy to build and to change.

mod builder;
mod document;
mod plain;
mod read;
mod tree;
mod write;

use std::sync::Arc;

use compact_str::CompactString;

pub use document::{Document, Node};
pub use tree::Tree;

/// A namespace name. The usual ones cost no allocation.
#[derive(Clone, Debug)]
pub enum Ns {
    Known(&'static str),
    Other(Arc<str>),
}

impl Ns {
    pub const NONE: Ns = Ns::Known("");
    pub const XML: Ns = Ns::Known("http://www.w3.org/XML/1998/namespace");
    pub const XMLNS: Ns = Ns::Known("http://www.w3.org/2000/xmlns/");
    pub const XMLENC: Ns = Ns::Known("http://www.w3.org/2001/04/xmlenc#");
    pub const INFO: Ns = Ns::Known("urn:3gpp:ns:mcvideoInfo:1.0");
    pub const LISTS: Ns = Ns::Known("urn:ietf:params:xml:ns:resource-lists");
    pub const LOCATION: Ns = Ns::Known("urn:3gpp:ns:mcvideoLocationInfo:1.0");
    pub const PIDF: Ns = Ns::Known("urn:ietf:params:xml:ns:pidf");
    pub const AFFILIATION: Ns = Ns::Known("urn:3gpp:ns:mcvideoPresInfo:1.0");
    pub const ALIAS: Ns = Ns::Known("urn:3gpp:ns:mcvideoPresInfoFA:1.0");

    pub fn new(name: &str) -> Ns {
        let known = [Ns::INFO, Ns::LISTS, Ns::LOCATION, Ns::PIDF, Ns::AFFILIATION, Ns::ALIAS, Ns::XMLENC, Ns::NONE];
        known.into_iter().find(|ns| ns.as_str() == name).unwrap_or_else(|| Ns::Other(name.into()))
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match self {
            Ns::Known(name) => name,
            Ns::Other(name) => name,
        }
    }
}

impl PartialEq for Ns {
    fn eq(&self, other: &Ns) -> bool {
        self.as_str() == other.as_str()
    }
}

/// Namespace declarations are attributes too, in `Ns::XMLNS` and named for their prefix.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub ns: Ns,
    pub prefix: CompactString,
    pub name: CompactString,
    pub value: CompactString,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub ns: Ns,
    pub prefix: CompactString,
    pub name: CompactString,
    pub attributes: Vec<Attribute>,
    /// The text before the first child.
    pub text: CompactString,
    pub children: Vec<Element>,
    /// The text between this element's end and whatever comes next.
    pub tail: CompactString,
    /// Where its start tag stood in the document.
    pub offset: usize,
}

impl Element {
    pub fn new(ns: Ns, name: &str) -> Element {
        let empty = CompactString::default;
        Element {
            ns,
            prefix: empty(),
            name: name.into(),
            attributes: Vec::new(),
            text: empty(),
            children: Vec::new(),
            tail: empty(),
            offset: 0,
        }
    }

    pub fn with_prefix(mut self, prefix: &str) -> Element {
        self.prefix = prefix.into();
        self
    }

    pub fn with_text(mut self, text: &str) -> Element {
        self.text = text.into();
        self
    }

    pub fn with_attribute(mut self, name: &str, value: &str) -> Element {
        self.attributes.retain(|old| old.ns != Ns::NONE || old.name != name);
        self.attributes.push(Attribute {
            ns: Ns::NONE,
            prefix: CompactString::default(),
            name: name.into(),
            value: value.into(),
        });
        self
    }

    pub fn with_children(mut self, children: impl IntoIterator<Item = Element>) -> Element {
        self.children.extend(children);
        self
    }

    pub fn with_child(self, child: Element) -> Element {
        self.with_children([child])
    }

    /// The attributes that are not namespace declarations.
    pub fn real_attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter(|attribute| attribute.ns != Ns::XMLNS)
    }

    /// This element and all beneath it, in document order.
    pub fn descendants(&self) -> impl Iterator<Item = &Element> {
        let mut stack = vec![self];
        std::iter::from_fn(move || stack.pop().inspect(|element| stack.extend(element.children.iter().rev())))
    }

    pub fn for_each_mut(&mut self, visit: &mut impl FnMut(&mut Element)) {
        visit(self);
        self.children.iter_mut().for_each(|child| child.for_each_mut(visit));
    }
}

/// An `xs:boolean`.
pub fn boolean(text: &str) -> Option<bool> {
    match text.trim_ascii() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// Whether two texts spell the same string, boolean or URI.
pub fn same_value(a: &str, b: &str) -> bool {
    let uri = |text: &str| text.trim_ascii().parse::<crate::sip::Uri>().ok();
    a == b || boolean(a).is_some_and(|a| Some(a) == boolean(b)) || uri(a).is_some_and(|a| Some(a) == uri(b))
}
