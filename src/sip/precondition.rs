//! Preconditions in SDP (RFC 3312). mcvet reserves nothing, so whatever is asked for is met at once.

use super::sdp::Sdp;

/// Whether a body may hold an offer with preconditions. It costs far less than reading the SDP.
pub fn may_be_in(body: &[u8]) -> bool {
    memchr::memmem::find(body, b"a=des:").is_some()
}

pub fn remove(sdp: &mut Sdp) {
    let is_status = |line: &str| ["a=curr:", "a=des:", "a=conf:"].iter().any(|start| line.starts_with(start));
    sdp.media.iter_mut().for_each(|media| media.lines.retain(|line| !is_status(line)));
}

/// Makes an answer say that every precondition of its offer is met (5.2).
pub fn meet(answer: &mut Sdp, offer: &Sdp) {
    remove(answer);
    for (answered, offered) in answer.media.iter_mut().zip(&offer.media).filter(|(answered, _)| answered.port != 0) {
        let (mut current, mut desired) = (Vec::new(), Vec::new());
        for line in offered.lines.iter().filter_map(|line| line.strip_prefix("a=des:")) {
            let [kind, strength, status, direction] = line.split_ascii_whitespace().collect::<Vec<_>>()[..] else {
                continue;
            };
            let (status, direction) = (seen_from_here(status), seen_from_here(direction));
            desired.push(format!("a=des:{kind} {strength} {status} {direction}"));
            current.push(format!("a=curr:{kind} {status} sendrecv"));
        }
        current.sort_unstable();
        current.dedup();
        answered.lines.extend(current.into_iter().chain(desired));
    }
}

fn seen_from_here(word: &str) -> &str {
    match word {
        "local" => "remote",
        "remote" => "local",
        "send" => "recv",
        "recv" => "send",
        same => same,
    }
}
