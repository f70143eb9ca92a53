//! Steps in which a user changes an affiliation, a selected group or a functional alias.

use cucumber::when;

use crate::mcvideo::Priority;
use crate::sip::Method;
use crate::steps::parameters::{Modifiers, Name, Names};
use crate::steps::world::{Flow, Stop, World};
use crate::user_interface::{Action, Commencement, Options};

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

/// Ends the affiliation to a group.
#[when(expr = "{name} asks to de-affiliate from {name}")]
fn deaffiliates(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::Deaffiliate { group: world.id(&group)? }));
}

/// Opens the list of those who are in the user's call with a group.
#[when(expr = "{name} asks who is in the conference of {name}")]
fn watches(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.ask(&user, Action::WatchParticipants { group: world.id(&group)? }));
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
    pub fn ask(&mut self, user: &str, action: Action) -> Flow {
        self.user(user)?;
        self.stage.turn_page();
        self.asked_for = match action {
            Action::Call { .. }
            | Action::Upgrade { .. }
            | Action::CancelImminentPeril { .. }
            | Action::PreEstablish => &[Method::Invite, Method::Refer],
            Action::Affiliate { .. }
            | Action::Deaffiliate { .. }
            | Action::Activate { .. }
            | Action::Deactivate { .. } => &[Method::Publish],
            Action::Alert { .. } | Action::ChangeGroupOf { .. } | Action::Bind { .. } | Action::Unbind { .. } => {
                &[Method::Message]
            }
            _ => &[],
        };
        Ok(self.stage.act(user, action)?)
    }

    pub fn options(&self, modifiers: &str) -> Flow<Options> {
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
                ("without transmission control", _) => options.full_duplex = true,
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
