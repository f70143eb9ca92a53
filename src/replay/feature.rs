//! Writes a recording as a feature, in the default cast's identities and with addresses kept for documentation.

use std::collections::{HashMap, HashSet};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use super::comparison::{CLAUSE, TELLING, warnings};
use super::cue::Cue;
use super::recording::Recording;
use super::{Casting, Rewriter};
use crate::catalogue::Role;
use crate::sip::{Draft, Method, Status};
use crate::stage::{Direction, Party};
use crate::testbed::Testbed;
use crate::text::printable;

/// In a message of a feature, the address that stands for the IUT's.
pub const RECORDED_IUT: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::new(192, 0, 2, 2)), 5060);
const RECORDED_TESTER: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::new(192, 0, 2, 1)), 5060);

/// `casting` must be onto the default cast.
pub fn write_feature(recording: &Recording, casting: &Casting) -> Result<String, String> {
    let (role, first) = (recording.role, &recording.cues[0]);
    let (own_contact, learnt) = (RECORDED_TESTER.to_string(), HashMap::new());
    let rewriter = Rewriter {
        casting,
        recorded: &recording.addresses,
        target: RECORDED_IUT,
        own: RECORDED_TESTER,
        own_contact,
        learnt,
    };
    let mut lines = vec![
        format!("@{CLAUSE} @{role}"),
        format!("Feature: A recording in {}", recording.file),
        String::new(),
        "  # The judge's rules apply to every message of the IUT, whether or not a step mentions them.".into(),
        format!("  Scenario: The call from frame {}", first.frame),
    ];
    if !recording.shows_onward_legs() && role != Role::Client {
        lines.push("    Given everyone accepts every request".into());
    } else if first.direction == Direction::FromIut {
        lines.push("    # Add the step that makes the IUT send this, such as a user's action.".into());
    }
    let (mut parties, mut openers) = (HashMap::new(), HashSet::new());
    for cue in &recording.cues {
        let refuse = |cause: &str| format!("{}: frame {}: {cause}", recording.file, cue.frame);
        let party = parties.entry(cue.leg).or_insert_with(|| casting.party(cue, role, &Testbed::standard()));
        if *party == Party::Stranger {
            return Err(refuse("no user of the cast plays this party; name one with --map"));
        }
        let transaction = cue.transaction(cue.message.method());
        openers.extend(cue.opens().then_some(transaction));
        let is_again = cue.message.method() == Method::Invite && !openers.contains(&transaction);
        let method = format!("{}{}", if is_again { "re-" } else { "" }, cue.message.method());
        let steps = match cue.direction {
            Direction::ToIut => sending(cue, party, &method, &rewriter.rewrite(&cue.message, None)).map_err(refuse)?,
            Direction::FromIut => receiving(cue, party, &method),
        };
        lines.extend(steps.into_iter().map(|line| if line.is_empty() { line } else { format!("    {line}") }));
        if cue.is_wrong_outright && cue.direction == Direction::FromIut && !cue.message.is_request() {
            break;
        }
    }
    Ok(lines.join("\n") + "\n")
}

fn sending(cue: &Cue, party: &Party, method: &str, draft: &Draft) -> Result<Vec<String>, &'static str> {
    let step = match (cue.message.method(), cue.message.status()) {
        (Method::Cancel, None) => return Ok(vec![format!("When {party} cancels the INVITE")]),
        // The neighbours send these by themselves.
        (Method::Ack, _)
        | (Method::Cancel | Method::Bye | Method::Info | Method::Notify | Method::Update, Some(_))
        | (_, Some(Status::REQUEST_TERMINATED)) => return Ok(Vec::new()),
        (_, Some(_)) => format!("answers the {method} with this response"),
        (_, None) if cue.opens() => "sends this request".into(),
        (_, None) => "sends this request in the dialog".into(),
    };
    let message = draft.build();
    // The feature may go to a terminal.
    let is_plain = |text: &&str| text.lines().all(|line| printable(line) == line && !line.contains("\"\"\""));
    let text = std::str::from_utf8(message.bytes()).ok().filter(is_plain);
    let text =
        text.ok_or("the message has binary data, a control character or three quotation marks in a row, which a feature cannot hold")?;
    let mut is_head = true;
    let kept = text.trim_end().lines().filter(|line| {
        is_head &= !line.is_empty();
        !(is_head && line.starts_with("Content-Length:"))
    });
    let quoted = ["\"\"\""].into_iter().chain(kept).chain(["\"\"\""]);
    let indented = quoted.map(|line| if line.is_empty() { String::new() } else { format!("  {line}") });
    Ok([format!("When {party} {step}:")].into_iter().chain(indented).collect())
}

fn receiving(cue: &Cue, party: &Party, method: &str) -> Vec<String> {
    let message = &cue.message;
    let mut lines: Vec<String> = cue.faults.iter().map(|id| format!("# Frame {} broke {id}.", cue.frame)).collect();
    lines.push(match message.status() {
        None => format!(
            "Then {party} receives {} {method} [message]",
            if method.starts_with(['A', 'I', 'U']) { "an" } else { "a" }
        ),
        Some(_) if matches!(message.method(), Method::Cancel | Method::Options) => return Vec::new(),
        Some(status) => {
            let status =
                if cue.is_wrong_outright { "2xx or 3xx or 4xx or 5xx or 6xx".into() } else { status.to_string() };
            format!("Then {party} receives {status} to the {method} [status]")
        }
    });
    if cue.faults.is_empty() {
        lines.extend(warnings(message).iter().map(|code| format!("And its Warning includes {code} [warning]")));
        let values =
            TELLING.into_iter().filter_map(|param| Some((param.name(), printable(message.info().text(param)?))));
        lines.extend(values.map(|(name, value)| {
            match value.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
                true => format!("And its {name} is {value} [indicators]"),
                false => format!("And its {name} is \"{value}\" [indicators]"),
            }
        }));
    }
    lines
}
