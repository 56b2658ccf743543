//! A user's second factor: an authenticator app, and recovery codes for when it is lost.

use chrono::TimeDelta;

use super::{Hashed, RecoveryCode, SignInRefusal, User, UserId};
use crate::error::if_supported;
use crate::event::{EventType, record_event};
use crate::throttle::Throttle;
use crate::time::Time;
use crate::{Fault, Secret, UnitOfWork};

const CODE_DIGITS: usize = 6;

/// A right password clears neither: it is whoever has the password that guesses.
const GUESSES: [Throttle; 2] = [
    Throttle {
        name: "codes",
        most: 5,
        window: TimeDelta::minutes(15),
    },
    Throttle {
        name: "codes in a day",
        most: 20,
        window: TimeDelta::days(1),
    },
];

/// Time-based one-time passwords, as in RFC 6238.
pub trait Totp: Send + Sync {
    /// The seed that these random bytes make, as people type it into an app.
    fn seed(&self, random: [u8; 20]) -> Secret;

    /// The `otpauth:` link that gives an app a seed, under the name `account`.
    fn link(&self, seed: &Secret, account: &str) -> Result<Secret, Fault>;

    /// The number of the time step whose code this is: that of `now`, or one beside it.
    fn step_of(&self, seed: &Secret, code: &str, now: Time) -> Option<u64>;
}

/// Stores the seeds and recovery codes of the users who have a second factor.
pub trait SecondFactorRepository {
    /// Adds a seed, whose code of `used_step` has been used.
    fn insert(&mut self, user: UserId, seed: &Secret, used_step: u64) -> Result<(), Fault>;

    /// Whether the user has a seed. It does not read the seed, so a damaged one can be removed.
    fn contains(&mut self, user: UserId) -> Result<bool, Fault>;

    /// The user's seed, and the step of the last code that they used.
    fn find(&mut self, user: UserId) -> Result<Option<(Secret, u64)>, Fault>;

    /// Notes the step of the last code that the user used.
    fn set_used_step(&mut self, user: UserId, step: u64) -> Result<(), Fault>;

    /// Puts these in place of the user's recovery codes.
    fn set_recovery_codes(
        &mut self,
        user: UserId,
        codes: &[Hashed<RecoveryCode>],
    ) -> Result<(), Fault>;

    /// Removes one of the user's recovery codes, and says whether it was there.
    fn take_recovery_code(
        &mut self,
        user: UserId,
        code: Hashed<RecoveryCode>,
    ) -> Result<bool, Fault>;

    /// How many recovery codes the user has left.
    fn count_recovery_codes(&mut self, user: UserId) -> Result<u64, Fault>;

    /// Removes the user's seed and recovery codes.
    fn delete(&mut self, user: UserId) -> Result<(), Fault>;
}

/// On a storage that cannot keep a second factor, nobody has one.
pub(super) fn is_on(unit: &mut UnitOfWork, user: UserId) -> Result<bool, Fault> {
    match if_supported(unit.second_factors())? {
        Some(second_factors) => second_factors.contains(user),
        None => Ok(false),
    }
}

pub(super) fn turn_off(unit: &mut UnitOfWork, actor: &str, user: &User) -> Result<(), Fault> {
    if !is_on(unit, user.id)? {
        return Ok(());
    }

    unit.second_factors()?.delete(user.id)?;
    forget_guesses(unit, user)?;
    record_change(unit, actor, user, false)
}

pub(super) fn record_change(
    unit: &mut UnitOfWork,
    actor: &str,
    user: &User,
    is_on: bool,
) -> Result<(), Fault> {
    let event = user
        .event(EventType::UserUpdated)
        .with("changed", vec!["second_factor"])
        .with("second_factor", is_on);
    record_event(unit, actor, event)
}

pub(super) fn record_codes_left(
    unit: &mut UnitOfWork,
    user: &User,
    left: u64,
) -> Result<(), Fault> {
    let event = user
        .event(EventType::UserUpdated)
        .with("changed", vec!["recovery_codes"])
        .with("recovery_codes", left);
    record_event(unit, user.actor().name(), event)
}

/// Counts a guess, and uses the code up if it is right.
pub(super) fn spend_code(
    unit: &mut UnitOfWork,
    user: &User,
    code: &Secret,
) -> Result<Result<(), SignInRefusal>, Fault> {
    // The throttle's lock also makes one user's guesses take turns, so no code passes twice.
    for throttle in &GUESSES {
        if let Err(seconds) = throttle.spend(unit, &user.id.to_string())? {
            return Ok(Err(SignInRefusal::Throttled(seconds)));
        }
    }

    let is_right = match app_code(code) {
        Some(code) => take_app_code(unit, user.id, &code)?,
        None => take_recovery_code(unit, user, code)?,
    };
    if !is_right {
        return Ok(Err(SignInRefusal::WrongCode));
    }

    forget_guesses(unit, user)?;
    Ok(Ok(()))
}

/// The digits of an app's code, which apps show in two groups.
pub(super) fn app_code(typed: &Secret) -> Option<String> {
    let digits: String = typed.expose().split_whitespace().collect();
    let is_code = digits.len() == CODE_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_code.then_some(digits)
}

fn take_app_code(unit: &mut UnitOfWork, user: UserId, code: &str) -> Result<bool, Fault> {
    let Some((seed, used_step)) = unit.second_factors()?.find(user)? else {
        return Ok(false);
    };

    let step = unit.cx.totp()?.step_of(&seed, code, unit.now);
    match step {
        Some(step) if step > used_step => {
            unit.second_factors()?.set_used_step(user, step)?;
            Ok(true)
        }
        _ => Ok(false),
    }
}

fn take_recovery_code(unit: &mut UnitOfWork, user: &User, code: &Secret) -> Result<bool, Fault> {
    let code = RecoveryCode::hash(user.id, code);
    if !unit.second_factors()?.take_recovery_code(user.id, code)? {
        return Ok(false);
    }

    let left = unit.second_factors()?.count_recovery_codes(user.id)?;
    record_codes_left(unit, user, left)?;

    Ok(true)
}

fn forget_guesses(unit: &mut UnitOfWork, user: &User) -> Result<(), Fault> {
    for throttle in &GUESSES {
        throttle.forget(unit, &user.id.to_string())?;
    }

    Ok(())
}
