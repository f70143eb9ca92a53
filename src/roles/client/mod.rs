//! The MCVideo client.

mod adhoc;
mod affiliation;
mod alerts;
mod aliases;
mod calls;
mod conference;
mod incoming;
mod location;
mod log_on;
pub mod off_network;
mod pre_established;
mod priority;
mod selected_group;
mod states;

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;

use super::environment::{Environment, Neighbour, Reply, Request};
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::{Info, Param, SessionType, tags};
use crate::sip::endpoint::{DialogId, Event, RequestId};
use crate::sip::{Draft, H, Hop, Method, Uri};
use crate::testbed::{Testbed, User};
use crate::user_interface::{Action, Indication, Machine, StateQuery};
use states::States;

/// What to do with the responses to a request.
type Continuation = Box<dyn FnMut(&mut Client, &mut Environment<'_>, &Reply)>;

pub struct Client {
    user: Rc<User>,
    /// Nobody is there: it answers every call and shows nothing.
    is_unattended: bool,
    /// It stands behind no SIP core, so it asserts its identity itself.
    asserts_identity: bool,
    states: States,
    calls: BTreeMap<DialogId, Call>,
    /// INVITEs that await their final response, with their targets.
    dialling: BTreeMap<RequestId, Option<Uri>>,
    /// The session identity of each prearranged group's latest call.
    rejoinable: HashMap<Uri, Uri>,
    ringing: Vec<Request>,
    continuations: BTreeMap<RequestId, Continuation>,
    session: Option<pre_established::Session>,
    selected_group: Option<Uri>,
    affiliations: affiliation::Affiliations,
    aliases: aliases::Aliases,
    /// Its subscriptions to the state of calls.
    conferences: Vec<DialogId>,
    reporter: location::Reporter,
    /// The type of the latest ambient viewing call, and whether this user is the one viewed.
    viewing: Option<(ViewingType, bool)>,
    push_url: Option<String>,
    shown: VecDeque<Indication>,
}

#[derive(Clone)]
struct Call {
    kind: SessionType,
    /// The group or the other user.
    target: Option<Uri>,
    is_broadcast: bool,
    /// The request whose 2xx bore warning 149, until its INFO comes.
    unsettled: Option<priority::Asked>,
}

impl Call {
    fn new(kind: SessionType, target: Option<Uri>) -> Call {
        Call { kind, target, is_broadcast: false, unsettled: None }
    }

    fn is_group(&self) -> bool {
        matches!(self.kind, SessionType::Chat | SessionType::Prearranged | SessionType::Adhoc)
    }
}

impl Client {
    pub fn new(bed: &Testbed, user: &User) -> Client {
        Client {
            user: Rc::new(user.clone()),
            is_unattended: false,
            asserts_identity: false,
            states: States::default(),
            calls: BTreeMap::new(),
            dialling: BTreeMap::new(),
            rejoinable: HashMap::new(),
            ringing: Vec::new(),
            continuations: BTreeMap::new(),
            session: None,
            selected_group: None,
            affiliations: affiliation::Affiliations::new(bed.affiliations(user)),
            aliases: aliases::Aliases::new(bed.active_aliases(user)),
            conferences: Vec::new(),
            reporter: Default::default(),
            viewing: None,
            push_url: None,
            shown: VecDeque::new(),
        }
    }

    pub fn unattended(self) -> Client {
        Client { is_unattended: true, ..self }
    }

    pub fn asserting_identity(self) -> Client {
        Client { asserts_identity: true, ..self }
    }

    pub fn name(&self) -> &str {
        &self.user.name
    }

    pub fn poll_indication(&mut self) -> Option<Indication> {
        self.shown.pop_front()
    }

    pub fn act(&mut self, env: &mut Environment<'_>, action: Action) {
        let outcome = match action {
            Action::Call { callee, options } => {
                let event = location::event_of(&callee, &options);
                self.call(env, callee, options).map(|()| event.into_iter().for_each(|event| self.trigger(env, event)))
            }
            Action::Upgrade { target, priority, alert, transmit } => {
                self.upgrade(env, &target, priority, alert, transmit)
            }
            Action::CancelEmergency { target, alert_of } => self.cancel_emergency(env, &target, alert_of),
            Action::CancelImminentPeril { group } => self.cancel_imminent_peril(env, &group),
            Action::Alert { group } => self.alert(env, &group),
            Action::CancelAlert { group, alert_of } => self.cancel_alert(env, &group, alert_of),
            Action::ClearEmergencyState => {
                self.states.in_emergency = false;
                Ok(())
            }
            Action::Answer => self.pick_up(env, true),
            Action::Decline => self.pick_up(env, false),
            Action::HangUp { target } => self.hang_up(env, target.as_ref()),
            Action::Release => self.leave_over_session(env, None),
            Action::RegainCoverage => self.regain_coverage(env),
            Action::WatchParticipants { group } => self.watch_participants(env, &group),
            Action::PreEstablish => self.pre_establish(env),
            Action::ChangeGroupOf { user, group } => self.change_group_of(env, &user, &group),
            Action::Affiliate { group } => self.affiliate(env, &group, true, None),
            Action::Deaffiliate { group } => self.affiliate(env, &group, false, None),
            Action::Activate { aliases, take_over, by_location } => self.activate(env, aliases, take_over, by_location),
            Action::Deactivate { alias, by_location } => self.deactivate(env, &alias, by_location),
            Action::Bind { alias, groups, as_alias } => self.bind(env, true, &alias, &groups, as_alias),
            Action::Unbind { alias, groups, as_alias } => self.bind(env, false, &alias, &groups, as_alias),
            Action::FetchSettings => self.fetch_settings(env),
            Action::Locate { users } => self.locate(env, &users),
            Action::ConfigureLocation { users, period } => self.configure_location_of(env, &users, period),
            // The host keeps the enrolment and the off-network side of its clients.
            Action::LogOn { .. } | Action::LogOff | Action::SetAnswerMode { .. } | Action::OffNetwork(_) => {
                Err(Indication::NotAllowed)
            }
            Action::Reset => self.reset(env),
        };
        outcome.unwrap_or_else(|refusal| self.show(refusal));
    }

    /// The name of a state, as `Machine::states` gives it, or a URI.
    pub fn state(&self, query: &StateQuery) -> String {
        let target = query.target.as_ref().map(|target| self.states.get(target)).unwrap_or_default();
        let index = match query.machine {
            Machine::Mves => usize::from(self.states.in_emergency),
            Machine::Mvea => self.states.alert as usize,
            Machine::Mveg | Machine::Mvepp => target.emergency.condition as usize,
            Machine::Mvegc | Machine::Mvepc => target.emergency.call as usize,
            Machine::Mvig => target.peril.condition as usize,
            Machine::Mvigc => target.peril.call as usize,
            Machine::Mvpea => target.private_alert as usize,
            Machine::ViewingRole => self.viewing.map_or(0, |(_, is_viewed)| 1 + usize::from(is_viewed)),
            Machine::ViewingType => self.viewing.map_or(0, |(kind, _)| 1 + kind as usize),
            Machine::SelectedGroup => return self.selected_group.as_ref().map_or("none", Uri::as_str).into(),
            Machine::PushUrl => return self.push_url.as_deref().unwrap_or("none").into(),
        };
        query.machine.states()[index].into()
    }

    pub fn on_event(&mut self, env: &mut Environment<'_>, event: Event) {
        match event {
            Event::Request(incoming) => self.on_request(env, &incoming.into()),
            Event::Response(reply) => {
                let reply = Reply::from(reply);
                if let Some(mut continuation) = self.continuations.remove(&reply.request) {
                    continuation(self, env, &reply);
                    if !reply.status.is_final() {
                        self.continuations.insert(reply.request, continuation);
                    }
                } else if let Some(dialog) = reply.dialog.filter(|_| reply.message.method() == Method::Invite) {
                    // The call was answered after a reset.
                    env.sip.hang_up(dialog);
                }
            }
            Event::Cancelled(id) => self.ringing.retain(|request| request.id != id),
            Event::Lost(dialog) => self.on_ended(dialog),
            Event::Alarm(alarm) => {
                self.refresh_aliases(env, alarm);
                self.refresh_affiliations(env, alarm);
                self.on_location_alarm(env, alarm);
            }
            Event::Acknowledged(_) => {}
        }
    }

    fn reset(&mut self, env: &mut Environment<'_>) -> Attempt {
        self.dialling.keys().for_each(|&invite| env.sip.cancel(invite));
        let subscriptions =
            [self.affiliations.subscription, self.aliases.subscription].into_iter().filter_map(|s| s.dialog());
        let others = self
            .session
            .as_ref()
            .map(|session| session.dialog)
            .into_iter()
            .chain(subscriptions)
            .chain(self.conferences.iter().copied());
        self.calls.keys().copied().chain(others).for_each(|dialog| env.sip.hang_up(dialog));
        while self.pick_up(env, false).is_ok() {}
        *self = Client {
            is_unattended: self.is_unattended,
            asserts_identity: self.asserts_identity,
            ..Client::new(env.bed, &self.user)
        };
        Ok(())
    }

    fn show(&mut self, indication: Indication) {
        if !self.is_unattended {
            self.shown.push_back(indication);
        }
    }

    /// A request to the participating function, with what every client procedure puts in it.
    fn request(&self, env: &Environment<'_>, method: Method) -> Draft {
        let identity = if self.asserts_identity { H::PAssertedIdentity } else { H::PPreferredIdentity };
        Draft::request(method, &env.bed.system.participating)
            .with_address(H::From, &self.user.public)
            .with_address(identity, &self.user.public)
            .with(H::PPreferredService, tags::ICSI)
    }

    fn contact(&self, env: &Environment<'_>, hop: Option<Hop>) -> String {
        tags::contact(&env.sip.contact_uri(&self.user.name, hop.unwrap_or_else(|| env.hop(Neighbour::Participating))))
    }

    /// An mcvideo-info body that names this client, and an alias that the user acts under.
    fn info(&self, as_alias: Option<&Uri>) -> Info {
        Info::default().with(Param::ClientId, &self.user.client_id).with_some(Param::FunctionalAliasUri, as_alias)
    }

    /// Sends a request outside a dialog. `then` sees each response.
    fn send(
        &mut self,
        env: &mut Environment<'_>,
        draft: Draft,
        then: impl FnMut(&mut Client, &mut Environment<'_>, &Reply) + 'static,
    ) -> RequestId {
        let sent = env.send(Neighbour::Participating, draft);
        self.continuations.insert(sent, Box::new(then));
        sent
    }
}

/// A user's action either goes ahead or shows why it cannot.
type Attempt<T = ()> = Result<T, Indication>;

fn permit(condition: bool, otherwise: Indication) -> Attempt {
    if condition { Ok(()) } else { Err(otherwise) }
}
