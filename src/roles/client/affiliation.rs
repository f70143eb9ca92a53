//! Affiliation at the client (8.2.1).

use std::time::{Duration, SystemTime};

use super::{Attempt, Client};
use crate::mcvideo::presence::AffiliationStatus::{Affiliated, Affiliating};
use crate::mcvideo::presence::{self, FOREVER, Presence, Topic};
use crate::mcvideo::xml::Element;
use crate::roles::environment::Environment;
use crate::sip::endpoint::{AlarmId, DialogId};
use crate::sip::{Method, Uri};
use crate::user_interface::Indication;

pub(super) struct Affiliations {
    /// The groups that the user is affiliated to, or has asked to be.
    wanted: Vec<Uri>,
    pub subscription: Subscription,
    awaited: Vec<Change>,
    refresh: Option<AlarmId>,
}

/// A PUBLISH whose outcome is not yet known.
struct Change {
    /// Its p-id, until a NOTIFY has had that.
    publication: Option<String>,
    group: Uri,
    joins: bool,
    /// Who asked for the change of selected group that this affiliation serves.
    requester: Option<Uri>,
}

impl Affiliations {
    pub fn new(wanted: Vec<Uri>) -> Affiliations {
        Affiliations { wanted, subscription: Subscription::None, awaited: Vec::new(), refresh: None }
    }

    fn want(&mut self, group: &Uri, is_wanted: bool) {
        self.wanted.retain(|other| other != group);
        self.wanted.extend(is_wanted.then(|| group.clone()));
    }
}

/// No clause says how near the expiry a refresh comes. This client sends it half way.
pub(super) fn plan_refresh(env: &mut Environment<'_>, document: &Element) -> Option<AlarmId> {
    let left = presence::first_expiry(document)?.duration_since(SystemTime::now()).unwrap_or_default();
    Some(env.sip.set_alarm(env.owner, (left / 2).clamp(Duration::from_secs(5), Duration::from_secs(86_400))))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subscription {
    None,
    Pending,
    Active(DialogId),
}

impl Subscription {
    pub fn dialog(self) -> Option<DialogId> {
        if let Subscription::Active(dialog) = self { Some(dialog) } else { None }
    }
}

impl Client {
    /// Joins a group or leaves it. The client subscribes first, since a NOTIFY brings the outcome (8.2.1.1).
    pub(super) fn affiliate(
        &mut self,
        env: &mut Environment<'_>,
        group: &Uri,
        joins: bool,
        requester: Option<Uri>,
    ) -> Attempt {
        self.subscribe(env, Topic::Affiliation);
        self.affiliations.want(group, joins);
        let publication = Some(self.publish_groups(env));
        self.affiliations.awaited.push(Change { publication, group: group.clone(), joins, requester });
        Ok(())
    }

    pub(super) fn refresh_affiliations(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        if self.affiliations.refresh == Some(alarm) {
            self.publish_groups(env);
        }
    }

    /// 8.2.1.2: the PUBLISH lists every group that is wanted. Gives its p-id.
    fn publish_groups(&mut self, env: &mut Environment<'_>) -> String {
        let (wanted, id) = (&self.affiliations.wanted, env.sip.unique());
        let presence = Presence::request(Topic::Affiliation, &self.user.id, &self.user.client_id, wanted, id.clone());
        let publish = self.presence_request(env, Method::Publish, if wanted.is_empty() { 0 } else { FOREVER });
        let publication = presence.publication.clone();
        self.send(env, publish.with_part(presence.part()), move |client, env, reply| {
            let refused = client.affiliations.awaited.iter().position(|change| change.publication == publication);
            if let Some(at) = refused.filter(|_| reply.status.is_failure()) {
                let change = client.affiliations.awaited.remove(at);
                client.affiliations.want(&change.group, !change.joins);
                client.conclude_change(env, change, false);
            }
        });
        id
    }

    /// 8.2.1.3, and 9.2.4.2.2 step 1c. A group that is still `affiliating` has no outcome yet.
    pub(super) fn on_affiliations(
        &mut self,
        env: &mut Environment<'_>,
        document: &Element,
        publication: Option<String>,
    ) {
        let statuses: Vec<_> = presence::statuses(document).collect();
        let has = |group: &Uri, status| statuses.contains(&(group.clone(), Some(status)));
        let held =
            statuses.iter().map(|(group, _)| group).filter(|group| has(group, Affiliated) || has(group, Affiliating));
        self.affiliations.wanted = held.cloned().collect();
        self.affiliations.refresh = plan_refresh(env, document);
        for mut change in std::mem::take(&mut self.affiliations.awaited) {
            change.publication.take_if(|own| Some(&*own) == publication.as_ref());
            if change.publication.is_some() || has(&change.group, Affiliating) {
                self.affiliations.want(&change.group, change.joins);
                self.affiliations.awaited.push(change);
            } else {
                let is_success = has(&change.group, Affiliated) == change.joins;
                self.conclude_change(env, change, is_success);
            }
        }
    }

    fn conclude_change(&mut self, env: &mut Environment<'_>, change: Change, is_success: bool) {
        match change.requester {
            Some(requester) => self.select(env, &change.group, &requester, is_success),
            None => self.show(if is_success { Indication::Success } else { Indication::Failure }),
        }
    }
}
