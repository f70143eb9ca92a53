//! A document as one flat list that points into its text. Reading one takes a single allocation, where a tree of
//! `Element`s takes dozens.

use std::ops::Range;

use bytestring::ByteString;

use super::{Attribute, Element, Ns, Tree, same_value};

/// It always has a root.
#[derive(Clone, Debug)]
pub struct Document {
    source: ByteString,
    /// The text that is not spelt so in the source. Spans count on from the source's end.
    added: String,
    /// In document order. An element's attributes follow it, one level deeper.
    pub(super) slots: Vec<Slot>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span(u32, u32);

impl Span {
    pub fn is_empty(self) -> bool {
        self.0 == self.1
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot {
    pub kind: Kind,
    pub depth: u16,
    pub offset: u32,
    pub ns: Span,
    pub prefix: Span,
    pub name: Span,
    pub text: Span,
    pub tail: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Kind {
    #[default]
    Element,
    Attribute,
    /// Of a namespace, and named for its prefix.
    Declaration,
}

/// An element of a document, or an attribute, whose value is its text.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    slot: &'a Slot,
    place: usize,
}

impl Document {
    pub(super) fn over(source: ByteString) -> Document {
        Document { slots: Vec::with_capacity((source.len() / 32).min(64) + 2), source, added: String::new() }
    }

    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    #[inline]
    pub fn node(&self, place: usize) -> Node<'_> {
        Node { document: self, slot: &self.slots[place], place }
    }

    #[inline]
    pub(super) fn text(&self, Span(start, end): Span) -> &str {
        let (start, end) = (start as usize, end as usize);
        if start == end {
            ""
        } else if end <= self.source.len() {
            &self.source[start..end]
        } else {
            &self.added[start - self.source.len()..end - self.source.len()]
        }
    }

    #[inline(always)]
    fn is(&self, Span(start, end): Span, text: &str) -> bool {
        let (start, end) = (start as usize, end as usize);
        end - start == text.len()
            && match self.source.as_bytes().get(start..end) {
                Some(bytes) => bytes == text.as_bytes(),
                None => self.text(Span(start as u32, end as u32)) == text,
            }
    }

    /// Keeps the text, unless it is a slice of the source.
    #[inline]
    pub(super) fn span(&mut self, text: &str) -> Span {
        let start = text.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr());
        match text {
            "" => Span::default(),
            _ if start < self.source.len() => Span(start as u32, (start + text.len()) as u32),
            _ => self.add(text),
        }
    }

    fn add(&mut self, text: &str) -> Span {
        let start = self.source.len() + self.added.len();
        self.added.reserve(if self.added.is_empty() { 256 } else { 0 });
        self.added.push_str(text);
        Span(start as u32, (start + text.len()) as u32)
    }

    #[inline]
    pub(super) fn join(&mut self, first: Span, more: &str) -> Span {
        if first.is_empty() {
            return self.span(more);
        }
        let is_last = !self.added.is_empty() && first.1 as usize == self.source.len() + self.added.len();
        let first = if is_last { first } else { self.add(&String::from(self.text(first))) };
        Span(first.0, self.add(more).1)
    }

    /// The places of an element, its attributes and all beneath it.
    fn extent(&self, place: usize) -> Range<usize> {
        let depth = self.slots[place].depth;
        place..place + 1 + self.slots[place + 1..].iter().take_while(|slot| slot.depth > depth).count()
    }

    /// Takes an element away, and with it the text that follows it. Later places change.
    pub fn remove(&mut self, place: usize) {
        self.slots.drain(self.extent(place));
    }

    /// Puts an element before one of a parent's children, or else last. Gives its place. Later places change.
    pub fn insert(&mut self, parent: usize, before: Option<usize>, element: &Element) -> usize {
        let (place, length) = (before.unwrap_or_else(|| self.extent(parent).end), self.slots.len());
        self.push(element, self.slots[parent].depth + 1);
        let count = self.slots.len() - length;
        self.slots[place..].rotate_right(count);
        place
    }

    fn push(&mut self, element: &Element, depth: u16) {
        let Element { ns, prefix, name, text, tail, .. } = element;
        let [ns, prefix, name, text, tail] = [ns.as_str(), prefix, name, text, tail].map(|text| self.span(text));
        self.slots.push(Slot {
            kind: Kind::Element,
            depth,
            offset: element.offset as u32,
            ns,
            prefix,
            name,
            text,
            tail,
        });
        for Attribute { ns, prefix, name, value } in &element.attributes {
            let kind = if *ns == Ns::XMLNS { Kind::Declaration } else { Kind::Attribute };
            let [ns, prefix, name, text] = [ns.as_str(), prefix, name, value].map(|text| self.span(text));
            self.slots.push(Slot { kind, depth: depth + 1, ns, prefix, name, text, ..Slot::default() });
        }
        element.children.iter().for_each(|child| self.push(child, depth + 1));
    }
}

impl From<&Element> for Document {
    fn from(root: &Element) -> Document {
        let mut document = Document { source: ByteString::new(), added: String::new(), slots: Vec::with_capacity(16) };
        document.push(root, 0);
        document
    }
}

impl<'a> Node<'a> {
    /// By which `Document::node` finds it again.
    pub fn place(self) -> usize {
        self.place
    }

    /// Where its start tag stood in the text.
    pub fn offset(self) -> usize {
        self.slot.offset as usize
    }

    #[inline]
    pub fn ns(self) -> &'a str {
        self.document.text(self.slot.ns)
    }

    pub fn prefix(self) -> &'a str {
        self.document.text(self.slot.prefix)
    }

    #[inline]
    pub fn name(self) -> &'a str {
        self.document.text(self.slot.name)
    }

    /// The text between this element's end and whatever comes next.
    #[inline]
    pub fn tail(self) -> &'a str {
        self.document.text(self.slot.tail)
    }

    #[inline(always)]
    pub fn is_in(self, ns: &Ns) -> bool {
        self.document.is(self.slot.ns, ns.as_str())
    }

    /// Its attributes and all the elements and attributes beneath it.
    #[inline]
    fn inside(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let Node { document, slot: own, place } = self;
        let slots = document.slots[place + 1..].iter().take_while(|slot| slot.depth > own.depth);
        slots.zip(place + 1..).map(move |(slot, place)| Node { document, slot, place })
    }

    /// The elements beneath it, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        self.inside().filter(|node| node.slot.kind == Kind::Element)
    }

    #[inline]
    fn attributes_and_declarations(self) -> impl Iterator<Item = Node<'a>> {
        self.inside().take_while(|node| node.slot.kind != Kind::Element)
    }

    #[inline]
    pub fn attributes(self) -> impl Iterator<Item = Node<'a>> {
        self.attributes_and_declarations().filter(|node| node.slot.kind == Kind::Attribute)
    }

    /// Each prefix that it declares, with its namespace.
    pub(super) fn declarations(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let declarations = self.attributes_and_declarations().filter(|node| node.slot.kind == Kind::Declaration);
        declarations.map(|node| (node.name(), node.text()))
    }

    /// Whether anything but white space stands directly in it.
    pub fn has_text(self) -> bool {
        !self.value().is_empty() || self.children().any(|child| !child.tail().trim_ascii().is_empty())
    }

    pub fn prefetch(self) {
        crate::sip::prefetch::prefetch(&self.document.slots[self.place..]);
    }

    /// Whether `copy` holds all that this does, whatever the prefixes, order and layout, and whatever it adds.
    pub fn is_kept_in(self, copy: Node<'_>) -> bool {
        let is_like = |ours: Node<'_>, theirs: Node<'_>| ours.name() == theirs.name() && ours.ns() == theirs.ns();
        is_like(self, copy)
            && same_value(self.value(), copy.value())
            && self.attributes().all(|a| copy.attributes().any(|b| is_like(a, b) && same_value(a.text(), b.text())))
            && self.children().all(|child| copy.children().any(|other| child.is_kept_in(other)))
    }

    pub fn to_element(self) -> Element {
        let attribute = |node: Node<'_>| Attribute {
            ns: if node.slot.kind == Kind::Declaration { Ns::XMLNS } else { Ns::new(node.ns()) },
            prefix: node.prefix().into(),
            name: node.name().into(),
            value: node.text().into(),
        };
        Element {
            ns: Ns::new(self.ns()),
            prefix: self.prefix().into(),
            name: self.name().into(),
            attributes: self.attributes_and_declarations().map(attribute).collect(),
            text: self.text().into(),
            children: self.children().map(Node::to_element).collect(),
            tail: self.tail().into(),
            offset: self.offset(),
        }
    }
}

impl<'a> Tree<'a> for Node<'a> {
    #[inline]
    fn text(self) -> &'a str {
        self.document.text(self.slot.text)
    }

    #[inline(always)]
    fn is(self, ns: &Ns, name: &str) -> bool {
        self.document.is(self.slot.name, name) && self.is_in(ns)
    }

    #[inline]
    fn children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.inside().filter(move |node| node.slot.depth == self.slot.depth + 1 && node.slot.kind == Kind::Element)
    }

    #[inline]
    fn plain_attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.attributes().filter(|it| it.is_in(&Ns::NONE)).map(|it| (it.name(), it.text()))
    }
}
