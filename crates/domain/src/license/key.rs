//! The text that opens a license.

use std::fmt;

use super::fold::fold;
use crate::entropy::random_characters;
use crate::secret::{SHORTEST_UNGUESSABLE, visible_end};
use crate::{Digest, Entropy, Fault, Invalid, check, masking};

const LONGEST_KEY: usize = 2048;

/// The characters of a generated key, without its dashes.
pub(crate) const GENERATED_LENGTH: usize = 16;

/// What a masked key shows before its end.
pub(super) const MASKED_START: &str = "****-****-****-";

/// A license's key, as it was issued.
#[derive(Clone, PartialEq, Eq)]
pub struct LicenseKey(String);

impl LicenseKey {
    /// A key that a seller chose or brought from elsewhere.
    pub fn new(text: &str) -> Result<Self, Invalid> {
        check::text("key", text, LONGEST_KEY)?;
        if fold(text).is_empty() {
            return Err(Invalid::new(
                "key",
                "must have more than spaces, dashes and quotes",
            ));
        }

        Ok(Self(text.trim().to_owned()))
    }

    /// A key read back from storage, which checked it on the way in.
    pub fn stored(text: String) -> Self {
        Self(text)
    }

    /// 80 random bits as `XXXX-XXXX-XXXX-XXXX`.
    pub fn generate(entropy: &dyn Entropy) -> Result<Self, Fault> {
        let characters = random_characters::<GENERATED_LENGTH>(entropy)?;
        let groups: Vec<String> = characters.chunks(4).map(String::from_iter).collect();
        Ok(Self(groups.join("-")))
    }

    /// The key itself.
    pub fn expose(&self) -> &str {
        &self.0
    }

    /// The same for every spelling of this key, and for no other key.
    pub fn digest(&self) -> Digest {
        Digest::of(&[&fold(&self.0)])
    }

    /// Enough of the key to tell it from others, and too little to use it.
    pub fn masked(&self) -> String {
        let end = visible_end(&self.0);
        if end.is_empty() {
            return "****".to_owned();
        }

        format!("{MASKED_START}{end}")
    }

    /// Whether the key is so short that someone could guess it.
    pub(crate) fn is_guessable(&self) -> bool {
        self.0.chars().count() < SHORTEST_UNGUESSABLE
    }

    /// Masks every spelling of this key in text that people wrote, such as a reason or a label.
    pub(crate) fn mask_within(&self, text: &str) -> String {
        masking::replace_spellings(text, &self.0, &self.masked())
    }
}

impl fmt::Debug for LicenseKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LicenseKey({})", self.masked())
    }
}

/// What someone typed or pasted for a key. It may open no license.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PresentedKey(Digest);

impl PresentedKey {
    /// Accepts any text of a key's length.
    pub fn new(text: &str) -> Result<Self, Invalid> {
        check::text("key", text, LONGEST_KEY)?;
        Ok(Self(Digest::of(&[&fold(text)])))
    }

    /// Equals the [digest](LicenseKey::digest) of the key that this is a spelling of.
    pub fn digest(self) -> Digest {
        self.0
    }
}

impl From<&LicenseKey> for PresentedKey {
    fn from(key: &LicenseKey) -> Self {
        Self(key.digest())
    }
}
