//! The faults in an XML body.

use super::{Edit, Edits, Form, Pool, Subject, Verb, altered, of_uri};
use crate::mcvideo::Param;
use crate::mcvideo::xml::{Element, Ns, Tree};
use crate::sip::Uri;

/// Of an element that holds text, or one wrapper round it.
pub fn set_value(element: &mut Element, value: &str) {
    let is_wrapped = !element.children.is_empty();
    (if is_wrapped { &mut element.children[0] } else { element }).text = value.into();
}

pub fn edits(element: &Element, pool: &Pool) -> Vec<Edit<Element>> {
    let (mut edits, tag, own) = (Edits(Vec::new()), format!("<{}>", element.name), Subject::element(&element.name));
    attributes(&mut edits, element, pool);
    // A wrapped value is edited by way of its wrapper, whose name is the one that a feature uses.
    let leaf = match &element.children[..] {
        [only] if only.name.starts_with("mcvideo") && only.children.is_empty() && Param::of(element).is_some() => {
            Some(only)
        }
        _ => None,
    };
    if let Some(text) = Some(leaf.unwrap_or(element).value()).filter(|text| !text.is_empty()) {
        let other = altered(text, pool);
        edits.push(Verb::Alter, &tag, std::slice::from_ref(&own), move |element| set_value(element, &other));
        let subjects = [own.clone(), Subject::Form(Form::ValueType)];
        edits.push(Verb::Alter, format!("the type of {tag}"), &subjects, |element| set_value(element, "%"));
    }
    if let Some(leaf) = leaf {
        let subjects = [Subject::Form(Form::Wrapper), Subject::element(&leaf.name)];
        edits.push(Verb::Drop, format!("the wrapper in {tag}"), &subjects, |element| {
            element.text = element.children.remove(0).text
        });
        return edits.0;
    }
    edits.push(Verb::Alter, format!("the namespace of {tag}"), &[own, Subject::Form(Form::Namespace)], |element| {
        (element.ns, element.prefix) = (Ns::new("urn:mcvet:other"), "other".into())
    });
    children(&mut edits, element, pool);
    edits.0
}

fn attributes(edits: &mut Edits<Element>, element: &Element, pool: &Pool) {
    let (tag, own) = (format!("<{}>", element.name), Subject::element(&element.name));
    let subjects = |name: &str| [Subject::Attribute(name.into()), own.clone()];
    for (at, attribute) in element.attributes.iter().enumerate().filter(|(_, attribute)| attribute.ns != Ns::XMLNS) {
        let (name, value) = (format!("{tag}@{}", attribute.name), altered(&attribute.value, pool));
        let uri = attribute.value.parse::<Uri>().ok();
        // Another URI in place of one with a request in it would be many faults at once.
        if uri.as_ref().is_none_or(|uri| uri.headers().next().is_none()) {
            edits.push(Verb::Alter, &name, &subjects(&attribute.name), move |element| {
                element.attributes[at].value = value.as_str().into()
            });
        }
        edits.push(Verb::Drop, &name, &subjects(&attribute.name), move |element| _ = element.attributes.remove(at));
        if let Some(uri) = uri {
            edits.nest(of_uri(&uri, &own, pool), "", move |element, edit| {
                let mut uri = uri.clone();
                edit(&mut uri);
                element.attributes[at].value = uri.as_str().into();
            });
        }
    }
    for ((_, name), sample) in
        pool.attributes.iter().filter(|((owner, name), _)| *owner == element.name && element.attribute(name).is_none())
    {
        let (name, sample) = (name.clone(), sample.clone());
        edits.push(Verb::Add, format!("{tag}@{name}"), &subjects(&name), move |element| {
            *element = element.clone().with_attribute(&name, &sample)
        });
    }
}

fn children(edits: &mut Edits<Element>, element: &Element, pool: &Pool) {
    let holds_params = element.is(&Ns::INFO, "anyExt") || element.is(&Ns::INFO, "mcvideo-Params");
    for (at, child) in element.children.iter().enumerate() {
        let (tag, is_extensions) = (format!("<{}>", child.name), child.is(&Ns::INFO, "anyExt"));
        let mut subjects = vec![Subject::element(&child.name)];
        let is_unknown = holds_params && !is_extensions && Param::of(child).is_none();
        subjects.extend(is_unknown.then_some(Subject::Form(Form::UnknownElement)));
        let is_repeat = element.children[..at].iter().any(|earlier| earlier.name == child.name);
        let object = if is_repeat { format!("the second {tag}") } else { tag.clone() };
        edits.push(Verb::Drop, object, &subjects, move |element| _ = element.children.remove(at));
        if is_repeat && element.children[at + 1..].iter().all(|later| later.name != child.name) {
            let name = child.name.clone();
            edits.push(Verb::Drop, format!("every {tag}"), &subjects, move |element| {
                element.children.retain(|child| child.name != name)
            });
        }
        edits.nest(self::edits(child, pool), "", move |element, edit| edit(&mut element.children[at]));
        edits.push(Verb::Repeat, &tag, &subjects, move |element| {
            element.children.insert(at, element.children[at].clone())
        });
        if is_extensions {
            edits.push(Verb::Drop, "the <anyExt> round its elements", &subjects, move |element| {
                let freed = element.children.remove(at).children;
                element.children.extend(freed);
            });
        }
    }
    let is_new = |sample: &Element| {
        Param::of(sample).is_none() && element.children.iter().all(|child| child.name != sample.name)
    };
    for (_, sample) in pool.elements.iter().filter(|((parent, ..), sample)| *parent == element.name && is_new(sample)) {
        let (subjects, sample) = ([Subject::element(&sample.name)], sample.clone());
        edits.push(Verb::Add, format!("<{}>", sample.name), &subjects, move |element| {
            element.children.push(sample.clone())
        });
    }
}
