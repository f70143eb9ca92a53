//! Steps that make mcvet's parties slow to end a call, so that what the IUT does meanwhile can be seen.

use cucumber::given;

use crate::sip::Method;
use crate::stage::Seen;
use crate::steps::parameters::Who;
use crate::steps::world::{Stop, World};

/// A CANCEL of the INVITE or re-INVITE that the party has open gets 200 but does not end it, as when the CANCEL crosses
/// the answer. A later step gives that answer.
#[given(expr = "a CANCEL will come too late for {party}")]
fn outlives_cancel(world: &mut World, party: Who) {
    world.run(|world| {
        let (party, stage) = (party.party(), &mut world.stage);
        let is_open =
            |seen: &&Seen| seen.party == party && seen.message.method() == Method::Invite && stage.is_pending(seen);
        let invite = stage.trace.iter().rfind(is_open).and_then(|seen| seen.incoming);
        stage.sip.outlive_cancel(invite.ok_or_else(|| Stop::Inconclusive(format!("{party} has no INVITE to answer")))?);
        Ok(())
    });
}

/// The party leaves its next BYE for a step to answer.
#[given(expr = "{party} is slow to answer a BYE")]
fn holds_bye(world: &mut World, party: Who) {
    world.run(|world| {
        world.must_play(&party.party())?;
        world.stage.hold_next_bye(&party.party());
        Ok(())
    });
}
