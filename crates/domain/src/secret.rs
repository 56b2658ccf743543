//! Text that must stay out of logs.

use std::fmt;

use crate::entropy::random_characters;
use crate::{Entropy, Fault};

/// Text that `Debug` does not print.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    /// 200 random bits after a prefix that tells people and scanners what they have found.
    pub(crate) fn generate(prefix: &str, entropy: &dyn Entropy) -> Result<Self, Fault> {
        let random = random_characters::<40>(entropy)?.map(|c| c.to_ascii_lowercase());
        Ok(Self(prefix.chars().chain(random).collect()))
    }

    /// The text itself.
    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(..)")
    }
}

/// Text shorter than this can be guessed, so masking shows none of it.
pub(crate) const SHORTEST_UNGUESSABLE: usize = 12;

/// The last four characters: enough to tell a secret from others, and too little to use it.
pub(crate) fn visible_end(text: &str) -> String {
    let length = text.chars().count();
    if length < SHORTEST_UNGUESSABLE {
        return String::new();
    }

    text.chars().skip(length - 4).collect()
}
