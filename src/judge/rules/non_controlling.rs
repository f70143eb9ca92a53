//! The non-controlling function tells the controlling function who transmits (6.3.4.1.3).

use crate::catalogue::Role;
use crate::judge::{Case, Checks, Outcome, expect};
use crate::mcvideo::tags::TRANSMISSION_PACKAGE;
use crate::mcvideo::xml::{Element, Tree};
use crate::mcvideo::{Body, McMessage, Param};
use crate::sip::value::Value;
use crate::sip::{H, Method, Part};

pub fn alone(case: &Case<'_>, checks: &mut Checks) {
    let message = case.message;
    if case.is_from(Role::NonControlling)
        && message.is_request()
        && message.method() == Method::Info
        && (message.lists(H::InfoPackage, TRANSMISSION_PACKAGE) || message.part(Body::TransmissionRequest).is_some())
    {
        info(message, checks);
    }
}

fn info(info: &McMessage, checks: &mut Checks) {
    let mut check = checks.clause("6.3.4.1.3");
    check("1", expect::token(info, H::InfoPackage, TRANSMISSION_PACKAGE));
    check("2", expect::param(info, Param::RequestUri).and(expect::param(info, Param::CallingGroupId)));
    check("3", expect::body(info, Body::TransmissionRequest));
    for part in info.parts().iter().filter(|part| Body::TransmissionRequest.is(part)) {
        transmission_request(info, part, &mut check);
    }
}

/// Step 3. Several clients may share one body or have one each.
fn transmission_request(info: &McMessage, part: &Part, check: &mut impl FnMut(&'static str, Outcome)) {
    let broken = |expected: &str, actual: &str| Outcome::broken(expected, actual, Some(part.offset));
    // RFC 6086 4.3.1 lets the header stand on a multipart body whose parts all belong to the package.
    let disposition = part.header(H::ContentDisposition).or(info.header(H::ContentDisposition));
    check(
        "3",
        Outcome::unless(disposition.is_some_and(|text| Value::read(text).is("Info-Package")), || {
            broken("Content-Disposition: Info-Package", disposition.unwrap_or("no Content-Disposition"))
        }),
    );
    let root = match Element::read(&part.content) {
        Ok(root) => root,
        Err(error) => return check("3", broken("a well-formed transmission request", &error.to_string())),
    };
    // The schema is not at hand, so elements are found by name wherever they are.
    let named = |name: &'static str| root.descendants().filter(move |element| element.name == name);
    let tracks: Vec<&Element> = named("track-info").collect();
    let clients = named("ssrc").count().max(named("user-id").count()).max(tracks.len());
    if clients == 0 {
        return;
    }
    let for_each_client = |name: &str, found: usize| {
        Outcome::unless(found >= clients, || {
            broken(&format!("<{name}> for each transmitting client"), &format!("{found} for {clients}"))
        })
    };
    let is_filled = |element: &&Element| !element.value().is_empty() || !element.children.is_empty();
    for (step, name) in [("3a", "ssrc"), ("3b", "transmission-priority"), ("3c", "user-id")] {
        check(step, for_each_client(name, named(name).filter(is_filled).count()));
    }
    for (step, name) in
        [("3d", "queueing-capability"), ("3e", "participant-type"), ("3f", "transmission-participant-reference")]
    {
        // A user need not have been given a participant type.
        let says_it = |child: &Element| child.name == name && (step == "3e" || is_filled(&child));
        let has_it = |track: &&&Element| track.children.iter().any(says_it);
        check(step, for_each_client(name, tracks.iter().filter(has_it).count()));
    }
    for indicator in named("transmission-indicator") {
        let text = indicator.value();
        check("3g", Outcome::unless(text.parse::<u16>().is_ok(), || broken("a 16-bit <transmission-indicator>", text)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::Draft;

    const CLIENT: &str = "<ssrc>1</ssrc><transmission-priority>0</transmission-priority><user-id>sip:bob@h</user-id>\
        <track-info><queueing-capability>1</queueing-capability><participant-type/>\
        <transmission-participant-reference>7</transmission-participant-reference></track-info>";

    /// The sub-steps of step 3 that are judged in an INFO with these bodies, and whether each is broken.
    fn judged(bodies: &[&str]) -> Vec<(&'static str, bool)> {
        let mut draft = Draft::request(Method::Info, &"sip:cf@h".parse().unwrap());
        let part = |body| Part::new(Body::TransmissionRequest.media_types()[0], format!("<r>{body}</r>"));
        draft.parts.extend(bodies.iter().map(|body| part(body).with(H::ContentDisposition, "Info-Package")));
        let mut checks = Checks::default();
        info(&draft.build().into(), &mut checks);
        let sub_steps = checks.0.iter().filter(|check| check.step.len() > 1);
        sub_steps.map(|check| (check.step, check.outcome.is_broken())).collect()
    }

    fn broken(bodies: &[&str]) -> Vec<&'static str> {
        judged(bodies).into_iter().filter_map(|(step, is_broken)| is_broken.then_some(step)).collect()
    }

    #[test]
    fn every_body_is_judged() {
        assert_eq!(broken(&[CLIENT, CLIENT]), [""; 0]);
        assert_eq!(broken(&[CLIENT, &CLIENT.replace("<ssrc>1</ssrc>", "")]), ["3a"]);
    }

    #[test]
    fn an_empty_reference_is_none() {
        assert_eq!(broken(&[&CLIENT.replace(">7<", "><")]), ["3f"]);
    }

    #[test]
    fn a_body_that_lists_no_client_passes_no_step_about_clients() {
        assert_eq!(judged(&[""]), []);
    }
}
