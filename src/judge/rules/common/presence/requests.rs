//! What the requests about affiliations have in common at every hop (8.2).

use crate::judge::{Outcome, expect};
use crate::mcvideo::presence::{self, Datum, FOREVER};
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::{H, Method, Status};

/// The document of a PUBLISH, if that is about affiliations.
pub fn published(request: &McMessage) -> Option<Element> {
    let part = request.part(Body::Pidf).filter(|_| request.method() == Method::Publish)?;
    let mentions = |ns: Ns| memchr::memmem::find(&part.content, ns.as_str().as_bytes()).is_some();
    let root = request.xml(Body::Pidf).filter(|_| mentions(Ns::AFFILIATION))?;
    let is_about_aliases =
        root.descendants().any(|element| element.ns == Ns::ALIAS || element.name == "functionalAlias")
            || mentions(Ns::ALIAS) && root.descendants().all(|element| element.ns != Ns::AFFILIATION);
    (!is_about_aliases).then_some(root)
}

/// Whether it is a SUBSCRIBE to presence that asks neither for aliases nor for a group's dynamic data.
pub fn is_subscription(request: &McMessage) -> bool {
    let is_for_tuples =
        |root: Element| presence::includes(&root).all(|path| presence::selected_tuple(path.value()).is_some());
    (request.method() == Method::Subscribe && request.lists(H::Event, "presence"))
        && !request.info().has(Param::RequestType)
        && Datum::asked_by(request).is_empty()
        && request.xml(Body::Filter).is_none_or(is_for_tuples)
}

/// Whether a request between two functions is about a user and a group, and not about a functional alias.
pub fn is_for_owner(request: &McMessage) -> bool {
    let is_filtered = || {
        request.xml(Body::Filter).is_some_and(|root| {
            root.descendants().all(|element| element.attribute("urn").is_none_or(|urn| urn != Ns::ALIAS.as_str()))
        })
    };
    published(request).is_some() || is_subscription(request) && is_filtered()
}

pub fn interval(request: &McMessage) -> Outcome {
    Outcome::unless(presence::has_whole_interval(request), || {
        expect::wrong_header(request, H::Expires, format!("Expires: {FOREVER} or 0"))
    })
}

/// A PUBLISH that lasts lists something, and one that lists nothing has Expires 0.
pub fn publication_interval(publish: &McMessage, root: &Element) -> Outcome {
    let is_fitting = presence::affiliations(root).next().is_some() || publish.number(H::Expires) == Some(0);
    interval(publish).and(Outcome::unless(is_fitting, || {
        expect::wrong_header(publish, H::Expires, "Expires: 0, as the PIDF has no <affiliation>")
    }))
}

pub fn publication_id(publish: &McMessage, root: &Element) -> Outcome {
    Outcome::unless(root.child(&Ns::AFFILIATION, "p-id").is_some_and(|id| !id.value().is_empty()), || {
        Outcome::broken("a <p-id> with a value in <presence>", "none", publish.part(Body::Pidf).map(|part| part.offset))
    })
}

/// No `<affiliation>` of a PUBLISH has one of these attributes, which are the notifier's to give.
pub fn lacks_attributes(publish: &McMessage, root: &Element, names: &[&str]) -> Outcome {
    let stated = presence::affiliations(root).find_map(|element| {
        let name = names.iter().find(|name| element.attribute(name).is_some())?;
        let offset = publish.part(Body::Pidf).map(|part| part.offset + element.offset);
        Some(Outcome::broken(format!("an <affiliation> with no {name}"), format!("the attribute {name}"), offset))
    });
    stated.unwrap_or(Outcome::Holds)
}

pub fn accepts_pidf(subscribe: &McMessage) -> Outcome {
    expect::token(subscribe, H::Accept, Body::Pidf.media_types()[0])
}

/// What a final response shows of the rule that any other interval than for ever or 0 gets 423.
pub fn refuses_brief(response: &McMessage, request: &McMessage) -> Option<Outcome> {
    match response.status()? {
        Status::INTERVAL_TOO_BRIEF => Some(Outcome::unless(response.number(H::MinExpires) == Some(FOREVER), || {
            expect::wrong_header(response, H::MinExpires, format!("Min-Expires: {FOREVER}"))
        })),
        status if status.is_success() => Some(Outcome::unless(presence::has_whole_interval(request), || {
            Outcome::broken(format!("423, as Expires is neither {FOREVER} nor 0"), response.label(), Some(0))
        })),
        _ => None,
    }
}
