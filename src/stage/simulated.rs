//! Users whom the simulated client plays, so that steps can act for them against a server.

pub(super) use crate::roles::client::Client;

use super::{Party, Stage};
use crate::roles::{Environment, Routes};
use crate::sip::endpoint::Owner;

impl Stage {
    /// Lets a simulated client play a user.
    pub fn simulate(&mut self, user: &str) {
        let client = self.bed.user_named(user).map(|user| Client::new(&self.bed, user));
        let client =
            client.map(|client| if self.enrolment.is_behind_core() { client } else { client.asserting_identity() });
        self.actor(&Party::User(user.into())).client = client;
    }

    pub(super) fn with_client(
        &mut self,
        owner: Owner,
        work: impl FnOnce(&mut Client, &mut Environment<'_>),
    ) -> Option<()> {
        let client = self.actors.get_mut(owner.0 as usize)?.client.as_mut()?;
        let routes = Routes { core: Some(self.iut.hop()), ..Routes::default() };
        work(client, &mut Environment { sip: &mut self.sip, bed: &self.bed, routes: &routes, owner });
        while let Some(indication) = client.poll_indication() {
            self.shown.push((client.name().into(), indication));
        }
        Some(())
    }
}
