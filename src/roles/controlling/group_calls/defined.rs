//! Calls on the groups that have a group document: prearranged and chat.

use super::admission::{Admission, Entry};
use super::{Call, Calls, Leg, believed};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Body, McMessage, Param, Priority, SessionType, WarningCode};
use crate::roles::controlling::priority::{self, News, level_of};
use crate::roles::controlling::{Controlling, checks, groups};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::{Method, Status, Uri};
use crate::testbed::{Group, GroupKind, Testbed, User};

impl Controlling {
    pub(in crate::roles::controlling) fn on_group_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
    ) -> Outcome {
        let message = &request.message;
        let Admission { user, group, entry } = self.group_calls.screen(env.bed, &mut self.groups, message)?;
        let state = self.groups.state(env.bed, group);
        state.affiliate(user, group)?;
        let (before, decision) = (state.priority, priority::apply(state, user, group, message));
        self.group_calls.emergencies.on_change(env, group, before, state.priority);
        if !self.group_calls.is_ongoing(&group.id) {
            let kind = if entry == Entry::Chat { SessionType::Chat } else { SessionType::Prearranged };
            let waiting = (entry == Entry::Start).then(|| (request.clone(), decision.correction));
            self.group_calls.open(Call { waiting, ..Call::new(env, &group.id, kind, &user.id, request) });
        }
        let call = self.group_calls.by_group.get_mut(&group.id).ok_or(Status::SERVER_ERROR)?;
        call.follow(state);
        if entry == Entry::Start {
            let news = decision.news.unwrap_or_else(|| call.standing(Priority::Normal));
            self.group_calls.invite_group(env, group, &state.affiliated, &news);
            return Ok(());
        }
        let leg = Leg { party: user.id.clone(), told: believed(env, request, decision.correction) };
        let warning = (entry == Entry::Join).then_some(WarningCode::SESSION_EXISTS);
        self.admit(env, &group.id, request, leg, decision.correction, &[warning]);
        self.admit_initiator(env, &group.id);
        decision.news.into_iter().for_each(|news| self.spread(env, group, &news, Some(&user.id)));
        Ok(())
    }

    /// The member and the group of a request that may affiliate one to the other during a prearranged call.
    pub(in crate::roles::controlling) fn latecomer<'a>(
        &mut self,
        bed: &'a Testbed,
        request: &McMessage,
    ) -> Option<(&'a User, &'a Group)> {
        let group = Some(request).filter(|request| request.method() != Method::Invite && request.is_initial());
        let group = checks::group(bed, group?).ok()?;
        self.group_calls.by_group.get(&group.id).filter(|call| call.kind == SessionType::Prearranged)?;
        let user = checks::caller(bed, request).ok()?;
        (!self.groups.view(bed, group).affiliated.contains(&user.id)).then_some((user, group))
    }

    /// 9.2.1.4.6: such a member is invited, if the request did affiliate.
    pub(in crate::roles::controlling) fn enter_late(&mut self, env: &mut Environment<'_>, user: &User, group: &Group) {
        let is_affiliated = self.groups.view(env.bed, group).affiliated.contains(&user.id);
        if let Some(call) = self.group_calls.by_group.get(&group.id).filter(|_| is_affiliated) {
            let news = call.standing(Priority::Normal);
            self.group_calls.invite_member(env, group, &user.id, &news);
        }
    }

    /// An upgrade, or the cancelling of one.
    pub(in crate::roles::controlling) fn on_group_re_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
        dialog: DialogId,
    ) -> Outcome {
        let message = &request.message;
        if message.part(Body::Sdp).is_some() {
            checks::acceptable_media(env.bed, message)?;
        }
        let call = self.group_calls.by_dialog.get(&dialog).and_then(|group| self.group_calls.by_group.get_mut(group));
        let call = call.ok_or(Status::DOES_NOT_EXIST)?;
        let index = call.legs.iter().position(|(id, _)| *id == dialog).ok_or(Status::DOES_NOT_EXIST)?;
        let party = call.legs[index].1.party.clone();
        // A non-controlling function speaks for the members of its group.
        let user = match env.bed.group(&party) {
            Some(constituent) => (message.info().uri(Param::CallingUserId))
                .filter(|id| env.bed.lists(&constituent.members, id))
                .and_then(|id| env.bed.user(&id)),
            None => env.bed.user(&party),
        };
        let Some((user, group)) = user.zip(env.bed.group(&call.group)) else {
            // With no profile or no group document to go by, the session can be refreshed but not raised.
            checks::combination(message.info().indicators())?;
            require(message.info().indicators() == Indicators::default(), Status::FORBIDDEN)?;
            let response = call.acceptance(env, request, &party, None);
            env.respond(request, response);
            return Ok(());
        };
        let state = self.groups.state(env.bed, group);
        priority::authorise(env.bed, state, user, group, message)?;
        let (before, decision) = (state.priority, priority::apply(state, user, group, message));
        call.follow(state);
        call.legs[index].1.told = state.priority;
        let response = call.acceptance(env, request, &user.id, decision.correction);
        self.owed.note(env.respond(request, response), decision.correction);
        self.group_calls.emergencies.on_change(env, group, before, state.priority);
        let Some(news) = decision.news else { return Ok(()) };
        // 9.2.1.4.7 step 6: a further user's emergency changes nothing about the call.
        if [before, state.priority] == [Priority::Emergency; 2] && group.kind == GroupKind::Prearranged {
            let others = state.affiliated.iter().filter(|member| **member != user.id);
            others.for_each(|member| groups::notify(env, member, &news.info, news.location.as_ref()));
        } else {
            self.spread(env, group, &news, Some(&user.id));
        }
        Ok(())
    }

    /// Tells the affiliated members of a change: by re-INVITE those in the call, by MESSAGE the rest. A
    /// priority call on a chat group draws its members in instead. `knows` has been told by a response.
    pub(in crate::roles::controlling) fn spread(
        &mut self,
        env: &mut Environment<'_>,
        group: &Group,
        news: &News,
        knows: Option<&Uri>,
    ) {
        let (state, calls) = (self.groups.state(env.bed, group), &mut self.group_calls);
        if let Some(call) = calls.by_group.get_mut(&group.id) {
            call.follow(state);
            for index in 0..call.legs.len() {
                if Some(&call.legs[index].1.party) != knows {
                    call.tell(env, index, news);
                }
            }
        }
        let draws_in = group.kind == GroupKind::Chat && level_of(news.info.indicators()) != Priority::Normal;
        for member in state.affiliated.iter().filter(|member| **member != news.from) {
            let call = calls.by_group.get(&group.id);
            if call.is_some_and(|call| call.legs.iter().any(|(_, leg)| leg.party == *member)) {
                continue;
            } else if draws_in && call.is_some_and(|call| !call.has(member) && !call.is_full(group)) {
                calls.invite_user(env, &group.id, member, news);
            } else {
                groups::notify(env, member, &news.info, news.location.as_ref());
            }
        }
    }
}

impl Calls {
    /// 9.2.1.4.2 step 13g. Where not all fit, the required members come first.
    fn invite_group(&mut self, env: &mut Environment<'_>, group: &Group, affiliated: &[Uri], news: &News) {
        let required = env.bed.ids(&group.required);
        for member in required.iter().filter(|member| affiliated.contains(member)).chain(affiliated) {
            self.invite_member(env, group, member, news);
        }
        self.await_required(env, group);
        self.invite_constituents(env, group, news);
        self.release_if_deserted(env, &group.id);
    }
}
