//! The names by which a feature points into a message, and the values that it gives them. One language
//! serves both to build a message and to check one.

mod build;
mod check;
mod value;

use std::str::FromStr;

use cucumber::gherkin::Step;

pub use value::Wanted;

pub use value::service_of;

use super::world::{Flow, Stop};
use crate::mcvideo::{Body, Param};
use crate::sip::H;

#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    /// `Request-URI`
    RequestUri,
    /// `Answer-Mode`
    Header(HeaderName),
    /// `Contact;isfocus`
    HeaderParam(HeaderName, String),
    /// `alert-ind`
    Param(Param),
    /// `location`, or the entries of the `resource list`.
    Body(Body),
    /// `PIDF/tuple/@id`, `SDP/video`, `SDP/mc_priority`.
    Path(Body, Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct HeaderName {
    known: Option<H>,
    text: String,
}

impl FromStr for Field {
    type Err = String;

    fn from_str(text: &str) -> Result<Field, String> {
        let header = |name: &str| {
            let known = H::read(name).filter(|_| name.len() > 1);
            // A misspelt header would always be absent, and a check for its absence would always pass.
            let is_extension = name.starts_with("X-");
            (known.is_some() || is_extension)
                .then(|| HeaderName { known, text: known.map_or(name, |known| known.as_str()).into() })
        };
        let mut path = text.split('/');
        let field = match (path.next().unwrap_or_default().parse::<Body>(), text.split_once(';')) {
            _ if text == "Request-URI" => Some(Field::RequestUri),
            (Ok(Body::Sdp), _) if text.split_once('/').is_some_and(|(_, name)| !is_in_sdp(name)) => {
                return Err(format!("`{text}` is not audio, video, application, key-mgmt or an mc_ parameter"));
            }
            (Ok(body), _) if text.contains('/') => Some(Field::Path(body, path.map(String::from).collect())),
            (Ok(body), _) => Some(Field::Body(body)),
            (_, Some((name, param))) => header(name).map(|name| Field::HeaderParam(name, param.into())),
            (_, None) => Param::read(text).map(Field::Param).or_else(|| header(text).map(Field::Header)),
        };
        field.ok_or_else(|| {
            let hint = crate::text::did_you_mean(text, <Param as strum::IntoEnumIterator>::iter().map(Param::name));
            format!("`{text}` is not a header, an mcvideo-info element or a body{hint}")
        })
    }
}

fn is_in_sdp(name: &str) -> bool {
    matches!(name, "audio" | "video" | "application" | "key-mgmt") || name.starts_with("mc_")
}

/// One field and its value, from a phrase or from a row of a table.
#[derive(Clone, Debug)]
pub struct Row {
    pub name: String,
    pub field: Field,
    pub wanted: Wanted,
}

impl Row {
    pub fn new(name: &str, value: &str) -> Flow<Row> {
        Ok(Row {
            name: name.into(),
            field: name.parse().map_err(Stop::Mistake)?,
            wanted: value.parse().map_err(Stop::Mistake)?,
        })
    }

    /// The rows of a step's table, if it has one.
    pub fn all(step: &Step) -> Flow<Vec<Row>> {
        let rows = step.table.iter().flat_map(|table| &table.rows);
        rows.map(|cells| match &cells[..] {
            [name, value, ..] => Row::new(name, value),
            _ => Err(Stop::Mistake("a row needs a field and a value".into())),
        })
        .collect()
    }
}
