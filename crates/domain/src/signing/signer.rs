//! The signer port and the values that cross it.

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use crate::activation::MachineId;
use crate::license::License;
use crate::time::Time;
use crate::{Fault, Invalid, Secret, check};

/// How a project's tokens are signed.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray,
)]
#[non_exhaustive]
pub enum Algorithm {
    /// Ed25519.
    #[default]
    #[strum(serialize = "EdDSA")]
    EdDsa,
    /// P-256, for platforms without Ed25519.
    #[strum(serialize = "ES256")]
    Es256,
    /// A shared secret. Whoever can verify a token can also make one.
    #[strum(serialize = "HS256")]
    Hs256,
}

impl Algorithm {
    /// Every variant.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for Algorithm {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("token_algorithm", text, Self::ALL, Self::as_str)
    }
}

/// A private key, in the signer's own encoding. What a `kid` names never changes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SigningKey {
    /// Its name in tokens' headers.
    pub kid: String,
    /// What it signs with.
    pub algorithm: Algorithm,
    /// For HS256, the text whose bytes are the HMAC key.
    pub material: Secret,
}

impl SigningKey {
    /// A key from its stored parts.
    pub fn new(kid: String, algorithm: Algorithm, material: Secret) -> Self {
        Self {
            kid,
            algorithm,
            material,
        }
    }
}

/// The half of a signing key that apps embed, in both of the forms that libraries read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PublicKey {
    /// X.509 SubjectPublicKeyInfo.
    pub pem: String,
    /// The members of the JSON Web Key.
    pub jwk: Vec<(&'static str, String)>,
}

/// What a token says.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Claims {
    /// The license, whose id, item and terms go into the token.
    pub license: License,
    /// The machine that holds the seat.
    pub machine: MachineId,
    /// What the app sent to tell a live answer from a replayed one.
    pub nonce: Option<String>,
    /// When the seat was confirmed.
    pub issued_at: Time,
    /// When the token stops working.
    pub expires_at: Time,
}

impl Claims {
    /// Claims with no nonce.
    pub fn new(license: License, machine: MachineId, issued_at: Time, expires_at: Time) -> Self {
        Self {
            license,
            machine,
            nonce: None,
            issued_at,
            expires_at,
        }
    }
}

/// Makes signing keys and signs tokens. A damaged key is a fault, never quietly replaced.
///
/// It is never called within a unit of work. One that blocks needs
/// [`SignerThreads`](super::SignerThreads).
#[cfg_attr(test, mockall::automock)]
pub trait Signer: Send + Sync {
    /// A new key.
    fn generate(&self, algorithm: Algorithm) -> Result<SigningKey, Fault>;
    /// The public half of `key`. A shared secret has none.
    fn public_key(&self, key: &SigningKey) -> Result<Option<PublicKey>, Fault>;
    /// A token that names the license by its id and never holds its key.
    fn sign(&self, key: &SigningKey, claims: &Claims) -> Result<String, Fault>;
}
