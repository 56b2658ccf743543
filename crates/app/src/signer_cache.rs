//! Remembering what a team's own signer has said of its public keys.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use domain::Fault;
use domain::signing::{Algorithm, Claims, PublicKey, Signer, SigningKey};

/// Beyond this many keys the cache starts afresh.
const MOST_CACHED: usize = 1024;

/// By `kid`, each with the key that it is the public half of.
type PublicKeys = HashMap<String, (SigningKey, Option<PublicKey>)>;

/// Anyone may ask for a public key, and a call to a key service costs time and money.
pub(crate) struct CachingSigner<S> {
    signer: S,
    public_keys: Mutex<PublicKeys>,
}

impl<S> CachingSigner<S> {
    pub(crate) fn new(signer: S) -> Self {
        Self {
            signer,
            public_keys: Mutex::default(),
        }
    }

    fn cache(&self) -> MutexGuard<'_, PublicKeys> {
        self.public_keys
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl<S: Signer> Signer for CachingSigner<S> {
    fn generate(&self, algorithm: Algorithm) -> Result<SigningKey, Fault> {
        self.signer.generate(algorithm)
    }

    fn public_key(&self, key: &SigningKey) -> Result<Option<PublicKey>, Fault> {
        if let Some((known, public_key)) = self.cache().get(&key.kid)
            && known == key
        {
            return Ok(public_key.clone());
        }

        let public_key = self.signer.public_key(key)?;

        let mut cache = self.cache();
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.insert(key.kid.clone(), (key.clone(), public_key.clone()));
        Ok(public_key)
    }

    fn sign(&self, key: &SigningKey, claims: &Claims) -> Result<String, Fault> {
        self.signer.sign(key, claims)
    }
}
