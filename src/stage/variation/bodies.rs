//! Variations of bodies. One that cannot be read was made so on purpose, and stays as it is.

use fastrand::Rng;

use super::{other_case, with_capital_host};
use crate::mcvideo::codecs::VIDEO_CODEC;
use crate::mcvideo::info::Kind;
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::mcvideo::{Body, Param};
use crate::sip::Draft;
use crate::sip::sdp::Sdp;

/// A codec that no MCVideo function needs to have (RFC 4629), and its payload type.
const OTHER_CODEC: (&str, &str) = ("H263-1998/90000", "119");

fn edit_xml(draft: &mut Draft, bodies: &[Body], mut edit: impl FnMut(&mut Element)) {
    for part in draft.parts.iter_mut().filter(|part| bodies.iter().any(|body| body.is(part))) {
        let Ok(mut root) = Element::read(&part.content) else { continue };
        let before = root.to_document();
        edit(&mut root);
        let after = root.to_document();
        if after != before {
            part.content = after.into();
        }
    }
}

pub fn capitalise_hosts(draft: &mut Draft) {
    edit_xml(draft, &[Body::Info, Body::List], |root| {
        root.for_each_mut(&mut |element| {
            element.text = with_capital_host(&element.text).into();
            for attribute in element.attributes.iter_mut().filter(|attribute| attribute.name == "uri") {
                attribute.value = with_capital_host(&attribute.value).into();
            }
        })
    });
}

/// Only where the schema has `xs:boolean`.
pub fn use_digits(draft: &mut Draft) {
    edit_xml(draft, &[Body::Info], |root| {
        root.for_each_mut(&mut |element| {
            let is_boolean = element.is(&Ns::INFO, "mcvideoBoolean")
                || Param::of(element).is_some_and(|param| param.kind() == Kind::Boolean);
            match element.text.as_str() {
                "true" if is_boolean => element.text = "1".into(),
                "false" if is_boolean => element.text = "0".into(),
                _ => {}
            }
        })
    });
}

/// Gives each entry a list of its own, or puts an empty list before the only one (RFC 4826 3.2).
pub fn split_lists(draft: &mut Draft) {
    edit_xml(draft, &[Body::List], |root| {
        let [list] = &root.children[..] else { return };
        if list.children.is_empty() || list.children.iter().any(|child| !child.is(&Ns::LISTS, "entry")) {
            return;
        }
        let empty = || Element::new(Ns::LISTS, "list");
        let own = list.children.iter().map(|entry| empty().with_child(entry.clone()));
        let lists: Vec<Element> = (list.children.len() == 1).then(empty).into_iter().chain(own).collect();
        root.children = lists;
    });
}

pub fn use_prefixes(draft: &mut Draft, rng: &mut Rng) {
    let prefix = format!("ns{}", rng.u8(1..10));
    edit_xml(draft, &[Body::Info, Body::List, Body::Location, Body::Pidf], |root| give_prefixes(root, &prefix, "ext"));
}

/// Writes the root's namespace with one prefix, and every other with the second.
pub fn give_prefixes(root: &mut Element, own: &str, other: &str) {
    let root_ns = root.ns.clone();
    root.for_each_mut(&mut |element| {
        if element.ns != Ns::NONE {
            element.prefix = if element.ns == root_ns { own } else { other }.into();
        }
        element.attributes.retain(|attribute| attribute.ns != Ns::XMLNS);
    });
}

/// Offers another codec before the mandatory one. The tester's own answers leave it out.
pub fn add_codec(draft: &mut Draft) {
    let (encoding, format) = OTHER_CODEC;
    for part in draft.parts.iter_mut().filter(|part| Body::Sdp.is(part)) {
        let Ok(mut sdp) = Sdp::read(&part.content) else { continue };
        let Some(video) = sdp.media.iter_mut().find(|media| media.port != 0 && media.has_encoding(VIDEO_CODEC)) else {
            continue;
        };
        if video.formats.iter().all(|used| used != format) {
            video.formats.insert(0, format.into());
            video.lines.extend([format!("a=rtpmap:{format} {encoding}")]);
            part.content = sdp.part().content;
        }
    }
}

/// The SDP keeps its place, which is the first.
pub fn reorder(draft: &mut Draft) {
    let first = draft.parts.iter().rposition(|part| Body::Sdp.is(part)).map_or(0, |at| at + 1);
    draft.parts[first..].reverse();
}

/// Media types (RFC 2045 5.1) and the names of codecs (RFC 4855 3).
pub fn change_case(draft: &mut Draft, rng: &mut Rng) {
    for part in draft.parts.iter_mut().filter(|part| Body::of(part).is_some() && !part.content_type.contains(';')) {
        part.content_type = other_case(&part.content_type, rng).into();
        if let Some(text) = std::str::from_utf8(&part.content).ok().filter(|_| Body::Sdp.is(part)) {
            let name = format!(" {VIDEO_CODEC}/");
            part.content = text.replace(&name, &name.to_ascii_lowercase()).into();
        }
    }
}
