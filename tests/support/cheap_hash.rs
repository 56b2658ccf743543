//! Password hashes for the many users that tests only need in order to be signed in.

use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher as _, PasswordVerifier as _};
use argon2::{Argon2, Params};
use domain::access::PasswordHasher;
use domain::{Fault, Secret};

/// Argon2id at its lowest cost. A hash names its cost, so the server checks it as it does any other.
pub(super) struct CheapArgon2id;

impl PasswordHasher for CheapArgon2id {
    fn hash(&self, password: &Secret) -> Result<Secret, Fault> {
        let lowest = Params::new(
            Params::MIN_M_COST,
            Params::MIN_T_COST,
            Params::MIN_P_COST,
            None,
        );
        let hash = Argon2::from(lowest.unwrap()).hash_password(password.expose().as_bytes());
        Ok(hash.unwrap().to_string().into())
    }

    fn verify(&self, password: &Secret, hash: &Secret) -> Result<bool, Fault> {
        let hash = PasswordHash::new(hash.expose()).unwrap();
        let verified = Argon2::default().verify_password(password.expose().as_bytes(), &hash);
        Ok(verified.is_ok())
    }
}
