//! Steps on the identity that a function asserts, which differs between releases.

use cucumber::then;

use super::fields::Row;
use super::parameters::Text;
use super::world::World;
use crate::catalogue::Role;
use crate::judge::identity::Sender;
use crate::mcvideo::Release;
use crate::sip::Uri;
use crate::stage::Party;
use crate::testbed::Testbed;

/// Checks P-Asserted-Identity. The sending function's own identity passes too, unless the release is 16 or earlier.
#[then(expr = "the identity that it passes on is {value}")]
fn passes_on(world: &mut World, value: Text) {
    world.run(|world| {
        let as_received = Row::new("P-Asserted-Identity", &value)?;
        world.inspect(|world, it| {
            let system = &world.stage.bed.system;
            let sender =
                Sender { role: Some(world.stage.role), system: Some(system), received: None, release: system.release };
            Ok(sender.passes_on(&it.signal, world.check(it, &as_received)?))
        })
    });
}

/// The identity that a party asserts in a request. Beside a Release 19 IUT, a participating function asserts its own.
pub(super) fn asserted_by<'a>(party: &Party, iut: Role, bed: &'a Testbed) -> Option<&'a Uri> {
    let asserts_own = bed.system.release >= Some(Release::R19) && party.role_beside(iut) == Some(Role::Participating);
    match party {
        Party::User(_) if asserts_own => Some(&bed.system.participating),
        Party::Participating if asserts_own => Some(&bed.system.terminating),
        _ => party.identity(bed),
    }
}
