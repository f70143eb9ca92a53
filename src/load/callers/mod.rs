//! The calling users: starts each call when it is due, and takes it through its flow.

mod messages;
mod user_sets;
mod writer;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::callees::Callees;
use super::flow::{Flow, Request};
use super::tally::{Cause, Tally};
use super::{Progress, Settings, Wire};
use crate::catalogue::results::Results;
use crate::sip::{Draft, Method, Time, Timers};
use crate::testbed::Testbed;
use user_sets::UserSets;
use writer::{Dialog, RequestWriter};

/// A call that starts later than this after its time is late by mcvet's own fault. So is one that is waiting for
/// the IUT while mcvet stalls for longer than this.
const LATE: Duration = Duration::from_millis(20);
/// No more are started between two reads of the socket, so that catching up does not overflow it.
const BURST: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// `interval` is zero once the request needs no repeating.
    Awaiting {
        request: Request,
        interval: Duration,
        has_provisional: bool,
    },
    /// Set up, but not every member has been reached.
    Gathering,
    Holding,
    /// The members of a group call are hanging up.
    Draining,
}

struct Call {
    flow: Flow,
    phase: Phase,
    user_set: u32,
    /// The caller's place in the set.
    seat: u32,
    sequence: u32,
    /// How many of the flow's closing requests have been sent.
    closed: u8,
    planned: Time,
    /// When its timer is next due, and when the phase ends.
    wake: Time,
    deadline: Time,
    dialog: Option<Box<Dialog>>,
    fault: Option<Box<Cause>>,
    is_late: bool,
}

impl Call {
    /// The first fault is the one that counts.
    fn fail(&mut self, cause: Option<Cause>) {
        if self.fault.is_none() {
            self.fault = cause.map(Box::new);
        }
    }

    /// Whether it is waiting for the IUT, and has been since before that time.
    fn has_waited_across(&self, time: Time, timeout: Duration) -> bool {
        matches!(self.phase, Phase::Awaiting { .. } | Phase::Gathering) && self.deadline < time + timeout
    }
}

pub struct Callers<'a> {
    settings: &'a Settings,
    bed: &'a Testbed,
    user_sets: UserSets<'a>,
    writer: RequestWriter,
    callees: Callees,
    calls: FxHashMap<u64, Call>,
    timers: BinaryHeap<Reverse<(Time, u64)>>,
    tally: Tally,
    started: Time,
    /// The latest reading of the clock, and the end of the latest stall.
    clock: Time,
    resumed: Time,
    next: u64,
    /// Since when the schedule has been free to run. `None` while the cap or the groups hold it back.
    released: Option<Time>,
    is_winding_down: bool,
}

impl<'a> Callers<'a> {
    pub fn new(settings: &'a Settings, wire: &dyn Wire) -> Result<Callers<'a>, String> {
        let (bed, schedule) = (&*settings.bed, settings.schedule);
        Ok(Callers {
            settings,
            bed,
            user_sets: UserSets::new(bed, schedule.shard, settings.mix.fans_out())?,
            writer: RequestWriter::new(bed, wire),
            callees: Callees::new(wire.local_address(), fastrand::u64(..)),
            calls: FxHashMap::default(),
            timers: BinaryHeap::new(),
            tally: Tally::new(settings),
            started: wire.now(),
            clock: Time::ZERO,
            resumed: Time::ZERO,
            next: 0,
            released: Some(Time::ZERO),
            is_winding_down: false,
        })
    }

    pub fn is_done(&self) -> bool {
        self.calls.is_empty() && (self.is_winding_down || self.next == self.tally.load.planned)
    }

    pub fn progress(&self) -> Progress {
        Progress { completed: self.tally.load.completed, failed: self.tally.load.failed, open: self.calls.len() }
    }

    /// Every turn and every message reads the clock, so a long gap between two readings is a stall.
    fn now(&mut self, wire: &dyn Wire) -> Time {
        let now = wire.now() - self.started;
        if now > std::mem::replace(&mut self.clock, now) + LATE {
            self.resumed = now;
        }
        now
    }

    /// Starts no more calls, and cuts every hold short.
    pub fn wind_down(&mut self, wire: &mut dyn Wire) {
        if !std::mem::replace(&mut self.is_winding_down, true) {
            // Spread out, so that the BYEs do not overflow the IUT.
            let (now, mut held) = (
                self.now(wire),
                self.calls.iter_mut().filter(|(_, call)| call.phase == Phase::Holding).collect::<Vec<_>>(),
            );
            for ((number, call), n) in held.iter_mut().zip(0u32..) {
                call.deadline = call
                    .deadline
                    .min(now + Duration::from_secs_f64(f64::from(n) / self.settings.schedule.rate.0.max(100.0)));
                call.wake = call.deadline;
                self.timers.push(Reverse((call.wake, **number)));
            }
        }
    }

    pub fn advance(&mut self, wire: &mut dyn Wire) {
        let now = self.now(wire);
        while let Some(&Reverse((due, number))) = self.timers.peek().filter(|next| next.0.0 <= now) {
            self.timers.pop();
            if self.calls.get(&number).is_some_and(|call| call.wake == due) {
                self.on_timer(wire, number, now);
            }
        }
        self.callees.sip.advance(now);
        self.hear_callees(wire, now);
        for started in 0.. {
            if started % BURST == BURST - 1 {
                while let Some((peer, message)) = wire.receive() {
                    self.receive(wire, peer, message);
                }
            }
            if started == 64 * BURST || !self.start_next(wire) {
                break;
            }
        }
    }

    fn start_next(&mut self, wire: &mut dyn Wire) -> bool {
        let (now, number) = (self.now(wire), self.next);
        let due = self.settings.schedule.due(number);
        if self.is_winding_down || number == self.tally.load.planned || due > now {
            return false;
        }
        let flow = self.settings.mix.flow(number);
        let place = (self.calls.len() < self.settings.max_open).then(|| self.user_sets.take(flow, number)).flatten();
        let Some((user_set, seat)) = place else {
            self.released = None;
            return false;
        };
        let released = *self.released.get_or_insert(now);
        let planned = due.max(released);
        self.tally.load.held_back += u64::from(released > due);
        self.tally.started(now);
        self.next += 1;
        let call = Call {
            flow,
            phase: Phase::Holding,
            user_set,
            seat,
            sequence: 0,
            closed: 0,
            planned,
            wake: now,
            deadline: now,
            dialog: None,
            fault: None,
            is_late: now - planned > LATE,
        };
        self.calls.insert(number, call);
        self.send(wire, number, flow.opening(), now);
        true
    }

    fn send(&mut self, wire: &mut dyn Wire, number: u64, request: Request, now: Time) {
        let Some(call) = self.calls.get_mut(&number) else { return };
        call.sequence += 1;
        self.writer.send(wire, &self.user_sets, number, call, request);
        let interval = if wire.target().transport.is_reliable() { Duration::ZERO } else { Timers::default().t1 };
        let wake = (!interval.is_zero()).then_some(now + interval);
        self.enter(
            number,
            Phase::Awaiting { request, interval, has_provisional: false },
            wake,
            now + self.settings.timeout,
        );
    }

    fn enter(&mut self, number: u64, phase: Phase, wake: Option<Time>, deadline: Time) {
        if let Some(call) = self.calls.get_mut(&number) {
            call.is_late |= call.has_waited_across(self.resumed, self.settings.timeout);
            (call.phase, call.wake, call.deadline) =
                (phase, wake.map_or(deadline, |wake| wake.min(deadline)), deadline);
            self.timers.push(Reverse((call.wake, number)));
        }
    }

    fn on_timer(&mut self, wire: &mut dyn Wire, number: u64, now: Time) {
        let Some(call) = self.calls.get_mut(&number) else { return };
        let (deadline, timers) = (call.deadline, Timers::default());
        let has_stalled = call.has_waited_across(self.resumed, self.settings.timeout);
        let timeout = |cause| Some(if has_stalled { Cause::Stalled } else { cause });
        match call.phase {
            Phase::Awaiting { request, interval, has_provisional } if now < deadline => {
                let is_invite = self.writer.method(request) == Method::Invite;
                // RFC 3261 17.1: a provisional response ends an INVITE's repeats, and slows any other's.
                let interval = (!is_invite || !has_provisional)
                    .then(|| if is_invite { 2 * interval } else { (2 * interval).min(timers.t2) });
                if interval.is_some() {
                    self.writer.send(wire, &self.user_sets, number, call, request);
                    self.tally.retransmitted(now);
                }
                let phase = Phase::Awaiting { request, interval: interval.unwrap_or_default(), has_provisional };
                self.enter(number, phase, interval.map(|interval| now + interval), deadline);
            }
            Phase::Awaiting { request, has_provisional, .. } => {
                self.writer.give_up(wire, &self.user_sets, number, call, request, has_provisional);
                self.conclude(wire, number, request, timeout(Cause::NoResponse(self.writer.method(request))), now);
                // With a dead target, the rest of the schedule would tell nothing more.
                self.is_winding_down |= self.tally.messages == 0;
            }
            Phase::Gathering => {
                call.fail(timeout(Cause::NotReached));
                self.close(wire, number, now);
            }
            Phase::Holding if now < deadline => {
                call.dialog.iter_mut().for_each(|dialog| dialog.hold_until = deadline);
                self.send(wire, number, Request::Refresh, now);
            }
            Phase::Holding => self.close(wire, number, now),
            Phase::Draining => self.end(number, now),
        }
    }

    /// A request has had its final response, or will have none.
    fn conclude(&mut self, wire: &mut dyn Wire, number: u64, request: Request, fault: Option<Cause>, now: Time) {
        let Some(call) = self.calls.get_mut(&number) else { return };
        let (is_opening, is_refused) = (request == call.flow.opening(), fault.is_some());
        call.fail(fault);
        if is_opening && is_refused {
            self.drain(number, now);
        } else if is_opening && !self.user_sets.has_reached_all(call.user_set, number) {
            self.enter(number, Phase::Gathering, None, now + self.settings.timeout);
        } else if is_opening {
            self.hold(wire, number, now, now + self.settings.hold);
        } else if let Some(dialog) = call.dialog.as_ref().filter(|_| request == Request::Refresh && !is_refused) {
            let until = dialog.hold_until;
            self.hold(wire, number, now, until);
        } else {
            self.close(wire, number, now);
        }
    }

    fn hold(&mut self, wire: &mut dyn Wire, number: u64, now: Time, until: Time) {
        if until <= now || self.is_winding_down {
            return self.close(wire, number, now);
        }
        let refresh = self.calls.get(&number).and_then(|call| call.dialog.as_ref()?.refresh_after);
        self.enter(number, Phase::Holding, refresh.map(|after| now + after), until);
    }

    /// Sends the flow's next closing request.
    fn close(&mut self, wire: &mut dyn Wire, number: u64, now: Time) {
        let Some(call) = self.calls.get_mut(&number) else { return };
        call.closed += 1;
        match call.flow.closing().get(usize::from(call.closed) - 1) {
            Some(&request) => self.send(wire, number, request, now),
            None => self.drain(number, now),
        }
    }

    /// The group is free for the next call only when its members have left this one.
    fn drain(&mut self, number: u64, now: Time) {
        let Some(call) = self.calls.get(&number) else { return };
        let dialogs = self.user_sets.dialogs(call.user_set, number);
        // The IUT may have ended some already.
        dialogs.retain(|&dialog| self.callees.sip.send_in(dialog, Draft::in_dialog(Method::Bye)).is_some());
        if dialogs.is_empty() {
            self.end(number, now)
        } else {
            self.enter(number, Phase::Draining, None, now + self.settings.timeout)
        }
    }

    fn end(&mut self, number: u64, now: Time) {
        if let Some(call) = self.calls.remove(&number) {
            self.user_sets.give_back(call.user_set, number);
            let is_late = call.is_late || call.has_waited_across(self.resumed, self.settings.timeout);
            self.tally.load.late += u64::from(is_late);
            self.tally.ended(now, call.flow, call.fault.as_deref());
        }
    }

    pub fn finish(mut self, wire: &dyn Wire) -> Results {
        let now = self.now(wire);
        self.tally.load.duration_us = now.as_micros() as u64;
        self.tally.load.dropped = wire.dropped();
        self.tally.load.unsent = wire.unsent();
        self.tally.judge_duties(now, wire.local_address());
        self.tally.finish()
    }
}
