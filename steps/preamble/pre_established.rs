//! Steps that bring up a call over a pre-established session.

use cucumber::given;

use crate::sip::Method;
use crate::stage::Party;
use crate::steps::fields::Row;
use crate::steps::parameters::{Name, Names, RequestKind, Statuses};
use crate::steps::send::messages::Kind;
use crate::steps::world::{Flow, World};

/// The client under test has accepted a re-INVITE that offers an ad hoc call, with its session identity in Contact.
#[given(expr = "{name} was invited to an ad hoc call over the session")]
fn was_invited(world: &mut World, user: Name) {
    world.run(|world| {
        world.as_precondition(|world| {
            let party = Party::Participating;
            world.must_play(&party)?;
            let contact = world.stage.contact(&party);
            let fields = [
                ("Contact", contact.as_str()),
                ("Answer-Mode", "Auto"),
                ("session-type", "adhoc"),
                ("mcvideo-request-uri", &user),
                ("mcvideo-calling-user-id", "bob"),
                ("mcvideo-calling-group-id", "incident"),
            ];
            let rows = fields.into_iter().map(|(name, value)| Row::new(name, value)).collect::<Flow<Vec<_>>>()?;
            world.send_in_dialog(&party, Method::Invite, &rows)?;
            world.receive_response(&party, RequestKind::Any, &Statuses("2xx".into()), None)
        })
    });
}

/// The user has asked for an ad hoc call over their pre-established session, and everyone has accepted.
#[given(expr = "{name} has started an ad hoc call with {names} by REFER")]
fn has_started_call(world: &mut World, user: Name, invited: Names) {
    world.run(|world| {
        world.as_precondition(|world| {
            let (party, names) = (Party::User(user.0), invited.each());
            world.stage.turn_page();
            let request = world.compose(&party, Kind::named("ad hoc call")?, &names)?;
            let refer = world.refer_for(&party, request, &world.ids(&names)?)?;
            let accepted_before = std::mem::replace(&mut world.stage.everyone_accepts, true);
            world.send(&party, None, refer, false)?;
            let flow = world.receive_response(&party, RequestKind::Any, &Statuses("2xx".into()), None);
            world.stage.settle();
            world.stage.everyone_accepts = accepted_before;
            flow
        })
    });
}
