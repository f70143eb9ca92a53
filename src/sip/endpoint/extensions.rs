//! The methods and option tags that the endpoint knows, and how it says so (RFC 3261 8.2.2.3, 11.2 and 13.2.1).

use crate::sip::{Draft, H, Message, Method, Status, sdp};

const ALLOW: &str =
    "INVITE, ACK, CANCEL, BYE, OPTIONS, REGISTER, MESSAGE, INFO, UPDATE, PRACK, REFER, SUBSCRIBE, NOTIFY, PUBLISH";

/// What a peer may require. Each is done here or by a role, or asks nothing of whoever receives it.
const OPTION_TAGS: [&str; 17] = [
    "100rel",
    "199",
    "answermode",
    "explicitsub",
    "histinfo",
    "multiple-refer",
    "norefersub",
    "nosub",
    "path",
    "precondition",
    "pref",
    "recipient-list-invite",
    "recipient-list-message",
    "recipient-list-subscribe",
    "resource-priority",
    "tdialog",
    "timer",
];

/// The 420 for a request that requires something else.
pub(super) fn refuse_unknown(request: &Message) -> Option<Draft> {
    if !request.has(H::Require) || request.method() == Method::Cancel {
        return None;
    }
    let is_known = |tag: &str| OPTION_TAGS.iter().any(|known| known.eq_ignore_ascii_case(tag));
    let unknown: Vec<&str> = request.texts(H::Require).filter(|tag| !is_known(tag)).collect();
    (!unknown.is_empty()).then(|| Draft::response(Status::BAD_EXTENSION).with(H::Unsupported, unknown.join(", ")))
}

/// The 200 to OPTIONS.
pub(super) fn capabilities() -> Draft {
    Draft::response(Status::OK).with(H::Allow, ALLOW).with(H::Supported, OPTION_TAGS.join(", "))
}

/// An INVITE with no Supported is meant to have none. One with no offer could get one in a reliable response.
pub(super) fn advertise_in_invite(invite: &mut Draft) {
    allow(invite);
    if invite.get(H::Supported).is_some() && invite.parts.iter().any(|part| part.is(sdp::MEDIA_TYPE)) {
        add_tag(invite, H::Supported, "100rel");
    }
}

pub(super) fn advertise_in_response(response: &mut Draft, method: Method) {
    let is_due =
        |status: Status| status == Status::METHOD_NOT_ALLOWED || method == Method::Invite && status.is_success();
    if response.status().is_some_and(is_due) {
        allow(response);
    }
}

fn allow(draft: &mut Draft) {
    if draft.get(H::Allow).is_none() {
        draft.add(H::Allow, ALLOW);
    }
}

pub(super) fn has_tag(draft: &Draft, name: H, tag: &str) -> bool {
    let lines = draft.headers.iter().filter(|(header, _)| header == name.as_str());
    lines.flat_map(|(_, tags)| tags.split(',')).any(|listed| listed.trim_ascii().eq_ignore_ascii_case(tag))
}

pub(super) fn add_tag(draft: &mut Draft, name: H, tag: &str) {
    if has_tag(draft, name, tag) {
        return;
    }
    match draft.headers.iter_mut().find(|(header, tags)| header == name.as_str() && !tags.is_empty()) {
        Some((_, tags)) => tags.extend([", ", tag]),
        None => draft.add(name, tag),
    }
}

pub(super) fn remove_tag(draft: &mut Draft, name: H, tag: &str) {
    let lines: Vec<String> = std::iter::from_fn(|| draft.take(name)).collect();
    let tags = lines.iter().flat_map(|line| line.split(',')).map(str::trim_ascii);
    tags.filter(|listed| !listed.eq_ignore_ascii_case(tag)).for_each(|kept| add_tag(draft, name, kept));
}
