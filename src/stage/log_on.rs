//! The requests by which a user logs on and off at a server under test (7.2), and the postamble that undoes them.

use super::postamble::Done;
use super::{Direction, Party, Seen, Stage};
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::settings::{self, Settings};
use crate::mcvideo::{Info, Param, tags};
use crate::registration::{Standing, third_party_register, token};
use crate::sip::{Draft, H, Method};
use crate::testbed::{Authorisation, User};

/// What a client asks for (TS 24.229 5.1.1.2.1).
pub const USUAL_REGISTRATION: u32 = 600_000;

impl Stage {
    /// 7.2.1A. 7.3.1 knows such a request by the feature tags.
    pub fn settings_request(&self, user: &User, method: Method, expires: u32) -> Draft {
        tags::require_both(Draft::request(method, &self.bed.system.participating))
            .with_address(H::From, &user.public)
            .with_address(H::PAssertedIdentity, &user.public)
            .with(H::PPreferredService, tags::ICSI)
            .with(H::Event, settings::EVENT)
            .with(H::Expires, expires.to_string())
    }

    /// 7.2.2 with a token, and 7.2.3 without.
    pub fn settings_publish(&self, user: &User, settings: &Settings, token: Option<&str>) -> Draft {
        let info = (Info::default().with(Param::ClientId, &settings.client).with_some(Param::AccessToken, token))
            .with_some(Param::RequestUri, token.is_none().then_some(&user.id));
        self.settings_request(user, Method::Publish, FOREVER).with_part(info.part()).with_part(settings.part())
    }

    /// The SIP core tells the server of a client's REGISTER, which has this Contact and this body.
    pub fn core_register(&mut self, user: &User, contact: &str, info: Option<Info>, expires: u32) -> Draft {
        let (hop, server) = (self.hop(), self.bed.system.participating.clone());
        third_party_register(&mut self.sip, hop, &server, user, contact, info, expires)
    }

    /// The client ID and the entity tag of each publication of settings that the scenario has made for the user and
    /// not removed, the latest last.
    pub fn settings_publications(&self, user: &User) -> Vec<(String, String)> {
        let mut held: Vec<(String, String)> = Vec::new();
        for (place, seen) in self.sent_for(user).filter(|(_, seen)| settings::is_publication(&seen.message)) {
            let Some(response) = self.trace.final_response(place).filter(|response| response.is_success()) else {
                continue;
            };
            let named = held.iter().find(|(_, tag)| Some(&**tag) == seen.message.header(H::SipIfMatch));
            let client = seen.message.info().text(Param::ClientId).or(named.map(|(client, _)| &**client));
            let Some(client) = client.map(String::from) else { continue };
            held.retain(|(other, _)| *other != client);
            let tag = response.header(H::SipEtag).filter(|_| seen.message.number(H::Expires) != Some(0));
            held.extend(tag.map(|tag| (client, tag.into())));
        }
        held
    }

    fn sent_for(&self, user: &User) -> impl Iterator<Item = (usize, &Seen)> {
        let party = Party::User(user.name.clone());
        self.trace.iter().enumerate().filter(move |(_, seen)| {
            seen.direction == Direction::ToIut && seen.party == party && seen.is_scripted && seen.message.is_request()
        })
    }

    pub(super) fn restore_settings(&mut self, user: &User) -> Done {
        let mut publish = self.settings_publish(user, &user.settings(), None);
        let own = self.settings_publications(user).into_iter().rfind(|(client, _)| *client == user.client_id);
        own.into_iter().for_each(|(_, tag)| publish.add(H::SipIfMatch, tag));
        self.exchange(user, None, publish)
    }

    /// Logs the user's other clients off, and authorises the user's own anew.
    pub(super) fn restore_authorisation(&mut self, user: &User) -> Done {
        for (_, tag) in self.settings_publications(user).into_iter().filter(|(client, _)| *client != user.client_id) {
            let log_off = self.settings_request(user, Method::Publish, 0).with(H::SipIfMatch, tag);
            // It may have gone with another client's.
            _ = self.exchange(user, None, log_off);
        }
        let token = token(&self.bed, user)?.ok_or("the test bed gives the user no `token-env`")?;
        if self.sent_for(user).any(|(_, seen)| seen.message.method() == Method::Register) {
            let contact = self.contact(&Party::User(user.name.clone()));
            let info = Info::default().with(Param::ClientId, &user.client_id).with(Param::AccessToken, &token);
            for (info, expires) in [(None, 0), (Some(info), USUAL_REGISTRATION)] {
                let register = self.core_register(user, &contact, info, expires);
                self.exchange(user, None, register)?;
            }
        }
        if self.bed.access.authorisation == Authorisation::None {
            let settings = user.settings();
            return self.exchange(user, None, self.settings_publish(user, &settings, Some(&token)));
        }
        self.enrolment.enrol_anew(&mut self.sip, user);
        self.await_enrolment();
        match self.enrolment.standing(&user.name) {
            Standing::Failed(cause) => Err(cause.clone()),
            _ => Ok(()),
        }
    }
}
