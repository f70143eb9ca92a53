//! The callers' requests, written once with holes and filled in for each call.

use std::io::Write;
use std::net::SocketAddr;

use super::flow::Request;
use crate::mcvideo::tags::{ICSI, Tag};
use crate::mcvideo::xml::{Element, Ns};
use crate::mcvideo::{Body, Info, Param, Priority, SessionType, location, presence};
use crate::sip::{Method, Part, Transport, Uri, sdp};
use crate::testbed::{Sip, System, User};

#[derive(Clone, Copy, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
enum Hole {
    /// Makes the Call-ID, the tag and the branch.
    Call,
    Sequence,
    Public,
    Name,
    /// In a dialog: the Request-URI, and the To and Route lines.
    Target,
    Dialog,
    Id,
    ClientId,
    Group,
    /// The entries of a resource list.
    Called,
    /// The `<affiliation>` elements of a PIDF.
    Affiliations,
    /// A `{` in the user's own text.
    Brace,
}

enum Piece {
    Text(Vec<u8>),
    Hole(Hole),
}

pub struct Template {
    pub method: Method,
    head: Vec<Piece>,
    body: Vec<Piece>,
}

/// What goes into the holes.
pub struct Filling<'a> {
    pub call: u64,
    pub sequence: u32,
    pub user: &'a User,
    /// The group of the call or, for an affiliation, all the user's groups.
    pub groups: &'a [Uri],
    pub called: &'a mut dyn Iterator<Item = &'a Uri>,
    pub target: &'a str,
    pub dialog: &'a str,
}

/// Who sends the requests, and to what system.
pub struct Origin<'a> {
    /// Begins every Call-ID.
    pub instance: &'a str,
    pub address: SocketAddr,
    pub transport: Transport,
    pub system: &'a System,
    pub sip: &'a Sip,
}

impl Origin<'_> {
    /// A Via whose branch ends in `suffix`.
    pub fn via(&self, suffix: &str) -> String {
        format!(
            "Via: SIP/2.0/{} {};branch=z9hG4bK{}{suffix};rport\r\nMax-Forwards: 70\r\n",
            self.transport.as_str(),
            self.address,
            self.instance
        )
    }

    pub fn extra_headers(&self) -> String {
        self.sip.read_headers().map(|(name, value)| format!("{name}: {}\r\n", value.expose())).collect()
    }

    pub fn contact(&self, user: &str) -> String {
        let transport = if self.transport.is_reliable() {
            format!(";transport={}", self.transport.as_str().to_lowercase())
        } else {
            String::new()
        };
        crate::mcvideo::tags::contact(&format!("sip:{user}@{}{transport}", self.address))
    }
}

impl Template {
    pub fn new(request: Request, origin: &Origin<'_>) -> Template {
        let (method, in_dialog) = match request {
            Request::Alert | Request::EndAlert => (Method::Message, false),
            Request::Publish => (Method::Publish, false),
            Request::Bye => (Method::Bye, true),
            Request::Refresh | Request::EndEmergency => (Method::Invite, true),
            _ => (Method::Invite, false),
        };
        let (instance, service) = (origin.instance, &origin.system.participating);
        // A second transaction outside a dialog needs a Call-ID of its own.
        let call_id = if request == Request::EndAlert { "{call}.end" } else { "{call}" };
        let mut head = format!(
            "{method} {} SIP/2.0\r\n{}",
            if in_dialog { "{target}" } else { service.as_str() },
            origin.via("{call}.{sequence}")
        );
        head += &format!(
            "From: <{{public}}>;tag={{call}}\r\nCall-ID: {instance}{call_id}\r\nCSeq: {{sequence}} {method}\r\n"
        );
        head += &match in_dialog {
            true => "{dialog}".into(),
            false => format!("To: <{service}>\r\nP-Asserted-Identity: <{{public}}>\r\nP-Preferred-Service: {ICSI}\r\n"),
        };
        if !in_dialog && request != Request::Publish {
            head.extend([Tag::McVideo, Tag::Icsi].map(|tag| format!("Accept-Contact: *;{tag};require;explicit\r\n")));
        }
        if method == Method::Invite {
            head += &format!("Contact: {}\r\nSupported: timer\r\n", origin.contact("{name}"));
            // Otherwise the server chooses, as a caller here does not try again after a 422.
            head.extend(origin.sip.given_interval.map(|seconds| format!("Session-Expires: {seconds}\r\n")));
        }
        head += &literal(&origin.extra_headers());
        let priority = |priority| format!("Resource-Priority: {}\r\n", origin.system.priority(priority));
        head += &match request {
            Request::PrivateInvite => "Answer-Mode: Auto\r\n".into(),
            Request::EmergencyInvite => priority(Priority::Emergency),
            Request::EndEmergency => priority(Priority::Normal),
            Request::Publish => format!("Event: presence\r\nExpires: {}\r\n", presence::FOREVER),
            _ => String::new(),
        };
        let body = match &bodies(request, origin)[..] {
            [] => None,
            [only] => Some(only.clone()),
            several => Some(Part::multipart(several)),
        };
        head.extend(body.iter().map(|body| format!("Content-Type: {}\r\n", body.content_type)));
        let body = body.map(|body| String::from_utf8_lossy(&body.content).into_owned()).unwrap_or_default();
        Template { method, head: pieces(&head), body: pieces(&body) }
    }

    /// Writes the request into `out`. `scratch` is only working space.
    pub fn fill(&self, filling: &mut Filling<'_>, out: &mut Vec<u8>, scratch: &mut Vec<u8>) {
        out.clear();
        scratch.clear();
        write(&self.head, filling, out);
        write(&self.body, filling, scratch);
        out.extend_from_slice(b"Content-Length: ");
        write_number(out, scratch.len() as u64);
        out.extend_from_slice(b"\r\n\r\n");
        out.extend_from_slice(scratch);
    }
}

fn bodies(request: Request, origin: &Origin<'_>) -> Vec<Part> {
    let sdp =
        || Part::new(sdp::MEDIA_TYPE, literal(&origin.sip.codecs.offer(origin.address.ip(), 1, false).to_string()));
    let list = || {
        let list = Element::new(Ns::LISTS, "list").with_text("{called}");
        Body::List
            .part(&Element::new(Ns::LISTS, "resource-lists").with_child(list))
            .with(crate::sip::H::ContentDisposition, "recipient-list")
    };
    let info = |kind: SessionType| Info::default().with(Param::SessionType, kind);
    let on_group = |info: Info| info.with(Param::RequestUri, "{group}").with(Param::ClientId, "{client_id}");
    let prearranged = || on_group(info(SessionType::Prearranged));
    match request {
        Request::PrivateInvite => vec![sdp(), info(SessionType::Private).part(), list()],
        Request::AdhocInvite => {
            vec![sdp(), info(SessionType::Adhoc).with(Param::ClientId, "{client_id}").part(), list()]
        }
        Request::GroupInvite => vec![sdp(), prearranged().part()],
        Request::EmergencyInvite => {
            vec![sdp(), prearranged().with(Param::EmergencyInd, true).with(Param::AlertInd, false).part()]
        }
        Request::EndEmergency => vec![sdp(), prearranged().with(Param::EmergencyInd, false).part()],
        Request::Refresh => vec![sdp()],
        Request::Alert => vec![on_group(Info::default()).with(Param::AlertInd, true).part(), location::report(true)],
        Request::EndAlert => vec![on_group(Info::default()).with(Param::AlertInd, false).part()],
        Request::Publish => {
            let pidf = format!(
                r#"<presence xmlns="{}" xmlns:m="{}" entity="{{id}}"><tuple id="{{client_id}}"><status>{{affiliations}}</status></tuple><m:p-id>{}{{call}}</m:p-id></presence>"#,
                Ns::PIDF.as_str(),
                Ns::AFFILIATION.as_str(),
                origin.instance
            );
            vec![Info::default().with(Param::RequestUri, "{id}").part(), Part::new(Body::Pidf.media_types()[0], pidf)]
        }
        Request::Bye => Vec::new(),
    }
}

fn literal(text: &str) -> String {
    text.replace('{', "{brace}")
}

fn pieces(text: &str) -> Vec<Piece> {
    let mut parts = text.split('{');
    let mut pieces = vec![Piece::Text(parts.next().unwrap_or_default().into())];
    for part in parts {
        match part.split_once('}').and_then(|(name, rest)| Some((name.parse().ok()?, rest))) {
            Some((hole, rest)) => pieces.extend([Piece::Hole(hole), Piece::Text(rest.into())]),
            None => pieces.push(Piece::Text(format!("{{{part}").into())),
        }
    }
    pieces
}

fn write(pieces: &[Piece], filling: &mut Filling<'_>, out: &mut Vec<u8>) {
    let escaped = |out: &mut Vec<u8>, text: &str| out.extend_from_slice(quick_xml::escape::escape(text).as_bytes());
    let elements = |out: &mut Vec<u8>, start: &str, uris: &mut dyn Iterator<Item = &Uri>| {
        for uri in uris {
            out.extend_from_slice(start.as_bytes());
            escaped(out, uri.as_str());
            out.extend_from_slice(b"\"/>");
        }
    };
    for piece in pieces {
        match piece {
            Piece::Text(text) => out.extend_from_slice(text),
            Piece::Hole(Hole::Brace) => out.push(b'{'),
            Piece::Hole(Hole::Call) => write_number(out, filling.call),
            Piece::Hole(Hole::Sequence) => write_number(out, filling.sequence.into()),
            Piece::Hole(Hole::Public) => out.extend_from_slice(filling.user.public.as_str().as_bytes()),
            Piece::Hole(Hole::Name) => out.extend_from_slice(filling.user.name.as_bytes()),
            Piece::Hole(Hole::Target) => out.extend_from_slice(filling.target.as_bytes()),
            Piece::Hole(Hole::Dialog) => out.extend_from_slice(filling.dialog.as_bytes()),
            Piece::Hole(Hole::Id) => escaped(out, filling.user.id.as_str()),
            Piece::Hole(Hole::ClientId) => escaped(out, &filling.user.client_id),
            Piece::Hole(Hole::Group) => escaped(out, filling.groups.first().map_or("", Uri::as_str)),
            Piece::Hole(Hole::Called) => elements(out, "<entry uri=\"", filling.called),
            Piece::Hole(Hole::Affiliations) => elements(out, "<m:affiliation group=\"", &mut filling.groups.iter()),
        }
    }
}

pub fn write_number(out: &mut Vec<u8>, number: u64) {
    _ = write!(out, "{number}");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sip::{H, Message};
    use crate::testbed::Testbed;

    #[test]
    fn a_request_has_the_sip_settings_as_written() {
        let text = "version: 1\nsip:\n  session-interval: 2m\n  headers: { X-Lab: '{call}' }\n  \
            codecs: { video: ['a=rtpmap:99 H265/90000'] }";
        let bed = Testbed::parse(text, "bed.yaml".as_ref()).unwrap();
        let (address, system, sip) = (([127, 0, 0, 1], 5060).into(), &bed.system, &bed.access.sip);
        let origin = Origin { instance: "i", address, transport: Transport::Tcp, system, sip };
        let (user, called, mut out) = (&bed.users()[0], &mut std::iter::empty(), Vec::new());
        let mut filling = Filling { call: 7, sequence: 1, user, groups: &[], called, target: "", dialog: "" };
        Template::new(Request::GroupInvite, &origin).fill(&mut filling, &mut out, &mut Vec::new());
        let text = String::from_utf8(out).unwrap();
        assert!(text.contains("\r\nX-Lab: {call}\r\n") && text.contains(" RTP/AVP 99\r\n"), "{text}");
        assert_eq!(Message::read(text.into()).number(H::SessionExpires), Some(120));
    }
}
