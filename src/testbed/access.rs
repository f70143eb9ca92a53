//! How the IUT is reached: addresses, the preamble, credentials, TLS, timers and helper programs.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;
use strum::IntoEnumIterator;

use super::secret::Source;
use super::sip::Sip;
use super::values::Removable;
use crate::catalogue::Role;
use crate::sip::{H, Uri};

/// What is `None` is left to the command line or to its defaults.
#[derive(Clone, Debug, Default)]
pub struct Access {
    pub role: Option<Role>,
    /// Addresses have the right shape, but their host names have not been looked up.
    pub target: Option<String>,
    pub listen: Option<String>,
    pub outbound_proxy: Option<String>,
    pub register: bool,
    /// The Request-URI of REGISTER. `None` is the domain of each user's public identity.
    pub registrar: Option<Uri>,
    pub expires: Option<Duration>,
    pub authorisation: Authorisation,
    pub affiliate: bool,
    /// By the user's name in the cast.
    pub credentials: BTreeMap<String, Credentials>,
    pub tls: Tls,
    pub timeout: Option<Duration>,
    pub quiet_time: Option<Duration>,
    pub t1: Option<Duration>,
    pub reset: Option<Program>,
    pub upper_tester: Option<Upper>,
    pub nodes: Vec<Node>,
    pub sip: Sip,
    pub core_passes: Vec<Removable>,
}

impl Access {
    /// Whether a SIP core on the way, rather than the IUT, may be why a message lacks this header.
    pub fn core_may_remove(&self, name: H) -> bool {
        Removable::iter().any(|removable| removable.header() == name && !self.core_passes.contains(&removable))
    }
}

/// The request that carries a user's access token (TS 24.281 7.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Authorisation {
    #[default]
    None,
    Register,
    Publish,
}

#[derive(Clone, Debug, Default)]
pub struct Credentials {
    /// The private user identity, for digest.
    pub username: Option<Source>,
    pub password: Option<Source>,
    pub token: Option<Source>,
}

/// The paths are PEM files, already joined to the test bed's directory.
#[derive(Clone, Debug)]
pub struct Tls {
    /// `None` is the system's trust store.
    pub ca: Option<PathBuf>,
    /// The certificate chain and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
    /// `None` is the host of the address.
    pub server_name: Option<String>,
    pub verify: bool,
}

impl Default for Tls {
    fn default() -> Tls {
        Tls { ca: None, identity: None, server_name: None, verify: true }
    }
}

/// A command that runs without a shell.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub name: String,
    pub arguments: Vec<String>,
    /// Where it runs, and where a relative name with a slash starts.
    pub directory: PathBuf,
}

impl Program {
    pub fn command(&self) -> std::process::Command {
        let is_path = self.name.contains(std::path::is_separator);
        let mut command =
            std::process::Command::new(if is_path { self.directory.join(&self.name) } else { (&self.name).into() });
        command.args(&self.arguments).current_dir(&self.directory);
        command
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Upper {
    Program(Program),
    Prompts,
}

/// The role of an address in a capture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub host: IpAddr,
    pub port: Option<u16>,
    pub role: Role,
}
