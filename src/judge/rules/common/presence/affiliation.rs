//! The three forms of PIDF document that carry affiliations, whoever sends them (8.3.1.2).

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome};
use crate::mcvideo::Body;
use crate::mcvideo::xml::{self, Element, Ns, Tree};
use crate::sip::{Method, Part, Uri};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    User,
    Group,
    Dynamic,
}

impl Form {
    /// The step of this form's list, given those of all three.
    fn pick(self, steps: [&'static str; 3]) -> &'static str {
        steps[self as usize]
    }
}

/// An XML body that is being judged.
pub struct Document<'a>(pub &'a Part);

impl Document<'_> {
    /// Whether the text stands anywhere in it, which can be told even if it is ill-formed.
    pub fn mentions(&self, text: &str) -> bool {
        memchr::memmem::find(&self.0.content, text.as_bytes()).is_some()
    }

    /// The root, if it is well-formed and has this name.
    pub fn root(&self, ns: &Ns, name: &str) -> Result<Element, Outcome> {
        let expected = || format!("a <{name}> root element in {}", ns.as_str());
        match Element::read(&self.0.content) {
            Ok(root) if root.is(ns, name) => Ok(root),
            Ok(root) => Err(self.fault(&root, expected(), format!("<{}> in {}", root.name, root.ns.as_str()))),
            Err(error) => Err(Outcome::broken(expected(), error.to_string(), Some(self.0.offset))),
        }
    }

    pub fn fault(&self, at: &Element, expected: String, actual: String) -> Outcome {
        Outcome::broken(expected, actual, Some(self.0.offset + at.offset))
    }

    /// The element has this attribute, with a value that fits the description.
    pub fn attribute(&self, element: &Element, name: &str, what: &str, fits: impl Fn(&str) -> bool) -> Outcome {
        let value = element.attribute(name).map(str::trim_ascii);
        Outcome::unless(value.is_some_and(fits), || {
            let actual = value.map_or(format!("no {name} attribute"), |value| format!("{name}=\"{value}\""));
            self.fault(element, format!("<{}> with {what} in its {name} attribute", element.name), actual)
        })
    }

    /// The number of such children is one that fits the description.
    pub fn count(&self, parent: &Element, ns: &Ns, name: &str, what: &str, fits: impl Fn(usize) -> bool) -> Outcome {
        let count = children(parent, ns, name).count();
        Outcome::unless(fits(count), || {
            self.fault(parent, format!("{what} <{name}> in <{}>", parent.name), count.to_string())
        })
    }

    /// No two of the elements have the same value in this attribute.
    fn distinct<'e>(&self, mut elements: impl Iterator<Item = &'e Element>, name: &str) -> Outcome {
        let mut seen = HashSet::new();
        let twin = elements.find(|element| element.attribute(name).is_some_and(|value| !seen.insert(value)));
        twin.map_or(Outcome::Holds, |twin| {
            let actual = format!("a second one for {}", twin.attribute(name).unwrap_or_default());
            self.fault(twin, format!("one <{}> for each {name}", twin.name), actual)
        })
    }
}

pub fn children<'e>(parent: &'e Element, ns: &Ns, name: &str) -> impl Iterator<Item = &'e Element> {
    parent.children.iter().filter(move |child| child.is(ns, name))
}

/// Whether the text is a URI that the test bed does not know to be of the other kind.
pub fn is_identity(case: &Case<'_>, text: &str, of_group: bool) -> bool {
    text.parse::<Uri>().is_ok_and(|id| {
        case.bed.is_none_or(|bed| if of_group { bed.user(&id).is_none() } else { bed.group(&id).is_none() })
    })
}

/// Who sends it says most. What a client is told may be about its user or about a group.
fn form_of(case: &Case<'_>, document: &Document<'_>, root: Option<&Element>) -> Form {
    let own = || root.into_iter().flat_map(Element::descendants).filter(|element| element.ns == Ns::AFFILIATION);
    let has_data = ["groupStatus", "additionalData"].into_iter().any(|name| document.mentions(name));
    let has = |name| own().any(|element| element.attribute(name).is_some());
    let entity = root.and_then(|root| root.attribute("entity")?.parse::<Uri>().ok());
    let is_group = case.bed.zip(entity).is_some_and(|(bed, entity)| bed.group(&entity).is_some());
    let is_about_group = has_data || !has("group") && (has("client") || is_group);
    let has_one_tuple = root.is_none_or(|root| children(root, &Ns::PIDF, "tuple").count() == 1);
    match (case.message.method(), case.sender, case.receiver) {
        (Method::Publish, Some(Role::Client), _) => Form::User,
        (Method::Publish, _, Some(Role::Controlling | Role::NonControlling)) => Form::Group,
        (Method::Publish, ..) if is_about_group => Form::Group,
        (_, Some(Role::Controlling | Role::NonControlling), _) if has_one_tuple && !has_data => Form::Group,
        (_, Some(Role::Controlling | Role::NonControlling), _) => Form::Dynamic,
        _ if is_about_group => Form::Dynamic,
        _ => Form::User,
    }
}

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let Some(document) = case.message.part(Body::Pidf).map(Document) else { return };
    let root = document.root(&Ns::PIDF, "presence");
    // Functional aliases have a PIDF document of their own (20.3.1).
    let is_about_aliases = match &root {
        Ok(root) => root.descendants().any(|element| element.ns == Ns::ALIAS),
        Err(_) => document.mentions(Ns::ALIAS.as_str()),
    };
    if is_about_aliases || !document.mentions(Ns::AFFILIATION.as_str()) {
        return;
    }
    let (form, mut check) = (form_of(case, &document, root.as_ref().ok()), checks.clause("8.3.1.2"));
    check(form.pick(["user.1", "group.1", "dynamic.1"]), root.as_ref().err().cloned().unwrap_or(Outcome::Holds));
    let Ok(root) = &root else { return };
    let entity = if form == Form::User { "an MCVideo ID" } else { "a group ID" };
    check(
        form.pick(["user.2", "group.2", "dynamic.2"]),
        document.attribute(root, "entity", entity, |text| is_identity(case, text, form != Form::User)),
    );
    check(
        form.pick(["user.3", "group.3", "dynamic.9"]),
        match form {
            Form::Group => document.count(root, &Ns::PIDF, "tuple", "one", |count| count == 1),
            _ => document.distinct(children(root, &Ns::PIDF, "tuple"), "id"),
        },
    );
    children(root, &Ns::PIDF, "tuple").for_each(|element| tuple(case, &document, form, element, &mut check));
    check("schema", root.descendants().map(|element| schema(&document, element)).collect());
    for status in children(root, &Ns::AFFILIATION, "groupStatus") {
        // A filter may select its attribute alone.
        let is_known = matches!(status.value(), "" | "in-peril" | "emergency");
        let wrong = || document.fault(status, "<groupStatus> is in-peril or emergency".into(), status.value().into());
        check("group-status", Outcome::unless(is_known, wrong));
    }
}

fn tuple(
    case: &Case<'_>,
    document: &Document<'_>,
    form: Form,
    tuple: &Element,
    check: &mut impl FnMut(&'static str, Outcome),
) {
    let is_client = |text: &str| !text.is_empty();
    let is_user = |text: &str| is_identity(case, text, false);
    let is_group = |text: &str| is_identity(case, text, true);
    let is_per_user = form == Form::User;
    check(
        form.pick(["user.5", "group.5", "dynamic.10"]),
        match is_per_user {
            true => document.attribute(tuple, "id", "a client ID", is_client),
            false => document.attribute(tuple, "id", "an MCVideo ID", is_user),
        },
    );
    check(
        form.pick(["user.6", "group.6", "dynamic.11"]),
        document.count(tuple, &Ns::PIDF, "status", "one", |count| count == 1),
    );
    let affiliations =
        || children(tuple, &Ns::PIDF, "status").flat_map(|status| children(status, &Ns::AFFILIATION, "affiliation"));
    let key = if is_per_user { "group" } else { "client" };
    // One in another namespace, or outside <status>, counts for nothing. Beside a sound one, it is an extension.
    let sound: HashSet<&str> = affiliations().filter_map(|affiliation| affiliation.attribute(key)).collect();
    let astray = tuple.descendants().find(|element| {
        element.name == "affiliation" && element.attribute(key).is_some_and(|value| !sound.contains(value))
    });
    let in_place = astray.map_or(Outcome::Holds, |astray| {
        let expected = format!("<affiliation> of {} in <status>", Ns::AFFILIATION.as_str());
        document.fault(astray, expected, "one in another place or namespace".into())
    });
    check(form.pick(["user.7", "group.7", "dynamic.12"]), document.distinct(affiliations(), key).and(in_place));
    for affiliation in affiliations() {
        check(
            form.pick(["user.8", "group.8", "dynamic.13"]),
            match is_per_user {
                true => document.attribute(affiliation, key, "a group ID", is_group),
                false => document.attribute(affiliation, key, "a client ID", is_client),
            },
        );
    }
}

/// The types that table 8.3.1.2-1 gives to attributes.
fn schema(document: &Document<'_>, element: &Element) -> Outcome {
    let optional = |name, what, fits: fn(&str) -> bool| {
        element.attribute(name).map_or(Outcome::Holds, |_| document.attribute(element, name, what, fits))
    };
    let expires = || optional("expires", "an xs:dateTime", is_date_time);
    match element.name.as_str() {
        _ if element.ns != Ns::AFFILIATION => Outcome::Holds,
        "affiliation" => {
            let is_status = |text: &str| matches!(text, "affiliating" | "affiliated" | "deaffiliating");
            optional("status", "affiliating, affiliated or deaffiliating", is_status).and(expires())
        }
        "functionalAlias" => expires(),
        "additionalData" => optional("groupCallOngoing", "a boolean", |text| xml::boolean(text).is_some()),
        _ => Outcome::Holds,
    }
}

fn is_date_time(text: &str) -> bool {
    static DATE_TIME: LazyLock<Regex> = LazyLock::new(|| {
        let date = "-?[0-9]{4,}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
        let time = r"(([01][0-9]|2[0-3])(:[0-5][0-9]){2}|24:00:00)(\.[0-9]+)?";
        Regex::new(&format!("^{date}T{time}(Z|[+-](0[0-9]|1[0-4]):[0-5][0-9])?$")).expect("the pattern is valid")
    });
    DATE_TIME.is_match(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::McMessage;
    use crate::sip::Draft;

    /// The steps that a NOTIFY to a client breaks, judged with no test bed.
    fn broken(entity: &str, content: &str) -> Vec<&'static str> {
        let (pidf, own) = (Ns::PIDF, Ns::AFFILIATION);
        let body = format!(
            r#"<presence xmlns="{}" xmlns:m="{}" entity="{entity}">{content}</presence>"#,
            pidf.as_str(),
            own.as_str()
        );
        let notify = Draft::request(Method::Notify, &"sip:a@x".parse().unwrap());
        let message = McMessage::from(notify.with_part(Part::new("application/pidf+xml", body)).build());
        let (sender, receiver) = (Some(Role::Participating), Some(Role::Client));
        let case = Case {
            message: &message,
            sender,
            receiver,
            request: None,
            cause: None,
            session: None,
            bed: None,
            release: None,
        };
        let mut checks = Checks::default();
        alone(&case, &mut checks);
        checks.0.iter().filter(|check| check.outcome.is_broken()).map(|check| check.step).collect()
    }

    #[test]
    fn the_content_tells_the_form() {
        let tuple = |inner: &str| format!(r#"<tuple id="sip:a@x"><status>{inner}</status></tuple>"#);
        assert!(broken("sip:a@x", "").is_empty());
        assert_eq!(broken("sip:a@x", &tuple(r#"<m:affiliation group="?"/>"#)), ["user.8"]);
        assert_eq!(broken("sip:a@x", &tuple(r#"<affiliation group="sip:g@x"/>"#)), ["user.7"]);
        let extended = r#"<m:affiliation group="sip:g@x"/><affiliation xmlns="urn:vendor" group="sip:g@x"/>"#;
        assert!(broken("sip:a@x", &tuple(extended)).is_empty());
        assert_eq!(broken("sip:g@x", &tuple(r#"<m:affiliation client="urn:c"/>"#).repeat(2)), ["dynamic.9"]);
        assert_eq!(broken("sip:g@x", "<m:groupStatus>calm</m:groupStatus>"), ["group-status"]);
        assert!(broken("?", r#"<p-id-fa xmlns="urn:3gpp:ns:mcvideoPresInfoFA:1.0"/>"#).is_empty());
    }

    #[test]
    fn an_expiry_is_a_date_and_time() {
        assert!(["2030-01-31T08:00:00", "2030-01-31T24:00:00.0+14:00"].into_iter().all(is_date_time));
        assert!(!["3600", "2030-13-01T00:00:00Z", "2030-01-31 08:00:00"].into_iter().any(is_date_time));
    }
}
