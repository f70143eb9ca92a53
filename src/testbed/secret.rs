//! Passwords, tokens and keys: where each comes from, and how it is kept out of every output.

use std::fmt;

/// Where a credential comes from. Nothing is read until it is needed.
#[derive(Clone, Debug)]
pub enum Source {
    Given(Secret),
    Variable(String),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the environment variable {name}, which the test bed names, {cause}")]
pub struct MissingVariable {
    name: String,
    cause: &'static str,
}

impl Source {
    pub fn read(&self) -> Result<Secret, MissingVariable> {
        let name = match self {
            Source::Given(secret) => return Ok(secret.clone()),
            Source::Variable(name) => name,
        };
        let cause = match std::env::var(name) {
            // A value read from a file often keeps the file's line end.
            Ok(value) => match value.trim_end_matches(['\r', '\n']) {
                "" => "is empty",
                value if value.contains(char::is_control) => "holds a control character",
                value => return Ok(Secret(value.into())),
            },
            Err(std::env::VarError::NotPresent) => "is not set",
            Err(std::env::VarError::NotUnicode(_)) => "is not UTF-8",
        };
        Err(MissingVariable { name: name.clone(), cause })
    }
}

/// Text that no formatter prints.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl From<String> for Secret {
    fn from(text: String) -> Secret {
        Secret(text)
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(…)")
    }
}
