//! The system's public service identities and its service configuration (TS 24.484).

use std::collections::BTreeMap;
use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::mcvideo::{McMessage, Param, Priority, Release, ResourcePriority};
use crate::sip::{H, Message, Uri};

/// Something that a controlling function hosts, possibly under an identity of its own.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Service {
    Group,
    PrivateCall,
    AmbientViewing,
    VideoPush,
    VideoPull,
    AdhocCall,
    FunctionalAlias,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct System {
    /// The originating participating function.
    pub participating: Uri,
    /// The terminating participating function.
    pub terminating: Uri,
    /// Where a client sets up a pre-established session.
    pub pre_established: Uri,
    pub controlling: Uri,
    /// The services that have another identity than `controlling`.
    #[serde(default)]
    pub services: BTreeMap<Service, Uri>,
    pub non_controlling: Uri,
    pub resource_priority: Priorities,
    /// Values in a second namespace, which a simulated role sends and understands as well.
    #[serde(skip)]
    pub other_priorities: Option<Priorities>,
    /// `<group-time-limit>`: how long a group's emergency lasts unless somebody cancels it (TNG2).
    #[serde(skip)]
    pub emergency_limit: Option<Duration>,
    /// What the IUT does not support. Scenarios that need one of these are not applicable.
    #[serde(default)]
    pub lacks: Vec<Capability>,
    /// The release that the IUT claims. With none, the behaviour of every known release passes.
    #[serde(skip)]
    pub release: Option<Release>,
}

/// An optional feature. A scenario asks for one with a tag such as `@needs-ambient-viewing`.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Capability {
    PreEstablishedSession,
    FirstToAnswer,
    AmbientViewing,
    FunctionalAlias,
    AdhocCall,
    VideoPush,
    VideoPull,
    GroupSelection,
    BroadcastCall,
    Regroup,
    OffNetwork,
    EndToEndSecurity,
    XmlProtection,
    MulticastKeys,
    ServiceAuthorisation,
    ThirdPartyRegister,
    LocationReporting,
    LocationRequest,
    IncomingCallList,
    FullDuplex,
    RemoteAffiliation,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Priorities {
    pub normal: ResourcePriority,
    pub imminent_peril: ResourcePriority,
    pub emergency: ResourcePriority,
}

impl System {
    pub fn controller(&self, service: Service) -> &Uri {
        self.services.get(&service).unwrap_or(&self.controlling)
    }

    /// Whether the release that the IUT claims is known to be without it.
    pub fn predates(&self, capability: Capability) -> bool {
        capability == Capability::IncomingCallList && self.release.is_some_and(|release| release <= Release::R16)
    }

    pub fn is_controller(&self, uri: &Uri) -> bool {
        self.controlling == *uri || self.services.values().any(|identity| identity == uri)
    }

    pub fn is_participating(&self, uri: &Uri) -> bool {
        [&self.participating, &self.terminating, &self.pre_established].contains(&uri)
    }

    /// Many products have one identity for the whole participating function. Then the request has to tell.
    pub fn is_terminating(&self, request: &McMessage) -> bool {
        let is_from_controller = || {
            // The receipt of an alert names no caller.
            [Param::CallingUserId, Param::AlertIndRcvd].iter().any(|&param| request.info().has(param))
                && !request.has(H::PPreferredService)
        };
        request.request_uri().as_ref() == Some(&self.terminating)
            && (self.terminating != self.participating || is_from_controller())
    }

    pub fn is_pre_establishing(&self, invite: &McMessage) -> bool {
        let is_shared = [&self.participating, &self.terminating].contains(&&self.pre_established);
        invite.request_uri().as_ref() == Some(&self.pre_established)
            && !(is_shared && [Param::SessionType, Param::CallingUserId].iter().any(|&param| invite.info().has(param)))
    }

    pub fn priority(&self, priority: Priority) -> &ResourcePriority {
        self.resource_priority.of(priority)
    }

    fn priorities(&self, priority: Priority) -> impl Iterator<Item = &ResourcePriority> {
        [&self.resource_priority].into_iter().chain(&self.other_priorities).map(move |values| values.of(priority))
    }

    /// Whether a request's Resource-Priority claims this priority.
    pub fn is_claimed(&self, priority: Priority, request: &Message) -> bool {
        self.priorities(priority).any(|value| value.is_in(request))
    }

    /// The Resource-Priority header that claims it.
    pub fn claim(&self, priority: Priority) -> String {
        self.priorities(priority).map(ResourcePriority::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl Priorities {
    fn of(&self, priority: Priority) -> &ResourcePriority {
        match priority {
            Priority::Normal => &self.normal,
            Priority::ImminentPeril => &self.imminent_peril,
            Priority::Emergency => &self.emergency,
        }
    }
}
