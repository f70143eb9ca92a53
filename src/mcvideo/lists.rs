//! Resource lists (RFC 4826, RFC 5366).

use super::Body;
use super::xml::{Element, Node, Ns, Tree};
use crate::sip::{H, Part, Uri};

pub fn part<'a>(uris: impl IntoIterator<Item = &'a Uri>) -> Part {
    let entries = uris.into_iter().map(|uri| Element::new(Ns::LISTS, "entry").with_attribute("uri", uri.as_str()));
    let root =
        Element::new(Ns::LISTS, "resource-lists").with_child(Element::new(Ns::LISTS, "list").with_children(entries));
    Body::List.part(&root).with(H::ContentDisposition, "recipient-list")
}

/// The `uri` of every entry of every list, nested ones too. `None` stands for one that is not a URI.
pub fn entries(root: Node<'_>) -> Vec<Option<Uri>> {
    let mut entries = Vec::new();
    for list in root.descendants().filter(|list| list.is(&Ns::LISTS, "list") && root.is(&Ns::LISTS, "resource-lists")) {
        let own = list.children().filter(|element| element.is(&Ns::LISTS, "entry"));
        entries.extend(own.map(|entry| entry.attribute("uri")?.trim_ascii().parse().ok()));
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_counted_across_lists() {
        let body = br#"<r:resource-lists xmlns:r="urn:ietf:params:xml:ns:resource-lists"><r:list><r:entry uri="tel:+1"/>
            <r:list><r:entry uri="?"/></r:list></r:list><r:list><r:entry uri="sip:a@x"/><entry uri="sip:no@x"/></r:list></r:resource-lists>"#;
        assert_eq!(
            entries(super::super::xml::Document::read(&body[..].into()).unwrap().root()),
            ["tel:+1".parse().ok(), None, "sip:a@x".parse().ok()]
        );
    }
}
