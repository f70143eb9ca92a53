//! TNG3 (6.3.3.5.1): a group's call ends at the group's maximum duration (6.3.8.1).

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Calls;
use crate::roles::environment::Environment;
use crate::sip::Uri;
use crate::sip::endpoint::AlarmId;

#[derive(Default)]
pub struct Timers {
    /// The groups whose call has just begun.
    opened: Vec<Uri>,
    /// The group and the session that each timer was started for.
    running: FxHashMap<AlarmId, (Uri, String)>,
}

impl Timers {
    pub fn on_opened(&mut self, group: &Uri) {
        self.opened.push(group.clone());
    }
}

impl Calls {
    pub fn start_tng3(&mut self, env: &mut Environment<'_>) {
        while let Some(group) = self.tng3.opened.pop() {
            let limit = env.bed.group(&group).and_then(|group| group.max_duration);
            if let Some((seconds, call)) = limit.zip(self.by_group.get(&group)) {
                let alarm = env.sip.set_alarm(env.owner, Duration::from_secs(seconds));
                self.tng3.running.insert(alarm, (group, call.session.clone()));
            }
        }
    }

    pub fn on_tng3(&mut self, env: &mut Environment<'_>, alarm: AlarmId) {
        let Some((group, session)) = self.tng3.running.remove(&alarm) else { return };
        // The group may be in a later call, which has its own timer.
        if self.by_session.contains_key(&session) {
            self.release(env, &group);
        }
    }
}
