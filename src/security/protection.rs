//! XML protection at an endpoint: bodies are decrypted as they come in, and encrypted for the link that they leave by.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use memchr::memmem::Finder;

use crate::catalogue::Role;
use crate::mcvideo::{McMessage, protection};
use crate::sip::endpoint::Filter;
use crate::sip::value::Value;
use crate::sip::{Draft, H, Message};
use crate::testbed::Testbed;

pub struct Protection {
    pub bed: Arc<Testbed>,
    /// The role whose links these are.
    pub role: Role,
    /// The endpoint is that role's neighbour, not the role itself.
    pub is_neighbour: bool,
}

impl Protection {
    fn is_to_or_from_client(&self, draft: &Draft) -> bool {
        if self.role != Role::Participating {
            return matches!(self.role, Role::Client | Role::Server);
        }
        let mut ends = [H::From, H::To].map(|name| draft.get(name).and_then(|text| Value::read(text).uri()));
        if draft.method().is_some() == self.is_neighbour {
            ends.reverse();
        }
        // A controlling function may put the caller in From, but it addresses the terminating function.
        let ([function, other], system) = (ends, &self.bed.system);
        let is_terminating =
            function.as_ref() == Some(&system.terminating) && system.terminating != system.participating;
        !is_terminating && other.is_some_and(|other| self.bed.user_at(&other).is_some())
    }
}

impl Filter for Protection {
    fn outgoing(&self, draft: &mut Draft, rng: &mut Rng) {
        let keys = &self.bed.keys;
        if keys.protects_xml {
            protection::seal_all(draft, if self.is_to_or_from_client(draft) { keys.csk() } else { keys.spk() }, rng);
        }
    }

    fn add_headers(&self, request: &mut Draft) {
        self.bed.access.sip.add_headers(request);
    }

    fn incoming(&self, message: Message) -> Message {
        if !may_be_encrypted(&message) {
            return message;
        }
        let mut draft = Draft::of(&message);
        if protection::open_all(&mut draft, self.bed.keys.xpks()) { draft.build() } else { message }
    }
}

fn may_be_encrypted(message: &Message) -> bool {
    static MARK: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(b"EncryptedData"));
    MARK.find(message.bytes()).is_some()
}

/// Whether something is still encrypted in a message that has come through the filter.
pub fn is_unreadable(message: &Message) -> bool {
    may_be_encrypted(message) && McMessage::from(message.clone()).hidden().is_some()
}
