//! Every report, drawn from the one result model, and what is done to results before they are shown.

pub mod baseline;
mod excerpt;
pub mod files;
pub mod html;
pub mod json;
pub mod junit;
mod load;
pub mod markdown;
mod mask;
mod merge;
mod outline;
pub mod terminal;
#[cfg(test)]
mod tests;
mod unnoticed;
pub mod words;

use std::fmt::Display;
use std::path::{Path, PathBuf};

pub use mask::{mask, mask_with};
pub use merge::merge;

use crate::text::printable;

/// A file that could not be read, used or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", printable(&path.to_string_lossy()), printable(cause))]
pub struct Error {
    path: PathBuf,
    cause: String,
}

impl Error {
    fn new(path: &Path, cause: impl Display) -> Error {
        Error { path: path.into(), cause: cause.to_string() }
    }
}
