//! Emergency alerts on a group, and their cancellation (11.2.3.1).

use super::Server;
use super::groups::Affiliation;
use crate::catalogue::Role;
use crate::explore::gherkin::Steps;
use crate::explore::rights::may_on_group;
use crate::explore::walk::require;
use crate::testbed::{GroupRight, Right, User};

/// In the quotes of a literal value.
const OTHER_CLIENT: &str = "\"urn:uuid:6d637665-7400-4000-8000-ffffffffffff\"";

fn step(number: &str) -> String {
    format!("11.2.3.1/{number}")
}

impl<'a> Server<'a> {
    pub(super) fn alert(
        &mut self,
        user: &'a User,
        at: usize,
        from_other_client: bool,
        steps: &mut Steps,
    ) -> Option<()> {
        self.set_accepting(true, steps);
        let state = &mut self.groups[at];
        let (name, group, has_call) = (&user.name, state.group, state.has_call());
        // Only a participating function knows the user's clients. The postamble ends an implicit affiliation whole.
        let is_other = from_other_client && self.role == Role::Controlling && !group.affiliated.contains(name);
        let fields: Vec<_> = is_other.then(|| ("mcvideo-client-id", OTHER_CLIENT.into())).into_iter().collect();
        steps.when_with(format!("{name} sends an emergency alert to {}", group.name), &fields);
        let right = Right::ActivateEmergencyAlert;
        let grounds = [
            (!user.may(right), "4a"),
            (!may_on_group(user, right, group) || !group.allows(GroupRight::EmergencyAlert), "4a-group"),
            (!group.members.contains(name), "4b-i-II"),
        ];
        if let Some((_, ground)) = grounds.into_iter().find(|(applies, _)| *applies) {
            steps.check(format!("{name} receives 403"), &step(ground));
            let silence = if ground == "4a" { "4a-ii" } else { ground };
            steps.check("no MESSAGE says that alert-ind is true", &step(silence));
            return Some(());
        }
        let sender = state.member(user)?;
        // A function may bring a member who has just affiliated into the group's call.
        require(sender.affiliation == Affiliation::Yes || !has_call)?;
        (sender.affiliation, sender.has_alert) = (Affiliation::Yes, true);
        steps.check(format!("{name} receives 200"), &step("4b-iv"));
        for member in state.others(user, Affiliation::Yes) {
            let reason = if member.is_provisioned(group) { "4b-ii-A" } else { "4b-i-III" };
            steps.check(format!("{} receives a MESSAGE", member.user.name), &step(reason));
            let rows = [
                ["alert-ind".into(), "true".into(), step("4b-ii-A")],
                ["mcvideo-calling-user-id".into(), name.clone(), step("4b-ii-B")],
                ["mcvideo-calling-group-id".into(), group.name.clone(), step("4b-ii-A-group")],
            ];
            steps.check_table("it has", rows);
        }
        steps.check(format!("{name} receives a MESSAGE"), &step("4b-vi"));
        let client = if is_other { OTHER_CLIENT.into() } else { format!("{name}'s client ID") };
        steps.check(format!("its mcvideo-client-id is {client}"), &step("4b-v-C"));
        match state.others(user, Affiliation::Unknown).is_empty() {
            true => steps.check("no other MESSAGE is sent", &step("4b-ii-A")),
            false => steps.check(format!("{name} receives no MESSAGE"), &step("4b-ii-A")),
        }
        Some(())
    }

    /// Step 3. The procedure that it leads to is not at hand.
    pub(super) fn cancel_alert(&mut self, user: &'a User, at: usize, owner: &'a User, steps: &mut Steps) -> Option<()> {
        self.set_accepting(true, steps);
        let state = &mut self.groups[at];
        let (name, group, is_own) = (&user.name, state.group, user.name == owner.name);
        require(state.member(user)?.affiliation == Affiliation::Yes && state.member(owner)?.has_alert)?;
        let fields: Vec<_> = (!is_own).then(|| ("originated-by", owner.name.clone())).into_iter().collect();
        steps.when_with(format!("{name} sends an alert cancellation to {}", group.name), &fields);
        if !user.may(Right::CancelEmergencyAlert) {
            // Local policy may let any user cancel an alert of their own.
            require(!is_own)?;
            steps.check(format!("{name} receives 4xx or 6xx"), &step("3-right"));
            steps.check("no MESSAGE says that alert-ind is false", &step("3-right"));
            return Some(());
        }
        steps.check(format!("{name} receives 200"), &step("3-cancel"));
        for member in state.others(user, Affiliation::Yes).iter().filter(|member| member.user.name != owner.name) {
            steps.check(format!("{} receives a MESSAGE", member.user.name), &step("3-cancel"));
            steps.check("its alert-ind is false", &step("3"));
        }
        steps.check("no MESSAGE says that alert-ind is true", &step("3"));
        let owner = state.member(owner)?;
        // No clause says whether an affiliation outlasts the alert that brought it.
        if !owner.is_provisioned(group) {
            owner.affiliation = Affiliation::Unknown;
        }
        let owner = owner.user;
        self.forget_alerts(owner);
        Some(())
    }

    /// The clauses cache an alert by its user alone, so one cancellation may end all of that user's.
    pub(super) fn forget_alerts(&mut self, user: &User) {
        self.groups.iter_mut().filter_map(|state| state.member(user)).for_each(|member| member.has_alert = false);
        for call in &mut self.calls {
            let users = call.users;
            call.alerted_by.take_if(|side| side.first(users)[0].name == user.name);
        }
    }
}
