//! The faults in an SDP body.

use super::{Edit, Edits, Pool, Subject, Verb};
use crate::mcvideo::keys::IMessage;
use crate::mcvideo::media;
use crate::sip::sdp::Sdp;

pub fn edits(sdp: &Sdp, pool: &Pool) -> Vec<Edit<Sdp>> {
    let mut edits = Edits(Vec::new());
    for (at, attribute) in sdp.session.iter().enumerate().filter_map(|(at, line)| Some((at, line.strip_prefix("a=")?)))
    {
        let name = attribute.split(':').next().unwrap_or(attribute);
        let mut subjects = vec![Subject::Sdp(name.into())];
        subjects.extend((name == "key-mgmt").then_some(Subject::IMessage(None)));
        edits.push(Verb::Drop, format!("the SDP's {name}"), &subjects, move |sdp: &mut Sdp| sdp.session.set(at, ""));
    }
    let key = media::mikey(sdp).and_then(|value| IMessage::from_key_mgmt(value).ok());
    if key.is_some() {
        edits.push(Verb::Alter, "the I_MESSAGE to other octets", &[Subject::IMessage(None)], |sdp| {
            media::set_key_management(sdp, Some("mikey AAAA"))
        });
    }
    for (verb, what, spoiled) in key.iter().flat_map(IMessage::spoiled) {
        let (verb, value) = (if verb == "drop" { Verb::Drop } else { Verb::Alter }, spoiled.to_key_mgmt());
        edits.push(verb, format!("the I_MESSAGE's {what}"), &[Subject::IMessage(what.parse().ok())], move |sdp| {
            media::set_key_management(sdp, Some(&value))
        });
    }
    for (index, media) in sdp.media.iter().enumerate() {
        let stream = Subject::Sdp(media.kind.to_string());
        edits.push(Verb::Drop, format!("the SDP's {}", media.kind), std::slice::from_ref(&stream), move |sdp| {
            _ = sdp.media.remove(index)
        });
        for (at, line) in media.lines.iter().enumerate() {
            let mut set = |verb, object: &str, subjects: &[Subject], line: String| {
                edits.push(verb, object, subjects, move |sdp| sdp.media[index].lines.set(at, &line))
            };
            let inside = |name: &str| [Subject::Sdp(name.into()), stream.clone()];
            match line.split_once(' ') {
                Some((start, _)) if start.starts_with("a=rtpmap") => {
                    let object = format!("the codec of the {}", media.kind);
                    set(Verb::Alter, &object, &inside("rtpmap"), format!("{start} X/90000"))
                }
                Some((start, parameters)) if start == "a=fmtp:MCVideo" => {
                    for parameter in parameters.split(';') {
                        let rest: Vec<&str> = parameters.split(';').filter(|other| *other != parameter).collect();
                        let name = parameter.split('=').next().unwrap_or(parameter);
                        set(Verb::Drop, name, &inside(name), format!("{start} {}", rest.join(";")));
                    }
                    for (name, sample) in pool.control_parameters.iter().filter(|(name, _)| !parameters.contains(*name))
                    {
                        set(Verb::Add, name, &inside(name), format!("{line};{sample}"));
                    }
                }
                Some((start, _)) if start.starts_with("i=") => set(
                    Verb::Drop,
                    &format!("the title of the {}", media.kind),
                    &[Subject::Sdp("title".into())],
                    String::new(),
                ),
                _ => {}
            }
        }
    }
    edits.0
}
