//! The values that a feature gives to a field.

use std::str::FromStr;

use super::{Field, HeaderName};
use crate::mcvideo::info::BINDING_REQUEST;
use crate::mcvideo::{McMessage, Param, Priority, SessionType, WarningCode, tags};
use crate::sip::value::split;
use crate::sip::{H, Uri};
use crate::stage::Party;
use crate::steps::world::{Flow, Stop, World};
use crate::testbed::Service;

#[derive(Clone, Debug, PartialEq)]
pub enum Wanted {
    Absent,
    Present,
    /// As in the latest request, or response, that mcvet sent.
    Copied,
    /// Exactly the values of one of these lists. An empty one stands for an absent field.
    OneOf(Vec<Vec<Term>>),
    /// These values, among any others.
    Including(Vec<Term>),
    /// Present, but none of these.
    Not(Vec<Term>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Taken as it stands.
    Quoted(String),
    /// Looked up if it can be, and otherwise taken as it stands.
    Word(String),
}

impl FromStr for Wanted {
    type Err = String;

    fn from_str(text: &str) -> Result<Wanted, String> {
        let terms = |text: &str| {
            if text == "absent" {
                return Vec::new();
            }
            let term = |word: &str| match word.strip_prefix('"').and_then(|word| word.strip_suffix('"')) {
                Some(quoted) => Term::Quoted(quoted.into()),
                None => Term::Word(word.into()),
            };
            split(text, b',').map(term).collect()
        };
        Ok(match (text, text.split_once(' ')) {
            ("", _) => return Err("a field needs a value; write `absent` or `present` for none in particular".into()),
            ("absent", _) => Wanted::Absent,
            ("present", _) => Wanted::Present,
            ("copied", _) => Wanted::Copied,
            (_, Some(("including", rest))) => Wanted::Including(terms(rest)),
            (_, Some(("not", rest))) => Wanted::Not(terms(rest)),
            _ if text.starts_with('"') && !text.contains("\" or \"") => Wanted::OneOf(vec![terms(text)]),
            _ => Wanted::OneOf(text.split(" or ").map(terms).collect()),
        })
    }
}

/// What the words of a value may refer to.
pub struct Scope<'a> {
    pub world: &'a World,
    /// The party that sends or receives the message.
    pub party: &'a Party,
    /// The message, if it exists already.
    pub message: Option<&'a McMessage>,
}

impl Scope<'_> {
    /// The text that a term stands for in a field.
    pub fn resolve(&self, field: &Field, term: &Term) -> Flow<String> {
        let (bed, header) =
            (&self.world.stage.bed, if let Field::Header(HeaderName { known, .. }) = field { *known } else { None });
        let word = match term {
            Term::Quoted(text) => return Ok(text.clone()),
            Term::Word(word) if word == "the recipient" => self.party.contact_name(),
            Term::Word(word) => word.as_str(),
        };
        if let Some(note) = word.strip_prefix("the remembered ") {
            return self
                .world
                .notes
                .get(note)
                .cloned()
                .ok_or_else(|| Stop::Inconclusive(format!("no {note} was seen to remember")));
        } else if let Some(identity) = self.function(word) {
            return Ok(identity.to_string());
        } else if let Some(name) = word.strip_suffix("'s client ID") {
            return Ok(self.world.user(name)?.client_id.clone());
        } else if let Some(name) = word.strip_suffix("'s organisation") {
            return Ok(self.world.user(name)?.organisation.clone());
        }
        let is_public = matches!(field, Field::RequestUri) || header.is_some_and(H::is_address);
        Ok(match (header, word.parse::<Priority>(), word.parse::<u16>()) {
            (Some(H::ResourcePriority), Ok(priority), _) => bed.system.priority(priority).to_string(),
            (Some(H::Warning), _, Ok(code)) => WarningCode(code).header(bed.system.controlling.host()),
            _ if word == "the MCVideo ICSI" => tags::ICSI.into(),
            _ if word.starts_with("the ") => {
                return Err(Stop::Mistake(format!("`{word}` is not a value; put text in quotes")));
            }
            _ if *field == Field::Param(Param::ClientId) && bed.user_named(word).is_some() => {
                self.world.user(word)?.client_id.clone()
            }
            _ => match (bed.user_named(word).filter(|_| is_public), self.world.id(word)) {
                (Some(user), _) => user.public.to_string(),
                (None, Ok(id)) => id.to_string(),
                (None, Err(unmapped @ Stop::NotApplicable(_))) => return Err(unmapped),
                (None, Err(mistake))
                    if field.holds_identity() && word.parse::<Uri>().is_err() && !word.starts_with('<') =>
                {
                    return Err(mistake);
                }
                (None, Err(_)) => word.into(),
            },
        })
    }

    fn function(&self, word: &str) -> Option<&Uri> {
        let system = &self.world.stage.bed.system;
        Some(match word {
            "the participating function" => &system.participating,
            "the terminating function" => &system.terminating,
            "the pre-established session service" => &system.pre_established,
            "the controlling function" => system.controller(self.message.map_or(Service::Group, service_of)),
            "the non-controlling function" => &system.non_controlling,
            _ => return None,
        })
    }
}

impl Field {
    fn holds_identity(&self) -> bool {
        use crate::mcvideo::info::Kind;
        match self {
            Field::RequestUri | Field::Body(crate::mcvideo::Body::List) => true,
            Field::Param(param) => matches!(param.kind(), Kind::Uri | Kind::Wrapped("mcvideoURI")),
            Field::Header(name) => name.known.is_some_and(H::is_address),
            _ => false,
        }
    }
}

/// The service whose controlling function a request is for.
pub fn service_of(request: &McMessage) -> Service {
    match request.info().session_type() {
        Some(SessionType::Private | SessionType::FirstToAnswer) => Service::PrivateCall,
        Some(SessionType::AmbientViewing) => Service::AmbientViewing,
        Some(SessionType::PushToUser | SessionType::PushToServer) => Service::VideoPush,
        Some(SessionType::PullFromUser | SessionType::PullFromServer) => Service::VideoPull,
        Some(SessionType::Adhoc) => Service::AdhocCall,
        None if request.info().text(Param::RequestType) == Some(BINDING_REQUEST) => Service::FunctionalAlias,
        Some(SessionType::Chat | SessionType::Prearranged) | None => Service::Group,
    }
}
