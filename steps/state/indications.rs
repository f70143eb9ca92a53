//! Steps that ask a client, through its upper tester, what it shows.

use std::time::Duration;

use cucumber::{then, when};

use crate::judge::Outcome;
use crate::net::Unable;
use crate::stage::Stage;
use crate::steps::parameters::Name;
use crate::steps::world::{Flow, Stop, World};
use crate::user_interface::Indication;

const REFUSALS: [Indication; 4] =
    [Indication::NotAuthorised, Indication::NotAllowed, Indication::Failure, Indication::CallFailed];

/// Waits until the client has shown this since the latest request or user action.
#[then(expr = "{name}'s client shows {string}")]
fn shows(world: &mut World, user: Name, text: String) {
    world.run(|world| {
        let wanted = indication(&text)?;
        world.user(&user)?;
        let expected = format!("\"{wanted}\" is shown");
        let outcome = match world.stage.has_shown(&user, Some(wanted)) {
            Err(unable) => return world.untold(unable),
            Ok(Some(is_shown)) => Outcome::unless(is_shown, || Outcome::broken(expected, "it is not shown", None)),
            Ok(None) => {
                match world.stage.expect(Duration::ZERO, |stage| shown(stage, &user).contains(&wanted).then_some(())) {
                    Ok(Some(())) => Outcome::Holds,
                    // The upper tester may have broken down during the wait.
                    Ok(None) => match world.stage.has_shown(&user, Some(wanted)) {
                        Err(unable) => return world.untold(unable),
                        Ok(_) => Outcome::broken(expected, listed(&world.stage, &user), None),
                    },
                    Err(silence) => Outcome::Unknown(silence),
                }
            }
        };
        world.assess(outcome, None)
    });
}

/// The client has not shown this since the latest request or user action.
#[then(expr = "{name}'s client does not show {string}")]
fn does_not_show(world: &mut World, user: Name, text: String) {
    world.run(|world| world.shows_none(&user, Some(indication(&text)?)));
}

/// The client has shown nothing at all since the latest request or user action.
#[then(expr = "{name}'s client shows nothing")]
fn shows_nothing(world: &mut World, user: Name) {
    world.run(|world| world.shows_none(&user, None));
}

/// Waits until the client shows, in any words, that it will not do what the user asked.
#[then(expr = "{name}'s client tells of a refusal")]
fn tells_of_refusal(world: &mut World, user: Name) {
    world.run(|world| {
        world.user(&user)?;
        match world.refusal_shown(&user) {
            Ok(outcome) => world.assess(outcome, None),
            Err(Unable::Unsupported(_)) => world.unseen(),
            Err(unable) => Err(unable.into()),
        }
    });
}

/// Lets later steps see only what the client shows from here on.
#[when(expr = "{name} has seen all that the client showed")]
fn has_seen(world: &mut World, user: Name) {
    world.stage.settle();
    world.stage.catch_up();
    world.stage.shown.retain(|(name, _)| *name != *user);
}

fn indication(text: &str) -> Flow<Indication> {
    text.parse().map_err(|_| {
        let known: Vec<String> =
            <Indication as strum::IntoEnumIterator>::iter().map(|known| format!("\"{known}\"")).collect();
        Stop::Mistake(format!("\"{text}\" is not one of {}", known.join(", ")))
    })
}

fn shown(stage: &Stage, user: &str) -> Vec<Indication> {
    stage.shown.iter().filter(|(name, _)| name == user).map(|(_, indication)| *indication).collect()
}

fn listed(stage: &Stage, user: &str) -> String {
    let all: Vec<String> = shown(stage, user).iter().map(|indication| format!("\"{indication}\"")).collect();
    if all.is_empty() { "nothing is shown".into() } else { format!("{} is shown", all.join(", ")) }
}

impl World {
    /// What a client does not reveal costs only this step.
    pub fn untold(&mut self, unable: Unable) -> Flow {
        if matches!(unable, Unable::Unsupported(_)) { self.unseen() } else { Err(unable.into()) }
    }

    fn shows_none(&mut self, user: &str, unwanted: Option<Indication>) -> Flow {
        self.user(user)?;
        let is_settled = self.stage.settle();
        self.stage.catch_up();
        let (is_shown, actual) = match self.stage.has_shown(user, unwanted) {
            Err(unable) => return self.untold(unable),
            Ok(Some(is_shown)) => (is_shown, "it is shown".into()),
            Ok(None) => (
                shown(&self.stage, user).iter().any(|shown| unwanted.is_none_or(|unwanted| *shown == unwanted)),
                listed(&self.stage, user),
            ),
        };
        let expected = unwanted.map_or("nothing is shown".into(), |unwanted| format!("\"{unwanted}\" is not shown"));
        let outcome = Outcome::unless(!is_shown, || Outcome::broken(expected, actual, None));
        self.assess(outcome.and(Outcome::unless(is_settled, || Outcome::Unknown(self.stage.silence()))), None)
    }

    fn refusal_shown(&mut self, user: &str) -> Result<Outcome, Unable> {
        let untold = Outcome::broken("a refusal is shown", "none is shown", None);
        let mut is_asked = false;
        for refusal in REFUSALS {
            match self.stage.has_shown(user, Some(refusal))? {
                Some(true) => return Ok(Outcome::Holds),
                Some(false) => is_asked = true,
                None => break,
            }
        }
        if is_asked {
            return Ok(untold);
        }
        let is_told = |stage: &mut Stage| {
            stage.shown.iter().any(|(name, shown)| name == user && REFUSALS.contains(shown)).then_some(())
        };
        match self.stage.expect(Duration::ZERO, is_told) {
            Ok(Some(())) => Ok(Outcome::Holds),
            // The upper tester may have broken down during the wait, or may not report the refusal that was shown.
            Ok(None) => REFUSALS
                .into_iter()
                .try_for_each(|one| self.stage.has_shown(user, Some(one)).map(drop))
                .map(|()| untold),
            Err(silence) => Ok(Outcome::Unknown(silence)),
        }
    }
}
