//! Signing in: a password, and then a code if the user has a second factor.

use chrono::TimeDelta;

use super::caller::share_access_lock;
use super::login::start_login;
use super::password_check::check_password;
use super::{Challenge, second_factor};
use crate::error::if_supported;
use crate::{Context, Error, Fault, Pending, Secret};

/// How long a user may take to find their code.
const CHALLENGE_LIFETIME: TimeDelta = TimeDelta::minutes(10);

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
    /// The user has a second factor, which only [`begin_sign_in`] can ask for.
    #[error("this account needs a code too")]
    CodeNeeded,
    /// The code is not the user's, or has been used.
    #[error("the code is wrong, or has been used")]
    WrongCode,
    /// The password was given too long ago, or has been changed since.
    #[error("that took too long; sign in again")]
    ChallengeEnded,
}

/// How far a right password has brought a user.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SignIn {
    /// Holds a new login's secret.
    Done(Secret),
    /// Holds the challenge for [`finish_sign_in`].
    NeedsCode(Secret),
}

/// Checks a password that comes from the address `origin`, and returns a new login's secret. It
/// refuses a user who has a second factor. It blocks.
pub fn sign_in(
    cx: &Context,
    email: &str,
    password: &Secret,
    origin: &str,
) -> Result<Result<Secret, SignInRefusal>, Fault> {
    match begin_sign_in(cx, email, password, origin)? {
        Ok(SignIn::Done(login)) => Ok(Ok(login)),
        Ok(SignIn::NeedsCode(_)) => Ok(Err(SignInRefusal::CodeNeeded)),
        Err(refusal) => Ok(Err(refusal)),
    }
}

/// Checks a password that comes from the address `origin`. It blocks.
pub fn begin_sign_in(
    cx: &Context,
    email: &str,
    password: &Secret,
    origin: &str,
) -> Result<Result<SignIn, SignInRefusal>, Fault> {
    let checked = match check_password(cx, email, password, origin)? {
        Ok(checked) => checked,
        Err(refusal) => return Ok(Err(refusal)),
    };

    cx.write(move |unit| {
        share_access_lock(unit)?;
        let Some(user) = checked.still_holds(unit)? else {
            return Err(Error::Refused(SignInRefusal::Wrong));
        };

        if !second_factor::is_on(unit, user.id)? {
            return Ok(SignIn::Done(start_login(unit, &user)?));
        }

        let challenge = unit.new_secret("")?;
        let expires_at = unit.now + CHALLENGE_LIFETIME;
        unit.challenges()?
            .insert(Challenge::hash(&challenge), user.id, expires_at)?;
        Ok(SignIn::NeedsCode(challenge))
    })
    .wait()
}

/// Checks an authenticator app's code or a recovery code, and returns a new login's secret.
pub fn finish_sign_in(
    cx: &Context,
    challenge: &Secret,
    code: Secret,
) -> Pending<Result<Secret, SignInRefusal>> {
    let challenge = Challenge::hash(challenge);

    // A refusal is this write's result rather than its end, so that the guess stays counted.
    cx.write(move |unit| {
        let now = unit.now;
        share_access_lock(unit)?;

        let user = match if_supported(unit.challenges())? {
            Some(challenges) => challenges.user(challenge, now)?,
            None => None,
        };
        let Some(user) = user else {
            return Ok(Err(SignInRefusal::ChallengeEnded));
        };

        if let Err(refusal) = second_factor::spend_code(unit, &user, &code)? {
            return Ok(Err(refusal));
        }

        unit.challenges()?.delete_all(user.id)?;
        let login = start_login(unit, &user)?;
        Ok(Ok(login))
    })
    .infallible()
}
