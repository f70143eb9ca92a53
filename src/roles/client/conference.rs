//! Learning who is in a group call (9.2.3.2).

use super::{Attempt, Client, permit};
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::{Info, Param, conference, tags};
use crate::roles::environment::Environment;
use crate::sip::{H, Method, Uri};
use crate::user_interface::Indication;

impl Client {
    /// The subscription lasts until the controlling function ends it with the call, or the client is reset.
    pub(super) fn watch_participants(&mut self, env: &mut Environment<'_>, group: &Uri) -> Attempt {
        let (dialog, call) = self.call_with(Some(group)).ok_or(Indication::Failure)?;
        permit(call.is_group() && !call.is_broadcast, Indication::NotAllowed)?;
        let mut subscribe = tags::require_both(self.request(env, Method::Subscribe))
            .with(H::Contact, self.contact(env, None))
            .with_part(Info::default().with(Param::RequestUri, group).part());
        subscribe.set_request_uri(&env.sip.dialog(dialog).ok_or(Indication::Failure)?.remote_target);
        self.conferences.retain(|&dialog| env.sip.dialog(dialog).is_some());
        self.send(env, conference::subscription(subscribe, FOREVER), |client, _, reply| {
            client.conferences.extend(reply.dialog);
            client.show_outcome(reply);
        });
        Ok(())
    }
}
