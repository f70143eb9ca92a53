//! Sets a field in a message that mcvet is about to send.

use super::value::Scope;
use super::{Field, Row, Wanted};
use crate::mcvideo::xml::Element;
use crate::mcvideo::{Body, Info, McMessage, lists, location, media, tags};
use crate::sip::sdp::Sdp;
use crate::sip::value::{Value, quote};
use crate::sip::{Draft, H, Part, Uri};
use crate::stage::Party;
use crate::steps::world::{Flow, Stop, World};

impl World {
    pub(in crate::steps) fn apply(&self, party: &Party, draft: &mut Draft, rows: &[Row]) -> Flow {
        for row in rows {
            let message = McMessage::from(draft.build());
            let scope = Scope { world: self, party, message: Some(&message) };
            let resolve =
                |terms: &[_]| terms.iter().map(|term| scope.resolve(&row.field, term)).collect::<Flow<Vec<String>>>();
            let (values, adds) = match &row.wanted {
                Wanted::Absent => (None, false),
                Wanted::Present => (Some(Vec::new()), false),
                Wanted::Including(terms) => (Some(resolve(terms)?), true),
                Wanted::OneOf(lists) if lists.len() == 1 => (Some(resolve(&lists[0])?), false),
                _ => {
                    return Err(Stop::Mistake(format!(
                        "a message that is sent needs one definite value for {}",
                        row.name
                    )));
                }
            };
            set(draft, &message, &row.field, values, adds)
                .map_err(|cause| Stop::Mistake(format!("{}: {cause}", row.name)))?;
        }
        Ok(())
    }
}

/// `None` removes the field.
fn set(
    draft: &mut Draft,
    current: &McMessage,
    field: &Field,
    values: Option<Vec<String>>,
    adds: bool,
) -> Result<(), String> {
    let joined = values.as_ref().map(|values| values.join(","));
    match field {
        Field::RequestUri => draft.set_request_uri(&joined.ok_or("a request cannot do without one")?),
        Field::Header(name) => {
            draft.headers.retain(|(old, _)| adds || *old != name.text);
            let is_bare_uri = |value: &str| name.known.is_some_and(H::is_address) && value.parse::<Uri>().is_ok();
            let values = values
                .into_iter()
                .flatten()
                .map(|value| if is_bare_uri(&value) { format!("<{value}>") } else { value });
            draft.headers.extend(values.map(|value| (name.text.clone().into(), value)));
        }
        Field::HeaderParam(name, param) => {
            let value = joined.map(|value| if value == tags::ICSI { quote(&value.replace(':', "%3A")) } else { value });
            let mut lines = draft.headers.iter_mut().filter(|(old, _)| *old == name.text).peekable();
            lines.peek().ok_or("the message has no such header")?;
            lines.for_each(|(_, line)| *line = Value::read(line).with_param(param, value.as_deref()));
        }
        Field::Param(param) => {
            let mut info = current.info().clone();
            match joined {
                Some(value) => info.set(*param, value),
                None => info.remove(*param),
            }
            Body::Info.put(draft, info.part());
        }
        Field::Body(body) => match values {
            Some(values) => body.put(draft, whole_body(*body, &values)?),
            None => draft.parts.retain(|part| !body.is(part)),
        },
        Field::Path(Body::Sdp, path) => {
            let mut sdp = current.sdp().cloned().ok_or("the message has no SDP")?;
            set_in_sdp(&mut sdp, &path.join("/"), joined)?;
            Body::Sdp.put(draft, sdp.part());
        }
        Field::Path(body, path) => {
            let mut root = current.xml(*body).ok_or("the message has no such body")?;
            set_in_xml(&mut root, path, joined.as_deref());
            let part = draft.parts.iter_mut().find(|part| body.is(part)).ok_or("the message has no such body")?;
            part.content = root.to_document().into();
        }
    }
    Ok(())
}

fn whole_body(body: Body, values: &[String]) -> Result<Part, String> {
    match (body, values) {
        (Body::List, entries) => {
            let uris: Result<Vec<Uri>, _> = entries.iter().map(|entry| entry.parse()).collect();
            Ok(lists::part(&uris.map_err(|error| error.to_string())?))
        }
        (Body::Location, []) => Ok(location::report(true)),
        (Body::Info, []) => Ok(Info::default().part()),
        (Body::Sdp, []) => Ok(media::offer([127, 0, 0, 1].into(), 1, false).part()),
        (_, []) => Err("give its text in quotes".into()),
        (_, text) => Ok(Part::new(body.media_types()[0], text.join(","))),
    }
}

/// `audio`, `video` and `application` take an encoding name, or `disabled`. Any other name but `key-mgmt` is a
/// transmission control parameter.
fn set_in_sdp(sdp: &mut Sdp, name: &str, value: Option<String>) -> Result<(), String> {
    if name == "key-mgmt" {
        media::set_key_management(sdp, value.as_deref());
        return Ok(());
    } else if matches!(name, "audio" | "video" | "application") {
        sdp.media.retain(|media| value.is_some() || media.kind != name);
        for (media, encoding) in sdp.media.iter_mut().filter(|media| media.kind == name).zip(value.iter().cycle()) {
            if encoding == "disabled" {
                // A later offer may not leave a stream out (RFC 3264 8.2).
                media.port = 0;
                continue;
            }
            // Nor may it give a payload type another meaning (RFC 3264 8.3.2).
            let mut dynamic = (96..=127).rev().map(|number: u8| number.to_string());
            let unused = dynamic.find(|number| !media.formats.iter().any(|format| format == number));
            if let Some(unused) = unused.filter(|_| name != "application") {
                media.formats = [unused.into()].into();
                media.lines.retain(|line| !["a=rtpmap", "a=fmtp", "a=rtcp-fb"].iter().any(|old| line.starts_with(old)));
            }
            media.lines.extend([format!("a=rtpmap:{} {encoding}/90000", media.formats[0])]);
        }
        return Ok(());
    }
    let control = sdp.media.iter_mut().find_map(|media| {
        let mut lines = media.lines.iter().enumerate();
        let found = lines.find_map(|(at, line)| Some((at, format!(";{}", line.strip_prefix("a=fmtp:MCVideo ")?))));
        drop(lines);
        found.map(|(at, parameters)| (media, at, parameters))
    });
    let (media, at, parameters) = control.ok_or("the SDP has no transmission control stream")?;
    let parameters = Value::read(&parameters).with_param(name, value.as_deref());
    media.lines.set(at, &format!("a=fmtp:MCVideo {}", parameters.trim_start_matches(';')));
    Ok(())
}

/// An element that is not there is made, in its parent's namespace.
fn set_in_xml(element: &mut Element, path: &[String], value: Option<&str>) {
    match (path, value) {
        ([], value) => element.text = value.unwrap_or_default().into(),
        ([attribute], value) if attribute.starts_with('@') => {
            element.attributes.retain(|old| old.name != attribute[1..]);
            value.into_iter().for_each(|value| *element = element.clone().with_attribute(&attribute[1..], value));
        }
        ([name], None) => element.children.retain(|child| child.name != *name),
        ([name, rest @ ..], value) => {
            if value.is_some() && element.children.iter().all(|child| child.name != *name) {
                element.children.push(Element::new(element.ns.clone(), name).with_prefix(&element.prefix));
            }
            element
                .children
                .iter_mut()
                .filter(|child| child.name == *name)
                .for_each(|child| set_in_xml(child, rest, value));
        }
    }
}
