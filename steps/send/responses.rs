//! Steps in which mcvet's parties answer requests.

use std::time::Duration;

use cucumber::gherkin::Step;
use cucumber::{given, when};

use super::several_calls::is_in_view;
use crate::catalogue::Role;
use crate::mcvideo::WarningCode;
use crate::sip::{H, Method, Status};
use crate::stage::{Party, Seen, Stage};
use crate::steps::fields::Row;
use crate::steps::parameters::{RequestKind, Who};
use crate::steps::world::{Flow, Stop, World};

/// Answers the request that the party has received: the one that a step has looked at, or else the one that the
/// latest request or user action causes. It waits for that if need be. A table changes the response's fields.
#[when(expr = "{party} answers {int}")]
fn answers(world: &mut World, step: &Step, party: Who, status: u16) {
    world.run(|world| world.answer(&party.party(), RequestKind::Any, Status(status), None, &Row::all(step)?));
}

/// The same, with an MCVideo warning.
#[when(expr = "{party} answers {int} with warning {int}")]
fn answers_with_warning(world: &mut World, step: &Step, party: Who, status: u16, code: u16) {
    world.run(|world| {
        world.answer(&party.party(), RequestKind::Any, Status(status), Some(WarningCode(code)), &Row::all(step)?)
    });
}

/// The same, for one of several requests.
#[when(expr = "{party} answers the {method} with {int}")]
fn answers_method(world: &mut World, step: &Step, party: Who, kind: RequestKind, status: u16) {
    world.run(|world| world.answer(&party.party(), kind, Status(status), None, &Row::all(step)?));
}

/// From now on the party, or "everyone", answers each request with 200 by itself.
#[given(expr = "{party} accepts every request")]
fn accepts(world: &mut World, party: Who) {
    world.run(|world| world.set_accepting(&party, true));
}

/// From now on the party, or "everyone", leaves requests for steps to answer, as at the start.
#[given(expr = "{party} stops accepting requests")]
fn stops_accepting(world: &mut World, party: Who) {
    world.stage.settle();
    world.run(|world| world.set_accepting(&party, false));
}

impl World {
    fn set_accepting(&mut self, who: &Who, accepts: bool) -> Flow {
        if &**who == "everyone" {
            self.stage.everyone_accepts = accepts;
        } else if self.is_visible(&who.party())? {
            self.stage.set_accepting(&who.party(), accepts);
        }
        Ok(())
    }

    pub fn answer(
        &mut self,
        party: &Party,
        kind: RequestKind,
        status: Status,
        warning: Option<WarningCode>,
        rows: &[Row],
    ) -> Flow {
        self.must_play(party)?;
        if !(100..700).contains(&status.0) {
            return Err(Stop::Mistake(format!("{} is not a status code", status.0)));
        }
        let caused = match self.stage.trace.stimulus().map(|place| self.stage.trace[place].message.method()) {
            _ if kind != RequestKind::Any => Vec::new(),
            Some(Method::Refer) => vec![Method::Invite],
            Some(_) if self.stage.role == Role::Client => Vec::new(),
            Some(method) => vec![method],
            None => self.asked_for.to_vec(),
        };
        let call = self.call.clone();
        let open = |stage: &Stage, methods: &[Method]| {
            let is_meant =
                |seen: &Seen| seen.is_claimed || methods.is_empty() || methods.contains(&seen.message.method());
            let open = stage.trace.iter().enumerate().filter(|(_, seen)| {
                seen.party == *party
                    && kind.matches(&seen.message)
                    && stage.is_pending(seen)
                    && is_meant(seen)
                    && is_in_view(&seen.message, call.as_ref())
            });
            // One that a step has just looked at comes before a later one that none has.
            open.max_by_key(|(place, seen)| (seen.is_claimed, *place)).map(|(place, _)| place)
        };
        let pending = self.stage.expect(Duration::ZERO, |stage| open(stage, &caused)).map_err(Stop::Inconclusive)?;
        let place = (pending.or_else(|| open(&self.stage, &[])))
            .ok_or_else(|| Stop::Inconclusive(format!("{party} has no {kind} to answer")))?;
        self.stage.trace[place].is_claimed = true;
        let mut draft = self.stage.usual_response(place, status);
        warning
            .into_iter()
            .for_each(|code| draft.add(H::Warning, code.header(self.stage.bed.system.controlling.host())));
        self.apply(party, &mut draft, rows)?;
        // The clauses accept with 200 only.
        let is_odd = status.is_success() && status != Status::OK;
        self.stage.announce(place, &draft);
        let first = self.stage.trace.len();
        self.stage.respond(place, draft, !rows.is_empty() || warning.is_some() || is_odd);
        self.stage.trace[first..].iter_mut().take(1).for_each(|response| response.is_scripted = true);
        Ok(())
    }
}
