//! What the controlling function remembers about each group, whether or not a call is up.

use std::collections::HashMap;

use crate::mcvideo::{Info, Param, Priority, WarningCode};
use crate::roles::environment::{Environment, Neighbour};
use crate::roles::refusal::{Outcome, require};
use crate::sip::{Method, Part, Uri};
use crate::testbed::{Group, Service, Testbed, User};

#[derive(Default)]
pub struct Groups {
    states: HashMap<Uri, State>,
    /// The groups that may have changed since subscribers were last told.
    pub changed: Vec<Uri>,
}

pub struct State {
    pub affiliated: Vec<Uri>,
    /// The clients of each user who has published them. Any other is affiliated at the test bed's.
    pub clients: HashMap<Uri, Vec<String>>,
    /// The in-progress emergency or imminent peril state (G.2, G.6). An emergency replaces imminent peril.
    pub priority: Priority,
    /// The user who brought that state about (TS 23.281 7.1.2.5.1.1 step 2).
    pub raised_by: Option<Uri>,
    /// The users with an outstanding alert.
    pub alerts: Vec<Uri>,
}

impl Groups {
    pub fn state(&mut self, bed: &Testbed, group: &Group) -> &mut State {
        self.changed.push(group.id.clone());
        self.entry(bed, group)
    }

    /// For reading alone, which gives subscribers nothing to hear.
    pub fn view(&mut self, bed: &Testbed, group: &Group) -> &State {
        self.entry(bed, group)
    }

    fn entry(&mut self, bed: &Testbed, group: &Group) -> &mut State {
        let initial = || State {
            affiliated: bed.ids(&group.affiliated),
            clients: HashMap::new(),
            priority: Priority::Normal,
            raised_by: None,
            alerts: Vec::new(),
        };
        self.states.entry(group.id.clone()).or_insert_with(initial)
    }
}

impl State {
    /// 9.2.2.3.6 and 9.2.2.3.7: any member is eligible.
    pub fn affiliate(&mut self, user: &User, group: &Group) -> Outcome {
        if !self.affiliated.contains(&user.id) {
            require(group.members.contains(&user.name), WarningCode::NOT_AFFILIATED)?;
            self.affiliated.push(user.id.clone());
        }
        Ok(())
    }

    pub fn set_priority(&mut self, priority: Priority, user: &User) {
        if priority != self.priority {
            (self.priority, self.raised_by) = (priority, (priority != Priority::Normal).then(|| user.id.clone()));
        }
    }

    pub fn raise_alert(&mut self, user: &User) {
        if !self.alerts.contains(&user.id) {
            self.alerts.push(user.id.clone());
        }
    }
}

/// 6.3.3.1.11: a MESSAGE to one user, by way of the terminating participating function.
pub fn notify(env: &mut Environment<'_>, recipient: &Uri, info: &Info, location: Option<&Part>) {
    let system = &env.bed.system;
    let mut message = env.asserted(Method::Message, &system.terminating, system.controller(Service::Group));
    message.parts.push(info.clone().with(Param::RequestUri, recipient).part());
    message.parts.extend(location.cloned());
    env.send(Neighbour::Participating, message);
}
