//! The faults in a message's headers.

use super::{Edits, Pool, Subject, Verb, altered, of_uri};
use crate::sip::value::{Value, WarningValue, quote, split};
use crate::sip::{Draft, H, Message};

/// Takes a response out of its transaction, or a request out of its dialog.
pub fn of_matching(edits: &mut Edits<Draft>, message: &Message) {
    let (name, text) = match message.status() {
        Some(_) => (H::Via, message.header(H::Via).unwrap_or_default().replacen("z9hG4bK", "z9hG4bKx", 1)),
        None if message.tag(H::To).is_some() => (H::CallId, format!("x{}", message.call_id())),
        None => return,
    };
    edits.push(Verb::Alter, name, &[Subject::Header(name)], move |draft| draft.set(name, text.clone()));
}

pub fn of_all(edits: &mut Edits<Draft>, draft: &Draft, pool: &Pool) {
    for (index, (name, text)) in draft.headers.iter().enumerate() {
        if let Some(known) = H::read(name).filter(|known| !known.is_plumbing()) {
            let is_repeat = draft.headers[..index].iter().any(|(earlier, _)| earlier == name);
            let object = if is_repeat { format!("the second {known}") } else { known.to_string() };
            edits.push(Verb::Drop, object, &[Subject::Header(known)], move |draft| _ = draft.headers.remove(index));
            of_value(edits, index, known, text, pool);
        }
    }
    for ((name, telling), sample) in &pool.headers {
        if let Some(name) = H::read(name).filter(|_| draft.headers.iter().all(|(_, text)| text != sample)) {
            let (object, sample) = (
                format!("{name} {}", if name == H::Warning && !telling.is_empty() { "149" } else { telling }),
                sample.clone(),
            );
            edits
                .push(Verb::Add, object.trim(), &[Subject::Header(name)], move |draft| draft.add(name, sample.clone()));
        }
    }
}

fn of_value(edits: &mut Edits<Draft>, index: usize, name: H, text: &str, pool: &Pool) {
    let value = Value::read(text);
    let mut set = |verb, object: String, param: Option<&str>, text: String| {
        let subjects = param.map(|param| Subject::Parameter(param.into())).into_iter().chain([Subject::Header(name)]);
        edits.push(verb, object, &subjects.collect::<Vec<_>>(), move |draft| draft.headers[index].1.clone_from(&text))
    };
    let values: Vec<&str> = split(text, b',').filter(|_| name.is_list()).collect();
    if let [first, _, ..] = values[..] {
        set(Verb::Drop, format!("all but the first value of {name}"), None, first.into());
    }
    if let Some(warning) = WarningValue::read(text).filter(|_| name == H::Warning) {
        let (code, words) = warning.text.split_once(' ').unwrap_or((&warning.text, ""));
        let other = format!("399 {} {}", warning.agent, quote(&format!("{} {words}", altered(code, pool))));
        return set(Verb::Alter, "the number of the warning".into(), None, other);
    }
    let params = &text[text.find(value.head).unwrap_or(0) + value.head.len()..];
    let head =
        if name.is_address() { format!("<{}>", altered(value.uri_text(), pool)) } else { altered(value.head, pool) };
    if value.head != "*" {
        set(Verb::Alter, name.to_string(), None, head + params);
    }
    for (param, content) in value.params.iter() {
        set(Verb::Drop, format!("{name};{param}"), Some(param), value.with_param(param, None));
        if !content.is_empty() {
            let other = value.with_param(param, Some(&altered(content, pool)));
            set(Verb::Alter, format!("{name};{param}"), Some(param), other);
        }
    }
    for ((_, param), sample) in
        pool.params.iter().filter(|((header, param), _)| *header == name.as_str() && !value.params.has(param))
    {
        set(Verb::Add, format!("{name};{param}"), Some(param), value.with_param(param, Some(sample)));
        if !sample.is_empty() {
            let other = value.with_param(param, Some(&altered(sample, pool)));
            set(Verb::Add, format!("a wrong {name};{param}"), Some(param), other);
        }
    }
    if let Some(uri) = value.uri().filter(|_| name == H::ReferTo) {
        edits.nest(of_uri(&uri, &Subject::Header(name), pool), "", move |draft, edit| {
            let mut uri = uri.clone();
            edit(&mut uri);
            draft.headers[index].1 = format!("<{uri}>");
        });
    }
}
