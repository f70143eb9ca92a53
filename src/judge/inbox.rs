//! The requests that each function has received and may yet act on. Requests that say the same are kept as one
//! set, so that a thousand overlapping calls between two users cost no more than one.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Key, Observed, key};
use crate::catalogue::Role;
use crate::mcvideo::fingerprint::Fingerprint;

/// With more sets than this to choose from, none is offered.
const MAX_SETS: usize = 256;

pub struct SimilarRequests {
    pub fingerprint: Arc<Fingerprint>,
    pub sender: Option<Role>,
    /// Those that nothing has been sent for yet, the oldest first.
    pub waiting: VecDeque<Key>,
    /// The others.
    pub served: VecDeque<Key>,
    /// Several waited at once, so it is not known which of them is left.
    pub is_muddled: bool,
    shelves: Vec<Key>,
}

#[derive(Default)]
pub struct Inbox {
    sets: FxHashMap<Key, SimilarRequests>,
    /// Sets by node and by the user part of each caller and of a client's target, and in a live run by node alone too.
    shelves: FxHashMap<Key, Vec<Key>>,
}

impl Inbox {
    /// Gives the request's set.
    pub fn add(&mut self, request: Key, fingerprint: &Arc<Fingerprint>, observed: &Observed, by_node: bool) -> Key {
        let (node, sender) = (observed.to.id, observed.from.role);
        let id = key((node, sender, fingerprint.likeness));
        let similar = self.sets.entry(id).or_insert_with(|| {
            // What is made of a client's request may have nothing in common with it but its target.
            let targets = fingerprint.targets.iter().filter(|_| sender == Some(Role::Client));
            let users = fingerprint.callers.iter().chain(targets).map(|uri| key((node, uri.user())));
            let mut shelves: Vec<Key> = users.chain(by_node.then(|| key(node))).collect();
            shelves.sort_unstable();
            shelves.dedup();
            shelves.iter().for_each(|&shelf| self.shelves.entry(shelf).or_default().push(id));
            SimilarRequests {
                fingerprint: fingerprint.clone(),
                sender,
                waiting: VecDeque::new(),
                served: VecDeque::new(),
                is_muddled: false,
                shelves,
            }
        });
        similar.is_muddled &= !similar.waiting.is_empty();
        similar.waiting.push_back(request);
        id
    }

    pub fn remove(&mut self, id: Key, request: Key) {
        let Some(similar) = self.sets.get_mut(&id) else { return };
        _ = take(&mut similar.waiting, request) || take(&mut similar.served, request);
        if similar.waiting.is_empty() && similar.served.is_empty() {
            for shelf in self.sets.remove(&id).into_iter().flat_map(|similar| similar.shelves) {
                let sets = self.shelves.entry(shelf).or_default();
                sets.retain(|other| *other != id);
                if sets.is_empty() {
                    self.shelves.remove(&shelf);
                }
            }
        }
    }

    /// Notes that something was sent because of the request.
    pub fn serve(&mut self, id: Key, request: Key) {
        if let Some(similar) = self.sets.get_mut(&id)
            && take(&mut similar.waiting, request)
        {
            similar.served.push_back(request);
        }
    }

    pub fn muddle(&mut self, id: Key) {
        self.sets.entry(id).and_modify(|similar| similar.is_muddled = true);
    }

    /// The sets at a node that have a user in common with a request or, if there are few and they were
    /// added `by_node`, all of them.
    pub fn near(&self, node: u64, fingerprint: &Fingerprint) -> Vec<&SimilarRequests> {
        let mut ids = self.shelves.get(&key(node)).filter(|all| all.len() <= MAX_SETS).cloned().unwrap_or_default();
        if ids.is_empty() {
            let users = fingerprint.callers.iter().chain(&fingerprint.targets);
            for shelf in users.filter_map(|uri| self.shelves.get(&key((node, uri.user())))) {
                // A crowded shelf is that of a service identity, which tells no calls apart.
                for id in shelf.iter().filter(|_| shelf.len() <= MAX_SETS) {
                    if !ids.contains(id) {
                        ids.push(*id);
                    }
                }
            }
        }
        ids.iter().filter_map(|id| self.sets.get(id)).collect()
    }
}

fn take(requests: &mut VecDeque<Key>, request: Key) -> bool {
    requests.iter().position(|other| *other == request).and_then(|at| requests.remove(at)).is_some()
}
