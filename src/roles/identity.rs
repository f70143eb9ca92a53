//! From Release 19 a function asserts its own public service identity, and only the body names the user.

use super::environment::Environment;
use super::host::{CONTROLLING, PARTICIPATING};
use crate::mcvideo::{McMessage, Release};
use crate::sip::{Draft, H, Uri};

impl Environment<'_> {
    /// A function's message, with the identity that its release has in place of the one that it passes on.
    /// `received` is the request that it acts on.
    pub fn with_own_identity(&self, mut draft: Draft, received: Option<&McMessage>) -> Draft {
        if self.bed.system.release >= Some(Release::R19) && draft.get(H::PAssertedIdentity).is_some() {
            draft.remove(H::PAssertedIdentity);
            return draft.with_address(H::PAssertedIdentity, &self.own_identity(received));
        }
        draft
    }

    /// Of several, the one at which the function was reached.
    fn own_identity(&self, received: Option<&McMessage>) -> Uri {
        let (system, addressed) = (&self.bed.system, received.and_then(|request| request.request_uri()));
        match self.owner {
            PARTICIPATING => {
                addressed.filter(|uri| system.is_participating(uri)).unwrap_or(system.participating.clone())
            }
            CONTROLLING => addressed.filter(|uri| system.is_controller(uri)).unwrap_or(system.controlling.clone()),
            _ => system.non_controlling.clone(),
        }
    }
}
