//! The step that lets time pass.

use std::time::Duration;

use cucumber::when;

use crate::steps::world::World;

/// Lets time pass. Tag the scenario `@slow` if it is more than a few seconds.
#[when(expr = "{int} seconds pass")]
fn time_passes(world: &mut World, seconds: u32) {
    world.stage.pass_time(Duration::from_secs(seconds.into()));
}
