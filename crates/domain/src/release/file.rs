//! One file of a release.

use std::fmt;
use std::str::FromStr;

use super::{Arch, Os};
use crate::id::id_type;
use crate::{Invalid, check};

const LONGEST_NAME: usize = 200;
pub(super) const LONGEST_SIGNATURE: usize = 4096;

id_type! {
    /// Names a file's bytes in the [`FileStore`](super::FileStore). It is never shown: links are
    /// signed with it.
    FileId
}

/// A file that buyers download.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReleaseFile {
    /// Where its bytes are.
    pub id: FileId,
    /// What it is saved as.
    pub name: FileName,
    /// In bytes.
    pub size: u64,
    /// In hexadecimal.
    pub sha256: String,
    /// In hexadecimal.
    pub sha512: String,
    /// What the seller said of it, or what its name did.
    pub details: FileDetails,
    /// For an AppImage, the size of the block map at its end.
    pub block_map_size: Option<u32>,
}

impl ReleaseFile {
    /// A file from its stored parts, with no details.
    pub fn new(id: FileId, name: FileName, size: u64, sha256: String, sha512: String) -> Self {
        Self {
            id,
            name,
            size,
            sha256,
            sha512,
            details: FileDetails::default(),
            block_map_size: None,
        }
    }
}

/// What a file runs on, and how the seller's build has signed it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileDetails {
    /// Its system.
    pub os: Option<Os>,
    /// Its processor.
    pub arch: Option<Arch>,
    /// For Tauri or Sparkle, in base64. Only updaters check it.
    pub signature: Option<String>,
}

impl FileDetails {
    /// Leaves only the base64 of a signature.
    pub(super) fn checked(mut self) -> Result<Self, Invalid> {
        if let Some(text) = &self.signature {
            let problem =
                "must be base64, as Tauri's .sig file has it or Sparkle's sign_update prints it";
            self.signature = Some(signature_in(text).ok_or(Invalid::new("signature", problem))?);
        }
        Ok(self)
    }
}

/// Sparkle's `sign_update` prints its signature as an attribute, among others.
pub(super) fn signature_in(text: &str) -> Option<String> {
    let signature = match text.split_once("edSignature=\"") {
        Some((_, rest)) => rest.split_once('"')?.0,
        None => text.trim(),
    };

    let is_base64 = |byte: u8| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte);
    let is_signature =
        (1..=LONGEST_SIGNATURE).contains(&signature.len()) && signature.bytes().all(is_base64);
    is_signature.then(|| signature.to_owned())
}

/// A name that is safe to save a file under. It is never a part of a path here.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileName(String);

impl FileName {
    /// The name's text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it ends in one of these, in any letter case.
    pub fn ends_in(&self, endings: &[&str]) -> bool {
        let name = self.0.to_ascii_lowercase();
        endings.iter().any(|ending| name.ends_with(ending))
    }

    /// Whether it is for an updater alone, and so of no use to a person.
    pub fn is_for_updaters(&self) -> bool {
        self.ends_in(&[".blockmap", ".sig", ".yaml", ".yml"])
    }
}

impl FromStr for FileName {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::filled("name", text, LONGEST_NAME)?;

        // Some of these turn text round, so that "fdp.exe" reads as "exe.pdf". XML has no room for the last two.
        let is_unseen = |c: char| {
            c.is_control()
                || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
        };
        if text.contains(['/', '\\']) || text.contains(is_unseen) {
            return Err(Invalid::new(
                "name",
                "must have no slash, backslash or control character",
            ));
        }
        if text.trim() != text || text.starts_with('.') {
            return Err(Invalid::new(
                "name",
                "must not start with a point, or start or end with a space",
            ));
        }

        Ok(Self(text.to_owned()))
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
