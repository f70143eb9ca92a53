//! A client's subscription to the state of its group call (9.2.3.3).

use super::{CALL_PREFIX, Participating, calls, profile};
use crate::mcvideo::{Body, WarningCode, tags};
use crate::roles::environment::{Environment, Neighbour, Request};
use crate::roles::refusal::Outcome;
use crate::sip::value::Value;
use crate::sip::{H, Method, Uri};
use crate::testbed::User;

impl Participating {
    pub(super) fn subscribe_to_conference(&mut self, env: &mut Environment<'_>, request: &Request) -> Outcome {
        let message = &request.message;
        let user = profile::caller(env.bed, message)?;
        let session = message.request_uri().and_then(|given| self.session_behind(env, user, &given));
        let (contact, session) = session.ok_or(WarningCode::NO_SUCH_CALL)?;
        let own = tags::contact(&env.new_uri(CALL_PREFIX, env.hop(Neighbour::Controlling)));
        let mut onward = (calls::on_behalf_of(env, user, message, Method::Subscribe, &session).with(H::Contact, own))
            .with_copied(message, &[H::Event, H::Expires, H::Accept, H::AcceptContact]);
        Body::Info.put(&mut onward, self.vouched_info(env, user, message).part());
        self.presence.watches.pass_on(env, request, onward, contact);
        Ok(())
    }

    /// Of the user's group call that has this session identity: our Contact, and the controlling function's identity.
    fn session_behind(&self, env: &Environment<'_>, user: &User, given: &Uri) -> Option<(String, Uri)> {
        self.legs.group_dialogs(user).into_iter().find_map(|dialog| {
            let contact = env.sip.contact_in(dialog)?;
            Value::read(contact).uri().filter(|ours| ours.user() == given.user())?;
            Some((contact.into(), env.sip.dialog(self.relay.other(dialog)?)?.remote_target.parse().ok()?))
        })
    }
}
