//! Affiliation at the function that owns the group (8.2.2.3).

use super::{Controlling, checks};
use crate::mcvideo::presence::{self, FOREVER};
use crate::mcvideo::xml::{Ns, Tree};
use crate::mcvideo::{Body, McMessage};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, Refusal, require};
use crate::sip::{Draft, H, Status};
use crate::testbed::{Group, Testbed, User};

/// The refusals of 8.2.2.3.3 and 8.2.2.3.4, which have no warnings.
pub(super) fn admit<'a>(bed: &'a Testbed, request: &McMessage) -> Outcome<(&'a User, &'a Group)> {
    require(presence::has_whole_interval(request), Refusal::TooBrief(FOREVER))?;
    let named = checks::caller(bed, request).ok().zip(checks::group(bed, request).ok());
    Ok(named.filter(|(user, group)| group.members.contains(&user.name)).ok_or(Status::FORBIDDEN)?)
}

/// The clients and the p-id that a PUBLISH gives. `None` if its document is about another group or user.
fn published(publish: &McMessage, user: &User, group: &Group) -> Option<(Vec<String>, Option<String>)> {
    let Some(root) = publish.xml(Body::Pidf) else { return Some((vec![user.client_id.clone()], None)) };
    let (about, users) = presence::standings(&root)?;
    let clients = presence::affiliations(&root).filter_map(|element| element.attribute("client")).map(String::from);
    let publication = root.child(&Ns::AFFILIATION, "p-id").map(|element| element.value().into());
    (about == group.id && users.iter().all(|(id, _)| *id == user.id)).then(|| (clients.collect(), publication))
}

impl Controlling {
    /// 8.2.2.3.3: a participating function affiliates a user, or with Expires 0 ends the affiliation.
    pub(super) fn on_affiliation(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let (user, group) = admit(env.bed, &request.message)?;
        let (expires, tag) = (request.message.number(H::Expires).unwrap_or(FOREVER), env.sip.unique());
        env.respond(request, Draft::response(Status::OK).with(H::Expires, expires.to_string()).with(H::SipEtag, tag));
        let Some((clients, publication)) = published(&request.message, user, group) else { return Ok(()) };
        // Steps 9 to 13.
        let state = self.groups.state(env.bed, group);
        if expires == 0 || clients.is_empty() {
            state.affiliated.retain(|id| *id != user.id);
            state.clients.remove(&user.id);
        } else {
            state.affiliate(user, group)?;
            state.clients.insert(user.id.clone(), clients);
        }
        self.subscriptions.note_publication(&group.id, &user.id, publication);
        Ok(())
    }
}
