//! Session timers (RFC 4028).

use std::time::Duration;

use super::session::SessionTimer;
use super::session_interval::SHORTEST_INTERVAL;
use super::{DialogId, Endpoint, Timer};
use crate::sip::{Draft, H, Message, Method};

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
