//! The fixed cast of each version of the test bed, with identities under example.org.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use serde::Deserialize;

use super::system::Priorities;
use super::{Alias, Group, System, Testbed, User, example};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Cast {
    system: System,
    users: Vec<User>,
    groups: Vec<Group>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Additions {
    resource_priority: Priorities,
    emergency_seconds: u64,
    users: Vec<User>,
    groups: Vec<Group>,
}

impl Cast {
    fn first() -> Cast {
        crate::yaml::parse(include_str!("cast.yaml")).expect("the built-in cast is valid")
    }

    /// The added users come last, because a client ID follows from the user's place.
    fn second() -> Cast {
        let more: Additions = crate::yaml::parse(include_str!("cast-2.yaml")).expect("the built-in cast is valid");
        let mut cast = Cast::first();
        cast.system.resource_priority = more.resource_priority;
        cast.system.emergency_limit = Some(Duration::from_secs(more.emergency_seconds));
        cast.users.extend(more.users);
        cast.groups.extend(more.groups);
        cast
    }

    fn into_testbed(mut self) -> Arc<Testbed> {
        for (index, user) in self.users.iter_mut().enumerate() {
            (user.id, user.public) = (example(&user.name, "mcvideo"), example(&user.name, "ims"));
            user.client_id = format!("urn:uuid:6d637665-7400-4000-8000-{:012x}", index + 1);
        }
        self.groups.iter_mut().for_each(|group| group.id = example(&group.name, "mcvideo"));
        let names = self.users.iter().flat_map(|user| &user.aliases).map(|alias| &alias.name);
        let aliases = names.map(|name| Alias { name: name.clone(), id: example(name, "mcvideo") }).collect();
        Arc::new(Testbed::new(self.system, self.users, self.groups, aliases))
    }
}

impl Testbed {
    /// The whole cast of the latest version.
    pub fn standard() -> Arc<Testbed> {
        static STANDARD: LazyLock<Arc<Testbed>> = LazyLock::new(|| Cast::second().into_testbed());
        STANDARD.clone()
    }

    /// The whole cast of version 1, with its Resource-Priority values.
    pub fn version_1() -> Arc<Testbed> {
        static FIRST: LazyLock<Arc<Testbed>> = LazyLock::new(|| Cast::first().into_testbed());
        FIRST.clone()
    }

    /// For a simulated role that a tester of either version may meet: the whole cast, and the values of both.
    pub fn of_every_version() -> Arc<Testbed> {
        let mut bed = Testbed::clone(&Testbed::standard());
        let first = Testbed::version_1().system.resource_priority.clone();
        bed.system.other_priorities = Some(std::mem::replace(&mut bed.system.resource_priority, first));
        Arc::new(bed)
    }

    /// Whether it is a name of the cast that version 1 does not have.
    pub fn needs_version_2(name: &str) -> bool {
        Testbed::standard().id_of(name).is_some() && Testbed::version_1().id_of(name).is_none()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeSet, HashMap};

    use strum::IntoEnumIterator;

    use super::*;
    use crate::mcvideo::Priority;
    use crate::testbed::{GroupRight, Right};

    fn of_version(version: u32) -> Testbed {
        Testbed::parse(&format!("version: {version}"), "bed.yaml".as_ref()).unwrap()
    }

    fn priorities(bed: &Testbed) -> [String; 3] {
        [Priority::Normal, Priority::ImminentPeril, Priority::Emergency].map(|p| bed.system.priority(p).to_string())
    }

    #[test]
    fn version_1_keeps_the_cast_with_which_servers_are_provisioned() {
        let bed = of_version(1);
        let signs = |granted: Vec<bool>| granted.into_iter().map(|is| if is { '+' } else { '-' }).collect::<String>();
        let users = bed.users.iter().map(|user| {
            format!("{} {} {}", user.name, &user.client_id[43..], signs(Right::iter().map(|r| user.may(r)).collect()))
        });
        let groups = bed.groups.iter().map(|group| {
            let rights = signs(GroupRight::iter().map(|right| group.allows(right)).collect());
            format!("{} {rights} {}", group.name, group.members.join(" "))
        });
        assert_eq!(
            users.chain(groups).collect::<Vec<_>>(),
            [
                "alice 01 ++++++++++++++++++",
                "bob 02 ++++++++++++++++++",
                "carol 03 ++++++++++++++++++",
                "dave 04 ++++++++++++++++++",
                "erin 05 -------------++---",
                "frank 06 ++---++--+---+----",
                "grace 07 +-+--+++++++--+++-",
                "heidi 08 ++-++++--+-+++++++",
                "ivan 09 ++++++++++++++++++",
                "judy 0a ++++++++++++++++++",
                "mallory 0b ++++++++++++++++++",
                "zoe 0c ++++++++++++++++++",
                "fire-1 +++ alice bob carol dave erin frank grace heidi",
                "fire-2 +++ alice bob carol dave erin frank grace heidi",
                "quiet --- alice bob",
                "preconfigured +++ alice bob carol",
                "regroup +++ alice ivan",
                "partner +++ bob carol",
                "incident +++ alice bob carol",
            ]
        );
        assert_eq!(priorities(&bed), ["mcpttp.0", "mcpttp.8", "mcpttp.15"]);
        assert!(!bed.provisioning_table().contains("absent"));
    }

    #[test]
    fn version_2_changes_no_profile_and_no_group_but_every_priority() {
        let (first, second) = (of_version(1), of_version(2));
        let later: HashMap<_, _> = second.documents().into_iter().collect();
        for (path, xml) in first.documents() {
            assert_eq!(later[&path] == xml, !path.ends_with("service-configuration.xml"), "{path}");
        }
        assert!(first.users.iter().all(|user| second.user_named(&user.name).unwrap().client_id == user.client_id));
        assert!(priorities(&second).iter().all(|value| !priorities(&first).contains(value)));
    }

    #[test]
    fn each_right_is_true_false_and_absent_and_no_two_move_together() {
        let documents = Testbed::standard().documents();
        let of_users: Vec<_> = Right::iter().map(|right| format!("<allow-{right}>")).collect();
        let of_groups: Vec<_> = GroupRight::iter().map(|right| format!("<gi:mcvideo-allow-{right}>")).collect();
        for (folder, tags) in [("users/", of_users), ("groups/", of_groups)] {
            let mut columns = BTreeSet::new();
            for tag in tags {
                let values: Vec<Option<bool>> = (documents.iter().filter(|(path, _)| path.starts_with(folder)))
                    .map(|(_, xml)| xml.split_once(&tag).map(|(_, rest)| rest.starts_with("true")))
                    .collect();
                assert!([Some(true), Some(false), None].iter().all(|value| values.contains(value)), "{tag}");
                assert!(columns.insert(values.iter().map(|value| *value == Some(true)).collect::<Vec<_>>()), "{tag}");
            }
        }
    }

    #[test]
    fn a_version_1_file_that_maps_a_later_name_is_told_what_to_write() {
        let read = |version| Testbed::parse(&format!("version: {version}\nusers: {{ nina: }}"), "bed.yaml".as_ref());
        assert!(read(1).unwrap_err().to_string().contains("write `version: 2`"));
        assert!(read(2).unwrap().user_named("nina").is_some());
    }
}
