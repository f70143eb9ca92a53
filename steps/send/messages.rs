//! The requests that mcvet's parties send, each in the form that it has on the link to the IUT. They are
//! built from the clauses, apart from the simulated roles.

use crate::catalogue::Role;
use crate::mcvideo::info::BINDING_REQUEST;
use crate::mcvideo::refer::{self, Referral};
use crate::mcvideo::{Body, Info, McMessage, Param, SessionType, lists, media, tags};
use crate::sip::endpoint::DialogId;
use crate::sip::{Draft, H, Method, Uri};
use crate::stage::{Direction, Party};
use crate::steps::fields::{Row, service_of};
use crate::steps::world::{Flow, Stop, World};
use crate::testbed::GroupKind;

/// Where a request names the users or the group that it is sent to.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    List,
    Group,
}

/// A kind of request that a feature can name.
pub struct Kind {
    pub name: &'static str,
    pub method: Method,
    target: Target,
    /// Its mcvideo-info, as a table would give it.
    fields: &'static [(&'static str, &'static str)],
}

const fn kind(
    name: &'static str,
    method: Method,
    target: Target,
    fields: &'static [(&'static str, &'static str)],
) -> Kind {
    Kind { name, method, target, fields }
}

const SELECTION_RESPONSE: &[(&str, &str)] =
    &[("response-type", "group-selection-change-response"), ("selected-group-change-outcome", "success")];

pub const KINDS: &[Kind] = &[
    kind("private call", Method::Invite, Target::List, &[("session-type", "private")]),
    kind("first-to-answer call", Method::Invite, Target::List, &[("session-type", "first-to-answer")]),
    kind(
        "ambient viewing call",
        Method::Invite,
        Target::List,
        &[("session-type", "ambient-viewing"), ("ambient-viewing-type", "remote-init"), ("Priv-Answer-Mode", "Auto")],
    ),
    kind("video push", Method::Invite, Target::List, &[("session-type", "one-to-one video push")]),
    kind("video pull", Method::Invite, Target::List, &[("session-type", "one-to-one video pull")]),
    kind("ad hoc call", Method::Invite, Target::List, &[("session-type", "adhoc")]),
    kind("group call", Method::Invite, Target::Group, &[]),
    kind("emergency alert", Method::Message, Target::Group, &[("alert-ind", "true"), ("location", "present")]),
    kind("alert cancellation", Method::Message, Target::Group, &[("alert-ind", "false")]),
    kind("group change request", Method::Message, Target::List, &[("request-type", "group-selection-change-request")]),
    kind("group change response", Method::Message, Target::List, SELECTION_RESPONSE),
    kind("alias binding", Method::Message, Target::List, &[("request-type", BINDING_REQUEST), ("binding-ind", "true")]),
    kind(
        "alias unbinding",
        Method::Message,
        Target::List,
        &[("request-type", BINDING_REQUEST), ("binding-ind", "false")],
    ),
    kind("plain INVITE", Method::Invite, Target::Group, &[]),
    kind("plain MESSAGE", Method::Message, Target::Group, &[]),
    kind("plain PUBLISH", Method::Publish, Target::Group, &[("Event", "presence"), ("Expires", "4294967295")]),
    kind("plain SUBSCRIBE", Method::Subscribe, Target::Group, &[("Event", "presence"), ("Expires", "4294967295")]),
];

impl Kind {
    pub fn named(name: &str) -> Flow<&'static Kind> {
        KINDS.iter().find(|kind| kind.name == name).ok_or_else(|| {
            let known: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
            Stop::Mistake(format!("`{name}` is not one of: {}", known.join(", ")))
        })
    }
}

impl World {
    /// A request outside a dialog: from a user towards the controlling function, or from a function towards a user.
    pub fn compose(&mut self, party: &Party, kind: &Kind, names: &[String]) -> Flow<Draft> {
        let (bed, targets) = (self.stage.bed.clone(), self.ids(names)?);
        let mut draft = tags::require_both(Draft::request(kind.method, &bed.system.participating));
        let identity = party.identity(&bed).ok_or_else(|| self.unknown(party.contact_name()))?;
        let asserted = party.asserted(self.stage.role, &bed, true).unwrap_or(identity);
        draft = draft.with_address(H::From, identity).with_address(H::PAssertedIdentity, asserted);
        if matches!(kind.method, Method::Invite | Method::Subscribe) {
            draft.add(H::Contact, self.stage.contact(party));
        }
        if kind.method == Method::Invite {
            // 15.2.1.1 step 13.
            draft = self.with_offer(draft, kind.name == "ambient viewing call");
        }
        let mut info = Info::default();
        if let Some(group) = names.iter().find_map(|name| bed.group_named(name)).filter(|_| kind.name == "group call") {
            info.set(
                Param::SessionType,
                if group.kind == GroupKind::Chat { SessionType::Chat } else { SessionType::Prearranged },
            );
        }
        let is_client = party.role_beside(self.stage.role) == Some(Role::Client);
        draft.add(if is_client { H::PPreferredService } else { H::PAssertedService }, tags::ICSI);
        match party {
            Party::User(name) => {
                let user = self.user(name)?;
                let names_client = kind.target == Target::Group
                    || matches!(kind.name, "ad hoc call" | "alias binding" | "alias unbinding");
                info = (info.with_some(Param::RequestUri, targets.first().filter(|_| kind.target == Target::Group)))
                    .with_some(Param::CallingUserId, (!is_client).then_some(&user.id))
                    .with_some(Param::ClientId, names_client.then_some(&user.client_id));
            }
            // The first name is the recipient, and a second is the group.
            _ => {
                info =
                    info.with_some(Param::RequestUri, targets.first()).with_some(Param::CallingGroupId, targets.get(1))
            }
        }
        draft.parts.push(info.part());
        if matches!(party, Party::User(_)) && kind.target == Target::List && !targets.is_empty() {
            draft.parts.push(lists::part(&targets));
        }
        let fields = kind.fields.iter().map(|(name, value)| Row::new(name, value)).collect::<Flow<Vec<_>>>()?;
        self.apply(party, &mut draft, &fields)?;
        let recipient = names.first().and_then(|name| bed.user_named(name));
        let uri = match (self.stage.role, party) {
            (Role::Client, _) => {
                let recipient = recipient.ok_or_else(|| Stop::Mistake("name the user whom it is for first".into()))?;
                self.stage.plays(&recipient.name)?;
                &recipient.public
            }
            (Role::Participating | Role::Server, Party::User(_)) => &bed.system.participating,
            (Role::Participating | Role::Server, _) => &bed.system.terminating,
            (Role::Controlling, _) => bed.system.controller(service_of(&draft.build().into())),
            (Role::NonControlling, _) => &bed.system.non_controlling,
        };
        draft.set_request_uri(uri.as_str());
        Ok(draft)
    }

    fn with_offer(&mut self, draft: Draft, asks_to_transmit: bool) -> Draft {
        let sip = &self.stage.bed.access.sip;
        let offer = sip.codecs.offer(self.stage.sip.address().ip(), self.stage.sip.rng().u32(1..), asks_to_transmit);
        draft
            .with(H::Supported, "timer")
            .with(H::SessionExpires, sip.session_interval().to_string())
            .with_part(offer.part())
    }

    /// The first request of a dialog, and whether mcvet sent it.
    fn opening(&self, dialog: DialogId) -> Option<(&McMessage, bool)> {
        let call_id = &self.stage.sip.dialog(dialog)?.call_id;
        let first = self.stage.trace.iter().find(|seen| seen.message.call_id() == call_id)?;
        Some((&first.message, first.direction == Direction::ToIut))
    }

    /// The party's latest dialog that began with this method and is still up.
    pub fn dialog_of(&self, party: &Party, began_with: Method) -> Flow<DialogId> {
        let mut dialogs = self.stage.dialogs(party);
        let is_meant = |first: &McMessage| {
            first.method() == began_with && self.call.as_ref().is_none_or(|call| call.call_id() == first.call_id())
        };
        let dialog = dialogs.find(|&dialog| self.opening(dialog).is_some_and(|(first, _)| is_meant(first)));
        dialog.ok_or_else(|| Stop::Inconclusive(format!("{party} has no dialog that began with {began_with}")))
    }

    /// A request in a dialog. A re-INVITE says again who and what the call is about, with no indicator.
    pub fn compose_in(&mut self, party: &Party, dialog: DialogId, method: Method) -> Draft {
        let bed = self.stage.bed.clone();
        let mut draft = Draft::in_dialog(method);
        if matches!(method, Method::Invite | Method::Notify | Method::Subscribe) {
            draft.add(H::Contact, self.stage.sip.contact_in(dialog).unwrap_or_default());
        }
        match method {
            Method::Info => draft
                .with(H::InfoPackage, tags::INFO_PACKAGE)
                .with_part(Info::default().part().with(H::ContentDisposition, "Info-Package")),
            Method::Notify => draft.with(H::Event, "presence").with(H::SubscriptionState, "active;expires=3600"),
            Method::Subscribe => draft.with(H::Event, "presence"),
            Method::Invite => {
                draft = party
                    .asserted(self.stage.role, &bed, true)
                    .into_iter()
                    .fold(self.with_offer(draft, false), |draft, id| draft.with_address(H::PAssertedIdentity, id));
                let Some((first, is_ours)) = self.opening(dialog) else { return draft };
                let (said, own) = (first.info(), bed.id_of(party.contact_name()));
                let group = [Param::CallingGroupId, Param::RequestUri]
                    .into_iter()
                    .filter_map(|param| said.uri(param))
                    .find(|id| bed.group(id).is_some());
                let other = if is_ours { first.only_entry().cloned() } else { said.uri(Param::CallingUserId) };
                let mut info = Info::default().with_some(Param::SessionType, said.text(Param::SessionType));
                if let Party::User(_) = party {
                    let is_client = party.role_beside(self.stage.role) == Some(Role::Client);
                    info = info
                        .with_some(Param::RequestUri, group.as_ref())
                        .with_some(Param::CallingUserId, own.filter(|_| !is_client));
                    draft.parts.extend(other.filter(|_| group.is_none()).map(|other| lists::part([&other])));
                } else {
                    info = info.with_some(Param::CallingGroupId, group);
                }
                draft.with_part(info.part())
            }
            _ => draft,
        }
    }

    /// The frame of a REFER over the user's pre-established session, with no Refer-To yet.
    pub fn compose_refer(&mut self, party: &Party) -> Flow<Draft> {
        let bed = self.stage.bed.clone();
        let is_session =
            |&dialog: &DialogId| self.opening(dialog).is_some_and(|(first, _)| bed.system.is_pre_establishing(first));
        // A user who can have no session, such as an unknown one, uses the latest that anybody has.
        let everyone = bed.users().iter().map(|user| Party::User(user.name.clone()));
        let session =
            [party.clone()].into_iter().chain(everyone).find_map(|party| self.stage.dialogs(&party).find(is_session));
        let dialog = session.and_then(|id| self.stage.sip.dialog(id)).cloned();
        let dialog = dialog.ok_or_else(|| Stop::Inconclusive(format!("{party} has no pre-established session")))?;
        // The identity is in the 200's Contact; a later re-INVITE may have moved the dialog's target.
        let accepted = self.stage.trace.iter().find(|seen| {
            seen.message.call_id() == dialog.call_id && seen.message.status().is_some_and(|s| s.is_success())
        });
        let uri = accepted
            .and_then(|seen| seen.message.uri(H::Contact))
            .unwrap_or_else(|| bed.system.pre_established.clone());
        let identity = party.identity(&bed).ok_or_else(|| self.unknown(party.contact_name()))?;
        let refer = Draft::request(Method::Refer, &uri)
            .with_address(H::From, identity)
            .with_address(H::PAssertedIdentity, identity);
        Ok(refer::over_session(
            refer.with(H::PPreferredService, tags::ICSI).with(H::Contact, self.stage.contact(party)),
            &dialog,
        ))
    }

    /// The REFER that asks for `request`: one list entry for each target, or with none the request's own bodies.
    pub fn refer_for(&mut self, party: &Party, mut request: Draft, targets: &[Uri]) -> Flow<Draft> {
        let mut refer = self.compose_refer(party)?;
        refer
            .headers
            .extend(request.take(H::ResourcePriority).map(|value| (H::ResourcePriority.as_str().into(), value)));
        let frame = [H::From, H::PAssertedIdentity, H::PPreferredService, H::Contact, H::Supported, H::SessionExpires];
        frame.into_iter().for_each(|name| request.remove(name));
        // The session's own SDP serves, unless the call changes it.
        let keeps_sdp = McMessage::from(request.build()).sdp().is_some_and(media::has_implicit_request);
        request.parts.retain(|part| !Body::List.is(part) && (keeps_sdp || !Body::Sdp.is(part)));
        let id = format!("{}@mcvet.invalid", self.stage.sip.unique());
        if targets.is_empty() {
            refer.headers.extend(request.headers);
            return Ok(refer::point_to(refer, &id, request.parts));
        }
        Ok(refer::point_to(refer, &id, vec![refer::list_for(targets, &request)]))
    }
}

/// The requests escaped inside a REFER.
pub fn referred(refer: &McMessage) -> Vec<McMessage> {
    Referral::of(refer).requests().iter().map(|referred| referred.request.clone()).collect()
}
