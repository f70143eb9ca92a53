//! The subscriptions that the IUT holds at the tester. Those that a client makes to its affiliations and aliases
//! outlive a scenario, as they do in a real network.

use super::network::NETWORK;
use super::{Party, Stage};
use crate::catalogue::Role;
use crate::mcvideo::presence::{Datum, FOREVER, GroupPresence, Member, Presence, Topic, affiliations};
use crate::mcvideo::xml::Tree;
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::endpoint::{DialogId, Incoming};
use crate::sip::{Draft, H, Method, Part, Status, Uri};
use crate::testbed::Testbed;

struct Subscription {
    dialog: DialogId,
    call_id: String,
    /// The party that it was made at.
    party: Party,
    event: String,
    /// The user and the topic, if it is a client's subscription to presence.
    watched: Option<(Uri, Topic)>,
    /// The user and the group, if it is a participating function's subscription to an affiliation.
    membership: Option<[Uri; 2]>,
    /// What the latest NOTIFY said.
    state: Option<Part>,
    /// It ends with its scenario.
    is_to_conference: bool,
}

/// The latest last.
#[derive(Default)]
pub(super) struct Subscriptions(Vec<Subscription>);

impl Subscriptions {
    pub fn party_in(&self, message: &McMessage) -> Option<&Party> {
        // A call may share the Call-ID.
        let is_its_own = matches!(message.method(), Method::Subscribe | Method::Notify);
        self.0.iter().find(|held| is_its_own && held.call_id == message.call_id()).map(|held| &held.party)
    }

    pub fn has(&self, dialog: DialogId) -> bool {
        self.0.iter().any(|held| held.dialog == dialog)
    }

    /// A step has told the subscriber something.
    pub fn note_notify(&mut self, dialog: DialogId, notify: &Draft) {
        for held in self.0.iter_mut().filter(|held| held.dialog == dialog) {
            held.state = notify.parts.first().cloned().or(held.state.take());
        }
    }
}

impl Stage {
    /// The dialog of the latest subscription that the client in use has to this topic.
    pub fn subscription(&self, topic: Topic) -> Option<DialogId> {
        let user = self.bed.id_of(self.client_in_use.as_ref()?)?;
        self.watching(user, topic).last().copied()
    }

    pub(super) fn has_subscriptions(&self, user: &Uri) -> bool {
        [Topic::Affiliation, Topic::Alias].into_iter().any(|topic| !self.watching(user, topic).is_empty())
    }

    fn watching(&self, user: &Uri, topic: Topic) -> Vec<DialogId> {
        let is_about = |(whose, about): &(Uri, Topic)| whose == user && *about == topic;
        let held = self.subscriptions.0.iter().filter(|held| held.watched.as_ref().is_some_and(is_about));
        held.map(|held| held.dialog).filter(|&dialog| self.sip.dialog(dialog).is_some()).collect()
    }

    /// Accepts a new subscription or a refresh, and says how things stand.
    pub(super) fn on_subscribe(&mut self, incoming: &Incoming, party: &Party, request: &McMessage) {
        if incoming.dialog.is_none() {
            self.sip.claim(incoming.id, NETWORK);
        }
        let accepted = self.usual_response_to(party, request, Status::OK);
        let Some(dialog) = self.sip.respond(incoming.id, accepted) else { return };
        self.hold_subscription(dialog, party, request);
        self.notify(dialog, request.number(H::Expires).unwrap_or(FOREVER));
    }

    /// Keeps a subscription that a step accepted, if it is one that outlives the scenario.
    pub(super) fn adopt_subscription(&mut self, dialog: DialogId, party: &Party, request: &McMessage) {
        if self.watched_by(request).is_some() {
            self.hold_subscription(dialog, party, request);
        }
    }

    fn hold_subscription(&mut self, dialog: DialogId, party: &Party, request: &McMessage) {
        if self.subscriptions.has(dialog) {
            return;
        }
        let watched = self.watched_by(request);
        let state = match &watched {
            Some((user, topic)) => first_state(&self.bed, user, *topic),
            None if self.role == Role::Participating => membership(&self.bed, request),
            None => None,
        };
        self.subscriptions.0.push(Subscription {
            dialog,
            call_id: request.call_id().into(),
            party: party.clone(),
            event: request.header(H::Event).unwrap_or_default().into(),
            watched,
            membership: named_in(request).filter(|_| self.role == Role::Participating),
            state,
            is_to_conference: request.lists(H::Event, "conference"),
        });
    }

    fn watched_by(&self, request: &McMessage) -> Option<(Uri, Topic)> {
        let is_to_presence = request.method() == Method::Subscribe && request.lists(H::Event, "presence");
        let identities = [H::PPreferredIdentity, H::PAssertedIdentity, H::From].into_iter();
        let sender = || identities.flat_map(|name| request.uris(name)).find_map(|identity| self.bed.user_at(&identity));
        // One that names a group is about the group's dynamic data.
        let user = match request.info().uri(Param::RequestUri) {
            Some(named) if self.bed.group(&named).is_some() => None,
            named => named.and_then(|id| self.bed.user(&id)).or_else(sender),
        };
        let topic = if request.info().has(Param::RequestType) { Topic::Alias } else { Topic::Affiliation };
        user.filter(|_| self.role == Role::Client && is_to_presence).map(|user| (user.id.clone(), topic))
    }

    /// Tells a client that all that it has published is in force.
    pub(super) fn grant(&mut self, asked: Presence) {
        for dialog in self.watching(&asked.user, asked.topic) {
            self.tell(dialog, Some(granted(asked.clone())));
        }
    }

    /// The subscription that a participating function has kept to this user's affiliation to this group.
    pub fn membership_subscription(&self, about: &[Uri; 2]) -> Option<DialogId> {
        let held = self.subscriptions.0.iter().rev().filter(|held| held.membership.as_ref() == Some(about));
        held.filter(|held| held.event == "presence")
            .map(|held| held.dialog)
            .find(|&dialog| self.sip.dialog(dialog).is_some())
    }

    /// Tells a participating function that what it has published of an affiliation is in force.
    pub(super) fn confirm(&mut self, publish: &McMessage) {
        let Some((dialog, [user, group])) =
            named_in(publish).and_then(|about| Some((self.membership_subscription(&about)?, about)))
        else {
            return;
        };
        let root = publish.xml(Body::Pidf).filter(|_| publish.number(H::Expires) != Some(0));
        let clients = root.iter().flat_map(affiliations).filter_map(|element| element.attribute("client"));
        let member = Member { user, clients: clients.map(String::from).collect(), aliases: Vec::new() };
        self.tell(dialog, Some(GroupPresence { is_granted: true, ..GroupPresence::new(&group, vec![member]) }.part()));
    }

    /// Tells a client that its affiliations and aliases are the test bed's again. One that has dropped a subscription
    /// answers 481, which ends it here too.
    pub(super) fn restore_presence(&mut self, user: &Uri) {
        for topic in [Topic::Affiliation, Topic::Alias] {
            for dialog in self.watching(user, topic) {
                self.tell(dialog, first_state(&self.bed, user, topic));
            }
        }
        self.flush(None, false);
    }

    pub(super) fn end_conference_subscriptions(&mut self) {
        self.subscriptions.0.retain(|held| self.sip.dialog(held.dialog).is_some());
        let ending = self.subscriptions.0.iter().filter(|held| held.is_to_conference);
        for dialog in ending.map(|held| held.dialog).collect::<Vec<_>>() {
            self.send_notify(dialog, "terminated;reason=noresource".into());
        }
        self.flush(None, false);
    }

    fn tell(&mut self, dialog: DialogId, state: Option<Part>) {
        self.subscriptions
            .0
            .iter_mut()
            .filter(|held| held.dialog == dialog)
            .for_each(|held| held.state = state.clone());
        self.notify(dialog, FOREVER);
    }

    fn notify(&mut self, dialog: DialogId, expires: u32) {
        let lifetime =
            if expires == 0 { "terminated;reason=timeout".into() } else { format!("active;expires={expires}") };
        self.send_notify(dialog, lifetime);
    }

    fn send_notify(&mut self, dialog: DialogId, lifetime: String) {
        let Some(held) = self.subscriptions.0.iter().find(|held| held.dialog == dialog) else { return };
        let mut notify = Draft::in_dialog(Method::Notify)
            .with(H::Contact, self.sip.contact_in(dialog).unwrap_or_default())
            .with(H::Event, &held.event)
            .with(H::SubscriptionState, lifetime);
        notify.parts.extend(held.state.clone());
        self.sip.queue_in(dialog, notify);
    }
}

/// What the test bed gives a user before any scenario.
fn first_state(bed: &Testbed, user: &Uri, topic: Topic) -> Option<Part> {
    let user = bed.user(user)?;
    let items = if topic == Topic::Alias { bed.active_aliases(user) } else { bed.affiliations(user) };
    let asked = Presence::request(topic, &user.id, &user.client_id, &items, String::new());
    Some(granted(Presence { publication: None, ..asked }))
}

fn granted(mut asked: Presence) -> Part {
    asked.items.iter_mut().for_each(|(_, is_granted)| *is_granted = true);
    asked.part()
}

/// The user and the group that a participating function's request is about.
fn named_in(request: &McMessage) -> Option<[Uri; 2]> {
    let about = [request.info().uri(Param::CallingUserId)?, request.info().uri(Param::RequestUri)?];
    Datum::asked_by(request).is_empty().then_some(about)
}

/// What a controlling function says of the user and the group that a SUBSCRIBE names.
fn membership(bed: &Testbed, subscribe: &McMessage) -> Option<Part> {
    let group = bed.group(&subscribe.info().uri(Param::RequestUri)?)?;
    let user = bed.user(&subscribe.info().uri(Param::CallingUserId)?)?;
    let clients = group.affiliated.contains(&user.name).then(|| user.client_id.clone()).into_iter().collect();
    let member = Member { user: user.id.clone(), clients, aliases: Vec::new() };
    Some(GroupPresence { is_granted: true, ..GroupPresence::new(&group.id, vec![member]) }.part())
}
