//! Checking a password that someone has typed. All of this blocks.

use chrono::TimeDelta;

use super::login::start_login;
use super::password::hash_new;
use super::user::set_password;
use super::{SignInRefusal, User};
use crate::license::fold_email;
use crate::throttle::Throttle;
use crate::{Context, Error, Fault, Invalid, Rejection, Secret, UnitOfWork};

/// The tight limit is per address, so that one stranger cannot lock the owner out.
const GUESSES_FROM_ADDRESS: Throttle = Throttle {
    name: "sign-in from",
    most: 10,
    window: TimeDelta::minutes(15),
};

pub(super) const GUESSES_AT_ACCOUNT: Throttle = Throttle {
    name: "sign-in",
    most: 100,
    window: TimeDelta::hours(1),
};

/// A user whose password was right a moment ago.
pub(super) struct Checked {
    user: User,
    hash: Secret,
}

impl Checked {
    /// The user, unless they were removed or their password was reset while it was being checked.
    pub(super) fn still_holds(&self, unit: &mut UnitOfWork) -> Result<Option<User>, Fault> {
        let present = unit.users()?.find_by_email(&self.user.email)?;
        match present {
            Some((user, hash)) if hash == self.hash => Ok(Some(user)),
            _ => Ok(None),
        }
    }
}

/// Checks a password that comes from the address `origin`.
pub(super) fn check_password(
    cx: &Context,
    email: &str,
    password: &Secret,
    origin: &str,
) -> Result<Result<Checked, SignInRefusal>, Fault> {
    // PostgreSQL cannot even be asked for a NUL.
    let email = fold_email(email).replace('\0', " ");
    let origin = origin.to_owned();

    // Counted before the password is looked at, so that parallel guesses gain nothing.
    let guess = (email.clone(), origin.clone());
    let found = cx.write(move |unit| {
        let (email, origin) = &guess;
        count_guess(unit, email, origin)?;
        Ok(unit.users()?.find_by_email(email)?)
    });

    let (user, hash) = match found.wait()? {
        Ok(Some(account)) => account,
        Ok(None) => {
            // Takes as long as a wrong password does, so the time tells nobody who has an account.
            cx.password_hasher()?.hash(password)?;
            return Ok(Err(SignInRefusal::Wrong));
        }
        Err(refusal) => return Ok(Err(refusal)),
    };
    if !cx.password_hasher()?.verify(password, &hash)? {
        return Ok(Err(SignInRefusal::Wrong));
    }

    let forgotten = cx.write(move |unit| Ok(forget_guesses(unit, &email, &origin)?));
    forgotten.infallible().wait()?;

    Ok(Ok(Checked { user, hash }))
}

fn count_guess(
    unit: &mut UnitOfWork,
    email: &str,
    origin: &str,
) -> Result<(), Error<SignInRefusal>> {
    let throttled = |seconds| Error::Refused(SignInRefusal::Throttled(seconds));
    GUESSES_AT_ACCOUNT.spend(unit, email)?.map_err(throttled)?;
    GUESSES_FROM_ADDRESS
        .spend(unit, &format!("{email} {origin}"))?
        .map_err(throttled)
}

pub(super) fn forget_guesses(
    unit: &mut UnitOfWork,
    email: &str,
    origin: &str,
) -> Result<(), Fault> {
    GUESSES_AT_ACCOUNT.forget(unit, email)?;
    GUESSES_FROM_ADDRESS.forget(unit, &format!("{email} {origin}"))
}

/// Changes a user's own account, once they have given their password again. A login alone, which
/// may have been left open, is not enough.
pub(super) fn change_own_account<T: Send + 'static>(
    cx: &Context,
    user: &User,
    password: &Secret,
    origin: &str,
    change: impl FnOnce(&mut UnitOfWork, &User) -> Result<T, Error> + Send + 'static,
) -> Result<Result<T, Rejection>, Fault> {
    let wrong = || Rejection::from(Invalid::new("current_password", "is wrong"));
    let checked = match check_password(cx, &user.email, password, origin)? {
        Ok(checked) => checked,
        Err(SignInRefusal::Wrong) => return Ok(Err(wrong())),
        Err(throttled) => return Ok(Err(Rejection::conflict(throttled.to_string()))),
    };

    cx.change_access_as(user.actor(), move |unit, _| {
        let user = checked.still_holds(unit)?.ok_or_else(wrong)?;
        change(unit, &user)
    })
    .wait()
}

/// A user changes their own password. All their logins end, and a new one is returned. It blocks.
pub fn change_password(
    cx: &Context,
    user: User,
    current: &Secret,
    new: &Secret,
    origin: &str,
) -> Result<Result<Secret, Rejection>, Fault> {
    let hash = hash_new(cx, new)?;

    change_own_account(cx, &user, current, origin, move |unit, user| {
        set_password(unit, user.actor().name(), user, &hash?)?;
        Ok(start_login(unit, user)?)
    })
}
