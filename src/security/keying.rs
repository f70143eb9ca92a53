//! The I_MESSAGEs by which the simulated roles hand each other keys.

use fastrand::Rng;

use crate::mcvideo::keys::{Error, IMessage, IdentityForm, Key, KeyId, Purpose, Transfer, gktp};
use crate::mcvideo::xml::Element;
use crate::sip::Uri;
use crate::testbed::Testbed;

/// Stands in for the group management server, whose documents are no part of the signalling.
const GROUP_SERVER: &str = "sip:gms@mcvet.invalid";

fn transfer<'a>(bed: &'a Testbed, from: &'a str, to: &'a Uri) -> Transfer<'a> {
    let kms = bed.keys.kms();
    // Keys depend on the exact spelling, which the test bed has.
    let to = bed.user(to).map_or(to, |user| &user.id).as_str();
    Transfer { initiator: kms.user(from), responder: kms.user(to), unix_time: bed.keys.time(), form: IdentityForm::Uri }
}

fn send(bed: &Testbed, from: &str, to: &Uri, (key, id): (Key, KeyId)) -> Result<IMessage, Error> {
    IMessage::build(&transfer(bed, from, to), &key, id, &mut Rng::with_seed(id.0.into()))
}

/// 10.2.2.2.1 step 8: each call has a PCK and a PCK-ID of its own.
pub fn private_call_key(bed: &Testbed, caller: &Uri, callee: &Uri, rng: &mut Rng) -> Result<IMessage, Error> {
    send(bed, caller.as_str(), callee, (Key::random(rng), KeyId::random(Purpose::Pck, rng)))
}

/// 9.2.1.4.1.2 step 6: the key of the group's GKTP document, addressed anew to the non-controlling function.
pub fn multicast_keys(bed: &Testbed) -> Option<Element> {
    let (own, theirs) = (&bed.system.controlling, &bed.system.non_controlling);
    let stored = bed.keys.has_multicast_keys.then(|| send(bed, GROUP_SERVER, own, bed.keys.multicast_key()))?.ok()?;
    Some(gktp::element(&[stored.readdress(&transfer(bed, own.as_str(), theirs)).ok()?]))
}
