//! Leaves out of a recording what the SIP layer does anew by itself, whenever the live IUT asks for it.

use std::collections::{HashMap, HashSet};

use super::cue::Cue;
use crate::judge::{Key, key};
use crate::mcvideo::Body;
use crate::sip::{H, Method, Status};
use crate::stage::Direction;

/// Also drops what belongs to a request or a leg that is missing.
pub fn prune(cues: &mut Vec<Cue>) {
    link_early_answers(cues);
    let with_status = |wanted: fn(Status) -> bool| -> HashSet<Key> {
        let responses = cues.iter().filter(|cue| cue.message.status().is_some_and(wanted));
        responses.map(|cue| cue.transaction(cue.message.method())).collect()
    };
    let (challenged, accepted) = (with_status(Status::is_challenge), with_status(Status::is_success));
    let retried = retried(cues);
    let (mut legs, mut confirmed, mut requests) = (HashSet::new(), HashSet::new(), HashSet::new());
    cues.retain(|cue| {
        let (message, is_from_iut) = (&cue.message, cue.direction == Direction::FromIut);
        let (method, invite) = (message.method(), cue.transaction(Method::Invite));
        let own = cue.transaction(method);
        match message.status() {
            // It only reports progress, or carries an answer that may as well come in the 2xx.
            Some(Status(183)) if is_from_iut => false,
            Some(status) => {
                confirmed.extend((method == Method::Invite && status.is_success()).then_some(cue.leg));
                status != Status::TRYING && requests.contains(&own)
            }
            None if method == Method::Ack => accepted.contains(&invite) && requests.contains(&invite),
            None if method == Method::Cancel => requests.contains(&invite) && requests.insert(own),
            None if matches!(method, Method::Prack | Method::Extension) => false,
            None if method == Method::Update
                && (!confirmed.contains(&cue.leg) || is_from_iut && !message.has_body()) =>
            {
                false
            }
            None if method == Method::Options && is_from_iut => false,
            None if retried.contains(&own) || !is_from_iut && challenged.contains(&own) => false,
            None => {
                legs.extend(cue.opens().then_some(cue.leg));
                legs.contains(&cue.leg) && requests.insert(own)
            }
        }
    });
}

/// Ties each 2xx to the reliable provisional response that had its SDP.
fn link_early_answers(cues: &[Cue]) {
    let mut early = HashMap::new();
    for cue in cues.iter().filter(|cue| cue.message.method() == Method::Invite) {
        let (response, branch) = (&cue.message, (cue.transaction(Method::Invite), cue.message.tag(H::To)));
        if response.reliable_number().is_some() && response.part(Body::Sdp).is_some() {
            early.entry(branch).or_insert(response);
        } else if response.status().is_some_and(Status::is_success) {
            early.get(&branch).into_iter().for_each(|provisional| response.follows_answer_in(provisional));
        }
    }
}

/// The transactions whose request was told to try again, and did. The later attempt stands for both.
fn retried(cues: &[Cue]) -> HashSet<Key> {
    let (mut attempts, mut refused, mut retried) = (HashMap::new(), HashMap::new(), HashSet::new());
    for cue in cues {
        let (message, transaction) = (&cue.message, cue.transaction(cue.message.method()));
        if message.is_request() {
            // A relay that passes the refusal back begins a new leg for the next attempt.
            let ends = [H::From, H::To].map(|name| message.uri(name));
            let place = if cue.opens() { key((ends, message.only_entry())) } else { cue.leg };
            let attempt = key((cue.direction == Direction::FromIut, message.method(), place));
            retried.extend(refused.remove(&attempt).filter(|earlier| *earlier != transaction));
            attempts.insert(transaction, attempt);
        } else if message.asks_for_retry() {
            refused.extend(attempts.get(&transaction).map(|&attempt| (attempt, transaction)));
        }
    }
    retried
}
