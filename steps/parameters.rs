//! The typed parameters of the phrases.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use cucumber::Parameter;

use crate::mcvideo::{McMessage, Priority};
use crate::sip::{Method, Status};
use crate::stage::Party;

macro_rules! text_parameter {
    ($(#[$doc:meta])* $type:ident, $name:literal, $regex:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Parameter)]
        #[param(name = $name, regex = $regex)]
        pub struct $type(pub String);

        impl FromStr for $type {
            type Err = Infallible;

            fn from_str(text: &str) -> Result<$type, Infallible> {
                Ok($type(text.into()))
            }
        }

        impl std::ops::Deref for $type {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }
    };
}

text_parameter!(
    /// A user, group or alias of the cast.
    Name, "name", r"[a-z][a-z0-9-]*"
);

text_parameter!(
    /// Names joined by "and".
    Names, "names", r"[a-z][a-z0-9-]*(?: and [a-z][a-z0-9-]*)*"
);

text_parameter!(
    /// A neighbour of the IUT: a function, or whichever stands for that user.
    Who, "party", r"the (?:participating|controlling|non-controlling) function|[a-z][a-z0-9-]*"
);

text_parameter!(
    /// A header, an element, a body or a path into one.
    FieldName, "field", r"(?:resource list|transmission request)\S*|\S+"
);

text_parameter!(
    /// A value, or the name of a state.
    Text, "value", r".+"
);

text_parameter!(
    /// Modifiers, each after a comma.
    Modifiers, "options", r"(?:, [^,]+)*"
);

text_parameter!(
    /// A state machine of Annex G, or something else that a client keeps.
    MachineName, "machine", r"MV[A-Z]+|selected group|viewing role|viewing type|push URL"
);

impl Names {
    pub fn each(&self) -> Vec<String> {
        self.0.split(" and ").map(String::from).collect()
    }
}

impl Who {
    pub fn party(&self) -> Party {
        let Ok(party) = self.0.parse();
        party
    }
}

/// A method, with an INVITE told from a re-INVITE.
#[derive(Clone, Copy, Debug, PartialEq, Parameter)]
#[param(
    name = "method",
    regex = "(?:re-)?INVITE|ACK|BYE|CANCEL|INFO|MESSAGE|NOTIFY|PUBLISH|REFER|REGISTER|SUBSCRIBE|UPDATE|request"
)]
pub enum RequestKind {
    Any,
    ReInvite,
    Of(Method),
}

impl RequestKind {
    pub fn matches(self, message: &McMessage) -> bool {
        message.is_request()
            && match self {
                RequestKind::Any => !matches!(message.method(), Method::Ack | Method::Options | Method::Prack),
                RequestKind::ReInvite => message.method() == Method::Invite && !message.is_initial(),
                RequestKind::Of(method) => {
                    message.method() == method && (method != Method::Invite || message.is_initial())
                }
            }
    }
}

impl FromStr for RequestKind {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<RequestKind, Infallible> {
        Ok(match text {
            "request" => RequestKind::Any,
            "re-INVITE" => RequestKind::ReInvite,
            method => RequestKind::Of(Method::read(method)),
        })
    }
}

impl fmt::Display for RequestKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RequestKind::Any => f.write_str("request"),
            RequestKind::ReInvite => f.write_str("re-INVITE"),
            RequestKind::Of(method) => method.fmt(f),
        }
    }
}

text_parameter!(
    /// Status codes or classes joined by "or": `403`, `2xx`, `403 or 404`. `4xx` leaves out 401 and 407.
    Statuses, "status", r"[1-6](?:\d\d|xx)(?: or [1-6](?:\d\d|xx))*"
);

impl Statuses {
    pub fn contains(&self, status: Status) -> bool {
        let digits = status.to_string();
        // A challenge asks for credentials, and is no refusal.
        let is_in_class = |pattern: &str| !status.is_challenge() && digits.starts_with(pattern.trim_end_matches('x'));
        self.0.split(" or ").any(|pattern| pattern == digits || is_in_class(pattern))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ordinal_is_read_as_it_is_written() {
        let ordinals = [1, 2, 3, 4, 11, 12, 20, 21, 22, 23, 113].map(Ordinal);
        let written = ordinals.map(|ordinal| ordinal.to_string());
        assert_eq!(written.join(" "), "first second third 4th 11th 12th 20th 21st 22nd 23rd 113th");
        assert_eq!(written.map(|text| text.parse::<Ordinal>().unwrap()), ordinals);
    }

    #[test]
    fn a_challenge_is_matched_only_by_its_number() {
        let takes = |written: &str| [403, 401, 407].map(|status| Statuses(written.into()).contains(Status(status)));
        assert_eq!([takes("4xx or 6xx"), takes("2xx or 407")], [[true, false, false], [false, false, true]]);
    }
}

#[derive(Clone, Copy, Debug, cucumber::Parameter)]
#[param(name = "priority", regex = "normal|imminent peril|emergency")]
pub struct Level(pub Priority);

impl std::str::FromStr for Level {
    type Err = strum::ParseError;

    fn from_str(text: &str) -> Result<Level, Self::Err> {
        text.parse().map(Level)
    }
}

/// A kind of request.
#[derive(Debug, cucumber::Parameter)]
#[param(
    name = "kind",
    regex = r"[a-z][a-z -]* (?:call|pull|push|alert|cancellation|request|response|binding|unbinding)|plain [A-Z]+"
)]
pub struct KindName(pub String);

impl std::str::FromStr for KindName {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<KindName, Self::Err> {
        Ok(KindName(text.into()))
    }
}

/// Which of a party's calls: first, second, third, 4th, 5th and so on.
#[derive(Clone, Copy, Debug, PartialEq, Parameter)]
#[param(name = "ordinal", regex = r"first|second|third|[1-9][0-9]?[0-9]?(?:st|nd|rd|th)")]
pub struct Ordinal(pub usize);

impl Ordinal {
    const WORDS: [&str; 3] = ["first", "second", "third"];
}

impl FromStr for Ordinal {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Ordinal, Self::Err> {
        match Ordinal::WORDS.iter().position(|word| *word == text) {
            Some(index) => Ok(Ordinal(index + 1)),
            None => text.trim_end_matches(char::is_alphabetic).parse().map(Ordinal),
        }
    }
}

impl fmt::Display for Ordinal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0, self.0 % 100, self.0 % 10) {
            (number @ 1..=3, ..) => f.write_str(Ordinal::WORDS[number - 1]),
            (number, 11..=13, _) | (number, _, 0 | 4..) => write!(f, "{number}th"),
            (number, _, last) => write!(f, "{number}{}", ["st", "nd", "rd"][last - 1]),
        }
    }
}
