//! Variations of header values.

use fastrand::Rng;

use super::{other_case, with_capital_host};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Method, StartLine};
use crate::stage::Party;

fn values<'a>(draft: &'a mut Draft, names: &'a [H]) -> impl Iterator<Item = &'a mut String> {
    let named = draft.headers.iter_mut().filter(move |(name, _)| names.iter().any(|wanted| name == wanted.as_str()));
    named.map(|(_, value)| value)
}

/// Puts a value before the header's others, on their line or on its own (RFC 3261 7.3.1).
fn put_first(draft: &mut Draft, name: H, value: &str, rng: &mut Rng) {
    match draft.headers.iter().position(|(other, _)| other == name.as_str()) {
        Some(at) if rng.bool() => draft.headers[at].1.insert_str(0, &format!("{value}, ")),
        Some(at) => draft.headers.insert(at, (name.as_str().into(), value.into())),
        None => draft.add(name, value),
    }
}

/// RFC 3261 7.3.1, RFC 4412 3.1 and RFC 5373 2.
pub fn change_case(draft: &mut Draft, rng: &mut Rng) {
    for value in values(draft, &[H::AnswerMode, H::PrivAnswerMode, H::ResourcePriority, H::ReferSub]) {
        *value = other_case(value, rng);
    }
}

/// RFC 5373 2. `require` would let a client refuse a call that it could otherwise answer in its own way.
pub fn add_parameters(draft: &mut Draft, is_to_client: bool) {
    for value in values(draft, &[H::AnswerMode, H::PrivAnswerMode]).filter(|value| !value.contains(';')) {
        value.push_str(if is_to_client { ";example=1" } else { ";require" });
    }
}

pub fn capitalise_hosts(draft: &mut Draft) {
    for value in values(draft, &[H::PAssertedIdentity, H::PPreferredIdentity]) {
        let uri = Value::read(value).uri_text().to_owned();
        *value = value.replacen(&uri, &with_capital_host(&uri), 1);
    }
    if let StartLine::Request(_, uri) = &mut draft.start {
        *uri = with_capital_host(uri);
    }
}

/// The names hold what separates values and parameters outside quotes.
pub fn add_display_names(draft: &mut Draft, rng: &mut Rng) {
    let names = [H::From, H::PAssertedIdentity, H::PPreferredIdentity];
    for value in values(draft, &names).filter(|value| value.starts_with('<')) {
        value.insert_str(0, &format!("\"Unit {}, north; day\" ", rng.u8(1..100)));
    }
}

/// Caller preferences that rule nobody out (RFC 3841 7.2.4), and a user's second identity (RFC 3325 9.1).
pub fn add_values(draft: &mut Draft, party: &Party, rng: &mut Rng) {
    if draft.method().is_none() || draft.get(H::AcceptContact).is_none() {
        return;
    }
    put_first(draft, H::AcceptContact, "*;+example.preferred", rng);
    if draft.method() == Some(Method::Invite) {
        put_first(draft, H::RejectContact, "*;+example.busy", rng);
        put_first(draft, H::RejectContact, "*;+example.away", rng);
    }
    let identities: Vec<String> = values(draft, &[H::PAssertedIdentity]).map(|value| value.clone()).collect();
    if let (Party::User(name), [only]) = (party, &identities[..])
        && !only.contains("tel:")
    {
        // The user's own number, in a country code that is not assigned.
        let number = name.bytes().fold(0, |number, byte| (number * 31 + u32::from(byte)) % 10_000_000);
        put_first(draft, H::PAssertedIdentity, &format!("<tel:+999{number:07}>"), rng);
    }
}

/// A warning that calls for no action (RFC 3261 20.43).
pub fn add_warning(draft: &mut Draft, host: &str, rng: &mut Rng) {
    put_first(draft, H::Warning, &format!("399 {host} \"for information, no action is needed\""), rng);
}

/// A value in a namespace that the IUT does not know, and so ignores (RFC 4412 4.6.2).
pub fn add_priority(draft: &mut Draft, rng: &mut Rng) {
    if draft.method().is_some() && draft.get(H::ResourcePriority).is_some() {
        put_first(draft, H::ResourcePriority, "example.1", rng);
    }
}
