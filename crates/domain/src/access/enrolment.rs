//! Turning a second factor on and off.

use super::login::{end_logins, start_login};
use super::password_check::change_own_account;
use super::second_factor::{self, app_code};
use super::user::{find_user, user_to_change};
use super::{Actor, RecoveryCode, User};
use crate::entropy::random_characters;
use crate::error::refuse_if_unsupported;
use crate::{Context, Fault, Invalid, Outcome, Rejection, Secret, UnitOfWork};

const RECOVERY_CODES: usize = 10;

/// What a user gives their authenticator app. Nothing is stored until a code confirms it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enrolment {
    /// To be typed.
    pub seed: Secret,
    /// The same as a link, to be scanned.
    pub link: Secret,
}

/// What a user gets for turning their second factor on.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enrolled {
    /// Shown now and never again.
    pub recovery_codes: Vec<Secret>,
    /// Their only login, since the others were made without a code.
    pub login: Secret,
}

/// An enrolment with the seed that the user was shown before, if that is sound, or else a new one.
pub fn prepare_enrolment(
    cx: &Context,
    user: &User,
    shown: Option<Secret>,
) -> Result<Enrolment, Fault> {
    let totp = cx.totp()?;
    if let Some(seed) = shown
        && let Ok(link) = totp.link(&seed, &user.email)
    {
        return Ok(Enrolment { seed, link });
    }

    let mut random = [0; 20];
    cx.entropy().fill(&mut random)?;

    let seed = totp.seed(random);
    let link = totp.link(&seed, &user.email)?;
    Ok(Enrolment { seed, link })
}

/// Turns a user's second factor on, if `code` shows that their app has `seed`. It blocks.
pub fn turn_on_second_factor(
    cx: &Context,
    user: &User,
    password: &Secret,
    origin: &str,
    seed: Secret,
    code: Secret,
) -> Result<Result<Enrolled, Rejection>, Fault> {
    change_own_account(cx, user, password, origin, move |unit, user| {
        if refuse_if_unsupported(unit.second_factors())?.contains(user.id)? {
            return Err(Rejection::conflict("your second factor is on already").into());
        }

        let totp = unit.cx.totp()?;
        let step = app_code(&code).and_then(|code| totp.step_of(&seed, &code, unit.now));
        let problem = "is not what the app should show now; check its clock";
        let step = step.ok_or(Invalid::new("code", problem))?;

        unit.second_factors()?.insert(user.id, &seed, step)?;
        let recovery_codes = new_recovery_codes(unit, user)?;
        second_factor::record_change(unit, user.actor().name(), user, true)?;

        end_logins(unit, user.id)?;
        let login = start_login(unit, user)?;
        Ok(Enrolled {
            recovery_codes,
            login,
        })
    })
}

/// A user turns their own second factor off. It blocks.
pub fn turn_off_second_factor(
    cx: &Context,
    user: &User,
    password: &Secret,
    origin: &str,
) -> Result<Result<(), Rejection>, Fault> {
    change_own_account(cx, user, password, origin, |unit, user| {
        Ok(second_factor::turn_off(unit, user.actor().name(), user)?)
    })
}

/// An admin turns off the second factor of someone else, who has lost it.
pub fn remove_second_factor(cx: &Context, actor: Actor, email: String) -> Outcome<()> {
    cx.change_access_as(actor, move |unit, actor| {
        let user = user_to_change(unit, actor, &email)?;
        if actor.responsible_user() == Some(user.id) {
            return Err(Rejection::conflict("turning off your own needs your password").into());
        }

        Ok(second_factor::turn_off(unit, actor.name(), &user)?)
    })
}

/// Gives a user new recovery codes in place of those that are left. It blocks.
pub fn replace_recovery_codes(
    cx: &Context,
    user: &User,
    password: &Secret,
    origin: &str,
) -> Result<Result<Vec<Secret>, Rejection>, Fault> {
    change_own_account(cx, user, password, origin, |unit, user| {
        if !second_factor::is_on(unit, user.id)? {
            return Err(Rejection::conflict("your second factor is off").into());
        }

        second_factor::record_codes_left(unit, user, RECOVERY_CODES as u64)?;
        Ok(new_recovery_codes(unit, user)?)
    })
}

/// How many recovery codes a user has left, or `None` if their second factor is off.
pub fn recovery_codes_left(cx: &Context, actor: Actor, email: String) -> Outcome<Option<u64>> {
    cx.look_up_as(actor, move |unit, actor| {
        let user = find_user(unit, actor, &email)?;
        if actor.responsible_user() != Some(user.id) {
            actor.require(super::Permission::Administer)?;
        }

        if !second_factor::is_on(unit, user.id)? {
            return Ok(None);
        }

        let left = unit.second_factors()?.count_recovery_codes(user.id)?;
        Ok(Some(left))
    })
}

/// Each has 75 random bits, so a quick hash of it is safe to store.
fn new_recovery_codes(unit: &mut UnitOfWork, user: &User) -> Result<Vec<Secret>, Fault> {
    let mut codes = Vec::new();
    for _ in 0..RECOVERY_CODES {
        let characters = random_characters::<15>(unit.cx.entropy())?;
        let groups: Vec<String> = characters.chunks(5).map(String::from_iter).collect();
        codes.push(Secret::from(groups.join("-").to_lowercase()));
    }

    let hashed: Vec<_> = codes
        .iter()
        .map(|code| RecoveryCode::hash(user.id, code))
        .collect();
    unit.second_factors()?
        .set_recovery_codes(user.id, &hashed)?;

    Ok(codes)
}
