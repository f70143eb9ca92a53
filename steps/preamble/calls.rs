//! Steps that bring a call or a session up, whichever role is under test.

use std::time::Duration;

use cucumber::given;

use crate::catalogue::Role;
use crate::mcvideo::Priority;
use crate::sip::{Method, Status};
use crate::stage::{Party, Stage};
use crate::steps::fields::Row;
use crate::steps::parameters::{Modifiers, Name, Names, RequestKind, Statuses};
use crate::steps::world::{Flow, Stop, World};
use crate::user_interface::{Action, Commencement, Options};

/// The user has called a user or a group, and everyone has accepted. The options are those of "asks to call".
#[given(expr = "{name} is in a call with {name}{options}")]
fn is_in_call(world: &mut World, user: Name, to: Name, modifiers: Modifiers) {
    world.run(|world| {
        world.as_precondition(|world| {
            let options = world.options(&modifiers)?;
            if world.stage.role == Role::Client {
                world.ask_call(&user, world.callee(&to)?, &modifiers)?;
                return world.accept_from_client(if options.pre_established { Method::Refer } else { Method::Invite });
            }
            let kind = if world.group(&to).is_ok() { "group call" } else { "private call" };
            world.establish(&user, kind, &[to.0], &rows_for(&options)?)
        })
    });
}

/// The user's client has set up a pre-established session with its participating function.
#[given(expr = "{name} has a pre-established session")]
fn has_session(world: &mut World, user: Name) {
    world.run(|world| {
        let flow = world.as_precondition(|world| {
            if world.stage.role == Role::Client {
                world.ask(&user, Action::PreEstablish)?;
                return world.accept_from_client(Method::Invite);
            }
            let rows =
                [Row::new("Request-URI", "the pre-established session service")?, Row::new("mcvideo-info", "absent")?];
            world.establish(&user, "plain INVITE", &[], &rows)
        });
        flow.map_err(|stop| match stop {
            Stop::Inconclusive(reason) => Stop::Inconclusive(format!(
                "{reason}; if the IUT has no such sessions, put `lacks: [pre-established-session]` in the test bed"
            )),
            other => other,
        })
    });
}

/// The same, and the participating function accepts the call.
#[given(expr = "{name} is also in a call with {name}{options}")]
fn is_also_in_call(world: &mut World, user: Name, to: Name, options: Modifiers) {
    world.run(|world| world.as_precondition(|world| world.call_as_well(&user, &to, &options, Some(Status::OK))));
}

/// With simulated clients: the first user calls the group, and each of the others joins unless already invited.
/// The options are those of "asks to call", and apply to the first user.
#[given(expr = "{names} are in a call on {name}{options}")]
fn are_in_call(world: &mut World, users: Names, group: Name, options: Modifiers) {
    world.run(|world| {
        for (index, user) in users.each().iter().enumerate() {
            let party = Party::User(user.clone());
            if !has_had_call(&world.stage, &party) {
                world.ask_call(user, world.callee(&group)?, if index == 0 { &options } else { "" })?;
                world.as_precondition(|world| world.receive_any_of(&party, "2xx"))?;
                world.stage.settle();
            }
        }
        Ok(())
    });
}

/// The fields by which a party that mcvet plays asks for what a user would.
fn rows_for(options: &Options) -> Flow<Vec<Row>> {
    let emergency = options.priority == Priority::Emergency;
    let (alert, priority) = (options.alert.to_string(), options.priority.to_string());
    let rows = [
        (emergency, "emergency-ind", "true"),
        (emergency, "alert-ind", &alert),
        (options.alert, "location", "present"),
        (options.priority == Priority::ImminentPeril, "imminentperil-ind", "true"),
        (options.priority != Priority::Normal, "Resource-Priority", &priority),
        (options.broadcast, "broadcast-ind", "true"),
        (options.transmit, "SDP/mc_implicit_request", "present"),
        (options.full_duplex, "SDP/application", "absent"),
        (options.commencement == Some(Commencement::Automatic), "Answer-Mode", "Auto"),
        (options.commencement == Some(Commencement::Manual), "Answer-Mode", "Manual"),
        (options.commencement == Some(Commencement::Forced), "Priv-Answer-Mode", "Auto"),
    ];
    rows.into_iter().filter(|(applies, ..)| *applies).map(|(_, field, value)| Row::new(field, value)).collect()
}

/// Whether an INVITE to or from the party has been accepted in this scenario.
fn has_had_call(stage: &Stage, party: &Party) -> bool {
    stage.trace.iter().any(|seen| {
        seen.party == *party
            && seen.message.method() == Method::Invite
            && seen.message.status().is_some_and(Status::is_success)
    })
}

impl World {
    fn accept_from_client(&mut self, method: Method) -> Flow {
        self.receive(&[Party::Participating], RequestKind::Of(method), Duration::ZERO)?;
        self.answer(&Party::Participating, RequestKind::Of(method), Status::OK, None, &[])
    }

    fn establish(&mut self, user: &str, kind: &str, names: &[String], rows: &[Row]) -> Flow {
        let party = Party::User(user.into());
        self.send_initial(&party, kind, names, rows)?;
        let accepted_before = std::mem::replace(&mut self.stage.everyone_accepts, true);
        let flow = self.receive_response(&party, RequestKind::Any, &Statuses("2xx".into()), None);
        self.stage.settle();
        self.stage.everyone_accepts = accepted_before;
        flow
    }

    pub fn receive_any_of(&mut self, party: &Party, statuses: &str) -> Flow {
        self.receive_response(party, RequestKind::Any, &Statuses(statuses.into()), None)
    }
}
