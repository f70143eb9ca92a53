//! One page, in Markdown, of all that an IUT is provisioned with. Rights and rules are read from the documents.

use strum::IntoEnumIterator;

use super::documents::own_configuration;
use super::{Group, GroupKind, Service, Testbed, User};
use crate::mcvideo::Priority;
use crate::mcvideo::xml::Element;

const INTRODUCTION: &str = "# Whom to provision

Provision the users, groups and aliases that you map in testbed.yaml, with exactly these rights: a right too many fails
the scenarios that expect a refusal. The XML files beside this page say the same as TS 24.484 and TS 24.481 documents.
What is marked \"by hand\" is not in them.
";

const STATE: &str = "
With a `preamble` in testbed.yaml, a user tells a participating function the binding of the two identities, the client
ID, the answer mode and the affiliations. Without one, and always for a controlling or non-controlling function that is
tested alone, enter them by hand. An affiliation belongs to a user and a client ID together.
";

const NO_MEDIA: &str = "
mcvet sends no media and no transmission control messages. By hand: turn off any timer that ends a silent call.
";

const LEFT_OUT: &str = "Leave out each right that is marked absent, which withholds it.";

impl Testbed {
    pub fn provisioning_table(&self) -> String {
        let users: Vec<&User> = self.users.iter().filter(|user| user.bound).collect();
        let who = users.iter().map(|user| {
            vec![
                user.name.clone(),
                code(&user.id),
                code(&user.public),
                user.about.clone(),
                settings(user),
                escaped(&user.client_id),
                user.answer_mode.map_or("none".into(), |mode| mode.to_string()),
                escaped(&user.organisation),
            ]
        });
        let profiles: Vec<_> = users.iter().map(|user| (user.name.as_str(), self.user_profile(user))).collect();
        let documents: Vec<_> =
            self.documented_groups().map(|group| (group.name.as_str(), self.group_document(group))).collect();
        let groups = self.groups.iter().map(|group| {
            let (members, affiliated) = (group.members.join(", "), group.affiliated.join(", "));
            vec![
                group.name.clone(),
                code(&group.id),
                format!("{:?}", group.kind).to_lowercase(),
                about(group),
                members,
                affiliated,
            ]
        });
        let aliases = users.iter().flat_map(|user| user.aliases.iter().map(move |alias| (user, alias)));
        let aliases = aliases.filter_map(|(user, alias)| {
            let notes = [
                alias.activated.then(|| "By hand: activate it before the run.".into()),
                listed("May call only", &alias.may_call),
                alias.by_location.then(|| "By hand: give it an area that activates it.".into()),
            ];
            Some(vec![alias.name.clone(), code(self.id_of(&alias.name)?), user.name.clone(), joined(notes)])
        });
        let unknown = self.users.iter().filter(|user| !user.bound);
        let unknown =
            unknown.map(|user| format!("\nDo not provision {}: {} must stay unknown.\n", user.name, code(&user.id)));
        [
            INTRODUCTION.into(),
            table(
                "Users",
                [
                    "User",
                    "MCVideo ID",
                    "Public identity",
                    "Part",
                    "Other settings",
                    "Client ID",
                    "Answer mode",
                    "Organisation",
                ],
                who,
            ),
            unknown.collect(),
            STATE.into(),
            matrix("Rights", "Right", &profiles, |name| name.starts_with("allow-")),
            matrix("Limits", "Limit", &profiles, |name| name.starts_with("Max") || name.starts_with("user-max")),
            table("Groups", ["Group", "Group ID", "Kind", "Part", "Members", "Affiliated"], groups),
            matrix("Group rules", "Rule", &documents, |name| name != "display-name"),
            table("Functional aliases", ["Alias", "URI", "User", "Settings"], aliases),
            self.service_identities(),
            self.service_settings(),
            self.sessions(),
        ]
        .concat()
    }

    fn service_identities(&self) -> String {
        let system = &self.system;
        let functions = [
            ("Originating participating function".into(), &system.participating),
            ("Terminating participating function".into(), &system.terminating),
            ("Pre-established sessions".into(), &system.pre_established),
            ("Non-controlling function".into(), &system.non_controlling),
        ];
        let services = Service::iter().map(|kind| (format!("Controlling function: {kind}"), system.controller(kind)));
        let rows = functions.into_iter().chain(services).map(|(function, uri)| vec![function, code(uri)]);
        table("Public service identities (by hand)", ["Function", "Identity"], rows)
    }

    fn service_settings(&self) -> String {
        let is_plain =
            |name: &str| !name.starts_with("resource-priority") && !["functional-alias", "uri-entry"].contains(&name);
        let levels = [
            ("normal", Priority::Normal),
            ("imminent peril", Priority::ImminentPeril),
            ("emergency", Priority::Emergency),
        ];
        let priorities =
            levels.map(|(name, level)| vec![name.into(), escaped(&self.system.priority(level).to_string())]);
        matrix("Service configuration", "Setting", &[("Value", self.service_configuration(true))], is_plain)
            + &table("Resource-Priority", ["Call", "Value"], priorities.into_iter())
    }

    fn sessions(&self) -> String {
        let sip = &self.access.sip;
        let offer = sip.codecs.offer([192, 0, 2, 1].into(), 1, false).to_string();
        let lines: String = offer.lines().map(|line| format!("    {line}\n")).collect();
        format!(
            "\n## Sessions\n\nmcvet asks for a session interval of {} seconds, so Min-SE should be no higher. It makes offers \
             like this one, whose\ncodecs must be allowed, and it always accepts AMR-WB and H.264.\n\n{lines}{NO_MEDIA}",
            sip.session_interval()
        )
    }
}

/// A row for each wanted element that has a value, and a column for each document.
fn matrix(title: &str, corner: &str, documents: &[(&str, Element)], is_wanted: impl Fn(&str) -> bool) -> String {
    let mut names: Vec<&str> = Vec::new();
    for element in documents.iter().flat_map(|(_, root)| root.descendants()) {
        let name = element.name.as_str();
        if !element.text.is_empty() && is_wanted(name) && !names.contains(&name) {
            names.push(name);
        }
    }
    let rows = names.into_iter().map(|name| {
        let values = documents.iter().map(|(_, root)| root.descendants().find(|element| element.name == name));
        let cells = values.map(|element| match element.map_or("", |element| element.text.as_str()) {
            "" if name.contains("allow-") => "absent".into(),
            "true" => "yes".into(),
            "false" => "–".into(),
            value => escaped(value),
        });
        [name.into()].into_iter().chain(cells).collect()
    });
    table(title, [corner].into_iter().chain(documents.iter().map(|(name, _)| *name)), rows)
}

/// The user's text, which stays text in a cell.
fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| r"\`*_<>[]&|~".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

fn settings(user: &User) -> String {
    let is_limited = user.max_group_calls != User::default().max_group_calls;
    joined([
        listed("Private call list:", &user.private_call_list),
        listed("Incoming private call list:", &user.incoming_call_list),
        user.max_private_call.map(|seconds| format!("By hand: a private call lasts {seconds} seconds at most.")),
        user.refuses_pull.then(|| "By hand: let nobody pull video from her.".into()),
        listed("Dedicated group:", user.dedicated_group.as_slice()),
        listed("Emergency recipient:", user.emergency_recipient.as_slice()),
        listed("May change the selected group of", &user.may_change_group_of),
        user.omits_denied.then(|| LEFT_OUT.into()),
        is_limited.then(|| format!("Simultaneous group calls: {}.", user.max_group_calls)),
        (user.barred || !user.has_controller || user.may_locate || user.may_configure_location)
            .then(|| "By hand: the policy under Part.".into()),
        user.barred.then(|| format!("Give her client `{}`.", own_configuration(user))),
    ])
}

fn about(group: &Group) -> String {
    joined([
        Some(group.about.clone()),
        group.omits_denied.then(|| LEFT_OUT.into()),
        group.max_participants.map(|count| format!("At most {count} participants.")),
        group.disabled.then(|| "Its document has on-network-disabled.".into()),
        group.may_start.as_ref().and_then(|names| listed("A call may be started only by", names)),
        group.may_join.as_ref().and_then(|names| listed("A call may be joined only by", names)),
        listed("Required members:", &group.required),
        listed("By hand: regroup it from", &group.constituents),
        (group.kind == GroupKind::Adhoc).then(|| "By hand: it has no document.".into()),
    ])
}

fn listed(label: &str, names: &[String]) -> Option<String> {
    (!names.is_empty()).then(|| format!("{label} {}.", names.join(", ")))
}

fn joined(sentences: impl IntoIterator<Item = Option<String>>) -> String {
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn code(uri: &crate::sip::Uri) -> String {
    format!("`{}`", uri.as_str().replace('`', "%60").replace('|', "%7C"))
}

/// Nothing if it has no rows.
fn table<'a>(title: &str, head: impl IntoIterator<Item = &'a str>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let head: Vec<&str> = head.into_iter().collect();
    let rows: String = rows.map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    if rows.is_empty() {
        rows
    } else {
        format!("\n## {title}\n\n| {} |\n|{}\n{rows}", head.join(" | "), "---|".repeat(head.len()))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use regex::Regex;

    use super::*;
    use crate::testbed::Right;

    /// Each cell, by the first cell of its row and the head of its column.
    fn cells(page: &str) -> HashMap<(&str, &str), &str> {
        let mut cells = HashMap::new();
        for section in page.split("\n## ") {
            let lines = section.lines().filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |"));
            let rows: Vec<Vec<&str>> = lines.map(|line| line.split(" | ").collect()).collect();
            for row in rows.iter().skip(1) {
                assert_eq!(row.len(), rows[0].len(), "{row:?}");
                cells.extend(rows[0].iter().zip(row).map(|(head, cell)| ((row[0], *head), *cell)));
            }
        }
        cells
    }

    #[test]
    fn the_page_has_every_value_of_the_documents() {
        let bed = Testbed::standard();
        let page = bed.provisioning_table();
        let (cells, leaf) = (cells(&page), Regex::new(r"<(?:\w+:)?([\w-]+)[^>]*>([^<\n]+)</").unwrap());
        for (path, xml) in bed.documents().iter().filter(|(path, _)| !path.starts_with("clients/")) {
            let column = path.split_once('/').map_or("Value", |(_, file)| file.trim_end_matches(".xml"));
            for (_, [name, value]) in leaf.captures_iter(xml).map(|found| found.extract()) {
                let shown = cells.get(&(name, column)).map(|cell| cell.replace("yes", "true").replace('–', "false"));
                match name {
                    "Status" | "User-Info-ID" | "manual-deactivation-not-allowed-if-location-criteria-met" => {}
                    "uri-entry" if value == bed.keys.kms().uri() => {}
                    "uri-entry" | "functional-alias" => assert!(page.contains(&format!("`{value}`")), "{value}"),
                    "alias-entry" | "display-name" => assert_eq!(value, column),
                    "MissionCriticalOrganization" => assert_eq!(cells[&(column, "Organisation")], value),
                    "resource-priority-namespace" | "resource-priority-priority" => {
                        let levels = ["normal", "imminent peril", "emergency"].map(|level| cells[&(level, "Value")]);
                        assert!(levels.iter().any(|level| level.split('.').any(|part| part == value)), "{value}");
                    }
                    _ => assert_eq!(shown.as_deref(), Some(value), "{path}: {name}"),
                }
            }
        }
    }

    #[test]
    fn the_page_and_the_documents_say_what_the_scenarios_assume() {
        let bed = Testbed::standard();
        let (page, documents): (_, HashMap<_, _>) = (bed.provisioning_table(), bed.documents().into_iter().collect());
        let cells = cells(&page);
        for user in bed.users.iter().filter(|user| user.bound) {
            let (name, profile) = (user.name.as_str(), &documents[&format!("users/{}.xml", user.name)]);
            assert_eq!(cells[&(name, "Client ID")], user.client_id);
            for right in Right::iter() {
                assert_eq!(cells[&(format!("allow-{right}").as_str(), name)] == "yes", user.may(right));
            }
            // A product may take a missing entry, or an empty list, for a missing right.
            assert!(["<EmergencyAlert>", "<ImminentPerilCall>"].iter().all(|entry| profile.contains(entry)), "{name}");
            let has_callees = user.may(Right::PrivateCallToAnyUser) || !user.private_call_list.is_empty();
            // leo is there to show that mistake.
            assert_eq!(has_callees || !user.may(Right::PrivateCall), name != "leo", "{name}");
        }
        assert!(documents["clients/judy/service-configuration.xml"].contains("call-support>false<"));
        assert_eq!(cells[&("mcvideo-on-network-allow-conference-state", "fire-2")], "yes");
    }
}
