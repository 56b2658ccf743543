//! Signing in and out. A login lives in storage, so that it can be ended on every node at once.

use chrono::TimeDelta;

use super::credential::login_digest;
use super::password::hash_new;
use super::{User, UserId};
use crate::error::Stop;
use crate::license::fold_email;
use crate::storage::{self, Mode};
use crate::throttle::Throttle;
use crate::time::Time;
use crate::unit::Unit;
use crate::{Context, Digest, Fault, Invalid, Pending, Rejection, Secret};

/// How long a login lasts.
pub const LOGIN_LIFETIME: TimeDelta = TimeDelta::days(14);

/// The tight limit is per address, so that one stranger cannot lock the owner out.
const GUESSES_FROM_ADDRESS: Throttle =
    Throttle { name: "sign-in from", most: 10, window: TimeDelta::minutes(15) };
pub(super) const GUESSES_AT_ACCOUNT: Throttle =
    Throttle { name: "sign-in", most: 100, window: TimeDelta::hours(1) };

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

/// Why someone was not signed in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SignInRefusal {
    /// The address or the password. Which of them is never told.
    #[error("the address or the password is wrong")]
    Wrong,
    /// Holds the seconds until the next attempt is allowed.
    #[error("too many attempts; try again in {} minutes", .0.div_ceil(60))]
    Throttled(u64),
}

/// Checks a password that comes from the address `origin`, and returns a new login's secret. It blocks.
pub fn sign_in(
    cx: &Context,
    email: &str,
    password: &Secret,
    origin: &str,
) -> Result<Result<Secret, SignInRefusal>, Fault> {
    let email = fold_email(email).replace('\0', " ");
    let pair = format!("{email} {origin}");
    let counted_email = email.clone();
    let counted_pair = pair.clone();
    // Counted before the password is looked at, so that parallel guesses gain nothing.
    let found = cx.write(move |unit| {
        for (throttle, subject) in
            [(GUESSES_AT_ACCOUNT, &counted_email), (GUESSES_FROM_ADDRESS, &counted_pair)]
        {
            throttle
                .spend(unit, subject)?
                .map_err(|wait| Stop::Refused(SignInRefusal::Throttled(wait)))?;
        }
        Ok(unit.users()?.find_by_email(&counted_email)?)
    });
    let account = match found.wait()? {
        Ok(Some(account)) if cx.password_hasher()?.verify(password, &account.1)? => account,
        Ok(Some(_)) => return Ok(Err(SignInRefusal::Wrong)),
        // Takes as long as a wrong password does, so the time tells nobody who has an account.
        Ok(None) => return cx.password_hasher()?.hash(password).map(|_| Err(SignInRefusal::Wrong)),
        Err(refusal) => return Ok(Err(refusal)),
    };
    cx.write(move |unit| {
        unit.share_access_lock()?;
        // The password may have been reset, or the user removed, while it was being checked.
        if unit.users()?.find_by_email(&email)?.as_ref() != Some(&account) {
            return Err(Stop::Refused(SignInRefusal::Wrong));
        }
        GUESSES_AT_ACCOUNT.forget(unit, &email)?;
        GUESSES_FROM_ADDRESS.forget(unit, &pair)?;
        Ok(unit.start_login(&account.0)?)
    })
    .wait()
}

/// Finds who is signed in with this secret.
pub fn signed_in_user(cx: &Context, login: &Secret) -> Pending<Option<User>> {
    let (digest, now) = (login_digest(login), cx.now());
    storage::run(cx, Mode::Lookup, move |db| {
        Ok(db.logins()?.user(digest, now)?.map(|user| user.signed_in_by(digest)))
    })
}

/// Ends one login.
pub fn sign_out(cx: &Context, login: &Secret) -> Pending<()> {
    let digest = login_digest(login);
    cx.write(move |unit| {
        unit.lock_access()?;
        Ok(unit.logins()?.delete(digest)?)
    })
    .certain()
}

/// A user changes their own password. All their logins end, and a new one is returned. It blocks.
pub fn change_password(
    cx: &Context,
    user: User,
    current: &Secret,
    new: &Secret,
    origin: &str,
) -> Result<Result<Secret, Rejection>, Fault> {
    let login = match sign_in(cx, &user.email, current, origin)? {
        Ok(login) => login,
        Err(SignInRefusal::Wrong) => {
            return Ok(Err(Invalid::new("current_password", "is wrong").into()));
        }
        Err(throttled) => return Ok(Err(Rejection::conflict(throttled.to_string()))),
    };
    let hash = hash_new(cx, new)?;
    cx.change_access_as(user.actor(), move |unit, _| {
        let now = unit.now;
        unit.logins()?.user(login_digest(&login), now)?.ok_or(Rejection::NotFound("login"))?;
        unit.set_password(user.actor().name(), &user, &hash?)?;
        Ok(unit.start_login(&user)?)
    })
    .wait()
}

impl Unit<'_> {
    pub(super) fn start_login(&mut self, user: &User) -> Result<Secret, Fault> {
        let login = Secret::generate("", self.cx.entropy())?;
        let expires_at = self.now + LOGIN_LIFETIME;
        self.logins()?.insert(login_digest(&login), user.id, expires_at)?;
        Ok(login)
    }
}
