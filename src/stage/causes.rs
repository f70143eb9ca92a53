//! Which effects a message of the tester's should have, by the procedures of SIP and of MCVideo.

use super::effects::{Addressee, Effect};
use super::leftovers::group_of;
use super::{Direction, Party, Seen, Stage};
use crate::catalogue::Role;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{Param, Priority, SessionType, WarningCode};
use crate::sip::Method;
use crate::testbed::{Group, GroupKind};

impl Stage {
    pub(super) fn on_accepted(&mut self, response: &Seen) {
        // A participating function only passes the warning on.
        if self.role != Role::Participating && WarningCode::INFO_PENDING.is_in(&response.message) {
            self.effects.add(Effect::Info, response, Addressee::Call(response.message.call_id().into()));
        }
        let invite = self.trace.iter().rfind(|request| response.answers(request));
        if let Some((group, level)) = invite.and_then(|invite| self.new_priority(invite)) {
            self.effects.raised.insert(group.id.clone(), level);
        }
    }

    pub(super) fn effects_of(&self, request: &Seen) -> Vec<(Effect, Addressee)> {
        let message = &request.message;
        match (self.role, message.method()) {
            (Role::Client, _) => Vec::new(),
            (_, Method::Bye | Method::Cancel) => self.other_legs(request),
            (Role::Participating, Method::Refer) if !Referral::of(message).requests().is_empty() => {
                vec![(Effect::Onward(Method::Invite), Addressee::Party(Party::Controlling))]
            }
            (Role::Participating, Method::Publish) if self.changes_affiliations(request) => {
                vec![(Effect::Onward(Method::Publish), Addressee::Party(Party::Controlling))]
            }
            (Role::Controlling | Role::Server, Method::Message | Method::Invite) => self.group_effects(request),
            (Role::NonControlling, Method::Invite) => {
                self.group_effects(request).into_iter().filter(|(effect, _)| *effect == Effect::Invitation).collect()
            }
            _ => Vec::new(),
        }
    }

    fn group_effects(&self, request: &Seen) -> Vec<(Effect, Addressee)> {
        let (message, mut effects) = (&request.message, Vec::new());
        let Some(group) = self.group_in(request).filter(|group| group.kind != GroupKind::Adhoc) else { return effects };
        let members = group.affiliated.iter().cloned().map(Party::User).filter(|member| *member != request.party);
        let calls = self.open_calls();
        let is_in_call = |party: &Party| {
            calls.iter().any(|call| call.party == *party && self.group_in(call).is_some_and(|its| its.id == group.id))
        };
        let is_first_call =
            message.is_initial() && !calls.iter().any(|call| self.group_in(call).is_some_and(|its| its.id == group.id));
        let alert = message.info().flag(Param::AlertInd).filter(|_| message.method() == Method::Message);
        effects.extend(alert.map(|raised| (Effect::Receipt(raised), Addressee::Party(request.party.clone()))));
        let has_room = group.max_participants.is_none_or(|limit| limit >= group.affiliated.len());
        for member in members {
            let is_chosen = has_room || group.required.iter().any(|name| name == member.contact_name());
            let invitation = message.method() == Method::Invite
                && group.kind == GroupKind::Prearranged
                && is_first_call
                && is_chosen;
            let priority = self.new_priority(request).map(|(_, level)| Effect::Priority {
                level,
                is_in_call: is_in_call(&member),
                is_upgrade: !message.is_initial(),
            });
            let effect = alert.map(Effect::Notification).or(invitation.then_some(Effect::Invitation)).or(priority);
            effects.extend(effect.map(|effect| (effect, Addressee::Party(member))));
        }
        effects
    }

    /// The group that a request, or the dialog that it is in, is about.
    pub(super) fn group_in(&self, request: &Seen) -> Option<&Group> {
        let opening = || self.trace.iter().find(|first| first.message.call_id() == request.message.call_id());
        group_of(&request.message, &self.bed).or_else(|| group_of(&opening()?.message, &self.bed))
    }

    /// The group whose priority an INVITE would change, and to what.
    fn new_priority(&self, invite: &Seen) -> Option<(&Group, Priority)> {
        let (group, asked) = (self.group_in(invite)?, invite.message.info().indicators());
        let before = self.effects.raised.get(&group.id).copied().unwrap_or_default();
        let after = match (asked.emergency, asked.imminent_peril, before) {
            (Some(true), ..) => Priority::Emergency,
            (Some(false), _, Priority::Emergency) | (_, Some(false), Priority::ImminentPeril) => Priority::Normal,
            (_, Some(true), Priority::Normal) => Priority::ImminentPeril,
            _ => before,
        };
        (after != before && invite.message.method() == Method::Invite).then_some((group, after))
    }

    /// The INVITE of each call that is up.
    fn open_calls(&self) -> Vec<&Seen> {
        let is_up = |seen: &&Seen| self.dialog_with(&seen.party, seen.message.call_id()).is_some();
        let is_invite = |seen: &&Seen| seen.message.method() == Method::Invite && seen.message.is_initial();
        self.trace
            .iter()
            .filter(|seen| !seen.is_repeat && seen.reissued.is_none())
            .filter(is_invite)
            .filter(is_up)
            .collect()
    }

    /// What a BYE or a CANCEL should cause on the legs that the IUT has joined to its own and to no other.
    fn other_legs(&self, end: &Seen) -> Vec<(Effect, Addressee)> {
        let is_bye = end.message.method() == Method::Bye;
        let onward =
            self.trace.iter().enumerate().filter(|(_, seen)| {
                seen.is_news() && seen.message.is_initial() && seen.message.method() == Method::Invite
            });
        let others = onward.filter_map(|(place, far)| {
            let near = self.trace.source_of(place).filter(|near| near.message.is_initial())?;
            let kind = Some(near.message.info().session_type()?)
                .filter(|&kind| far.message.info().session_type() == Some(kind))?;
            let is_group = matches!(kind, SessionType::Chat | SessionType::Prearranged | SessionType::Adhoc);
            let is_joined = near.message.method() == Method::Invite && (self.role == Role::Participating || !is_group);
            let [ended, other] = if far.message.call_id() == end.message.call_id() { [far, near] } else { [near, far] };
            // Of the users who were invited to answer first, only one is in the call.
            let is_due = match is_bye {
                true if kind == SessionType::FirstToAnswer && other.direction == Direction::ToIut => false,
                true => {
                    self.dialog_with(&other.party, other.message.call_id()).is_some()
                        && !self.trace.has_bye(Direction::ToIut, &other.message)
                }
                false => end.message.is_initial() && self.is_pending(other),
            };
            let is_apart = near.message.call_id() != far.message.call_id();
            (is_joined && is_apart && ended.message.call_id() == end.message.call_id() && is_due).then_some(other)
        });
        let effect = if is_bye { Effect::Release } else { Effect::Cancel };
        others.map(|other| (effect, Addressee::Call(other.message.call_id().into()))).collect()
    }

    /// Whether a PUBLISH lists other groups than the user's last one did.
    fn changes_affiliations(&self, publish: &Seen) -> bool {
        let user = self.bed.user_named(publish.party.contact_name());
        let earlier =
            self.trace.iter().filter(|seen| seen.direction == Direction::ToIut && seen.party == publish.party);
        let before = earlier.rev().find_map(Seen::published_groups);
        let before = before.or_else(|| user.map(|user| self.bed.affiliations(user)));
        publish.published_groups().is_some_and(|groups| Some(groups) != before)
    }
}
