//! Who calls whom. Users call within their group, so a shard is a set of whole groups.

use std::collections::{HashMap, HashSet, VecDeque};

use crate::load::Shard;
use crate::load::flow::Flow;
use crate::sip::Uri;
use crate::sip::endpoint::DialogId;
use crate::testbed::{GroupKind, Testbed, User};

pub struct UserSet<'a> {
    /// `None` for the users who are in no group.
    pub group: Option<&'a Uri>,
    pub members: Vec<&'a User>,
    /// The call that has the group to itself.
    call: Option<u64>,
    /// The members whom that call has yet to reach.
    missing: HashSet<&'a str>,
    dialogs: Vec<DialogId>,
}

pub struct UserSets<'a> {
    pub bed: &'a Testbed,
    pub all: Vec<UserSet<'a>>,
    free: VecDeque<u32>,
    /// By each member's name.
    index: HashMap<&'a str, u32>,
    /// Stays empty: the dialogs of a call that has no group.
    none: Vec<DialogId>,
}

impl<'a> UserSets<'a> {
    pub fn new(bed: &'a Testbed, shard: Shard, needs_groups: bool) -> Result<UserSets<'a>, String> {
        let mut taken = HashSet::new();
        let mut user_sets: Vec<(Option<&Uri>, Vec<&User>)> = Vec::new();
        let is_plain = |group: &&crate::testbed::Group| {
            group.kind == GroupKind::Prearranged && !group.preconfigured_use_only && group.constituents.is_empty()
        };
        for group in bed.groups().iter().filter(is_plain) {
            // A member of two groups would blur which call had reached them.
            let members: Vec<&User> = group.affiliated.iter().filter_map(|name| bed.user_named(name)).collect();
            if members.len() > 1 && members.iter().all(|user| !taken.contains(&user.name)) {
                taken.extend(members.iter().map(|user| &user.name));
                user_sets.push((Some(&group.id), members));
            }
        }
        // Only a user with every right is sure not to be refused.
        let is_free = |user: &&User| {
            user.about.is_empty()
                || user_sets.is_empty()
                    && user.allow.is_none()
                    && user.deny.is_empty()
                    && user.bound
                    && user.has_controller
                    && !user.barred
        };
        let loose: Vec<&User> = bed.users().iter().filter(|user| !taken.contains(&user.name)).filter(is_free).collect();
        user_sets.extend(loose.chunks_exact(2).map(|pair| (None, pair.to_vec())));

        let ours = user_sets.into_iter().skip(shard.index as usize - 1).step_by(shard.count as usize);
        let all: Vec<UserSet<'_>> = ours
            .map(|(group, members)| UserSet {
                group,
                members,
                call: None,
                missing: HashSet::new(),
                dialogs: Vec::new(),
            })
            .collect();
        let free: VecDeque<u32> = (0..all.len() as u32).filter(|&at| all[at as usize].group.is_some()).collect();
        if all.is_empty() || needs_groups && free.is_empty() {
            return Err(format!(
                "shard {shard} has no {} of two or more users; add users with --users",
                if needs_groups { "group" } else { "set" }
            ));
        }
        let index = all
            .iter()
            .zip(0..)
            .flat_map(|(user_set, at)| user_set.members.iter().map(move |user| (user.name.as_str(), at)))
            .collect();
        Ok(UserSets { bed, all, free, index, none: Vec::new() })
    }

    /// The set and the caller's seat for a call, or `None` while every group is busy.
    pub fn take(&mut self, flow: Flow, call: u64) -> Option<(u32, u32)> {
        let count = self.all.len() as u64;
        let at = if flow.fans_out() { self.free.pop_front()? } else { (call % count) as u32 };
        let user_set = &mut self.all[at as usize];
        let seat = (call / count % user_set.members.len() as u64) as usize;
        if flow.fans_out() {
            user_set.call = Some(call);
            user_set.missing = user_set
                .members
                .iter()
                .enumerate()
                .filter(|(at, _)| *at != seat)
                .map(|(_, user)| user.name.as_str())
                .collect();
        }
        Some((at, seat as u32))
    }

    pub fn give_back(&mut self, user_set: u32, call: u64) {
        if self.all[user_set as usize].call.take_if(|holder| *holder == call).is_some() {
            self.all[user_set as usize].dialogs.clear();
            self.free.push_back(user_set);
        }
    }

    /// The call that has this user's group to itself.
    pub fn call_of(&self, user: &User) -> Option<u64> {
        self.all[*self.index.get(user.name.as_str())? as usize].call
    }

    /// Notes that the set's call has reached a member, and says whether that was the last.
    pub fn reach(&mut self, user_set: u32, user: &User) -> bool {
        let missing = &mut self.all[user_set as usize].missing;
        missing.remove(user.name.as_str()) && missing.is_empty()
    }

    pub fn has_reached_all(&self, user_set: u32, call: u64) -> bool {
        let user_set = &self.all[user_set as usize];
        user_set.call != Some(call) || user_set.missing.is_empty()
    }

    /// The members' dialogs in a call.
    pub fn dialogs(&mut self, user_set: u32, call: u64) -> &mut Vec<DialogId> {
        let user_set = &mut self.all[user_set as usize];
        if user_set.call == Some(call) { &mut user_set.dialogs } else { &mut self.none }
    }
}
