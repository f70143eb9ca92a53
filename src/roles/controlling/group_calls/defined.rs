//! Calls on the groups that have a group document: prearranged and chat.

use super::{Call, Leg, believed};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{Body, Param, Priority, SessionType, WarningCode};
use crate::roles::controlling::priority::{self, News, level_of};
use crate::roles::controlling::{Controlling, checks, groups};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::sip::endpoint::DialogId;
use crate::sip::{Status, Uri};
use crate::testbed::{Group, GroupKind, Service};

impl Controlling {
    pub(in crate::roles::controlling) fn on_group_invite(
        &mut self,
        env: &mut Environment<'_>,
        request: &Request,
    ) -> Outcome {
        let message = &request.message;
        // A user who rejoins addresses the session itself.
        if self.group_calls.addressed_by(message).is_none() {
            checks::is_allocated(env.bed, message, Service::Group)?;
        }
        checks::acceptable_media(env.bed, message)?;
        checks::asks_for_mcvideo(message)?;
        let (user, group) = (checks::caller(env.bed, message)?, checks::group(env.bed, message)?);
        require(!group.preconfigured_use_only, WarningCode::PRECONFIGURED_CALL)?;
        require(group.members.contains(&user.name), WarningCode::NOT_A_MEMBER)?;
        let kind = session_type(group, message.info().session_type())?;
        let state = self.groups.state(env.bed, group);
        priority::authorise(env.bed, state, user, group, message)?;
        // Joining a chat group or starting a priority call affiliates the user (8.1).
        let affiliates = kind == SessionType::Chat || level_of(message.info().indicators()) != Priority::Normal;
        require(affiliates || state.affiliated.contains(&user.id), WarningCode::NOT_AFFILIATED)?;
        state.affiliate(user, group)?;
        let decision = priority::apply(state, user, group, message);

        let invites = kind == SessionType::Prearranged && !self.group_calls.is_ongoing(&group.id);
        if !self.group_calls.is_ongoing(&group.id) {
            let waiting = invites.then(|| (request.clone(), decision.correction));
            self.group_calls.open(Call { waiting, ..Call::new(env, &group.id, kind, &user.id, request) });
        }
        let call = self.group_calls.by_group.get_mut(&group.id).ok_or(Status::SERVER_ERROR)?;
        call.follow(state);
        if invites {
            let news = decision.news.unwrap_or_else(|| call.standing(Priority::Normal));
            state.affiliated.iter().for_each(|member| self.group_calls.invite_user(env, &group.id, member, &news));
            self.group_calls.invite_constituents(env, group, &news);
            self.group_calls.release_if_deserted(env, &group.id);
            return Ok(());
        }
        let leg = Leg { party: user.id.clone(), told: believed(env, request, decision.correction) };
        self.admit(env, &group.id, request, leg, decision.correction);
        self.admit_initiator(env, &group.id);
        decision.news.into_iter().for_each(|news| self.spread(env, group, &news, Some(&user.id)));
        Ok(())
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
        let decision = priority::apply(state, user, group, message);
        call.follow(state);
        call.legs[index].1.told = state.priority;
        let response = call.acceptance(env, request, &user.id, decision.correction);
        self.owed.note(env.respond(request, response), decision.correction);
        decision.news.into_iter().for_each(|news| self.spread(env, group, &news, Some(&user.id)));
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
            } else if draws_in && call.is_some_and(|call| !call.has(member)) {
                calls.invite_user(env, &group.id, member, news);
            } else {
                groups::notify(env, member, &news.info, news.location.as_ref());
            }
        }
    }
}

fn session_type(group: &Group, asked: Option<SessionType>) -> Outcome<SessionType> {
    let (kind, otherwise) = match group.kind {
        GroupKind::Chat => (SessionType::Chat, WarningCode::GROUP_IS_CHAT),
        GroupKind::Prearranged | GroupKind::Adhoc => (SessionType::Prearranged, WarningCode::GROUP_IS_PREARRANGED),
    };
    require(asked == Some(kind), otherwise).map(|()| kind)
}
