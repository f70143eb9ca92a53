//! The headers by which two sides agree on a session interval (RFC 4028).

use crate::sip::value::Value;
use crate::sip::{Draft, H, Message, Status};

/// The session interval that mcvet asks for unless the test bed names another, in seconds.
pub const SESSION_INTERVAL: u32 = 1800;

/// RFC 4028 4.
pub(super) const SHORTEST_INTERVAL: u32 = 90;

/// Adds to a 2xx the session timer that RFC 4028 9 asks of the answering side.
pub fn accept_session_timer(response: Draft, request: &Message) -> Draft {
    accept_session_timer_or(response, request, SESSION_INTERVAL)
}

/// The same, with the interval to use if the request names none.
pub fn accept_session_timer_or(response: Draft, request: &Message, interval: u32) -> Draft {
    let seconds = request.number(H::SessionExpires).unwrap_or(interval).max(request.number(H::MinSe).unwrap_or(0));
    if !request.lists(H::Supported, "timer") {
        return response.with(H::SessionExpires, format!("{seconds};refresher=uas"));
    }
    let asked = request.value(H::SessionExpires).and_then(|value| value.params.get("refresher"));
    response
        .with(H::Require, "timer")
        .with(H::SessionExpires, format!("{seconds};refresher={}", asked.unwrap_or("uac")))
}

/// Makes the sender of a 2xx with a session timer its refresher, unless the request has chosen one.
pub fn offer_to_refresh(response: &mut Draft, request: &Message) {
    let is_chosen = request.value(H::SessionExpires).is_some_and(|asked| asked.params.has("refresher"));
    if let Some(interval) = response.get(H::SessionExpires).filter(|_| !is_chosen) {
        let interval = Value::read(interval).with_param("refresher", Some("uas"));
        response.set(H::SessionExpires, interval);
    }
}

/// The 422 for a request whose interval is too short, if its sender can understand one (9).
pub(super) fn refuse_short_session(request: &Message) -> Option<Draft> {
    let is_short = request.number(H::SessionExpires)? < SHORTEST_INTERVAL && request.lists(H::Supported, "timer");
    is_short.then(|| Draft::response(Status::SESSION_TOO_SHORT).with(H::MinSe, SHORTEST_INTERVAL.to_string()))
}

/// Makes a request name this Min-SE, and ask for no less (7.4).
pub(super) fn raise_session_interval(request: &mut Draft, least: u32) {
    for name in [H::SessionExpires, H::MinSe] {
        let old = request.take(name).unwrap_or_default();
        let head = Value::read(&old).head;
        let seconds = head.parse().unwrap_or(0).max(least);
        request.add(name, format!("{seconds}{}", old.find(';').map_or("", |params| &old[params..])));
    }
}
