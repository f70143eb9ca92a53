//! The conference event package (RFC 4575), by which a participant learns who else is in a group call (9.2.3).

use std::collections::BTreeSet;

use super::xml::{Element, Ns, Tree};
use super::{Body, Info, Param, tags};
use crate::sip::{Draft, H, Part, Uri};

pub const PACKAGE: &str = "conference";
pub const NS: Ns = Ns::Known("urn:ietf:params:xml:ns:conference-info");

/// What every SUBSCRIBE to a group's call has (9.2.3.2).
pub fn subscription(subscribe: Draft, expires: u32) -> Draft {
    (subscribe.with(H::Event, PACKAGE).with(H::Expires, expires.to_string()))
        .with(H::Accept, Body::Conference.media_types()[0])
}

/// Gives a NOTIFY the whole state of a call, for one subscriber (6.3.3.4).
pub fn with_state<'a>(
    notify: Draft,
    [group, subscriber]: [&Uri; 2],
    version: u32,
    participants: impl IntoIterator<Item = &'a Uri>,
) -> Draft {
    let info = Info::default().with(Param::RequestUri, subscriber).with(Param::CallingGroupId, group);
    (notify.with(H::PPreferredService, tags::ICSI).with(H::Expires, "3600")).with_part(info.part()).with_part(document(
        group,
        version,
        participants,
    ))
}

fn document<'a>(group: &Uri, version: u32, participants: impl IntoIterator<Item = &'a Uri>) -> Part {
    let element = |name: &str| Element::new(NS, name);
    let users = participants.into_iter().map(|id| {
        let endpoint = element("endpoint").with_attribute("entity", id.as_str());
        (element("user").with_attribute("entity", id.as_str()))
            .with_child(endpoint.with_child(element("status").with_text("connected")))
    });
    let root = (element("conference-info").with_attribute("entity", group.as_str()))
        .with_attribute("version", &version.to_string())
        .with_child(element("users").with_children(users));
    Body::Conference.part(&root)
}

pub fn users(root: &Element) -> impl Iterator<Item = &Element> {
    root.child(&NS, "users").into_iter().flat_map(|users| &users.children).filter(|user| user.is(&NS, "user"))
}

/// Who is in a call, as the documents of one subscription have told it (RFC 4575 4.6).
#[derive(Debug, Default)]
pub struct Roster(pub BTreeSet<String>);

impl Roster {
    pub fn update(&mut self, root: &Element) {
        let is_partial = |element: &Element| element.attribute("state") == Some("partial");
        if !is_partial(root) || root.child(&NS, "users").is_some_and(|users| !is_partial(users)) {
            self.0.clear();
        }
        for user in users(root) {
            let Some(id) = user.attribute("entity") else { continue };
            let mut endpoints = user.children.iter().filter(|child| child.is(&NS, "endpoint")).peekable();
            let has_endpoints = endpoints.peek().is_some();
            if user.attribute("state") == Some("deleted") || has_endpoints && !endpoints.any(is_present) {
                self.0.remove(id);
            } else if has_endpoints || !is_partial(user) {
                self.0.insert(id.into());
            }
        }
    }
}

/// A document may also list those who have left, and those who are still being invited.
fn is_present(endpoint: &Element) -> bool {
    let status = endpoint.child(&NS, "status").map(|status| status.value());
    endpoint.attribute("state") != Some("deleted")
        && !matches!(
            status,
            Some("disconnected" | "disconnecting" | "pending" | "alerting" | "dialing-out" | "dialing-in")
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partial_document_changes_only_the_users_that_it_names() {
        let mut roster = Roster::default();
        let mut after = |state: &str, users: &str| {
            let text = format!(
                r#"<conference-info xmlns="{}" state="{state}"><users state="{state}">{users}</users></conference-info>"#,
                NS.as_str()
            );
            roster.update(&Element::read(text.as_bytes()).unwrap());
            roster.0.iter().cloned().collect::<String>()
        };
        let user = |id, status| format!(r#"<user entity="{id}"><endpoint><status>{status}</status></endpoint></user>"#);
        assert_eq!(after("full", &(user("a", "connected") + &user("b", "on-hold") + &user("c", "alerting"))), "ab");
        assert_eq!(after("partial", &(user("c", "connected") + &user("a", "disconnected"))), "bc");
        assert_eq!(after("partial", r#"<user entity="b" state="deleted"/><user entity="a" state="partial"/>"#), "c");
        assert_eq!(after("full", r#"<user entity="d"/>"#), "d");
    }
}
