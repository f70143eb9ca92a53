//! Steps in which the user of a client under test acts off the network.

use cucumber::when;

use crate::steps::parameters::Name;
use crate::steps::world::World;
use crate::user_interface::{Action, OffNetwork};

/// Starts an off-network call to the group or to a user.
#[when(expr = "{name} asks for an off-network call with {name}")]
fn calls(world: &mut World, user: Name, to: Name) {
    world.run(|world| {
        let private = OffNetwork::PrivateCall { to: world.id(&to)?, address: world.off_network_plan()?.tester };
        world.ask(&user, Action::OffNetwork(if world.group(&to).is_ok() { OffNetwork::GroupCall } else { private }))
    });
}

/// Asks another off-network user to push video.
#[when(expr = "{name} asks for an off-network video push from {name}")]
fn asks_for_push(world: &mut World, user: Name, from: Name) {
    world.run(|world| {
        world.ask(
            &user,
            Action::OffNetwork(OffNetwork::RemotePush {
                from: world.id(&from)?,
                address: world.off_network_plan()?.tester,
            }),
        )
    });
}
