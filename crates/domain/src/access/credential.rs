//! How secrets that let someone in are stored: each kind in its own table, under its own digest.

use std::marker::PhantomData;

use super::{User, UserId};
use crate::license::fold;
use crate::time::Time;
use crate::{Digest, Fault, Secret};

/// The digest of a credential of one kind.
///
/// It is no [`Digest`], so it cannot be given to a port for anything else. Each kind hashes in its
/// own namespace, so the text of one opens no other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Hashed<Kind>(Digest, PhantomData<Kind>);

impl<Kind> From<Hashed<Kind>> for [u8; 16] {
    fn from(hashed: Hashed<Kind>) -> Self {
        hashed.0.into()
    }
}

/// The link that makes the first user.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SetupLink;

impl SetupLink {
    /// The form in which it is stored.
    pub fn hash(link: &Secret) -> Hashed<Self> {
        let parts = ["set-up link", link.expose()];
        Hashed(Digest::of_credential(&parts), PhantomData)
    }
}

/// Proof that a user has given their password, and has yet to give a code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Challenge;

impl Challenge {
    /// The form in which it is stored.
    pub fn hash(challenge: &Secret) -> Hashed<Self> {
        let parts = ["challenge", challenge.expose()];
        Hashed(Digest::of_credential(&parts), PhantomData)
    }
}

/// A code that stands in for an authenticator app's, once.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RecoveryCode;

impl RecoveryCode {
    /// People copy these from paper, so they match in any spelling, as keys do.
    pub fn hash(user: UserId, code: &Secret) -> Hashed<Self> {
        let parts = ["recovery code", &user.to_string(), &fold(code.expose())];
        Hashed(Digest::of_credential(&parts), PhantomData)
    }
}

/// The link by which a user replaces a password that they have forgotten.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ResetLink;

impl ResetLink {
    /// The form in which it is stored.
    pub fn hash(link: &Secret) -> Hashed<Self> {
        let parts = ["reset link", link.expose()];
        Hashed(Digest::of_credential(&parts), PhantomData)
    }
}

/// Stores short-lived credentials of one kind, each of which names a user.
pub trait UserCredentials<Kind> {
    /// Adds a credential.
    fn insert(&mut self, digest: Hashed<Kind>, user: UserId, expires_at: Time)
    -> Result<(), Fault>;

    /// The user of this credential, unless it has expired at `now`.
    fn user(&mut self, digest: Hashed<Kind>, now: Time) -> Result<Option<User>, Fault>;

    /// Removes all of a user's credentials of this kind.
    fn delete_all(&mut self, user: UserId) -> Result<(), Fault>;

    /// Removes those that have expired at `now`.
    fn prune(&mut self, now: Time) -> Result<(), Fault>;
}

// API tokens and logins are stored under plain digests, which may never change. Only their own
// tables are ever asked for these.

pub(super) fn token_digest(token: &str) -> Digest {
    Digest::of(&[token])
}

pub(super) fn login_digest(login: &Secret) -> Digest {
    Digest::of(&[login.expose()])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From `printf '\376recovery code\0%s\0ABCD2345\0' USER_ID | sha256sum`.
    #[test]
    fn a_recovery_code_keeps_its_stored_form() {
        let user = uuid::Uuid::from_u128(1).into();

        let hashed = RecoveryCode::hash(user, &"abcd-2345".to_owned().into());

        assert_eq!(
            u128::from_be_bytes(hashed.into()),
            0x52907519cc0dc0d3744de3a3b1dacf43
        );
    }
}
