//! The single faults that can be put into one message.

mod headers;
mod sdp;
mod xml;

use std::rc::Rc;

use super::pool::Pool;
use crate::mcvideo::refer::{fold, unfold};
use crate::mcvideo::xml::{Element, Tree, boolean};
use crate::mcvideo::{Body, Info, Param, media, tags};
use crate::sip::sdp::Sdp;
use crate::sip::{Draft, H, Message, Method, Part, StartLine, Status, Uri};
use crate::suite::subject::{Form, Statuses, Subject};

#[derive(Clone, Copy, Debug, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Verb {
    Drop,
    Alter,
    Repeat,
    Add,
    Withhold,
    Hide,
}

/// A change to a `T`: a message, an XML tree or a URI.
pub struct Edit<T> {
    pub verb: Verb,
    pub object: String,
    /// What it touches, from the inside out.
    pub subjects: Vec<Subject>,
    apply: Rc<dyn Fn(&mut T)>,
}

struct Edits<T>(Vec<Edit<T>>);

impl<T: 'static> Edits<T> {
    fn push(&mut self, verb: Verb, object: impl ToString, subjects: &[Subject], apply: impl Fn(&mut T) + 'static) {
        self.0.push(Edit { verb, object: object.to_string(), subjects: subjects.to_vec(), apply: Rc::new(apply) });
    }

    /// Takes over the edits of something inside a `T`. `reach` opens that thing, lets it be edited, and puts it back.
    fn nest<U: 'static>(
        &mut self,
        inner: Vec<Edit<U>>,
        suffix: &str,
        reach: impl Fn(&mut T, &dyn Fn(&mut U)) + Clone + 'static,
    ) {
        self.0.extend(inner.into_iter().map(|Edit { verb, object, subjects, apply }| {
            let reach = reach.clone();
            Edit { verb, object: object + suffix, subjects, apply: Rc::new(move |outer: &mut T| reach(outer, &*apply)) }
        }));
    }
}

impl Edit<Draft> {
    pub fn action(&self) -> String {
        format!("{} {}", self.verb, self.object)
    }

    pub fn applied_to(&self, message: &Message) -> Message {
        let mut draft = Draft::of(message);
        (self.apply)(&mut draft);
        draft.build()
    }
}

/// Another value of the same kind.
fn altered(text: &str, pool: &Pool) -> String {
    match (boolean(text).filter(|_| text.len() > 1), text.parse::<u64>(), text.parse::<Uri>()) {
        (Some(flag), ..) => (!flag).to_string(),
        (_, Ok(number), _) => (number ^ 1).to_string(),
        (.., Ok(uri)) if !uri.host().is_empty() => {
            pool.identities.iter().find(|other| **other != uri).map_or_else(String::new, Uri::to_string)
        }
        _ if text == "affiliating" => "affiliated".into(),
        _ if text.len() > 1 && text.ends_with('"') => format!("{}x\"", &text[..text.len() - 1]),
        _ => format!("{text}x"),
    }
}

pub fn of_message(message: &Message, pool: &Pool) -> Vec<Edit<Draft>> {
    let mut edits = Edits(Vec::new());
    match message.status() {
        Some(status) => statuses(&mut edits, status, message.method()),
        None if message.is_initial() => {
            edits.push(Verb::Alter, "Request-URI", &[Subject::RequestUri], |draft: &mut Draft| {
                draft.set_request_uri("sip:elsewhere@mcvet.invalid")
            });
        }
        None => {}
    }
    headers::of_matching(&mut edits, message);
    edits.0.extend(of_content(&Draft::of(message), pool));
    edits.0
}

/// Gives a call the session identity of the call before.
pub fn stale_session(message: &Message, earlier: &Message) -> Option<Edit<Draft>> {
    let is_other = |stale: &&str| message.header(H::Contact).is_some_and(|own| own != *stale);
    let stale = earlier.header(H::Contact).filter(is_other)?.to_owned();
    let (mut edits, subjects) = (Edits(Vec::new()), [Subject::Header(H::Contact)]);
    edits.push(Verb::Alter, "Contact to an earlier call's", &subjects, move |draft: &mut Draft| {
        draft.set(H::Contact, stale.clone())
    });
    edits.0.pop()
}

fn statuses(edits: &mut Edits<Draft>, status: Status, method: Method) {
    let subjects = [Subject::Status(Statuses::Only(status))];
    let others: &[u16] = match status.0 {
        ..200 => &[181],
        200..300 => &[403, 202],
        403 => &[200, 404],
        _ => &[200, 403],
    };
    for &other in others {
        edits.push(Verb::Alter, format!("the status to {other}"), &subjects, move |draft| {
            draft.start = StartLine::Response(Status(other));
            if other == 200 {
                draft.remove(H::Warning);
            }
            if other == 200 && method == Method::Invite {
                draft.set(H::Contact, tags::focus_contact("sip:accepted@mcvet.invalid"));
                draft.parts = vec![media::offer([192, 0, 2, 2].into(), 1, false).part()];
            }
        });
    }
    if status.is_success() && matches!(method, Method::Invite | Method::Refer) {
        edits.push(Verb::Alter, "the status to 403 with warning 150", &subjects, |draft| {
            draft.start = StartLine::Response(Status::FORBIDDEN);
            draft.set(H::Warning, crate::mcvideo::WarningCode::INVALID_COMBINATION.header("mcvet.invalid"));
            draft.parts.clear();
        });
    }
}

/// The edits to headers and bodies.
fn of_content(draft: &Draft, pool: &Pool) -> Vec<Edit<Draft>> {
    let mut edits = Edits(Vec::new());
    headers::of_all(&mut edits, draft, pool);
    for (index, part) in draft.parts.iter().enumerate() {
        body(&mut edits, index, part, pool);
    }
    for (body, part) in pool.parts.values().filter_map(|part| Some((Body::of(part)?, part.clone()))) {
        if !draft.parts.iter().any(|own| body.is(own)) {
            edits.push(Verb::Add, format!("the {body}"), &[Subject::Body(body)], move |draft| {
                draft.parts.push(part.clone())
            });
        }
    }
    // An element that a message has no mcvideo-info for, or no <anyExt>, needs those made too.
    let info = draft.parts.iter().find(|part| Body::Info.is(part)).and_then(|part| Info::read(&part.content).ok());
    let info = info.unwrap_or_default();
    for element in pool.elements.values().filter(|element| Param::of(element).is_some_and(|param| !info.has(param))) {
        let value = element.descendants().map(Tree::value).find(|value| !value.is_empty()).unwrap_or_default();
        let flag = boolean(value).filter(|_| value.len() > 1).map(|flag| format!(" {flag}")).unwrap_or_default();
        // The tester's provocations and encrypted elements lend samples too, which are no claims.
        let is_flag = |(_, name, flag): &(String, String, Option<bool>)| *name == element.name && flag.is_some();
        if flag.is_empty() && pool.elements.keys().any(is_flag) && boolean(value).is_none() {
            continue;
        }
        let (mut object, mut sample, info) = (format!("<{}>{flag}", element.name), element.clone(), info.clone());
        if value.starts_with("sip:") {
            xml::set_value(&mut sample, &altered(value, pool));
            object = format!("a wrong {object}");
        }
        edits.push(Verb::Add, object, &[Subject::element(&element.name)], move |draft| {
            let mut info = info.clone();
            info.insert(sample.clone());
            Body::Info.put(draft, info.part());
        });
    }
    edits.0
}

/// The edits to a request that is escaped in a URI, and to the method that a URI names. `holder` is where it stands.
fn of_uri(uri: &Uri, holder: &Subject, pool: &Pool) -> Vec<Edit<Uri>> {
    let (mut edits, holder) = (Edits(Vec::new()), std::slice::from_ref(holder));
    if let Some(method) = uri.param("method").map(|method| format!(";method={method}")) {
        edits.push(Verb::Drop, "the URI parameter method", holder, move |uri: &mut Uri| {
            *uri = uri.as_str().replace(&method, "").parse().unwrap_or(uri.clone())
        });
    }
    if uri.headers().next().is_some() {
        let (target, request) = (uri.without_headers(), Draft::of(&unfold(uri).request));
        let (other, unchanged) = (altered(target.as_str(), pool).parse().unwrap_or(target.clone()), request.clone());
        edits.push(Verb::Alter, "the referred target", holder, move |uri| *uri = fold(&other, &unchanged));
        let subjects = [Subject::Header(H::ContentType)];
        edits.push(Verb::Alter, "Content-Type of the referred request", &subjects, |uri| {
            *uri = uri.as_str().replacen("Content-Type=", "Content-Type=x", 1).parse().unwrap_or(uri.clone())
        });
        edits.nest(of_content(&request, pool), " of the referred request", move |uri, edit| {
            let mut request = request.clone();
            edit(&mut request);
            *uri = fold(&target, &request);
        });
    }
    edits.0
}

fn body(edits: &mut Edits<Draft>, index: usize, part: &Part, pool: &Pool) {
    let name = Body::of(part).map_or_else(|| part.media_type().into(), |body| body.to_string());
    let whole: Vec<Subject> = Body::of(part).map(Subject::Body).into_iter().collect();
    edits.push(Verb::Drop, format!("the {name}"), &whole, move |draft| _ = draft.parts.remove(index));
    for (at, (header, _)) in part.headers.iter().enumerate() {
        let subjects: Vec<Subject> = H::read(header).map(Subject::Header).into_iter().collect();
        edits.push(Verb::Drop, format!("the {name}'s {header}"), &subjects, move |draft| {
            _ = draft.parts[index].headers.remove(at)
        });
    }
    let first = edits.0.len();
    if let Ok(sdp) = Sdp::read(&part.content) {
        edits.nest(sdp::edits(&sdp, pool), "", move |draft, edit| {
            let mut sdp = sdp.clone();
            edit(&mut sdp);
            draft.parts[index].content = sdp.to_string().into();
        });
    } else if let Ok(root) = Element::read(&part.content) {
        edits.push(Verb::Alter, format!("the syntax of the {name}"), &[Subject::Form(Form::Syntax)], move |draft| {
            let content = &mut draft.parts[index].content;
            content.truncate(content.len() - 2);
        });
        let (inner, root) = (xml::edits(&root, pool), Rc::new(root));
        edits.nest(inner, "", move |draft, edit| {
            let mut root = (*root).clone();
            edit(&mut root);
            draft.parts[index].content = root.to_document().into();
        });
    }
    // A change to what a body says is a change to that body, but a request that is escaped in it is a thing apart.
    for edit in edits.0[first..].iter_mut().filter(|edit| !edit.object.ends_with("of the referred request")) {
        if !matches!(edit.subjects[..], [Subject::Form(_)]) {
            edit.subjects.extend(whole.clone());
        }
    }
}
