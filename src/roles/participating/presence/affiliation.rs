//! A user's affiliations at the function that serves the user (8.2.2.2), which each group's owner has to confirm.

use std::collections::HashMap;

use rustc_hash::FxHashMap;

use super::subscribe;
use crate::mcvideo::presence::AffiliationStatus::{self, Affiliated, Affiliating, Deaffiliating};
use crate::mcvideo::presence::{self, FOREVER, GroupPresence, Member};
use crate::mcvideo::{Body, Info, McMessage, Param};
use crate::roles::environment::{Environment, Neighbour, Reply};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::{DialogId, RequestId};
use crate::sip::{H, Method, Part, Status, Uri};
use crate::testbed::{GroupKind, Service, Testbed, User};

#[derive(Default)]
pub struct Affiliations {
    /// Only for users who have changed something since the start.
    records: HashMap<Uri, Record>,
    /// The user and the group of each PUBLISH or SUBSCRIBE to an owner that has no answer yet.
    asked: FxHashMap<RequestId, [Uri; 2]>,
    /// The same for each subscription at an owner.
    watched: FxHashMap<DialogId, [Uri; 2]>,
}

/// A user has one client at a time: the one that published last.
struct Record {
    client: String,
    entries: Vec<Entry>,
}

struct Entry {
    group: Uri,
    status: AffiliationStatus,
    /// The latest PUBLISH to the owner until it is answered, and then the SUBSCRIBE.
    awaited: Option<RequestId>,
    subscription: Option<DialogId>,
}

impl Entry {
    fn new(group: Uri, status: AffiliationStatus) -> Entry {
        Entry { group, status, awaited: None, subscription: None }
    }
}

impl Record {
    fn entry(&mut self, group: &Uri) -> Option<&mut Entry> {
        self.entries.iter_mut().find(|entry| entry.group == *group)
    }
}

/// 8.2.2.2.3 and 8.2.2.2.4: the user whom a request is about, if its sender may act for that user.
pub fn served_user<'a>(bed: &'a Testbed, sender: &'a User, request: &McMessage) -> Outcome<&'a User> {
    let Some(id) = request.info().uri(Param::RequestUri).filter(|id| *id != sender.id) else { return Ok(sender) };
    require(sender.affiliates_others, Status::FORBIDDEN)?;
    Ok(bed.user(&id).filter(|user| user.bound).ok_or(Status::NOT_FOUND)?)
}

impl Affiliations {
    fn record(&mut self, bed: &Testbed, user: &User) -> &mut Record {
        self.records.entry(user.id.clone()).or_insert_with(|| Record {
            client: user.client_id.clone(),
            entries: bed.affiliations(user).into_iter().map(|group| Entry::new(group, Affiliated)).collect(),
        })
    }

    /// The groups that count as the user's, which those that are still `affiliating` do (8.2.2.2.11).
    pub fn groups(&self, bed: &Testbed, user: &User) -> Vec<Uri> {
        let Some(record) = self.records.get(&user.id) else { return bed.affiliations(user) };
        let held = record.entries.iter().filter(|entry| entry.status != Deaffiliating);
        held.map(|entry| entry.group.clone()).collect()
    }

    /// 8.2.2.2.5.
    pub fn report(&mut self, bed: &Testbed, user: &User, publication: Option<&str>) -> Part {
        let record = self.record(bed, user);
        let groups = record.entries.iter().map(|entry| (entry.group.clone(), entry.status));
        presence::status_report(&user.id, &record.client, groups, publication)
    }

    /// 8.2.2.2.3 steps 14 to 17: the client wants these groups and no others.
    pub fn replace(&mut self, env: &mut Environment<'_>, user: &User, client: Option<String>, wanted: Vec<Uri>) {
        let wanted = within_limit(&self.groups(env.bed, user), wanted, user.max_affiliations);
        let record = self.record(env.bed, user);
        record.client = client.unwrap_or_else(|| record.client.clone());
        // The owner hears of the user's other groups too, since it may have affiliated the user by a call that failed.
        let own = env.bed.groups_with(&user.name);
        let own = own.filter(|group| group.kind != GroupKind::Adhoc && group.members.contains(&user.name));
        let mut groups = wanted.clone();
        for group in own.map(|group| &group.id).chain(record.entries.iter().map(|entry| &entry.group)) {
            groups.extend((!groups.contains(group)).then(|| group.clone()));
        }
        for group in groups {
            let is_wanted = wanted.contains(&group);
            let record = self.record(env.bed, user);
            let sent = publish(env, user, &group, is_wanted.then_some(&record.client));
            if is_wanted && record.entry(&group).is_none() {
                record.entries.push(Entry::new(group.clone(), Affiliating));
            }
            let Some(entry) = record.entry(&group) else { continue };
            entry.awaited = Some(sent);
            entry.status = match (is_wanted, entry.status) {
                (false, _) => Deaffiliating,
                (true, Deaffiliating) => Affiliating,
                (true, status) => status,
            };
            self.asked.insert(sent, [user.id.clone(), group]);
        }
    }

    /// 8.2.2.2.13: the owner has accepted a request that affiliates its sender. Gives whether that is news.
    pub fn complete(&mut self, bed: &Testbed, user: &User, group: &Uri) -> bool {
        if self.groups(bed, user).contains(group) {
            return false;
        }
        let record = self.record(bed, user);
        match record.entry(group) {
            Some(entry) => (entry.status, entry.awaited) = (Affiliated, None),
            None => record.entries.push(Entry::new(group.clone(), Affiliated)),
        }
        true
    }

    /// An owner's answer to a PUBLISH (8.2.2.2.6) or a SUBSCRIBE (8.2.2.2.7). Gives the user, if a status has changed.
    pub fn on_reply<'a>(&mut self, env: &mut Environment<'a>, reply: &Reply) -> Option<&'a User> {
        let [id, group] = reply.status.is_final().then(|| self.asked.remove(&reply.request))??;
        let user = env.bed.user(&id)?;
        let entry = self.record(env.bed, user).entry(&group).filter(|entry| entry.awaited == Some(reply.request));
        let Some(entry) = entry else {
            reply.dialog.into_iter().for_each(|dialog| _ = env.sip.unsubscribe(dialog, "presence"));
            return None;
        };
        entry.awaited = None;
        match (reply.message.method(), reply.dialog) {
            (Method::Publish, _) if entry.status == Deaffiliating || !reply.status.is_success() => {
                self.remove(env, user, &group);
                Some(user)
            }
            (Method::Publish, _) if entry.status == Affiliating && entry.subscription.is_none() => {
                let filter = presence::filter(&env.sip.unique(), id.as_str());
                let request = subscribe(env, user, &group, FOREVER).with_part(filter);
                let sent = env.send(Neighbour::Controlling, request);
                entry.awaited = Some(sent);
                self.asked.insert(sent, [id, group]);
                None
            }
            (Method::Subscribe, Some(dialog)) => {
                entry.subscription = Some(dialog);
                self.watched.insert(dialog, [id, group]);
                None
            }
            // An owner that takes no subscription has only its 2xx to speak for it.
            (Method::Subscribe, None) => {
                (std::mem::replace(&mut entry.status, Affiliated) != Affiliated).then_some(user)
            }
            _ => None,
        }
    }

    /// 8.2.2.2.7. Gives the user, if a status has changed.
    pub fn on_notify<'a>(
        &mut self,
        env: &mut Environment<'a>,
        notify: &McMessage,
        dialog: DialogId,
    ) -> Option<&'a User> {
        let watched = self.watched.get(&dialog).cloned();
        if notify.lists(H::SubscriptionState, "terminated") {
            self.on_lost(dialog);
        }
        let (group, standings) = presence::standings(&notify.xml(Body::Pidf)?)?;
        // A NOTIFY may overtake the 2xx that makes its dialog known.
        let id = watched.clone().map(|[id, _]| id).or_else(|| Some(standings.first()?.0.clone()))?;
        let (user, is_listed) = (env.bed.user(&id)?, standings.contains(&(id, true)));
        let entry = self.record(env.bed, user).entry(&group)?;
        match (is_listed, entry.status) {
            (true, Affiliating) => entry.status = Affiliated,
            // A PUBLISH that is under way is newer than this.
            (false, Affiliating | Affiliated) if watched.is_some() && entry.awaited.is_none() => {
                self.remove(env, user, &group)
            }
            _ => return None,
        }
        Some(user)
    }

    pub fn on_lost(&mut self, dialog: DialogId) {
        if let Some([user, group]) = self.watched.remove(&dialog)
            && let Some(entry) = self.records.get_mut(&user).and_then(|record| record.entry(&group))
        {
            entry.subscription = None;
        }
    }

    fn remove(&mut self, env: &mut Environment<'_>, user: &User, group: &Uri) {
        let record = self.record(env.bed, user);
        let subscription = record.entry(group).and_then(|entry| entry.subscription);
        record.entries.retain(|entry| entry.group != *group);
        if let Some(dialog) = subscription {
            self.watched.remove(&dialog);
            env.sip.unsubscribe(dialog, "presence");
        }
    }
}

/// 8.2.2.2.3 steps 14b and 14c. This function's policy keeps the groups that the user has, and then those listed first.
fn within_limit(held: &[Uri], mut wanted: Vec<Uri>, limit: usize) -> Vec<Uri> {
    wanted.sort_by_key(|group| !held.contains(group));
    let mut kept = Vec::new();
    for group in wanted {
        if kept.len() < limit && !kept.contains(&group) {
            kept.push(group);
        }
    }
    kept
}

/// 8.2.2.2.6. With no client, it ends the affiliation.
fn publish(env: &mut Environment<'_>, user: &User, group: &Uri, client: Option<&String>) -> RequestId {
    let member = Member { user: user.id.clone(), clients: client.cloned().into_iter().collect(), aliases: Vec::new() };
    let body = GroupPresence { publication: Some(env.sip.unique()), ..GroupPresence::new(group, vec![member]) };
    let system = &env.bed.system;
    let request = (env.asserted(Method::Publish, system.controller(Service::Group), &system.participating))
        .with(H::Event, "presence")
        .with(H::Expires, client.map_or(0, |_| FOREVER).to_string())
        .with_part(Info::default().with(Param::RequestUri, group).with(Param::CallingUserId, &user.id).part())
        .with_part(body.part());
    env.send(Neighbour::Controlling, request)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_counts_a_group_once_and_spares_those_that_the_user_has() {
        let groups =
            |names: &str| -> Vec<Uri> { names.chars().map(|n| format!("sip:{n}@x").parse().unwrap()).collect() };
        assert_eq!(within_limit(&[], groups("aabc"), 2), groups("ab"));
        assert_eq!(within_limit(&groups("cd"), groups("abc"), 2), groups("ca"));
    }
}
