//! The PIDF documents about a group: one user's affiliation to it, or its dynamic data (8.3.1.2).

use super::{NEVER, PREFIX, own};
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, Priority};
use crate::sip::{Part, Uri};

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub user: Uri,
    /// The clients at which the user wants the group.
    pub clients: Vec<String>,
    pub aliases: Vec<Uri>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GroupPresence {
    pub group: Uri,
    pub members: Vec<Member>,
    /// The affiliations are in force, not merely asked for.
    pub is_granted: bool,
    pub publication: Option<String>,
    pub priority: Priority,
    pub modified_by: Option<Uri>,
    /// The temporary group that it is a part of.
    pub regroup: Option<Uri>,
    pub has_call: Option<bool>,
}

impl GroupPresence {
    pub fn new(group: &Uri, members: Vec<Member>) -> GroupPresence {
        GroupPresence {
            group: group.clone(),
            members,
            is_granted: false,
            publication: None,
            priority: Priority::Normal,
            modified_by: None,
            regroup: None,
            has_call: None,
        }
    }

    pub fn part(&self) -> Part {
        let status = match self.priority {
            Priority::Normal => None,
            Priority::ImminentPeril => Some("in-peril"),
            Priority::Emergency => Some("emergency"),
        };
        let status = status.map(|status| {
            let element = own("groupStatus").with_text(status);
            self.modified_by.iter().fold(element, |element, user| element.with_attribute("ModifiedBy", user.as_str()))
        });
        let attributes = (self.regroup.iter().map(|regroup| ("groupRegroupAlias", regroup.to_string())))
            .chain(self.has_call.map(|has_call| ("groupCallOngoing", has_call.to_string())));
        let additional =
            attributes.fold(own("additionalData"), |data, (name, value)| data.with_attribute(name, &value));
        let mut root = Element::new(Ns::PIDF, "presence")
            .with_attribute("entity", self.group.as_str())
            .with_children(self.members.iter().map(|member| self.tuple(member)))
            .with_children(self.publication.iter().map(|id| own("p-id").with_text(id)))
            .with_children(status)
            .with_children(Some(additional).filter(|data| !data.attributes.is_empty()));
        super::declare(&mut root, PREFIX, &Ns::AFFILIATION);
        Body::Pidf.part(&root)
    }

    fn tuple(&self, member: &Member) -> Element {
        let affiliations = member.clients.iter().map(|client| {
            let asked = own("affiliation").with_attribute("client", client);
            match self.is_granted {
                true => asked.with_attribute("status", "affiliated").with_attribute("expires", NEVER),
                false => asked,
            }
        });
        let aliases = member
            .aliases
            .iter()
            .map(|alias| own("functionalAlias").with_attribute("functionalAliasID", alias.as_str()));
        let status = Element::new(Ns::PIDF, "status").with_children(affiliations).with_children(aliases);
        Element::new(Ns::PIDF, "tuple").with_attribute("id", member.user.as_str()).with_child(status)
    }
}

/// The group that a document is about, and each user in it with whether any client is affiliated.
pub fn standings(root: &Element) -> Option<(Uri, Vec<(Uri, bool)>)> {
    let group = root.attribute("entity").filter(|_| root.is(&Ns::PIDF, "presence"))?.parse().ok()?;
    let standing = |tuple: &Element| {
        let is_affiliated = tuple.descendants().any(|element| element.is(&Ns::AFFILIATION, "affiliation"));
        Some((tuple.attribute("id")?.parse().ok()?, is_affiliated))
    };
    Some((group, root.children.iter().filter(|child| child.is(&Ns::PIDF, "tuple")).filter_map(standing).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_member_with_no_client_is_not_affiliated() {
        let [group, a, b] = ["sip:g@x", "sip:a@x", "sip:b@x"].map(|text| text.parse::<Uri>().unwrap());
        let members = vec![
            Member { user: a.clone(), clients: vec!["urn:uuid:1".into()], aliases: Vec::new() },
            Member { user: b.clone(), clients: Vec::new(), aliases: vec![a.clone()] },
        ];
        let root = Element::read(&GroupPresence::new(&group, members).part().content).unwrap();
        assert_eq!(standings(&root), Some((group, vec![(a, true), (b, false)])));
    }
}
