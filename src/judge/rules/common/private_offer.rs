//! What a function keeps of a private call's offer: its key (10.2.2.4.1, 10.2.2.3.2), and that it has no transmission
//! control (10.2.3).

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome};
use crate::mcvideo::{Body, McMessage, media};
use crate::sip::Method;

pub fn relayed(case: &Case<'_>, received: &McMessage, checks: &mut Checks) {
    let invite = case.message;
    let is_invitation = case.is_initial(Method::Invite) && received.method() == Method::Invite;
    if !is_invitation || !invite.is_for_private_call() || !received.is_for_private_call() {
        return;
    }
    let Some((ours, theirs)) = invite.sdp().zip(received.sdp()) else { return };
    let offset = invite.part(Body::Sdp).map(|part| part.offset);
    let is_controlling = case.is_from(Role::Controlling);
    if theirs.streams("application").next().is_none() {
        let added = || Outcome::broken("an offer without transmission control", "an application stream", offset);
        let step = if is_controlling { "controlling" } else { "participating" };
        checks.clause("10.2.3")(step, Outcome::unless(media::control_stream(ours).is_none(), added));
    }
    if let Some(key) = media::mikey(theirs).filter(|_| is_controlling || case.is_to_client_from_network()) {
        let data = |value| str::split_ascii_whitespace(value).skip(1);
        let outcome = match media::mikey(ours) {
            Some(kept) if data(kept).eq(data(key)) => Outcome::Holds,
            Some(_) => Outcome::broken("the key-mgmt attribute as received", "another", offset),
            // Where a key is carried is in doubt.
            None if invite.parts().iter().any(|part| part.is("application/mikey")) => Outcome::Holds,
            None => Outcome::broken("the key-mgmt attribute as received", "none", offset),
        };
        checks.clause(if is_controlling { "10.2.2.4.1" } else { "10.2.2.3.2" })("key", outcome);
    }
}
