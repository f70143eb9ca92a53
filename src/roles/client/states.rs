//! The client's priority state machines (Annex G). Each enum's order is the annex's numbering.

use std::collections::HashMap;

use crate::mcvideo::Priority;
use crate::sip::Uri;

/// MVEG, MVIG and MVEPP: the client's view of a state that the controlling function owns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Condition {
    #[default]
    None,
    InProgress,
    CancelPending,
    ConfirmPending,
}

/// MVEGC, MVIGC and MVEPC: the fate of the user's own priority call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OwnCall {
    #[default]
    Capable,
    Requested,
    Granted,
}

/// MVEA and MVPEA.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alert {
    #[default]
    None,
    ConfirmPending,
    Initiated,
    CancelPending,
}

/// A condition and the own-call machine that goes with it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pair {
    pub condition: Condition,
    pub call: OwnCall,
}

/// What is kept for each group or peer. A group has no MVPEA, and a peer no imminent peril.
#[derive(Clone, Copy, Debug, Default)]
pub struct TargetStates {
    pub emergency: Pair,
    pub peril: Pair,
    pub private_alert: Alert,
}

#[derive(Debug, Default)]
pub struct States {
    /// MVES.
    pub in_emergency: bool,
    /// MVEA.
    pub alert: Alert,
    /// The group, if the latest alert was asked for with a call to it.
    pub alerting_call: Option<Uri>,
    targets: HashMap<Uri, TargetStates>,
}

impl States {
    pub fn get(&self, target: &Uri) -> TargetStates {
        self.targets.get(target).copied().unwrap_or_default()
    }

    pub fn knows(&self, target: &Uri) -> bool {
        self.targets.contains_key(target)
    }

    pub fn of(&mut self, target: &Uri) -> &mut TargetStates {
        self.targets.entry(target.clone()).or_default()
    }

    /// MVEA for a group, MVPEA for a peer.
    pub fn alert_for(&mut self, target: &Uri, is_group: bool) -> &mut Alert {
        if is_group { &mut self.alert } else { &mut self.of(target).private_alert }
    }
}

impl Pair {
    /// 6.2.8.1.1 steps 1 and 4, 6.2.8.1.9.
    pub fn request(&mut self) {
        if self.call == OwnCall::Capable {
            self.call = OwnCall::Requested;
        }
        if self.condition != Condition::InProgress {
            self.condition = Condition::ConfirmPending;
        }
    }

    pub fn grant(&mut self) {
        *self = Pair { condition: Condition::InProgress, call: OwnCall::Granted };
    }

    /// 6.2.8.1.5 step 1, 6.2.8.1.17.
    pub fn withdraw(&mut self) {
        self.call = OwnCall::Capable;
        if self.condition == Condition::ConfirmPending {
            self.condition = Condition::None;
        }
    }

    /// 9.2.2.2.1.3, on failure step 1. Somebody else's cancellation may have come first.
    pub fn resume(&mut self) {
        if self.condition == Condition::CancelPending {
            self.condition = Condition::InProgress;
        }
    }

    fn is_raised(self) -> bool {
        self.condition != Condition::CancelPending
            && (self.call != OwnCall::Capable || self.condition == Condition::InProgress)
    }
}

impl TargetStates {
    /// The network has shown that the group is in no state above this level, so a cancellation was missed.
    pub fn lower_to(&mut self, level: Priority) {
        for (pair, its_level) in
            [(&mut self.emergency, Priority::Emergency), (&mut self.peril, Priority::ImminentPeril)]
        {
            if its_level > level && pair.condition == Condition::InProgress {
                *pair = Pair::default();
            }
        }
    }

    /// The Resource-Priority that the states call for (6.2.8.1.2, 6.2.8.1.12).
    pub fn priority(self) -> Priority {
        if self.emergency.is_raised() {
            Priority::Emergency
        } else if self.peril.is_raised() {
            Priority::ImminentPeril
        } else {
            Priority::Normal
        }
    }
}
