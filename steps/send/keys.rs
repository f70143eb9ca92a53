//! Steps that offer a call with end-to-end security.

use cucumber::when;

use crate::security::keying;
use crate::stage::Party;
use crate::steps::fields::Row;
use crate::steps::parameters::{Name, Who};
use crate::steps::world::{Flow, Stop, World};

/// Offers a client a private call whose I_MESSAGE has a `sound` or a `forged` signature.
#[when(regex = r"^the participating function offers (\S+) a call from (\S+) with a (sound|forged) signature$")]
fn offers_key(world: &mut World, callee: Name, caller: Name, signature: String) {
    world.run(|world| world.send_secure_call(&Party::Participating, &caller, &callee, signature == "forged"));
}

/// Sends a private call whose offer has an I_MESSAGE from the first user to the second.
#[when(expr = "{party} makes a secure call from {name} to {name}")]
fn makes_secure_call(world: &mut World, party: Who, caller: Name, callee: Name) {
    world.run(|world| world.send_secure_call(&party.party(), &caller, &callee, false));
}

impl World {
    fn send_secure_call(&mut self, party: &Party, caller: &str, callee: &str, is_forged: bool) -> Flow {
        let (from, to) = (self.user(caller)?.id.clone(), self.user(callee)?.id.clone());
        let message = keying::private_call_key(&self.stage.bed, &from, &to, self.stage.sip.rng())
            .map_err(|error| Stop::NotApplicable(error.to_string()))?;
        let message = if is_forged { message.forged() } else { message };
        let rows = [
            Row::new("mcvideo-calling-user-id", caller)?,
            Row::new("Answer-Mode", "Auto")?,
            Row::new("SDP/key-mgmt", &format!("\"{}\"", message.to_key_mgmt()))?,
        ];
        self.send_initial(party, "private call", &[callee.into()], &rows).map(drop)
    }
}
