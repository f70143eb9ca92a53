//! The JSON lines between mcvet and an adapter. docs/testing-a-client.md describes them.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize};

use crate::sip::Uri;
use crate::user_interface::{Action, Indication, StateQuery};

pub const VERSION: u32 = 1;

const MAX_LINE: usize = 64 * 1024;

/// A reply bears its request's number. An indication has none.
#[derive(Debug, Serialize, Deserialize)]
pub struct Line<T> {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<u64>,
    #[serde(flatten)]
    pub body: T,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Request {
    Hello {
        version: u32,
        /// Where mcvet listens for the client's SIP.
        network: String,
        participating: Uri,
        users: BTreeMap<String, Identities>,
    },
    Act {
        user: String,
        #[serde(rename = "do")]
        action: Action,
    },
    State {
        user: String,
        #[serde(flatten)]
        query: StateQuery,
    },
    /// `done` says that no earlier indication is still on its way.
    Ping,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Identities {
    pub id: Uri,
    pub public: Uri,
    pub client_id: String,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Reply {
    Hello {
        version: u32,
        users: Vec<String>,
        /// Those that it reports whenever they are shown.
        #[serde(default)]
        indications: Vec<Indication>,
    },
    Done,
    State {
        value: String,
    },
    Unsupported {
        #[serde(default)]
        reason: Option<String>,
    },
    Error {
        reason: String,
    },
    Shown {
        user: String,
        indication: Indication,
    },
}

pub fn write<T: Serialize>(out: &mut impl Write, id: Option<u64>, body: T) -> io::Result<()> {
    let mut line = serde_json::to_vec(&Line { id, body })?;
    line.push(b'\n');
    out.write_all(&line).and_then(|()| out.flush())
}

/// The next line without the space or byte-order mark round it, or `None` at the end.
pub fn read_line(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    if input.take(MAX_LINE as u64 + 1).read_until(b'\n', &mut line)? > MAX_LINE {
        return Err(io::Error::other("a line is longer than 64 KiB"));
    } else if line.contains(&0) {
        return Err(io::Error::other("a line holds a zero byte, as UTF-16 does; write UTF-8"));
    }
    Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim().into()))
}
