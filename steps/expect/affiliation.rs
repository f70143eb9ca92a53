//! Steps on what a client has been told of a user's affiliations. A server may tell it in any number of NOTIFY requests,
//! so these wait until the latest says what is due.

use std::time::Duration;

use cucumber::then;

use crate::judge::Outcome;
use crate::mcvideo::Body;
use crate::mcvideo::presence::AffiliationStatus::{Affiliated, Deaffiliating};
use crate::stage::{Party, Stage};
use crate::steps::parameters::{Name, Names};
use crate::steps::send::affiliation::{Statuses, latest_statuses};
use crate::steps::world::{Flow, World};

/// Each of these groups has the status `affiliated`. There may be others.
#[then(expr = "{name}'s latest NOTIFY has {names} affiliated")]
fn has_affiliated(world: &mut World, user: Name, groups: Names) {
    world.run(|world| {
        let ids = world.ids(&groups.each())?;
        world.check_statuses(&user, &format!("{} affiliated", &*groups), |told| {
            ids.iter().all(|group| told.contains(&(group.clone(), Some(Affiliated))))
        })
    });
}

/// The group is absent, or has another status than `affiliated`.
#[then(expr = "{name}'s latest NOTIFY does not have {name} affiliated")]
fn lacks_affiliated(world: &mut World, user: Name, group: Name) {
    world.run(|world| {
        let granted = (world.id(&group)?, Some(Affiliated));
        world.check_statuses(&user, &format!("{} not affiliated", &*group), |told| !told.contains(&granted))
    });
}

/// The group is absent, or has the status `deaffiliating`.
#[then(expr = "{name}'s latest NOTIFY has dropped {name}")]
fn has_dropped(world: &mut World, user: Name, group: Name) {
    world.run(|world| {
        let id = world.id(&group)?;
        world.check_statuses(&user, &format!("{} absent or deaffiliating", &*group), |told| {
            told.iter().all(|(other, status)| *other != id || *status == Some(Deaffiliating))
        })
    });
}

/// Counts the groups that are not `deaffiliating`.
#[then(regex = r"^([a-z][a-z0-9-]*)'s latest NOTIFY has at (least|most) (\d+) groups$")]
fn has_count(world: &mut World, user: String, bound: String, limit: usize) {
    world.run(|world| {
        world.check_statuses(&user, &format!("at {bound} {limit} groups"), |told| {
            let count = told.iter().filter(|(_, status)| *status != Some(Deaffiliating)).count();
            if bound == "least" { count >= limit } else { count <= limit }
        })
    });
}

impl World {
    fn check_statuses(&mut self, user: &str, expected: &str, fits: impl Fn(&Statuses) -> bool) -> Flow {
        let party = Party::User(user.into());
        self.must_play(&party)?;
        self.stage.settle();
        let fitting = |stage: &mut Stage| latest_statuses(stage, &party).filter(|(_, told)| fits(told));
        match (self.stage.expect(Duration::ZERO, fitting), latest_statuses(&self.stage, &party)) {
            (Ok(Some((place, _))), _) => self.assess(Outcome::Holds, Some(place)),
            (Ok(None), Some((place, told))) => {
                let offset = self.stage.trace[place].message.part(Body::Pidf).map(|part| part.offset);
                self.assess(Outcome::broken(format!("a NOTIFY with {expected}"), describe(&told), offset), Some(place))
            }
            (Ok(None), None) => self.assess(Outcome::Unknown(format!("no NOTIFY with a PIDF reached {party}")), None),
            (Err(silence), _) => self.assess(Outcome::Unknown(silence), None),
        }
    }
}

fn describe(told: &Statuses) -> String {
    let each =
        told.iter().map(|(group, status)| status.map_or(format!("{group}"), |status| format!("{group} {status}")));
    Some(each.collect::<Vec<_>>().join(", ")).filter(|all| !all.is_empty()).unwrap_or_else(|| "no group".into())
}
