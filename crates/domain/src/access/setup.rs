//! Making the first user. Whoever can read the server's console is its owner, not whoever comes first.

use chrono::TimeDelta;

use super::password::hash_new;
use super::user::OWNER;
use crate::error::Step;
use crate::unit::Unit;
use crate::{Context, Fault, Outcome, PageRequest, Pending, Rejection, Secret};

const LINK_LIFETIME: TimeDelta = TimeDelta::hours(1);

/// The secret of a new set-up link, if there is no user yet. It is good for an hour.
pub fn invite_owner(cx: &Context) -> Pending<Option<Secret>> {
    cx.write(|unit| {
        if unit.has_users()? {
            return Ok(None);
        }
        let link = Secret::generate("", unit.cx.entropy())?;
        let id = unit.cx.new_id();
        let expires_at = unit.now + LINK_LIFETIME;
        // A tally is all that a link needs: a digest that expires, which every node sees.
        unit.tallies()?.add(link.digest(), id, expires_at)?;
        Ok(Some(link))
    })
    .certain()
}

/// Whether there is no user yet.
pub fn awaits_owner(cx: &Context) -> Pending<bool> {
    cx.look_up(|unit| Ok(!unit.has_users()?)).certain()
}

/// Succeeds if a set-up link can still be used.
pub fn check_invitation(cx: &Context, link: Secret) -> Outcome<()> {
    cx.look_up(move |unit| unit.ensure_invited(&link))
}

/// Makes the owner, which spends every set-up link, and returns their login. It blocks.
pub fn create_owner(
    cx: &Context,
    link: Secret,
    email: String,
    password: &Secret,
) -> Result<Result<Secret, Rejection>, Fault> {
    if let Err(rejection) = check_invitation(cx, link.clone()).wait()? {
        return Ok(Err(rejection));
    }
    let hash = hash_new(cx, password)?;
    cx.write(move |unit| {
        unit.lock_users()?;
        unit.ensure_invited(&link)?;
        let owner = unit.add_user("setup", &email, OWNER, hash)?;
        Ok(unit.start_login(&owner)?)
    })
    .wait()
}

impl Unit<'_> {
    fn has_users(&mut self) -> Result<bool, Fault> {
        Ok(!self.users()?.list(None, PageRequest::default())?.is_empty())
    }

    fn ensure_invited(&mut self, link: &Secret) -> Step<()> {
        let now = self.now;
        if self.has_users()? || self.tallies()?.live(link.digest(), now)?.is_empty() {
            let reason = "this set-up link has been used or has expired; if there is no owner \
                yet, restart the server for a new one";
            return Err(Rejection::Forbidden(reason.into()).into());
        }
        Ok(())
    }
}
