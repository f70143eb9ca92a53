//! The single faults that can be put into one message.

use std::rc::Rc;

use super::pool::Pool;
use crate::mcvideo::keys::IMessage;
use crate::mcvideo::refer::{fold, unfold};
use crate::mcvideo::xml::{Element, Ns, Tree, boolean};
use crate::mcvideo::{Body, Info, Param, media, tags};
use crate::sip::sdp::Sdp;
use crate::sip::value::{Value, WarningValue, quote};
use crate::sip::{Draft, H, Message, Method, Part, StartLine, Status, Uri};

/// A change to a `T`: a message, an XML tree or a URI.
pub struct Edit<T> {
    pub name: String,
    pub keyword: String,
    pub is_addition: bool,
    apply: Rc<dyn Fn(&mut T)>,
}

struct Edits<T>(Vec<Edit<T>>);

impl<T: 'static> Edits<T> {
    /// `verb` is drop, alter, repeat or add.
    fn push(&mut self, verb: &str, keyword: &str, apply: impl Fn(&mut T) + 'static) {
        let is_addition = matches!(verb, "add" | "repeat");
        let word = keyword.rsplit([';', '@', ' ']).next().unwrap_or(keyword).trim_matches(['<', '>']);
        self.0.push(Edit {
            name: format!("{verb} {keyword}"),
            keyword: word.into(),
            is_addition,
            apply: Rc::new(apply),
        });
    }

    /// Takes over the edits of something inside a `T`. `reach` opens that thing, lets it be edited, and puts it back.
    fn nest<U: 'static>(
        &mut self,
        inner: Vec<Edit<U>>,
        suffix: &str,
        reach: impl Fn(&mut T, &dyn Fn(&mut U)) + Clone + 'static,
    ) {
        self.0.extend(inner.into_iter().map(|Edit { name, keyword, is_addition, apply }| {
            let reach = reach.clone();
            Edit {
                name: name + suffix,
                keyword,
                is_addition,
                apply: Rc::new(move |outer: &mut T| reach(outer, &*apply)),
            }
        }));
    }
}

impl Edit<Draft> {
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
        _ if text.len() > 1 && text.ends_with('"') => format!("{}x\"", &text[..text.len() - 1]),
        _ => format!("{text}x"),
    }
}

pub fn of_message(message: &Message, pool: &Pool) -> Vec<Edit<Draft>> {
    let mut edits = Edits(Vec::new());
    match message.status() {
        Some(status) => statuses(&mut edits, status, message.method()),
        None if message.is_initial() => {
            edits
                .push("alter", "Request-URI", |draft: &mut Draft| draft.set_request_uri("sip:elsewhere@mcvet.invalid"));
        }
        None => {}
    }
    edits.0.extend(of_content(&Draft::of(message), pool));
    edits.0
}

fn statuses(edits: &mut Edits<Draft>, status: Status, method: Method) {
    let others: &[u16] = match status.0 {
        ..200 => &[181],
        200..300 => &[403, 202],
        403 => &[200, 404],
        _ => &[200, 403],
    };
    if status.is_success() && matches!(method, Method::Invite | Method::Refer) {
        edits.push("alter", "the status to 403 with warning 150", |draft| {
            draft.start = StartLine::Response(Status::FORBIDDEN);
            draft.set(H::Warning, crate::mcvideo::WarningCode::INVALID_COMBINATION.header("mcvet.invalid"));
            draft.parts.clear();
        });
    }
    for &other in others {
        edits.push("alter", &format!("the status to {other} from {status}"), move |draft| {
            draft.start = StartLine::Response(Status(other));
            if other == 200 && method == Method::Invite {
                draft.remove(H::Warning);
                draft.set(H::Contact, tags::focus_contact("sip:accepted@mcvet.invalid"));
                draft.parts = vec![media::offer([192, 0, 2, 2].into(), 1, false).part()];
            }
        });
    }
}

/// The edits to headers and bodies.
fn of_content(draft: &Draft, pool: &Pool) -> Vec<Edit<Draft>> {
    let mut edits = Edits(Vec::new());
    for (index, (name, text)) in draft.headers.iter().enumerate() {
        if let Some(known) = H::read(name).filter(|known| !known.is_plumbing()) {
            header(&mut edits, index, known, text, pool);
        }
    }
    for (&(name, _), sample) in
        pool.headers.iter().filter(|(_, sample)| draft.headers.iter().all(|(_, text)| text != *sample))
    {
        let sample = sample.clone();
        edits.push("add", name, move |draft: &mut Draft| draft.headers.push((name.into(), sample.clone())));
    }
    for (index, part) in draft.parts.iter().enumerate() {
        body(&mut edits, index, part, pool);
    }
    for (name, part) in
        pool.parts.iter().filter(|(_, sample)| draft.parts.iter().all(|part| Body::of(part) != Body::of(sample)))
    {
        let part = part.clone();
        edits.push("add", &format!("the {name}"), move |draft| draft.parts.push(part.clone()));
    }
    // An element that a message has no mcvideo-info for, or no <anyExt>, needs those made too.
    let info = draft
        .parts
        .iter()
        .find(|part| Body::Info.is(part))
        .and_then(|part| Info::read(&part.content).ok())
        .unwrap_or_default();
    for element in pool.elements.values().filter(|element| Param::of(element).is_some_and(|param| !info.has(param))) {
        let (element, info) = (element.clone(), info.clone());
        edits.push("add", &format!("<{}>", element.name), move |draft| {
            let mut info = info.clone();
            info.insert(element.clone());
            Body::Info.put(draft, info.part());
        });
    }
    edits.0
}

fn header(edits: &mut Edits<Draft>, index: usize, name: H, text: &str, pool: &Pool) {
    let value = Value::read(text);
    edits.push("drop", name.as_str(), move |draft| _ = draft.headers.remove(index));
    let mut set = |verb: &str, keyword: &str, text: String| {
        edits.push(verb, keyword, move |draft| draft.headers[index].1.clone_from(&text))
    };
    if let Some(warning) = WarningValue::read(text).filter(|_| name == H::Warning) {
        let (code, words) = warning.text.split_once(' ').unwrap_or((&warning.text, ""));
        return set(
            "alter",
            "the number of the warning",
            format!("399 {} {}", warning.agent, quote(&format!("{} {words}", altered(code, pool)))),
        );
    }
    let params = &text[text.find(value.head).unwrap_or(0) + value.head.len()..];
    match value.head {
        "*" => {}
        _ if name.is_address() => set("alter", name.as_str(), format!("<{}>{params}", altered(value.uri_text(), pool))),
        head => set("alter", name.as_str(), format!("{}{params}", altered(head, pool))),
    }
    for (param, content) in value.params.iter() {
        set("drop", &format!("{name};{param}"), value.with_param(param, None));
        if !content.is_empty() {
            set("alter", &format!("{name};{param}"), value.with_param(param, Some(&altered(content, pool))));
        }
    }
    for ((_, param), sample) in
        pool.params.iter().filter(|((header, param), _)| *header == name.as_str() && !value.params.has(param))
    {
        set("add", &format!("{name};{param}"), value.with_param(param, Some(sample)));
        if !sample.is_empty() {
            set("add", &format!("a wrong {name};{param}"), value.with_param(param, Some(&altered(sample, pool))));
        }
    }
    if let Some(uri) = value.uri().filter(|_| name == H::ReferTo) {
        edits.nest(of_uri(&uri, pool), "", move |draft, edit| {
            let mut uri = uri.clone();
            edit(&mut uri);
            draft.headers[index].1 = format!("<{uri}>");
        });
    }
}

/// The edits to a request that is escaped in a URI, and to the method that a URI names.
fn of_uri(uri: &Uri, pool: &Pool) -> Vec<Edit<Uri>> {
    let mut edits = Edits(Vec::new());
    if let Some(method) = uri.param("method").map(|method| format!(";method={method}")) {
        edits.push("drop", "the URI parameter method", move |uri: &mut Uri| {
            *uri = uri.as_str().replace(&method, "").parse().unwrap_or(uri.clone())
        });
    }
    if uri.headers().next().is_some() {
        let (target, request) = (uri.without_headers(), Draft::of(&unfold(uri).request));
        let (other, unchanged) = (altered(target.as_str(), pool).parse().unwrap_or(target.clone()), request.clone());
        edits.push("alter", "the referred target", move |uri| *uri = fold(&other, &unchanged));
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
    edits.push("drop", &format!("the {name}"), move |draft| _ = draft.parts.remove(index));
    for (at, (header, _)) in part.headers.iter().enumerate() {
        edits.push("drop", &format!("the {name}'s {header}"), move |draft| _ = draft.parts[index].headers.remove(at));
    }
    if let Ok(sdp) = Sdp::read(&part.content) {
        edits.nest(of_sdp(&sdp, pool), "", move |draft, edit| {
            let mut sdp = sdp.clone();
            edit(&mut sdp);
            draft.parts[index].content = sdp.to_string().into();
        });
    } else if let Ok(root) = Element::read(&part.content) {
        edits.push("alter", &format!("the syntax of the {name}"), move |draft| {
            let content = &mut draft.parts[index].content;
            content.truncate(content.len() - 2);
        });
        let (inner, root) = (of_element(&root, pool), Rc::new(root));
        edits.nest(inner, "", move |draft, edit| {
            let mut root = (*root).clone();
            edit(&mut root);
            draft.parts[index].content = root.to_document().into();
        });
    }
}

fn of_sdp(sdp: &Sdp, pool: &Pool) -> Vec<Edit<Sdp>> {
    let mut edits = Edits(Vec::new());
    for (at, line) in sdp.session.iter().enumerate().filter(|(_, line)| line.starts_with("a=")) {
        edits.push("drop", &format!("SDP {}", line.split(':').next().unwrap_or(line)), move |sdp: &mut Sdp| {
            sdp.session.set(at, "")
        });
    }
    let key = media::mikey(sdp).and_then(|value| IMessage::from_key_mgmt(value).ok());
    for (verb, what, spoiled) in key.iter().flat_map(IMessage::spoiled) {
        let value = spoiled.to_key_mgmt();
        edits.push(verb, &format!("the I_MESSAGE's {what}"), move |sdp| media::set_key_management(sdp, Some(&value)));
    }
    for (index, media) in sdp.media.iter().enumerate() {
        edits.push("drop", &format!("the SDP's {}", media.kind), move |sdp: &mut Sdp| _ = sdp.media.remove(index));
        for (at, line) in media.lines.iter().enumerate() {
            let mut set = |verb: &str, keyword: &str, line: String| {
                edits.push(verb, keyword, move |sdp| sdp.media[index].lines.set(at, &line))
            };
            match line.split_once(' ') {
                Some((start, _)) if start.starts_with("a=rtpmap") => {
                    set("alter", &format!("the codec of the {}", media.kind), format!("{start} X/90000"))
                }
                Some((start, parameters)) if start == "a=fmtp:MCVideo" => {
                    for parameter in parameters.split(';') {
                        let rest: Vec<&str> = parameters.split(';').filter(|other| *other != parameter).collect();
                        set(
                            "drop",
                            parameter.split('=').next().unwrap_or(parameter),
                            format!("{start} {}", rest.join(";")),
                        );
                    }
                    for (name, sample) in pool.control_parameters.iter().filter(|(name, _)| !parameters.contains(*name))
                    {
                        set("add", name, format!("{line};{sample}"));
                    }
                }
                _ => {}
            }
        }
    }
    edits.0
}

fn of_element(element: &Element, pool: &Pool) -> Vec<Edit<Element>> {
    let (mut edits, tag) = (Edits(Vec::new()), format!("<{}>", element.name));
    for (at, attribute) in element.attributes.iter().enumerate().filter(|(_, attribute)| attribute.ns != Ns::XMLNS) {
        let (name, value) = (format!("{tag}@{}", attribute.name), altered(&attribute.value, pool));
        edits.push("drop", &name, move |element: &mut Element| _ = element.attributes.remove(at));
        edits.push("alter", &name, move |element| element.attributes[at].value = value.as_str().into());
        if let Ok(uri) = attribute.value.parse::<Uri>() {
            edits.nest(of_uri(&uri, pool), "", move |element, edit| {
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
        edits.push("add", &format!("{tag}@{name}"), move |element| {
            *element = element.clone().with_attribute(&name, &sample)
        });
    }
    // A wrapped value is edited by way of its wrapper, whose name is the one that a feature uses.
    let leaf = match &element.children[..] {
        [only] if only.name.starts_with("mcvideo") && only.children.is_empty() && Param::of(element).is_some() => {
            Some(only)
        }
        _ => None,
    };
    if let Some(text) = Some(leaf.unwrap_or(element).value()).filter(|text| !text.is_empty()) {
        for (what, value) in [(tag.clone(), altered(text, pool)), (format!("the type of {tag}"), "%".into())] {
            edits.push("alter", &what, move |element| {
                let is_wrapped = !element.children.is_empty();
                (if is_wrapped { &mut element.children[0] } else { element }).text = value.as_str().into();
            });
        }
    }
    if leaf.is_some() {
        edits.push("drop", &format!("the wrapper in {tag}"), |element| element.text = element.children.remove(0).text);
        return edits.0;
    }
    edits.push("alter", &format!("the namespace of {tag}"), |element| {
        (element.ns, element.prefix) = (Ns::new("urn:mcvet:other"), "other".into())
    });
    for (at, child) in element.children.iter().enumerate() {
        edits.push("drop", &format!("<{}>", child.name), move |element| _ = element.children.remove(at));
        edits.push("repeat", &format!("<{}>", child.name), move |element| {
            element.children.insert(at, element.children[at].clone())
        });
        edits.nest(of_element(child, pool), "", move |element, edit| edit(&mut element.children[at]));
        if child.is(&Ns::INFO, "anyExt") {
            edits.push("drop", "the <anyExt> round its elements", move |element| {
                let freed = element.children.remove(at).children;
                element.children.extend(freed);
            });
        }
    }
    let is_new = |sample: &Element| {
        Param::of(sample).is_none() && element.children.iter().all(|child| child.name != sample.name)
    };
    for (_, sample) in pool.elements.iter().filter(|((parent, ..), sample)| *parent == element.name && is_new(sample)) {
        let sample = sample.clone();
        edits.push("add", &format!("<{}>", sample.name), move |element| element.children.push(sample.clone()));
    }
    edits.0
}
