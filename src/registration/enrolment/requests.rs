//! The request of each phase of an enrolment.

use super::{Enrolment, Member, Phase, adapt, call_id, token};
use crate::mcvideo::presence::{self, FOREVER, Presence, Topic};
use crate::mcvideo::settings::{self, Settings};
use crate::mcvideo::{Body, Info, Param, tags};
use crate::sip::endpoint::Endpoint;
use crate::sip::{Draft, H, Method, Uri};
use crate::testbed::{Authorisation, Testbed, User};

impl Enrolment {
    pub(super) fn send(&self, sip: &mut Endpoint, member: &mut Member, phase: Phase) {
        let (bed, user) = (&*self.bed, &member.user.clone());
        let draft = match phase {
            _ if member.is_refreshing(phase) => {
                let refresh = match phase {
                    Phase::Authorisation => settings_request(sip, bed, user, FOREVER),
                    _ => request(sip, bed, user, Method::Publish, "presence", FOREVER),
                };
                Ok(refresh.with(H::SipIfMatch, &member.entity_tags[&phase]))
            }
            Phase::Registration => self.register(sip, member, member.expires),
            Phase::Deregistration => self.register(sip, member, 0),
            // 7.2.2, or 7.2.3 when REGISTER has carried the token.
            Phase::Authorisation => {
                self.authorisation(member, Authorisation::Publish).map(|info| publish_settings(sip, bed, member, &info))
            }
            // 7.2.3.
            Phase::Settings => {
                let publish = publish_settings(sip, bed, member, &identities(user));
                let tag = member.entity_tags.get(&Phase::Authorisation);
                Ok(tag.into_iter().fold(publish, |publish, tag| publish.with(H::SipIfMatch, tag)))
            }
            Phase::LogOff => Ok(settings_request(sip, bed, user, 0)
                .with(H::SipIfMatch, member.entity_tags.remove(&Phase::Authorisation).unwrap_or_default())),
            Phase::Affiliation => {
                let groups = bed.affiliations(user);
                let wanted = Presence::request(Topic::Affiliation, &user.id, &user.client_id, &groups, sip.unique());
                Ok(presence_request(sip, bed, user, Method::Publish).with_part(wanted.part()))
            }
            Phase::Confirmation => {
                let subscribe = presence_request(sip, bed, user, Method::Subscribe)
                    .with(H::Contact, tags::contact(&sip.contact_uri(&user.name, self.hop)))
                    .with(H::Accept, Body::Pidf.media_types()[0])
                    .with_part(presence::filter(&sip.unique(), &user.client_id));
                member.unconfirmed = (subscribe.get(H::CallId).unwrap_or_default().into(), bed.affiliations(user));
                Ok(subscribe)
            }
        };
        match draft {
            Ok(mut draft) => {
                adapt(&mut draft, self.is_behind_core() || member.chosen.is_some());
                member.awaited = Some((sip.send(Enrolment::OWNER, draft, self.hop), phase));
            }
            Err(cause) => member.fail(phase, &cause),
        }
    }

    fn register(&self, sip: &mut Endpoint, member: &mut Member, expires: u32) -> Result<Draft, String> {
        let (user, access) = (&member.user, &self.bed.access);
        let domain = [&user.public, &self.bed.system.participating].into_iter().map(Uri::host).find(|h| !h.is_empty());
        let registrar = access.registrar.clone().or_else(|| format!("sip:{}", domain?).parse().ok());
        member.sequence.1 += 1;
        let mut draft = Draft::request(Method::Register, &registrar.ok_or("the test bed names no registrar")?)
            .with_address(H::From, &user.public)
            .with_address(H::To, &user.public)
            .with(H::CallId, &member.sequence.0)
            .with(H::CSeq, format!("{} REGISTER", member.sequence.1))
            .with(H::Contact, tags::contact(&sip.contact_uri(&user.name, self.hop)))
            .with(H::Expires, expires.to_string())
            .with(H::Supported, "path");
        self.route.iter().take(1).for_each(|proxy| draft.add(H::Route, proxy));
        if self.carrier(member) == Authorisation::Register && user.bound && expires > 0 {
            draft.parts.push(self.authorisation(member, Authorisation::Register)?.part());
        }
        Ok(draft)
    }

    pub(super) fn carrier(&self, member: &Member) -> Authorisation {
        member.chosen.unwrap_or(self.bed.access.authorisation)
    }

    /// The body that names the user in a request of this kind: by the token, if that is its carrier.
    fn authorisation(&self, member: &Member, carrier: Authorisation) -> Result<Info, String> {
        let user = &member.user;
        if self.carrier(member) != carrier {
            return Ok(identities(user));
        }
        // A simulated client has no identity server to ask.
        let token = token(&self.bed, user)?.or_else(|| member.chosen.map(|_| format!("token-of-{}", user.name)));
        let info = Info::default().with(Param::ClientId, &user.client_id);
        Ok(info.with(Param::AccessToken, token.ok_or("the test bed gives the user no `token-env`")?))
    }
}

fn identities(user: &User) -> Info {
    Info::default().with(Param::ClientId, &user.client_id).with(Param::RequestUri, &user.id)
}

fn publish_settings(sip: &mut Endpoint, bed: &Testbed, member: &Member, info: &Info) -> Draft {
    let settings = Settings { answer_mode: member.answer_mode, ..member.user.settings() };
    settings_request(sip, bed, &member.user, FOREVER).with_part(info.part()).with_part(settings.part())
}

fn request(sip: &mut Endpoint, bed: &Testbed, user: &User, method: Method, event: &str, expires: u32) -> Draft {
    Draft::request(method, &bed.system.participating)
        .with_address(H::From, &user.public)
        .with_address(H::PAssertedIdentity, &user.public)
        .with(H::CallId, call_id(sip))
        .with(H::PPreferredService, tags::ICSI)
        .with(H::Event, event)
        .with(H::Expires, expires.to_string())
}

/// 7.3.1 knows it by the feature tags, though no step of the client's adds them.
fn settings_request(sip: &mut Endpoint, bed: &Testbed, user: &User, expires: u32) -> Draft {
    tags::require_both(request(sip, bed, user, Method::Publish, settings::EVENT, expires))
}

fn presence_request(sip: &mut Endpoint, bed: &Testbed, user: &User, method: Method) -> Draft {
    let info = Info::default().with(Param::RequestUri, &user.id);
    request(sip, bed, user, method, "presence", FOREVER).with_part(info.part())
}
