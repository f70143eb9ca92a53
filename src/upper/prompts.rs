//! An upper tester that is a person who holds the device.

use std::collections::HashMap;
use std::io::{BufRead, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use super::{protocol, words};
use crate::net::{Answer, Arrival, Unable, UpperTester, Waker};
use crate::testbed::Testbed;
use crate::user_interface::{Action, Indication, StateQuery};

/// What may be typed, and what it means.
struct Choices {
    legend: &'static str,
    words: &'static [(&'static str, Option<bool>)],
}

const YES_OR_NO: Choices = Choices {
    legend: "y: yes, n: no, s: cannot tell",
    words: &[("y", Some(true)), ("yes", Some(true)), ("n", Some(false)), ("no", Some(false)), ("s", None)],
};
const DONE: Choices = Choices {
    legend: "Enter: done, or the device refused; s: it has no such function",
    words: &[("", Some(true)), ("s", None)],
};
const READY: Choices = Choices { legend: "Enter: done", words: &[("", Some(true))] };

pub struct Prompts<W> {
    bed: Arc<Testbed>,
    lines: Receiver<String>,
    out: W,
    /// The prompt that awaits its answer.
    pending: Option<String>,
    /// Whether there is a device for each user who was asked about.
    devices: HashMap<String, bool>,
}

impl<W: Write> Prompts<W> {
    pub fn new(bed: Arc<Testbed>, mut input: impl BufRead + Send + 'static, out: W, waker: Waker) -> Prompts<W> {
        let (sender, lines) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            while protocol::read_line(&mut input).ok().flatten().is_some_and(|line| sender.send(line).is_ok()) {
                waker.wake(Arrival::Wake);
            }
        });
        Prompts { bed, lines, out, pending: None, devices: HashMap::new() }
    }

    /// Shows the prompt unless it is the pending one. `None` is a skip.
    fn ask(&mut self, prompt: String, choices: &Choices) -> Answer<Option<bool>> {
        if self.pending.as_ref() != Some(&prompt) {
            _ = write!(self.out, "\n{}\n  [{}] ", crate::text::printable(&prompt), choices.legend);
            self.pending = Some(prompt);
        }
        loop {
            _ = self.out.flush();
            let line = self.lines.try_recv().map_err(|error| match error {
                TryRecvError::Empty => Unable::NotYet,
                TryRecvError::Disconnected => Unable::Broken("nobody answers the prompts: standard input ended".into()),
            })?;
            if let Some((_, meaning)) = choices.words.iter().find(|(word, _)| word.eq_ignore_ascii_case(&line)) {
                self.pending = None;
                return Ok(*meaning);
            }
            _ = write!(self.out, "  [{}] ", choices.legend);
        }
    }
}

impl<W: Write> UpperTester for Prompts<W> {
    fn plays(&mut self, user: &str) -> Answer {
        if let Some(profile) = self.bed.user_named(user).filter(|_| !self.devices.contains_key(user)) {
            let prompt = format!("Is the device signed in as {user} ({})? {}", profile.id, profile.about);
            let is_there = self.ask(prompt, &YES_OR_NO)? == Some(true);
            self.devices.insert(user.into(), is_there);
        }
        let is_there = self.devices.get(user) == Some(&true);
        is_there.then_some(()).ok_or_else(|| Unable::Unsupported(format!("no device is signed in as {user}")))
    }

    fn act(&mut self, user: &str, action: Action) -> Answer {
        let task = words::action(&self.bed, &action);
        let done = self.ask(format!("As {user}, {task}."), if action == Action::Reset { &READY } else { &DONE })?;
        done.map(drop).ok_or_else(|| Unable::Unsupported(format!("the device cannot {task}")))
    }

    fn state(&mut self, _user: &str, query: &StateQuery) -> Answer<String> {
        Err(Unable::Unsupported(format!("a person cannot see the {}", query.machine)))
    }

    fn has_shown(&mut self, user: &str, indication: Option<Indication>) -> Answer<Option<bool>> {
        let what = indication.map_or("anything at all", words::indication);
        let answer = self.ask(format!("Has {user}'s device just shown {what}?"), &YES_OR_NO)?;
        answer
            .map(Some)
            .ok_or_else(|| Unable::Unsupported(format!("the person could not tell whether it showed {what}")))
    }
}
