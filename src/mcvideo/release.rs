//! The 3GPP releases that have MCVideo.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::FromRepr)]
#[repr(u8)]
pub enum Release {
    R14 = 14,
    R15,
    R16,
    R17,
    R18,
    R19,
}

impl Release {
    pub const FIRST: Release = Release::R14;
    pub const LATEST: Release = Release::R19;

    pub fn number(self) -> u8 {
        self as u8
    }
}

impl FromStr for Release {
    type Err = String;

    fn from_str(text: &str) -> Result<Release, String> {
        let (first, latest) = (Release::FIRST, Release::LATEST);
        let release = text.parse().ok().and_then(Release::from_repr);
        release.ok_or_else(|| {
            format!("`{text}` is not a 3GPP release that mcvet knows; write a whole number from {first} to {latest}")
        })
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}
