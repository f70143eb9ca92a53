//! Steps on the REFER that starts, rejoins or leaves a call over a pre-established session.

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::refer::Referral;
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Body, McMessage, media};
use crate::sip::{H, Method, Status, Uri};
use crate::stage::{Direction, Party, Seen};
use crate::steps::parameters::RequestKind;
use crate::steps::world::{Flow, Stop, World};

/// Checks that a REFER's Request-URI is the identity that mcvet gave the pre-established session.
#[then(expr = "it goes to the pre-established session")]
fn goes_to_session(world: &mut World) {
    world.run(|world| world.inspect(|world, it| world.is_sent_to_session(&it.message)));
}

/// The same, or the public service identity that the client asked to set the session up.
#[then(expr = "it goes to the pre-established session or its service")]
fn goes_to_session_or_service(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, it| match expect::request_uri(&it.message, &world.stage.bed.system.pre_established) {
            Outcome::Holds => Ok(Outcome::Holds),
            _ => world.is_sent_to_session(&it.message),
        })
    });
}

/// Checks that Target-Dialog has the session's Call-ID, and both its tags, seen from either end.
#[then(expr = "it targets the dialog of the pre-established session")]
fn targets_session(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, it| {
            let accepted = world.session_accepted()?;
            let [local, remote] = [H::To, H::From].map(|header| accepted.tag(header).unwrap_or_default());
            let is_named = it.message.value(H::TargetDialog).is_some_and(|target| {
                let has =
                    |name, tag: &str| target.params.get(name).is_some_and(|found| found.eq_ignore_ascii_case(tag));
                let has_tags = |local, remote| has("local-tag", local) && has("remote-tag", remote);
                target.head == accepted.call_id() && (has_tags(local, remote) || has_tags(remote, local))
            });
            let wanted = format!("Target-Dialog: {};local-tag={local};remote-tag={remote}", accepted.call_id());
            Ok(Outcome::unless(is_named, || expect::wrong_header(&it.message, H::TargetDialog, wanted)))
        })
    });
}

/// Checks that Refer-To is a `cid:` URL that names the Content-ID of a resource list.
#[then(expr = "it points to a resource list")]
fn points_to_list(world: &mut World) {
    world.run(|world| {
        world.check_referral("a cid: URL that names a resource list", |referral| matches!(referral, Referral::List(_)))
    });
}

/// Checks that Refer-To is a `cid:` URL that names the Content-ID of bodies with no resource list.
#[then(expr = "it points to its own bodies")]
fn points_to_bodies(world: &mut World) {
    world.run(|world| {
        world.check_referral("a cid: URL that names its bodies", |referral| matches!(referral, Referral::Bodies(_)))
    });
}

/// Checks that the URI in Refer-To has the parameter `method=BYE`.
#[then(expr = "it points to a BYE")]
fn points_to_bye(world: &mut World) {
    world.run(|world| world.check_referral("a URI with method=BYE", |referral| matches!(referral, Referral::Bye(_))));
}

/// Checks that Refer-To holds the session identity that mcvet gave the scenario's first call over the session.
#[then(expr = "it points to the call's session identity")]
fn points_to_call(world: &mut World) {
    world.run(|world| {
        let announces = |sent: &&McMessage| match sent.status() {
            Some(status) => status.is_success() && sent.method() == Method::Refer,
            None => RequestKind::ReInvite.matches(sent),
        };
        let announcement = world.sent_by_mcvet().find(announces);
        let call = contact_of(announcement.ok_or(Stop::Mistake("no call was made over the session".into()))?)?;
        world.check_referral(&format!("the session identity {call}"), |referral| match referral {
            Referral::Bye(session) => *session == call,
            Referral::Session(referred) => referred.target.as_ref() == Some(&call),
            _ => false,
        })
    });
}

/// Checks that a referred request's SDP has `mc_implicit_request`. With no SDP, an offer of the client's in
/// the pre-established session must have had it.
#[then(expr = "it makes an implicit request to transmit")]
fn makes_implicit_request(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, it| {
            let call_id = world.session_accepted()?.call_id();
            let mut in_session =
                world.stage.trace.iter().filter(|seen| seen.is_news() && seen.message.call_id() == call_id);
            let asks = |message: &McMessage| message.sdp().is_some_and(media::has_implicit_request);
            let own = it.message.part(Body::Sdp);
            let is_asked = if own.is_some() { asks(&it.message) } else { in_session.any(|seen| asks(&seen.message)) };
            Ok(Outcome::unless(is_asked, || {
                let actual = if own.is_some() { "SDP without" } else { "no SDP" };
                Outcome::broken("SDP with mc_implicit_request", actual, own.map(|part| part.offset))
            }))
        })
    });
}

/// Its Request-URI is the session identity that the controlling function gave when it first accepted a call.
#[then(expr = "it is addressed to the controlling function's session")]
fn is_addressed_to_session(world: &mut World) {
    world.run(|world| {
        world.inspect(|world, subject| {
            let gives_identity = |seen: &&Seen| {
                seen.party == Party::Controlling
                    && seen.direction == Direction::ToIut
                    && Tag::Focus.is_in(&seen.message, H::Contact)
            };
            let session = world.stage.trace.iter().find(gives_identity).and_then(|seen| seen.message.uri(H::Contact));
            let session = session.ok_or_else(|| Stop::Mistake("the controlling function hosts no call".into()))?;
            Ok(expect::request_uri(&subject.message, &session))
        })
    });
}

fn contact_of(sent: &McMessage) -> Flow<Uri> {
    sent.uri(H::Contact).ok_or_else(|| Stop::Mistake(format!("mcvet's {} had no Contact", sent.label())))
}

impl World {
    fn sent_by_mcvet(&self) -> impl Iterator<Item = &McMessage> {
        self.stage.trace.iter().filter(|seen| seen.direction == Direction::ToIut).map(|seen| &seen.message)
    }

    /// The 200 by which mcvet accepted the scenario's first session.
    fn session_accepted(&self) -> Flow<&McMessage> {
        let mut sent = self.sent_by_mcvet();
        sent.find(|sent| sent.method() == Method::Invite && sent.status() == Some(Status::OK))
            .ok_or_else(|| Stop::Mistake("the client has no pre-established session".into()))
    }

    fn is_sent_to_session(&self, refer: &McMessage) -> Flow<Outcome> {
        let accepted = self.session_accepted()?;
        // A re-INVITE may have given the dialog another target since.
        let mut in_dialog = self.sent_by_mcvet().filter(|sent| sent.call_id() == accepted.call_id());
        let is_named = in_dialog.any(|sent| sent.uri(H::Contact).is_some_and(|uri| Some(uri) == refer.request_uri()));
        let first = contact_of(accepted)?;
        Ok(Outcome::unless(is_named, || expect::request_uri(refer, &first)))
    }

    fn check_referral(&mut self, expected: &str, fits: impl Fn(&Referral) -> bool) -> Flow {
        self.inspect(|_, it| {
            let wrong = || expect::wrong_header(&it.message, H::ReferTo, format!("Refer-To with {expected}"));
            Ok(Outcome::unless(fits(&Referral::of(&it.message)), wrong))
        })
    }
}
