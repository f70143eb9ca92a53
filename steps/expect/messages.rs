//! Steps that wait for the IUT's messages, or for their absence. What comes becomes "it".

use std::time::Duration;

use cucumber::then;

use crate::judge::{Outcome, expect};
use crate::mcvideo::{McMessage, WarningCode};
use crate::sip::{H, Status};
use crate::stage::{Party, Seen, Stage, asks_to_retry};
use crate::steps::fields::Row;
use crate::steps::parameters::{FieldName, Name, RequestKind, Statuses, Text, Who};
use crate::steps::world::{Flow, It, Standstill, Stop, Subject, World};

/// Waits for a request that no step has taken yet, sent since the latest request or user action.
#[then(expr = "{party} receives a(n) {method}")]
fn receives(world: &mut World, party: Who, kind: RequestKind) {
    world.run(|world| world.receive(&[party.party()], kind, Duration::ZERO));
}

/// The same, for a request that a timer of the IUT's sends.
#[then(expr = "{party} receives a(n) {method} within {int} seconds")]
fn receives_within(world: &mut World, party: Who, kind: RequestKind, seconds: u32) {
    world.run(|world| world.receive(&[party.party()], kind, Duration::from_secs(seconds.into())));
}

/// The same, for one of several requests that may come in any order.
#[then(expr = "{party} receives a(n) {method} whose {field} is {value}")]
fn receives_one(world: &mut World, party: Who, kind: RequestKind, field: FieldName, value: Text) {
    world.run(|world| world.receive_where(&party.party(), kind, &Row::new(&field, &value)?, &value));
}

/// Waits for one request to each of them, in any order. Later checks on "it" apply to each.
#[then(expr = "every affiliated member of {name} but {name} receives a(n) {method}")]
fn members_receive(world: &mut World, group: Name, except: Name, kind: RequestKind) {
    world.run(|world| {
        world.user(&except)?;
        let members = world.group(&group)?.affiliated.iter().filter(|member| **member != *except);
        let parties: Vec<Party> = members.filter(|name| world.user(name).is_ok()).cloned().map(Party::User).collect();
        if parties.is_empty() {
            return Err(Stop::NotApplicable(format!("the test bed has no other affiliated member of {}", &*group)));
        }
        world.receive(&parties, kind, Duration::ZERO)
    });
}

/// The party has no such request that an earlier step has not taken.
#[then(expr = "{party} receives no {method}")]
fn receives_none(world: &mut World, party: Who, kind: RequestKind) {
    world.run(|world| match world.is_visible(&party.party())? {
        true => world.receive_none(Some(&party.party()), kind),
        false => world.unseen(),
    });
}

/// No party has such a request that an earlier step has not taken.
#[then(expr = "no (other ){method} is sent")]
fn none_is_sent(world: &mut World, kind: RequestKind) {
    world.run(|world| world.receive_none(None, kind));
}

/// Waits for the response to the party's latest request.
#[then(expr = "{party} receives {status}")]
fn receives_status(world: &mut World, party: Who, statuses: Statuses) {
    world.run(|world| world.receive_response(&party.party(), RequestKind::Any, &statuses, None));
}

/// The same, with an MCVideo warning code.
#[then(expr = "{party} receives {status} with warning {int}")]
fn receives_warning(world: &mut World, party: Who, statuses: Statuses, code: u16) {
    world.run(|world| world.receive_response(&party.party(), RequestKind::Any, &statuses, Some(WarningCode(code))));
}

/// The same, for an earlier request.
#[then(expr = "{party} receives {status} to the {method}")]
fn receives_status_to(world: &mut World, party: Who, statuses: Statuses, kind: RequestKind) {
    world.run(|world| world.receive_response(&party.party(), kind, &statuses, None));
}

/// The party's latest request has had no such response so far.
#[then(expr = "{party} receives no {status}")]
fn receives_no_status(world: &mut World, party: Who, statuses: Statuses) {
    world.run(|world| {
        let request = world.latest_request(&party.party(), RequestKind::Any)?;
        world.assess_absence(&format!("no {} for {}", &*statuses, party.party()), |stage| {
            let mut responses = stage.trace.responses_to(request);
            responses
                .find(|(_, seen)| seen.message.status().is_some_and(|s| s != Status::TRYING && statuses.contains(s)))
                .map(|(place, _)| place)
        })
    });
}

/// The party's latest request has had no response with `P-Answer-State: Unconfirmed` so far.
#[then(expr = "{party} is not told that the client will answer")]
fn hears_no_promise(world: &mut World, party: Who) {
    world.run(|world| {
        let request = world.latest_request(&party.party(), RequestKind::Any)?;
        world.assess_absence("no P-Answer-State: Unconfirmed", |stage| {
            let mut responses = stage.trace.responses_to(request);
            responses.find(|(_, seen)| seen.message.lists(H::PAnswerState, "Unconfirmed")).map(|(place, _)| place)
        })
    });
}

/// Stops the scenario at a response that leaves open what the IUT would have done with the request.
fn is_conclusive(response: &McMessage) -> Flow {
    let cause = match response.status().unwrap_or(Status::SERVER_ERROR) {
        // Every server procedure may refuse for lack of resources.
        Status::SERVER_ERROR | Status::SERVICE_UNAVAILABLE => ", as it may when it lacks resources",
        status if status.is_challenge() => "; give the credentials in a test bed",
        _ if asks_to_retry(response) => ", and trying again did not help",
        _ => return Ok(()),
    };
    Err(Stop::Inconclusive(format!("the IUT answered {}{cause}", response.label())))
}

impl World {
    pub fn receive(&mut self, parties: &[Party], kind: RequestKind, extra: Duration) -> Flow {
        let mut subjects = Vec::new();
        for party in parties {
            if !self.is_visible(party)? {
                self.it = It::Hidden;
                return self.unseen();
            }
            let find = |stage: &Stage, party: &Party| {
                stage
                    .trace
                    .unclaimed()
                    .find(|(_, seen)| seen.party == *party && kind.matches(&seen.message))
                    .map(|(place, _)| place)
            };
            let (outcome, place) = match self.stage.expect(extra, |stage| find(stage, party)) {
                Ok(Some(place)) => (Outcome::Holds, Some(place)),
                // If one went astray, the checks that follow show what is wrong with its address.
                Ok(None) => {
                    let response = self.stage.trace.stimulus().and_then(|at| self.stage.trace.final_response(at));
                    self.note_standstill(response.cloned())?;
                    (self.instead(format!("{party} receives {kind}")), find(&self.stage, &Party::Stranger))
                }
                Err(silence) => (Outcome::Unknown(silence), None),
            };
            subjects.extend(place.map(|place| self.claim(place)));
            self.assess(outcome, place)?;
        }
        self.it = if subjects.is_empty() { It::Missing } else { It::Messages(subjects) };
        Ok(())
    }

    /// Waits for a request that `is_meant` picks out, though it be side traffic.
    pub fn receive_matching(&mut self, expected: &str, extra: Duration, is_meant: impl Fn(&Seen) -> bool) -> Flow {
        let found = self.stage.expect(extra, |stage| stage.trace.open_request(&is_meant));
        let place = found.clone().ok().flatten();
        self.it = place.map_or(It::Missing, |place| It::Messages(vec![self.claim(place)]));
        let outcome = found.map(|place| Outcome::unless(place.is_some(), || self.instead(expected.into())));
        self.assess(outcome.unwrap_or_else(Outcome::Unknown), place)
    }

    fn receive_where(&mut self, party: &Party, kind: RequestKind, row: &Row, value: &str) -> Flow {
        if !self.is_visible(party)? {
            self.it = It::Hidden;
            return self.unseen();
        }
        let (mut from, mut doubt) = (0, Outcome::Holds);
        self.it = It::Missing;
        loop {
            let next = |stage: &mut Stage| {
                let mut unclaimed = stage.trace.unclaimed().filter(|(place, _)| *place >= from);
                unclaimed.find(|(_, seen)| seen.party == *party && kind.matches(&seen.message)).map(|(place, _)| place)
            };
            let place = match self.stage.expect(Duration::ZERO, next) {
                Ok(Some(place)) => place,
                Ok(None) if doubt != Outcome::Holds => return self.assess(doubt, None),
                Ok(None) => break,
                Err(silence) => return self.assess(Outcome::Unknown(silence), None),
            };
            match self.check(&Subject { place, message: self.stage.trace[place].message.clone() }, row)? {
                Outcome::Holds => {
                    self.it = It::Messages(vec![self.claim(place)]);
                    return self.assess(Outcome::Holds, Some(place));
                }
                Outcome::Broken(_) => {}
                unknown => doubt = unknown,
            }
            from = place + 1;
        }
        let response = self.stage.trace.stimulus().and_then(|at| self.stage.trace.final_response(at));
        self.note_standstill(response.cloned())?;
        self.assess(self.instead(format!("{party} receives {kind} whose {} is {value}", row.name)), None)
    }

    /// A request did not go through. That proves nothing if this response to it only says "not now".
    fn note_standstill(&mut self, response: Option<McMessage>) -> Flow {
        response.iter().try_for_each(is_conclusive)?;
        let refusal = response.filter(|response| response.status().is_some_and(|status| !status.is_success()));
        self.standstill = Some(Standstill { refusal });
        Ok(())
    }

    fn claim(&mut self, place: usize) -> Subject {
        self.stage.trace[place].is_claimed = true;
        Subject { place, message: self.stage.trace[place].message.clone() }
    }

    /// A breach that lists what the IUT sent instead.
    fn instead(&self, expected: String) -> Outcome {
        let sent = self.stage.trace.unclaimed().filter(|(_, seen)| seen.message.status() != Some(Status::TRYING));
        let sent: Vec<String> =
            sent.take(4).map(|(_, seen)| format!("{} to {}", expect::describe(&seen.message), seen.party)).collect();
        Outcome::broken(
            expected,
            if sent.is_empty() { "nothing".into() } else { format!("only {}", sent.join(", ")) },
            None,
        )
    }

    fn receive_none(&mut self, party: Option<&Party>, kind: RequestKind) -> Flow {
        let expected = party.map_or_else(|| format!("no {kind}"), |party| format!("no {kind} to {party}"));
        self.assess_absence(&expected, |stage| {
            let mut unclaimed = stage.trace.unclaimed();
            unclaimed
                .find(|(_, seen)| party.is_none_or(|party| seen.party == *party) && kind.matches(&seen.message))
                .map(|(place, _)| place)
        })
    }

    pub fn assess_absence(&mut self, expected: &str, find: impl Fn(&Stage) -> Option<usize>) -> Flow {
        let is_settled = find(&self.stage).is_some() || self.stage.settle();
        if find(&self.stage).is_none() {
            self.stage.watch_after_refusal();
        }
        let found = find(&self.stage);
        let outcome = match found.map(|place| &self.stage.trace[place]) {
            Some(seen) => Outcome::broken(expected, format!("{} to {}", seen.message.label(), seen.party), Some(0)),
            None => Outcome::unless(is_settled, || Outcome::Unknown(self.stage.silence())),
        };
        self.assess(outcome, found)
    }

    pub fn receive_response(
        &mut self,
        party: &Party,
        kind: RequestKind,
        statuses: &Statuses,
        code: Option<WarningCode>,
    ) -> Flow {
        self.must_play(party)?;
        let request = self.latest_request(party, kind)?;
        let expected =
            format!("{}{}", &**statuses, code.map(|code| format!(" with warning {code}")).unwrap_or_default());
        let awaited = |stage: &Stage, since: usize| {
            let is_awaited = |&(place, seen): &(usize, &Seen)| {
                seen.message
                    .status()
                    .is_some_and(|s| s.is_final() || statuses.contains(s) && !seen.is_claimed && place >= since)
            };
            // The SIP layer has tried again, but the scenario may be about the response that asked it to.
            let is_named =
                |(_, seen): &(usize, &Seen)| seen.message.status().is_some_and(|s| statuses.0.contains(&s.to_string()));
            let interim = stage.trace.interim_responses_to(request).find(is_named);
            interim.or_else(|| stage.trace.responses_to(request).find(is_awaited)).map(|(place, _)| place)
        };
        // A function may report progress by itself. What it passes on comes after the step that answered it.
        let is_progress = |seen: &Seen| seen.is_scripted && seen.message.status().is_some_and(|s| !s.is_final());
        let answered = self.stage.trace.iter().rposition(is_progress).unwrap_or_default();
        let found = self.stage.expect(Duration::ZERO, |stage| awaited(stage, answered));
        self.it = It::Missing;
        let goes_through = [Status::OK, Status::RINGING].into_iter().any(|status| statuses.contains(status));
        let subject = match found.map(|found| found.or_else(|| awaited(&self.stage, 0))) {
            Ok(Some(place)) => self.claim(place),
            Ok(None) => {
                self.standstill = goes_through.then_some(Standstill { refusal: None });
                return self.assess(self.instead(format!("{party} receives {expected}")), None);
            }
            Err(silence) => return self.assess(Outcome::Unknown(silence), None),
        };
        let (response, place) = (subject.message.clone(), Some(subject.place));
        let status = response.status().unwrap_or(Status::SERVER_ERROR);
        if statuses.contains(status) {
            self.it = It::Messages(vec![subject]);
        } else if goes_through {
            self.note_standstill(Some(response.clone()))?;
        } else {
            is_conclusive(&response)?;
        }
        let holds = statuses.contains(status) && code.is_none_or(|code| code.is_in(&response));
        if holds && !self.citations.step.is_empty() {
            self.exercised.warning_codes.extend(code.map(|code| code.0));
        }
        let offset = if statuses.contains(status) { response.offset_of(H::Warning) } else { Some(0) };
        self.assess(Outcome::unless(holds, || Outcome::broken(expected, expect::describe(&response), offset)), place)
    }
}
