//! Checks a field of a message that the IUT sent.

use super::value::{Scope, Term};
use super::{Field, Row, Wanted};
use crate::judge::{Outcome, expect};
use crate::mcvideo::xml::{self, Element, Tree};
use crate::mcvideo::{Body, McMessage, Param, SessionType, media};
use crate::sip::value::{Value, WarningValue, split};
use crate::sip::{H, Uri};
use crate::steps::world::{Flow, Stop, Subject, World};

/// What a message has in a field.
struct Found {
    /// `None` if the field is not there.
    values: Option<Vec<String>>,
    offset: Option<usize>,
}

impl Field {
    fn read(&self, message: &McMessage) -> Found {
        let any = |values: Vec<String>| Some(values).filter(|values| !values.is_empty());
        let part_offset = |body: Body| message.part(body).map(|part| part.offset);
        match self {
            Field::RequestUri => Found { values: Some(vec![message.request_uri_text().into()]), offset: Some(0) },
            Field::Header(name) | Field::HeaderParam(name, _) => {
                let lines: Vec<_> = message
                    .headers()
                    .filter(|h| h.known == name.known && (h.known.is_some() || h.name.eq_ignore_ascii_case(&name.text)))
                    .collect();
                let separator = if name.known.is_some_and(H::is_list) { b',' } else { b'\n' };
                let texts = lines.iter().flat_map(|line| split(line.value, separator));
                let values = match self {
                    Field::HeaderParam(_, param) => {
                        texts.filter_map(|text| Value::read(text).params.get(param)).map(String::from).collect()
                    }
                    _ => texts.map(String::from).collect(),
                };
                Found { values: any(values), offset: lines.first().map(|line| line.offset) }
            }
            Field::Param(param) => {
                let (info, element) = (message.info(), message.info().element(*param));
                let offset = part_offset(Body::Info).map(|start| start + element.unwrap_or(info.root()).offset());
                Found { values: element.map(|_| info.text(*param).into_iter().map(String::from).collect()), offset }
            }
            Field::Body(Body::List) => {
                let entry = |uri: &Option<Uri>| {
                    uri.as_ref().map_or("(not a URI)".into(), |uri| uri.without_headers().to_string())
                };
                Found {
                    values: message.list().map(|list| list.iter().map(entry).collect()),
                    offset: part_offset(Body::List),
                }
            }
            Field::Body(body) => Found { values: message.part(*body).map(|_| Vec::new()), offset: part_offset(*body) },
            Field::Path(Body::Sdp, path) => {
                let values = message.sdp().and_then(|sdp| match path[0].as_str() {
                    kind @ ("audio" | "video" | "application") => any(sdp
                        .streams(kind)
                        .flat_map(|media| media.formats.iter().map(|format| media.encoding(format).into()))
                        .collect()),
                    "key-mgmt" => media::mikey(sdp).map(|value| vec![value.into()]),
                    name => media::control_parameter(sdp, name).map(|value| vec![value.into()]),
                });
                Found { values, offset: part_offset(Body::Sdp) }
            }
            Field::Path(body, path) => {
                let values = message.xml(*body).and_then(|root| any(select(&root, path)));
                Found { values, offset: part_offset(*body) }
            }
        }
    }

    fn header(&self) -> Option<H> {
        if let Field::Header(name) = self { name.known } else { None }
    }

    fn is_same(&self, actual: &str, wanted: &str) -> bool {
        match self {
            Field::Header(name) if name.known == Some(H::Warning) => {
                let code =
                    |text| WarningValue::read(text).map(|warning| warning.text.chars().take(3).collect::<String>());
                code(actual).is_some() && code(actual) == code(wanted)
            }
            Field::Header(name) if name.known.is_some_and(H::is_address) && wanted.parse::<Uri>().is_ok() => {
                expect::value_covers(name.known, actual, &format!("<{wanted}>"))
            }
            Field::Header(name) => expect::value_covers(name.known, actual, wanted),
            Field::HeaderParam(..) | Field::Path(Body::Sdp, _) => expect::param_covers(actual, wanted),
            Field::Param(Param::SessionType) => {
                actual == wanted || actual.parse::<SessionType>().is_ok_and(|kind| wanted.parse() == Ok(kind))
            }
            _ => xml::same_value(actual, wanted),
        }
    }

    /// The network may assert a `tel:` identity beside the SIP one, and add warnings and priorities of its own.
    fn may_have_more(&self) -> bool {
        matches!(self, Field::Header(name) if matches!(name.known, Some(H::PAssertedIdentity | H::Warning | H::ResourcePriority)))
            || matches!(self, Field::HeaderParam(..))
    }
}

/// The values at a path of local names below the root.
fn select(element: &Element, path: &[String]) -> Vec<String> {
    match path {
        [] => vec![element.value().into()],
        [attribute] if attribute.starts_with('@') => {
            element.attribute(&attribute[1..]).map(String::from).into_iter().collect()
        }
        [name, rest @ ..] => {
            element.children.iter().filter(|child| child.name == *name).flat_map(|child| select(child, rest)).collect()
        }
    }
}

impl World {
    /// The first value of a field, for a step to remember.
    pub(in crate::steps) fn value_in(subject: &Subject, field: &Field) -> Option<String> {
        let value = field.read(&subject.message).values?.into_iter().next()?;
        let is_address = matches!(field, Field::Header(name) if name.known.is_some_and(H::is_address));
        Some(if is_address { Value::read(&value).uri_text().into() } else { value })
    }

    pub(in crate::steps) fn check(&self, subject: &Subject, row: &Row) -> Flow<Outcome> {
        let (message, field, name) = (&subject.message, &row.field, &row.name);
        let scope = Scope { world: self, party: &self.stage.trace[subject.place].party, message: Some(message) };
        let resolve =
            |terms: &[Term]| terms.iter().map(|term| scope.resolve(field, term)).collect::<Flow<Vec<String>>>();
        let Found { mut values, offset } = field.read(message);
        if *field == Field::RequestUri {
            values = Some(vec![self.stage.addressee_of(message)]);
        }
        let has = |wanted: &String| values.iter().flatten().any(|actual| field.is_same(actual, wanted));
        let (holds, expected) = match &row.wanted {
            Wanted::Absent => (values.is_none(), format!("no {name}")),
            Wanted::Present if *field == Field::Body(Body::Sdp) => return Ok(expect::sdp(message)),
            Wanted::Present => (values.is_some(), format!("{name} is present")),
            Wanted::Copied => return self.check_copied(subject, row),
            _ if matches!(field, Field::Param(param) if message.info().is_encrypted(*param)) => {
                return Ok(Outcome::Unknown(format!("{name} is encrypted")));
            }
            Wanted::Including(terms) => {
                resolve(terms).map(|all| (all.iter().all(has), format!("{name} includes {}", all.join(", "))))?
            }
            Wanted::Not(terms) => resolve(terms)
                .map(|all| (values.is_some() && !all.iter().any(has), format!("{name} is not {}", all.join(", "))))?,
            Wanted::OneOf(lists) => {
                let lists = lists.iter().map(|terms| resolve(terms)).collect::<Flow<Vec<_>>>()?;
                let is_exact = |list: &Vec<String>| match &values {
                    Some(values) => !list.is_empty() && (field.may_have_more() || values.len() == list.len()),
                    None => list.is_empty(),
                };
                let words: Vec<String> =
                    lists.iter().map(|list| if list.is_empty() { "absent".into() } else { list.join(", ") }).collect();
                (
                    lists.iter().any(|list| list.iter().all(has) && is_exact(list)),
                    format!("{name} is {}", words.join(" or ")),
                )
            }
        };
        let actual = match &values {
            None => format!("no {name}"),
            Some(values) if values.iter().all(String::is_empty) => format!("{name} is present"),
            Some(values) => format!("{name} is {}", values.join(", ")),
        };
        let outcome = Outcome::unless(holds, || Outcome::broken(expected, actual, offset));
        match field.header() {
            Some(H::SessionExpires) if !holds => self.shortest_session().map_or(Ok(outcome), Err),
            Some(header) => Ok(outcome.for_want_of(header, message)),
            None => Ok(outcome),
        }
    }

    /// A scenario that depends on its own session interval does not apply to an IUT that has turned it down.
    fn shortest_session(&self) -> Option<Stop> {
        let refusal = self.stage.trace.iter().find(|seen| seen.is_interim && seen.message.has(H::MinSe))?;
        let seconds = refusal.message.number(H::MinSe)?;
        Some(Stop::NotApplicable(format!("the IUT takes no session interval under {seconds} seconds")))
    }

    fn check_copied(&self, subject: &Subject, row: &Row) -> Flow<Outcome> {
        let message = &subject.message;
        let source = match self.stage.trace.source_of(subject.place) {
            Some(source) => &source.message,
            None if self.stage.trace.iter().any(|seen| seen.is_scripted) => {
                return Ok(Outcome::Unknown(format!("the IUT sent its {} before it had one to copy", message.label())));
            }
            None => return Err(Stop::Mistake("mcvet sent nothing to copy from".into())),
        };
        // A field of a REFER may stand in the request escaped inside it.
        let referral = crate::mcvideo::refer::Referral::of(source);
        let mut holders = [source].into_iter().chain(referral.requests().first().map(|referred| &referred.request));
        let source = holders.find(|holder| row.field.read(holder).values.is_some());
        let source =
            source.ok_or_else(|| Stop::Mistake(format!("the message that mcvet sent has no {} to copy", row.name)))?;
        Ok(match &row.field {
            Field::Header(super::HeaderName { known: Some(name), .. }) => expect::header_copied(message, source, *name),
            Field::Param(param) => expect::param_copied(message, *param, source, *param),
            Field::Body(Body::Sdp) => expect::offer_based_on(message, source),
            Field::Body(Body::Info) => {
                expect::info_copied(message, source, &[Param::CallingUserId, Param::FunctionalAliasUri])
            }
            Field::Body(body) => expect::body_copied(message, source, *body),
            field => {
                let terms = field.read(source).values.into_iter().flatten().map(Term::Quoted).collect();
                self.check(subject, &Row { wanted: Wanted::Including(terms), ..row.clone() })?
            }
        })
    }
}
