//! Steps that make or end calls while, or after, another is up.

use std::time::Duration;

use cucumber::when;

use crate::sip::{Draft, Method, Status};
use crate::stage::{Party, Stage};
use crate::steps::parameters::{Modifiers, Name, Names, RequestKind};
use crate::steps::world::{Flow, Stop, World};
use crate::user_interface::Action;

const INVITE: RequestKind = RequestKind::Of(Method::Invite);

/// The user calls a user or a group while the earlier calls go on, with the options of "asks to call". "It" is the
/// INVITE. No clause makes a client keep two calls, so the rest is not applicable if it declines or ends one.
#[when(expr = "{name} also calls {name}{options}")]
fn also_calls(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.as_precondition(|world| world.call_as_well(&user, &to, &options, None)));
}

/// With simulated clients: each user in turn hangs up, unless the call has ended by then.
#[when(expr = "{names} all hang up")]
fn all_hang_up(world: &mut World, users: Names) {
    world.run(|world| {
        world.stage.turn_page();
        users.each().iter().try_for_each(|user| {
            world.stage.act(user, Action::HangUp { target: None })?;
            world.stage.settle();
            Ok(())
        })
    });
}

/// mcvet's parties end every call that they are in, and turn down with 480 those that they have not answered.
#[when(expr = "every call ends")]
fn calls_end(world: &mut World) {
    world.end_calls();
}

/// Every call ends, and then the user calls a user or a group, with the options of "asks to call". "It" is the
/// INVITE. This shows a state by its effect, so it works with a client that does not reveal its states.
#[when(expr = "{name} next calls {name}{options}")]
fn next_calls(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| {
        world.end_calls();
        world.ask_call(&user, world.callee(&to)?, &options)?;
        let invite = RequestKind::Of(Method::Invite);
        world.as_precondition(|world| world.receive(&[Party::Participating], invite, Duration::ZERO))
    });
}

impl World {
    pub fn call_as_well(&mut self, user: &str, to: &str, options: &str, answer: Option<Status>) -> Flow {
        let one_at_a_time = || Stop::NotApplicable("the client does not keep two calls at once".into());
        let has_sent = |stage: &Stage, kind: RequestKind| {
            stage.trace.unclaimed().any(|(_, seen)| kind.matches(&seen.message)).then_some(())
        };
        self.ask_call(user, self.callee(to)?, options)?;
        let invited = self.stage.expect(Duration::ZERO, |stage| has_sent(stage, INVITE));
        invited.map_err(Stop::Inconclusive)?.ok_or_else(one_at_a_time)?;
        self.receive(&[Party::Participating], INVITE, Duration::ZERO)?;
        if let Some(status) = answer {
            self.answer(&Party::Participating, INVITE, status, None, &[])?;
        }
        self.stage.settle();
        has_sent(&self.stage, RequestKind::Of(Method::Bye)).map_or(Ok(()), |()| Err(one_at_a_time()))
    }

    fn end_calls(&mut self) {
        let stage = &mut self.stage;
        stage.settle();
        for place in 0..stage.trace.len() {
            if RequestKind::Of(Method::Invite).matches(&stage.trace[place].message) {
                stage.respond(place, Draft::response(Status::TEMPORARILY_UNAVAILABLE), false);
            }
        }
        let users = stage.bed.users().iter().map(|user| Party::User(user.name.clone()));
        let parties: Vec<Party> = users.chain([Party::Participating]).collect();
        let dialogs: Vec<_> = parties.iter().flat_map(|party| stage.dialogs(party)).collect();
        // One at a time, since ending one leg of a call often ends the others.
        for dialog in dialogs {
            stage.sip.hang_up(dialog);
            stage.flush(None, false);
            stage.settle();
        }
    }
}
