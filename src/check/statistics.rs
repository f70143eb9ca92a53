//! Counts the nodes and calls of a capture.

use rustc_hash::FxHashMap;

use super::evidence::LinkMessage;
use super::legs::Service;
use super::nodes::role_in;
use super::review::Reviewed;
use crate::catalogue::Role;
use crate::catalogue::results::{Calls, NodeResult, Results};
use crate::judge::Key;

/// How many clients are listed, and how many other nodes.
const LISTED: [usize; 2] = [20, 100];

#[derive(Default)]
pub struct Statistics {
    nodes: Vec<NodeResult>,
    places: FxHashMap<Key, usize>,
    listed: [usize; 2],
    is_partial: bool,
    calls: Calls,
    /// Messages that are not MCVideo.
    others: u64,
    /// MCVideo requests whose sender has no known role.
    unplaced: u64,
}

impl Statistics {
    pub fn add(&mut self, reviewed: &Reviewed<'_>, link_message: &LinkMessage) {
        *match reviewed.service {
            Service::McVideo => &mut self.calls.mcvideo,
            Service::McPtt => &mut self.calls.mcptt,
            Service::McData => &mut self.calls.mcdata,
            Service::Ordinary => &mut self.calls.ordinary,
        } += u64::from(reviewed.starts_call);
        let traced = reviewed.traced;
        if reviewed.service != Service::McVideo {
            self.others += 1;
            return;
        }
        self.unplaced +=
            u64::from(traced.service.is_some() && !traced.is_repeat && reviewed.ends[0].node.role.is_none());
        for side in (0..2).filter(|_| traced.captured.line.is_none()) {
            let (place, proxy) = (traced.hop[side], reviewed.proxies[side]);
            let role = link_message.ends[side].node.role.filter(|_| !proxy);
            if !self.places.contains_key(&place.id) {
                let kind = usize::from(role != Some(Role::Client));
                if self.listed[kind] == LISTED[kind] {
                    self.is_partial = true;
                    continue;
                }
                self.listed[kind] += 1;
                let name = Some(link_message.name(side)).filter(|name| role_in(name).is_some());
                let (address, given) = (name.unwrap_or_else(|| place.address.to_string()), place.given.is_some());
                self.places.insert(place.id, self.nodes.len());
                self.nodes.push(NodeResult { address, roles: Default::default(), proxy, given, sent: 0 });
            }
            let node = &mut self.nodes[self.places[&place.id]];
            node.roles.extend(role);
            node.proxy |= proxy;
            node.sent += u64::from(side == 0);
        }
    }

    pub fn finish(self, all_sip: bool, results: &mut Results) {
        (results.nodes, results.calls) = (self.nodes, Some(self.calls));
        let Statistics { others, unplaced, .. } = self;
        let notes = [
            self.is_partial.then(|| format!("only the first {} clients and {} other nodes are listed", LISTED[0], LISTED[1])),
            (unplaced > 0).then(|| {
                format!("the traffic does not show the sender's role for {unplaced} of the MCVideo requests, so only their form was judged; name it with --node")
            }),
            (others > 0 && !all_sip).then(|| format!("{others} of the SIP messages are not MCVideo and were left alone; --all-sip judges their syntax")),
        ];
        results.notes.extend(notes.into_iter().flatten());
    }
}
