//! Each project's signing keys, and the port that signs tokens with them.

mod keyring;
mod signer;

pub use keyring::{
    KeyringEntry, Signing, SigningKeyRepository, default_public_key, list_signing_keys, public_keys,
};
pub use signer::{Algorithm, Claims, PublicKey, Signer, SigningKey};
#[cfg(test)]
pub(crate) use {keyring::MockSigningKeyRepository, signer::MockSigner};
