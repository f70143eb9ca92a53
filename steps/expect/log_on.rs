//! Steps that wait for what logging on and off makes the IUT send.

use cucumber::then;

use crate::mcvideo::{McMessage, Param};
use crate::sip::{H, Method};
use crate::steps::parameters::Name;
use crate::steps::world::World;

/// Waits for the PUBLISH about this user and this group, among those for the user's other groups. Its Expires is 0
/// only to de-affiliate.
#[then(regex = r"^the controlling function is asked to (affiliate|de-affiliate) (\S+) (?:to|from) (\S+)$")]
fn is_asked(world: &mut World, verb: String, user: Name, group: Name) {
    world.run(|world| {
        let expected = format!("a PUBLISH to {verb} {}, about {}", &*user, &*group);
        let named = [Some(world.id(&user)?), Some(world.id(&group)?)];
        world.receive_matching(&expected, Default::default(), |request: &McMessage| {
            request.method() == Method::Publish
                && [Param::CallingUserId, Param::RequestUri].map(|param| request.info().uri(param)) == named
                && (request.number(H::Expires) == Some(0)) == (verb != "affiliate")
        })
    });
}
