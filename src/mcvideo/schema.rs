//! Validates an mcvideo-info document as the schema of F.1.2 does.

use super::info::{Kind, Param};
use super::xml::{self, Node, Ns, Tree};
use crate::sip::scan::find;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    /// The wrong root, an unknown element, or elements out of order.
    Structure,
    /// A `contentType` with bare text, several children or a wrong `type`.
    Wrapping,
    /// A value outside its type.
    Value,
    /// A request type, response type or release reason that the schema does not list. Each new procedure brings its own.
    Unlisted,
    /// An `<anyExt>` element directly in `<mcvideo-Params>`, where some clauses' prose puts it.
    Misplaced,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub breach: Breach,
    pub offset: usize,
    pub cause: String,
}

pub fn validate(root: Node<'_>) -> Vec<Violation> {
    let mut validator = Validator(Vec::new());
    if root.is(&Ns::INFO, "mcvideoinfo") {
        validator.root(root);
    } else {
        let cause = format!("in namespace `{}` is not the root <mcvideoinfo> of {}", root.ns(), Ns::INFO.as_str());
        validator.report(Breach::Structure, root, &cause);
    }
    validator.0
}

struct Validator(Vec<Violation>);

/// Where a child stands in a sequence: its own elements, then foreign ones, then `<anyExt>`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Slot {
    Own(Option<Param>),
    Foreign,
    Extension,
}

fn is_foreign(element: Node<'_>) -> bool {
    !element.is_in(&Ns::INFO) && !element.is_in(&Ns::NONE)
}

impl Validator {
    fn report(&mut self, breach: Breach, element: Node<'_>, cause: &str) {
        self.0.push(Violation { breach, offset: element.offset(), cause: format!("<{}> {cause}", element.name()) });
    }

    fn root(&mut self, root: Node<'_>) {
        if root.child(&Ns::INFO, "mcvideo-Params").is_none() {
            self.report(Breach::Structure, root, "has no <mcvideo-Params>");
        }
        self.sequence(root, |validator, child| {
            child.is(&Ns::INFO, "mcvideo-Params").then(|| {
                validator.sequence(child, Validator::param);
                Some(Slot::Own(None))
            })
        });
    }

    fn param(&mut self, element: Node<'_>) -> Option<Option<Slot>> {
        let param = Param::at(element)?;
        self.declared(element, param);
        if param.is_extension() {
            self.report(Breach::Misplaced, element, "stands directly in <mcvideo-Params>, not in its <anyExt>");
        }
        Some((!param.is_extension()).then_some(Slot::Own(Some(param))))
    }

    /// `own` validates a child that the sequence declares, and gives its slot if it has one.
    fn sequence(&mut self, parent: Node<'_>, own: fn(&mut Validator, Node<'_>) -> Option<Option<Slot>>) {
        if parent.has_text() {
            self.report(Breach::Structure, parent, "holds text");
        }
        let mut last = None;
        for child in parent.children() {
            let slot = if is_foreign(child) {
                self.lax(child);
                Some(Slot::Foreign)
            } else if child.is(&Ns::INFO, "anyExt") {
                self.extension(child);
                Some(Slot::Extension)
            } else {
                own(self, child).unwrap_or_else(|| {
                    self.report(Breach::Structure, child, &format!("is not an element of <{}>", parent.name()));
                    None
                })
            };
            if slot.is_some() && (slot < last || slot == last && slot != Some(Slot::Foreign)) {
                self.report(Breach::Structure, child, "is repeated, or out of the schema's order");
            }
            last = slot.or(last);
        }
    }

    fn extension(&mut self, element: Node<'_>) {
        if element.has_text() || has_attributes(element) {
            self.report(Breach::Structure, element, "may hold elements only");
        }
        element.children().for_each(|child| self.lax(child));
    }

    /// Anything goes, except that an element which the schema declares globally must be valid.
    fn lax(&mut self, element: Node<'_>) {
        match Param::at(element).filter(|param| param.is_extension()) {
            Some(param) => self.declared(element, param),
            None if element.is(&Ns::INFO, "mcvideoinfo") => self.root(element),
            None => element.children().for_each(|child| self.lax(child)),
        }
    }

    fn declared(&mut self, element: Node<'_>, param: Param) {
        match (param, param.kind()) {
            (Param::RequestType | Param::ResponseType | Param::ReleaseReason, Kind::OneOf(listed))
                if is_plain(element) && is_new_value(element.value(), listed) =>
            {
                let cause = format!("holds `{}`, which the schema does not list", element.text());
                self.report(Breach::Unlisted, element, &cause);
            }
            (_, kind) => self.content(element, kind),
        }
    }

    fn content(&mut self, element: Node<'_>, kind: Kind) {
        let text = element.value();
        let (is_valid, expected) = match kind {
            Kind::Unknown => return,
            Kind::Wrapped(wrapper) => return self.wrapped(element, wrapper),
            _ if !is_plain(element) => {
                return self.report(Breach::Wrapping, element, "takes plain text, with no child or attribute");
            }
            Kind::Text => return,
            Kind::Boolean => (xml::boolean(text).is_some(), "true, false, 1 or 0"),
            Kind::Uri => (is_any_uri(text), "a URI"),
            Kind::Count => {
                let digits = text.strip_prefix('+').unwrap_or(text);
                (
                    !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) || text == "-0",
                    "a whole number from 0 up",
                )
            }
            Kind::OneOf(values) => (values.contains(&element.text()), "one of the values that the schema lists"),
        };
        if !is_valid {
            self.report(Breach::Value, element, &format!("holds `{}`, which is not {expected}", element.text()));
        }
    }

    fn wrapped(&mut self, element: Node<'_>, usual: &str) {
        if element.attribute("type").is_some_and(|protection| !matches!(protection, "Normal" | "Encrypted")) {
            self.report(Breach::Wrapping, element, "has a type that is neither Normal nor Encrypted");
        }
        if element.has_text() {
            self.report(Breach::Wrapping, element, &format!("holds bare text instead of a <{usual}> child"));
        }
        let mut children = element.children();
        match (children.next(), children.last()) {
            (None, _) => {}
            (Some(child), None) if is_foreign(child) => self.lax(child),
            (Some(child), None) if child.is(&Ns::INFO, "anyExt") => self.extension(child),
            (Some(child), None) if child.is(&Ns::INFO, "mcvideoURI") => self.content(child, Kind::Uri),
            (Some(child), None) if child.is(&Ns::INFO, "mcvideoString") => self.content(child, Kind::Text),
            (Some(child), None) if child.is(&Ns::INFO, "mcvideoBoolean") => self.content(child, Kind::Boolean),
            (_, Some(child)) | (Some(child), _) => {
                self.report(Breach::Wrapping, child, &format!("is not allowed there in <{}>", element.name()))
            }
        }
    }
}

fn is_plain(element: Node<'_>) -> bool {
    element.children().next().is_none() && !has_attributes(element)
}

/// One that differs from a listed value only in case, spacing or punctuation is that value misspelt.
fn is_new_value(text: &str, listed: &[&str]) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| byte.to_ascii_lowercase())
    }
    letters(text).next().is_some() && !listed.iter().any(|value| letters(value).eq(letters(text)))
}

fn has_attributes(element: Node<'_>) -> bool {
    element.attributes().any(|attribute| attribute.ns() != "http://www.w3.org/2001/XMLSchema-instance")
}

/// `xs:anyURI` takes nearly any text, since a processor escapes what a URI may not hold.
fn is_any_uri(text: &str) -> bool {
    let is_escape = |piece: &str| piece.as_bytes().get(..2).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
    find(text.as_bytes(), [b'%', b'#']).is_none()
        || text.split('%').skip(1).all(is_escape) && text.matches('#').count() <= 1
}

#[cfg(test)]
mod tests {
    use super::Breach::*;
    use super::*;
    use crate::mcvideo::xml::Document;

    fn breaches(params: &str) -> Vec<Breach> {
        let body = format!(
            r#"<mcvideoinfo xmlns="{}"><mcvideo-Params>{params}</mcvideo-Params></mcvideoinfo>"#,
            Ns::INFO.as_str()
        );
        validate(Document::read(&body.into()).unwrap().root()).into_iter().map(|violation| violation.breach).collect()
    }

    #[test]
    fn each_kind_of_breach_is_told_apart() {
        for (params, expected) in [
            ("<session-type>x</session-type><alert-ind/><v xmlns='urn:v'/><anyExt><new/></anyExt>", &[][..]),
            ("<alert-ind>true</alert-ind>", &[Wrapping]),
            ("<alert-ind type='normal'/>", &[Wrapping]),
            ("<alert-ind><mcvideoBoolean>True</mcvideoBoolean></alert-ind>", &[Value]),
            ("<alert-ind/><emergency-ind/>", &[Structure]),
            ("<alert-ind/><alert-ind/>", &[Structure]),
            ("<new/>", &[Structure]),
            ("<anyExt><request-type>other</request-type></anyExt>", &[Unlisted]),
            ("<anyExt><response-type>other</response-type></anyExt>", &[Unlisted]),
            ("<anyExt><release-reason>other</release-reason></anyExt>", &[Unlisted]),
            ("<anyExt><request-type>FA_group_binding_req</request-type></anyExt>", &[Value]),
            ("<anyExt><request-type> fa-group-binding-req</request-type></anyExt>", &[Value]),
            ("<anyExt><request-type/></anyExt>", &[Value]),
            ("<anyExt><request-type type='Normal'>other</request-type></anyExt>", &[Wrapping]),
            ("<anyExt><ambient-viewing-type>other</ambient-viewing-type></anyExt>", &[Value]),
            ("<binding-ind>true</binding-ind><alert-ind/>", &[Misplaced]),
        ] {
            assert_eq!(breaches(params), expected, "{params}");
        }
    }

    #[test]
    fn the_right_names_in_the_wrong_namespace_are_refused() {
        let document = Document::read(&"<mcvideoinfo><mcvideo-Params/></mcvideoinfo>".into()).unwrap();
        assert_eq!(validate(document.root())[0].breach, Structure);
    }
}
