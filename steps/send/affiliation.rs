//! Steps in which the function that serves a user and the one that owns a group speak of the user's affiliation.

use cucumber::gherkin::Step;
use cucumber::when;

use crate::mcvideo::presence::{self, AffiliationStatus, GroupPresence, Member};
use crate::mcvideo::xml::{Ns, Tree};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::endpoint::DialogId;
use crate::sip::{H, Method, Uri};
use crate::stage::{Party, Seen, Stage};
use crate::steps::parameters::Name;
use crate::steps::world::{Flow, Stop, World};

/// The user's participating function tells a controlling function that the user's client wants the group. A table
/// changes the fields.
#[when(expr = "{name} sends a PUBLISH for the affiliation to {name}")]
fn publishes_to_owner(world: &mut World, step: &Step, user: Name, group: Name) {
    world.run(|world| {
        let publication = Some(world.stage.sip.unique());
        let body = GroupPresence { publication, ..world.membership(&user, &group, true)? };
        world.send_presence(step, &user, "plain PUBLISH", &group, body.part())
    });
}

/// The controlling function accepts the PUBLISH and the SUBSCRIBE that it has been sent about the user and the group,
/// and sends a NOTIFY that lists the user's client.
#[when(expr = "the controlling function confirms {name}'s affiliation to {name}")]
fn confirms(world: &mut World, user: Name, group: Name) {
    world.run(|world| match world.notify_as_owner(&user, &group, true) {
        // A function that does not subscribe goes by the 200.
        Err(Stop::Inconclusive(_)) if world.is_told_affiliated(&user, &group) => Ok(()),
        flow => flow,
    });
}

/// The same, but the NOTIFY lists no client.
#[when(expr = "the controlling function withdraws {name}'s affiliation to {name}")]
fn withdraws(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.notify_as_owner(&user, &group, false));
}

/// The groups of a NOTIFY, each with its status if it has a known one.
pub type Statuses = Vec<(Uri, Option<AffiliationStatus>)>;

/// The place and the content of the latest NOTIFY that has told the party of a user's affiliations.
pub fn latest_statuses(stage: &Stage, party: &Party) -> Option<(usize, Statuses)> {
    let is_notify = |message: &McMessage| message.is_request() && message.method() == Method::Notify;
    let latest_first = stage.trace.iter().enumerate().rev();
    let mut told = latest_first.filter(|(_, seen)| seen.is_news() && seen.party == *party && is_notify(&seen.message));
    told.find_map(|(place, seen)| Some((place, presence::statuses(&seen.message.xml(Body::Pidf)?).collect())))
}

impl World {
    fn membership(&self, user: &str, group: &str, is_listed: bool) -> Flow<GroupPresence> {
        let user = self.user(user)?;
        let clients = is_listed.then(|| user.client_id.clone()).into_iter().collect();
        Ok(GroupPresence::new(&self.id(group)?, vec![Member { user: user.id.clone(), clients, aliases: Vec::new() }]))
    }

    fn is_told_affiliated(&self, user: &str, group: &str) -> bool {
        let told = latest_statuses(&self.stage, &Party::User(user.into())).zip(self.id(group).ok());
        told.is_some_and(|((_, statuses), group)| statuses.contains(&(group, Some(AffiliationStatus::Affiliated))))
    }

    fn notify_as_owner(&mut self, user: &str, group: &str, is_listed: bool) -> Flow {
        let party = Party::Controlling;
        self.must_play(&party)?;
        let about = [self.id(user)?, self.id(group)?];
        let (dialog, is_fetch) = self.owners_subscription(&about).ok_or_else(|| {
            Stop::Inconclusive(format!(
                "the IUT has no subscription to {user}'s affiliation to {group} that mcvet knows"
            ))
        })?;
        let mut published = self.stage.trace.iter().rev().filter(|seen| is_about(seen, Method::Publish, &about));
        let publication = published.next().and_then(|seen| seen.message.xml(Body::Pidf));
        let publication = publication.and_then(|root| Some(root.child(&Ns::AFFILIATION, "p-id")?.value().to_owned()));
        let body = GroupPresence { is_granted: true, publication, ..self.membership(user, group, is_listed)? };
        self.stage.turn_page();
        let mut notify = self.compose_in(&party, dialog, Method::Notify).with_part(body.part());
        if is_fetch {
            notify.set(H::SubscriptionState, "terminated;reason=timeout");
        }
        self.send(&party, Some(dialog), notify, false).map(drop)
    }

    /// Accepts what the IUT asks about a user and a group. Gives its subscription, and whether that is only a fetch.
    fn owners_subscription(&mut self, about: &[Uri; 2]) -> Option<(DialogId, bool)> {
        self.stage.settle();
        self.stage.wait_for(self.stage.timeouts.for_effects(), |stage| {
            for place in 0..stage.trace.len() {
                let seen = &stage.trace[place];
                let is_asked =
                    [Method::Publish, Method::Subscribe].into_iter().any(|method| is_about(seen, method, about));
                if is_asked && stage.is_pending(seen) {
                    stage.accept(place);
                }
            }
            let mut made = stage.trace.iter().rev().filter(|seen| is_about(seen, Method::Subscribe, about));
            let made = made.find_map(|seen| {
                let dialog = stage.dialog_with(&seen.party, seen.message.call_id())?;
                Some((dialog, seen.message.number(H::Expires) == Some(0)))
            });
            made.or_else(|| Some((stage.membership_subscription(about)?, false)))
        })
    }
}

fn is_about(seen: &Seen, method: Method, [user, group]: &[Uri; 2]) -> bool {
    let (message, info) = (&seen.message, seen.message.info());
    (seen.is_news() && message.is_initial() && message.method() == method)
        && info.uri(Param::CallingUserId).as_ref() == Some(user)
        && info.uri(Param::RequestUri).as_ref() == Some(group)
}
