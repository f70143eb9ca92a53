//! What is asked of an element, whether it is a `Node` of a document that was read or an `Element` being built.

use super::{Element, Ns};

pub trait Tree<'a>: Copy {
    fn is(self, ns: &Ns, name: &str) -> bool;

    /// The text before the first child.
    fn text(self) -> &'a str;

    fn children(self) -> impl Iterator<Item = Self> + Clone;

    /// The name and the value of each attribute that is in no namespace.
    fn plain_attributes(self) -> impl Iterator<Item = (&'a str, &'a str)>;

    #[inline]
    fn value(self) -> &'a str {
        self.text().trim_ascii()
    }

    #[inline]
    fn child(self, ns: &Ns, name: &str) -> Option<Self> {
        self.children().find(|child| child.is(ns, name))
    }

    /// An attribute that is in no namespace.
    #[inline]
    fn attribute(self, name: &str) -> Option<&'a str> {
        self.plain_attributes().find_map(|(own, value)| (own == name).then_some(value))
    }
}

impl<'a> Tree<'a> for &'a Element {
    fn is(self, ns: &Ns, name: &str) -> bool {
        self.name == name && self.ns == *ns
    }

    fn text(self) -> &'a str {
        &self.text
    }

    fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.children.iter()
    }

    fn plain_attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.attributes.iter().filter(|it| it.ns == Ns::NONE).map(|it| (it.name.as_str(), it.value.as_str()))
    }
}
