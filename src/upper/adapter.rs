//! An upper tester that is a program of the user's, speaking JSON lines.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use strum::IntoEnumIterator;

use super::protocol::{self, Identities, Line, Reply, Request, VERSION};
use crate::net::{Answer, Arrival, Unable, UpperTester, Waker};
use crate::sip::Hop;
use crate::testbed::Testbed;
use crate::testbed::access::Program;
use crate::text::printable;
use crate::user_interface::{Action, Indication, StateQuery};

/// The first answer may take this many timeouts, since the client has to start.
const START_UP: u32 = 10;
/// After this many requests in a row without an answer, no more are sent.
const GIVE_UP_AFTER: usize = 3;
/// How long it has to end by itself once its input is closed.
const GRACE: Duration = Duration::from_secs(2);

/// A reply with its number, or how the program has stopped making sense.
type Heard = Result<(u64, Reply), Ending>;

enum Ending {
    Closed,
    Garbage(String),
}

pub struct Adapter {
    child: Child,
    replies: Receiver<Heard>,
    timeout: Duration,
    users: Vec<String>,
    indications: Vec<Indication>,
    latest: u64,
    /// The request with the number `latest`, until it is answered or its time is up.
    pending: Option<(Request, Instant)>,
    unanswered: usize,
    has_acted: bool,
    /// Once an indication may have been lost, or a reset missed, nothing more that it says can be trusted.
    breakdown: Option<String>,
}

impl Adapter {
    pub fn start(
        program: &Program,
        bed: &Testbed,
        network: Hop,
        timeout: Duration,
        waker: Waker,
    ) -> Result<Adapter, String> {
        let mut command = program.command();
        // Ctrl-C is for mcvet, which still needs the adapter to reset the client.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child =
            spawned.map_err(|error| format!("cannot start the upper tester `{}`: {error}", program.name))?;
        let output = BufReader::new(child.stdout.take().expect("it was piped"));
        let (sender, replies) = mpsc::sync_channel(64);
        std::thread::spawn(move || {
            _ = sender.send(Err(listen(output, &sender, &waker)));
            waker.wake(Arrival::Wake);
        });
        let (users, indications) = (Vec::new(), Vec::new());
        let mut adapter = Adapter {
            child,
            replies,
            timeout,
            users,
            indications,
            latest: 0,
            pending: None,
            unanswered: 0,
            has_acted: false,
            breakdown: None,
        };
        match adapter.greet(bed, network) {
            Err(Unable::Broken(reason) | Unable::Unsupported(reason)) => Err(reason),
            _ => Ok(adapter),
        }
    }

    fn greet(&mut self, bed: &Testbed, network: Hop) -> Answer {
        let users = bed.users().iter().map(|user| {
            let (id, public, client_id) = (user.id.clone(), user.public.clone(), user.client_id.clone());
            (user.name.clone(), Identities { id, public, client_id })
        });
        let (network, participating) = (network.to_string(), bed.system.participating.clone());
        let hello = Request::Hello { version: VERSION, network, participating, users: users.collect() };
        let timeouts = self.timeout * START_UP;
        self.send(hello, timeouts);
        let Reply::Hello { version, users, indications } = self.receive(timeouts)? else {
            return Err(self.break_down("did not answer `hello` with `hello`"));
        };
        let cast = Testbed::standard();
        if version != VERSION {
            return Err(self.break_down(&format!("speaks version {version}, and this mcvet version {VERSION}")));
        } else if let Some(stranger) = users.iter().find(|name| cast.user_named(name).is_none()) {
            let hint = crate::text::did_you_mean(&stranger.to_lowercase(), cast.names());
            return Err(self.break_down(&format!("plays `{}`, who is not in the cast{hint}", excerpt(stranger))));
        }
        (self.users, self.indications) = (users, indications);
        Ok(())
    }

    /// Sends the request unless it is the pending one, and looks for its reply.
    fn ask(&mut self, request: Request) -> Answer<Reply> {
        if let Some(reason) = &self.breakdown {
            return Err(Unable::Broken(reason.clone()));
        } else if self.pending.as_ref().is_none_or(|(pending, _)| *pending != request) {
            self.send(request, self.timeout);
        }
        self.receive(Duration::ZERO)
    }

    fn send(&mut self, request: Request, timeouts: Duration) {
        self.latest += 1;
        // If it has ended, the end of its output says so, after whatever else it printed.
        _ = self.child.stdin.as_mut().map(|input| protocol::write(input, Some(self.latest), &request));
        self.pending = Some((request, Instant::now() + timeouts));
    }

    fn receive(&mut self, wait: Duration) -> Answer<Reply> {
        let until = Instant::now() + wait;
        let reply = loop {
            match self.replies.recv_timeout(until.saturating_duration_since(Instant::now())) {
                Ok(Ok((id, reply))) if id == self.latest => break reply,
                // The late answer to a request that was given up.
                Ok(Ok((id, _))) if id < self.latest && !self.is_overdue() => {}
                Ok(Ok((id, _))) => {
                    return Err(self.break_down(&format!("answered request {id}, but {} was asked", self.latest)));
                }
                Ok(Err(Ending::Garbage(what))) => return Err(self.break_down(&what)),
                Ok(Err(Ending::Closed)) | Err(RecvTimeoutError::Disconnected) => {
                    let how = self.end().map_or("closed its output".into(), |status| format!("ended ({status})"));
                    return Err(self.break_down(&how));
                }
                Err(RecvTimeoutError::Timeout) if self.is_overdue() => return Err(self.give_up()),
                Err(RecvTimeoutError::Timeout) => return Err(Unable::NotYet),
            }
        };
        (self.pending, self.unanswered) = (None, 0);
        match reply {
            Reply::Unsupported { reason } => {
                let reason = reason.map(|reason| format!(": {}", excerpt(&reason))).unwrap_or_default();
                Err(Unable::Unsupported(format!("the upper tester cannot do that{reason}")))
            }
            Reply::Error { reason } => Err(Unable::Broken(format!("the upper tester failed: {}", excerpt(&reason)))),
            reply => Ok(reply),
        }
    }

    fn is_overdue(&self) -> bool {
        self.pending.as_ref().is_none_or(|(_, deadline)| Instant::now() >= *deadline)
    }

    fn give_up(&mut self) -> Unable {
        (self.pending, self.unanswered) = (None, self.unanswered + 1);
        if self.unanswered >= GIVE_UP_AFTER {
            return self.break_down("has stopped answering");
        }
        let hint = "it must flush each line, and --timeout gives it longer";
        Unable::Broken(format!("the upper tester did not answer request {} in time; {hint}", self.latest))
    }

    fn break_down(&mut self, what: &str) -> Unable {
        Unable::Broken(self.breakdown.get_or_insert_with(|| format!("the upper tester {what}")).clone())
    }

    /// Closes its input. `None` if it then had to be killed.
    fn end(&mut self) -> Option<std::process::ExitStatus> {
        self.child.stdin = None;
        let deadline = Instant::now() + GRACE;
        while Instant::now() < deadline && matches!(self.child.try_wait(), Ok(None)) {
            std::thread::sleep(Duration::from_millis(5));
        }
        let status = self.child.try_wait().ok().flatten();
        _ = self.child.kill();
        _ = self.child.wait();
        status
    }
}

impl UpperTester for Adapter {
    fn plays(&mut self, user: &str) -> Answer {
        match &self.breakdown {
            _ if !self.users.iter().any(|name| name == user) => {
                Err(Unable::Unsupported(format!("the upper tester does not play {user}")))
            }
            Some(reason) => Err(Unable::Broken(reason.clone())),
            None => Ok(()),
        }
    }

    fn act(&mut self, user: &str, action: Action) -> Answer {
        let is_reset = action == Action::Reset;
        let was_used = self.has_acted;
        self.has_acted |= !is_reset;
        match self.ask(Request::Act { user: user.into(), action }) {
            Ok(Reply::Done) => Ok(()),
            Ok(_) => Err(self.break_down("did not answer `act` with `done`, `unsupported` or `error`")),
            Err(unable @ Unable::Unsupported(_)) if !was_used => Err(unable),
            // What one scenario left behind would fail the next.
            Err(Unable::Broken(reason) | Unable::Unsupported(reason)) if is_reset => {
                Err(self.break_down(&format!("did not reset {user}'s client ({reason})")))
            }
            Err(unable) => Err(unable),
        }
    }

    fn state(&mut self, user: &str, query: &StateQuery) -> Answer<String> {
        let Reply::State { value } = self.ask(Request::State { user: user.into(), query: query.clone() })? else {
            return Err(self.break_down("did not answer `state` with `state`, `unsupported` or `error`"));
        };
        let (machine, states) = (query.machine, query.machine.states());
        if states.is_empty() || states.contains(&value.as_str()) {
            return Ok(value);
        }
        let (value, states) = (excerpt(&value), states.join(", "));
        Err(Unable::Broken(format!("the upper tester says that {machine} is `{value}`, which is none of: {states}")))
    }

    fn has_shown(&mut self, _user: &str, indication: Option<Indication>) -> Answer<Option<bool>> {
        let mut asked = Indication::iter().filter(|each| indication.is_none_or(|one| one == *each));
        if let Some(hidden) = asked.find(|each| !self.indications.contains(each)) {
            return Err(Unable::Unsupported(format!("the upper tester does not report \"{hidden}\"")));
        }
        self.is_up_to_date().map(|_| None)
    }

    fn is_up_to_date(&mut self) -> Answer<bool> {
        if self.indications.is_empty() {
            return Ok(true);
        }
        match self.ask(Request::Ping) {
            Ok(_) => Ok(true),
            Err(Unable::Unsupported(_)) => Ok(false),
            Err(unable) => Err(unable),
        }
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        self.end();
    }
}

/// Passes replies on and rings for indications, until the output ends or makes no sense.
fn listen(mut output: impl BufRead, replies: &SyncSender<Heard>, waker: &Waker) -> Ending {
    let mut players: Option<Vec<String>> = None;
    loop {
        let text = match protocol::read_line(&mut output) {
            Ok(Some(text)) if text.is_empty() => continue,
            Ok(Some(text)) => text,
            Ok(None) => return Ending::Closed,
            Err(error) => return Ending::Garbage(format!("cannot be read: {error}")),
        };
        let garbage = |cause: &str| Ending::Garbage(format!("printed `{}`: {cause}", excerpt(&text)));
        match serde_json::from_str(&text) {
            Err(_) if !text.starts_with('{') => return garbage("not a JSON object; logs belong on standard error"),
            Err(error) => return garbage(&excerpt(&error.to_string())),
            Ok(Line { body: Reply::Shown { user, indication }, .. }) => match &players {
                Some(players) if players.contains(&user) => waker.wake(Arrival::Indication(user, indication)),
                Some(_) => return garbage("its `hello` did not list that user"),
                None => {}
            },
            Ok(Line { id: None, .. }) => return garbage("a reply needs the `id` of its request"),
            Ok(Line { id: Some(id), body }) => {
                if let Reply::Hello { users, .. } = &body {
                    players = Some(users.clone());
                }
                if replies.send(Ok((id, body))).is_err() {
                    return Ending::Closed;
                }
                waker.wake(Arrival::Wake);
            }
        }
    }
}

fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(400);
    format!("{}{}", printable(&text[..end]), if end < text.len() { "…" } else { "" })
}
