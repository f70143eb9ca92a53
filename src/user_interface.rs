//! The words of the upper tester: what a user can do at a client, what the client shows, and what can be asked of it.
//! The tester and the simulated client both speak them.

use std::net::IpAddr;

use serde::{Deserialize, Serialize};

use crate::mcvideo::info::ViewingType;
use crate::mcvideo::{AnswerMode, Priority};
use crate::sip::Uri;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case", rename_all_fields = "kebab-case")]
pub enum Action {
    Call {
        #[serde(flatten)]
        callee: Callee,
        #[serde(flatten)]
        options: Options,
    },
    /// Raises the priority of the call with a group or a user.
    Upgrade {
        target: Uri,
        priority: Priority,
        #[serde(default)]
        alert: bool,
        #[serde(default)]
        transmit: bool,
    },
    /// `alert_of` names the user, oneself or another, whose alert is cancelled too.
    CancelEmergency {
        target: Uri,
        #[serde(default)]
        alert_of: Option<Uri>,
    },
    CancelImminentPeril {
        group: Uri,
    },
    Alert {
        group: Uri,
    },
    CancelAlert {
        group: Uri,
        alert_of: Uri,
    },
    /// Clears the emergency state by hand.
    ClearEmergencyState,
    Answer,
    Decline,
    /// Ends, leaves or gives up the latest call, or the latest with `target`.
    HangUp {
        #[serde(default)]
        target: Option<Uri>,
    },
    /// Ends the latest ad hoc call for everyone.
    Release,
    /// Takes the device out of coverage until it has lost its ad hoc call, and brings it back.
    RegainCoverage,
    PreEstablish,
    /// Opens the list of those who are in the call with a group.
    WatchParticipants {
        group: Uri,
    },
    ChangeGroupOf {
        user: Uri,
        group: Uri,
    },
    Affiliate {
        group: Uri,
    },
    Deaffiliate {
        group: Uri,
    },
    Activate {
        aliases: Vec<Uri>,
        #[serde(default)]
        take_over: bool,
        #[serde(default)]
        by_location: bool,
    },
    Deactivate {
        alias: Uri,
        #[serde(default)]
        by_location: bool,
    },
    Bind {
        alias: Uri,
        groups: Vec<Uri>,
        #[serde(default)]
        as_alias: Option<Uri>,
    },
    Unbind {
        alias: Uri,
        groups: Vec<Uri>,
        #[serde(default)]
        as_alias: Option<Uri>,
    },
    /// Registers, and asks for service authorisation.
    LogOn {
        /// `None` leaves it to the client.
        #[serde(default)]
        token_in: Option<TokenCarrier>,
    },
    LogOff,
    SetAnswerMode {
        mode: AnswerMode,
    },
    /// Asks the server for the service settings of the user's clients.
    FetchSettings,
    /// Asks where these users are.
    Locate {
        users: Vec<Uri>,
    },
    /// Has these users report their location every so many seconds.
    ConfigureLocation {
        users: Vec<Uri>,
        period: u32,
    },
    OffNetwork(OffNetwork),
    /// Drops every call and returns every state to its start.
    Reset,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", rename_all_fields = "kebab-case")]
pub enum Callee {
    User {
        to: Uri,
    },
    Alias {
        to: Uri,
    },
    Group {
        to: Uri,
    },
    AmbientViewing {
        to: Uri,
        viewing_type: ViewingType,
    },
    PullFromUser {
        to: Uri,
    },
    PushToUser {
        to: Uri,
    },
    PullFromServer {
        url: Uri,
    },
    PushToServer,
    AdhocList {
        users: Vec<Uri>,
    },
    AdhocCriteria {
        criteria: Vec<String>,
    },
    AdhocAfterAlert {
        group: Uri,
    },
    /// The ad hoc call that the user last left.
    AdhocRejoin,
    /// The call on a prearranged group that the user has left.
    GroupRejoin {
        to: Uri,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", default)]
pub struct Options {
    pub priority: Priority,
    pub alert: bool,
    pub broadcast: bool,
    pub commencement: Option<Commencement>,
    pub as_alias: Option<Uri>,
    pub application_priority: Option<u32>,
    /// The identity to give an ad hoc group.
    pub group_id: Option<Uri>,
    /// Asks to transmit at once.
    pub transmit: bool,
    pub end_to_end_security: bool,
    pub pre_established: bool,
    /// A private call without transmission control.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub full_duplex: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Commencement {
    Automatic,
    Manual,
    Forced,
}

/// The request that carries the access token (7.2.1, 7.2.2).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "UPPERCASE")]
pub enum TokenCarrier {
    Register,
    Publish,
}

/// Something that a client shows to its user.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
pub enum Indication {
    #[strum(to_string = "not authorised")]
    NotAuthorised,
    /// The group, the alias or the system does not permit it, whoever asks.
    #[strum(to_string = "not allowed")]
    NotAllowed,
    #[strum(to_string = "call progress")]
    CallProgress,
    #[strum(to_string = "call established")]
    CallEstablished,
    #[strum(to_string = "call failed")]
    CallFailed,
    #[strum(to_string = "call ended")]
    CallEnded,
    /// The identity that the network gave an ad hoc group.
    #[strum(to_string = "group identity")]
    GroupIdentity,
    #[strum(to_string = "incoming call")]
    IncomingCall,
    /// The incoming call is a video push.
    #[strum(to_string = "incoming push")]
    IncomingPush,
    #[strum(to_string = "emergency")]
    Emergency,
    #[strum(to_string = "emergency cancelled")]
    EmergencyCancelled,
    #[strum(to_string = "imminent peril")]
    ImminentPeril,
    #[strum(to_string = "imminent peril cancelled")]
    ImminentPerilCancelled,
    #[strum(to_string = "alert")]
    Alert,
    #[strum(to_string = "alert cancelled")]
    AlertCancelled,
    /// The outcome of a request that is not a call.
    #[strum(to_string = "success")]
    Success,
    #[strum(to_string = "failure")]
    Failure,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateQuery {
    pub machine: Machine,
    /// The group or peer, for a machine that is kept for each.
    #[serde(default)]
    pub target: Option<Uri>,
}

/// The state machines of Annex G, and the other things that a client must remember.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[serde(rename_all = "UPPERCASE")]
#[strum(serialize_all = "UPPERCASE")]
pub enum Machine {
    Mves,
    Mveg,
    Mvegc,
    Mvea,
    Mvig,
    Mvigc,
    Mvepc,
    Mvepp,
    Mvpea,
    #[serde(rename = "selected-group")]
    #[strum(to_string = "selected group")]
    SelectedGroup,
    #[serde(rename = "viewing-role")]
    #[strum(to_string = "viewing role")]
    ViewingRole,
    #[serde(rename = "viewing-type")]
    #[strum(to_string = "viewing type")]
    ViewingType,
    #[serde(rename = "push-url")]
    #[strum(to_string = "push URL")]
    PushUrl,
}

impl Machine {
    /// Whether it is kept for each group or peer.
    pub fn has_target(self) -> bool {
        matches!(
            self,
            Machine::Mveg
                | Machine::Mvegc
                | Machine::Mvig
                | Machine::Mvigc
                | Machine::Mvepc
                | Machine::Mvepp
                | Machine::Mvpea
        )
    }

    /// The names of its states, the initial one first. Empty if it holds a URI.
    pub fn states(self) -> &'static [&'static str] {
        match self {
            Machine::Mves => &["clear", "set"],
            Machine::Mveg | Machine::Mvepp => &["no-emergency", "in-progress", "cancel-pending", "confirm-pending"],
            Machine::Mvig => &["no-imminent-peril", "in-progress", "cancel-pending", "confirm-pending"],
            Machine::Mvegc | Machine::Mvigc | Machine::Mvepc => &["capable", "requested", "granted"],
            Machine::Mvea | Machine::Mvpea => &["no-alert", "confirm-pending", "initiated", "cancel-pending"],
            Machine::ViewingRole => &["none", "viewing", "viewed-to"],
            Machine::ViewingType => &["none", "remote-init", "local-init"],
            Machine::SelectedGroup | Machine::PushUrl => &[],
        }
    }
}

/// What a user does off the network. Each says the addresses that a device would have from its configuration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "request", rename_all = "kebab-case", rename_all_fields = "kebab-case")]
pub enum OffNetwork {
    /// Goes off the network, with this local address and this group.
    Enter {
        address: IpAddr,
        group: Uri,
        group_address: IpAddr,
    },
    /// Calls the group.
    GroupCall,
    PrivateCall {
        to: Uri,
        address: IpAddr,
    },
    /// Asks another user to push video to this one.
    RemotePush {
        from: Uri,
        address: IpAddr,
    },
}
