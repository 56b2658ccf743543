//! A release's version.

use std::fmt;
use std::str::FromStr;

use crate::{Invalid, check};

/// A semantic version, so that 1.10.0 is newer than 1.9.0.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(semver::Version);

impl Version {
    /// What follows a `+` makes no version newer.
    pub fn is_newer_than(&self, other: &Self) -> bool {
        self.0.cmp_precedence(&other.0).is_gt()
    }

    /// Whether it has a part after a dash, as 2.0.0-beta.1 has.
    pub fn is_pre_release(&self) -> bool {
        !self.0.pre.is_empty()
    }

    /// Its text up to any `+`. No two releases of an item share it.
    pub fn without_build(&self) -> String {
        let mut version = self.0.clone();
        version.build = semver::BuildMetadata::EMPTY;
        version.to_string()
    }
}

/// A `v` before it, as in a git tag, is dropped.
impl FromStr for Version {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::text("version", text, 100)?;

        let text = text.trim();
        match text.strip_prefix('v').unwrap_or(text).parse() {
            Ok(version) => Ok(Self(version)),
            Err(_) => Err(Invalid::new(
                "version",
                "must be a semantic version, such as 1.2.0 or 2.0.0-beta.1",
            )),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
