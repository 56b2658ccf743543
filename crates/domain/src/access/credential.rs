//! How secrets that let someone in are stored: each kind in its own table, under its own digest.

use std::marker::PhantomData;

use crate::{Digest, Secret};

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
    pub(super) fn hash(link: &Secret) -> Hashed<Self> {
        Hashed(Digest::of_credential(&["set-up link", link.expose()]), PhantomData)
    }
}

// API tokens and logins are stored under plain digests, which may never change. Only their own
// tables are ever asked for these.

pub(super) fn token_digest(token: &str) -> Digest {
    Digest::of(&[token])
}

pub(super) fn login_digest(login: &Secret) -> Digest {
    Digest::of(&[login.expose()])
}
