//! Chooses who takes part in each walk. Few users and groups make their actions meet.

use std::collections::BTreeSet;

use super::client::{Client, Target};
use super::rights::may_call;
use super::server::{Action, Server};
use super::walk::{Chooser, Walk};
use super::{Plan, Topic};
use crate::catalogue::Role;
use crate::mcvideo::Priority;
use crate::testbed::{Group, GroupKind, Right, Testbed, User};

/// Those of the cast who differ only in what the models read. Each of the rest is there for one special procedure.
const USERS: [&str; 12] =
    ["alice", "bob", "carol", "dave", "erin", "frank", "grace", "heidi", "mallory", "kim", "leo", "nina"];
const GROUPS: [&str; 6] = ["fire-1", "fire-2", "quiet", "fire-3", "drill", "watch"];

pub struct Scenes<'a> {
    bed: &'a Testbed,
    plan: &'a Plan,
    chooser: Chooser,
    pub topics: Vec<Topic>,
    /// Those whom a client under test can play.
    pub client_users: Vec<&'a User>,
    users: Vec<&'a User>,
    groups: Vec<&'a Group>,
    /// The users between whom a walk may have left an emergency.
    pairs: BTreeSet<[&'a str; 2]>,
}

fn allows_everything(group: &Group) -> bool {
    group.deny.is_empty()
}

impl<'a> Scenes<'a> {
    pub fn new(bed: &'a Testbed, plan: &'a Plan) -> Scenes<'a> {
        let users: Vec<&User> = USERS.iter().filter_map(|name| bed.user_named(name)).collect();
        let has_audience =
            |group: &&Group| users.iter().filter(|user| group.affiliated.contains(&user.name)).count() > 1;
        let groups = GROUPS.iter().filter_map(|name| bed.group_named(name)).filter(has_audience).collect();
        let (chooser, topics, client_users) = (Chooser::new(plan.seed), plan.topics.clone(), users.clone());
        Scenes { bed, plan, chooser, topics, client_users, users, groups, pairs: BTreeSet::new() }
    }

    /// `None` if the test bed or the topics leave this role nothing to do.
    pub fn walk(&mut self, number: u64, role: Role) -> Option<Walk<'a>> {
        let (name, length) = (format!("Walk {number} of seed {}", self.plan.seed), self.plan.actions);
        // Some scenes allow no action.
        (0..50).find_map(|_| {
            let walk = match role {
                Role::Client => Walk::random(name.clone(), role, self.client()?, length, &mut self.chooser),
                _ => Walk::random(name.clone(), role, self.server(role)?, length, &mut self.chooser),
            };
            walk.has_check().then_some(walk)
        })
    }

    fn client(&mut self) -> Option<Client<'a>> {
        let user = *self.chooser.rng.choice(&self.client_users)?;
        let has_groups = self.topics.iter().any(|topic| *topic != Topic::PrivateCalls);
        let has_peers = self.topics.contains(&Topic::PrivateCalls);
        // A client may or may not heed a group's rules and its user's call list.
        let groups = self.groups.iter().filter(|group| allows_everything(group) && group.members.contains(&user.name));
        let peers = self.users.iter().filter(|other| other.name != user.name && may_call(user, other));
        let (group_count, peer_count) = self.chooser.rng.choice([(2, 0), (2, 0), (1, 0), (2, 1), (1, 1), (0, 2)])?;
        let groups = self.chooser.rng.choose_multiple(groups.filter(|_| has_groups), group_count);
        let peers = self.chooser.rng.choose_multiple(peers.filter(|_| has_peers), peer_count);
        let groups = groups.into_iter().map(|group| Target::Group(group));
        let targets: Vec<_> = groups.chain(peers.into_iter().map(|peer| Target::User(peer))).collect();
        (!targets.is_empty()).then(|| Client::new(user, targets, &self.topics))
    }

    fn server(&mut self, role: Role) -> Option<Server<'a>> {
        let mut topics: Vec<Topic> = self.topics.iter().copied().filter(|topic| topic.concerns(role)).collect();
        if self.chooser.rng.u8(..4) > 0 {
            topics = vec![self.chooser.rng.choice(topics)?];
        }
        let (users, groups) = match topics[..] {
            [] => return None,
            [Topic::PrivateCalls] => (self.callers(), Vec::new()),
            _ => self.groups_and_members()?,
        };
        if role != Role::Participating && topics.contains(&Topic::PrivateCalls) {
            let names = || users.iter().map(|user| user.name.as_str());
            self.pairs.extend(names().flat_map(|a| names().filter(move |b| a < *b).map(move |b| [a, b])));
        }
        Some(Server::new(self.bed, role, users, &groups, &topics))
    }

    /// One of them can begin and cancel an emergency with the others.
    fn callers(&mut self) -> Vec<&'a User> {
        let rights = [Right::EmergencyPrivateCall, Right::CancelPrivateEmergencyCall];
        let able = self.users.iter().copied().filter(|user| rights.iter().all(|right| user.may(*right)));
        let mut users = self.chooser.rng.choose_multiple(able, 1);
        self.add(&mut users, 2, |_| true);
        users
    }

    fn groups_and_members(&mut self) -> Option<(Vec<&'a User>, Vec<&'a Group>)> {
        let is_restricted = self.chooser.rng.u8(..4) == 0;
        let fitting = self.groups.iter().copied().filter(|group| is_restricted || allows_everything(group));
        let first = self.chooser.rng.choose_multiple(fitting, 1).pop()?;
        let shares_members = |group: &&Group| group.name != first.name && group.members.contains(&first.affiliated[0]);
        let second = self.chooser.rng.usize(..2);
        let mut groups = self.chooser.rng.choose_multiple(self.groups.iter().copied().filter(shares_members), second);
        groups.push(first);
        let mut users = Vec::new();
        self.add(&mut users, 2, |user| first.affiliated.contains(&user.name));
        self.add(&mut users, 2, |user| first.members.contains(&user.name));
        let outsiders = usize::from(self.chooser.rng.u8(..4) == 0);
        self.add(&mut users, outsiders, |_| true);
        Some((users, groups))
    }

    fn add(&mut self, users: &mut Vec<&'a User>, count: usize, fits: impl Fn(&User) -> bool) {
        let is_new = |user: &&User| fits(user) && users.iter().all(|old| old.name != user.name);
        let more = self.chooser.rng.choose_multiple(self.users.iter().copied().filter(is_new), count);
        users.extend(more);
    }

    /// An ordinary call on a group of each kind, which walks on group calls take for granted.
    pub fn ordinary_group_calls(&self, role: Role) -> Walk<'a> {
        let of_kind = |kind| self.groups.iter().copied().find(|group| group.kind == kind);
        let groups: Vec<_> = [GroupKind::Prearranged, GroupKind::Chat].into_iter().filter_map(of_kind).collect();
        let calls = groups.iter().enumerate().filter_map(|(group, Group { affiliated, .. })| {
            let user = affiliated.iter().find_map(|name| self.bed.user_named(name))?;
            Some(Action::CallGroup { user, group, level: Priority::Normal })
        });
        let model = Server::new(self.bed, role, Vec::new(), &groups, &[]);
        Walk::of("Ordinary group calls".into(), role, model, calls.collect())
    }

    /// Cancels the private emergencies that may have outlasted their calls, where no postamble can see them.
    pub fn clearing_up(&self, role: Role) -> Walk<'a> {
        let pairs = self.pairs.iter().enumerate().filter_map(|(id, [a, b])| {
            Some(Action::ClearEmergency { id, users: [self.bed.user_named(a)?, self.bed.user_named(b)?] })
        });
        let model = Server::new(self.bed, role, Vec::new(), &[], &[]);
        Walk::of("The private emergencies of the walks are cancelled".into(), role, model, pairs.collect())
    }
}
