//! What a client does before it can call: registration (RFC 3261 10), service authorisation (7.2) and
//! affiliation (8.2.1.2), as the test bed asks. It does no I/O, and shares its endpoint with the calls.

mod actions;
mod requests;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use crate::mcvideo::presence::{FOREVER, Presence};
use crate::mcvideo::{AnswerMode, Body, McMessage};
use crate::sip::digest::{Challenge, Credentials};
use crate::sip::endpoint::{AlarmId, Endpoint, Event, Incoming, Owner, RequestId};
use crate::sip::{Draft, H, Hop, Message, Method, Status, Uri};
use crate::testbed::{Authorisation, Testbed, User};

const CALL_ID_PREFIX: &str = "preamble-";
/// A user's preamble is not tried again after so many failures, which could lock an account.
const MAX_FAILURES: u8 = 2;
const USUAL_EXPIRES: u32 = 3600;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub enum Phase {
    #[strum(to_string = "registration")]
    Registration,
    #[strum(to_string = "service authorisation")]
    Authorisation,
    #[strum(to_string = "affiliation")]
    Affiliation,
    /// The wait for the NOTIFY that says that the affiliations hold.
    #[strum(to_string = "affiliation")]
    Confirmation,
    /// A later change to the service settings, which leaves the user's standing as it is.
    #[strum(to_string = "change of settings")]
    Settings,
    #[strum(to_string = "log-off")]
    LogOff,
    #[strum(to_string = "de-registration")]
    Deregistration,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Pending(Phase),
    Ready,
    Failed(String),
    Out,
}

struct Member {
    user: User,
    /// How the user has asked to log on, which goes before the test bed's preamble.
    chosen: Option<Authorisation>,
    /// The user has logged off, and is not enrolled again unasked.
    is_switched_off: bool,
    answer_mode: Option<AnswerMode>,
    /// The answer mode has changed since it was last published.
    has_news: bool,
    standing: Standing,
    failures: u8,
    awaited: Option<(RequestId, Phase)>,
    /// The Call-ID and the latest CSeq of its REGISTER requests.
    sequence: (String, u32),
    expires: u32,
    is_registered: bool,
    /// When to refresh its registration and each of its publications.
    refreshes: Vec<(AlarmId, Phase)>,
    /// The SIP-ETag of its service authorisation and of its affiliations.
    entity_tags: BTreeMap<Phase, String>,
    /// The Call-ID of its subscription, and the groups that no NOTIFY has shown as affiliated.
    unconfirmed: (String, Vec<Uri>),
}

pub struct Enrolment {
    bed: Arc<Testbed>,
    hop: Hop,
    /// The outbound proxy, then the route that serves until a registrar gives a Service-Route.
    route: Vec<String>,
    members: BTreeMap<String, Member>,
}

/// The digest credentials that the test bed gives a user. The name defaults to the public identity's.
pub fn credentials(bed: &Testbed, user: &User) -> Result<Option<Credentials>, String> {
    let Some(given) = bed.access.credentials.get(&user.name) else { return Ok(None) };
    let Some(password) = &given.password else { return Ok(None) };
    let username = given.username.as_ref().map(|name| name.read()).transpose().map_err(|error| error.to_string())?;
    Ok(Some(Credentials {
        username: username.as_ref().map_or(user.public.user(), |name| name.expose()).into(),
        password: password.read().map_err(|error| error.to_string())?.expose().into(),
    }))
}

pub fn token(bed: &Testbed, user: &User) -> Result<Option<String>, String> {
    let source = bed.access.credentials.get(&user.name).and_then(|given| given.token.as_ref());
    source.map(|token| token.read().map(|token| token.expose().into()).map_err(|error| error.to_string())).transpose()
}

impl Enrolment {
    /// The events of this owner go to `on_event`.
    pub const OWNER: Owner = Owner(u32::MAX - 1);

    /// `hop` is the first hop. `route` is empty, or names it as an outbound proxy and perhaps a server behind it.
    pub fn new(bed: Arc<Testbed>, hop: Hop, route: Vec<String>) -> Enrolment {
        Enrolment { bed, hop, route, members: BTreeMap::new() }
    }

    pub fn owns(message: &Message) -> bool {
        message.call_id().starts_with(CALL_ID_PREFIX)
    }

    /// Whether a SIP core asserts the clients' identities, so that they only say which they prefer.
    pub fn is_behind_core(&self) -> bool {
        self.bed.access.register || !self.route.is_empty()
    }

    /// Makes a client's request or response fit for the first hop.
    pub fn adapt(&self, draft: &mut Draft) {
        adapt(draft, self.is_behind_core());
    }

    /// Gives the endpoint the user's credentials and route, and sends nothing.
    pub fn equip(&self, sip: &mut Endpoint, user: &User) -> Result<(), String> {
        credentials(&self.bed, user)?.into_iter().for_each(|given| sip.set_credentials(&user.public, given));
        if !self.route.is_empty() {
            sip.set_route(&user.public, self.route.clone());
        }
        Ok(())
    }

    /// Starts the user's preamble, unless it is under way or done.
    pub fn enrol(&mut self, sip: &mut Endpoint, user: &User) {
        self.with_member(sip, user, |users, sip, member| {
            let is_hopeless = member.failures >= MAX_FAILURES || member.is_switched_off;
            if is_hopeless || matches!(member.standing, Standing::Pending(_) | Standing::Ready) {
                return;
            }
            match users.equip(sip, user) {
                Ok(()) => users.begin(sip, member, Phase::Registration),
                Err(cause) => member.standing = Standing::Failed(format!("{}'s credentials: {cause}", user.name)),
            }
        });
    }

    fn with_member(&mut self, sip: &mut Endpoint, user: &User, work: impl FnOnce(&Self, &mut Endpoint, &mut Member)) {
        let asked = self.bed.access.expires.map(|time| time.as_secs().clamp(1, FOREVER.into()) as u32);
        let mut member = self.members.remove(&user.name).unwrap_or_else(|| Member {
            user: user.clone(),
            chosen: None,
            is_switched_off: false,
            answer_mode: user.answer_mode,
            has_news: false,
            standing: Standing::Out,
            failures: 0,
            awaited: None,
            sequence: (call_id(sip), 0),
            expires: asked.unwrap_or(USUAL_EXPIRES),
            is_registered: false,
            refreshes: Vec::new(),
            entity_tags: BTreeMap::new(),
            unconfirmed: Default::default(),
        });
        work(self, sip, &mut member);
        self.members.insert(user.name.clone(), member);
    }

    /// Goes through the user's preamble again, since the server has been made to forget it.
    pub fn enrol_anew(&mut self, sip: &mut Endpoint, user: &User) {
        self.members.get_mut(&user.name).into_iter().for_each(Member::lapse);
        self.enrol(sip, user);
    }

    /// As `enrol`, however often it has failed.
    pub fn persist(&mut self, sip: &mut Endpoint, user: &User) {
        self.members.entry(user.name.clone()).and_modify(|member| member.failures = 0);
        self.enrol(sip, user);
    }

    pub fn standing(&self, user: &str) -> &Standing {
        self.members.get(user).map_or(&Standing::Out, |member| &member.standing)
    }

    /// A user whose preamble has succeeded.
    pub fn anyone_ready(&self) -> Option<&User> {
        self.members.values().find(|member| member.standing == Standing::Ready).map(|member| &member.user)
    }

    pub fn is_busy(&self) -> bool {
        self.members.values().any(|member| matches!(member.standing, Standing::Pending(_)))
    }

    /// Fails every preamble that is still under way, for whoever will wait no longer.
    pub fn give_up(&mut self) {
        for member in self.members.values_mut() {
            let Standing::Pending(phase) = member.standing else { continue };
            let groups: Vec<&str> = member.unconfirmed.1.iter().map(Uri::as_str).collect();
            let cause = match member.awaited.take() {
                Some(_) => format!("{} did not answer", self.hop),
                None => format!("no NOTIFY showed {} as affiliated", groups.join(", ")),
            };
            member.fail(phase, &cause);
        }
    }

    pub fn hop(&self) -> Hop {
        self.hop
    }

    /// The server or the connection has been lost, so each user has to enrol again.
    pub fn lapse(&mut self) {
        self.members.values_mut().for_each(Member::lapse);
    }

    /// Logs everyone off and removes their registrations. It is over when `is_busy` says so.
    pub fn withdraw(&mut self, sip: &mut Endpoint) {
        for (name, mut member) in std::mem::take(&mut self.members) {
            member.refreshes.clear();
            self.begin(sip, &mut member, Phase::LogOff);
            self.members.insert(name, member);
        }
    }

    /// The error says that a user who was ready no longer is, because a refresh has failed.
    pub fn on_event(&mut self, sip: &mut Endpoint, event: Event) -> Result<(), String> {
        let is_concerned = |member: &&Member| match &event {
            Event::Response(reply) => member.awaited.is_some_and(|(request, _)| request == reply.request),
            Event::Request(incoming) => member.unconfirmed.0 == incoming.message.call_id(),
            Event::Alarm(alarm) => member.refreshes.iter().any(|(due, _)| due == alarm),
            _ => false,
        };
        let name = self.members.values().find(is_concerned).map(|member| member.user.name.clone());
        if let Event::Request(incoming) = &event {
            sip.respond(incoming.id, Draft::response(Status::OK));
        }
        let Some((name, mut member)) = name.and_then(|name| self.members.remove_entry(&name)) else { return Ok(()) };
        let was_ready = member.standing == Standing::Ready;
        match event {
            Event::Response(reply) => self.on_response(sip, &mut member, &reply.message),
            Event::Request(notify) => member.on_notify(sip, notify),
            Event::Alarm(alarm) => self.on_alarm(sip, &mut member, alarm),
            _ => {}
        }
        self.publish_news(sip, &mut member);
        match &self.members.entry(name).or_insert(member).standing {
            Standing::Failed(cause) if was_ready => Err(cause.clone()),
            _ => Ok(()),
        }
    }

    fn on_alarm(&self, sip: &mut Endpoint, member: &mut Member, alarm: AlarmId) {
        let Some(&(_, phase)) = member.refreshes.iter().find(|(due, _)| *due == alarm) else { return };
        if member.standing == Standing::Ready && member.awaited.is_none() {
            self.send(sip, member, phase);
        } else {
            member.refresh_within(sip, phase, 2);
        }
    }

    /// Carries out this phase, or the first after it that applies.
    fn begin(&self, sip: &mut Endpoint, member: &mut Member, phase: Phase) {
        let access = &self.bed.access;
        let applies = match phase {
            Phase::Registration => access.register || member.chosen.is_some(),
            Phase::Authorisation | Phase::Settings => self.carrier(member) != Authorisation::None && member.user.bound,
            Phase::Affiliation | Phase::Confirmation => {
                access.affiliate && member.user.bound && !self.bed.affiliations(&member.user).is_empty()
            }
            Phase::LogOff => member.entity_tags.contains_key(&Phase::Authorisation),
            Phase::Deregistration => member.is_registered,
        };
        if applies {
            member.standing = Standing::Pending(phase);
            self.send(sip, member, phase);
        } else {
            self.finish(sip, member, phase);
        }
    }

    fn finish(&self, sip: &mut Endpoint, member: &mut Member, phase: Phase) {
        match phase {
            Phase::Registration => self.begin(sip, member, Phase::Authorisation),
            Phase::Authorisation => self.begin(sip, member, Phase::Affiliation),
            Phase::Affiliation => self.begin(sip, member, Phase::Confirmation),
            Phase::Confirmation | Phase::Settings => member.standing = Standing::Ready,
            Phase::LogOff => self.begin(sip, member, Phase::Deregistration),
            Phase::Deregistration => member.standing = Standing::Out,
        }
    }

    fn on_response(&self, sip: &mut Endpoint, member: &mut Member, response: &Message) {
        let Some(status) = response.status().filter(|status| status.is_final()) else { return };
        let Some((_, phase)) = member.awaited.take() else { return };
        if response.method() == Method::Register {
            // Each challenge and each retry has used up a number.
            member.sequence.1 = member.sequence.1.max(response.number(H::CSeq).unwrap_or(0).min(1 << 30));
        }
        match phase {
            Phase::Deregistration => member.is_registered = false,
            Phase::LogOff => {}
            Phase::Settings if status.is_success() => member.on_published(sip, Phase::Authorisation, response),
            Phase::Settings => {}
            Phase::Confirmation if status.is_success() => return,
            // A server that keeps its affiliations to itself is taken at its word.
            Phase::Confirmation => {}
            // RFC 3903 4.1: the server has lost the state, or takes no PUBLISH without it.
            _ if !status.is_success() && member.is_refreshing(phase) => {
                member.entity_tags.remove(&phase);
                return self.send(sip, member, phase);
            }
            _ if !status.is_success() => return member.fail(phase, &self.refusal(&member.user, response)),
            Phase::Registration => self.on_registered(sip, member, response),
            Phase::Authorisation | Phase::Affiliation => member.on_published(sip, phase, response),
        }
        if member.standing == Standing::Pending(phase) {
            self.finish(sip, member, phase);
        }
    }

    fn on_registered(&self, sip: &mut Endpoint, member: &mut Member, response: &Message) {
        let ours = sip.contact_uri(&member.user.name, self.hop).parse().ok();
        let contact = response.values(H::Contact).find(|contact| contact.uri() == ours);
        let granted = contact.and_then(|contact| contact.params.get("expires")?.parse().ok());
        let seconds: u32 = granted.or(response.number(H::Expires)).unwrap_or(member.expires);
        // More than we asked for is the least that the registrar takes.
        (member.is_registered, member.expires) = (true, member.expires.max(seconds));
        member.refresh_within(sip, Phase::Registration, seconds);
        if response.has(H::ServiceRoute) {
            // RFC 3608 6.1.
            let proxy = self.route.iter().take(1).cloned();
            sip.set_route(
                &member.user.public,
                proxy.chain(response.texts(H::ServiceRoute).map(String::from)).collect(),
            );
        }
    }

    fn refusal(&self, user: &User, response: &Message) -> String {
        // The endpoint's own stand-in for a response has no Via.
        if !response.has(H::Via) {
            return format!("{} cannot be reached", self.hop);
        }
        let hint = match credentials(&self.bed, user) {
            _ if !response.status().is_some_and(Status::is_challenge) => "",
            _ if Challenge::all_in(response).is_empty() => {
                "; mcvet can answer only a digest with MD5 or SHA-2, not AKA"
            }
            Ok(Some(_)) => "; the username or the password is wrong",
            _ => "; give the user a `password-env` in the test bed",
        };
        let warning = response.header(H::Warning).map(|text| format!(" ({text})")).unwrap_or_default();
        format!("{} was answered with {}{warning}{hint}", response.method(), response.label())
    }
}

impl Member {
    fn lapse(&mut self) {
        (self.standing, self.failures, self.awaited) = (Standing::Out, 0, None);
        self.refreshes.clear();
    }

    fn fail(&mut self, phase: Phase, cause: &str) {
        self.failures = self.failures.saturating_add(1);
        self.standing = Standing::Failed(format!("{}'s {phase} failed: {cause}", self.user.name));
    }

    fn refresh_within(&mut self, sip: &mut Endpoint, phase: Phase, seconds: u32) {
        self.refreshes.retain(|(_, other)| *other != phase);
        self.refreshes.push((sip.set_alarm(Enrolment::OWNER, Duration::from_secs(seconds.max(1).into()) / 2), phase));
    }

    /// Whether the request of this phase only prolongs a publication.
    fn is_refreshing(&self, phase: Phase) -> bool {
        self.standing == Standing::Ready && self.entity_tags.contains_key(&phase)
    }

    fn on_published(&mut self, sip: &mut Endpoint, phase: Phase, response: &Message) {
        self.entity_tags.remove(&phase);
        self.entity_tags.extend(response.header(H::SipEtag).map(|tag| (phase, tag.into())));
        if let Some(seconds) = response.number(H::Expires).filter(|seconds| (1..FOREVER).contains(seconds)) {
            self.refresh_within(sip, phase, seconds);
        }
    }

    fn on_notify(&mut self, sip: &mut Endpoint, notify: Incoming) {
        let shown = McMessage::from(notify.message).xml(Body::Pidf).and_then(|root| Presence::read(&root));
        let items = shown.map(|presence| presence.items).unwrap_or_default();
        self.unconfirmed.1.retain(|group| !items.contains(&(group.clone(), true)));
        if self.unconfirmed.1.is_empty() && self.standing == Standing::Pending(Phase::Confirmation) {
            (self.standing, self.awaited) = (Standing::Ready, None);
            notify.dialog.into_iter().for_each(|dialog| _ = sip.unsubscribe(dialog, "presence"));
        }
    }
}

fn adapt(draft: &mut Draft, is_behind_core: bool) {
    // RFC 6050 5.1.2: this is the core's part, which falls to us when there is none.
    if !is_behind_core
        && draft.method().is_some()
        && draft.get(H::PAssertedService).is_none()
        && let Some(service) = draft.get(H::PPreferredService).map(String::from)
    {
        draft.add(H::PAssertedService, service);
    }
    for (name, _) in draft.headers.iter_mut().filter(|_| is_behind_core) {
        if name == H::PAssertedIdentity.as_str() {
            *name = H::PPreferredIdentity.as_str().into();
        }
    }
}

fn call_id(sip: &mut Endpoint) -> String {
    format!("{CALL_ID_PREFIX}{}", sip.unique())
}
