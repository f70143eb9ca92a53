//! Steps in which a user asks about the location of others.

use cucumber::when;

use crate::steps::parameters::{Name, Names};
use crate::steps::world::World;
use crate::user_interface::Action;

/// Asks where these users are.
#[when(expr = "{name} asks for the location of {names}")]
fn locates(world: &mut World, user: Name, others: Names) {
    world.run(|world| world.ask(&user, Action::Locate { users: world.ids(&others.each())? }));
}

/// Configures a periodic report at the clients of these users.
#[when(expr = "{name} asks {names} to report every {int} seconds")]
fn configures(world: &mut World, user: Name, others: Names, period: u32) {
    world.run(|world| world.ask(&user, Action::ConfigureLocation { users: world.ids(&others.each())?, period }));
}
