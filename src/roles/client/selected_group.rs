//! The selected group and its remote change (9.2.4.2), and the subscriptions to affiliations and aliases.

use super::affiliation::Subscription;
use super::{Attempt, Client, permit};
use crate::mcvideo::info::{SELECTION_REQUEST, SELECTION_RESPONSE};
use crate::mcvideo::presence::{self, FOREVER, Presence, Topic};
use crate::mcvideo::{Body, Info, McMessage, Param, lists, tags};
use crate::roles::environment::{Environment, Reply};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Uri};
use crate::user_interface::Indication;

const ALIAS_STATUS_REQUEST: &str = "functional-alias-status-determination";

impl Client {
    /// 9.2.4.2.1.
    pub(super) fn change_group_of(&mut self, env: &mut Environment<'_>, user: &Uri, group: &Uri) -> Attempt {
        permit(env.bed.lists(&self.user.may_change_group_of, user), Indication::NotAuthorised)?;
        permit(!env.bed.group(group).is_some_and(|group| group.preconfigured_use_only), Indication::NotAllowed)?;
        let message =
            self.selection_message(env, user, group, Info::default().with(Param::RequestType, SELECTION_REQUEST));
        self.send(env, message, |client, _, reply| {
            if reply.status.is_failure() {
                client.show(Indication::Failure);
            }
        });
        Ok(())
    }

    fn selection_message(&self, env: &Environment<'_>, user: &Uri, group: &Uri, info: Info) -> Draft {
        let message = tags::require_both(self.request(env, Method::Message));
        message.with_part(info.with(Param::RequestUri, group).part()).with_part(lists::part([user]))
    }

    pub(super) fn on_selection_response(&mut self, info: &Info) {
        let is_success = info.text(Param::SelectedGroupChangeOutcome) == Some("success");
        self.show(if is_success { Indication::Success } else { Indication::Failure });
    }

    /// 9.2.4.2.2 step 1.
    pub(super) fn on_selection_request(&mut self, env: &mut Environment<'_>, info: &Info) {
        let Some((group, requester)) = info.uri(Param::CallingGroupId).zip(info.uri(Param::CallingUserId)) else {
            return;
        };
        if info.is_true(Param::AffiliationRequired) {
            _ = self.affiliate(env, &group, true, Some(requester));
        } else {
            self.select(env, &group, &requester, true);
        }
    }

    /// 9.2.4.2.2 steps 2 to 6. A group that the user does not belong to cannot be selected.
    pub(super) fn select(&mut self, env: &mut Environment<'_>, group: &Uri, requester: &Uri, is_affiliated: bool) {
        let is_success =
            is_affiliated && env.bed.group(group).is_some_and(|group| group.members.contains(&self.user.name));
        if is_success {
            self.selected_group = Some(group.clone());
        }
        self.show(if is_success { Indication::Success } else { Indication::Failure });
        let outcome = if is_success { "success" } else { "fail" };
        let info = Info::default()
            .with(Param::ResponseType, SELECTION_RESPONSE)
            .with(Param::SelectedGroupChangeOutcome, outcome);
        let message = self.selection_message(env, requester, group, info);
        self.send(env, message, |_, _, _| {});
    }

    pub(super) fn subscription(&mut self, topic: Topic) -> &mut Subscription {
        match topic {
            Topic::Affiliation => &mut self.affiliations.subscription,
            Topic::Alias => &mut self.aliases.subscription,
        }
    }

    /// 8.2.1.3 and 20.2.1.3, unless the client has subscribed already.
    pub(super) fn subscribe(&mut self, env: &mut Environment<'_>, topic: Topic) {
        if *self.subscription(topic) != Subscription::None {
            return;
        }
        *self.subscription(topic) = Subscription::Pending;
        let mut subscribe =
            (self.presence_request(env, Method::Subscribe, FOREVER).with(H::Contact, self.contact(env, None)))
                .with(H::Accept, Body::Pidf.media_types()[0]);
        match topic {
            Topic::Affiliation => subscribe.parts.push(presence::filter(&env.sip.unique(), &self.user.client_id)),
            Topic::Alias => {
                let info = Info::default().with(Param::RequestUri, &self.user.id);
                Body::Info.put(&mut subscribe, info.with(Param::RequestType, ALIAS_STATUS_REQUEST).part());
            }
        }
        self.send(env, subscribe, move |client, _, reply: &Reply| {
            if reply.status.is_final() {
                *client.subscription(topic) = reply.dialog.map_or(Subscription::None, Subscription::Active);
            }
        });
    }

    pub(super) fn presence_request(&self, env: &Environment<'_>, method: Method, expires: u32) -> Draft {
        let request = self.request(env, method).with(H::Event, "presence").with(H::Expires, expires.to_string());
        request.with_part(Info::default().with(Param::RequestUri, &self.user.id).part())
    }

    pub(super) fn on_notify(&mut self, env: &mut Environment<'_>, dialog: DialogId, notify: &McMessage) {
        if let Some(root) = notify.xml(Body::Pidf)
            && let Some(presence) = Presence::read(&root)
        {
            // A document that lists nothing does not show its topic.
            if presence.topic == Topic::Alias || self.aliases.subscription.dialog() == Some(dialog) {
                let in_force = presence.items.into_iter().filter(|(_, is_in_force)| *is_in_force);
                self.aliases.active = in_force.map(|(alias, _)| alias).collect();
                self.aliases.refresh = super::affiliation::plan_refresh(env, &root);
            } else {
                self.on_affiliations(env, &root, presence.publication);
            }
        }
        if notify.lists(H::SubscriptionState, "terminated") {
            self.on_ended(dialog);
        }
    }
}
