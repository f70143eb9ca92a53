//! Steps in which a user logs on or off, or sees to the service settings.

use cucumber::when;

use crate::mcvideo::AnswerMode;
use crate::steps::parameters::Name;
use crate::steps::world::World;
use crate::user_interface::{Action, TokenCarrier};

/// The client registers, and asks for service authorisation in the way that it chooses.
#[when(expr = "{name} asks to log on")]
fn logs_on(world: &mut World, user: Name) {
    world.run(|world| world.ask(&user, Action::LogOn { token_in: None }));
}

/// The same, with the access token in the REGISTER or in the PUBLISH of the settings.
#[when(regex = r"^([a-z][a-z0-9-]*) asks to log on with the token in the (registration|settings)$")]
fn logs_on_by(world: &mut World, user: Name, carrier: String) {
    let carrier = if carrier == "settings" { TokenCarrier::Publish } else { TokenCarrier::Register };
    world.run(|world| world.ask(&user, Action::LogOn { token_in: Some(carrier) }));
}

/// Leaves the MCVideo service. The postamble logs the client on again.
#[when(expr = "{name} asks to log off")]
fn logs_off(world: &mut World, user: Name) {
    world.run(|world| world.ask(&user, Action::LogOff));
}

/// Changes the answer mode of the service settings.
#[when(regex = r"^([a-z][a-z0-9-]*) sets the answer mode to (automatic|manual)$")]
fn sets_answer_mode(world: &mut World, user: Name, mode: AnswerMode) {
    world.run(|world| world.ask(&user, Action::SetAnswerMode { mode }));
}

/// Asks the server for the service settings of the user's clients.
#[when(expr = "{name} asks for the settings")]
fn fetches_settings(world: &mut World, user: Name) {
    world.run(|world| world.ask(&user, Action::FetchSettings));
}
