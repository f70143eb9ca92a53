//! The changes that can be made to one scenario's run, derived from its traffic.

use std::collections::HashSet;
use std::rc::Rc;

use super::pool::{Pool, is_from_iut};
use super::wrapper::{Fault, Spoiled};
use super::{Baseline, edits};
use crate::catalogue::Role;
use crate::mcvideo::monp::Datagram;
use crate::net::Arrival;
use crate::sip::{Draft, H, Message, Method, Status};
use crate::suite::Script;
use crate::suite::execution::Ruling;
use crate::user_interface::Indication;

pub struct Change {
    pub name: String,
    pub is_addition: bool,
    /// The frame that it spoils.
    frame: Option<u64>,
    /// A word that a step which would notice it is likely to contain.
    keyword: String,
    /// Most changes are never tried, so each is made only when it is.
    make: Rc<dyn Fn() -> Fault>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Likelihood {
    Any,
    SamePlace,
    SamePlaceAndWord,
}

impl Likelihood {
    pub const BEST_FIRST: [Likelihood; 3] = [Likelihood::SamePlaceAndWord, Likelihood::SamePlace, Likelihood::Any];
}

impl Change {
    fn new(name: String, keyword: &str, fault: Fault) -> Change {
        let is_addition = matches!(fault, Fault::Add(..));
        Change { name, is_addition, frame: None, keyword: keyword.into(), make: Rc::new(move || fault.clone()) }
    }

    pub fn fault(&self) -> Fault {
        (self.make)()
    }

    /// How likely it is to be noticed by this check. It sets only the order of trying.
    pub fn likelihood(&self, ruling: &Ruling, script: &Script) -> Likelihood {
        let Some(line) = ruling.step.map(|step| &script.lines[step]).filter(|_| ruling.frame == self.frame) else {
            return Likelihood::Any;
        };
        let cells = line.context.step.table.iter().flat_map(|table| table.rows.iter().flatten());
        let is_named = cells.chain([&line.place.text]).any(|text| text.contains(&self.keyword));
        if is_named { Likelihood::SamePlaceAndWord } else { Likelihood::SamePlace }
    }
}

pub fn all(baseline: &Baseline<'_>, pool: &Pool) -> Vec<Change> {
    let mut changes = Vec::new();
    let mut seen = HashSet::new();
    let frames = baseline
        .execution
        .scenario
        .messages
        .iter()
        .filter(|frame| is_from_iut(frame) && frame.ttl.is_none() && seen.insert(&frame.bytes));
    let sent: Vec<_> = frames
        .map(|frame| (frame, Message::read(frame.bytes.clone())))
        .filter(|(_, m)| m.status() != Some(Status::TRYING))
        .collect();
    for (frame, message) in &sent {
        let what = match message.status() {
            Some(status) => format!("the {status} to {}", message.method()),
            None if message.method() == Method::Invite && !message.is_initial() => "the re-INVITE".into(),
            None => format!("the {}", message.method()),
        };
        for edit in edits::of_message(message, pool) {
            let (name, is_addition, keyword) =
                (format!("{} in {what}", edit.name), edit.is_addition, edit.keyword.clone());
            let sound = message.clone();
            let make = Rc::new(move || Fault::Replace(sound.clone(), Some(edit.applied_to(&sound))));
            changes.push(Change { name, is_addition, frame: Some(frame.frame), keyword, make });
        }
        let withheld = Change::new(format!("withhold {what}"), "receives", Fault::Replace(message.clone(), None));
        changes.push(Change { frame: Some(frame.frame), ..withheld });
    }
    let own: Vec<&Message> = sent.iter().map(|(_, message)| message).collect();
    changes.extend(additions(baseline, &own, pool));
    changes.extend(upper_tester(baseline));
    changes.extend(off_network(baseline));
    changes
}

/// Messages that the IUT must not send: the latest stimulus gets them first, as checks for silence come last.
fn additions(baseline: &Baseline<'_>, own: &[&Message], pool: &Pool) -> Vec<Change> {
    let mut changes = Vec::new();
    for (at, stimulus) in baseline.log.stimuli.iter().enumerate().rev() {
        let mut add = |name: String, keyword: &str, message: Message| {
            changes.push(Change::new(name, keyword, Fault::Add(at, Spoiled::arrival(message))));
        };
        let borrowed = pool.requests.iter().filter(|((role, ..), _)| *role == baseline.script.roles[0]);
        for ((_, method, to), request) in borrowed {
            add(format!("send a needless {method} to {to}"), method, anew(request, None));
        }
        // The latest of its own requests in each dialog lends the dialog's headers.
        let mut dialogs = HashSet::new();
        for request in own.iter().rev().filter(|m| m.tag(H::To).is_some() && dialogs.insert(m.call_id())) {
            for method in [Method::Invite, Method::Info, Method::Bye, Method::Notify] {
                add(format!("send a needless {method} in a dialog"), method.as_str(), anew(request, Some(method)));
            }
        }
        for (request, status) in
            stimulus.iter().filter(|m| m.is_request()).flat_map(|request| [180, 183, 200].map(|s| (request, Status(s))))
        {
            let response = Draft::response(status).with_copied(request, &[H::Via, H::From, H::To, H::CallId, H::CSeq]);
            add(format!("answer {status} out of turn"), &status.to_string()[..1], response.build());
        }
    }
    changes
}

/// A new transaction like this request or, given a method, in the dialog of this message from the IUT.
fn anew(message: &Message, in_dialog: Option<Method>) -> Message {
    let mut draft = Draft::of(message);
    match in_dialog {
        None => draft.set(H::CallId, format!("added-{}", message.call_id())),
        Some(method) => {
            let (from, to) = if message.is_request() { (H::From, H::To) } else { (H::To, H::From) };
            draft = Draft::in_dialog(method).with_copied(message, &[H::CallId]).with(H::CSeq, format!("1000 {method}"));
            draft = draft
                .with(H::From, message.header(from).unwrap_or_default())
                .with(H::To, message.header(to).unwrap_or_default());
            draft.set_request_uri("sip:peer@mcvet.invalid");
        }
    }
    draft.set(H::Via, format!("SIP/2.0/UDP {};branch=z9hG4bK-added", crate::net::Memory::IUT));
    draft.build()
}

fn upper_tester(baseline: &Baseline<'_>) -> Vec<Change> {
    let (log, mut changes) = (&baseline.log, Vec::new());
    for (at, query, truth) in log.states.iter().rev() {
        // From the end, since a check may let the initial state pass as "not known yet".
        let lie = query
            .machine
            .states()
            .iter()
            .rfind(|state| *state != truth)
            .map_or("sip:other@mcvet.invalid", |state| state);
        let name = format!("report {} as {lie} when it is {truth}", query.machine);
        changes.push(Change::new(name, &query.machine.to_string(), Fault::Misreport(*at, query.clone(), lie.into())));
    }
    let mut seen = Vec::new();
    for &shown in log.indications.iter().filter(|shown| {
        !seen.contains(shown) && {
            seen.push(*shown);
            true
        }
    }) {
        changes.push(Change::new(format!("do not show \"{shown}\""), &shown.to_string(), Fault::Show(shown, None)));
    }
    if baseline.script.roles[0] == Role::Client {
        // A client that only receives is the one that the tester's requests are for.
        let addressed = log.stimuli.iter().flatten().filter_map(Message::request_uri).map(|uri| uri.user().to_owned());
        let user = log.users.last().cloned().or_else(|| addressed.into_iter().next()).unwrap_or_default();
        for (at, shown) in (0..log.stimuli.len())
            .rev()
            .flat_map(|at| <Indication as strum::IntoEnumIterator>::iter().map(move |shown| (at, shown)))
        {
            changes.push(Change::new(
                format!("show \"{shown}\""),
                &shown.to_string(),
                Fault::Add(at, Arrival::Indication(user.clone(), shown)),
            ));
        }
    }
    changes
}

fn off_network(baseline: &Baseline<'_>) -> Vec<Change> {
    let mut changes = Vec::new();
    for frame in baseline.execution.scenario.messages.iter().filter(|frame| frame.from.ends_with("(IUT)")) {
        let Some(ttl) = frame.ttl else { continue };
        let sound =
            Datagram { source: frame.source, destination: frame.destination, ttl, payload: frame.bytes.clone() };
        let elsewhere = (frame.destination.ip(), frame.destination.port() + 1).into();
        for (what, spoiled) in [
            ("alter the port of", Some(Datagram { destination: elsewhere, ..sound.clone() })),
            ("alter the time-to-live of", Some(Datagram { ttl: 64, ..sound.clone() })),
            ("drop the carrier of", Some(Datagram { payload: sound.payload.slice(1..), ..sound.clone() })),
            ("withhold", None),
        ] {
            let change = Change::new(
                format!("{what} the {}", frame.label),
                "datagram",
                Fault::ReplaceDatagram(sound.payload.clone(), spoiled),
            );
            changes.push(Change { frame: Some(frame.frame), ..change });
        }
    }
    changes
}
