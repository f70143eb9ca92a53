//! Steps in which a user does something at a client, through its upper tester.

use cucumber::when;

use super::parameters::{Modifiers, Name, Names};
use super::world::{Flow, Stop, World};
use crate::mcvideo::Priority;
use crate::mcvideo::info::ViewingType;
use crate::roles::client::{Action, Callee, Commencement, Options};
use crate::sip::{Method, Uri};

/// Calls a user, a functional alias or a group. The options follow, each after a comma: "as an emergency",
/// "as imminent peril", "with an alert", "as a broadcast", "with automatic commencement", "with manual
/// commencement", "forcing an automatic answer", "as the alias chief", "at priority 3", "as the group
/// incident", "asking to transmit", "with end-to-end security", "over the pre-established session".
#[when(expr = "{name} asks to call {name}{options}")]
fn calls(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.ask_call(&user, world.callee(&to)?, &options));
}

/// Starts remotely initiated ambient viewing.
#[when(expr = "{name} asks to view {name}{options}")]
fn views(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| {
        world.ask_call(
            &user,
            Callee::AmbientViewing { to: world.id(&to)?, viewing_type: ViewingType::RemoteInit },
            &options,
        )
    });
}

/// Starts locally initiated ambient viewing.
#[when(expr = "{name} asks to be viewed by {name}{options}")]
fn is_viewed(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| {
        world.ask_call(
            &user,
            Callee::AmbientViewing { to: world.id(&to)?, viewing_type: ViewingType::LocalInit },
            &options,
        )
    });
}

/// Pulls a stored video from the server.
#[when(expr = "{name} asks to pull the video {string}{options}")]
fn pulls(world: &mut World, user: Name, url: String, options: Modifiers) {
    world.run(|world| {
        let url = url.parse::<Uri>().map_err(|error| Stop::Mistake(error.to_string()))?;
        world.ask_call(&user, Callee::PullFromServer { url }, &options)
    });
}

/// Pushes a video to the server.
#[when(expr = "{name} asks to push a video to the server{options}")]
fn pushes(world: &mut World, user: Name, options: Modifiers) {
    world.run(|world| world.ask_call(&user, Callee::PushToServer, &options));
}

/// Starts an ad hoc group call with a list of users.
#[when(expr = "{name} asks for an ad hoc call with {names}{options}")]
fn adhoc_list(world: &mut World, user: Name, users: Names, options: Modifiers) {
    world.run(|world| world.ask_call(&user, Callee::AdhocList { users: world.ids(&users.each())? }, &options));
}

/// Starts an ad hoc group call with criteria, separated by commas.
#[when(expr = "{name} asks for an ad hoc call by the criteria {string}{options}")]
fn adhoc_criteria(world: &mut World, user: Name, criteria: String, options: Modifiers) {
    world.run(|world| {
        world.ask_call(
            &user,
            Callee::AdhocCriteria { criteria: criteria.split(',').map(String::from).collect() },
            &options,
        )
    });
}

/// Starts an ad hoc group call on the group of an earlier alert.
#[when(expr = "{name} asks for an ad hoc call after the alert on {name}{options}")]
fn adhoc_after_alert(world: &mut World, user: Name, group: Name, options: Modifiers) {
    world.run(|world| world.ask_call(&user, Callee::AdhocAfterAlert { group: world.id(&group)? }, &options));
}

/// Acts on the latest call or on the client: "answer", "decline", "hang up", "release the call", "rejoin
/// the call", "set up a pre-established session" or "clear the emergency state".
#[when(
    regex = "^([a-z][a-z0-9-]*) asks to (answer|decline|hang up|release the call|rejoin the call|set up a pre-established session|clear the emergency state)$"
)]
fn simple(world: &mut World, user: String, what: String) {
    let action = match what.as_str() {
        "answer" => Action::Answer,
        "decline" => Action::Decline,
        "hang up" => Action::HangUp { target: None },
        "release the call" => Action::Release,
        "rejoin the call" => Action::Call { callee: Callee::AdhocRejoin, options: Options::default() },
        "set up a pre-established session" => Action::PreEstablish,
        _ => Action::ClearEmergencyState,
    };
    world.run(|world| world.ask(&user, action));
}

/// Takes the client out of coverage until it has lost its ad hoc call, and brings it back.
#[when(expr = "{name} leaves coverage and comes back")]
fn regains_coverage(world: &mut World, user: Name) {
    world.run(|world| world.ask(&user, Action::RegainCoverage));
}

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

/// Changes another user's selected group.
#[when(expr = "{name} asks to change {name}'s selected group to {name}")]
fn changes_group(world: &mut World, user: Name, target: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::ChangeGroupOf { user: world.id(&target)?, group: world.id(&group)? }));
}

/// Affiliates to a group.
#[when(expr = "{name} asks to affiliate to {name}")]
fn affiliates(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::Affiliate { group: world.id(&group)? }));
}

/// Activates functional aliases.
#[when(expr = "{name} asks to activate {names}")]
fn activates(world: &mut World, user: Name, aliases: Names) {
    world.run(|world| {
        world
            .ask(&user, Action::Activate { aliases: world.ids(&aliases.each())?, take_over: false, by_location: false })
    });
}

/// Activates a functional alias that another user holds.
#[when(expr = "{name} asks to take over {name}")]
fn takes_over(world: &mut World, user: Name, alias: Name) {
    world.run(|world| {
        world.ask(&user, Action::Activate { aliases: vec![world.id(&alias)?], take_over: true, by_location: false })
    });
}

/// Deactivates a functional alias by hand.
#[when(expr = "{name} asks to deactivate {name}")]
fn deactivates(world: &mut World, user: Name, alias: Name) {
    world.run(|world| world.ask(&user, Action::Deactivate { alias: world.id(&alias)?, by_location: false }));
}

/// Moves the client into the area that activates an alias.
#[when(expr = "{name} enters the area of {name}")]
fn enters(world: &mut World, user: Name, alias: Name) {
    world.run(|world| {
        world.ask(&user, Action::Activate { aliases: vec![world.id(&alias)?], take_over: false, by_location: true })
    });
}

/// Moves the client out of that area.
#[when(expr = "{name} leaves the area of {name}")]
fn leaves(world: &mut World, user: Name, alias: Name) {
    world.run(|world| world.ask(&user, Action::Deactivate { alias: world.id(&alias)?, by_location: true }));
}

/// Binds a functional alias to groups. The one option is "as the alias chief".
#[when(expr = "{name} asks to bind {name} to {names}{options}")]
fn binds(world: &mut World, user: Name, alias: Name, groups: Names, options: Modifiers) {
    world.run(|world| {
        world.ask(
            &user,
            Action::Bind {
                alias: world.id(&alias)?,
                groups: world.ids(&groups.each())?,
                as_alias: world.options(&options)?.as_alias,
            },
        )
    });
}

/// Unbinds a functional alias from groups.
#[when(expr = "{name} asks to unbind {name} from {names}{options}")]
fn unbinds(world: &mut World, user: Name, alias: Name, groups: Names, options: Modifiers) {
    world.run(|world| {
        world.ask(
            &user,
            Action::Unbind {
                alias: world.id(&alias)?,
                groups: world.ids(&groups.each())?,
                as_alias: world.options(&options)?.as_alias,
            },
        )
    });
}

impl World {
    pub(super) fn ask(&mut self, user: &str, action: Action) -> Flow {
        self.user(user)?;
        self.stage.turn_page();
        self.asked_for = match action {
            Action::Call { .. }
            | Action::Upgrade { .. }
            | Action::CancelImminentPeril { .. }
            | Action::PreEstablish => &[Method::Invite, Method::Refer],
            Action::Affiliate { .. } | Action::Activate { .. } | Action::Deactivate { .. } => &[Method::Publish],
            Action::Alert { .. } | Action::ChangeGroupOf { .. } | Action::Bind { .. } | Action::Unbind { .. } => {
                &[Method::Message]
            }
            _ => &[],
        };
        Ok(self.stage.act(user, action)?)
    }

    pub(super) fn ask_call(&mut self, user: &str, callee: Callee, modifiers: &str) -> Flow {
        self.ask(user, Action::Call { callee, options: self.options(modifiers)? })
    }

    pub(super) fn callee(&self, name: &str) -> Flow<Callee> {
        let to = self.id(name)?;
        Ok(match (self.user(name), self.group(name)) {
            (Ok(_), _) => Callee::User { to },
            (_, Ok(_)) => Callee::Group { to },
            _ => Callee::Alias { to },
        })
    }

    pub(super) fn options(&self, modifiers: &str) -> Flow<Options> {
        let mut options = Options::default();
        for modifier in modifiers.split(", ").filter(|modifier| !modifier.is_empty()) {
            match (modifier, modifier.rsplit_once(' ').unwrap_or_default()) {
                ("as an emergency", _) => options.priority = Priority::Emergency,
                ("as imminent peril", _) => options.priority = Priority::ImminentPeril,
                ("with an alert", _) => options.alert = true,
                ("as a broadcast", _) => options.broadcast = true,
                ("with automatic commencement", _) => options.commencement = Some(Commencement::Automatic),
                ("with manual commencement", _) => options.commencement = Some(Commencement::Manual),
                ("forcing an automatic answer", _) => options.commencement = Some(Commencement::Forced),
                ("asking to transmit", _) => options.transmit = true,
                ("with end-to-end security", _) => options.end_to_end_security = true,
                ("over the pre-established session", _) => options.pre_established = true,
                (_, ("as the alias", alias)) => options.as_alias = Some(self.id(alias)?),
                (_, ("as the group", group)) => options.group_id = Some(self.id(group)?),
                (_, ("at priority", number)) if number.parse::<u32>().is_ok() => {
                    options.application_priority = number.parse().ok()
                }
                _ => return Err(Stop::Mistake(format!("\"{modifier}\" is not an option of a call"))),
            }
        }
        Ok(options)
    }
}
