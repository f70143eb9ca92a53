//! The non-controlling function: it runs a constituent group's part of a temporary group's call.

use std::collections::BTreeMap;

use super::controlling::{combination, has_right, level_of};
use super::environment::{Environment, Neighbour, Reply, Request, with_session_timer};
use super::refusal::{Outcome, require};
use super::relay;
use crate::mcvideo::info::Indicators;
use crate::mcvideo::tags::{self, Tag};
use crate::mcvideo::transmission::{self, Transmitter};
use crate::mcvideo::{Body, Info, McMessage, Param, Priority, SessionType, WarningCode, media};
use crate::sip::endpoint::{DialogId, Event, RequestId};
use crate::sip::{Draft, H, Method, Part, Status, Uri};
use crate::testbed::{Group, Testbed};

/// How the user part of a session identity of this function begins.
const SESSION_PREFIX: &str = "constituent-";

/// The sessions, by the name of their constituent group.
#[derive(Default)]
pub struct NonControlling(BTreeMap<String, Session>);

#[derive(Default)]
struct Session {
    members: Vec<(DialogId, Uri)>,
    invited: Vec<(RequestId, Uri)>,
    /// The priority that the invitations told of.
    invited_at: Priority,
    /// The request that last changed the call's priority, for those who join after it.
    news: Option<McMessage>,
    /// With no media plane, whoever began the call with an implicit request is taken to be transmitting.
    transmitter: Option<(DialogId, Transmitter)>,
    controller: Option<DialogId>,
    /// The INFO for the controlling function, once it has acknowledged our 200.
    report: Option<Draft>,
    /// The members' re-INVITEs that the controlling function has yet to answer.
    passed: Vec<(RequestId, Request)>,
    /// The member whose answer had warning 149, and who is owed the INFO that follows.
    owed: Option<DialogId>,
}

impl NonControlling {
    pub fn on_event(&mut self, env: &mut Environment<'_>, event: Event) {
        match event {
            Event::Request(incoming) => {
                let request = Request::from(incoming);
                self.on_request(env, &request).unwrap_or_else(|refusal| env.refuse(&request, refusal));
            }
            Event::Response(reply) => self.on_reply(env, &reply.into()),
            Event::Acknowledged(dialog) => {
                let session = self.0.values_mut().find(|session| session.controller == Some(dialog));
                if let Some(info) = session.and_then(|session| session.report.take()) {
                    env.sip.queue_in(dialog, info);
                }
            }
            Event::Lost(dialog) => self.on_ended(env, dialog),
            Event::Cancelled(_) | Event::Alarm(_) => {}
        }
    }

    fn on_request(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let method = request.message.method();
        let Some(dialog) = request.dialog else {
            require(method == Method::Invite, Status::NOT_IMPLEMENTED)?;
            return self.on_invite(env, request);
        };
        let (name, session) =
            self.0.iter_mut().find(|(_, session)| session.holds(dialog)).ok_or(Status::DOES_NOT_EXIST)?;
        if method == Method::Invite {
            let group = env.bed.group_named(name).ok_or(WarningCode::NO_SUCH_GROUP)?;
            return session.on_re_invite(env, request, dialog, group);
        }
        env.accept(request);
        if method == Method::Bye {
            self.on_ended(env, dialog);
        } else if let Some(member) =
            session.owed.take_if(|_| method == Method::Info && session.controller == Some(dialog))
        {
            let mut info = Draft::in_dialog(Method::Info).with_copied(&request.message, &[H::InfoPackage]);
            info.parts = request.message.parts().to_vec();
            env.sip.queue_in(member, info);
        }
        Ok(())
    }

    fn on_invite(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let (message, info) = (&request.message, request.message.info());
        require(
            message.sdp().is_some_and(|offer| env.bed.access.sip.codecs.accepts_any(offer)),
            Status::NOT_ACCEPTABLE_HERE,
        )?;
        let group = info.uri(Param::RequestUri).and_then(|id| env.bed.group(&id)).ok_or(WarningCode::NO_SUCH_GROUP)?;
        let caller = info.uri(Param::CallingUserId).ok_or(WarningCode::NOT_ALLOWED)?;
        // 6.3.1.1: `isfocus` tells a controlling function from a participating one.
        let temporary = if Tag::Focus.is_in(message, H::Contact) {
            Some(info.uri(Param::CallingGroupId).ok_or(Status::FORBIDDEN)?)
        } else {
            authorise(env.bed, &caller, group, info.indicators())?;
            None
        };
        let is_new = !self.0.contains_key(&group.name);
        let contact = tags::focus_contact(&env.new_uri(SESSION_PREFIX, request.hop));
        let mut response =
            env.accept_invite(request, &contact).with_address(H::PAssertedIdentity, &env.bed.system.non_controlling);
        if !is_new {
            transmission::decline_request(&mut response);
        }
        let dialog = env.respond(request, response).ok_or(Status::SERVER_ERROR)?;
        let session = self.0.entry(group.name.clone()).or_default();
        if let Some(temporary) = &temporary {
            session.controller.replace(dialog).into_iter().for_each(|stale| env.sip.hang_up(stale));
            // RFC 6086 4.2.1: a package is sent only to a peer that asked for it.
            let is_wanted = message.lists(H::RecvInfo, tags::TRANSMISSION_PACKAGE);
            session.report = session.transmitter_report(group, temporary).filter(|_| is_wanted);
        } else if is_new && message.sdp().is_some_and(media::has_implicit_request) {
            session.transmitter = Some((dialog, Transmitter::granted(&caller, message.sdp(), env.sip.rng())));
        }
        let raises = level_of(info.indicators()) > session.priority();
        if raises {
            session.spread(env, message, group, None);
        }
        if temporary.is_none() {
            session.add_member(env, dialog, caller.clone(), group, level_of(info.indicators()));
            if raises {
                session.ask_controller(env, message, &caller);
            }
        }
        if is_new {
            session.invite_members(env, message, group, &caller);
        }
        Ok(())
    }

    fn on_reply(&mut self, env: &mut Environment<'_>, reply: &Reply) {
        if !reply.status.is_final() {
            return;
        }
        for (name, session) in &mut self.0 {
            if let Some((_, origin)) = take(&mut session.passed, reply.request) {
                session.owed = origin.dialog.filter(|_| WarningCode::INFO_PENDING.is_in(&reply.message));
                let response = relay::passed_back(env, &origin, reply, |_| String::new());
                env.respond(&origin, response);
                return;
            } else if let Some((_, member)) = take(&mut session.invited, reply.request) {
                if let Some((dialog, group)) = reply.dialog.zip(env.bed.group_named(name)) {
                    session.add_member(env, dialog, member, group, session.invited_at);
                }
                return self.release_deserted(env);
            }
        }
        // An invitation that was accepted as its session ended.
        let is_held = |dialog: &DialogId| self.0.values().any(|session| session.holds(*dialog));
        reply.dialog.filter(|dialog| !is_held(dialog)).into_iter().for_each(|dialog| env.sip.hang_up(dialog));
    }

    /// A session ends with the controlling function's leg, or when nobody is left in it.
    fn on_ended(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        for session in self.0.values_mut() {
            session.members.retain(|(id, _)| *id != dialog);
            session.transmitter.take_if(|(id, _)| *id == dialog);
            if session.controller.take_if(|controller| *controller == dialog).is_some() {
                session.members.drain(..).for_each(|(member, _)| env.sip.hang_up(member));
            }
        }
        self.release_deserted(env);
    }

    fn release_deserted(&mut self, env: &mut Environment<'_>) {
        self.0.retain(|_, session| {
            let is_over = session.members.is_empty() && (session.controller.is_none() || session.invited.is_empty());
            if is_over {
                session.invited.iter().for_each(|(sent, _)| env.sip.cancel(*sent));
                session.controller.into_iter().for_each(|controller| env.sip.hang_up(controller));
            }
            !is_over
        });
    }
}

fn take<T>(waiting: &mut Vec<(RequestId, T)>, request: RequestId) -> Option<(RequestId, T)> {
    waiting.iter().position(|(sent, _)| *sent == request).map(|at| waiting.swap_remove(at))
}

/// What a controlling function would check of one of the group's own users.
fn authorise(bed: &Testbed, user: &Uri, group: &Group, asked: Indicators) -> Outcome {
    let user = bed.user(user).filter(|user| group.members.contains(&user.name)).ok_or(WarningCode::NOT_A_MEMBER)?;
    combination(asked)?;
    // This function keeps no record of alerts.
    has_right(user, group, asked, asked.alert == Some(false))
}

/// The bodies that pass a request's offer and indicators on to one member.
fn bodies_for(env: &mut Environment<'_>, member: &Uri, request: &McMessage, group: &Group) -> Vec<Part> {
    let mut info =
        request.info().clone().with(Param::SessionType, SessionType::Prearranged).with(Param::RequestUri, member);
    info.remove(Param::ClientId);
    if !info.has(Param::CallingGroupId) {
        info.set(Param::CallingGroupId, &group.id);
    }
    let offer = match request.sdp() {
        Some(sdp) => env.anchor(&transmission::without_request(sdp)),
        None => env.offer(false),
    };
    [offer, info.part()].into_iter().chain(request.part(Body::Location).cloned()).collect()
}

fn tell(env: &mut Environment<'_>, (dialog, member): &(DialogId, Uri), request: &McMessage, group: &Group) {
    let mut invite = env.re_invite(*dialog).with_copied(request, &[H::ResourcePriority]);
    invite.parts = bodies_for(env, member, request, group);
    env.sip.queue_in(*dialog, invite);
}

impl Session {
    fn holds(&self, dialog: DialogId) -> bool {
        self.controller == Some(dialog) || self.members.iter().any(|(id, _)| *id == dialog)
    }

    fn priority(&self) -> Priority {
        self.news.as_ref().map(|news| level_of(news.info().indicators())).unwrap_or_default()
    }

    /// `told` is the priority that the member knows of.
    fn add_member(&mut self, env: &mut Environment<'_>, dialog: DialogId, user: Uri, group: &Group, told: Priority) {
        let member = (dialog, user);
        self.news.iter().filter(|_| told != self.priority()).for_each(|news| tell(env, &member, news, group));
        self.members.push(member);
    }

    /// Passes a change of priority on to the members, but for the one who asked for it.
    fn spread(&mut self, env: &mut Environment<'_>, request: &McMessage, group: &Group, asker: Option<DialogId>) {
        self.members.iter().filter(|(id, _)| Some(*id) != asker).for_each(|member| tell(env, member, request, group));
        self.news = Some(request.clone());
    }

    fn on_re_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        dialog: DialogId,
        group: &Group,
    ) -> Outcome {
        let (message, asked) = (&request.message, request.message.info().indicators());
        let asks = asked.emergency.or(asked.imminent_peril).is_some();
        let member = self.members.iter().find(|(id, _)| asks && *id == dialog).map(|(_, user)| user.clone());
        if let Some(user) = &member {
            // The temporary group's state is the controlling function's, which will tell us all of any change.
            if let Some(sent) = self.ask_controller(env, message, user) {
                self.passed.push((sent, request.clone()));
                return Ok(());
            }
            authorise(env.bed, user, group, asked)?;
            // 4.6.4: there is no way from an emergency to imminent peril.
            let standing = Indicators { emergency: Some(true), imminent_peril: Some(false), alert: None };
            require(asked.imminent_peril.is_none() || self.priority() != Priority::Emergency, standing)?;
        }
        let response = env.accept_invite(request, "");
        env.respond(request, response);
        if asks {
            self.spread(env, message, group, Some(dialog));
        }
        Ok(())
    }

    /// Takes a member's request for priority to the controlling function, if there is one.
    fn ask_controller(&self, env: &mut Environment<'_>, request: &McMessage, user: &Uri) -> Option<RequestId> {
        let controller = self.controller?;
        let mut invite = env.re_invite(controller).with_copied(request, &[H::ResourcePriority]);
        invite.parts = relay::bodies(env, request);
        Body::Info.put(&mut invite, request.info().clone().with(Param::CallingUserId, user).part());
        env.sip.queue_in(controller, invite)
    }

    fn invite_members(&mut self, env: &mut Environment<'_>, request: &McMessage, group: &Group, caller: &Uri) {
        let system = &env.bed.system;
        self.invited_at = self.priority();
        for member in env.bed.ids(&group.affiliated).into_iter().filter(|member| member != caller) {
            let contact = tags::focus_contact(&env.new_uri(SESSION_PREFIX, env.hop(Neighbour::Participating)));
            let mut invite =
                with_session_timer(env.asserted(Method::Invite, &system.terminating, &system.non_controlling), env.bed)
                    .with(H::Contact, contact)
                    .with_copied(request, &[H::ResourcePriority]);
            invite.parts = bodies_for(env, &member, request, group);
            self.invited.push((env.send(Neighbour::Participating, invite), member));
        }
    }

    /// 6.3.4.1.3.
    fn transmitter_report(&self, group: &Group, temporary: &Uri) -> Option<Draft> {
        let (_, transmitter) = self.transmitter.as_ref()?;
        let info = Info::default().with(Param::RequestUri, temporary).with(Param::CallingGroupId, &group.id);
        let body = transmission::request([transmitter].into_iter(), self.priority());
        let draft =
            Draft::in_dialog(Method::Info).with(H::InfoPackage, tags::TRANSMISSION_PACKAGE).with_part(info.part());
        Some(draft.with_part(body.with(H::ContentDisposition, "Info-Package")))
    }
}
