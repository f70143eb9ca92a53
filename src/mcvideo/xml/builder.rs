//! Makes a document of tags and text, resolving its namespaces and keeping it within the limits.

use bytestring::ByteString;
use smallvec::SmallVec;

use super::document::{Kind, Slot, Span};
use super::{Document, Ns};
use crate::sip::syntax::Defect;

/// Far above what real systems send: an encrypted MCVideo element is six deep.
const MAX_DEPTH: usize = 64;
/// In one document. Comparing two takes time that grows with the square of it.
const MAX_ELEMENTS: usize = 20_000;
/// On one element, namespace declarations included.
const MAX_ATTRIBUTES: usize = 128;
/// Each element of a tree has its own copy.
const MAX_NAMESPACE: usize = 512;

/// A prefix, which may be empty, and a local name.
pub type Name<'a> = (&'a str, &'a str);

pub struct Builder {
    document: Document,
    /// Where the piece that is being read starts.
    pub offset: usize,
    open: SmallVec<[usize; 8]>,
    /// The places of the declarations that are in scope.
    scope: SmallVec<[usize; 4]>,
    /// The latest child of the innermost open element.
    closed: Option<usize>,
    elements: usize,
}

impl Builder {
    pub fn new(source: ByteString) -> Builder {
        let (open, scope) = Default::default();
        Builder { document: Document::over(source), offset: 0, open, scope, closed: None, elements: 0 }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Defect {
        Defect::new(self.offset, cause)
    }

    pub fn document_type(&self) -> Defect {
        match self.elements {
            0 => Defect::limit(self.offset, "mcvet does not read a document that has a DTD"),
            _ => self.fault("a DTD comes after the start of the root element"),
        }
    }

    /// Its attributes come next, then `end_of_tag`.
    #[inline]
    pub fn start(&mut self, (prefix, name): Name<'_>) -> Result<(), Defect> {
        let limit = |cause: String| Err(Defect::limit(self.offset, cause));
        if self.open.is_empty() && self.elements > 0 {
            return Err(self.fault("the document has a second root element"));
        } else if self.open.len() == MAX_DEPTH {
            return limit(format!("elements are nested deeper than mcvet's limit of {MAX_DEPTH}"));
        } else if self.elements == MAX_ELEMENTS {
            return limit(format!("the document has more elements than mcvet's limit of {MAX_ELEMENTS}"));
        }
        let (depth, offset) = (self.open.len() as u16, self.offset as u32);
        let (prefix, name) = (self.document.span(prefix), self.document.span(name));
        self.open.push(self.document.slots.len());
        self.document.slots.push(Slot { depth, offset, prefix, name, ..Slot::default() });
        (self.closed, self.elements) = (None, self.elements + 1);
        Ok(())
    }

    #[inline]
    pub fn attribute(&mut self, name: Name<'_>, value: &str) -> Result<(), Defect> {
        let (owner, place) = (self.open.last().copied().unwrap_or_default(), self.document.slots.len());
        if place - owner > MAX_ATTRIBUTES {
            let name = self.document.node(owner).name();
            let cause = format!("<{name}> has more attributes than mcvet's limit of {MAX_ATTRIBUTES}");
            return Err(Defect::limit(self.offset, cause));
        }
        let (kind, (prefix, name)) = match name {
            ("", "xmlns") => (Kind::Declaration, ("", "")),
            ("xmlns", declared) => (Kind::Declaration, ("", declared)),
            name => (Kind::Attribute, name),
        };
        if kind == Kind::Declaration && value.len() > MAX_NAMESPACE {
            let cause = format!("a namespace name is longer than mcvet's limit of {MAX_NAMESPACE} bytes");
            return Err(Defect::limit(self.offset, cause));
        } else if kind == Kind::Declaration {
            self.scope.push(place);
        }
        let (prefix, name, text) = (self.document.span(prefix), self.document.span(name), self.document.span(value));
        self.document.slots.push(Slot { kind, depth: self.open.len() as u16, prefix, name, text, ..Slot::default() });
        Ok(())
    }

    #[inline]
    pub fn end_of_tag(&mut self) -> Result<(), Defect> {
        let element = self.open.last().copied().unwrap_or_default();
        for place in element..self.document.slots.len() {
            let prefix = self.document.slots[place].prefix;
            if place == element || !prefix.is_empty() {
                self.document.slots[place].ns = self.resolve(prefix)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn resolve(&mut self, prefix: Span) -> Result<Span, Defect> {
        let (document, is_default, prefix) = (&self.document, prefix.is_empty(), self.document.text(prefix));
        let mut declarations = self.scope.iter().rev().map(|&place| &document.slots[place]);
        let is_it = |name: Span| if is_default { name.is_empty() } else { document.text(name) == prefix };
        match declarations.find(|declaration| is_it(declaration.name)) {
            Some(declaration) => Ok(declaration.text),
            None if is_default => Ok(Span::default()),
            None if prefix == "xml" => Ok(self.document.span(Ns::XML.as_str())),
            None => Err(self.fault(format!("the prefix `{prefix}` is not declared"))),
        }
    }

    #[inline]
    pub fn end(&mut self) {
        self.closed = self.open.pop();
        while self.scope.last().copied() > self.closed && self.scope.pop().is_some() {}
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> Result<(), Defect> {
        let document = &mut self.document;
        match (self.open.last(), self.closed) {
            (Some(_), Some(child)) => document.slots[child].tail = document.join(document.slots[child].tail, text),
            (Some(&parent), None) => document.slots[parent].text = document.join(document.slots[parent].text, text),
            (None, _) if text.trim_ascii().is_empty() => {}
            (None, _) => return Err(self.fault("text stands outside the root element")),
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Document, Defect> {
        match self.open.last() {
            Some(&unclosed) => Err(self.fault(format!("<{}> is never closed", self.document.node(unclosed).name()))),
            None if self.elements == 0 => Err(self.fault("the document has no element")),
            None => Ok(self.document),
        }
    }
}
