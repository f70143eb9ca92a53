//! Leaves an IUT that outlives the scenario as it was found, with the procedures that a user would use.

use std::collections::HashSet;

use super::leftovers::{Leftover, Residue, leftovers, suspects};
use super::{Direction, Party, Seen, Stage};
use crate::catalogue::Role;
use crate::mcvideo::info::{BINDING_REQUEST, Indicators};
use crate::mcvideo::presence::{FOREVER, GroupPresence, Member, Presence, Topic};
use crate::mcvideo::{Info, Param, Priority, SessionType, lists, tags};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Status, Uri};
use crate::testbed::{Group, GroupKind, Right, Service, User};

/// An IUT may answer the end of one call by starting another, but not for ever.
const ROUNDS: usize = 4;

pub(super) type Done = Result<(), String>;

impl Stage {
    /// Gives what could not be undone, and why.
    pub fn clean_up(&mut self) -> Vec<String> {
        (self.is_between_scenarios, self.everyone_accepts) = (true, true);
        self.actors.iter_mut().for_each(|actor| actor.client = None);
        let bed = self.bed.clone();
        let mut leftovers = leftovers(&self.trace, &bed);
        leftovers.retain(|leftover| self.keeps(leftover));
        self.answer_what_is_pending();
        self.end_location_triggers();
        self.await_effects();
        self.end_private_emergencies();
        self.release_calls();
        let mut failures = Vec::new();
        for leftover in leftovers {
            let what = leftover.to_string();
            self.residue.retain(|old| old.what != what);
            if let Err(cause) = self.undo(&leftover) {
                let residue = Residue { what, cause, names: leftover.names(&bed) };
                failures.push(residue.to_string());
                self.residue.push(residue);
            }
        }
        for user in std::mem::take(&mut self.clients_used) {
            bed.user_named(&user).into_iter().for_each(|user| _ = self.reset_client(user));
        }
        self.client_in_use = None;
        for _ in 0..ROUNDS {
            self.end_conference_subscriptions();
            self.settle();
            if !self.release_calls() {
                break;
            }
        }
        self.sip.stop_retransmitting();
        self.sip.abandon_retries();
        failures
    }

    /// Undoes whatever a run that was killed may have left on these names of the cast. There may be nothing to undo,
    /// so a refusal means nothing, unless it leaves a group at the priority that this has just raised it to.
    pub fn sweep(&mut self, names: &HashSet<&str>) {
        let bed = self.bed.clone();
        let suspects = suspects(names, &bed).into_iter().filter(|leftover| self.keeps(leftover)).collect::<Vec<_>>();
        for leftover in suspects {
            if let Err(cause) = self.undo(&leftover)
                && matches!(leftover, Leftover::Priority(group, _) if self.effects.is_raised(&group.id))
            {
                self.residue.push(Residue { what: leftover.to_string(), cause, names: leftover.names(&bed) });
            }
        }
    }

    /// Priority and alerts are the controlling function's to keep, and a client has its own reset.
    fn keeps(&self, leftover: &Leftover<'_>) -> bool {
        match self.role {
            Role::Controlling => !matches!(leftover, Leftover::Authorisation(_) | Leftover::Settings(_)),
            Role::Server => true,
            Role::Participating => matches!(
                leftover,
                Leftover::Aliases(_) | Leftover::Affiliation(..) | Leftover::Authorisation(_) | Leftover::Settings(_)
            ),
            Role::Client | Role::NonControlling => false,
        }
    }

    /// Whether the IUT keeps anything about these names of the cast from one call to the next.
    pub fn may_keep_state_on(&self, names: &HashSet<&str>) -> bool {
        suspects(names, &self.bed).iter().any(|leftover| self.keeps(leftover))
    }

    /// What an earlier postamble has left on any of these names of the cast.
    pub fn residue_on(&self, names: &HashSet<&str>) -> Option<String> {
        let bears = |residue: &&Residue| residue.names.iter().any(|name| names.contains(name.as_str()));
        self.residue.iter().find(bears).map(Residue::to_string)
    }

    /// The IUT has been reset by other means.
    pub fn forget_residue(&mut self) {
        self.residue.clear();
    }

    fn answer_what_is_pending(&mut self) {
        let is_new_call = |seen: &Seen| seen.message.method() == Method::Invite && seen.message.is_initial();
        let before = self.trace.len();
        // A re-INVITE that the IUT has passed on is accepted below, and a CANCEL would cross that answer.
        let is_passed_on = self.trace.iter().any(|seen| self.is_pending(seen) && !seen.message.is_initial());
        let given_up = self.trace.iter().filter(|seen| seen.message.is_initial() || !is_passed_on);
        given_up.filter_map(|seen| seen.sent).for_each(|request| self.sip.cancel(request));
        self.flush(None, false);
        if self.trace[before..].iter().any(|seen| seen.message.is_initial()) {
            // The IUT may cancel an invitation only once that has had a provisional response.
            for place in 0..before {
                if is_new_call(&self.trace[place]) && self.trace.responses_to(place).next().is_none() {
                    self.respond(place, Draft::response(Status::TRYING), false);
                }
            }
            self.await_effects();
        }
        for place in 0..self.trace.len() {
            if is_new_call(&self.trace[place]) {
                self.respond(place, Draft::response(Status::TEMPORARILY_UNAVAILABLE), false);
            } else if self.is_pending(&self.trace[place]) {
                self.accept(place);
            }
        }
        self.flush(None, false);
    }

    /// The parties' dialogs, the latest first.
    fn open_dialogs(&self) -> Vec<DialogId> {
        let open = self.sip.open_dialogs().into_iter().rev();
        let of_parties = open.filter(|(_, owner)| (owner.0 as usize) < self.actors.len()).map(|(dialog, _)| dialog);
        of_parties.filter(|&dialog| !self.subscriptions.has(dialog)).collect()
    }

    /// One at a time, since ending one leg of a call often ends the others. `false` if there was none.
    fn release_calls(&mut self) -> bool {
        let (dialogs, mut limit) = (self.open_dialogs(), self.timeouts.timeout);
        for &dialog in &dialogs {
            let Some(call_id) = self.sip.dialog(dialog).map(|dialog| dialog.call_id.clone()) else { continue };
            let opening = self.trace.iter().find(|seen| seen.message.call_id() == call_id);
            let subscription = opening.filter(|seen| seen.message.method() == Method::Subscribe);
            match subscription.map(|seen| (seen.direction, seen.message.header(H::Event).unwrap_or_default())) {
                Some((Direction::ToIut, event)) => _ = self.sip.unsubscribe(dialog, event),
                Some((Direction::FromIut, event)) => {
                    let last = Draft::in_dialog(Method::Notify).with(H::Event, event);
                    self.sip.send_in(dialog, last.with(H::SubscriptionState, "terminated;reason=noresource"));
                }
                None => self.sip.hang_up(dialog),
            }
            self.flush(None, false);
            if self.wait_for(limit, |stage| stage.sip.dialog(dialog).is_none().then_some(())).is_none() {
                self.sip.hang_up(dialog);
                limit = self.quiet_time();
            }
            self.await_effects();
        }
        !dialogs.is_empty()
    }

    /// 10.2.2.2.4, in each call between two users that mcvet made an emergency.
    fn end_private_emergencies(&mut self) {
        for dialog in self.open_dialogs() {
            let Some(call_id) = self.sip.dialog(dialog).map(|dialog| dialog.call_id.clone()) else { continue };
            let ours = self
                .trace
                .iter()
                .filter(|seen| seen.direction == Direction::ToIut && seen.message.call_id() == call_id);
            let latest =
                ours.rev().find(|seen| seen.message.is_request() && seen.message.info().has(Param::EmergencyInd));
            let Some(seen) = latest.filter(|seen| seen.message.info().is_true(Param::EmergencyInd)).cloned() else {
                continue;
            };
            let bed = self.bed.clone();
            if let (Some(user), Some(other)) = (bed.user_named(seen.party.contact_name()), seen.message.only_entry())
                && matches!(self.role, Role::Controlling | Role::Server)
            {
                let alert = (seen.message.info().is_true(Param::AlertInd) && user.may(Right::CancelEmergencyAlert))
                    .then_some(false);
                let info = Info::default().with(Param::SessionType, SessionType::Private);
                let info = info.with_indicators(Indicators { emergency: Some(false), alert, imminent_peril: None });
                let invite = self.invite(user, Some(dialog), info, Priority::Normal).with_part(lists::part([other]));
                // The user may lack the right. Then the end of the call has to do.
                _ = self.exchange(user, Some(dialog), invite);
            }
        }
    }

    fn undo(&mut self, leftover: &Leftover<'_>) -> Done {
        let bed = self.bed.clone();
        match *leftover {
            Leftover::Authorisation(user) => self.restore_authorisation(user),
            Leftover::Settings(user) => self.restore_settings(user),
            Leftover::Priority(group, priority) => self.end_priority(group, priority),
            // 11.2.1.2.
            Leftover::Alert(group, raiser) => {
                let user = self.member_with(group, &[Right::CancelEmergencyAlert])?;
                let info = (Info::default().with(Param::RequestUri, &group.id).with(Param::AlertInd, false))
                    .with_some(Param::OriginatedBy, (user.id != raiser.id).then_some(&raiser.id));
                let message = self.request(&user, Method::Message, Service::Group, info);
                self.exchange(&user, None, message)
            }
            // 20.4.2.1.3.
            Leftover::Binding(user, ref group, ref alias) => {
                let info = Info::default().with(Param::RequestType, BINDING_REQUEST).with(Param::BindingInd, false);
                let message = self.request(
                    user,
                    Method::Message,
                    Service::FunctionalAlias,
                    info.with(Param::UnbindingFaUri, alias),
                );
                self.exchange(user, None, message.with_part(lists::part([group])))
            }
            Leftover::Aliases(user) => {
                self.publish(user, Topic::Alias, Service::FunctionalAlias, &bed.active_aliases(user))
            }
            // 8.2.2.2.6: a participating function speaks of one group at a time.
            Leftover::Affiliation(user, Some(group)) if self.role == Role::Controlling => {
                let stays = group.affiliated.contains(&user.name);
                let clients = stays.then(|| user.client_id.clone()).into_iter().collect();
                let mut body =
                    GroupPresence::new(&group.id, vec![Member { user: user.id.clone(), clients, aliases: Vec::new() }]);
                body.publication = Some(self.sip.unique());
                let info = Info::default().with(Param::RequestUri, &group.id);
                let publish = self.request(user, Method::Publish, Service::Group, info);
                self.exchange(user, None, presence(publish, stays).with_part(body.part()))
            }
            Leftover::Affiliation(..) if self.role == Role::Controlling => Ok(()),
            Leftover::Affiliation(user, _) => {
                self.publish(user, Topic::Affiliation, Service::Group, &bed.affiliations(user))
            }
        }
    }

    fn publish(&mut self, user: &User, topic: Topic, service: Service, wanted: &[Uri]) -> Done {
        let body = Presence::request(topic, &user.id, &user.client_id, wanted, self.sip.unique()).part();
        let publish = self.request(user, Method::Publish, service, Info::default().with(Param::RequestUri, &user.id));
        self.exchange(user, None, presence(publish, !wanted.is_empty()).with_part(body))
    }

    /// Only a re-INVITE cancels both states, so a member who may do so calls at that priority first.
    fn end_priority(&mut self, group: &Group, priority: Priority) -> Done {
        let none = Indicators::default();
        let (rights, raise, lower) = match priority {
            Priority::Emergency => (
                [Right::EmergencyGroupCall, Right::CancelGroupEmergency],
                Indicators { emergency: Some(true), alert: Some(false), ..none },
                Indicators { emergency: Some(false), ..none },
            ),
            _ => (
                [Right::ImminentPerilCall, Right::CancelImminentPeril],
                Indicators { imminent_peril: Some(true), ..none },
                Indicators { imminent_peril: Some(false), ..none },
            ),
        };
        let kind = match group.kind {
            GroupKind::Chat => SessionType::Chat,
            GroupKind::Prearranged => SessionType::Prearranged,
            // Its state ends with its call.
            GroupKind::Adhoc => return Ok(()),
        };
        let user = self.member_with(group, &rights)?;
        let info = Info::default().with(Param::SessionType, kind).with(Param::RequestUri, &group.id);
        let invite = self.invite(&user, None, info.clone().with_indicators(raise), priority);
        let outcome = self.exchange(&user, None, invite).and_then(|()| {
            // A re-INVITE of the IUT's own may cross ours.
            self.await_effects();
            self.ping(self.timeouts.timeout);
            let dialog = self.dialogs(&Party::User(user.name.clone())).next().ok_or("the call ended at once")?;
            let invite = self.invite(&user, Some(dialog), info.with_indicators(lower), Priority::Normal);
            self.exchange(&user, Some(dialog), invite)
        });
        self.await_effects();
        self.ping(self.timeouts.timeout);
        self.release_calls();
        outcome
    }

    fn member_with(&self, group: &Group, rights: &[Right]) -> Result<User, String> {
        let mut members = group.affiliated.iter().filter_map(|name| self.bed.user_named(name));
        let member = members.find(|user| rights.iter().all(|right| user.may(*right)));
        member.cloned().ok_or_else(|| "no affiliated member in the test bed has the right".into())
    }

    /// A user's request, as the client or the participating function would send it to the IUT.
    fn request(&self, user: &User, method: Method, service: Service, info: Info) -> Draft {
        let (system, is_client) = (&self.bed.system, self.plays_clients());
        let info = info
            .with(Param::ClientId, &user.client_id)
            .with_some(Param::CallingUserId, (!is_client).then_some(&user.id));
        let asserted = Party::User(user.name.clone()).asserted(self.role, &self.bed, true);
        let draft = Draft::request(method, if is_client { &system.participating } else { system.controller(service) })
            .with_address(H::From, &user.public)
            .with_address(H::PAssertedIdentity, asserted.unwrap_or(&user.public))
            .with(if is_client { H::PPreferredService } else { H::PAssertedService }, tags::ICSI);
        tags::require_both(draft).with_part(info.part())
    }

    fn invite(&mut self, user: &User, dialog: Option<DialogId>, info: Info, priority: Priority) -> Draft {
        let mut invite = (self.request(user, Method::Invite, Service::Group, info))
            .with(H::Contact, self.contact(&Party::User(user.name.clone())))
            .with(H::ResourcePriority, self.bed.system.claim(priority))
            .with(H::Supported, "timer")
            .with(H::SessionExpires, self.bed.access.sip.session_interval().to_string());
        invite.parts.insert(
            0,
            self.bed.access.sip.codecs.offer(self.sip.address().ip(), self.sip.rng().u32(1..), false).part(),
        );
        if dialog.is_some() {
            invite.remove(H::From);
        }
        invite
    }

    /// Sends a request and waits for its success.
    pub(super) fn exchange(&mut self, user: &User, dialog: Option<DialogId>, draft: Draft) -> Done {
        if self.plays_clients() {
            self.enrolment.enrol(&mut self.sip, user);
            self.await_enrolment();
        }
        let sent = self.send(&Party::User(user.name.clone()), dialog, draft, false).ok_or("the call has ended")?;
        let request = self.trace.iter().position(|seen| seen.sent == Some(sent)).ok_or("it could not be sent")?;
        let response = self.wait_patiently(self.timeouts.timeout, |stage| stage.trace.final_response(request).cloned());
        self.sip.cancel(sent);
        self.await_effects();
        match response {
            Some(response) if response.status().is_some_and(Status::is_success) => Ok(()),
            Some(response) => Err(format!("{} was answered with {}", response.method(), response.label())),
            None => Err("the IUT did not answer".into()),
        }
    }
}

fn presence(publish: Draft, lasts: bool) -> Draft {
    publish.with(H::Event, "presence").with(H::Expires, if lasts { FOREVER } else { 0 }.to_string())
}
