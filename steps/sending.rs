//! Steps in which mcvet's parties send requests and responses.

use std::time::Duration;

use cucumber::gherkin::Step;
use cucumber::{given, when};

use super::fields::Row;
use super::messages::Kind;
use super::parameters::{Names, RequestKind, Who};
use super::several_calls::is_in_view;
use super::world::{Flow, Stop, World};
use crate::catalogue::Role;
use crate::mcvideo::WarningCode;
use crate::sip::endpoint::{DialogId, RequestId};
use crate::sip::{Draft, H, Method, Status};
use crate::stage::{Direction, Party, Seen, Stage};

/// A kind of request.
#[derive(Debug, cucumber::Parameter)]
#[param(
    name = "kind",
    regex = r"[a-z][a-z -]* (?:call|push|alert|cancellation|request|response|binding|unbinding)|plain [A-Z]+"
)]
pub struct KindName(String);

impl std::str::FromStr for KindName {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<KindName, Self::Err> {
        Ok(KindName(text.into()))
    }
}

/// Sends a request outside a dialog. A table changes its fields. When a function sends it, the first
/// name is the recipient and a second is the group.
#[when(expr = "{party} sends a(n) {kind} to {names}")]
fn sends(world: &mut World, step: &Step, party: Who, kind: KindName, names: Names) {
    world.run(|world| world.send_initial(&party.party(), &kind.0, &names.each(), &Row::all(step)?).map(drop));
}

/// Sends a request that names nobody.
#[when(expr = "{party} sends a(n) {kind}")]
fn sends_to_nobody(world: &mut World, step: &Step, party: Who, kind: KindName) {
    world.run(|world| world.send_initial(&party.party(), &kind.0, &[], &Row::all(step)?).map(drop));
}

/// Asks for a call over the user's pre-established session. A table changes the request inside the
/// REFER; a row whose field begins with "REFER " changes the REFER itself.
#[when(expr = "{party} sends a REFER for a(n) {kind} to {names}")]
fn refers(world: &mut World, step: &Step, party: Who, kind: KindName, names: Names) {
    world.run(|world| world.send_refer(step, &party.party(), &kind.0, &names.each()));
}

/// Asks for a call with no resource list: Refer-To points to the REFER's own bodies.
#[when(expr = "{party} sends a REFER for a(n) {kind}")]
fn refers_to_nobody(world: &mut World, step: &Step, party: Who, kind: KindName) {
    world.run(|world| world.send_refer(step, &party.party(), &kind.0, &[]));
}

/// Sends a request in the party's latest dialog of the fitting kind. A table changes its fields.
#[when(expr = "{party} sends a(n) {method} in the dialog")]
fn sends_in_dialog(world: &mut World, step: &Step, party: Who, kind: RequestKind) {
    world.run(|world| {
        let method = if let RequestKind::Of(method) = kind { method } else { Method::Invite };
        world.send_in_dialog(&party.party(), method, &Row::all(step)?).map(drop)
    });
}

/// Cancels the party's latest INVITE.
#[when(expr = "{party} cancels the INVITE")]
fn cancels(world: &mut World, party: Who) {
    world.run(|world| {
        let place = world.latest_request(&party.party(), RequestKind::Of(Method::Invite))?;
        world.stage.trace[place].sent.into_iter().for_each(|invite| world.stage.sip.cancel(invite));
        world.stage.flush(None, false);
        Ok(())
    });
}

/// Keeps back the ACK of the party's latest INVITE or re-INVITE. It must follow that step directly.
#[when(expr = "{party} holds back the ACK")]
fn holds_ack(world: &mut World, party: Who) {
    world.run(|world| {
        let place = world.latest_request(&party.party(), RequestKind::Any)?;
        world.stage.trace[place].sent.into_iter().for_each(|invite| world.stage.sip.hold_ack(invite));
        Ok(())
    });
}

/// Sends the ACK that was held back.
#[when(expr = "{party} sends the ACK")]
fn sends_ack(world: &mut World, party: Who) {
    world.run(|world| {
        let dialog = world.dialog_of(&party.party(), Method::Invite)?;
        world.stage.sip.acknowledge(dialog);
        world.stage.flush(None, false);
        Ok(())
    });
}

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

/// Lets time pass. Tag the scenario `@slow` if it is more than a few seconds.
#[when(expr = "{int} seconds pass")]
fn time_passes(world: &mut World, seconds: u32) {
    world.stage.pass_time(Duration::from_secs(seconds.into()));
}

impl World {
    pub(super) fn send_initial(
        &mut self,
        party: &Party,
        kind: &str,
        names: &[String],
        rows: &[Row],
    ) -> Flow<RequestId> {
        self.must_play(party)?;
        self.stage.turn_page();
        let mut draft = self.compose(party, Kind::named(kind)?, names)?;
        self.apply(party, &mut draft, rows)?;
        let is_for_one = ["private call", "ambient viewing call", "video push"].iter().any(|one| kind.ends_with(one));
        let is_miscounted = names.is_empty() || is_for_one && names.len() > 1;
        self.send(party, None, draft, !rows.is_empty() || is_miscounted || kind.starts_with("plain"))
    }

    pub(super) fn send_in_dialog(&mut self, party: &Party, method: Method, rows: &[Row]) -> Flow<RequestId> {
        self.must_play(party)?;
        self.stage.turn_page();
        let dialog = self.dialog_for(party, method)?;
        let mut draft = self.compose_in(party, dialog, method);
        self.apply(party, &mut draft, rows)?;
        self.send(party, Some(dialog), draft, !rows.is_empty())
    }

    /// The party's latest dialog of the kind in which such a request is sent.
    pub(super) fn dialog_for(&self, party: &Party, method: Method) -> Flow<DialogId> {
        let is_subscription = matches!(method, Method::Notify | Method::Subscribe);
        self.dialog_of(party, if is_subscription { Method::Subscribe } else { Method::Invite })
    }

    fn set_accepting(&mut self, who: &Who, accepts: bool) -> Flow {
        if &**who == "everyone" {
            self.stage.everyone_accepts = accepts;
        } else if self.is_visible(&who.party())? {
            self.stage.set_accepting(&who.party(), accepts);
        }
        Ok(())
    }

    fn send_refer(&mut self, step: &Step, party: &Party, kind: &str, names: &[String]) -> Flow {
        self.must_play(party)?;
        self.stage.turn_page();
        let (mut inner, mut outer) = (step.clone(), step.clone());
        inner.table.iter_mut().for_each(|table| table.rows.retain(|row| !row[0].starts_with("REFER ")));
        if let Some(table) = &mut outer.table {
            table.rows.retain_mut(|row| {
                row[0].strip_prefix("REFER ").map(String::from).map(|field| row[0] = field).is_some()
            });
        }
        let mut request = self.compose(party, Kind::named(kind)?, names)?;
        self.apply(party, &mut request, &Row::all(&inner)?)?;
        let mut refer = self.refer_for(party, request, &self.ids(names)?)?;
        self.apply(party, &mut refer, &Row::all(&outer)?)?;
        self.send(party, None, refer, step.table.is_some() || names.len() != 1).map(drop)
    }

    pub(super) fn send(
        &mut self,
        party: &Party,
        dialog: Option<DialogId>,
        draft: Draft,
        is_provocation: bool,
    ) -> Flow<RequestId> {
        self.stage
            .send(party, dialog, draft, is_provocation)
            .ok_or_else(|| Stop::Inconclusive(format!("the dialog of {party} has ended")))
    }

    /// The place in the trace of the latest such request that a step sent for the party.
    pub(super) fn latest_request(&self, party: &Party, kind: RequestKind) -> Flow<usize> {
        let is_ours = |seen: &Seen| {
            seen.direction == Direction::ToIut
                && !seen.is_repeat
                && !seen.is_side
                && seen.party == *party
                && is_in_view(&seen.signal, self.call.as_ref())
        };
        let place =
            self.stage.trace.iter().rposition(|seen| {
                is_ours(seen) && kind.matches(&seen.signal) && seen.signal.method() != Method::Cancel
            });
        place.ok_or_else(|| Stop::Inconclusive(format!("{party} has sent no {kind}")))
    }

    pub(super) fn answer(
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
        let caused = match self.stage.trace.stimulus().map(|place| self.stage.trace[place].signal.method()) {
            _ if kind != RequestKind::Any => Vec::new(),
            Some(Method::Refer) => vec![Method::Invite],
            Some(_) if self.stage.role == Role::Client => Vec::new(),
            Some(method) => vec![method],
            None => self.asked_for.to_vec(),
        };
        let call = self.call.clone();
        let open = |stage: &Stage, methods: &[Method]| {
            let is_meant =
                |seen: &Seen| seen.is_claimed || methods.is_empty() || methods.contains(&seen.signal.method());
            let open = stage.trace.iter().enumerate().filter(|(_, seen)| {
                seen.party == *party
                    && kind.matches(&seen.signal)
                    && stage.is_pending(seen)
                    && is_meant(seen)
                    && is_in_view(&seen.signal, call.as_ref())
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
