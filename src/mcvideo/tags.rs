//! The feature tags and service identifier that mark a request as MCVideo (RFC 3840, RFC 3841, RFC 6050).

use percent_encoding::percent_decode_str;

use crate::sip::value::{Params, unquote};
use crate::sip::{Draft, H, Message};

pub const ICSI: &str = "urn:urn-7:3gpp-service.ims.icsi.mcvideo";
pub const INFO_PACKAGE: &str = "g.3gpp.mcvideo-info";
pub const TRANSMISSION_PACKAGE: &str = "g.3gpp.mcvideo-transmission-request";
/// The Feature-Caps indicator that lets a user release an ambient viewing call (D.3).
pub const AMBIENT_RELEASE: &str = "+g.3gpp.mcvideo.ambient-viewing-call-release";

#[derive(Clone, Copy, Debug, PartialEq, strum::Display, strum::IntoStaticStr)]
pub enum Tag {
    #[strum(to_string = "+g.3gpp.mcvideo")]
    McVideo,
    #[strum(to_string = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo\"")]
    Icsi,
    #[strum(to_string = "isfocus")]
    Focus,
}

impl Tag {
    pub fn is_among(self, params: Params<'_>) -> bool {
        let is_set = |name| params.get(name).is_some_and(|v| v.is_empty() || unquote(v).eq_ignore_ascii_case("TRUE"));
        match self {
            Tag::McVideo => is_set("+g.3gpp.mcvideo"),
            Tag::Focus => is_set("isfocus"),
            Tag::Icsi => params.get("+g.3gpp.icsi-ref").is_some_and(|list| {
                let lower = |byte: u8| byte.to_ascii_lowercase();
                list == &<&str>::from(self)["+g.3gpp.icsi-ref=".len()..]
                    || unquote(list)
                        .split(',')
                        .any(|icsi| percent_decode_str(icsi.trim_ascii()).map(lower).eq(ICSI.bytes()))
            }),
        }
    }

    /// Whether some value of the header carries it.
    pub fn is_in(self, message: &Message, header: H) -> bool {
        message.values(header).any(|value| self.is_among(value.params))
    }

    /// Whether an Accept-Contact carries it with `require` and `explicit`.
    pub fn is_required_by(self, message: &Message) -> bool {
        message
            .values(H::AcceptContact)
            .any(|v| self.is_among(v.params) && v.params.has("require") && v.params.has("explicit"))
    }
}

/// A Contact value with both MCVideo tags.
pub fn contact(uri: &str) -> String {
    ["<", uri, ">;", Tag::McVideo.into(), ";", Tag::Icsi.into()].concat()
}

/// The Contact value of a function that hosts a session.
pub fn focus_contact(uri: &str) -> String {
    [&contact(uri), ";", Tag::Focus.into()].concat()
}

/// Adds an Accept-Contact for each of the two tags.
pub fn require_both(draft: Draft) -> Draft {
    [Tag::McVideo, Tag::Icsi]
        .iter()
        .fold(draft, |draft, tag| draft.with(H::AcceptContact, ["*;", tag.into(), ";require;explicit"].concat()))
}

/// The Supported header of a function's 200 to an INVITE (6.3.3.2.3.2).
pub const FUNCTION_SUPPORTS: &str = "tdialog, norefersub, explicitsub, nosub";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::value::Value;

    #[test]
    fn a_tag_is_found_in_any_legal_spelling_and_no_other() {
        let has = |tag: Tag, text: &str| tag.is_among(Value::read(text).params);
        assert!(has(
            Tag::Icsi,
            r#"*;+G.3gpp.ICSI-ref = "urn%3aurn-7%3a3gpp-service.ims.icsi.mcptt,urn%3aurn-7%3a3gpp-service.ims.icsi.mcvideo""#
        ));
        assert!(!has(Tag::Icsi, r#"*;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo2""#));
        assert!(has(Tag::McVideo, r#"*;+g.3gpp.mcvideo="TRUE""#));
        assert!(!has(Tag::McVideo, r#"*;+g.3gpp.mcvideo="FALSE""#));
        assert!(!has(Tag::McVideo, "<sip:a@x;+g.3gpp.mcvideo>"));
    }
}
