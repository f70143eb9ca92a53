//! Steps in which a user raises or cancels an emergency, an imminent peril or an alert.

use cucumber::when;

use crate::steps::parameters::{Modifiers, Name};
use crate::steps::world::World;
use crate::user_interface::{Action, Options};

/// Raises the priority of a call. The options are "as an emergency", "as imminent peril", "with an alert" and
/// "asking to transmit".
#[when(expr = "{name} asks to upgrade the call with {name}{options}")]
fn upgrades(world: &mut World, user: Name, target: Name, options: Modifiers) {
    world.run(|world| {
        let Options { priority, alert, transmit, .. } = world.options(&options)?;
        world.ask(&user, Action::Upgrade { target: world.id(&target)?, priority, alert, transmit })
    });
}

/// Cancels the in-progress emergency of a group or of a private call.
#[when(expr = "{name} asks to cancel the emergency with/on {name}")]
fn cancels_emergency(world: &mut World, user: Name, target: Name) {
    world.run(|world| world.ask(&user, Action::CancelEmergency { target: world.id(&target)?, alert_of: None }));
}

/// The same, with the user's own alert or another user's.
#[when(expr = "{name} asks to cancel the emergency with/on {name} and {name}'s alert")]
fn cancels_emergency_and_alert(world: &mut World, user: Name, target: Name, owner: Name) {
    world.run(|world| {
        world.ask(&user, Action::CancelEmergency { target: world.id(&target)?, alert_of: Some(world.id(&owner)?) })
    });
}

/// Cancels the in-progress imminent peril state of a group.
#[when(expr = "{name} asks to cancel the imminent peril on {name}")]
fn cancels_peril(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::CancelImminentPeril { group: world.id(&group)? }));
}

/// Raises an emergency alert.
#[when(expr = "{name} asks to alert {name}")]
fn alerts(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::Alert { group: world.id(&group)? }));
}

/// Cancels the user's own alert or another user's.
#[when(expr = "{name} asks to cancel {name}'s alert on {name}")]
fn cancels_alert(world: &mut World, user: Name, owner: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::CancelAlert { group: world.id(&group)?, alert_of: world.id(&owner)? }));
}
