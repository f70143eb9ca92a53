//! A client's REGISTER for service authorisation (7.2.1), and its requests about the service settings (7.2.1A to 7.2.4).

use super::{addressed, contact_tags, uri_param};
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::presence::FOREVER;
use crate::mcvideo::settings::{self, Settings};
use crate::mcvideo::xml::Tree;
use crate::mcvideo::{Body, McMessage, Param, Release};
use crate::sip::{H, Method};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    match case.message.method() {
        Method::Register => register(case.message, checks),
        Method::Publish if settings::is_topic_of(case.message) => publish(case, checks),
        Method::Subscribe if settings::is_topic_of(case.message) => subscribe(case, checks),
        _ => {}
    }
}

/// A REGISTER without a token may be another service's, and one that ends the registration needs no tag.
fn register(register: &McMessage, checks: &mut Checks) {
    let ends = register.number(H::Expires) == Some(0)
        || register.values(H::Contact).any(|contact| contact.params.get("expires") == Some("0"));
    if register.info().has(Param::AccessToken) && register.has(H::Contact) && !ends {
        let mut check = checks.clause("7.2.1");
        check("tags", contact_tags(register));
        check("client-id", expect::param(register, Param::ClientId));
    }
}

fn publish(case: &Case<'_>, checks: &mut Checks) {
    let (publish, expires) = (case.message, case.message.number(H::Expires));
    common(case, &mut checks.clause("7.2.1A"));
    if !publish.has_body() {
        return checks.clause("7.2.1A")("no-body", expect::header(publish, H::SipIfMatch));
    } else if expires == Some(0) || publish.multipart_defect().is_some() {
        return;
    }
    let wrong = || expect::wrong_header(publish, H::Expires, format!("Expires: {FOREVER}"));
    checks.clause("7.2.1A")("expires", Outcome::unless(expires == Some(FOREVER), wrong));
    if case.release >= Some(Release::R19) && publish.part(Body::Settings).is_some() {
        checks.clause("V19")("multiplex-support", has_setting(publish, "multiplex-support"));
    }
    let has_token = publish.info().has(Param::AccessToken);
    let mut check = checks.clause(if has_token { "7.2.2" } else { "7.2.3" });
    if !has_token {
        check("user", names_user(case));
    }
    check("client-id", expect::param(publish, Param::ClientId));
    // With an entity tag, a body that only names the user may be meant as a refresh.
    if !publish.has(H::SipIfMatch) {
        check("settings", expect::body(publish, Body::Settings));
    }
    if let Some(part) = publish.part(Body::Settings) {
        let has_mode = Settings::of(publish).is_some_and(|settings| settings.answer_mode.is_some());
        let expected = "an <entity> with an id, whose <answer-mode> is automatic or manual";
        // The cast has a user whose client is set up to give none.
        if case.user_of(publish).is_none_or(|user| user.answer_mode.is_some()) {
            check("answer-mode", Outcome::unless(has_mode, || Outcome::broken(expected, "none", Some(part.offset))));
        }
        check("profile", has_setting(publish, "selected-user-profile-index"));
    }
}

fn subscribe(case: &Case<'_>, checks: &mut Checks) {
    let (subscribe, mut check) = (case.message, checks.clause("7.2.4"));
    common(case, &mut check);
    check("user", names_user(case));
    check("accept", expect::token(subscribe, H::Accept, Body::Settings.media_types()[0]));
    let wrong = || expect::wrong_header(subscribe, H::Expires, format!("Expires: {FOREVER}, or 0 to fetch"));
    check("expires", Outcome::unless(matches!(subscribe.number(H::Expires), Some(0 | FOREVER)), wrong));
}

fn common(case: &Case<'_>, check: &mut impl FnMut(&'static str, Outcome)) {
    addressed(case, "address", check);
    check("service", expect::preferred_service(case.message));
    check("event", expect::token(case.message, H::Event, settings::EVENT));
}

fn names_user(case: &Case<'_>) -> Outcome {
    match case.user_of(case.message).filter(|_| !case.message.info().is_encrypted(Param::RequestUri)) {
        Some(user) => expect::param_is(case.message, Param::RequestUri, user.id.as_str()),
        None => uri_param(case.message, Param::RequestUri),
    }
}

/// Products differ on the namespace, and on whether the value has an element of its own.
fn has_setting(publish: &McMessage, name: &str) -> Outcome {
    let has_value = publish.xml(Body::Settings).is_some_and(|root| {
        let named = root.descendants().filter(|element| element.name == name);
        named.flat_map(|element| element.descendants()).any(|element| !element.value().is_empty())
    });
    let offset = publish.part(Body::Settings).map(|part| part.offset);
    Outcome::unless(has_value, || Outcome::broken(format!("<{name}> with a value in the settings"), "none", offset))
}
