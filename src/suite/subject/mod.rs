//! What a requirement is about, and what a change touches. A proof needs the two to meet.

mod sentence;
mod setting;

use std::fmt;
use std::str::FromStr;

use strum::IntoEnumIterator;

pub use sentence::subjects_of;
pub use setting::{Entry, Setting};

use crate::mcvideo::Body;
use crate::sip::{H, Method, Status};
use crate::user_interface::Machine;

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    RequestUri,
    Header(H),
    /// A parameter of any header.
    Parameter(String),
    Body(Body),
    Element(String),
    Attribute(String),
    /// A stream, an attribute or a transmission control parameter of the SDP.
    Sdp(String),
    /// The I_MESSAGE, or one part of it.
    IMessage(Option<KeyPart>),
    Form(Form),
    Status(Statuses),
    /// That a message is sent. `None` is any request.
    Sent(Option<Kind>),
    /// That a message is not sent. `None` is any message.
    Unsent(Option<Kind>),
    /// One of a client's state machines, in one state or in any.
    State(Machine, Option<&'static str>),
    Shown,
    NotShown,
    Setting(Setting),
    /// That the IUT keeps something from one request to a later one.
    Memory,
    /// That the IUT takes notice of this in what it receives.
    Input(Box<Subject>),
}

/// The names are those of `IMessage::spoiled`.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display, strum::EnumString, strum::EnumIter)]
pub enum KeyPart {
    #[strum(to_string = "key")]
    Key,
    #[strum(to_string = "key's purpose")]
    Purpose,
    #[strum(to_string = "timestamp")]
    Timestamp,
    #[strum(to_string = "identity of role 1")]
    Initiator,
    #[strum(to_string = "identity of role 2")]
    Responder,
    #[strum(to_string = "signature")]
    Signature,
}

/// How a body or a datagram is put together, apart from what it says.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Form {
    Syntax,
    Namespace,
    Wrapper,
    #[strum(to_string = "value type")]
    ValueType,
    #[strum(to_string = "unknown element")]
    UnknownElement,
    Port,
    TimeToLive,
    Carrier,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statuses {
    Only(Status),
    /// By the first digit.
    Class(u16),
    Refusal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Request(Method),
    Response(Statuses),
}

impl Statuses {
    fn includes(self, other: Statuses) -> bool {
        match (self, other) {
            (Statuses::Class(digit), Statuses::Only(status)) => status.0 / 100 == digit,
            (Statuses::Refusal, Statuses::Only(status)) => status.is_failure(),
            _ => self == other,
        }
    }
}

impl Kind {
    fn includes(self, other: Kind) -> bool {
        match (self, other) {
            (Kind::Response(wide), Kind::Response(narrow)) => wide.includes(narrow),
            _ => self == other,
        }
    }
}

impl Subject {
    /// Whether a change to `touched` is a change to this.
    pub fn includes(&self, touched: &Subject) -> bool {
        use Subject::*;
        match (self, touched) {
            (Parameter(name), Parameter(other)) => name.eq_ignore_ascii_case(other),
            (IMessage(None), IMessage(_)) | (Sent(None), Sent(Some(Kind::Request(_)))) | (Unsent(None), Unsent(_)) => {
                true
            }
            (Status(wide), Status(narrow)) => wide.includes(*narrow),
            (Sent(Some(wide)), Sent(Some(narrow))) | (Unsent(Some(wide)), Unsent(Some(narrow))) => {
                wide.includes(*narrow)
            }
            (State(machine, None), State(other, _)) => machine == other,
            (Input(wide), Input(narrow)) => wide.includes(narrow),
            _ => self == touched,
        }
    }

    pub fn is_refusal(&self) -> bool {
        matches!(self, Subject::Status(statuses) if Statuses::Refusal.includes(*statuses))
    }

    /// Whether it is the kind of thing that holds `inner`. A sentence that names both is about the inner one.
    pub fn holds(&self, inner: &Subject) -> bool {
        use Subject::*;
        match (self, inner) {
            (Body(crate::mcvideo::Body::Sdp), Sdp(_) | IMessage(_)) => true,
            (Body(crate::mcvideo::Body::Sdp | crate::mcvideo::Body::Location), _) => false,
            (Body(_), Element(_) | Attribute(_) | Header(H::ContentDisposition)) => true,
            (Element(_), Attribute(_)) | (IMessage(None), IMessage(Some(_))) => true,
            (Header(H::Contact | H::AcceptContact | H::SessionExpires), Parameter(_)) => true,
            _ => false,
        }
    }
}

const WORDS: [(&str, Subject); 7] = [
    ("Request-URI", Subject::RequestUri),
    ("I_MESSAGE", Subject::IMessage(None)),
    ("sent", Subject::Sent(None)),
    ("unsent", Subject::Unsent(None)),
    ("memory", Subject::Memory),
    ("shown", Subject::Shown),
    ("not shown", Subject::NotShown),
];

impl Subject {
    fn read(term: &str) -> Option<Subject> {
        let name = |name: &str| {
            let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c));
            is_name.then(|| name.to_owned())
        };
        let after = |prefix| term.strip_prefix(prefix);
        let state = || {
            let (machine, state) = term.rsplit_once(' ')?;
            let machine: Machine = machine.parse().ok()?;
            Some(Subject::State(machine, Some(machine.states().iter().copied().find(|known| *known == state)?)))
        };
        (WORDS.into_iter().find(|(word, _)| *word == term).map(|(_, subject)| subject))
            .or_else(|| term.parse().ok().map(Subject::Body))
            .or_else(|| term.parse().ok().map(Subject::Form))
            .or_else(|| H::read(term).filter(|header| header.as_str() == term).map(Subject::Header))
            .or_else(|| after(";").and_then(name).map(Subject::Parameter))
            .or_else(|| after("<")?.strip_suffix('>').and_then(name).map(Subject::element))
            .or_else(|| after("@").and_then(name).map(Subject::Attribute))
            .or_else(|| after("SDP/").and_then(name).map(Subject::Sdp))
            .or_else(|| Some(Subject::IMessage(Some(after("I_MESSAGE/")?.parse().ok()?))))
            .or_else(|| Statuses::read(term).map(Subject::Status))
            .or_else(|| Some(Subject::Sent(Some(Kind::read(after("sent ")?)?))))
            .or_else(|| Some(Subject::Unsent(Some(Kind::read(after("unsent ")?)?))))
            .or_else(|| Some(Subject::State(term.parse().ok()?, None)))
            .or_else(state)
            .or_else(|| Setting::all().find(|setting| setting.to_string() == term).map(Subject::Setting))
            .or_else(|| Subject::read(after("received ")?)?.as_input())
    }

    /// An element of mcvideo-info that has had several names goes by the one that mcvet sends.
    pub fn element(name: impl AsRef<str>) -> Subject {
        let name = name.as_ref();
        Subject::Element(crate::mcvideo::Param::read(name).map_or(name, |param| param.name()).into())
    }

    /// The same thing in what the IUT receives, if it is one that can be hidden.
    pub fn as_input(&self) -> Option<Subject> {
        use Subject::*;
        let can_hide = matches!(self, Header(_) | Parameter(_) | Body(_) | Element(_) | Attribute(_) | Sdp(_));
        (can_hide || *self == Form(self::Form::Port)).then(|| Input(Box::new(self.clone())))
    }
}

impl Statuses {
    fn read(term: &str) -> Option<Statuses> {
        match term.strip_suffix("xx") {
            Some(digit) => digit.parse().ok().filter(|digit| (1..7).contains(digit)).map(Statuses::Class),
            None if term == "refusal" => Some(Statuses::Refusal),
            None => term.parse().ok().filter(|code| (100..700).contains(code)).map(|code| Statuses::Only(Status(code))),
        }
    }
}

impl Kind {
    fn read(term: &str) -> Option<Kind> {
        term.parse().ok().map(Kind::Request).or_else(|| Statuses::read(term).map(Kind::Response))
    }
}

impl FromStr for Subject {
    type Err = String;

    fn from_str(term: &str) -> Result<Subject, String> {
        Subject::read(term).ok_or_else(|| {
            let known: Vec<String> = (WORDS.iter().map(|(word, _)| word.to_string()))
                .chain(Body::iter().map(|body| body.to_string()))
                .chain(Form::iter().map(|form| form.to_string()))
                .chain(Machine::iter().map(|machine| machine.to_string()))
                .chain(Setting::all().map(|setting| setting.to_string()))
                .chain(H::read(term).map(|header| header.to_string()))
                .collect();
            let hint = crate::text::did_you_mean(term, known.iter().map(String::as_str));
            format!("`{term}` is not something that a requirement can be about{hint}")
        })
    }
}

impl fmt::Display for Statuses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Statuses::Only(status) => write!(f, "{status}"),
            Statuses::Class(digit) => write!(f, "{digit}xx"),
            Statuses::Refusal => f.write_str("refusal"),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Request(method) => write!(f, "{method}"),
            Kind::Response(statuses) => write!(f, "{statuses}"),
        }
    }
}

/// The term that `about:` takes.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Subject::*;
        match self {
            Header(header) => write!(f, "{header}"),
            Parameter(name) => write!(f, ";{name}"),
            Body(body) => write!(f, "{body}"),
            Element(name) => write!(f, "<{name}>"),
            Attribute(name) => write!(f, "@{name}"),
            Sdp(name) => write!(f, "SDP/{name}"),
            IMessage(Some(part)) => write!(f, "I_MESSAGE/{part}"),
            Form(form) => write!(f, "{form}"),
            Status(statuses) => write!(f, "{statuses}"),
            Sent(Some(kind)) => write!(f, "sent {kind}"),
            Unsent(Some(kind)) => write!(f, "unsent {kind}"),
            State(machine, None) => write!(f, "{machine}"),
            State(machine, Some(state)) => write!(f, "{machine} {state}"),
            Setting(setting) => write!(f, "{setting}"),
            Input(subject) => write!(f, "received {subject}"),
            RequestUri | IMessage(None) | Sent(None) | Unsent(None) | Shown | NotShown | Memory => {
                WORDS.iter().filter(|(_, subject)| subject == self).try_for_each(|(word, _)| f.write_str(word))
            }
        }
    }
}
