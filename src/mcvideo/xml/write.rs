//! Writes a tree, declaring whatever namespace is not yet in scope.

use super::{Document, Element, Node, Ns, Tree};

impl Element {
    pub fn to_document(&self) -> String {
        Document::from(self).write()
    }
}

impl Document {
    pub fn write(&self) -> String {
        let mut out = String::with_capacity(768);
        out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n");
        write(self.root(), &mut out, &mut vec![("", ""), ("xml", Ns::XML.as_known())]);
        out
    }
}

fn write<'a>(element: Node<'a>, out: &mut String, scope: &mut Vec<(&'a str, &'a str)>) {
    let outer = scope.len();
    out.push('<');
    write_name(out, element.prefix(), element.name());
    let prefixed = element.attributes().filter(|attribute| !attribute.prefix().is_empty());
    let used = [element].into_iter().chain(prefixed).map(|node| (node.prefix(), node.ns()));
    for (prefix, ns) in used.chain(element.declarations()) {
        let bound = scope.iter().rposition(|(p, _)| *p == prefix);
        if bound.is_none_or(|at| at < outer && scope[at].1 != ns) {
            scope.push((prefix, ns));
            let (prefix, name) = if prefix.is_empty() { ("", "xmlns") } else { ("xmlns", prefix) };
            write_attribute(out, prefix, name, ns);
        }
    }
    element.attributes().for_each(|a| write_attribute(out, a.prefix(), a.name(), a.text()));
    if element.text().is_empty() && element.children().next().is_none() {
        out.push_str("/>");
    } else {
        out.push('>');
        write_escaped(out, element.text(), false);
        for child in element.children() {
            write(child, out, scope);
            write_escaped(out, child.tail(), false);
        }
        out.push_str("</");
        write_name(out, element.prefix(), element.name());
        out.push('>');
    }
    scope.truncate(outer);
}

impl Ns {
    fn as_known(&self) -> &'static str {
        if let Ns::Known(name) = self { name } else { "" }
    }
}

fn write_name(out: &mut String, prefix: &str, name: &str) {
    out.extend([prefix, if prefix.is_empty() { "" } else { ":" }, name]);
}

fn write_attribute(out: &mut String, prefix: &str, name: &str, value: &str) {
    out.push(' ');
    write_name(out, prefix, name);
    out.push_str("=\"");
    write_escaped(out, value, true);
    out.push('"');
}

fn write_escaped(out: &mut String, text: &str, in_attribute: bool) {
    if text.bytes().all(|byte| byte >= b' ' && !matches!(byte, b'<' | b'>' | b'&' | b'"')) {
        return out.push_str(text);
    }
    for c in text.chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' if in_attribute => out.push_str("&quot;"),
            '\n' if in_attribute => out.push_str("&#10;"),
            '\t' if in_attribute => out.push_str("&#9;"),
            '\r' => out.push_str("&#13;"),
            '\n' | '\t' | ' '.. => out.push(c),
            _ => out.push(char::REPLACEMENT_CHARACTER),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unknown_content_is_written_as_it_was_read() {
        let body = r#"<a xmlns="u" xmlns:q="w"><q:b q:k="&quot;" xml:lang="en">one<c/>&lt;two</q:b><d xmlns=""/></a>"#;
        assert!(Element::read(body.as_bytes()).unwrap().to_document().ends_with(body));
    }

    #[test]
    fn an_added_element_keeps_its_namespace_under_any_parent() {
        let root =
            Element::read(br#"<p:a xmlns:p="u" xmlns="v"/>"#).unwrap().with_child(Element::new(Ns::new("u"), "b"));
        assert!(Element::read(root.to_document().as_bytes()).unwrap().child(&Ns::new("u"), "b").is_some());
    }
}
