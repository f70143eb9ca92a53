//! A user's affiliations (8.2.2) and functional aliases (20.2.2), as the function that serves the user keeps them.

mod affiliation;
mod relayed;

use std::collections::HashMap;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{calls, profile};
use crate::mcvideo::presence::{self, Datum, FOREVER, Presence, Topic};
use crate::mcvideo::{Body, Info, McMessage, Param, SessionType, tags};
use crate::roles::environment::{Environment, Neighbour, Reply, Request};
use crate::roles::index::Index;
use crate::roles::refusal::{Outcome, Refusal, require};
use crate::sip::endpoint::{AlarmId, DialogId};
use crate::sip::publication::{Publications, Published};
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::{Service, Testbed, User};

/// How the user part of our Contact in a subscription begins.
const PREFIX: &str = "presence-";

#[derive(Default)]
pub struct Directory {
    affiliations: affiliation::Affiliations,
    /// Only for users who have changed theirs since the start, with the p-id of that PUBLISH.
    aliases: HashMap<Uri, (Vec<Uri>, Option<String>)>,
    subscribers: FxHashMap<DialogId, (Uri, Topic)>,
    by_user: Index<Uri, DialogId>,
    pub watches: relayed::Watches,
    publications: Publications<Topic>,
    /// The PUBLISH whose time runs out with each alarm, unless it has been refreshed.
    expiries: FxHashMap<AlarmId, (McMessage, Topic)>,
}

/// Whether a request affiliates its sender implicitly (8.1).
fn affiliates(info: &Info) -> bool {
    info.session_type() == Some(SessionType::Chat)
        || [Param::EmergencyInd, Param::ImminentPerilInd, Param::AlertInd].into_iter().any(|param| info.is_true(param))
}

impl Directory {
    pub fn has_alias(&self, bed: &Testbed, user: &User, alias: &Uri) -> bool {
        let published = self.aliases.get(&user.id);
        published.map_or_else(|| bed.active_aliases(user).contains(alias), |(aliases, _)| aliases.contains(alias))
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
        let user = if state == Some(Topic::Affiliation) { admit(env.bed, user, message)? } else { user };
        let (response, published) = self.publications.receive(env.sip, &user.id, message, state);
        env.respond(request, response);
        if let Published::Set(topic) | Published::Refreshed(topic) = published
            && let Some(seconds) = message.number(H::Expires).filter(|&seconds| seconds != FOREVER)
        {
            let alarm = env.sip.set_alarm(env.owner, Duration::from_secs(seconds.into()));
            self.expiries.insert(alarm, (message.clone(), topic));
        }
        match published {
            Published::Set(topic) => self.apply(env, user, message, topic, presence),
            Published::Removed(topic) => {
                self.apply(env, user, message, topic, presence.map(|asked| Presence { items: Vec::new(), ..asked }))
            }
            _ => {}
        }
        Ok(())
    }

    /// 8.2.2.2.15: adds the groups that the profile lists as `<ImplicitAffiliations>`.
    pub fn affiliate_by_profile(&mut self, env: &mut Environment<'_>, user: &User) {
        let held = self.affiliations.groups(env.bed, user);
        let lacking: Vec<Uri> = env.bed.affiliations(user).into_iter().filter(|group| !held.contains(group)).collect();
        if !lacking.is_empty() {
            self.affiliations.replace(env, user, None, [held, lacking].concat());
            self.notify_all(env, user, Topic::Affiliation, None);
        }
    }

    /// 7.3.5: the user has logged off.
    pub fn end_affiliations(&mut self, env: &mut Environment<'_>, user: &User) {
        self.affiliations.replace(env, user, None, Vec::new());
        self.notify_all(env, user, Topic::Affiliation, None);
    }

    pub fn on_alarm(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        if let Some((publish, topic)) = self.expiries.remove(&alarm)
            && let Ok(user) = profile::caller(env.bed, &publish)
            && !self.publications.states(&user.id, env.sip.now()).any(|state| *state == topic)
        {
            self.apply(env, user, &publish, topic, None);
        }
    }

    /// With no document, the user wants nothing.
    fn apply(
        &mut self,
        env: &mut Environment<'_>,
        user: &User,
        request: &McMessage,
        topic: Topic,
        asked: Option<Presence>,
    ) {
        let wanted = asked.iter().flat_map(|asked| &asked.items).map(|(uri, _)| uri.clone()).collect();
        let publication = asked.as_ref().and_then(|asked| asked.publication.clone());
        match topic {
            Topic::Alias => self.activate(env, user, request, wanted, publication.clone()),
            // 8.2.2.2.3: a document about somebody else changes nothing, though it has had its 200.
            Topic::Affiliation if asked.as_ref().is_some_and(|asked| asked.user != user.id) => return,
            Topic::Affiliation => {
                let client = asked.map(|asked| asked.client).filter(|client| !client.is_empty());
                self.affiliations.replace(env, user, client, wanted)
            }
        }
        self.notify_all(env, user, topic, publication.as_deref());
    }

    fn activate(
        &mut self,
        env: &mut Environment<'_>,
        user: &User,
        request: &McMessage,
        mut wanted: Vec<Uri>,
        publication: Option<String>,
    ) {
        wanted.retain(|alias| user.aliases.iter().any(|entry| env.bed.id_of(&entry.name) == Some(alias)));
        let presence = Presence::request(Topic::Alias, &user.id, &user.client_id, &wanted, env.sip.unique());
        let controller = env.bed.system.controller(Service::FunctionalAlias);
        let publish = calls::on_behalf_of(env, user, request, Method::Publish, controller)
            .with(H::Event, "presence")
            .with(H::Expires, FOREVER.to_string())
            .with_part(Info::default().with(Param::RequestUri, &user.id).with(Param::CallingUserId, &user.id).part())
            .with_part(presence.part());
        env.send(Neighbour::Controlling, publish);
        self.aliases.insert(user.id.clone(), (wanted, publication));
    }

    /// Whether a request would affiliate the user to more groups than N2.
    pub fn exceeds_affiliations(&self, bed: &Testbed, user: &User, info: &Info) -> bool {
        affiliates(info) && {
            let held = self.affiliations.groups(bed, user);
            held.len() >= user.max_affiliations && info.uri(Param::RequestUri).is_some_and(|id| !held.contains(&id))
        }
    }

    /// 8.1 and 8.2.2.2.13: a chat join, a priority call or an alert that its owner has accepted affiliates the sender.
    pub fn on_accepted(&mut self, env: &mut Environment<'_>, request: &McMessage) {
        let info = request.info();
        if affiliates(info)
            && request.is_initial()
            && !env.bed.system.is_terminating(request)
            && let Some(group) = info.uri(Param::RequestUri).and_then(|id| env.bed.group(&id))
            && let Ok(user) = profile::caller(env.bed, request)
            && self.affiliations.complete(env.bed, user, &group.id)
        {
            self.notify_all(env, user, Topic::Affiliation, None);
        }
    }

    pub fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        self.watches.on_reply(env, reply);
        if let Some(user) = self.affiliations.on_reply(env, reply) {
            self.notify_all(env, user, Topic::Affiliation, None);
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
        let user = if is_alias { user } else { affiliation::served_user(env.bed, user, &request.message)? };
        let contact = tags::contact(&env.new_uri(PREFIX, request.hop));
        if let Some(dialog) = env.respond(request, accepted(request).with(H::Contact, contact)) {
            self.by_user.insert(user.id.clone(), dialog);
            self.subscribers
                .insert(dialog, (user.id.clone(), if is_alias { Topic::Alias } else { Topic::Affiliation }));
            self.notify(env, dialog, request.message.number(H::Expires) == Some(0), None);
        }
        Ok(())
    }

    pub fn on_resubscribe(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        if self.watches.on_resubscribe(env, request, dialog) {
            return Ok(());
        }
        require(self.subscribers.contains_key(&dialog), Status::DOES_NOT_EXIST)?;
        env.respond(request, accepted(request));
        self.notify(env, dialog, request.message.number(H::Expires) == Some(0), None);
        Ok(())
    }

    /// A controlling function tells of a group's dynamic data, or of a user's affiliation.
    pub fn on_notify(&mut self, env: &mut Environment<'_>, request: &Request, dialog: DialogId) -> Outcome {
        require(!self.subscribers.contains_key(&dialog), Status::DOES_NOT_EXIST)?;
        if self.watches.on_notify(env, request, dialog) {
            return Ok(());
        }
        env.accept(request);
        if let Some(user) = self.affiliations.on_notify(env, &request.message, dialog) {
            self.notify_all(env, user, Topic::Affiliation, None);
        }
        Ok(())
    }

    pub fn on_lost(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        self.forget(dialog);
        self.watches.on_lost(env, dialog);
        self.affiliations.on_lost(dialog);
    }

    fn forget(&mut self, dialog: DialogId) {
        if let Some((user, _)) = self.subscribers.remove(&dialog) {
            self.by_user.remove(&user, dialog);
        }
    }

    fn notify_all(&mut self, env: &mut Environment<'_>, user: &User, topic: Topic, publication: Option<&str>) {
        for dialog in self.by_user.get(&user.id) {
            if self.subscribers.get(&dialog).is_some_and(|(_, watched)| *watched == topic) {
                self.notify(env, dialog, false, publication);
            }
        }
    }

    /// `publication` is the p-id of the PUBLISH that causes it.
    fn notify(&mut self, env: &mut Environment<'_>, dialog: DialogId, is_last: bool, publication: Option<&str>) {
        let Some((user, topic)) =
            self.subscribers.get(&dialog).and_then(|(id, topic)| Some((env.bed.user(id)?, *topic)))
        else {
            return;
        };
        let body = match topic {
            Topic::Affiliation => self.affiliations.report(env.bed, user, publication),
            Topic::Alias => {
                let published = self.aliases.get(&user.id).cloned();
                let (aliases, publication) = published.unwrap_or_else(|| (env.bed.active_aliases(user), None));
                let items = aliases.into_iter().map(|alias| (alias, true)).collect();
                Presence {
                    items,
                    publication,
                    ..Presence::request(topic, &user.id, &user.client_id, &[], String::new())
                }
                .part()
            }
        };
        let notify = presence::notification(env.sip.contact_in(dialog).unwrap_or_default(), is_last);
        env.sip.queue_in(dialog, notify.with_part(body));
        if is_last {
            self.forget(dialog);
        }
    }
}

/// The refusals of 8.2.2.2.3. Gives the served user.
fn admit<'a>(bed: &'a Testbed, sender: &'a User, publish: &McMessage) -> Outcome<&'a User> {
    let user = affiliation::served_user(bed, sender, publish)?;
    require(presence::has_whole_interval(publish), Refusal::TooBrief(FOREVER))?;
    Ok(user)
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
