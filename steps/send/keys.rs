//! Steps that offer a call with end-to-end security.

use cucumber::when;

use crate::security::keying;
use crate::stage::Party;
use crate::steps::fields::Row;
use crate::steps::parameters::Name;
use crate::steps::world::{Stop, World};

/// Offers a client a private call whose I_MESSAGE has a `sound` or a `forged` signature.
#[when(regex = r"^the participating function offers (\S+) a call from (\S+) with a (sound|forged) signature$")]
fn offers_key(world: &mut World, callee: Name, caller: Name, signature: String) {
    world.run(|world| {
        let (from, to) = (world.user(&caller)?.id.clone(), world.user(&callee)?.id.clone());
        let message = keying::private_call_key(&world.stage.bed, &from, &to, world.stage.sip.rng())
            .map_err(|error| Stop::NotApplicable(error.to_string()))?;
        let message = if signature == "forged" { message.forged() } else { message };
        let rows = [
            Row::new("mcvideo-calling-user-id", &caller)?,
            Row::new("Answer-Mode", "Auto")?,
            Row::new("SDP/key-mgmt", &format!("\"{}\"", message.to_key_mgmt()))?,
        ];
        world.send_initial(&Party::Participating, "private call", &[callee.to_string()], &rows).map(drop)
    });
}
