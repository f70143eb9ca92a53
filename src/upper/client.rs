//! The adapter's side of the JSON lines, for mcvet's simulated client.

use std::io::{self, BufRead, IsTerminal};
use std::sync::mpsc::{self, SyncSender, TryRecvError};

use serde_json::Value;
use strum::IntoEnumIterator;

use super::protocol::{self, Reply, Request, VERSION};
use crate::net::{Address, Arrival, Sockets, Waker, serve};
use crate::roles::Host;
use crate::testbed::Testbed;
use crate::user_interface::Indication;

/// Serves SIP, and takes requests on standard input. Once greeted, it returns when that input ends.
pub fn serve_client(host: &mut Host, sockets: &mut Sockets, bed: &Testbed) {
    let (sender, lines) = mpsc::sync_channel(64);
    // A background job that read its terminal would be stopped.
    if !io::stdin().is_terminal() {
        let waker = sockets.waker();
        std::thread::spawn(move || {
            listen(io::stdin().lock(), sender, &waker);
            waker.wake(Arrival::Wake);
        });
    }
    let (mut is_greeted, mut held, mut out) = (false, None, io::stdout().lock());
    let waker = sockets.waker();
    serve(host, sockets, |host| {
        let shown = std::iter::from_fn(|| host.poll_indication()).filter(|_| is_greeted);
        let mut news = shown.map(|(user, indication)| (None, Reply::Shown { user, indication })).chain(held.take());
        match (news.try_for_each(|(id, body)| protocol::write(&mut out, id, body)), lines.try_recv()) {
            (Ok(()), Ok(line)) => {
                // The reply waits one turn, so that the action has reached the sockets by then.
                held = Some(answer(host, bed, &line));
                is_greeted |= matches!(held, Some((_, Reply::Hello { .. })));
                waker.wake(Arrival::Wake);
                true
            }
            (Ok(()), Err(TryRecvError::Empty)) => true,
            _ => !is_greeted,
        }
    });
}

fn listen(mut input: impl BufRead, lines: SyncSender<String>, waker: &Waker) {
    let mut next = || protocol::read_line(&mut input).inspect_err(|error| tracing::warn!("standard input: {error}"));
    while let Ok(Some(line)) = next() {
        if !line.is_empty() && lines.send(line).is_ok() {
            waker.wake(Arrival::Wake);
        }
    }
}

fn answer(host: &mut Host, bed: &Testbed, line: &str) -> (Option<u64>, Reply) {
    let value = serde_json::from_str::<Value>(line);
    let id = value.as_ref().ok().and_then(|value| value["id"].as_u64());
    let unknown = |user: &str| Reply::Unsupported { reason: Some(format!("the test bed has no user {user}")) };
    let reply = match value.and_then(serde_json::from_value) {
        Err(error) => Reply::Error { reason: error.to_string() },
        Ok(Request::Hello { network, users, participating, .. }) => match network.parse::<Address>() {
            Err(cause) => Reply::Error { reason: format!("network: {cause}") },
            Ok(_) if participating != bed.system.participating => Reply::Error { reason: OTHER_BED.into() },
            Ok(network) => {
                host.set_default_core(network.hop);
                let known = || users.iter().filter_map(|(name, theirs)| Some((bed.user_named(name)?, theirs)));
                if known().any(|(ours, theirs)| ours.id != theirs.id || ours.public != theirs.public) {
                    return (id, Reply::Error { reason: OTHER_BED.into() });
                }
                let users = known().map(|(user, _)| user.name.clone()).collect();
                Reply::Hello { version: VERSION, users, indications: Indication::iter().collect() }
            }
        },
        Ok(Request::Act { user, action }) => match host.act(&user, action) {
            true => Reply::Done,
            false => unknown(&user),
        },
        Ok(Request::State { user, query }) => {
            host.state(&user, &query).map_or_else(|| unknown(&user), |value| Reply::State { value })
        }
        Ok(Request::Ping) => Reply::Done,
    };
    (id, reply)
}

const OTHER_BED: &str = "this client has other identities; give `mcvet serve` the same --testbed";
