//! The counts and histograms of a run, and what the judge finds in it.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::net::SocketAddr;

use hdrhistogram::Histogram;
use rustc_hash::FxHashSet;
use strum::{EnumCount, IntoEnumIterator};

use super::Settings;
use super::duties::Duties;
use super::flow::Flow;
use crate::catalogue::load::{Distribution, Interval, Load, Outcomes, count_cause};
use crate::catalogue::results::{Carrier, Command, Finding, Frame, Results, Scenario};
use crate::catalogue::{Catalogue, ClauseId, Level, RequirementId, Role, Verdict};
use crate::judge::{self, Case, Checks, Outcome, Session};
use crate::mcvideo::{Body, McMessage, WarningCode};
use crate::sip::{Method, Peer, Status, Time, Transport};
use crate::testbed::Testbed;

/// A longer run has longer intervals, so that its memory and its report stay small.
const MAX_INTERVALS: u64 = 600;
/// How many faults are remembered, so that a retransmission does not count again.
const REMEMBERED_FAULTS: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, strum::Display)]
pub enum Cause {
    #[strum(to_string = "status {1} to {0}")]
    Status(Method, Status),
    #[strum(to_string = "status {1} with warning {2} to {0}")]
    Warning(Method, Status, WarningCode),
    #[strum(to_string = "status {1} to {0}")]
    Challenge(Method, Status),
    #[strum(to_string = "timeout: mcvet itself stalled during the wait")]
    Stalled,
    #[strum(to_string = "timeout: no final response to {0}")]
    NoResponse(Method),
    #[strum(to_string = "timeout: a group member was not reached")]
    NotReached,
    #[strum(to_string = "the IUT ended the call")]
    Ended,
    #[strum(to_string = "requirement {0}")]
    Requirement(RequirementId),
}

pub struct Tally {
    pub load: Load,
    pub messages: u64,
    pub duties: Duties,
    /// The timeouts that are already excused.
    stalled: u64,
    flows: [Outcomes; Flow::COUNT],
    setup: Histogram<u64>,
    reach: Histogram<u64>,
    timeline: Vec<(Interval, Histogram<u64>)>,
    checks: Checks,
    findings: BTreeMap<RequirementId, (Finding, Scenario)>,
    counted: Counted,
}

/// What has been counted of each message. A sound message leaves nothing here.
#[derive(Default)]
struct Counted(FxHashSet<u64>, RandomState);

impl Counted {
    /// `None` stands for a message that could not be judged.
    fn is_new(&mut self, message: &McMessage, broken: Option<(&str, &str)>) -> bool {
        if self.0.len() == REMEMBERED_FAULTS {
            self.0.clear();
        }
        self.0.insert(self.1.hash_one((message.bytes(), broken)))
    }
}

fn histogram(digits: u8) -> Histogram<u64> {
    Histogram::new(digits).expect("up to five digits are allowed")
}

fn distribution(histogram: &Histogram<u64>) -> Distribution {
    Distribution::of(histogram.iter_recorded().map(|bucket| (bucket.value_iterated_to(), bucket.count_at_value())))
}

impl Tally {
    pub fn new(settings: &Settings) -> Tally {
        let schedule = settings.schedule;
        Tally {
            load: Load {
                plan: settings.plan(),
                planned: schedule.calls(),
                shards: vec![schedule.shard.to_string()],
                interval_s: schedule.length().as_secs().div_ceil(MAX_INTERVALS).max(1),
                ..Load::default()
            },
            counted: Counted::default(),
            messages: 0,
            duties: Duties::default(),
            stalled: 0,
            flows: Default::default(),
            setup: histogram(3),
            reach: histogram(3),
            timeline: Vec::new(),
            checks: Checks::default(),
            findings: BTreeMap::new(),
        }
    }

    fn interval(&mut self, now: Time) -> &mut (Interval, Histogram<u64>) {
        // A run that is held back can outlast its schedule by any amount.
        let index = (now.as_secs() / self.load.interval_s).min(10 * MAX_INTERVALS) as usize;
        if self.timeline.len() <= index {
            self.timeline.resize_with(index + 1, || (Interval::default(), histogram(1)));
        }
        &mut self.timeline[index]
    }

    pub fn started(&mut self, now: Time) {
        self.interval(now).0.started += 1;
    }

    pub fn retransmitted(&mut self, now: Time) {
        self.load.retransmissions += 1;
        self.interval(now).0.retransmissions += 1;
    }

    pub fn set_up(&mut self, now: Time, planned: Time) {
        let time = now.saturating_sub(planned).as_micros() as u64;
        _ = (self.setup.record(time), self.interval(now).1.record(time));
    }

    pub fn reached(&mut self, now: Time, planned: Time) {
        _ = self.reach.record(now.saturating_sub(planned).as_micros() as u64);
    }

    pub fn ended(&mut self, now: Time, flow: Flow, fault: Option<&Cause>) {
        let count = |outcomes: &mut Outcomes| {
            *(if fault.is_some() { &mut outcomes.failed } else { &mut outcomes.completed }) += 1
        };
        count(&mut self.flows[flow as usize]);
        count(&mut self.interval(now).0.outcomes);
        if flow == Flow::PrivateCall && matches!(fault, None | Some(Cause::NoResponse(Method::Bye))) {
            self.duties.release.falls_due(now);
        }
        match fault {
            None => self.load.completed += 1,
            Some(cause) => {
                self.load.failed += 1;
                let is_timeout = matches!(cause, Cause::NoResponse(_) | Cause::NotReached | Cause::Stalled);
                self.load.timeouts += u64::from(is_timeout);
                self.load.excused += u64::from(matches!(cause, Cause::Challenge(..) | Cause::Stalled));
                self.stalled += u64::from(*cause == Cause::Stalled);
                *self.load.failures.entry(cause.to_string()).or_default() += 1;
            }
        }
    }

    /// Judges a message from the IUT, and gives the first "shall" that it breaks.
    pub fn judge(
        &mut self,
        bed: &Testbed,
        message: &McMessage,
        request: Option<&McMessage>,
        session: Option<&Session>,
        ends: (Peer, SocketAddr),
    ) -> Option<Cause> {
        self.checks.0.clear();
        let (sender, receiver) = (Some(Role::Server), Some(Role::Client));
        judge::judge_alone(
            &Case {
                message,
                sender,
                receiver,
                request,
                cause: None,
                session,
                bed: Some(bed),
                release: bed.system.release,
            },
            &mut self.checks,
        );
        let is_sound = self.checks.0.iter().all(|check| matches!(check.outcome, Outcome::Holds));
        if let Some(cause) = self.doubt(message, is_sound).filter(|_| self.counted.is_new(message, None)) {
            count_cause(&mut self.load.unjudged, &cause, 1);
        }
        if is_sound { None } else { self.count_findings(message, ends) }
    }

    /// Adds what the server has left undone throughout the run.
    pub fn judge_duties(&mut self, now: Time, local: SocketAddr) {
        self.checks.0.clear();
        self.duties.judge(now, &mut self.checks);
        if let Some((invitation, peer)) = self.duties.invitation.take() {
            self.count_findings(&invitation, (peer, local));
        }
    }

    fn count_findings(&mut self, message: &McMessage, ends: (Peer, SocketAddr)) -> Option<Cause> {
        let mut fault = None;
        for check in self.checks.0.iter().filter(|check| check.outcome.is_broken()) {
            let Some(requirement) = Catalogue::built_in().requirement(&check.requirement()) else { continue };
            let is_new = self.counted.is_new(message, Some((check.clause, check.step)));
            if let Some((finding, _)) = self.findings.get_mut(&requirement.id) {
                finding.count += u64::from(is_new);
            } else if let Some(finding) = check.outcome.finding(requirement, Some((1, message.bytes()))) {
                let evidence = evidence(&finding, message, ends);
                self.findings.insert(
                    requirement.id.clone(),
                    (Finding { scenario: Some(evidence.id.clone()), ..finding }, evidence),
                );
            }
            if check.outcome.verdict(requirement) == Verdict::Fail {
                fault.get_or_insert(Cause::Requirement(requirement.id.clone()));
            }
        }
        fault
    }

    /// Why the message that was just judged could not be judged whole.
    fn doubt(&self, message: &McMessage, is_sound: bool) -> Option<String> {
        // Looking for a limit reads every XML body again, which is needless when the judge has read them all.
        let read = usize::from(message.part(Body::Sdp).is_some())
            + usize::from(message.read_info().is_some_and(Result::is_ok));
        if is_sound && message.parts().len() <= read {
            return message.hidden();
        }
        let unknown = || {
            self.checks.0.iter().find_map(|check| match &check.outcome {
                // Nothing is lost by not seeing what is only permitted.
                Outcome::Unknown(cause) => (Catalogue::built_in().requirement(&check.requirement())?.level
                    != Level::May)
                    .then(|| cause.clone()),
                _ => None,
            })
        };
        message.hidden().or_else(|| message.limit().map(String::from)).or_else(unknown)
    }

    pub fn finish(mut self) -> Results {
        let mut results = Results::new(Command::Load);
        self.load.weigh(self.messages, self.stalled);
        let used = Flow::iter().zip(self.flows).filter(|(_, outcomes)| *outcomes != Outcomes::default());
        self.load.flows = used.map(|(flow, outcomes)| (<&str>::from(flow).into(), outcomes)).collect();
        self.load.not_started = self.load.planned - self.load.completed - self.load.failed;
        (self.load.setup, self.load.reach) = (distribution(&self.setup), distribution(&self.reach));
        self.load.timeline = self
            .timeline
            .into_iter()
            .map(|(interval, setup)| Interval { setup: distribution(&setup), ..interval })
            .collect();
        (results.findings, results.scenarios) = self.findings.into_values().unzip();
        (results.sip_messages, results.load) = (self.messages, Some(self.load));
        results
    }
}

/// The first message that broke a requirement.
fn evidence(finding: &Finding, message: &McMessage, (peer, local): (Peer, SocketAddr)) -> Scenario {
    let frame = Frame {
        frame: 1,
        time_us: 0,
        from: "server (IUT)".into(),
        to: "client".into(),
        source: peer.address,
        destination: local,
        transport: match peer.transport {
            Transport::Udp => Carrier::Udp,
            Transport::Tcp => Carrier::Tcp,
            Transport::Tls => Carrier::Tls,
        },
        label: message.label().into(),
        bytes: message.bytes().clone(),
        ttl: None,
        phase: None,
        provocation: false,
    };
    let (ClauseId { spec, number }, id) = (finding.requirement.clause(), finding.requirement.to_string());
    let name = format!("The first message that broke {id}");
    Scenario { id, spec, clause: number, name, verdict: finding.verdict, messages: vec![frame], ..Scenario::default() }
}
