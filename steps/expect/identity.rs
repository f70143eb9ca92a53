//! Steps on whom a message names. The identity that a function asserts differs between releases.

use cucumber::then;

use crate::judge::identity::Sender;
use crate::judge::{Outcome, expect};
use crate::mcvideo::Param;
use crate::sip::{H, Uri};
use crate::steps::fields::Row;
use crate::steps::parameters::{Name, Text};
use crate::steps::world::{Subject, World};

/// A client's request gives no identity but the user's own, from which the network finds the MCVideo ID. It may give
/// none, and leave that to the SIP core.
#[then(expr = "it claims no identity but {name}'s")]
fn claims_only(world: &mut World, user: Name) {
    world.run(|world| {
        let user = world.user(&user)?.clone();
        world.inspect(|_, Subject { message, .. }| {
            let header = [H::PPreferredIdentity, H::PAssertedIdentity].into_iter().find(|&name| message.has(name));
            let header = header.unwrap_or(H::From);
            let is_own = |uri: Uri| uri == user.public || uri.host().eq_ignore_ascii_case("anonymous.invalid");
            let in_header = Outcome::unless(message.uris(header).any(is_own), || {
                expect::wrong_header(message, header, format!("{header} with {}", user.public))
            });
            let in_body = message
                .info()
                .has(Param::CallingUserId)
                .then(|| expect::param_is(message, Param::CallingUserId, user.id.as_str()));
            Ok(in_header.and(in_body.unwrap_or(Outcome::Holds)))
        })
    });
}

/// Checks P-Asserted-Identity. The sending function's own identity passes too, unless the release is 16 or earlier.
#[then(expr = "the identity that it passes on is {value}")]
fn passes_on(world: &mut World, value: Text) {
    world.run(|world| {
        let as_received = Row::new("P-Asserted-Identity", &value)?;
        world.inspect(|world, it| {
            let system = &world.stage.bed.system;
            let sender =
                Sender { role: Some(world.stage.role), system: Some(system), received: None, release: system.release };
            Ok(sender.passes_on(&it.message, world.check(it, &as_received)?))
        })
    });
}

/// Checks the MCVideo ID in `mcvideo-called-party-id` or, if that is absent, in `mcvideo-request-uri`.
#[then(expr = "it names {name} as the called user")]
fn names_called_user(world: &mut World, user: Name) {
    world.run(|world| {
        let id = world.id(&user)?;
        world.inspect(|_, it| {
            let has = |param| it.message.info().has(param);
            let is_elsewhere = has(Param::RequestUri) && !has(Param::CalledPartyId);
            let param = if is_elsewhere { Param::RequestUri } else { Param::CalledPartyId };
            Ok(expect::param_is(&it.message, param, id.as_str()))
        })
    });
}
