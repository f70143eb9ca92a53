//! The test bed file as users write it. The doc comments become the JSON Schema's descriptions.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::sip::{Core, SipSection};
use super::values::{Address, Identity, Priority, ReleaseNumber, Text, Time, Variable};
use super::{Authorisation, Capability, Service};
use crate::catalogue::Role;

pub const VERSION: u32 = 2;

/// How mcvet reaches an implementation under test, and the identities that it is provisioned with.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `version: 2`")]
#[schemars(title = "mcvet test bed")]
pub struct File {
    /// Version 2 has a larger cast than version 1, and other default Resource-Priority values.
    #[schemars(range(min = 1, max = VERSION))]
    pub version: u32,
    /// The role under test.
    pub role: Option<Role>,
    /// The 3GPP release that the implementation claims. Without it, the behaviour of every known release passes.
    pub release: Option<ReleaseNumber>,
    /// The implementation under test, as `[udp://|tcp://|tls://]host:port`.
    pub target: Option<Address>,
    /// Where mcvet listens. The default is a free port.
    pub listen: Option<Address>,
    /// The first hop of every request, such as a P-CSCF.
    pub outbound_proxy: Option<Address>,
    /// What is known of the SIP core between mcvet and the implementation.
    pub core: Option<Core>,
    /// What mcvet puts in its own messages.
    pub sip: Option<SipSection>,
    /// What each user does before the first scenario.
    pub preamble: Option<Preamble>,
    /// Public service identities.
    pub identities: Option<Identities>,
    /// The values of the service configuration.
    pub resource_priority: Option<Priorities>,
    /// What the implementation does not support. Scenarios that need one of these are not applicable.
    pub lacks: Option<Vec<Capability>>,
    /// The users of the cast that are provisioned.
    pub users: Option<BTreeMap<String, Option<User>>>,
    /// The groups of the cast that are provisioned, each with its MCVideo group ID.
    pub groups: Option<BTreeMap<String, Identity>>,
    /// The functional aliases of the cast that are provisioned, each with its URI.
    pub aliases: Option<BTreeMap<String, Identity>>,
    /// For tls:// addresses. Paths start at this file's directory.
    pub tls: Option<Tls>,
    /// XML protection and key management.
    pub keys: Option<super::key_file::Section>,
    /// How long mcvet waits.
    pub timers: Option<Timers>,
    /// A program and its arguments that put the implementation back in its first state. No shell is used.
    pub reset: Option<Vec<String>>,
    /// The way to the user interface of a client under test.
    pub upper_tester: Option<UpperTester>,
    /// For `mcvet check`: the role of each `HOST[:PORT]` in a capture.
    pub nodes: Option<BTreeMap<String, Role>>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `register: true`")]
pub struct Preamble {
    /// Whether to send REGISTER. The default is false.
    pub register: Option<bool>,
    /// The Request-URI of REGISTER. The default is the domain of the user's public identity.
    pub registrar: Option<Identity>,
    /// The lifetime to ask for a registration.
    pub expires: Option<Time>,
    /// The request that carries the access token. The default is none.
    pub authorisation: Option<Authorisation>,
    /// Whether users affiliate to their groups by PUBLISH. The default is false.
    pub affiliate: Option<bool>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `participating: sip:…`")]
pub struct Identities {
    /// The originating participating function.
    pub participating: Option<Identity>,
    /// The terminating participating function. The default is `participating`.
    pub terminating: Option<Identity>,
    /// Where a client sets up a pre-established session. The default is `participating`.
    pub pre_established: Option<Identity>,
    /// The controlling function.
    pub controlling: Option<Identity>,
    /// The services that have another identity than `controlling`.
    pub services: Option<BTreeMap<Service, Identity>>,
    /// The non-controlling function.
    pub non_controlling: Option<Identity>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "`normal`, `imminent-peril` and `emergency`")]
pub struct Priorities {
    pub normal: Priority,
    pub imminent_peril: Priority,
    pub emergency: Priority,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `{ id: sip:…, public: sip:… }`")]
pub struct User {
    /// The MCVideo ID.
    pub id: Option<Identity>,
    /// The public user identity.
    pub public: Option<Identity>,
    /// The MCVideo client ID, usually a urn:uuid.
    pub client_id: Option<Text>,
    /// The profile's MissionCriticalOrganization.
    pub organisation: Option<Text>,
    /// The private user identity, for digest.
    pub username: Option<Text>,
    /// The environment variable that holds the private user identity.
    pub username_env: Option<Variable>,
    /// The environment variable that holds the digest password.
    pub password_env: Option<Variable>,
    /// The environment variable that holds the access token.
    pub token_env: Option<Variable>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `ca: ca.pem`")]
pub struct Tls {
    /// A PEM file of the authorities to trust. The default is the system's.
    pub ca: Option<Text>,
    /// A PEM file of mcvet's own certificate chain.
    pub certificate: Option<Text>,
    /// A PEM file of that certificate's key.
    pub key: Option<Text>,
    /// The name that the peer's certificate must bear. The default is the address's host.
    pub server_name: Option<Text>,
    /// Whether to verify the peer's certificate. The default is true.
    pub verify: Option<bool>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `timeout: 3s`")]
pub struct Timers {
    /// How long to wait for each message.
    pub timeout: Option<Time>,
    /// How long to listen for a message that must not come.
    pub quiet_time: Option<Time>,
    /// SIP's round-trip estimate.
    pub t1: Option<Time>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "`command: [PROGRAM, ARGUMENT]` or `prompts: true` beneath it")]
pub struct UpperTester {
    /// A program and its arguments, which speaks JSON lines. No shell is used.
    pub command: Option<Vec<String>>,
    /// Whether to prompt a person who holds the device.
    pub prompts: Option<bool>,
}
