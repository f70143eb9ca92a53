//! Group sessions: who is in each, inviting the rest, and its end.

mod adhoc;
mod admission;
mod conference;
mod defined;
mod duration;
mod emergency_limit;
mod regroup;
mod required;

use std::collections::HashMap;

use rustc_hash::FxHashMap;

use super::groups::State;
use super::priority::{News, indicators_for, level_of};
use super::{Controlling, Owed, SESSION_PREFIX};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::tags::FUNCTION_SUPPORTS;
use crate::mcvideo::{Info, McMessage, Param, Priority, SessionType, WarningCode, tags, transmission};
use crate::roles::environment::{Environment, Neighbour, Reply, Request, with_session_timer};
use crate::sip::endpoint::{AlarmId, DialogId, IncomingId, RequestId};
use crate::sip::sdp::Sdp;
use crate::sip::{Draft, H, Method, Part, Status, Uri};
use crate::testbed::{Group, Service};
use required::Start;

/// Calls are known by their group's identity; an ad hoc call is given one.
#[derive(Default)]
pub struct Calls {
    by_group: HashMap<Uri, Call>,
    by_session: HashMap<String, Uri>,
    /// The initiators' INVITEs that have no answer yet.
    by_waiting: FxHashMap<IncomingId, Uri>,
    by_dialog: FxHashMap<DialogId, Uri>,
    by_invitation: FxHashMap<RequestId, Uri>,
    /// Our SUBSCRIBE requests to non-controlling functions that have no answer yet.
    by_subscription: FxHashMap<RequestId, Uri>,
    tng3: duration::Timers,
    by_required_timer: FxHashMap<AlarmId, Uri>,
    emergencies: emergency_limit::Timers,
    /// The groups whose call has begun or ended since subscribers were last told.
    pub changed: Vec<Uri>,
}

struct Call {
    group: Uri,
    kind: SessionType,
    /// The user part of the session identity.
    session: String,
    initiator: Uri,
    sdp: Sdp,
    is_broadcast: bool,
    priority: Priority,
    raised_by: Option<Uri>,
    conference: conference::Conference,
    legs: Vec<(DialogId, Leg)>,
    invited: Vec<(RequestId, Leg)>,
    /// The initiator's INVITE, until the call can start.
    waiting: Option<(Request, Option<Indicators>)>,
    required: required::Required,
    /// The group's limit kept a member from being invited.
    has_left_out: bool,
}

#[derive(Clone)]
struct Leg {
    /// A user, or a constituent group at a non-controlling function.
    party: Uri,
    /// The priority that the party last heard of.
    told: Priority,
}

impl Call {
    fn new(env: &mut Environment<'_>, group: &Uri, kind: SessionType, initiator: &Uri, request: &Request) -> Call {
        Call {
            group: group.clone(),
            kind,
            session: format!("{SESSION_PREFIX}{}", env.sip.unique()),
            initiator: initiator.clone(),
            sdp: request.message.sdp().map(transmission::without_request).unwrap_or_default(),
            is_broadcast: request.message.info().is_true(Param::BroadcastInd),
            priority: Priority::Normal,
            raised_by: None,
            conference: conference::Conference::default(),
            legs: Vec::new(),
            invited: Vec::new(),
            waiting: None,
            required: required::Required::default(),
            has_left_out: false,
        }
    }

    fn follow(&mut self, state: &State) {
        (self.priority, self.raised_by) = (state.priority, state.raised_by.clone());
    }

    fn has(&self, party: &Uri) -> bool {
        let present = self.legs.iter().map(|(_, leg)| leg).chain(self.invited.iter().map(|(_, leg)| leg));
        present.into_iter().any(|leg| leg.party == *party) || self.waiting.is_some() && self.initiator == *party
    }

    /// How many are in the call or on their way in.
    fn size(&self) -> usize {
        self.legs.len() + self.invited.len() + usize::from(self.waiting.is_some())
    }

    fn is_full(&self, group: &Group) -> bool {
        group.max_participants.is_some_and(|limit| self.size() >= limit)
    }

    fn controller<'a>(&self, env: &Environment<'a>) -> &'a Uri {
        env.bed.system.controller(if self.kind == SessionType::Adhoc { Service::AdhocCall } else { Service::Group })
    }

    /// What a party is told when there is no news but the state itself.
    fn standing(&self, told: Priority) -> News {
        let info = Info::default().with(Param::CallingUserId, &self.initiator).with(Param::CallingGroupId, &self.group);
        News {
            from: self.initiator.clone(),
            info: info.with_indicators(indicators_for(told, self.priority)),
            location: None,
        }
    }

    fn bodies(&self, env: &mut Environment<'_>, party: &Uri, news: &News) -> Vec<Part> {
        let info = (news.info.clone().with(Param::SessionType, self.kind).with(Param::RequestUri, party))
            .with_some(Param::BroadcastInd, self.is_broadcast.then_some(true));
        [env.anchor(&self.sdp), info.part()].into_iter().chain(news.location.clone()).collect()
    }

    /// 6.3.3.1.2.
    fn invitation(&self, env: &mut Environment<'_>, to: Neighbour, identity: &Uri, party: &Uri, news: &News) -> Draft {
        let contact = tags::focus_contact(&env.sip.contact_uri(&self.session, env.hop(to)));
        let mut invite = with_session_timer(env.asserted(Method::Invite, identity, self.controller(env)), env.bed)
            .with(H::Contact, contact);
        invite.parts = self.bodies(env, party, news);
        if self.priority == Priority::Normal { invite } else { env.with_priority(invite, self.priority) }
    }

    /// Tells one leg of a change by re-INVITE.
    fn tell(&mut self, env: &mut Environment<'_>, index: usize, news: &News) {
        let (dialog, party) = (self.legs[index].0, self.legs[index].1.party.clone());
        let invite = env.re_invite(dialog).with_address(H::PAssertedIdentity, self.controller(env));
        let mut invite = env.with_priority(invite, self.priority);
        invite.parts = self.bodies(env, &party, news);
        env.sip.queue_in(dialog, invite);
        self.legs[index].1.told = self.priority;
    }

    /// 6.3.3.2.3.2.
    fn acceptance(
        &self,
        env: &mut Environment<'_>,
        request: &Request,
        user: &Uri,
        correction: Option<Indicators>,
    ) -> Draft {
        let contact = tags::focus_contact(&env.sip.contact_uri(&self.session, request.hop));
        let info = Info::default().with(Param::CallingUserId, user).with(Param::CallingGroupId, &self.group);
        let mut response =
            (env.accept_invite(request, &contact).with_address(H::PAssertedIdentity, self.controller(env)))
                .with(H::Supported, FUNCTION_SUPPORTS);
        if !self.takes_implicit_request(&request.message) {
            transmission::decline_request(&mut response);
        }
        Owed::announce(env, response.with_part(info.part()), correction)
    }

    /// 6.4: from whoever starts a call by inviting others, and with a request for priority.
    fn takes_implicit_request(&self, request: &McMessage) -> bool {
        let starts = self.kind != SessionType::Chat && request.is_initial();
        starts && request.info().uri(Param::CallingUserId).as_ref() == Some(&self.initiator)
            || level_of(request.info().indicators()) != Priority::Normal
    }
}

impl Calls {
    pub fn is_ongoing(&self, group: &Uri) -> bool {
        self.by_group.contains_key(group)
    }

    /// The call whose session identity is a request's Request-URI.
    fn addressed_by(&self, request: &McMessage) -> Option<&Call> {
        let uri = request.request_uri().filter(|uri| uri.user().starts_with(SESSION_PREFIX))?;
        self.by_group.get(self.by_session.get(uri.user())?)
    }

    fn open(&mut self, call: Call) {
        self.by_session.insert(call.session.clone(), call.group.clone());
        self.by_waiting.extend(call.waiting.as_ref().map(|(request, _)| (request.id, call.group.clone())));
        self.tng3.on_opened(&call.group);
        self.changed.push(call.group.clone());
        self.by_group.insert(call.group.clone(), call);
    }

    pub fn holds(&self, dialog: DialogId) -> bool {
        self.by_dialog.contains_key(&dialog)
    }

    fn invite_user(&mut self, env: &mut Environment<'_>, group: &Uri, user: &Uri, news: &News) {
        let Some(call) = self.by_group.get(group).filter(|call| !call.has(user)) else { return };
        let invite = call.invitation(env, Neighbour::Participating, &env.bed.system.terminating, user, news);
        let sent = env.send(Neighbour::Participating, invite);
        self.note_invitation(group, sent, user);
    }

    /// Invites a member if the group's limit leaves room.
    fn invite_member(&mut self, env: &mut Environment<'_>, group: &Group, member: &Uri, news: &News) {
        let limited = group.max_participants.and_then(|_| self.by_group.get_mut(&group.id));
        match limited.filter(|call| call.is_full(group)) {
            Some(call) => call.has_left_out |= !call.has(member),
            None => self.invite_user(env, &group.id, member, news),
        }
    }

    fn note_invitation(&mut self, group: &Uri, sent: RequestId, party: &Uri) {
        if let Some(call) = self.by_group.get_mut(group) {
            call.invited.push((sent, Leg { party: party.clone(), told: call.priority }));
            self.by_invitation.insert(sent, group.clone());
        }
    }

    fn add_leg(&mut self, env: &mut Environment<'_>, group: &Uri, dialog: DialogId, leg: Leg) {
        let Some(call) = self.by_group.get_mut(group) else { return env.sip.hang_up(dialog) };
        self.by_dialog.insert(dialog, group.clone());
        let told = leg.told;
        call.required.on_accepted(&leg.party);
        call.legs.push((dialog, leg));
        // The group's state changed while this party was being invited, or before it joined.
        if told != call.priority {
            let mut news = call.standing(told);
            news.info = news.info.with_some(Param::CallingUserId, call.raised_by.as_ref());
            call.tell(env, call.legs.len() - 1, &news);
        }
        call.report(env);
    }

    pub fn leave(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        let Some(group) = self.by_dialog.remove(&dialog) else { return };
        let Some(call) = self.by_group.get_mut(&group) else { return };
        call.conference.forget(dialog);
        let Some(index) = call.legs.iter().position(|(id, _)| *id == dialog) else { return };
        let is_initiator = call.legs.remove(index).1.party == call.initiator;
        call.report(env);
        if is_initiator && (call.is_broadcast || call.kind == SessionType::Adhoc) {
            self.release(env, &group);
        } else {
            self.release_if_deserted(env, &group);
        }
    }

    pub fn on_cancelled(&mut self, env: &mut Environment<'_>, request: IncomingId) {
        if let Some(group) = self.by_waiting.remove(&request) {
            self.release(env, &group);
        }
    }

    /// A chat session lasts while anyone is in it; any other needs two.
    fn release_if_deserted(&mut self, env: &mut Environment<'_>, group: &Uri) {
        let is_deserted = |call: &Call| match call.kind {
            SessionType::Chat => call.legs.is_empty(),
            _ => call.size() < 2,
        };
        if self.by_group.get(group).is_some_and(is_deserted) {
            self.release(env, group);
        }
    }

    fn release(&mut self, env: &mut Environment<'_>, group: &Uri) {
        let Some(call) = self.by_group.remove(group) else { return };
        self.by_session.remove(&call.session);
        self.changed.push(call.group);
        for dialog in call.conference.end(env) {
            self.by_dialog.remove(&dialog);
        }
        call.invited.iter().for_each(|(sent, _)| env.sip.cancel(*sent));
        for (dialog, _) in call.legs {
            self.by_dialog.remove(&dialog);
            env.sip.hang_up(dialog);
        }
        if let Some((request, _)) = call.waiting {
            self.by_waiting.remove(&request.id);
            env.refuse(&request, Status::TEMPORARILY_UNAVAILABLE.into());
        }
    }
}

impl Controlling {
    /// Answers an INVITE with 200 and puts its sender in the call. `told` is what the sender believes.
    fn admit(
        &mut self,
        env: &mut Environment<'_>,
        group: &Uri,
        request: &Request,
        leg: Leg,
        correction: Option<Indicators>,
        warnings: &[Option<WarningCode>],
    ) {
        let Some(call) = self.group_calls.by_group.get(group) else { return };
        let mut response = call.acceptance(env, request, &leg.party, correction);
        warnings.iter().flatten().for_each(|code| response.add(H::Warning, code.header(env.host_name())));
        let dialog = env.respond(request, response);
        self.owed.note(dialog, correction);
        dialog.into_iter().for_each(|dialog| self.group_calls.add_leg(env, group, dialog, leg.clone()));
    }

    /// The initiator is answered as soon as anybody else is in the call, and no required member is awaited.
    fn admit_initiator(&mut self, env: &mut Environment<'_>, group: &Uri) {
        let Some(call) = self.group_calls.by_group.get_mut(group).filter(|call| call.waiting.is_some()) else { return };
        let warnings = match call.start() {
            Start::Wait => return,
            Start::Abandon(status) => return self.group_calls.abandon(env, group, status),
            Start::Go(warning) => [warning, call.has_left_out.then_some(WarningCode::TOO_MANY_PARTICIPANTS)],
        };
        if let Some((request, correction)) = call.waiting.take() {
            let leg = Leg { party: call.initiator.clone(), told: believed(env, &request, correction) };
            self.group_calls.by_waiting.remove(&request.id);
            self.admit(env, group, &request, leg, correction, &warnings);
        }
    }

    pub(super) fn on_group_alarm(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        match self.group_calls.stop_awaiting(alarm) {
            Some(group) => self.admit_initiator(env, &group),
            None => _ = self.on_emergency_limit(env, alarm),
        }
    }

    pub(super) fn on_group_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        let calls = &mut self.group_calls;
        calls.on_subscribe_reply(env, reply);
        let Some(group) =
            Some(reply).filter(|r| r.status.is_final()).and_then(|r| calls.by_invitation.remove(&r.request))
        else {
            return;
        };
        let invited = calls.by_group.get_mut(&group).and_then(|call| {
            let at = call.invited.iter().position(|(sent, _)| *sent == reply.request)?;
            let leg = call.invited.swap_remove(at).1;
            if reply.dialog.is_none() {
                call.required.on_refused(&leg.party, reply.status);
            }
            Some(leg)
        });
        match (invited, reply.dialog) {
            (Some(leg), Some(dialog)) => {
                if env.bed.group(&leg.party).is_some() {
                    calls.on_constituent_joined(env, &group, &leg.party, reply);
                }
                calls.add_leg(env, &group, dialog, leg);
            }
            (Some(_), None) => calls.invite_refused_list(env, &group, reply),
            (None, Some(dialog)) => env.sip.hang_up(dialog),
            (None, None) => {}
        }
        self.admit_initiator(env, &group);
        self.group_calls.release_if_deserted(env, &group);
    }
}

/// The priority that the sender of a request will believe in once it is answered.
fn believed(env: &Environment<'_>, request: &Request, correction: Option<Indicators>) -> Priority {
    // Where two levels share a Resource-Priority value, it shows only the lower.
    let mut levels = [Priority::Normal, Priority::ImminentPeril, Priority::Emergency].into_iter();
    let used = levels.find(|&level| env.bed.system.is_claimed(level, &request.message)).unwrap_or_default();
    used.max(level_of(request.message.info().indicators())).max(level_of(correction.unwrap_or_default()))
}
