//! Steps in which a user starts, answers or ends a call at a client, through its upper tester.

use cucumber::{given, when};

use crate::mcvideo::AnswerMode;
use crate::mcvideo::info::ViewingType;
use crate::sip::{Method, Status, Uri};
use crate::stage::{Party, Stage};
use crate::steps::parameters::{Modifiers, Name, Names, RequestKind};
use crate::steps::world::{Flow, Stop, World};
use crate::user_interface::{Action, Callee, Options};

/// Calls a user, a functional alias or a group. The options follow, each after a comma: "as an emergency",
/// "as imminent peril", "with an alert", "as a broadcast", "with automatic commencement", "with manual
/// commencement", "forcing an automatic answer", "as the alias chief", "at priority 3", "as the group
/// incident", "asking to transmit", "with end-to-end security", "over the pre-established session",
/// "without transmission control".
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

/// Starts a one-to-one video pull.
#[when(expr = "{name} asks to pull video from {name}{options}")]
fn pulls_from_user(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.ask_call(&user, Callee::PullFromUser { to: world.id(&to)? }, &options));
}

/// Starts a one-to-one video push.
#[when(expr = "{name} asks to push video to {name}{options}")]
fn pushes_to_user(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.ask_call(&user, Callee::PushToUser { to: world.id(&to)? }, &options));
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

/// Rejoins the call on a prearranged group that the user has left, by its session identity.
#[when(expr = "{name} asks to rejoin the call on {name}")]
fn rejoins(world: &mut World, user: Name, group: Name) {
    world.run(|world| world.ask_call(&user, Callee::GroupRejoin { to: world.group(&group)?.id.clone() }, ""));
}

/// Takes the client out of coverage until it has lost its ad hoc call, and brings it back.
#[when(expr = "{name} leaves coverage and comes back")]
fn regains_coverage(world: &mut World, user: Name) {
    world.run(|world| world.ask(&user, Action::RegainCoverage));
}

/// Ends, leaves or gives up the latest call with this user or group.
#[when(expr = "{name} asks to end the call with {name}")]
fn ends_call(world: &mut World, user: Name, target: Name) {
    world.run(|world| world.ask(&user, Action::HangUp { target: Some(world.id(&target)?) }));
}

/// The user answers the latest INVITE if the client rings, or gives no final response in time. Answer-Mode only
/// asks, and a client's own setting may decide otherwise.
#[when(expr = "{name} answers if the client waits for that")]
fn answers_if_awaited(world: &mut World, user: Name) {
    world.run(|world| match world.waits_for_user(&user)? {
        true => Ok(world.stage.act(&user, Action::Answer)?),
        false => Ok(()),
    });
}

/// The client has left the latest INVITE for its user to answer. If it has decided by itself, the rest is not applicable.
#[given(expr = "{name}'s client waits for the user")]
fn waits(world: &mut World, user: Name) {
    world.run(|world| match world.waits_for_user(&user)? {
        true => Ok(()),
        false => Err(Stop::NotApplicable("the client did not leave the call to its user".into())),
    });
}

impl World {
    fn waits_for_user(&mut self, user: &str) -> Flow<bool> {
        self.user(user)?;
        let latest = |kind| self.latest_request(&Party::Participating, kind);
        // A call over a pre-established session comes as a re-INVITE.
        let invite = latest(RequestKind::Of(Method::Invite)).or_else(|_| latest(RequestKind::ReInvite))?;
        let has = |stage: &Stage, wanted: fn(Status) -> bool| {
            stage.trace.responses_to(invite).any(|(_, seen)| seen.message.status().is_some_and(wanted))
        };
        let stage = &mut self.stage;
        // A group call does not ring: 183 is all that shows that it waits for the user.
        let request = &stage.trace[invite].message;
        let is_manual = request.is_group_invite() && AnswerMode::asked_by(request) == Some(AnswerMode::Manual);
        stage.wait_for(stage.timeouts.timeout, |stage| {
            let is_waiting = is_manual && has(stage, |status| status == Status(183));
            (is_waiting || has(stage, |status| status.is_final() || status == Status::RINGING)).then_some(())
        });
        stage.settle();
        Ok(!has(stage, Status::is_final))
    }

    pub fn ask_call(&mut self, user: &str, callee: Callee, modifiers: &str) -> Flow {
        self.ask(user, Action::Call { callee, options: self.options(modifiers)? })
    }

    pub fn callee(&self, name: &str) -> Flow<Callee> {
        let to = self.id(name)?;
        Ok(match (self.user(name), self.group(name)) {
            (Ok(_), _) => Callee::User { to },
            (_, Ok(_)) => Callee::Group { to },
            _ => Callee::Alias { to },
        })
    }
}
