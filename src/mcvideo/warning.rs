//! MCVideo warning texts (4.4): `Warning: 399 host "107 user not authorised…"`.

use std::fmt;

use crate::sip::value::{WarningValue, quote};
use crate::sip::{H, Message, Status};

/// The three digits that begin a warning text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WarningCode(pub u16);

macro_rules! codes {
    ($($name:ident $code:literal $status:literal $text:literal,)*) => {
        impl WarningCode {
            $(pub const $name: WarningCode = WarningCode($code);)*
            const KNOWN: &[(WarningCode, Status, &str)] = &[$((WarningCode::$name, Status($status), $text),)*];
        }
    };
}

codes! {
    NOT_ALLOWED 100 403 "function not allowed due to local policy",
    NOT_AUTHORISED 101 403 "service authorisation failed",
    TOO_MANY_AFFILIATIONS 102 486 "too many simultaneous affiliations",
    TOO_MANY_GROUP_CALLS 103 486 "maximum simultaneous MCVideo group calls reached",
    NO_FOCUS 104 403 "isfocus not assigned",
    BROADCAST_SUBSCRIPTION 105 480 "subscription not allowed in a broadcast group call",
    NO_PRIVATE_CALLS 107 403 "user not authorised to make private calls",
    NO_CHAT_CALLS 108 403 "user not authorised to make chat group calls",
    NO_PREARRANGED_CALLS 109 403 "user not authorised to make prearranged group calls",
    DECLINED 110 480 "user declined the call invitation",
    WITHOUT_REQUIRED 111 200 "group call proceeded without all required group members",
    ABANDONED 112 480 "group call abandoned due to required group members not part of the group session",
    NO_SUCH_GROUP 113 404 "group document does not exist",
    GROUP_DISABLED 115 403 "group is disabled",
    NOT_A_MEMBER 116 403 "user is not part of the MCVideo group",
    GROUP_IS_PREARRANGED 117 404 "the group identity indicated in the request is a prearranged group",
    GROUP_IS_CHAT 118 404 "the group identity indicated in the request is a chat group",
    MAY_NOT_START 119 403 "user is not authorised to initiate the group call",
    NOT_AFFILIATED 120 403 "user is not affiliated to this group",
    MAY_NOT_JOIN 121 403 "user is not authorised to join the group call",
    TOO_MANY_PARTICIPANTS 122 486 "too many participants",
    SESSION_EXISTS 123 200 "MCVideo session already exists",
    NO_AUTOMATIC 125 403 "user not authorised to make private call with automatic commencement",
    NO_MANUAL 126 403 "user not authorised to make private call with manual commencement",
    NOT_TO_BE_CALLED 127 403 "user not authorised to be called in private call",
    BAD_SIGNATURE 136 488 "authentication of the MIKEY-SAKKE I_MESSAGE failed",
    NO_SUCH_CALL 137 404 "the indicated group call does not exist",
    NO_CONFERENCE_EVENTS 138 403 "subscription of conference events not allowed",
    CANNOT_DECRYPT 140 403 "unable to decrypt XML content",
    UNKNOWN_USER 141 404 "user unknown to the participating function",
    NO_CONTROLLER 142 404 "unable to determine the controlling function",
    NO_FORCED_ANSWER 143 403 "not authorised to force auto answer",
    NOT_THIS_USER 144 403 "user not authorised to call this particular user",
    NO_CALLED_PARTY 145 403 "unable to determine called party",
    NO_SETTINGS 146 480 "T-PF unable to determine the service settings for the called user",
    INFO_PENDING 149 200 "SIP INFO request pending",
    INVALID_COMBINATION 150 403 "invalid combinations of data received in MIME body",
    NO_AMBIENT_VIEWING 154 403 "The MCVideo user is not authorised to make an ambient viewing call",
    NO_GROUP_CHANGE 155 403 "user not authorised to change user's selected group",
    NOT_BY_THIS_USER 159 403 "user not authorised to be called by this originating user",
    TOO_MANY_AUTHORISATIONS 166 486 "maximum number of service authorizations reached",
    PRECONFIGURED_CALL 167 403 "call is not allowed on the preconfigured group",
    PRECONFIGURED_ALERT 168 403 "alert is not allowed on the preconfigured group",
    NOT_THIS_ALIAS 171 403 "functional alias not allowed to call this particular functional alias",
    NO_BINDING 176 403 "user not authorized to request for binding/unbinding of a functional alias with the MCVideo group(s) for the MCVideo user",
    NO_BINDING_TARGET 177 403 "unable to determine target functional alias or group for creating/removing a binding information for the MCVideo user",
    BINDING_EXISTS 178 403 "MCVideo group binding already exists with other functional alias",
    NO_ADHOC_BY_POLICY 184 403 "user not authorised to make adhoc group calls",
    NO_ADHOC 185 403 "user is not authorised to initiate the adhoc group call",
    NO_LOCATION_TARGET 191 403 "Invalid location request target client list",
    NO_LOCATION_REQUEST 192 403 "user not authorized to request location information",
    NO_LOCATION_CONFIGURATION 193 403 "user not authorized to request location configuration changes",
}

impl WarningCode {
    fn entry(self) -> Option<&'static (WarningCode, Status, &'static str)> {
        WarningCode::KNOWN.iter().find(|(code, ..)| *code == self)
    }

    /// The status that it is sent with.
    pub fn status(self) -> Status {
        self.entry().map_or(Status::FORBIDDEN, |entry| entry.1)
    }

    pub fn text(self) -> Option<&'static str> {
        self.entry().map(|entry| entry.2)
    }

    /// The words of Release 19, where they differ.
    fn later_text(self) -> Option<&'static str> {
        Some(match self {
            WarningCode::MAY_NOT_JOIN => "user is not allowed to join the group call",
            WarningCode::INFO_PENDING => "SIP-INFO request pending",
            WarningCode::NO_AMBIENT_VIEWING => "user not authorised to make ambient viewing call",
            WarningCode::BINDING_EXISTS => {
                "MCVideo group binding already exists with other functional alias for the MCVideo user"
            }
            WarningCode::NO_ADHOC => "user not authorised to initiate the adhoc group call",
            _ => return None,
        })
    }

    /// The value of a Warning header from `host`.
    pub fn header(self, host: &str) -> String {
        format!("399 {host} {}", quote(&format!("{self} {}", self.text().unwrap_or("refused"))))
    }

    pub fn is_in(self, message: &Message) -> bool {
        Warning::all(message).any(|warning| warning.code == self)
    }
}

impl fmt::Display for WarningCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    /// The header's own code, which 4.4 sets to 399.
    pub sip_code: u16,
    pub code: WarningCode,
    pub text: String,
}

impl Warning {
    /// Whether the words after the number are the standard's. Warning 100 ends in a reason of the sender's choice.
    pub fn has_standard_words(&self) -> bool {
        const BEFORE_REASON: &str = "function not allowed due to ";
        match self.code {
            WarningCode::NOT_ALLOWED => {
                self.text.get(..BEFORE_REASON.len()).is_some_and(|start| start.eq_ignore_ascii_case(BEFORE_REASON))
            }
            // Only the words of their MCPTT twins are known.
            WarningCode::TOO_MANY_AUTHORISATIONS | WarningCode::WITHOUT_REQUIRED => true,
            code => {
                let is_worded = |text: &str| self.text.eq_ignore_ascii_case(text);
                code.text().is_none_or(is_worded) || code.later_text().is_some_and(is_worded)
            }
        }
    }

    /// The Warning values whose text begins with three digits.
    pub fn all(message: &Message) -> impl Iterator<Item = Warning> {
        message.texts(H::Warning).filter_map(WarningValue::read).filter_map(|value| {
            let text = value.text.trim_ascii();
            let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
            let code = WarningCode(digits.parse().ok().filter(|_| digits.len() == 3)?);
            Some(Warning { sip_code: value.code, code, text: rest.trim_ascii().into() })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::Draft;

    #[test]
    fn codes_are_read_from_the_text_of_any_value() {
        let values =
            format!("301 a \"107 is, here, no code\", 399 b \"1070 x\", {}", WarningCode::NO_GROUP_CHANGE.header("c"));
        let response = Draft::response(Status::FORBIDDEN).with(H::Warning, values).build();
        let codes: Vec<_> = Warning::all(&response).map(|warning| (warning.sip_code, warning.code.0)).collect();
        assert_eq!(codes, [(301, 107), (399, 155)]);
    }

    #[test]
    fn a_warning_has_the_words_of_some_release_and_only_100_has_a_free_reason() {
        let is_standard = |code, text: &str| {
            Warning { sip_code: 399, code: WarningCode(code), text: text.into() }.has_standard_words()
        };
        assert!(is_standard(100, "function not allowed due to user authorisation"));
        assert!(!is_standard(100, "function not allowed due to") && !is_standard(100, "barred"));
        assert!(is_standard(149, "SIP INFO request pending") && is_standard(149, "SIP-INFO request pending"));
        assert!(is_standard(145, "Unable to determine called party"));
        assert!(!is_standard(145, "unable to determine called party today"));
    }
}
