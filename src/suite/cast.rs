//! Who and what a scenario involves.

use std::collections::HashSet;

use super::Script;
use crate::catalogue::Role;
use crate::steps::Stop;
use crate::testbed::{Access, Testbed, User};

/// The words of a scenario, and the members and constituents of the groups among them.
pub fn names_in<'a>(script: &'a Script, bed: &'a Testbed) -> HashSet<&'a str> {
    let texts = script
        .lines
        .iter()
        .map(|line| &line.context.step)
        .flat_map(|step| step.table.iter().flat_map(|table| table.rows.iter().flatten()).chain([&step.value]));
    let mut names: HashSet<&str> =
        texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '-')).collect();
    for _ in ["groups", "their constituents"] {
        let groups: Vec<_> = names.iter().filter_map(|name| bed.group_named(name)).collect();
        names.extend(
            groups.iter().flat_map(|group| group.affiliated.iter().chain(&group.constituents)).map(String::as_str),
        );
    }
    names
}

/// The users whom a scenario names, or reaches through a group or an alias that it names.
pub fn cast_of<'a>(script: &Script, bed: &'a Testbed) -> Vec<&'a str> {
    let names = names_in(script, bed);
    let users = bed
        .users()
        .iter()
        .filter(|user| names.contains(&*user.name) || user.aliases.iter().any(|alias| names.contains(&*alias.name)));
    users.filter(|user| has_account(user, bed)).map(|user| &*user.name).collect()
}

/// The user whom the IUT does not know is in every test bed, but the SIP core knows only those who are listed.
fn has_account(user: &User, bed: &Testbed) -> bool {
    let Access { register, credentials, .. } = &bed.access;
    user.bound || !register || credentials.is_empty() || credentials.contains_key(&user.name)
}

pub fn lacks_account(script: &Script, role: Role, bed: &Testbed) -> Option<Stop> {
    let acts =
        |user: &User| script.lines.iter().any(|line| line.context.step.value.split(' ').next() == Some(&user.name));
    let user = bed.users().iter().find(|user| !has_account(user, bed) && acts(user))?;
    let reason = format!(
        "{} needs an account at the SIP core, though none at the MCVideo server; list it in the test bed",
        user.name
    );
    matches!(role, Role::Participating | Role::Server).then_some(Stop::NotApplicable(reason))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::suite::Suite;

    #[test]
    fn only_the_users_that_a_scenario_reaches_are_enrolled() {
        let feature = "@24.281/11.2.3.1 @controlling\nFeature: f\n Scenario: s\n  When heidi sends an emergency alert to quiet with:\n   | functional-alias-URI | trainee |\n  Then heidi receives 403 [4a]\n";
        let suite = Suite::of(&[("f.feature".into(), feature.into())], &[]).unwrap();
        assert_eq!(cast_of(&suite.scripts[0], &Testbed::standard()), ["alice", "bob", "erin", "heidi"]);
    }
}
