//! The other direction of the proof: ways for an IUT to say the same thing, none of which may change a verdict.

use std::collections::{HashSet, VecDeque};

use bytes::Bytes;

use crate::mcvideo::refer::{fold, unfold};
use crate::mcvideo::xml::{Element, Ns};
use crate::mcvideo::{Body, Info, Param};
use crate::net::{Arrival, Iut, Memory};
use crate::sip::endpoint::Transmit;
use crate::sip::value::{Value, split};
use crate::sip::{Draft, H, Message, Method, Part, Status, Time, Uri};
use crate::stage::{give_prefixes, rewrite_lines};
use crate::suite::tap::Tap;

#[derive(Clone, Copy, Debug, PartialEq, strum::EnumIter)]
pub enum Respelling {
    CompactNames,
    OtherCase,
    Folded,
    JoinedLists,
    SplitListsInAnotherOrder,
    EquivalentUris,
    OtherXmlStyle,
    PartsReversedAndNested,
    UnknownAdditions,
    Trying,
    Duplicated,
    /// The first copy of each message that SIP repeats is lost.
    Lossy,
}

pub struct Respelled {
    how: Respelling,
    queue: VecDeque<Arrival>,
    seen: HashSet<Bytes>,
}

impl Respelled {
    pub fn new(how: Respelling) -> Respelled {
        Respelled { how, queue: VecDeque::new(), seen: HashSet::new() }
    }
}

fn respell(message: &Message, how: Respelling) -> Message {
    let mut draft = Draft::of(message);
    respell_draft(&mut draft, how);
    let text = |edit: &dyn Fn(&str) -> String| rewrite_lines(&draft.build(), edit).unwrap();
    let renamed = |rename: &dyn Fn(&str) -> String| {
        text(&|line| line.split_once(':').map(|(name, value)| format!("{}:{value}", rename(name))).unwrap())
    };
    match how {
        Respelling::CompactNames => renamed(&|name| H::read(name).and_then(H::compact).unwrap_or(name).into()),
        Respelling::OtherCase => renamed(&str::to_uppercase),
        Respelling::Folded => text(&|line| {
            let (name, value) = line.split_once(": ").unwrap();
            format!("{name}\t:\r\n {}", split(value, b';').collect::<Vec<_>>().join(" ;\r\n\t"))
        }),
        _ => draft.build(),
    }
}

fn respell_draft(draft: &mut Draft, how: Respelling) {
    let known = |name: &str| H::read(name).filter(|name| !name.is_plumbing());
    match how {
        Respelling::OtherCase => {
            for (name, text) in &mut draft.headers {
                use H::*;
                if matches!(
                    known(name),
                    Some(
                        AnswerMode
                            | PrivAnswerMode
                            | Supported
                            | Require
                            | ResourcePriority
                            | AcceptContact
                            | ReferSub
                            | SessionExpires
                            | FeatureCaps
                    )
                ) {
                    *text = text.to_uppercase();
                }
            }
            draft.parts.iter_mut().for_each(|part| part.content_type = part.content_type.to_uppercase().into());
        }
        Respelling::JoinedLists => {
            for (name, text) in std::mem::take(&mut draft.headers) {
                match draft
                    .headers
                    .iter_mut()
                    .find(|(earlier, _)| *earlier == name && known(&name).is_some_and(H::is_list))
                {
                    Some((_, earlier)) => *earlier = format!("{earlier} , {text}"),
                    None => draft.headers.push((name, text)),
                }
            }
        }
        Respelling::SplitListsInAnotherOrder => {
            let (plumbing, rest): (Vec<_>, Vec<_>) =
                std::mem::take(&mut draft.headers).into_iter().partition(|(name, _)| known(name).is_none());
            for (name, text) in rest.into_iter().rev() {
                let separator = if known(&name).is_some_and(H::is_list) { b',' } else { b'\n' };
                draft.headers.extend(split(&text, separator).map(|value| (name.clone(), value.to_owned())));
            }
            draft.headers.extend(plumbing);
        }
        Respelling::EquivalentUris => {
            if let crate::sip::StartLine::Request(_, uri) = &mut draft.start {
                *uri = equivalent(uri);
            }
            for (_, text) in draft
                .headers
                .iter_mut()
                .filter(|(name, _)| matches!(known(name), Some(H::PAssertedIdentity | H::PPreferredIdentity)))
            {
                *text = format!("\"A, <B>\" <{}>", equivalent(Value::read(text).uri_text()));
            }
        }
        Respelling::UnknownAdditions => {
            draft.headers.push(("X-Vendor".into(), "a, \"b;\" <c>".into()));
            for (_, text) in draft
                .headers
                .iter_mut()
                .filter(|(name, _)| matches!(known(name), Some(H::Contact | H::AnswerMode | H::SessionExpires)))
            {
                text.push_str(";vendor=1");
            }
        }
        _ => {}
    }
    for part in draft.parts.iter_mut().filter(|part| Body::of(part).is_some()) {
        let Ok(mut root) = Element::read(&part.content) else { continue };
        respell_xml(&mut root, how);
        part.content = root.to_document().into();
    }
    if how == Respelling::PartsReversedAndNested && draft.parts.len() > 1 {
        draft.parts.reverse();
        let first = draft.parts.remove(0);
        draft.parts.insert(0, Part::multipart(&[first]));
    }
}

/// The host in capitals and the first letter of the user escaped.
fn equivalent(text: &str) -> String {
    match text
        .strip_prefix("sip:")
        .and_then(|rest| rest.split_once('@'))
        .filter(|_| !text.contains(['?', ';']) && text.ends_with(".org"))
    {
        Some((user, host)) => format!("SIP:%{:02x}{}@{}", user.as_bytes()[0], &user[1..], host.to_uppercase()),
        None => text.into(),
    }
}

fn respell_xml(root: &mut Element, how: Respelling) {
    if how == Respelling::UnknownAdditions && root.ns == Ns::INFO {
        let mut info = Info::from(&root.clone().with_attribute("vendor", "1"));
        info.insert(Element::new(Ns::new("urn:vendor"), Param::AlertInd.name()).with_text("true"));
        *root = info.root().to_element();
    }
    if how == Respelling::OtherXmlStyle {
        give_prefixes(root, "p", "q");
    }
    root.for_each_mut(&mut |element| {
        for attribute in element.attributes.iter_mut().filter(|attribute| attribute.ns == Ns::NONE) {
            if let Some(uri) = attribute.value.parse::<Uri>().ok().filter(|uri| uri.headers().next().is_some()) {
                let mut request = Draft::of(&unfold(&uri).request);
                respell_draft(&mut request, how);
                attribute.value = fold(&uri.without_headers(), &request).as_str().into();
            } else if how == Respelling::EquivalentUris {
                attribute.value = equivalent(&attribute.value).into();
            }
        }
        match how {
            Respelling::EquivalentUris => element.text = equivalent(&element.text).into(),
            Respelling::OtherXmlStyle => {
                element.tail = "\n  ".into();
                element.text = match element.text.as_str() {
                    "true" => " 1 ".into(),
                    "false" => "0".into(),
                    _ => element.text.clone(),
                };
            }
            _ => {}
        }
    });
}

impl Tap for Respelled {
    fn send(&mut self, iut: &mut Memory, transmit: Transmit) {
        if self.how == Respelling::Trying && transmit.message.is_request() && transmit.message.method() != Method::Ack {
            let trying = Draft::response(Status::TRYING)
                .with_copied(&transmit.message, &[H::Via, H::From, H::To, H::CallId, H::CSeq]);
            self.queue.push_back(Arrival::Message(transmit.peer, trying.build()));
        }
        iut.send(transmit);
    }

    fn wait(&mut self, iut: &mut Memory, deadline: Time) -> Option<Arrival> {
        while self.queue.is_empty() {
            let (peer, message) = match iut.wait(deadline)? {
                Arrival::Message(peer, message) => (peer, message),
                other => return Some(other),
            };
            let is_repeated_by_sip = message.status().is_none_or(Status::is_final);
            let copies = match self.how {
                Respelling::Duplicated => 2,
                Respelling::Lossy if is_repeated_by_sip && self.seen.insert(message.bytes().clone()) => 0,
                _ => 1,
            };
            self.queue.extend(std::iter::repeat_n(Arrival::Message(peer, respell(&message, self.how)), copies));
        }
        self.queue.pop_front()
    }
}
