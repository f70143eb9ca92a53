//! What the user of a simulated client asks for: to log on (7.2.1, 7.2.2), to change the settings (7.2.3) and to log off.

use super::{Enrolment, Member, Phase, Standing};
use crate::mcvideo::AnswerMode;
use crate::sip::endpoint::Endpoint;
use crate::testbed::{Authorisation, User};
use crate::user_interface::TokenCarrier;

impl Enrolment {
    /// The client registers, whatever the test bed's preamble is. With no carrier, the token goes as it did before.
    pub fn log_on(&mut self, sip: &mut Endpoint, user: &User, token_in: Option<TokenCarrier>) {
        self.with_member(sip, user, |users, _, member| {
            member.chosen = Some(match (token_in, users.carrier(member)) {
                (Some(TokenCarrier::Register), _) | (None, Authorisation::Register) => Authorisation::Register,
                _ => Authorisation::Publish,
            });
            member.is_switched_off = false;
        });
        self.enrol_anew(sip, user);
    }

    pub fn log_off(&mut self, sip: &mut Endpoint, user: &User) {
        self.with_member(sip, user, |users, sip, member| {
            member.is_switched_off = true;
            member.refreshes.clear();
            users.begin(sip, member, Phase::LogOff);
        });
    }

    pub fn set_answer_mode(&mut self, sip: &mut Endpoint, user: &User, mode: Option<AnswerMode>) {
        if self.members.get(&user.name).map_or(user.answer_mode, |member| member.answer_mode) == mode {
            return;
        }
        self.enrol(sip, user);
        self.with_member(sip, user, |users, sip, member| {
            (member.answer_mode, member.has_news) = (mode, true);
            users.publish_news(sip, member);
        });
    }

    /// A PUBLISH waits until the one before it has been answered (RFC 3903 4).
    pub(super) fn publish_news(&self, sip: &mut Endpoint, member: &mut Member) {
        if member.standing == Standing::Ready && member.awaited.is_none() && std::mem::take(&mut member.has_news) {
            self.send(sip, member, Phase::Settings);
        }
    }
}
