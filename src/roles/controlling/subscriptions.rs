//! Subscriptions to a group: to one user's affiliation, or to the group's dynamic data (8.3.1.2, 8.3.2.2).

use rustc_hash::FxHashMap;

use super::{Controlling, affiliation, checks};
use crate::mcvideo::presence::{self, Datum, FOREVER, GroupPresence, Member};
use crate::mcvideo::{Priority, WarningCode, tags};
use crate::roles::environment::{Environment, Request};
use crate::roles::index::Index;
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Status, Uri};
use crate::testbed::{Group, Testbed, User};

#[derive(Default)]
pub struct Subscriptions {
    by_dialog: FxHashMap<DialogId, Subscription>,
    by_group: Index<Uri, DialogId>,
}

struct Subscription {
    group: Uri,
    user: Uri,
    /// With none, it is about the user's own affiliation.
    data: Vec<Datum>,
    /// What the subscriber knows. `None` when a NOTIFY is owed even if nothing changed.
    told: Option<GroupPresence>,
    /// The p-id of the user's PUBLISH that the next NOTIFY answers.
    publication: Option<String>,
    is_ending: bool,
}

impl Subscriptions {
    /// 8.2.2.3.5: each subscription to the user's affiliation is told what came of a PUBLISH.
    pub fn note_publication(&mut self, group: &Uri, user: &Uri, publication: Option<String>) {
        for dialog in self.by_group.get(group) {
            if let Some(own) = self.by_dialog.get_mut(&dialog).filter(|own| own.user == *user && own.data.is_empty()) {
                (own.told, own.publication) = (None, publication.clone());
            }
        }
    }

    pub fn forget(&mut self, dialog: DialogId) {
        if let Some(subscription) = self.by_dialog.remove(&dialog) {
            self.by_group.remove(&subscription.group, dialog);
        }
    }
}

impl Controlling {
    /// Starts, refreshes or ends a subscription.
    pub(super) fn on_subscribe(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        require(message.lists(H::Event, "presence"), Status(489))?;
        let expires = message.number(H::Expires).unwrap_or(FOREVER);
        let response = Draft::response(Status::OK).with(H::Expires, expires.to_string());
        if let Some(dialog) = request.dialog {
            let subscription = self.subscriptions.by_dialog.get_mut(&dialog).ok_or(Status::DOES_NOT_EXIST)?;
            (subscription.told, subscription.is_ending) = (None, expires == 0);
            env.respond(request, response);
            self.notify(env, dialog);
            return Ok(());
        }
        let data = Datum::asked_by(message);
        let (user, group) = match data.is_empty() {
            true => affiliation::admit(env.bed, message)?,
            false => (checks::caller(env.bed, message)?, checks::group(env.bed, message)?),
        };
        require(group.members.contains(&user.name), WarningCode::NOT_A_MEMBER)?;
        let contact = tags::contact(&env.new_uri("presence-", request.hop));
        let subscription = Subscription {
            group: group.id.clone(),
            user: user.id.clone(),
            data,
            told: None,
            publication: None,
            is_ending: expires == 0,
        };
        if let Some(dialog) = env.respond(request, response.with(H::Contact, contact)) {
            self.subscriptions.by_dialog.insert(dialog, subscription);
            self.subscriptions.by_group.insert(group.id.clone(), dialog);
            self.notify(env, dialog);
        }
        Ok(())
    }

    /// Tells the subscribers of each group that may have changed.
    pub(super) fn notify_subscribers(&mut self, env: &mut Environment<'_>) {
        let changed = &mut self.groups.changed;
        changed.append(&mut self.group_calls.changed);
        changed.append(&mut self.aliases.changed);
        while let Some(group) = self.groups.changed.pop() {
            self.groups.changed.retain(|other| *other != group);
            self.subscriptions.by_group.get(&group).into_iter().for_each(|dialog| self.notify(env, dialog));
        }
    }

    /// Sends a NOTIFY if one is owed.
    fn notify(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        let Some(mut subscription) = self.subscriptions.by_dialog.remove(&dialog) else { return };
        let now = self.presence_for(env.bed, &subscription);
        if let Some(now) = now.filter(|now| subscription.told.as_ref() != Some(now)) {
            let contact = env.sip.contact_in(dialog).unwrap_or_default();
            let body = GroupPresence { publication: subscription.publication.take(), ..now.clone() }.part();
            let notify = presence::notification(contact, subscription.is_ending).with_part(body);
            env.sip.queue_in(dialog, notify);
            subscription.told = Some(now);
        }
        if subscription.is_ending {
            self.subscriptions.by_group.remove(&subscription.group, dialog);
        } else {
            self.subscriptions.by_dialog.insert(dialog, subscription);
        }
    }

    fn presence_for(&mut self, bed: &Testbed, subscription: &Subscription) -> Option<GroupPresence> {
        let (group, user) = (bed.group(&subscription.group)?, bed.user(&subscription.user)?);
        let presence = match &subscription.data[..] {
            [] => GroupPresence::new(&group.id, vec![self.presence_of(bed, user, group)]),
            data => self.dynamic_data(bed, group, data),
        };
        Some(GroupPresence { is_granted: true, ..presence })
    }

    fn dynamic_data(&mut self, bed: &Testbed, group: &Group, data: &[Datum]) -> GroupPresence {
        let asks = |datum| data.contains(&datum);
        let state = self.groups.view(bed, group);
        let priority = if asks(Datum::Status) { state.priority } else { Priority::Normal };
        let modified_by = state.raised_by.clone().filter(|_| priority != Priority::Normal);
        let affiliated: Vec<&User> =
            state.affiliated.iter().filter(|_| asks(Datum::Members)).filter_map(|id| bed.user(id)).collect();
        let members = affiliated.into_iter().map(|user| self.presence_of(bed, user, group)).collect();
        let regroup = bed.groups_with(&group.name).find(|other| other.constituents.contains(&group.name));
        GroupPresence {
            priority,
            modified_by,
            regroup: regroup.filter(|_| asks(Datum::RegroupAlias)).map(|regroup| regroup.id.clone()),
            has_call: asks(Datum::CallOngoing).then(|| self.group_calls.is_ongoing(&group.id)),
            ..GroupPresence::new(&group.id, members)
        }
    }

    fn presence_of(&mut self, bed: &Testbed, user: &User, group: &Group) -> Member {
        let mut aliases = bed.ids(user.aliases.iter().map(|entry| &entry.name));
        aliases.retain(|alias| self.aliases.holder(bed, alias) == Some(&user.id));
        let state = self.groups.view(bed, group);
        let usual = || state.affiliated.contains(&user.id).then(|| user.client_id.clone()).into_iter().collect();
        let clients = state.clients.get(&user.id).cloned().unwrap_or_else(usual);
        Member { user: user.id.clone(), clients, aliases }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roles::Routes;
    use crate::roles::tests::{config, pass, request};
    use crate::sip::Method;
    use crate::sip::endpoint::{Endpoint, Owner};

    #[test]
    fn a_request_visits_only_the_subscriptions_to_its_own_group() {
        let (bed, routes, owner) = (Testbed::standard(), Routes::default(), Owner(0));
        let [mut peer, mut sip] = [1, 2].map(|seed| Endpoint::new(config(seed)));
        let mut function = Controlling::default();
        // Gives the groups of the subscriptions that the request made the function look at.
        let mut visited = |method, group| {
            function.subscriptions.by_dialog.values_mut().for_each(|subscription| subscription.told = None);
            let hop = crate::sip::Hop { transport: None, address: sip.address() };
            let request = request(method, &bed.system.controlling, "alice", group).with(H::Event, "presence");
            peer.send(owner, request.with(H::Expires, FOREVER.to_string()), hop);
            pass(peer.address(), || peer.poll_transmit(), |from, message| sip.receive(from, message));
            while let Some((_, event)) = sip.poll_event() {
                if let crate::sip::endpoint::Event::Request(incoming) = &event {
                    sip.claim(incoming.id, owner);
                }
                function.on_event(&mut Environment { sip: &mut sip, bed: &bed, routes: &routes, owner }, event);
            }
            let told = function.subscriptions.by_dialog.values().filter(|subscription| subscription.told.is_some());
            told.map(|subscription| subscription.group.user().to_owned()).collect::<Vec<_>>()
        };
        for group in ["fire-1", "fire-2", "fire-2"] {
            assert_eq!(visited(Method::Subscribe, group), [group]);
        }
        assert_eq!(visited(Method::Publish, "fire-2"), ["fire-2", "fire-2"]);
        assert_eq!(visited(Method::Publish, "quiet"), [""; 0]);
    }
}
