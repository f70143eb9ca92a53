//! Steps in which mcvet's parties send requests.

use cucumber::gherkin::Step;
use cucumber::when;

use super::messages::Kind;
use super::several_calls::is_in_view;
use crate::sip::endpoint::{DialogId, RequestId};
use crate::sip::{Draft, Method};
use crate::stage::{Direction, Party, Seen, move_contact};
use crate::steps::fields::Row;
use crate::steps::parameters::{KindName, Names, RequestKind, Who};
use crate::steps::world::{Flow, Stop, World};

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

/// Sends a re-INVITE that changes nothing but the party's Contact.
#[when(expr = "{party} moves to a new Contact")]
fn moves(world: &mut World, party: Who) {
    world.run(|world| {
        let party = party.party();
        world.must_play(&party)?;
        world.stage.turn_page();
        let dialog = world.dialog_for(&party, Method::Invite)?;
        let mut draft = world.compose_in(&party, dialog, Method::Invite);
        move_contact(&mut draft, world.stage.sip.rng());
        world.send(&party, Some(dialog), draft, false).map(drop)
    });
}

/// Cancels the party's latest INVITE.
#[when(expr = "{party} cancels the INVITE")]
fn cancels(world: &mut World, party: Who) {
    world.run(|world| world.cancel(&party.party(), RequestKind::Of(Method::Invite)));
}

/// Cancels the party's latest re-INVITE.
#[when(expr = "{party} cancels the re-INVITE")]
fn cancels_re_invite(world: &mut World, party: Who) {
    world.run(|world| world.cancel(&party.party(), RequestKind::ReInvite));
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

impl World {
    fn cancel(&mut self, party: &Party, kind: RequestKind) -> Flow {
        let place = self.latest_request(party, kind)?;
        self.stage.trace[place].sent.into_iter().for_each(|invite| self.stage.sip.cancel(invite));
        self.stage.flush(None, false);
        Ok(())
    }

    pub fn send_initial(&mut self, party: &Party, kind: &str, names: &[String], rows: &[Row]) -> Flow<RequestId> {
        self.must_play(party)?;
        self.stage.turn_page();
        let mut draft = self.compose(party, Kind::named(kind)?, names)?;
        self.apply(party, &mut draft, rows)?;
        let is_for_one =
            ["private call", "ambient viewing call", "video pull", "video push"].iter().any(|one| kind.ends_with(one));
        let is_miscounted = names.is_empty() || is_for_one && names.len() > 1;
        self.send(party, None, draft, !rows.is_empty() || is_miscounted || kind.starts_with("plain"))
    }

    pub fn send_in_dialog(&mut self, party: &Party, method: Method, rows: &[Row]) -> Flow<RequestId> {
        self.must_play(party)?;
        self.stage.turn_page();
        let dialog = self.dialog_for(party, method)?;
        let mut draft = self.compose_in(party, dialog, method);
        self.apply(party, &mut draft, rows)?;
        self.send(party, Some(dialog), draft, !rows.is_empty())
    }

    /// The party's latest dialog of the kind in which such a request is sent.
    pub fn dialog_for(&self, party: &Party, method: Method) -> Flow<DialogId> {
        let is_subscription = matches!(method, Method::Notify | Method::Subscribe);
        self.dialog_of(party, if is_subscription { Method::Subscribe } else { Method::Invite })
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

    pub fn send(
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
    pub fn latest_request(&self, party: &Party, kind: RequestKind) -> Flow<usize> {
        let is_ours = |seen: &Seen| {
            seen.direction == Direction::ToIut
                && !seen.is_repeat
                && !seen.is_side
                && seen.party == *party
                && is_in_view(&seen.message, self.call.as_ref())
        };
        let place =
            self.stage.trace.iter().rposition(|seen| {
                is_ours(seen) && kind.matches(&seen.message) && seen.message.method() != Method::Cancel
            });
        place.ok_or_else(|| Stop::Inconclusive(format!("{party} has sent no {kind}")))
    }
}
