//! Walks for a participating function, a controlling function or a server that is both. mcvet plays the users.

mod alerts;
mod calls;
mod emergencies;
mod group_calls;
mod groups;
mod invitation;
mod participating;

use std::collections::HashMap;

use fastrand::Rng;

use self::calls::{Call, Side};
use self::emergencies::{Emergencies, ReInvite};
use self::groups::GroupState;
use self::invitation::{Invitation, Reply};
use super::Topic;
use super::gherkin::Steps;
use super::walk::Model;
use crate::catalogue::Role;
use crate::mcvideo::Priority;
use crate::steps::Ordinal;
use crate::testbed::{Group, Testbed, User};

#[derive(Clone)]
pub struct Server<'a> {
    role: Role,
    users: Vec<&'a User>,
    topics: Vec<Topic>,
    /// Whether mcvet's parties answer 200 by themselves.
    is_accepting: bool,
    /// How many calls each party has had. `None` for one whom the IUT may or may not have invited.
    counts: HashMap<&'a str, Option<usize>>,
    calls: Vec<Call<'a>>,
    /// The highest `id` of a private call so far.
    latest_call: usize,
    /// Those of the private call that was last acted on.
    latest_users: Option<[&'a User; 2]>,
    emergencies: Emergencies<'a>,
    groups: Vec<GroupState<'a>>,
}

/// One party's end of a call.
#[derive(Clone, Copy)]
struct Leg<'a> {
    party: &'a str,
    /// Which of the party's calls it is.
    number: usize,
}

/// An `id` names a private call, so that an action keeps its meaning when others are removed. A group is an index.
pub enum Action<'a> {
    Call {
        id: usize,
        users: [&'a User; 2],
        invitation: Invitation,
        reply: Reply,
    },
    Answer {
        id: usize,
        refusal: Option<u16>,
    },
    GiveUp {
        id: usize,
    },
    HangUp {
        id: usize,
        side: Side,
    },
    Upgrade(ReInvite),
    CancelEmergency(ReInvite),
    /// Two users begin an emergency and cancel it, after which they are known to be in none.
    ClearEmergency {
        id: usize,
        users: [&'a User; 2],
    },
    CallGroup {
        user: &'a User,
        group: usize,
        level: Priority,
    },
    ChangePriority {
        user: &'a User,
        group: usize,
        level: Priority,
        raises: bool,
    },
    EndEveryCall,
    Alert {
        user: &'a User,
        group: usize,
        from_other_client: bool,
    },
    CancelAlert {
        user: &'a User,
        group: usize,
        owner: &'a User,
    },
}

impl<'a> Server<'a> {
    pub fn new(bed: &'a Testbed, role: Role, users: Vec<&'a User>, groups: &[&'a Group], topics: &[Topic]) -> Self {
        Server {
            role,
            users,
            topics: topics.to_vec(),
            is_accepting: false,
            counts: HashMap::new(),
            calls: Vec::new(),
            latest_call: 0,
            latest_users: None,
            emergencies: Emergencies::default(),
            groups: groups.iter().map(|group| GroupState::new(bed, group)).collect(),
        }
    }

    fn set_accepting(&mut self, accepts: bool, steps: &mut Steps) {
        if std::mem::replace(&mut self.is_accepting, accepts) != accepts {
            steps.given(format!(
                "everyone {}",
                if accepts { "accepts every request" } else { "stops accepting requests" }
            ));
        }
    }

    /// Counts an INVITE that the party sends or receives.
    fn open_leg(&mut self, party: &'a str) -> Option<Leg<'a>> {
        let count = self.counts.entry(party).or_insert(Some(0)).as_mut()?;
        *count += 1;
        Some(Leg { party, number: *count })
    }

    /// Checks that a request such as "a BYE" comes in this call.
    fn expect_in(&self, leg: Leg<'_>, request: &str, requirement: &str, steps: &mut Steps) {
        steps.check(format!("{} receives {request}", leg.party), requirement);
        if self.counts.get(leg.party) != Some(&Some(1)) {
            steps.check(format!("it belongs to the {} call", Ordinal(leg.number)), requirement);
        }
    }

    fn propose_private(&self, rng: &mut Rng) -> Option<Action<'a>> {
        let (id, users) = (self.latest_call + 1, [*rng.choice(&self.users)?, *rng.choice(&self.users)?]);
        // What an action has done to two users' state shows in the next one between them.
        let users = match self.latest_users {
            Some(latest) if rng.bool() => rng.choice([Side::Caller, Side::Callee])?.first(latest),
            _ => users,
        };
        let (side, alert) = (rng.choice([Side::Caller, Side::Callee])?, rng.u8(..3) == 0);
        let refusal = rng.choice([486, 603]).filter(|_| rng.u8(..5) == 0);
        let old = rng.choice(&self.calls).map(|call| call.id);
        Some(match rng.u8(..32) {
            0..4 => Action::Call { id, users, invitation: Invitation::random(rng)?, reply: Reply::random(rng)? },
            // The emergency priority alone shows whether two users are in an emergency.
            4..16 => Action::Call { id, users, invitation: Invitation::PRIORITY_ALONE, reply: Reply::Accept },
            16 if !self.emergencies.is_known(users) => Action::ClearEmergency { id, users },
            17..20 => Action::Answer { id: old?, refusal },
            20 => Action::GiveUp { id: old? },
            21..23 => Action::HangUp { id: old?, side },
            23..26 => Action::Upgrade(ReInvite { id: old?, side, alert, refusal }),
            26.. => Action::CancelEmergency(ReInvite { id: old?, side, alert, refusal }),
            _ => return None,
        })
    }

    fn propose_on_group(&self, topic: Topic, rng: &mut Rng) -> Option<Action<'a>> {
        let (user, owner) = (*rng.choice(&self.users)?, *rng.choice(&self.users)?);
        let (group, level) =
            (rng.choice(0..self.groups.len())?, rng.choice([Priority::Emergency, Priority::ImminentPeril])?);
        Some(match (topic, rng.u8(..24)) {
            (Topic::Alerts, 0..8) => Action::Alert { user, group, from_other_client: rng.bool() },
            (Topic::Alerts, _) => Action::CancelAlert { user, group, owner },
            (_, 0..4) => Action::CallGroup { user, group, level: Priority::Normal },
            (_, 4..6) => Action::CallGroup { user, group, level },
            (_, 6) => Action::EndEveryCall,
            (_, kind) => Action::ChangePriority { user, group, level, raises: kind < 14 },
        })
    }
}

impl<'a> Model for Server<'a> {
    type Action = Action<'a>;

    fn opening(&self) -> Vec<Action<'a>> {
        let ([a, b, c], [Topic::PrivateCalls]) = (&self.users[..], &self.topics[..]) else { return Vec::new() };
        let pairs = [[*a, *b], [*a, *c], [*b, *c]].into_iter().enumerate();
        pairs.map(|(id, users)| Action::ClearEmergency { id, users }).collect()
    }

    fn propose(&self, rng: &mut Rng) -> Option<Action<'a>> {
        match *rng.choice(&self.topics)? {
            Topic::PrivateCalls => self.propose_private(rng),
            topic => self.propose_on_group(topic, rng),
        }
    }

    fn perform(&mut self, action: &Action<'a>, steps: &mut Steps) -> Option<()> {
        match *action {
            Action::Call { id, users, invitation, reply } => self.call(id, users, invitation, reply, steps),
            Action::Answer { id, refusal } => self.answer(id, refusal, steps),
            Action::GiveUp { id } => self.give_up(id, steps),
            Action::HangUp { id, side } => self.hang_up(id, side, steps),
            Action::Upgrade(request) => self.upgrade(request, steps),
            Action::CancelEmergency(request) => self.cancel_emergency(request, steps),
            Action::ClearEmergency { id, users } => self.clear_emergency(id, users, steps),
            Action::CallGroup { user, group, level } => self.call_group(user, group, level, steps),
            Action::ChangePriority { user, group, level, raises } => {
                self.change_priority(user, group, level, raises, steps)
            }
            Action::EndEveryCall => self.end_every_call(steps),
            Action::Alert { user, group, from_other_client } => self.alert(user, group, from_other_client, steps),
            Action::CancelAlert { user, group, owner } => self.cancel_alert(user, group, owner, steps),
        }
    }
}
