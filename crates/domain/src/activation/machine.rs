//! How an app names the machine that it runs on.

use crate::{Invalid, check};

/// A machine's id. Case matters; surrounding white space does not.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MachineId(String);

impl MachineId {
    /// Checks the id that was sent in `field`.
    pub fn new(field: &'static str, text: String) -> Result<Self, Invalid> {
        check::filled(field, &text, 512)?;
        Ok(Self(text))
    }

    /// An id that was checked on its way into the storage.
    pub(super) fn stored(text: String) -> Self {
        Self(text)
    }

    /// The id that a seat is held under. A machine-id file ends in a newline, which some apps keep.
    pub fn as_str(&self) -> &str {
        self.0.trim()
    }

    /// The id exactly as the app sent it, which is what it will compare its token with.
    pub fn as_sent(&self) -> &str {
        &self.0
    }
}

/// A name by which people recognise a machine.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label(String);

impl Label {
    /// Checks a label.
    pub fn new(text: String) -> Result<Self, Invalid> {
        check::text("label", &text, 1024)?;
        Ok(Self(text))
    }

    /// The label's text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}
