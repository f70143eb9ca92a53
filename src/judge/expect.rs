//! The checks that rules and steps are made of. Each accepts every legal spelling.

use std::fmt::Display;

use super::Outcome;
use crate::mcvideo::tags::{self, Tag};
use crate::mcvideo::xml::{self, Document};
use crate::mcvideo::{Body, McMessage, Param, ResourcePriority, SessionType, Warning, WarningCode, keys};
use crate::sip::syntax::Defect;
use crate::sip::value::{Value, WarningValue, unquote};
use crate::sip::{H, Status, Uri};

/// A breach that shows what a header holds, and points at it.
pub fn wrong_header(message: &McMessage, name: H, expected: impl Display) -> Outcome {
    let lines: Vec<&str> = message.lines(name).collect();
    let actual = if lines.is_empty() { format!("no {name}") } else { format!("{name}: {}", lines.join(", ")) };
    Outcome::broken(expected.to_string(), actual, message.offset_of(name)).for_want_of(name, message)
}

/// A breach that shows what an mcvideo-info element holds, and points at it.
pub fn wrong_param(message: &McMessage, param: Param, expected: impl Display) -> Outcome {
    let (part, info) = (message.part(Body::Info), message.info());
    let actual = match (info.text(param), message.read_info()) {
        (Some(text), _) => format!("{param} is `{text}`"),
        (None, None) => "no mcvideo-info body".into(),
        (None, Some(Err(error))) => format!("an mcvideo-info body that cannot be read: {error}"),
        (None, Some(Ok(_))) if info.has(param) => format!("an encrypted {param}"),
        (None, Some(Ok(_))) => format!("no {param}"),
    };
    let inside = info.element(param).unwrap_or(info.root()).offset();
    Outcome::broken(expected.to_string(), actual, part.map(|part| part.offset + inside))
}

pub fn header(message: &McMessage, name: H) -> Outcome {
    Outcome::unless(message.value(name).is_some(), || wrong_header(message, name, format!("a {name} header")))
}

pub fn no_header(message: &McMessage, name: H) -> Outcome {
    Outcome::unless(!message.has(name), || wrong_header(message, name, format!("no {name}")))
}

/// Some value of the header is this token.
pub fn token(message: &McMessage, name: H, token: &str) -> Outcome {
    Outcome::unless(message.lists(name, token), || wrong_header(message, name, format!("{name} with {token}")))
}

/// Some value of the header carries this feature tag.
pub fn tag(message: &McMessage, name: H, tag: Tag) -> Outcome {
    Outcome::unless(tag.is_in(message, name), || wrong_header(message, name, format!("{name} with {tag}")))
}

/// An Accept-Contact carries this feature tag with `require` and `explicit`.
pub fn required_tag(message: &McMessage, tag: Tag) -> Outcome {
    Outcome::unless(tag.is_required_by(message), || {
        wrong_header(message, H::AcceptContact, format!("Accept-Contact with {tag};require;explicit"))
    })
}

/// Any Session-Expires names one of these sides as the refresher, where `None` is no side (RFC 4028).
pub fn refresher(message: &McMessage, sides: &[Option<&str>]) -> Outcome {
    let Some(value) = message.value(H::SessionExpires) else { return Outcome::Holds };
    let named = value.params.get("refresher");
    let fits = |side: &Option<&str>| side.zip(named).map_or(*side == named, |(a, b)| a.eq_ignore_ascii_case(b));
    Outcome::unless(sides.iter().any(fits), || {
        let words = sides.iter().map(|side| side.map_or("no refresher".into(), |side| format!("refresher={side}")));
        wrong_header(message, H::SessionExpires, words.collect::<Vec<String>>().join(", or "))
    })
}

/// Whether a proxy has handled the request since its sender did.
pub fn has_passed_a_proxy(request: &McMessage) -> bool {
    request.via_count() > 1
}

/// A client asks for the MCVideo service. A SIP core turns its preference into an assertion (RFC 6050).
pub fn preferred_service(request: &McMessage) -> Outcome {
    let is_asserted = has_passed_a_proxy(request) && request.lists(H::PAssertedService, tags::ICSI);
    Outcome::unless(is_asserted, || token(request, H::PPreferredService, tags::ICSI))
}

/// Automatic commencement is asked for, or forced (RFC 5373).
pub fn automatic_commencement(request: &McMessage) -> Outcome {
    Outcome::unless(request.lists(H::PrivAnswerMode, "Auto"), || token(request, H::AnswerMode, "Auto"))
}

pub fn request_uri(message: &McMessage, expected: &Uri) -> Outcome {
    Outcome::unless(message.request_uri().as_ref() == Some(expected), || {
        Outcome::broken(format!("the Request-URI {expected}"), message.request_uri_text(), Some(0))
    })
}

/// Whether a header value says all that `wanted` does. It may have more parameters.
pub fn value_covers(name: Option<H>, actual: &str, wanted: &str) -> bool {
    if name == Some(H::Warning) {
        // The agent is whoever adds the header, and a relay may put itself there.
        let essence = |text| WarningValue::read(text).map(|warning| (warning.code, warning.text));
        return essence(actual).is_some() && essence(actual) == essence(wanted);
    }
    let (actual, wanted) = (Value::read(actual), Value::read(wanted));
    let is_same_head = match name.filter(|name| name.is_address()).and(wanted.uri()) {
        Some(uri) => actual.uri() == Some(uri),
        None => {
            actual.is(wanted.head) || actual.head.parse::<u64>().is_ok_and(|number| wanted.head.parse() == Ok(number))
        }
    };
    is_same_head
        && wanted
            .params
            .iter()
            .all(|(name, value)| actual.params.get(name).is_some_and(|found| param_covers(found, value)))
}

/// A feature tag with no value is true, and one with a list has each of its values (RFC 3840 9).
pub fn param_covers(actual: &str, wanted: &str) -> bool {
    let items = |text: &str| -> Vec<String> {
        let text = if text.is_empty() { "true".into() } else { unquote(text) };
        text.split(',')
            .map(|item| percent_encoding::percent_decode_str(item.trim()).decode_utf8_lossy().to_lowercase())
            .collect()
    };
    actual == wanted || items(wanted).iter().all(|item| items(actual).contains(item))
}

/// Every value that `source` has of the header is in `message` too.
pub fn header_copied(message: &McMessage, source: &McMessage, name: H) -> Outcome {
    let is_copied =
        |wanted: &str| message.texts(name).any(|actual| actual == wanted || value_covers(Some(name), actual, wanted));
    let is_missing = |wanted: &&str| match name {
        // Of a mode's parameters, only `require` changes what it asks for (RFC 5373 2).
        H::AnswerMode | H::PrivAnswerMode => {
            let mode = Value::read(wanted);
            !is_copied(&[mode.head, if mode.params.has("require") { ";require" } else { "" }].concat())
        }
        // A function may leave out what it does not understand, if it passes on the rest (RFC 4412 4.6.2).
        H::ResourcePriority if wanted.parse().is_ok_and(|value: ResourcePriority| !value.is_registered()) => {
            !source.texts(name).any(is_copied)
        }
        _ => !is_copied(wanted),
    };
    let missing = source.texts(name).find(is_missing);
    missing.map_or(Outcome::Holds, |wanted| wrong_header(message, name, format!("{name} as received: {wanted}")))
}

pub fn body(message: &McMessage, body: Body) -> Outcome {
    Outcome::unless(message.part(body).is_some(), || {
        Outcome::broken(format!("a body with the {body}"), format!("no {body}"), message.offset_of(H::ContentType))
    })
}

pub fn param(message: &McMessage, param: Param) -> Outcome {
    Outcome::unless(message.info().has(param), || wrong_param(message, param, format!("a {param} element")))
}

pub fn no_param(message: &McMessage, param: Param) -> Outcome {
    Outcome::unless(!message.info().has(param), || wrong_param(message, param, format!("no {param}")))
}

pub fn param_is(message: &McMessage, param: Param, value: &str) -> Outcome {
    if message.info().is_encrypted(param) {
        return Outcome::Unknown(format!("{param} is encrypted"));
    }
    let is_same = |text: &str| match param {
        Param::SessionType => text.parse::<SessionType>().ok().map_or(text == value, |kind| value.parse() == Ok(kind)),
        _ => xml::same_value(text, value),
    };
    Outcome::unless(message.info().text(param).is_some_and(is_same), || {
        wrong_param(message, param, format!("{param} is `{value}`"))
    })
}

/// An element has the value that `source` has in `from`. Holds if `source` has none.
pub fn param_copied(message: &McMessage, param: Param, source: &McMessage, from: Param) -> Outcome {
    match source.info().text(from) {
        Some(value) => param_is(message, param, value),
        None if source.info().has(from) => {
            self::param(message, param).and(Outcome::Unknown(format!("{from} is encrypted")))
        }
        None => Outcome::Holds,
    }
}

/// Every known element of the source's mcvideo-info is kept, apart from those that the procedure itself sets.
pub fn info_copied(message: &McMessage, source: &McMessage, except: &[Param]) -> Outcome {
    if let Some(Err(defect @ Defect { is_limit: true, .. })) = source.read_info() {
        return Outcome::Unknown(defect.cause.clone());
    }
    let kept = source.info().elements().filter_map(Param::at).map(|known| match source.info().text(known) {
        _ if except.contains(&known) => Outcome::Holds,
        // Each hop encrypts anew, and an element of unknown form can only be looked for.
        None => param(message, known),
        Some(value) => param_is(message, known, value),
    });
    source.part(Body::Info).map_or(Outcome::Holds, |_| body(message, Body::Info).and(kept.collect()))
}

/// The other elements are kept too, though F.1.3 has a recipient ignore them. `None` if the source has none.
pub fn unknown_info_copied(message: &McMessage, source: &McMessage) -> Option<Outcome> {
    let unknown = source.info().elements().filter(|element| Param::at(*element).is_none());
    let kept = unknown.map(|element| {
        Outcome::unless(message.info().elements().any(|copy| element.is_kept_in(copy)), || {
            let offset = message.part(Body::Info).map(|part| part.offset);
            Outcome::broken(format!("<{}> as received", element.name()), "missing or changed", offset)
        })
    });
    kept.reduce(Outcome::and)
}

/// An XML body says all that the source's does. Holds if the source has none.
pub fn body_copied(message: &McMessage, source: &McMessage, kind: Body) -> Outcome {
    let Some(original) = source.part(kind) else { return Outcome::Holds };
    let Some(copy) = message.part(kind) else { return body(message, kind) };
    if copy.content == original.content {
        return Outcome::Holds;
    }
    let has_all = |a: &McMessage, b: &McMessage| {
        a.list().unwrap_or_default().iter().all(|uri| b.list().unwrap_or_default().contains(uri))
    };
    let is_kept = match Document::read(&original.content) {
        Err(defect) if defect.is_limit => return Outcome::Unknown(defect.cause),
        Err(_) => true,
        Ok(_) if kind == Body::List => has_all(source, message) && has_all(message, source),
        Ok(original) => Document::read(&copy.content).is_ok_and(|copy| original.root().is_kept_in(copy.root())),
    };
    Outcome::unless(is_kept, || {
        Outcome::broken(format!("the {kind} as received"), format!("a different {kind}"), Some(copy.offset))
    })
}

/// A well-formed SDP body with at least one stream.
pub fn sdp(message: &McMessage) -> Outcome {
    if let Some(early) = message.early_answer() {
        return in_earlier_message(sdp(early));
    }
    body(message, Body::Sdp).and(Outcome::unless(message.sdp().is_some_and(|sdp| !sdp.media.is_empty()), || {
        let part = message.part(Body::Sdp);
        let error = part.and_then(|part| crate::sip::sdp::Sdp::read(&part.content).err());
        Outcome::broken(
            "a session description",
            error.map_or("no m= line".into(), |e| e.to_string()),
            part.map(|part| part.offset),
        )
    }))
}

/// The SDP answers the offer in `request` (RFC 3264).
pub fn answer(message: &McMessage, request: &McMessage) -> Outcome {
    if let Some(early) = message.early_answer() {
        return in_earlier_message(answer(early, request));
    }
    let fault = message.sdp().zip(request.sdp()).and_then(|(answer, offer)| answer.check_answers(offer).err());
    let offset = message.part(Body::Sdp).map(|part| part.offset);
    sdp(message).and(fault.map_or(Outcome::Holds, |fault| Outcome::broken("an answer to the SDP offer", fault, offset)))
}

/// A fault in a reliable provisional response, as told of the 2xx that relies on it.
fn in_earlier_message(mut outcome: Outcome) -> Outcome {
    if let Outcome::Broken(fault) = &mut outcome {
        fault.actual += ", in the reliable provisional response";
        fault.offset = None;
    }
    outcome
}

/// The SDP offers the source's video, in a format that the source offered.
pub fn offer_based_on(message: &McMessage, source: &McMessage) -> Outcome {
    let keeps_video = message.sdp().zip(source.sdp()).is_none_or(|(ours, theirs)| {
        theirs.streams("video").next().is_none()
            || theirs.streams("video").any(|video| ours.streams("video").any(|v| v.shares_format_with(video)))
    });
    sdp(message).and(Outcome::unless(keeps_video, || {
        Outcome::broken(
            "an offer based on the one received",
            "no video stream in a received format",
            message.part(Body::Sdp).map(|p| p.offset),
        )
    }))
}

/// The answer has no video codec that its sender offered onward, and that the answer which it `received` left out.
pub fn answer_based_on(message: &McMessage, offered: &McMessage, received: &McMessage) -> Outcome {
    let has =
        |side: &McMessage, name: &str| side.sdp().map(|sdp| sdp.streams("video").any(|video| video.has_encoding(name)));
    let streams = message.sdp().into_iter().flat_map(|sdp| sdp.streams("video"));
    let mut codecs = streams.flat_map(|video| video.formats.iter().map(move |format| video.encoding(format)));
    let declined = codecs.find(|name| (has(offered, name), has(received, name)) == (Some(true), Some(false)));
    declined.map_or(Outcome::Holds, |name| {
        let offset = message.part(Body::Sdp).map(|part| part.offset);
        Outcome::broken("an answer based on the one received", format!("{name}, which that one leaves out"), offset)
    })
}

/// The status, with any MCVideo warning codes.
pub fn describe(response: &McMessage) -> String {
    let warnings = Warning::all(response).map(|warning| format!(" with warning {}", warning.code));
    response.label().to_owned() + &warnings.collect::<String>()
}

/// A refusal with exactly this status and warning code.
pub fn refusal(response: &McMessage, status: Status, code: WarningCode) -> Outcome {
    let offset = if response.status() == Some(status) { response.offset_of(H::Warning) } else { Some(0) };
    Outcome::unless(response.status() == Some(status) && code.is_in(response), || {
        Outcome::broken(format!("{status} with warning {code}"), describe(response), offset)
    })
}

/// Reports on each step of `table` (step, status, warning code) whose warning the response carries.
pub fn refusals(
    response: &McMessage,
    table: &[(&'static str, u16, u16)],
    check: &mut impl FnMut(&'static str, Outcome),
) {
    for warning in Warning::all(response).filter(|_| response.status().is_some_and(Status::is_failure)) {
        if let Some(&(step, status, code)) = table.iter().find(|(.., code)| *code == warning.code.0) {
            check(step, refusal(response, Status(status), WarningCode(code)));
        }
    }
}

/// The outcome of reading, verifying or opening an I_MESSAGE.
pub fn key_material<T>(result: Result<T, keys::Error>, expected: &str, offset: Option<usize>) -> Outcome {
    match result {
        Ok(_) => Outcome::Holds,
        Err(error) if error.proves_nothing() => Outcome::Unknown(error.to_string()),
        Err(error) => Outcome::broken(expected, error.to_string(), offset),
    }
}

/// Reports on each step (with whether the request passes it, its warning and its reason) up to the first that refuses.
pub fn admitted(
    steps: &[(&'static str, bool, Option<WarningCode>, &str)],
    actual: &str,
    mut check: impl FnMut(&'static str, Outcome),
) {
    for &(step, is_passed, code, reason) in steps {
        if !is_passed {
            let refusal = code.map_or("403".into(), |code| format!("{} with warning {code}", code.status()));
            return check(step, Outcome::broken(format!("{refusal}, as {reason}"), actual, Some(0)));
        }
        check(step, Outcome::Holds);
    }
}
