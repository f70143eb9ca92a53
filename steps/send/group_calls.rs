//! Steps in which members and a non-controlling function answer the invitations to a group call.

use cucumber::gherkin::Step;
use cucumber::when;

use crate::mcvideo::{Param, WarningCode, lists};
use crate::sip::{Draft, H, Method, Status};
use crate::stage::Party;
use crate::steps::fields::Row;
use crate::steps::parameters::{Names, RequestKind};
use crate::steps::world::{It, Stop, World};

/// The non-controlling function leaves the inviting of its members to the controlling function.
pub const HAND_OVER: WarningCode = WarningCode(128);

/// Answers every INVITE that is still open, where the IUT has chosen whom to invite.
#[when(expr = "the other invited members answer {int}")]
fn others_answer(world: &mut World, status: u16) {
    world.run(|world| {
        world.stage.settle();
        let invitation = RequestKind::Of(Method::Invite);
        let open =
            world.stage.trace.iter().filter(|seen| world.stage.is_pending(seen) && invitation.matches(&seen.message));
        let invited: Vec<Party> = open.map(|seen| seen.party.clone()).collect();
        invited.iter().try_for_each(|party| world.answer(party, invitation, Status(status), None, &[]))
    });
}

/// Answers the INVITE just received with 403, warning 128, P-Refused-URI-List and a list of these users (RFC 5318).
/// A table changes its fields.
#[when(expr = "the non-controlling function hands over {names}")]
fn hands_over(world: &mut World, step: &Step, users: Names) {
    world.run(|world| {
        let It::Messages(subjects) = world.it.clone() else {
            return Err(Stop::Inconclusive("the non-controlling function has no INVITE to answer".into()));
        };
        let (bed, id) = (world.stage.bed.clone(), format!("{}@mcvet.invalid", world.stage.sip.unique()));
        let list = lists::part(&world.ids(&users.each())?).with(H::ContentId, format!("<{id}>"));
        for invite in subjects {
            let group =
                invite.message.info().uri(Param::RequestUri).unwrap_or_else(|| bed.system.non_controlling.clone());
            let mut response = Draft::response(Status::FORBIDDEN)
                .with(H::Warning, HAND_OVER.header(bed.system.non_controlling.host()))
                .with(H::PRefusedUriList, format!("<{group}>;members=\"<cid:{id}>\""))
                .with_part(list.clone());
            world.apply(&Party::NonControlling, &mut response, &Row::all(step)?)?;
            world.stage.respond(invite.place, response, true);
        }
        Ok(())
    });
}
