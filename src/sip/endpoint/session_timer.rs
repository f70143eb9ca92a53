//! Session timers (RFC 4028).

use std::time::Duration;

use super::session::Session;
use super::{DialogId, Endpoint, Timer};
use crate::sip::value::Value;
use crate::sip::{Draft, H, Message, Method, Status, Time};

/// The session interval that mcvet asks for unless the test bed names another, in seconds.
pub const SESSION_INTERVAL: u32 = 1800;
/// RFC 4028 4.
const SHORTEST_INTERVAL: u32 = 90;

#[derive(Clone, Copy)]
pub(super) struct SessionTimer {
    seconds: u32,
    we_refresh: bool,
    due: Time,
}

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

impl Session {
    pub fn note_min_se(&mut self, message: &Message) {
        self.min_se = self.min_se.max(message.number(H::MinSe));
    }
}

impl Endpoint {
    pub(super) fn restart_session_timer(&mut self, id: DialogId, response: &Message, we_asked: bool) {
        let applies = !self.config.is_tester && matches!(response.method(), Method::Invite | Method::Update);
        let Some(session) = self.sessions.get_mut(&id).filter(|session| applies && !session.is_early) else { return };
        session.timer = response.number(H::SessionExpires).map(|seconds| {
            let seconds = seconds.max(SHORTEST_INTERVAL);
            let refresher = response.value(H::SessionExpires).and_then(|value| value.params.get("refresher"));
            let we_refresh = refresher.is_some_and(|side| side.eq_ignore_ascii_case("uas")) != we_asked;
            // RFC 4028 10: refresh at half time; give up a little before the end.
            let wait = if we_refresh { seconds / 2 } else { seconds - (seconds / 3).min(32) };
            SessionTimer { seconds, we_refresh, due: self.now + Duration::from_secs(wait.into()) }
        });
        if let Some(timer) = session.timer {
            self.schedule(timer.due, Timer::Session(id));
        }
    }

    pub(super) fn on_session_deadline(&mut self, id: DialogId) {
        let Some(session) = self.sessions.get_mut(&id) else { return };
        let Some(timer) = session.timer.take_if(|timer| timer.due <= self.now) else { return };
        if !timer.we_refresh {
            return self.abandon(id);
        }
        // Should the refresh not succeed, the session expires.
        let due = self.now + Duration::from_secs((timer.seconds / 2).into());
        session.timer = Some(SessionTimer { we_refresh: false, due, ..timer });
        let refresh = session
            .with_our_side(Draft::in_dialog(Method::Invite), true)
            .with(H::Supported, "timer")
            .with(H::SessionExpires, format!("{};refresher=uac", timer.seconds));
        self.schedule(due, Timer::Session(id));
        self.queue_own(id, refresh);
    }
}
