//! Functional aliases: who has each active, and their bindings to groups (20.4.2.3.2).

use std::collections::HashMap;

use super::checks;
use crate::mcvideo::presence::{Presence, Topic};
use crate::mcvideo::{Body, WarningCode};
use crate::roles::environment::{Environment, Request};
use crate::roles::refusal::{Outcome, require};
use crate::roles::rights;
use crate::sip::{Draft, H, Status, Uri};
use crate::testbed::Testbed;

#[derive(Default)]
pub struct Registry {
    /// Only for users who have changed theirs since the start.
    active: HashMap<Uri, Vec<Uri>>,
    /// The alias that each user has bound to each group.
    bindings: HashMap<[Uri; 2], Uri>,
    /// The groups of the users who may have gained or lost an alias since subscribers were last told.
    pub changed: Vec<Uri>,
}

impl Registry {
    /// 20.2.2.2.8.
    pub fn holder<'a>(&self, bed: &'a Testbed, alias: &Uri) -> Option<&'a Uri> {
        let holds = |user| bed.active_aliases(user).contains(alias);
        let mut users = bed.users().iter();
        users
            .find(|user| self.active.get(&user.id).map_or_else(|| holds(user), |active| active.contains(alias)))
            .map(|user| &user.id)
    }

    /// Takes a PUBLISH that lists a user's active aliases. `false` if it is about something else.
    pub fn on_publish(&mut self, env: &mut Environment<'_>, request: &Request) -> bool {
        let presence = request.message.xml(Body::Pidf).and_then(|root| Presence::read(&root));
        let Some(presence) = presence.filter(|presence| presence.topic == Topic::Alias) else { return false };
        let Some(user) = env.bed.user(&presence.user) else { return false };
        let active: Vec<Uri> = presence.items.into_iter().map(|(alias, _)| alias).collect();
        let mut affected = self.active.get(&user.id).cloned().unwrap_or_else(|| env.bed.active_aliases(user));
        affected.extend(active.iter().cloned());
        // An alias may pass from one user to another.
        self.note_holders(env.bed, &affected);
        self.active.insert(presence.user, active);
        self.note_holders(env.bed, &affected);
        env.accept(request);
        true
    }

    fn note_holders(&mut self, bed: &Testbed, aliases: &[Uri]) {
        // Subscribers hear only of the test bed's aliases.
        for alias in aliases.iter().filter(|alias| bed.is_alias(alias)) {
            if let Some(user) = self.holder(bed, alias).and_then(|id| bed.user(id)) {
                self.changed.extend(bed.groups_with(&user.name).map(|group| group.id.clone()));
            }
        }
    }

    pub fn on_binding(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        // Steps 2 to 4.
        checks::asks_for_mcvideo(message)?;
        let (binds, alias) = rights::binding_target(message)?;
        let user = checks::caller(env.bed, message)?;
        let keys = message.list().unwrap_or_default().iter().flatten().map(|group| [user.id.clone(), group.clone()]);
        // Step 5.
        require(
            keys.clone().all(|key| self.bindings.get(&key).is_none_or(|bound| *bound == alias)),
            WarningCode::BINDING_EXISTS,
        )?;
        // Step 6.
        for key in keys {
            _ = if binds { self.bindings.insert(key, alias.clone()) } else { self.bindings.remove(&key) };
        }
        // Steps 7 and 8.
        let response = Draft::response(Status::OK).with_address(H::PAssertedIdentity, &user.public);
        env.respond(request, env.with_own_identity(response, Some(&request.message)));
        Ok(())
    }
}
