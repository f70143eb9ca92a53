//! The client asks for its user's service settings (7.2.4). The rest of 7.2 is in `registration::enrolment`, which
//! the tester shares.

use super::{Attempt, Client};
use crate::mcvideo::{Body, Info, Param, settings};
use crate::roles::environment::Environment;
use crate::sip::{H, Method};

impl Client {
    pub(super) fn fetch_settings(&mut self, env: &mut Environment<'_>) -> Attempt {
        let subscribe = (self.request(env, Method::Subscribe).with(H::Contact, self.contact(env, None)))
            .with(H::Event, settings::EVENT)
            .with(H::Accept, Body::Settings.media_types()[0])
            .with(H::Expires, "0")
            .with_part(Info::default().with(Param::RequestUri, &self.user.id).part());
        self.send(env, subscribe, |_, _, _| {});
        Ok(())
    }
}
