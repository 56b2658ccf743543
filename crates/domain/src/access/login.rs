//! Being signed in. A login lives in storage, so that it can be ended on every node at once.

use chrono::TimeDelta;

use super::credential::login_digest;
use super::{User, UserId};
use crate::error::if_supported;
use crate::storage::{self, Mode};
use crate::time::Time;
use crate::{Context, Digest, Fault, Pending, Secret, UnitOfWork};

/// How long a login lasts.
pub const LOGIN_LIFETIME: TimeDelta = TimeDelta::days(14);

/// Stores logins, each under the digest of its secret.
pub trait LoginRepository {
    /// Adds a login.
    fn insert(&mut self, digest: Digest, user: UserId, expires_at: Time) -> Result<(), Fault>;
    /// The user of this login, unless it has expired at `now`.
    fn user(&mut self, digest: Digest, now: Time) -> Result<Option<User>, Fault>;
    /// Removes a login.
    fn delete(&mut self, digest: Digest) -> Result<(), Fault>;
    /// Removes all of a user's logins.
    fn delete_all(&mut self, user: UserId) -> Result<(), Fault>;
    /// Removes the logins that have expired at `now`.
    fn prune(&mut self, now: Time) -> Result<(), Fault>;
}

/// Finds who is signed in with this secret.
pub fn signed_in_user(cx: &Context, login: &Secret) -> Pending<Option<User>> {
    let digest = login_digest(login);
    let now = cx.now();

    storage::run(cx, Mode::Lookup, move |db| {
        let user = db.logins()?.user(digest, now)?;
        Ok(user.map(|user| user.signed_in_by(digest)))
    })
}

/// Ends one login.
pub fn sign_out(cx: &Context, login: &Secret) -> Pending<()> {
    let digest = login_digest(login);
    storage::run(cx, Mode::Write, move |db| db.logins()?.delete(digest))
}

pub(super) fn start_login(unit: &mut UnitOfWork, user: &User) -> Result<Secret, Fault> {
    let login = unit.new_secret("")?;
    let expires_at = unit.now + LOGIN_LIFETIME;

    unit.logins()?
        .insert(login_digest(&login), user.id, expires_at)?;
    Ok(login)
}

/// Ends every way in that a user has, but for their password and their tokens.
pub(super) fn end_logins(unit: &mut UnitOfWork, user: UserId) -> Result<(), Fault> {
    if let Some(challenges) = if_supported(unit.challenges())? {
        challenges.delete_all(user)?;
    }
    if let Some(reset_links) = if_supported(unit.reset_links())? {
        reset_links.delete_all(user)?;
    }

    unit.logins()?.delete_all(user)
}
