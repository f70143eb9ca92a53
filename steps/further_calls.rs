//! Steps in which a client makes a call while it is in another.

use std::time::Duration;

use cucumber::{given, when};

use super::parameters::{Modifiers, Name, RequestKind};
use super::world::{Flow, Stop, World};
use crate::sip::{Method, Status};
use crate::stage::{Party, Stage};

const INVITE: RequestKind = RequestKind::Of(Method::Invite);

/// The user calls a user or a group while the earlier calls go on, with the options of "asks to call". "It" is the
/// INVITE. No clause makes a client keep two calls, so the rest is not applicable if it declines or ends one.
#[when(expr = "{name} also calls {name}{options}")]
fn also_calls(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.as_precondition(|world| world.call_as_well(&user, &to, &options, None)));
}

/// The same, and the participating function accepts the call.
#[given(expr = "{name} is also in a call with {name}{options}")]
fn is_also_in_call(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.as_precondition(|world| world.call_as_well(&user, &to, &options, Some(Status::OK))));
}

impl World {
    fn call_as_well(&mut self, user: &str, to: &str, options: &str, answer: Option<Status>) -> Flow {
        let one_at_a_time = || Stop::NotApplicable("the client does not keep two calls at once".into());
        let has_sent = |stage: &Stage, kind: RequestKind| {
            stage.trace.unclaimed().any(|(_, seen)| kind.matches(&seen.signal)).then_some(())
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
}
