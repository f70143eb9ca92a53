//! The REFER that asks for a call over a pre-established session, and the request escaped inside it.

use percent_encoding::percent_decode_str;

use super::{Body, McMessage, lists};
use crate::sip::{Dialog, Draft, H, Method, Part, Uri};

/// One request that a REFER asks for.
#[derive(Clone, Debug)]
pub struct Referred {
    /// The user, group or session. `None` when the REFER's own body gives criteria instead.
    pub target: Option<Uri>,
    /// The headers and bodies for it, as an INVITE.
    pub request: McMessage,
}

#[derive(Clone, Debug)]
pub enum Referral {
    /// A `cid:` URL that points to a resource list.
    List(Vec<Referred>),
    /// A `cid:` URL that points to other bodies.
    Bodies(Referred),
    /// A session to join.
    Session(Referred),
    /// A session to leave, named with `method=BYE`.
    Bye(Uri),
    /// Refer-To is missing or points to nothing.
    Nothing,
}

impl Referral {
    pub fn of(refer: &McMessage) -> Referral {
        let Some(uri) = refer.uri(H::ReferTo) else { return Referral::Nothing };
        let unfold = |uri: &Uri| unfold_in(refer, uri);
        let Some(id) = uri.as_str().get(..4).filter(|scheme| scheme.eq_ignore_ascii_case("cid:")).map(|_| uri.user())
        else {
            return if uri.param("method") == Some("BYE") {
                Referral::Bye(without_method(&uri))
            } else {
                Referral::Session(unfold(&uri))
            };
        };
        // The clauses set Content-ID "to the cid URL", so the prefix is accepted there too.
        let id = percent_decode_str(id).decode_utf8_lossy();
        let names =
            |value: Option<&str>| value.is_some_and(|v| v.trim_matches(['<', '>']).trim_start_matches("cid:") == id);
        let whole = names(refer.header(H::ContentId));
        if refer.part(Body::List).is_some_and(|list| whole || names(list.header(H::ContentId))) {
            Referral::List(refer.list().unwrap_or_default().iter().flatten().map(unfold).collect())
        } else if refer.parts().iter().any(|part| whole || names(part.header(H::ContentId))) {
            Referral::Bodies(Referred { target: None, request: refer.clone() })
        } else {
            Referral::Nothing
        }
    }

    pub fn requests(&self) -> &[Referred] {
        match self {
            Referral::List(requests) => requests,
            Referral::Bodies(request) | Referral::Session(request) => std::slice::from_ref(request),
            Referral::Bye(_) | Referral::Nothing => &[],
        }
    }
}

fn without_method(uri: &Uri) -> Uri {
    let bare = uri.without_headers();
    let is_method = |param: &str| param.split_once('=').is_some_and(|(name, _)| name.eq_ignore_ascii_case("method"));
    let kept: Vec<&str> = bare.as_str().split(';').filter(|piece| !is_method(piece)).collect();
    kept.join(";").parse().unwrap_or_else(|_| bare.clone())
}

/// As `unfold`, with the keys of the message that holds the URI.
pub fn unfold_in(holder: &McMessage, uri: &Uri) -> Referred {
    let referred = unfold(uri);
    Referred { request: holder.enclose((*referred.request).clone()), ..referred }
}

/// Reads the request in a URI's headers portion (RFC 3261 19.1.5).
pub fn unfold(uri: &Uri) -> Referred {
    let target = without_method(uri);
    let mut draft = Draft::request(Method::Invite, &target);
    let (mut content_type, mut content) = (None, None);
    for (name, value) in uri.headers() {
        let text = || String::from_utf8_lossy(&value).into_owned();
        match H::read(&name) {
            _ if name.eq_ignore_ascii_case("body") => content = Some(value.to_vec()),
            Some(H::ContentType) => content_type = Some(text()),
            Some(H::ContentLength) => {}
            Some(known) => draft.add(known, text()),
            None => draft.headers.push((name.into_owned().into(), text())),
        }
    }
    // Several clauses ask for the body and never for its Content-Type.
    let content_type = content_type.unwrap_or_else(|| Body::Info.media_types()[0].into());
    draft.parts.extend(content.map(|content| Part::new(content_type, content)));
    Referred { target: Some(target), request: draft.build().into() }
}

/// Escapes a request's headers and bodies into a URI.
pub fn fold(target: &Uri, request: &Draft) -> Uri {
    let uri = request.headers.iter().fold(target.clone(), |uri, (name, value)| uri.with_header(name, value.as_bytes()));
    match request.body() {
        Some(body) => uri.with_header("Content-Type", body.content_type.as_bytes()).with_header("body", &body.content),
        None => uri,
    }
}

/// Adds the headers that tie a REFER to a pre-established session and spare it a subscription.
pub fn over_session(refer: Draft, session: &Dialog) -> Draft {
    // RFC 4538 3: the tags are named as the recipient sees them.
    let target = format!("{};local-tag={};remote-tag={}", session.call_id, session.remote_tag(), session.local_tag());
    refer
        .with(H::ReferSub, "false")
        .with(H::Supported, "norefersub")
        .with(H::Require, "multiple-refer")
        .with(H::TargetDialog, target)
}

/// Makes these parts the REFER's body, and points Refer-To at it.
pub fn point_to(mut refer: Draft, id: &str, parts: Vec<Part>) -> Draft {
    refer.parts = parts;
    refer.with(H::ReferTo, format!("<cid:{id}>")).with(H::ContentId, format!("<{id}>"))
}

/// A resource list that asks for the same request to each target.
pub fn list_for(targets: &[Uri], request: &Draft) -> Part {
    lists::part(&targets.iter().map(|target| fold(target, request)).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mcvideo::{Info, Param, media};

    #[test]
    fn the_method_is_no_part_of_the_session_to_leave() {
        let session: Uri = "sip:s@x;transport=tcp".parse().unwrap();
        let refer = Draft::request(Method::Refer, &session).with(H::ReferTo, "<sip:s@x;METHOD=BYE;transport=tcp>");
        assert!(matches!(Referral::of(&refer.build().into()), Referral::Bye(uri) if uri == session));
    }

    #[test]
    fn a_request_survives_being_escaped_into_a_list() {
        let targets = ["sip:b@x".parse().unwrap(), "tel:+1".parse().unwrap()];
        let inner = Draft::in_dialog(Method::Invite)
            .with(H::AnswerMode, "Auto")
            .with_part(Info::default().with(Param::McOrg, "R&D <1>").part())
            .with_part(media::offer([127, 0, 0, 1].into(), 1, true).part());
        let refer = point_to(Draft::request(Method::Refer, &targets[0]), "a@b", vec![list_for(&targets, &inner)]);
        let Referral::List(requests) = Referral::of(&refer.build().into()) else { panic!("not a list") };
        let second = &requests[1];
        assert_eq!(second.target.as_ref(), Some(&targets[1]));
        assert_eq!(second.request.header(H::AnswerMode), Some("Auto"));
        assert_eq!(second.request.info().text(Param::McOrg), Some("R&D <1>"));
        assert!(media::has_implicit_request(second.request.sdp().unwrap()));

        let mut astray = refer;
        astray.set(H::ReferTo, "<cid:other@b>");
        assert!(matches!(Referral::of(&astray.build().into()), Referral::Nothing));
    }
}
