//! The private call timer: it starts with the invitation (10.2.2.4.1), and its expiry ends the call (6.3.8.2).

use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::roles::controlling::Controlling;
use crate::roles::environment::Environment;
use crate::sip::endpoint::{AlarmId, DialogId, RequestId};
use crate::testbed::User;

#[derive(Default)]
pub struct Timers {
    running: FxHashMap<AlarmId, RequestId>,
    /// For each invitation that is timed: the caller's dialog, once the call is up.
    calls: FxHashMap<RequestId, Option<DialogId>>,
}

impl Timers {
    pub fn start(&mut self, env: &mut Environment<'_>, caller: &User, invitation: RequestId) {
        if let Some(seconds) = caller.max_private_call {
            self.running.insert(env.sip.set_alarm(env.owner, Duration::from_secs(seconds)), invitation);
            self.calls.insert(invitation, None);
        }
    }

    pub fn on_answered(&mut self, invitation: RequestId, caller: DialogId) {
        self.calls.entry(invitation).and_modify(|call| *call = Some(caller));
    }
}

impl Controlling {
    pub(in crate::roles::controlling) fn on_private_call_timer(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        let calls = &mut self.one_to_one;
        let Some(invitation) = calls.timers.running.remove(&alarm) else { return };
        let Some(caller) = calls.timers.calls.remove(&invitation).flatten() else { return env.sip.cancel(invitation) };
        self.owed.0.remove(&caller);
        calls.forget(caller);
        calls.relay.on_lost(env, caller);
        env.sip.hang_up(caller);
    }
}
