//! What a client sends.

mod adhoc;
mod affiliation;
mod alerts;
mod aliases;
mod calls;
mod incoming;
pub mod keys;
mod location;
mod log_on;
pub mod off_network;
mod pre_established;
pub mod priority;
mod refer_checks;
mod selected_group;

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::Tag;
use crate::mcvideo::{Body, McMessage, Param, media};
use crate::sip::value::Value;
use crate::sip::{H, Method, Uri};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    priority::chat_cancellation::alone(case, checks);
    priority::alone(case, checks);
    if !case.is_from(Role::Client) {
        return;
    } else if !case.message.is_initial() {
        return incoming::response(case, checks);
    }
    if matches!(case.message.method(), Method::Publish | Method::Subscribe) {
        affiliation::alone(case, checks);
    }
    log_on::alone(case, checks);
    match case.message.method() {
        Method::Invite => calls::invite(case, checks),
        Method::Refer => pre_established::refer(case.message, checks),
        Method::Publish => aliases::publish(case, checks),
        Method::Message => {
            selected_group::message(case, checks);
            location::message(case, checks);
            aliases::binding(case, checks);
            alerts::message(case, checks);
        }
        _ => {}
    }
}

/// Only a test bed knows the function's identity, and a proxy may have retargeted the request.
fn addressed(case: &Case<'_>, step: &'static str, check: &mut impl FnMut(&'static str, Outcome)) {
    if let Some(bed) = case.bed.filter(|_| !expect::has_passed_a_proxy(case.message)) {
        check(step, expect::request_uri(case.message, &bed.system.participating));
    }
}

fn contact_tags(request: &McMessage) -> Outcome {
    expect::tag(request, H::Contact, Tag::McVideo).and(expect::tag(request, H::Contact, Tag::Icsi))
}

/// A resource list whose entries are all URIs, and whose length fits.
fn entries(request: &McMessage, expected: &str, fits: impl Fn(usize) -> bool) -> Outcome {
    let Some(list) = request.list() else { return expect::body(request, Body::List) };
    Outcome::unless(fits(list.len()) && list.iter().all(Option::is_some), || {
        let name =
            |uri: &Option<Uri>| uri.as_ref().map_or("(not a URI)".into(), |uri| uri.without_headers().to_string());
        let actual = match list {
            [] => "no entry that can be read".into(),
            list => format!("the entries {}", list.iter().map(name).collect::<Vec<_>>().join(", ")),
        };
        Outcome::broken(format!("a resource list with {expected}"), actual, request.part(Body::List).map(|p| p.offset))
    })
}

fn one_entry(request: &McMessage) -> Outcome {
    entries(request, "one entry", |count| count == 1)
}

/// RFC 5366. Says nothing of a list that is not there.
fn disposition(request: &McMessage, step: &'static str, check: &mut impl FnMut(&'static str, Outcome)) {
    let Some(list) = request.part(Body::List) else { return };
    let found = list.header(H::ContentDisposition);
    let wrong = || Outcome::broken("Content-Disposition: recipient-list", found.unwrap_or("none"), Some(list.offset));
    check(step, Outcome::unless(found.is_some_and(|text| Value::read(text).is("recipient-list")), wrong));
}

/// An element that holds a URI, unless it is encrypted.
fn uri_param(request: &McMessage, param: Param) -> Outcome {
    Outcome::unless(request.info().uri(param).is_some() || request.info().is_encrypted(param), || {
        expect::wrong_param(request, param, format!("{param} with a URI"))
    })
}

fn in_sdp(request: &McMessage, holds: bool, expected: &str) -> Outcome {
    Outcome::unless(holds, || {
        Outcome::broken(format!("SDP with {expected}"), "SDP without", request.part(Body::Sdp).map(|part| part.offset))
    })
}

/// 6.4. Says nothing of an offer that cannot be read.
fn implicit_request(request: &McMessage) -> Option<Outcome> {
    request.sdp().map(|sdp| in_sdp(request, media::has_implicit_request(sdp), "mc_implicit_request"))
}

fn viewing_type(request: &McMessage) -> Outcome {
    let param = Param::AmbientViewingType;
    Outcome::unless(request.info().viewing_type().is_some() || request.info().is_encrypted(param), || {
        expect::wrong_param(request, param, format!("{param} is `local-init` or `remote-init`"))
    })
}
