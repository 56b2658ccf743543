//! The key that encrypts stored secrets, with AES-256-GCM.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use aws_lc_rs::aead::{AES_256_GCM, Aad, NONCE_LEN, Nonce, RandomizedNonceKey};
use base64::prelude::{BASE64_STANDARD as BASE64, Engine};
use domain::{Fault, Secret};

use crate::OpenError;

const KEY_BYTES: usize = 32;

/// Starts every encrypted value. The nonce, the ciphertext and the tag follow, in base 64.
const PREFIX: &str = "encrypted:v1:";

/// The key that a database's secrets are encrypted with: 32 bytes, written in base 64.
#[derive(Clone)]
pub struct SecretKey(Arc<RandomizedNonceKey>);

impl SecretKey {
    /// The text of a new random key.
    pub fn generate() -> Result<Secret, Fault> {
        let mut bytes = [0; KEY_BYTES];
        aws_lc_rs::rand::fill(&mut bytes).map_err(Fault::internal)?;
        Ok(BASE64.encode(bytes).into())
    }

    /// `place` is where the value is stored. It decrypts nowhere else.
    pub(super) fn encrypt(&self, place: &[u8], clear: &str) -> Result<String, Fault> {
        let mut bytes = clear.as_bytes().to_vec();
        let nonce = self
            .0
            .seal_in_place_append_tag(Aad::from(place), &mut bytes);
        let nonce = nonce.map_err(Fault::internal)?;

        let encoded = BASE64.encode([nonce.as_ref(), &bytes[..]].concat());
        Ok(format!("{PREFIX}{encoded}"))
    }

    /// `None` if the value is damaged, or is not of this key and this place.
    pub(super) fn decrypt(&self, place: &[u8], stored: &str) -> Option<String> {
        let mut bytes = BASE64.decode(stored.strip_prefix(PREFIX)?).ok()?;
        let (nonce, encrypted) = bytes.split_first_chunk_mut::<NONCE_LEN>()?;

        let clear = self
            .0
            .open_in_place(Nonce::from(&*nonce), Aad::from(place), encrypted)
            .ok()?;
        String::from_utf8(clear.to_vec()).ok()
    }
}

pub(super) fn is_encrypted(stored: &str) -> bool {
    stored.starts_with(PREFIX)
}

impl FromStr for SecretKey {
    type Err = OpenError;

    fn from_str(text: &str) -> Result<Self, OpenError> {
        let bytes = BASE64
            .decode(text.trim())
            .map_err(|_| OpenError::BadSecretKey)?;

        match RandomizedNonceKey::new(&AES_256_GCM, &bytes) {
            Ok(key) => Ok(Self(Arc::new(key))),
            Err(_) => Err(OpenError::BadSecretKey),
        }
    }
}

impl fmt::Debug for SecretKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SecretKey(..)")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn new_key() -> SecretKey {
        SecretKey::generate().unwrap().expose().parse().unwrap()
    }

    /// Made by the `cryptography` package for Python. Stored values must keep opening.
    #[test]
    fn a_stored_value_decrypts() {
        let key: SecretKey = BASE64.encode([7; KEY_BYTES]).parse().unwrap();

        let clear = key.decrypt(
            b"here",
            "encrypted:v1:AAECAwQFBgcICQoLb+maFX5WrSwExrFjcMGj6Usq/ARoF3hVrPc=",
        );

        assert_eq!(clear.as_deref(), Some("whsec_test"));
    }

    #[test]
    fn a_value_decrypts_only_with_its_key_and_in_its_place() {
        let key = new_key();
        let stored = key.encrypt(b"here", "whsec_test").unwrap();

        assert_eq!(key.decrypt(b"here", &stored).as_deref(), Some("whsec_test"));
        assert_eq!(key.decrypt(b"there", &stored), None);
        assert_eq!(new_key().decrypt(b"here", &stored), None);
    }

    #[test]
    fn the_same_secret_is_never_stored_alike() {
        let key = new_key();

        assert_ne!(key.encrypt(b"here", "a"), key.encrypt(b"here", "a"));
    }

    #[test]
    fn a_key_is_32_bytes_in_base_64() {
        for text in [
            "",
            "not base 64",
            &BASE64.encode([7; 16]),
            &BASE64.encode([7; 33]),
        ] {
            assert!(text.parse::<SecretKey>().is_err(), "{text}");
        }
    }
}
