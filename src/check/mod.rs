//! Judges captures and saved messages.
//!
//! `window` holds each message back while `nodes` and `links` learn who is who. `review` then puts it before the
//! judge, and `findings`, `evidence` and `statistics` add up what comes of it.

mod evidence;
mod findings;
mod legs;
mod links;
mod nodes;
mod recent;
mod review;
mod statistics;
#[cfg(test)]
mod tests;
mod window;

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

pub use legs::{End, Service};
pub use nodes::{Hosts, NodeRule};
pub use review::{Reviewed, Reviewer};

use crate::capture::{self, Captured, Cause, Summary};
use crate::catalogue::results::{Command, Results};
use crate::catalogue::{Role, Verdict};
use crate::judge::{Checks, Node, key, off_network};
use crate::mcvideo::McMessage;
use crate::mcvideo::monp::Datagram;
use crate::sip::Message;
use crate::sip::prefetch::prefetch;
use crate::testbed::{Keys, Testbed};
use evidence::LinkMessage;
use findings::Tally;
use statistics::Statistics;

/// How much the reading thread hands over at once.
const BATCH: usize = 128;
const BATCH_BYTES: usize = 256 << 10;

#[derive(Clone, Default)]
pub struct Settings {
    pub nodes: Vec<NodeRule>,
    pub bed: Option<Arc<Testbed>>,
    pub keys: Keys,
    pub all_sip: bool,
    pub release: Option<crate::mcvideo::Release>,
}

pub fn check(files: &[PathBuf], settings: Settings) -> Result<Results, capture::Error> {
    let (keys, (sender, batches)) = (settings.keys.clone(), mpsc::sync_channel(4));
    let mut checker = Checker::new(files.iter().map(|file| file.display().to_string()).collect(), settings);
    // One thread reads and parses while this one judges.
    let reading = move || {
        let (mut batch, mut bytes) = (Vec::with_capacity(BATCH), 0);
        let summary = capture::read(files, &mut |captured| {
            bytes += captured.bytes.len();
            batch.push((read(&captured, &keys).read_ahead(), captured));
            if bytes > BATCH_BYTES || batch.len() == BATCH {
                (_, bytes) = (sender.send(std::mem::replace(&mut batch, Vec::with_capacity(BATCH))), 0);
            }
        });
        _ = sender.send(batch);
        summary
    };
    let summary = std::thread::scope(|scope| {
        let reader = scope.spawn(reading);
        for batch in batches {
            prefetch(&*batch);
            batch.into_iter().for_each(|(message, captured)| checker.push_read(captured, message));
        }
        reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;
    let mut results = checker.finish();
    note_unread(&summary, &mut results);
    Ok(results)
}

fn read(captured: &Captured, keys: &Keys) -> McMessage {
    McMessage::with_keys(Message::read(captured.bytes.clone()), keys.xpks())
}

/// Takes captured messages one by one.
pub struct Checker {
    results: Results,
    all_sip: bool,
    keys: Keys,
    reviewer: Reviewer,
    tally: Tally,
    statistics: Statistics,
}

impl Checker {
    pub fn new(files: Vec<String>, settings: Settings) -> Checker {
        let (mut results, tally) = (Results::new(Command::Check), Tally::new(files.clone()));
        results.subject.files = files;
        Checker {
            results,
            all_sip: settings.all_sip,
            keys: settings.keys.clone(),
            reviewer: Reviewer::new(settings),
            tally,
            statistics: Statistics::default(),
        }
    }

    pub fn push(&mut self, captured: Captured) {
        let message = read(&captured, &self.keys);
        self.push_read(captured, message);
    }

    fn push_read(&mut self, captured: Captured, message: McMessage) {
        if captured.kind == capture::Kind::Monp {
            return self.judge_off_network(captured);
        }
        self.results.sip_messages += 1;
        self.reviewer
            .push_read(captured, message, &mut |reviewed| add(reviewed, &mut self.tally, &mut self.statistics));
    }

    /// Each datagram stands alone, and only clients send them.
    fn judge_off_network(&mut self, captured: Captured) {
        let Captured { source, destination, ttl, .. } = captured;
        let (datagram, mut checks) =
            (Datagram { source, destination, ttl, payload: captured.bytes.clone() }, Checks::default());
        let is_provocation = captured.annotation.as_ref().is_some_and(|annotation| annotation.provocation);
        if !is_provocation && off_network::judge(&datagram, &mut checks) {
            let (link, call) = ([source, destination], key((source, destination)));
            let ends =
                link.map(|address| End { node: Node { id: key(address.ip()), role: Some(Role::Client) }, address });
            self.tally.add(LinkMessage { captured, call, ends, link, proxies: [false; 2] }, &checks);
        }
    }

    pub fn finish(mut self) -> Results {
        self.reviewer.finish(&mut |reviewed| add(reviewed, &mut self.tally, &mut self.statistics));
        self.tally.finish(&mut self.results);
        self.statistics.finish(self.all_sip, &mut self.results);
        self.results
    }
}

fn add(reviewed: &Reviewed<'_>, tally: &mut Tally, statistics: &mut Statistics) {
    let Reviewed { traced, call, proxies, .. } = *reviewed;
    let link = traced.hop.map(|place| place.address);
    let link_message = LinkMessage { captured: traced.captured.clone(), call, ends: reviewed.ends, link, proxies };
    statistics.add(reviewed, &link_message);
    if reviewed.service == Service::McVideo || !reviewed.checks.0.is_empty() {
        tally.add(link_message, reviewed.checks);
    }
}

/// SIP that was there but could not be read leaves the verdict open. What may be anything, such as TLS, is only
/// noted, and so is the message that the end of a file cuts in two.
fn note_unread(summary: &Summary, results: &mut Results) {
    if results.sip_messages == 0 && results.requirements.is_empty() {
        results.notes.push(format!("no SIP or off-network MCVideo message was found in {} frames", summary.frames));
    }
    let is_cut_off = summary.unread.iter().any(|unread| unread.cause == Cause::CutOffFile);
    for unread in &summary.unread {
        let is_last = is_cut_off && unread.cause == Cause::MissingFragment && unread.count == 1;
        if unread.loses_sip() && !is_last { &mut results.gaps } else { &mut results.notes }.push(unread.to_string());
    }
    if !results.gaps.is_empty() {
        results.verdict = results.verdict.max(Verdict::Inconclusive);
    }
}
