//! The changes that can be made to one scenario's run, derived from its traffic.

use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;

use strum::IntoEnumIterator;

use super::edits::{self, Verb};
use super::pool::is_from_iut;
use super::provisioning::Misreading;
use super::wrapper::{Fault, Spoiled};
use super::{Baseline, Prover};
use crate::catalogue::Role;
use crate::catalogue::results::Frame;
use crate::mcvideo::monp::Datagram;
use crate::net::Arrival;
use crate::sip::{Draft, H, Message, Method, Status};
use crate::suite::script::Line;
use crate::suite::subject::{Form, Kind, Statuses, Subject};
use crate::user_interface::Indication;

/// Where a fault is put.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// The IUT's message or datagram in this frame.
    Output(u64),
    /// The tester's message with this number.
    Input(usize),
    /// The off-network datagrams that reach the IUT.
    Reception,
    /// Between the IUT's messages.
    Silence,
    UpperTester,
    /// The misreading with this number.
    Provisioning(usize),
    /// What the IUT keeps between requests.
    Memory,
}

pub struct Change {
    /// What is done, such as "drop Contact".
    pub action: String,
    /// The message that it is done to, such as "the INVITE".
    pub message: Option<String>,
    /// What it touches, from the inside out.
    pub subjects: Vec<Subject>,
    pub verb: Option<Verb>,
    /// Most changes are never tried, so each is made only when it is.
    make: Rc<dyn Fn() -> Fault>,
}

impl Change {
    fn new(action: String, subject: Subject, fault: Fault) -> Change {
        Change { action, message: None, subjects: vec![subject], verb: None, make: Rc::new(move || fault.clone()) }
    }

    pub fn fault(&self) -> Fault {
        (self.make)()
    }

    pub fn touches(&self, subject: &Subject) -> bool {
        self.subjects.iter().any(|touched| subject.includes(touched))
    }

    /// The order of trying. A wrong value comes before a missing one, as it takes the sharper check to see it.
    pub fn remoteness(&self, subject: &Subject, step: &Line) -> impl Ord + use<> {
        let is_inside = !self.subjects.first().is_some_and(|first| subject.includes(first));
        let is_wrong_value =
            self.verb == Some(Verb::Alter) && !self.subjects.iter().any(|one| matches!(one, Subject::Form(_)));
        (is_inside, !self.is_named_in(step), !is_wrong_value)
    }

    /// Whether a step is likely to notice it.
    pub fn is_named_in(&self, line: &Line) -> bool {
        let word = match self.subjects.first() {
            Some(Subject::Element(name) | Subject::Attribute(name) | Subject::Parameter(name) | Subject::Sdp(name)) => {
                name.clone()
            }
            Some(Subject::Unsent(Some(kind))) => kind.to_string(),
            Some(Subject::Shown | Subject::NotShown) => self.action.split('"').nth(1).unwrap_or_default().into(),
            Some(other) => other.to_string(),
            None => return false,
        };
        let cells = line.context.step.table.iter().flat_map(|table| table.rows.iter().flatten());
        cells.chain([&line.place.text]).any(|text| text.contains(&word))
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.message, self.verb) {
            (None, _) => f.write_str(&self.action),
            (Some(message), Some(Verb::Withhold)) => write!(f, "withhold {message}"),
            (Some(message), Some(Verb::Hide)) => write!(f, "{} in {message} that the IUT receives", self.action),
            (Some(message), _) => write!(f, "{} in {message}", self.action),
        }
    }
}

impl Baseline<'_> {
    /// What the IUT sent, without repeats.
    pub(super) fn sent(&self) -> impl Iterator<Item = &Frame> {
        let mut seen = HashSet::new();
        let is_iuts =
            |frame: &&Frame| if frame.ttl.is_some() { frame.from.ends_with("(IUT)") } else { is_from_iut(frame) };
        let frames = self.execution.scenario.messages.iter().filter(is_iuts);
        frames.filter(move |frame| !frame.label.starts_with("100 ") && seen.insert(&frame.bytes))
    }
}

impl Prover<'_> {
    pub(super) fn changes(&self, baseline: &Baseline<'_>, site: &Site) -> Vec<Change> {
        match site {
            Site::Output(number) => match baseline.sent().find(|frame| frame.frame == *number) {
                Some(frame @ Frame { ttl: Some(ttl), .. }) => of_datagram(frame, *ttl),
                Some(frame) => {
                    let earlier = baseline.sent().filter(|other| other.frame < *number && other.label == frame.label);
                    let earlier = earlier.last().map(|other| Message::read(other.bytes.clone()));
                    self.of_output(&Message::read(frame.bytes.clone()), earlier)
                }
                None => Vec::new(),
            },
            Site::Input(at) => baseline.log.stimuli[*at].iter().flat_map(|message| self.of_input(message)).collect(),
            Site::Reception => {
                let subject = Subject::Input(Box::new(Subject::Form(Form::Port)));
                vec![Change::new("hide from the IUT what reaches its MONP port".into(), subject, Fault::Deaf)]
            }
            Site::Silence => self.additions(baseline),
            Site::UpperTester => of_upper_tester(baseline),
            Site::Provisioning(at) => {
                let Misreading { name, setting, .. } = &self.misreadings[*at];
                let fault = Fault::Provision(self.misreadings[*at].bed(self.bed));
                vec![Change::new(format!("let the IUT {name}"), Subject::Setting(*setting), fault)]
            }
            Site::Memory => self.lapses_of_memory(baseline),
        }
    }

    /// Only before a request outside any dialog, and the latest first, so that as little else as possible is lost.
    fn lapses_of_memory(&self, baseline: &Baseline<'_>) -> Vec<Change> {
        let (script, stimuli) = (baseline.script, baseline.log.stimuli.iter().enumerate().skip(1).rev());
        let requests = stimuli.filter_map(|(at, message)| Some((at, message.as_ref().filter(|one| one.is_initial())?)));
        let lapses = requests.map(|(at, request)| {
            let fault = Fault::Forget(at, script.roles[0], self.bed.providing(&script.needs));
            Change::new(format!("let the IUT forget what came before {}", describe(request)), Subject::Memory, fault)
        });
        lapses.collect()
    }

    /// `earlier` is the IUT's message of the same kind before this one.
    fn of_output(&self, message: &Message, earlier: Option<Message>) -> Vec<Change> {
        let kind = message.status().map_or(Kind::Request(message.method()), |s| Kind::Response(Statuses::Only(s)));
        let stale = earlier.and_then(|earlier| edits::stale_session(message, &earlier));
        let edited = stale.into_iter().chain(edits::of_message(message, &self.pool)).map(|edit| {
            let (action, subjects, verb, sound) = (edit.action(), edit.subjects.clone(), edit.verb, message.clone());
            let make = Rc::new(move || Fault::Replace(sound.clone(), Some(edit.applied_to(&sound))));
            Change { action, message: Some(describe(message)), subjects, verb: Some(verb), make }
        });
        let withheld = Change::new("withhold".into(), Subject::Sent(Some(kind)), Fault::Replace(message.clone(), None));
        edited.chain([Change { message: Some(describe(message)), verb: Some(Verb::Withhold), ..withheld }]).collect()
    }

    fn of_input(&self, message: &Message) -> Vec<Change> {
        let hidden = edits::of_message(message, &self.pool).into_iter().filter(|edit| edit.verb == Verb::Drop);
        let changes = hidden.map(|edit| {
            let subjects = edit.subjects.iter().filter_map(Subject::as_input).collect();
            let (action, sound) = (format!("hide {}", edit.object), message.clone());
            let make = Rc::new(move || Fault::Hide(sound.clone(), edit.applied_to(&sound)));
            Change { action, message: Some(describe(message)), subjects, verb: Some(Verb::Hide), make }
        });
        changes.collect()
    }

    /// Messages that the IUT must not send: the latest stimulus gets them first, as checks for silence come last.
    fn additions(&self, baseline: &Baseline<'_>) -> Vec<Change> {
        let own = baseline.sent().filter(|frame| frame.ttl.is_none()).map(|frame| Message::read(frame.bytes.clone()));
        let own: Vec<Message> = own.collect();
        let mut changes = Vec::new();
        for (at, stimulus) in baseline.log.stimuli.iter().enumerate().rev() {
            let mut add = |action: String, kind: Kind, make: Box<dyn Fn() -> Message>| {
                let make = Rc::new(move || Fault::Add(at, Spoiled::arrival(make())));
                changes.push(Change {
                    action,
                    message: None,
                    subjects: vec![Subject::Unsent(Some(kind))],
                    verb: None,
                    make,
                });
            };
            for (request, status) in stimulus
                .iter()
                .filter(|m| m.is_request())
                .flat_map(|request| [180, 183, 200].map(|s| (request, Status(s))))
            {
                let response =
                    Draft::response(status).with_copied(request, &[H::Via, H::From, H::To, H::CallId, H::CSeq]);
                let kind = Kind::Response(Statuses::Only(status));
                add(format!("answer {status} out of turn"), kind, Box::new(move || response.build()));
            }
            let borrowed = self.pool.requests.iter().filter(|((role, ..), _)| *role == baseline.script.roles[0]);
            for ((_, method, to, _), request) in borrowed {
                let (kind, request) = (Kind::Request(request.method()), request.clone());
                add(format!("send a needless {method} to {to}"), kind, Box::new(move || anew(&request, None)));
            }
            // The latest of its own messages in each dialog lends the dialog's headers.
            let mut dialogs = HashSet::new();
            for message in own.iter().rev().filter(|m| m.tag(H::To).is_some() && dialogs.insert(m.call_id())) {
                for method in [Method::Invite, Method::Info, Method::Bye, Method::Notify] {
                    let (action, message) = (format!("send a needless {method} in a dialog"), message.clone());
                    add(action, Kind::Request(method), Box::new(move || anew(&message, Some(method))));
                }
            }
        }
        changes
    }
}

fn describe(message: &Message) -> String {
    match message.status() {
        Some(status) => format!("the {status} to {}", message.method()),
        None if message.method() == Method::Invite && !message.is_initial() => "the re-INVITE".into(),
        None => format!("the {}", message.method()),
    }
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

fn of_upper_tester(baseline: &Baseline<'_>) -> Vec<Change> {
    let (log, mut changes) = (&baseline.log, Vec::new());
    for (at, query, truth) in log.states.iter().rev() {
        // From the end, since a check may let the initial state pass as "not known yet".
        let (machine, states) = (query.machine, query.machine.states());
        let lie = states.iter().rfind(|state| *state != truth).map_or("sip:other@mcvet.invalid", |state| state);
        changes.push(Change::new(
            format!("report {machine} as {lie} when it is {truth}"),
            Subject::State(machine, states.iter().copied().find(|state| state == truth)),
            Fault::Misreport { from: *at, query: query.clone(), truth: truth.clone(), lie: lie.into() },
        ));
    }
    for shown in Indication::iter().filter(|shown| log.indications.contains(shown)) {
        changes.push(Change::new(format!("conceal \"{shown}\""), Subject::Shown, Fault::Conceal(shown)));
    }
    if baseline.script.roles[0] == Role::Client {
        // A client that only receives is the one that the tester's requests are for.
        let addressed = log.stimuli.iter().flatten().filter_map(Message::request_uri).map(|uri| uri.user().to_owned());
        let user = log.users.last().cloned().or_else(|| addressed.into_iter().next()).unwrap_or_default();
        for (at, shown) in (0..log.stimuli.len()).rev().flat_map(|at| Indication::iter().map(move |shown| (at, shown)))
        {
            let fault = Fault::Add(at, Arrival::Indication(user.clone(), shown));
            changes.push(Change::new(format!("show \"{shown}\""), Subject::NotShown, fault));
        }
    }
    changes
}

fn of_datagram(frame: &Frame, ttl: u8) -> Vec<Change> {
    let sound = Datagram { source: frame.source, destination: frame.destination, ttl, payload: frame.bytes.clone() };
    let elsewhere = (frame.destination.ip(), frame.destination.port() + 1).into();
    let spoiled = [
        (Verb::Alter, Form::Port, Datagram { destination: elsewhere, ..sound.clone() }),
        (Verb::Alter, Form::TimeToLive, Datagram { ttl: 64, ..sound.clone() }),
        (Verb::Drop, Form::Carrier, Datagram { payload: sound.payload.slice(1..), ..sound.clone() }),
    ];
    let change = |verb, action, subject, spoiled| {
        let change = Change::new(action, subject, Fault::ReplaceDatagram(sound.payload.clone(), spoiled));
        Change { message: Some(format!("the {}", frame.label)), verb: Some(verb), ..change }
    };
    (spoiled.into_iter())
        .map(|(verb, form, spoiled)| change(verb, format!("{verb} the {form}"), Subject::Form(form), Some(spoiled)))
        .chain([change(Verb::Withhold, "withhold".into(), Subject::Sent(None), None)])
        .collect()
}
