//! The MCVideo bodies and header values.

mod answer_mode;
pub mod codecs;
pub mod conference;
pub mod fingerprint;
pub mod info;
pub mod keys;
pub mod lists;
pub mod location;
pub mod media;
mod message;
pub mod monp;
mod octets;
pub mod presence;
mod priority;
pub mod protection;
pub mod refer;
mod release;
pub mod schema;
pub mod settings;
pub mod tags;
pub mod transmission;
mod warning;
pub mod xml;

pub use answer_mode::AnswerMode;
pub use info::{Info, Param, SessionType};
pub use message::{Body, McMessage};
pub use priority::{Priority, ResourcePriority};
pub use release::Release;
pub use warning::{Warning, WarningCode};
