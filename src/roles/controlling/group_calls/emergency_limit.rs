//! A group's emergency ends by itself, with timer TNG2 (6.3.3.1.15).

use std::collections::HashMap;

use rustc_hash::FxHashMap;

use crate::mcvideo::Priority;
use crate::roles::controlling::Controlling;
use crate::roles::controlling::priority::{News, indicators_for};
use crate::roles::environment::Environment;
use crate::sip::Uri;
use crate::sip::endpoint::AlarmId;
use crate::testbed::Group;

/// Only the timer of a group's latest emergency counts.
#[derive(Default)]
pub(super) struct Timers {
    by_alarm: FxHashMap<AlarmId, Uri>,
    by_group: HashMap<Uri, AlarmId>,
}

impl Timers {
    /// Starts TNG2 if the group has just gone into an emergency. A second user's emergency leaves it running.
    pub fn on_change(&mut self, env: &mut Environment<'_>, group: &Group, before: Priority, now: Priority) {
        let begins = now == Priority::Emergency && before != now;
        let Some(limit) = env.bed.system.emergency_limit.filter(|_| begins) else { return };
        let alarm = env.sip.set_alarm(env.owner, limit);
        self.by_alarm.insert(alarm, group.id.clone());
        self.by_group.insert(group.id.clone(), alarm).and_then(|earlier| self.by_alarm.remove(&earlier));
    }
}

impl Controlling {
    pub(super) fn on_emergency_limit(&mut self, env: &mut Environment<'_>, alarm: AlarmId) -> Option<()> {
        let group = env.bed.group(&self.group_calls.emergencies.by_alarm.remove(&alarm)?)?;
        let state = self.groups.state(env.bed, group);
        let user = env.bed.user(state.raised_by.as_ref().filter(|_| state.priority == Priority::Emergency)?)?;
        state.set_priority(Priority::Normal, user);
        // Nobody asked for this, so even the user who began the emergency is told.
        let news = News::new(user, group, indicators_for(Priority::Emergency, Priority::Normal));
        self.spread(env, group, &News { from: group.id.clone(), ..news }, None);
        Some(())
    }
}
