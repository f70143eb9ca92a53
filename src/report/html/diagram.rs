//! A scenario's messages laid out as a sequence diagram. Positions are percentages of its width.

use serde::Serialize;

use crate::catalogue::Verdict;
use crate::catalogue::results::{Finding, Frame, Phase};
use crate::report::words;

#[derive(Serialize)]
pub struct Diagram<'a> {
    lifelines: Vec<Lifeline<'a>>,
    arrows: Vec<Arrow<'a>>,
}

#[derive(Serialize)]
struct Lifeline<'a> {
    name: &'a str,
    x: f64,
}

#[derive(Serialize)]
struct Arrow<'a> {
    from: f64,
    to: f64,
    middle: f64,
    frame: u64,
    time: String,
    label: &'a str,
    is_response: bool,
    provocation: bool,
    phase: Option<Phase>,
    /// The worst finding in this message.
    verdict: Option<Verdict>,
    message: Message,
}

/// A message's text, cut where marking starts and stops.
#[derive(Serialize)]
pub struct Message {
    route: String,
    parts: Vec<Part>,
}

#[derive(Serialize)]
struct Part {
    text: String,
    marked: bool,
}

impl Message {
    pub fn new(frame: &Frame, offending: &[usize]) -> Message {
        let mut parts: Vec<Part> = Vec::new();
        for (number, line) in (1..).zip(frame.text().lines()) {
            let marked = offending.contains(&number);
            match parts.last_mut() {
                Some(part) if part.marked == marked => part.text.extend([line, "\n"]),
                _ => parts.push(Part { text: format!("{line}\n"), marked }),
            }
        }
        Message { route: words::route(frame), parts }
    }
}

impl<'a> Diagram<'a> {
    pub fn new(messages: &'a [Frame], findings: &[&Finding]) -> Diagram<'a> {
        let mut names: Vec<&str> = Vec::new();
        for name in messages.iter().flat_map(|message| [message.from.as_str(), message.to.as_str()]) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let x = |name: &str| {
            let lane = names.iter().take_while(|other| **other != name).count();
            round((lane as f64 + 0.5) * 100.0 / names.len() as f64)
        };
        let arrow = |message: &'a Frame| {
            let faults = || findings.iter().filter(|finding| finding.frame == Some(message.frame));
            let to = x(&message.to);
            // A message to oneself is a short arrow into the lifeline.
            let from =
                if message.from == message.to { round(to - 25.0 / names.len() as f64) } else { x(&message.from) };
            Arrow {
                from,
                to,
                middle: round(from.midpoint(to)),
                frame: message.frame,
                time: format!("{}.{:03}", message.time_us / 1_000_000, message.time_us / 1000 % 1000),
                label: &message.label,
                is_response: message.label.starts_with(|c: char| c.is_ascii_digit()),
                provocation: message.provocation,
                phase: message.phase,
                verdict: faults().map(|finding| finding.verdict).max(),
                message: Message::new(message, &faults().filter_map(|finding| finding.line).collect::<Vec<_>>()),
            }
        };
        let arrows = messages.iter().map(arrow).collect();
        Diagram { lifelines: names.iter().map(|name| Lifeline { name, x: x(name) }).collect(), arrows }
    }
}

fn round(percent: f64) -> f64 {
    (percent * 100.0).round() / 100.0
}
