//! What the clauses read from user profiles (TS 24.484) and group documents (TS 24.481).

use std::time::Duration;

use serde::Deserialize;

use crate::mcvideo::AnswerMode;
use crate::mcvideo::settings::Settings;
use crate::sip::Uri;

/// A rule of the profile's `<ruleset>`, without its `allow-` prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, strum::Display, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Right {
    PrivateCall,
    PrivateCallToAnyUser,
    ManualCommencement,
    AutomaticCommencement,
    ForceAutoAnswer,
    EmergencyGroupCall,
    EmergencyPrivateCall,
    CancelGroupEmergency,
    CancelPrivateEmergencyCall,
    ImminentPerilCall,
    CancelImminentPeril,
    ActivateEmergencyAlert,
    CancelEmergencyAlert,
    RequestRemoteInitiatedAmbientViewing,
    RequestLocallyInitiatedAmbientViewing,
    AdhocGroupCall,
    FunctionalAliasBindingWithGroup,
    LocationInfoWhenTalking,
}

/// An action of a group document's `<ruleset>`, without its `mcvideo-allow-` prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, strum::Display, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum GroupRight {
    EmergencyCall,
    EmergencyAlert,
    ImminentPerilCall,
}

/// Other users, groups and aliases are given by their names in the cast.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", default)]
pub struct User {
    pub name: String,
    /// The part that the user plays, for whoever provisions an IUT.
    pub about: String,
    /// The MCVideo ID.
    #[serde(skip)]
    pub id: Uri,
    /// The public user identity.
    #[serde(skip)]
    pub public: Uri,
    #[serde(skip)]
    pub client_id: String,
    pub organisation: String,
    /// Whether the system knows the user. Such a user starts out with the two identities bound.
    pub bound: bool,
    pub allow: Option<Vec<Right>>,
    pub deny: Vec<Right>,
    /// A right that the user lacks is left out of the profile, which means the same as `false`.
    pub omits_denied: bool,
    /// The entries of `<PrivateCall>`.
    pub private_call_list: Vec<String>,
    /// `<allow-private-call-participation>`.
    pub takes_private_calls: bool,
    /// `<IncomingPrivateCallList>`.
    pub incoming_call_list: Vec<String>,
    /// `<allow-to-receive-private-call-from-any-user>`.
    pub takes_calls_from_anybody: bool,
    /// The setting that the user's client has published before any scenario starts.
    pub answer_mode: Option<AnswerMode>,
    /// The longest that a private call lasts, in seconds. No element of the profile is known to hold it.
    pub max_private_call: Option<u64>,
    /// The DedicatedGroup of emergency calls, imminent peril calls and alerts. `None` is UseCurrentlySelectedGroup.
    pub dedicated_group: Option<String>,
    /// The UsePreConfigured recipient of private emergency calls and alerts. `None` is LocallyDetermined.
    pub emergency_recipient: Option<String>,
    /// `<RemoteGroupSelectionURIList>`.
    pub may_change_group_of: Vec<String>,
    /// `<FunctionalAliasList>`.
    pub aliases: Vec<AliasEntry>,
    /// `<MaxSimultaneousCallsN6>`.
    pub max_group_calls: usize,
    /// `<user-max-simultaneous-authorizations>`.
    pub max_authorisations: Option<usize>,
    /// By local policy, the user may ask for the location of others.
    pub may_locate: bool,
    /// By local policy, the user may configure the location reports of others.
    pub may_configure_location: bool,
    /// `<MaxAffiliationsN2>`.
    pub max_affiliations: usize,
    /// `<allow-request-to-affiliate-other-users>`, which the profile has only if it is true.
    pub affiliates_others: bool,
    pub has_controller: bool,
    /// By local policy, outside the profile.
    pub barred: bool,
    /// By local policy, nobody may pull the user's video.
    pub refuses_pull: bool,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", default)]
pub struct AliasEntry {
    pub name: String,
    pub activated: bool,
    /// `<ListOfAllowedFAsToCall>`.
    pub may_call: Vec<String>,
    /// Entering an area activates it, and the user may not then deactivate it by hand.
    pub by_location: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum GroupKind {
    Chat,
    Prearranged,
    Adhoc,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", default)]
pub struct Group {
    pub name: String,
    pub about: String,
    #[serde(skip)]
    pub id: Uri,
    pub kind: GroupKind,
    pub members: Vec<String>,
    /// The members who are affiliated before any scenario starts.
    pub affiliated: Vec<String>,
    pub deny: Vec<GroupRight>,
    /// What the group does not allow is left out of its document, which means the same as `false`.
    pub omits_denied: bool,
    pub preconfigured_use_only: bool,
    /// `<mcvideo-on-network-allow-conference-state>` is false.
    pub hides_participants: bool,
    /// The groups of a temporary group, which a non-controlling function serves.
    pub constituents: Vec<String>,
    /// `<on-network-max-participant-count>`.
    pub max_participants: Option<usize>,
    /// `<mcvideo-on-network-maximum-duration>`, in seconds. `None` is longer than any call.
    pub max_duration: Option<u64>,
    /// `<on-network-disabled>`.
    pub disabled: bool,
    /// The members with `<allow-initiate-conference>`. `None` is all of them.
    pub may_start: Option<Vec<String>>,
    /// The members with `<join-handling>`. `None` is all of them.
    pub may_join: Option<Vec<String>>,
    /// The members with `<on-network-required>`.
    pub required: Vec<String>,
    /// A call that lacks a required member is abandoned. Otherwise it proceeds.
    pub abandons: bool,
}

impl User {
    /// The service settings that the user's client has published before any scenario starts.
    pub fn settings(&self) -> Settings {
        Settings { client: self.client_id.clone(), answer_mode: self.answer_mode }
    }

    pub fn may(&self, right: Right) -> bool {
        self.allow.as_ref().is_none_or(|rights| rights.contains(&right)) && !self.deny.contains(&right)
    }
}

impl Group {
    /// How long a call waits for its required members (TNG1).
    pub const WAIT_FOR_REQUIRED: Duration = Duration::from_secs(10);

    /// 6.3.5.4.
    pub fn lets_start(&self, user: &User) -> bool {
        self.may_start.as_ref().unwrap_or(&self.members).contains(&user.name)
    }

    /// 6.3.5.3.
    pub fn lets_join(&self, user: &User) -> bool {
        self.may_join.as_ref().unwrap_or(&self.members).contains(&user.name)
    }

    pub fn allows(&self, right: GroupRight) -> bool {
        !self.deny.contains(&right)
    }
}

impl Default for User {
    fn default() -> User {
        User {
            name: String::new(),
            about: String::new(),
            id: super::example("unnamed", "mcvideo"),
            public: super::example("unnamed", "ims"),
            client_id: String::new(),
            organisation: "Fire".into(),
            bound: true,
            allow: None,
            deny: Vec::new(),
            omits_denied: false,
            private_call_list: Vec::new(),
            takes_private_calls: true,
            incoming_call_list: Vec::new(),
            takes_calls_from_anybody: true,
            answer_mode: Some(AnswerMode::Automatic),
            max_private_call: None,
            dedicated_group: None,
            emergency_recipient: None,
            may_change_group_of: Vec::new(),
            aliases: Vec::new(),
            max_group_calls: 8,
            max_authorisations: None,
            may_locate: false,
            may_configure_location: false,
            max_affiliations: 16,
            affiliates_others: false,
            has_controller: true,
            barred: false,
            refuses_pull: false,
        }
    }
}

impl Default for Group {
    fn default() -> Group {
        Group {
            name: String::new(),
            about: String::new(),
            id: super::example("unnamed", "mcvideo"),
            kind: GroupKind::Prearranged,
            members: Vec::new(),
            affiliated: Vec::new(),
            deny: Vec::new(),
            omits_denied: false,
            preconfigured_use_only: false,
            hides_participants: false,
            constituents: Vec::new(),
            max_participants: None,
            max_duration: None,
            disabled: false,
            may_start: None,
            may_join: None,
            required: Vec::new(),
            abandons: false,
        }
    }
}
