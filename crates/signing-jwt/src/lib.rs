//! Keystile's signer port: JSON Web Tokens signed with EdDSA, ES256 or HS256.

mod claims;
mod keys;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD as BASE64_URL;
use domain::Fault;
use domain::signing::{Algorithm, Claims, PublicKey, Signer, SigningKey};

use crate::claims::Payload;
use crate::keys::ReadyKey;

/// Beyond this many parsed keys the cache starts afresh.
const MOST_CACHED: usize = 1024;

thread_local! {
    /// By `kid`. One for each thread, because jsonwebtoken's signers cannot be shared.
    static READY: RefCell<HashMap<String, Rc<ReadyKey>>> = RefCell::default();
}

/// Signs tokens with keys that it parses only once, since parsing costs as much as signing.
#[derive(Debug, Clone, Copy)]
pub struct JwtSigner;

fn ready(key: &SigningKey) -> Result<Rc<ReadyKey>, Fault> {
    READY.with_borrow_mut(|cache| {
        if let Some(ready) = cache.get(&key.kid)
            && ready.source == *key
        {
            return Ok(ready.clone());
        }

        if cache.len() >= MOST_CACHED {
            cache.clear();
        }

        let ready = Rc::new(ReadyKey::parse(key)?);
        cache.insert(key.kid.clone(), ready.clone());
        Ok(ready)
    })
}

/// The JSON that apps expect in a token, for a signer of your own.
pub fn payload(claims: &Claims) -> Result<Vec<u8>, Fault> {
    serde_json::to_vec(&Payload::from(claims)).map_err(Fault::internal)
}

impl Signer for JwtSigner {
    fn generate(&self, algorithm: Algorithm) -> Result<SigningKey, Fault> {
        keys::generate(algorithm)
    }

    fn public_key(&self, key: &SigningKey) -> Result<Option<PublicKey>, Fault> {
        Ok(ready(key)?.public_key.clone())
    }

    fn sign(&self, key: &SigningKey, claims: &Claims) -> Result<String, Fault> {
        let key = ready(key)?;
        let payload = payload(claims)?;

        let mut token = String::with_capacity(512);
        token.push_str(&key.encoded_header);
        token.push('.');
        BASE64_URL.encode_string(payload, &mut token);

        let signature = key
            .signer
            .try_sign(token.as_bytes())
            .map_err(Fault::internal)?;
        token.push('.');
        BASE64_URL.encode_string(signature, &mut token);

        Ok(token)
    }
}
