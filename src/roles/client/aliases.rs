//! Functional aliases at the client: activation (20.2.1.2) and binding to groups (20.4.2.1).

use super::affiliation::Subscription;
use super::{Attempt, Client, permit};
use crate::mcvideo::info::BINDING_REQUEST;
use crate::mcvideo::presence::{FOREVER, Presence, Topic};
use crate::mcvideo::{Param, lists, tags};
use crate::roles::environment::{Environment, Reply};
use crate::sip::endpoint::AlarmId;
use crate::sip::{Method, Uri};
use crate::testbed::Right;
use crate::user_interface::Indication;

pub(super) struct Aliases {
    pub active: Vec<Uri>,
    pub subscription: Subscription,
    /// Those that entering an area activated.
    by_location: Vec<Uri>,
    pub refresh: Option<AlarmId>,
}

impl Aliases {
    pub fn new(active: Vec<Uri>) -> Aliases {
        Aliases { active, subscription: Subscription::None, by_location: Vec::new(), refresh: None }
    }
}

impl Client {
    pub(super) fn activate(
        &mut self,
        env: &mut Environment<'_>,
        aliases: Vec<Uri>,
        take_over: bool,
        by_location: bool,
    ) -> Attempt {
        let kept = self.aliases.active.iter().filter(|alias| !aliases.contains(alias));
        let wanted = kept.chain(&aliases).cloned().collect();
        self.aliases.by_location.retain(|alias| !aliases.contains(alias));
        self.aliases.by_location.extend(aliases.into_iter().filter(|_| by_location));
        self.publish_aliases(env, wanted, FOREVER, take_over);
        self.subscribe(env, Topic::Alias);
        Ok(())
    }

    pub(super) fn deactivate(&mut self, env: &mut Environment<'_>, alias: &Uri, by_location: bool) -> Attempt {
        let is_held =
            self.user.aliases.iter().any(|entry| entry.by_location && env.bed.id_of(&entry.name) == Some(alias));
        permit(by_location || !(is_held && self.aliases.by_location.contains(alias)), Indication::NotAllowed)?;
        self.aliases.by_location.retain(|other| other != alias);
        let wanted = self.aliases.active.iter().filter(|other| *other != alias).cloned().collect();
        self.publish_aliases(env, wanted, 0, false);
        Ok(())
    }

    pub(super) fn refresh_aliases(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        if self.aliases.refresh == Some(alarm) && !self.aliases.active.is_empty() {
            self.publish_aliases(env, self.aliases.active.clone(), FOREVER, false);
        }
    }

    /// 20.2.1.2 steps 1 to 6.
    fn publish_aliases(&mut self, env: &mut Environment<'_>, wanted: Vec<Uri>, expires: u32, take_over: bool) {
        let presence = Presence {
            take_over,
            ..Presence::request(Topic::Alias, &self.user.id, &self.user.client_id, &wanted, env.sip.unique())
        };
        let publish = self.presence_request(env, Method::Publish, expires).with_part(presence.part());
        self.send(env, publish, move |client, _, reply| {
            if reply.status.is_success() {
                client.aliases.active.clone_from(&wanted);
            }
            client.show_outcome(reply);
        });
    }

    /// 20.4.2.1.2 and 20.4.2.1.3.
    pub(super) fn bind(
        &mut self,
        env: &mut Environment<'_>,
        binds: bool,
        alias: &Uri,
        groups: &[Uri],
        as_alias: Option<Uri>,
    ) -> Attempt {
        permit(self.user.may(Right::FunctionalAliasBindingWithGroup), Indication::NotAuthorised)?;
        permit(!binds || self.aliases.active.contains(alias), Indication::NotAllowed)?;
        let info =
            (self.info(as_alias.as_ref()).with(Param::RequestType, BINDING_REQUEST).with(Param::BindingInd, binds))
                .with(if binds { Param::BindingFaUri } else { Param::UnbindingFaUri }, alias);
        let message = tags::require_both(self.request(env, Method::Message))
            .with_part(info.part())
            .with_part(lists::part(groups));
        self.send(env, message, |client, _, reply| client.show_outcome(reply));
        Ok(())
    }

    pub(super) fn show_outcome(&mut self, reply: &Reply) {
        if reply.status.is_final() {
            self.show(if reply.status.is_success() { Indication::Success } else { Indication::Failure });
        }
    }
}
