//! The group key transport payloads in mcvideo-info's `<MKFC-GKTPs>`.

use super::{IMessage, ParseError};
use crate::mcvideo::Param;
use crate::mcvideo::xml::{Element, Ns, Tree};

const NAMESPACE: Ns = Ns::Known("urn:3gpp:ns:mcvideoGKTP:1.0");

pub fn element(messages: &[IMessage]) -> Element {
    let payload = |message: &IMessage| {
        let element = Element::new(NAMESPACE, "GKTP").with_prefix("gktp");
        element.with_attribute("id", &message.key_id().0.to_string()).with_text(&hex::encode_upper(&message.octets))
    };
    Element::new(Ns::INFO, Param::MkfcGktps.name()).with_children(messages.iter().map(payload))
}

/// Each `<GKTP>`, in hex or in base64.
pub fn read(holder: &Element) -> impl Iterator<Item = Result<IMessage, ParseError>> {
    holder.descendants().filter(|element| element.name == "GKTP").map(|element| match hex::decode(element.value()) {
        Ok(octets) => Ok(IMessage::parse(&octets)?),
        Err(_) => IMessage::from_base64(element.value()),
    })
}
