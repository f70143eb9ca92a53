//! The changes that no scenario of the suite notices, for a role and a kind of message.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::changes::{Change, Site};
use super::edits::Verb;
use super::provisioning::Misreading;
use super::wrapper::Fault;
use super::{Baseline, Prover};
use crate::catalogue::results::{Frame, Unnoticed};
use crate::catalogue::{Role, Verdict};
use crate::mcvideo::Param;
use crate::sip::{H, Message};
use crate::suite::in_parallel;
use crate::suite::subject::{Form, Setting, Subject};

/// The places in the suite at which one role sends, or receives, one kind of message.
type Places<'a> = Vec<(&'a Baseline<'a>, Site)>;

enum Job<'a> {
    Messages(Role, Option<String>, Places<'a>),
    Setting(Role, Setting),
}

/// What became of a change, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    /// The simulator does not read what was spoiled.
    Idle,
    Unnoticed,
    Noticed,
}

pub fn list(prover: &Prover<'_>, chosen: &[&Baseline<'_>], done: &(dyn Fn(usize) + Sync)) -> Vec<Unnoticed> {
    let ids: HashSet<&str> = chosen.iter().map(|baseline| baseline.script.id.as_str()).collect();
    let is_chosen = |baseline: &Baseline<'_>| ids.contains(baseline.script.id.as_str());
    let mut baselines = prover.baselines.clone();
    // A combined server is made of the functions, and most of its scenarios run here against one of those.
    baselines.retain(|baseline| baseline.script.roles[0] != Role::Server);
    baselines.sort_by_key(|baseline| !is_chosen(baseline));

    let mut kinds: BTreeMap<(Role, Option<String>), Places<'_>> = BTreeMap::new();
    for &baseline in &baselines {
        let sent = baseline.sent().map(|frame| {
            let kind =
                if frame.ttl.is_some() { frame.label.clone() } else { kind(&Message::read(frame.bytes.clone())) };
            (Some(kind), Site::Output(frame.frame))
        });
        let received = (baseline.log.stimuli.iter().enumerate())
            .filter_map(|(at, message)| Some((Some(format!("received {}", kind(message.as_ref()?))), Site::Input(at))));
        for (kind, site) in sent.chain(received).chain([(None, Site::Silence), (None, Site::UpperTester)]) {
            kinds.entry((baseline.script.roles[0], kind)).or_default().push((baseline, site));
        }
    }
    let roles: BTreeSet<Role> = chosen.iter().map(|baseline| baseline.script.roles[0]).collect();
    let jobs: Vec<Job<'_>> = (kinds.into_iter().filter(|(_, places)| is_chosen(places[0].0)))
        .map(|((role, kind), places)| Job::Messages(role, kind, places))
        .chain(roles.iter().flat_map(|&role| Setting::all().map(move |setting| Job::Setting(role, setting))))
        .collect();
    let lists = in_parallel(&jobs, |job| {
        let (role, message, found) = match job {
            Job::Messages(role, kind, places) => (*role, kind.clone(), of_messages(prover, places, &is_chosen)),
            Job::Setting(role, setting) => {
                let own = baselines.iter().copied().filter(|baseline| baseline.script.roles[0] == *role);
                (*role, None, of_setting(prover, *setting, &own.collect::<Vec<_>>(), &is_chosen))
            }
        };
        done(jobs.len());
        let entry = |(change, clause)| Unnoticed { clause, change, role: Some(role), message: message.clone() };
        found.into_iter().map(entry).collect::<Vec<_>>()
    });
    lists.concat()
}

fn kind(message: &Message) -> String {
    let method = message.method();
    match message.status() {
        Some(status) if status.is_failure() => format!("refusal of {method}"),
        Some(status) => format!("{}xx to {method}", status.0 / 100),
        None if method == crate::sip::Method::Invite && !message.is_initial() => "re-INVITE".into(),
        None => method.to_string(),
    }
}

struct Candidate {
    fate: Fate,
    /// The first in which the change was made.
    clause: String,
    verb: Option<Verb>,
    subjects: Vec<Subject>,
}

/// Gives each unnoticed change with its clause.
fn of_messages(
    prover: &Prover<'_>,
    places: &Places<'_>,
    is_chosen: &dyn Fn(&Baseline<'_>) -> bool,
) -> Vec<(String, String)> {
    let (mut candidates, mut tried) = (BTreeMap::<String, Candidate>::new(), HashSet::new());
    for (baseline, site) in places {
        let rulings = baseline.execution.rulings.iter();
        let rulings: Vec<_> =
            rulings.filter(|ruling| ruling.frame.map(Site::Output).is_none_or(|at| at == *site)).collect();
        let cited = rulings.iter().filter(|ruling| ruling.step.is_some()).map(|ruling| ruling.requirement.as_str());
        let cited = cited.collect::<BTreeSet<_>>().into_iter().collect::<String>();
        for change in prover.changes(baseline, site).into_iter().filter(could_matter) {
            // Whom a needless request goes to is no kind of its own.
            let action = match change.action.split_once(" to ") {
                Some((start, _)) if *site == Site::Silence => start,
                _ => &change.action,
            };
            if is_chosen(baseline) && !candidates.contains_key(action) {
                let (clause, subjects) = (baseline.script.clause.number.clone(), change.subjects.clone());
                candidates.insert(action.into(), Candidate { fate: Fate::Idle, clause, verb: change.verb, subjects });
            }
            let Some(candidate) = candidates.get_mut(action).filter(|one| one.fate != Fate::Noticed) else { continue };
            // Scenarios that check the same things need not all be tried.
            let checks = match baseline.script.lines.iter().any(|line| change.is_named_in(line)) {
                true => baseline.script.id.as_str(),
                false if change.verb == Some(Verb::Add) => "",
                false => &cited,
            };
            if tried.insert((change.action.clone(), &baseline.script.clause, checks.to_owned())) {
                candidate.fate = candidate.fate.max(fate(prover, baseline, change.fault()));
            }
        }
    }
    candidates.retain(|_, candidate| candidate.fate == Fate::Unnoticed);
    // If a thing can go unnoticed, so can any change inside it.
    let is_gone = |outer: &Candidate| matches!(outer.verb, Some(Verb::Drop | Verb::Hide | Verb::Withhold));
    let implies = |outer: &Candidate, inner: &Candidate| {
        let is_inside = outer.subjects.first().is_some_and(|thing| inner.subjects.contains(thing));
        let is_less = !is_gone(inner) || inner.subjects.len() > outer.subjects.len();
        is_gone(outer) && is_less && (is_inside || outer.verb == Some(Verb::Withhold))
    };
    let listed = candidates.iter().filter(|(_, inner)| !candidates.values().any(|outer| implies(outer, inner)));
    listed.map(|(action, candidate)| (action.clone(), candidate.clause.clone())).collect()
}

/// SIP and XML allow most additions. Those that are tried make a request claim a right, a priority or an identity.
fn could_matter(change: &Change) -> bool {
    use Param::*;
    let is_request = |message: &str| ["the INVITE", "the re-INVITE", "the MESSAGE", "the REFER"].contains(&message);
    match (change.verb, change.subjects.first()) {
        (Some(Verb::Add), _) if !change.message.as_deref().is_some_and(is_request) => false,
        (Some(Verb::Add), Some(Subject::Header(H::PrivAnswerMode))) => change.action.contains("Auto"),
        (Some(Verb::Add), Some(Subject::Element(name))) => match Param::read(name) {
            Some(EmergencyInd | AlertInd | ImminentPerilInd | BroadcastInd) => change.action.contains("true"),
            other => matches!(other, Some(CallingUserId | CallingGroupId | RequestUri | FunctionalAliasUri)),
        },
        (Some(Verb::Add), subject) => subject == Some(&Subject::Header(H::ResourcePriority)),
        (Some(Verb::Repeat), subject) => subject == Some(&Subject::element("entry")),
        // These follow from dropping the element, or the header.
        _ => !change.touches(&Subject::Form(Form::Namespace)) && !change.action.contains("all but the first"),
    }
}

/// A slip in reading a setting is tried only in the scenarios that a gross misreading affects.
fn of_setting(
    prover: &Prover<'_>,
    setting: Setting,
    baselines: &[&Baseline<'_>],
    is_chosen: &dyn Fn(&Baseline<'_>) -> bool,
) -> Vec<(String, String)> {
    let (gross, slips): (Vec<&Misreading>, _) =
        prover.misreadings.iter().filter(|one| one.setting == setting).partition(|one| one.is_gross);
    let fate_in = |baseline, one: &Misreading| fate(prover, baseline, Fault::Provision(one.bed(prover.bed)));
    let (mut affected, mut fates) = (Vec::new(), vec![Fate::Idle; gross.len()]);
    for &baseline in baselines {
        if affected.is_empty() && !is_chosen(baseline) {
            break;
        }
        let here: Vec<Fate> = gross.iter().map(|one| fate_in(baseline, one)).collect();
        affected.extend(here.iter().any(|fate| *fate != Fate::Idle).then_some(baseline));
        fates.iter_mut().zip(here).for_each(|(so_far, fate)| *so_far = fate.max(*so_far));
    }
    let Some(clause) = affected.first().map(|baseline| &baseline.script.clause.number) else { return Vec::new() };
    let missed = |(one, fate): (&&Misreading, &Fate)| (*fate != Fate::Noticed).then(|| one.name.clone());
    let mut names: Vec<String> = gross.iter().zip(&fates).filter_map(missed).collect();
    if names.is_empty() {
        let is_noticed = |one: &Misreading| affected.iter().any(|baseline| fate_in(baseline, one) == Fate::Noticed);
        let start = format!("take {setting} as ");
        let missed = slips.into_iter().filter(|one| !is_noticed(one));
        let missed: Vec<&str> = missed.map(|one| one.name.trim_start_matches(&start)).collect();
        names.extend((!missed.is_empty()).then(|| format!("{start}{}", missed.join(" or "))));
    }
    names.into_iter().map(|name| (name, clause.clone())).collect()
}

fn fate(prover: &Prover<'_>, baseline: &Baseline<'_>, fault: Fault) -> Fate {
    type Outline = fn(&Frame) -> (&str, usize);
    // Keys hold the time, so bytes cannot be compared. A hidden field that is merely not passed on counts as dropped.
    let outline: Option<Outline> = match fault {
        Fault::Provision(_) => Some(|frame| (&frame.label, frame.bytes.len())),
        Fault::Hide(..) => Some(|frame| (&frame.label, 0)),
        _ => None,
    };
    let (sound, spoiled) = (&baseline.execution.scenario, prover.run(baseline, fault).scenario);
    match (spoiled.verdict, outline) {
        (Verdict::Pass, Some(of)) if sound.messages.iter().map(of).eq(spoiled.messages.iter().map(of)) => Fate::Idle,
        (Verdict::Pass, _) => Fate::Unnoticed,
        _ => Fate::Noticed,
    }
}
