//! The I_MESSAGE of a call with end-to-end security (10.2.2.2.1 step 8, 15.2.1.1 step 10, 15.2.2.1).

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::keys::{IMessage, Party, Purpose};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::{Body, McMessage, SessionType, media};
use crate::sip::{Method, Uri};

/// The steps on the key, its ID, its recipient, the message, the initiator and the signature.
type Steps = (&'static str, [&'static str; 6]);

const PRIVATE_CALL: Steps = ("10.2.2.2.1", ["8b", "8c", "8d", "8e", "8g", "8f"]);
const VIEWING: Steps = ("15.2.1.1", ["10b", "10c", "10d", "10e", "10f", "10g"]);
const VIEWING_OVER_SESSION: Steps =
    ("15.2.2.1", ["security.2", "security.3", "security.4", "security.5", "security.6", "security.7"]);

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let (message, offset_of) = (case.message, |body| case.message.part(body).map(|part| part.offset));
    if case.is_from(Role::Client) && case.is_initial(Method::Invite) {
        let steps = match message.info().session_type() {
            Some(SessionType::Private) => PRIVATE_CALL,
            Some(SessionType::AmbientViewing) => VIEWING,
            _ => return,
        };
        private_call_key(case, message, message.only_entry(), steps, offset_of(Body::Sdp), checks);
    } else if case.is_from(Role::Client) && case.is_initial(Method::Refer) {
        let referral = Referral::of(message);
        if let [only] = referral.requests()
            && only.request.info().session_type() == Some(SessionType::AmbientViewing)
        {
            let (callee, offset) = (only.target.as_ref(), offset_of(Body::List));
            private_call_key(case, &only.request, callee, VIEWING_OVER_SESSION, offset, checks);
        }
    }
}

fn private_call_key(
    case: &Case<'_>,
    request: &McMessage,
    callee: Option<&Uri>,
    (clause, [key, id, recipient, whole, initiator, signature]): Steps,
    offset: Option<usize>,
    checks: &mut Checks,
) {
    let Some(attribute) = request.sdp().and_then(media::mikey) else { return };
    let mut check = checks.clause(clause);
    let message = match IMessage::from_key_mgmt(attribute) {
        Ok(message) => message,
        Err(error) => return check(whole, Outcome::broken("a MIKEY-SAKKE I_MESSAGE", error.to_string(), offset)),
    };
    check(whole, expect::key_material(message.check_freshness(), "an I_MESSAGE with a timestamp and a RAND", offset));
    check(whole, expect::key_material(message.check_signed(), "a signed I_MESSAGE", offset));
    check(key, expect::key_material(message.encapsulated(), "an I_MESSAGE that holds a key", offset));
    let wrong_id = || Outcome::broken("a PCK-ID that starts with the bits 0001", message.key_id().to_string(), offset);
    check(id, Outcome::unless(message.key_id().purpose() == Some(Purpose::Pck), wrong_id));
    check(
        initiator,
        expect::key_material(message.identity(Party::Initiator), "an I_MESSAGE that names its initiator", offset),
    );

    let Some(bed) = case.bed else { return };
    let kms = bed.keys.kms();
    if let Some(caller) = case.user_of(case.message) {
        let expected = format!("{} as the initiator", caller.id);
        let other = || Outcome::broken(&expected, "another initiator", offset);
        // A hidden identity is a UID, which the check of the signature stands or falls with.
        let is_caller =
            message.identity(Party::Initiator).ok().and_then(|named| named.uri()).map(|uri| uri == caller.id);
        is_caller.into_iter().for_each(|is_caller| check(initiator, Outcome::unless(is_caller, other)));
        if is_caller.is_none() && message.names(Party::Initiator, kms.user(caller.id.as_str())) == Ok(false) {
            check(signature, other());
        }
    }
    check(signature, expect::key_material(message.verify(kms), "a signature that verifies", offset));
    if let Some(callee) = callee.and_then(|callee| bed.user(callee)).filter(|_| message.encapsulated().is_ok()) {
        if let Some(named) = message.identity(Party::Responder).ok().and_then(|named| named.uri()) {
            let other = || Outcome::broken(format!("{} as the responder", callee.id), named.to_string(), offset);
            check(whole, Outcome::unless(named == callee.id, other));
        }
        let recovered = message.recover(kms.user(callee.id.as_str()));
        check(recipient, expect::key_material(recovered, "a key that the called user can recover", offset));
    }
}
