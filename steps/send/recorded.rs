//! Steps that send a whole message, as `mcvet replay --to-feature` writes them.

use cucumber::gherkin::Step;
use cucumber::when;

use crate::catalogue::Role;
use crate::replay::{Casting, RECORDED_IUT, Rewriter, assert_identity};
use crate::sip::{Draft, H, Message, Method};
use crate::stage::Party;
use crate::steps::parameters::{RequestKind, Who};
use crate::steps::world::{Flow, Stop, World};

/// Sends the request in the step's doc string, outside a dialog. mcvet gives it a Via, a Call-ID, a tag and a
/// length, puts its own address in Contact and SDP, and maps the default cast's identities to the test bed's.
#[when(expr = "{party} sends this request")]
fn sends(world: &mut World, step: &Step, party: Who) {
    world.run(|world| {
        let party = party.party();
        let mut draft = world.quoted(step, &party, true)?;
        if party.role_beside(world.stage.role) == Some(Role::Client) {
            assert_identity(&mut draft);
        }
        world.send(&party, None, draft, true).map(drop)
    });
}

/// The same, in the party's latest dialog of the fitting kind.
#[when(expr = "{party} sends this request in the dialog")]
fn sends_in_dialog(world: &mut World, step: &Step, party: Who) {
    world.run(|world| {
        let (party, mut draft) = (party.party(), world.quoted(step, &party.party(), true)?);
        let dialog = world.dialog_for(&party, draft.method().unwrap_or(Method::Invite))?;
        [H::From, H::To].into_iter().for_each(|name| draft.remove(name));
        world.send(&party, Some(dialog), draft, true).map(drop)
    });
}

/// Answers the earliest such request that the party has received and not yet given a final response.
#[when(expr = "{party} answers the {method} with this response")]
fn answers(world: &mut World, step: &Step, party: Who, kind: RequestKind) {
    world.run(|world| {
        let (draft, party, stage) = (world.quoted(step, &party.party(), false)?, party.party(), &mut world.stage);
        let place = stage
            .trace
            .iter()
            .position(|seen| seen.party == party && kind.matches(&seen.message) && stage.is_pending(seen));
        stage.respond(
            place.ok_or_else(|| Stop::Inconclusive(format!("{party} has no {kind} to answer")))?,
            draft,
            true,
        );
        Ok(())
    });
}

impl World {
    fn quoted(&self, step: &Step, party: &Party, is_request: bool) -> Flow<Draft> {
        self.must_play(party)?;
        let lines = step.docstring.iter().flat_map(|text| text.trim().lines());
        let message = Message::read(lines.flat_map(|line| [line, "\r\n"]).collect::<String>().into());
        let is_sound = match message.status() {
            Some(status) => !is_request && (100..700).contains(&status.0),
            None => {
                is_request
                    && message.request_uri().is_some()
                    && !matches!(message.method(), Method::Extension | Method::Ack | Method::Cancel)
            }
        };
        if !is_sound {
            let wanted = if is_request { "a request other than ACK and CANCEL" } else { "a response" };
            return Err(Stop::Mistake(format!("the step needs {wanted} between lines of three quotation marks")));
        }
        let session = self.dialog_of(party, Method::Invite).ok().and_then(|dialog| self.stage.sip.dialog(dialog));
        Ok(Rewriter::on(&self.stage, &Casting::of_features(&self.stage.bed), &[RECORDED_IUT])
            .rewrite(&message.into(), session))
    }
}
