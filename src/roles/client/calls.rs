//! Starting and ending calls: private (10.2.2.2.1), group, ambient viewing (15.2), pull (12.2.2) and push (13.2.2).

use super::affiliation::Subscription;
use super::priority::Asked;
use super::{Attempt, Call, Client, permit};
use crate::mcvideo::info::ViewingType;
use crate::mcvideo::keys::IMessage;
use crate::mcvideo::{Info, McMessage, Param, Priority, SessionType, lists, media, tags};
use crate::roles::environment::{Environment, Reply, with_session_timer};
use crate::roles::rights;
use crate::security::keying;
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Part, Status, Uri};
use crate::testbed::GroupKind;
use crate::user_interface::{Callee, Commencement, Indication, Options};

/// A call as the user asked for it, before it takes the form of an INVITE or a REFER.
#[derive(Clone)]
pub(super) struct Plan {
    pub call: Call,
    pub info: Info,
    pub options: Options,
    pub asked: Option<Asked>,
    /// The priority that it has only because of its group's state.
    claimed: Priority,
    /// For end-to-end security.
    key: Option<IMessage>,
    /// The session identity of the call that it rejoins.
    session: Option<Uri>,
}

impl Plan {
    pub fn new(kind: SessionType, target: Option<Uri>, info: Info, options: Options) -> Plan {
        let info =
            (info.with(Param::SessionType, kind).with_some(Param::FunctionalAliasUri, options.as_alias.as_ref()))
                .with_some(Param::UserRequestedPriority, options.application_priority)
                // 6.2.8.2.
                .with_some(Param::BroadcastInd, options.broadcast.then_some(true));
        Plan {
            call: Call::new(kind, target),
            info,
            options,
            asked: None,
            claimed: Priority::Normal,
            key: None,
            session: None,
        }
    }

    /// 10.2.2.2.1 step 8 and 15.2.1.1 step 10.
    fn secure(&mut self, env: &mut Environment<'_>, caller: &Uri) -> Attempt {
        if let Some(callee) =
            self.call.target.as_ref().filter(|_| self.options.end_to_end_security && !self.call.is_group())
        {
            let key = keying::private_call_key(env.bed, caller, callee, env.sip.rng());
            self.key = Some(key.map_err(|_| Indication::CallFailed)?);
        }
        Ok(())
    }

    pub fn offer(&self, env: &mut Environment<'_>) -> Part {
        let mut offer = env.description(self.options.transmit);
        if self.options.full_duplex {
            // 10.2.3.
            offer.media.retain(|media| media.kind != "application");
        }
        media::set_key_management(&mut offer, self.key.as_ref().map(IMessage::to_key_mgmt).as_deref());
        offer.part()
    }

    /// 10.2.2.2.1 steps 11a and 11b.
    pub fn with_commencement(&self, draft: Draft) -> Draft {
        match self.options.commencement {
            Some(Commencement::Forced) => draft.with(H::PrivAnswerMode, "Auto"),
            Some(Commencement::Automatic) => draft.with(H::AnswerMode, "Auto"),
            Some(Commencement::Manual) => draft.with(H::AnswerMode, "Manual"),
            None => draft,
        }
    }

    /// The user who starts ambient viewing locally is the one viewed, and must notice nothing.
    pub fn is_covert(&self) -> bool {
        self.info.viewing_type() == Some(ViewingType::LocalInit)
    }
}

impl Client {
    pub(super) fn call(&mut self, env: &mut Environment<'_>, callee: Callee, options: Options) -> Attempt {
        let automatic = Options { commencement: Some(Commencement::Automatic), ..options.clone() };
        let mut plan = match callee {
            Callee::User { to } => Plan::new(SessionType::Private, Some(to), Info::default(), options),
            Callee::Alias { to } => Plan::new(
                SessionType::Private,
                Some(to),
                Info::default().with(Param::CallToFunctionalAliasInd, true),
                options,
            ),
            Callee::Group { to } => {
                let group =
                    env.bed.group(&to).filter(|group| !group.preconfigured_use_only).ok_or(Indication::NotAllowed)?;
                let kind = if group.kind == GroupKind::Chat { SessionType::Chat } else { SessionType::Prearranged };
                Plan::new(kind, Some(to.clone()), self.info(None).with(Param::RequestUri, to), options)
            }
            // 9.2.1.2.4.1. It is never an implicit request to transmit.
            Callee::GroupRejoin { to } => {
                let session = Some(self.rejoinable.get(&to).ok_or(Indication::CallFailed)?.clone());
                let info = self.info(None).with(Param::RequestUri, &to);
                let options = Options { transmit: false, pre_established: false, ..options };
                Plan { session, ..Plan::new(SessionType::Prearranged, Some(to), info, options) }
            }
            Callee::AmbientViewing { to, viewing_type } => {
                permit(rights::may_view(&self.user, viewing_type), Indication::NotAuthorised)?;
                // 15.2.1.1 steps 7, 8 and 12 to 14.
                let options = Options { commencement: Some(Commencement::Forced), transmit: true, ..options };
                Plan::new(
                    SessionType::AmbientViewing,
                    Some(to),
                    Info::default().with(Param::AmbientViewingType, viewing_type),
                    options,
                )
            }
            Callee::PullFromUser { to } => Plan::new(SessionType::PullFromUser, Some(to), Info::default(), options),
            Callee::PushToUser { to } => Plan::new(SessionType::PushToUser, Some(to), Info::default(), options),
            Callee::PullFromServer { url } => {
                Plan::new(SessionType::PullFromServer, None, Info::default().with(Param::VideoPullUrl, url), automatic)
            }
            Callee::PushToServer => Plan::new(SessionType::PushToServer, None, Info::default(), automatic),
            adhoc => return self.call_adhoc(env, adhoc, options),
        };
        permit(!plan.options.pre_established || self.session.is_some(), Indication::CallFailed)?;
        plan.secure(env, &self.user.id)?;
        plan.asked = self.ask_priority(env.bed, &plan.call, plan.options.priority, plan.options.alert)?;
        if let Some(group) = plan.call.target.as_ref().filter(|_| plan.call.is_group() && plan.asked.is_none()) {
            plan.claimed = self.states.get(group).priority();
        }
        plan.info = plan.info.with_indicators(plan.asked.as_ref().map(|asked| asked.indicators).unwrap_or_default());
        if plan.options.pre_established { self.call_over_session(env, plan) } else { self.invite(env, plan) }
    }

    /// 10.2.2.2.1 steps 1 to 13.
    fn invite(&mut self, env: &mut Environment<'_>, plan: Plan) -> Attempt {
        let invite = tags::require_both(self.request(env, Method::Invite)).with(H::Contact, self.contact(env, None));
        let mut invite = plan
            .with_commencement(with_session_timer(invite, env.bed))
            .with_part(plan.offer(env))
            .with_part(plan.info.part());
        invite
            .parts
            .extend(plan.call.target.as_ref().filter(|_| !plan.call.is_group()).map(|called| lists::part([called])));
        plan.session.iter().for_each(|session| invite.set_request_uri(session.as_str()));
        invite.parts.extend(plan.asked.as_ref().and_then(Asked::location));
        let (invite, target) = (self.with_call_priority(env, invite, &plan.call), plan.call.target.clone());
        let sent = self.send(env, invite, move |client, env, reply| client.on_invite_reply(env, &plan, reply));
        self.dialling.insert(sent, target);
        Ok(())
    }

    fn on_invite_reply(&mut self, env: &mut Environment<'_>, plan: &Plan, reply: &Reply) {
        if !reply.status.is_final() {
            // 15.2.1.1, on 183 step 1.
            if !plan.is_covert() && !reply.message.lines(H::AlertInfo).any(|alert| alert.contains("/dev/null")) {
                self.show(Indication::CallProgress);
            }
            return;
        }
        let is_wanted = self.dialling.remove(&reply.request).is_some();
        if is_wanted && reply.status == Status(300) && self.follow_redirect(env, plan, reply).is_some() {
            return;
        }
        let call = self.conclude(plan, reply);
        match reply.dialog {
            Some(dialog) => {
                self.note_session(&call, &reply.message);
                self.calls.insert(dialog, call);
                if !is_wanted {
                    self.end(env, dialog);
                }
            }
            None if plan.is_covert() || !is_wanted => {}
            None => self.show(Indication::CallFailed),
        }
    }

    /// Keeps the session identity in the Contact of the INVITE or the 200 that brought the user into a call.
    pub(super) fn note_session(&mut self, call: &Call, message: &McMessage) {
        if call.kind == SessionType::Prearranged && !self.is_unattended {
            self.rejoinable.extend(call.target.clone().zip(message.uri(H::Contact)));
        }
    }

    /// What any final response to a call does: the priority states, what is shown, and what is cached.
    pub(super) fn conclude(&mut self, plan: &Plan, reply: &Reply) -> Call {
        let unsettled = plan.asked.as_ref().and_then(|asked| self.settle(asked, reply));
        plan.call.target.iter().for_each(|target| self.on_claim_answered(target, plan.claimed, reply));
        if reply.status.is_success() {
            // 15.2.1.1, on 200 steps 2 to 5.
            self.viewing = plan.info.viewing_type().map(|kind| (kind, plan.is_covert())).or(self.viewing);
            if !plan.is_covert() {
                self.show(Indication::CallEstablished);
            }
        }
        Call { unsettled, is_broadcast: plan.info.is_true(Param::BroadcastInd), ..plan.call.clone() }
    }

    /// 10.2.2.2.1, on 300.
    fn follow_redirect(&mut self, env: &mut Environment<'_>, plan: &Plan, reply: &Reply) -> Option<()> {
        let alias = plan.call.target.as_ref().filter(|_| plan.info.is_true(Param::CallToFunctionalAliasInd))?;
        let holder = reply.message.info().uri(Param::RequestUri)?;
        let mut next = plan.clone();
        next.info.remove(Param::CallToFunctionalAliasInd);
        next.info.set(Param::CalledFunctionalAliasUri, alias);
        *self.states.of(&holder) = std::mem::take(self.states.of(alias));
        next.asked.iter_mut().for_each(|asked| asked.target = holder.clone());
        next.call.target = Some(holder);
        next.secure(env, &self.user.id).and_then(|()| self.invite(env, next)).ok()
    }

    pub(super) fn call_with(&self, target: Option<&Uri>) -> Option<(DialogId, Call)> {
        let mut latest_first = self.calls.iter().rev();
        latest_first
            .find(|(_, call)| target.is_none() || call.target.as_ref() == target)
            .map(|(&id, call)| (id, call.clone()))
    }

    pub(super) fn hang_up(&mut self, env: &mut Environment<'_>, target: Option<&Uri>) -> Attempt {
        let dialled = self.dialling.iter().rev().find(|(_, dialled)| target.is_none() || dialled.as_ref() == target);
        if let Some((&invite, dialled)) = dialled {
            dialled.clone().into_iter().for_each(|target| self.on_release(&target));
            self.dialling.remove(&invite);
            env.sip.cancel(invite);
            return Ok(());
        }
        match self.call_with(target) {
            Some((dialog, _)) if self.session.as_ref().is_none_or(|session| session.dialog != dialog) => {
                self.end(env, dialog)
            }
            _ => self.leave_over_session(env, target)?,
        }
        Ok(())
    }

    fn end(&mut self, env: &mut Environment<'_>, dialog: DialogId) {
        env.sip.hang_up(dialog);
        self.on_ended(dialog);
    }

    pub(super) fn on_ended(&mut self, dialog: DialogId) {
        self.session.take_if(|session| session.dialog == dialog);
        for subscription in [&mut self.affiliations.subscription, &mut self.aliases.subscription] {
            if subscription.dialog() == Some(dialog) {
                *subscription = Subscription::None;
            }
        }
        self.on_call_ended(dialog);
    }

    pub(super) fn on_call_ended(&mut self, dialog: DialogId) {
        let Some(call) = self.calls.remove(&dialog) else { return };
        self.after_call(&call);
        if call.kind != SessionType::AmbientViewing || self.viewing.is_some_and(|(_, is_viewed)| !is_viewed) {
            self.show(Indication::CallEnded);
        }
    }
}
