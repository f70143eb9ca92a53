//! The only module that knows which YAML crate is in use.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, SeqAccess, Visitor};

#[derive(Debug, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
pub struct Error {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl From<serde_yaml::Error> for Error {
    fn from(error: serde_yaml::Error) -> Error {
        let (line, column) = error.location().map_or((1, 1), |at| (at.line(), at.column()));
        let message = error.to_string().replacen(&format!(" at line {line} column {column}"), "", 1);
        Error { line, column, message }
    }
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    Ok(serde_yaml::from_str(text)?)
}

/// Checks the syntax, and that no mapping has a key twice.
pub fn check(text: &str) -> Result<(), Error> {
    Ok(Walk { stop_at: &[] }.deserialize(serde_yaml::Deserializer::from_str(text))?)
}

/// An error at the last of these nested keys, for a mistake that shows only once all is read.
/// On the way there, a number picks an item of a list, counted from 0.
pub fn error_at(text: &str, keys: &[&str], message: String) -> Error {
    match (Walk { stop_at: keys }).deserialize(serde_yaml::Deserializer::from_str(text)) {
        Err(found) => Error { message, ..found.into() },
        Ok(()) if keys.len() > 1 => error_at(text, &keys[..keys.len() - 1], message),
        Ok(()) => Error { line: 1, column: 1, message },
    }
}

/// Visits every node. The crate tells a place only through an error, so reaching `stop_at` is one.
#[derive(Clone, Copy)]
struct Walk<'a> {
    stop_at: &'a [&'a str],
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! accept {
    ($($method:ident($($kind:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $kind)?) -> Result<(), E> { Ok(()) })*
    };
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a plain value; put quotes round text that begins with `!`")
    }

    accept!(visit_unit(), visit_none(), visit_bool(bool), visit_str(&str), visit_f64(f64));
    accept!(visit_i64(i64), visit_u64(u64), visit_i128(i128), visit_u128(u128));

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let below = |position: usize| match self.stop_at {
            [first, rest @ ..] if first.parse() == Ok(position) => Walk { stop_at: rest },
            _ => Walk { stop_at: &[] },
        };
        let mut position = 0;
        while items.next_element_seed(below(position))?.is_some() {
            position += 1;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let mut seen = HashSet::new();
        while let Some(below) = entries.next_key_seed(Key { seen: &mut seen, walk: self })? {
            entries.next_value_seed(below)?;
        }
        Ok(())
    }
}

struct Key<'a, 'b> {
    seen: &'b mut HashSet<String>,
    walk: Walk<'a>,
}

impl<'de, 'a> DeserializeSeed<'de> for Key<'a, '_> {
    type Value = Walk<'a>;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Walk<'a>, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'a> Visitor<'_> for Key<'a, '_> {
    type Value = Walk<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a plain key; put quotes round a key that begins with `[`")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Walk<'a>, E> {
        match self.walk.stop_at {
            _ if !self.seen.insert(key.into()) => Err(E::custom(format!("`{key}` is given twice"))),
            [last] if *last == key => Err(E::custom("found")),
            [first, rest @ ..] if *first == key => Ok(Walk { stop_at: rest }),
            _ => Ok(Walk { stop_at: &[] }),
        }
    }
}
