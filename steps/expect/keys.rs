//! Steps on the keys of a call with end-to-end security.

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::info::BAD_SIGNATURE;
use crate::mcvideo::keys::IMessage;
use crate::mcvideo::{Body, McMessage, Param, media};
use crate::steps::send::messages::referred;
use crate::steps::world::{Flow, World};

/// Checks that it has a MIKEY message, in its SDP or as a body of its own. The REFER that holds it may have that instead.
#[then(expr = "it carries a key")]
fn carries_key(world: &mut World) {
    let has_key = |request: &McMessage| {
        request.sdp().and_then(media::mikey).is_some()
            || request
                .parts()
                .iter()
                .any(|part| part.content_type.to_ascii_lowercase().starts_with("application/mikey"))
    };
    world.run(|world| {
        world.inspect(|world, it| {
            let is_carried = has_key(&it.message) || has_key(&world.stage.trace[it.place].message);
            Ok(Outcome::unless(is_carried, || Outcome::broken("a MIKEY-SAKKE I_MESSAGE", "no key", None)))
        })
    });
}

/// Checks `release-reason`, if it has one.
#[then(expr = "any release-reason says that the signature failed")]
fn gives_reason(world: &mut World) {
    world.run(|world| {
        world.inspect(|_, it| {
            let is_absent = !it.message.info().has(Param::ReleaseReason);
            Ok(Outcome::unless(is_absent, || expect::param_is(&it.message, Param::ReleaseReason, BAD_SIGNATURE)))
        })
    });
}

/// Checks that its I_MESSAGE holds another key than that of each earlier call to the same user in the scenario.
#[then(expr = "no earlier call had its PCK")]
fn has_own_key(world: &mut World) {
    world.run(|world| world.check_fresh("PCK", has_same_key));
}

/// Checks that its I_MESSAGE has another key ID than that of each earlier call in the scenario.
#[then(expr = "no earlier call had its PCK-ID")]
fn has_own_key_id(world: &mut World) {
    world.run(|world| world.check_fresh("PCK-ID", |one, other| one.key_id() == other.key_id()));
}

/// SAKKE adds no randomness to the key (RFC 6508 6.2.1), so no secret is needed to see that one is used again.
fn has_same_key(one: &IMessage, other: &IMessage) -> bool {
    one.encapsulated().is_ok() && one.encapsulated() == other.encapsulated()
}

fn key_in(request: &McMessage) -> Option<IMessage> {
    IMessage::from_key_mgmt(request.sdp().and_then(media::mikey)?).ok()
}

impl World {
    fn check_fresh(&mut self, name: &str, is_same: fn(&IMessage, &IMessage) -> bool) -> Flow {
        self.inspect(|world, it| {
            let trace = &world.stage.trace;
            // A request that is sent again, as with credentials, keeps its Call-ID and may keep its key.
            let earlier: Vec<IMessage> = (trace.iter().take(it.place))
                .filter(|seen| seen.is_news() && seen.message.call_id() != trace[it.place].message.call_id())
                .flat_map(|seen| referred(&seen.message).into_iter().chain([seen.message.clone()]))
                .filter_map(|request| key_in(&request))
                .collect();
            let Some(own) = key_in(&it.message).filter(|_| !earlier.is_empty()) else {
                return Ok(Outcome::Unknown("there are no two I_MESSAGEs to compare".into()));
            };
            Ok(Outcome::unless(!earlier.iter().any(|other| is_same(&own, other)), || {
                let offset = it.message.part(Body::Sdp).map(|part| part.offset);
                Outcome::broken(
                    format!("a {name} made for this call"),
                    format!("the {name} of an earlier call"),
                    offset,
                )
            }))
        })
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::mcvideo::keys::{IdentityForm, Key, KeyId, Purpose, Transfer};
    use crate::testbed::Testbed;

    #[test]
    fn a_key_that_is_used_again_shows_under_another_id_and_rand() {
        let bed = Testbed::standard();
        let [initiator, responder] = ["sip:a@example.org", "sip:b@example.org"].map(|id| bed.keys.kms().user(id));
        let transfer = Transfer { initiator, responder, unix_time: bed.keys.time(), form: IdentityForm::Uri };
        let mut rng = Rng::with_seed(1);
        let [first, again, other] = [1, 1, 2].map(|seed| {
            let (key, id) = (Key::random(&mut Rng::with_seed(seed)), KeyId::random(Purpose::Pck, &mut rng));
            IMessage::build(&transfer, &key, id, &mut rng).unwrap()
        });
        assert!(has_same_key(&first, &again));
        assert!(!has_same_key(&first, &other));
    }
}
