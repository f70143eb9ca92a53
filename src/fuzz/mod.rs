//! What must hold of each parser for any input. The seeded tests and the cargo-fuzz targets both run these.

#[cfg(test)]
mod tests;

use std::io::Write;

use bytes::{Bytes, BytesMut};

use crate::catalogue::Role;
use crate::judge::{self, Checks, Judge, Node, Observed};
use crate::mcvideo::keys::{IMessage, Party};
use crate::mcvideo::presence::{self, Presence};
use crate::mcvideo::xml::Element;
use crate::mcvideo::{Info, McMessage, lists, media, protection, refer, schema};
use crate::net::{Iut, Memory};
use crate::sip::endpoint::Transmit;
use crate::sip::sdp::Sdp;
use crate::sip::{Message, Part, Peer, Time, Transport, Uri, framing, syntax};
use crate::testbed::Testbed;

/// Any message is framed, judged and handled by every role, and whatever a role sends is well-formed.
pub fn sip(data: &[u8]) {
    let mut stream = BytesMut::from(data);
    while let Ok(Some(framed)) = framing::next_message(&mut stream) {
        assert!(!framed.is_empty());
    }
    let (bed, message) = (Testbed::standard(), Message::read(Bytes::copy_from_slice(data)));
    assert_eq!(message.bytes(), data);
    assert!(syntax::defects(&message).iter().all(|defect| defect.offset <= data.len()));
    let opened = McMessage::with_keys(message.clone(), bed.keys.xpks());
    let mut judge = Judge::new(judge::Settings::live(&bed));
    let chain = [Role::Client, Role::Participating, Role::Controlling, Role::NonControlling];
    for (id, link) in (0..).zip(chain.windows(2)) {
        let (from, to) = (Node { id, role: Some(link[0]) }, Node { id: id + 1, role: Some(link[1]) });
        let observed = Observed { at: Time::ZERO, from, to, message: opened.clone(), is_judged: true };
        judge.observe(&observed, &mut Checks::default());
    }
    for role in chain.into_iter().chain([Role::Server]) {
        let (mut iut, peer) =
            (Memory::new(role, bed.clone()), Peer { transport: Transport::Udp, address: Memory::IUT });
        iut.send(Transmit { peer, message: message.clone(), redial: None });
        assert!(std::iter::from_fn(|| iut.wait(Time::ZERO)).take(1000).count() < 1000);
    }
}

/// A URI equals itself read again, and a header survives being escaped into it.
pub fn uri(data: &[u8]) {
    let Ok(uri) = String::from_utf8_lossy(data).parse::<Uri>() else { return };
    assert_eq!(uri.as_str().parse::<Uri>().as_ref(), Ok(&uri));
    _ = (uri.ip(), uri.port(), uri.param("method"), refer::unfold(&uri).request.info());
    if !uri.host().is_empty() {
        let carrier = uri.without_headers().with_header("body", data);
        assert_eq!(carrier.headers().map(|(_, value)| value.into_owned()).collect::<Vec<_>>(), [data]);
    }
}

/// Each part lies where it says, and any content survives being put in a multipart.
pub fn multipart(data: &[u8]) {
    for leaf in Part::new("multipart/mixed;boundary=mcvet-1-part", data.to_vec()).leaves().0 {
        assert!(data[leaf.offset..].starts_with(&leaf.content));
    }
    let part = Part::new("text/plain", data.to_vec());
    let (leaves, defect) = Part::multipart(&[part.clone(), part]).leaves();
    assert!(defect.is_none() && leaves.len() == 2 && leaves.iter().all(|leaf| leaf.content == data));
}

/// A description is written as it was read, and our answer answers it.
pub fn sdp(data: &[u8]) {
    let Ok(offer) = Sdp::read(&Bytes::copy_from_slice(data)) else { return };
    assert_eq!(Sdp::read(&offer.part().content).as_ref(), Ok(&offer));
    assert_eq!(
        Testbed::standard().access.sip.codecs.answer(&offer, [127, 0, 0, 1].into(), 1).check_answers(&offer),
        Ok(())
    );
    _ = (media::has_implicit_request(&offer), media::mikey(&offer));
}

/// A document is written as it was read, and every reader of a body takes it.
pub fn xml(data: &[u8]) {
    let Ok(root) = Element::read(data) else { return };
    let written = root.to_document();
    assert_eq!(Element::read(written.as_bytes()).map(|again| again.to_document()), Ok(written));
    let mut info = Info::from(&root);
    _ = (schema::validate(info.root()), lists::entries(info.root()), Presence::read(&root), presence::standings(&root));
    protection::open(&mut info, Testbed::standard().keys.xpks(), None);
}

/// What decodes also encodes, to the same message.
pub fn monp(data: &[u8]) {
    let Ok(decoded) = crate::mcvideo::monp::decode(data) else { return };
    let encoded = decoded.message.encode().expect("it came in one datagram");
    assert_eq!(crate::mcvideo::monp::decode(&encoded).map(|again| again.message), Ok(decoded.message));
}

/// An I_MESSAGE is kept octet for octet, and can be asked anything.
pub fn mikey(data: &[u8]) {
    let Ok(message) = IMessage::parse(data) else { return };
    assert_eq!(IMessage::from_key_mgmt(&message.to_key_mgmt()).as_ref(), Ok(&message));
    let bed = Testbed::standard();
    let user = bed.keys.kms().user("sip:bob@mcvideo.example.org");
    _ = (message.names(Party::Responder, user), message.verify(bed.keys.kms()), message.recover(user));
}

/// Any file is unwrapped, reassembled and judged, or refused by name.
pub fn capture(data: &[u8]) {
    let mut file = tempfile::NamedTempFile::new().expect("there is a temporary directory");
    file.write_all(data).expect("it has room");
    let settings = crate::check::Settings { all_sip: true, ..Default::default() };
    if let Err(error) = crate::check::check(&[file.path().into()], settings) {
        assert!(error.to_string().starts_with(&*file.path().to_string_lossy()));
    }
}
