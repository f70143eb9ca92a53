//! What the test bed says of mcvet's own SIP and of the core that it passes through. The doc comments of the
//! sections become the JSON Schema's descriptions.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;

use super::secret::{MissingVariable, Secret, Source};
use super::values::{Algorithm, HeaderName, Interval, Passed, Text, Variable};
use crate::mcvideo::codecs::{Codecs, Stream};
use crate::sip::digest::Hash;
use crate::sip::endpoint::SESSION_INTERVAL;
use crate::sip::{Draft, H};
use crate::yaml;

#[derive(Clone, Debug)]
pub struct Sip {
    /// The session interval, if the file has one.
    pub given_interval: Option<u32>,
    /// What mcvet's registrar offers, in order.
    pub digest: Vec<Hash>,
    /// Added to the requests that mcvet sends.
    pub headers: Vec<(String, Source)>,
    pub codecs: Codecs,
}

impl Default for Sip {
    fn default() -> Sip {
        // MD5 comes first because many clients read only the first challenge, and know nothing else.
        let digest = vec![Hash::Md5, Hash::Sha256];
        Sip { given_interval: None, digest, headers: Vec::new(), codecs: Codecs::default() }
    }
}

impl Sip {
    /// In seconds (RFC 4028).
    pub fn session_interval(&self) -> u32 {
        self.given_interval.unwrap_or(SESSION_INTERVAL)
    }

    /// A command that sends requests calls this first, since `read_headers` passes over what it cannot read.
    pub fn check_headers(&self) -> Result<(), MissingVariable> {
        self.headers.iter().try_for_each(|(_, source)| source.read().map(drop))
    }

    pub fn read_headers(&self) -> impl Iterator<Item = (&str, Secret)> {
        self.headers.iter().filter_map(|(name, source)| Some((name.as_str(), source.read().ok()?)))
    }

    /// A header that the request has already, from a scenario or a recording, stays as it is.
    pub fn add_headers(&self, request: &mut Draft) {
        for (name, value) in self.read_headers() {
            if !request.headers.iter().any(|(other, _)| other.eq_ignore_ascii_case(name)) {
                request.headers.push((name.to_owned().into(), value.expose().into()));
            }
        }
    }

    /// The names of the headers whose values were kept out of the file, or that sound like a credential.
    pub fn secret_headers(&self) -> Vec<&str> {
        let is_secret = |(name, source): &&(String, Source)| {
            let (name, words) = (name.to_ascii_lowercase(), ["auth", "cookie", "key", "pass", "secret", "token"]);
            matches!(source, Source::Variable(_)) || words.iter().any(|word| name.contains(word))
        };
        self.headers.iter().filter(is_secret).map(|(name, _)| name.as_str()).collect()
    }
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "`passes: [Resource-Priority]`")]
pub struct Core {
    /// The headers that the core is known to pass on, of those that a core may remove.
    pub passes: Option<Vec<Passed>>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "keys such as `session-interval: 30m`")]
pub struct SipSection {
    /// The Session-Expires that mcvet asks for. The default is 1800s.
    session_interval: Option<Interval>,
    /// The digest algorithms that mcvet's registrar offers, in order. The default is MD5, then SHA-256.
    digest: Option<Vec<Algorithm>>,
    /// Headers to add to mcvet's requests, each with its value.
    #[schemars(with = "Option<BTreeMap<String, Text>>")]
    headers: Option<BTreeMap<HeaderName, Text>>,
    /// Secret headers to add to mcvet's requests, each with the environment variable that holds its value.
    #[schemars(with = "Option<BTreeMap<String, Variable>>")]
    headers_env: Option<BTreeMap<HeaderName, Variable>>,
    /// The codecs that mcvet offers. It accepts them too, besides AMR-WB and H.264.
    codecs: Option<CodecLines>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "`audio` or `video`, each with a list of SDP lines")]
struct CodecLines {
    /// The `a=` and `b=` lines of the audio stream, with an `a=rtpmap` for each codec.
    audio: Option<Vec<Text>>,
    /// The `a=` and `b=` lines of the video stream, with an `a=rtpmap` for each codec.
    video: Option<Vec<Text>>,
}

impl SipSection {
    /// `text` is the whole file, in which a mistake is placed.
    pub fn read(self, text: &str) -> Result<Sip, yaml::Error> {
        let wrong = |keys: &[&str], message: String| yaml::error_at(text, &[&["sip"], keys].concat(), message);
        let mut sip = Sip { given_interval: self.session_interval.map(|interval| interval.0), ..Sip::default() };
        sip.digest = self.digest.map_or(sip.digest, |given| given.into_iter().map(|hash| hash.0).collect());
        let digest = &sip.digest;
        if digest.is_empty() || (1..digest.len()).any(|at| digest[..at].contains(&digest[at])) {
            return Err(wrong(&["digest"], "it must name one algorithm or more, each once; such as [MD5]".into()));
        }
        let plain = self.headers.into_iter().flatten();
        let plain = plain.map(|(name, value)| ("headers", name.0, Source::Given(value.0.into())));
        let secret = self.headers_env.into_iter().flatten();
        let secret = secret.map(|(name, variable)| ("headers-env", name.0, Source::Variable(variable.0)));
        for (key, name, source) in plain.chain(secret) {
            let spelt = H::read(&name).map_or(name.as_str(), |known| known.as_str());
            if sip.headers.iter().any(|(other, _)| other.eq_ignore_ascii_case(spelt)) {
                return Err(wrong(&[key, &name], format!("the header {spelt} is given twice; keep one of them")));
            }
            sip.headers.push((spelt.into(), source));
        }
        let (given, Codecs { audio, video }) = (self.codecs.unwrap_or_default(), &mut sip.codecs);
        for (stream, lines, media) in [(Stream::Audio, given.audio, audio), (Stream::Video, given.video, video)] {
            if let Some(lines) = lines {
                let lines: Vec<&str> = lines.iter().map(|line| line.0.as_str()).collect();
                *media = stream.offering(&lines).map_err(|cause| wrong(&["codecs", &stream.to_string()], cause))?;
            }
        }
        Ok(sip)
    }
}
