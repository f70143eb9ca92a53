//! Call priorities and the Resource-Priority values that stand for them (RFC 4412, RFC 8101).

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::sip::{H, Message};

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    strum::EnumString,
    strum::Display,
)]
#[serde(rename_all = "kebab-case")]
pub enum Priority {
    #[default]
    #[strum(to_string = "normal")]
    Normal,
    #[strum(to_string = "imminent peril")]
    ImminentPeril,
    #[strum(to_string = "emergency")]
    Emergency,
}

/// A namespace and a priority, such as `mcpttp.15`, in lower case.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct ResourcePriority {
    pub namespace: String,
    pub priority: String,
}

impl ResourcePriority {
    pub fn of(message: &Message) -> impl Iterator<Item = ResourcePriority> {
        message.texts(H::ResourcePriority).filter_map(|text| text.parse().ok())
    }

    /// Whether its namespace is one of RFC 4412's, RFC 7135's or RFC 8101's.
    pub fn is_registered(&self) -> bool {
        ["mcpttp", "mcpttq", "ets", "wps", "esnet", "dsn", "drsn", "q735"].contains(&self.namespace.as_str())
    }

    pub fn is_in(&self, message: &Message) -> bool {
        ResourcePriority::of(message).any(|value| value == *self)
    }
}

impl FromStr for ResourcePriority {
    type Err = String;

    fn from_str(text: &str) -> Result<ResourcePriority, String> {
        let is_word =
            |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b));
        match text.to_ascii_lowercase().split_once('.') {
            Some((namespace, priority)) if is_word(namespace) && is_word(priority) => {
                Ok(ResourcePriority { namespace: namespace.into(), priority: priority.into() })
            }
            _ => Err(format!("`{text}` is not a namespace and a priority, such as mcpttp.15")),
        }
    }
}

impl TryFrom<String> for ResourcePriority {
    type Error = String;

    fn try_from(text: String) -> Result<ResourcePriority, String> {
        text.parse()
    }
}

impl fmt::Display for ResourcePriority {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.namespace, self.priority)
    }
}
