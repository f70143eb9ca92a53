//! The tester as the participating function of a client that reports its location (18.2).

use super::{Direction, Party, Stage};
use crate::catalogue::Role;
use crate::mcvideo::location::{Configuration, Content};
use crate::mcvideo::{Info, Param, tags};
use crate::sip::{Draft, H, Method, Part};
use crate::testbed::User;

impl Stage {
    /// 18.2.2 and 18.2.3.
    pub fn location_message(&self, to: &User, location: Part) -> Draft {
        let function = &self.bed.system.participating;
        tags::require_both(Draft::request(Method::Message, &to.public))
            .with_address(H::From, function)
            .with_address(H::PAssertedIdentity, function)
            .with(H::PAssertedService, tags::ICSI)
            .with_part(Info::default().with(Param::RequestUri, &to.id).part())
            .with_part(location)
    }

    /// A reset need not clear what the network has configured, so a configuration with no trigger takes its place.
    pub(super) fn end_location_triggers(&mut self) {
        let bed = self.bed.clone();
        let ours = self.trace.iter().filter(|seen| seen.direction == Direction::ToIut && self.role == Role::Client);
        let has_triggers = |set: &Configuration| !(set.normal.triggers.is_empty() && set.emergency.triggers.is_empty());
        let mut users: Vec<&User> = ours
            .filter(
                |seen| matches!(Content::of(&seen.message), Some(Content::Configuration(set)) if has_triggers(&set)),
            )
            .filter_map(|seen| bed.user(&seen.message.info().uri(Param::RequestUri)?))
            .collect();
        users.dedup_by_key(|user| user.name.clone());
        for user in users {
            self.send(&Party::Participating, None, self.location_message(user, Configuration::default().part()), false);
        }
    }
}
