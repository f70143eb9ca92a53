//! The three filters of a subscription to affiliations (8.3.2.2).

use super::affiliation::{Document, children, is_identity};
use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome};
use crate::mcvideo::presence::{self, Datum, FILTER_NS, PREFIX};
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, Param};
use crate::sip::{H, Uri};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Client,
    User,
    Dynamic,
}

/// The three lists of the clause are numbered alike.
macro_rules! step {
    ($form:expr, $number:literal) => {
        match $form {
            Form::Client => concat!("client.", $number),
            Form::User => concat!("user.", $number),
            Form::Dynamic => concat!("dynamic.", $number),
        }
    };
}

/// A filter that picks no single tuple, and names a part of the dynamic data, is for that.
fn form_of(case: &Case<'_>, document: &Document<'_>, root: Option<&Element>) -> Form {
    let is_dynamic =
        [":groupStatus", ":additionalData", ":affiliation"].into_iter().any(|name| document.mentions(name));
    let about = case.message.info().uri(Param::RequestUri);
    let is_about_group = case.bed.zip(about).is_some_and(|(bed, about)| bed.group(&about).is_some());
    let picks_tuple = document.mentions("[@id=");
    let is_user = |id: &str| case.bed.zip(id.parse::<Uri>().ok()).is_some_and(|(bed, id)| bed.user(&id).is_some());
    let mut paths = root.into_iter().flat_map(presence::includes).map(Tree::value);
    let picks_user = paths.any(|path| presence::selected_tuple(path).is_some_and(is_user));
    match case.is_from(Role::Client) {
        _ if !picks_tuple && is_dynamic => Form::Dynamic,
        true if is_about_group && !picks_tuple => Form::Dynamic,
        true if !picks_user => Form::Client,
        _ => Form::User,
    }
}

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let subscribe = case.message;
    let Some(document) = subscribe.part(Body::Filter).map(Document) else { return };
    // A subscription to functional aliases has filters of its own (20.3.2).
    if !subscribe.lists(H::Event, "presence")
        || subscribe.info().has(Param::RequestType)
        || document.mentions(Ns::ALIAS.as_str())
    {
        return;
    }
    let root = document.root(&FILTER_NS, "filter-set");
    if !subscribe.is_initial() && root.as_ref().is_ok_and(only_switches) {
        return;
    }
    let (form, mut check) = (form_of(case, &document, root.as_ref().ok()), checks.clause("8.3.2.2"));
    check(step!(form, "1"), root.as_ref().err().cloned().unwrap_or(Outcome::Holds));
    let Ok(root) = &root else { return };
    check(step!(form, "2"), has(&document, root, "ns-bindings"));
    if let Some(bindings) = root.child(&FILTER_NS, "ns-bindings") {
        check(step!(form, "3"), binds(&document, bindings, "pidf", &Ns::PIDF));
        check(step!(form, "4"), binds(&document, bindings, PREFIX, &Ns::AFFILIATION));
    }
    check(step!(form, "5"), has(&document, root, "filter"));
    let filters = children(root, &FILTER_NS, "filter").map(|element| filter(case, &document, form, element));
    soundest(filters).into_iter().for_each(|(step, outcome)| check(step, outcome));
}

/// RFC 4661 lets a refresh remove, disable or enable earlier filters by their ids alone.
fn only_switches(root: &Element) -> bool {
    let is_switch = |filter: &Element| {
        filter.children.is_empty() && ["remove", "enabled"].into_iter().any(|name| filter.attribute(name).is_some())
    };
    root.child(&FILTER_NS, "filter").is_some() && children(root, &FILTER_NS, "filter").all(is_switch)
}

type Steps = Vec<(&'static str, Outcome)>;

/// The clause asks for one such element, and forbids no others beside it.
fn soundest(elements: impl Iterator<Item = Steps>) -> Steps {
    elements.min_by_key(|steps| steps.iter().filter(|(_, outcome)| outcome.is_broken()).count()).unwrap_or_default()
}

/// Steps 5A to 7B.
fn filter(case: &Case<'_>, document: &Document<'_>, form: Form, filter: &Element) -> Steps {
    let mut steps = vec![
        (step!(form, "5A"), document.attribute(filter, "id", "an identifier", |id| !id.is_empty())),
        (step!(form, "5B"), lacks(document, filter, "uri")),
        (step!(form, "5C"), lacks(document, filter, "domain")),
        (step!(form, "6"), has(document, filter, "what")),
    ];
    if let Some(what) = filter.child(&FILTER_NS, "what") {
        steps.push((step!(form, "7"), has(document, what, "include")));
        let includes = children(what, &FILTER_NS, "include").map(|include| {
            vec![
                (step!(form, "7A"), lacks(document, include, "type")),
                (step!(form, "7B"), path(case, document, form, include)),
            ]
        });
        steps.extend(if form == Form::Dynamic { includes.flatten().collect() } else { soundest(includes) });
    }
    steps
}

fn has(document: &Document<'_>, parent: &Element, name: &str) -> Outcome {
    document.count(parent, &FILTER_NS, name, "a", |count| count > 0)
}

fn binds(document: &Document<'_>, bindings: &Element, prefix: &str, ns: &Ns) -> Outcome {
    match children(bindings, &FILTER_NS, "ns-binding").find(|binding| binding.attribute("prefix") == Some(prefix)) {
        Some(binding) => document.attribute(binding, "urn", ns.as_str(), |urn| urn == ns.as_str()),
        None => document.fault(bindings, format!("an <ns-binding> for the prefix {prefix}"), "none".into()),
    }
}

fn lacks(document: &Document<'_>, element: &Element, name: &str) -> Outcome {
    element.attribute(name).map_or(Outcome::Holds, |value| {
        document.fault(element, format!("<{}> with no {name} attribute", element.name), format!("{name}=\"{value}\""))
    })
}

fn path(case: &Case<'_>, document: &Document<'_>, form: Form, include: &Element) -> Outcome {
    let tuple = presence::selected_tuple(include.value());
    let (fits, expected) = match form {
        Form::Client => (tuple.is_some(), r#"//pidf:presence/pidf:tuple[@id="the client ID"]"#),
        Form::User => (
            tuple.is_some_and(|id| is_identity(case, id, false)),
            r#"//pidf:presence/pidf:tuple[@id="the MCVideo ID"]"#,
        ),
        Form::Dynamic => (Datum::read(include.value()).is_some(), "one of the five paths to dynamic data"),
    };
    Outcome::unless(fits, || document.fault(include, expected.into(), include.value().into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::McMessage;
    use crate::sip::{Draft, Method, Part};
    use crate::testbed::Testbed;

    /// The steps that a client's SUBSCRIBE with these `<filter>` elements breaks.
    fn broken(to: &str, filters: &str) -> Vec<&'static str> {
        let binding = |prefix: &str, ns: Ns| format!(r#"<ns-binding prefix="{prefix}" urn="{}"/>"#, ns.as_str());
        let bindings = binding("pidf", Ns::PIDF) + &binding(PREFIX, Ns::AFFILIATION);
        let body = format!(
            r#"<filter-set xmlns="{}"><ns-bindings>{bindings}</ns-bindings>{filters}</filter-set>"#,
            FILTER_NS.as_str()
        );
        let mut subscribe = Draft::request(Method::Subscribe, &"sip:a@x".parse().unwrap()).with(H::Event, "presence");
        subscribe.set(H::To, to);
        let message = McMessage::from(subscribe.with_part(Part::new(Body::Filter.media_types()[0], body)).build());
        let (sender, receiver, bed) = (Some(Role::Client), Some(Role::Participating), Testbed::standard());
        let case = Case {
            message: &message,
            sender,
            receiver,
            request: None,
            cause: None,
            session: None,
            bed: Some(&bed),
            release: None,
        };
        let mut checks = Checks::default();
        alone(&case, &mut checks);
        checks.0.iter().filter(|check| check.outcome.is_broken()).map(|check| check.step).collect()
    }

    fn including(paths: &[&str]) -> String {
        let includes: String = paths.iter().map(|path| ["<include>", path, "</include>"].concat()).collect();
        format!(r#"<filter id="1"><what>{includes}</what></filter>"#)
    }

    #[test]
    fn other_filters_and_includes_may_stand_beside_the_sound_one() {
        let (own, other) = (r#"//pidf:presence/pidf:tuple[@id="urn:c"]"#, "//pidf:presence/mcvideoPI10:p-id");
        assert!(broken("<sip:a@x>", &including(&[other, own])).is_empty());
        assert!(broken("<sip:a@x>", &(including(&[other]) + &including(&[own]))).is_empty());
        assert_eq!(broken("<sip:a@x>", &including(&[other])), ["client.7B"]);
    }

    #[test]
    fn a_client_may_send_a_per_user_filter() {
        let path = format!(r#"//pidf:presence/pidf:tuple[@id="{}"]"#, Testbed::standard().users()[0].id);
        assert!(broken("<sip:a@x>", &including(&[&path])).is_empty());
    }

    #[test]
    fn only_a_refresh_may_do_nothing_but_remove_a_filter() {
        let removal = r#"<filter id="1" remove="true"/>"#;
        assert!(broken("<sip:a@x>;tag=1", removal).is_empty());
        assert_eq!(broken("<sip:a@x>", removal), ["client.6"]);
    }
}
