//! Hashes that stand in for text.

use sha2::{Digest as _, Sha256};

/// Ends each part.
const END_OF_PART: u8 = 0;

// These two bytes occur in no UTF-8 text, so nothing from outside can imitate them.
const NUL_WITHIN_PART: u8 = 0xFF;
const START_OF_CREDENTIAL: u8 = 0xFE;

/// The first 128 bits of a SHA-256 hash: a fixed-size index entry for text of any length.
///
/// Digests are stored, so the way they are computed never changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Digest([u8; 16]);

impl Digest {
    /// Hashes the parts. Whatever a part holds, it cannot pass for two.
    pub fn of(parts: &[&str]) -> Self {
        Self::finish(Sha256::new(), parts)
    }

    /// As [`Self::of`], in a namespace that `of` cannot reach.
    pub(crate) fn of_credential(parts: &[&str]) -> Self {
        Self::finish(Sha256::new_with_prefix([START_OF_CREDENTIAL]), parts)
    }

    fn finish(mut hasher: Sha256, parts: &[&str]) -> Self {
        for part in parts {
            for (index, piece) in part.split('\0').enumerate() {
                if index > 0 {
                    hasher.update([NUL_WITHIN_PART]);
                }
                hasher.update(piece);
            }
            hasher.update([END_OF_PART]);
        }

        let mut bytes = [0; 16];
        bytes.copy_from_slice(&hasher.finalize()[..16]);
        Self(bytes)
    }
}

impl From<[u8; 16]> for Digest {
    fn from(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }
}

impl From<Digest> for [u8; 16] {
    fn from(digest: Digest) -> Self {
        digest.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From `printf 'sign-in\0x@example.com\0' | sha256sum`.
    #[test]
    fn a_stored_digest_keeps_its_value() {
        let digest = Digest::of(&["sign-in", "x@example.com"]);

        assert_eq!(
            u128::from_be_bytes(digest.into()),
            0x7c5d41f46958fb5bac9f605737e2e5f4
        );
    }

    #[test]
    fn one_part_cannot_pass_for_two() {
        assert_ne!(Digest::of(&["a\0b"]), Digest::of(&["a", "b"]));
        assert_ne!(Digest::of(&["a\0", "b"]), Digest::of(&["a", "\0b"]));
    }

    #[test]
    fn a_credential_has_a_namespace_of_its_own() {
        assert_ne!(Digest::of_credential(&["a", "b"]), Digest::of(&["a", "b"]));
    }
}
