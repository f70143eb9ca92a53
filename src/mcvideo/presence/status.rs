//! How a user's affiliations stand, as the function that serves the user tells it (8.2.2.2.5).

use super::{FOREVER, NEVER, PREFIX, declare, own};
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, McMessage};
use crate::sip::{H, Part, Uri};

/// An affiliation that has ended or been refused has no status: it is left out.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum AffiliationStatus {
    Affiliating,
    Affiliated,
    Deaffiliating,
}

/// The per-user document about one client.
pub fn status_report(
    user: &Uri,
    client: &str,
    groups: impl IntoIterator<Item = (Uri, AffiliationStatus)>,
    publication: Option<&str>,
) -> Part {
    let affiliations = groups.into_iter().map(|(group, status)| {
        (own("affiliation").with_attribute("group", group.as_str()).with_attribute("status", &status.to_string()))
            .with_attribute("expires", NEVER)
    });
    let status = Element::new(Ns::PIDF, "status").with_children(affiliations);
    let mut root = Element::new(Ns::PIDF, "presence")
        .with_attribute("entity", user.as_str())
        .with_child(Element::new(Ns::PIDF, "tuple").with_attribute("id", client).with_child(status))
        .with_children(publication.map(|id| own("p-id").with_text(id)));
    declare(&mut root, PREFIX, &Ns::AFFILIATION);
    Body::Pidf.part(&root)
}

/// Each `<affiliation>` of a document, of any form.
pub fn affiliations(root: &Element) -> impl Iterator<Item = &Element> {
    root.descendants().filter(|element| element.is(&Ns::AFFILIATION, "affiliation"))
}

/// Each group of a per-user document, with its status if it has a known one.
pub fn statuses(root: &Element) -> impl Iterator<Item = (Uri, Option<AffiliationStatus>)> {
    affiliations(root).filter_map(|element| {
        let status = element.attribute("status").and_then(|status| status.trim_ascii().parse().ok());
        Some((element.attribute("group")?.parse().ok()?, status))
    })
}

/// An affiliation is asked for until further notice or not at all, so any other interval gets 423.
pub fn has_whole_interval(request: &McMessage) -> bool {
    matches!(request.number(H::Expires), Some(0 | FOREVER))
}
