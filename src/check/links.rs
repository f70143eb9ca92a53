//! Works out the roles at the two ends of a request. One address may play several, so each request is read for
//! itself, helped by what else its nodes did. Where that leaves a doubt the role stays unknown, and nobody is blamed.

use std::sync::Arc;

use super::nodes::{Facts, Nodes, Place};
use super::recent::Recent;
use crate::catalogue::Role::{self, Client, Controlling, NonControlling, Participating, Server};
use crate::judge::{Key, key};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Body, McMessage, Param, SessionType};
use crate::sip::{H, Method};
use crate::testbed::Testbed;

/// The sender's and the receiver's.
pub type Roles = [Option<Role>; 2];

const FROM_CLIENT: Roles = [Some(Client), Some(Participating)];
const TO_CONTROLLING: Roles = [Some(Participating), Some(Controlling)];
const TO_CLIENT: Roles = [Some(Participating), Some(Client)];

pub struct Links {
    pub nodes: Nodes,
    bed: Option<Arc<Testbed>>,
    /// The callers whose requests each node has received as a controlling function.
    controlled: Recent<(), 50_000>,
}

/// A request outside a dialog, from end to end.
pub struct Link<'a> {
    pub request: &'a McMessage,
    pub ends: [Place; 2],
    /// A proxy has had it, and may have asserted its service.
    pub is_second_hand: bool,
}

impl Links {
    pub fn new(nodes: Nodes, bed: Option<Arc<Testbed>>) -> Links {
        Links { nodes, bed, controlled: Recent::default() }
    }

    pub fn learn(&mut self, link: &Link<'_>) {
        let (request, [from, to]) = (link.request, link.ends);
        let identity = Some(key(request.request_uri_text()));
        // A border controller makes a new request of a client's, but leaves its address and body alone.
        if self.nodes.facts(from).identity == identity && from.id != to.id && !request.info().has(Param::CallingUserId)
        {
            self.nodes.learn(from, |facts| facts.is_proxy |= facts.is_function());
        }
        let roles = self.roles(link);
        for (place, role) in link.ends.into_iter().zip(roles) {
            role.into_iter().for_each(|role| self.nodes.learn(place, |facts| facts.add(role)));
        }
        match roles {
            FROM_CLIENT => self.nodes.learn(to, |facts| facts.identity = identity),
            [_, Some(Controlling)] => self.controlled.insert(call_at(to, request), ()),
            _ => {}
        }
    }

    pub fn roles(&self, link: &Link<'_>) -> Roles {
        let given = link.ends.map(Place::given_role);
        let is_plain = |role: &Option<Role>| role.is_some_and(|role| role != Server);
        if given.iter().all(is_plain) {
            return given;
        }
        let facts = link.ends.map(|place| self.nodes.facts(place));
        let seen = self.by_identity(link.request, facts).unwrap_or_else(|| self.by_form(link, facts));
        overrule(seen, given)
    }

    /// For a dialog whose first request was not captured.
    pub fn roles_in_mid_call(&self, ends: [Place; 2]) -> Roles {
        let seen = match ends.map(|place| self.nodes.facts(place).only()) {
            [Some(Client), _] => FROM_CLIENT,
            [_, Some(Client)] => TO_CLIENT,
            roles @ (TO_CONTROLLING | [Some(Controlling), Some(Participating)]) => roles,
            _ => [None; 2],
        };
        overrule(seen, ends.map(Place::given_role))
    }

    /// By a Request-URI that the test bed knows.
    fn by_identity(&self, request: &McMessage, [sender, _]: [Facts; 2]) -> Option<Roles> {
        let (bed, uri) = (self.bed.as_ref()?, request.request_uri()?);
        let system = &bed.system;
        match (system.is_participating(&uri), system.is_controller(&uri), uri == system.non_controlling) {
            (false, true, false) if sender.has(NonControlling) => Some([sender.only(), Some(Controlling)]),
            (false, true, false) if request.info().has(Param::CallingUserId) && !is_downward(request) => {
                Some(TO_CONTROLLING)
            }
            (false, false, true) => Some([Some(Controlling), Some(NonControlling)]),
            _ => None,
        }
    }

    fn by_form(&self, link: &Link<'_>, [sender, receiver]: [Facts; 2]) -> Roles {
        let (request, info) = (link.request, link.request.info());
        let (is_asserted, has_caller) = (request.has(H::PAssertedService), info.has(Param::CallingUserId));
        let is_preferred = request.has(H::PPreferredService);
        let is_controlled = || self.controlled.get(call_at(link.ends[0], request)).is_some();
        if request.method() == Method::Register {
            return [Some(Client), None];
        } else if receiver.only() == Some(Client) && (is_downward(request) || is_addressed_to_user(request)) {
            return TO_CLIENT;
        }
        if !sender.is_function() && !is_focus(request) {
            let is_call = matches!(request.method(), Method::Invite | Method::Refer);
            // The core turns the preferred service into an asserted one, and the caller's function names the caller.
            let is_unvouched = match is_asserted {
                true => is_preferred || link.is_second_hand || sender.has(Client),
                false => is_call || sender.has(Client),
            };
            if is_preferred && !is_asserted || is_unvouched && !has_caller && !is_downward(request) {
                return FROM_CLIENT;
            }
        }
        if is_downward(request) || sender.has(Controlling) && !sender.has(Participating) && is_controlled() {
            return self.downward(request, sender, receiver);
        }
        let is_upward = match request.method() {
            _ if is_addressed_to_user(request) => false,
            Method::Publish | Method::Subscribe | Method::Refer => true,
            Method::Message => info.has(Param::ClientId) || request.part(Body::List).is_some(),
            Method::Invite if matches!(info.session_type(), Some(SessionType::Chat | SessionType::Prearranged)) => true,
            Method::Invite => !info.has(Param::RequestUri) || request.part(Body::List).is_some(),
            _ => false,
        };
        let is_vouched = has_caller && is_asserted && !link.is_second_hand && !sender.has(Client);
        match sender.has(Participating) {
            true if is_upward && (has_caller || sender.is_function()) => TO_CONTROLLING,
            false if is_upward && is_vouched => TO_CONTROLLING,
            _ if has_caller && is_addressed_to_user(request) => self.downward(request, sender, receiver),
            _ => [None; 2],
        }
    }

    /// A request on its way from a controlling function to a user.
    fn downward(&self, request: &McMessage, sender: Facts, receiver: Facts) -> Roles {
        let is_known_user =
            || self.bed.as_ref().zip(request.request_uri()).is_some_and(|(bed, uri)| bed.user_at(&uri).is_some());
        let is_only_controlling = sender.only() == Some(Controlling);
        if (is_addressed_to_user(request) || is_known_user()) && !is_only_controlling && !receiver.is_function() {
            return TO_CLIENT;
        }
        // A non-controlling function is invited to a group call in the same way as a member's function, and invites likewise.
        let may_be_regroup = request.method() == Method::Invite && request.info().has(Param::CallingGroupId);
        let serves_users = receiver.has(Participating) || is_only_controlling && !may_be_regroup;
        let controls = sender.has(Controlling) && (serves_users || is_only_controlling)
            || receiver.is_function() && serves_users && !may_be_regroup;
        [
            controls.then_some(Controlling).or(sender.only().filter(|role| *role == NonControlling)),
            serves_users.then_some(Participating),
        ]
    }
}

/// What was given wins, and what was seen stands only if it agrees.
fn overrule(seen: Roles, given: Roles) -> Roles {
    let agrees = |end: usize| match (given[end], seen[end]) {
        (Some(Server), Some(seen)) => seen != Client,
        (Some(given), Some(seen)) => given == seen,
        _ => true,
    };
    let role = |end: usize| match (given[end], given[1 - end]) {
        // Towards another function, a combined server acts as one of its own.
        (Some(Server), other) if other.or(seen[1 - end]).is_some_and(|other| other != Client) => {
            seen[end].filter(|_| agrees(0) && agrees(1))
        }
        (Some(role), _) => Some(role),
        (None, Some(Client)) => Some(Participating),
        (None, _) => seen[end].filter(|_| agrees(1 - end)),
    };
    [role(0), role(1)]
}

fn call_at(node: Place, request: &McMessage) -> Key {
    key((node.id, request.method(), request.info().text(Param::CallingUserId)))
}

fn is_focus(request: &McMessage) -> bool {
    request.method() == Method::Invite && Tag::Focus.is_in(request, H::Contact)
}

/// Whether it has what only a controlling function puts in.
fn is_downward(request: &McMessage) -> bool {
    let info = request.info();
    let is_to_caller = || info.text(Param::RequestUri).is_some_and(|uri| info.text(Param::CallingUserId) == Some(uri));
    is_focus(request)
        || info.has(Param::CallingGroupId)
        || info.has(Param::AlertIndRcvd)
        || request.method() == Method::Message && info.has(Param::AlertInd) && is_to_caller()
}

/// Whether the Request-URI is another name of the user whom the body names, as a public identity or a Contact is.
fn is_addressed_to_user(request: &McMessage) -> bool {
    let Some(named) = request.info().uri(Param::RequestUri) else { return false };
    request.request_uri().is_some_and(|uri| uri.user() == named.user() && uri != named)
}
