//! A user's affiliations (8.2.2) and functional aliases (20.2.2), as the function that serves the user keeps them.

mod group_data;

use std::collections::HashMap;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{calls, profile};
use crate::mcvideo::presence::{self, Datum, FOREVER, GroupPresence, Member, Presence, Topic};
use crate::mcvideo::{Body, Info, McMessage, Param, tags};
use crate::roles::environment::{Environment, Neighbour, Reply, Request};
use crate::roles::index::Index;
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::{AlarmId, DialogId, RequestId};
use crate::sip::publication::{Publications, Published};
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::{GroupKind, Service, Testbed, User};

/// How the user part of our Contact in a subscription begins.
const PREFIX: &str = "presence-";

#[derive(Default)]
pub struct Directory {
    /// Only for users who have changed something since the start.
    records: HashMap<Uri, Record>,
    subscribers: FxHashMap<DialogId, (Uri, Topic)>,
    by_user: Index<Uri, DialogId>,
    /// The user and group of each PUBLISH to a controlling function, and whether it asks to affiliate.
    asked: FxHashMap<RequestId, (Uri, Uri, bool)>,
    watches: group_data::Watches,
    publications: Publications<Topic>,
    /// The PUBLISH whose time runs out with each alarm, unless it has been refreshed.
    expiries: FxHashMap<AlarmId, (McMessage, Topic)>,
}

struct Record {
    groups: Vec<Uri>,
    aliases: Vec<Uri>,
    /// The latest p-id of each topic.
    publications: [Option<String>; 2],
    awaited: usize,
}

impl Record {
    /// Gives whether that is news.
    fn set_affiliated(&mut self, group: &Uri, is_affiliated: bool) -> bool {
        let was_affiliated = self.groups.contains(group);
        self.groups.retain(|other| other != group);
        self.groups.extend(is_affiliated.then(|| group.clone()));
        was_affiliated != is_affiliated
    }
}

impl Directory {
    fn record(&mut self, bed: &Testbed, user: &User) -> &mut Record {
        let initial = || Record {
            groups: bed.affiliations(user),
            aliases: bed.active_aliases(user),
            publications: [None, None],
            awaited: 0,
        };
        self.records.entry(user.id.clone()).or_insert_with(initial)
    }

    pub fn has_alias(&self, bed: &Testbed, user: &User, alias: &Uri) -> bool {
        self.records
            .get(&user.id)
            .map_or_else(|| bed.active_aliases(user).contains(alias), |record| record.aliases.contains(alias))
    }

    pub fn on_publish(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let user = profile::caller(env.bed, message)?;
        require(message.lists(H::Event, "presence"), Status(489))?;
        let presence = message.xml(Body::Pidf).and_then(|root| Presence::read(&root));
        let state = match &presence {
            Some(presence) => Some(presence.topic),
            // With an entity tag, a body that only names the user leaves the state as it is.
            None => (!message.has(H::SipIfMatch)).then_some(Topic::Affiliation),
        };
        let (response, published) = self.publications.receive(env.sip, &user.id, message, state);
        env.respond(request, response);
        if let Published::Set(topic) | Published::Refreshed(topic) = published
            && let Some(seconds) = message.number(H::Expires).filter(|&seconds| seconds != FOREVER)
        {
            let alarm = env.sip.set_alarm(env.owner, Duration::from_secs(seconds.into()));
            self.expiries.insert(alarm, (message.clone(), topic));
        }
        let (items, id) = presence.map(|presence| (presence.items, presence.publication)).unwrap_or_default();
        let (topic, wanted) = match published {
            Published::Set(topic) => (topic, items.into_iter().map(|(uri, _)| uri).collect()),
            Published::Removed(topic) => (topic, Vec::new()),
            _ => return Ok(()),
        };
        self.record(env.bed, user).publications[topic as usize] = id;
        self.apply(env, user, message, topic, wanted);
        Ok(())
    }

    /// 8.2.2.2.15: adds the groups that the profile lists as `<ImplicitAffiliations>`.
    pub fn affiliate_by_profile(&mut self, env: &mut Environment<'_>, user: &User, request: &McMessage) {
        let Some(held) = self.records.get(&user.id).map(|record| record.groups.clone()) else { return };
        let lacking: Vec<Uri> = env.bed.affiliations(user).into_iter().filter(|group| !held.contains(group)).collect();
        if !lacking.is_empty() {
            self.affiliate(env, user, request, &[held, lacking].concat());
        }
    }

    /// 7.3.5: the user has logged off.
    pub fn end_affiliations(&mut self, env: &mut Environment<'_>, user: &User, request: &McMessage) {
        self.record(env.bed, user).groups.clear();
        self.affiliate(env, user, request, &[]);
    }

    pub fn on_alarm(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        if let Some((publish, topic)) = self.expiries.remove(&alarm)
            && let Ok(user) = profile::caller(env.bed, &publish)
            && !self.publications.states(&user.id, env.sip.now()).any(|state| *state == topic)
        {
            self.apply(env, user, &publish, topic, Vec::new());
        }
    }

    fn apply(&mut self, env: &mut Environment<'_>, user: &User, request: &McMessage, topic: Topic, wanted: Vec<Uri>) {
        match topic {
            Topic::Alias => self.activate(env, user, request, wanted),
            Topic::Affiliation => self.affiliate(env, user, request, &wanted),
        }
    }

    fn activate(&mut self, env: &mut Environment<'_>, user: &User, request: &McMessage, mut wanted: Vec<Uri>) {
        wanted.retain(|alias| user.aliases.iter().any(|entry| env.bed.id_of(&entry.name) == Some(alias)));
        let presence = Presence::request(Topic::Alias, &user.id, &user.client_id, &wanted, env.sip.unique());
        let publish = publish(env, user, request, Service::FunctionalAlias, &user.id, true).with_part(presence.part());
        env.send(Neighbour::Controlling, publish);
        self.record(env.bed, user).aliases = wanted;
        self.notify_all(env, user, Topic::Alias);
    }

    /// Tells the controlling function about every group of the user's, since a call or an alert may have
    /// affiliated the user there without this function knowing.
    fn affiliate(&mut self, env: &mut Environment<'_>, user: &User, request: &McMessage, wanted: &[Uri]) {
        let own = env
            .bed
            .groups_with(&user.name)
            .filter(|group| group.kind != GroupKind::Adhoc && group.members.contains(&user.name));
        let unwanted = own.map(|group| &group.id).filter(|group| !wanted.contains(group));
        for (group, affiliates) in wanted.iter().map(|group| (group, true)).chain(unwanted.map(|group| (group, false)))
        {
            let clients = affiliates.then(|| user.client_id.clone()).into_iter().collect();
            let member = Member { user: user.id.clone(), clients, aliases: Vec::new() };
            let body =
                GroupPresence { publication: Some(env.sip.unique()), ..GroupPresence::new(group, vec![member]) }.part();
            let publish = publish(env, user, request, Service::Group, group, affiliates).with_part(body);
            self.asked.insert(env.send(Neighbour::Controlling, publish), (user.id.clone(), group.clone(), affiliates));
            self.record(env.bed, user).awaited += 1;
        }
        if self.record(env.bed, user).awaited == 0 {
            self.notify_all(env, user, Topic::Affiliation);
        }
    }

    pub fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        self.watches.on_reply(env, reply);
        let Some((id, group, affiliates)) =
            Some(reply).filter(|r| r.status.is_final()).and_then(|r| self.asked.remove(&r.request))
        else {
            return;
        };
        let Some(user) = env.bed.user(&id) else { return };
        let record = self.record(env.bed, user);
        let is_affiliated = affiliates && reply.status.is_success();
        if record.set_affiliated(&group, is_affiliated) && is_affiliated {
            // The controlling function has the last word, which one fetch of the user's tuple brings.
            let fetch =
                subscribe(env, user, &group, 0).with_part(presence::filter(&env.sip.unique(), user.id.as_str()));
            env.send(Neighbour::Controlling, fetch);
        }
        record.awaited -= 1;
        if record.awaited == 0 {
            self.notify_all(env, user, Topic::Affiliation);
        }
    }

    pub fn on_subscribe(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let user = profile::caller(env.bed, &request.message)?;
        require(request.message.lists(H::Event, "presence"), Status(489))?;
        let data = Datum::asked_by(&request.message);
        if !data.is_empty() {
            return self.watches.start(env, user, request, data);
        }
        let is_alias = request.message.info().text(Param::RequestType) == Some("functional-alias-status-determination");
        let contact = tags::contact(&env.new_uri(PREFIX, request.hop));
        if let Some(dialog) = env.respond(request, accepted(request).with(H::Contact, contact)) {
            self.by_user.insert(user.id.clone(), dialog);
            self.subscribers
                .insert(dialog, (user.id.clone(), if is_alias { Topic::Alias } else { Topic::Affiliation }));
            self.notify(env, dialog, request.message.number(H::Expires) == Some(0));
        }
        Ok(())
    }

    pub fn on_resubscribe(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        if self.watches.on_resubscribe(env, request, dialog) {
            return Ok(());
        }
        require(self.subscribers.contains_key(&dialog), Status::DOES_NOT_EXIST)?;
        env.respond(request, accepted(request));
        self.notify(env, dialog, request.message.number(H::Expires) == Some(0));
        Ok(())
    }

    /// A controlling function tells of a group's dynamic data, or of a user's affiliation.
    pub fn on_notify(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        require(!self.subscribers.contains_key(&dialog), Status::DOES_NOT_EXIST)?;
        if self.watches.on_notify(env, request, dialog) {
            return Ok(());
        }
        env.accept(request);
        let told = request.message.xml(Body::Pidf).and_then(|root| presence::standings(&root));
        let Some((group, standings)) = told else { return Ok(()) };
        for (id, is_affiliated) in standings {
            let Some(user) = env.bed.user(&id) else { continue };
            let record = self.record(env.bed, user);
            // A PUBLISH that is under way is newer than this.
            if record.awaited == 0 && record.set_affiliated(&group, is_affiliated) {
                self.notify_all(env, user, Topic::Affiliation);
            }
        }
        Ok(())
    }

    pub fn on_lost(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        self.forget(dialog);
        self.watches.on_lost(env, dialog);
    }

    fn forget(&mut self, dialog: DialogId) {
        if let Some((user, _)) = self.subscribers.remove(&dialog) {
            self.by_user.remove(&user, dialog);
        }
    }

    fn notify_all(&mut self, env: &mut Environment<'_>, user: &User, topic: Topic) {
        for dialog in self.by_user.get(&user.id) {
            if self.subscribers.get(&dialog).is_some_and(|(_, watched)| *watched == topic) {
                self.notify(env, dialog, false);
            }
        }
    }

    fn notify(&mut self, env: &mut Environment<'_>, dialog: DialogId, is_last: bool) {
        let Some((user, topic)) =
            self.subscribers.get(&dialog).and_then(|(id, topic)| Some((env.bed.user(id)?, *topic)))
        else {
            return;
        };
        let record = self.record(env.bed, user);
        let items = if topic == Topic::Alias { &record.aliases } else { &record.groups };
        let presence = Presence {
            items: items.iter().map(|uri| (uri.clone(), true)).collect(),
            // A p-id says that its PUBLISH has been dealt with.
            publication: record.publications[topic as usize]
                .clone()
                .filter(|_| topic == Topic::Alias || record.awaited == 0),
            ..Presence::request(topic, &user.id, &user.client_id, &[], String::new())
        };
        let notify = presence::notification(env.sip.contact_in(dialog).unwrap_or_default(), is_last);
        env.sip.queue_in(dialog, notify.with_part(presence.part()));
        if is_last {
            self.forget(dialog);
        }
    }
}

fn accepted(subscribe: &Request) -> Draft {
    Draft::response(Status::OK).with(H::Expires, subscribe.message.number(H::Expires).unwrap_or(FOREVER).to_string())
}

/// A SUBSCRIBE to a group's controlling function, with no filter yet.
fn subscribe(env: &mut Environment<'_>, user: &User, group: &Uri, expires: u32) -> Draft {
    let contact = tags::contact(&env.new_uri(PREFIX, env.hop(Neighbour::Controlling)));
    let subscribe = env.asserted(Method::Subscribe, env.bed.system.controller(Service::Group), &user.public);
    env.with_own_identity(subscribe, None)
        .with(H::Contact, contact)
        .with(H::Event, "presence")
        .with(H::Accept, Body::Pidf.media_types()[0])
        .with(H::Expires, expires.to_string())
        .with_part(Info::default().with(Param::RequestUri, group).with(Param::CallingUserId, &user.id).part())
}

fn publish(
    env: &Environment<'_>,
    user: &User,
    request: &McMessage,
    service: Service,
    about: &Uri,
    lasts: bool,
) -> Draft {
    calls::on_behalf_of(env, user, request, Method::Publish, env.bed.system.controller(service))
        .with(H::Event, "presence")
        .with(H::Expires, if lasts { FOREVER } else { 0 }.to_string())
        .with_part(Info::default().with(Param::RequestUri, about).with(Param::CallingUserId, &user.id).part())
}
