//! Moves every address of an example to a free loopback port.

use std::collections::HashMap;
use std::net::SocketAddr;

use regex::Regex;

use crate::common::free_address;

/// The flags whose value mcvet sends to or listens on. The first three are also keys of a test bed.
const FLAGS: [&str; 8] =
    ["target", "listen", "outbound-proxy", "core", "clients", "participating", "controlling", "non-controlling"];
/// The flags whose value is an address in a capture.
const RECORDED: [&str; 2] = ["instead-of", "node"];

/// The free address that takes the place of each written one.
#[derive(Default)]
pub struct Loopback(HashMap<String, SocketAddr>);

impl Loopback {
    /// Keeps the transport.
    pub fn address(&mut self, written: &str) -> String {
        let (scheme, place) = written.split_at(written.find("://").map_or(0, |at| at + 3));
        format!("{scheme}{}", self.0.entry(place.into()).or_insert_with(free_address))
    }

    /// An address in a place that this does not know is an error, so nothing is ever sent to it.
    pub fn words(&mut self, words: &[String]) -> Result<Vec<String>, String> {
        let address = Regex::new(r"[\w\]]:\d+(/|$)|\d+\.\d+\.\d+\.\d+:|://").unwrap();
        let (mut moved, mut flag) = (Vec::new(), "");
        for word in words {
            moved.push(match flag {
                _ if FLAGS.contains(&flag) => self.address(word),
                "upper-tester" => self.adapter(word)?,
                _ if address.is_match(word) && !RECORDED.contains(&flag) => {
                    return Err(format!("`{word}` is an address that this test cannot move to loopback"));
                }
                _ => word.clone(),
            });
            flag = word.strip_prefix("--").unwrap_or_default();
        }
        Ok(moved)
    }

    /// An adapter may be told the client's port alone.
    fn adapter(&mut self, command: &str) -> Result<String, String> {
        let mut words = self.words(&shlex::split(command).ok_or("a quote is left open in the adapter's command")?)?;
        for word in &mut words {
            if let Some(address) = self.0.get(&format!("127.0.0.1:{word}")) {
                *word = address.port().to_string();
            }
        }
        shlex::try_join(words.iter().map(String::as_str)).map_err(|error| error.to_string())
    }

    /// The test bed with its addresses moved, and its target.
    pub fn testbed(&mut self, text: &str) -> (String, Option<String>) {
        let mut bed: serde_yaml::Value = serde_yaml::from_str(text).unwrap();
        for key in &FLAGS[..3] {
            if let Some(serde_yaml::Value::String(address)) = bed.get_mut(*key) {
                *address = self.address(address);
            }
        }
        (serde_yaml::to_string(&bed).unwrap(), bed["target"].as_str().map(String::from))
    }
}
