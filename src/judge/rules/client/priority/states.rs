//! Follows what each client knows of its groups' emergency and imminent peril states.
//!
//! A client is taken to know a state only once it has shown so: by its ACK of the 2xx to its own request, or
//! by its 2xx to the network's. Requests that cross, and any news that cannot be placed, make it unknown again.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash};
use std::time::Duration;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Request;
use crate::catalogue::Role;
use crate::judge::{Case, Checks, Observed, Outcome};
use crate::mcvideo::info::Indicators;
use crate::mcvideo::{McMessage, Param, Priority, ResourcePriority, SessionType, WarningCode};
use crate::sip::{H, Method, Status, Time, Uri};
use crate::testbed::Right;

/// Past these limits knowledge is dropped. That can hide a fault, but never makes one.
const MAX_NODES: usize = 4096;
const MAX_PER_NODE: usize = 32;
/// By then every transaction has ended, even one that rang.
const TRANSACTION_LIFE: Duration = Duration::from_secs(240);
/// The longer a capture runs, the likelier it is to have missed a cancellation.
const TRUST_IN_CAPTURE: Duration = Duration::from_secs(60);

type Key = u64;

fn key(parts: impl Hash) -> Key {
    FxBuildHasher.hash_one(parts)
}

/// That a group is, or is not, in the in-progress state of this level.
#[derive(Clone, Copy, PartialEq)]
struct Fact {
    level: Priority,
    holds: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// The client's request awaits its final response.
    Asked,
    /// Its 2xx awaits the client's ACK.
    Granted,
    /// The network's request awaits the client's final response.
    Told,
    Known,
}

/// A request with a priority indicator, and what its client knows from it.
struct Exchange {
    transaction: Key,
    user: Option<Uri>,
    /// `None` if the request does not name it, so that it may be any.
    group: Option<Uri>,
    fact: Option<Fact>,
    progress: Progress,
    /// The call that it was in, until that ends.
    call: Option<Key>,
    at: Time,
}

#[derive(Default)]
struct Device {
    exchanges: Vec<Exchange>,
    /// The latest transactions, since a retransmission can come after the judge has forgotten the original.
    recent: VecDeque<Key>,
    /// The Resource-Priority of the latest emergency group call, and its user.
    emergency_values: Option<(Option<Uri>, Vec<ResourcePriority>)>,
}

/// Holds nothing for a node until a priority indicator passes it.
pub struct Follower {
    sees_everything: bool,
    devices: FxHashMap<u64, Device>,
}

impl Follower {
    pub fn new(sees_everything: bool) -> Follower {
        Follower { sees_everything, devices: FxHashMap::default() }
    }

    /// Sees every MCVideo message but retransmissions. It reports only on one that `is_judged`.
    pub fn follow(&mut self, observed: &Observed, case: &Case<'_>, checks: &mut Checks) {
        let (message, is_own) = (case.message, case.is_from(Role::Client));
        if !is_own && case.receiver != Some(Role::Client) {
            return;
        }
        let node = if is_own { observed.from.id } else { observed.to.id };
        let request = Request::of(case);
        if let Some(device) = self.devices.get_mut(&node) {
            device.advance(message, is_own, observed.at);
            if !is_own {
                device.doubt(case);
            }
            if let Some(request) = request.as_ref().filter(|request| request.is_for_group() && observed.is_judged) {
                device.judge_cancel(request, checks);
                device.judge_call(request, self.sees_everything, observed.at, checks);
            }
        }
        let Some(exchange) = Exchange::begun_by(case, request.as_ref(), observed.at) else { return };
        if self.devices.len() >= MAX_NODES && !self.devices.contains_key(&node) {
            self.devices.clear();
        }
        let device = self.devices.entry(node).or_default();
        if let Some(request) = request.filter(|r| r.is_for_group() && r.indicators.emergency == Some(true)) {
            device.emergency_values = Some((exchange.user.clone(), request.priorities().collect()));
        }
        device.begin(exchange);
    }
}

/// Each side of a dialog numbers its requests apart. An ACK has its INVITE's number.
fn transaction_of(message: &McMessage, is_own: bool) -> Key {
    key((message.call_id(), message.number(H::CSeq), is_own == message.is_request()))
}

/// The public identity of the user at the client's end of a request.
fn user_of(request: &McMessage, is_own: bool) -> Option<Uri> {
    request.uri(if is_own { H::From } else { H::To })
}

impl Exchange {
    fn begun_by(case: &Case<'_>, own: Option<&Request<'_>>, at: Time) -> Option<Exchange> {
        let (message, is_own) = (case.message, case.is_from(Role::Client));
        if !message.is_request() {
            return None;
        }
        let info = own.map_or(message, |own| &own.inner).info();
        let is_private = info.session_type().or(case.session.and_then(|s| s.kind)) == Some(SessionType::Private);
        if is_private || !info.has(Param::EmergencyInd) && !info.has(Param::ImminentPerilInd) {
            return None;
        }
        let fact = match info.indicators() {
            Indicators { emergency: Some(holds), imminent_peril: None, .. } => {
                Some(Fact { level: Priority::Emergency, holds })
            }
            Indicators { emergency: None, imminent_peril: Some(holds), .. } => {
                Some(Fact { level: Priority::ImminentPeril, holds })
            }
            _ => None,
        };
        // No clause at hand says what a client makes of a MESSAGE, and a REFER's 2xx has no ACK. In the
        // client's own first INVITE, "false" cancels nothing.
        let teaches = |fact: &Fact| message.method() == Method::Invite && (fact.holds || !message.is_initial());
        let group = match own {
            Some(own) => own.target(),
            None => info.uri(if is_own { Param::RequestUri } else { Param::CallingGroupId }),
        };
        Some(Exchange {
            transaction: transaction_of(message, is_own),
            user: user_of(message, is_own),
            group,
            fact: fact.filter(teaches),
            progress: if is_own { Progress::Asked } else { Progress::Told },
            call: Some(key(message.call_id())),
            at,
        })
    }
}

impl Device {
    fn begin(&mut self, mut new: Exchange) {
        if self.recent.contains(&new.transaction) {
            return;
        }
        self.recent.truncate(4 * MAX_PER_NODE);
        self.recent.push_front(new.transaction);
        let mut is_crossed = false;
        for old in &mut self.exchanges {
            let is_related = old.group.is_none() || new.group.is_none() || old.group == new.group;
            if is_related && (old.fact != new.fact || old.user == new.user) {
                old.fact = None;
                is_crossed |= old.progress != Progress::Known && old.user == new.user;
            }
        }
        self.exchanges.retain(|old| old.fact.is_some() || old.progress != Progress::Known);
        if self.exchanges.len() >= MAX_PER_NODE {
            // Any of these may have crossed the new one.
            self.exchanges.clear();
            is_crossed = true;
        }
        new.fact.take_if(|_| is_crossed);
        self.exchanges.push(new);
    }

    fn advance(&mut self, message: &McMessage, is_own: bool, now: Time) {
        let (transaction, call) = (transaction_of(message, is_own), key(message.call_id()));
        self.exchanges.retain_mut(|exchange| {
            exchange.call.take_if(|known| *known == call && message.method() == Method::Bye);
            if exchange.progress == Progress::Known {
                return true;
            } else if exchange.transaction != transaction || message.method() == Method::Cancel {
                return now < exchange.at + TRANSACTION_LIFE;
            }
            exchange.progress = match (exchange.progress, message.status()) {
                (_, Some(status)) if status.is_final() && !status.is_success() => return false,
                (Progress::Asked, Some(status)) if status.is_success() && message.method() == Method::Invite => {
                    // 6.2.8.1.4 step 2: after warning 149, imminent peril is not granted.
                    exchange.fact.take_if(|fact| {
                        fact.level == Priority::ImminentPeril && WarningCode::INFO_PENDING.is_in(message)
                    });
                    Progress::Granted
                }
                (Progress::Asked | Progress::Told, Some(status)) if status.is_success() => Progress::Known,
                (Progress::Granted, None) if message.method() == Method::Ack => Progress::Known,
                (progress, _) => progress,
            };
            exchange.at = now;
            exchange.progress != Progress::Known || exchange.fact.is_some()
        });
        // 6.2.8.1.17: a call that was given up has left its states before a late 2xx comes.
        if message.method() == Method::Cancel {
            self.exchanges
                .iter_mut()
                .filter(|exchange| exchange.transaction == transaction)
                .for_each(|e| e.fact = None);
        }
    }

    /// A client may correct its view of a group by what a new call from the network lacks (F.1.3), or when its own
    /// call is refused (6.2.8.1.5).
    fn doubt(&mut self, case: &Case<'_>) {
        let message = case.message;
        let is_refusal = message.status().is_some_and(Status::is_failure)
            && matches!(message.method(), Method::Invite | Method::Refer);
        let (user, group) = if is_refusal {
            (user_of(message, true), case.request.and_then(|request| request.info().uri(Param::RequestUri)))
        } else if case.is_initial(Method::Invite) && message.info().has(Param::CallingGroupId) {
            (user_of(message, false), message.info().uri(Param::CallingGroupId))
        } else {
            return;
        };
        let is_about = |exchange: &&mut Exchange| exchange.user == user && (group.is_none() || exchange.group == group);
        self.exchanges.iter_mut().filter(is_about).for_each(|exchange| exchange.fact = None);
    }

    /// Whatever is configured, normal priority is not that of an emergency. No missed message changes that.
    fn judge_cancel(&self, request: &Request<'_>, checks: &mut Checks) {
        let Some((user, values)) = self.emergency_values.as_ref().filter(|(_, values)| !values.is_empty()) else {
            return;
        };
        if request.case.bed.is_none() && request.cancels_emergency() && *user == user_of(request.case.message, true) {
            let breach = || request.wrong_priority("the normal priority, not that of the emergency call".into());
            checks.clause("6.2.8.1.2")(
                "cancel",
                Outcome::unless(!request.priorities().eq(values.iter().cloned()), breach),
            );
        }
    }

    /// The Resource-Priority of a new call to a group whose state the client knows.
    fn judge_call(&mut self, request: &Request<'_>, sees_everything: bool, now: Time, checks: &mut Checks) {
        let message = request.case.message;
        if !message.is_initial() || self.recent.contains(&transaction_of(message, true)) {
            return;
        }
        let (user, group) = (user_of(message, true), request.target());
        // During a call, the client may hold back a re-INVITE whose state it has already entered.
        let is_known = |exchange: &Exchange| {
            exchange.progress == Progress::Known && exchange.call.is_none() && exchange.user == user
        };
        let Some(at) = self.exchanges.iter().position(|e| is_known(e) && group.is_some() && e.group == group) else {
            return;
        };
        // The fate of this call may change the state (6.2.8.1.5), so the knowledge is used up.
        let Exchange { fact: Some(fact), at: learnt, .. } = self.exchanges.swap_remove(at) else { return };
        let Indicators { emergency, imminent_peril, .. } = request.indicators;
        let is_encrypted = [Param::EmergencyInd, Param::ImminentPerilInd].map(|p| request.inner.info().is_encrypted(p));
        let may_ask_for_priority =
            emergency == Some(true) || imminent_peril == Some(true) || is_encrypted.contains(&true);
        match (fact.level, fact.holds, sees_everything) {
            (Priority::Emergency, true, true) => {
                checks.clause("6.2.8.1.2")("group", request.is_at(&[Priority::Emergency]))
            }
            // The capture may lack the cancellation, so this is held only against a "should".
            (Priority::Emergency, true, false) if now < learnt + TRUST_IN_CAPTURE => {
                checks.clause("4.6.1")("states.3", request.is_at(&[Priority::Emergency]));
            }
            // With no call up MVIGC may be capable, and then both lists of 6.2.8.1.12 apply to a user who may cancel.
            (_, true, true) if request.user().is_some_and(|user| !user.may(Right::CancelImminentPeril)) => {
                checks.clause("6.2.8.1.12")("group", request.is_at(&[Priority::ImminentPeril, Priority::Emergency]));
            }
            (level, false, true) if !may_ask_for_priority => {
                let Some(system) = request.case.bed.map(|bed| &bed.system) else { return };
                // Two levels may share a value, and the other one's state is not known.
                let levels = [Priority::Normal, Priority::ImminentPeril, Priority::Emergency];
                let is_stale = |value: ResourcePriority| {
                    levels.into_iter().filter(|other| *system.priority(*other) == value).eq([level])
                };
                let breach = || request.wrong_priority(format!("no {level} priority, since that state has ended"));
                checks.clause("6.2.8.1.12")("normal", Outcome::unless(!request.priorities().any(is_stale), breach));
            }
            _ => {}
        }
    }
}
