//! The test bed: who exists, what each may do, and how the system is addressed.

pub mod access;
mod cast;
mod documents;
mod file;
mod key_file;
mod keys;
mod load;
mod mistake;
mod profile;
pub mod secret;
mod sip;
pub mod starter;
mod system;
mod table;
mod values;

use std::collections::HashMap;
use std::sync::Arc;

pub use access::{Access, Authorisation};
pub use keys::{Keys, unix_time};
pub use profile::{Group, GroupKind, GroupRight, Right, User};
pub use sip::Sip;
pub use system::{Capability, Service, System};
pub use values::read_time;

use crate::sip::Uri;

#[derive(Clone, Debug)]
pub struct Testbed {
    pub system: System,
    pub access: Access,
    pub keys: Keys,
    users: Vec<User>,
    groups: Vec<Group>,
    aliases: Vec<Alias>,
    names: HashMap<String, Entity>,
    identities: HashMap<Uri, Entity>,
    public_identities: HashMap<Uri, usize>,
    /// Each member or constituent with a group that names it, sorted.
    mentions: Vec<(Entity, usize)>,
}

/// A functional alias.
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: String,
    pub id: Uri,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Entity {
    User(usize),
    Group(usize),
    Alias(usize),
}

/// The identity that the default test bed gives to a name.
fn example(name: &str, domain: &str) -> Uri {
    format!("sip:{name}@{domain}.example.org").parse().expect("the cast's names are plain words")
}

impl Testbed {
    pub fn new(system: System, users: Vec<User>, groups: Vec<Group>, aliases: Vec<Alias>) -> Testbed {
        let entities = (users.iter().enumerate().map(|(i, user)| (&user.name, &user.id, Entity::User(i))))
            .chain(groups.iter().enumerate().map(|(i, group)| (&group.name, &group.id, Entity::Group(i))))
            .chain(aliases.iter().enumerate().map(|(i, alias)| (&alias.name, &alias.id, Entity::Alias(i))));
        let (names, identities): (HashMap<_, _>, _) =
            entities.map(|(name, id, entity)| ((name.clone(), entity), (id.clone(), entity))).unzip();
        let public_identities = users.iter().enumerate().map(|(i, user)| (user.public.clone(), i)).collect();
        let mut mentions = Vec::new();
        for (i, group) in groups.iter().enumerate() {
            let named = group.members.iter().chain(&group.affiliated).chain(&group.constituents);
            mentions.extend(named.filter_map(|name| Some((*names.get(name)?, i))));
        }
        mentions.sort_unstable();
        mentions.dedup();
        mentions.shrink_to_fit();
        let (access, keys) = Default::default();
        Testbed { system, access, keys, users, groups, aliases, names, identities, public_identities, mentions }
    }

    /// What the test bed lacks, for a capability that is off unless it is asked for.
    pub fn withholds(&self, capability: Capability) -> Option<&'static str> {
        match capability {
            Capability::XmlProtection if !self.keys.protects_xml => {
                Some("`protect-xml: true` under the test bed's `keys`")
            }
            Capability::MulticastKeys if !self.keys.has_multicast_keys => {
                Some("`multicast-keys: true` under the test bed's `keys`")
            }
            Capability::ServiceAuthorisation if self.access.credentials.values().all(|given| given.token.is_none()) => {
                Some("a `token-env` for its users in the test bed")
            }
            _ => None,
        }
    }

    /// The same test bed with these capabilities on, for an IUT that mcvet sets up itself.
    pub fn providing(self: &Arc<Testbed>, capabilities: &[Capability]) -> Arc<Testbed> {
        if capabilities.iter().all(|&capability| self.withholds(capability).is_none()) {
            return self.clone();
        }
        let mut bed = Testbed::clone(self);
        bed.keys.protects_xml |= capabilities.contains(&Capability::XmlProtection);
        bed.keys.has_multicast_keys |= capabilities.contains(&Capability::MulticastKeys);
        for user in self.users.iter().filter(|_| capabilities.contains(&Capability::ServiceAuthorisation)) {
            let given = bed.access.credentials.entry(user.name.clone()).or_default();
            given.token.get_or_insert_with(|| secret::Source::Given(format!("token-of-{}", user.name).into()));
        }
        Arc::new(bed)
    }

    #[cfg(test)]
    pub fn in_release(&self, release: crate::mcvideo::Release) -> Arc<Testbed> {
        let mut bed = self.clone();
        bed.system.release = Some(release);
        Arc::new(bed)
    }

    /// Edits each user and each group. Their names and identities must stay.
    pub fn edit_cast(&mut self, user: impl Fn(&mut User), group: impl Fn(&mut Group)) {
        self.users.iter_mut().for_each(user);
        self.groups.iter_mut().for_each(group);
        let edited = Testbed::new(self.system.clone(), self.users.clone(), self.groups.clone(), self.aliases.clone());
        self.mentions = edited.mentions;
    }

    pub fn users(&self) -> &[User] {
        &self.users
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }

    /// The MCVideo ID, group ID or alias that a name of the cast stands for.
    pub fn id_of(&self, name: &str) -> Option<&Uri> {
        Some(match *self.names.get(name)? {
            Entity::User(i) => &self.users[i].id,
            Entity::Group(i) => &self.groups[i].id,
            Entity::Alias(i) => &self.aliases[i].id,
        })
    }

    pub fn user_named(&self, name: &str) -> Option<&User> {
        if let Entity::User(i) = *self.names.get(name)? { Some(&self.users[i]) } else { None }
    }

    pub fn group_named(&self, name: &str) -> Option<&Group> {
        if let Entity::Group(i) = *self.names.get(name)? { Some(&self.groups[i]) } else { None }
    }

    /// The user with this MCVideo ID.
    pub fn user(&self, id: &Uri) -> Option<&User> {
        if let Entity::User(i) = *self.identities.get(id)? { Some(&self.users[i]) } else { None }
    }

    pub fn user_at(&self, public_identity: &Uri) -> Option<&User> {
        self.public_identities.get(public_identity).map(|&i| &self.users[i])
    }

    pub fn group(&self, id: &Uri) -> Option<&Group> {
        if let Entity::Group(i) = *self.identities.get(id)? { Some(&self.groups[i]) } else { None }
    }

    pub fn is_alias(&self, id: &Uri) -> bool {
        matches!(self.identities.get(id), Some(Entity::Alias(_)))
    }

    /// The groups that a user belongs to, or that a group is a constituent of, in the test bed's order.
    pub fn groups_with(&self, name: &str) -> impl Iterator<Item = &Group> + use<'_> {
        let entity = self.names.get(name).copied();
        let first = self.mentions.partition_point(|&(other, _)| Some(other) < entity);
        self.mentions[first..]
            .iter()
            .take_while(move |(other, _)| Some(*other) == entity)
            .map(|&(_, i)| &self.groups[i])
    }

    /// Whether one of these names of the cast stands for `id`.
    pub fn lists(&self, names: &[String], id: &Uri) -> bool {
        names.iter().any(|name| self.id_of(name) == Some(id))
    }

    /// The identities of those of these names that the test bed has.
    pub fn ids<'a>(&self, names: impl IntoIterator<Item = &'a String>) -> Vec<Uri> {
        names.into_iter().filter_map(|name| self.id_of(name).cloned()).collect()
    }

    /// The aliases that a user has active before any scenario starts.
    pub fn active_aliases(&self, user: &User) -> Vec<Uri> {
        self.ids(user.aliases.iter().filter(|alias| alias.activated).map(|alias| &alias.name))
    }

    /// The groups that a user is affiliated to before any scenario starts.
    pub fn affiliations(&self, user: &User) -> Vec<Uri> {
        let joined = self
            .groups_with(&user.name)
            .filter(|group| group.kind != GroupKind::Adhoc && group.affiliated.contains(&user.name));
        joined.map(|group| group.id.clone()).collect()
    }
}

#[cfg(test)]
mod file_tests;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_of_groups_agrees_with_their_lists() {
        let bed = Testbed::standard();
        for name in bed.names().chain(["nobody"]) {
            let lists = |group: &&Group| group.members.iter().chain(&group.constituents).any(|other| other == name);
            let listed: Vec<_> = bed.groups.iter().filter(lists).map(|group| &group.name).collect();
            assert_eq!(bed.groups_with(name).map(|group| &group.name).collect::<Vec<_>>(), listed, "{name}");
        }
    }

    #[test]
    fn every_name_that_the_cast_mentions_exists() {
        let bed = Testbed::standard();
        let by_users = bed.users.iter().flat_map(|user| {
            let aliases = user.aliases.iter().flat_map(|alias| &alias.may_call);
            let entries = user.dedicated_group.iter().chain(&user.emergency_recipient).chain(&user.incoming_call_list);
            user.private_call_list.iter().chain(&user.may_change_group_of).chain(aliases).chain(entries)
        });
        let by_groups = bed.groups.iter().flat_map(|g| g.members.iter().chain(&g.affiliated).chain(&g.constituents));
        for name in by_users.chain(by_groups) {
            assert!(bed.id_of(name).is_some(), "{name}");
        }
    }
}
