//! Each project's signing keys, and the port that signs tokens with them.

mod call;
mod keyring;
mod rotation;
mod signer;

pub use call::SignerThreads;
pub(crate) use call::call_signer;
pub use keyring::{
    KeyringEntry, Signing, SigningKeyRepository, default_public_key, list_signing_keys, public_keys,
};
pub(crate) use keyring::{key_lost, store_signing_key};
pub use rotation::{activate_signing_key, add_signing_key, withdraw_signing_key};
pub use signer::{Algorithm, Claims, PublicKey, Signer, SigningKey};
#[cfg(test)]
pub(crate) use {keyring::MockSigningKeyRepository, signer::MockSigner};
