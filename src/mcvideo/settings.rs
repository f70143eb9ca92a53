//! A client's service settings (7.4.1, RFC 4354), and the requests that carry them.

use super::xml::{Element, Ns, Tree};
use super::{AnswerMode, Body, McMessage};
use crate::sip::{H, Message, Method, Part};

/// The event package.
pub const EVENT: &str = "poc-settings";

const POC: Ns = Ns::Known("urn:oma:params:xml:ns:poc:poc-settings");
const MCS: Ns = Ns::Known("urn:3gpp:mcsSettings:1.0");

/// One `<entity>`.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub client: String,
    pub answer_mode: Option<AnswerMode>,
}

impl Settings {
    pub fn new(client: &str, answer_mode: AnswerMode) -> Settings {
        Settings { client: client.into(), answer_mode: Some(answer_mode) }
    }

    /// The first entity that a message has.
    pub fn of(message: &McMessage) -> Option<Settings> {
        let root = message.xml(Body::Settings)?;
        let entity = root.child(&POC, "entity")?;
        let mode = entity.child(&POC, "am-settings").and_then(|settings| settings.child(&POC, "answer-mode"));
        Some(Settings {
            client: entity.attribute("id")?.into(),
            answer_mode: mode.and_then(|mode| mode.value().parse().ok()),
        })
    }

    pub fn part(&self) -> Part {
        document([self])
    }

    /// Each user of the cast has one profile, and no client of mcvet's multiplexes its media.
    fn entity(&self) -> Element {
        let mcs = |name: &str| Element::new(MCS, name).with_prefix("mcs10Set");
        let mode = self.answer_mode.map(|mode| Element::new(POC, "answer-mode").with_text(&mode.to_string()));
        Element::new(POC, "entity")
            .with_attribute("id", &self.client)
            .with_children(mode.map(|mode| Element::new(POC, "am-settings").with_child(mode)))
            .with_child(mcs("selected-user-profile-index").with_child(mcs("user-profile-index").with_text("1")))
            .with_child(mcs("multiplex-support").with_text("false"))
    }
}

pub fn document<'a>(clients: impl IntoIterator<Item = &'a Settings>) -> Part {
    Body::Settings.part(&Element::new(POC, "poc-settings").with_children(clients.into_iter().map(Settings::entity)))
}

/// Whether it is a PUBLISH that authorises a user, sets or refreshes the settings, or logs off.
pub fn is_publication(message: &Message) -> bool {
    message.method() == Method::Publish && message.lists(H::Event, EVENT)
}

/// Whether a request is about the settings, by its Event or, should that be wrong, by what it has or asks for.
pub fn is_topic_of(request: &McMessage) -> bool {
    request.lists(H::Event, EVENT)
        || request.part(Body::Settings).is_some()
        || request.lists(H::Accept, Body::Settings.media_types()[0]) && !request.has(H::Event)
}
