//! Steps on the identity that a function asserts, which differs between releases.

use cucumber::then;

use super::fields::Row;
use super::parameters::Text;
use super::world::World;
use crate::judge::identity::Sender;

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
