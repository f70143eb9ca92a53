//! Steps that leave and rejoin a call over a pre-established session.

use cucumber::when;

use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Info, Param, SessionType, refer};
use crate::sip::{Draft, H, Method, Uri};
use crate::stage::{Party, Seen};
use crate::steps::parameters::Name;
use crate::steps::world::{Flow, Stop, World};

/// Leaves the latest call over the user's pre-established session: Refer-To is its session identity with `method=BYE`.
#[when(expr = "{name} sends a REFER that leaves the call")]
fn leaves(world: &mut World, user: Name) {
    world.run(|world| world.refer_to_call(user, |call| format!("<{call};method=BYE>")));
}

/// Rejoins that call: Refer-To is its session identity, with an mcvideo-info body escaped in it.
#[when(expr = "{name} sends a REFER that rejoins the call")]
fn rejoins(world: &mut World, user: Name) {
    world.run(|world| {
        let client = &world.user(&user)?.client_id;
        let info = Info::default().with(Param::SessionType, SessionType::Adhoc).with(Param::ClientId, client);
        let request = Draft::in_dialog(Method::Invite).with_part(info.part());
        world.refer_to_call(user, |call| format!("<{}>", refer::fold(call, &request)))
    });
}

impl World {
    fn refer_to_call(&mut self, user: Name, refer_to: impl FnOnce(&Uri) -> String) -> Flow {
        let party = Party::User(user.0);
        self.stage.turn_page();
        let refer = self.compose_refer(&party)?;
        let call = self.call_identity(&party)?;
        self.send(&party, None, refer.with(H::ReferTo, refer_to(&call)), false).map(drop)
    }

    /// The latest session identity that the IUT gave the user, other than that of the pre-established session.
    fn call_identity(&self, party: &Party) -> Flow<Uri> {
        let told = self.stage.trace.iter().filter(|seen| seen.is_news() && seen.party == *party);
        let is_set_up = |seen: &&Seen| seen.message.method() == Method::Invite && !seen.message.is_request();
        let own: Vec<Uri> = told.clone().filter(is_set_up).filter_map(|seen| seen.message.uri(H::Contact)).collect();
        let foci = told.filter(|seen| Tag::Focus.is_in(&seen.message, H::Contact));
        foci.filter_map(|seen| seen.message.uri(H::Contact)).rfind(|uri| !own.contains(uri)).ok_or_else(|| {
            Stop::Inconclusive(
                "no Contact gave the call's session identity, and mcvet has no media plane to learn it from".into(),
            )
        })
    }
}
