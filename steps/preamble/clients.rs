//! The step that lets a simulated client play a user.

use cucumber::given;

use crate::steps::parameters::Names;
use crate::steps::world::World;

/// Lets mcvet's simulated client play these users against a server, so that steps can act for them as at a
/// client under test.
#[given(expr = "{names} use(s) a simulated client")]
fn simulated(world: &mut World, names: Names) {
    world.run(|world| {
        names.each().iter().try_for_each(|name| {
            world.user(name)?;
            world.stage.simulate(name);
            Ok(())
        })
    });
}
