//! Steps in which a user logs on and off at a server, and publishes or watches the service settings.

use std::time::Duration;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use cucumber::gherkin::Step;
use cucumber::{given, when};

use crate::mcvideo::keys::Key;
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::settings::Settings;
use crate::mcvideo::{AnswerMode, Body, Info, Param, protection};
use crate::registration::token;
use crate::sip::{Draft, H, Method};
use crate::stage::{Party, USUAL_REGISTRATION};
use crate::steps::fields::Row;
use crate::steps::parameters::{Modifiers, Name, RequestKind, Statuses};
use crate::steps::world::{Flow, Stop, World};
use crate::testbed::User;

/// The longest publication or registration whose end a scenario waits for.
const LONGEST_WAIT: u32 = 300;

/// How a request for service authorisation differs from the usual one.
struct Attempt {
    client: String,
    token: String,
    has_other_key: bool,
    expires: Option<u32>,
}

/// The user's client asks for service authorisation, with the test bed's token and the automatic answer mode. The
/// options are "from a second client", "from a third client", "with an unsigned token", "encrypted with another key"
/// and "for 60 seconds". A table changes the fields.
#[when(expr = "{name} sends a PUBLISH for service authorisation{options}")]
fn authorises(world: &mut World, step: &Step, user: Name, options: Modifiers) {
    world.run(|world| world.authorise(&user, &options, &Row::all(step)?));
}

/// The user's client publishes its settings, with the automatic answer mode and no token. A table changes the fields.
#[when(expr = "{name} sends a PUBLISH of the settings")]
fn publishes_settings(world: &mut World, step: &Step, user: Name) {
    world.run(|world| world.publish_settings(&user, Some(AnswerMode::default()), &Row::all(step)?));
}

/// Names the latest publication of settings that a step has made for the user, and has no body. A table changes the
/// fields.
#[when(regex = r"^([a-z][a-z0-9-]*) sends a PUBLISH that (refreshes the settings|logs off)$")]
fn refreshes(world: &mut World, step: &Step, user: Name, purpose: String) {
    world.run(|world| world.renew_settings(&user, if purpose == "logs off" { 0 } else { FOREVER }, &Row::all(step)?));
}

/// The user's client asks to be told of the service settings of a user. A table changes the fields.
#[when(expr = "{name} sends a SUBSCRIBE for the settings of {name}")]
fn watches(world: &mut World, step: &Step, user: Name, watched: Name) {
    world.run(|world| {
        let info = Info::default().with(Param::RequestUri, world.id(&watched)?);
        let contact = world.stage.contact(&Party::User(user.0.clone()));
        let subscribe = (world.stage.settings_request(world.user(&user)?, Method::Subscribe, FOREVER))
            .with(H::Contact, contact)
            .with(H::Accept, Body::Settings.media_types()[0]);
        world.send_for(&user, subscribe.with_part(info.part()), &Row::all(step)?, user.0 != watched.0)
    });
}

/// The SIP core tells the server that the user has registered, and encloses the client's REGISTER with its token. The
/// options are those of a PUBLISH for service authorisation. The response goes to the user.
#[when(expr = "the SIP core registers {name} for service authorisation{options}")]
fn core_authorises(world: &mut World, user: Name, options: Modifiers) {
    world.run(|world| {
        let attempt = world.attempt(world.user(&user)?, &options)?;
        let info = Info::default().with(Param::ClientId, attempt.client).with(Param::AccessToken, attempt.token);
        let contact = world.stage.contact(&Party::User(user.0.clone()));
        world.register_by_core(&user, &contact, Some(info), attempt.expires.unwrap_or(USUAL_REGISTRATION))
    });
}

/// The same for a REGISTER that has no token.
#[when(regex = r"^the SIP core (registers|de-registers) ([a-z][a-z0-9-]*) (with|without) the feature tags$")]
fn core_registers(world: &mut World, verb: String, user: Name, tags: String) {
    world.run(|world| {
        let tagged = world.stage.contact(&Party::User(user.0.clone()));
        let contact = if tags == "with" { &tagged } else { tagged.split_inclusive('>').next().unwrap_or_default() };
        world.register_by_core(&user, contact, None, if verb == "registers" { USUAL_REGISTRATION } else { 0 })
    });
}

/// The user's client publishes its settings, and the server accepts them. The postamble sets the mode back.
#[given(regex = r"^([a-z][a-z0-9-]*) has published (the automatic|the manual|no) answer mode$")]
fn has_published(world: &mut World, user: Name, mode: String) {
    world.run(|world| {
        world.publish_settings(&user, mode.trim_start_matches("the ").parse().ok(), &[])?;
        world.is_accepted(&user)
    });
}

/// The user's client is authorised by a PUBLISH, with the same options.
#[given(expr = "{name} has been authorised{options}")]
fn has_been_authorised(world: &mut World, user: Name, options: Modifiers) {
    world.run(|world| world.authorise(&user, &options, &[]).and_then(|()| world.is_accepted(&user)));
}

/// The user's client is authorised, and removes that publication. The postamble logs it on again.
#[given(expr = "{name} has logged off")]
fn has_logged_off(world: &mut World, user: Name) {
    world.run(|world| {
        world.authorise(&user, "", &[]).and_then(|()| world.is_accepted(&user))?;
        world.renew_settings(&user, 0, &[]).and_then(|()| world.is_accepted(&user))
    });
}

/// Waits until a little after the Expires of the response to the user's latest request. Tag the scenario `@slow`.
#[when(expr = "the time granted to {name} runs out")]
fn runs_out(world: &mut World, user: Name) {
    world.run(|world| {
        let request = world.latest_request(&Party::User(user.0), RequestKind::Any)?;
        let trace = &world.stage.trace;
        let granted = trace.final_response(request).and_then(|response| response.number(H::Expires));
        let seconds =
            (granted.or(trace[request].message.number(H::Expires)).filter(|seconds| *seconds <= LONGEST_WAIT))
                .ok_or_else(|| Stop::NotApplicable(format!("the IUT grants no less than {LONGEST_WAIT} seconds")))?;
        world.stage.pass_time(Duration::from_secs(seconds.into()) + world.stage.timeouts.timeout);
        Ok(())
    });
}

/// For the rest of the scenario, a client's publication lasts no longer than this.
#[given(expr = "the participating function grants publications for {int} seconds")]
fn limits_publications(world: &mut World, seconds: u32) {
    world.stage.limit_publications(seconds);
}

/// The client's next refresh gets 412, as after a restart of the server.
#[when(expr = "the participating function forgets the publications")]
fn forgets_publications(world: &mut World) {
    world.stage.turn_page();
    world.stage.forget_publications();
}

impl World {
    fn attempt(&self, user: &User, options: &str) -> Flow<Attempt> {
        let lacks_token = || Stop::NotApplicable(format!("the test bed gives {} no `token-env`", user.name));
        // The user whom the system does not know has no token to be given.
        let token = token(&self.stage.bed, user).map_err(Stop::Inconclusive)?;
        let token = token.or_else(|| (!user.bound).then(|| unsigned_token(user))).ok_or_else(lacks_token)?;
        let mut attempt = Attempt { client: user.client_id.clone(), token, has_other_key: false, expires: None };
        for option in options.split(", ").filter(|option| !option.is_empty()) {
            let seconds = option.strip_prefix("for ").and_then(|rest| rest.strip_suffix(" seconds")?.parse().ok());
            match option {
                "from a second client" => attempt.client = "urn:uuid:6d637665-7400-4000-9000-000000000002".into(),
                "from a third client" => attempt.client = "urn:uuid:6d637665-7400-4000-9000-000000000003".into(),
                "with an unsigned token" => attempt.token = unsigned_token(user),
                "encrypted with another key" => attempt.has_other_key = true,
                _ if seconds.is_some() => attempt.expires = seconds,
                _ => return Err(Stop::Mistake(format!("\"{option}\" is not an option of a service authorisation"))),
            }
        }
        Ok(attempt)
    }

    fn authorise(&mut self, name: &str, options: &str, rows: &[Row]) -> Flow {
        let (user, attempt) = self.user(name).and_then(|user| Ok((user, self.attempt(user, options)?)))?;
        let settings = Settings::new(&attempt.client, AnswerMode::default());
        let mut publish = self.stage.settings_publish(user, &settings, Some(&attempt.token));
        attempt.expires.into_iter().for_each(|seconds| publish.set(H::Expires, seconds.to_string()));
        if attempt.has_other_key {
            let mut key = self.stage.bed.keys.csk().clone();
            key.key = Key::random(self.stage.sip.rng());
            protection::seal_all(&mut publish, &key, self.stage.sip.rng());
        }
        self.send_for(name, publish, rows, !options.is_empty())
    }

    fn publish_settings(&mut self, name: &str, answer_mode: Option<AnswerMode>, rows: &[Row]) -> Flow {
        let user = self.user(name)?;
        let publish =
            self.stage.settings_publish(user, &Settings { client: user.client_id.clone(), answer_mode }, None);
        self.send_for(name, publish, rows, answer_mode.is_none())
    }

    fn renew_settings(&mut self, name: &str, expires: u32, rows: &[Row]) -> Flow {
        self.stage.turn_page();
        let user = self.user(name)?;
        let (_, tag) = (self.stage.settings_publications(user).pop())
            .ok_or_else(|| Stop::Inconclusive(format!("no SIP-ETag was given for the settings of {name}")))?;
        let publish = self.stage.settings_request(user, Method::Publish, expires).with(H::SipIfMatch, tag);
        self.send_for(name, publish, rows, false)
    }

    fn register_by_core(&mut self, name: &str, contact: &str, info: Option<Info>, expires: u32) -> Flow {
        if self.stage.is_behind_core() {
            return Err(Stop::NotApplicable("mcvet plays the SIP core only when it is a trusted peer".into()));
        }
        let user = self.user(name)?.clone();
        let register = self.stage.core_register(&user, contact, info, expires);
        // In a capture, it would pass for a client's.
        self.send_for(name, register, &[], true)
    }

    pub(super) fn send_for(&mut self, user: &str, mut request: Draft, rows: &[Row], is_odd: bool) -> Flow {
        let party = Party::User(user.into());
        self.must_play(&party)?;
        self.stage.turn_page();
        self.apply(&party, &mut request, rows)?;
        self.send(&party, None, request, is_odd || !rows.is_empty()).map(drop)
    }

    fn is_accepted(&mut self, user: &str) -> Flow {
        let (party, accepted) = (Party::User(user.into()), Statuses("2xx".into()));
        self.as_precondition(|world| world.receive_response(&party, RequestKind::Any, &accepted, None))
    }
}

/// An unsecured JWT (RFC 7519 6) with the claims of an access token, which no identity server has issued.
fn unsigned_token(user: &User) -> String {
    let claims = serde_json::json!({
        "mcvideo_id": user.id.as_str(),
        "client_id": user.client_id,
        "scope": "openid 3gpp:mc:video_service",
        "exp": u32::MAX,
    });
    [r#"{"alg":"none"}"#.into(), claims.to_string(), String::new()]
        .map(|json| BASE64_URL_SAFE_NO_PAD.encode(json))
        .join(".")
}
