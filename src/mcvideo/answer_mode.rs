//! Whether a call is answered by the client alone or by its user (RFC 5373).

use serde::{Deserialize, Serialize};

use crate::sip::{H, Message};

/// It is displayed as the service settings spell it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumString)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum AnswerMode {
    #[default]
    Automatic,
    Manual,
}

impl AnswerMode {
    /// Its value in Answer-Mode and Priv-Answer-Mode.
    pub fn token(self) -> &'static str {
        match self {
            AnswerMode::Automatic => "Auto",
            AnswerMode::Manual => "Manual",
        }
    }

    /// The mode in one of those two headers.
    pub fn named_in(invite: &Message, header: H) -> Option<AnswerMode> {
        [AnswerMode::Automatic, AnswerMode::Manual].into_iter().find(|mode| invite.lists(header, mode.token()))
    }

    /// The mode that an INVITE asks for. The privileged header outweighs the other.
    pub fn asked_by(invite: &Message) -> Option<AnswerMode> {
        AnswerMode::named_in(invite, H::PrivAnswerMode).or_else(|| AnswerMode::named_in(invite, H::AnswerMode))
    }
}
