//! Password hashing with Argon2id.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher as _, PasswordVerifier as _};
use domain::access::PasswordHasher;
use domain::{Fault, Secret};

pub(crate) struct Argon2id;

impl PasswordHasher for Argon2id {
    fn hash(&self, password: &Secret) -> Result<Secret, Fault> {
        let hash = Argon2::default()
            .hash_password(password.expose().as_bytes())
            .map_err(Fault::internal)?;
        Ok(hash.to_string().into())
    }

    fn verify(&self, password: &Secret, hash: &Secret) -> Result<bool, Fault> {
        let hash = PasswordHash::new(hash.expose()).map_err(Fault::internal)?;
        let verified = Argon2::default().verify_password(password.expose().as_bytes(), &hash);
        Ok(verified.is_ok())
    }
}
