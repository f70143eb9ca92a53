//! The REGISTER by which a SIP core tells an application server of a client's (TS 24.229 5.4.1.7).

use crate::mcvideo::{Info, McMessage};
use crate::sip::endpoint::Endpoint;
use crate::sip::{Draft, H, Hop, Message, Method, Part, Uri};
use crate::testbed::{System, User};

const MEDIA_TYPE: &str = "message/sip";

/// The client's own REGISTER, with this Contact and this body, is enclosed.
pub fn third_party_register(
    sip: &mut Endpoint,
    hop: Hop,
    server: &Uri,
    user: &User,
    contact: &str,
    info: Option<Info>,
    expires: u32,
) -> Draft {
    let domain = format!("sip:{}", user.public.host()).parse().unwrap_or_else(|_| server.clone());
    let mut enclosed = Draft::request(Method::Register, &domain)
        .with(H::Via, format!("SIP/2.0/UDP {};branch=z9hG4bK{}", sip.address(), sip.unique()))
        .with(H::MaxForwards, "69")
        .with(H::From, format!("<{}>;tag={}", user.public, sip.unique()))
        .with_address(H::To, &user.public)
        .with(H::CallId, sip.unique())
        .with(H::CSeq, "1 REGISTER")
        .with(H::Contact, contact)
        .with(H::Expires, expires.to_string());
    enclosed.parts.extend(info.map(|info| info.part()));
    let core = format!("<{}>", sip.contact_uri("core", hop));
    Draft::request(Method::Register, server)
        .with(H::From, &core)
        .with_address(H::To, &user.public)
        .with(H::Contact, core)
        .with(H::Expires, expires.to_string())
        .with_part(Part::new(MEDIA_TYPE, enclosed.build().bytes().clone()))
}

/// A client registers at its domain, and in its own name.
pub fn is_third_party(system: &System, register: &Message) -> bool {
    register.request_uri().is_some_and(|uri| system.is_participating(&uri))
        && register.uri(H::From) != register.uri(H::To)
}

/// The core may enclose its own 200 as well.
pub fn enclosed_register(register: &Message) -> Option<McMessage> {
    let enclosed = register.parts().iter().filter(|part| part.is(MEDIA_TYPE));
    enclosed.map(|part| Message::read(part.content.clone())).find(Message::is_request).map(McMessage::from)
}
