//! The PIDF documents that carry a user's affiliations (8.3.1) and functional aliases (20.3.1).

mod filters;
mod group;
mod status;

pub use filters::{Datum, FILTER_NS, dynamic_filter, filter, includes, selected_tuple};
pub use group::{GroupPresence, Member, standings};
pub use status::{AffiliationStatus, affiliations, has_whole_interval, status_report, statuses};

use std::time::SystemTime;

use super::Body;
use super::xml::{self, Attribute, Element, Ns};
use crate::mcvideo::xml::Tree;
use crate::sip::{Draft, H, Method, Part, Uri};

/// The prefix that 8.3.1.2 gives to the affiliation namespace.
pub const PREFIX: &str = "mcvideoPI10";

/// The Expires value that asks for an affiliation or an alias to last.
pub const FOREVER: u32 = u32::MAX;
/// The `expires` attribute of one that lasts.
const NEVER: &str = "9999-12-31T23:59:59Z";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Affiliation,
    Alias,
}

struct Vocabulary {
    ns: Ns,
    prefix: &'static str,
    item: &'static str,
    id: &'static str,
    publication: &'static str,
    granted: &'static str,
}

impl Topic {
    fn vocabulary(self) -> Vocabulary {
        match self {
            Topic::Affiliation => Vocabulary {
                ns: Ns::AFFILIATION,
                prefix: PREFIX,
                item: "affiliation",
                id: "group",
                publication: "p-id",
                granted: "affiliated",
            },
            Topic::Alias => Vocabulary {
                ns: Ns::ALIAS,
                prefix: "mcvideoPIFA10",
                item: "functionalAlias",
                id: "functionalAliasID",
                publication: "p-id-fa",
                granted: "activated",
            },
        }
    }
}

/// Per-user information about one client.
#[derive(Clone, Debug, PartialEq)]
pub struct Presence {
    pub topic: Topic,
    pub user: Uri,
    pub client: String,
    /// Each group or alias, and whether its status says that it is in force.
    pub items: Vec<(Uri, bool)>,
    /// Ties a NOTIFY to the PUBLISH that caused it.
    pub publication: Option<String>,
    pub take_over: bool,
}

impl Presence {
    /// What a client publishes to ask for these groups or aliases.
    pub fn request(topic: Topic, user: &Uri, client: &str, wanted: &[Uri], publication: String) -> Presence {
        let items = wanted.iter().map(|uri| (uri.clone(), false)).collect();
        Presence {
            topic,
            user: user.clone(),
            client: client.into(),
            items,
            publication: Some(publication),
            take_over: false,
        }
    }

    pub fn read(root: &Element) -> Option<Presence> {
        let topic =
            if root.descendants().any(|element| element.ns == Ns::ALIAS) { Topic::Alias } else { Topic::Affiliation };
        let words = topic.vocabulary();
        let named =
            |name: &'static str| root.descendants().filter(move |element| element.is(&topic.vocabulary().ns, name));
        let item = |item: &Element| {
            Some((item.attribute(words.id)?.parse().ok()?, item.attribute("status") == Some(words.granted)))
        };
        Some(Presence {
            topic,
            user: root.attribute("entity").filter(|_| root.is(&Ns::PIDF, "presence"))?.parse().ok()?,
            client: root.child(&Ns::PIDF, "tuple").and_then(|tuple| tuple.attribute("id")).unwrap_or_default().into(),
            items: named(words.item).filter_map(item).collect(),
            publication: named(words.publication).next().map(|element| element.value().into()),
            take_over: named("take-over").any(|element| xml::boolean(element.value()) == Some(true)),
        })
    }

    pub fn part(&self) -> Part {
        let words = self.topic.vocabulary();
        let own = |name: &str| Element::new(words.ns.clone(), name).with_prefix(words.prefix);
        let items = self.items.iter().map(|(uri, is_granted)| {
            let item = own(words.item).with_attribute(words.id, uri.as_str());
            if *is_granted {
                item.with_attribute("status", words.granted).with_attribute("expires", NEVER)
            } else {
                item
            }
        });
        let take_over = self.take_over.then(|| own("take-over").with_text("true"));
        let status = Element::new(Ns::PIDF, "status").with_children(items).with_children(take_over);
        let mut root = Element::new(Ns::PIDF, "presence")
            .with_attribute("entity", self.user.as_str())
            .with_child(Element::new(Ns::PIDF, "tuple").with_attribute("id", &self.client).with_child(status))
            .with_children(self.publication.iter().map(|id| own(words.publication).with_text(id)));
        declare(&mut root, words.prefix, &words.ns);
        Body::Pidf.part(&root)
    }
}

/// When the first of the groups or aliases that do not last runs out.
pub fn first_expiry(root: &Element) -> Option<SystemTime> {
    let times = root.descendants().filter_map(|item| item.attribute("expires")).filter(|time| *time != NEVER);
    times.filter_map(|time| humantime::parse_rfc3339_weak(time).ok()).min()
}

fn own(name: &str) -> Element {
    Element::new(Ns::AFFILIATION, name).with_prefix(PREFIX)
}

/// Declares a namespace at the root, so that even an empty document shows what it is about.
fn declare(root: &mut Element, prefix: &str, ns: &Ns) {
    root.attributes.push(Attribute {
        ns: Ns::XMLNS,
        prefix: "xmlns".into(),
        name: prefix.into(),
        value: ns.as_str().into(),
    });
}

/// A NOTIFY of the presence event package, with no body yet.
pub fn notification(contact: &str, is_last: bool) -> Draft {
    let state = if is_last { "terminated;reason=timeout".into() } else { format!("active;expires={FOREVER}") };
    Draft::in_dialog(Method::Notify)
        .with(H::Contact, contact)
        .with(H::Event, "presence")
        .with(H::SubscriptionState, state)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_topics_read_back() {
        for topic in [Topic::Affiliation, Topic::Alias] {
            let uri: Uri = "sip:a@x".parse().unwrap();
            let mut presence = Presence::request(topic, &uri, "urn:uuid:1", std::slice::from_ref(&uri), "p".into());
            presence.items.push(("sip:b@x".parse().unwrap(), true));
            assert_eq!(Presence::read(&Element::read(&presence.part().content).unwrap()), Some(presence));
        }
    }
}
