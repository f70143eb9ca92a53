//! Other lawful ways for the tester to say the same thing, none of which may change what the IUT does.

mod bodies;
mod dialogs;
mod headers;
mod wire;

use std::collections::BTreeSet;

use fastrand::Rng;

#[cfg(test)]
pub use {bodies::give_prefixes, wire::rewrite_lines};

use super::{Party, Stage};
use crate::catalogue::Role;
use crate::mcvideo::{McMessage, Param, SessionType, media};
use crate::sip::endpoint::Transmit;
use crate::sip::{Draft, H, Method, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Variation {
    HeaderNames,
    TokenCase,
    HostCase,
    Parameters,
    DisplayNames,
    SeveralValues,
    SeveralWarnings,
    NumericBooleans,
    XmlPrefixes,
    SeveralLists,
    SeveralCodecs,
    PartOrder,
    RepeatedDatagrams,
    ProvisionalResponses,
    RecordRoute,
    TargetRefresh,
    RefusingMember,
}

/// The variations of one play of a scenario. All of them apply at once, and the seed only chooses their form, so
/// that no seed misses a fault that another finds.
pub struct Variations {
    rng: Rng,
    allowed: BTreeSet<Variation>,
    used: BTreeSet<Variation>,
    /// The requests to send once more when their final response has come, as if that had been lost.
    to_repeat: Vec<Transmit>,
}

pub use dialogs::move_contact;
pub(super) use wire::Respelt;

impl Variations {
    pub fn new(seed: u64, scenario: &str, allowed: impl IntoIterator<Item = Variation>) -> Variations {
        // FNV-1a, which is the same in every build.
        let seed = scenario.bytes().fold(seed, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        let allowed = allowed.into_iter().collect();
        Variations { rng: Rng::with_seed(seed), allowed, used: BTreeSet::new(), to_repeat: Vec::new() }
    }

    /// The names of those that have changed something.
    pub fn used(&self) -> Vec<String> {
        self.used.iter().map(Variation::to_string).collect()
    }

    /// Whether the variation is allowed. If so, it counts as used.
    fn take(&mut self, variation: Variation) -> bool {
        let is_allowed = self.allowed.contains(&variation);
        self.used.extend(is_allowed.then_some(variation));
        is_allowed
    }

    fn apply(&mut self, variation: Variation, draft: &mut Draft, change: impl FnOnce(&mut Draft, &mut Rng)) {
        if self.allowed.contains(&variation) {
            let before = draft.clone();
            change(draft, &mut self.rng);
            self.used.extend((*draft != before).then_some(variation));
        }
    }
}

/// The text in a letter case that it does not have.
fn other_case(text: &str, rng: &mut Rng) -> String {
    let (upper, lower) = (text.to_ascii_uppercase(), text.to_ascii_lowercase());
    if lower == text || upper != text && rng.bool() { upper } else { lower }
}

/// A SIP URI with its host in capitals (RFC 3261 19.1.4). Any other text stays as it is.
fn with_capital_host(text: &str) -> String {
    let is_uri = text.starts_with("sip:") && text.parse::<crate::sip::Uri>().is_ok();
    let Some((user, rest)) = text.split_once('@').filter(|(user, _)| is_uri && !user.contains('?')) else {
        return text.into();
    };
    let (host, tail) = rest.split_at(rest.find([';', '?']).unwrap_or(rest.len()));
    format!("{user}@{}{tail}", host.to_ascii_uppercase())
}

impl Stage {
    /// Varies a request, or the response to one with this method.
    pub(super) fn vary(&mut self, party: &Party, draft: &mut Draft, answered: Option<Method>) {
        let Some(variations) = self.variations.as_mut().filter(|_| !self.is_between_scenarios) else { return };
        let (is_to_client, host) = (self.role == Role::Client, self.bed.system.controlling.host());
        // A key is bound to the very letters of an identity (TS 33.180 F.2.1).
        let has_key = McMessage::from(draft.build()).sdp().and_then(media::mikey).is_some();
        variations.apply(Variation::TokenCase, draft, headers::change_case);
        variations.apply(Variation::Parameters, draft, |draft, _| headers::add_parameters(draft, is_to_client));
        variations.apply(Variation::HostCase, draft, |draft, _| headers::capitalise_hosts(draft));
        variations.apply(Variation::DisplayNames, draft, headers::add_display_names);
        variations.apply(Variation::SeveralValues, draft, |draft, rng| headers::add_values(draft, party, rng));
        variations.apply(Variation::SeveralValues, draft, headers::add_priority);
        let is_calls_answer = is_to_client && answered == Some(Method::Invite);
        if draft.status().is_some_and(|status| draft.get(H::Warning).is_some() || is_calls_answer && status.is_final())
        {
            variations.apply(Variation::SeveralWarnings, draft, |draft, rng| headers::add_warning(draft, host, rng));
        }
        // A length that a step wrote belongs to the body as it stands.
        if draft.get(H::ContentLength).is_some() {
            return;
        }
        // No clause says how a client compares the identities in a body.
        if !has_key && !is_to_client {
            variations.apply(Variation::HostCase, draft, |draft, _| bodies::capitalise_hosts(draft));
        }
        variations.apply(Variation::NumericBooleans, draft, |draft, _| bodies::use_digits(draft));
        variations.apply(Variation::SeveralLists, draft, |draft, _| bodies::split_lists(draft));
        variations.apply(Variation::XmlPrefixes, draft, bodies::use_prefixes);
        if draft.method() == Some(Method::Invite) {
            variations.apply(Variation::SeveralCodecs, draft, |draft, _| bodies::add_codec(draft));
        }
        variations.apply(Variation::PartOrder, draft, |draft, _| bodies::reorder(draft));
        variations.apply(Variation::TokenCase, draft, bodies::change_case);
    }

    /// Turns down the first notification of the scenario that a group's member gets. The others must still get theirs.
    pub(super) fn refuse_as_member(&mut self, place: usize) -> bool {
        let (seen, info) = (&self.trace[place], self.trace[place].message.info());
        let is_notification = matches!(self.role, Role::Controlling | Role::Server)
            && matches!(seen.party, Party::User(_))
            && seen.message.method() == Method::Message
            && !seen.is_side
            && !self.is_between_scenarios
            && info.has(Param::CallingGroupId)
            && [Param::RequestType, Param::ResponseType, Param::AlertIndRcvd].iter().all(|&param| !info.has(param));
        let is_first = |all: &mut Variations| {
            !all.used.contains(&Variation::RefusingMember) && all.take(Variation::RefusingMember)
        };
        is_notification
            && self.variations.as_mut().is_some_and(is_first)
            && self.respond(place, Draft::response(Status::FORBIDDEN), false)
    }

    /// Reports progress on the INVITE at this place, ahead of its final response.
    pub fn announce(&mut self, place: usize, response: &Draft) {
        let (party, invite) = (self.trace[place].party.clone(), self.trace[place].message.clone());
        let is_due = invite.method() == Method::Invite
            && invite.is_initial()
            && response.status().is_some_and(Status::is_final)
            && !self.is_between_scenarios
            && !self.trace[place].is_side
            && !invite.lists(H::Require, "100rel")
            && !self.bed.system.is_pre_establishing(&invite)
            && invite.info().session_type() != Some(SessionType::AmbientViewing)
            && self.trace.responses_to(place).all(|(_, seen)| seen.message.status() == Some(Status::TRYING));
        if !is_due || !self.variations.as_mut().is_some_and(|all| all.take(Variation::ProvisionalResponses)) {
            return;
        }
        // Nothing rings at a user who answers automatically.
        let is_automatic = [H::AnswerMode, H::PrivAnswerMode].into_iter().any(|name| invite.lists(name, "Auto"));
        for status in [Status(183)].into_iter().chain((!is_automatic).then_some(Status::RINGING)) {
            let mut progress = self.usual_response_to(&party, &invite, status);
            for name in [H::Contact, H::PAssertedIdentity] {
                response.get(name).into_iter().for_each(|value| progress.set(name, value));
            }
            self.respond(place, progress, false);
        }
    }
}
