//! What makes a password acceptable, and the port that hashes it.

use crate::{Context, Fault, Invalid, Secret, check};

/// The fewest characters that a password may have.
pub const SHORTEST_PASSWORD: usize = 10;

/// Hashes passwords, slowly.
pub trait PasswordHasher: Send + Sync {
    /// A salted hash that names its own algorithm.
    fn hash(&self, password: &Secret) -> Result<Secret, Fault>;
    /// Whether `hash` was made from `password`.
    fn verify(&self, password: &Secret, hash: &Secret) -> Result<bool, Fault>;
}

pub(super) fn hash_new(cx: &Context, password: &Secret) -> Result<Result<Secret, Invalid>, Fault> {
    if let Err(invalid) = check_new(password.expose()) {
        return Ok(Err(invalid));
    }

    let hash = cx.password_hasher()?.hash(password)?;
    Ok(Ok(hash))
}

fn check_new(password: &str) -> Result<(), Invalid> {
    if password.chars().count() < SHORTEST_PASSWORD {
        let problem = format!("must be at least {SHORTEST_PASSWORD} characters");
        return Err(Invalid::new("password", problem));
    }

    check::text("password", password, 1024)
}
