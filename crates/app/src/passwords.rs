//! Password hashing with Argon2id.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher as _, PasswordVerifier as _};
use domain::access::PasswordHasher;
use domain::{Fault, Secret};

pub(crate) struct Argon2id;

impl PasswordHasher for Argon2id {
    fn hash(&self, password: &Secret) -> Result<Secret, Fault> {
        Ok(Argon2::default()
            .hash_password(password.expose().as_bytes())
            .map_err(Fault::internal)?
            .to_string()
            .into())
    }

    fn verify(&self, password: &Secret, hash: &Secret) -> Result<bool, Fault> {
        let hash = PasswordHash::new(hash.expose()).map_err(Fault::internal)?;
        Ok(Argon2::default()
            .verify_password(password.expose().as_bytes(), &hash)
            .is_ok())
    }
}
