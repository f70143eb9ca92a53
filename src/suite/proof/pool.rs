//! The headers, bodies and requests seen anywhere in the suite's traffic, from which additions are drawn.

use std::collections::BTreeMap;

use super::Baseline;
use crate::catalogue::Role;
use crate::catalogue::results::Frame;
use crate::mcvideo::refer::Referral;
use crate::mcvideo::xml::{Element, Tree, boolean};
use crate::mcvideo::{Body, McMessage};
use crate::net::Memory;
use crate::sip::value::Value;
use crate::sip::{H, Message, Method, Part, Uri};
use crate::testbed::Testbed;

/// Each map keeps the first sample of its kind, so that the pool does not depend on any hash order.
#[derive(Default)]
pub struct Pool {
    pub headers: BTreeMap<(&'static str, String), String>,
    /// By header and parameter name.
    pub params: BTreeMap<(&'static str, String), String>,
    pub parts: BTreeMap<String, Part>,
    /// By parent's name, own name and any boolean value.
    pub elements: BTreeMap<(String, String, Option<bool>), Element>,
    /// By element's name and own name.
    pub attributes: BTreeMap<(String, String), String>,
    pub control_parameters: BTreeMap<String, String>,
    /// Requests outside a dialog that each role sent, by method, by whom they were for and by event package.
    pub requests: BTreeMap<(Role, &'static str, String, String), Message>,
    /// Two identities, so that any identity can be swapped for another.
    pub identities: Vec<Uri>,
}

pub fn is_from_iut(frame: &Frame) -> bool {
    frame.source == Memory::IUT
}

impl Pool {
    pub fn of(baselines: &[Baseline<'_>], bed: &Testbed) -> Pool {
        let mut pool = Pool {
            identities: bed.users().iter().rev().take(2).map(|user| user.id.clone()).collect(),
            ..Pool::default()
        };
        // RFC 4661 has these attributes and 8.3.2.2 forbids them, so no sound traffic lends a sample.
        for (element, name, sample) in [
            ("filter", "uri", "sip:other@mcvet.invalid"),
            ("filter", "domain", "mcvet.invalid"),
            ("include", "type", "xpath"),
        ] {
            pool.attributes.insert((element.into(), name.into()), sample.into());
        }
        for baseline in baselines {
            for frame in baseline.execution.scenario.messages.iter().filter(|frame| frame.ttl.is_none()) {
                let message = McMessage::from(Message::read(frame.bytes.clone()));
                pool.take_from(&message);
                if message.is_request() && message.method() == Method::Refer {
                    Referral::of(&message).requests().iter().for_each(|referred| pool.take_from(&referred.request));
                }
                if is_from_iut(frame) && message.is_initial() && message.method() != Method::Cancel {
                    let event = message.header(H::Event).unwrap_or_default().into();
                    pool.requests
                        .entry((baseline.script.roles[0], message.method().as_str(), frame.to.clone(), event))
                        .or_insert_with(|| (*message).clone());
                }
            }
        }
        pool
    }

    fn take_from(&mut self, message: &McMessage) {
        for (name, text) in message.headers().filter_map(|header| Some((header.known?, header.value))) {
            if name.is_plumbing() || matches!(name, H::ContentType | H::ContentDisposition | H::ContentId) {
                continue;
            }
            let value = Value::read(text);
            // These say different things by their values; of any other, one sample is enough.
            let tells = matches!(name, H::AnswerMode | H::PrivAnswerMode | H::ResourcePriority)
                || name == H::Warning && text.contains("\"149");
            self.headers
                .entry((name.as_str(), if tells { value.head.into() } else { String::new() }))
                .or_insert_with(|| text.into());
            value.params.iter().for_each(|(param, sample)| {
                _ = self.params.entry((name.as_str(), param.into())).or_insert_with(|| sample.into())
            });
        }
        for (body, part) in message.parts().iter().filter_map(|part| Some((Body::of(part)?, part))) {
            self.parts.entry(body.to_string()).or_insert_with(|| part.clone());
            for parent in Element::read(&part.content).iter().flat_map(Element::descendants) {
                for attribute in parent.real_attributes() {
                    self.attributes
                        .entry((parent.name.to_string(), attribute.name.to_string()))
                        .or_insert_with(|| attribute.value.to_string());
                }
                for child in &parent.children {
                    let flag = child.descendants().find_map(|element| boolean(element.value()));
                    self.elements
                        .entry((parent.name.to_string(), child.name.to_string(), flag))
                        .or_insert_with(|| child.clone());
                }
            }
        }
        let control = message
            .sdp()
            .and_then(crate::mcvideo::media::control_stream)
            .and_then(|media| media.format_attribute("fmtp", "MCVideo"));
        for parameter in control.into_iter().flat_map(|text| text.split(';')) {
            self.control_parameters
                .entry(parameter.split('=').next().unwrap_or_default().into())
                .or_insert_with(|| parameter.into());
        }
    }
}
